//! An axis, as data.

use magic_common::terminal::words::number;

/// A logarithmic axis stays within what a double can hold.
const MOST_DECADES: f64 = 300.0;
/// Labels of ticks need this share of the axis between them.
const LEAST_GAP: f64 = 0.095;
const MOST_TICKS: usize = 8;

pub struct Axis {
    pub title: String,
    pub is_logarithmic: bool,
    pub ends: [f64; 2],
    pub ticks: Vec<Tick>,
}

pub struct Tick {
    pub value: f64,
    pub label: TickLabel,
}

pub enum TickLabel {
    PowerOfTen(i32),
    Text(String),
}

impl Tick {
    fn at(value: f64) -> Self {
        Self { value, label: TickLabel::Text(number(value)) }
    }
}

fn span(values: impl Iterator<Item = f64>) -> Option<[f64; 2]> {
    values.map(|value| [value; 2]).reduce(|[a, b], [c, d]| [a.min(c), b.max(d)])
}

/// The widest gap between rising values, as a share of their span.
fn widest_gap(values: &[f64]) -> f64 {
    let gaps = values.windows(2).map(|pair| pair[1] - pair[0]);
    gaps.fold(0.0, f64::max) / (values[values.len() - 1] - values[0])
}

impl Axis {
    /// Whole decades around the positive `values`, or around 1 if there is none.
    pub fn decades(title: impl Into<String>, values: impl Iterator<Item = f64>) -> Self {
        let logarithms = values.filter(|&value| value > 0.0).map(f64::log10);
        let [low, high] = span(logarithms).unwrap_or_default();
        let [low, high] =
            [low, high].map(|end| end.clamp(-MOST_DECADES, MOST_DECADES).floor() as i32);
        let high = high + 1;
        let step = ((high - low) as usize).div_ceil(9);
        let tick = |power| Tick { value: 10f64.powi(power), label: TickLabel::PowerOfTen(power) };
        Self {
            title: title.into(),
            is_logarithmic: true,
            ends: [low, high].map(|power| 10f64.powi(power)),
            ticks: (low..=high).step_by(step).map(tick).collect(),
        }
    }

    pub fn per_cent(title: &str) -> Self {
        let ticks = (0..=100).step_by(20).map(|share| Tick::at(share.into())).collect();
        Self { title: title.into(), is_logarithmic: false, ends: [-3.0, 103.0], ticks }
    }

    /// Its ticks are round numbers, at least `least_step` apart.
    pub fn linear(title: impl Into<String>, [low, high]: [f64; 2], least_step: f64) -> Self {
        let rough = ((high - low) / 6.0).max(least_step);
        let power = 10f64.powf(rough.log10().floor());
        let step = [1.0, 2.0, 5.0].into_iter().map(|size| size * power).find(|&step| step >= rough);
        let step = step.unwrap_or(10.0 * power);
        let multiples =
            (0..MOST_TICKS).map(|count| ((low / step).ceil() + count as f64) * step + 0.0);
        let ticks = multiples.take_while(|&value| value <= high).map(Tick::at).collect();
        Self { title: title.into(), is_logarithmic: false, ends: [low, high], ticks }
    }

    /// An axis for the rising values of a parameter. It is logarithmic if they span about a decade,
    /// and lie more evenly on such an axis.
    pub fn of_values(title: &str, values: &[f64]) -> Self {
        let [low, high] = [values[0], values[values.len() - 1]];
        let logarithms = Vec::from_iter(values.iter().map(|value| value.log10()));
        let is_logarithmic =
            low > 0.0 && high >= 8.0 * low && widest_gap(&logarithms) < widest_gap(values);
        let are_whole = values.iter().all(|value| value.fract() == 0.0);
        let mut axis = if is_logarithmic {
            let margin = (high / low).powf(0.05);
            let ends = [low / margin, high * margin];
            let mut axis = Self { ends, ..Self::decades(title, values.iter().copied()) };
            axis.ticks.retain(|tick| (ends[0]..=ends[1]).contains(&tick.value));
            axis
        } else {
            let margin = if high > low { 0.05 * (high - low) } else { 0.5 };
            Self::linear(title, [low - margin, high + margin], if are_whole { 1.0 } else { 0.0 })
        };
        let has_room = |pair: &[f64]| axis.share(pair[1]) - axis.share(pair[0]) >= LEAST_GAP;
        if values.windows(2).all(has_room) {
            axis.ticks = values.iter().copied().map(Tick::at).collect();
        } else if axis.ticks.len() < 2 {
            axis.ticks = vec![Tick::at(low), Tick::at(high)];
        }
        axis
    }

    /// The value, or else the end of the axis that it lies beyond.
    pub fn within(&self, value: f64) -> f64 {
        value.clamp(self.ends[0], self.ends[1])
    }

    /// How far along the axis a value lies, from 0 to 1.
    pub fn share(&self, value: f64) -> f64 {
        let place = |value: f64| if self.is_logarithmic { value.log10() } else { value };
        let [low, high] = self.ends.map(place);
        (place(self.within(value)) - low) / (high - low)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_axis_is_logarithmic_where_the_values_call_for_it() {
        for (values, is_logarithmic) in [
            (&[0.05, 0.1, 0.2, 0.4, 0.8][..], true),
            (&[1e-9, 1e-6, 1e-3], true),
            (&[0.5, 0.7, 0.9, 0.95], false),
            (&[10.0, 40.0, 70.0, 100.0], false),
            (&[0.0, 1.0, 100.0], false),
            (&[-5.0, -1.0, 0.0], false),
        ] {
            let axis = Axis::of_values("", values);
            assert_eq!(axis.is_logarithmic, is_logarithmic, "{values:?}");
            assert!(axis.ticks.len() > 1, "{values:?}");
            assert!(values.iter().all(|&value| (0.01..0.99).contains(&axis.share(value))));
        }
    }
}
