//! NVRTC, which compiles the kernel for one order and one card.

mod library;
mod places;

use crate::error::Error;
use crate::layout::Layout;
use library::{Compiled, Nvrtc};
use std::path::{Path, PathBuf};

const SOURCE: &str = include_str!("../binary.cu");
pub(crate) const OLDEST_CUDA: i32 = 12;

/// What an NVRTC must suit.
#[derive(Clone, Copy)]
pub(crate) struct Target {
    /// The major version of CUDA that the driver supports. It runs the code of no later NVRTC.
    pub driver: i32,
    /// The compute capability of the card without its point, such as 90.
    pub architecture: i32,
}

pub(crate) struct Compiler {
    nvrtc: Nvrtc,
    /// Such as `12.9`.
    pub version: String,
    architecture: i32,
}

impl Compiler {
    /// The first NVRTC that suits the target. Those in `folders` come first, and the system's last.
    pub fn find(folders: &[PathBuf], target: Target) -> Result<Self, Error> {
        let mut tried = Vec::new();
        for path in places::files(folders) {
            match Nvrtc::load(&path).and_then(|nvrtc| Self::suiting(nvrtc, target)) {
                Ok(compiler) => {
                    path.parent().into_iter().for_each(Nvrtc::load_built_ins);
                    return Ok(compiler);
                }
                Err(cause) => tried.push((path, cause)),
            }
        }
        for name in places::NAMES.iter().map(Path::new) {
            let Ok(nvrtc) = Nvrtc::load(name) else { continue };
            match Self::suiting(nvrtc, target) {
                Ok(compiler) => return Ok(compiler),
                // The system may have given one of those files again.
                Err(cause) if tried.iter().any(|(_, known)| *known == cause) => {}
                Err(cause) => tried.push((name.into(), cause)),
            }
        }
        if tried.is_empty() {
            return Err(Error::NoCompiler);
        }
        let lines = tried.iter().map(|(path, cause)| format!("\n  {}: {cause}", path.display()));
        Err(Error::NoSuitableCompiler(lines.collect()))
    }

    /// The error says why it does not suit.
    fn suiting(nvrtc: Nvrtc, Target { driver, architecture }: Target) -> Result<Self, String> {
        let (major, minor) = nvrtc.version()?;
        let version = format!("{major}.{minor}");
        if major < OLDEST_CUDA {
            Err(format!("version {version} is too old; {OLDEST_CUDA} or later is needed"))
        } else if major > driver {
            Err(format!(
                "version {version} needs a driver for CUDA {major}, and this one is for {driver}"
            ))
        } else if !nvrtc.architectures()?.contains(&architecture) {
            let capability = format!("{}.{}", architecture / 10, architecture % 10);
            Err(format!("version {version} does not compile for compute capability {capability}"))
        } else {
            Ok(Self { nvrtc, version, architecture })
        }
    }

    pub fn compile(&self, layout: Layout) -> Result<Compiled, Error> {
        let mut options = layout.definitions();
        options.push(format!("-arch=sm_{}", self.architecture));
        // A fused multiply-add would round once where the CPU rounds twice.
        options.extend(["-fmad=false", "-std=c++17", "-Xptxas=-v"].map(String::from));
        let compiled = self.nvrtc.compile(SOURCE, &options);
        compiled.map_err(|log| Error::Compilation { order: layout.order, log })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::layout::ORDERS;

    const MOST_SPILLED_BYTES: usize = 40;

    fn number_before(words: &str, log: &str) -> usize {
        let (before, _) = log.split_once(words).expect(log);
        before.split_whitespace().next_back().unwrap().parse().unwrap()
    }

    /// Each is a compute capability, and the KiB of shared memory that a block can have there.
    fn compile_every_layout(cards: [(i32, usize); 3]) {
        let folders = [std::env::var_os("NVRTC_FOLDER").expect("NVRTC_FOLDER is not set").into()];
        for (architecture, kibibytes) in cards {
            let compiler = Compiler::find(&folders, Target { driver: 12, architecture }).unwrap();
            let shared_bytes = kibibytes * 1024;
            let in_blocks = ORDERS.map(|order| Layout::in_a_block(order, shared_bytes));
            let in_clusters = ORDERS.filter_map(|order| Layout::in_a_cluster(order, shared_bytes));
            for layout in in_blocks.chain(in_clusters.filter(|_| architecture >= 90)) {
                let Compiled { cubin, log } = compiler.compile(layout).unwrap();
                assert!(cubin.starts_with(b"\x7fELF"));
                // The kernel has no static shared memory, which would add to that of the layout.
                assert!(layout.shared_bytes() <= shared_bytes && !log.contains("smem"), "{log}");
                let spilled = number_before("bytes spill stores", &log)
                    .max(number_before("bytes spill loads", &log));
                println!("sm_{architecture}, {layout:?}: {spilled} bytes spilled");
                assert!(architecture != 90 || spilled <= MOST_SPILLED_BYTES, "{layout:?}: {log}");
            }
        }
    }

    #[test]
    #[ignore = "it needs the real NVRTC, in the folder that NVRTC_FOLDER names"]
    fn the_real_nvrtc_compiles_for_cards_without_clusters() {
        compile_every_layout([(70, 96), (80, 163), (89, 99)]);
    }

    #[test]
    #[ignore = "it needs the real NVRTC, in the folder that NVRTC_FOLDER names"]
    fn the_real_nvrtc_compiles_for_cards_with_clusters() {
        compile_every_layout([(90, 227), (100, 227), (120, 99)]);
    }
}
