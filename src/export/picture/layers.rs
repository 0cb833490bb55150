//! How each layer of `show` is painted.

use super::{Colour, Picture, Style};
use crate::export::layer::{Layer, LayerKind};
use crate::file::InputError;

impl Picture<'_> {
    /// Lays a structure of the free space over the map.
    ///
    /// # Errors
    /// If the structure does not exist for this map, or is too large to draw.
    pub fn show(&mut self, kind: LayerKind) -> Result<(), InputError> {
        self.layer(kind, &Layer::new(kind, self.space, &self.map.place_points(), 0)?);
        self.outlines();
        Ok(())
    }

    pub(crate) fn layer(&mut self, kind: LayerKind, layer: &Layer) {
        let legend = layer.caption(kind);
        // Lines and dots thin out as they grow many.
        let weight = (400.0 / layer.count.max(1) as f64).powf(0.3).clamp(0.15, 1.0);
        let (colour, opacity) = match kind {
            LayerKind::Free => {
                let rings = layer.polygons.iter().chain(&layer.holes);
                return self.area(
                    rings,
                    Style::fill(Colour::GREEN).faint(0.22).outlined(Colour::GREEN, 1.0),
                    &legend,
                );
            }
            LayerKind::Voronoi => {
                return self.lines(
                    &layer.segments,
                    Style::line(Colour::PURPLE, 1.8),
                    "medial axis",
                );
            }
            LayerKind::Slabs => (Colour::PURPLE, 0.12),
            LayerKind::Trapezoids => (Colour::BLUE, 0.25),
            LayerKind::Roadmap => (Colour::RED, 1.0),
            LayerKind::VisibilityGraph => (Colour::GREEN, 0.55),
            LayerKind::Monotone => return self.patchwork(layer, 1.6 * weight, &legend),
            LayerKind::Triangles => (Colour::GREY, 0.14),
            LayerKind::Delaunay => (Colour::GREEN, 0.2),
            LayerKind::Hull => return self.hull(layer),
            LayerKind::Pieces => (Colour::RED, 0.2),
            LayerKind::VisibilityCells => return self.cells(layer, 0.6 * weight),
        };
        if !layer.polygons.is_empty() {
            const SHADES: usize = 4;
            for shade in 0..SHADES {
                let fill = Style::fill(colour).faint(opacity * [0.6, 0.15, 1.0, 0.35][shade]);
                self.area(
                    layer.polygons.iter().skip(shade).step_by(SHADES),
                    fill.outlined(colour, weight),
                    &legend,
                );
            }
        }
        if !layer.segments.is_empty() {
            self.lines(
                &layer.segments,
                Style::line(colour, 1.8 * opacity * weight).faint(opacity),
                &legend,
            );
        }
        self.dots(&layer.points, 3.0 * weight, Style::fill(colour), "");
    }
}
