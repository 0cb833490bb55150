//! CSS's `calc()`, `min()`, `max()` and `clamp()`.

const MAX_DEPTH: usize = 32;

/// The value of a number with its unit, in pixels or degrees.
type Measure<'a> = &'a dyn Fn(&str) -> Option<f64>;

/// The value of a lone quantity or of a sum, in lower case.
pub(super) fn evaluate(text: &str, measure: Measure) -> Option<f64> {
    let mut sum = Sum { rest: text, measure };
    let value = sum.factor(0)?;
    (sum.rest.trim().is_empty() && value.is_finite()).then_some(value)
}

struct Sum<'a> {
    rest: &'a str,
    measure: Measure<'a>,
}

impl Sum<'_> {
    fn take(&mut self, sign: &str) -> bool {
        self.rest.trim_start().strip_prefix(sign).map(|after| self.rest = after).is_some()
    }

    fn terms(&mut self, depth: usize) -> Option<f64> {
        let (mut sum, mut term) = (0.0, self.factor(depth)?);
        loop {
            if self.take("*") {
                term *= self.factor(depth)?;
            } else if self.take("/") {
                term /= self.factor(depth)?;
            } else if let Some((_, sign)) =
                [("+", 1.0), ("-", -1.0)].into_iter().find(|(sign, _)| self.take(sign))
            {
                (sum, term) = (sum + term, sign * self.factor(depth)?);
            } else {
                return Some(sum + term);
            }
        }
    }

    fn factor(&mut self, depth: usize) -> Option<f64> {
        let Some(function) =
            ["calc(", "min(", "max(", "clamp(", "("].into_iter().find(|name| self.take(name))
        else {
            let text = self.rest.trim_start();
            let end =
                text.find(|c: char| c.is_whitespace() || "*/(),".contains(c)).unwrap_or(text.len());
            self.rest = &text[end..];
            return (self.measure)(&text[..end]);
        };
        let mut values = Vec::new();
        while depth < MAX_DEPTH && (values.is_empty() || self.take(",")) {
            values.push(self.terms(depth + 1)?);
        }
        match (function, &values[..]) {
            _ if !self.take(")") => None,
            ("min(", _) => values.into_iter().reduce(f64::min),
            ("max(", _) => values.into_iter().reduce(f64::max),
            ("clamp(", &[least, value, most]) => Some(value.min(most).max(least)),
            ("calc(" | "(", &[value]) => Some(value),
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::evaluate;

    fn expression(rng: &mut Rng, depth: u32) -> (String, f64) {
        if depth == 0 {
            let value = f64::from(rng.i8(..));
            return (value.to_string(), value);
        }
        let [(a, x), (b, y), (c, z)] = [(); 3].map(|()| {
            let depth = rng.u32(..depth);
            expression(rng, depth)
        });
        match rng.u32(..4) {
            0 => (format!("calc({a} + {b}*{c})"), x + y * z),
            1 => (format!("({a} - {b} - {c} / 4)"), x - y - z / 4.0),
            2 => (format!("min({a},{b}, {c})"), x.min(y).min(z)),
            _ => (format!("clamp({a}, {b}, {c})"), y.min(z).max(x)),
        }
    }

    #[test]
    fn random_sums_have_their_value_and_are_refused_when_cut_short() {
        let number = |text: &str| text.parse().ok();
        for seed in 0..500 {
            let (text, value) = expression(&mut Rng::with_seed(seed), 3);
            assert_eq!(evaluate(&text, &number), Some(value), "{text}");
            assert_eq!(evaluate(&text[..text.len() - 1], &number), None, "{text}");
        }
        assert_eq!(evaluate(&"(".repeat(100_000), &number), None);
    }
}
