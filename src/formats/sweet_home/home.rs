//! The levels, walls, furniture and rooms of `Home.xml`, in cm with y up.

use std::collections::HashMap;

use roxmltree::{Document, Node};

use crate::file::{InputError, excerpt};
use crate::formats::drawing::Contour;
use crate::geometry::Point;
use crate::map::limits;

const PIECES: [&str; 4] = ["pieceOfFurniture", "doorOrWindow", "light", "shelfUnit"];
const USUAL_WALL_HEIGHT: f64 = 250.0;

pub(super) struct Level<'a> {
    pub name: &'a str,
    pub elevation: f64,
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
}

pub(super) struct Piece<'a> {
    pub item: Item<'a>,
    pub groups: Vec<&'a str>,
    pub catalogue: &'a str,
    pub centre: Point,
    /// The direction of its width.
    pub along: Point,
    pub size: Point,
    pub is_in_a_wall: bool,
    pub is_staircase: bool,
}

#[derive(Default)]
pub(super) struct Home<'a> {
    /// From the lowest up.
    pub levels: Vec<Level<'a>>,
    pub walls: Vec<Wall<'a>>,
    pub pieces: Vec<Piece<'a>>,
    pub rooms: Vec<(Item<'a>, Vec<Point>)>,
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
        home.levels = levels
            .iter()
            .map(|&(node, elevation)| Level {
                name: node.attribute("name").unwrap_or_default(),
                elevation,
            })
            .collect();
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
                    home.rooms.push((
                        item(0.0)?,
                        corners.map(|corner| point(corner, "x", "y")).collect::<Result<_, _>>()?,
                    ));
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
                kind if PIECES.contains(&kind) => {
                    // A piece that is tilted has other sizes in the plan.
                    let size = |name: &str| {
                        optional(node, &format!("{name}InPlan"))?
                            .map_or_else(|| number(node, name), Ok)
                    };
                    home.pieces.push(Piece {
                        item: item(size("height")?)?,
                        groups,
                        catalogue: node.attribute("catalogId").unwrap_or_default(),
                        centre: point(node, "x", "y")?,
                        along: Point::from_angle(-optional(node, "angle")?.unwrap_or(0.0)),
                        size: Point::new(size("width")?, size("depth")?),
                        is_in_a_wall: kind == "doorOrWindow"
                            || node.attribute("doorOrWindow") == Some("true"),
                        is_staircase: node.has_attribute("staircaseCutOutShape"),
                    });
                }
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
    Ok(Wall { item, line, thickness: number(node, "thickness")?.max(0.1), is_joined })
}

impl Piece<'_> {
    /// A box about its centre, turned as it is.
    pub fn ring(&self, size: Point) -> [Point; 4] {
        [(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)]
            .map(|(x, y)| self.centre + Point::new(x * size.x, y * size.y).rotated(self.along))
    }
}
