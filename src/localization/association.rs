//! Data association: whether an echo is from the wall, or from something that stands before it.
//!
//! Four hypotheses explain an innovation. The echo is the wall's, and the estimate is as good as
//! its covariance says. It is the wall's, and the robot has slipped farther than that. It is
//! from clutter, which only ever shortens a range. Or it is wild. The posterior is a mixture of
//! Gaussians, which is matched by one in its mean and variance, as in probabilistic data
//! association. So an echo that is in question moves the estimate a little and leaves it wide.
//!
//! `firmware/association.nxc` is its twin.

use crate::constants::filter::*;
use crate::robot::Robot;

/// An innovation, and the two parts of its variance.
#[derive(Debug, Clone, Copy)]
pub(super) struct Evidence {
    pub innovation: f64,
    /// From the pose and the sonar's offset.
    pub pose_variance: f64,
    /// From the wall's place and the reading.
    pub wall_variance: f64,
    /// Against the first hypothesis, before the echo was heard.
    pub slip_odds: f64,
    pub clutter_odds: f64,
}

/// The variances with which one plain Kalman update gives the mixture's mean and variance.
#[derive(Debug, Clone, Copy)]
pub(super) struct Association {
    pub pose_variance: f64,
    pub wall_variance: f64,
    /// The probability that the echo is the wall's.
    pub trust: f64,
    /// The probability that the robot has slipped.
    pub slipped: f64,
}

/// The odds that an echo is from clutter, in this robot's room.
pub(crate) fn clutter_odds(robot: &Robot) -> f64 {
    (USUAL_CLUTTER_ODDS * robot.errors.clutter).max(BARE_CLUTTER_ODDS)
}

/// Nearly exp(−x), which LEGO's firmware cannot work out. Its tail is a little heavier.
fn decay(x: f64) -> f64 {
    (1.0 + x / 8.0).powi(-8)
}

pub(super) fn associate(evidence: Evidence) -> Association {
    let Evidence { innovation, pose_variance, wall_variance, slip_odds, clutter_odds } = evidence;
    let squared = innovation * innovation;
    // Each weight is a prior times a density, and all are √(2π) times too large.
    let variance = pose_variance + wall_variance;
    let as_believed = decay(squared / (2.0 * variance)) / variance.sqrt();
    let slipped_variance = variance + SLIP_VARIANCE;
    let slipped = slip_odds * decay(squared / (2.0 * slipped_variance)) / slipped_variance.sqrt();
    // Clutter explains a longer echo than its least depth gives only as far as the estimate may be off.
    let excess = innovation + MIN_CLUTTER_DEPTH_MM;
    let depth_fit = decay(if excess < 0.0 {
        -excess / CLUTTER_DEPTH_MM
    } else {
        excess * excess / (2.0 * variance)
    });
    let not_wall = WILD_DENSITY + clutter_odds * SQRT_TWO_PI / CLUTTER_DEPTH_MM * depth_fit;
    let total = as_believed + slipped + not_wall;
    let [as_believed, slipped, not_wall] =
        [as_believed, slipped, not_wall].map(|weight| weight / total);

    // The gain is the share of the innovation by which a hypothesis moves the estimate.
    let (gain_as_believed, gain_slipped) =
        (pose_variance / variance, 1.0 - wall_variance / slipped_variance);
    let gain = as_believed * gain_as_believed + slipped * gain_slipped;
    let mean_square_gain = as_believed * gain_as_believed.powi(2) + slipped * gain_slipped.powi(2);
    let within = gain * wall_variance + not_wall * pose_variance;
    let between = (mean_square_gain - gain * gain) * squared;
    Association {
        pose_variance: (within + between) / (1.0 - gain),
        wall_variance: ((within + between) / gain.max(MIN_GAIN)).max(wall_variance),
        trust: 1.0 - not_wall,
        slipped,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// How far the estimate moves, and its standard deviation then.
    fn posterior(innovation: f64, sigma: f64) -> (f64, f64) {
        let (pose_variance, wall_variance) = (sigma * sigma, 150.0);
        let evidence = Evidence {
            innovation,
            pose_variance,
            wall_variance,
            slip_odds: 0.02,
            clutter_odds: 0.35,
        };
        let Association { pose_variance, wall_variance, .. } = associate(evidence);
        let gain = pose_variance / (pose_variance + wall_variance);
        (gain * innovation, (gain * wall_variance).sqrt())
    }

    #[test]
    fn a_radiator_moves_the_estimate_little_and_leaves_it_wide_and_a_long_echo_is_believed() {
        let (moved, sigma) = posterior(-120.0, 40.0);
        assert!((-40.0..0.0).contains(&moved) && sigma > 40.0, "{moved} {sigma}");
        let (moved, sigma) = posterior(120.0, 40.0);
        assert!(moved > 95.0 && sigma < 40.0, "{moved} {sigma}");
        assert!(posterior(-280.0, 40.0).0 > -15.0 && posterior(900.0, 40.0).0 < 15.0);
    }

    /// Bayes' rule on a grid of position errors, with the same three kinds of echo.
    #[test]
    fn the_update_has_the_mean_and_the_spread_of_the_true_posterior() {
        let normal = |x: f64, variance: f64| (-x * x / (2.0 * variance)).exp() / variance.sqrt();
        let mut random = fastrand::Rng::with_seed(1);
        for case in 0..200 {
            let sigma = 5.0 + 45.0 * random.f64();
            let innovation = if case == 0 { 0.0 } else { 500.0 * random.f64() - 300.0 };
            let weight = |error: f64| {
                let depth = error - innovation;
                let clutter = if depth > MIN_CLUTTER_DEPTH_MM {
                    0.35 * SQRT_TWO_PI / CLUTTER_DEPTH_MM
                        * ((MIN_CLUTTER_DEPTH_MM - depth) / CLUTTER_DEPTH_MM).exp()
                } else {
                    0.0
                };
                normal(error, sigma * sigma) * (normal(depth, 150.0) + clutter + WILD_DENSITY)
                    + 0.02 * normal(error, sigma * sigma + SLIP_VARIANCE) * normal(depth, 150.0)
            };
            let moment = |power| {
                (-600..600)
                    .map(f64::from)
                    .map(|error| error.powi(power) * weight(error))
                    .sum::<f64>()
            };
            let mean = moment(1) / moment(0);
            let spread = (moment(2) / moment(0) - mean * mean).sqrt();
            let (moved, claimed) = posterior(innovation, sigma);
            assert!(
                (moved - mean).abs() < 0.75 * spread,
                "{innovation} at {sigma}: {moved} for {mean}"
            );
            assert!(
                (0.7..2.0).contains(&(claimed / spread)),
                "{innovation} at {sigma}: {claimed} for {spread}"
            );
        }
    }
}
