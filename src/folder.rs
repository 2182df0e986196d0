//! The files around a piece: its boot files, its scripts and its neighbours.

use std::path::{Path, PathBuf};

use tidal_lang::{Files, Source};

use crate::failure::reason;
use crate::project::{self, Project};
use crate::text;

/// How many files, and how many bytes of them, are searched for a name that a piece lacks.
const MAX_NEIGHBOURS: usize = 3000;
const MAX_NEIGHBOUR_BYTES: usize = 16 << 20;

/// Parts of the names of files that are more likely to hold helpers than to be other pieces.
const OF_HELPERS: [&str; 9] = [
    ".hs", ".ghci", "boot", "func", "helper", "init", "lib", "setup", "start",
];

/// Finds files by the names of their sources, which are paths.
#[derive(Debug)]
pub(crate) struct Folder {
    /// With none, a boot file is looked for at each reading.
    pub boot_files: Vec<PathBuf>,
}

impl Folder {
    fn boot_paths(&self, piece: &Source) -> Vec<PathBuf> {
        match self.boot_files.is_empty() {
            true => Vec::from_iter(project_of(piece).boot_file()),
            false => self.boot_files.clone(),
        }
    }
}

impl Files for Folder {
    fn boot(&self, piece: &Source) -> Option<Source> {
        self.boot_files(piece).pop()
    }

    fn boot_files(&self, piece: &Source) -> Vec<Source> {
        let paths = self.boot_paths(piece).into_iter();
        let files = paths.filter_map(|path| read(&path).ok());
        files.filter(|boot| boot.text() != piece.text()).collect()
    }

    fn read(&self, from: &Source, path: &str) -> Result<Source, String> {
        let path = project::locate(folder_of(from), path);
        // As in `:load Helpers`.
        read(&path).or_else(|reason| read(&path.with_added_extension("hs")).map_err(|_| reason))
    }

    fn neighbours(&self, piece: &Source) -> Vec<Source> {
        let Ok(folder) = folder_of(piece).canonicalize() else {
            return Vec::new();
        };
        let own = folder.join(Path::new(piece.name()).file_name().unwrap_or_default());
        let entries = project_of(piece).contents().into_iter();
        let mut files: Vec<(String, PathBuf)> = entries
            .filter(|it| !it.is_folder && text::is_named_as_code(&it.path) && it.path != own)
            .map(|it| (project::way(&folder, &it.path), it.path))
            .collect();
        files.sort_by_cached_key(|(name, _)| {
            let name = name.to_lowercase();
            !OF_HELPERS.iter().any(|part| name.contains(part))
        });
        let mut bytes = 0;
        (files.iter().take(MAX_NEIGHBOURS))
            .filter_map(|(name, path)| Some((name, read(path).ok()?)))
            .filter(|(_, file)| !file.is_private())
            .map(|(name, file)| Source::new(name, file.text()))
            .take_while(|file| {
                bytes += file.text().len();
                bytes <= MAX_NEIGHBOUR_BYTES
            })
            .collect()
    }

    fn setting_to_load(&self, piece: &Source, neighbour: &str) -> Option<String> {
        let mut paths = self.boot_paths(piece);
        paths.push(folder_of(piece).join(neighbour));
        let mut paths = Vec::from_iter(paths.iter().filter_map(|it| it.canonicalize().ok()));
        paths.dedup();
        project_of(piece).advise_setting("boot", &paths)
    }
}

fn folder_of(source: &Source) -> &Path {
    project::folder_of(Path::new(source.name()))
}

fn project_of(piece: &Source) -> Project {
    Project::around(folder_of(piece))
}

pub(crate) fn read(path: &Path) -> Result<Source, String> {
    Ok(text::script(path, &read_bytes(path)?))
}

/// A pipe or a device is refused, since reading it might never end.
pub(crate) fn read_bytes(path: &Path) -> Result<Vec<u8>, String> {
    if !path.metadata().map_err(|error| reason(&error))?.is_file() {
        return Err("it is not a file".to_owned());
    }
    text::read(path).map_err(|error| reason(&error))
}
