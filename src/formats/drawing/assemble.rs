//! Decides what a drawing's figures mean, and sorts them into floor and obstacles.

use super::cover::{Cut, Cutter};
use super::doorway::pale_strips;
use super::floors::{self, Body, THICKEST_WALL, Tints};
use super::ground::{Ground, ground};
use super::shapes::Shaper;
use super::{Drawing, Figure, Role};
use crate::file::{InputError, Setting, message};
use crate::formats::colour::Colour;
use crate::formats::{Guess, Remarks};
use crate::geometry::{Polygon, signed_area};
use crate::map::{Map, Obstacle, Shape};

/// The most crossings that get a warning each.
const CROSSINGS_NAMED: usize = 5;
/// Colours that differ by no more than this look the same.
const SAME_COLOUR: u8 = 4;
/// In metres: the widest line along a painted doorway that goes with it, and such a doorway.
const HAIRLINE: f64 = 0.06;
const WIDEST_DOORWAY: f64 = 2.5;
/// The most floors whose colours are compared with each figure's.
const MAX_FLOORS: usize = 2000;

#[derive(Clone, Copy, PartialEq)]
enum Meaning {
    Solid,
    Floor,
    Door,
    /// Hides what is beneath it. Where it does, or if it has a floor's colour, it is floor.
    Paint {
        is_floor: bool,
    },
    /// Left out, though it may be a wall.
    Unread,
}

impl Drawing<'_> {
    pub(super) fn assemble(
        &self,
        shaper: &mut Shaper,
        metre: f64,
        remarks: &mut Remarks,
    ) -> Result<Map, InputError> {
        let mut cutter = Cutter::new(shaper.snap, self.units);
        let mut covered = self.shapes(shaper, &mut cutter, remarks)?;
        let body = |(index, figure): (usize, _)| {
            Body::new(figure, self.figures.get(index + 1), cutter.polygons(&covered[index]))
        };
        let bodies: Vec<Body> = self.figures.iter().enumerate().map(body).collect();
        let (mut meanings, mut has_floor) = self.meanings(&bodies, metre, shaper, remarks);
        let mut map = Map { units: self.units, ..Map::default() };
        if self.options.trusts_ground {
            let ground = self.ground(&bodies, &meanings, metre, remarks);
            ground.rooms.iter().for_each(|&room| meanings[room] = Meaning::Floor);
            has_floor |= ground.are_bare;
            map.floor.extend(ground.unpainted.filter(|_| has_floor));
        }
        if self.options.guesses(Guess::Paint) {
            find_paint(&bodies, &mut meanings, metre);
        }
        let solids =
            bodies.iter().zip(&meanings).filter(|(_, meaning)| **meaning == Meaning::Solid);
        remarks.pale_strips = pale_strips(&Vec::from_iter(solids.map(|(body, _)| body)), metre);
        let (mut cuts, mut cutting) = (Vec::new(), Vec::new());
        let paints = self.options.guesses(Guess::Paint);
        for (index, (figure, body)) in self.figures.iter().zip(&bodies).enumerate() {
            let mut cut = |polygons: &[Polygon], order, hairline| {
                cuts.push(Cut { polygons: polygons.to_vec(), order, hairline });
                cutting.push(index);
            };
            match meanings[index] {
                Meaning::Solid => continue,
                Meaning::Floor => {
                    let floor = shaper.floor(figure)?.into_iter().map(Shape::Polygon).collect();
                    let floor = cutter.clipped(floor, figure, shaper)?;
                    let floor = cutter.polygons(&floor);
                    if paints
                        && figure.look.opaque
                        && figure.look.fill.is_some_and(|fill| fill != Colour::BLACK)
                    {
                        cut(&floor, figure.order, 0.0);
                    }
                    map.floor.extend(floor.into_iter().filter(|_| has_floor));
                    let is_tint = figure.look.is_plain
                        && figure.role != Role::Floor
                        && figure.look.fill != Some(Colour::BLACK);
                    let walls = shaper.obstacle(&Figure {
                        fill: None,
                        pen: figure.pen.filter(|_| !is_tint),
                        ..figure.clone()
                    })?;
                    covered[index] = cutter.clipped(walls, figure, shaper)?;
                    continue;
                }
                Meaning::Door => cut(&body.polygons, usize::MAX, 0.0),
                Meaning::Paint { .. } if !paints => {}
                Meaning::Paint { .. } => {
                    let is_doorway =
                        figure.role != Role::Mask && body.breadth() < THICKEST_WALL * metre;
                    cut(
                        &body.polygons,
                        figure.order,
                        if is_doorway { HAIRLINE * metre } else { 0.0 },
                    );
                }
                Meaning::Unread => remarks.leave_unread("a hatch", body.polygons.clone()),
            }
            covered[index].clear();
        }
        cutter.set_cuts(cuts);
        for (figure, shapes) in self.figures.iter().zip(covered) {
            let stroke = (!figure.has_inside()).then(|| figure.pen_width());
            for shape in shapes {
                let named = |shape| Obstacle { name: figure.name.clone(), ..Obstacle::new(shape) };
                map.obstacles
                    .extend(cutter.uncovered(shape, figure.order, stroke)?.into_iter().map(named));
            }
        }
        let (mut covers, is_open) = (0, map.floor.is_empty());
        for (index, &used) in cutting.into_iter().zip(&cutter.used) {
            covers += usize::from(used && meanings[index] != Meaning::Door);
            let is_floor = match meanings[index] {
                Meaning::Paint { is_floor } => is_floor || used,
                meaning => meaning == Meaning::Door,
            };
            map.floor
                .extend(bodies[index].polygons.iter().filter(|_| is_floor && !is_open).cloned());
        }
        if covers > 0 {
            remarks.guess(
                Guess::Paint,
                format!("shapes that hide what is beneath them, as painted doorways do: {covers}"),
            );
        }
        Ok(map)
    }

    /// The ground that each figure covers, as far as its clip lets it show.
    fn shapes(
        &self,
        shaper: &mut Shaper,
        cutter: &mut Cutter,
        remarks: &mut Remarks,
    ) -> Result<Vec<Vec<Shape>>, InputError> {
        let (mut covered, mut crossings) = (Vec::new(), 0);
        for figure in &self.figures {
            let placed = |error: InputError| self.place(figure, error);
            let shapes = shaper.obstacle(figure).map_err(placed)?;
            if figure.role == Role::Floor && figure.fill.is_none() {
                shaper.floor(figure).map_err(placed)?;
            }
            if shapes.is_empty() {
                remarks.skip("shapes that cover nothing");
            }
            if let Some(at) = shaper.crossing.take().map(|at| shaper.snap.point(at)) {
                crossings += 1;
                if crossings <= CROSSINGS_NAMED {
                    let cause = format!("the outline of {} crosses itself at {at}", figure.title());
                    remarks.warn(placed(InputError::new(cause, "")).to_string());
                }
            }
            covered.push(cutter.clipped(shapes, figure, shaper).map_err(placed)?);
        }
        if crossings > CROSSINGS_NAMED {
            remarks.warn(format!("{} more outlines cross themselves", crossings - CROSSINGS_NAMED));
        }
        Ok(covered)
    }

    /// What each figure means, and whether the floors say where the map ends.
    fn meanings(
        &self,
        bodies: &[Body],
        metre: f64,
        shaper: &Shaper,
        remarks: &mut Remarks,
    ) -> (Vec<Meaning>, bool) {
        let meaning = |body: &Body| match body.figure.role {
            Role::Floor => Meaning::Floor,
            Role::Door => Meaning::Door,
            Role::Mask => Meaning::Paint { is_floor: false },
            Role::Hatch { patterned: true } if body.breadth() > THICKEST_WALL * metre => {
                Meaning::Unread
            }
            Role::Obstacle | Role::Hatch { .. } => Meaning::Solid,
        };
        let mut meanings: Vec<Meaning> = bodies.iter().map(meaning).collect();
        let guesses = self.options.guesses(Guess::Tints);
        let bottom = self
            .floor_from_bottom
            .and_then(|others| floors::bottom(bodies, others, metre, shaper.snap));
        let walls = bottom.filter(|&bottom| guesses && floors::is_walls(bodies, bottom, metre));
        let floor = bottom.filter(|_| walls.is_none());
        if let Some(floor) = floor {
            meanings[floor] = Meaning::Floor;
            say_floor(&bodies[floor], remarks);
        }
        let has_floor = meanings.contains(&Meaning::Floor);
        let picks_by_hand = self.floor_from_bottom.is_none()
            && bodies.iter().all(|body| !matches!(body.figure.role, Role::Hatch { .. }));
        let Tints { rooms, are_bare } = match guesses && !picks_by_hand {
            true => floors::tints(bodies, floor, walls, metre),
            false => Tints::default(),
        };
        let is_hatch = |&room: &usize| matches!(bodies[room].figure.role, Role::Hatch { .. });
        let (finishes, rooms): (Vec<usize>, Vec<usize>) = rooms.into_iter().partition(is_hatch);
        rooms.iter().for_each(|&room| meanings[room] = Meaning::Floor);
        finishes.iter().for_each(|&room| meanings[room] = Meaning::Unread);
        if let count @ 1.. = rooms.len() + finishes.len() {
            remarks.guess(
                Guess::Tints,
                format!("fills that reach from wall to wall, read as floor: {count}"),
            );
        }
        (meanings, has_floor || walls.is_some() || (are_bare && !rooms.is_empty()))
    }

    fn ground(
        &self,
        bodies: &[Body],
        meanings: &[Meaning],
        metre: f64,
        remarks: &mut Remarks,
    ) -> Ground {
        let is_solid: Vec<bool> =
            meanings.iter().map(|&meaning| meaning == Meaning::Solid).collect();
        let found = ground(bodies, &is_solid, &self.options.floor_points(self.units), metre);
        if let count @ 1.. = found.rooms.len() {
            remarks.guess(
                Guess::Ground,
                format!(
                    "fills under the route's points, and others like them, read as floor: {count}"
                ),
            );
        }
        if found.unpainted.is_some() {
            remarks.guess(
                Guess::Ground,
                "a point of the route is on bare paper, so all between the walls is floor",
            );
        }
        found
    }
}

fn say_floor(floor: &Body, remarks: &mut Remarks) {
    let whole: f64 = floor.polygons.iter().map(|polygon| signed_area(polygon.outline())).sum();
    let hollow = floor.area < whole / 2.0;
    let caveat = if hollow { ", though it is mostly holes, as walls are" } else { "" };
    let name = floor.figure.name.as_ref().map(|name| format!(", {name:?},")).unwrap_or_default();
    remarks.say(
        hollow,
        message![
            format!("the bottom shape{name} is taken as the floor{caveat}: "),
            Setting::Floor.set_to_any("NAME"),
            " picks another, and ",
            Setting::Floor.set_to("none"),
            " makes it solid"
        ],
    );
}

/// Marks the figures that have no outline and the colour of the floor or the paper round them.
fn find_paint(bodies: &[Body], meanings: &mut [Meaning], metre: f64) {
    let floors = bodies.iter().zip(&*meanings).filter(|(_, meaning)| **meaning == Meaning::Floor);
    let floors: Vec<&Body> = floors
        .map(|(body, _)| body)
        .filter(|body| body.figure.fill.is_some())
        .take(MAX_FLOORS)
        .collect();
    let is_like = |a: Colour, b: Option<Colour>| b.is_some_and(|b| a.distance(b) <= SAME_COLOUR);
    let colour_of = |body: &Body| {
        let Figure { look, pen, .. } = body.figure;
        let colour = if body.figure.has_inside() { look.fill } else { look.stroke }?;
        // Black is what a shape has when nobody gave it a colour.
        (look.opaque
            && !body.is_outlined
            && colour != Colour::BLACK
            && (pen.is_none() || is_like(colour, look.stroke)))
        .then_some(colour)
    };
    // White on nothing, and nothing else, was drawn for a dark page.
    let has_ink = bodies.iter().any(|body| !is_like(Colour::WHITE, colour_of(body)));
    for (index, body) in bodies.iter().enumerate() {
        if meanings[index] != Meaning::Solid {
            continue;
        }
        let Some((colour, bounds)) = colour_of(body).zip(body.bounds) else { continue };
        let near = || {
            floors.iter().filter(|floor| floor.bounds.is_some_and(|floor| floor.overlaps(bounds)))
        };
        if !is_like(colour, Some(Colour::WHITE))
            && !near().any(|floor| is_like(colour, floor.figure.look.fill))
        {
            continue;
        }
        let ground =
            |at| near().rfind(|floor| floor.covers(at)).map(|floor| floor.figure.look.fill);
        let grounds: Vec<_> = body.rim(8).into_iter().map(|(at, _)| ground(at)).collect();
        let on_others =
            grounds.iter().flatten().filter(|&&ground| !is_like(colour, ground)).count();
        // A doorway between two tinted rooms reaches a little into both.
        let is_wall = |&other: &usize| {
            meanings[other] == Meaning::Solid && bodies[other].covers(bounds.centre())
        };
        let is_doorway = || {
            body.breadth() < THICKEST_WALL * metre
                && bounds.extent() < WIDEST_DOORWAY * metre
                && ground(bounds.centre()).is_none_or(|ground| is_like(colour, ground))
                && (index.saturating_sub(MAX_FLOORS)..index)
                    .rfind(is_wall)
                    .is_some_and(|wall| !is_like(colour, colour_of(&bodies[wall])))
        };
        if has_ink && (4 * on_others <= 3 * grounds.len() || is_doorway()) {
            meanings[index] = Meaning::Paint { is_floor: !is_like(colour, Some(Colour::WHITE)) };
        }
    }
}
