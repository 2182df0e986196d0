//! The files around a piece: its boot file, its scripts and its neighbours.

use std::env;
use std::path::{Path, PathBuf};

use tidal_lang::{Files, Source};

use crate::failure::reason;
use crate::text;

const BOOT_FILE: &str = "BootTidal.hs";

/// How many files are searched for a name that a piece lacks.
const MAX_NEIGHBOURS: usize = 500;

/// Finds files by the names of their sources, which are paths.
#[derive(Debug)]
pub(crate) struct Folder;

impl Files for Folder {
    /// The nearest one up to the root of the piece's repository; outside any, only one beside it.
    fn boot(&self, piece: &Source) -> Option<Source> {
        let folder = folder_of(piece).canonicalize().ok()?;
        let above = folder
            .ancestors()
            .position(|folder| folder.join(".git").exists())
            .unwrap_or(0);
        let boot = folder
            .ancestors()
            .take(above + 1)
            .find_map(|folder| read(&folder.join(BOOT_FILE)).ok())?;
        (boot.text() != piece.text()).then_some(boot)
    }

    fn read(&self, from: &Source, path: &str) -> Result<Source, String> {
        let in_home = path
            .strip_prefix("~/")
            .and_then(|rest| Some(env::home_dir()?.join(rest)));
        let path = in_home.unwrap_or_else(|| folder_of(from).join(path));
        // As in `:load Helpers`.
        read(&path).or_else(|reason| read(&path.with_added_extension("hs")).map_err(|_| reason))
    }

    fn neighbours(&self, piece: &Source) -> Vec<Source> {
        let entries = folder_of(piece).read_dir().into_iter().flatten().flatten();
        let is_code = |path: &PathBuf| {
            path.extension()
                .is_some_and(|extension| extension == "tidal" || extension == "hs")
        };
        let own_name = Path::new(piece.name()).file_name();
        let mut paths: Vec<PathBuf> = entries
            .map(|entry| entry.path())
            .filter(|path| is_code(path) && path.file_name() != own_name)
            .collect();
        paths.sort();
        let named = |path: &PathBuf| {
            Some(Source::new(
                path.file_name()?.to_str()?,
                read(path).ok().filter(|file| !file.is_private())?.text(),
            ))
        };
        paths
            .iter()
            .take(MAX_NEIGHBOURS)
            .filter_map(named)
            .collect()
    }
}

fn folder_of(source: &Source) -> &Path {
    let parent = Path::new(source.name()).parent();
    parent
        .filter(|parent| !parent.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}

/// A pipe or a device is refused, since reading it might never end.
pub(crate) fn read(path: &Path) -> Result<Source, String> {
    if !path.metadata().map_err(|error| reason(&error))?.is_file() {
        return Err("it is not a file".to_owned());
    }
    let bytes = text::read(path).map_err(|error| reason(&error))?;
    Ok(text::script(path, &bytes))
}
