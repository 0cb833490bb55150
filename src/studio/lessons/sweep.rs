//! The rotational sweep round an eye.

use std::collections::BTreeMap;

use super::{Lesson, Role, counted, ends, named};
use crate::file::InputError;
use crate::geometry::{Point, Segment};
use crate::map::{FreeSpace, rounded};
use crate::visibility::{Stop, sweep};

fn edge_name(index: usize) -> String {
    format!("e{}", index + 1)
}

pub(super) fn turn(space: &FreeSpace, eye: Point) -> Result<Lesson, InputError> {
    if !space.contains(eye) {
        return Err(InputError::new("the eye is not on free floor", "drag it into the room"));
    }
    let edges: Vec<Segment> = space.distinct_edges().collect();
    let reach = 2.0 * space.frame(&[eye]).extent();
    let mut lesson = Lesson { list_title: "Active edges, nearest first", ..Lesson::default() };
    lesson.flash(Role::Guide, &[eye, eye + Point::new(reach, 0.0)]);
    let text = "The ray starts due east and turns counter-clockwise. It stops at every vertex.";
    lesson.step(text, []);

    let ray = |vertex: Point| Segment::new(eye, eye + (vertex - eye).unit() * reach);
    let seen = |edge: usize, towards: [Point; 2]| {
        let [from, to] = towards.map(|vertex| edges[edge].crossing(ray(vertex)));
        [eye, from, to]
    };
    let mut shown = BTreeMap::<usize, usize>::new();
    let (mut first, mut last) = (None, None::<(Point, Option<usize>)>);
    sweep(eye, &edges, |stop| {
        if !lesson.has_room() {
            return;
        }
        first.get_or_insert(stop.nearest);
        if let Some((previous, Some(edge))) = last.replace((stop.nearest, stop.after)) {
            add_view(&mut lesson, space, seen(edge, [previous, stop.nearest]));
        }
        let (mut left, mut entered) = (std::mem::take(&mut shown), Vec::new());
        for edge in stop.active() {
            let mark = left.remove(&edge).unwrap_or_else(|| {
                entered.push(edge);
                let mark = lesson.add(Role::Active, &ends(edges[edge]));
                lesson.label(edge_name(edge));
                mark
            });
            shown.insert(edge, mark);
        }
        left.values().for_each(|&mark| lesson.remove(mark));
        if let Some(edge) = stop.after {
            lesson.flash(Role::Focus, &ends(edges[edge]));
        }
        lesson.flash(Role::Guide, &ends(ray(stop.nearest)));
        lesson.flash(Role::Vertex, &[stop.nearest]);
        let text = narrate(eye, stop, &left.into_keys().collect::<Vec<_>>(), &entered);
        lesson.step(text, stop.active().map(edge_name));
    });

    if lesson.has_room() {
        if let Some((first, (last, Some(edge)))) = first.zip(last) {
            add_view(&mut lesson, space, seen(edge, [last, first]));
        }
        shown.into_values().for_each(|mark| lesson.remove(mark));
        let stops = counted(lesson.steps.len() - 1, "stop");
        lesson.step(format!("Once round, in {stops}. The nearest edges bound what is seen."), []);
    }
    Ok(lesson)
}

/// From an eye on a wall, the ray also turns through the solid behind it.
fn add_view(lesson: &mut Lesson, space: &FreeSpace, [eye, from, to]: [Point; 3]) {
    if space.contains(eye.lerp(from.lerp(to, 0.5), 0.5)) {
        lesson.add(Role::Found, &[eye, from, to]);
    }
}

fn narrate(eye: Point, stop: &Stop, left: &[usize], entered: &[usize]) -> String {
    let change = |edges: &[usize], one: &str, many: &str| match edges {
        [] => None,
        [edge] => Some(format!("{} {one}", edge_name(*edge))),
        [a, b] => Some(format!("{} and {} {many}", edge_name(*a), edge_name(*b))),
        _ => Some(format!("{} edges {many}", edges.len())),
    };
    let changes = [change(left, "leaves", "leave"), change(entered, "enters", "enter")];
    let mut changes: Vec<String> = changes.into_iter().flatten().collect();
    if changes.is_empty() {
        changes.push("no edge enters or leaves".to_owned());
    }
    let nearest = match stop.after {
        Some(edge) if stop.before == stop.after => format!("{} stays nearest", edge_name(edge)),
        Some(edge) => format!("{} is now nearest", edge_name(edge)),
        None => "The ray crosses nothing".to_owned(),
    };
    let degrees = (stop.nearest - eye).angle().to_degrees().rem_euclid(360.0);
    let (degrees, vertex) = (rounded(degrees, 3), named(stop.nearest));
    format!("At {degrees}° the ray meets {vertex}: {}. {nearest}.", changes.join(", "))
}
