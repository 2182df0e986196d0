//! Tidal's random numbers, to the bit. They are a function of time, so every run is the same.

use std::f64::consts::TAU;

use super::signal::sig;
use crate::{Join, Pattern, PatternValue, Structure, Time};

/// The numbers repeat after this many cycles.
const PERIOD: i64 = 300;

/// How many different numbers there are.
const RESOLUTION: i64 = 1 << 29;

/// One round of Marsaglia's xorshift, on a signed word (`xorwise`).
pub fn scramble(mut seed: i64) -> i64 {
    seed ^= seed << 13;
    seed ^= seed >> 17;
    seed ^ (seed << 5)
}

/// The number from 0 up to 1 that a seed stands for (`intSeedToRand`).
pub fn unit(seed: i64) -> f64 {
    seed.rem_euclid(RESOLUTION) as f64 / RESOLUTION as f64
}

/// The time's place in the period, counted towards zero, scrambled (`timeToIntSeed`).
pub fn seed_at(time: &Time) -> i64 {
    let place = match time.as_fraction() {
        Some((n, d)) if d < i64::MAX / RESOLUTION / PERIOD => {
            n % (d * PERIOD) * RESOLUTION / (d * PERIOD)
        }
        _ => {
            let place = (time.abs() / Time::from(PERIOD)).cycle_pos() * Time::from(RESOLUTION);
            place.floor().to_i64().unwrap_or(0) * if time.is_negative() { -1 } else { 1 }
        }
    };
    scramble(place)
}

/// Like [`seed_at`] with a float's rounding, which gives other numbers.
pub fn seed_at_f64(time: f64) -> i64 {
    scramble(((time / PERIOD as f64).fract() * RESOLUTION as f64) as i64)
}

/// The random number at `time`, from 0 up to 1 (`timeToRand`).
pub fn at(time: &Time) -> f64 {
    if time.is_zero() {
        0.5
    } else {
        unit(seed_at(time))
    }
}

/// `timeToRand` of a float, which is not always that of the same exact time.
pub fn at_f64(time: f64) -> f64 {
    if time == 0.0 {
        0.5
    } else {
        unit(seed_at_f64(time))
    }
}

/// An endless series of random numbers for `time` (`timeToRands`).
pub fn series_at(time: &Time) -> impl Iterator<Item = f64> + use<> {
    series_from(if time.is_zero() {
        seed_at_f64(9_999_999.0)
    } else {
        seed_at(time)
    })
}

/// The endless series of random numbers that starts from a seed (`timeToRands'`).
pub fn series_from(first: i64) -> impl Iterator<Item = f64> {
    std::iter::successors(Some(first), |&seed| Some(scramble(seed))).map(unit)
}

/// A signal of random numbers from 0 up to 1.
pub fn rand() -> Pattern<f64> {
    sig(at)
}

/// A signal of random whole numbers from 0 up to `limit`.
pub fn irand(limit: impl Into<Pattern<i64>>) -> Pattern<i64> {
    limit
        .into()
        .map(|limit| sig(move |time| (at(time) * limit as f64).floor() as i64))
        .join(Join::Mix)
}

/// A signal of random booleans, true with the given `probability` (`brandBy`).
pub fn brand_by(probability: impl Into<Pattern<f64>>) -> Pattern<bool> {
    probability
        .into()
        .map(|probability| sig(move |time| at(time) < probability))
        .join(Join::Inner)
}

/// Random numbers on the lower half of a bell curve around 0.5. As in Tidal, the upper half is
/// clipped to 0.5.
pub fn normal() -> Pattern<f64> {
    sig(|time| {
        // The Box-Muller transform.
        let radius = (-2.0 * at(time).max(0.001).ln()).sqrt();
        let angle = TAU * at(&(time + Time::from(1000)));
        (radius * angle.cos() + 3.0).clamp(-3.0, 3.0) / 6.0
    })
}

/// Perlin's curve from 0 to 1, whose slope and bend are zero at both ends.
fn ease(x: f64) -> f64 {
    6.0 * x.powf(5.0) - 15.0 * x.powf(4.0) + 10.0 * x.powf(3.0)
}

/// Smooth noise from 0 to 1, which passes through a new random number each cycle.
pub fn perlin() -> Pattern<f64> {
    perlin_with(&sig(Time::to_f64))
}

/// Like [`perlin`], read at the given `positions` in place of the time.
pub fn perlin_with(positions: &Pattern<f64>) -> Pattern<f64> {
    let noise = |position: f64| {
        let before = position.floor();
        let (x, from, to) = (position - before, at_f64(before), at_f64(before + 1.0));
        from + ease(x) * (to - from)
    };
    positions.map(noise).with_pure_value(None)
}

/// Smooth noise over a plane, read at `x` and `y` (`perlin2With`).
pub fn perlin2_with(x: &Pattern<f64>, y: &Pattern<f64>) -> Pattern<f64> {
    let noise = |x: f64, &y: &f64| -> f64 {
        let (left, bottom) = (x.floor(), y.floor());
        let (x, y) = (x - left, y - bottom);
        let corner = |(across, up): (f64, f64)| {
            let angle = TAU * at_f64(left + across + 0.0001 * (bottom + up));
            let height = angle.cos() * (x - across) + angle.sin() * (y - up);
            (1.0 - across - ease(x)).abs() * (1.0 - up - ease(y)).abs() * height
        };
        [(0.0, 0.0), (1.0, 0.0), (0.0, 1.0), (1.0, 1.0)]
            .map(corner)
            .iter()
            .sum()
    };
    x.lead(y, Structure::Both, noise)
        .lead(&Pattern::pure(1.0), Structure::Both, |height, lift| {
            (height + lift) / 2.0
        })
}

/// A signal that picks among `values` at random.
pub fn choose<T: PatternValue>(values: impl IntoIterator<Item = T>) -> Pattern<T> {
    choose_by(&rand(), values)
}

/// Picks among `values` with `selector`, whose range from 0 to 1 covers them once.
pub fn choose_by<T: PatternValue>(
    selector: &Pattern<f64>,
    values: impl IntoIterator<Item = T>,
) -> Pattern<T> {
    let values: Vec<T> = values.into_iter().collect();
    let count = values.len() as i64;
    if count == 0 {
        return Pattern::silence();
    }
    selector
        .range(0.0, count as f64)
        .map(move |place| values[(place.floor() as i64).rem_euclid(count) as usize].clone())
}

/// Picks one of `values` at random for each cycle.
pub fn cycle_choose<T: PatternValue>(values: impl IntoIterator<Item = T>) -> Pattern<T> {
    choose(values).segment(1)
}
