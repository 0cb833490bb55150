//! Which steps at a stop may touch something. Only what the map shows may be touched on purpose:
//! anything else that cuts a step short has put the robot in the wrong place.

use crate::geometry::Pose;
use crate::map::FreeSpace;
use crate::motion::{Command, Primitive};
use crate::robot::Robot;

/// A robot that is this far off along its way may meet a thing early, or leave it late. An estimate.
const EARLY_MM: f64 = 100.0;
/// The same to its side.
const GRAZING_MM: f64 = 20.0;
/// A shorter stretch in the open is not worth a stop of its own.
const MIN_OPEN_MM: f64 = 150.0;
/// A drive is judged at points this far apart, up to so many.
const SPACING_MM: f64 = 10.0;
const MAX_SAMPLES: f64 = 500.0;

/// `step` as the robot is told it, from `pose` on a map whose unit is `mm` long: each part with
/// whether it may touch. A long drive up to something is told in two, so that only its end may.
pub(super) fn guided_step(
    space: &FreeSpace,
    robot: &Robot,
    pose: Pose,
    step: Command,
    mm: f64,
) -> Vec<(Command, bool)> {
    let may_touch_at = |along: f64| {
        let ends = [along - EARLY_MM, along + EARLY_MM]
            .map(|ahead| (pose.position() + pose.facing() * (ahead / mm)).flushed());
        !ends.iter().all(|end| end.in_range())
            || space.clearance(&ends) * mm < robot.radius + GRAZING_MM
    };
    let length = match step.primitive() {
        Primitive::Straight { mm } if mm != 0.0 => mm,
        Primitive::Straight { .. } | Primitive::Spin { .. } => {
            return vec![(step, may_touch_at(0.0))];
        }
        Primitive::Rest | Primitive::Push { .. } => return vec![(step, false)],
    };
    let samples = (length.abs() / SPACING_MM).ceil().clamp(1.0, MAX_SAMPLES);
    let places = (0..=samples as u32).map(|sample| length * f64::from(sample) / samples);
    let mut touching = places.filter(|&along| may_touch_at(along));
    let Some(first) = touching.next() else { return vec![(step, false)] };
    let last = touching.next_back().unwrap_or(first);
    let from = if first.abs() < MIN_OPEN_MM { 0.0 } else { first.trunc() };
    let to = if (length - last).abs() < MIN_OPEN_MM { length } else { last.trunc() };
    let parts = [(from, false), (to - from, true), (length - to, false)];
    let parts = parts.into_iter().filter(|&(part, _)| part != 0.0);
    parts.map(|(part, touch)| (Command::Drive(part), touch)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::map::Map;

    #[test]
    fn only_the_part_of_a_drive_that_is_near_something_mapped_may_touch() {
        let map =
            Map::from_json(r#"{"units": "mm", "obstacles": [{"rect": [1000, -200, 100, 400]}]}"#)
                .unwrap();
        let (space, robot) = (FreeSpace::new(&map).unwrap(), Robot::default());
        let told = |x: f64, y: f64, mm: f64| {
            let parts = guided_step(&space, &robot, Pose::new(x, y, 0.0), Command::Drive(mm), 1.0);
            parts
                .into_iter()
                .map(|(part, touch)| (part.parts().1.unwrap(), touch))
                .collect::<Vec<_>>()
        };
        assert_eq!(told(0.0, 0.0, 600.0), [(600.0, false)]);
        assert_eq!(told(790.0, 0.0, 110.0), [(110.0, true)]);
        assert_eq!(told(0.0, 0.0, 900.0), [(780.0, false), (120.0, true)]);
        assert_eq!(told(900.0, 0.0, -900.0), [(-120.0, true), (-780.0, false)]);
        assert_eq!(told(0.0, 350.0, 2000.0), [(2000.0, false)]);
    }
}
