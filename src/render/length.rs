//! `--cycles auto`: where a piece's arrangements end.

use std::collections::BTreeMap;

use tidal_host::Scheduler;
use tidal_lang::Action;
use tidal_pattern::{Arc, ControlPattern, Time};

use crate::arguments;
use crate::failure::Failure;

/// An arrangement is taken to have ended once it has been absent for so many cycles.
const MAX_GAP: i64 = 64;
const MAX_CYCLES: i64 = 20_000;

/// The value of `--cycles`.
#[derive(Clone)]
pub(super) enum Cycles {
    Auto,
    Until(Time),
}

impl Cycles {
    pub(super) fn parse(text: &str) -> Result<Self, String> {
        match text {
            "auto" => Ok(Self::Auto),
            _ => arguments::cycles(text).map(Self::Until),
        }
    }
}

/// What the streams of a piece play.
pub(super) struct Arrangements {
    patterns: Vec<ControlPattern>,
    /// The cycle on which the piece starts, which `setCycle` moves.
    first: Time,
}

impl Arrangements {
    /// For a `scheduler` that has had `actions`, and has not played.
    pub(super) fn of(scheduler: &Scheduler, actions: &[Action]) -> Self {
        let latest = BTreeMap::from_iter(actions.iter().filter_map(|action| match action {
            Action::Play {
                stream, pattern, ..
            } => Some((stream, pattern)),
            _ => None,
        }));
        let playing = (scheduler.playing()).filter_map(|(stream, _)| latest.get(stream).copied());
        Self {
            patterns: playing.cloned().collect(),
            first: scheduler.position().clone(),
        }
    }

    /// Whether any is under way in the cycle that starts after so many `cycles`.
    pub(super) fn go_on_after(&self, cycles: &Time) -> bool {
        let arc = self.probe(cycles);
        (self.patterns.iter()).any(|pattern| pattern.is_arranged_in(&arc).unwrap_or(false))
    }

    /// Only the cycle's second half is asked, so that the late copies of `off` and `echo` add no cycle.
    fn probe(&self, cycles: &Time) -> Arc {
        let start = &self.first + cycles;
        Arc::new(&start + &Time::new(1, 2), &start + &Time::integer(1))
    }

    /// The whole cycles after which the last of them ends.
    pub(super) fn end(&self) -> Result<Time, Failure> {
        let end_of = |pattern: &ControlPattern| {
            let (mut cycle, mut end) = (0, 0);
            // A pattern that fails here fails in the render too, which says why.
            while cycle < end + MAX_GAP
                && end <= MAX_CYCLES
                && let Ok(is_arranged) = pattern.is_arranged_in(&self.probe(&Time::integer(cycle)))
            {
                cycle += 1;
                end = if is_arranged { cycle } else { end };
            }
            end
        };
        let reason = match self.patterns.iter().map(end_of).max().unwrap_or(0) {
            0 => "no stream plays an arrangement (`ur`, `seqP` or `seqPLoop`)".to_owned(),
            end @ ..=MAX_CYCLES => return Ok(Time::integer(end)),
            _ => format!("the arrangement does not end within {MAX_CYCLES} cycles"),
        };
        Err(Failure::Input(format!(
            "`--cycles auto` finds no end, since {reason}; give a number of cycles"
        )))
    }
}
