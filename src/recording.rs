//! The name of a recording, which `--record` gives or leaves to the time of day.

use std::fs;
use std::path::{Path, PathBuf};

use crate::{naming, terminal};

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
    if !naming::is_folder(given) {
        return given.to_owned();
    }
    // If this fails, so does the recording, which says why.
    let _ = fs::create_dir_all(given);
    let named = |name: &str| given.join(format!("{name}.wav"));
    let is_free = |name: &str| named(name).symlink_metadata().is_err();
    let file = named(&naming::first_free(&naming::by_time(), is_free));
    terminal::say(format_args!("recording to {}", file.display()));
    file
}
