//! Where a run ended, which is kept on the brick so that the next can go on from there.
//!
//! The follower deletes the file as it starts to drive, so it is never older than the last run.

use serde::{Deserialize, Serialize};

use crate::file::InputError;
use crate::follower::RunReport;
use crate::geometry::Pose;
use crate::map::Map;
use crate::nxt::{Brick, BrickError};
use crate::robot::{Robot, RobotErrors};

const FILE: &str = "nxtpath.pos";
const VERSION: u32 = 1;
const MAX_BYTES: usize = 1000;

/// A pose in millimetres, with its standard deviations in millimetres and degrees.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Whereabouts {
    pub pose: Pose,
    pub deviations: [f64; 2],
}

#[derive(Serialize, Deserialize)]
struct Record {
    version: u32,
    pose: [f64; 3],
    deviations: [f64; 2],
    /// The fingerprints of the map as it was given, and with what was found in it.
    maps: Vec<u64>,
}

/// FNV-1a, which is the same in every release.
fn hash(text: &str) -> u64 {
    text.bytes().fold(0xCBF2_9CE4_8422_2325, |sum, byte| {
        (sum ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3)
    })
}

/// Of the floor and the obstacles. Places and trips may change.
fn fingerprint(map: &Map) -> u64 {
    hash(
        &Map {
            units: map.units,
            floor: map.floor.clone(),
            obstacles: map.obstacles.clone(),
            ..Map::default()
        }
        .to_json(),
    )
}

impl Whereabouts {
    /// `mm` is the length of the unit of the report's pose.
    pub(super) fn after(report: &RunReport, mm: f64) -> Option<Self> {
        report.deviations.map(|deviations| Self { pose: report.end.scaled(mm), deviations })
    }

    pub(super) fn doubted(self, more: [f64; 2]) -> Self {
        Self { deviations: [0, 1].map(|k| self.deviations[k].hypot(more[k])), ..self }
    }

    /// The robot as if it had been put down here.
    pub fn put_down(&self, robot: &Robot) -> Robot {
        let [start_error, heading_error] =
            [self.deviations[0].min(1000.0), self.deviations[1].min(90.0)];
        Robot {
            errors: RobotErrors { start_error, heading_error, ..robot.errors },
            ..robot.clone()
        }
    }

    pub(super) fn store(&self, brick: &mut Brick, maps: [&Map; 2]) -> Result<(), BrickError> {
        let (Pose { x, y, heading }, maps) = (self.pose, maps.map(fingerprint).to_vec());
        let text = serde_json::json!(Record {
            version: VERSION,
            pose: [x, y, heading],
            deviations: self.deviations,
            maps
        })
        .to_string();
        let checked = format!("{text}\n{}", hash(&text));
        Ok(brick.persist(|brick| brick.upload(FILE, checked.as_bytes(), &mut |_| Ok(())))?)
    }

    /// Whether two maps have the same floor and obstacles.
    pub fn is_same_room(one: &Map, other: &Map) -> bool {
        fingerprint(one) == fingerprint(other)
    }

    pub fn recall(brick: &mut Brick, map: &Map) -> Result<Self, BrickError> {
        let help = "put the robot at a known place, and give that as --from";
        let bytes = brick.persist(|brick| brick.download(FILE, MAX_BYTES))?.unwrap_or_default();
        let text = String::from_utf8_lossy(&bytes);
        let whole = text.split_once('\n').filter(|(text, sum)| sum.parse() == Ok(hash(text)));
        let record = whole
            .and_then(|(text, _)| serde_json::from_str::<Record>(text).ok())
            .filter(|record| record.version == VERSION);
        let cause = match record {
            Some(Record { pose: [x, y, heading], deviations, maps, .. })
                if maps.contains(&fingerprint(map)) =>
            {
                return Ok(Self { pose: Pose::new(x, y, heading), deviations });
            }
            Some(_) => {
                "the last run on this brick was in another map, or the map has changed since"
            }
            None => {
                "where the robot is, is unknown: this brick's last run was not a watched drive, or it ended lost"
            }
        };
        Err(InputError::new(cause, help).into())
    }
}
