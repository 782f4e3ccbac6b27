//! NVRTC, which compiles the kernel for one order and one card.

#![allow(unsafe_code, reason = "NVRTC is a C library")]

use crate::error::Error;
use crate::layout::Layout;
use cudarc::nvrtc::result::{self, NvrtcError};
use cudarc::nvrtc::sys;
use std::ffi::CString;
use std::path::{Path, PathBuf};

const SOURCE: &str = include_str!("binary.cu");
pub(crate) const OLDEST_CUDA: i32 = 12;
/// The name under which cudarc looks for the library of CUDA 12.
const LIBRARY: &str = if cfg!(windows) { "nvrtc64_120_0.dll" } else { "libnvrtc.so.12" };

/// It exists only once NVRTC is known to be there. Without NVRTC, its calls would panic.
pub(crate) struct Compiler {
    pub major: i32,
    pub minor: i32,
}

pub(crate) struct Compiled {
    /// Machine code for the card. A driver would refuse the PTX of a newer NVRTC.
    pub cubin: Vec<u8>,
    /// It tells of registers and spills.
    pub log: String,
}

/// Frees its program when it is dropped.
struct Program(sys::nvrtcProgram);

impl Compiler {
    /// Looks in `folders`, and then where the system keeps its libraries.
    pub fn find(folders: &[PathBuf]) -> Result<Self, Error> {
        if let Some(folder) = folders.iter().find(|folder| folder.join(LIBRARY).exists()) {
            load_for_good(folder);
        }
        // SAFETY: This only loads NVIDIA's library, whose initialisers need nothing from us.
        if !unsafe { sys::is_culib_present() } {
            return Err(Error::NoCompiler);
        }
        let [mut major, mut minor] = [0; 2];
        // SAFETY: The library is there, and both pointers are valid.
        let asked = unsafe { sys::nvrtcVersion(&mut major, &mut minor) };
        asked.result().map_err(|_| Error::NoCompiler)?;
        let compiler = Self { major, minor };
        if major < OLDEST_CUDA {
            return Err(Error::OldCompiler(compiler.version()));
        }
        Ok(compiler)
    }

    pub fn version(&self) -> String {
        format!("{}.{}", self.major, self.minor)
    }

    /// `architecture` is a compute capability without its point, such as 90.
    pub fn compile(&self, layout: Layout, architecture: i32) -> Result<Compiled, Error> {
        let mut options = layout.definitions();
        options.push(format!("-arch=sm_{architecture}"));
        // A fused multiply-add would round once where the CPU rounds twice.
        options.extend(["-fmad=false", "-std=c++17", "-Xptxas=-v"].map(String::from));
        let refusal = |log: String| Error::Compilation { order: layout.order, log };
        let failure = |error: NvrtcError| refusal(format!("{:?}", error.0));

        let source = CString::new(SOURCE).expect("the source has no zero byte");
        let program = result::create_program(&source, Some(c"binary.cu")).map_err(failure)?;
        let program = Program(program);
        // SAFETY: The program is alive, and so is its source.
        let compiled = unsafe { result::compile_program(program.0, &options) };
        let log = program.log().map_err(failure)?;
        match compiled {
            Ok(()) => Ok(Compiled { cubin: program.cubin().map_err(failure)?, log }),
            Err(error) => Err(refusal(format!("{:?} {}", error.0, log.trim_end()))),
        }
    }
}

/// Loads NVRTC and the library of built-ins beside it. Later searches by name then find both.
fn load_for_good(folder: &Path) {
    let files = folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
    let built_ins = files.filter(|path| {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        name.contains("nvrtc-builtins") && !name.contains(".alt.")
    });
    for path in built_ins.chain([folder.join(LIBRARY)]) {
        // SAFETY: These are NVIDIA's libraries, whose initialisers need nothing from us.
        std::mem::forget(unsafe { libloading::Library::new(&path) });
    }
}

impl Program {
    fn log(&self) -> Result<String, NvrtcError> {
        // SAFETY: The program is alive, and has been compiled.
        let log = unsafe { result::get_program_log(self.0) }?;
        let bytes = log.into_iter().map(|character| character.to_ne_bytes()[0]);
        Ok(String::from_utf8_lossy(&Vec::from_iter(bytes.take_while(|&byte| byte != 0))).into())
    }

    fn cubin(&self) -> Result<Vec<u8>, NvrtcError> {
        let mut size = 0;
        // SAFETY: The program is alive, and the pointer is valid.
        unsafe { sys::nvrtcGetCUBINSize(self.0, &mut size) }.result()?;
        let mut cubin = vec![0u8; size];
        // SAFETY: The buffer has the size that NVRTC has asked for.
        unsafe { sys::nvrtcGetCUBIN(self.0, cubin.as_mut_ptr().cast()) }.result()?;
        Ok(cubin)
    }
}

impl Drop for Program {
    fn drop(&mut self) {
        // SAFETY: The program is alive, and nothing uses it after this.
        let _ = unsafe { result::destroy_program(self.0) };
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::layout::ORDERS;

    const MOST_SPILLED_BYTES: usize = 32;

    fn number_before(words: &str, log: &str) -> usize {
        let (before, _) = log.split_once(words).expect(log);
        before.split_whitespace().next_back().unwrap().parse().unwrap()
    }

    #[test]
    #[ignore = "it needs the real NVRTC, in the folder that NVRTC_FOLDER names"]
    fn the_real_nvrtc_compiles_every_order_for_every_card() {
        let folder = std::env::var_os("NVRTC_FOLDER").expect("NVRTC_FOLDER is not set");
        let compiler = Compiler::find(&[folder.into()]).unwrap();
        for (architecture, kibibytes) in
            [(70, 96), (80, 163), (89, 99), (90, 227), (100, 227), (120, 99)]
        {
            for order in ORDERS {
                let layout = Layout::choose(order, kibibytes * 1024);
                let Compiled { cubin, log } = compiler.compile(layout, architecture).unwrap();
                assert!(cubin.starts_with(b"\x7fELF"));
                // The kernel has no static shared memory, which would add to that of the layout.
                assert!(
                    layout.shared_bytes() <= kibibytes * 1024 && !log.contains("smem"),
                    "{log}"
                );
                let spilled = number_before("bytes spill stores", &log)
                    .max(number_before("bytes spill loads", &log));
                println!("sm_{architecture}, order {order}: {spilled} bytes spilled");
                assert!(architecture != 90 || spilled <= MOST_SPILLED_BYTES, "{layout:?}: {log}");
            }
        }
    }
}
