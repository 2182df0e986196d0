//! Which part of a sample an event plays, how fast, and for how long.

use tidal_dsp::{Param, Params, Unit};
use tidal_graph::MIDDLE_C_HZ;

use super::Onset;
use crate::Sound;
use crate::take::SEAM_SECONDS;

/// A voice ends after this many seconds, or its file's own length if that is more. Otherwise
/// `speed 1e-9` would hold a voice, and an offline render, for years.
const LONGEST_SECONDS: f64 = 600.0;

/// The most that `offset` or `lag` can delay a voice.
const LONGEST_DELAY_SECONDS: f64 = 600.0;

const FADE_SECONDS: f64 = 0.001;
/// The most of a voice's length that one fade takes.
const FADE_SHARE: f64 = 0.190_98;

/// The highest speed. By then nothing of a sample is recognisable.
const FASTEST: f64 = 65_536.0;

/// All of it is finite.
#[derive(Clone, Copy)]
pub(super) struct Timing {
    /// Where playback starts, as a fraction of the file.
    pub(super) from: f64,
    /// Where it is heading. Before `from` when playing backwards.
    pub(super) to: f64,
    /// The speed towards `to` at the start and at the end of the voice, pitch included.
    pub(super) speeds: [f64; 2],
    pub(super) seconds: f64,
    /// Seconds after the onset at which the voice starts. A `lag` can make that negative.
    pub(super) delay: f64,
    /// Whether it fades in. The very start of a file keeps its attack.
    pub(super) rises: bool,
    /// Seconds that its fades take, unless it is too short for that.
    pub(super) fade_seconds: f64,
}

impl Timing {
    /// `None` if the event has no length or no speed.
    #[inline]
    pub(super) fn of(sound: &Sound, params: &Params, onset: Onset) -> Option<Self> {
        let delta = params.or(Param::Delta, onset.delta);
        let onset = Onset { delta, ..onset };
        let mut timing = match sound.is_sample() {
            false => Self::of_synth(params, onset),
            true => Self::of_sample(sound, params, onset),
        }?;
        if let Some(lag) = params.get(Param::Lag) {
            timing.delay += lag.clamp(-LONGEST_DELAY_SECONDS, LONGEST_DELAY_SECONDS);
        }
        if sound.take().is_some() {
            timing.lead_in(sound, params, onset);
        }
        Some(timing)
    }

    /// Has the voice of a loop start early, and fade in while the one before it fades out.
    #[cold]
    fn lead_in(&mut self, sound: &Sound, params: &Params, onset: Onset) {
        (self.rises, self.fade_seconds) = (true, params.or(Param::FadeTime, SEAM_SECONDS).max(0.0));
        let rate = f64::from(onset.rate);
        let early = (self.fade() * rate).floor().min(onset.frame as f64) / rate;
        // Repeats go round the span, which must then stay as it is.
        if params.or(Param::Loop, 1.0).abs() <= 1.0 {
            self.from -= (early * self.speeds[0] / sound.seconds()).copysign(self.to - self.from);
            (self.seconds, self.delay, self.fade_seconds) =
                (self.seconds + early, self.delay - early, early);
        }
    }

    /// How long it takes to fade out.
    #[inline]
    pub(super) fn fade(&self) -> f64 {
        self.fade_seconds.min(FADE_SHARE * self.seconds)
    }

    /// The same, but so many `seconds` longer.
    pub(super) fn longer_by(self, seconds: f64) -> Self {
        let seconds = self.seconds + seconds;
        Self { seconds, ..self }
    }

    /// The frame on which the voice starts.
    pub(super) fn start(&self, onset: Onset) -> u64 {
        let delay = (self.delay * f64::from(onset.rate)).round() as i64;
        onset.frame.saturating_add_signed(delay)
    }

    fn of_sample(sound: &Sound, params: &Params, onset: Onset) -> Option<Self> {
        let file_seconds = sound.seconds();
        let speed = params.or(Param::Speed, 1.0);
        let begin = params.or(Param::Begin, 0.0).clamp(0.0, 1.0);
        let end = params.or(Param::End, 1.0).clamp(0.0, 1.0);
        let (from, to) = if speed < 0.0 {
            (end, begin)
        } else {
            (begin, end)
        };
        let span_seconds = file_seconds * (to - from).abs();

        let pitch = pitch(params, 0.0) * tuning(sound, params);
        let first = match params.unit() {
            Unit::Rate => speed.abs() * pitch,
            Unit::Cycles => speed.abs() * onset.cps * file_seconds,
            Unit::Seconds => span_seconds / speed.abs(),
        };
        if !(first > 0.0 && first.is_finite()) {
            return None;
        }
        let last = first * (1.0 + params.or(Param::Accelerate, 0.0));
        let speeds = [first, last].map(|speed| speed.clamp(-FASTEST, FASTEST));

        let once = span_seconds / f64::midpoint(speeds[0], speeds[1].abs());
        let legato = || params.get(Param::Legato).map(|legato| legato * onset.delta);
        let seconds = match params.get(Param::Sustain).or_else(legato) {
            Some(held) => held.min(once),
            None => once * params.or(Param::Loop, 1.0).abs(),
        };
        let seconds = seconds * params.or(Param::Timescale, 1.0).max(0.0);
        let delay = params
            .get(Param::Offset)
            .map_or(0.0, |offset| offset * first / pitch);
        (seconds > 0.0).then(|| Self {
            from,
            to,
            speeds,
            seconds: seconds.min(LONGEST_SECONDS.max(file_seconds)),
            delay: delay.clamp(0.0, LONGEST_DELAY_SECONDS),
            rises: from != 0.0,
            fade_seconds: params.or(Param::FadeTime, FADE_SECONDS).max(0.0),
        })
    }

    /// A synth has no span to run out of, and lasts as long as its event unless told otherwise.
    fn of_synth(params: &Params, onset: Onset) -> Option<Self> {
        let speed = params.or(Param::Speed, 1.0).abs();
        let events = params.or(Param::Legato, params.or(Param::Loop, 1.0).abs());
        let seconds = params.or(Param::Sustain, events * onset.delta)
            * params.or(Param::Timescale, 1.0).max(0.0);
        (seconds > 0.0 && speed > 0.0).then(|| Self {
            from: 0.0,
            to: 1.0,
            speeds: [1.0; 2],
            seconds: seconds.min(LONGEST_SECONDS),
            delay: (params.or(Param::Offset, 0.0) * speed).clamp(0.0, LONGEST_DELAY_SECONDS),
            rises: false,
            fade_seconds: params.or(Param::FadeTime, FADE_SECONDS).max(0.0),
        })
    }
}

/// The frequency of the event's note. A sample is taken to be at middle C, and a synth's `n` is
/// its note unless it has another.
pub(super) fn note_hz(params: &Params, is_synth: bool) -> f64 {
    let n = params.get(Param::N).filter(|_| is_synth);
    MIDDLE_C_HZ * pitch(params, n.unwrap_or(0.0))
}

/// The ratio by which `inr` shifts the input. As in SuperDirt, it takes that to be at 440 Hz.
pub(super) fn input_shift(params: &Params) -> f64 {
    let named = [Param::N, Param::Note, Param::MidiNote, Param::Freq];
    let has_pitch = named.into_iter().any(|param| params.get(param).is_some());
    let pitch = if has_pitch {
        note_hz(params, true) / 440.0
    } else {
        1.0
    };
    pitch * params.or(Param::Speed, 1.0).abs() * params.or(Param::Psrate, 1.0)
}

/// The factor by which `metatune` takes a sample from the note that its file states towards middle C.
fn tuning(sound: &Sound, params: &Params) -> f64 {
    let both = params.get(Param::Metatune).zip(sound.stated_note());
    both.map_or(1.0, |(share, note)| {
        (share.clamp(0.0, 1.0) * (60.0 - note) / 12.0).exp2()
    })
}

/// The factor by which the note multiplies the speed. Above 0.
fn pitch(params: &Params, default_note: f64) -> f64 {
    let octaves = || params.octaves_up(default_note);
    let factor = params
        .get(Param::Freq)
        .map_or_else(|| octaves().exp2(), |hz| hz.abs() / MIDDLE_C_HZ);
    factor.clamp(1.0 / FASTEST, FASTEST)
}
