//! The faces of a 3D model, and what of them stands in a robot's way.

use nalgebra::Vector3;

use super::records::Record;
use crate::file::InputError;
use crate::formats::drawing::{Contour, Figure, IN_THE_WAY_MM, Role};
use crate::geometry::{Point, convex_hull, signed_area};
use crate::map::limits;

const POLYFACE: u32 = 64;
const PLACED_VERTEX: u32 = 64;

/// Of a `3DFACE`, a `MESH`, or a `POLYLINE` that is a mesh and has its vertices in `following`.
pub(super) fn faces(
    record: Record,
    following: &[Record],
) -> Result<Vec<Vec<Vector3<f64>>>, InputError> {
    let corner = |record: Record, code| {
        Ok::<_, InputError>(Vector3::new(
            record.number(code)?,
            record.number(code + 10)?,
            record.number_or(code + 20, 0.0)?,
        ))
    };
    if record.is("3DFACE") {
        return Ok(vec![
            (10..14)
                .filter(|&code| code < 13 || record.text(code).is_some())
                .map(|code| corner(record, code))
                .collect::<Result<_, _>>()?,
        ]);
    }
    let (mut corners, mut lists) = (Vec::new(), Vec::<Vec<usize>>::new());
    let is_polyface = record.flags(70)? & POLYFACE != 0;
    for &vertex in following.iter().take_while(|next| record.is("POLYLINE") && next.is("VERTEX")) {
        if !is_polyface || vertex.flags(70)? & PLACED_VERTEX != 0 {
            corners.push(corner(vertex, 10)?);
        } else {
            let numbers =
                (71..75).map(|code| vertex.number_or(code, 0.0)).collect::<Result<Vec<_>, _>>()?;
            lists.push(
                numbers
                    .into_iter()
                    .filter_map(|number| (number.abs() as usize).checked_sub(1))
                    .collect(),
            );
        }
    }
    if record.is("MESH") {
        let heights = record.numbers(30)?.into_iter().chain(std::iter::repeat(0.0));
        corners.extend(
            record.points(10)?.into_iter().zip(heights).map(|(at, z)| Vector3::new(at.x, at.y, z)),
        );
        let listed =
            record.pairs().skip_while(|pair| pair.0 != 93).skip(1).take_while(|pair| pair.0 == 90);
        let mut listed = listed.map(|pair| pair.1.parse().unwrap_or(usize::MAX));
        while let Some(count) = listed.next() {
            lists.push(listed.by_ref().take(count).collect());
        }
    } else if !is_polyface {
        let ([rows, columns], flags) =
            ([record.flags(71)? as usize, record.flags(72)? as usize], record.flags(70)?);
        let cells = (0..corners.len().min(rows.saturating_mul(columns)))
            .map(|cell| (cell / columns, cell % columns));
        let is_cell = |&(row, column): &(usize, usize)| {
            (row + 1 < rows || flags & 1 != 0) && (column + 1 < columns || flags & 32 != 0)
        };
        let round = |(row, column): (usize, usize)| {
            [(0, 0), (0, 1), (1, 1), (1, 0)]
                .map(|(down, on)| (row + down) % rows * columns + (column + on) % columns)
                .to_vec()
        };
        lists.extend(cells.filter(is_cell).map(round));
    }
    let face = |list: Vec<usize>| {
        list.into_iter().map(|index| corners.get(index).copied()).collect::<Option<Vec<_>>>()
    };
    lists
        .into_iter()
        .map(face)
        .collect::<Option<_>>()
        .ok_or_else(|| record.invalid("has a face with a corner that it does not list"))
}

/// Faces on the map, each with the figure that has its name and its clip.
#[derive(Default)]
pub(super) struct Model {
    faces: Vec<(Figure, Vec<Vector3<f64>>)>,
    corners: usize,
}

impl Model {
    pub fn add(&mut self, figure: Figure, corners: Vec<Vector3<f64>>) -> Result<(), InputError> {
        self.corners += corners.len();
        self.faces.push((figure, corners));
        limits::check_vertices(self.corners)
    }

    /// What lies at the heights of a robot, seen from above. `mm` is the length of the map's unit.
    /// In a model that is all flat, each face is a fill.
    pub fn figures(self, mm: Option<f64>) -> impl Iterator<Item = Figure> {
        let heights = || self.faces.iter().flat_map(|(_, corners)| corners).map(|corner| corner.z);
        let (low, high) = (heights().fold(f64::MAX, f64::min), heights().fold(f64::MIN, f64::max));
        let floor = if low <= 0.0 && high > 0.0 { 0.0 } else { low };
        // With no true scale, the model is taken to be one storey high.
        let mm = mm
            .filter(|mm| (high - floor) * mm > IN_THE_WAY_MM[1])
            .unwrap_or(2500.0 / (high - floor));
        let [bottom, top] = IN_THE_WAY_MM.map(|height| floor + height / mm);
        self.faces.into_iter().filter_map(move |(figure, corners)| {
            let part = above(&above(&corners, |corner| corner.z - bottom), |corner| top - corner.z);
            let ring: Vec<Point> =
                part.iter().map(|corner| Point::new(corner.x, corner.y)).collect();
            let farthest = |from: Point| {
                ring.iter().copied().max_by(|a, b| a.distance(from).total_cmp(&b.distance(from)))
            };
            let first = farthest(*ring.first()?)?;
            let ends = [first, farthest(first)?];
            let length = first.distance(ends[1]);
            if signed_area(&convex_hull(ring.clone())).abs() > 1e-4 * length * length {
                let role = if high > low { figure.role } else { Role::Hatch { patterned: false } };
                return Some(Figure {
                    name: figure.name,
                    clip: figure.clip,
                    role,
                    ..Figure::filled(&ring, figure.offset)
                });
            }
            // An upright face is a line.
            Some(Figure { contours: vec![Contour::through(&ends, false)], ..figure })
        })
    }
}

/// The part of a face where `height` is not negative.
fn above(face: &[Vector3<f64>], height: impl Fn(Vector3<f64>) -> f64) -> Vec<Vector3<f64>> {
    let mut part = Vec::new();
    for (&from, &to) in face.iter().zip(face.iter().cycle().skip(1)) {
        let (here, there) = (height(from), height(to));
        part.extend((here >= 0.0).then_some(from));
        part.extend((here * there < 0.0).then(|| from + (to - from) * (here / (here - there))));
    }
    part
}
