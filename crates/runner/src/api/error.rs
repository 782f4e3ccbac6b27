/// Why a request has no answer. A search that ends early is not an error, but an
/// [`Outcome`](super::Outcome).
pub enum Error {
    /// It is proved that there is no solution. The message is a whole sentence.
    Impossible(String),
    /// An option or a file is malformed or past a limit, or a file cannot be used.
    BadInput(anyhow::Error),
}

impl From<anyhow::Error> for Error {
    fn from(error: anyhow::Error) -> Self {
        Self::BadInput(error)
    }
}
