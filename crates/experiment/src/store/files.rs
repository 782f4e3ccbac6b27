//! Replacing a file in one step, and keeping a folder to one process.

use anyhow::{Context, Result};
use magic_common::terminal::console::remark;
use std::fs::{self, File, TryLockError};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// Ends the name of a file that is still being written.
pub const PARTIAL: &str = ".partial";

/// Whether a file must be on the disk, and so outlast a power cut, before it replaces the old one.
#[derive(Clone, Copy, PartialEq)]
pub enum Durability {
    Synced,
    /// For what can be made again cheaply.
    Cached,
}

impl Durability {
    /// A file system that cannot sync, such as an SMB share on macOS, is left to its own cache.
    pub(super) fn ensure(self, file: &File) -> io::Result<()> {
        if self == Self::Cached {
            return Ok(());
        }
        file.sync_data().or_else(|error| if is_unsupported(&error) { Ok(()) } else { Err(error) })
    }
}

/// Whether an error of a sync says that the file system has no such operation.
fn is_unsupported(error: &io::Error) -> bool {
    #[cfg(unix)]
    let codes = [nix::libc::ENOTSUP, nix::libc::ENOTTY, nix::libc::EINVAL];
    // ERROR_INVALID_FUNCTION and ERROR_NOT_SUPPORTED.
    #[cfg(not(unix))]
    let codes = [1, 50];
    error.kind() == io::ErrorKind::Unsupported
        || error.raw_os_error().is_some_and(|code| codes.contains(&code))
}

/// Readers see the old content or the new, never a part. A failure leaves the old content.
pub fn replace_file(path: &Path, content: &[u8], durability: Durability) -> Result<()> {
    replace_by_writing(path, durability, |file| file.write_all(content))
}

/// The same for content that is too large to be held in memory.
pub fn replace_by_writing(
    path: &Path,
    durability: Durability,
    write: impl FnOnce(&mut File) -> io::Result<()>,
) -> Result<()> {
    replace_closing_with(close, path, write, durability)
}

fn replace_closing_with(
    close: fn(File) -> io::Result<()>,
    path: &Path,
    fill: impl FnOnce(&mut File) -> io::Result<()>,
    durability: Durability,
) -> Result<()> {
    let mut partial = path.as_os_str().to_owned();
    partial.push(PARTIAL);
    let write = || {
        let mut file = File::create(&partial)?;
        fill(&mut file)?;
        durability.ensure(&file)?;
        close(file)?;
        fs::rename(&partial, path)
    };
    let written = write().inspect_err(|_| drop(fs::remove_file(&partial)));
    written.with_context(|| format!("cannot write {}", path.display()))
}

/// On NFS a full quota may show only here, and dropping a `File` would hide it.
#[cfg(unix)]
fn close(file: File) -> io::Result<()> {
    Ok(nix::unistd::close(file)?)
}

#[cfg(not(unix))]
fn close(file: File) -> io::Result<()> {
    drop(file);
    Ok(())
}

/// The operating system holds the lock, so it ends with the process, however that ends.
pub struct Lock {
    path: PathBuf,
    _file: File,
}

impl Lock {
    /// `None` if another process holds it.
    pub fn take(folder: &Path) -> Result<Option<Self>> {
        let path = folder.join(".lock");
        let unwritable = || format!("cannot write to the folder {}", folder.display());
        fs::create_dir_all(folder).with_context(unwritable)?;
        loop {
            let file = File::create(&path).with_context(unwritable)?;
            match file.try_lock() {
                Err(TryLockError::WouldBlock) => return Ok(None),
                Err(TryLockError::Error(error)) => {
                    remark!(
                        "{} cannot be locked ({error}): run one process on it at a time.",
                        folder.display()
                    );
                }
                // The last holder removed the file between our opening and locking it.
                Ok(()) if !is_at(&file, &path) => continue,
                Ok(()) => {}
            }
            return Ok(Some(Self { path, _file: file }));
        }
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.path);
    }
}

#[cfg(unix)]
fn is_at(file: &File, path: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    matches!((file.metadata(), fs::metadata(path)), (Ok(a), Ok(b)) if a.ino() == b.ino())
}

#[cfg(not(unix))]
fn is_at(_: &File, path: &Path) -> bool {
    path.exists()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[cfg(unix)]
    #[test]
    fn a_file_that_cannot_be_synced_is_no_error_but_a_full_disk_is() {
        let (_reader, writer) = io::pipe().unwrap();
        let pipe = File::from(std::os::fd::OwnedFd::from(writer));
        assert!(pipe.sync_data().is_err());
        Durability::Synced.ensure(&pipe).unwrap();
        assert!(!is_unsupported(&io::Error::from_raw_os_error(nix::libc::ENOSPC)));
    }

    #[test]
    fn an_error_at_close_leaves_the_old_file() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("checkpoint");
        replace_file(&path, b"good", Durability::Cached).unwrap();
        let over_quota = |_| Err(io::ErrorKind::QuotaExceeded.into());
        assert!(
            replace_closing_with(
                over_quota,
                &path,
                |file| file.write_all(b"cut"),
                Durability::Cached
            )
            .is_err()
        );
        assert_eq!(fs::read(&path).unwrap(), b"good");
        assert_eq!(folder.path().read_dir().unwrap().count(), 1);
    }
}
