//! What a synth is told about the event that it plays.

use crate::unit::{Noise, midi_hz};
use crate::{Param, Params};

/// A synth's own controls are limited to this size, so that its arithmetic stays finite in `f32`.
const LARGEST: f64 = 1e5;

/// The control that says how much `speed` and `accelerate` move a synth's pitch: from 0 up to fully, at 1.
pub(super) const SPEED_SHARE: &str = "speedFreq";

/// Every value here is finite.
pub(super) struct Note<'a> {
    params: &'a Params,
    /// The pitch before `speed` and `accelerate`. Above 0.
    pub(super) hz: f32,
    /// The drums read `n` in ways of their own.
    pub(super) n: Option<f32>,
    /// The ratio by which `note`, `octave` or `freq` retune such a drum.
    pub(super) transposition: f32,
    /// The size of `speed`.
    pub(super) speed: f32,
    pub(super) accelerate: f32,
    /// Above 0.
    pub(super) seconds: f32,
    /// Frames a second.
    pub(super) rate: f32,
    noise: Noise,
}

impl<'a> Note<'a> {
    pub(super) fn new(params: &'a Params, seconds: f64, rate: f64) -> Self {
        let given = |param| params.get(param).map(limited);
        let octave = given(Param::Octave).unwrap_or(5.0);
        let hz_of = |note: Option<f32>| {
            let hz = midi_hz(given(Param::MidiNote).unwrap_or(note.unwrap_or(0.0) + 12.0 * octave));
            given(Param::Freq)
                .map_or(hz, f32::abs)
                .clamp(0.01, LARGEST as f32)
        };
        let hz = hz_of(given(Param::Note).or(given(Param::N)));
        let (speed, accelerate) = glide(
            given(Param::Speed).unwrap_or(1.0).abs(),
            given(Param::Accelerate).unwrap_or(0.0),
            params.own(SPEED_SHARE).map(limited),
        );
        Self {
            params,
            hz,
            transposition: hz_of(given(Param::Note)) / midi_hz(60.0),
            n: given(Param::N),
            speed,
            accelerate,
            seconds: limited(seconds).max(1e-5),
            rate: rate as f32,
            // The notes of a chord start together, and must not share their noise.
            noise: Noise::new(params.seed() ^ u64::from(hz.to_bits())),
        }
    }

    /// One of the synth's own controls.
    pub(super) fn control(&self, name: &str, default: f32) -> f32 {
        self.params.own(name).map_or(default, limited)
    }

    /// Draws a place between left (0) and right (1) towards the middle, by the control `span`.
    pub(super) fn spacing(&self) -> impl Fn(f32) -> f32 + Send + use<> {
        let span = self.control("span", 1.0);
        move |place| (0.5 + span * (place - 0.5)).clamp(0.0, 1.0)
    }

    /// The line from the control `begin` to `end`, by the share of the note that has passed.
    pub(super) fn sweep(&self) -> impl Fn(f32) -> f32 + Send + use<> {
        let (begin, end) = (self.control("begin", 0.0), self.control("end", 1.0));
        move |progress| begin + (end - begin) * progress
    }

    /// Tunes it to `hz`, unless the event names a note.
    pub(super) fn default_to(&mut self, hz: f32) {
        let named = [Param::N, Param::Note, Param::MidiNote, Param::Freq];
        if named.iter().all(|&param| self.params.get(param).is_none()) {
            self.hz = hz * self.transposition;
        }
    }

    /// The pitch as a MIDI note.
    pub(super) fn key(&self) -> f32 {
        69.0 + 12.0 * (self.hz / 440.0).log2()
    }

    /// The frames in a period at the lowest that the pitch glides to, or at 20 Hz.
    pub(super) fn longest_period(&self) -> f32 {
        let lowest = self.hz * self.speed * (1.0 + self.accelerate).clamp(0.0, 1.0);
        self.rate / lowest.max(20.0)
    }

    /// The ratio, 0.5 to 2, by which `n` varies a snare or a hi-hat, with any transposition.
    pub(super) fn variation(&self) -> f32 {
        (0.5 + (0.5 + self.n.unwrap_or(0.0) / 5.0).rem_euclid(1.5)) * self.transposition
    }

    /// A new source of noise, unrelated to the earlier ones.
    pub(super) fn noise(&mut self) -> Noise {
        self.noise.split()
    }
}

/// The speed and the acceleration that move the pitch by only a `share` of what these do.
fn glide(speed: f32, accelerate: f32, share: Option<f32>) -> (f32, f32) {
    let Some(share) = share else {
        return (speed, accelerate);
    };
    let [first, last] = [speed, speed * (1.0 + accelerate)].map(|it| 1.0 + share * (it - 1.0));
    let first = first.abs().clamp(1e-4, LARGEST as f32).copysign(first);
    (first.abs(), limited(f64::from(last / first - 1.0)))
}

fn limited(value: f64) -> f32 {
    value.clamp(-LARGEST, LARGEST) as f32
}
