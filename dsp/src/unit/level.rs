//! Pitches, levels and their mixes.

use std::f64::consts::FRAC_PI_2;

use super::StepFrames;

/// The frequency of a MIDI note.
pub(crate) fn midi_hz(key: f32) -> f32 {
    440.0 * semitones(key - 69.0)
}

/// The ratio of an interval, up to 16 octaves either way.
pub(crate) fn semitones(interval: f32) -> f32 {
    (interval / 12.0).clamp(-16.0, 16.0).exp2()
}

/// The value that is `share` of the way from `from` to `to` in equal ratios, and stays within them.
pub(crate) fn slide(from: f32, to: f32, share: f32) -> f32 {
    if share >= 1.0 {
        return to;
    }
    from * (to / from).powf(share.max(0.0))
}

/// What is left of a level that has fallen by `decibels`.
#[inline]
pub(crate) fn fallen(decibels: f32) -> f32 {
    (decibels.max(0.0) * (-std::f32::consts::LOG2_10 / 20.0)).exp2()
}

/// Adds `signal` to left and right at equal power. `place` runs from 0, left, to 1, right.
pub(crate) fn spread(signal: &StepFrames, place: f32, out: &mut [StepFrames; 2]) {
    for (side, share) in out.iter_mut().zip([1.0 - place, place]) {
        let gain = (share * std::f32::consts::FRAC_PI_2).sin();
        for (out, x) in side.iter_mut().zip(signal) {
            *out += gain * x;
        }
    }
}

/// The gains of the dry and the wet signal in an equal-power mix.
pub(crate) fn dry_wet(mix: f64) -> [f32; 2] {
    let mix = mix.clamp(0.0, 1.0);
    [1.0 - mix, mix].map(|share| (share * FRAC_PI_2).sin() as f32)
}

/// Unlike `clamp`, this is two instructions.
#[inline(always)]
pub(crate) fn within(x: f32, least: f32, most: f32) -> f32 {
    let x = if x > least { x } else { least };
    if x < most { x } else { most }
}

/// Straight up to a half, and then rounded towards 1.
#[inline]
pub(crate) fn soft_clip(x: f32) -> f32 {
    if x.abs() <= 0.5 {
        x
    } else {
        (x.abs() - 0.25) / x
    }
}
