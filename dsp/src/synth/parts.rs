//! What the synths are built from. Frequencies are in turns a frame unless they are named `hz`.

mod contour;
mod filter;
mod line;
mod noise;
mod pad;
mod sine;
mod wave;

pub(super) use contour::Contour;
pub(super) use filter::{Ladder, TwoPole, saturate};
pub(super) use line::Line;
pub(super) use noise::Noise;
pub(super) use pad::{PAD_CONTROLS, Sweep};
pub(super) use sine::{Partial, sine, sines, swell};
pub(super) use wave::{Oscillator, Run, wrap, zigzag};

/// Frames that a patch makes at a time.
pub(super) const STEP: usize = 32;

/// One channel of [`STEP`] frames.
pub(super) type StepFrames = [f32; STEP];

/// The frequency of a MIDI note.
pub(super) fn midi_hz(key: f32) -> f32 {
    440.0 * semitones(key - 69.0)
}

/// The ratio of an interval, up to 16 octaves either way.
pub(super) fn semitones(interval: f32) -> f32 {
    (interval / 12.0).clamp(-16.0, 16.0).exp2()
}

/// The value that is `share` of the way from `from` to `to` in equal ratios, and stays within them.
pub(super) fn slide(from: f32, to: f32, share: f32) -> f32 {
    from * (to / from).powf(share.clamp(0.0, 1.0))
}

/// What is left of a level that has fallen by `decibels`.
pub(super) fn fallen(decibels: f32) -> f32 {
    (decibels.max(0.0) * (-std::f32::consts::LOG2_10 / 20.0)).exp2()
}

/// Adds `signal` to left and right at equal power. `place` runs from 0, left, to 1, right.
pub(super) fn spread(signal: &StepFrames, place: f32, out: &mut [StepFrames; 2]) {
    for (side, share) in out.iter_mut().zip([1.0 - place, place]) {
        let gain = (share * std::f32::consts::FRAC_PI_2).sin();
        for (out, x) in side.iter_mut().zip(signal) {
            *out += gain * x;
        }
    }
}
