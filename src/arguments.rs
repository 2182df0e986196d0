//! Options and values that several commands take.

use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::sync::Arc;

use clap::Args;
use tidal_host::ORBITS;
use tidal_lang::{Dialect, Options};
use tidal_pattern::Time;

use crate::failure::Failure;
use crate::folder::{self, Folder};
use crate::terminal;

/// The frames a second that `--rate` takes.
pub(crate) const RATES: RangeInclusive<i64> = 8_000..=384_000;
/// As many as there can be channels.
pub(crate) const MAX_SPEAKERS: u8 = 2 * ORBITS as u8;

/// Which Tidal code was written for, and what it can take for granted.
#[derive(Args)]
pub(crate) struct Language {
    /// Read code as today, 2010, 0.4, 0.9, 2024 or mixed, unless its first line says `-- tidal NAME`
    #[arg(long, value_name = "NAME", default_value_t)]
    pub dialect: Dialect,
    /// Take definitions from this file, in place of the nearest BootTidal.hs; may be repeated
    #[arg(long, value_name = "FILE")]
    pub boot: Vec<PathBuf>,
}

impl Language {
    /// Fails unless every boot file can be read.
    pub(crate) fn check_boot(&self) -> Result<(), Failure> {
        self.boot.iter().try_for_each(|path| {
            let unreadable =
                |reason| format!("cannot read the boot file {}: {reason}", path.display());
            folder::read_bytes(path)
                .map(drop)
                .map_err(|reason| Failure::Input(unreadable(reason)))
        })
    }

    /// Which boot files are taken, in words.
    pub(crate) fn boot_remarks(&self) -> impl Iterator<Item = String> {
        (self.boot.iter()).map(|path| format!("taking the boot file {}", path.display()))
    }

    pub(crate) fn options(&self) -> Options {
        let mut options = Options::default();
        options.files = Some(Arc::new(Folder {
            boot_files: self.boot.clone(),
        }));
        options.dialect = self.dialect;
        options
    }
}

/// Which statements of a file run.
#[derive(Args)]
pub(crate) struct Reading {
    /// Run every statement in order, `hush` and all
    #[arg(long)]
    literal: bool,
    /// Take only these lines, with the definitions that they need
    #[arg(long, value_name = "A-B", value_parser = lines)]
    lines: Option<RangeInclusive<usize>>,
    #[command(flatten)]
    pub language: Language,
}

impl Reading {
    /// One of these flags that has been given.
    pub(crate) fn given_flag(&self) -> Option<&'static str> {
        first_given([
            ("--literal", self.literal),
            ("--lines", self.lines.is_some()),
            ("--dialect", self.language.dialect != Dialect::default()),
            ("--boot", !self.language.boot.is_empty()),
        ])
    }

    /// The options for the first reading of a piece. It says which boot files it takes.
    pub(crate) fn start(&self) -> Result<Options, Failure> {
        self.language.check_boot()?;
        self.language.boot_remarks().for_each(terminal::say);
        Ok(self.options())
    }

    pub(crate) fn options(&self) -> Options {
        let mut options = self.language.options();
        options.literal = self.literal;
        options.lines = self.lines.clone();
        options
    }
}

pub(crate) fn first_given<const N: usize>(
    flags: [(&'static str, bool); N],
) -> Option<&'static str> {
    (flags.into_iter()).find_map(|(flag, is_given)| is_given.then_some(flag))
}

/// A number of cycles above zero, such as `8`, `0.5` or `1/3`.
pub(crate) fn cycles(text: &str) -> Result<Time, String> {
    match text.parse::<Time>() {
        Ok(time) if time.is_positive() => Ok(time),
        Ok(_) => Err("it must be above 0".into()),
        Err(error) => Err(error.to_string()),
    }
}

pub(crate) fn end_before_start() -> Failure {
    Failure::Usage(
        "--cycles is the cycle at which the onsets end, so it must be above --from".into(),
    )
}

/// A cycle from 0 on.
pub(crate) fn cycle(text: &str) -> Result<Time, String> {
    match text.parse::<Time>() {
        Ok(time) if time.is_negative() => Err("it cannot be below 0".into()),
        parsed => parsed.map_err(|error| error.to_string()),
    }
}

pub(crate) fn seconds(text: &str, range: RangeInclusive<f64>) -> Result<f64, String> {
    let seconds = text.parse().ok().filter(|seconds| range.contains(seconds));
    seconds.ok_or_else(|| {
        format!(
            "it must be a number of seconds from {} to {}",
            range.start(),
            range.end()
        )
    })
}

pub(crate) fn lines(text: &str) -> Result<RangeInclusive<usize>, &'static str> {
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    match (first.trim().parse(), last.trim().parse()) {
        (Ok(first @ 1..), Ok(last)) if first <= last => Ok(first..=last),
        _ => Err("give a line, or a first and a last one, counted from 1: as in 12 or 10-20"),
    }
}
