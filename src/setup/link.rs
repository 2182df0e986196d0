//! Gives the program another name: by a symbolic link, or by a copy where links need privileges.

use std::path::Path;
use std::{fs, io};

/// Whether `path` holds nothing, or only what [`make`] put there.
pub(super) fn is_free(path: &Path, program: &Path) -> bool {
    path.symlink_metadata().is_err() || is_ours(path, program)
}

/// The program may have moved since the link was made.
#[cfg(unix)]
fn is_ours(path: &Path, program: &Path) -> bool {
    fs::read_link(path).is_ok_and(|target| target == program || target.ends_with("tidal-synth"))
}

#[cfg(unix)]
pub(super) fn make(path: &Path, program: &Path) -> io::Result<()> {
    if fs::read_link(path).is_ok_and(|target| target == program) {
        return Ok(());
    }
    // The old link stays until there is a new one.
    let link = |temporary: &Path| std::os::unix::fs::symlink(program, temporary);
    let made = tempfile::Builder::new().make_in(path.parent().unwrap_or(path), link)?;
    Ok(made.persist(path)?)
}

/// The extension of the empty file that marks a copy as ours.
#[cfg(not(unix))]
const MARK: &str = "tidal-synth";

#[cfg(not(unix))]
fn is_ours(path: &Path, _: &Path) -> bool {
    path.with_extension(MARK).is_file()
}

#[cfg(not(unix))]
pub(super) fn make(path: &Path, program: &Path) -> io::Result<()> {
    fs::write(path.with_extension(MARK), "")?;
    tidal_host::PendingFile::of(path, &fs::read(program)?)?.keep()
}
