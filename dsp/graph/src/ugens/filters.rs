//! SuperCollider's units that filter.

use std::f64::consts::TAU;

use super::Class::Filter as family;
use super::oscillators::SinOsc;
use crate::error::GraphError;
use crate::kind::Fact;
use crate::math::Function;
use crate::signal::Signal;
use crate::ugen::{Call, Ugen};

/// `partials` has three values for each: a frequency, a level and one more, which is `third` if the list
/// ends too soon. `partial` is given the first and the third.
pub(super) fn sum_of_partials(
    partials: &Signal,
    third: f64,
    partial: impl Fn(&Signal, &Signal) -> Result<Signal, GraphError>,
) -> Result<Signal, GraphError> {
    let (values, level, third) = (Vec::from_iter(partials.split()), 1.0.into(), third.into());
    values.chunks(3).try_fold(Signal::from(0.0), |sum, it| {
        Ok(sum + partial(&it[0], it.get(2).unwrap_or(&third))? * it.get(1).unwrap_or(&level))
    })
}

/// `x` through `ugen` so many `times`, each with the same `settings`.
fn chained(
    call: &Call,
    ugen: &'static Ugen,
    times: usize,
    x: &Signal,
    settings: &[&Signal],
) -> Result<Signal, GraphError> {
    (0..times).try_fold(x.clone(), |x, _| call.of(ugen, &[&[&x], settings].concat()))
}

/// The cosine of a frequency, and then `a0`'s scale, `b1` and `b2` of the Audio EQ Cookbook's filters for it.
/// They are worked out in the graph, so that they follow a frequency from frame to frame.
fn cookbook_poles(hz: &Signal, rq: &Signal) -> [Signal; 4] {
    let angle = hz * TAU / Signal::fact(Fact::SampleRate);
    let (cos, alpha) = (
        angle.map(Function::Cos),
        angle.map(Function::Sin) * (rq * 0.5),
    );
    let scale = (&alpha + 1.0).map(Function::Recip);
    let (b1, b2) = (&cos * 2.0 * &scale, (alpha - 1.0) * &scale);
    [cos, scale, b1, b2]
}

/// Two such filters, whose zeros are at `zero`: −1 for a low-pass, and 1 for a high-pass.
fn four_poles(call: &Call, zero: f64, [x, hz, rq]: [&Signal; 3]) -> Result<Signal, GraphError> {
    let [cos, scale, b1, b2] = cookbook_poles(hz, &rq.map(Function::Sqrt));
    let outer = (cos * zero + 1.0) * 0.5 * scale;
    chained(
        call,
        &SOS,
        2,
        x,
        &[&outer, &(&outer * (-2.0 * zero)), &outer, &b1, &b2],
    )
}

ugens! {
    /// Keeps what is below `freq` hertz in `in`, falling by 12 dB an octave with no peak.
    LPF (in: Ramped = 0, freq: Setting = 440) [ar kr] { costs 100 }
    "S.LPF (S.Saw S.freq) 800";

    /// Keeps what is above `freq` hertz in `in`, falling by 12 dB an octave with no peak.
    HPF (in: Ramped = 0, freq: Setting = 440) [ar kr] { costs 100 }
    "S.HPF (S.Saw S.freq) 1500";

    /// A low-pass on `in` with a peak at `freq` hertz. `rq` is 1 / Q, so the less it is, the more it rings.
    RLPF (in: Ramped = 0, freq: Setting = 440, rq: Setting = 1) [ar kr] { costs 100 }
    "S.RLPF (S.Saw S.freq) (S.XLine 4000 300 S.sustain 0) 0.2";

    /// A high-pass on `in` with a peak at `freq` hertz. `rq` is 1 / Q.
    RHPF (in: Ramped = 0, freq: Setting = 440, rq: Setting = 1) [ar kr] { costs 100 }
    "S.RHPF (S.Saw S.freq) 1500 0.2";

    /// Keeps a band of `in` around `freq` hertz, which is `rq` times that wide.
    BPF (in: Ramped = 0, freq: Setting = 440, rq: Setting = 1) [ar kr] { costs 100 }
    "S.BPF (S.Saw S.freq) 1000 0.5";

    /// Takes a band around `freq` hertz out of `in`, which is `rq` times that wide.
    BRF (in: Ramped = 0, freq: Setting = 440, rq: Setting = 1) [ar kr] { costs 100 }
    "S.BRF (S.Saw S.freq) 1000 1";

    /// Raises a band of `in` around `freq` hertz by `db` decibels. It is `rq` times that wide.
    MidEQ (in: Ramped = 0, freq: Setting = 440, rq: Setting = 1, db: Setting = 0) [ar kr] { costs 100 }
    "S.MidEQ (S.Saw S.freq) 1500 0.5 9";

    /// A resonance on `in` at `freq` hertz with a gain of 1, which is `bwr` times that wide.
    Resonz (in: Ramped = 0, freq: Setting = 440, bwr: Setting = 1) [ar kr] { costs 100 }
    "S.Resonz (S.Saw S.freq) 1000 0.3";

    /// Rings at `freq` hertz when `in` strikes it, and falls by 60 dB in `decaytime` seconds.
    Ringz (in: Ramped = 0, freq: Setting = 440, decaytime: Setting = 1) [ar kr] { costs 100 }
    "S.Ringz (S.Impulse 0 0) S.freq 0.5 / 2";

    /// The same as `S.Ringz`, but it swells in `attacktime` seconds.
    Formlet (in: Ramped = 0, freq: Setting = 440, attacktime: Setting = 1, decaytime: Setting = 1) [ar kr]
    { |call, x, hz, attack, decay| (call.of(&Ringz, &[x, hz, decay])? - call.of(&Ringz, &[x, hz, attack])?) * 0.5 }
    "S.Formlet (S.Impulse S.freq 0) 1200 0.005 0.02";

    /// Resonances on `input` that do not change. `specificationsArrayRef` has the frequency, the level and
    /// the seconds of each. A frequency is times `freqscale`, plus `freqoffset`; a time is times `decayscale`.
    Klank (
        specificationsArrayRef: [Setting], input: Ramped, freqscale: Setting = 1, freqoffset: Setting = 0,
        decayscale: Setting = 1
    ) [ar] + Partials { costs 55 }
    "S.Klank [1, 0.5, 1, 2.76, 0.3, 0.5, 5.4, 0.2, 0.2] (S.Impulse 0 0) 440 0 1";

    /// The same as `S.Klank`, with inputs that may move.
    DynKlank (
        specificationsArrayRef: [Setting], input: Ramped, freqscale: Setting = 1, freqoffset: Setting = 0,
        decayscale: Setting = 1
    ) [ar kr]
    { |call, partials, x, scale, offset, stretch| sum_of_partials(partials, 1.0, |hz, seconds| {
        call.of(&Ringz, &[x, &(hz * scale + offset), &(seconds * stretch)])
    })? }
    "S.DynKlank [1, 0.3, 1, 2.76, 0.2, 0.5] (S.Impulse 0 0) S.freq 0 1";

    /// The Audio EQ Cookbook's low-pass on `in`, at `freq` hertz. `rq` is 1 / Q.
    BLowPass (in: Ramped, freq: Setting = 1200, rq: Setting = 1) [ar] { costs 100 }
    "S.BLowPass (S.Saw S.freq) 1200 0.3";

    /// The Audio EQ Cookbook's high-pass on `in`, at `freq` hertz. `rq` is 1 / Q.
    BHiPass (in: Ramped, freq: Setting = 1200, rq: Setting = 1) [ar] { costs 100 }
    "S.BHiPass (S.Saw S.freq) 1200 0.3";

    /// The same as `S.BLowPass`, falling by 24 dB an octave.
    BLowPass4 (in: Ramped, freq: Held = 1200, rq: Held = 1) [ar] { |call, x, hz, rq| four_poles(call, -1.0, [x, hz, rq])? }
    "S.BLowPass4 (S.Saw S.freq) 1200 0.3";

    /// The same as `S.BHiPass`, falling by 24 dB an octave.
    BHiPass4 (in: Ramped, freq: Held = 1200, rq: Held = 1) [ar] { |call, x, hz, rq| four_poles(call, 1.0, [x, hz, rq])? }
    "S.BHiPass4 (S.Saw S.freq) 1200 0.3";

    /// Keeps a band of `in` around `freq` hertz, `bw` octaves wide.
    BBandPass (in: Ramped, freq: Setting = 1200, bw: Setting = 1) [ar] { costs 100 }
    "S.BBandPass (S.Saw S.freq) 1200 1";

    /// Takes a band around `freq` hertz out of `in`, `bw` octaves wide.
    BBandStop (in: Ramped, freq: Setting = 1200, bw: Setting = 1) [ar] { costs 100 }
    "S.BBandStop (S.Saw S.freq) 1200 2";

    /// Takes `freq` hertz out of `in`, and follows that from frame to frame. `rq` is 1 / Q.
    Notch (in: Ramped, freq: Held = 440, rq: Held = 0.1) [ar]
    { |call, x, hz, rq| {
        let [_, scale, b1, b2] = cookbook_poles(hz, rq);
        call.of(&SOS, &[x, &scale, &b1.map(Function::Negate), &scale, &b1, &b2])?
    } }
    "S.Notch (S.Saw S.freq) (1000 + 500 * S.SinOsc 2 0) 1";

    /// Raises a band of `in` around `freq` hertz by `db` decibels. `rq` is 1 / Q.
    BPeakEQ (in: Ramped, freq: Setting = 1200, rq: Setting = 1, db: Setting = 0) [ar] { costs 100 }
    "S.BPeakEQ (S.Saw S.freq) 1200 0.5 9";

    /// Turns the phase of `in` round as it passes `freq` hertz, and keeps every level. `rq` is 1 / Q.
    BAllPass (in: Ramped, freq: Setting = 1200, rq: Setting = 1) [ar] { costs 100 }
    "S.Saw S.freq + S.BAllPass (S.Saw S.freq) (S.XLine 4000 300 S.sustain 0) 1";

    /// Raises what is below `freq` hertz in `in` by `db` decibels. An `rs` above 1 makes the slope gentler.
    BLowShelf (in: Ramped, freq: Setting = 1200, rs: Setting = 1, db: Setting = 0) [ar] { costs 100 }
    "S.BLowShelf (S.Saw S.freq) 500 1 6";

    /// Raises what is above `freq` hertz in `in` by `db` decibels. An `rs` above 1 makes the slope gentler.
    BHiShelf (in: Ramped, freq: Setting = 1200, rs: Setting = 1, db: Setting = 0) [ar] { costs 100 }
    "S.BHiShelf (S.Saw S.freq) 2000 1 6";

    /// Any filter of the second order on `in`: (`a0` + `a1` z⁻¹ + `a2` z⁻²) / (1 − `b1` z⁻¹ − `b2` z⁻²).
    SOS (in: Ramped = 0, a0: Held = 0, a1: Held = 0, a2: Held = 0, b1: Held = 0, b2: Held = 0) [ar kr] { costs 100 }
    "S.SOS (S.Saw S.freq) 0.05 0 (-0.05) 1.85 (-0.9)";

    /// Any filter of the first order on `in`: (`a0` + `a1` z⁻¹) / (1 − `b1` z⁻¹).
    FOS (in: Ramped = 0, a0: Held = 0, a1: Held = 0, b1: Held = 0) [ar kr]
    // These zeros are at the rates of the others, which decides how often they are all read.
    { |call, x, a0, a1, b1| call.of(&SOS, &[x, a0, a1, &(a1 * 0.0), b1, &(b1 * 0.0)])? }
    "S.FOS (S.Saw S.freq) 0.05 0.05 0.9";

    /// Two poles on `in` at `freq` hertz. The nearer `radius` is to 1, the louder and longer they ring.
    TwoPole (in: Ramped = 0, freq: Setting = 440, radius: Setting = 0.8) [ar kr] { costs 100 }
    "S.TwoPole (S.Saw S.freq) (S.SampleRate / 24) 0.9 / 10";

    /// Two zeros on `in` at `freq` hertz. The nearer `radius` is to 1, the deeper their notch.
    TwoZero (in: Ramped = 0, freq: Setting = 440, radius: Setting = 0.8) [ar kr] { costs 100 }
    "S.TwoZero (S.Saw S.freq) 6000 0.9";

    /// A gentle low-pass on `in`: a quarter, a half and a quarter of its last three frames.
    LPZ2 (in: Ramped = 0) [ar kr] { costs 100 }
    "S.LPZ2 (S.Saw S.freq)";

    /// A high-pass on `in`: a quarter, minus a half and a quarter of its last three frames.
    HPZ2 (in: Ramped = 0) [ar kr] { costs 100 }
    "S.HPZ2 (S.Saw S.freq)";

    /// A band-pass on `in`: half of how far it has moved in two frames.
    BPZ2 (in: Ramped = 0) [ar kr] { costs 100 }
    "S.BPZ2 (S.Saw S.freq)";

    /// A notch on `in` at a quarter of the sample rate: the mean of this frame and the last but one.
    BRZ2 (in: Ramped = 0) [ar kr] { costs 100 }
    "S.BRZ2 (S.Saw S.freq)";

    /// `in`, two frames late.
    Delay2 (in: Ramped = 0) [ar kr] { costs 100 }
    "S.Saw S.freq - S.Delay2 (S.Saw S.freq)";

    /// `in`, one frame late.
    Delay1 (in: Ramped = 0) [ar kr] { costs 70 }
    "S.Saw S.freq - S.Delay1 (S.Saw S.freq)";

    /// The mean of the last two frames of `in`.
    LPZ1 (in: Ramped = 0) [ar kr] { costs 70 }
    "S.LPZ1 (S.Saw S.freq)";

    /// Half of how far `in` has moved since the last frame.
    HPZ1 (in: Ramped = 0) [ar kr] { costs 70 }
    "S.HPZ1 (S.Saw S.freq)";

    /// How fast `in` moves, in a second.
    Slope (in: Ramped = 0) [ar kr] { costs 70 }
    "S.Slope (S.LFTri S.freq 0) / (8 * S.freq)";

    /// `in`, mixed with the share `coef` of the last frame that it gave: a low-pass, or below 0 a high-pass.
    OnePole (in: Ramped = 0, coef: Setting = 0.5) [ar kr] { costs 70 }
    "S.OnePole (S.Saw S.freq) 0.9";

    /// `in`, mixed with the share `coef` of its own last frame.
    OneZero (in: Ramped = 0, coef: Setting = 0.5) [ar kr] { costs 70 }
    "S.OneZero (S.Saw S.freq) (-0.4)";

    /// Takes a constant offset out of `in`. The nearer `coef` is to 1, the slower, and the more bass is left.
    LeakDC (in: Ramped = 0, coef: Setting = 0.995) [ar kr] { costs 70 }
    "S.LeakDC (S.LFPulse S.freq 0 0.2) 0.995";

    /// The sum of `in` so far, of which the share `coef` is kept with each frame.
    Integrator (in: Ramped = 0, coef: Setting = 1) [ar kr] { costs 70 }
    "S.Integrator (S.Impulse S.freq 0) 0.97";

    /// Gives each frame of `in` a tail that falls by 60 dB in `decayTime` seconds.
    Decay (in: Ramped = 0, decayTime: Setting = 1) [ar kr] { costs 70 }
    "S.Saw S.freq * S.Decay (S.Impulse 8 0) 0.2";

    /// The same as `S.Decay`, but each tail swells in `attackTime` seconds.
    Decay2 (in: Ramped = 0, attackTime: Setting = 0.01, decayTime: Setting = 1) [ar kr]
    { |call, x, attack, decay| call.of(&Decay, &[x, decay])? - call.of(&Decay, &[x, attack])? }
    "S.Saw S.freq * S.Decay2 (S.Impulse 8 0) 0.02 0.2";

    /// Follows `in` smoothly, and is within a thousandth of a jump after `lagTime` seconds.
    Lag (in: Held = 0, lagTime: Setting = 0.1) [ar kr] { costs 70 }
    "S.Saw (S.freq * (1 + S.Lag (S.LFPulse 4 0 0.5) 0.1))";

    /// `S.Lag` twice, so that it sets off gently.
    Lag2 (in: Held = 0, lagTime: Setting = 0.1) [ar kr] { |call, x, seconds| chained(call, &Lag, 2, x, &[seconds])? }
    "S.Saw S.freq * S.Lag2 (S.LFPulse 4 0 0.5) 0.1";

    /// `S.Lag` three times.
    Lag3 (in: Held = 0, lagTime: Setting = 0.1) [ar kr] { |call, x, seconds| chained(call, &Lag, 3, x, &[seconds])? }
    "S.Saw S.freq * S.Lag3 (S.LFPulse 4 0 0.5) 0.1";

    /// The same as `S.Lag`, with `lagTimeU` seconds on the way up and `lagTimeD` on the way down.
    LagUD (in: Held = 0, lagTimeU: Setting = 0.1, lagTimeD: Setting = 0.1) [ar kr] { costs 140 }
    "S.Saw S.freq * S.LagUD (S.LFPulse 4 0 0.3) 0.01 0.3";

    /// `S.LagUD` twice.
    Lag2UD (in: Held = 0, lagTimeU: Setting = 0.1, lagTimeD: Setting = 0.1) [ar kr]
    { |call, x, up, down| chained(call, &LagUD, 2, x, &[up, down])? }
    "S.Saw S.freq * S.Lag2UD (S.LFPulse 4 0 0.3) 0.01 0.2";

    /// `S.LagUD` three times.
    Lag3UD (in: Held = 0, lagTimeU: Setting = 0.1, lagTimeD: Setting = 0.1) [ar kr]
    { |call, x, up, down| chained(call, &LagUD, 3, x, &[up, down])? }
    "S.Saw S.freq * S.Lag3UD (S.LFPulse 4 0 0.3) 0.01 0.2";

    /// Goes to each new value of `in` in `time` seconds, in the shape that an envelope has for the number
    /// `warp` and its `curvature`. It sets out from `start`, or from `in` if that is infinite.
    VarLag (in: Setting = 0, time: Setting = 0.1, curvature: Setting = 0, warp: Setting = 5, start: Setting = f64::INFINITY)
    [ar kr] { costs 150 }
    "S.Saw (S.VarLag S.freq 0.2 (-3) 5 100)";

    /// Reads `in` every `lagTime` seconds, and goes to that value in a straight line until the next time.
    Ramp (in: Held = 0, lagTime: Setting = 0.1) [ar kr] { costs 50 }
    "S.Ramp (S.Saw S.freq) 0.0004";

    /// Follows `in`, but rises by at most `up` and falls by at most `dn` in a second.
    Slew (in: Held = 0, up: Setting = 1, dn: Setting = 1) [ar kr] { costs 150 }
    "S.Slew (S.LFSaw S.freq 0) 4000 2000";

    /// Follows the level of `in`. It goes nine tenths of the way up in `attackTime` seconds, and of the way
    /// down in `releaseTime`.
    Amplitude (in: Held = 0, attackTime: Setting = 0.01, releaseTime: Setting = 0.01) [ar kr] { costs 140 }
    "S.Saw S.freq * S.Amplitude (S.LFPulse 4 0 0.2) 0.01 0.1";

    /// The middle value of the last `length` frames of `in`, up to 32. It takes out clicks.
    Median (length: Setting = 3, in: Ramped = 0) [ar kr] { costs 1250 }
    "S.Median 15 (S.Saw S.freq)";

    /// Two copies of `in`, in which each frequency is a quarter of a turn apart.
    Hilbert (in: Ramped) [ar] + Outputs(2) { costs 320 }
    "S.Hilbert (S.Saw S.freq)";

    /// Adds `freq` hertz to every frequency of `in`, and `phase` radians to its phase.
    FreqShift (in: Ramped, freq: Held = 0, phase: Ramped = 0) [ar]
    { |call, x, hz, phase| {
        let phases = [phase + TAU / 4.0, phase.clone()];
        let pair = call.of(&Hilbert, &[x])?;
        pair.channel(0) * call.of(&SinOsc, &[hz, &phases[0]])? + pair.channel(1) * call.of(&SinOsc, &[hz, &phases[1]])?
    } }
    "S.FreqShift (S.Saw S.freq) 130 0";
}
