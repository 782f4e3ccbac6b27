use cudarc::driver::DriverError;

/// Why the card cannot be used.
#[derive(Debug, thiserror::Error)]
#[allow(missing_docs, reason = "each message describes its variant")]
pub enum Error {
    #[error(
        "no NVIDIA driver was found (libcuda.so or nvcuda.dll). Install one, or use a machine \
         that has one"
    )]
    NoDriver,
    #[error(
        "NVRTC, the compiler for the card, was not found. `pip install \".[gpu]\"` brings it to \
         the Python package. Otherwise install it with conda or with the CUDA toolkit, and add \
         its folder to LD_LIBRARY_PATH, or to PATH on Windows"
    )]
    NoCompiler,
    #[error(
        "the driver finds no card ({0}). Check `nvidia-smi` and CUDA_VISIBLE_DEVICES. On a \
         cluster, ask for a node with a GPU"
    )]
    NoCard(String),
    #[error(
        "{name} has compute capability {major}.{minor}, and the kernel needs 7.0 or later. Use a \
         newer card"
    )]
    OldCard { name: String, major: i32, minor: i32 },
    #[error("the driver supports CUDA {found}, and CUDA {needed} is needed. Update the driver")]
    OldDriver { found: String, needed: i32 },
    #[error(
        "no NVRTC suits both the driver and the card. `pip install \".[gpu]\"` brings version 12.9, \
         which suits most. These were tried:{0}"
    )]
    NoSuitableCompiler(String),
    #[error("NVRTC cannot compile the kernel of order {order} for this card: {log}")]
    Compilation { order: usize, log: String },
    #[error(
        "the card has no free memory for a single start of order {0}. End the other programs that \
         use it"
    )]
    NoMemory(usize),
    #[error(
        "at order {0}, the card does not give the same bits as the CPU, so its results cannot be \
         trusted. Try another version of the driver or of NVRTC"
    )]
    OtherBits(usize),
    #[error("the card gave back a result that no launch can have made. It may be faulty")]
    Implausible,
    #[error("the card has failed: {0}")]
    Driver(String),
}

/// The driver's error is no source, since it would be printed a second time, and not in words.
impl From<DriverError> for Error {
    fn from(error: DriverError) -> Self {
        Self::Driver(in_words(&error))
    }
}

pub(crate) fn in_words(error: &DriverError) -> String {
    let code = error.0 as u32;
    match error.error_string() {
        Ok(text) => format!("{}, CUDA error {code}", text.to_string_lossy()),
        Err(_) => format!("CUDA error {code}"),
    }
}
