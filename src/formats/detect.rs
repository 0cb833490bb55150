//! Tells a file's format from its content, and failing that from its name.

use std::fmt;
use std::path::Path;

use serde::Serialize;

use crate::file::{InputError, InputErrorKind};

const SUPPORTED: &str = "a map is JSON, WKT, SVG, PDF, DXF, GeoJSON, a Sweet Home 3D .sh3d, a ROS .yaml, \
    a Valetudo map, a MovingAI .map, a .pol, or a PNG, JPEG, PGM or BMP image";

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) enum Format {
    Json,
    Wkt,
    Pol,
    MovingAi,
    Svg,
    Dxf,
    GeoJson,
    Ros,
    Image,
    #[serde(rename = "sh3d")]
    SweetHome,
    Pdf,
    Valetudo,
}

impl Format {
    /// Whether it is made to be looked at, so that what its marks mean has to be guessed.
    pub fn is_drawn(self) -> bool {
        self.has_colours() || self == Self::Dxf
    }

    /// Whether colours may tell its floor from the rest.
    pub fn has_colours(self) -> bool {
        matches!(self, Self::Svg | Self::Pdf | Self::Image)
    }

    /// The format of a file that is not text, or `None` for one that may be.
    pub(super) fn of_bytes(bytes: &[u8]) -> Result<Option<Self>, InputError> {
        let (what, help) = match bytes {
            [0x89, b'P', b'N', b'G', ..]
            | [0xff, 0xd8, 0xff, ..]
            | [b'B', b'M', ..]
            | [b'P', b'1'..=b'7', b'\t' | b'\n' | b'\r' | b' ' | b'#', ..] => {
                return Ok(Some(Self::Image));
            }
            [b'A', b'C', b'1', b'0', ..] => ("a DWG drawing", "save it as DXF"),
            [b'%', b'P', b'D', b'F', ..] if cfg!(feature = "pdf") => return Ok(Some(Self::Pdf)),
            [b'%', b'P', b'D', b'F', ..] => {
                ("a PDF", "turn on the feature `pdf`, or save it as SVG")
            }
            [b'P', b'K', 3, 4, ..] => return Ok(Some(Self::SweetHome)),
            [0x1f, 0x8b, ..] => ("compressed", "unpack it first"),
            [b'G', b'I', b'F', b'8', ..]
            | [b'R', b'I', b'F', b'F', ..]
            | [b'I', b'I', b'*', 0, ..]
            | [b'M', b'M', 0, b'*', ..] => ("a GIF, WebP or TIFF image", "save it as PNG"),
            _ if bytes.starts_with(b"AutoCAD Binary DXF") => return Ok(Some(Self::Dxf)),
            _ => return Ok(None),
        };
        Err(InputError::new(format!("it is {what}, which cannot be read"), help)
            .of_kind(InputErrorKind::UnknownFormat))
    }

    /// GeoJSON and Valetudo maps are told from JSON only once it is parsed.
    pub(super) fn of_text(text: &str, name: &Path) -> Result<Self, InputError> {
        let text = text.trim_start();
        if text.is_empty() {
            return Err(InputError::new("the file is empty", SUPPORTED));
        }
        let head = text.chars().take(4096).collect::<String>().to_lowercase();
        let starts = |words: &[&str]| words.iter().any(|word| head.starts_with(word));
        let lines = || head.lines().map(str::trim).filter(|line| !line.is_empty());
        let has_key = |key: &str| {
            let keys = lines().filter_map(|line| line.split_once(':'));
            keys.map(|(known, _)| known.trim_matches([' ', '"', '\''])).any(|known| known == key)
        };
        let first: Vec<&str> = lines().take(2).collect();
        let has_word = |word: &str, then: &[char]| {
            head.match_indices(word).any(|(at, _)| {
                head[at + word.len()..]
                    .trim_start_matches([' ', '"', '\'', 'z', 'm'])
                    .starts_with(then)
            })
        };
        let is_scan = has_word("image", &[':'])
            && has_word("resolution", &[':'])
            && has_word("origin", &[':']);
        let by_content = if is_scan && !starts(&["<"]) && !head.contains("\"features\"") {
            Some(Self::Ros)
        } else if starts(&["{"]) {
            Some(Self::Json)
        } else if starts(&["<"]) && head.contains("<home") && !head.contains("<svg") {
            Some(Self::SweetHome)
        } else if starts(&["<"]) {
            Some(Self::Svg)
        } else if starts(&[
            "polygon",
            "multipolygon",
            "srid=",
            "geometrycollection",
            "linestring",
            "multilinestring",
        ]) {
            Some(Self::Wkt)
        } else if starts(&["type ", "type\t"]) {
            Some(Self::MovingAi)
        } else if first == ["0", "section"] || (first[0] == "999" && head.contains("section")) {
            Some(Self::Dxf)
        } else if has_key("image") || has_key("resolution") {
            Some(Self::Ros)
        } else if has_word("polygon", &['(']) {
            Some(Self::Wkt)
        } else {
            None
        };
        let numbers = head.chars().all(|c| c.is_ascii_digit() || " \t\n/+-.e".contains(c));
        let format = by_content.or_else(|| Self::of_name(name)).or(numbers.then_some(Self::Pol));
        format.ok_or_else(|| {
            InputError::new("it is not a map in a known format", SUPPORTED)
                .of_kind(InputErrorKind::UnknownFormat)
        })
    }

    fn of_name(name: &Path) -> Option<Self> {
        let name = name.to_string_lossy().to_lowercase();
        Some(match name.trim_end_matches(".txt").rsplit_once('.')?.1 {
            "json" | "geojson" => Self::Json,
            "wkt" => Self::Wkt,
            "pol" => Self::Pol,
            "map" => Self::MovingAi,
            "svg" => Self::Svg,
            "dxf" => Self::Dxf,
            "yaml" | "yml" => Self::Ros,
            "png" | "jpg" | "jpeg" | "pgm" | "bmp" => Self::Image,
            _ => return None,
        })
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Json => "a JSON map",
            Self::Wkt => "WKT",
            Self::Pol => "an art gallery polygon",
            Self::MovingAi => "a MovingAI grid",
            Self::Svg => "an SVG drawing",
            Self::Dxf => "a DXF drawing",
            Self::GeoJson => "GeoJSON",
            Self::Ros => "a ROS map",
            Self::Image => "an image",
            Self::Pdf => "a PDF",
            Self::Valetudo => "a Valetudo map",
            Self::SweetHome => "a Sweet Home 3D plan",
        })
    }
}
