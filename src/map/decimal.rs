//! Sums and products of typed decimals, as on paper.

/// The short decimal that `value` is but for rounding, if it was worked out from numbers up to
/// `size`: 0.8 for 0.1 + 0.7. Any other value stays as it is.
pub(crate) fn as_typed(value: f64, size: f64) -> f64 {
    let size = size.max(value.abs());
    if value.fract() == 0.0 || !(1e-9..1e12).contains(&size) {
        return value;
    }
    let scale = 10f64.powi(11 - size.log10().floor() as i32);
    let short = (value * scale).round() / scale + 0.0;
    if (short - value).abs() <= 4.0 * f64::EPSILON * size { short } else { value }
}
