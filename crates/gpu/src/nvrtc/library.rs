//! The calls of one NVRTC library. They go through our own handle, so that no other library of the
//! same name can take its place.

#![allow(unsafe_code, reason = "NVRTC is a C library")]

use libloading::Library;
use std::ffi::{CStr, CString, c_char, c_int, c_void};
use std::path::Path;
use std::ptr::{null, null_mut};

type Handle = *mut c_void;
type Status = c_int;
type GetSize = unsafe extern "C" fn(Handle, *mut usize) -> Status;
type GetBytes = unsafe extern "C" fn(Handle, *mut u8) -> Status;

pub struct Nvrtc {
    library: Library,
}

pub struct Compiled {
    /// Machine code for the card. A driver would refuse the PTX of a newer NVRTC.
    pub cubin: Vec<u8>,
    /// It tells of registers and spills.
    #[cfg_attr(not(test), expect(dead_code, reason = "only the test of the spills reads it"))]
    pub log: String,
}

/// Frees its program when it is dropped.
struct Program<'a> {
    nvrtc: &'a Nvrtc,
    handle: Handle,
}

/// Every error is its cause in words.
type Result<T> = std::result::Result<T, String>;

impl Nvrtc {
    /// A bare name is looked for where the system keeps its libraries.
    pub fn load(path: &Path) -> Result<Self> {
        // SAFETY: This is NVIDIA's library, whose initialisers need nothing from us.
        let library = unsafe { Library::new(path) }.map_err(|_| "it cannot be loaded")?;
        Ok(Self { library })
    }

    /// NVRTC loads its library of built-ins by name, and finds it only if it is loaded already.
    pub fn load_built_ins(folder: &Path) {
        for path in folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path()) {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            if name.contains("nvrtc-builtins") && !name.contains(".alt.") {
                // SAFETY: This is NVIDIA's library, whose initialisers need nothing from us.
                std::mem::forget(unsafe { Library::new(&path) });
            }
        }
    }

    /// Gives the function `name` to `call`, and checks the status that it returns.
    ///
    /// # Safety
    /// `F` must be the type of that function.
    unsafe fn call<F: Copy>(&self, name: &str, call: impl FnOnce(F) -> Status) -> Result<()> {
        // SAFETY: The caller has given the right type.
        let function = unsafe { self.library.get::<F>(name) };
        match call(*function.map_err(|_| format!("it lacks {name}"))?) {
            0 => Ok(()),
            status => Err(format!("{name} has failed with error {status}")),
        }
    }

    /// The major and the minor version.
    pub fn version(&self) -> Result<(i32, i32)> {
        type Version = unsafe extern "C" fn(*mut c_int, *mut c_int) -> Status;
        let [mut major, mut minor] = [0; 2];
        // SAFETY: This is the function's type, and both pointers are valid.
        unsafe { self.call("nvrtcVersion", |get: Version| get(&mut major, &mut minor)) }?;
        Ok((major, minor))
    }

    /// The compute capabilities for which it compiles, without their point, such as 90.
    pub fn architectures(&self) -> Result<Vec<i32>> {
        type Get = unsafe extern "C" fn(*mut c_int) -> Status;
        let mut count = 0;
        // SAFETY: This is the function's type, and the pointer is valid.
        unsafe { self.call("nvrtcGetNumSupportedArchs", |get: Get| get(&mut count)) }?;
        let mut all = vec![0; count as usize];
        // SAFETY: This is the function's type, and the list has the length that NVRTC has given.
        unsafe { self.call("nvrtcGetSupportedArchs", |get: Get| get(all.as_mut_ptr())) }?;
        Ok(all)
    }

    pub fn compile(&self, source: &str, options: &[String]) -> Result<Compiled> {
        type Compile = unsafe extern "C" fn(Handle, c_int, *const *const c_char) -> Status;
        let terminated = |text: &str| CString::new(text).expect("it has no zero byte");
        let source = terminated(source);
        let options = Vec::from_iter(options.iter().map(|option| terminated(option)));
        let pointers = Vec::from_iter(options.iter().map(|option| option.as_ptr()));
        let program = self.create(&source)?;
        // SAFETY: This is the function's type. The program, its source and the options are alive.
        let compiled = unsafe {
            self.call("nvrtcCompileProgram", |compile: Compile| {
                compile(program.handle, pointers.len() as c_int, pointers.as_ptr())
            })
        };
        let log = program.bytes("nvrtcGetProgramLog")?;
        let log = String::from_utf8_lossy(&log).trim_end_matches(['\0', '\n']).to_owned();
        match compiled {
            Ok(()) => Ok(Compiled { cubin: program.bytes("nvrtcGetCUBIN")?, log }),
            Err(cause) => Err(format!("{cause}. {log}")),
        }
    }

    fn create(&self, source: &CStr) -> Result<Program<'_>> {
        type Text = *const c_char;
        type Create = unsafe extern "C" fn(
            *mut Handle,
            Text,
            Text,
            c_int,
            *const Text,
            *const Text,
        ) -> Status;
        let mut handle = null_mut();
        // SAFETY: This is the function's type. Both texts end with a zero, and there is no header.
        unsafe {
            self.call("nvrtcCreateProgram", |create: Create| {
                create(&mut handle, source.as_ptr(), c"binary.cu".as_ptr(), 0, null(), null())
            })
        }?;
        Ok(Program { nvrtc: self, handle })
    }
}

impl Program<'_> {
    /// What the function `name` gives: the log or the cubin.
    fn bytes(&self, name: &str) -> Result<Vec<u8>> {
        let Self { nvrtc, handle } = *self;
        let mut size = 0;
        // SAFETY: Both such functions have this type. The program is alive.
        unsafe { nvrtc.call(&format!("{name}Size"), |get: GetSize| get(handle, &mut size)) }?;
        let mut bytes = vec![0; size];
        // SAFETY: Both such functions have this type. The buffer has the size that NVRTC asked for.
        unsafe { nvrtc.call(name, |get: GetBytes| get(handle, bytes.as_mut_ptr())) }?;
        Ok(bytes)
    }
}

impl Drop for Program<'_> {
    fn drop(&mut self) {
        type Destroy = unsafe extern "C" fn(*mut Handle) -> Status;
        let Self { nvrtc, handle } = self;
        // SAFETY: This is the function's type, and nothing uses the program after this.
        let _ = unsafe { nvrtc.call("nvrtcDestroyProgram", |destroy: Destroy| destroy(handle)) };
    }
}
