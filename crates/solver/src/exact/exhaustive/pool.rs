//! The values that are still unused, as bits.

use super::MAX_BLANKS;
use super::plan::{ChoicePlan, Level};

pub(super) trait Pool: Copy + Default + PartialEq {
    /// Every value of the plan.
    fn full(plan: &ChoicePlan) -> Self;

    /// Takes one copy of `value` out. Returns false if there is none.
    fn take(&mut self, value: i64, plan: &ChoicePlan) -> bool;

    /// The distinct values that are worth trying at `level`. `partial` has the sums so far of the
    /// cells that it forces.
    fn choices(self, level: &Level, partial: &[i64], exceeding: i64, plan: &ChoicePlan) -> Self;

    /// Takes the least value out.
    fn pop(&mut self, plan: &ChoicePlan) -> Option<i64>;

    fn count(self) -> u32;

    /// Bit v for the value v, if the pool is dense.
    fn bits(self) -> Option<u64> {
        None
    }

    /// These choices, without `others`.
    fn without(self, others: Self) -> Self;
}

/// Distinct values below 64.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Dense {
    /// Bit v stands for the value v.
    bits: u64,
    /// Bit 63 − v stands for the value v. A list of choices leaves it empty.
    reversed: u64,
}

impl Dense {
    pub(super) fn holds(plan: &ChoicePlan) -> bool {
        plan.values.is_sorted_by(|a, b| a < b) && plan.values.last().is_none_or(|&most| most < 64)
    }
}

/// Bit x of the result is bit x + `by` of `bits`.
#[inline(always)]
pub(super) fn shifted(bits: u64, by: i64) -> u64 {
    let moved = if by < 0 {
        bits.wrapping_shl(by.wrapping_neg() as u32)
    } else {
        bits.wrapping_shr(by as u32)
    };
    if by.unsigned_abs() < 64 { moved } else { 0 }
}

impl Pool for Dense {
    fn full(plan: &ChoicePlan) -> Self {
        let bits = plan.values.iter().fold(0u64, |bits, value| bits | 1 << value);
        Self { bits, reversed: bits.reverse_bits() }
    }

    #[inline(always)]
    fn take(&mut self, value: i64, _: &ChoicePlan) -> bool {
        let is_there = (0..64).contains(&value) && self.bits >> value & 1 == 1;
        self.bits ^= 1 << (value & 63);
        self.reversed ^= 1 << (!value & 63);
        is_there
    }

    /// A forced cell is mostly c + x or c − x, so one shift finds each x that leaves it a value.
    #[inline(always)]
    fn choices(self, level: &Level, partial: &[i64], exceeding: i64, plan: &ChoicePlan) -> Self {
        let mut bits = self.bits & !shifted(u64::MAX, 63 - exceeding);
        for ((forced, &coefficient), &sum) in
            plan.forced[level.forced.clone()].iter().zip(&level.coefficients).zip(partial)
        {
            bits &= match (coefficient, forced.divisor) {
                (1, 1) => shifted(self.bits, sum),
                (-1, 1) => shifted(self.reversed, 63 - sum),
                _ => u64::MAX,
            };
        }
        Self { bits, reversed: 0 }
    }

    #[inline(always)]
    fn pop(&mut self, _: &ChoicePlan) -> Option<i64> {
        let least = (self.bits != 0).then(|| self.bits.trailing_zeros())?;
        self.bits &= self.bits - 1;
        Some(least.into())
    }

    fn count(self) -> u32 {
        self.bits.count_ones()
    }

    fn bits(self) -> Option<u64> {
        Some(self.bits)
    }

    fn without(self, others: Self) -> Self {
        Self { bits: self.bits & !others.bits, reversed: 0 }
    }
}

/// Any values: a bit for each entry of the plan's list.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Listed([u64; MAX_BLANKS.div_ceil(64)]);

impl Listed {
    fn has(self, at: usize) -> bool {
        self.0[at / 64] >> (at % 64) & 1 == 1
    }

    fn flip(&mut self, at: usize) {
        self.0[at / 64] ^= 1 << (at % 64);
    }

    fn pop_index(&mut self) -> Option<usize> {
        let word = self.0.iter().position(|&word| word != 0)?;
        let at = 64 * word + self.0[word].trailing_zeros() as usize;
        self.flip(at);
        Some(at)
    }
}

impl Pool for Listed {
    fn full(plan: &ChoicePlan) -> Self {
        let mut pool = Self::default();
        for at in 0..plan.values.len() {
            pool.flip(at);
        }
        pool
    }

    fn take(&mut self, value: i64, plan: &ChoicePlan) -> bool {
        let first = plan.values.partition_point(|&other| other < value);
        let mut copies = (first..plan.values.len()).take_while(|&at| plan.values[at] == value);
        let Some(at) = copies.find(|&at| self.has(at)) else { return false };
        self.flip(at);
        true
    }

    fn choices(mut self, _: &Level, _: &[i64], mut exceeding: i64, plan: &ChoicePlan) -> Self {
        let mut choices = Self::default();
        while let Some(at) = self.pop_index() {
            if plan.values[at] > exceeding {
                exceeding = plan.values[at];
                choices.flip(at);
            }
        }
        choices
    }

    fn pop(&mut self, plan: &ChoicePlan) -> Option<i64> {
        self.pop_index().map(|at| plan.values[at])
    }

    fn count(self) -> u32 {
        self.0.iter().map(|word| word.count_ones()).sum()
    }

    fn without(self, others: Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] & !others.0[word]))
    }
}
