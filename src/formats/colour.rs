//! Colours, as drawings and pictures share them.

use std::fmt;

/// Red, green and blue.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Colour(pub [u8; 3]);

impl Colour {
    pub const BLACK: Self = Self([0; 3]);
    pub const WHITE: Self = Self([255; 3]);

    /// As CSS writes one.
    pub fn parse(text: &str) -> Option<Self> {
        let svgtypes::Color { red, green, blue, .. } = text.trim().parse().ok()?;
        Some(Self([red, green, blue]))
    }

    pub fn brightness(self) -> u8 {
        let [red, green, blue] = self.0.map(u32::from);
        ((299 * red + 587 * green + 114 * blue) / 1000) as u8
    }

    /// The most that any channel differs by.
    pub fn distance(self, other: Self) -> u8 {
        (0..3).map(|k| self.0[k].abs_diff(other.0[k])).max().unwrap_or(0)
    }

    /// As it looks on white paper, where 255 is opaque.
    pub fn on_paper(self, alpha: u8) -> Self {
        Self(self.0.map(|value| 255 - (u32::from(255 - value) * u32::from(alpha) / 255) as u8))
    }

    /// As it looks when it is painted over another colour.
    #[cfg(feature = "pdf")]
    pub fn over(self, beneath: Self, alpha: u8) -> Self {
        let mix = |own: u8, other: u8| {
            u32::from(own) * u32::from(alpha) + u32::from(other) * u32::from(255 - alpha)
        };
        Self([0, 1, 2].map(|k| (mix(self.0[k], beneath.0[k]) / 255) as u8))
    }

    /// Whether it is far from grey: its channels differ by more than those of beige and most pastels.
    pub fn is_strong(self) -> bool {
        let [red, green, blue] = self.0;
        red.max(green).max(blue) - red.min(green).min(blue) >= 50
    }

    pub fn inverted(self) -> Self {
        Self(self.0.map(|value| 255 - value))
    }
}

impl fmt::Display for Colour {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [red, green, blue] = self.0;
        write!(f, "#{red:02x}{green:02x}{blue:02x}")
    }
}
