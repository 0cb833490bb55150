//! The algorithms step by step, recorded through their observers.
//!
//! A lesson is a list of steps, each a line of text, and a list of marks, each shown from one
//! step until another. The page plays any lesson without knowing its algorithm.

mod fix;
mod guards;
mod monotone;
mod search;
mod sweep;
mod trapezoids;

use std::sync::atomic::AtomicBool;

use serde::{Deserialize, Serialize};

use super::failure::Answer;
use super::import::point;
use super::room::Rooms;
use crate::geometry::{Point, Segment};
use crate::map::{FreeSpace, rounded};

/// Nobody steps through more, and the algorithm runs on unrecorded.
const MAX_STEPS: usize = 2000;
const MAX_LISTED: usize = 12;

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Topic {
    Trapezoids,
    Locate,
    Sweep,
    Search,
    Monotone,
    Guards,
    Fix,
}

#[derive(Deserialize)]
pub(super) struct LessonRequest {
    room: u64,
    topic: Topic,
    /// The point to locate, the eye, or the start.
    from: [f64; 2],
    to: Option<[f64; 2]>,
    #[serde(default)]
    seed: u64,
}

/// What a mark is. The page has a style for each.
#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "kebab-case")]
#[cfg_attr(test, derive(ts_rs::TS))]
enum Role {
    /// An area that is part of the structure.
    Cell,
    /// An area that this step made or found.
    NewCell,
    /// An area that is part of the answer.
    Found,
    /// A line that is part of the structure.
    Edge,
    /// A line that the algorithm holds at present.
    Active,
    /// The line that this step is about.
    Focus,
    /// A line that only helps, such as a ray.
    Guide,
    /// A point that has been dealt with.
    Node,
    /// The point that this step is about.
    Vertex,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct Mark {
    role: Role,
    points: Vec<Point>,
    label: Option<String>,
    from: usize,
    /// The first step without it.
    until: Option<usize>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "LessonStep"))]
struct Step {
    text: String,
    /// The head of what the algorithm holds, such as its active edges.
    list: Vec<String>,
}

#[derive(Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct Lesson {
    /// What the steps' lists are.
    list_title: &'static str,
    steps: Vec<Step>,
    marks: Vec<Mark>,
    /// Whether steps were left out.
    cut_short: bool,
    /// The trapezoidal map's search structure, from its root; empty if it is too large to draw.
    nodes: Vec<Node>,
    /// The node that each step is at.
    trail: Vec<u32>,
}

/// It is a leaf from the step at which it is `born`, until it forks.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "SearchNode"))]
struct Node {
    born: usize,
    fork: Option<NodeFork>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct NodeFork {
    from: usize,
    asks_x: bool,
    children: [u32; 2],
}

impl Lesson {
    /// Whether another step is wanted.
    fn has_room(&mut self) -> bool {
        self.cut_short = self.steps.len() >= MAX_STEPS;
        !self.cut_short
    }

    /// Ends the step that the marks since the last one belong to.
    fn step(&mut self, text: impl Into<String>, list: impl IntoIterator<Item = String>) {
        let mut list: Vec<String> = list.into_iter().take(MAX_LISTED + 1).collect();
        if let Some(last) = list.get_mut(MAX_LISTED) {
            "…".clone_into(last);
        }
        self.steps.push(Step { text: text.into(), list });
    }

    /// Shows a mark from this step on, and gives its index for [`Self::remove`].
    fn add(&mut self, role: Role, points: &[Point]) -> usize {
        let (points, from) = (points.to_vec(), self.steps.len());
        self.marks.push(Mark { role, points, label: None, from, until: None });
        self.marks.len() - 1
    }

    fn remove(&mut self, mark: usize) {
        self.marks[mark].until = Some(self.steps.len());
    }

    /// Shows a mark in this step alone.
    fn flash(&mut self, role: Role, points: &[Point]) {
        let mark = self.add(role, points);
        self.marks[mark].until = Some(self.steps.len() + 1);
    }

    /// Names the latest mark.
    fn label(&mut self, text: impl Into<String>) {
        if let Some(mark) = self.marks.last_mut() {
            mark.label = Some(text.into());
        }
    }
}

fn ends(segment: Segment) -> [Point; 2] {
    [segment.from, segment.to]
}

fn named(point: Point) -> String {
    format!("({}, {})", rounded(point.x, 4), rounded(point.y, 4))
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

pub(super) fn record(
    request: &LessonRequest,
    rooms: &Rooms,
    cancel: &AtomicBool,
) -> Answer<Lesson> {
    let room = rooms.room(request.room)?;
    let (planner, from, to) =
        (&room.planner, point(request.from)?, request.to.map(point).transpose()?);
    // A circle's seventy edges would be most of the steps.
    let coarse = planner.map().with_octagons().as_ref().map(FreeSpace::new).transpose()?;
    let whole = coarse.as_ref().unwrap_or(planner.free_space());
    let framed = whole.framed(&[from])?;
    let space = framed.as_ref().unwrap_or(whole);
    Ok(match request.topic {
        Topic::Trapezoids => trapezoids::insertions(space, request.seed),
        Topic::Locate => trapezoids::location(space, from, request.seed),
        Topic::Sweep => sweep::turn(space, from)?,
        Topic::Search => search::settle(&room, from, to)?,
        Topic::Monotone => monotone::triangulation(space),
        Topic::Guards => guards::rounds(planner.free_space(), cancel)?,
        Topic::Fix => fix::looks(&room, from, to)?,
    })
}
