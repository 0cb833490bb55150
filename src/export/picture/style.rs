//! Colours and line styles. The hues are Okabe and Ito's, which colour-blind readers tell apart.

/// A CSS colour.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Colour(pub &'static str);

impl Colour {
    pub const INK: Self = Self("#22303c");
    pub const FLOOR: Self = Self("#fbfaf6");
    pub const SOLID: Self = Self("#b4bec8");
    pub const GREY: Self = Self("#66737f");
    pub const BLUE: Self = Self("#0072b2");
    pub const SKY: Self = Self("#56b4e9");
    pub const GREEN: Self = Self("#009e73");
    pub const ORANGE: Self = Self("#e69f00");
    pub const RED: Self = Self("#d55e00");
    pub const PURPLE: Self = Self("#b0588a");
    pub const YELLOW: Self = Self("#f0e442");

    /// A colour for each of many things.
    pub fn nth(index: usize) -> Self {
        let cycle = [
            Self::SKY,
            Self::ORANGE,
            Self::GREEN,
            Self::PURPLE,
            Self::YELLOW,
            Self::BLUE,
            Self::RED,
        ];
        cycle[index % cycle.len()]
    }
}

/// How a shape is painted. Widths are in pixels.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Style {
    fill: Option<Colour>,
    stroke: Option<Colour>,
    width: f64,
    /// Of the fill, or of the stroke where there is no fill.
    opacity: f64,
    dashed: bool,
}

impl Style {
    pub fn line(colour: Colour, width: f64) -> Self {
        Self { fill: None, stroke: Some(colour), width, opacity: 1.0, dashed: false }
    }

    pub fn fill(colour: Colour) -> Self {
        Self { fill: Some(colour), stroke: None, width: 0.0, opacity: 1.0, dashed: false }
    }

    pub fn outlined(self, colour: Colour, width: f64) -> Self {
        Self { stroke: Some(colour), width, ..self }
    }

    pub fn faint(self, opacity: f64) -> Self {
        Self { opacity, ..self }
    }

    pub fn dashed(self) -> Self {
        Self { dashed: true, ..self }
    }

    pub(super) fn is_filled(self) -> bool {
        self.fill.is_some()
    }

    /// The same style with a stroke thin enough for the legend.
    pub(super) fn in_legend(self) -> Self {
        Self { width: self.width.clamp(1.0, 12.0), ..self }
    }

    pub(super) fn attributes(self) -> String {
        let Self { fill, stroke, width, opacity, dashed } = self;
        let mut text = format!(r#"fill="{}""#, fill.map_or("none", |colour| colour.0));
        if let Some(Colour(stroke)) = stroke {
            text += &format!(r#" stroke="{stroke}" stroke-width="{width:.2}""#);
        }
        if opacity < 1.0 {
            text += &format!(
                r#" {}-opacity="{opacity:.3}""#,
                if fill.is_some() { "fill" } else { "stroke" }
            );
        }
        if dashed {
            text += r#" stroke-dasharray="6 5""#;
        }
        text
    }
}
