//! How partitions, visible regions, guards and unseen floor are painted.

use super::{Colour, Picture, Style};
use crate::export::layer::Layer;
use crate::geometry::Point;
use crate::visibility::Region;

/// With more guards than this, numbers would hide the map.
const MAX_NUMBERED: usize = 40;
const COLOURS: usize = 7;
const SHADES: usize = 5;

impl Picture<'_> {
    /// Shades what is seen from `eye`.
    pub fn region(&mut self, eye: Point, region: &Region) {
        let lit = Style::fill(Colour::YELLOW).faint(0.55).outlined(Colour::ORANGE, 1.5);
        self.area([region.outline()], lit, "visible");
        self.outlines();
        self.dots(&[eye], 7.0, Style::fill(Colour::RED).outlined(Colour::FLOOR, 1.5), "eye");
    }

    /// Marks each guard, in the colour of the region that it sees.
    pub fn guards(&mut self, guards: &[(Point, Region)]) {
        let few = guards.len() <= MAX_NUMBERED;
        for (index, (_, region)) in guards.iter().enumerate() {
            let colour = Colour::nth(index);
            let style =
                Style::fill(colour).faint(0.22).outlined(colour, if few { 1.2 } else { 0.3 });
            self.area([region.outline()], style, "what the guard of that colour sees");
        }
        self.outlines();
        for (index, &(at, _)) in guards.iter().enumerate() {
            let style = Style::fill(Colour::nth(index)).outlined(Colour::INK, 1.5);
            self.dots(&[at], if few { 8.0 } else { 3.5 }, style, "guard");
            if few {
                self.label(at, &(index + 1).to_string());
            }
        }
    }

    /// Polygons in many colours.
    pub(super) fn patchwork(&mut self, layer: &Layer, width: f64, legend: &str) {
        for first in 0..COLOURS {
            let style = Style::fill(Colour::nth(first)).faint(0.4).outlined(Colour::INK, width);
            self.area(layer.polygons.iter().skip(first).step_by(COLOURS), style, legend);
        }
    }

    pub(super) fn hull(&mut self, layer: &Layer) {
        self.area(&layer.polygons, Style::line(Colour::PURPLE, 4.0).dashed(), "convex hull");
        self.dots(&layer.points, 5.0, Style::fill(Colour::PURPLE), "");
    }

    /// The fewer vertices see a cell, the darker it is.
    pub(super) fn cells(&mut self, layer: &Layer, width: f64) {
        let mut counts = layer.seen_by.clone();
        counts.sort_unstable();
        counts.dedup();
        let bands: Vec<&[usize]> = counts.chunks(counts.len().div_ceil(SHADES).max(1)).collect();
        for (index, band) in bands.iter().enumerate() {
            let legend = match **band {
                [least, .., most] => format!("seen by {least} to {most} vertices"),
                _ => format!("seen by {} vertices", band[0]),
            };
            let opacity = 0.75 - 0.7 * index as f64 / (bands.len() - 1).max(1) as f64;
            let cells = layer.polygons.iter().zip(&layer.seen_by).filter(|(_, n)| band.contains(n));
            let style = Style::fill(Colour::BLUE).faint(opacity).outlined(Colour::INK, width);
            self.area(cells.map(|(ring, _)| ring), style, &legend);
        }
    }

    /// Shades what a [`Patrol`](crate::Patrol) leaves unseen.
    pub fn unseen(&mut self, cells: &[Vec<Point>]) {
        if !cells.is_empty() {
            self.area(cells, Style::fill(Colour::RED).outlined(Colour::RED, 1.0), "not seen");
            self.outlines();
        }
    }
}
