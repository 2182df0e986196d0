//! The name of a recording, which `--record` gives or leaves to the time of day.

use std::fs;
use std::path::{Path, PathBuf};

use crate::terminal;

/// The value of `--record`.
pub(crate) fn parse(path: PathBuf) -> Result<PathBuf, &'static str> {
    match path.extension() {
        Some(extension) if !extension.eq_ignore_ascii_case("wav") && !path.is_dir() => {
            Err("the sound is written as WAV, so give a folder or a name that ends in .wav")
        }
        _ => Ok(path),
    }
}

/// The file to record to. For a folder, it makes that and says which name the take has.
pub(crate) fn file(given: &Path) -> PathBuf {
    if given.extension().is_some() && !given.is_dir() {
        return given.to_owned();
    }
    // If this fails, so does the recording, which says why.
    let _ = fs::create_dir_all(given);
    let time = chrono::Local::now().format("%Y-%m-%d-%H%M%S");
    let mut file = given.join(format!("{time}.wav"));
    for number in 2.. {
        if file.symlink_metadata().is_err() {
            break;
        }
        file = given.join(format!("{time}-{number}.wav"));
    }
    terminal::say(format_args!("recording to {}", file.display()));
    file
}
