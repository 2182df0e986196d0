//! How one run tells others that it is still writing a file. A claim ends with the open file, however
//! the program ends, and never keeps another program from reading.
//!
//! On Unix it is a shared lock. Windows enforces its locks on readers and writers, so there the claim is
//! the open file itself.

use std::fs::{File, TryLockError};
use std::path::Path;
use std::time::Duration;
use std::{io, thread};

/// Whoever looks for a claim locks the file for a moment, so a lock is tried this often.
const TRIES: u32 = 5;
const PAUSE: Duration = Duration::from_millis(4);

/// What is known of the claims on a file.
pub(crate) enum Standing {
    /// Nobody can claim it until this is dropped.
    Free(Option<File>),
    Claimed,
    /// It cannot be opened, or its file system has no locks.
    Unknown,
}

/// Claims a file until it and its clones are closed.
pub(crate) fn make(file: &File) {
    if cfg!(unix) {
        let _ = patiently(|| file.try_lock_shared());
    }
}

#[cfg(not(windows))]
pub(crate) fn standing(path: &Path) -> Standing {
    // NFS gives this lock only to a writer.
    let Ok(file) = File::options().read(true).write(true).open(path) else {
        return Standing::Unknown;
    };
    match patiently(|| file.try_lock()) {
        Ok(()) => Standing::Free(Some(file)),
        Err(io::ErrorKind::WouldBlock) => Standing::Claimed,
        Err(_) => Standing::Unknown,
    }
}

#[cfg(windows)]
pub(crate) fn standing(path: &Path) -> Standing {
    use std::os::windows::fs::OpenOptionsExt;
    const SHARE_READING_AND_DELETING: u32 = 1 | 4;
    const SHARING_VIOLATION: i32 = 32;

    let mut options = File::options();
    options.read(true).share_mode(SHARE_READING_AND_DELETING);
    match options.open(path) {
        // An open file would keep its folder from being removed.
        Ok(_) => Standing::Free(None),
        Err(error) if error.raw_os_error() == Some(SHARING_VIOLATION) => Standing::Claimed,
        Err(_) => Standing::Unknown,
    }
}

fn patiently(lock: impl Fn() -> Result<(), TryLockError>) -> Result<(), io::ErrorKind> {
    let attempt = || lock().map_err(|error| io::Error::from(error).kind());
    for _ in 1..TRIES {
        match attempt() {
            Err(io::ErrorKind::WouldBlock) => thread::sleep(PAUSE),
            settled => return settled,
        }
    }
    attempt()
}

/// Whether `path` has stopped leading to `file`. A disk that does not answer is no sign of that.
pub(crate) fn has_lost_name(file: &File, path: &Path) -> bool {
    use io::ErrorKind::{NotADirectory, NotFound, PermissionDenied};
    // On some of Windows's file systems a deleted file keeps its name, and refuses all comers.
    let is_gone = |error: io::Error| match error.kind() {
        PermissionDenied => cfg!(windows),
        kind => matches!(kind, NotFound | NotADirectory),
    };
    match path.metadata() {
        Err(error) => is_gone(error),
        // Opening a pipe to compare it might wait for ever.
        Ok(named) if !named.is_file() => true,
        Ok(_) => same_file::Handle::from_path(path).map_or_else(is_gone, |named| {
            let open = file.try_clone().and_then(same_file::Handle::from_file);
            open.is_ok_and(|open| open != named)
        }),
    }
}
