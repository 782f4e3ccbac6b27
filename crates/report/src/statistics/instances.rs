//! Many instances: which method needs less work on most of them? Nothing is restarted.
//! `docs/comparing.md` explains the rule.

use super::binomial::quantile_of_heads;
use super::quantiles::student_upper;
use super::start::{Ending, Start};
use super::verdict::{Drawback, Side, Verdict};
use super::{Interval, TAIL};

/// Fewer instances give no verdict, and no interval for the median.
pub const FEWEST_INSTANCES: usize = 6;
/// In standard deviations: a lead at the level of 5 %, and one that is beyond doubt.
pub const CLEAR_LEAD: f64 = 1.96;
const WIDE_LEAD: f64 = 3.0;
/// A median counts as known if the stopped starts could lower it by this factor at most.
const NEARLY_EXACT: f64 = 1.1;
/// So small a share of open or missed starts changes no verdict.
pub const NEGLIGIBLE_SHARE: f64 = 0.01;

/// The work that a solution needs, as far as the stopped starts leave it known.
#[derive(Clone, Copy)]
pub struct Need {
    pub least: f64,
    pub most: f64,
}

pub struct Median {
    /// The work of each instance: the median of its starts.
    pub of_instances: Vec<Need>,
    pub middle: Need,
    /// The 95 % interval of order statistics, if there are enough instances.
    pub interval: Option<Interval>,
}

impl Need {
    pub fn value(self) -> Option<f64> {
        (self.most.is_finite() && self.most <= NEARLY_EXACT * self.least).then_some(self.most)
    }

    /// The need of rank `rank` among `needs`, from 0.
    fn ranked(needs: impl Iterator<Item = Self> + Clone, rank: usize) -> Self {
        let select = |end: fn(Self) -> f64| {
            let mut ends = Vec::from_iter(needs.clone().map(end));
            *ends.select_nth_unstable_by(rank, f64::total_cmp).1
        };
        Self { least: select(|need| need.least), most: select(|need| need.most) }
    }
}

impl Median {
    /// There is an instance, and each has a start.
    pub fn of(instances: &[Vec<Start>]) -> Self {
        let need = |start: &Start| Need { least: start.least_need(), most: start.most_need() };
        // Of an even number of starts, the instances take the lower and the upper middle in turn.
        let of_instance = |(index, starts): (usize, &Vec<Start>)| {
            Need::ranked(starts.iter().map(need), (starts.len() - 1 + index % 2) / 2)
        };
        let of_instances = Vec::from_iter(instances.iter().enumerate().map(of_instance));
        let count = of_instances.len();
        let ranked = |rank| Need::ranked(of_instances.iter().copied(), rank);
        let interval = (count >= FEWEST_INSTANCES).then(|| {
            let outside = quantile_of_heads(0.025, count as u64) as usize - 1;
            Interval { low: ranked(outside).least, high: ranked(count - 1 - outside).most }
        });
        Self { middle: ranked((count - 1) / 2), interval, of_instances }
    }
}

/// A geometric mean in which each instance has the same weight.
pub struct GeometricMean {
    pub value: f64,
    /// Student's interval, if there are two instances.
    pub interval: Option<Interval>,
}

impl GeometricMean {
    pub fn of<T>(instances: &[Vec<T>], number: impl Fn(&T) -> f64) -> Self {
        let mean_logarithm = |items: &Vec<T>| {
            items.iter().map(|item| number(item).ln()).sum::<f64>() / items.len() as f64
        };
        let logarithms = Vec::from_iter(instances.iter().map(mean_logarithm));
        let count = logarithms.len() as f64;
        let centre = logarithms.iter().sum::<f64>() / count;
        let interval = (count > 1.0).then(|| {
            let squares: f64 = logarithms.iter().map(|value| (value - centre).powi(2)).sum();
            let radius =
                student_upper(count - 1.0, TAIL) * (squares / (count - 1.0) / count).sqrt();
            Interval { low: (centre - radius).exp(), high: (centre + radius).exp() }
        });
        Self { value: centre.exp(), interval }
    }
}

/// Wins less losses, in standard deviations. The starts of an instance are alike, so each instance
/// gives one score.
pub fn clearness(scores: impl Iterator<Item = f64>) -> f64 {
    let mut sum = 0.0;
    let mut squares = 0.0;
    for score in scores {
        sum += score;
        squares += score * score;
    }
    sum / f64::max(squares.sqrt(), 1.0)
}

/// For each instance, the starts of two methods from the same seeds.
pub struct Paired(pub Vec<Vec<[Start; 2]>>);

/// How the starts are counted whose order is not known.
#[derive(Clone, Copy, PartialEq)]
enum Doubt {
    LeftOut,
    AgainstTheLeader,
}

impl Paired {
    /// The pairs, with the start of `side` first.
    fn pairs(&self, side: Side) -> impl Iterator<Item = [Start; 2]> + Clone {
        self.0.iter().flatten().map(move |&pair| side.first(pair))
    }

    pub fn times(&self, factors: [f64; 2]) -> Self {
        let scaled = |[a, b]: &[Start; 2]| [a.times(factors[0]), b.times(factors[1])];
        Self(self.0.iter().map(|pairs| pairs.iter().map(scaled).collect()).collect())
    }

    pub fn solves_all(&self, side: Side) -> bool {
        self.pairs(side).all(|[start, _]| start.is_solved())
    }

    /// How clearly `leader` is ahead, in standard deviations. Only a win or a loss by `factor`
    /// counts.
    fn lead(&self, leader: Side, doubt: Doubt, factor: f64) -> f64 {
        let beats = |a: Start, b: Start| a.is_solved() && factor * a.work < b.least_need();
        let may_beat = |a: Start, b: Start| {
            let has_a_chance =
                a.is_solved() || a.ending == Ending::Open || b.is_solved() && a.is_stopped();
            has_a_chance && factor * a.work < b.most_need()
        };
        let score = |&pair: &[Start; 2]| {
            let [ours, theirs] = leader.first(pair);
            let loses =
                if doubt == Doubt::LeftOut { beats(theirs, ours) } else { may_beat(theirs, ours) };
            f64::from(beats(ours, theirs)) - f64::from(loses)
        };
        clearness(self.0.iter().map(|pairs| pairs.iter().map(score).sum()))
    }

    /// The verdict when `leader` is clearly ahead on the starts whose order is known.
    fn judge_leader(&self, leader: Side) -> Verdict {
        if self.lead(leader, Doubt::AgainstTheLeader, 1.0) <= CLEAR_LEAD {
            return Verdict::TooLittleWasRun;
        }
        let solves_alone =
            |a: Start, b: Start| a.is_solved() && !b.is_solved() && b.ending != Ending::Open;
        let pairs = self.pairs(leader);
        let mut missed = pairs.clone().filter(|&[ours, theirs]| solves_alone(theirs, ours));
        let gained =
            pairs.clone().filter(|&[ours, theirs]| solves_alone(ours, theirs)).count() as f64;
        let margin =
            NEGLIGIBLE_SHARE * pairs.clone().count() as f64 + CLEAR_LEAD * (2.0 * gained).sqrt();
        if missed.clone().count() as f64 - gained > margin {
            if missed.all(|[ours, theirs]| ours.is_stopped() && ours.work < theirs.work) {
                return Verdict::TooLittleWasRun;
            }
            return Verdict::TradeOff { leader, but: Drawback::SolvesFewer };
        }
        let saving = |[ours, theirs]: [Start; 2]| {
            let difference = theirs.work - ours.work;
            if theirs.is_solved() { difference } else { difference.max(0.0) }
        };
        if pairs.filter(|[ours, _]| ours.is_solved()).map(saving).sum::<f64>() < 0.0 {
            return Verdict::TradeOff { leader, but: Drawback::NeedsMoreInAll };
        }
        Verdict::Wins(leader)
    }

    pub fn verdict(&self) -> Verdict {
        let is_solved =
            |pairs: &&Vec<[Start; 2]>| pairs.iter().flatten().any(|start| start.is_solved());
        if self.0.iter().filter(is_solved).count() < FEWEST_INSTANCES {
            return Verdict::TooLittleWasRun;
        }
        for leader in Side::BOTH {
            if self.lead(leader, Doubt::LeftOut, 1.0) > CLEAR_LEAD {
                return self.judge_leader(leader);
            }
        }
        for leader in Side::BOTH {
            if self.lead(leader, Doubt::AgainstTheLeader, 2.0) > WIDE_LEAD {
                return Verdict::TradeOff { leader, but: Drawback::WinsNoMoreOften };
            }
        }
        let is_open = |side| {
            let open = self.pairs(side).filter(|[start, _]| start.ending == Ending::Open).count();
            open as f64 > NEGLIGIBLE_SHARE * self.pairs(side).count() as f64
        };
        if Side::BOTH.into_iter().any(is_open) {
            return Verdict::TooLittleWasRun;
        }
        Verdict::CannotBeToldApart
    }
}
