//! The covariance of a position, and the ellipse and the circle that hold 95% of it.

use std::f64::consts::TAU;

use nalgebra::{Matrix2, Vector2};

use crate::geometry::Point;

/// 95% of a plane normal distribution is within this Mahalanobis distance.
const SIGMAS_95: f64 = 2.45;
/// The radius that holds 95%, in major standard deviations, is a cubic in the ratio of the minor
/// to the major one. These are its coefficients, from the lowest power; a test checks them.
const RADIUS_95_FIT: [f64; 4] = [1.960_787, 0.004_121, 0.114_151, 0.371_707];
const ELLIPSE_SIDES: u32 = 24;

/// In mm².
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct PositionCovariance(pub Matrix2<f64>);

impl PositionCovariance {
    /// With the same standard deviation in every direction.
    pub fn isotropic(sigma_mm: f64) -> Self {
        Self(Matrix2::from_diagonal_element(sigma_mm * sigma_mm))
    }

    /// The variance in the direction of a unit vector.
    pub fn variance_along(self, direction: Point) -> f64 {
        let direction = Vector2::new(direction.x, direction.y);
        direction.dot(&(self.0 * direction))
    }

    pub fn trace(self) -> f64 {
        self.0.trace()
    }

    /// The unit vector along which the variance is largest.
    pub fn major_axis(self) -> Point {
        Point::from_angle((2.0 * self.0.m12).atan2(self.0.m11 - self.0.m22) / 2.0)
    }

    /// The larger eigenvalue.
    pub fn major_variance(self) -> f64 {
        let half_difference = (self.0.m11 - self.0.m22) / 2.0;
        self.trace() / 2.0 + (half_difference.powi(2) + self.0.m12.powi(2)).sqrt()
    }

    /// The radius of the circle round the mean that holds 95%.
    pub fn radius_95(self) -> f64 {
        let major = self.major_variance();
        if major <= 0.0 {
            return 0.0;
        }
        let ratio = ((self.trace() - major).max(0.0) / major).sqrt();
        major.sqrt() * RADIUS_95_FIT.iter().rev().fold(0.0, |sum, term| sum * ratio + term)
    }

    /// The ellipse round `centre` that holds 95%, on a map whose unit is `mm` long.
    pub fn ellipse_95(self, centre: Point, mm: f64) -> Vec<Point> {
        let semi_axis =
            |axis: Point| axis * (SIGMAS_95 * self.variance_along(axis).max(0.0).sqrt() / mm);
        let (major, minor) = (semi_axis(self.major_axis()), semi_axis(self.major_axis().left()));
        let corner = |side: u32| {
            let on_circle = Point::from_angle(TAU * f64::from(side) / f64::from(ELLIPSE_SIDES));
            centre + major * on_circle.x + minor * on_circle.y
        };
        (0..ELLIPSE_SIDES).map(corner).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_radius_holds_95_percent_of_any_ellipse_even_a_flat_one() {
        for (major, minor, angle) in
            [(9.0, 9.0, 0.0), (30.0, 20.0, 1.0), (50.0, 10.0, 2.0), (7.0, 0.0, 0.5)]
        {
            let axes = nalgebra::Rotation2::new(angle) * Matrix2::new(major, 0.0, 0.0, minor);
            let radius = PositionCovariance(axes * axes.transpose()).radius_95();
            // In each direction of the standard normal, the distance has Rayleigh's distribution.
            let share_within = |step: u32| {
                let way = Point::from_angle(TAU * f64::from(step) / 3600.0);
                let stretch = (major * way.x).hypot(minor * way.y);
                1.0 - (-(radius / stretch).powi(2) / 2.0).exp()
            };
            let held = (0..3600).map(share_within).sum::<f64>() / 3600.0;
            assert!((held - 0.95).abs() < 0.001, "{major} by {minor}: {held}");
        }
        assert_eq!(PositionCovariance::default().radius_95(), 0.0);
    }
}
