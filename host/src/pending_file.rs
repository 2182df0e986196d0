//! Writing a file so that a failure leaves the old one as it was, and no half of a new one.

use std::fs::{self, File, Permissions};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::claim::{self, Standing};
use crate::temporary;

/// A complete file that has yet to get its name. Dropped, it leaves no trace.
pub struct PendingFile {
    temporary: NamedTempFile,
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
        let folder = path.parent().unwrap_or(&path);
        fs::metadata(folder)?;
        let permissions = replaceable(&path)?.or_else(usual_permissions);
        let temporary = temporary::file(folder, permissions)?;
        Ok((temporary.as_file().try_clone()?, Self { temporary, path }))
    }

    /// Looks again whether what has the name may be replaced, for keeping several files or none.
    ///
    /// # Errors
    /// If it may not, as when a recording has begun there.
    pub fn check(&self) -> io::Result<()> {
        replaceable(&self.path).map(drop)
    }

    /// Puts the file in place of any that has its name, unless that is being recorded.
    ///
    /// # Errors
    /// If that fails; the old file is then as it was.
    pub fn keep(self) -> io::Result<()> {
        // A recording can begin only under a free name, so taking a free one is a step of its own.
        let Err(taken) = self.temporary.persist_noclobber(&self.path) else {
            return Ok(());
        };
        replaceable(&self.path)?;
        Ok(taken.file.persist(&self.path).map(drop)?)
    }

    /// Gives the file its name, if nothing has that.
    ///
    /// # Errors
    /// If that fails, or with [`ErrorKind::AlreadyExists`].
    pub fn keep_new(self) -> io::Result<()> {
        match self.temporary.persist_noclobber(&self.path) {
            Ok(_) => Ok(()),
            Err(_) if self.path.symlink_metadata().is_ok() => Err(ErrorKind::AlreadyExists.into()),
            // Some file systems have only the renaming that replaces.
            Err(failed) => Ok(failed.file.persist(&self.path).map(drop)?),
        }
    }
}

/// Through a link, it is the target that is replaced.
fn target_of(path: &Path) -> io::Result<PathBuf> {
    fs::canonicalize(path).or_else(|_| std::path::absolute(path))
}

/// Fails unless `path` is free or may be replaced. Gives the permissions of what is there.
fn replaceable(path: &Path) -> io::Result<Option<Permissions>> {
    match fs::metadata(path) {
        Ok(old) if !old.is_file() => Err(io::Error::other("it is not an ordinary file")),
        Ok(old) if old.permissions().readonly() => Err(io::Error::other("it is read-only")),
        Ok(_) if matches!(claim::standing(path), Standing::Claimed) => Err(io::Error::new(
            ErrorKind::ResourceBusy,
            "it is being recorded, or another program has locked it",
        )),
        old => Ok(old.ok().map(|old| old.permissions())),
    }
}

/// Those of any new file, not a temporary file's private ones.
fn usual_permissions() -> Option<Permissions> {
    #[cfg(unix)]
    return Some(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    #[cfg(not(unix))]
    None
}
