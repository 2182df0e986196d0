//! A search of a whole project, for what a piece needs and does not load.

use std::collections::VecDeque;
use std::env;
use std::path::{Path, PathBuf};

use super::{Project, SETTINGS_FILE};

/// How many files and folders are looked at. A save waits for the search.
const MAX_ENTRIES: usize = 20_000;

/// How far the search goes down from each of the folders above the piece.
const MAX_DEPTH: usize = 5;

/// Folders that tools fill.
const NOT_SEARCHED: [&str; 4] = ["dist-newstyle", "node_modules", "target", "__MACOSX"];

/// What a download of a repository has only at its top.
const TOP_MARKS: [&str; 5] = [
    ".gitattributes",
    ".gitignore",
    "LICENSE",
    "LICENSE.md",
    "LICENSE.txt",
];

pub(crate) struct Entry {
    pub path: PathBuf,
    pub is_folder: bool,
}

impl Project {
    /// Its files and folders, those nearest to the piece first. Links to folders are not followed.
    pub(crate) fn contents(&self) -> Vec<Entry> {
        let (mut found, mut left) = (Vec::new(), MAX_ENTRIES);
        for top in &self.folders {
            let deepest = if self.has_root || !holds_everything(top) {
                MAX_DEPTH
            } else {
                0
            };
            let mut waiting = VecDeque::from([(top.clone(), 0)]);
            while let Some((folder, depth)) = waiting.pop_front().filter(|_| left > 0) {
                let entries = folder.read_dir().into_iter().flatten().flatten();
                let mut entries = Vec::from_iter(entries.take(left));
                left -= entries.len();
                entries.sort_by_cached_key(|entry| entry.file_name());
                for entry in entries {
                    let (name, path) = (entry.file_name(), entry.path());
                    if name.as_encoded_bytes().starts_with(b".")
                        || NOT_SEARCHED.iter().any(|it| name == *it)
                        || self.folders.contains(&path)
                    {
                        continue;
                    }
                    let is_folder = entry.file_type().is_ok_and(|kind| kind.is_dir());
                    // Downloads lie side by side, and are not parts of one project.
                    if is_folder && depth == 0 && !self.has_root && is_another_project(&path) {
                        continue;
                    } else if is_folder && depth < deepest {
                        waiting.push_back((path.clone(), depth + 1));
                    }
                    found.push(Entry { path, is_folder });
                }
            }
            if !self.has_root && has_any(top, &TOP_MARKS) {
                break;
            }
        }
        found
    }
}

/// Whether a folder is the home folder, the temporary one or above either, and so no one project.
fn holds_everything(folder: &Path) -> bool {
    (env::home_dir().into_iter().chain([env::temp_dir()]))
        .filter_map(|wide| wide.canonicalize().ok())
        .any(|wide| wide.starts_with(folder))
}

/// An archive of a repository unpacks to a folder that is named after its branch.
fn is_another_project(folder: &Path) -> bool {
    has_any(folder, &TOP_MARKS)
        || has_any(folder, &[".git", SETTINGS_FILE])
        || folder.file_name().is_some_and(|name| {
            [b"-main".as_slice(), b"-master"]
                .iter()
                .any(|end| name.as_encoded_bytes().ends_with(end))
        })
}

fn has_any(folder: &Path, names: &[&str]) -> bool {
    names.iter().any(|name| folder.join(name).exists())
}
