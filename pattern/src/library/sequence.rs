//! Playing patterns one after another.

use crate::{Arc, Join, Pattern, PatternValue, Result, Sink, State, Time, budget};

/// Which of `count` patterns has its turn at `time`, and how many cycles behind it is by then.
#[inline]
fn turn_at(time: &Time, count: i64) -> (i64, Time) {
    let (own_cycle, index) = time.cycle_div_mod(count);
    (index, time.sam() - own_cycle)
}

/// Takes `count` patterns in turn, a cycle each; each moves on a cycle whenever its turn comes.
/// `play` asks pattern number `index`, so the patterns need not exist and `count` may be huge.
/// It must be [selective](Pattern::selective).
pub(super) fn in_turn<T: PatternValue>(
    count: i64,
    play: impl Fn(i64, &Arc, &State<'_>, &mut Sink<'_, T>) -> Result + Send + Sync + 'static,
) -> Pattern<T> {
    if count <= 0 {
        return Pattern::silence();
    }
    Pattern::new(move |arc, state, sink| {
        if count == 1 {
            return play(0, arc, state, sink);
        }
        arc.for_each_cycle(|piece| {
            let (index, shift) = turn_at(&piece.start, count);
            play(
                index,
                &piece.map(|time| time - &shift),
                state,
                &mut |event| sink(event.map_times(|time| time + &shift)),
            )
        })
    })
    .selective()
}

/// Like [`in_turn`], with all the turns in one cycle.
pub(super) fn in_steps<T: PatternValue>(
    count: i64,
    play: impl Fn(i64, &Arc, &State<'_>, &mut Sink<'_, T>) -> Result + Send + Sync + 'static,
) -> Pattern<T> {
    if count <= 1 {
        return in_turn(count, play);
    }
    let (rate, length) = (Time::from(count), Time::new(1, count));
    Pattern::new(move |arc, state, sink| {
        arc.map(|time| time * &rate).for_each_cycle(|piece| {
            let (index, shift) = turn_at(&piece.start, count);
            play(
                index,
                &piece.map(|time| time - &shift),
                state,
                &mut |event| sink(event.map_times(|time| (time + &shift) * &length)),
            )
        })
    })
    .selective()
}

/// The numbers from 0 up to `count`, in one cycle.
pub(super) fn count_up(count: i64) -> Pattern<i64> {
    let ticks = Pattern::pure(());
    in_steps(count, move |index, arc, state, sink| {
        ticks.run(arc, state, &mut |tick| sink(tick.map(|()| index)))
    })
    .with_steps(Some(count.max(0).into()))
}

/// Plays a cycle of each pattern in turn (also `slowcat`).
pub fn cat<T: PatternValue>(patterns: impl IntoIterator<Item = Pattern<T>>) -> Pattern<T> {
    cat_vec(patterns.into_iter().collect())
}

#[inline(never)]
fn cat_vec<T: PatternValue>(patterns: Vec<Pattern<T>>) -> Pattern<T> {
    if let [only] = patterns.as_slice() {
        return only.clone();
    }
    in_turn(patterns.len() as i64, by_index(patterns))
}

/// Squeezes a cycle of each pattern into one cycle.
///
/// ```
/// use tidal_pattern::{Arc, Pattern, Time, fastcat};
///
/// let events = fastcat(["bd", "sn"].map(Pattern::pure)).query(Arc::new(0, 1))?;
/// assert_eq!((events[1].value, &events[1].part.start), ("sn", &Time::new(1, 2)));
/// # Ok::<(), tidal_pattern::Error>(())
/// ```
pub fn fastcat<T: PatternValue>(patterns: impl IntoIterator<Item = Pattern<T>>) -> Pattern<T> {
    fastcat_vec(patterns.into_iter().collect())
}

#[inline(never)]
fn fastcat_vec<T: PatternValue>(patterns: Vec<Pattern<T>>) -> Pattern<T> {
    let steps = patterns.iter().map(Pattern::steps).sum();
    if let [only] = patterns.as_slice() {
        return only.clone();
    }
    in_steps(patterns.len() as i64, by_index(patterns)).with_steps(steps)
}

fn by_index<T: PatternValue>(
    patterns: Vec<Pattern<T>>,
) -> impl Fn(i64, &Arc, &State<'_>, &mut Sink<'_, T>) -> Result {
    move |index, arc, state, sink| patterns[index as usize].run(arc, state, sink)
}

/// One value a cycle.
pub fn from_list<T: PatternValue>(values: impl IntoIterator<Item = T>) -> Pattern<T> {
    cat(values.into_iter().map(Pattern::pure))
}

/// All the values in each cycle (also `listToPat`).
pub fn fast_from_list<T: PatternValue>(values: impl IntoIterator<Item = T>) -> Pattern<T> {
    fastcat(values.into_iter().map(Pattern::pure))
}

/// The numbers from 0 up to `count`, in each cycle.
pub fn run(count: impl Into<Pattern<i64>>) -> Pattern<i64> {
    let count = count.into();
    let steps = count.pure_value().map(|&count| count.into());
    count.map(count_up).join(Join::Mix).with_steps(steps)
}

/// `run 1`, then `run 2`, and so on up to `run count`, a cycle each.
pub fn scan(count: impl Into<Pattern<i64>>) -> Pattern<i64> {
    let runs = |count| {
        in_turn(count, |index, arc, state, sink| {
            count_up(index + 1).run(arc, state, sink)
        })
    };
    count.into().map(runs).join(Join::Mix)
}

impl<T: PatternValue> Pattern<T> {
    /// A cycle of this pattern, then a cycle of `other`.
    pub fn append(&self, other: &Pattern<T>) -> Pattern<T> {
        cat([self.clone(), other.clone()])
    }

    /// This pattern in the first half of each cycle, and `other` in the second.
    pub fn fast_append(&self, other: &Pattern<T>) -> Pattern<T> {
        self.append(other).fast_by(2.into())
    }

    /// Plays forwards and backwards in alternate cycles.
    pub fn palindrome(&self) -> Pattern<T> {
        self.append(&self.rev())
    }

    /// Plays each cycle `count` times over.
    pub fn repeat_cycles(&self, count: impl Into<Pattern<i64>>) -> Pattern<T> {
        let pattern = self.clone();
        count.into().patternify(move |count| {
            let pattern = pattern.clone();
            in_turn(count, move |_, arc, state, sink| {
                pattern.run(arc, state, sink)
            })
        })
    }

    /// Starts each cycle one of `count` divisions further in.
    pub fn iter(&self, count: impl Into<Pattern<i64>>) -> Pattern<T> {
        self.vary(&count.into(), |pattern, count| {
            pattern.rotate_in_turn(count, 1)
        })
    }

    /// Starts each cycle one of `count` divisions further back (`iter'`).
    pub fn iter_back(&self, count: impl Into<Pattern<i64>>) -> Pattern<T> {
        self.vary(&count.into(), |pattern, count| {
            pattern.rotate_in_turn(count, -1)
        })
    }

    fn rotate_in_turn(&self, count: i64, direction: i64) -> Pattern<T> {
        let pattern = self.clone();
        in_turn(count, move |index, arc, state, sink| {
            pattern.run_early(&Time::new(direction * index, count), arc, state, sink)
        })
    }

    /// The pattern that `build` makes of `count` things, if the budget allows that many.
    pub(super) fn sized(count: i64, build: impl FnOnce(usize) -> Pattern<T>) -> Pattern<T> {
        budget::reserve(count.max(0) as u64).map_or_else(Pattern::fail, build)
    }

    /// Like [`compress`](Self::compress), for a `window` that may lie in any one cycle.
    pub fn compress_to(&self, window: &Arc) -> Pattern<T> {
        self.compress(window.map(|time| time - window.start.sam()))
    }

    /// Fits the pattern, `rate` times as slow, into each event of `rate`.
    pub fn slow_squeeze(&self, rate: &Pattern<Time>) -> Pattern<T> {
        let pattern = self.clone();
        rate.map(move |rate| pattern.fast_by(rate.recip()))
            .join(Join::Squeeze)
    }
}
