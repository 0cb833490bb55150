//! How a reliable route's uncertainty, its fixes and the walls that it listens to are painted.

use super::{Colour, Picture, Style};
use crate::geometry::Point;
use crate::trip::{FixKind, RiskReport};

impl Picture<'_> {
    /// `mm` is the length of the map's unit.
    pub(crate) fn ellipses_95(&mut self, risk_report: &RiskReport, mm: f64) {
        for &(at, covariance) in &risk_report.covariances {
            let ring = covariance.ellipse_95(at, mm);
            let style = Style::fill(Colour::YELLOW).faint(0.4).outlined(Colour::ORANGE, 0.8);
            self.area([ring], style, "where it is, 95% sure");
        }
    }

    pub(crate) fn fixes(&mut self, risk_report: &RiskReport) {
        if !risk_report.walls.is_empty() {
            let faces = risk_report.walls.iter().map(|face| {
                // A wall that is approached head-on is heard at one point.
                [face.from, face.to + Point::new(self.pixels(1.0).recip() / 10.0, 0.0)]
            });
            self.lines(
                faces.collect::<Vec<_>>(),
                Style::line(Colour::GREEN, 5.0),
                "listened to on the way",
            );
        }
        for fix in &risk_report.fixes {
            let (colour, legend) = match fix.kind {
                FixKind::Look => (Colour::PURPLE, "look"),
                FixKind::Square => (Colour::INK, "squaring on a wall"),
            };
            self.lines([[fix.at, fix.wall]], Style::line(colour, 1.5).dashed(), legend);
            self.dots(&[fix.at, fix.wall], 3.5, Style::fill(colour), "");
        }
    }
}
