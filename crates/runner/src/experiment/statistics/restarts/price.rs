//! What a start costs, in iterations, in projections or in seconds.

/// A start that has begun.
#[derive(Clone, Copy)]
pub struct Start {
    pub iterations: u64,
    pub seconds: f64,
    pub is_solved: bool,
}

/// A start costs its whole set-up, and its iterations up to the cut-off.
#[derive(Clone, Copy)]
pub struct Price {
    pub set_up: f64,
    pub per_iteration: f64,
    /// Whether a start that ran to its end costs its own seconds, in place of this line.
    is_measured: bool,
}

/// The least time that the records can hold.
const SHORTEST_SECONDS: f64 = 1e-9;

impl Price {
    pub const ITERATIONS: Self = Self::counted(0.0, 1.0);

    pub const fn counted(set_up: f64, per_iteration: f64) -> Self {
        Self { set_up, per_iteration, is_measured: false }
    }

    /// Fits a line to the seconds of the starts. It minimises relative errors, since otherwise the
    /// longest starts would hide the set-up.
    pub fn in_seconds<'a>(starts: impl Iterator<Item = &'a Start> + Clone) -> Self {
        let longest = starts.clone().map(|start| start.seconds).fold(SHORTEST_SECONDS, f64::max);
        let mut price = Self { set_up: longest, per_iteration: 0.0, is_measured: true };
        for _ in 0..4 {
            price = price.refitted(starts.clone());
        }
        price
    }

    /// One round of weighted least squares, with this line's values as the scale of the errors.
    fn refitted<'a>(self, starts: impl Iterator<Item = &'a Start>) -> Self {
        let [mut weights, mut t, mut tt, mut s, mut ts] = [0.0; 5];
        for start in starts {
            let iterations = start.iterations as f64;
            let weight = self.up_to(start.iterations).powi(-2);
            weights += weight;
            t += weight * iterations;
            tt += weight * iterations * iterations;
            s += weight * start.seconds;
            ts += weight * iterations * start.seconds;
        }
        let spread = weights * tt - t * t;
        let per_iteration = if t == 0.0 {
            0.0
        } else if spread > 1e-9 * weights * tt {
            ((weights * ts - t * s) / spread).clamp(0.0, s / t)
        } else {
            s / t
        };
        Self { set_up: ((s - per_iteration * t) / weights).max(0.0), per_iteration, ..self }
    }

    /// The cost of a start that ran to its end.
    pub fn of(self, start: &Start) -> f64 {
        if self.is_measured {
            start.seconds.max(SHORTEST_SECONDS)
        } else {
            self.up_to(start.iterations)
        }
    }

    /// The cost of a start that is cut off. No start costs less than one iteration.
    pub fn up_to(self, iterations: u64) -> f64 {
        (self.set_up + self.per_iteration * iterations.max(1) as f64).max(SHORTEST_SECONDS)
    }
}
