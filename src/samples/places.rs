//! Where sample banks are looked for.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use clap::Args;
use tidal_host::{Library, NamedBank};

use crate::failure::Failure;
use crate::rig::{Advice, Rig};
use crate::terminal;

/// Where SuperCollider keeps what is installed for every user.
const SYSTEM_FOLDERS: [&str; 3] = [
    "/usr/local/share",
    "/usr/share",
    "/Library/Application Support",
];

#[derive(Args)]
pub(crate) struct Folders {
    /// Add the sample banks in a folder; may be repeated
    #[arg(id = "samples", long, value_name = "DIR")]
    given: Vec<PathBuf>,
    /// Play the SynthDefs and effects of a SuperCollider file, or of a folder of them; may be repeated
    #[arg(long, value_name = "FILE")]
    synthdefs: Vec<PathBuf>,
}

/// All that a piece can play.
pub(crate) struct Sounds {
    pub library: Library,
    pub rig: Rig,
    pub advice: Advice,
}

impl Folders {
    /// One of these flags that has been given.
    pub(crate) fn given_flag(&self) -> Option<&'static str> {
        let samples = (!self.given.is_empty()).then_some("--samples");
        samples.or(self.rig_flag())
    }

    /// The one that gives code, and not samples, if it has been given.
    pub(crate) fn rig_flag(&self) -> Option<&'static str> {
        (!self.synthdefs.is_empty()).then_some("--synthdefs")
    }

    /// The sounds that `piece` can play.
    pub(crate) fn open(&self, piece: &Path) -> Result<Sounds, Failure> {
        let rig = Rig::read(&self.synthdefs)?;
        let library = self.library(piece, &rig.setup.banks)?;
        Ok(Sounds {
            library,
            rig,
            advice: Advice::new(piece, &self.synthdefs),
        })
    }

    fn library(&self, piece: &Path, named: &[NamedBank]) -> Result<Library, Failure> {
        let mut seen = HashSet::new();
        let mut is_new = |it: &PathBuf| seen.insert(it.canonicalize().unwrap_or(it.clone()));
        let given = Vec::from_iter(self.given.iter().filter(|it| is_new(it)).cloned());
        // One that exists has come with the settings. This one may be made while the piece plays.
        let beside = piece.parent().unwrap_or(Path::new("")).join("samples");
        let usual: Vec<PathBuf> = [beside]
            .into_iter()
            .chain(packs())
            .chain(dirt_samples())
            .filter(is_new)
            .collect();
        let library = Library::with_named(&given, named, &usual)
            .map_err(|error| Failure::Input(error.to_string()))?;
        for folder in given.iter().filter(|folder| !library.has_banks_in(folder)) {
            terminal::warning(format_args!(
                "there are no audio files in {}, or in the folders just inside it",
                folder.display()
            ));
        }
        Ok(library)
    }
}

/// The folder that holds a folder for each installed pack.
pub(super) fn packs_folder() -> Option<PathBuf> {
    Some(dirs::data_local_dir()?.join("tidal-synth").join("packs"))
}

/// The installed packs, in the order of their names. One that is being installed is hidden.
fn packs() -> Vec<PathBuf> {
    let entries = packs_folder()
        .and_then(|folder| folder.read_dir().ok())
        .into_iter()
        .flatten()
        .flatten();
    let shown = entries.filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    let mut packs: Vec<PathBuf> = shown.map(|entry| entry.path()).collect();
    packs.sort();
    packs
}

fn dirt_samples() -> impl Iterator<Item = PathBuf> {
    let roots = dirs::data_local_dir()
        .into_iter()
        .chain(SYSTEM_FOLDERS.map(PathBuf::from));
    roots.flat_map(|root| {
        ["downloaded-quarks", "Extensions"]
            .map(|kind| root.join("SuperCollider").join(kind).join("Dirt-Samples"))
    })
}
