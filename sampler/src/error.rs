//! What can go wrong in finding a sound. Names and paths are printed with controls escaped.

use std::io;
use std::path::{Path, PathBuf};

use crate::limits::MAX_SAMPLE_MEGABYTES;

/// Why a sound cannot be played in full. Equal errors are the same fault, which need be told only once.
#[derive(Clone, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[non_exhaustive]
pub enum SoundError {
    /// No bank has the name.
    #[error("there is no sound named `{}`", printable(name))]
    Unknown {
        /// The name that was asked for.
        name: String,
    },
    /// The file is not usable audio.
    #[error("cannot play {}: {}", printable_path(path), printable(cause))]
    Unreadable {
        /// The file.
        path: PathBuf,
        /// What is wrong with it.
        cause: String,
    },
    /// The file ends before its header says. See [`Sound::flaw`](crate::Sound::flaw).
    #[error(
        "{} is cut off; the {percent}% that is there plays",
        printable_path(path)
    )]
    Truncated {
        /// The file.
        path: PathBuf,
        /// How much of it is there.
        percent: u64,
    },
    /// A unit of an instrument or an effect asked for a sample, and the name is a synth's.
    #[error("`{}` is a synth, so it has no sample to be read", printable(name))]
    NotASample {
        /// The name that was asked for.
        name: String,
    },
    /// Such a unit asked for a file that is too long to be held in memory.
    #[error(
        "`{}` is too long for an instrument or an effect to read; `s` can play it",
        printable(name)
    )]
    NotInMemory {
        /// The name that was asked for.
        name: String,
    },
    /// The file is not usable audio, so the other files of its bank are numbered without it.
    #[error(
        "cannot play {}: {}; `n` passes over it",
        printable_path(path),
        printable(cause)
    )]
    LeftOut {
        /// The file.
        path: PathBuf,
        /// What is wrong with it.
        cause: String,
    },
    /// The files that are loaded leave no room for this one.
    #[error("samples can take at most {MAX_SAMPLE_MEGABYTES} MB of memory, so some stay silent")]
    MemoryFull,
}

/// A folder of samples cannot be listed.
#[derive(Debug, thiserror::Error)]
#[error("cannot read the samples folder {}: {cause}", printable_path(path))]
pub struct FolderError {
    pub(crate) path: PathBuf,
    pub(crate) cause: io::Error,
}

fn printable_path(path: &Path) -> String {
    printable(&path.to_string_lossy())
}

fn printable(text: &str) -> String {
    let mut shown = String::new();
    for c in text.chars() {
        if c.is_control() {
            shown.extend(c.escape_default());
        } else {
            shown.push(c);
        }
    }
    shown
}
