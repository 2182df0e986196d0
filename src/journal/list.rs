//! `tidal-synth journals`: lists the journals, the changes in one, or its code at one cycle.

use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use tidal_host::Fact;
use tidal_journal::Set;
use tidal_pattern::Time;

use super::replaying::{self, Opened};
use crate::failure::Failure;
use crate::terminal::{self, printable};
use crate::{arguments, load, naming, project};

#[derive(Args)]
pub(crate) struct Journals {
    /// List the changes in this journal, or the journals in this folder
    #[arg(value_name = "JOURNAL")]
    path: Option<PathBuf>,
    /// Print the code as it stood at this cycle, of the newest journal unless one is named
    #[arg(long, value_name = "CYCLE", value_parser = arguments::cycle)]
    at: Option<Time>,
    /// Where the journals are kept [default: in your data folder]
    #[arg(long, value_name = "DIR")]
    journal: Option<PathBuf>,
}

impl Journals {
    pub(crate) fn run(self) -> Result<(), Failure> {
        let file = self.path.clone().filter(|path| !path.is_dir());
        let text = match (file, &self.at) {
            (Some(file), None) => changes(&Opened::new(&file)?)?,
            (Some(file), Some(cycle)) => code(&file, cycle)?,
            (None, None) => listing(&self.all()?),
            (None, Some(cycle)) => {
                let (newest, _) = self.all()?.pop().ok_or(Failure::Shown)?;
                terminal::say(format_args!("from {}", newest.display()));
                code(&newest, cycle)?
            }
        };
        (io::stdout().write_all(text.as_bytes())).map_err(Failure::output)
    }

    fn folder(&self) -> PathBuf {
        let given = (self.journal.as_deref()).filter(|it| it.as_os_str() != super::OFF);
        let given = given.map(|path| match naming::is_folder(path) {
            true => path,
            false => project::folder_of(path),
        });
        let folder = self.path.as_deref().or(given).map(Path::to_owned);
        folder.or_else(super::usual_folder).unwrap_or_default()
    }

    /// The oldest first.
    fn all(&self) -> Result<Vec<(PathBuf, Set)>, Failure> {
        let folder = self.folder();
        let entries = match folder.read_dir() {
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            entries => Some(entries.map_err(|error| Failure::file("list", &folder, &error))?),
        };
        let paths = entries.into_iter().flatten().flatten().map(|it| it.path());
        let mut all = Vec::new();
        // That of a set which is just starting is still empty.
        let is_written = |path: &PathBuf| path.metadata().is_ok_and(|it| it.len() > 0);
        for path in paths.filter(|path| is_written(path) && tidal_journal::is_journal(path)) {
            match Set::open(&path) {
                Ok(set) => all.push((path, set)),
                Err(error) => terminal::warning(format_args!(
                    "cannot read {}: {}",
                    path.display(),
                    replaying::reason(&error)
                )),
            }
        }
        if all.is_empty() {
            terminal::say(format_args!(
                "there are no journals in {}",
                folder.display()
            ));
        }
        let began = |set: &Set| chrono::DateTime::parse_from_str(set.time(), super::TIME).ok();
        all.sort_by_cached_key(|(path, set)| (began(set), path.clone()));
        Ok(all)
    }
}

fn listing(all: &[(PathBuf, Set)]) -> String {
    let line = |(path, set): &(PathBuf, Set)| {
        let began = String::from_iter(set.time().chars().take("2026-10-03 21:30".len()));
        let (length, cycles) = (clock(set.seconds_at(&set.cycles)), set.cycles.to_f64());
        let line = format!(
            "{began} {length:>8} {cycles:6.0} cycles {:5} changes  {}",
            set.changes,
            path.display()
        );
        printable(&line) + "\n"
    };
    all.iter().map(line).collect()
}

/// A line for each change that code made, with its cycle and about its time.
fn changes(opened: &Opened) -> Result<String, Failure> {
    let mut text = String::new();
    for dated in opened.replay()? {
        let Fact::Apply(batch) = dated.fact else {
            continue;
        };
        let (cycle, time) = (
            replaying::shown(&dated.at),
            clock(opened.set.seconds_at(&dated.at)),
        );
        for action in batch.actions.iter().filter(|_| batch.edit.is_some()) {
            let origin = action.origin().filter(|it| !it.source().is_private());
            let code = origin.map(|it| Vec::from_iter(it.text().split_whitespace()).join(" "));
            if let Some(change) = code.or_else(|| load::describe(action)) {
                text += &format!("{cycle:>8} {time:>8}  {}\n", printable(&change));
            }
        }
    }
    Ok(text)
}

fn code(path: &Path, cycle: &Time) -> Result<String, Failure> {
    let opened = Opened::new(path)?;
    if *cycle > opened.set.cycles.ceil() {
        let end = replaying::shown(&opened.set.cycles);
        terminal::warning(format_args!(
            "the set ended at cycle {end}, so this is its last code"
        ));
    }
    let code = opened.replay()?.code_at(cycle);
    // Tabs are part of the layout.
    let line = |line: &str| Vec::from_iter(line.split('\t').map(printable)).join("\t") + "\n";
    Ok(code.lines().map(line).collect())
}

/// As in `3:07` or `1:03:07`.
fn clock(seconds: f64) -> String {
    let seconds = seconds.round() as u64;
    match (seconds / 3600, seconds / 60 % 60, seconds % 60) {
        (0, minutes, seconds) => format!("{minutes}:{seconds:02}"),
        (hours, minutes, seconds) => format!("{hours}:{minutes:02}:{seconds:02}"),
    }
}
