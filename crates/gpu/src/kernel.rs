//! The kernel of one order, loaded on the card.

use crate::card::Card;
use crate::error::Error;
use crate::layout::Layout;
use cudarc::driver::sys::CUfunction_attribute_enum::CU_FUNC_ATTRIBUTE_MAX_DYNAMIC_SHARED_SIZE_BYTES;
use cudarc::driver::sys::CUresult::CUDA_ERROR_INVALID_CLUSTER_SIZE;
use cudarc::driver::{CudaContext, CudaFunction, DriverError};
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
    /// It takes a cluster if the card has clusters, and the driver says that one fits.
    pub(crate) fn compile(card: &Card, order: usize) -> Result<Self, Error> {
        let cluster = Layout::in_a_cluster(order, card.shared_bytes).filter(|_| card.has_clusters);
        for layout in cluster.into_iter().chain([Layout::in_a_block(order, card.shared_bytes)]) {
            let function = load(card, layout)?;
            let starts_at_once = starts_at_once(card, &function, layout)?;
            if starts_at_once > 0 {
                return Ok(Self {
                    context: card.context.clone(),
                    function,
                    layout,
                    starts_at_once,
                });
            }
        }
        Err(Error::Compilation { order, log: "no block of it fits on a multiprocessor".into() })
    }
}

fn load(card: &Card, layout: Layout) -> Result<CudaFunction, Error> {
    let cubin = card.compiler.compile(layout)?.cubin;
    let function = card.context.load_module(Ptx::from_binary(cubin))?.load_function("advance")?;
    let shared_bytes = layout.shared_bytes() as i32;
    function.set_attribute(CU_FUNC_ATTRIBUTE_MAX_DYNAMIC_SHARED_SIZE_BYTES, shared_bytes)?;
    Ok(function)
}

fn starts_at_once(card: &Card, function: &CudaFunction, layout: Layout) -> Result<usize, Error> {
    let shape = layout.launch_of(layout.starts_per_block);
    if layout.cluster.is_some() {
        return match function.occupancy_max_active_clusters(shape, &card.context.default_stream()) {
            Err(DriverError(CUDA_ERROR_INVALID_CLUSTER_SIZE)) => Ok(0),
            clusters => Ok(clusters? as usize),
        };
    }
    let (threads, ..) = shape.block_dim;
    let shared_bytes = layout.shared_bytes();
    let blocks =
        function.occupancy_max_active_blocks_per_multiprocessor(threads, shared_bytes, None)?;
    Ok(card.multiprocessors * blocks as usize * layout.starts_per_block)
}
