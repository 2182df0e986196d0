//! Cutting a stretch out of time, and looping it.

use std::sync::Arc as Shared;

use super::fast_from_list;
use crate::{Join, Pattern, PatternValue, Time};

impl<T: PatternValue> Pattern<T> {
    /// Loops the stretch of `cycles` cycles that begins at `start` (also `rib`).
    pub fn ribbon(
        &self,
        start: impl Into<Pattern<Time>>,
        cycles: impl Into<Pattern<Time>>,
    ) -> Pattern<T> {
        let pattern = self.clone();
        (start.into()).patternify2(&cycles.into(), move |start, cycles| {
            pattern.loop_of(start, &cycles)
        })
    }

    fn loop_of(&self, start: Time, cycles: &Time) -> Pattern<T> {
        let rounds = Pattern::pure(true).fast_by(cycles.recip());
        self.early_by(start).restart(&rounds)
    }

    /// A pattern for each event of `pieces`: for a true one, `f` of a loop of what plays during it,
    /// and for a false one this pattern as it is (`unjoinfunc`).
    pub fn unjoin_with(
        &self,
        pieces: &Pattern<bool>,
        f: impl Fn(Pattern<T>) -> Pattern<T> + Send + Sync + 'static,
    ) -> Pattern<Pattern<T>> {
        let pattern = self.clone();
        pieces.filter_map_events(move |event| {
            let piece = event.whole_or_part();
            let inner = match event.value {
                true => f(pattern.loop_of(piece.start.clone(), &piece.duration())),
                false => pattern.clone(),
            };
            Ok(Some(event.map(|_| inner)))
        })
    }

    /// Applies `f` during each true event of `pieces`, to a loop of what plays there (`into`).
    pub fn in_pieces(
        &self,
        pieces: &Pattern<bool>,
        f: impl Fn(Pattern<T>) -> Pattern<T> + Send + Sync + 'static,
    ) -> Pattern<T> {
        self.unjoin_with(pieces, f).join(Join::Inner)
    }

    /// [`in_pieces`](Self::in_pieces) for one of `count` parts of each cycle in turn (`chunkinto`).
    /// As in Tidal, a count below zero gives silence.
    pub fn chunk_into(
        &self,
        count: impl Into<Pattern<i64>>,
        f: impl Fn(Pattern<T>) -> Pattern<T> + Send + Sync + 'static,
    ) -> Pattern<T> {
        let (pattern, f) = (self.clone(), Shared::new(f));
        let with = move |count: i64| match count {
            ..0 => Pattern::silence(),
            0 => pattern.clone(),
            1.. => Pattern::sized(count, |parts| {
                let (first, f) = (fast_from_list((0..parts).map(|at| at == 0)), f.clone());
                pattern.in_pieces(&first.iter_back(count), move |piece| f(piece))
            }),
        };
        count.into().map(with).join(Join::Inner)
    }
}
