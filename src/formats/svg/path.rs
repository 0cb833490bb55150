//! Path data (SVG 1.1, section 8.3 and appendix F.6).

use std::f64::consts::TAU;

use svgtypes::{PathParser, PathSegment};

use crate::file::InputError;
use crate::formats::drawing::{Affine, Contour};
use crate::geometry::Point;
use crate::map::limits;

pub(super) fn contours(data: &str) -> Result<Vec<Contour>, InputError> {
    let mut contours = Vec::new();
    let mut contour = Contour::at(Point::default());
    // The control point that a smooth cubic, or a smooth quadratic, would begin with.
    let mut mirrored: [Option<Point>; 2] = [None; 2];
    let mut finish =
        |done: Contour| contours.extend(done.points().nth(1).is_some().then(|| done.clone()));
    for (count, segment) in PathParser::from(data).enumerate() {
        limits::check_vertices(count)?;
        let segment = segment.map_err(|error| {
            let help = "correct it: a viewer would draw this path only in part";
            InputError::new(format!("cannot read a path's data: {error}"), help)
        })?;
        let at = contour.end();
        let base = if segment.is_abs() { Point::default() } else { at };
        let point = |x, y| base + Point::new(x, y);
        let [cubic, quadratic] = std::mem::take(&mut mirrored).map(|p| p.unwrap_or(at));
        let mut curve = |controls: &[Point], end: Point| {
            mirrored[2 - controls.len()] = Some(end + (end - controls[controls.len() - 1]));
            contour.curve_to(&controls.iter().map(|&p| (p, 1.0)).collect::<Vec<_>>(), end);
        };
        match segment {
            PathSegment::CurveTo { x1, y1, x2, y2, x, y, .. } => {
                curve(&[point(x1, y1), point(x2, y2)], point(x, y));
            }
            PathSegment::SmoothCurveTo { x2, y2, x, y, .. } => {
                curve(&[cubic, point(x2, y2)], point(x, y))
            }
            PathSegment::Quadratic { x1, y1, x, y, .. } => curve(&[point(x1, y1)], point(x, y)),
            PathSegment::SmoothQuadratic { x, y, .. } => curve(&[quadratic], point(x, y)),
            PathSegment::LineTo { x, y, .. } => contour.line_to(point(x, y)),
            PathSegment::HorizontalLineTo { x, .. } => {
                contour.line_to(Point::new(base.x + x, at.y))
            }
            PathSegment::VerticalLineTo { y, .. } => contour.line_to(Point::new(at.x, base.y + y)),
            PathSegment::EllipticalArc {
                rx, ry, x_axis_rotation, large_arc, sweep, x, y, ..
            } => {
                let radii = Point::new(rx.abs(), ry.abs());
                arc(
                    &mut contour,
                    radii,
                    x_axis_rotation.to_radians(),
                    large_arc,
                    sweep,
                    point(x, y),
                );
            }
            PathSegment::MoveTo { x, y, .. } => {
                finish(std::mem::replace(&mut contour, Contour::at(point(x, y))));
            }
            PathSegment::ClosePath { .. } => {
                if contour.points().nth(1).is_none() {
                    // Round and square caps make a dot of it.
                    contour.line_to(at);
                }
                contour.closed = true;
                let next = Contour::at(contour.start);
                finish(std::mem::replace(&mut contour, next));
            }
        }
    }
    finish(contour);
    Ok(contours)
}

fn arc(contour: &mut Contour, radii: Point, tilt: f64, large: bool, forwards: bool, end: Point) {
    let start = contour.end();
    // Half the chord, where the ellipse is a unit circle.
    let to_circle = Affine::scale(radii.x.recip(), radii.y.recip()) * Affine::turn(-tilt);
    let half = to_circle.apply((end - start) * 0.5);
    if !half.length().is_normal() || half.length() < 1e-9 {
        return contour.line_to(end);
    }
    // Radii that are too small to span the chord grow until they do.
    let growth = half.length().max(1.0);
    let half = half * growth.recip();
    let rise = (1.0 - half.dot(half)).max(0.0).sqrt();
    let centre = half.unit().left() * if large == forwards { -rise } else { rise };
    let short = 2.0 * half.length().atan2(rise);
    let sweep = if large { TAU - short } else { short };
    let frame = Affine::shift(start.lerp(end, 0.5))
        * Affine::turn(tilt)
        * Affine::scale(radii.x * growth, radii.y * growth)
        * Affine::shift(centre);
    contour.arc_to(frame, (-half - centre).angle(), if forwards { sweep } else { -sweep }, end);
}
