//! Finds the driver and the card.

#![allow(unsafe_code, reason = "the driver is a C library")]

use crate::error::{Error, in_words};
use crate::nvrtc::{Compiler, OLDEST_CUDA, Target};
use cudarc::driver::sys::{self, CUdevice_attribute};
use cudarc::driver::{CudaContext, result};
use std::path::PathBuf;
use std::sync::Arc;

const OLDEST_CAPABILITY: i32 = 7;

/// The first card that the driver shows to this process.
pub struct Card {
    /// Such as `NVIDIA H100 80GB HBM3`.
    pub name: String,
    /// The newest version of CUDA that the driver supports.
    pub driver_version: String,
    capability: (i32, i32),
    pub(crate) context: Arc<CudaContext>,
    pub(crate) compiler: Compiler,
    pub(crate) multiprocessors: usize,
    /// The most shared memory that a block can have.
    pub(crate) shared_bytes: usize,
    pub(crate) has_clusters: bool,
}

/// Whether NVIDIA's driver is installed. There may still be no card.
fn has_a_driver() -> bool {
    // SAFETY: This only loads NVIDIA's library, whose initialisers need nothing from us.
    unsafe { sys::is_culib_present() }
}

impl Card {
    /// NVRTC is looked for in `nvrtc_folders`, and then in the usual places.
    pub fn open(nvrtc_folders: &[PathBuf]) -> Result<Self, Error> {
        if !has_a_driver() {
            return Err(Error::NoDriver);
        }
        result::init().map_err(|error| Error::NoCard(in_words(&error)))?;
        if result::device::get_count()? == 0 {
            return Err(Error::NoCard("it lists none".into()));
        }
        let (driver, driver_version) = driver_version()?;

        let context = CudaContext::new(0)?;
        let name = context.name()?;
        let (major, minor) = context.compute_capability()?;
        if major < OLDEST_CAPABILITY {
            return Err(Error::OldCard { name, major, minor });
        }
        let compiler =
            Compiler::find(nvrtc_folders, Target { driver, architecture: 10 * major + minor })?;
        // Waiting for the card must not keep a core busy, since other cases run on the cores.
        let blocking = sys::CUctx_flags::CU_CTX_SCHED_BLOCKING_SYNC as u32;
        // SAFETY: The device is that of a living context, and the flag is one of the driver's.
        unsafe { sys::cuDevicePrimaryCtxSetFlags_v2(context.cu_device(), blocking) }.result()?;
        // SAFETY: Each buffer belongs to one batch, which uses it on one stream only.
        unsafe { context.disable_event_tracking() };
        let count = |attribute| context.attribute(attribute).map(|count| count as usize);
        Ok(Self {
            name,
            driver_version,
            capability: (major, minor),
            multiprocessors: count(CUdevice_attribute::CU_DEVICE_ATTRIBUTE_MULTIPROCESSOR_COUNT)?,
            shared_bytes: count(
                CUdevice_attribute::CU_DEVICE_ATTRIBUTE_MAX_SHARED_MEMORY_PER_BLOCK_OPTIN,
            )?,
            has_clusters: count(CUdevice_attribute::CU_DEVICE_ATTRIBUTE_CLUSTER_LAUNCH)? != 0,
            context,
            compiler,
        })
    }

    /// Such as `9.0`.
    pub fn compute_capability(&self) -> String {
        format!("{}.{}", self.capability.0, self.capability.1)
    }

    /// Such as `12.9`.
    pub fn nvrtc_version(&self) -> String {
        self.compiler.version.clone()
    }
}

/// The major version of CUDA that the driver supports, and the whole version as text.
fn driver_version() -> Result<(i32, String), Error> {
    let mut number = 0;
    // SAFETY: The library is there, and the pointer is valid.
    unsafe { sys::cuDriverGetVersion(&mut number) }.result()?;
    let major = number / 1000;
    let found = format!("{major}.{}", number % 1000 / 10);
    if major < OLDEST_CUDA {
        return Err(Error::OldDriver { found, needed: OLDEST_CUDA });
    }
    Ok((major, found))
}
