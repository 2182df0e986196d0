//! Files and folders for work in progress. Those of a run that was killed are removed by the next.

use std::fs::{self, DirEntry, File, Metadata, Permissions};
use std::io;
use std::path::Path;

use tempfile::{Builder, NamedTempFile, TempDir};

use crate::claim::{self, Standing};

/// What comes before and after the random part of a name.
type Affixes = (&'static str, &'static str);

const FILE: Affixes = (".tidal-synth-", ".part");
const FOLDER: Affixes = (".installing-", "");
const RANDOM_CHARACTERS: usize = 6;

/// The file in a folder on which its run has a claim.
const CLAIM: &str = "claim";

/// Another run may clear a new file away before it is claimed, so making one is tried this often.
const TRIES: usize = 3;

/// A claimed file in `folder`.
pub(crate) fn file(folder: &Path, permissions: Option<Permissions>) -> io::Result<NamedTempFile> {
    let mut builder = builder(FILE);
    if let Some(permissions) = permissions {
        builder.permissions(permissions);
    }
    // First, since what is left may be what fills the disk.
    for entry in named_like(FILE, folder).filter(|entry| is_own(entry, Metadata::is_file)) {
        if let Standing::Free(_lock) = claim::standing(&entry.path()) {
            let _ = fs::remove_file(entry.path());
        }
    }
    persistently(|| {
        let file = builder.tempfile_in(folder)?;
        claim_named(file.as_file(), file.path()).map(|()| file)
    })
}

/// A folder in which a pack of samples is put together. Dropped, it leaves no trace.
pub struct PackFolder {
    // Closed first, since Windows removes no folder with an open file.
    _claim: File,
    folder: TempDir,
}

impl PackFolder {
    /// What may be made in it: a copy of a repository, and the pack.
    pub const PARTS: [&str; 2] = ["clone", "pack"];

    /// Makes one in `packs`, and removes those that killed runs have left there.
    ///
    /// # Errors
    /// If it cannot be made.
    pub fn inside(packs: &Path) -> io::Result<Self> {
        for entry in named_like(FOLDER, packs).filter(|entry| is_own(entry, Metadata::is_dir)) {
            let _ = remove_if_abandoned(&entry.path());
        }
        persistently(|| {
            let folder = builder(FOLDER).tempdir_in(packs)?;
            let path = folder.path().join(CLAIM);
            let file = open_claim(&path)?;
            claim_named(&file, &path)?;
            Ok(Self {
                _claim: file,
                folder,
            })
        })
    }

    /// Where it is.
    pub fn path(&self) -> &Path {
        self.folder.path()
    }
}

fn remove_if_abandoned(folder: &Path) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let (name, kind) = (entry.file_name(), entry.file_type()?);
        let is_part = kind.is_dir() && PackFolder::PARTS.iter().any(|part| name == *part);
        if !(is_part || kind.is_file() && name == CLAIM) {
            return Ok(());
        }
    }
    // Its run may have yet to make the file.
    let path = folder.join(CLAIM);
    open_claim(&path)?;
    match claim::standing(&path) {
        Standing::Free(_lock) => fs::remove_dir_all(folder),
        Standing::Claimed | Standing::Unknown => Ok(()),
    }
}

fn open_claim(path: &Path) -> io::Result<File> {
    (File::options().read(true).append(true).create(true)).open(path)
}

fn builder((prefix, suffix): Affixes) -> Builder<'static, 'static> {
    let mut builder = Builder::new();
    (builder.prefix(prefix).suffix(suffix)).rand_bytes(RANDOM_CHARACTERS);
    builder
}

fn claim_named(file: &File, path: &Path) -> io::Result<()> {
    claim::make(file);
    match claim::has_lost_name(file, path) {
        true => Err(io::ErrorKind::NotFound.into()),
        false => Ok(()),
    }
}

fn persistently<T>(make: impl Fn() -> io::Result<T>) -> io::Result<T> {
    (1..TRIES).find_map(|_| make().ok()).map_or_else(make, Ok)
}

fn named_like((prefix, suffix): Affixes, folder: &Path) -> impl Iterator<Item = DirEntry> {
    let is_random = |middle: &str| {
        middle.len() == RANDOM_CHARACTERS && middle.bytes().all(|byte| byte.is_ascii_alphanumeric())
    };
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    entries.filter(move |entry| {
        (entry.file_name().to_str())
            .and_then(|name| name.strip_prefix(prefix)?.strip_suffix(suffix))
            .is_some_and(is_random)
    })
}

/// Whether it is of the right kind, no link, and this user's.
fn is_own(entry: &DirEntry, is_of_kind: fn(&Metadata) -> bool) -> bool {
    (entry.metadata()).is_ok_and(|about| is_of_kind(&about) && is_this_users(&about))
}

#[cfg(unix)]
fn is_this_users(about: &Metadata) -> bool {
    std::os::unix::fs::MetadataExt::uid(about) == nix::unistd::geteuid().as_raw()
}

#[cfg(not(unix))]
fn is_this_users(_: &Metadata) -> bool {
    true
}
