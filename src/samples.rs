//! `tidal-synth samples`: lists the sounds, and installs packs.

mod install;
mod places;

use std::io::{self, Write};
use std::path::PathBuf;

use clap::{Args, Subcommand};
use tidal_host::{Library, Provider};

use crate::failure::Failure;
use crate::terminal::printable;
pub(crate) use places::Folders;

#[derive(Args)]
#[command(args_conflicts_with_subcommands = true)]
pub(crate) struct Samples {
    #[command(subcommand)]
    command: Option<SamplesCommand>,
    /// List the sounds as this piece finds them, and not as one in the current folder would
    #[arg(value_name = "FILE")]
    file: Option<PathBuf>,
    #[command(flatten)]
    folders: Folders,
}

#[derive(Subcommand)]
enum SamplesCommand {
    /// Install a pack of samples for every piece to use
    Add(install::Add),
}

impl Samples {
    pub(crate) fn installs(&self) -> bool {
        self.command.is_some()
    }

    pub(crate) fn run(self) -> Result<(), Failure> {
        if let Some(SamplesCommand::Add(add)) = self.command {
            return add.run();
        }
        let library = self.folders.library(&self.file.unwrap_or_default())?;
        io::stdout()
            .write_all(listing(&library).as_bytes())
            .map_err(Failure::output)
    }
}

/// A line for each name: how many sounds it has, and where they come from.
fn listing(library: &Library) -> String {
    let line = |(name, count, provider): (&str, usize, &Provider)| {
        let from = match provider {
            Provider::Folder(folder) => printable(&folder.to_string_lossy()),
            Provider::Synth => "built-in synth".to_owned(),
            Provider::Kit => "built-in kit".to_owned(),
        };
        format!("{:20} {count:4}  {from}\n", printable(name))
    };
    library.banks().into_iter().map(line).collect()
}
