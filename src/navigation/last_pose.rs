//! Where a drive ended, which is kept on the brick so that the next can go on from there.
//!
//! The follower deletes the file as it starts to drive, so it is never older than the last run.

use serde::{Deserialize, Serialize};

use super::itinerary::{Itinerary, Leftover};
use crate::file::{InputError, InputErrorKind, Setting, message};
use crate::geometry::{Point, Pose};
use crate::localization::PoseEstimate;
use crate::map::Map;
use crate::motion::{from_upper_triangle, upper_triangle};
use crate::nxt::{Brick, BrickError};
use crate::trip::Trip;

const FILE: &str = "nxtpath.pos";
const VERSION: u32 = 2;
/// No trip has more stops, so a longer rest could not be planned.
const MAX_LEFTOVERS: usize = 1000;
const MAX_BYTES: usize = 100_000;

/// Where the last drive that a computer watched has left the robot.
#[derive(Debug, Clone, PartialEq)]
pub struct LastPose {
    estimate: PoseEstimate,
    unfinished: Option<Unfinished>,
    /// The fingerprints of the map as it was given, and with what was found in it.
    maps: Vec<u64>,
}

/// A trip that was cut short.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
struct Unfinished {
    /// The fingerprint of its stops.
    trip: u64,
    home: Point,
    done: Vec<usize>,
    left: Vec<Leftover>,
}

/// The file is this as JSON, and on a second line the hash of that.
#[derive(Serialize, Deserialize)]
struct Record {
    version: u32,
    /// In millimetres and degrees.
    pose: [f64; 3],
    /// In version 1: standard deviations in millimetres and degrees.
    #[serde(skip_serializing)]
    deviations: Option<[f64; 2]>,
    /// From version 2: the upper triangle, as in a script's `prior` but in the map's frame.
    covariance: Option<[f64; 10]>,
    unfinished: Option<Unfinished>,
    maps: Vec<u64>,
}

/// FNV-1a, which is the same in every release.
fn hash(text: &str) -> u64 {
    text.bytes().fold(0xCBF2_9CE4_8422_2325, |sum, byte| {
        (sum ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3)
    })
}

/// The fingerprint of the floor and the obstacles. Places and trips may change.
fn map_fingerprint(map: &Map) -> u64 {
    let room = Map {
        units: map.units,
        floor: map.floor.clone(),
        obstacles: map.obstacles.clone(),
        ..Map::default()
    };
    hash(&room.to_json())
}

/// Whether two maps have the same floor and obstacles.
#[cfg(feature = "cli")]
pub(crate) fn is_same_room(one: &Map, other: &Map) -> bool {
    map_fingerprint(one) == map_fingerprint(other)
}

/// The fingerprint of where a trip stops and what is done there.
fn trip_fingerprint(trip: &Trip) -> u64 {
    let visits: Vec<_> = trip.visits.iter().map(|visit| (visit.heading, &visit.steps)).collect();
    hash(&serde_json::json!([trip.stops, visits, trip.come_home, trip.laps]).to_string())
}

impl LastPose {
    /// Reads it from the brick.
    ///
    /// # Errors
    /// Also if the last run was not a watched drive in this map, or ended lost.
    pub fn recall(brick: &mut Brick, map: &Map) -> Result<Self, BrickError> {
        let bytes = brick.persist(|brick| brick.download(FILE, MAX_BYTES))?.unwrap_or_default();
        let cause = match Self::parse(&String::from_utf8_lossy(&bytes)) {
            Some(last) if last.is_in(map) => return Ok(last),
            Some(_) => {
                "the last run on this brick was in another map, or the map has changed since"
            }
            None => {
                "where the robot is, is unknown: this brick's last run was not a watched drive, or it ended lost"
            }
        };
        let help = message!["put the robot at a known place, and give that as ", Setting::Start];
        Err(InputError::new(cause, help).of_kind(InputErrorKind::Unsuitable).into())
    }

    /// The robot's pose on the map, with its covariance.
    pub fn estimate(&self) -> PoseEstimate {
        self.estimate
    }

    pub(super) fn new(
        estimate: PoseEstimate,
        itinerary: Option<&Itinerary>,
        maps: [&Map; 2],
    ) -> Self {
        let can_go_on = |itinerary: &&Itinerary| {
            !itinerary.is_patrol && (1..=MAX_LEFTOVERS).contains(&itinerary.left.len())
        };
        let unfinished =
            itinerary.filter(can_go_on).map(|Itinerary { trip, done, left, .. }| Unfinished {
                trip: trip_fingerprint(trip),
                home: trip.start,
                done: done.clone(),
                left: left.clone(),
            });
        Self { estimate, unfinished, maps: maps.map(map_fingerprint).to_vec() }
    }

    /// Whether `map` has the floor and the obstacles of that drive, with or without what it found.
    fn is_in(&self, map: &Map) -> bool {
        self.maps.contains(&map_fingerprint(map))
    }

    /// What is left of `trip`, if that is the one that was cut short. Its start is not compared.
    pub(crate) fn unfinished(&self, trip: &Trip) -> Option<Itinerary> {
        let Unfinished { trip: fingerprint, home, done, left } = self.unfinished.clone()?;
        let mut stops = done.iter().copied().chain(left.iter().filter_map(|halt| halt.stop));
        let is_same =
            fingerprint == trip_fingerprint(trip) && stops.all(|stop| stop < trip.stops.len());
        is_same.then(|| Itinerary {
            trip: Trip { start: home, ..trip.clone() },
            done,
            left,
            is_patrol: false,
        })
    }

    pub(super) fn store(&self, brick: &mut Brick) -> Result<(), BrickError> {
        let text = self.to_text();
        Ok(brick.persist(|brick| brick.upload(FILE, text.as_bytes(), &mut |_| Ok(())))?)
    }

    fn to_text(&self) -> String {
        let Pose { x, y, heading } = self.estimate.pose();
        let record = Record {
            version: VERSION,
            pose: [x, y, heading],
            deviations: None,
            covariance: Some(upper_triangle(self.estimate.full_covariance())),
            unfinished: self.unfinished.clone(),
            maps: self.maps.clone(),
        };
        let json = serde_json::json!(record).to_string();
        format!("{json}\n{}", hash(&json))
    }

    fn parse(text: &str) -> Option<Self> {
        let (json, _) =
            text.split_once('\n').filter(|(json, sum)| sum.parse() == Ok(hash(json)))?;
        let record: Record = serde_json::from_str(json).ok()?;
        let [x, y, heading] = record.pose;
        let pose = Pose::new(x, y, heading);
        let estimate = match record.version {
            1 => {
                let [mm, degrees] = record.deviations?;
                PoseEstimate::exact(pose).inflated(mm, degrees.to_radians())
            }
            VERSION => PoseEstimate::checked(pose, from_upper_triangle(record.covariance?)).ok()?,
            _ => return None,
        };
        Some(Self { estimate, unfinished: record.unfinished, maps: record.maps })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::motion::Command;
    use crate::navigation::CheckedRun;
    use crate::robot::Robot;

    #[test]
    fn the_file_keeps_the_whole_covariance_and_the_rest_of_that_trip_alone() {
        let (map, robot) = (Map::from_json(r#"{"units": "mm", "obstacles": [{"polygon": [[5000, 0], [5100, 0], [5000, 100]]}]}"#).unwrap(), Robot::default());
        let stops = vec![Point::new(900.0, 0.0), Point::new(900.0, 900.0)];
        let trip = Trip { stops, come_home: true, ..Trip::new(Point::default(), Point::default()) };
        let itinerary = CheckedRun::plan(&map, &robot, &trip).unwrap().itinerary_after(2);
        let start = PoseEstimate::placed(Pose::new(0.0, 0.0, 20.0), &robot);
        let last = LastPose::new(
            start.dead_reckoned(&[Command::Drive(900.0)], &robot),
            itinerary.as_ref(),
            [&map; 2],
        );
        let text = last.to_text();
        assert_eq!(LastPose::parse(&text), Some(last.clone()));
        assert_eq!(LastPose::parse(&text.replacen('9', "8", 1)), None);

        let from_elsewhere = Trip { start: Point::new(5.0, 5.0), ..trip.clone() };
        assert_eq!(
            last.unfinished(&from_elsewhere).unwrap().rest().stops,
            [trip.stops[1], trip.start]
        );
        assert_eq!(last.unfinished(&Trip { come_home: false, ..trip }), None);
    }
}
