//! Folders and names for new files, which take no older one's.

use std::io::{self, ErrorKind};
use std::path::Path;

/// Whether a path that may name a file or a folder means a folder, which need not exist.
pub(crate) fn is_folder(path: &Path) -> bool {
    path.extension().is_none() || path.is_dir()
}

/// Makes it unless it is there. If a file has its name, the error says so in plain words.
pub(crate) fn make_folder(path: &Path) -> io::Result<()> {
    std::fs::create_dir_all(path).map_err(|error| match error.kind() {
        ErrorKind::AlreadyExists => io::Error::other("it is not a folder"),
        _ => error,
    })
}

/// The date and the time of day, so that names sort by age.
pub(crate) fn by_time() -> String {
    chrono::Local::now().format("%Y-%m-%d-%H%M%S").to_string()
}

/// `name`, or else the first of `name-2`, `name-3` and so on that is free.
pub(crate) fn first_free(name: &str, mut is_free: impl FnMut(&str) -> bool) -> String {
    let numbered = (2_u64..).map(|number| format!("{name}-{number}"));
    let mut all = [name.to_owned()].into_iter().chain(numbered);
    all.find(|name| is_free(name)).unwrap_or_default()
}
