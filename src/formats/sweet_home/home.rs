//! The levels, walls, furniture and rooms of `Home.xml`, in cm with y up.

use std::collections::HashMap;

use nalgebra::Vector3;
use roxmltree::{Document, Node};

use crate::file::{InputError, excerpt};
use crate::formats::drawing::{Contour, IN_THE_WAY_MM};
use crate::geometry::Point;
use crate::map::limits;

const PIECES: [&str; 4] = ["pieceOfFurniture", "doorOrWindow", "light", "shelfUnit"];
const USUAL_WALL_HEIGHT: f64 = 250.0;
const USUAL_FLOOR_THICKNESS: f64 = 12.0;
/// That of the doors in Sweet Home 3D's own catalogue.
const USUAL_SASH: Sash = Sash { hinge: 0.055, width: 0.89 };

pub(super) struct Level<'a> {
    pub name: &'a str,
    pub elevation: f64,
    pub floor_thickness: f64,
}

/// What all that is in a home has.
pub(super) struct Item<'a> {
    pub name: &'a str,
    pub level: usize,
    /// Of its bottom and its top, above the ground.
    pub heights: [f64; 2],
    pub offset: usize,
}

pub(super) struct Wall<'a> {
    pub item: Item<'a>,
    pub line: Contour,
    pub thickness: f64,
    pub is_joined: [bool; 2],
    /// The thickness of the baseboards on its left and its right.
    pub baseboards: [f64; 2],
}

pub(super) struct Room<'a> {
    pub item: Item<'a>,
    pub corners: Vec<Point>,
    pub has_floor: bool,
}

/// How a piece is tipped over. The angles are in radians.
#[derive(Clone, Copy)]
pub(super) struct Tilt {
    /// Its width, depth and height when it is upright.
    pub size: Vector3<f64>,
    /// Raises its front.
    pub pitch: f64,
    /// Then lowers its right side.
    pub roll: f64,
}

/// A door's leaf, in shares of the door's width.
pub(super) struct Sash {
    /// From the left.
    pub hinge: f64,
    pub width: f64,
}

pub(super) struct Piece<'a> {
    pub item: Item<'a>,
    pub groups: Vec<&'a str>,
    pub catalogue: &'a str,
    pub centre: Point,
    /// The direction of its width.
    pub along: Point,
    pub size: Point,
    pub tilt: Option<Tilt>,
    pub is_in_a_wall: bool,
    /// The shares of its depth that lie behind its wall, and within it.
    pub in_wall: [f64; 2],
    pub sashes: Vec<Sash>,
    pub is_mirrored: bool,
    pub is_staircase: bool,
}

#[derive(Default)]
pub(super) struct Home<'a> {
    /// From the lowest up.
    pub levels: Vec<Level<'a>>,
    pub walls: Vec<Wall<'a>>,
    pub pieces: Vec<Piece<'a>>,
    pub rooms: Vec<Room<'a>>,
}

fn optional(node: Node, name: &str) -> Result<Option<f64>, InputError> {
    let number = |text: &str| {
        text.trim().parse().ok().filter(|value: &f64| value.abs() <= 1e7).ok_or_else(|| {
            invalid(node, &format!("has {name}={:?}, which is no number in range", excerpt(text)))
        })
    };
    node.attribute(name).map(number).transpose()
}

fn number(node: Node, name: &str) -> Result<f64, InputError> {
    optional(node, name)?.ok_or_else(|| invalid(node, &format!("has no {name}")))
}

fn point(node: Node, x: &str, y: &str) -> Result<Point, InputError> {
    Ok(Point::new(number(node, x)?, -number(node, y)?).flushed())
}

fn invalid(node: Node, fault: &str) -> InputError {
    let cause = format!("a <{}> in Home.xml {fault}", excerpt(node.tag_name().name()));
    InputError::new(cause, "open it in Sweet Home 3D and save it again")
        .at_offset(node.document().input_text(), node.range().start)
}

impl<'a> Home<'a> {
    pub fn of(document: &'a Document) -> Result<Self, InputError> {
        let (root, mut home) = (document.root_element(), Self::default());
        let mut levels = Vec::new();
        for node in root.children().filter(|node| node.has_tag_name("level")) {
            levels.push((node, optional(node, "elevation")?.unwrap_or(0.0)));
        }
        levels.sort_by(|a, b| a.1.total_cmp(&b.1));
        let indices: HashMap<_, _> = levels
            .iter()
            .enumerate()
            .map(|(index, level)| (level.0.attribute("id"), index))
            .collect();
        for &(node, elevation) in &levels {
            let floor_thickness =
                optional(node, "floorThickness")?.unwrap_or(USUAL_FLOOR_THICKNESS);
            home.levels.push(Level {
                name: node.attribute("name").unwrap_or_default(),
                elevation,
                floor_thickness,
            });
        }
        let wall_height = optional(root, "wallHeight")?.unwrap_or(USUAL_WALL_HEIGHT);
        let mut waiting: Vec<(Node, usize, Vec<&str>)> =
            root.children().rev().map(|node| (node, 0, Vec::new())).collect();
        while let Some((node, outer_level, mut groups)) = waiting.pop() {
            let level = node
                .attribute("level")
                .map_or(Some(outer_level), |id| indices.get(&Some(id)).copied());
            let level =
                level.ok_or_else(|| invalid(node, "is on a level that the home does not have"))?;
            let is_hidden = node.attribute("visible") == Some("false")
                || levels
                    .get(level)
                    .is_some_and(|level| level.0.attribute("viewable") == Some("false"));
            let name = limits::short_name(node.attribute("name").unwrap_or_default().trim());
            let item = |height: f64| {
                let bottom = levels.get(level).map_or(0.0, |level| level.1)
                    + optional(node, "elevation")?.unwrap_or(0.0);
                Ok::<_, InputError>(Item {
                    name,
                    level,
                    heights: [bottom, bottom + height],
                    offset: node.range().start,
                })
            };
            match node.tag_name().name() {
                _ if is_hidden => {}
                "wall" => {
                    let height = optional(node, "height")?
                        .unwrap_or(wall_height)
                        .max(optional(node, "heightAtEnd")?.unwrap_or(0.0));
                    home.walls.push(wall(node, item(height)?)?);
                }
                "room" => {
                    let corners = node.children().filter(|child| child.has_tag_name("point"));
                    home.rooms.push(Room {
                        item: item(0.0)?,
                        corners: corners
                            .map(|corner| point(corner, "x", "y"))
                            .collect::<Result<_, _>>()?,
                        has_floor: node.attribute("floorVisible") != Some("false"),
                    });
                }
                "furnitureGroup" => {
                    groups.push(name);
                    limits::check_nesting(groups.len())?;
                    waiting.extend(
                        node.children()
                            .rev()
                            .filter(Node::is_element)
                            .map(|child| (child, level, groups.clone())),
                    );
                }
                kind if PIECES.contains(&kind) => home.pieces.push(piece(node, item, groups)?),
                _ => {}
            }
        }
        Ok(home)
    }
}

fn wall<'a>(node: Node, item: Item<'a>) -> Result<Wall<'a>, InputError> {
    let mut line = Contour::at(point(node, "xStart", "yStart")?);
    // Its angle is clockwise on the screen, as it is on the map.
    let bulge = -(optional(node, "arcExtent")?.unwrap_or(0.0).clamp(-6.0, 6.0) / 4.0).tan();
    line.bulge_to(bulge, point(node, "xEnd", "yEnd")?);
    let is_joined = ["wallAtStart", "wallAtEnd"].map(|name| node.has_attribute(name));
    let baseboards =
        [baseboard(node, "leftSideBaseboard")?, baseboard(node, "rightSideBaseboard")?];
    Ok(Wall { item, line, thickness: number(node, "thickness")?.max(0.1), is_joined, baseboards })
}

/// The thickness of the baseboard on one side of a wall, if it is high enough to be in the way.
fn baseboard(wall: Node, side: &str) -> Result<f64, InputError> {
    let is_it = |child: &Node| {
        child.has_tag_name("baseboard") && child.attribute("attribute") == Some(side)
    };
    let Some(board) = wall.children().find(is_it) else { return Ok(0.0) };
    let is_high = number(board, "height")? > IN_THE_WAY_MM[0] / 10.0;
    Ok(if is_high { number(board, "thickness")?.max(0.0) } else { 0.0 })
}

fn piece<'a>(
    node: Node<'a, '_>,
    item: impl Fn(f64) -> Result<Item<'a>, InputError>,
    groups: Vec<&'a str>,
) -> Result<Piece<'a>, InputError> {
    // A piece that is tilted has other sizes in the plan.
    let in_plan = |name: &str| {
        optional(node, &format!("{name}InPlan"))?.map_or_else(|| number(node, name), Ok)
    };
    let [pitch, roll] =
        [optional(node, "pitch")?, optional(node, "roll")?].map(|angle| angle.unwrap_or(0.0));
    let mut tilt = None;
    if pitch != 0.0 || roll != 0.0 {
        let size =
            Vector3::new(number(node, "width")?, number(node, "depth")?, number(node, "height")?);
        tilt = Some(Tilt { size, pitch, roll });
    }
    let share = |node: Node, name: &str, usual: f64| {
        Ok(optional(node, name)?.map_or(usual, |share| share.clamp(0.0, 1.0)))
    };
    let sash = |sash: Node| {
        Ok(Sash {
            hinge: share(sash, "xAxis", USUAL_SASH.hinge)?,
            width: share(sash, "width", USUAL_SASH.width)?,
        })
    };
    let sashes: Vec<Sash> = node
        .children()
        .filter(|child| child.has_tag_name("sash"))
        .map(sash)
        .collect::<Result<_, InputError>>()?;
    Ok(Piece {
        item: item(in_plan("height")?)?,
        groups,
        catalogue: node.attribute("catalogId").unwrap_or_default(),
        centre: point(node, "x", "y")?,
        along: Point::from_angle(-optional(node, "angle")?.unwrap_or(0.0)),
        size: Point::new(in_plan("width")?, in_plan("depth")?),
        tilt,
        is_in_a_wall: node.has_tag_name("doorOrWindow")
            || node.attribute("doorOrWindow") == Some("true"),
        in_wall: [share(node, "wallDistance", 0.0)?, share(node, "wallThickness", 1.0)?],
        sashes: if sashes.is_empty() { vec![USUAL_SASH] } else { sashes },
        is_mirrored: node.attribute("modelMirrored") == Some("true"),
        is_staircase: node.has_attribute("staircaseCutOutShape"),
    })
}
