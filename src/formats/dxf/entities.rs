//! The geometry of DXF's entities, after Autodesk's DXF reference.

use std::f64::consts::TAU;

use nalgebra::Vector3;

use super::records::Record;
use super::spline::spline;
use crate::file::InputError;
use crate::formats::drawing::{Affine, Contour, Figure, FillRule, Pen};
use crate::geometry::Point;

pub(super) const DRAWN: [&str; 10] = [
    "LINE",
    "LWPOLYLINE",
    "POLYLINE",
    "ARC",
    "CIRCLE",
    "ELLIPSE",
    "SPLINE",
    "MLINE",
    "SOLID",
    "TRACE",
];

const CLOSED: u32 = 1;
const POLYLINE_3D: u32 = 8;
pub(super) const POLYLINE_MESH: u32 = 16 | 64;
/// A vertex that steers a smoothed polyline, and is not on it.
const FRAME_VERTEX: u32 = 16;

#[derive(Clone, Copy)]
struct Vertex {
    at: Point,
    /// Of the segment that starts here: the tangent of a quarter of its arc, and its two widths.
    bulge: f64,
    widths: [f64; 2],
}

fn normal(record: Record) -> Result<Vector3<f64>, InputError> {
    let [x, y, z] =
        [record.number_or(210, 0.0)?, record.number_or(220, 0.0)?, record.number_or(230, 1.0)?];
    let direction = Vector3::new(x, y, z);
    let length = direction.norm();
    Ok(if length.is_normal() { direction / length } else { Vector3::z() })
}

/// From an entity's own plane to the plan, by the arbitrary axis algorithm.
pub(super) fn plane(record: Record) -> Result<Affine, InputError> {
    let z = normal(record)?;
    let near_pole = z.x.abs() < 1.0 / 64.0 && z.y.abs() < 1.0 / 64.0;
    let x = if near_pole { Vector3::y() } else { Vector3::z() }.cross(&z).normalize();
    let elevation = record.number_or(30, record.number_or(38, 0.0)?)?;
    let flat = |v: Vector3<f64>| Point::new(v.x, v.y);
    Ok(Affine::new(flat(x), flat(z.cross(&x)), flat(z) * elevation))
}

/// The figures of one of [`DRAWN`]. `following` are the records after it.
pub(super) fn figures(record: Record, following: &[Record]) -> Result<Vec<Figure>, InputError> {
    let line = |contour| Figure::new(vec![contour], record.offset());
    // These three, and a 3D polyline, are in world coordinates whatever their extrusion.
    let mut figures = match record.kind.to_uppercase().as_str() {
        "LINE" => {
            return Ok(vec![line(Contour::through(
                &[record.point(10)?, record.point(11)?],
                false,
            ))]);
        }
        "SPLINE" => return Ok(vec![line(spline(record)?)]),
        "ELLIPSE" => return Ok(vec![line(ellipse(record)?)]),
        "MLINE" => return Ok(multiline(record)?.into_iter().map(line).collect()),
        "LWPOLYLINE" => polyline(record, &light_vertices(record)?)?,
        "POLYLINE" => {
            let figures = polyline(record, &vertices(record, following)?)?;
            if record.flags(70)? & POLYLINE_3D != 0 {
                return Ok(figures);
            }
            figures
        }
        "ARC" | "CIRCLE" => {
            let radius = record.number(40)?;
            let frame = Affine::shift(record.point(10)?) * Affine::scale(radius, radius);
            let (from, to) = if record.is("ARC") {
                (record.number(50)?, record.number(51)?)
            } else {
                (0.0, 360.0)
            };
            vec![line(Contour::arc(
                frame,
                from.to_radians(),
                sweep(from.to_radians(), to.to_radians()),
            ))]
        }
        _ => {
            // The corners come in the order of a Z.
            let last = record.points(13)?.first().copied().unwrap_or(record.point(12)?);
            let corners = [record.point(10)?, record.point(11)?, last, record.point(12)?];
            vec![Figure { fill: Some(FillRule::NonZero), ..line(Contour::through(&corners, true)) }]
        }
    };
    let plane = plane(record)?;
    figures.iter_mut().for_each(|figure| figure.transform = plane);
    Ok(figures)
}

/// The angle counter-clockwise between two others. A whole turn, to a file's digits, stays one.
pub(super) fn sweep(from: f64, to: f64) -> f64 {
    match (to - from).rem_euclid(TAU) {
        _ if ((to - from).abs() - TAU).abs() < 1e-4 || to == from => TAU,
        sweep => sweep,
    }
}

fn ellipse(record: Record) -> Result<Contour, InputError> {
    let major = record.point(11)?;
    let minor = normal(record)?.cross(&Vector3::new(major.x, major.y, record.number_or(31, 0.0)?));
    let frame =
        Affine::new(major, Point::new(minor.x, minor.y) * record.number(40)?, record.point(10)?);
    let from = record.number_or(41, 0.0)?;
    Ok(Contour::arc(frame, from, sweep(from, record.number_or(42, TAU)?)))
}

/// The parallel lines of a multiline. At each vertex, each line's first parameter is its offset
/// along the mitre.
fn multiline(record: Record) -> Result<Vec<Contour>, InputError> {
    let (points, mitres) = (record.points(11)?, record.points(13)?);
    let pairs = record.pairs().zip(record.pairs().skip(1));
    let firsts = pairs.filter(|(count, first)| (count.0, first.0) == (74, 41));
    let offsets = firsts.map(|(_, first)| record.parse(first.1)).collect::<Result<Vec<_>, _>>()?;
    let lines = record.flags(73)? as usize;
    if points.is_empty()
        || mitres.len() != points.len()
        || offsets.len() != lines.saturating_mul(points.len())
    {
        return Err(record.invalid("has offsets that do not fit its vertices"));
    }
    let closed = record.flags(71)? & 2 != 0;
    let line = |line: usize| {
        let at = |k: usize| points[k] + mitres[k] * offsets[k * lines + line];
        Contour::through(&(0..points.len()).map(at).collect::<Vec<_>>(), closed)
    };
    Ok((0..lines).map(line).collect())
}

fn light_vertices(record: Record) -> Result<Vec<Vertex>, InputError> {
    let widths = [record.number_or(43, 0.0)?; 2];
    let mut vertices: Vec<Vertex> =
        record.points(10)?.into_iter().map(|at| Vertex { at, bulge: 0.0, widths }).collect();
    let mut seen = 0;
    for (code, value) in record.pairs() {
        seen += usize::from(code == 10);
        match (code, vertices[..seen].last_mut()) {
            (40 | 41, Some(vertex)) => {
                vertex.widths[code as usize - 40] = record.parse(value)?.max(widths[0])
            }
            (42, Some(vertex)) => vertex.bulge = record.parse(value)?,
            _ => {}
        }
    }
    Ok(vertices)
}

fn vertices(record: Record, following: &[Record]) -> Result<Vec<Vertex>, InputError> {
    let (start, end) = (record.number_or(40, 0.0)?, record.number_or(41, 0.0)?);
    let mut vertices = Vec::new();
    for vertex in following.iter().take_while(|next| next.is("VERTEX")) {
        if vertex.flags(70)? & FRAME_VERTEX == 0 {
            let widths = [vertex.number_or(40, start)?, vertex.number_or(41, end)?];
            vertices.push(Vertex {
                at: vertex.point(10)?,
                bulge: vertex.number_or(42, 0.0)?,
                widths,
            });
        }
    }
    Ok(vertices)
}

/// The whole line at its least width, and over it each segment that is wider.
fn polyline(record: Record, vertices: &[Vertex]) -> Result<Vec<Figure>, InputError> {
    let closed = record.flags(70)? & CLOSED != 0;
    let next = vertices.iter().skip(1).chain(vertices.first().filter(|_| closed));
    let segments: Vec<(&Vertex, Point)> =
        vertices.iter().zip(next.map(|vertex| vertex.at)).collect();
    let stroked = |contour, width: f64| Figure {
        pen: (width > 0.0).then_some(Pen { transformed: true, ..Pen::wall(width) }),
        ..Figure::new(vec![contour], record.offset())
    };
    let least = segments.iter().flat_map(|(from, _)| from.widths).reduce(f64::min).unwrap_or(0.0);
    let mut whole = Contour::at(vertices.first().map_or(Point::default(), |first| first.at));
    let mut figures = Vec::new();
    for &(from, to) in &segments {
        whole.bulge_to(from.bulge, to);
        let [start, end] = from.widths;
        if start.max(end) <= least || from.at == to {
            continue;
        }
        figures.push(if from.bulge == 0.0 {
            let out = (to - from.at).unit().left() * 0.5;
            let corners =
                [from.at - out * start, to - out * end, to + out * end, from.at + out * start];
            Figure {
                fill: Some(FillRule::NonZero),
                ..stroked(Contour::through(&corners, true), 0.0)
            }
        } else {
            let mut arc = Contour::at(from.at);
            arc.bulge_to(from.bulge, to);
            stroked(arc, start.max(end))
        });
    }
    whole.closed = closed;
    figures.extend((!vertices.is_empty()).then(|| stroked(whole, least)));
    Ok(figures)
}
