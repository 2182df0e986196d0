//! Stretches of time.

use std::fmt;

use crate::{Result, Time, budget};

/// The time from `start` up to, but not including, `stop`. With no length it is an instant.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Arc {
    /// The first moment inside.
    pub start: Time,
    /// The first moment after.
    pub stop: Time,
}

impl Arc {
    /// The arc from `start` to `stop`.
    #[inline]
    pub fn new(start: impl Into<Time>, stop: impl Into<Time>) -> Arc {
        Arc {
            start: start.into(),
            stop: stop.into(),
        }
    }

    /// The arc with no length at `time`.
    #[inline]
    pub fn instant(time: Time) -> Arc {
        Arc::new(time.clone(), time)
    }

    /// The whole cycle that `time` lies in.
    #[inline]
    pub fn cycle_of(time: &Time) -> Arc {
        let start = time.sam();
        Arc {
            stop: &start + Time::ONE,
            start,
        }
    }

    /// The length in cycles.
    #[inline]
    pub fn duration(&self) -> Time {
        &self.stop - &self.start
    }

    /// Whether the arc has no length.
    #[inline]
    pub fn is_instant(&self) -> bool {
        self.start == self.stop
    }

    /// Whether `time` lies inside.
    #[inline]
    pub fn contains(&self, time: &Time) -> bool {
        self.start <= *time && *time < self.stop
    }

    /// The arc with `f` applied to both ends.
    #[inline]
    pub fn map(&self, f: impl Fn(&Time) -> Time) -> Arc {
        Arc::new(f(&self.start), f(&self.stop))
    }

    /// The arc with `f` applied to both ends, measured from the cycle in which it starts.
    #[inline]
    pub fn map_cycle(&self, f: impl Fn(Time) -> Time) -> Arc {
        let sam = self.start.sam();
        self.map(|time| f(time - &sam) + &sam)
    }

    /// What two arcs share (Tidal's `subArc`). An instant at the very end of an arc is outside it.
    #[inline]
    pub fn intersect(&self, other: &Arc) -> Option<Arc> {
        let start = (&self.start).max(&other.start);
        let stop = (&self.stop).min(&other.stop);
        let shared = if start == stop {
            [self, other]
                .iter()
                .all(|arc| arc.stop != *stop || arc.start >= arc.stop)
        } else {
            start < stop
        };
        shared.then(|| Arc::new(start.clone(), stop.clone()))
    }

    /// Cuts this arc down to what it shares with `limit`, and tells whether there is any.
    #[inline]
    pub(crate) fn clip(&mut self, limit: &Arc) -> bool {
        if limit.start <= self.start && self.stop <= limit.stop && self.start < self.stop {
            return true;
        }
        self.intersect(limit).map(|shared| *self = shared).is_some()
    }

    /// The shortest arc that covers both.
    pub fn hull(&self, other: &Arc) -> Arc {
        Arc::new(
            (&self.start).min(&other.start).clone(),
            (&self.stop).max(&other.stop).clone(),
        )
    }

    /// Cuts the arc at every cycle boundary and visits the pieces in order. An instant is one
    /// piece; an arc that runs backwards has none.
    ///
    /// # Errors
    /// The first error of `visit`, or the [`budget`]'s.
    pub fn for_each_cycle(&self, mut visit: impl FnMut(&Arc) -> Result) -> Result {
        self.visit_cycles(&mut visit)
    }

    fn visit_cycles(&self, visit: &mut dyn FnMut(&Arc) -> Result) -> Result {
        if self.start > self.stop {
            return Ok(());
        }
        let next_sam = self.start.next_sam();
        if self.stop <= next_sam {
            return visit(self);
        }
        let mut piece = Arc::new(self.start.clone(), next_sam);
        loop {
            let last = piece.stop >= self.stop;
            if last {
                piece.stop = self.stop.clone();
            }
            visit(&piece)?;
            if last {
                return Ok(());
            }
            budget::spend(1)?;
            piece = Arc::new(piece.stop.clone(), piece.stop + Time::ONE);
        }
    }
}

impl fmt::Display for Arc {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}>{}", self.start, self.stop)
    }
}
