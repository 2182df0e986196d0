//! `--journal`: where the journal of a set goes, and what the user is told about it.

pub(crate) mod list;
pub(crate) mod replaying;

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use clap::Args;
use tidal_host::{Notice, PlaySettings, Player, Scheduler};
use tidal_journal::{Code, Journal, Opening, Trouble};
use tidal_lang::Options;

use crate::failure::{self, Failure};
use crate::{naming, project};

/// The value of `--journal` that keeps none.
pub(crate) const OFF: &str = "off";
/// How a journal says when its set began.
const TIME: &str = "%Y-%m-%d %H:%M:%S %:z";
/// File systems allow 255 bytes, and a letter takes up to four.
const MAX_LETTERS: usize = 48;

#[derive(Args)]
pub(crate) struct Journalling {
    /// Keep the journal of the set in this new file or in this folder, or `off` [default: in your data folder]
    #[arg(long, value_name = "FILE")]
    journal: Option<PathBuf>,
    /// Keep the audio input beside the journal, so that a render has it too
    #[arg(long)]
    journal_input: bool,
}

/// The folder that holds the journals unless `--journal` names another.
fn usual_folder() -> Option<PathBuf> {
    let data = project::chosen_folder("XDG_DATA_HOME").or_else(dirs::data_local_dir)?;
    Some(data.join("tidal-synth").join("journals"))
}

impl Journalling {
    /// For a set that plays a `piece`, or for a prompt's. Nothing is written until it begins.
    pub(crate) fn prepare(&self, piece: Option<&Path>) -> Keeping {
        Keeping {
            journal: (!self.is_off()).then(Journal::default),
            given: self.journal.clone(),
            piece: piece.map(Path::to_owned),
            keeps_input: self.journal_input,
            ..Keeping::default()
        }
    }

    /// One of these flags that asks for something to be kept.
    pub(crate) fn given_flag(&self) -> Option<&'static str> {
        let journal = (self.journal.is_some() && !self.is_off()).then_some("--journal");
        journal.or(self.journal_input.then_some("--journal-input"))
    }

    fn is_off(&self) -> bool {
        self.journal
            .as_ref()
            .is_some_and(|it| it.as_os_str() == OFF)
    }
}

/// The journal of a set that is being played. By default there is none.
#[derive(Default)]
pub(crate) struct Keeping {
    journal: Option<Journal>,
    given: Option<PathBuf>,
    piece: Option<PathBuf>,
    keeps_input: bool,
    path: PathBuf,
    notices: Vec<Notice>,
}

impl Keeping {
    /// The code and the scheduler of the set, which tell the journal all that happens to them.
    pub(crate) fn set_up(&self, options: Options) -> (Code, Scheduler) {
        let mut scheduler = Scheduler::new();
        (self.journal.iter()).for_each(|journal| scheduler.keep_log(journal.log()));
        (Code::new(options, self.journal.as_ref()), scheduler)
    }

    /// Makes the file, and has the set `start` with these `settings`. Only a place that the user has named
    /// can keep it from starting.
    pub(crate) fn begin(
        &mut self,
        mut settings: PlaySettings,
        start: impl FnOnce(PlaySettings) -> Result<Player, Failure>,
    ) -> Result<Player, Failure> {
        let file = match self.journal.is_some().then(|| self.create()).transpose() {
            Ok(file) => file,
            Err(error) if self.given.is_some() => {
                return Err(Failure::file("keep a journal in", &self.path, &error));
            }
            Err(error) => {
                self.give_up(&error);
                None
            }
        };
        if self.keeps_input && !(settings.input.is_some() && file.is_some()) {
            self.warn("`--journal-input` does nothing without `--input` and a journal".into());
        }
        settings.input_beside = (self.keeps_input && file.is_some()).then(|| self.path.clone());
        let opening = Opening {
            time: chrono::Local::now().format(TIME).to_string(),
            piece: self.piece.as_ref().map(|it| it.to_string_lossy().into()),
            is_for_superdirt: settings.superdirt.is_some(),
        };
        let started = start(settings);
        match (file.zip(self.journal.as_mut()), &started) {
            (Some((file, journal)), Ok(_)) => {
                (journal.open(file, opening)).unwrap_or_else(|error| self.give_up(&error));
            }
            // It is still empty.
            (Some(_), Err(_)) => drop(fs::remove_file(&self.path)),
            (None, _) => {}
        }
        started
    }

    /// Takes what there is to tell the user.
    pub(crate) fn notices(&mut self) -> Vec<Notice> {
        for trouble in self.journal.iter().flat_map(Journal::troubles) {
            // A prompt that has yet to play has no file.
            let name = format!("the journal {}", self.path.display());
            let text = format!("{} {trouble}", name.trim_end());
            self.notices.push(match trouble {
                Trouble::Unwritable(error) => {
                    Notice::Journal(format!("{text}: {}", failure::reason(&error)))
                }
                Trouble::Mended => Notice::Printed(text),
                Trouble::Ended => Notice::Journal(text),
            });
        }
        std::mem::take(&mut self.notices)
    }

    /// Its file, once the set has begun.
    pub(crate) fn path(&self) -> Option<&Path> {
        self.journal.as_ref().map(|_| &*self.path)
    }

    /// Call it once the player has finished.
    pub(crate) fn close(&mut self) {
        self.journal.iter_mut().for_each(Journal::close);
    }

    fn create(&mut self) -> io::Result<File> {
        let place = self.given.clone().or_else(usual_folder);
        self.path = place.ok_or_else(|| io::Error::other("there is no data folder"))?;
        let is_folder = naming::is_folder(&self.path);
        if is_folder {
            naming::make_folder(&self.path)?;
            let piece = self.piece.as_ref().and_then(|it| it.file_stem());
            let piece = piece.map_or("repl".into(), |it| it.to_string_lossy());
            let piece = String::from_iter(piece.chars().take(MAX_LETTERS));
            (self.path).push(format!("{}-{piece}.journal", naming::by_time()));
        }
        let (wanted, mut made) = (self.path.clone(), Err(ErrorKind::InvalidFilename.into()));
        let stem = wanted.file_stem().unwrap_or_default().to_string_lossy();
        naming::first_free(&stem, |name| {
            if name != stem {
                self.path = wanted.with_file_name(name);
                self.path
                    .add_extension(wanted.extension().unwrap_or_default());
            }
            made = File::create_new(&self.path);
            !matches!(&made, Err(error) if error.kind() == ErrorKind::AlreadyExists)
        });
        if made.is_ok() && !is_folder && self.path != wanted {
            let (wanted, path) = (wanted.display(), self.path.display());
            self.warn(format!("{wanted} exists, so the journal goes to {path}"));
        }
        made
    }

    fn give_up(&mut self, error: &io::Error) {
        let (path, reason) = (self.path.display(), failure::reason(error));
        self.warn(format!(
            "this set has no journal: cannot write {path}: {reason}"
        ));
        self.journal = None;
    }

    fn warn(&mut self, text: String) {
        self.notices.push(Notice::Journal(text));
    }
}
