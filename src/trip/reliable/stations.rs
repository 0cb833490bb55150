//! A course cut into short pieces, each with what threatens it and what can be heard along it.

use super::candidates::{FixCandidate, Heard};
use super::surroundings::{NearbyWalls, Surroundings};
use crate::geometry::{Point, Segment};
use crate::parallel;
use crate::path::PathFinder;
use crate::trip::course::{Course, Halt};

const PIECE_MM: f64 = 300.0;
/// The sonar is tried at this many points of a piece.
const SAMPLES: u32 = 6;
/// A wall must be heard for this long.
const SHORTEST_HEARING_MM: f64 = 120.0;
/// The robot stops this often, since the brick holds only so many walls for a drive.
const LONGEST_DRIVE_MM: f64 = 9000.0;
/// Walls farther than this from the body threaten no robot that can fix its position.
const HORIZON_MM: f64 = 450.0;

/// A place where the robot could stop, in millimetres, with the piece that leads to it.
pub(super) struct Station {
    pub at: Point,
    /// Degrees, as the robot faces when it comes.
    pub heading: f64,
    /// 1 if it comes forwards, and -1 if backwards.
    pub way: f64,
    /// Zero for the start, and for a stop that is at the one before.
    pub length: f64,
    pub nearby_walls: NearbyWalls,
    /// At the middles of equal parts of the piece.
    pub heard: Vec<Option<Heard>>,
    pub candidates: Vec<FixCandidate>,
    /// Whether the robot halts here anyway.
    pub halts: bool,
    /// At the end of a section.
    pub halt: Option<Halt>,
    /// The index of the course's section.
    pub section: usize,
}

impl Station {
    fn bare(at: Point, heading: f64, length: f64, section: usize) -> Self {
        Self {
            at,
            heading,
            length,
            nearby_walls: [None; 3],
            heard: Vec::new(),
            candidates: Vec::new(),
            halts: true,
            way: 1.0,
            halt: None,
            section,
        }
    }
}

pub(super) fn stations(
    surroundings: &Surroundings,
    paths: &PathFinder,
    course: &Course,
    mm: f64,
) -> Vec<Station> {
    let mut all = vec![Station::bare(course.start * mm, course.heading, 0.0, 0)];
    let sections = course.legs(&course.led_sections(paths), surroundings.robot);
    for (section, (legs, halt)) in sections.into_iter().zip(&course.halts).enumerate() {
        let last = &all[all.len() - 1];
        let turned = last
            .halt
            .as_ref()
            .and_then(|halt| Some((halt.leaves_from() * mm, halt.last_heading()?)));
        if turned.is_some() || legs.is_empty() {
            let (at, heading) = turned.unwrap_or((last.at, last.heading));
            all.push(Station::bare(at, heading, 0.0, section));
        }
        for leg in legs {
            let (heading, way) = (leg.heading(), if leg.backwards { -1.0 } else { 1.0 });
            let (leg, length) = (leg.segment, leg.segment.length() * mm);
            let pieces = (length / PIECE_MM).ceil() as u32;
            all.extend((1..=pieces).map(|piece| {
                let at = leg.from.lerp(leg.to, f64::from(piece) / f64::from(pieces)) * mm;
                let halts = piece == pieces
                    || (surroundings.robot.can_fix_position()
                        && piece % (LONGEST_DRIVE_MM / PIECE_MM) as u32 == 0);
                Station {
                    halts,
                    way,
                    ..Station::bare(at, heading, length / f64::from(pieces), section)
                }
            }));
        }
        if let Some(last) = all.last_mut() {
            last.halt = Some(halt.clone());
        }
    }
    if surroundings.robot.can_fix_position() {
        let surveys = parallel::map(all.len(), |index| survey(surroundings, &all[index]));
        for (station, found) in all.iter_mut().zip(surveys) {
            (station.nearby_walls, station.heard, station.candidates) = found;
        }
        all.split_inclusive_mut(|station| station.halts).for_each(drop_glimpses);
    }
    all
}

fn survey(
    surroundings: &Surroundings,
    station: &Station,
) -> (NearbyWalls, Vec<Option<Heard>>, Vec<FixCandidate>) {
    let Station { at, heading, length, way, .. } = *station;
    if length == 0.0 {
        return ([None; 3], Vec::new(), surroundings.candidates(at));
    }
    let from = at - Point::from_angle(heading.to_radians()) * (way * length);
    let sample = |index: u32| {
        surroundings.heard(from.lerp(at, (f64::from(index) + 0.5) / f64::from(SAMPLES)), heading)
    };
    (
        surroundings.nearby_walls(Segment::new(from, at), HORIZON_MM, |_| true),
        (0..SAMPLES).map(sample).collect(),
        surroundings.candidates(at),
    )
}

/// Forgets the walls of a leg that are heard too briefly to be judged.
fn drop_glimpses(leg: &mut [Station]) {
    let spacing = leg[0].length / f64::from(SAMPLES);
    let fewest = (SHORTEST_HEARING_MM / spacing).ceil() as usize;
    let mut samples: Vec<&mut Option<Heard>> =
        leg.iter_mut().flat_map(|station| &mut station.heard).collect();
    for run in samples
        .chunk_by_mut(|a, b| a.zip(**b).is_some_and(|(a, b)| a.landmark.is_same(&b.landmark)))
    {
        if run.len() < fewest {
            run.iter_mut().for_each(|sample| **sample = None);
        }
    }
}
