//! One stream: its recent patterns, and the transition between the last two.

use std::collections::VecDeque;

use tidal_action::Origin;
use tidal_pattern::{ControlPattern, Time, Transition};

/// How many of its patterns a stream remembers, for `histpan`.
const HISTORY: usize = 16;

/// A pattern as it was written. No transition is part of it, so transitions never nest.
struct Version {
    pattern: ControlPattern,
    origin: Origin,
    /// The cycle that its triggers count from.
    started: Time,
    /// Whether it has answered a query.
    proven: bool,
}

impl Version {
    fn pattern(&self) -> ControlPattern {
        self.pattern.started_at(self.started.clone())
    }
}

pub(super) struct Stream {
    current: Version,
    /// Newest first.
    earlier: VecDeque<Version>,
    /// How the current version came in, and at which cycle.
    transition: Option<(Transition, Time)>,
}

impl Stream {
    /// The stream that plays `pattern` from `now` on, in place of `old`.
    pub(super) fn following(
        old: Option<Self>,
        pattern: ControlPattern,
        origin: Origin,
        transition: Option<Transition>,
        now: &Time,
    ) -> Self {
        let earlier = old.map_or_else(VecDeque::new, |mut old| {
            old.earlier.push_front(old.current);
            // A pattern that has worked outlasts any number of untried ones.
            if old.earlier.len() >= HISTORY {
                let fallback = old.earlier.iter().position(|version| version.proven);
                let last = old.earlier.len() - 1;
                old.earlier
                    .remove(last - usize::from(fallback == Some(last)));
            }
            old.earlier
        });
        Self {
            current: Version {
                pattern,
                origin,
                started: now.clone(),
                proven: false,
            },
            earlier,
            transition: transition.map(|transition| (transition, now.clone())),
        }
    }

    pub(super) fn origin(&self) -> &Origin {
        &self.current.origin
    }

    /// The cycle at which a jump brings in the latest pattern.
    pub(super) fn jump(&self) -> Option<Time> {
        let (transition, at) = self.transition.as_ref()?;
        transition.switches_at(at)
    }

    /// The latest pattern alone.
    pub(super) fn latest(&self) -> ControlPattern {
        self.current.pattern()
    }

    /// What it plays. This may run the user's code.
    pub(super) fn pattern(&self) -> ControlPattern {
        let Some((transition, at)) = &self.transition else {
            return self.latest();
        };
        let versions = [&self.current].into_iter().chain(&self.earlier);
        transition.apply(at, &versions.map(Version::pattern).collect::<Vec<_>>())
    }

    /// Whether the code of any pattern that it may play names a bus function.
    pub(super) fn names_a_bus(&self) -> bool {
        let names = |version: &Version| version.origin.names_a_bus();
        names(&self.current) || self.transition.is_some() && self.earlier.iter().any(names)
    }

    pub(super) fn mark_proven(&mut self) {
        self.current.proven = true;
    }

    /// Gives false if there was no transition.
    pub(super) fn drop_transition(&mut self) -> bool {
        self.transition.take().is_some()
    }

    /// Goes back to the last pattern that worked, if there is one, and forgets the rest.
    pub(super) fn fall_back(&mut self) -> Option<&Origin> {
        self.current = self.earlier.drain(..).find(|version| version.proven)?;
        Some(&self.current.origin)
    }

    /// After the clock has leapt to `now`, a transition is as far on as it was, and triggers start anew.
    pub(super) fn follow_leap(&mut self, leap: &Time, now: &Time) {
        if let Some((_, at)) = &mut self.transition {
            *at = &*at + leap;
        }
        for version in [&mut self.current].into_iter().chain(&mut self.earlier) {
            version.started = now.clone();
        }
    }
}
