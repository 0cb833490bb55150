//! Sorts a drawing's figures into floor and obstacles.

use i_overlay::core::overlay_rule::OverlayRule;

use super::shapes::Shaper;
use super::{Drawing, Figure, Role, Snap};
use crate::file::InputError;
use crate::formats::Remarks;
use crate::geometry::{Bounds, Point, Polygon, signed_area};
use crate::map::{FreeSpace, Map, Obstacle, Shape, Units};

/// The most crossings that get a warning each.
const CROSSINGS_NAMED: usize = 5;

impl Drawing<'_> {
    pub(super) fn assemble(
        &self,
        shaper: &mut Shaper,
        remarks: &mut Remarks,
    ) -> Result<Map, InputError> {
        let text = self.text;
        let mut map = Map { units: self.units, ..Map::default() };
        let (mut covered, mut doors, mut crossings) = (Vec::new(), Vec::new(), 0);
        for figure in &self.figures {
            let placed = |error: InputError| error.at_offset(text, figure.offset);
            let before = map.floor.len() + doors.len();
            let shapes = match figure.role {
                Role::Obstacle => shaper.obstacle(figure),
                Role::Floor => lay_floor(figure, shaper, &mut map.floor),
                Role::Door => shaper.obstacle(figure).map(|shapes| {
                    doors.extend(shapes.iter().flat_map(|shape| shape.polygons(self.units)));
                    Vec::new()
                }),
            };
            let shapes = shapes.map_err(placed)?;
            if shapes.is_empty() && before == map.floor.len() + doors.len() {
                remarks.skip("shapes that cover nothing");
            }
            if let Some(at) = shaper.crossing.take().map(|at| shaper.snap.point(at)) {
                crossings += 1;
                if crossings <= CROSSINGS_NAMED {
                    let cause = format!("the outline of {} crosses itself at {at}", figure.title());
                    remarks.warn(placed(InputError::new(cause, "")).to_string());
                }
            }
            covered.push(shapes);
        }
        if crossings > CROSSINGS_NAMED {
            remarks.warn(format!("{} more outlines cross themselves", crossings - CROSSINGS_NAMED));
        }
        if let Some(bottom) = self.bottom_floor(&covered, shaper.snap) {
            let figure = &self.figures[bottom];
            covered[bottom] = lay_floor(figure, shaper, &mut map.floor)?;
            let whole: f64 = map.floor.iter().map(|floor| signed_area(floor.outline())).sum();
            let hollow = map.floor.iter().map(Polygon::area).sum::<f64>() < whole / 2.0;
            let doubt = if hollow { ", though it is mostly holes, as walls are" } else { "" };
            remarks.say(hollow, format!(
                "the bottom shape{} is taken as the floor{doubt}: --floor NAME picks another, and \
                 --floor none makes it solid",
                figure.name.as_ref().map(|name| format!(", {name:?},")).unwrap_or_default()
            ));
        }
        let door_bounds: Vec<_> = doors.iter().map(|door| Bounds::of(door.points())).collect();
        for (figure, shapes) in self.figures.iter().zip(covered) {
            for shape in shapes {
                let parts = opened(shape, &doors, &door_bounds, shaper.snap, self.units)?;
                let named = |shape| Obstacle { name: figure.name.clone(), ..Obstacle::new(shape) };
                map.obstacles.extend(parts.into_iter().map(named));
            }
        }
        if !map.floor.is_empty() {
            map.floor.extend(doors);
        }
        Ok(map)
    }

    /// The bottom filled figure, if it is the largest and every other lies at least partly on it.
    fn bottom_floor(&self, covered: &[Vec<Shape>], snap: Snap) -> Option<usize> {
        let fewest_others = self.floor_from_bottom?;
        let drawn = || (0..covered.len()).filter(|&index| !covered[index].is_empty());
        let polygons = |index: usize| -> Vec<Polygon> {
            covered[index].iter().flat_map(|shape| shape.polygons(self.units)).collect()
        };
        // A line has a fill unless it says otherwise, but is no filled shape.
        let has_inside = |&index: &usize| {
            let figure = &self.figures[index];
            figure.fill.is_some() && figure.contours.iter().any(|c| c.points().nth(2).is_some())
        };
        let bottom = drawn().find(has_inside)?;
        let floor = polygons(bottom);
        let area = |polygons: &[Polygon]| polygons.iter().map(Polygon::area).sum::<f64>();
        let floor_area = area(&floor);
        let ground = FreeSpace::new(&Map { floor: floor.clone(), ..Map::default() }).ok()?;
        let inside = |p: Point| {
            ground.contains(p) && ground.nearest_wall(p).is_some_and(|edge| !edge.contains(p))
        };
        let lies_on_it = |index: usize| {
            let other = polygons(index);
            (!has_inside(&index) || area(&other) <= floor_area)
                && (other.iter().flat_map(Polygon::points).any(inside)
                    || snap.combine(&other, OverlayRule::Intersect, &floor) != Ok(Vec::new()))
        };
        let mut others = drawn().filter(|&index| index != bottom);
        (drawn().count() > fewest_others && others.all(lies_on_it)).then_some(bottom)
    }
}

/// Adds a figure's inside to the floor, and gives the walls of its stroke.
fn lay_floor(
    figure: &Figure,
    shaper: &mut Shaper,
    floor: &mut Vec<Polygon>,
) -> Result<Vec<Shape>, InputError> {
    floor.extend(shaper.floor(figure)?);
    shaper.obstacle(&Figure { fill: None, ..figure.clone() })
}

/// What is left of a shape where doors are cut through it.
fn opened(
    shape: Shape,
    doors: &[Polygon],
    door_bounds: &[Option<Bounds>],
    snap: Snap,
    units: Option<Units>,
) -> Result<Vec<Shape>, InputError> {
    let polygons = if doors.is_empty() { Vec::new() } else { shape.polygons(units) };
    let bounds = Bounds::of(polygons.iter().flat_map(Polygon::points));
    let near: Vec<Polygon> = (doors.iter().zip(door_bounds))
        .filter(|(_, door)| door.zip(bounds).is_some_and(|(door, shape)| door.overlaps(shape)))
        .map(|(door, _)| door.clone())
        .collect();
    if near.is_empty() || snap.combine(&polygons, OverlayRule::Intersect, &near)?.is_empty() {
        return Ok(vec![shape]);
    }
    let rest = snap.combine(&polygons, OverlayRule::Difference, &near)?;
    Ok(rest.into_iter().map(Shape::Polygon).collect())
}
