//! The search for the fewest guards.

use std::sync::atomic::AtomicBool;

use super::{Lesson, Role, counted};
use crate::cover::{Guards, Limit};
use crate::file::InputError;
use crate::map::FreeSpace;
use crate::studio::learn::GUARDS_TIME;
use crate::visibility::Region;

const MAX_ROUNDS: usize = 40;
const MAX_CELLS: usize = 5000;
const MAX_VIEWS: usize = 30;

/// On the same floor and with the same time as the layer of guards, so that the two agree.
pub(super) fn rounds(whole: &FreeSpace, cancel: &AtomicBool) -> Result<Lesson, InputError> {
    let framed = whole.framed(&[])?;
    let space = framed.as_ref().unwrap_or(whole);
    let mut lesson = Lesson { list_title: "What is proved", ..Lesson::default() };
    let guards = Guards::observed(
        space,
        Limit::after(GUARDS_TIME).or_when(cancel),
        &mut |attempt| {
            lesson.cut_short |=
                lesson.steps.len() >= MAX_ROUNDS || attempt.unseen.len() > MAX_CELLS;
            if lesson.cut_short {
                return;
            }
            attempt.unseen.iter().for_each(|(_, cell)| lesson.flash(Role::NewCell, &cell.ring()));
            attempt.guards.iter().for_each(|&at| lesson.flash(Role::Vertex, &[at]));
            let (tried, patches) =
                (counted(attempt.guards.len(), "guard"), counted(attempt.unseen.len(), "piece"));
            let text = match (attempt.guards.len(), attempt.unseen.len()) {
            (0, _) => "With no guard, all is unseen. A small patch of each piece becomes a witness: a guard must see it.".to_owned(),
            (_, 0) => format!("With {tried}, nothing is left unseen."),
            _ => format!("With {tried}, every witness is seen, but {patches} of floor are not. Those give more witnesses."),
        };
            let [least, most] = attempt.bounds;
            let witnesses = format!("witnesses: {}", attempt.witnesses);
            lesson.step(
                text,
                [witnesses, format!("at least {least} needed"), format!("{most} would do")],
            );
        },
    )?;
    let (count, least) = (guards.points().len(), guards.lower_bound());
    for (&at, number) in guards.points().iter().zip(1..).take(MAX_VIEWS) {
        let region = Region::new(space, at, None)?;
        lesson.add(Role::Found, region.outline());
        lesson.add(Role::Vertex, &[at]);
        let share = 100.0 * region.area() / space.area();
        lesson.step(format!("Guard {number} of {count} sees {share:.0}% of the floor."), []);
    }
    let proof = match guards.is_optimal() {
        true => "No fewer vertices see all the witnesses, so these are the fewest.".to_owned(),
        false => format!("Time ran out, with at least {least} proved necessary."),
    };
    lesson.step(format!("The whole floor is seen by {}. {proof}", counted(count, "guard")), []);
    Ok(lesson)
}
