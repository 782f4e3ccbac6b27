//! What the starts of two methods show.

/// Clocks drift by up to this factor from run to run.
const NOISE_OF_TIMES: f64 = 1.5;

/// One of the two methods that are compared.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Side {
    First,
    Second,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Verdict {
    Wins(Side),
    CannotBeToldApart,
    /// The counts are exact, and equal.
    TheSame,
    TooLittleWasRun,
    /// The leader is ahead start by start, and the other method is better at something else.
    TradeOff {
        leader: Side,
        but: Drawback,
    },
}

/// Why the leader of a trade-off does not win.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Drawback {
    SolvesFewer,
    /// It needs more work in all on the starts that it solves.
    NeedsMoreInAll,
    /// It leads only in wins by a factor of two, and the other method has many narrow wins.
    WinsNoMoreOften,
    /// Its least errors have the larger sum.
    IsFurtherInAll,
}

impl Side {
    pub const BOTH: [Self; 2] = [Self::First, Self::Second];

    pub fn other(self) -> Self {
        if self == Self::First { Self::Second } else { Self::First }
    }

    /// The two, with this side's first.
    pub fn first<T>(self, [first, second]: [T; 2]) -> [T; 2] {
        if self == Self::First { [first, second] } else { [second, first] }
    }
}

impl Verdict {
    /// The same verdict, with the two methods exchanged.
    pub fn reversed(self) -> Self {
        match self {
            Self::Wins(winner) => Self::Wins(winner.other()),
            Self::TradeOff { leader, but } => Self::TradeOff { leader: leader.other(), but },
            neither => neither,
        }
    }

    /// A winner in time must also win with half as much again. `with_factors` gives the verdict
    /// when the work of each method is multiplied by its factor.
    pub fn in_time(self, with_factors: impl FnOnce([f64; 2]) -> Self) -> Self {
        match self {
            Self::Wins(winner) if with_factors(winner.first([NOISE_OF_TIMES, 1.0])) != self => {
                Self::CannotBeToldApart
            }
            _ => self,
        }
    }
}
