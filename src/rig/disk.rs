//! All that a `.scd` file can reach on the disk: other such files, sound files, and lists of names.

use std::cell::RefCell;
use std::env;
use std::path::{Path, PathBuf};

use tidal_graph::Buffer;
use tidal_host::Library;
use tidal_journal::{Answer, RigReading};
use tidal_lang::Source;
use tidal_sclang::{Files, Input, KnownFolder, Loaded};
use walkdir::WalkDir;

use crate::failure::Failure;
use crate::watch::Watcher;
use crate::{folder, project, text};

/// How far down a folder is searched for definitions, and how many files it can give.
const MAX_DEPTH: usize = 4;
const MAX_FILES: usize = 2048;

/// How many levels of a pattern can have a `*`, and how many paths it gives. More could search a whole disk.
const MAX_WILD_LEVELS: usize = 3;
const MAX_MATCHES: usize = 20_000;

#[derive(Default)]
pub(crate) struct Disk {
    /// The texts that have been read, which are to be watched.
    files: RefCell<Vec<(PathBuf, Vec<u8>)>>,
    /// All its answers, for a journal.
    reading: RefCell<RigReading>,
}

/// Runs these files, and those in these folders.
pub(crate) fn read_all(given: &[PathBuf]) -> Result<(Loaded, Disk), Failure> {
    let (disk, mut inputs) = (Disk::default(), Vec::new());
    for path in given {
        for file in files_in(path)? {
            let unreadable =
                |reason| Failure::Input(format!("cannot read {}: {reason}", file.display()));
            inputs.push(match has_extension(&file, "scsyndef") {
                true => Input::Compiled(
                    Source::new(&file.to_string_lossy(), ""),
                    disk.bytes(&file).map_err(unreadable)?,
                ),
                false => Input::Text(disk.text(&file).map_err(unreadable)?),
            });
        }
    }
    let loaded = tidal_sclang::load(&inputs, &disk);
    disk.reading.borrow_mut().inputs = inputs;
    Ok((loaded, disk))
}

fn files_in(path: &Path) -> Result<Vec<PathBuf>, Failure> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let is_shown = |entry: &walkdir::DirEntry| {
        entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".")
    };
    let entries = WalkDir::new(path)
        .max_depth(MAX_DEPTH)
        .sort_by_file_name()
        .into_iter();
    let files = entries
        .filter_entry(is_shown)
        .flatten()
        .map(|entry| entry.into_path());
    let files = files.filter(|file| {
        file.is_file() && (has_extension(file, "scd") || has_extension(file, "scsyndef"))
    });
    let mut files = Vec::from_iter(files.take(MAX_FILES + 1));
    // A compiled file is often an older form of a text beside it.
    files.sort_by_key(|file| has_extension(file, "scd"));
    match files.len() {
        0 => Err(format!(
            "there is no .scd or .scsyndef file in {}",
            path.display()
        )),
        1..=MAX_FILES => Ok(files),
        _ => Err(format!(
            "there are more than {MAX_FILES} such files in {}",
            path.display()
        )),
    }
    .map_err(Failure::Input)
}

pub(super) fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension()
        .is_some_and(|it| it.eq_ignore_ascii_case(wanted))
}

impl Disk {
    pub(super) fn finish(self) -> (Vec<Watcher>, RigReading) {
        let files = self.files.into_inner().into_iter();
        let watchers = files.map(|(path, bytes)| Watcher::new(&path, bytes));
        (watchers.collect(), self.reading.into_inner())
    }

    fn bytes(&self, path: &Path) -> Result<Vec<u8>, String> {
        let (bytes, mut read) = (folder::read_bytes(path)?, self.files.borrow_mut());
        if !read.iter().any(|(known, _)| known == path) {
            read.push((path.to_owned(), bytes.clone()));
        }
        Ok(bytes)
    }

    /// Errors quote it, so a stranger's file must not lead to any other kind.
    fn text(&self, path: &Path) -> Result<Source, String> {
        let is_code = |path: &Path| has_extension(path, "scd") || has_extension(path, "sc");
        if !is_code(path) || path.canonicalize().is_ok_and(|target| !is_code(&target)) {
            return Err("its name does not end in .scd".to_owned());
        }
        // SuperCollider's files find their neighbours by their own whole path.
        let whole = std::path::absolute(path).unwrap_or(path.to_owned());
        Ok(Source::new(
            &whole.to_string_lossy(),
            &text::decode(&self.bytes(path)?),
        ))
    }
}

impl Files for Disk {
    fn read(&self, from: &Source, path: &str) -> Result<Source, String> {
        let found = self.text(&locate(from, path));
        Answer::add(
            &mut self.reading.borrow_mut().texts,
            from,
            path,
            found.clone(),
        );
        found
    }

    fn sound(&self, from: &Source, path: &str) -> Result<Buffer, String> {
        let file = locate(from, path);
        let buffer = match file.is_file() {
            true => Library::buffer(&file).map_err(|error| error.to_string()),
            false => Err("there is no such file".to_owned()),
        };
        let found = buffer.as_ref().map(|_| file).map_err(Clone::clone);
        Answer::add(&mut self.reading.borrow_mut().sounds, from, path, found);
        buffer
    }

    fn matching(&self, from: &Source, pattern: &str) -> Vec<String> {
        let shown = |path: PathBuf| {
            path.to_string_lossy().into_owned() + if path.is_dir() { "/" } else { "" }
        };
        let found = Vec::from_iter(matching(from, pattern).into_iter().map(shown));
        Answer::add(
            &mut self.reading.borrow_mut().matches,
            from,
            pattern,
            Ok(found.clone()),
        );
        found
    }

    fn folder(&self, which: KnownFolder) -> String {
        let found = (which, known_folder(which).to_string_lossy().into_owned());
        let folders = &mut self.reading.borrow_mut().folders;
        folders.extend((!folders.contains(&found)).then(|| found.clone()));
        found.1
    }
}

pub(super) fn locate(from: &Source, path: &str) -> PathBuf {
    project::locate(project::folder_of(Path::new(from.name())), path)
}

/// The paths that fit a pattern, in order. Hidden ones do not.
pub(super) fn matching(from: &Source, pattern: &str) -> Vec<PathBuf> {
    let whole = locate(from, pattern);
    let is_wild = |part: &str| part.contains(['*', '?']);
    let whole = whole.to_string_lossy().replace('\\', "/");
    if whole.split('/').filter(|part| is_wild(part)).count() > MAX_WILD_LEVELS
        || whole.contains("**")
    {
        return Vec::new();
    }
    let parts = whole.split('/').map(|part| {
        if is_wild(part) {
            part.to_owned()
        } else {
            glob::Pattern::escape(part)
        }
    });
    let options = glob::MatchOptions {
        require_literal_leading_dot: true,
        ..glob::MatchOptions::new()
    };
    let found = glob::glob_with(&Vec::from_iter(parts).join("/"), options);
    found
        .into_iter()
        .flatten()
        .flatten()
        .take(MAX_MATCHES)
        .collect()
}

pub(crate) fn known_folder(which: KnownFolder) -> PathBuf {
    let own = |folder: Option<PathBuf>| folder.unwrap_or_default().join("SuperCollider");
    match which {
        KnownFolder::Home => env::home_dir().unwrap_or_default(),
        KnownFolder::AppSupport => own(dirs::data_local_dir()),
        KnownFolder::Config => own(dirs::config_local_dir()),
        KnownFolder::Extensions => own(dirs::data_local_dir()).join("Extensions"),
        KnownFolder::Resources => "/usr/share/SuperCollider".into(),
    }
}
