//! Filters. What they filter comes last, so that they can be strung together with `$`.

use std::f64::consts::{PI, TAU};

use super::note::SAMPLE_RATE;
use super::shapers::DB;
use crate::kind::{Input, Kind, Primitive};
use crate::math::Function;
use crate::signal::Signal;

const QS: [f64; 2] = [0.05, 1e6];
const Q: Input = Input::within(QS[0] as f32, QS[1] as f32);
/// A ratio, up to 60 dB either way.
const GAIN: Input = Input::within(0.001, 1000.0);
/// The Q at which a filter has no peak.
const FLAT: f64 = std::f64::consts::FRAC_1_SQRT_2;

/// Its peak is as high as its Q.
const BAND: Primitive = Primitive::new(Kind::BandPass, &[Input::CUTOFF, Q, Input::SOUND], 450);

fn equalise(kind: Kind, freq: &Signal, q: &Signal, decibels: &Signal, x: &Signal) -> Signal {
    let node = Primitive::new(kind, &[Input::CUTOFF, Q, GAIN, Input::SOUND], 500);
    node.on(None, &[freq, q, &DB.on(&[decibels]), x])
}

units! {
    /// Takes from `x` what is above `cutoff` hertz, by 12 dB an octave. A `q` above 0.7 gives it a peak.
    LPF "lpf" (cutoff: Input::CUTOFF, q: Q, x: Input::SOUND) { LowPass costs 450 }
    "S.lpf (S.xline 6000 300 0.3) 3 (S.saw S.freq) / 2";

    /// Takes from `x` what is below `cutoff` hertz, by 12 dB an octave. A `q` above 0.7 gives it a peak.
    HPF "hpf" (cutoff: Input::CUTOFF, q: Q, x: Input::SOUND) { HighPass costs 450 }
    "S.hpf 7000 1 S.noise * S.perc 0.001 0.08";

    /// Keeps the band of `x` around `freq` hertz, at its own level. A higher `q` makes it narrower.
    BPF "bpf" (freq: Input::CUTOFF, q: Q, x: Input::SOUND)
    { = BAND.on(None, &[freq, q, x]) / q.clamp(QS[0], QS[1]) }
    "4 * S.bpf (4 * S.freq) 8 S.noise";

    /// Takes the band around `freq` hertz out of `x`. A higher `q` makes it narrower.
    NOTCH "notch" (freq: Input::CUTOFF, q: Q, x: Input::SOUND) { Notch costs 450 }
    "S.notch (S.rangex 300 3000 (S.sine 1)) 0.5 (S.saw S.freq)";

    /// Turns the phase of `x` by half a turn at `freq` hertz, and leaves every level as it is.
    ALLPASS "allpass" (freq: Input::CUTOFF, q: Q, x: Input::SOUND) { AllPass costs 450 }
    "S.allpass (S.xline 200 4000 S.sustain) 4 (S.saw S.freq) / 2";

    /// Turns the band of `x` around `freq` hertz up or down by `decibels`.
    BELL "bell" (freq: Input::CUTOFF, q: Q, decibels: Input::ANY, x: Input::SOUND)
    { = equalise(Kind::Bell, freq, q, decibels, x) }
    "S.bell 1200 3 12 (S.saw S.freq) / 2";

    /// Turns what is below `freq` hertz in `x` up or down by `decibels`.
    LOW_SHELF "lowShelf" (freq: Input::CUTOFF, decibels: Input::ANY, x: Input::SOUND)
    { = equalise(Kind::LowShelf, freq, &FLAT.into(), decibels, x) }
    "S.lowShelf 500 (-12) (S.square S.freq)";

    /// Turns what is above `freq` hertz in `x` up or down by `decibels`.
    HIGH_SHELF "highShelf" (freq: Input::CUTOFF, decibels: Input::ANY, x: Input::SOUND)
    { = equalise(Kind::HighShelf, freq, &FLAT.into(), decibels, x) }
    "S.highShelf 2000 (-12) (S.square S.freq)";

    /// Takes from `x` what is above `cutoff` hertz, gently: by 6 dB an octave.
    LOWPOLE "lowpole" (cutoff: Input::CUTOFF, x: Input::SOUND) { LowPole costs 200 }
    "S.lowpole 800 (S.saw S.freq)";

    /// Takes from `x` what is below `cutoff` hertz, gently: by 6 dB an octave.
    HIGHPOLE "highpole" (cutoff: Input::CUTOFF, x: Input::SOUND) { HighPole costs 200 }
    "S.highpole 2000 (S.saw S.freq)";

    /// Takes any constant offset out of `x`.
    DC_BLOCK "dcBlock" (x: Input::SOUND) { DcBlock costs 150 }
    "S.dcBlock (abs (S.sine S.freq))";

    /// A low-pass ladder on `x` that saturates, and falls by 24 dB an octave above `cutoff` hertz.
    /// `resonance` goes from 0 to 1, and at low cutoffs it sings from about 0.6.
    MOOG "moog" (cutoff: Input::CUTOFF, resonance: Input::SHARE, x: Input::SOUND) { Moog costs 1300 }
    "S.moog (S.freq * (1 + 12 * S.perc 0.001 0.2)) 0.5 (S.saw S.freq)";

    /// The clean low-pass ladder of the built-in synths, on `x`. It falls by 24 dB an octave above
    /// `cutoff` hertz, and all but sings at a `resonance` of 1.
    LADDER "ladder" (cutoff: Input::CUTOFF, resonance: Input::SHARE, x: Input::SOUND) { Ladder costs 900 }
    "2 * S.ladder (S.xline 8000 400 0.3) 0.7 (S.saw S.freq)";

    /// Rings at `freq` hertz when `x` strikes it, and falls by 60 dB in `time` seconds. An impulse of
    /// 1 makes a ring of 1.
    RESONATE "resonate" (freq: Input::CUTOFF, time: Input::ANY, x: Input::SOUND) { = {
        let rate = SAMPLE_RATE.on(&[]);
        let sine = ((freq / &rate).clamp(1e-4, 0.45) * TAU).map(Function::Sin);
        let q = &sine * rate * time * (PI / TAU / 1000_f64.ln());
        BAND.on(None, &[freq, &q, x]) / sine
    } }
    "sum [S.resonate (S.freq * k) (1 / k) (S.impulse 0) | k <- [1, 2.76, 5.4]] / 3";
}
