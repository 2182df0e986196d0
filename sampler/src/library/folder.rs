//! Listing the banks in a folder, with their files in SuperDirt's order.

use std::path::{Path, PathBuf};
use std::{fs, io};

use super::FolderError;

/// The extensions that SuperDirt reads, then the others. Those come last in a bank, so that the
/// same `n` picks the same file in both.
const EXTENSIONS: [&[&str]; 2] = [
    &["wav", "aif", "aiff", "aifc"],
    &["flac", "ogg", "oga", "mp3"],
];

/// The name and files of each folder in `folder`, then of `folder` itself, if they hold audio.
pub(super) fn banks(folder: &Path) -> Result<Vec<(String, Vec<PathBuf>)>, FolderError> {
    let error = |cause| FolderError {
        path: folder.to_owned(),
        cause,
    };
    let inside = list(folder).map_err(error)?;
    let mut banks: Vec<_> = (inside.iter())
        .filter_map(|path| bank(path, list(path).ok()?))
        .collect();
    // A path such as `.` has a name only once it is resolved.
    let named = match folder.file_name() {
        Some(_) => folder.to_owned(),
        None => folder.canonicalize().map_err(error)?,
    };
    banks.extend(bank(&named, inside));
    Ok(banks)
}

/// What is in `folder`, sorted bytewise. Hidden files, like macOS's `._kick.wav`, are left out.
fn list(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut names: Vec<_> = (fs::read_dir(folder)?.flatten())
        .map(|entry| entry.file_name())
        .filter(|name| !name.as_encoded_bytes().starts_with(b"."))
        .collect();
    names.sort();
    Ok(names.iter().map(|name| folder.join(name)).collect())
}

fn bank(folder: &Path, mut files: Vec<PathBuf>) -> Option<(String, Vec<PathBuf>)> {
    files.retain(|path| rank(path).is_some() && !path.is_dir());
    files.sort_by_key(|path| rank(path));
    let name = folder.file_name()?.to_string_lossy().into_owned();
    (!files.is_empty()).then_some((name, files))
}

/// Which group of [`EXTENSIONS`] the file belongs to.
fn rank(path: &Path) -> Option<usize> {
    let extension = path.extension()?;
    EXTENSIONS.iter().position(|group| {
        group
            .iter()
            .any(|known| extension.eq_ignore_ascii_case(known))
    })
}
