//! No start is solved. To cost less is here to get closer.

use super::*;
use crate::statistics::least_errors::{Descent, ErrorSample, PairedDescents};
use magic_experiment::model::sampled_iterations;

/// Errors that fall to a floor, within a limit of 300 iterations.
#[derive(Clone, Copy)]
struct Falling {
    floor: f64,
    /// The standard deviation of the logarithm of the floor.
    spread: f64,
    /// The projections of an iteration.
    pace: f64,
    /// The projections in which the error falls by a factor e.
    scale: f64,
    /// The starts that the budget stops sooner.
    open: usize,
}

const LEVEL: Falling = Falling { floor: 0.05, spread: 0.3, pace: 2.0, scale: 20.0, open: 0 };
const STILL_FALLING: Falling = Falling { floor: 1e-9, spread: 0.1, scale: 200.0, ..LEVEL };

impl Falling {
    fn descent(self, draw: &mut Draw) -> Descent {
        let (end, ending) = match draw.number < self.open {
            true => (draw.between(1.0, 300.0).floor(), Ending::Open),
            false => (300.0, Ending::AtALimit),
        };
        let floor = self.floor * draw.factor(self.spread);
        let height = draw.factor(0.05);
        let iterations =
            sampled_iterations().map(|count| count as f64).take_while(|&count| count < end);
        let sample = |iteration: f64| {
            let work = self.pace * iteration;
            ErrorSample { work, error: floor + height * (-work / self.scale).exp() }
        };
        let samples = iterations.chain([end]).map(sample).collect();
        Descent { start: Start::new(self.pace * end, ending), samples }
    }
}

fn on_errors(name: &str, truth: Truth, methods: [Falling; 2]) {
    let mut draw = Draw::new();
    check(name, truth, || {
        let instances = draw.starts(30, |draw| vec![methods.map(|method| method.descent(draw))]);
        PairedDescents(instances).verdict()
    });
}

#[test]
fn equal_methods_rarely_get_closer() {
    on_errors("floors by luck", TIED, [LEVEL; 2]);
    on_errors(
        "sampled at other work",
        TIED,
        [STILL_FALLING, Falling { pace: 3.0, ..STILL_FALLING }],
    );
    on_errors(
        "equal but for rounding",
        TIED,
        [0.05, 0.050_001].map(|floor| Falling { floor, spread: 0.0, ..LEVEL }),
    );
}

#[test]
fn the_lower_error_wins_at_equal_work() {
    on_errors(
        "a third lower",
        CHEAPER,
        [0.033, 0.05].map(|floor| Falling { floor, open: 2, ..LEVEL }),
    );
    let quick = Falling { scale: 100.0, ..STILL_FALLING };
    on_errors(
        "lower only by thrice the work",
        CHEAPER,
        [quick, Falling { pace: 6.0, ..STILL_FALLING }],
    );
}
