use crate::kernel::Kernel;

/// Why a problem cannot be built or a search cannot begin. Failing to converge is a
/// [`Status`](crate::Status), not an error.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The problem is well formed and provably has no solution.
    #[error("{0}")]
    Impossible(String),
    /// The problem or the algorithm is malformed.
    #[error("{0}")]
    Invalid(String),
    /// The problem is past a size limit.
    #[error("{0}")]
    TooLarge(String),
    /// The processor lacks the instructions of this kernel.
    #[error("this CPU cannot run the {0} kernel; `auto` picks the best one that it can")]
    KernelUnavailable(Kernel),
    /// The bytes are not a snapshot of this kind of search.
    #[error("the snapshot does not fit this search")]
    BadSnapshot,
}
