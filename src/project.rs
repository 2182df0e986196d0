//! The folders that belong with a piece, and what lies in them.

mod contents;

use std::env;
use std::ffi::OsStr;
use std::path::{Component, Path, PathBuf};

pub(crate) const SETTINGS_FILE: &str = "tidal-synth.toml";
pub(crate) const BOOT_FILE: &str = "BootTidal.hs";
const SAMPLES_FOLDER: &str = "samples";

/// How many folders above a piece belong with it, when nothing marks a root.
const LEVELS_WITHOUT_ROOT: usize = 3;

pub(crate) struct Project {
    /// The piece's own and those above it, nearest first. They are canonical.
    folders: Vec<PathBuf>,
    /// Whether the last of them is marked as the root.
    has_root: bool,
}

impl Project {
    /// The project of a piece, which need not exist.
    pub(crate) fn of(piece: &Path) -> Self {
        Self::around(folder_of(piece))
    }

    pub(crate) fn around(folder: &Path) -> Self {
        let folder = folder.canonicalize().ok();
        let upwards = || folder.iter().flat_map(|folder| folder.ancestors());
        let is_root =
            |folder: &Path| (folder.join(SETTINGS_FILE).exists()) || folder.join(".git").exists();
        let root = upwards().position(is_root);
        let folders = upwards().take(root.unwrap_or(LEVELS_WITHOUT_ROOT) + 1);
        Self {
            folders: folders.map(Path::to_owned).collect(),
            has_root: root.is_some(),
        }
    }

    pub(crate) fn root(&self) -> Option<&Path> {
        let last = self.folders.last().filter(|_| self.has_root);
        last.map(PathBuf::as_path)
    }

    pub(crate) fn settings_file(&self) -> Option<PathBuf> {
        Some(self.root()?.join(SETTINGS_FILE)).filter(|file| file.exists())
    }

    /// The nearest one.
    pub(crate) fn boot_file(&self) -> Option<PathBuf> {
        (self.named(BOOT_FILE)).find(|file| file.is_file() && std::fs::File::open(file).is_ok())
    }

    /// Nearest first.
    pub(crate) fn sample_folders(&self) -> impl Iterator<Item = PathBuf> {
        (self.named(SAMPLES_FOLDER)).filter(|folder| folder.read_dir().is_ok())
    }

    fn named(&self, name: &str) -> impl Iterator<Item = PathBuf> {
        (self.folders.iter()).filter_map(move |folder| in_any_case(folder, name.as_ref()))
    }

    /// Advice to give `key` these paths in the project's settings. A new file marks the root, so it
    /// goes high enough to keep in reach whatever is found today.
    pub(crate) fn advise_setting(&self, key: &str, paths: &[PathBuf]) -> Option<String> {
        let found = Vec::from_iter(self.boot_file().into_iter().chain(self.sample_folders()));
        let holds_all = |top: &&PathBuf| (paths.iter().chain(&found)).all(|it| it.starts_with(top));
        let lowest = self.folders.iter().find(holds_all).or(self.folders.last());
        let top = self.root().or(lowest.map(PathBuf::as_path))?;
        let quoted = Vec::from_iter(paths.iter().map(|path| format!("{:?}", way(top, path))));
        let value = match &quoted[..] {
            [one] => one.clone(),
            several => format!("[{}]", several.join(", ")),
        };
        let file = shortened(&top.join(SETTINGS_FILE));
        Some(format!("`{key} = {value}` in {}", file.display()))
    }
}

pub(crate) fn folder_of(file: &Path) -> &Path {
    (file.parent().filter(|it| !it.as_os_str().is_empty())).unwrap_or(Path::new("."))
}

/// The way from a folder to a path, both canonical, written as it would be on any system.
pub(crate) fn way(from: &Path, to: &Path) -> String {
    let way = pathdiff::diff_paths(to, from).unwrap_or_else(|| to.to_owned());
    match way.to_string_lossy() {
        text if text.is_empty() => ".".to_owned(),
        text => text.replace(std::path::MAIN_SEPARATOR, "/"),
    }
}

/// A canonical path as it is seen from the current folder, if that is shorter.
pub(crate) fn shortened(path: &Path) -> PathBuf {
    let here = env::current_dir().and_then(|here| here.canonicalize());
    match here.ok().and_then(|here| pathdiff::diff_paths(path, here)) {
        Some(way) if way.as_os_str().is_empty() => ".".into(),
        Some(way) if way.as_os_str().len() < path.as_os_str().len() => way,
        _ => path.to_owned(),
    }
}

/// The place that a file in `folder` means by `written`. The file may come from a system with other
/// separators, or one on which the case of letters does not count.
pub(crate) fn locate(folder: &Path, written: &str) -> PathBuf {
    let mut written = written.replace('\\', "/");
    // Two at the start name another machine on Windows, and more mean the same.
    while written.starts_with("///") {
        written.remove(0);
    }
    let (mut place, rest) = match (Path::new(&written).strip_prefix("~"), env::home_dir()) {
        (Ok(rest), Some(home)) => (home, rest),
        _ => (folder.to_owned(), Path::new(&written)),
    };
    for part in rest.components() {
        place = match part {
            Component::Normal(name) => in_any_case(&place, name).unwrap_or(place.join(name)),
            Component::CurDir => place,
            other => place.join(other),
        };
    }
    place
}

/// What `folder` holds under `name`, or else under the first that differs from it only in case.
fn in_any_case(folder: &Path, name: &OsStr) -> Option<PathBuf> {
    let exact = folder.join(name);
    if exact.exists() {
        return Some(exact);
    }
    let listed = if folder.as_os_str().is_empty() {
        Path::new(".")
    } else {
        folder
    };
    let names = listed.read_dir().ok()?.flatten().map(|it| it.file_name());
    let other = names.filter(|it| it.eq_ignore_ascii_case(name)).min()?;
    Some(folder.join(other))
}

/// The folder that an environment `variable` names in place of the system's own, on any system.
pub(crate) fn chosen_folder(variable: &str) -> Option<PathBuf> {
    Some(PathBuf::from(env::var_os(variable)?)).filter(|it| it.is_absolute())
}
