//! Continuous patterns, which have a value at every moment and no onsets.
//!
//! The waves take one cycle and run from 0 to 1; those whose names end in `2` run from -1 to 1.
//!
//! ```
//! use tidal_pattern::{Arc, signal};
//!
//! let steps = signal::saw().range(0.0, 8.0).segment(4).query(Arc::new(0, 1))?;
//! assert_eq!(steps.iter().map(|event| event.value).collect::<Vec<_>>(), [0.0, 2.0, 4.0, 6.0]);
//! # Ok::<(), tidal_pattern::Error>(())
//! ```

use std::f64::consts::{FRAC_PI_2, TAU};

use crate::{Arc, Event, Pattern, PatternValue, Result, Structure, Time, budget};

/// The signal whose value at each time is `f` of it. A query samples it at its start.
pub fn sig<T: PatternValue>(f: impl Fn(&Time) -> T + Send + Sync + 'static) -> Pattern<T> {
    try_sig(move |time| Ok(f(time)))
}

/// Like [`sig`] for a function that may fail.
pub fn try_sig<T: PatternValue>(
    f: impl Fn(&Time) -> Result<T> + Send + Sync + 'static,
) -> Pattern<T> {
    Pattern::new(move |arc, _, sink| {
        if arc.start > arc.stop {
            return Ok(());
        }
        budget::spend_on_event()?;
        sink(Event::new(None, arc.clone(), f(&arc.start)?))
    })
}

/// The same value at all times.
pub fn steady<T: PatternValue>(value: T) -> Pattern<T> {
    sig(move |_| value.clone())
}

fn wave(f: fn(f64) -> f64) -> Pattern<f64> {
    sig(move |time| f(time.to_f64()))
}

fn phase(cycles: f64) -> f64 {
    cycles - cycles.floor()
}

/// A sine wave that starts in the middle, rising.
pub fn sine() -> Pattern<f64> {
    wave(|t| ((TAU * t).sin() + 1.0) / 2.0)
}

/// [`sine`] from -1 to 1.
pub fn sine2() -> Pattern<f64> {
    wave(|t| (TAU * t).sin())
}

/// [`sine`] a quarter of a cycle late: as in Tidal, it starts at the bottom.
pub fn cosine() -> Pattern<f64> {
    sine().early_by(Time::new(-1, 4))
}

/// [`cosine`] from -1 to 1.
pub fn cosine2() -> Pattern<f64> {
    sine2().early_by(Time::new(-1, 4))
}

/// A rising ramp.
pub fn saw() -> Pattern<f64> {
    wave(phase)
}

/// [`saw`] from -1 to 1.
pub fn saw2() -> Pattern<f64> {
    wave(|t| phase(t) * 2.0 - 1.0)
}

/// A falling ramp.
pub fn isaw() -> Pattern<f64> {
    wave(|t| 1.0 - phase(t))
}

/// [`isaw`] from 1 to -1.
pub fn isaw2() -> Pattern<f64> {
    wave(|t| 1.0 - phase(t) * 2.0)
}

/// Up for half a cycle, then down.
pub fn tri() -> Pattern<f64> {
    saw().fast_append(&isaw())
}

/// [`tri`] from -1 to 1.
pub fn tri2() -> Pattern<f64> {
    saw2().fast_append(&isaw2())
}

/// Low for half a cycle, then high.
pub fn square() -> Pattern<f64> {
    wave(|t| (phase(t) * 2.0).floor())
}

/// [`square`] from -1 to 1.
pub fn square2() -> Pattern<f64> {
    wave(|t| (phase(t) * 2.0).floor() * 2.0 - 1.0)
}

/// Rises from 0 to 1 during cycle 0, and stays there (`envL`).
pub fn env_l() -> Pattern<f64> {
    wave(|t| t.clamp(0.0, 1.0))
}

/// Falls from 1 to 0 during cycle 0, and stays there (`envLR`).
pub fn env_lr() -> Pattern<f64> {
    wave(|t| 1.0 - t.clamp(0.0, 1.0))
}

fn fade_angle(time: &Time) -> f64 {
    FRAC_PI_2 * (Time::ONE - time).to_f64().clamp(0.0, 1.0)
}

/// The falling gain of an equal-power crossfade during cycle 0 (`envEq`).
pub fn env_eq() -> Pattern<f64> {
    sig(|time| fade_angle(time).sin().sqrt())
}

/// The rising gain of an equal-power crossfade during cycle 0 (`envEqR`).
pub fn env_eq_r() -> Pattern<f64> {
    sig(|time| fade_angle(time).cos().sqrt())
}

impl<T: PatternValue> Pattern<T> {
    /// Glides from each value to the next: `between` gets both, and how far along it is, from 0 to 1.
    ///
    /// It is a signal: a query gets one event that fills it, with the value at its middle.
    pub fn smooth(
        &self,
        between: impl Fn(T, T, Time) -> Result<T> + Send + Sync + 'static,
    ) -> Pattern<T> {
        let pattern = self.clone();
        Pattern::new(move |arc, state, sink| {
            let earliest_at = |time: Time| {
                let mut events = Vec::new();
                let asked = pattern.query_with(&Arc::instant(time), state, &mut events);
                asked.map(|()| events.into_iter().min_by(|a, b| a.whole.cmp(&b.whole)))
            };
            let Some(mut event) = earliest_at((&arc.start + &arc.stop) * Time::new(1, 2))? else {
                return Ok(());
            };
            let extent = event.whole_or_part().clone();
            if let Some(next) = earliest_at(extent.stop.clone())? {
                let progress = (&event.part.start - &extent.start) * extent.duration().recip();
                event.value = between(event.value, next.value, progress)?;
            }
            sink(Event {
                whole: None,
                part: arc.clone(),
                ..event
            })
        })
    }
}

impl Pattern<f64> {
    /// Scales values from between 0 and 1 to between `from` and `to`.
    pub fn range(
        &self,
        from: impl Into<Pattern<f64>>,
        to: impl Into<Pattern<f64>>,
    ) -> Pattern<f64> {
        let ends = from
            .into()
            .app(&to.into(), Structure::Right, |from, &to| (from, to));
        ends.app(self, Structure::Right, |(from, to), value| {
            value * (to - from) + from
        })
    }

    /// Like [`range`](Self::range) on an exponential scale, for ends above zero.
    pub fn rangex(&self, from: f64, to: f64) -> Pattern<f64> {
        let (from, to) = (from.ln(), to.ln());
        self.map(move |value| (value * (to - from) + from).exp())
    }
}
