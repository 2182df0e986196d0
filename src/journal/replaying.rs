//! Opens a journal in the same way for every command, and says what is wrong with it.

use std::path::{Path, PathBuf};

use tidal_host::{KeptInput, Library};
use tidal_journal::{JournalError, Remark, Replay, SampleFault, Set};
use tidal_pattern::Time;

use crate::failure::{self, Failure};
use crate::{arguments, folder, terminal};

pub(crate) struct Opened {
    path: PathBuf,
    pub set: Set,
}

impl Opened {
    pub(crate) fn new(path: &Path) -> Result<Self, Failure> {
        let set = Set::open(path).map_err(|error| unreadable(path, &error))?;
        if let Some(flaw) = &set.flaw {
            let (path, cycles) = (path.display(), shown(&set.cycles));
            terminal::warning(format_args!(
                "{path} is read up to cycle {cycles}: {}",
                reason(flaw)
            ));
        }
        let path = path.to_owned();
        Ok(Self { path, set })
    }

    /// For a command that makes its sound, starting `from` a cycle. It names each sample that is not as it
    /// was, and any `idle` flag.
    pub(crate) fn to_hear(
        path: &Path,
        from: &Time,
        present: Library,
        idle: Option<&str>,
    ) -> Result<Self, Failure> {
        let mut opened = Self::new(path)?;
        if opened.set.cycles <= *from {
            let (path, cycles) = (path.display(), shown(&opened.set.cycles));
            return Err(Failure::Input(match from.is_zero() {
                true => format!("{path} ends before anything was played"),
                false => format!("{path} ends at cycle {cycles}, which is not after --from"),
            }));
        }
        if let Some(flag) = idle {
            terminal::warning(format_args!("`{flag}` does nothing for a journal"));
        }
        (opened.set.find_samples(present).iter().map(words)).for_each(terminal::warning);
        if opened.input().is_some_and(|input| input.files().is_empty()) {
            let path = path.display();
            terminal::warning(format_args!(
                "the audio input that was kept beside {path} is missing"
            ));
        }
        Ok(opened)
    }

    /// Its remarks are dropped.
    pub(crate) fn quiet_replay(&self) -> Result<Replay, Failure> {
        (self.set.replay(folder::read)).map_err(|error| unreadable(&self.path, &error))
    }

    pub(crate) fn replay(&self) -> Result<Replay, Failure> {
        let path = self.path.display().to_string();
        Ok(self.quiet_replay()?.telling(move |remark| match remark {
            Remark::Stuck(error) => terminal::warning(format_args!(
                "{path}: {}; the music goes on as it was there",
                reason(&error)
            )),
            Remark::ReadAgain(name) => terminal::warning(format_args!(
                "a journal keeps only .tidal, .hs and .ghci scripts, so {name} runs as it is now"
            )),
            Remark::Error(diagnostic) => terminal::diagnostic(&diagnostic),
        }))
    }

    /// The frames a second at which it was played.
    pub(crate) fn rate(&self) -> Option<u32> {
        let (rate, _) = self.set.output?;
        arguments::RATES.contains(&rate.into()).then_some(rate)
    }

    /// How many speakers it was panned over, if that was a ring.
    pub(crate) fn speakers(&self) -> Option<u8> {
        let speakers = u8::try_from(self.set.output?.1).ok()?;
        (3..=arguments::MAX_SPEAKERS)
            .contains(&speakers)
            .then_some(speakers)
    }

    /// Its audio input, if that was kept. Files of that name may be another set's otherwise.
    pub(crate) fn input(&self) -> Option<KeptInput> {
        (!self.set.input_delays.is_empty()).then(|| KeptInput {
            beside: self.path.clone(),
            delays: self.set.input_delays.clone(),
        })
    }
}

/// Cycles to two places, rounded up so that `--at` finds what changed there.
pub(crate) fn shown(cycles: &Time) -> String {
    let hundred = Time::integer(100);
    (&(cycles * &hundred).ceil() / &hundred)
        .to_f64()
        .to_string()
}

fn words(fault: &SampleFault) -> String {
    let what = (fault.sound.as_ref()).map_or("a SynthDef's sound".into(), |it| format!("`{it}`"));
    let state = match fault.is_missing {
        true => "is missing",
        false => "has changed since the set",
    };
    format!("{what} was {}, which {state}", fault.path.display())
}

fn unreadable(path: &Path, error: &JournalError) -> Failure {
    Failure::Input(format!("cannot read {}: {}", path.display(), reason(error)))
}

pub(super) fn reason(error: &JournalError) -> String {
    match error {
        JournalError::System(error) => failure::reason(error),
        other => other.to_string(),
    }
}
