//! Convex cells that lines cut exactly, however thin the result.
//!
//! A cell is kept as the lines of its sides, each through two given points. A corner is the
//! crossing of two of them and is never decided on in rounded form: floating point answers where
//! its error bound allows, and big integers otherwise. So every cell has an area above zero, and
//! cutting loses no sliver.

use num_bigint::{BigInt, Sign};

use super::{Point, Segment, Side, edges, orientation, signed_area};

/// A convex polygon, counter-clockwise, with no straight angle.
#[derive(Debug, Clone)]
pub(crate) struct Cell(Vec<Corner>);

#[derive(Debug, Clone, Copy)]
struct Corner {
    at: Point,
    rounded: bool,
    /// The line of the side that starts here.
    line: Segment,
}

impl Cell {
    pub fn new(ring: &[Point]) -> Self {
        Self(edges(ring).map(|line| Corner { at: line.from, rounded: false, line }).collect())
    }

    /// The corners, rounded.
    pub fn ring(&self) -> Vec<Point> {
        self.corners().collect()
    }

    pub fn corners(&self) -> impl Iterator<Item = Point> {
        self.0.iter().map(|corner| corner.at)
    }

    /// The cell is what lies on the left of all of these.
    pub fn lines(&self) -> Vec<Segment> {
        self.0.iter().map(|corner| corner.line).collect()
    }

    /// Rounded.
    pub fn area(&self) -> f64 {
        signed_area(&self.ring()).max(0.0)
    }

    /// The mean of the corners, rounded.
    pub fn centre(&self) -> Point {
        let sum = self.corners().fold(Point::default(), |sum, corner| sum + corner);
        (sum * (self.0.len() as f64).recip()).flushed()
    }

    #[inline]
    fn side_of_corner(&self, index: usize, line: Segment) -> Side {
        let corner = &self.0[index];
        if !corner.rounded {
            return line.side_of(corner.at);
        }
        let before = if index == 0 { self.0.len() } else { index } - 1;
        side_of_crossing(self.0[before].line, corner.line, line)
    }

    /// Whether some of the cell's area is on that side of the line.
    pub fn reaches(&self, line: Segment, side: Side) -> bool {
        (0..self.0.len()).any(|index| self.side_of_corner(index, line) == side)
    }

    /// Whether the whole cell is on the left of every line.
    pub fn is_within(&self, lines: &[Segment]) -> bool {
        !lines.iter().any(|&line| self.reaches(line, Side::Right))
    }

    /// What is on the left of the line, and what is on its right.
    pub fn split(self, line: Segment) -> [Option<Self>; 2] {
        if !self.reaches(line, Side::Right) {
            return [Some(self), None];
        }
        let sides: Vec<Side> =
            (0..self.0.len()).map(|index| self.side_of_corner(index, line)).collect();
        if !sides.contains(&Side::Left) {
            return [None, Some(self)];
        }
        let reversed = Segment::new(line.to, line.from);
        [(Side::Left, line), (Side::Right, reversed)].map(|(kept, cut)| {
            let mut corners = Vec::with_capacity(self.0.len() + 1);
            for (index, &corner) in self.0.iter().enumerate() {
                let next = (index + 1) % sides.len();
                let leaves = sides[next] == kept.opposite();
                let crossing = || corner.meeting(self.0[next].at, line);
                match sides[index] {
                    Side::On if leaves => corners.push(Corner { line: cut, ..corner }),
                    side if side == kept.opposite() => {
                        corners.extend((sides[next] == kept).then(crossing));
                    }
                    _ if leaves => corners.extend([corner, Corner { line: cut, ..crossing() }]),
                    _ => corners.push(corner),
                }
            }
            Some(Self(corners))
        })
    }

    /// Returns what is on the left of every line, and adds all else to `rest`.
    pub fn carve(self, lines: &[Segment], rest: &mut Vec<Self>) -> Option<Self> {
        if lines.iter().any(|&line| !self.reaches(line, Side::Left)) {
            rest.push(self);
            return None;
        }
        lines.iter().try_fold(self, |cell, &line| {
            let [left, right] = cell.split(line);
            rest.extend(right);
            left
        })
    }

    /// Takes from `cells` whatever is on the left of every line.
    pub fn subtract(cells: &mut Vec<Self>, lines: &[Segment]) {
        for cell in std::mem::take(cells) {
            cell.carve(lines, cells);
        }
    }
}

impl Corner {
    /// Where `cut` crosses the side from this corner to `end`.
    fn meeting(self, end: Point, cut: Segment) -> Self {
        let line = self.line;
        let facing = [(line, cut.from), (line, cut.to), (cut, line.from), (cut, line.to)];
        if let Some((_, at)) = facing.into_iter().find(|(line, p)| line.side_of(*p) == Side::On) {
            return Self { at, rounded: false, line };
        }
        let [near, far] = [self.at, end].map(|p| orientation(cut.from, cut.to, p).abs());
        let at = self.at.lerp(end, if near > 0.0 { near / (near + far) } else { 0.0 });
        Self { at, rounded: true, line }
    }
}

/// The side of `line` that holds the crossing of `first` with `second`, which turns left from it.
fn side_of_crossing(first: Segment, second: Segment, line: Segment) -> Side {
    let measure = |Segment { from, to }, p: Point| {
        let (left, right) = ((to.x - from.x) * (p.y - from.y), (to.y - from.y) * (p.x - from.x));
        (left - right, left.abs() + right.abs())
    };
    let terms = [(second, first.from), (line, first.to), (second, first.to), (line, first.from)];
    let [a, b, c, d] = terms.map(|(line, p)| measure(line, p));
    let (value, error) = (a.0 * b.0 - c.0 * d.0, 8.0 * f64::EPSILON * (a.1 * b.1 + c.1 * d.1));
    if value.abs() > error {
        return if value > 0.0 { Side::Left } else { Side::Right };
    }
    let in_line = |other: Segment| [other.from, other.to].map(|p| line.side_of(p)) == [Side::On; 2];
    if in_line(first) || in_line(second) {
        return Side::On;
    }

    let values = [first, second, line].map(|s| [s.from.x, s.from.y, s.to.x, s.to.y]);
    let exponents = values.as_flattened().iter().filter(|&&v| v != 0.0).map(|&v| binary(v).1);
    let least = exponents.min().unwrap_or(0);
    let whole = |value: f64| {
        let (mantissa, exponent) = binary(value);
        BigInt::from(mantissa) << (exponent - least).max(0)
    };
    let [a, b, c, d] = terms.map(|(Segment { from, to }, p)| {
        let (x, y) = (whole(from.x), whole(from.y));
        (whole(to.x) - &x) * (whole(p.y) - &y) - (whole(to.y) - &y) * (whole(p.x) - &x)
    });
    match (a * b - c * d).sign() {
        Sign::Plus => Side::Left,
        Sign::NoSign => Side::On,
        Sign::Minus => Side::Right,
    }
}

/// A value as an integer and its power of two, the latter with a fixed bias.
fn binary(value: f64) -> (i64, i32) {
    let exponent = (value.to_bits() >> 52 & 0x7ff) as i32;
    let mantissa = (value.to_bits() & ((1 << 52) - 1)) as i64 | i64::from(exponent > 0) << 52;
    (if value < 0.0 { -mantissa } else { mantissa }, exponent.max(1))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn line(from: [f64; 2], to: [f64; 2]) -> Segment {
        Segment::new(from.into(), to.into())
    }

    /// The corner at 1/3, 1/3 has no exact coordinates.
    fn wedge() -> Cell {
        let square = Cell::new(&[[-2., -2.], [2., -2.], [2., 2.], [-2., 2.]].map(Point::from));
        let lines = [line([-1., 1.], [1., 0.]), line([1., -1.], [0., 1.])];
        square.carve(&lines, &mut Vec::new()).unwrap()
    }

    #[test]
    fn a_third_line_through_a_crossing_cuts_nothing_off() {
        assert!(wedge().is_within(&[line([0., 0.], [1., 1.])]));
    }

    #[test]
    fn a_sliver_thinner_than_rounding_is_kept() {
        let [left, right] = wedge().split(line([0., 1e-30], [1., 1.]));
        assert!(left.is_some() && right.is_some());
    }
}
