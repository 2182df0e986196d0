//! `tidal-synth check`: reports every error, and plays nothing.

use std::path::{Path, PathBuf};

use clap::Args;

use crate::arguments::Reading;
use crate::failure::Failure;
use crate::{terminal, text};

#[derive(Args)]
pub(crate) struct Check {
    /// The pieces
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    reading: Reading,
}

impl Check {
    pub(crate) fn run(self) -> Result<(), Failure> {
        let faulty = self.files.iter().filter(|path| !self.passes(path)).count();
        if faulty == 0 {
            Ok(())
        } else {
            Err(Failure::Shown)
        }
    }

    fn passes(&self, path: &Path) -> bool {
        let source = match text::read_source(path) {
            Ok(source) => source,
            Err(failure) => {
                failure.report();
                return false;
            }
        };
        let diagnostics = tidal_lang::check(source, self.reading.options());
        diagnostics.iter().for_each(terminal::diagnostic);
        let errors = diagnostics
            .iter()
            .filter(|diagnostic| diagnostic.is_error())
            .count();
        let path = path.display();
        terminal::say(match errors {
            0 => format!("{path}: no errors"),
            1 => format!("{path}: 1 error"),
            _ => format!("{path}: {errors} errors"),
        });
        errors == 0
    }
}
