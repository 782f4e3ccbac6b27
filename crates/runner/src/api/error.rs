/// Why a request has no answer. A search that ends short is an [`Outcome`](super::Outcome), and no error.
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
