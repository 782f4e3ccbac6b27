//! Tells a point that is still converging from one that is trapped, while its rounding rests.

/// The motion is judged in blocks of so many samples. Several fit in the patience of a trap.
const BLOCK: u64 = 32;
/// A path that is shorter than this share of the point's length is rounding noise.
const NEGLIGIBLE: f64 = 1e-9;
/// A point that drifts gets further than this share of its path.
const STRAIGHT: f64 = 0.5;
/// The path of a point that spirals in is shorter than this share of that in the block before.
const SHRINKING: f64 = 0.9;

#[derive(Default)]
pub(super) struct Motion {
    samples: u64,
    fingerprint: u64,
    /// Whether the fingerprint has changed in this block.
    has_jumped: bool,
    is_converging: bool,
    /// The length of the sampled path in this block, and in the block before.
    path: f64,
    earlier_path: f64,
    /// The point at the beginning of this block, and at the last sample.
    anchor: Vec<f64>,
    last: Vec<f64>,
}

fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum::<f64>().sqrt()
}

impl Motion {
    /// The first of the saved words. No snapshot without a motion has this word in that place.
    pub(super) const MARK: u64 = u64::MAX;

    /// Whether the point drifted or spiralled in during the last whole block, with one rounding.
    pub(super) fn is_converging(&self) -> bool {
        self.is_converging
    }

    pub(super) fn sample(&mut self, point: Vec<f64>, fingerprint: u64) {
        self.path += distance(&self.last, &point);
        self.has_jumped |= fingerprint != self.fingerprint;
        if self.samples.is_multiple_of(BLOCK) {
            let length = point.iter().map(|x| x * x).sum::<f64>().sqrt();
            let drifts = distance(&self.anchor, &point) > STRAIGHT * self.path;
            let spirals_in = self.path < SHRINKING * self.earlier_path;
            let moves = self.path > NEGLIGIBLE * length.max(1.0);
            self.is_converging = !self.has_jumped && moves && (drifts || spirals_in);
            self.earlier_path = std::mem::take(&mut self.path);
            self.has_jumped = false;
            self.anchor.clone_from(&point);
        }
        self.samples += 1;
        self.fingerprint = fingerprint;
        self.last = point;
    }

    pub(super) fn save(&self) -> Vec<u64> {
        let mut words = vec![Self::MARK, self.last.len() as u64, self.samples, self.fingerprint];
        words.extend([self.has_jumped, self.is_converging].map(u64::from));
        let paths = [self.path, self.earlier_path];
        words.extend(paths.iter().chain(&self.anchor).chain(&self.last).map(|x| x.to_bits()));
        words
    }

    /// Reads the words of `save` from the front of `words`, and gives the rest too.
    pub(super) fn load(words: &[u64]) -> Option<(Self, &[u64])> {
        let (
            &[_, length, samples, fingerprint, has_jumped, is_converging, path, earlier_path],
            rest,
        ) = words.split_first_chunk()?;
        let (anchor, rest) = rest.split_at_checked(length.try_into().ok()?)?;
        let (last, rest) = rest.split_at_checked(anchor.len())?;
        let floats = |words: &[u64]| words.iter().copied().map(f64::from_bits).collect();
        let motion = Self {
            samples,
            fingerprint,
            has_jumped: has_jumped != 0,
            is_converging: is_converging != 0,
            path: f64::from_bits(path),
            earlier_path: f64::from_bits(earlier_path),
            anchor: floats(anchor),
            last: floats(last),
        };
        Some((motion, rest))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The state is saved and loaded after each sample.
    fn is_converging(point: fn(f64) -> [f64; 2]) -> bool {
        let mut motion = Motion::default();
        for sample in 0..160 {
            motion.sample(point(f64::from(sample)).into(), 7);
            motion = Motion::load(&motion.save()).unwrap().0;
        }
        motion.is_converging()
    }

    #[test]
    fn a_drift_and_a_spiral_converge_but_a_rest_and_a_circle_do_not() {
        assert!(is_converging(|t| [1e-6 * t, 1.0]));
        assert!(is_converging(|t| [t.cos(), t.sin()].map(|x| x * 0.99f64.powf(t))));
        assert!(!is_converging(|_| [3.0, 4.0]));
        assert!(!is_converging(|t| [t.cos(), t.sin()]));
    }
}
