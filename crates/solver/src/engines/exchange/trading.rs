//! One iteration on a family of lines: which two trade, and which of their trades are made.

use super::subset::Trade;
use super::{Exchange, Stage};
use rand::RngExt;
use rand_xoshiro::SplitMix64;

/// Right lines are spoilt only when at most this many are wrong, and after this many failures per
/// line. Sooner would undo good work, and later would waste time on a filling that is stuck.
const FEW_WRONG: u64 = 4;
const FAILURES_PER_LINE: u64 = 4;

/// The errors of a wrong line and of its partner. What the line gains, the partner loses.
#[derive(Clone, Copy)]
struct Errors {
    line: i64,
    partner: i64,
}

impl Errors {
    fn larger_after(self, gain: i64) -> i64 {
        (self.line + gain).abs().max((self.partner - gain).abs())
    }
}

impl Exchange {
    /// A wrong line of the family that begins at line `family`, and a partner. After a success,
    /// they are the first with opposite errors. After a failure, they are drawn at random.
    pub(super) fn pair(&self, family: usize, random: &mut SplitMix64) -> Option<(usize, usize)> {
        let n = self.board.order();
        let errors = &self.board.errors[family..][..n];
        let mut all_lines = || {
            let first = if self.failures > 1 { random.random_range(0..n) } else { 0 };
            (first..n).chain(0..first)
        };
        let line = all_lines().find(|&line| errors[line] != 0)?;
        let seeks_opposite_error = self.failures % 4 == 1;
        let partner = if seeks_opposite_error {
            all_lines().find(|&other| errors[other].signum() == -errors[line].signum())
        } else {
            all_lines().find(|&other| other != line && self.board.room[family + other] > 0)
        };
        Some((family + line, family + partner.unwrap_or((line + 1) % n)))
    }

    /// Finds the trades with `partner` that best remove the error of `line`, and makes them if they
    /// help.
    pub(super) fn trade(&mut self, line: usize, partner: usize, random: &mut SplitMix64) {
        self.list_trades(line, partner, random);
        let errors = Errors { line: self.board.errors[line], partner: self.board.errors[partner] };
        let gain = self.chooser.choose(-errors.line, self.unit);
        let before = errors.larger_after(0);
        let after = errors.larger_after(gain);
        let makes_it_right = gain == -errors.line;
        let partner_is_right = errors.partner == 0;

        // An error that only moves to a right line should drift towards the lines with room.
        let moves_to_less_room =
            partner_is_right && self.board.room[partner] < self.board.room[line];
        if makes_it_right && moves_to_less_room && random.random_ratio(3, 4) {
            return;
        }
        if makes_it_right && (after < before || after <= 2 * self.small_error()) {
            self.make_chosen();
            if !partner_is_right {
                self.failures = 0;
            }
        } else if partner_is_right {
            if !self.detour(line, partner, random) && self.is_stuck(line, random) {
                self.make_a_random_trade(errors, random);
            }
        } else if after < before && before > self.small_error() {
            // The two lines share a large error.
            self.make_chosen();
        } else {
            self.make_a_random_trade(errors, random);
        }
    }

    /// An error of this size is within the reach of a few trades.
    fn small_error(&self) -> i64 {
        self.spread / 2
    }

    /// Gives both lines other subsets to choose from, unless that would make an error large.
    fn make_a_random_trade(&mut self, errors: Errors, random: &mut SplitMix64) {
        let candidates = &self.chooser.candidates;
        let allowed = self.small_error().max(errors.larger_after(0));
        if let Some(&trade) = candidates.get(random.random_range(0..candidates.len().max(1)))
            && errors.larger_after(trade.gain) <= allowed
        {
            self.board.make(trade);
        }
    }

    /// In the second stage a cell trades only with the partner's cell at the same place, which
    /// keeps the lines of the first stage right. Before that, any two free cells may trade.
    fn list_trades(&mut self, line: usize, partner: usize, random: &mut SplitMix64) {
        let board = &self.board;
        let candidates = &mut self.chooser.candidates;
        let trade =
            |(ours, theirs)| board.trade_of(board.cell(line, ours), board.cell(partner, theirs));
        candidates.clear();
        if self.stage == Stage::Second {
            return board
                .shared_places(line, partner, |place| candidates.push(trade((place, place))));
        }
        let [ours, theirs] = [line, partner].map(|own| {
            let mut places = Vec::with_capacity(board.room[own]);
            board.shared_places(own, own, |place| places.push(place));
            let turn = random.random_range(0..places.len().max(1));
            places.rotate_left(turn);
            places
        });
        candidates.extend(ours.into_iter().zip(theirs).map(trade));
    }

    /// A cycle through three lines: random trades with a right partner, which passes the change on
    /// to another wrong line. No more lines become wrong. Returns whether it was possible.
    fn detour(&mut self, line: usize, partner: usize, random: &mut SplitMix64) -> bool {
        let n = self.board.order();
        let errors = &self.board.errors;
        let first: Vec<Trade> =
            self.chooser.candidates.iter().copied().filter(|_| random.random()).collect();
        let gain: i64 = first.iter().map(|trade| trade.gain).sum();
        let stays_small = (errors[line] + gain).abs() <= errors[line].abs().max(self.small_error());
        let family = line / n * n;
        let from = random.random_range(0..n);
        let mut others = (from..n).chain(0..from).map(|other| family + other);
        let third = others.find(|&other| other != line && errors[other] != 0);
        let Some(third) = third else { return false };
        if self.stage != Stage::Second || gain == 0 || !stays_small {
            return false;
        }
        for &trade in &first {
            self.board.make(trade);
        }
        self.list_trades(partner, third, random);
        if self.chooser.choose(gain, self.unit) == gain {
            self.make_chosen();
            return true;
        }
        for &trade in &first {
            self.board.make(Trade { gain: -trade.gain, ..trade });
        }
        // The third line's trades are out of date now.
        self.chooser.candidates = first;
        false
    }

    fn make_chosen(&mut self) {
        for &trade in &self.chooser.chosen {
            self.board.make(trade);
        }
    }

    /// Once a few lines have stayed wrong for a long time, this is true in a few random iterations.
    fn is_stuck(&self, line: usize, random: &mut SplitMix64) -> bool {
        let n = self.board.order();
        let wait = FAILURES_PER_LINE * n as u64;
        self.failures > wait
            && random.random_range(0..wait) == 0
            && self.board.right_lines(line / n * n) + FEW_WRONG >= n as u64
    }
}
