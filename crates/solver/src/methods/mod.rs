//! Iteration rules over any list of [`sets`](crate::sets).

mod alternating;
mod copies;
mod cyclic;
mod douglas_rachford;
mod iteration;
mod method;
mod parameter;
mod r_sets;
mod reduced;
mod relaxed;
mod tuned;

pub use alternating::Alternating;
pub use cyclic::CyclicDouglasRachford;
pub use douglas_rachford::DouglasRachford;
pub use iteration::Iteration;
pub use parameter::Parameter;
pub use r_sets::RSetsDouglasRachford;
pub use reduced::ReducedDouglasRachford;
pub use relaxed::RelaxedDouglasRachford;
pub use tuned::TunedDouglasRachford;

use method::{Entry, methods, on_sets, on_squares};

// The table of methods. Records are sorted in this order, so a new method goes last in its part.
methods! {
    /// The paper's method: [`DouglasRachford`].
    #[default]
    DouglasRachford = "dr", on_sets("Douglas–Rachford", |sets, start, _| {
        Box::new(DouglasRachford::new(sets, start))
    });
    /// Two-set Douglas–Rachford with self-adjusting damping and restarts. Integer formulation only,
    /// up to order 500.
    Damped = "damped", on_squares("Damped Douglas–Rachford");
    /// [`CyclicDouglasRachford`].
    Cyclic = "cyclic", on_sets("Cyclic Douglas–Rachford", |sets, start, _| {
        Box::new(CyclicDouglasRachford::new(sets, start))
    });
    /// [`Alternating`] projections.
    Alternating = "alternating", on_sets("Alternating projections", |sets, start, _| {
        Box::new(Alternating::new(sets, start))
    });
    /// [`ReducedDouglasRachford`], with all line sums and clues as its first set. Up to order 500.
    Reduced = "reduced", on_sets("Reduced Douglas–Rachford", |sets, start, _| {
        Box::new(ReducedDouglasRachford::new(sets, start))
    }).affine_first();
    /// A local search that trades cells between lines. It is not a projection method, and is by far
    /// the fastest at large orders. Integer formulation only.
    Exchange = "exchange", on_squares("Exchange search");
    /// [`TunedDouglasRachford`], with γ = 0.01.
    Tuned = "tuned", on_sets("Tuned Douglas–Rachford", |sets, start, _| {
        Box::new(TunedDouglasRachford::new(sets, start, 0.01))
    });

    [with a parameter]

    /// [`RelaxedDouglasRachford`], such as `"relaxed-0.5".parse()`.
    Relaxed = "relaxed", "L", "above 0 and below 2, with at most 20 characters",
        |&lambda| 0.0 < lambda && lambda < 2.0 && lambda.to_string().len() <= 20,
        on_sets("Relaxed Douglas–Rachford", |sets, start, lambda| {
            Box::new(RelaxedDouglasRachford::new(sets, start, lambda))
        });
    /// [`RSetsDouglasRachford`], such as `"r-sets-3".parse()`.
    RSets = "r-sets", "R", "a whole number from 2 to 100",
        |r| (2.0..=100.0).contains(r) && r.fract() == 0.0,
        on_sets("Cyclic r-sets Douglas–Rachford", |sets, start, r| {
            Box::new(RSetsDouglasRachford::new(sets, start, r as usize))
        });
    /// [`TunedDouglasRachford`] with another γ, such as `"tuned-0.001".parse()`.
    TunedWith = "tuned", "G", "from 0 to below 1, with at most 20 characters",
        |&gamma| gamma.is_sign_positive() && gamma < 1.0 && gamma.to_string().len() <= 20,
        on_sets("Tuned Douglas–Rachford", |sets, start, gamma| {
            Box::new(TunedDouglasRachford::new(sets, start, gamma))
        });
    /// [`ReducedDouglasRachford`] with its step multiplied by L, such as `"reduced-0.5".parse()`.
    /// On two sets it is relaxed Douglas–Rachford, which Elser calls RRR.
    ReducedWith = "reduced", "L", "above 0 and below 2, with at most 20 characters",
        |&lambda| 0.0 < lambda && lambda < 2.0 && lambda.to_string().len() <= 20,
        on_sets("Reduced Douglas–Rachford", |sets, start, lambda| {
            Box::new(ReducedDouglasRachford::relaxed(sets, start, lambda))
        }).affine_first();
}
