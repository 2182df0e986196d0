//! What code has learnt from the disk. A replay is given the same answers, whatever is there by then.

use std::path::PathBuf;
use std::sync::{Arc as Shared, Mutex, MutexGuard, PoisonError};

use serde::{Deserialize, Serialize};
use tidal_action::Source;
use tidal_graph::Buffer;
use tidal_lang::Files;
use tidal_sampler::Library;
use tidal_sclang::{Input, KnownFolder};

/// What a text was told about a path that it named.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(bound(serialize = "T: Serialize", deserialize = "T: Deserialize<'de>"))]
pub struct Answer<T> {
    /// The name of that text.
    from: String,
    /// As it was written there.
    path: String,
    /// Or why there was none.
    #[serde(flatten, with = "Outcome")]
    found: Result<T, String>,
}

/// How that is written.
#[derive(Serialize, Deserialize)]
#[serde(remote = "Result")]
enum Outcome<T, E> {
    #[serde(rename = "found")]
    Ok(T),
    #[serde(rename = "refused")]
    Err(E),
}

impl<T> Answer<T> {
    /// Adds to `answers`, unless they have one for that question.
    pub fn add(answers: &mut Vec<Self>, from: &Source, path: &str, found: Result<T, String>) {
        if Self::find(answers, from, path).is_none() {
            let (from, path) = (from.name().to_owned(), path.to_owned());
            answers.push(Self { from, path, found });
        }
    }

    fn find<'a>(answers: &'a [Self], from: &Source, path: &str) -> Option<&'a Self> {
        (answers.iter()).find(|it| it.path == path && it.from == from.name())
    }

    fn look_up<'a>(answers: &'a [Self], from: &Source, path: &str) -> Result<&'a T, String> {
        let answer = Self::find(answers, from, path).ok_or("it is not in the journal")?;
        answer.found.as_ref().map_err(Clone::clone)
    }

    pub(crate) fn found(&self) -> Option<&T> {
        self.found.as_ref().ok()
    }

    pub(crate) fn map<U>(self, change: impl FnOnce(T) -> Result<U, String>) -> Answer<U> {
        let Self { from, path, found } = self;
        let found = found.and_then(change);
        Answer { from, path, found }
    }
}

/// The files that one edit has read.
#[derive(Clone, Debug, Default)]
pub(crate) struct Reading {
    pub(crate) boot: Vec<Source>,
    pub(crate) scripts: Vec<Answer<Source>>,
}

/// A reading that several threads can reach. As [`Files`], it gives its answers again.
#[derive(Debug, Default)]
pub(crate) struct SharedReading(Mutex<Reading>);

impl SharedReading {
    pub(crate) fn lock(&self) -> MutexGuard<'_, Reading> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Files for SharedReading {
    fn boot(&self, piece: &Source) -> Option<Source> {
        self.boot_files(piece).pop()
    }

    fn boot_files(&self, _: &Source) -> Vec<Source> {
        self.lock().boot.clone()
    }

    fn read(&self, from: &Source, path: &str) -> Result<Source, String> {
        Answer::look_up(&self.lock().scripts, from, path).map(read_again)
    }

    fn neighbours(&self, _: &Source) -> Vec<Source> {
        Vec::new()
    }
}

/// A piece tells two inclusions of one file apart by their not being clones.
fn read_again(source: &Source) -> Source {
    match source.is_private() {
        true => Source::private(source.name(), source.text()),
        false => Source::new(source.name(), source.text()),
    }
}

/// Passes on the answers of other files, and remembers those that can change the music.
#[derive(Debug)]
pub(crate) struct Witness {
    files: Shared<dyn Files>,
    seen: SharedReading,
}

impl Witness {
    pub(crate) fn of(files: Option<Shared<dyn Files>>) -> Self {
        Self {
            files: files.unwrap_or_else(|| Shared::new(SharedReading::default())),
            seen: SharedReading::default(),
        }
    }

    /// What has been read since this was last called.
    pub(crate) fn take(&self) -> Reading {
        std::mem::take(&mut self.seen.lock())
    }
}

impl Files for Witness {
    fn boot(&self, piece: &Source) -> Option<Source> {
        self.boot_files(piece).pop()
    }

    fn boot_files(&self, piece: &Source) -> Vec<Source> {
        let found = self.files.boot_files(piece);
        self.seen.lock().boot.clone_from(&found);
        found
    }

    fn read(&self, from: &Source, path: &str) -> Result<Source, String> {
        let found = self.files.read(from, path);
        Answer::add(&mut self.seen.lock().scripts, from, path, found.clone());
        found
    }

    fn neighbours(&self, piece: &Source) -> Vec<Source> {
        self.files.neighbours(piece)
    }

    fn setting_to_load(&self, piece: &Source, neighbour: &str) -> Option<String> {
        self.files.setting_to_load(piece, neighbour)
    }
}

/// One reading of a SuperCollider set-up.
#[derive(Clone, Default)]
pub struct RigReading {
    /// The files that were run, in order.
    pub inputs: Vec<Input>,
    /// The files that those loaded.
    pub texts: Vec<Answer<Source>>,
    /// The sound files that they read.
    pub sounds: Vec<Answer<PathBuf>>,
    /// The paths that fitted their patterns.
    pub matches: Vec<Answer<Vec<String>>>,
    /// The folders that they asked for.
    pub folders: Vec<(KnownFolder, String)>,
}

impl tidal_sclang::Files for RigReading {
    fn read(&self, from: &Source, path: &str) -> Result<Source, String> {
        Answer::look_up(&self.texts, from, path).map(read_again)
    }

    fn sound(&self, from: &Source, path: &str) -> Result<Buffer, String> {
        match Answer::look_up(&self.sounds, from, path)? {
            file if file.is_file() => Library::buffer(file).map_err(|error| error.to_string()),
            _ => Err("there is no such file".to_owned()),
        }
    }

    fn matching(&self, from: &Source, pattern: &str) -> Vec<String> {
        (Answer::look_up(&self.matches, from, pattern).cloned()).unwrap_or_default()
    }

    fn folder(&self, which: KnownFolder) -> String {
        let known = self.folders.iter().find(|(it, _)| *it == which);
        known.map(|(_, path)| path.clone()).unwrap_or_default()
    }
}
