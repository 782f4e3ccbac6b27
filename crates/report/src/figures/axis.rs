//! An axis, as data.

use magic_common::terminal::words::number_with;

/// A logarithmic axis stays within what a double can hold.
const MOST_DECADES: f64 = 300.0;
/// Labels of ticks need this share of the axis between them.
const LEAST_GAP: f64 = 0.095;
/// The share of the axis that one character of a label takes.
const CHARACTER: f64 = 0.025;
const MOST_TICKS: usize = 8;
/// TeX has about six digits, and a far smaller range than a double. So an axis is drawn to scale
/// only if its values differ by this share, and lie within this power of ten.
const LEAST_SPREAD: f64 = 1e-4;
const LARGEST_POWER: f64 = 100.0;

pub struct Axis {
    pub title: String,
    pub is_logarithmic: bool,
    pub ends: [f64; 2],
    pub ticks: Vec<Tick>,
    /// If there are any, these rising values lie at 0, 1, 2 and so on, and the ends are in those terms.
    ranked: Vec<f64>,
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
    /// Each of these rising values gets the digits that tell it from its neighbours.
    fn at_all(values: &[f64]) -> Vec<Self> {
        let tick = |(index, &value): (usize, &f64)| {
            let neighbours = values[index.saturating_sub(1)..].iter().take(3);
            let gaps = neighbours.map(|other| (other - value).abs()).filter(|&gap| gap > 0.0);
            let tolerance = 1e-3 * gaps.fold(value.abs(), f64::min);
            let is_close = |text: &String| {
                text.parse().is_ok_and(|read: f64| (read - value).abs() <= tolerance)
            };
            let text = (3..=15).map(|digits| number_with(value, digits)).find(is_close);
            Self { value, label: TickLabel::Text(text.unwrap_or(format!("{value:e}"))) }
        };
        values.iter().enumerate().map(tick).collect()
    }

    /// The share of the axis that its label takes.
    fn width(&self) -> f64 {
        match &self.label {
            TickLabel::Text(text) => CHARACTER * (text.len() + 1) as f64,
            TickLabel::PowerOfTen(_) => LEAST_GAP,
        }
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
            ranked: Vec::new(),
        }
    }

    pub fn per_cent(title: &str) -> Self {
        let shares = Vec::from_iter((0..=100).step_by(20).map(f64::from));
        Self { ticks: Tick::at_all(&shares), ..Self::linear(title, [-3.0, 103.0], 0.0) }
    }

    /// Its ticks are round numbers, at least `least_step` apart.
    pub fn linear(title: impl Into<String>, [low, high]: [f64; 2], least_step: f64) -> Self {
        let rough = ((high - low) / 6.0).max(least_step);
        let power = 10f64.powf(rough.log10().floor());
        let step = [1.0, 2.0, 5.0].into_iter().map(|size| size * power).find(|&step| step >= rough);
        let step = step.unwrap_or(10.0 * power);
        let multiples =
            (0..MOST_TICKS).map(|count| ((low / step).ceil() + count as f64) * step + 0.0);
        let ticks = Tick::at_all(&Vec::from_iter(multiples.take_while(|&value| value <= high)));
        Self {
            title: title.into(),
            is_logarithmic: false,
            ends: [low, high],
            ticks,
            ranked: Vec::new(),
        }
    }

    /// An axis for at least two rising values of a parameter. They are spaced evenly if no scale
    /// keeps them apart.
    pub fn of_values(title: &str, values: &[f64]) -> Self {
        let own_ticks = Tick::at_all(values);
        // The label of a value at an end must not leave the picture.
        let margin =
            own_ticks.iter().map(|tick| 0.45 * tick.width()).fold(0.05, f64::max).min(0.25);
        let mut axis = Self::to_scale(title, values, margin).unwrap_or_else(|| {
            let last = (values.len() - 1) as f64;
            let ends = [-margin * last, (1.0 + margin) * last];
            Self { ticks: Vec::new(), ranked: values.into(), ..Self::linear(title, ends, 1.0) }
        });
        let all_have_room = own_ticks.windows(2).all(|pair| axis.has_room(&pair[0], &pair[1]));
        if all_have_room || axis.ticks.len() < 2 {
            axis.ticks = own_ticks;
        }
        let mut ticks = std::mem::take(&mut axis.ticks);
        ticks.dedup_by(|next, kept| !axis.has_room(kept, next));
        Self { ticks, ..axis }
    }

    /// It is logarithmic if the values span about a decade, and lie more evenly on such an axis.
    /// `margin` is the share of their span that is added at each end.
    fn to_scale(title: &str, values: &[f64], margin: f64) -> Option<Self> {
        let [low, high] = [values[0], values[values.len() - 1]];
        let size = low.abs().max(high.abs());
        let is_extreme = |value: &f64| *value != 0.0 && value.abs().log10().abs() > LARGEST_POWER;
        if values.iter().any(is_extreme) || high - low < LEAST_SPREAD * size {
            return None;
        }
        let logarithms = Vec::from_iter(values.iter().map(|value| value.log10()));
        let is_logarithmic =
            low > 0.0 && high >= 8.0 * low && widest_gap(&logarithms) < widest_gap(values);
        let are_whole = values.iter().all(|value| value.fract() == 0.0);
        let axis = if is_logarithmic {
            let factor = 10f64.powf(margin * (high.log10() - low.log10()));
            let ends = [low / factor, high * factor];
            let mut axis = Self { ends, ..Self::decades(title, values.iter().copied()) };
            axis.ticks.retain(|tick| (ends[0]..=ends[1]).contains(&tick.value));
            axis
        } else {
            let margin = margin * (high - low);
            Self::linear(title, [low - margin, high + margin], if are_whole { 1.0 } else { 0.0 })
        };
        let least_gap = f64::min(0.015, 0.15 / values.len() as f64);
        let are_apart = |pair: &[f64]| axis.share(pair[1]) - axis.share(pair[0]) >= least_gap;
        values.windows(2).all(are_apart).then_some(axis)
    }

    fn has_room(&self, left: &Tick, right: &Tick) -> bool {
        self.share(right.value) - self.share(left.value)
            >= LEAST_GAP.max((left.width() + right.width()) / 2.0)
    }

    /// What a panel must say about this axis.
    pub fn note(&self) -> Option<String> {
        (!self.ranked.is_empty())
            .then(|| format!("The values of {} are spaced evenly, and not to scale.", self.title))
    }

    /// Where a value is drawn, in the terms of the ends. One beyond an end is drawn at that end.
    pub fn position(&self, value: f64) -> f64 {
        if self.ranked.is_empty() {
            value.clamp(self.ends[0], self.ends[1])
        } else {
            self.ranked.partition_point(|&other| other < value) as f64
        }
    }

    /// How far along the axis a value lies, from 0 to 1.
    pub fn share(&self, value: f64) -> f64 {
        let place = |value: f64| if self.is_logarithmic { value.log10() } else { value };
        let [low, high] = self.ends.map(place);
        (place(self.position(value)) - low) / (high - low)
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

    fn labels(values: &[f64]) -> Vec<String> {
        let text = |tick: Tick| match tick.label {
            TickLabel::Text(text) => text,
            TickLabel::PowerOfTen(power) => format!("1e{power}"),
        };
        Axis::of_values("", values).ticks.into_iter().map(text).collect()
    }

    #[test]
    fn labels_tell_their_values_apart() {
        assert_eq!(labels(&[0.999, 0.9995, 0.9999]), ["0.999", "0.9995", "0.9999"]);
        assert_eq!(labels(&[0.0, 1e-12, 1e-8, 1e-4]), ["0", "1e-12", "1e-8", "1e-4"]);
        assert_eq!(labels(&[1.3500001, 1.3500002]), ["1.3500001", "1.3500002"]);
    }

    #[test]
    fn the_ends_are_finite_and_the_points_apart_whatever_the_values() {
        for values in [
            &[0.0, 1e-12, 1e-8][..],
            &[1.0, 1.0 + f64::EPSILON, 2.0],
            &[1.0, 1.0 + f64::EPSILON],
            &[-f64::MAX, 0.0, f64::MAX],
            &[5e-324, 1.0, 1e308],
            &[1e15, 1e15 + 1.0, 1e15 + 2.0],
        ] {
            let axis = Axis::of_values("", values);
            assert!(axis.ends[0] < axis.ends[1] && axis.ends.iter().all(|end| end.is_finite()));
            let are_apart = |pair: &[f64]| axis.share(pair[1]) - axis.share(pair[0]) > 0.1;
            assert!(values.windows(2).all(are_apart), "{values:?}");
        }
    }
}
