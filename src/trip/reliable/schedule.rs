//! Chooses where to stop for a fix: a beam search over the stations.
//!
//! A schedule costs its seconds, plus a price on its chance of touching and on its uncertainty at the
//! end. Of those that reach a station with about the same uncertainty, only the cheapest goes on.

use super::predicted::PredictedBelief;
use super::stations::Station;
use super::surroundings::Surroundings;
use crate::localization::PositionCovariance;
use crate::trip::course::Halt;

const BEAM: usize = 20;
/// Schedules are told apart by the uncertainty that they would have this many mm on.
const FORESIGHT_MM: f64 = 1500.0;
/// Beyond this deviation one wall may be taken for another, so each piece pays for it.
const CONFUSING_MM: f64 = 45.0;
/// Seconds for a piece at twice that, with a sonar and with only a bar. Tuned.
const CONFUSION_PRICE: f64 = 3.0;
const CONFUSION_PRICE_BY_TOUCH: f64 = 0.1;
/// The share of the hazard before a fix that lasts until the robot has steered back. Tuned.
const LAGGING_SHARE: f64 = 0.3;
/// Seconds for each mm² of variance at the end, and at a stop.
const END_PRICE: f64 = 0.008;
const STOP_PRICE: f64 = 0.001;
/// Seconds for an axis that was not checked just before the end: arrival would be a guess.
const UNCHECKED_PRICE: f64 = 20.0;
/// The same at the start, where a sonar can show that the robot was put down wrongly.
const UNCHECKED_START_PRICE: f64 = 6.0;
const JUST_BEFORE_MM: f64 = 400.0;

/// Indices of a station's candidates, in the order that they are taken.
pub(super) type Taken = [Option<usize>; 2];

#[derive(Clone, Copy)]
struct Label {
    belief: PredictedBelief,
    /// Before the station's fixes: the robot is that far off until it has steered back.
    lagging: PositionCovariance,
    cost: f64,
    parent: usize,
    taken: Taken,
}

/// The fixes at each station, and the cost of the whole beyond the seconds of driving straight.
pub(super) fn schedule(
    surroundings: &Surroundings,
    stations: &[Station],
    end_heading: Option<f64>,
    price: f64,
) -> (Vec<Taken>, f64) {
    let belief = PredictedBelief::new(surroundings);
    let mut labels = vec![Label {
        belief,
        lagging: belief.covariance(),
        cost: 0.0,
        parent: 0,
        taken: [None; 2],
    }];
    let mut history = Vec::new();
    for (index, station) in stations.iter().enumerate() {
        let next = stations.get(index + 1);
        let mut grown = Vec::new();
        for (parent, label) in labels.iter().enumerate() {
            let arrived =
                Label { parent, taken: [None; 2], ..driven(surroundings, label, station, price) };
            branch(surroundings, station, arrived, price, &mut grown);
        }
        for label in &mut grown {
            let variance = label.belief.covariance().trace();
            if index == 0 && !surroundings.robot.sonars.is_empty() {
                let unchecked = label.belief.unchecked.iter().filter(|mm| mm.is_infinite());
                label.cost += UNCHECKED_START_PRICE * unchecked.count() as f64;
            }
            if next.is_none() || station.halt.as_ref().is_some_and(Halt::is_exact) {
                let unchecked =
                    label.belief.unchecked.map(|mm| (mm / JUST_BEFORE_MM - 1.0).clamp(0.0, 1.0));
                label.cost +=
                    END_PRICE * variance + UNCHECKED_PRICE * (unchecked[0] + unchecked[1]);
            } else if station.halt.as_ref().is_some_and(|halt| halt.stop.is_some()) {
                label.cost += STOP_PRICE * variance;
            }
            label.cost +=
                station.halt.as_ref().map_or(0.0, |halt| label.belief.visit(surroundings, halt));
            let heading = next.map(|next| next.heading).or(end_heading);
            label.cost +=
                heading.map_or(0.0, |heading| label.belief.turn_to(surroundings, heading));
        }
        labels = pruned(surroundings, grown);
        history.push(labels.iter().map(|label| (label.parent, label.taken)).collect::<Vec<_>>());
    }
    let mut chosen = 0;
    let mut taken: Vec<Taken> = Vec::new();
    for step in history.iter().rev() {
        taken.push(step[chosen].1);
        chosen = step[chosen].0;
    }
    taken.reverse();
    (taken, labels[0].cost)
}

fn driven(surroundings: &Surroundings, label: &Label, station: &Station, price: f64) -> Label {
    let mut belief = label.belief;
    belief.drive(surroundings, station);
    let covariance = belief.covariance();
    let hazard = surroundings
        .hazard(&station.nearby_walls, covariance)
        .max(LAGGING_SHARE * surroundings.hazard(&station.nearby_walls, label.lagging));
    let confusion = (covariance.0.diagonal().max().sqrt() / CONFUSING_MM - 1.0).max(0.0).powi(2);
    let confusion_price = if surroundings.robot.sonars.is_empty() {
        CONFUSION_PRICE_BY_TOUCH
    } else {
        CONFUSION_PRICE
    };
    Label {
        belief,
        lagging: covariance,
        cost: label.cost + price * hazard + confusion_price * confusion,
        ..*label
    }
}

/// With no fix, with each, and with each two that tell different things.
fn branch(
    surroundings: &Surroundings,
    station: &Station,
    label: Label,
    price: f64,
    grown: &mut Vec<Label>,
) {
    grown.push(label);
    let robot = surroundings.robot;
    let halting = if station.halts {
        0.0
    } else {
        2.0 * robot.drive_seconds(1000.0) - robot.drive_seconds(2000.0)
    };
    let fixed = |mut label: Label, slot: usize, index: usize| {
        let (seconds, hazard) = label.belief.fix(surroundings, &station.candidates[index]);
        label.cost += seconds + price * hazard;
        label.taken[slot] = Some(index);
        label
    };
    for (first, one) in station.candidates.iter().enumerate() {
        let once = fixed(Label { cost: label.cost + halting, ..label }, 0, first);
        grown.push(once);
        let others = station
            .candidates
            .iter()
            .enumerate()
            .filter(|(_, other)| one.normal.dot(other.normal).abs() < 0.8);
        grown.extend(others.map(|(second, _)| fixed(once, 1, second)));
    }
}

/// The cheapest first. None is kept that a cheaper one is about as sure as.
fn pruned(surroundings: &Surroundings, grown: Vec<Label>) -> Vec<Label> {
    let axes = surroundings.axes();
    let mut order: Vec<(f64, usize)> = grown.iter().map(|label| label.cost).zip(0..).collect();
    order.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    let foresee = |label: &Label| {
        let belief = &label.belief;
        let [first, second] = axes.map(|axis| belief.covariance().variance_along(axis));
        [first, second, belief.ekf.lateral_variance_after(FORESIGHT_MM)]
            .map(|variance| variance + 100.0)
    };
    let covariances: Vec<[f64; 3]> = grown.iter().map(foresee).collect();
    let mut likeness = 1.15;
    loop {
        let mut kept: Vec<usize> = Vec::new();
        for &(_, index) in &order {
            let beats = |&cheaper: &usize| {
                (0..3).all(|k| covariances[cheaper][k] <= likeness * covariances[index][k])
            };
            if !kept.iter().any(beats) {
                kept.push(index);
            }
            if kept.len() > BEAM {
                break;
            }
        }
        if kept.len() <= BEAM || likeness > 100.0 {
            return kept.into_iter().map(|index| grown[index]).collect();
        }
        likeness *= 1.15;
    }
}
