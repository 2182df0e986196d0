//! Ways to get from the pattern that a stream was playing to its next one.

use std::fmt;
use std::sync::Arc as Shared;

use super::{random, signal, stack};
use crate::error::ValueError;
use crate::{
    ControlMap, ControlPattern, ControlValue, Error, Key, Operator, Pattern, Structure, Time,
};

/// How many times `anticipate` plays each event, and the gain that its echoes sink towards.
const ECHOES: i64 = 8;
const ECHO_FLOOR: f64 = 0.2;

type Mix = dyn Fn(&Time, &[ControlPattern]) -> ControlPattern + Send + Sync;
type Switch = dyn Fn(&Time) -> Time + Send + Sync;

/// Makes what a stream plays from the cycle of a change and the stream's patterns, newest first.
///
/// Once a transition is over, the old pattern is no longer queried.
///
/// ```
/// use tidal_pattern::{Arc, Time, Transition, mini, sound};
///
/// let takes = [sound(&mini("hh*4")?), sound(&mini("bd")?)];
/// let both = Transition::xfade(Time::integer(2)).apply(&Time::integer(10), &takes);
/// assert_eq!(both.query(Arc::new(11, 12))?.len(), 5);
/// assert_eq!(both.query(Arc::new(12, 13))?.len(), 4);
/// # Ok::<(), tidal_pattern::Error>(())
/// ```
#[derive(Clone)]
pub struct Transition(Shared<Mix>, Option<Shared<Switch>>);

impl Transition {
    /// A transition from its function.
    pub fn new(
        mix: impl Fn(&Time, &[ControlPattern]) -> ControlPattern + Send + Sync + 'static,
    ) -> Self {
        Self(Shared::new(mix), None)
    }

    /// What plays after a change at cycle `now`. Any of `takes` that is missing counts as silence.
    pub fn apply(&self, now: &Time, takes: &[ControlPattern]) -> ControlPattern {
        (self.0)(now, takes)
    }

    /// For one that only switches, as `jumpMod` does: the cycle at which it does so after a change at `now`.
    pub fn switches_at(&self, now: &Time) -> Option<Time> {
        self.1.as_ref().map(|at| at(now))
    }

    /// Fades the old pattern out and the new one in, at equal power.
    pub fn xfade(cycles: Time) -> Self {
        Self::blend(cycles, |old, new, ramp| {
            let fade = |pattern, envelope| scale_gain(pattern, &ramp.stretch(&envelope));
            fade(new, signal::env_eq_r()).overlay(&fade(old, signal::env_eq()))
        })
    }

    /// Drops ever more of the old pattern's events, and ever fewer of the new one's.
    pub fn clutch(cycles: Time) -> Self {
        Self::blend(cycles, |old, new, ramp| {
            thin(old, &ramp.stretch(&signal::env_l()))
                .overlay(&thin(new, &ramp.stretch(&signal::env_lr())))
        })
    }

    /// Plays the new pattern's rhythm, with numbers that glide from the old one's to its own.
    pub fn interpolate(cycles: Time) -> Self {
        let glide = Self::blend(cycles, |old, new, ramp| {
            let pairs = old.app(new, Structure::Right, |old, new| (old, new.clone()));
            let shares = ramp.stretch(&signal::env_l());
            pairs.lead(&shares, Structure::Left, |(old, new), &share| {
                between(old, &new, share)
            })
        });
        Self::new(move |now, takes| match takes {
            [only] => only.clone(),
            _ => glide.apply(now, takes),
        })
    }

    /// Gives the old pattern echoes that close in from a cycle apart, then drops to the new one.
    pub fn anticipate(cycles: Time) -> Self {
        Self::blend(cycles, |old, _, Ramp { start, cycles }| {
            let (start, cycles) = (start.clone(), cycles.clone());
            let left = move |now: &Time| Time::ONE - (now - &start) / &cycles;
            let delay = signal::sig(move |now| left(now).clamp(Time::ZERO, Time::ONE));
            old.stut(ECHOES, ECHO_FLOOR, delay)
        })
    }

    /// Switches after exactly this many cycles.
    pub fn jump_in(cycles: Time) -> Self {
        Self::switch(move |now| now + &cycles)
    }

    /// Switches this many cycles after the start of the next one.
    pub fn jump_in_cycles(cycles: Time) -> Self {
        Self::switch(move |now| now.next_sam() + &cycles)
    }

    /// Switches `offset` cycles after the next multiple of `period`.
    pub fn jump_mod(period: Time, offset: Time) -> Self {
        if period.is_zero() {
            let error = Error::of(ValueError::ZeroCycles {
                function: "jumpMod",
            });
            return Self::new(move |_, _| Pattern::fail(error.clone()));
        }
        Self::switch(move |now| next_multiple(now, &period) + &offset)
    }

    /// After `delay`, plays `leave` of the old pattern for its number of cycles, then `enter` of the
    /// new one for its number, then the new one as it is.
    pub fn wash(delay: Time, leave: (Transform, Time), enter: (Transform, Time)) -> Self {
        Self::new(move |now, takes| {
            let (old, new) = (take(takes, 1), take(takes, 0));
            let start = now + &delay;
            let middle = &start + &leave.1;
            let end = &middle + &enter.1;
            stack([
                until(&old, &start),
                until(&since(&leave.0.apply(old.clone()), &start), &middle),
                until(&since(&enter.0.apply(new.clone()), &middle), &end),
                since(&new, &end),
            ])
        })
    }

    /// Rests until the start of the cycle that is `cycles` from this one, then lets `then` run.
    pub fn wait(cycles: Time, then: Self) -> Self {
        Self::new(move |now, takes| {
            let later = now + &cycles;
            since(&then.apply(&later, takes), &later.sam())
        })
    }

    /// Plays the new pattern at once.
    pub fn direct() -> Self {
        Self::new(|_, takes| take(takes, 0))
    }

    /// Plays the new pattern for `life` cycles, then thins it to silence over `release` more.
    pub fn mortal(life: Time, release: Time) -> Self {
        let death = Self::clutch(release);
        Self::new(move |now, takes| {
            death.apply(&(now + &life), &[Pattern::silence(), take(takes, 0)])
        })
    }

    /// Plays the last `count` patterns together, from the newest on the left towards the right.
    pub fn histpan(count: usize) -> Self {
        Self::new(move |_, takes| {
            let takes = &takes[..count.min(takes.len())];
            stack(takes.iter().enumerate().map(|(age, pattern)| {
                pattern.set(&Pattern::pure(age as f64 / takes.len() as f64).control(Key::PAN))
            }))
        })
    }

    /// The old pattern up to the cycle that `at` makes of the present one, and then the new one.
    fn switch(at: impl Fn(&Time) -> Time + Send + Sync + 'static) -> Self {
        let at: Shared<Switch> = Shared::new(at);
        let known = Some(at.clone());
        let Self(mix, _) = Self::new(move |now, takes| {
            let at = at(now);
            until(&take(takes, 1), &at).overlay(&since(&take(takes, 0), &at))
        });
        Self(mix, known)
    }

    /// The old pattern, then `mix` of the old and the new for `cycles`, and then the new one.
    fn blend(
        cycles: Time,
        mix: fn(&ControlPattern, &ControlPattern, &Ramp) -> ControlPattern,
    ) -> Self {
        if !cycles.is_positive() {
            return Self::jump_in(Time::ZERO);
        }
        Self::new(move |now, takes| {
            let (old, new, end) = (take(takes, 1), take(takes, 0), now + &cycles);
            let ramp = Ramp {
                start: now.clone(),
                cycles: cycles.clone(),
            };
            let mixed = until(&since(&mix(&old, &new, &ramp), now), &end);
            stack([until(&old, now), mixed, since(&new, &end)])
        })
    }
}

impl fmt::Debug for Transition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Transition")
    }
}

/// A function on control patterns that is kept for later, such as the one given to `all`.
#[derive(Clone)]
pub struct Transform(Shared<dyn Fn(ControlPattern) -> ControlPattern + Send + Sync>);

impl Transform {
    /// Keeps the function.
    pub fn new(f: impl Fn(ControlPattern) -> ControlPattern + Send + Sync + 'static) -> Self {
        Self(Shared::new(f))
    }

    /// Calls it.
    pub fn apply(&self, pattern: ControlPattern) -> ControlPattern {
        (self.0)(pattern)
    }
}

impl fmt::Debug for Transform {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Transform")
    }
}

/// The time that a gradual change takes.
struct Ramp {
    start: Time,
    cycles: Time,
}

impl Ramp {
    /// Lays cycle 0 of an envelope over this time.
    fn stretch(&self, envelope: &Pattern<f64>) -> Pattern<f64> {
        envelope.slow(self.cycles.clone()).rot_r(self.start.clone())
    }
}

fn take(takes: &[ControlPattern], age: usize) -> ControlPattern {
    takes.get(age).cloned().unwrap_or_else(Pattern::silence)
}

fn next_multiple(now: &Time, period: &Time) -> Time {
    ((now / period).floor() + Time::ONE) * period
}

/// The events that start before `end`. Later arcs cost nothing.
fn until(pattern: &ControlPattern, end: &Time) -> ControlPattern {
    let (end, limit) = (end.clone(), end.clone());
    let before = pattern.filter_when(move |onset| *onset < limit);
    before.wrap(move |inner, arc, state, sink| match arc.start < end {
        true => inner.run(arc, state, sink),
        false => Ok(()),
    })
}

/// The events that start at `start` or later. Earlier arcs cost nothing.
fn since(pattern: &ControlPattern, start: &Time) -> ControlPattern {
    let (start, limit) = (start.clone(), start.clone());
    let after = pattern.filter_when(move |onset| *onset >= limit);
    after.wrap(move |inner, arc, state, sink| match arc.stop >= start {
        true => inner.run(arc, state, sink),
        false => Ok(()),
    })
}

fn scale_gain(pattern: &ControlPattern, gain: &Pattern<f64>) -> ControlPattern {
    pattern.combine(
        Operator::Multiply,
        Structure::Left,
        &gain.control(Key::GAIN),
    )
}

/// Drops each event with the probability that holds for it, however time is sliced.
fn thin(pattern: &ControlPattern, probability: &Pattern<f64>) -> ControlPattern {
    let margins = random::rand().lead(probability, Structure::Both, |chance, bar| chance - bar);
    pattern.degrade_by_using(&margins, 0.0)
}

/// The controls of both, with numbers that are `share` of the way from the old to the new.
fn between(mut old: ControlMap, new: &ControlMap, share: f64) -> ControlMap {
    use ControlValue::{Float, Int, Note};
    for (name, to) in new.entries() {
        let key = name.key();
        let glide = |from: f64, to: f64| from + (to - from) * share;
        let value = match (old.get(key), to) {
            // The orbits between two orbits belong to other streams.
            _ if key == Key::ORBIT => to.clone(),
            (Some(&Int(from)), &Int(to)) => Int(glide(from as f64, to as f64).floor() as i64),
            (Some(&Int(from)), &Float(to)) => Float(glide(from as f64, to)),
            (Some(&Float(from)), &Int(to)) => Float(glide(from, to as f64)),
            (Some(&Float(from)), &Float(to)) => Float(glide(from, to)),
            (Some(&(Note(from) | Float(from))), &(Note(to) | Float(to))) => Note(glide(from, to)),
            _ => to.clone(),
        };
        old.insert(key, value);
    }
    old
}
