//! Replacing a file so that a failure leaves the old one as it was.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::{NamedTempFile, TempPath};

/// A complete file that has yet to get its name. Dropped, it leaves no trace.
pub struct PendingFile {
    temporary: TempPath,
    path: PathBuf,
}

impl PendingFile {
    /// A pending file that holds `bytes`, in a temporary file beside `path`.
    ///
    /// # Errors
    /// If that cannot be written, or `path` is something other than a file that may be replaced.
    pub fn of(path: &Path, bytes: &[u8]) -> io::Result<Self> {
        let (mut file, pending) = Self::start(path)?;
        file.write_all(bytes)?;
        Ok(pending)
    }

    /// An empty pending file, and the way to write to it.
    pub(crate) fn start(path: &Path) -> io::Result<(File, Self)> {
        let path = target_of(path)?;
        let (file, temporary) = temporary_beside(&path)?.into_parts();
        Ok((file, Self { temporary, path }))
    }

    /// Puts the file in place of any that has its name.
    ///
    /// # Errors
    /// If that fails; the old file is then as it was.
    pub fn keep(self) -> io::Result<()> {
        self.temporary
            .persist(&self.path)
            .map_err(|failed| failed.error)
    }
}

/// Through a link, it is the target that is replaced.
fn target_of(path: &Path) -> io::Result<PathBuf> {
    fs::canonicalize(path).or_else(|_| std::path::absolute(path))
}

fn temporary_beside(path: &Path) -> io::Result<NamedTempFile> {
    let folder = path.parent().unwrap_or(path);
    fs::metadata(folder)?;
    let mut builder = tempfile::Builder::new();
    builder.prefix(".tidal-synth-").suffix(".part");
    match fs::metadata(path) {
        Ok(old) if !old.is_file() => return Err(io::Error::other("it is not an ordinary file")),
        Ok(old) if old.permissions().readonly() => return Err(io::Error::other("it is read-only")),
        Ok(old) => _ = builder.permissions(old.permissions()),
        // Those of any new file, not a temporary file's private ones.
        #[cfg(unix)]
        Err(_) => _ = builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666)),
        #[cfg(not(unix))]
        Err(_) => {}
    }
    builder.tempfile_in(folder)
}
