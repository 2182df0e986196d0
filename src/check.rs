//! `tidal-synth check`: reports every error, and plays nothing.

use std::collections::HashSet;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::{ArgGroup, Args};
use tidal_lang::{Piece, Source};

use crate::arguments::Reading;
use crate::command_line::{CliCommand, CommandLine};
use crate::failure::Failure;
use crate::output::MidiNames;
use crate::samples::Folders;
use crate::vetting::report;
use crate::vetting::sounds::Vetter;
use crate::{terminal, text};

#[derive(Args)]
#[command(group(ArgGroup::new("of_sounds").multiple(true).args(["samples", "synthdefs", "midi", "virtual_midi"]).requires("sounds")))]
pub(crate) struct Check {
    /// The pieces
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    reading: Reading,
    /// Also list the sounds that are missing or played by a stand-in, and the controls that nothing acts on
    #[arg(long)]
    sounds: bool,
    #[command(flatten)]
    samples: Folders,
    #[command(flatten)]
    midi: MidiNames,
}

impl Check {
    pub(crate) fn vets_sounds(&self) -> bool {
        self.sounds
    }

    /// Each piece is read with the settings of its own project.
    pub(crate) fn run(self, line: &CommandLine) -> Result<(), Failure> {
        let (mut shown, mut result) = (HashSet::new(), Ok(()));
        for path in &self.files {
            let (CliCommand::Check(settled), mistakes) = line.with_settings(path) else {
                continue;
            };
            let new = mistakes.iter().filter(|it| shown.insert(it.to_string()));
            new.for_each(terminal::warning);
            match settled.check(path) {
                Ok(()) | Err(Failure::OutputClosed) => {}
                Err(failure) => {
                    failure.report();
                    result = Err(Failure::Shown);
                }
            }
        }
        result
    }

    fn check(&self, path: &Path) -> Result<(), Failure> {
        let source = text::read_source(path)?;
        self.reading.language.check_boot()?;
        if self.sounds {
            (self.reading.language.boot_remarks()).for_each(terminal::say);
        }
        let diagnostics = tidal_lang::check(source.clone(), self.reading.options());
        diagnostics.iter().for_each(terminal::diagnostic);
        let errors = diagnostics.iter().filter(|it| it.is_error()).count();
        let name = path.display();
        terminal::say(match errors {
            0 => format!("{name}: no errors"),
            1 => format!("{name}: 1 error"),
            _ => format!("{name}: {errors} errors"),
        });
        if self.sounds {
            self.check_sounds(path, source)?;
        }
        (errors == 0).then_some(()).ok_or(Failure::Shown)
    }

    fn check_sounds(&self, path: &Path, source: Source) -> Result<(), Failure> {
        let sounds = self.samples.open(path)?;
        let mut options = self.reading.options();
        options.literal = true;
        let (_piece, loaded) = Piece::load(source, options);
        let mut midi_names = self.midi.names();
        midi_names.extend(sounds.rig.setup.midi.iter().map(|(name, _)| name.as_str()));
        let findings = Vetter::vet(&sounds, &midi_names, &loaded.actions, || true);
        let text = report::text(path, &findings, &sounds);
        let written = io::stdout().write_all(text.as_bytes());
        match report::lacks_a_sound(&findings) {
            true => Err(Failure::Shown),
            false => written.map_err(Failure::output),
        }
    }
}
