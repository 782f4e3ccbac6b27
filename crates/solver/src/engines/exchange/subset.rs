//! Which of some trades to make, so that they move a wanted amount.

use std::mem::swap;

/// The most trades that are searched exhaustively: two lists of 2¹⁷ sums.
const MAX_SEARCHED: usize = 34;

/// Two cells, and by how much the first line's sum rises if they trade their values.
#[derive(Clone, Copy)]
pub(super) struct Trade {
    pub(super) gain: i64,
    pub(super) cells: [u32; 2],
}

/// A subset of some trades.
#[derive(Clone, Copy)]
struct Subset {
    gain: i64,
    /// One bit for each trade that is in it.
    members: u32,
}

#[derive(Default)]
pub(super) struct Chooser {
    pub(super) candidates: Vec<Trade>,
    pub(super) chosen: Vec<Trade>,
    /// The choices made and the sums listed, as a measure of work.
    pub(super) choices: u64,
    pub(super) sums: u64,
    halves: [Vec<Subset>; 2],
    scratch: Vec<Subset>,
}

impl Chooser {
    /// Chooses among the candidates, and returns their total gain, as near to `wanted` as it finds.
    /// Large trades are taken greedily. The smallest are searched by meeting in the middle, and are
    /// just enough for their sums to cover every multiple of `unit` near their mean.
    pub(super) fn choose(&mut self, wanted: i64, unit: i64) -> i64 {
        let candidates = &mut self.candidates;
        candidates.retain(|trade| trade.gain != 0);
        let most = candidates.len().min(MAX_SEARCHED);
        if most < candidates.len() {
            // The order of the trades must not depend on the version of Rust's selection.
            let mut sizes: Vec<i64> = candidates.iter().map(|trade| trade.gain.abs()).collect();
            let limit = *sizes.select_nth_unstable(most).1;
            let mut small = 0;
            for at in 0..candidates.len() {
                if candidates[at].gain.abs() <= limit {
                    candidates.swap(small, at);
                    small += 1;
                }
            }
        }
        candidates[..most].sort_by_key(|trade| trade.gain.abs());
        let is_enough =
            |&count: &usize| 1 << count >= 8 * (candidates[count - 1].gain.abs() / unit);
        let searched = (most.clamp(1, 8)..most).find(is_enough).unwrap_or(most);
        let (small, large) = candidates.split_at(searched);

        let middle = small.iter().map(|trade| trade.gain).sum::<i64>() / 2;
        let mut missing = wanted - middle;
        self.chosen.clear();
        for trade in large.iter().rev() {
            if (missing - trade.gain).abs() < missing.abs() {
                missing -= trade.gain;
                self.chosen.push(*trade);
            }
        }
        missing += middle;

        let parts = [&small[..small.len() / 2], &small[small.len() / 2..]];
        for (sums, part) in self.halves.iter_mut().zip(parts) {
            list_sums(part, sums, &mut self.scratch);
        }
        self.choices += 1;
        self.sums += 6 << parts[1].len();
        let nearest = nearest_pair(&self.halves, missing);
        for (part, subset) in parts.into_iter().zip(nearest) {
            missing -= subset.gain;
            let members = (0..part.len()).filter(|at| subset.members >> at & 1 == 1);
            self.chosen.extend(members.map(|at| part[at]));
        }
        wanted - missing
    }
}

/// The sums of all subsets, ascending.
fn list_sums(trades: &[Trade], sums: &mut Vec<Subset>, merged: &mut Vec<Subset>) {
    sums.clear();
    sums.push(Subset { gain: 0, members: 0 });
    for (bit, trade) in trades.iter().enumerate() {
        let count = sums.len();
        // The next subset that goes into the merge without this trade, and the next that goes with
        // it.
        let mut without = 0;
        let mut with = 0;
        // An end mark spares the merge a test of each index.
        sums.push(Subset { gain: i64::MAX / 2, members: 0 });
        merged.clear();
        merged.extend((0..2 * count).map(|_| {
            let plain = sums[without];
            let raised = Subset {
                gain: sums[with].gain + trade.gain,
                members: sums[with].members | 1 << bit,
            };
            let plain_first = plain.gain <= raised.gain;
            without += usize::from(plain_first);
            with += usize::from(!plain_first);
            std::hint::select_unpredictable(plain_first, plain, raised)
        }));
        swap(sums, merged);
    }
}

/// One subset from each list, such that their gains add up as nearly to `wanted` as any pair's.
fn nearest_pair([first, second]: &[Vec<Subset>; 2], wanted: i64) -> [Subset; 2] {
    let mut low = 0;
    let mut high = second.len();
    // The least distance from `wanted` so far, and the two indices at which it was met.
    let mut best = (i64::MAX, 0, 0);
    while low < first.len() && high > 0 && best.0 > 0 {
        let excess = first[low].gain + second[high - 1].gain - wanted;
        best = best.min((excess.abs(), low, high - 1));
        low += usize::from(excess < 0);
        high -= usize::from(excess > 0);
    }
    let (_, in_first, in_second) = best;
    [first[in_first], second[in_second]]
}
