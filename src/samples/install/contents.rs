//! What is installed of a pack, and what is left out.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fs::{self, File};
use std::path::{Path, PathBuf};

use indicatif::{ProgressBar, ProgressStyle};
use tidal_host::Library;
use walkdir::{DirEntry, WalkDir};

use super::stop_if_interrupted;
use crate::failure::{Failure, reason};
use crate::terminal;

/// How many folders deep a pack is searched for banks.
const MAX_DEPTH: usize = 5;

/// The most things that are named for being left out. The rest are counted.
const MAX_NAMED: usize = 50;

/// Files at the top of a pack whose names start so are kept, for the sake of its authors.
const CREDITS: [&str; 4] = ["licen", "copying", "readme", "authors"];

/// What is worth keeping of a pack.
#[derive(Default)]
pub(super) struct Contents {
    pub(super) banks: BTreeMap<OsString, Vec<PathBuf>>,
    credits: Vec<PathBuf>,
    /// Each with the reason.
    left_out: Vec<(PathBuf, String)>,
}

impl Contents {
    /// Each folder with audio in it is a bank. A stranger's links are not followed, only the user's.
    pub(super) fn of(root: &Path, pack: &str, follow_links: bool) -> Result<Self, Failure> {
        let is_shown = |entry: &DirEntry| entry.depth() == 0 || !is_hidden(entry.path());
        let mut folders: BTreeMap<(usize, PathBuf), Vec<PathBuf>> = BTreeMap::new();
        let mut contents = Self::default();
        for entry in WalkDir::new(root)
            .max_depth(MAX_DEPTH + 1)
            .sort_by_file_name()
            .follow_links(follow_links)
            .into_iter()
            .filter_entry(is_shown)
        {
            let mut leave_out = |path: &Path, why| {
                let path = path.strip_prefix(root).unwrap_or(path).to_owned();
                contents.left_out.push((path, why));
            };
            let entry = match entry {
                Ok(entry) => entry,
                Err(error) if error.depth() == 0 => {
                    return Err(Failure::Input(format!("cannot read the pack: {error}")));
                }
                Err(error) => {
                    let path = error.path().unwrap_or(root);
                    if !is_hidden(path) {
                        leave_out(path, why_unreadable(path, &error));
                    }
                    continue;
                }
            };
            let name = entry.file_name().to_string_lossy().to_lowercase();
            let is_credit = entry.depth() == 1 && CREDITS.iter().any(|it| name.starts_with(it));
            let is_audio = Library::reads(entry.path());
            if let Some(why) = why_left_out(&entry, is_audio || is_credit) {
                leave_out(entry.path(), why);
            } else if !entry.file_type().is_file() {
                continue;
            } else if let Some(folder) = entry.path().parent().filter(|_| is_audio) {
                let sounds = folders.entry((entry.depth(), folder.to_owned()));
                sounds.or_default().push(entry.into_path());
            } else if is_credit {
                contents.credits.push(entry.into_path());
            }
        }
        // Where two folders have one name, the deeper or later one gets a number.
        for ((depth, folder), sounds) in folders {
            let plain = folder
                .file_name()
                .filter(|_| depth > 1)
                .unwrap_or(pack.as_ref());
            let mut name = plain.to_owned();
            for number in 2.. {
                if !contents.banks.contains_key(&name) {
                    break;
                }
                name = [plain, format!("_{number}").as_ref()].into_iter().collect();
            }
            contents.banks.insert(name, sounds);
        }
        Ok(contents)
    }

    pub(super) fn name_what_is_left_out(&self) {
        for (path, why) in self.left_out.iter().take(MAX_NAMED) {
            terminal::warning(format_args!("{} is left out: {why}", path.display()));
        }
        if let more @ 1.. = self.left_out.len().saturating_sub(MAX_NAMED) {
            terminal::warning(format_args!("more files and folders are left out: {more}"));
        }
    }

    pub(super) fn place_in(&self, pack: &Path, may_move: bool) -> Result<(), Failure> {
        let folders = self
            .banks
            .iter()
            .map(|(bank, sounds)| (pack.join(bank), sounds))
            .chain([(pack.to_owned(), &self.credits)]);
        let files: Vec<(PathBuf, &PathBuf)> = folders
            .flat_map(|(folder, files)| files.iter().map(move |file| (folder.clone(), file)))
            .collect();
        let style = ProgressStyle::with_template("{wide_bar} {pos}/{len} files")
            .unwrap_or_else(|_| ProgressStyle::default_bar());
        let bar = ProgressBar::new(files.len() as u64).with_style(style);
        for (folder, file) in bar.wrap_iter(files.into_iter()) {
            stop_if_interrupted()?;
            let target = folder.join(file.file_name().unwrap_or_default());
            let place = |()| {
                if may_move {
                    fs::rename(file, &target)
                } else {
                    fs::copy(file, &target).map(drop)
                }
            };
            fs::create_dir_all(&folder)
                .and_then(place)
                .map_err(|error| Failure::file("copy", file, &error))?;
        }
        bar.finish_and_clear();
        Ok(())
    }
}

fn is_hidden(path: &Path) -> bool {
    (path.file_name()).is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
}

fn why_unreadable(path: &Path, error: &walkdir::Error) -> String {
    match error.io_error() {
        None => "it is a link to a folder above it".into(),
        Some(_) if path.is_symlink() && !path.exists() => "it is a link that leads nowhere".into(),
        Some(cause) => reason(cause).to_string(),
    }
}

/// Why an entry that is, or may hold, something that `is_wanted` cannot be installed.
fn why_left_out(entry: &DirEntry, is_wanted: bool) -> Option<String> {
    let kind = entry.file_type();
    if kind.is_dir() {
        return (entry.depth() > MAX_DEPTH)
            .then(|| format!("it is more than {MAX_DEPTH} folders deep"));
    }
    if kind.is_symlink() {
        return Some("it is a link, and those of a repository are not followed".into());
    }
    match (is_wanted, kind.is_file()) {
        (false, _) => None,
        (true, false) => Some("it is not an ordinary file".into()),
        (true, true) => File::open(entry.path())
            .err()
            .map(|cause| reason(&cause).to_string()),
    }
}
