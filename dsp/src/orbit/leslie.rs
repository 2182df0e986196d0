//! An orbit's rotating speaker: a horn for the treble and a slower drum for the bass.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use std::array::from_fn;
use std::f32::consts::FRAC_PI_4;
use std::f64::consts::{FRAC_1_SQRT_2, TAU};

use fundsp::audionode::AudioNode;
use fundsp::biquad::{Biquad, BiquadCoefs};
use fundsp::math::spline;

use super::Values;
use super::level::Level;
use crate::unit::GrowingLine;
use crate::{BLOCK, Param, Stereo};

const CROSSOVER_HZ: f64 = 800.0;
/// In metres a second.
const SPEED_OF_SOUND: f64 = 343.0;
const LARGEST_METRES: f64 = 10.0;
const FASTEST_HZ: f32 = 1000.0;
/// What `leslie` is for an event that has only `lrate` or `lsize`.
const IMPLIED_SHARE: f32 = 0.5;
const MAKE_UP_GAIN: f32 = 1.7;
/// The drum's speed and its depth of throb, relative to the horn's.
const DRUM_SPEED: f64 = 0.8;
const DRUM_DEPTH: f32 = 1.3;
/// Longer than the horn's delay and the crossover's ringing, in seconds.
const TAIL_SECONDS: f64 = 0.04;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Settings {
    share: f32,
    hz: f32,
    metres: f32,
}

impl Settings {
    #[inline]
    pub(super) fn new(values: &Values) -> Self {
        let (hz, metres) = (values.get(Param::Lrate), values.get(Param::Lsize));
        Self {
            share: match values.get(Param::Leslie) {
                None if hz.or(metres).is_some() => IMPLIED_SHARE,
                _ => values.amount(Param::Leslie),
            },
            hz: hz.unwrap_or(6.7).clamp(-FASTEST_HZ, FASTEST_HZ),
            metres: metres.unwrap_or(0.3).clamp(0.0, LARGEST_METRES as f32),
        }
    }
}

pub(super) struct Leslie {
    rate: f64,
    share: Level,
    metres: Level,
    horn: Rotor,
    drum: Rotor,
    /// The frame up to which the rotors have turned, once they have begun to.
    turned_to: Option<u64>,
    crossover: [Biquad<f64>; 2],
    treble: GrowingLine<[f32; 2]>,
    /// Frames until its tail has ended.
    ringing: usize,
}

impl Leslie {
    pub(super) fn new(rate: f64) -> Self {
        let high_pass = BiquadCoefs::highpass(rate, CROSSOVER_HZ, FRAC_1_SQRT_2);
        let longest = (LARGEST_METRES / SPEED_OF_SOUND * rate) as usize + 5;
        let mut treble = GrowingLine::new(longest);
        treble.keep(longest);
        Self {
            rate,
            share: Level::new(rate),
            metres: Level::new(rate),
            horn: Rotor::new(10.0, 0.4),
            drum: Rotor::new(20.0, 0.2),
            turned_to: None,
            crossover: from_fn(|_| Biquad::with_coefs(high_pass)),
            treble,
            ringing: 0,
        }
    }

    pub(super) fn set(&mut self, settings: Settings, at_once: bool) {
        // An event that does not use it leaves the rotors as they turn.
        if settings.share != 0.0 {
            self.metres.set(settings.metres, at_once || !self.is_on());
            let (hz, first) = (f64::from(settings.hz), self.turned_to.is_none());
            self.horn.drive(hz, first);
            self.drum.drive(DRUM_SPEED * hz, first);
        }
        self.share.set(settings.share, at_once);
    }

    pub(super) fn is_on(&self) -> bool {
        !self.share.is_zero()
    }

    pub(super) fn is_ringing(&self) -> bool {
        self.ringing > 0 && self.is_on()
    }

    /// Replaces its share of `bus`, which begins at frame `now` and is silent unless it `sounds`.
    pub(super) fn process(&mut self, now: u64, sounds: bool, bus: &mut Stereo) {
        let last = self.turned_to.replace(now).unwrap_or(now);
        let elapsed = now.saturating_sub(last) as f64 / self.rate;
        let mut horn = self.horn.turn(elapsed, self.rate);
        let mut drum = self.drum.turn(elapsed, self.rate);
        let (share, metres) = (self.share.next_block(), self.metres.next_block());
        let frames_a_metre = (self.rate / SPEED_OF_SOUND) as f32;
        let [left, right] = bus;
        for (i, (left, right)) in left.iter_mut().zip(right.iter_mut()).enumerate() {
            let input = [*left, *right];
            let (horn, drum) = (horn(), drum());
            let high: [f32; 2] =
                from_fn(|side| self.crossover[side].tick(&[input[side]].into())[0]);
            self.treble.write(high);
            let distance = metres(i) * horn.away;
            let late = distance * frames_a_metre;
            let [a, b, c, d] = from_fn(|tap| self.treble.read(late as usize + 1 + tap));
            let between = late - late as usize as f32;
            [*left, *right] = from_fn(|side| {
                let x = input[side];
                let treble = spline(a[side], b[side], c[side], d[side], between) * (1.0 - distance);
                let bass = (x - high[side]) * (1.0 - DRUM_DEPTH * metres(i) * drum.away);
                let turned = treble * horn.gains[side] + bass * drum.gains[side];
                x + share(i) * (MAKE_UP_GAIN * turned - x)
            });
        }
        self.ringing = match sounds {
            true => (TAIL_SECONDS * self.rate) as usize,
            false => self.ringing.saturating_sub(BLOCK),
        };
        if !self.is_ringing() {
            self.clear();
        }
    }

    pub(super) fn clear(&mut self) {
        self.crossover.iter_mut().for_each(AudioNode::reset);
        self.treble.clear();
        self.ringing = 0;
    }
}

struct Rotor {
    turns: f64,
    hz: f64,
    driven_hz: f64,
    /// Seconds in which all but a thousandth of a change of speed is made.
    inertia: f64,
    /// How far it swings to either side, where 1 is all the way.
    swing: f32,
}

/// Where a rotor points.
struct Bearing {
    /// From 0, nearest the listener, to 1.
    away: f32,
    /// Left and right, at equal power.
    gains: [f32; 2],
}

impl Rotor {
    fn new(inertia: f64, swing: f32) -> Self {
        Self {
            turns: 0.0,
            hz: 0.0,
            driven_hz: 0.0,
            inertia,
            swing,
        }
    }

    fn drive(&mut self, hz: f64, at_once: bool) {
        self.driven_hz = hz;
        if at_once {
            self.hz = hz;
        }
    }

    /// Moves on by `seconds`, and gives the bearings of the frames from there.
    fn turn(&mut self, seconds: f64, rate: f64) -> impl FnMut() -> Bearing + use<> {
        self.turns = (self.turns + self.hz * seconds).fract();
        self.hz += (self.driven_hz - self.hz) * (1.0 - 0.001_f64.powf(seconds / self.inertia));
        let sin_cos = |turns: f64| ((TAU * turns) as f32).sin_cos();
        let (mut sin, mut cos) = sin_cos(self.turns);
        let (step_sin, step_cos) = sin_cos(self.hz / rate);
        let widest = self.swing * FRAC_PI_4;
        move || {
            // cos ∓ sin of an angle that is small enough for their first terms.
            let angle = widest * cos;
            let centre = 1.0 - angle * angle / 2.0;
            let bearing = Bearing {
                away: (1.0 + sin) / 2.0,
                gains: [centre - angle, centre + angle],
            };
            (sin, cos) = (
                sin * step_cos + cos * step_sin,
                cos * step_cos - sin * step_sin,
            );
            bearing
        }
    }
}
