//! `tidal-synth generate`: the man pages and shell completions, from the options themselves.

use std::fs;
use std::io::{self, Write};
use std::path::PathBuf;

use clap::{Args, Command, Subcommand};
use clap_complete::Shell;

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
            What::Man { folder } => fs::create_dir_all(&folder)
                .and_then(|()| clap_mangen::generate_to(program, &folder))
                .map_err(|error| Failure::file("write to", &folder, &error)),
        }
    }
}
