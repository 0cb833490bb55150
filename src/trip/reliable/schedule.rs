//! Chooses where to stop for a fix: a beam search over the stations.
//!
//! A schedule costs its seconds, plus a price on its chance of touching and on its doubt at the
//! end. Of those that reach a station with about the same doubt, only the cheapest goes on.

use super::predicted::PredictedBelief;
use super::scene::Scene;
use super::stations::Station;
use crate::localization::PositionCovariance;
use crate::trip::course::Halt;

const BEAM: usize = 20;
/// Schedules are told apart by the doubt that they would have this many mm on.
const FORESIGHT_MM: f64 = 1500.0;
/// Beyond this deviation one face may be taken for another, so each piece pays for it.
const CONFUSING_MM: f64 = 45.0;
/// Seconds for each mm² of variance at the end, and at a stop.
const END_PRICE: f64 = 0.008;
const STOP_PRICE: f64 = 0.001;
/// Seconds for an axis that was not checked just before the end: arrival would be a guess.
const UNCHECKED_PRICE: f64 = 20.0;
/// The same at the start, where a sonar can show that the robot was put down wrongly.
const UNCHECKED_START_PRICE: f64 = 6.0;
const JUST_BEFORE_MM: f64 = 400.0;

/// Indices of a station's chances, in the order that they are taken.
pub(super) type Taken = [Option<usize>; 2];

#[derive(Clone, Copy)]
struct Label {
    reckoning: PredictedBelief,
    /// Before the station's fixes: the robot is that far off until it has steered back.
    lagging: PositionCovariance,
    cost: f64,
    parent: usize,
    taken: Taken,
}

/// The fixes at each station, and the cost of the whole beyond the seconds of driving straight.
pub(super) fn schedule(
    scene: &Scene,
    stations: &[Station],
    end_heading: Option<f64>,
    price: f64,
) -> (Vec<Taken>, f64) {
    let reckoning = PredictedBelief::new(scene, &stations[0]);
    let mut labels = vec![Label {
        reckoning,
        lagging: reckoning.filter.doubt(),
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
                Label { parent, taken: [None; 2], ..driven(scene, label, station, price) };
            branch(scene, station, arrived, price, &mut grown);
        }
        for label in &mut grown {
            let variance = label.reckoning.filter.doubt().total();
            if index == 0 && !scene.robot.sonars.is_empty() {
                let unchecked = label.reckoning.unchecked.iter().filter(|mm| mm.is_infinite());
                label.cost += UNCHECKED_START_PRICE * unchecked.count() as f64;
            }
            if next.is_none() || station.halt.as_ref().is_some_and(Halt::is_exact) {
                let unchecked =
                    label.reckoning.unchecked.map(|mm| (mm / JUST_BEFORE_MM - 1.0).clamp(0.0, 1.0));
                label.cost +=
                    END_PRICE * variance + UNCHECKED_PRICE * (unchecked[0] + unchecked[1]);
            } else if station.halt.as_ref().is_some_and(|halt| halt.stop.is_some()) {
                label.cost += STOP_PRICE * variance;
            }
            label.cost +=
                station.halt.as_ref().map_or(0.0, |halt| label.reckoning.visit(scene, halt));
            let heading = next.map(|next| next.heading).or(end_heading);
            label.cost += heading.map_or(0.0, |heading| label.reckoning.turn_to(scene, heading));
        }
        labels = pruned(scene, grown);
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

fn driven(scene: &Scene, label: &Label, station: &Station, price: f64) -> Label {
    let mut reckoning = label.reckoning;
    reckoning.drive(scene, station);
    let doubt = reckoning.filter.doubt();
    let hazard = scene
        .hazard(&station.threats, doubt)
        .max(0.3 * scene.hazard(&station.threats, label.lagging));
    let confusion = (doubt.xx.max(doubt.yy).sqrt() / CONFUSING_MM - 1.0).max(0.0).powi(2);
    let of_sonar = if scene.robot.sonars.is_empty() { 0.1 } else { 3.0 };
    Label {
        reckoning,
        lagging: doubt,
        cost: label.cost + price * hazard + of_sonar * confusion,
        ..*label
    }
}

/// With no fix, with each, and with each two that tell different things.
fn branch(scene: &Scene, station: &Station, label: Label, price: f64, grown: &mut Vec<Label>) {
    grown.push(label);
    let robot = scene.robot;
    let halting = if station.halts {
        0.0
    } else {
        2.0 * robot.drive_seconds(1000.0) - robot.drive_seconds(2000.0)
    };
    let fixed = |mut label: Label, slot: usize, index: usize| {
        let (seconds, hazard) = label.reckoning.fix(scene, &station.chances[index]);
        label.cost += seconds + price * hazard;
        label.taken[slot] = Some(index);
        label
    };
    for (first, one) in station.chances.iter().enumerate() {
        let once = fixed(Label { cost: label.cost + halting, ..label }, 0, first);
        grown.push(once);
        let others = station
            .chances
            .iter()
            .enumerate()
            .filter(|(_, other)| one.normal.dot(other.normal).abs() < 0.8);
        grown.extend(others.map(|(second, _)| fixed(once, 1, second)));
    }
}

/// The cheapest first. None is kept that a cheaper one is about as sure as.
fn pruned(scene: &Scene, grown: Vec<Label>) -> Vec<Label> {
    let axes = scene.axes();
    let mut order: Vec<(f64, usize)> = grown.iter().map(|label| label.cost).zip(0..).collect();
    order.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    let foresee = |label: &Label| {
        let filter = &label.reckoning.filter;
        let [first, second] = axes.map(|axis| filter.doubt().along(axis));
        [first, second, filter.doubt_ahead(axes[0], FORESIGHT_MM) - first]
            .map(|variance| variance + 100.0)
    };
    let doubts: Vec<[f64; 3]> = grown.iter().map(foresee).collect();
    let mut likeness = 1.15;
    loop {
        let mut kept: Vec<usize> = Vec::new();
        for &(_, index) in &order {
            let beats = |&cheaper: &usize| {
                (0..3).all(|k| doubts[cheaper][k] <= likeness * doubts[index][k])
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
