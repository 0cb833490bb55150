//! The search for the shortest path.

use super::{Lesson, Role, counted, named};
use crate::app::{PlanFailure, Room};
use crate::file::InputError;
use crate::geometry::Point;
use crate::map::measure;
use crate::path::Settled;

pub(super) fn settle(room: &Room, start: Point, goal: Option<Point>) -> Result<Lesson, InputError> {
    let goal = goal.ok_or_else(|| InputError::new("there is no goal", "place one under Plan"))?;
    let planner = &room.planner;
    // A robot that stands within its margin is first led out of it, as on any route.
    let [start, goal] = [start, goal].map(|at| room.gate(at).unwrap_or(at));
    let length = |length: f64| measure(length, planner.map().units);
    let mut lesson = Lesson { list_title: "This corner", ..Lesson::default() };
    lesson.flash(Role::Guide, &[start, goal]);
    let text = format!(
        "A straight line would be {}. A* always settles the corner whose way so far, plus the \
         straight line on, is least.",
        length(start.distance(goal))
    );
    lesson.step(text, []);

    let mut corners = 0;
    let searched =
        planner.paths().observe_search(start, goal, |Settled { at, from, distance, estimate }| {
            corners += 1;
            if !lesson.has_room() {
                return;
            }
            lesson.add(Role::Edge, &[from, at]);
            lesson.add(Role::Node, &[at]);
            lesson.flash(Role::Focus, &[from, at]);
            lesson.flash(Role::Guide, &[at, goal]);
            lesson.flash(Role::Vertex, &[at]);
            let text = format!("The shortest way to {} comes from {}.", named(at), named(from));
            lesson.step(
                text,
                [
                    format!("{} so far", length(distance)),
                    format!("at least {} to go", length(estimate - distance)),
                    format!("so no route is under {}", length(estimate)),
                ],
            );
        });
    let settled = counted(corners, "corner");
    match searched.and_then(|()| planner.shortest(start, goal)) {
        Ok(path) => {
            lesson.add(Role::Focus, path.points());
            let tidied = if planner.radius() > 0.0 { ", once its turns are merged," } else { "" };
            let total = length(path.length());
            let text =
                format!("The goal is in sight after {settled}. The path{tidied} is {total}.");
            lesson.step(text, []);
        }
        Err(_) if corners > 0 => {
            lesson.step(format!("After {settled} none is left, so there is no route."), []);
        }
        Err(error) => {
            let why = PlanFailure { start, goal: start, error }.explained(planner);
            return Err(InputError::new(why.message, why.help));
        }
    }
    Ok(lesson)
}
