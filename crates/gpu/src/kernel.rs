//! The kernel of one order, loaded on the card.

use crate::card::Card;
use crate::error::Error;
use crate::layout::Layout;
use crate::nvrtc::Compiled;
use cudarc::driver::sys::CUfunction_attribute_enum::CU_FUNC_ATTRIBUTE_MAX_DYNAMIC_SHARED_SIZE_BYTES;
use cudarc::driver::{CudaContext, CudaFunction};
use cudarc::nvrtc::Ptx;
use std::sync::Arc;

/// The compiled code of one order.
pub struct Kernel {
    pub(crate) context: Arc<CudaContext>,
    pub(crate) function: CudaFunction,
    pub(crate) layout: Layout,
    /// The starts that fill the card.
    pub starts_at_once: usize,
}

impl Kernel {
    pub(crate) fn compile(card: &Card, order: usize) -> Result<Self, Error> {
        let layout = Layout::choose(order, card.shared_bytes);
        let Compiled { cubin, log } = card.compiler.compile(layout)?;
        let module = card.context.load_module(Ptx::from_binary(cubin))?;
        let function = module.load_function("advance")?;
        let shared_bytes = layout.shared_bytes();
        function
            .set_attribute(CU_FUNC_ATTRIBUTE_MAX_DYNAMIC_SHARED_SIZE_BYTES, shared_bytes as i32)?;
        let threads = layout.threads() as u32;
        let blocks =
            function.occupancy_max_active_blocks_per_multiprocessor(threads, shared_bytes, None)?;
        if blocks == 0 {
            let log = format!("no block of it fits on a multiprocessor. {log}");
            return Err(Error::Compilation { order, log });
        }
        let starts_at_once = card.multiprocessors * blocks as usize * layout.starts_per_block;
        Ok(Self { context: card.context.clone(), function, layout, starts_at_once })
    }
}
