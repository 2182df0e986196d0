//! The work that a slice may cause, and how the streams share it.

use tidal_pattern::{Result, budget};

use crate::guard::guarded;

/// The steps of [`budget`] that all streams together may take for a second of music.
pub(super) const STEPS_A_SECOND: f64 = 20_000_000.0;

/// The seconds that a step is taken to last, so that all of them fill half of that second. While the
/// music is played, a stream whose steps last longer is given fewer.
pub(super) const STEP_SECONDS: f64 = 25e-9;

/// The steps that are left to spend.
pub(super) enum Allowance {
    /// This many for every query, when no clock is waiting.
    Each(u64),
    /// This many for all queries together.
    Shared(u64),
}

/// What came of one query.
pub(super) struct Attempt {
    pub(super) result: Result,
    pub(super) steps: u64,
    /// Whether it failed for want of steps, so that more might help.
    pub(super) fell_short: bool,
}

impl Attempt {
    pub(super) fn of(allowed: u64, work: impl FnOnce() -> Result) -> Self {
        budget::with(allowed, || {
            let result = guarded(allowed, work);
            let left = budget::remaining().unwrap_or(0);
            Self {
                fell_short: result.is_err() && left == 0,
                steps: allowed - left,
                result,
            }
        })
    }
}

/// A query that can be asked again.
pub(super) trait Query {
    /// The most steps that it has taken lately.
    fn usual_steps(&self) -> u64;

    /// Asks it. Gives the steps that it took, and whether it fell short.
    fn ask(&mut self, steps: u64) -> (u64, bool);
}

impl Allowance {
    /// Asks every query, for at most `percent` of what is left.
    ///
    /// Half of that goes to a first pass, in which none gets much more than it usually takes: so one
    /// that runs away takes little from the others. Those that fall short share the rest equally.
    pub(super) fn share(&mut self, percent: u64, queries: &mut Vec<impl Query>) {
        let left = match self {
            Self::Each(steps) => return queries.iter_mut().for_each(|each| _ = each.ask(*steps)),
            Self::Shared(left) => left,
        };
        let kept = *left - *left * percent / 100;
        let mut pool = *left - kept;
        if queries.len() > 1 {
            queries.sort_by_key(Query::usual_steps);
            let least = pool / 6 / queries.len() as u64;
            let mut claimable = pool / 3;
            queries.retain_mut(|query| {
                let usual = query.usual_steps();
                if usual > least + claimable {
                    return true;
                }
                let (steps, fell_short) = query.ask(least + claimable.min(2 * usual));
                claimable -= steps.saturating_sub(least);
                pool -= steps;
                fell_short
            });
        }
        for (waiting, query) in (1..=queries.len() as u64).rev().zip(queries) {
            pool -= query.ask(pool / waiting).0;
        }
        *left = kept + pool;
    }

    /// Makes sure that at least so many `steps` are left, for those who come after the streams.
    pub(super) fn top_up(&mut self, steps: u64) {
        if let Self::Shared(left) = self {
            *left = steps.max(*left);
        }
    }

    /// The steps that the next query could have.
    pub(super) fn left(&self) -> u64 {
        let (Self::Each(steps) | Self::Shared(steps)) = self;
        *steps
    }

    /// Does `work` once, out of what is left.
    pub(super) fn spend_on(&mut self, work: impl FnOnce() -> Result) -> Result {
        match self {
            Self::Each(steps) => guarded(*steps, work),
            Self::Shared(left) => {
                let attempt = Attempt::of(*left, work);
                *left -= attempt.steps;
                attempt.result
            }
        }
    }

    /// What those who come after the streams can count on, however much the streams take.
    pub(super) fn reserve(&self) -> u64 {
        self.left() / 16
    }
}
