//! Arithmetic on arcs.

use tidal_lang_core::eval::convert::Callback;
use tidal_pattern::{Arc, Result, Time, budget};

use crate::row::Body::Haskell;

fn pieces(arc: &Arc) -> Result<Vec<Arc>> {
    let mut pieces = Vec::new();
    arc.for_each_cycle(|piece| {
        pieces.push(piece.clone());
        budget::reserve(1).map(drop)
    })?;
    Ok(pieces)
}

fn map_cycle(change: &Callback<Time, Time>, arc: &Arc) -> Result<Arc> {
    let sam = arc.start.sam();
    let end = |time: &Time| change(time - &sam).map(|place| place + &sam);
    Ok(Arc::new(end(&arc.start)?, end(&arc.stop)?))
}

fn shared_whole(a: Option<Arc>, b: Option<Arc>) -> Option<Option<Arc>> {
    a.zip(b)
        .map_or(Some(None), |(a, b)| a.intersect(&b).map(Some))
}

library! {
    /// What two arcs share, if anything.
    "subArc" :: "Arc -> Arc -> Maybe Arc",
    "subArc (Arc 0 2) (Arc 1 3) == Just (Arc 1 2)",
    native!(|a: Arc, b: Arc| a.intersect(&b));

    /// `subArc` for wholes, which signals do not have.
    "subMaybeArc" :: "Maybe Arc -> Maybe Arc -> Maybe (Maybe Arc)",
    "subMaybeArc Nothing (Just (Arc 0 1)) == Just Nothing",
    native!(|a: Option<Arc>, b: Option<Arc>| shared_whole(a, b));

    /// From the later start to the earlier stop, even if that is backwards.
    "sect" :: "Arc -> Arc -> Arc",
    "sect (Arc 0 1) (Arc 2 3) == Arc 2 1",
    native!(|a: Arc, b: Arc| Arc::new(a.start.max(b.start), a.stop.min(b.stop)));

    /// The shortest arc that covers two.
    "hull" :: "Arc -> Arc -> Arc",
    "hull (Arc 0 1) (Arc 2 3) == Arc 0 3",
    native!(|a: Arc, b: Arc| a.hull(&b));

    /// Whether a time is in an arc. Its stop is not.
    "isIn" :: "Arc -> Time -> Bool",
    "map (isIn (Arc 0 1)) [0, 1] == [True, False]",
    native!(|arc: Arc, time: Time| arc.contains(&time));

    /// The cycle that holds a time.
    "timeToCycleArc" :: "Time -> Arc",
    "timeToCycleArc 2.5 == Arc 2 3",
    native!(|time: Time| Arc::cycle_of(&time));

    /// An arc moved by whole cycles to start in cycle 0.
    "cycleArc" :: "Arc -> Arc",
    "cycleArc (Arc 2.5 4) == Arc 0.5 2",
    native!(|arc: Arc| arc.map(|time| time - arc.start.sam()));

    /// Changes both ends of an arc, measured from the cycle in which it starts.
    "mapCycle" :: "(Time -> Time) -> Arc -> Arc",
    "mapCycle (/ 2) (Arc 2.5 3) == Arc 2.25 2.5",
    native!(|change: Callback<Time, Time>, arc: Arc| map_cycle(&change, &arc)?);

    /// Cuts an arc where cycles begin. An instant is one piece.
    "arcCyclesZW" :: "Arc -> [Arc]",
    "arcCyclesZW (Arc 1 1) == [Arc 1 1]",
    native!(|arc: Arc| pieces(&arc)?);

    /// Cuts an arc where cycles begin. An instant has no pieces.
    "arcCycles" :: "Arc -> [Arc]",
    "arcCycles (Arc 0.5 2) == [Arc 0.5 1, Arc 1 2]",
    native!(|arc: Arc| if arc.is_instant() { Vec::new() } else { pieces(&arc)? });

    /// The numbers of the cycles that an arc touches.
    "cyclesInArc" :: "Integral a => Arc -> [a]",
    "cyclesInArc (Arc 0.5 2) == [0, 1]",
    Haskell("map (floor . start) . arcCyclesZW");

    /// The cycles that an arc touches.
    "cycleArcsInArc" :: "Arc -> [Arc]",
    "cycleArcsInArc (Arc 0.5 1.5) == [Arc 0 1, Arc 1 2]",
    Haskell("map (timeToCycleArc . start) . arcCyclesZW");

    /// The least common multiple of two fractions.
    "lcmr" :: "Rational -> Rational -> Rational",
    "lcmr 0.5 0.75 == 1.5",
    native!(|a: Time, b: Time| a.lcm(&b));
}
