//! `tidal-synth generate`: the man pages and shell completions, from the options themselves.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::{Args, Command, Subcommand};
use clap_complete::Shell;
use clap_mangen::Man;
use tidal_host::PendingFile;

use crate::failure::Failure;

#[derive(Args)]
pub(crate) struct Generate {
    #[command(subcommand)]
    what: What,
}

#[derive(Subcommand)]
enum What {
    /// Print a shell's completions
    Completions {
        /// Which shell
        shell: Shell,
    },
    /// Write a man page for each command
    Man {
        /// The folder for them. Earlier pages of this program are replaced
        folder: PathBuf,
    },
}

impl Generate {
    pub(crate) fn run(self, mut program: Command) -> Result<(), Failure> {
        match self.what {
            What::Completions { shell } => {
                // clap panics if it cannot write, so it gets a vector.
                let (name, mut script) = (program.get_name().to_owned(), Vec::new());
                clap_complete::generate(shell, &mut program, name, &mut script);
                io::stdout().write_all(&script).map_err(Failure::output)
            }
            What::Man { folder } => {
                let mut program = program.disable_help_subcommand(true);
                program.build();
                fs::create_dir_all(&folder)
                    .and_then(|()| write_pages(&program, &folder))
                    .map_err(|error| Failure::file("write to", &folder, &error))
            }
        }
    }
}

/// Writes the page of a command and those of its subcommands, each whole or not at all.
fn write_pages(command: &Command, folder: &Path) -> io::Result<()> {
    let (man, mut page) = (Man::new(command.clone()), Vec::new());
    man.render(&mut page)?;
    PendingFile::of(&folder.join(man.get_filename()), &page)?.keep()?;
    (command.get_subcommands())
        .filter(|inner| !inner.is_hide_set())
        .try_for_each(|inner| write_pages(inner, folder))
}
