//! Turns what is drawn into valid shapes. Curves only grow an obstacle and only shrink a floor.

use i_overlay::core::overlay_rule::OverlayRule;

use super::contour::Leg;
use super::{Affine, Contour, Figure, FillRule, Pen, Snap};
use crate::file::{InputError, InputErrorKind, Setting, message};
use crate::geometry::{Bounds, Point, Polygon, convex_hull, retraced, signed_area};
use crate::map::validate::{Fault, check_points, check_polygon, check_shape};
use crate::map::{Shape, limits};

/// No stroke is flattened more finely than this share of its width, which bounds the work.
const PEN_TOLERANCE: f64 = 1e-3;
/// Stretched further, the pieces of a stroke are needles that take minutes to unite.
const MAX_STRETCH: f64 = 1000.0;

pub(super) struct Shaper {
    pub snap: Snap,
    /// How far a flattened curve may stand out from the true one.
    pub tolerance: f64,
    /// How many legs have been made so far.
    pub legs: usize,
    /// Where an outline of the latest figure crosses itself.
    pub crossing: Option<Point>,
}

impl Shaper {
    /// The ground that a figure's fill and stroke cover.
    pub fn obstacle(&mut self, figure: &Figure) -> Result<Vec<Shape>, InputError> {
        if let Some(circle) = self.disc(figure) {
            return Ok(vec![circle]);
        }
        let mut polygons = match figure.fill {
            Some(rule) => self.filled(figure, rule, OverlayRule::Union)?,
            None => Vec::new(),
        };
        let mut shapes = Vec::new();
        if let Some(pen) = figure.pen {
            let mut pieces = Vec::new();
            for contour in &figure.contours {
                let walls = polygons.is_empty().then_some(&mut shapes);
                pieces.extend(self.stroked(contour, figure.transform, pen, walls)?);
            }
            if !pieces.is_empty() {
                pieces.append(&mut polygons);
                let united = self.snap.unite(&pieces)?;
                polygons = united.iter().map(|polygon| self.without_cracks(polygon)).collect();
            }
        }
        shapes.extend(polygons.into_iter().map(|polygon| self.simplest(polygon)));
        Ok(shapes)
    }

    /// The ground within a figure's outlines.
    pub fn floor(&mut self, figure: &Figure) -> Result<Vec<Polygon>, InputError> {
        self.filled(figure, figure.fill.unwrap_or(FillRule::EvenOdd), OverlayRule::Difference)
    }

    fn disc(&self, figure: &Figure) -> Option<Shape> {
        let (radius, scale) = (figure.fill.and(figure.radius)?, figure.transform.even_scale()?);
        let rim =
            figure.pen.map_or(0.0, |pen| pen.width * if pen.transformed { scale } else { 1.0 });
        let centre = Bounds::of(figure.contours.first()?.points())?.centre();
        let centre = self.snap.point(figure.transform.apply(centre));
        let circle = Shape::Circle { centre, radius: self.snap.value(radius * scale + rim / 2.0) };
        check_shape(&circle, "").is_ok().then_some(circle)
    }

    fn legs(&mut self, line: &Contour, tolerance: f64, half: f64) -> Result<Vec<Leg>, InputError> {
        let counted = |leg| {
            self.legs += 1;
            limits::check_vertices(self.legs).map(|()| leg)
        };
        line.legs(tolerance, half).map(counted).collect()
    }

    fn convex(&self, points: impl Iterator<Item = Point>) -> Option<Polygon> {
        let ring = convex_hull(points.map(|p| self.snap.point(p)).collect());
        (ring.len() > 2).then(|| Polygon::new(ring, Vec::new()))
    }

    /// The chords' polygon, with the hull of each curved leg added or taken away by `curves`.
    fn filled(
        &mut self,
        figure: &Figure,
        rule: FillRule,
        curves: OverlayRule,
    ) -> Result<Vec<Polygon>, InputError> {
        let (mut rings, mut slivers) = (Vec::new(), Vec::new());
        for contour in &figure.contours {
            let mut contour = contour.transformed(figure.transform);
            contour.closed = true;
            let legs = self.legs(&contour, self.tolerance, 0.0)?;
            slivers.extend(legs.iter().filter_map(|leg| self.convex(leg.points())));
            let ring: Vec<Point> = legs.iter().map(|leg| self.snap.point(leg.chord.to)).collect();
            let alone = Polygon::new(ring.clone(), Vec::new());
            match check_polygon(&alone) {
                // A fill shows nothing where its outline runs out and back, so that is resolved.
                Ok(())
                    if figure.contours.len() == 1
                        && slivers.is_empty()
                        && retraced(&ring).is_empty() =>
                {
                    return Ok(vec![alone]);
                }
                Err(Fault::CrossesItself(at)) => self.crossing = Some(at),
                _ => {}
            }
            rings.push(ring);
        }
        if figure.holes_follow {
            // Whichever way they wind, and even if they overlap, all but the first are holes.
            let each = rings.chunks(1).map(|ring| self.snap.resolve(ring, rule));
            if let [outline, holes @ ..] = &each.collect::<Result<Vec<_>, _>>()?[..] {
                return self.snap.combine(outline, OverlayRule::Difference, &holes.concat());
            }
        }
        let polygons = self.snap.resolve(&rings, rule)?;
        if slivers.is_empty() {
            Ok(polygons)
        } else {
            self.snap.combine(&polygons, curves, &slivers)
        }
    }

    /// The pieces of a stroke, unless it is a plain wall and `walls` takes it.
    fn stroked(
        &mut self,
        contour: &Contour,
        transform: Affine,
        pen: Pen,
        walls: Option<&mut Vec<Shape>>,
    ) -> Result<Vec<Polygon>, InputError> {
        let scale = if pen.transformed { transform.even_scale() } else { Some(1.0) };
        let (contour, pen, after) = match scale {
            Some(scale) => {
                let pen = Pen { width: pen.width * scale, ..pen };
                (contour.transformed(transform), pen, Affine::identity())
            }
            None => (contour.clone(), pen, transform),
        };
        let (least, most) = after.stretch();
        if most > least * MAX_STRETCH && !contour.is_straight() {
            let cause =
                format!("a stroked curve is stretched past the limit of {MAX_STRETCH} to 1");
            return Err(InputError::new(
                cause,
                message!["correct its transform, or leave it out with ", Setting::Ignore],
            )
            .of_kind(InputErrorKind::LimitExceeded));
        }
        let tolerance = (self.tolerance / most).max(pen.width * PEN_TOLERANCE);
        let legs = self.legs(&contour, tolerance, pen.width / 2.0)?;
        if let Some(walls) = walls
            && scale.is_some()
            && contour.is_straight()
            && pen.draws_a_wall(&legs, contour.closed)
        {
            let line = [contour.start].into_iter().chain(legs.iter().map(|leg| leg.chord.to));
            let mut points: Vec<Point> = line.map(|p| self.snap.point(p)).collect();
            points.dedup();
            let wall = Shape::Wall { points, thickness: self.snap.value(pen.width) };
            if check_shape(&wall, "").is_ok() {
                walls.push(wall);
                return Ok(Vec::new());
            }
        }
        let mut pieces = Vec::new();
        for mut piece in pen.pieces(contour.start, &legs, contour.closed, tolerance) {
            piece.iter_mut().for_each(|point| *point = after.apply(*point));
            check_points("a stroke", &piece)?;
            pieces.extend(self.convex(piece.into_iter()));
        }
        Ok(pieces)
    }

    /// Fills the holes that are too small to be more than rounding.
    fn without_cracks(&self, polygon: &Polygon) -> Polygon {
        let real = |hole: &&Vec<Point>| -signed_area(hole) > self.tolerance * self.tolerance;
        Polygon::new(
            polygon.outline().to_vec(),
            polygon.holes().iter().filter(real).cloned().collect(),
        )
    }

    /// A `rect` where that is exactly the same, since it is easier to edit.
    fn simplest(&self, polygon: Polygon) -> Shape {
        if let ([_, _, _, _], []) = (polygon.outline(), polygon.holes())
            && let Some(bounds) = Bounds::of(polygon.points())
            && bounds.ring().iter().all(|corner| polygon.outline().contains(corner))
            && let size = self.snap.point(bounds.max - bounds.min)
            && bounds.min + size == bounds.max
        {
            return Shape::Rect { corner: bounds.min, width: size.x, height: size.y, rotate: 0.0 };
        }
        Shape::Polygon(polygon)
    }
}
