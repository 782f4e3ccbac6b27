//! Where a start has run.

/// It says what the seconds of a row are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Device {
    #[default]
    Cpu,
    Gpu,
    /// The seconds are a sum of CPU time and GPU time.
    Both,
}

impl Device {
    pub const ALL: [Self; 3] = [Self::Cpu, Self::Gpu, Self::Both];

    pub fn name(self) -> &'static str {
        match self {
            Self::Cpu => "cpu",
            Self::Gpu => "gpu",
            Self::Both => "both",
        }
    }

    /// What its seconds are called.
    pub fn time(self) -> &'static str {
        match self {
            Self::Cpu => "CPU time",
            Self::Gpu => "GPU time",
            Self::Both => "mixed CPU and GPU time",
        }
    }

    /// The device of a sum of times.
    pub fn and(self, other: Self) -> Self {
        if self == other { self } else { Self::Both }
    }

    /// The device of a sum of any number of times. Without a time, it is the CPU.
    pub fn of_all(devices: impl IntoIterator<Item = Self>) -> Self {
        devices.into_iter().reduce(Self::and).unwrap_or_default()
    }
}
