//! One painted shape, as a reader hands it over.

use std::rc::Rc;

use super::{Affine, Contour, FillRule, Pen};
use crate::formats::colour::Colour;
use crate::geometry::{Bounds, Point};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(in super::super) enum Role {
    Obstacle,
    /// Its inside is floor, and its stroke is a wall.
    Floor,
    /// Floor that is cut out of all obstacles.
    Door,
    /// Hides what was drawn before it.
    Mask,
    /// A fill that may be a wall, a piece of furniture or a floor's finish: its shape decides.
    Hatch {
        patterned: bool,
    },
}

/// Colours are as they look on white paper; none where they are not plain.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(in super::super) struct Look {
    pub fill: Option<Colour>,
    pub stroke: Option<Colour>,
    /// Whether it surely hides what is beneath it.
    pub opaque: bool,
    /// Whether its stroke has the colour of its fill, and so is no line of its own.
    pub is_plain: bool,
}

/// Where figures show: within these, less those that are masks, and within the outer clip.
#[derive(Debug)]
pub(in super::super) struct Clip {
    pub figures: Vec<Figure>,
    pub outer: Option<Rc<Clip>>,
}

#[derive(Debug, Clone)]
pub(in super::super) struct Figure {
    pub name: Option<String>,
    pub role: Role,
    pub contours: Vec<Contour>,
    /// From the contours' coordinates to the map's.
    pub transform: Affine,
    pub fill: Option<FillRule>,
    /// Whether every contour after the first is a hole in it.
    pub holes_follow: bool,
    pub pen: Option<Pen>,
    /// Set if the one contour is a circle.
    pub radius: Option<f64>,
    pub look: Look,
    pub clip: Option<Rc<Clip>>,
    /// Where it is in the file.
    pub offset: usize,
    /// How many were painted before it. The drawing sets this.
    pub order: usize,
}

impl Figure {
    /// An obstacle with neither fill nor stroke yet.
    pub fn new(contours: Vec<Contour>, offset: usize) -> Self {
        Self {
            name: None,
            role: Role::Obstacle,
            contours,
            transform: Affine::identity(),
            fill: None,
            holes_follow: false,
            pen: None,
            radius: None,
            look: Look::default(),
            clip: None,
            offset,
            order: 0,
        }
    }

    pub fn filled(ring: &[Point], offset: usize) -> Self {
        let contours = vec![Contour::through(ring, true)];
        Self { fill: Some(FillRule::NonZero), ..Self::new(contours, offset) }
    }

    /// Its ends, corners and control points, on the map.
    pub fn points(&self) -> impl Iterator<Item = Point> {
        self.contours.iter().flat_map(Contour::points).map(|point| self.transform.apply(point))
    }

    /// On the map, without its stroke.
    pub fn bounds(&self) -> Option<Bounds> {
        Bounds::of(self.contours.iter().flat_map(|c| c.transformed(self.transform).bounds().ring()))
    }

    /// On the map; 0 with no stroke.
    pub(super) fn pen_width(&self) -> f64 {
        let scale = |pen: Pen| if pen.transformed { self.transform.stretch().1 } else { 1.0 };
        self.pen.map_or(0.0, |pen| pen.width * scale(pen))
    }

    /// A line has a fill unless it says otherwise, but is no filled shape.
    pub(super) fn has_inside(&self) -> bool {
        self.fill.is_some() && self.contours.iter().any(|contour| contour.points().nth(2).is_some())
    }

    /// The sum of the squares of its edges' lengths, which is most for walls, since they are long.
    pub fn edge_weight(&self) -> f64 {
        let of_contour = |contour: &Contour| -> f64 {
            let points = || contour.points().map(|point| self.transform.apply(point));
            points().zip(points().skip(1)).map(|(a, b)| (b - a).dot(b - a)).sum()
        };
        self.contours.iter().map(of_contour).sum()
    }

    pub(super) fn title(&self) -> String {
        self.name.as_ref().map_or("a shape".to_owned(), |name| format!("{name:?}"))
    }
}
