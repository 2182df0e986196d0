//! Listing the banks in a folder, with their files in SuperDirt's order.

use std::path::{Path, PathBuf};
use std::{fs, io};

use unicode_normalization::UnicodeNormalization;

use super::NamedBank;
use super::lazy_sound::Origin;
use super::stamp::Stamp;
use crate::{FolderError, SoundError};

/// The extensions that SuperDirt reads, then the others. Those come last in a bank, so that the
/// same `n` picks the same file in both.
const EXTENSIONS: [&[&str]; 3] = [
    &["wav", "aif", "aiff", "aifc"],
    &["flac", "ogg", "oga", "mp3"],
    // The last five cannot be decoded. They are listed so that their format is named.
    &[
        "m4a", "aac", "caf", "w64", "rf64", "au", "opus", "wma", "wv", "ape", "webm",
    ],
];

pub(super) struct Found {
    /// With each accent and its letter as one character, as people type them and unlike macOS.
    pub name: String,
    pub folder: PathBuf,
    pub sounds: Vec<Origin>,
}

/// Each folder in `folder`, then `folder` itself, if they hold audio. All are added to `listed`.
pub(super) fn banks(
    folder: &Path,
    listed: &mut Vec<(PathBuf, Stamp)>,
) -> Result<Vec<Found>, FolderError> {
    let mut list = |folder: &Path| {
        listed.push((folder.to_owned(), Stamp::of(folder)));
        list(folder)
    };
    let error = |cause| FolderError {
        path: folder.to_owned(),
        cause,
    };
    let inside = list(folder).map_err(error)?;
    let mut banks: Vec<_> = (inside.iter())
        .filter(|path| !path.is_file())
        .filter_map(|path| {
            bank(
                path,
                list(path).map_or_else(|cause| unlisted(path, &cause), audio),
            )
        })
        .collect();
    // A path such as `.` has a name only once it is resolved.
    let named = match folder.file_name() {
        Some(_) => folder.to_owned(),
        None => folder.canonicalize().map_err(error)?,
    };
    banks.extend(bank(&named, audio(inside)));
    Ok(banks)
}

/// There is none if its paths hold no audio. Its folders are added to `listed`.
pub(super) fn named(bank: &NamedBank, listed: &mut Vec<(PathBuf, Stamp)>) -> Option<Found> {
    let sounds = bank.paths.iter().flat_map(|path| {
        listed.push((path.clone(), Stamp::of(path)));
        audio(if path.is_file() {
            vec![path.clone()]
        } else {
            list(path).unwrap_or_default()
        })
    });
    let sounds = Vec::from_iter(sounds);
    let folder = bank.paths.first().filter(|_| !sounds.is_empty())?.clone();
    Some(Found {
        name: bank.name.nfc().collect(),
        folder,
        sounds,
    })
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

fn bank(folder: &Path, sounds: Vec<Origin>) -> Option<Found> {
    let name = folder.file_name()?.to_string_lossy().nfc().collect();
    (!sounds.is_empty()).then(|| Found {
        name,
        folder: folder.to_owned(),
        sounds,
    })
}

fn audio(mut files: Vec<PathBuf>) -> Vec<Origin> {
    files.retain(|path| rank(path).is_some() && !path.is_dir());
    files.sort_by_key(|path| rank(path));
    files.into_iter().map(Origin::File).collect()
}

/// A bank that cannot be listed says why when it is played, rather than giving way to the kit.
fn unlisted(folder: &Path, cause: &io::Error) -> Vec<Origin> {
    vec![Origin::Fault(SoundError::Unreadable {
        path: folder.to_owned(),
        cause: cause.to_string(),
    })]
}

/// Which group of [`EXTENSIONS`] the file belongs to.
pub(super) fn rank(path: &Path) -> Option<usize> {
    let extension = path.extension()?;
    EXTENSIONS.iter().position(|group| {
        group
            .iter()
            .any(|known| extension.eq_ignore_ascii_case(known))
    })
}
