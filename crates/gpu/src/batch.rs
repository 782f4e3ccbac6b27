//! Starts of one order that are launched together. Their states stay on the card between launches.

use crate::error::Error;
use crate::kernel::Kernel;
use crate::layout::{Layout, MOST_HASHES};
use cudarc::driver::sys::CUresult::CUDA_ERROR_OUT_OF_MEMORY;
use cudarc::driver::{CudaFunction, CudaSlice, CudaStream, DriverError, PushKernelArg};
use magic_solver::catalogue::{BatchedSearch, Stretch};
use std::ops::Range;
use std::sync::Arc;

/// The words of the kernel's `Task`, and of its `Report` before the hashes.
const TASK: usize = 3;
const REPORT_HEAD: usize = 3;
const REPORT: usize = REPORT_HEAD + MOST_HASHES;
/// The host keeps a search for each state on the card, so this bounds its memory too.
const MOST_BYTES: usize = 512 << 20;

/// Numbered slots, each with room for the state of one search.
///
/// A round is: [`assign`](Self::assign) each slot that should run, [`launch`](Self::launch),
/// [`wait`](Self::wait), and [`take_back`](Self::take_back) each of those slots. Batches have their
/// own streams, so the card runs several at once.
pub struct Batch {
    stream: Arc<CudaStream>,
    function: CudaFunction,
    layout: Layout,
    states: CudaSlice<f64>,
    tasks: Mirrored,
    reports: Mirrored,
}

/// Words on the card, and their copy on the host.
struct Mirrored {
    on_card: CudaSlice<u64>,
    on_host: Vec<u64>,
}

impl Batch {
    /// A batch for `wanted` starts. It has fewer slots if they would overfill the card, or if
    /// memory is short.
    pub fn new(kernel: &Kernel, wanted: usize) -> Result<Self, Error> {
        let layout = kernel.layout;
        let stream = kernel.context.new_stream()?;
        let most = kernel.starts_at_once.min(MOST_BYTES / (8 * layout.numbers_of_a_state()));
        let mut blocks = wanted.min(most).div_ceil(layout.starts_per_block);
        while blocks > 0 {
            match Self::allocate(kernel, &stream, blocks * layout.starts_per_block) {
                Err(DriverError(CUDA_ERROR_OUT_OF_MEMORY)) => blocks /= 2,
                allocated => return Ok(allocated?),
            }
        }
        Err(Error::NoMemory(layout.order))
    }

    fn allocate(
        kernel: &Kernel,
        stream: &Arc<CudaStream>,
        slots: usize,
    ) -> Result<Self, DriverError> {
        let mirrored = |words| {
            stream.alloc_zeros(words).map(|on_card| Mirrored { on_card, on_host: vec![0; words] })
        };
        Ok(Self {
            states: stream.alloc_zeros(slots * kernel.layout.numbers_of_a_state())?,
            tasks: mirrored(slots * TASK)?,
            reports: mirrored(slots * REPORT)?,
            stream: stream.clone(),
            function: kernel.function.clone(),
            layout: kernel.layout,
        })
    }

    /// The number of slots.
    pub fn slots(&self) -> usize {
        self.tasks.on_host.len() / TASK
    }

    fn numbers_of(&self, slot: usize) -> Range<usize> {
        let size = self.layout.numbers_of_a_state();
        slot * size..(slot + 1) * size
    }

    /// Copies the state of a search into a slot.
    pub fn put(&mut self, slot: usize, search: &BatchedSearch) -> Result<(), Error> {
        let mut state = search.state();
        assert_eq!(state.len(), self.layout.numbers_of_a_state(), "the search has another engine");
        self.transpose_cubes(&mut state);
        let mut on_card = self.states.slice_mut(self.numbers_of(slot));
        Ok(self.stream.memcpy_htod(&state, &mut on_card)?)
    }

    fn get(&self, slot: usize) -> Result<Vec<f64>, Error> {
        let mut state = self.stream.clone_dtoh(&self.states.slice(self.numbers_of(slot)))?;
        self.stream.synchronize()?;
        self.transpose_cubes(&mut state);
        Ok(state)
    }

    /// A search keeps its cubes cell by cell, and the card floor by floor.
    fn transpose_cubes(&self, state: &mut [f64]) {
        let m = self.layout.cells();
        for cube in state[self.layout.numbers_before_the_cubes()..].chunks_exact_mut(m * m) {
            for cell in 0..m {
                for floor in 0..cell {
                    cube.swap(cell * m + floor, floor * m + cell);
                }
            }
        }
    }

    /// Lets the search in a slot make at most these iterations in the next launch, in about these
    /// seconds. It makes at least one.
    pub fn assign(&mut self, slot: usize, search: &BatchedSearch, iterations: u64, seconds: f64) {
        let most = MOST_HASHES as u64 * BatchedSearch::SAMPLE_INTERVAL;
        let task = [iterations.clamp(1, most), (seconds * 1e9) as u64, search.until_sample()];
        self.tasks.on_host[slot * TASK..][..TASK].copy_from_slice(&task);
    }

    /// Starts the kernel on the assigned slots, and returns at once.
    #[allow(unsafe_code, reason = "the types of a kernel's arguments cannot be checked")]
    pub fn launch(&mut self) -> Result<(), Error> {
        self.stream.memcpy_htod(&self.tasks.on_host, &mut self.tasks.on_card)?;
        let shape = self.layout.launch_of(self.slots());
        let mut launch = self.stream.launch_builder(&self.function);
        launch.arg(&mut self.states).arg(&self.tasks.on_card).arg(&mut self.reports.on_card);
        // SAFETY: These are the three arguments of `advance`. Each has an entry for every slot of
        // the grid, and no task has more iterations than its report has room for hashes.
        unsafe { launch.launch(shape) }?;
        Ok(())
    }

    /// Waits for the end of the launch.
    pub fn wait(&mut self) -> Result<(), Error> {
        // A copy would wait too, but with a busy core.
        self.stream.synchronize()?;
        self.stream.memcpy_dtoh(&self.reports.on_card, &mut self.reports.on_host)?;
        Ok(self.stream.synchronize()?)
    }

    /// Tells the search of an assigned slot what the launch did. Returns the seconds for which the
    /// search ran, up to its end if it has ended.
    pub fn take_back(&mut self, slot: usize, search: &mut BatchedSearch) -> Result<f64, Error> {
        let assigned = std::mem::take(&mut self.tasks.on_host[slot * TASK]);
        let report = &self.reports.on_host[slot * REPORT..][..REPORT];
        let (&[iterations, nanoseconds, is_promising], hashes) =
            report.split_first_chunk::<REPORT_HEAD>().expect("a report has its head");
        if !(1..=assigned).contains(&iterations) {
            return Err(Error::Implausible);
        }
        let state = if is_promising != 0 { Some(self.get(slot)?) } else { None };
        let before = search.iterations();
        let stretch = Stretch { iterations, hashes, state: state.as_deref() };
        search.take_back(stretch).map_err(|_| Error::Implausible)?;
        let share = (search.iterations() - before) as f64 / iterations as f64;
        Ok(share * nanoseconds as f64 / 1e9)
    }

    /// The snapshot of the running search in a slot.
    pub fn snapshot(&self, slot: usize, search: &mut BatchedSearch) -> Result<Vec<u8>, Error> {
        search.snapshot_with(&self.get(slot)?).map_err(|_| Error::Implausible)
    }
}
