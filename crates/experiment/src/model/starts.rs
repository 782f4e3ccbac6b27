//! Numbers of starts that lie evenly apart, as those of a shard do.

#[derive(Clone, Copy)]
pub struct Starts {
    pub first: u32,
    /// No start has this number or a higher one.
    pub end: u32,
    pub step: u32,
}

impl Starts {
    pub const NONE: Self = Self { first: 0, end: 0, step: 1 };

    pub fn len(self) -> usize {
        self.end.saturating_sub(self.first).div_ceil(self.step) as usize
    }

    pub fn is_empty(self) -> bool {
        self.first >= self.end
    }

    pub fn contains(self, start: u32) -> bool {
        (self.first..self.end).contains(&start) && (start - self.first).is_multiple_of(self.step)
    }

    pub fn iter(self) -> impl Iterator<Item = u32> {
        (self.first..self.end).step_by(self.step as usize)
    }

    pub fn below(self, end: u32) -> Self {
        Self { end: self.end.min(end), ..self }
    }

    /// All but the first `count`.
    pub fn skip(self, count: usize) -> Self {
        Self { first: self.first + count.min(self.len()) as u32 * self.step, ..self }
    }

    /// The stretches that are left between some rising numbers.
    pub fn without(self, numbers: impl Iterator<Item = u32>) -> Vec<Self> {
        let mut stretches = Vec::new();
        let mut rest = self;
        for number in numbers.filter(|&number| self.contains(number)) {
            stretches.push(rest.below(number));
            rest.first = number + self.step;
        }
        stretches.push(rest);
        stretches.retain(|stretch| !stretch.is_empty());
        stretches
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stretches_hold_exactly_the_starts_that_are_left() {
        let starts = Starts { first: 1, end: 17, step: 3 };
        let left = starts.without([0, 1, 7, 8, 10, 99].into_iter());
        assert_eq!(Vec::from_iter(left.iter().flat_map(|left| left.iter())), [4, 13, 16]);
        assert_eq!((starts.len(), starts.skip(4).len(), starts.skip(9).len()), (6, 2, 0));
    }
}
