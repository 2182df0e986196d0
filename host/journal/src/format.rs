//! The entries of a journal, and their lines. What a version has once written, every later one reads.

pub(crate) mod control;
pub(crate) mod entries;
pub(crate) mod hunks;

use std::fmt::Write;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use serde::{Deserialize, Serialize};
use tidal_sclang::KnownFolder;

use crate::reading::Answer;
use control::{Control, Cycles, Value};

/// The first line is this and the version.
pub(crate) const SIGNATURE: &str = "tidal-synth journal ";
pub(crate) const VERSION: u32 = 1;

/// Whether `path` is a file that starts as a journal does, or has a journal's name. A pipe is not opened.
pub fn is_journal(path: &Path) -> bool {
    let mut start = [0; SIGNATURE.len()];
    let mut read = || File::open(path)?.read_exact(&mut start);
    path.extension().is_some_and(|it| it == "journal")
        || path.is_file() && read().is_ok() && start == SIGNATURE.as_bytes()
}

/// Why a journal cannot be read, or not to its end.
#[derive(Debug, thiserror::Error)]
pub enum JournalError {
    /// The system's reason.
    #[error(transparent)]
    System(#[from] io::Error),
    /// Its first lines are not a journal's.
    #[error("it is not a journal")]
    NoJournal,
    /// It has this version.
    #[error("it is a journal of version {0}, which needs a newer tidal-synth")]
    TooNew(u32),
    /// Its last entry is not whole.
    #[error("its last entry, at line {0}, is cut off")]
    CutOff(usize),
    /// An entry makes no sense.
    #[error("line {line} is damaged: {reason}")]
    Damaged {
        /// Counted from 1.
        line: usize,
        /// What is wrong there.
        reason: String,
    },
}

#[derive(Debug, PartialEq)]
pub(crate) enum Entry {
    Start(Start),
    /// With the lines that follow it.
    Text(Text, Vec<String>),
    Edit(u64, EditEntry),
    Rig(u64, RigEntry),
    Sample(Sample),
    At(Cycles, Happening),
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Start {
    pub(crate) program: String,
    pub(crate) time: String,
    /// A prompt has none.
    pub(crate) piece: Option<String>,
    /// Whether SuperDirt played it, with samples of its own.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) superdirt: bool,
    pub(crate) dialect: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) literal: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) lines: Option<[usize; 2]>,
}

/// The text that a name stands for from now on.
#[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Text {
    pub(crate) name: String,
    /// How many follow.
    pub(crate) lines: usize,
    /// With these, the lines go into the earlier text of the name.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) hunks: Option<Vec<hunks::Hunk>>,
    /// It may be no code at all, so it is not kept. It was these lines of the file.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) private: Option<[usize; 2]>,
}

/// Texts are given by their names.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct EditEntry {
    pub(crate) does: Does,
    /// What `getnow` and `getcps` gave.
    pub(crate) now: Cycles,
    pub(crate) cps: f64,
    /// The inputs that `getState` saw with other values than in the edit before.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) inputs: Vec<(String, Option<Value>)>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) boot: Vec<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) scripts: Vec<Answer<String>>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) errors: usize,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Does {
    Save(String),
    Adopt(String),
    Run(String),
    Lines(String, usize, usize),
    Module(String),
    Boot,
    Back,
    Forward,
    Controls(Vec<Control>),
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct RigEntry {
    pub(crate) inputs: Vec<RigInput>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) texts: Vec<Answer<String>>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) sounds: Vec<Answer<SoundFile>>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) matches: Vec<Answer<Vec<String>>>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) folders: Vec<(String, String)>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum RigInput {
    Text(String),
    /// The bytes of a compiled file are in Base64.
    Compiled(String, String),
}

/// A file, and what tells it from another of that name.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct SoundFile {
    pub(crate) path: String,
    pub(crate) bytes: u64,
    pub(crate) crc32: u32,
}

/// From the `listing` of the folders with this number on, sound `n` of a bank with `of` sounds is a file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Sample {
    pub(crate) bank: String,
    pub(crate) n: usize,
    pub(crate) of: usize,
    /// Without one, the bank is gone.
    pub(crate) file: Option<SoundFile>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) listing: u64,
}

/// A [`Fact`](tidal_transport::Fact), as it is written.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Happening {
    Edit(u64),
    Controls(Vec<Control>),
    Tempo(f64),
    Delay(f64),
    Skip(Cycles),
    Silent(bool),
    MidiSounds(Vec<String>),
    Listing(u64),
    Output { rate: u32, speakers: usize },
    InputDelay { from: f64, seconds: f64 },
    Seconds(f64),
    Stop { seconds: f64, fade: Option<f64> },
}

const FOLDERS: [(KnownFolder, &str); 5] = [
    (KnownFolder::Home, "home"),
    (KnownFolder::AppSupport, "app-support"),
    (KnownFolder::Config, "config"),
    (KnownFolder::Extensions, "extensions"),
    (KnownFolder::Resources, "resources"),
];

pub(crate) fn folder_name(which: KnownFolder) -> &'static str {
    FOLDERS
        .iter()
        .find(|it| it.0 == which)
        .map_or("", |it| it.1)
}

pub(crate) fn folder_named(name: &str) -> Option<KnownFolder> {
    FOLDERS.iter().find(|it| it.1 == name).map(|it| it.0)
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

impl Entry {
    /// Adds its lines to `journal`.
    pub(crate) fn write(&self, journal: &mut String) {
        fn json(value: &impl Serialize) -> String {
            // Only a map whose keys are no strings could fail.
            serde_json::to_string(value).unwrap_or_default()
        }
        let _ = match self {
            Self::Start(start) => writeln!(journal, "start {}", json(start)),
            Self::Text(text, _) => writeln!(journal, "text {}", json(text)),
            Self::Edit(number, edit) => writeln!(journal, "edit {number} {}", json(edit)),
            Self::Rig(number, rig) => writeln!(journal, "rig {number} {}", json(rig)),
            Self::Sample(sample) => writeln!(journal, "sample {}", json(sample)),
            Self::At(cycles, happening) => writeln!(journal, "at {cycles} {}", json(happening)),
        };
        if let Self::Text(_, lines) = self {
            for line in lines {
                let gap = if line.is_empty() { "" } else { " " };
                journal.extend(["|", gap, line, "\n"]);
            }
        }
    }
}
