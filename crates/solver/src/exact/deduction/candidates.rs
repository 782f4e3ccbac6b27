//! The values that each blank cell can still take.

/// A set of bits for each cell, over the distinct unused values.
#[derive(Clone)]
pub(super) struct Candidates {
    bits: Vec<u64>,
    words: usize,
    /// For each cell, whether it has one value left, which was taken from the supply.
    pub(super) placed: Vec<bool>,
    /// For each value, the number of its copies that are unused.
    pub(super) supply: Vec<usize>,
}

impl Candidates {
    /// At first, every cell can take every value.
    pub(super) fn new(cells: usize, supply: Vec<usize>) -> Self {
        let values = supply.len();
        let words = values.div_ceil(64);
        let mut all =
            Self { bits: vec![u64::MAX; cells * words], words, placed: vec![false; cells], supply };
        for cell in 0..cells {
            all.keep(cell, |value| value < values);
        }
        all
    }

    pub(super) fn undecided(&self) -> impl Iterator<Item = usize> {
        (0..self.placed.len()).filter(|&cell| !self.placed[cell])
    }

    pub(super) fn strike(&mut self, cell: usize, value: usize) {
        self.bits[cell * self.words + value / 64] &= !(1 << (value % 64));
    }

    fn row(&self, cell: usize) -> &[u64] {
        &self.bits[cell * self.words..][..self.words]
    }

    pub(super) fn has(&self, cell: usize, value: usize) -> bool {
        self.row(cell)[value / 64] >> (value % 64) & 1 == 1
    }

    pub(super) fn count(&self, cell: usize) -> usize {
        self.row(cell).iter().map(|word| word.count_ones() as usize).sum()
    }

    pub(super) fn of(&self, cell: usize) -> impl Iterator<Item = usize> {
        self.row(cell)
            .iter()
            .enumerate()
            .flat_map(|(index, &word)| ones(word).map(move |bit| 64 * index + bit))
    }

    pub(super) fn only(&self, cell: usize) -> Option<usize> {
        self.of(cell).next().filter(|_| self.count(cell) == 1)
    }

    /// Returns whether a value was struck out.
    pub(super) fn keep(&mut self, cell: usize, wanted: impl Fn(usize) -> bool) -> bool {
        let mut changed = false;
        for (index, word) in self.bits[cell * self.words..][..self.words].iter_mut().enumerate() {
            for bit in ones(*word).filter(|bit| !wanted(64 * index + bit)) {
                *word &= !(1 << bit);
                changed = true;
            }
        }
        changed
    }
}

fn ones(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros() as usize)?;
        word &= word - 1;
        Some(bit)
    })
}
