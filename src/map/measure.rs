//! Numbers as people read them. JSON and CSV keep full precision instead.

use super::Units;

/// A number to `digits` significant digits, but with all those before the point.
pub(crate) fn rounded(value: f64, digits: i32) -> String {
    if value == 0.0 || !value.is_finite() {
        return (value + 0.0).to_string();
    }
    let decimals = (digits - 1 - value.abs().log10().floor() as i32).clamp(0, 12) as usize;
    let text = format!("{value:.decimals$}");
    if decimals == 0 { text } else { text.trim_end_matches('0').trim_end_matches('.').to_owned() }
}

/// A length with its unit.
pub(crate) fn measure(length: f64, units: Option<Units>) -> String {
    // Less than a micrometre is the margin that rounding is given.
    let is_nothing = units.is_some_and(|units| (length * units.millimetres()).abs() < 1e-3);
    let number = rounded(if is_nothing { 0.0 } else { length }, 4);
    units.map_or(number.clone(), |units| format!("{number} {units}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keeps_four_digits_and_drops_trailing_zeros() {
        let texts = [41_234.56, 1000.0, 4.123_456, 0.05, -0.0]
            .map(|length| measure(length, Some(Units::M)));
        assert_eq!(texts, ["41235 m", "1000 m", "4.123 m", "0.05 m", "0 m"]);
    }
}
