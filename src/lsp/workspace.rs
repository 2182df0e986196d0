//! The settings and the sounds that hold for a text. They are kept for a while, since each keystroke needs them.

use std::cell::OnceCell;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use tidal_lang::{Analysis, Files, Options, Source};

use super::Lsp;
use super::editor::Editor;
use super::text::Text;
use crate::command_line::{CliCommand, CommandLine};
use crate::samples::Sounds;

/// They are read again after this long, and after any save.
const FRESH: Duration = Duration::from_secs(20);

pub(super) struct Workspace {
    path: PathBuf,
    read: (Instant, u64),
    settings: Lsp,
    options: Options,
    sounds: OnceCell<Option<Sounds>>,
}

impl Workspace {
    /// That of `text`, which is the one in `kept` if that will do.
    pub(super) fn of<'a>(
        kept: &'a mut Option<Self>,
        text: &Text,
        editor: &Editor,
        line: &CommandLine,
    ) -> Option<&'a Self> {
        let saves = editor.saves();
        kept.take_if(|it| {
            it.path != text.path || it.read.0.elapsed() > FRESH || it.read.1 != saves
        });
        if kept.is_none()
            && let (CliCommand::Lsp(settings), _) = line.with_settings(&text.path)
        {
            let mut options = settings.language.options();
            options.files =
                (options.files).map(|files| Arc::new(Remembering(files, OnceLock::new())) as _);
            *kept = Some(Self {
                path: text.path.clone(),
                read: (Instant::now(), saves),
                settings,
                options,
                sounds: OnceCell::new(),
            });
        }
        kept.as_ref()
    }

    pub(super) fn analyse(&self, text: &Text) -> Analysis {
        Analysis::read(text.source.clone(), &self.options)
    }

    pub(super) fn sounds(&self) -> Option<&Sounds> {
        self.sounds
            .get_or_init(|| self.settings.samples.open(&self.path).ok())
            .as_ref()
    }

    pub(super) fn midi_names(&self) -> Vec<&str> {
        let of_rig = self.sounds().into_iter().flat_map(|it| &it.rig.setup.midi);
        (self.settings.midi.names().into_iter())
            .chain(of_rig.map(|(name, _)| name.as_str()))
            .collect()
    }
}

/// Every half-typed name is looked for in the whole project, so its files are read only once.
#[derive(Debug)]
struct Remembering(Arc<dyn Files>, OnceLock<Vec<Source>>);

impl Files for Remembering {
    fn boot(&self, piece: &Source) -> Option<Source> {
        self.0.boot(piece)
    }

    fn boot_files(&self, piece: &Source) -> Vec<Source> {
        // A boot file that is being edited differs from what is on the disk, and is still not its own.
        let is_other =
            |file: &Source| !same_file::is_same_file(file.name(), piece.name()).unwrap_or(false);
        self.0
            .boot_files(piece)
            .into_iter()
            .filter(is_other)
            .collect()
    }

    fn read(&self, from: &Source, path: &str) -> Result<Source, String> {
        self.0.read(from, path)
    }

    fn neighbours(&self, piece: &Source) -> Vec<Source> {
        self.1.get_or_init(|| self.0.neighbours(piece)).clone()
    }

    fn setting_to_load(&self, piece: &Source, neighbour: &str) -> Option<String> {
        self.0.setting_to_load(piece, neighbour)
    }
}
