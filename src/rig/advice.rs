//! Points out the `.scd` file of a project that defines a sound which is missing.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use tidal_host::{Notice, SoundError};
use tidal_lang::Source;

use super::disk::has_extension;
use crate::project::{self, Project};
use crate::{folder, terminal, text};

/// How many files are read.
const MAX_FILES: usize = 500;

pub(crate) struct Advice {
    piece: PathBuf,
    /// The files that are read already.
    given: Vec<PathBuf>,
    /// The nearest file that defines each name. It is looked for only once a sound is missing.
    files: OnceLock<HashMap<String, PathBuf>>,
}

impl Advice {
    pub(crate) fn new(piece: &Path, given: &[PathBuf]) -> Self {
        let given = given
            .iter()
            .filter_map(|it| it.canonicalize().ok())
            .collect();
        Self {
            piece: piece.to_owned(),
            given,
            files: OnceLock::new(),
        }
    }

    /// The file of the project that defines this sound, and is not read.
    pub(crate) fn file_of(&self, name: &str) -> Option<&PathBuf> {
        self.files.get_or_init(|| self.search()).get(name)
    }

    pub(crate) fn on_sound(&self, name: &str) -> Option<String> {
        let file = self.file_of(name)?;
        let setting =
            Project::of(&self.piece).advise_setting("synthdefs", std::slice::from_ref(file))?;
        let file = project::shortened(file).display().to_string();
        Some(format!(
            "{file} defines `{name}`: to play that, add `--synthdefs {file}`, or {setting}"
        ))
    }

    pub(crate) fn show(&self, notices: impl Iterator<Item = Notice>) {
        (notices.flat_map(|it| self.adding_to(it))).for_each(|notice| terminal::notice(&notice));
    }

    /// The same for a render, in which a stand-in is worth a word only if it need not have played.
    pub(crate) fn show_for_file(&self, notices: impl Iterator<Item = Notice>) {
        self.show(
            notices
                .filter(|it| !matches!(it, Notice::StandIn(name) if self.on_sound(name).is_none())),
        );
    }

    /// The notice, and after it any advice.
    pub(crate) fn adding_to(&self, notice: Notice) -> impl Iterator<Item = Notice> + use<> {
        let advice = match &notice {
            Notice::Sound {
                error: SoundError::Unknown { name },
                ..
            }
            | Notice::NoMidiName(name) => self.on_sound(name),
            Notice::StandIn(name) => self.on_sound(name),
            _ => None,
        };
        [notice].into_iter().chain(advice.map(Notice::Printed))
    }

    fn search(&self) -> HashMap<String, PathBuf> {
        let files = Project::of(&self.piece)
            .contents()
            .into_iter()
            .map(|it| it.path);
        let is_unread = |file: &PathBuf| !self.given.iter().any(|given| file.starts_with(given));
        let mut found = HashMap::new();
        for file in files
            .filter(|it| has_extension(it, "scd") && is_unread(it))
            .take(MAX_FILES)
        {
            let text = text::decode(&folder::read_bytes(&file).unwrap_or_default());
            for name in tidal_sclang::names_in(&Source::new("", &text)) {
                found.entry(name).or_insert_with(|| file.clone());
            }
        }
        found
    }
}
