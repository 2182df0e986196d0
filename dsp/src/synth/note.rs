//! What a synth is told about the event that it plays.

use super::control::{Control, Followers};
use super::player::Moment;
use crate::unit::{Noise, midi_hz, within};
use crate::{Bus, Param, Params};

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
    pub(super) followers: Followers,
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
        let (speed, accelerate) = shared(whole_glide(params), params.own(SPEED_SHARE).map(limited));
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
            followers: Followers::default(),
        }
    }

    /// One of the synth's own controls.
    pub(super) fn control(&mut self, name: &str, default: f32) -> Control {
        let given = self.params.own(name).map_or(default, limited);
        self.followers.control(given, self.bus_of(name))
    }

    fn bus_of(&self, name: &str) -> Option<Bus> {
        let mut followed = self.params.own_followed().iter();
        followed.find(|it| it.0 == name).map(|it| it.1)
    }

    /// Its pitch in hertz, and what `speed` and `accelerate` do to that.
    pub(super) fn pitch(&mut self) -> Pitch {
        Pitch {
            hz: self.control(Param::Freq.name(), self.hz),
            share: self.control(SPEED_SHARE, 1.0),
            whole: whole_glide(self.params),
            glide: (self.speed, self.accelerate),
        }
    }

    /// Draws a place between left (0) and right (1) towards the middle, by the control `span`.
    pub(super) fn spacing(&mut self) -> impl Fn(&Moment, f32) -> f32 + Send + use<> {
        let span = self.control("span", 1.0);
        move |now, place| (0.5 + span.at(now) * (place - 0.5)).clamp(0.0, 1.0)
    }

    /// The line from the control `begin` to `end`, by the share of the note that has passed.
    pub(super) fn sweep(&mut self) -> impl Fn(&Moment, f32) -> f32 + Send + use<> {
        let (begin, end) = (self.control("begin", 0.0), self.control("end", 1.0));
        move |now, progress| begin.at(now) + (end.at(now) - begin.at(now)) * progress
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
        let can_fall = self.bus_of(Param::Freq.name()).or(self.bus_of(SPEED_SHARE));
        self.rate / can_fall.map_or(lowest, |_| 0.0).max(20.0)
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

/// What decides the pitch of a note as it sounds.
pub(super) struct Pitch {
    hz: Control,
    share: Control,
    /// The speed and the acceleration, before and after the share is taken.
    whole: (f32, f32),
    glide: (f32, f32),
}

impl Pitch {
    /// Fills in the pitch and its parts, from the progress and the followers that `now` has.
    #[inline(always)]
    pub(super) fn tell(&mut self, now: &mut Moment, rate: f32) {
        if now.has_moved && self.share.moves() {
            self.glide = shared(self.whole, Some(self.share.at(now)));
        }
        let hz = self.hz.given();
        if self.hz.moves() {
            now.retuning = self.hz.at(now).abs().max(0.01) / hz;
        }
        (now.speed, now.accelerate) = self.glide;
        let glide = now.speed * (1.0 + now.accelerate * now.progress);
        now.glide = within(glide.abs(), 1e-4, 1e4) * now.retuning;
        now.pitch = hz / rate * now.glide;
    }
}

/// The size of `speed`, and `accelerate`.
fn whole_glide(params: &Params) -> (f32, f32) {
    let given = |param, default| limited(params.or(param, default));
    (
        given(Param::Speed, 1.0).abs(),
        given(Param::Accelerate, 0.0),
    )
}

/// The speed and the acceleration that move the pitch by only a `share` of what these do.
fn shared((speed, accelerate): (f32, f32), share: Option<f32>) -> (f32, f32) {
    let Some(share) = share else {
        return (speed, accelerate);
    };
    let [first, last] = [speed, speed * (1.0 + accelerate)].map(|it| 1.0 + share * (it - 1.0));
    let first = first.abs().clamp(1e-4, LARGEST as f32).copysign(first);
    (first.abs(), limited(f64::from(last / first - 1.0)))
}

pub(super) fn limited(value: f64) -> f32 {
    value.clamp(-LARGEST, LARGEST) as f32
}
