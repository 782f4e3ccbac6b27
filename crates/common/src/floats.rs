//! Rounding and quantiles, which the records and the report must work out alike.

/// Later digits depend on the platform's logarithm.
pub fn six_digits(value: f64) -> f64 {
    format!("{value:.5e}").parse().unwrap_or(value)
}

/// Interpolates linearly between order statistics, as NumPy does. Reorders `values`, which must
/// not be empty.
pub fn quantile(values: &mut [f64], share: f64) -> f64 {
    let position = share * (values.len() - 1) as f64;
    let (_, &mut below, rest) = values.select_nth_unstable_by(position as usize, f64::total_cmp);
    let above = rest.iter().copied().reduce(f64::min).unwrap_or(below);
    // This keeps an infinite value from giving NaN.
    if position.fract() == 0.0 || above == below {
        return below;
    }
    below + position.fract() * (above - below)
}
