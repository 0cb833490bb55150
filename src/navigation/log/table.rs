//! A log's timed lines as CSV.

use std::fmt::Write;

use super::lines::Line;
use super::reader::Log;
use super::sonar_fit::Comparison;
use crate::geometry::Pose;
use crate::localization::PoseEstimate;

const HEADINGS: &str = "route,type,t,left_count,right_count,x_mm,y_mm,heading_deg,radius_95_mm,port,range_mm,expected_mm,fit";

#[derive(Default)]
struct Row {
    kind: &'static str,
    t: f64,
    counts: Option<[i32; 2]>,
    pose: Option<Pose>,
    radius_95: Option<f64>,
    port: Option<u8>,
    range: Option<f64>,
    expected: Option<f64>,
    fit: Option<&'static str>,
}

/// `comparisons` has one entry for each reading of the log, in order.
pub(super) fn to_csv(log: &Log, comparisons: &[Comparison]) -> String {
    let (mut csv, mut comparisons) = (format!("{HEADINGS}\n"), comparisons.iter());
    for (route, number) in log.routes.iter().zip(1..) {
        for line in &route.lines {
            let row = match *line {
                Line::Wheels { t, counts } => {
                    Row { kind: "wheels", t, counts: Some(counts), ..Row::default() }
                }
                Line::Pose { t, pose, .. } => {
                    Row { kind: "pose", t, pose: Some(pose.pose()), ..Row::default() }
                }
                Line::Estimate { t, counts, pose, covariance } => Row {
                    kind: "estimate",
                    t,
                    counts: Some(counts),
                    pose: Some(pose.pose()),
                    radius_95: PoseEstimate::new(pose.pose(), covariance)
                        .ok()
                        .map(|estimate| estimate.radius_95()),
                    ..Row::default()
                },
                Line::Reading(reading) => {
                    let comparison = comparisons.next().filter(|_| log.map.is_some());
                    Row {
                        kind: "reading",
                        t: reading.t,
                        counts: Some(reading.counts),
                        pose: Some(reading.pose.pose()),
                        radius_95: None,
                        port: Some(reading.port),
                        range: reading.range,
                        expected: comparison.and_then(|each| each.expected).map(|(mm, _)| mm),
                        fit: comparison.map(|each| each.fit.name()),
                    }
                }
                _ => continue,
            };
            _ = writeln!(csv, "{number},{}", row.cells().join(","));
        }
    }
    csv
}

impl Row {
    fn cells(&self) -> [String; 12] {
        [
            self.kind.to_owned(),
            self.t.to_string(),
            cell(self.counts.map(|[left, _]| left)),
            cell(self.counts.map(|[_, right]| right)),
            cell(self.pose.map(|pose| pose.x)),
            cell(self.pose.map(|pose| pose.y)),
            cell(self.pose.map(|pose| pose.heading)),
            cell(self.radius_95),
            cell(self.port),
            cell(self.range),
            cell(self.expected),
            cell(self.fit),
        ]
    }
}

fn cell(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}
