//! Reads an art gallery `.pol` file: a count of vertices and then their coordinates as fractions,
//! optionally followed by a count of holes and each hole in the same form.

use std::str::SplitWhitespace;

use super::{Remarks, wkt};
use crate::file::{InputError, excerpt};
use crate::geometry::{Point, Polygon};
use crate::map::{Map, limits};

const LAYOUT: &str = "a .pol file is a count, then that many x y pairs such as 3/2 5/1";

pub(super) fn read(text: &str, remarks: &mut Remarks) -> Result<Map, InputError> {
    let mut words = Words { text, rest: text.split_whitespace(), vertices: 0 };
    let outline = words.ring()?;
    let count = if words.rest.clone().next().is_some() { words.count()? } else { 0 };
    let holes = (0..count).map(|_| words.ring()).collect::<Result<_, _>>()?;
    if let Some(extra) = words.rest.next() {
        return Err(words.unexpected(extra, "the end of the file"));
    }
    wkt::free_space(vec![(0, Polygon::new(outline, holes))], text, remarks)
}

struct Words<'a> {
    text: &'a str,
    rest: SplitWhitespace<'a>,
    vertices: usize,
}

impl Words<'_> {
    fn unexpected(&self, word: &str, what: &str) -> InputError {
        InputError::new(format!("expected {what}, but found {:?}", excerpt(word)), LAYOUT)
            .at_part(self.text, word)
    }

    fn next<T>(&mut self, what: &str, parse: fn(&str) -> Option<T>) -> Result<T, InputError> {
        let word = self.rest.next().ok_or_else(|| {
            InputError::new(format!("the file is cut short where {what} should follow"), LAYOUT)
                .at_offset(self.text.trim_end(), usize::MAX)
        })?;
        parse(word).ok_or_else(|| self.unexpected(word, what))
    }

    fn count(&mut self) -> Result<usize, InputError> {
        self.next("a count", |word| word.parse().ok())
    }

    fn ring(&mut self) -> Result<Vec<Point>, InputError> {
        let count = self.count()?;
        self.vertices = self.vertices.saturating_add(count.max(3));
        limits::check_vertices(self.vertices)?;
        let mut number = || self.next("a finite number no larger than 1e12", fraction);
        (0..count).map(|_| Ok(Point::new(number()?, number()?))).collect()
    }
}

/// The value of `p/q`, where either may be too large for an `f64`.
fn fraction(word: &str) -> Option<f64> {
    let value = match word.split_once('/') {
        None => word.parse().ok()?,
        Some((above, below)) => {
            let digits = |part: &str| part.trim_start_matches(['-', '+', '0']).len();
            let shift = digits(above).max(digits(below)).saturating_sub(300);
            let shifted = |part: &str| format!("{part}e-{shift}").parse::<f64>().ok();
            shifted(above)? / shifted(below)?
        }
    };
    (f64::abs(value) <= Point::LIMIT).then_some(value)
}
