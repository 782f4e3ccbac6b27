//! Iterations on a smaller state than their formulas have, fused and vectorised. `docs/kernels.md`
//! derives it.
//!
//! The vector paths share nearly all their source. They agree bit for bit because no sum depends on
//! the vector width, and a fused multiply-add is used only where the product is exact.

mod binary;
mod integer;
mod multipliers;
mod reduced;
mod steps;

use super::engine::Engine;
use crate::error::Error;
use crate::kernel::Kernel;
use crate::problems::Formulation;
use crate::problems::squares::SquareProblem;
use binary::Binary;
use fearless_simd::{Level, Simd};
use integer::Integer;
use reduced::Reduced;

impl Kernel {
    /// The kernel that runs for this choice on this CPU; never `Auto`.
    pub fn resolve(self) -> Result<Self, Error> {
        #[cfg(target_arch = "x86_64")]
        let avx512 = Level::new().as_avx512().is_some();
        #[cfg(target_arch = "x86_64")]
        let avx2 = Level::new().as_avx2().is_some();
        #[cfg(not(target_arch = "x86_64"))]
        let [avx512, avx2] = [false; 2];
        match self {
            Self::Auto | Self::Avx512 if avx512 => Ok(Self::Avx512),
            Self::Auto | Self::Avx2 if avx2 => Ok(Self::Avx2),
            Self::Auto | Self::Portable => Ok(Self::Portable),
            Self::Reference => Ok(self),
            Self::Avx512 | Self::Avx2 => Err(Error::KernelUnavailable(self)),
        }
    }
}

/// `$body`, with `$simd` the token of a resolved vector path.
macro_rules! on_path {
    ($kernel:expr, $simd:ident => $body:expr) => {{
        #[cfg(target_arch = "x86_64")]
        {
            let level = Level::new();
            match ($kernel, level.as_avx512(), level.as_avx2(), level.as_sse2()) {
                (Kernel::Avx512, Some($simd), ..) => $body,
                (Kernel::Avx2, _, Some($simd), _) => $body,
                (.., Some($simd)) => $body,
                _ => unreachable!("SSE2 is part of x86-64"),
            }
        }
        #[cfg(not(target_arch = "x86_64"))]
        {
            debug_assert_eq!($kernel, Kernel::Portable);
            fearless_simd::dispatch!(Level::baseline(), $simd => $body)
        }
    }};
}

/// The paper's method on the paper's problem.
pub(super) fn douglas_rachford(
    kernel: Kernel,
    problem: &SquareProblem,
    start: &[f64],
) -> Box<dyn Engine> {
    /// Small orders get code with the order as a constant; `N = 0` reads it at run time.
    fn specialised<S: Simd>(simd: S, problem: &SquareProblem, start: &[f64]) -> Box<dyn Engine> {
        let order = problem.puzzle().order();
        macro_rules! by_order {
            ($kernel:ident: $($n:literal)+) => {
                match order {
                    $($n => Box::new($kernel::<S, $n>::new(simd, order, start)),)+
                    _ => Box::new($kernel::<S, 0>::new(simd, order, start)),
                }
            };
        }
        match problem.formulation() {
            Formulation::Integer => by_order!(Integer: 3 4 5 6 7 8 9 10 11 12 13 14 15 16),
            Formulation::Binary => by_order!(Binary: 3 4 5 6 7 8),
        }
    }
    on_path!(kernel, simd => specialised(simd, problem, start))
}

/// The reduced method on the paper's binary problem, as far as a floor fits one vector.
pub(super) fn reduced(kernel: Kernel, problem: &SquareProblem, start: &[f64]) -> Box<dyn Engine> {
    macro_rules! by_order {
        ($($n:literal)+) => {
            match problem.puzzle().order() {
                $($n => on_path!(kernel, simd => {
                    Box::new(Reduced::<_, $n>::new(simd, problem, start))
                }),)+
                _ => unreachable!("no other order offers this kernel"),
            }
        };
    }
    by_order!(3 4 5 6 7 8)
}
