//! `tidal-synth samples`: lists the sounds, and installs packs.

mod install;
mod places;

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::PathBuf;

use clap::{Args, Subcommand};
use tidal_host::Provider;

use crate::failure::Failure;
use crate::terminal::printable;
pub(crate) use places::{Folders, Sounds};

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
        let sounds = self.folders.open(&self.file.unwrap_or_default())?;
        io::stdout()
            .write_all(listing(&sounds).as_bytes())
            .map_err(Failure::output)
    }
}

/// A line for each name: how many sounds it has, and where they come from.
fn listing(Sounds { library, rig, .. }: &Sounds) -> String {
    let mut lines = BTreeMap::new();
    for (name, count, provider) in library.banks() {
        let from = match provider {
            Provider::Folder(folder) => folder.to_string_lossy().into_owned(),
            Provider::Synth => "built-in synth".to_owned(),
            Provider::Kit => "built-in kit".to_owned(),
        };
        lines.insert(name, (count, from));
    }
    for (name, count, from) in rig.sounds() {
        if !matches!(library.provider(name), Some(Provider::Folder(_))) {
            let from = from.map_or_else(
                |fault| (0, fault.message().to_owned()),
                |file| (count, file.to_owned()),
            );
            lines.insert(name, from);
        }
    }
    let line = |(name, (count, from)): (&str, (usize, String))| {
        format!("{:20} {count:4}  {}\n", printable(name), printable(&from))
    };
    lines.into_iter().map(line).collect()
}
