//! SuperCollider's units that shape and scale.

use super::Class::Shaper as family;
use super::delays::DelayN;
use super::pans::A2K;
use crate::MIDDLE_C_HZ;
use crate::error::GraphError;
use crate::math::{Function, Operator};
use crate::signal::Signal;
use crate::ugen::{Call, Pace};

/// Added to a divisor that may be 0. It changes no other.
const TINY: f64 = 1e-30;

/// Arithmetic runs at the rate of its inputs, which may be more than was asked for.
fn paced(call: &Call, x: Signal) -> Result<Signal, GraphError> {
    match (call.pace, x.pace()) {
        (Pace::Initial | Pace::Control, Pace::Audio) => call.at(Pace::Control, &A2K, &[&x]),
        _ => Ok(x),
    }
}

/// What two opposed diodes let through: nothing up to 0.2, then a parabola, and from 0.6 a straight line.
fn diodes(x: &Signal) -> Signal {
    let over = (x.map(Function::Abs) - 0.2).combine(Operator::Max, 0.0);
    let bent = over.combine(Operator::Min, 0.4);
    &bent * &bent * 1.25 + over - bent
}

/// The gain of the A-weighting at `hz`. It is 1 at 1 kHz.
fn a_weight(hz: &Signal) -> Signal {
    let square = hz * hz;
    let pole = |at: f64| &square / (&square + at * at);
    let top = Signal::from(1.0) - pole(12_194.217);
    pole(20.598_997) * (pole(107.652_65) * pole(737.862_23)).map(Function::Sqrt) * top * 1.258_876
}

/// The most that [`a_weight`] gives, near 2.5 kHz.
const A_WEIGHT_PEAK: f64 = 1.157_537;

ugens! {
    /// Keeps `in` from `lo` to `hi`.
    Clip (in: Ramped = 0, lo: Ramped = 0, hi: Ramped = 1) [ar kr ir]
    { |call, x, low, high| paced(call, x.combine(Operator::Min, high).combine(Operator::Max, low))? }
    "S.Clip (S.SinOsc S.freq 0) (-0.3) 0.3";

    /// Turns `in` back wherever it passes `lo` or `hi`.
    Fold (in: Ramped = 0, lo: Ramped = 0, hi: Ramped = 1) [ar kr ir]
    { |call, x, low, high| {
        let period = (high - low).map(Function::Abs) * 2.0 + TINY;
        let way = (x - low).combine(Operator::Modulo, &period);
        paced(call, way.combine(Operator::Min, period - &way) + low)?
    } }
    "S.Fold (S.SinOsc S.freq 0 * S.Line 4 1 S.sustain 0) (-0.5) 0.5";

    /// Starts `in` again from `lo` wherever it passes `hi`, and the other way round.
    Wrap (in: Ramped = 0, lo: Ramped = 0, hi: Ramped = 1) [ar kr ir]
    { |call, x, low, high| paced(call, (x - low).combine(Operator::Modulo, high - low + TINY) + low)? }
    "S.Wrap (S.SinOsc S.freq 0) (-0.5) 0.5";

    /// 1 while `in` is from `lo` to `hi`, and otherwise 0.
    InRange (in: Ramped = 0, lo: Ramped = 0, hi: Ramped = 1) [ar kr ir]
    { |call, x, low, high| {
        let is_outside = low.combine(Operator::Above, x).combine(Operator::Max, x.combine(Operator::Above, high));
        paced(call, Signal::from(1.0) - is_outside)?
    } }
    "S.InRange (S.SinOsc S.freq 0) 0.2 0.8 - 0.3";

    /// Maps `in` from the range `srclo` to `srchi` onto `dstlo` to `dsthi`, and goes on past them.
    LinLin (in: Ramped = 0, srclo: Ramped = 0, srchi: Ramped = 1, dstlo: Ramped = 1, dsthi: Ramped = 2) [ar kr]
    { |_, x, from, to, low, high| {
        let scale = (high - low) / (to - from);
        x * &scale + (low - scale * from)
    } }
    "S.Saw (S.LinLin (S.SinOsc 3 0) (-1) 1 200 300)";

    /// The same as `S.LinLin`, by equal ratios. `dstlo` and `dsthi` must have one sign, and not be 0.
    LinExp (in: Ramped = 0, srclo: Ramped = 0, srchi: Ramped = 1, dstlo: Ramped = 1, dsthi: Ramped = 2) [ar kr]
    { |call, x, from, to, low, high|
        paced(call, ((x - from) * ((high / low).map(Function::Log) / (to - from))).map(Function::Exp) * low)? }
    "S.LPF (S.Saw S.freq) (S.LinExp (S.SinOsc 3 0) (-1) 1 200 6000)";

    /// A gain that softens high notes: (`root` / `freq`) to the power `exp`.
    AmpComp (freq: Held = MIDDLE_C_HZ, root: Held = MIDDLE_C_HZ, exp: Held = 0.3333) [ar kr ir]
    { |call, hz, root, power|
        paced(call, (root / hz).map(Function::Abs).combine(Operator::Power, power) * hz.map(Function::Signum))? }
    "S.SinOsc S.freq 0 * S.AmpComp S.freq 100 0.33";

    /// A gain that evens out how loud `freq` hertz seems, by the A-weighting. It is `rootAmp` at `root` hertz,
    /// and `minAmp` where the ear is keenest.
    AmpCompA (freq: Held = 1000, root: Setting = 0, minAmp: Setting = 0.32, rootAmp: Setting = 1) [ar kr ir]
    { |call, hz, root, least, at_root| {
        let share = (a_weight(hz) - A_WEIGHT_PEAK) / (a_weight(root) - A_WEIGHT_PEAK);
        paced(call, share * (at_root - least) + least)?
    } }
    "S.SinOsc S.freq 0 * S.AmpCompA S.freq 0 0.32 1";

    /// `in`, or `replace` wherever that is infinite or not a number.
    Sanitize (in: Ramped = 0, replace: Ramped = 0) [ar kr] { costs 20 }
    "S.Saw S.freq * S.Sanitize (0.5 / S.LFPulse 8 0 0.5) 1";

    /// A value from −1 to 1 that seems random, and is always the same for the same `in`.
    Hasher (in: Held = 0) [ar kr] { costs 35 }
    "S.Hasher (S.Line 0 1 S.sustain 0) / 4";

    /// `in` times `pregain`, which is left alone up to 0.5 and bent towards 1 beyond.
    SoftClipAmp (in: Ramped, pregain: Ramped = 1) [ar]
    { |_, x, gain| {
        let x = x * gain;
        let size = x.map(Function::Abs).combine(Operator::Max, 0.5);
        x * (&size - 0.25) / (&size * &size)
    } }
    "S.SoftClipAmp (S.SinOsc S.freq 0) 6 / 2";

    /// The same as `S.SoftClipAmp` at four times the sample rate, so that it aliases less.
    SoftClipAmp4 (in: Ramped, pregain: Setting = 1) [ar] { costs 1900 }
    "S.SoftClipAmp4 (S.SinOsc S.freq 0) 12 / 2";

    /// The same as `S.SoftClipAmp` at eight times the sample rate.
    SoftClipAmp8 (in: Ramped, pregain: Setting = 1) [ar] { costs 2000 }
    "S.SoftClipAmp8 (S.SinOsc S.freq 0) 20 / 2";

    /// `limit` times the sine of `in` / `limit`, which folds what is loud.
    SineShaper (in: Ramped, limit: Ramped = 1) [ar] { |_, x, limit| (x / limit).map(Function::Sin) * limit }
    "S.SineShaper (S.SinOsc S.freq 0) 0.3";

    /// Moves `in` towards 0 by `amp`, as a badly set amplifier does. `smooth`, up to 1, shapes what is quieter.
    CrossoverDistortion (in: Ramped, amp: Ramped = 0.5, smooth: Ramped = 0.5) [ar]
    { |_, x, gap, smooth| {
        let over = x.map(Function::Abs) - gap;
        let under = over.combine(Operator::Min, 0.0);
        let bent = &under * (&under / ((gap * smooth).map(Function::Abs) + TINY) + 1.0) * smooth;
        let sign = Signal::from(0.0).combine(Operator::Above, x) * -2.0 + 1.0;
        (over - under + bent) * sign
    } }
    "S.CrossoverDistortion (S.SinOsc S.freq 0) 0.4 0.5";

    /// About the product of `car` and `mod`, as a ring of four diodes makes it.
    DiodeRingMod (car: Ramped = 0, mod: Ramped = 0) [ar]
    { |_, carrier, modulator| diodes(&(carrier + modulator * 0.5)) - diodes(&(carrier - modulator * 0.5)) }
    "S.DiodeRingMod (S.SinOsc S.freq 0) (S.SinOsc 90 0)";

    /// Reads `in` `rate` times a second, and rounds it to so many `bits`.
    Decimator (in: Ramped, rate: Setting = 44100, bits: Setting = 24) [ar] { costs 210 }
    "S.Decimator (S.SinOsc S.freq 0) 4000 4";

    /// Turns `in` down ahead of any peak above `level`. It looks `dur` seconds ahead, and is twice that late.
    Limiter (in: Ramped = 0, level: Setting = 1, dur: Setting = 0.01) [ar] { costs 100 }
    "S.Limiter (S.Saw S.freq * S.Line 0 4 S.sustain 0) 0.4 0.01";

    /// The same as `S.Limiter`, but it also turns up what is below `level`.
    Normalizer (in: Ramped = 0, level: Setting = 1, dur: Setting = 0.01) [ar] { costs 100 }
    "S.Normalizer (S.Saw S.freq * S.XLine 1 0.01 S.sustain 0) 0.4 0.01";

    /// Sets the gain of `in` by the level of `control`. Each decibel of that below `thresh` becomes
    /// `slopeBelow`, and each above it `slopeAbove`. The level rises in `clampTime` and falls in `relaxTime` seconds.
    Compander (
        in: Ramped = 0, control: Held = 0, thresh: Setting = 0.5, slopeBelow: Setting = 1, slopeAbove: Setting = 1,
        clampTime: Setting = 0.01, relaxTime: Setting = 0.1
    ) [ar] { costs 160 }
    "S.Compander (S.Saw S.freq) (S.LFPulse 4 0 0.2) 0.1 1 0.2 0.01 0.1";

    /// `S.Compander` with `in` as its own control, and `clampTime` late so that it is ready for each peak.
    CompanderD (
        in: Ramped = 0, thresh: Setting = 0.5, slopeBelow: Setting = 1, slopeAbove: Setting = 1,
        clampTime: Setting = 0.01, relaxTime: Setting = 0.01
    ) [ar]
    { |call, x, threshold, below, above, clamp, relax|
        call.of(&Compander, &[&call.of(&DelayN, &[x, clamp, clamp])?, x, threshold, below, above, clamp, relax])? }
    "S.CompanderD (S.Saw S.freq * S.Line 0 2 S.sustain 0) 0.2 1 0.3 0.01 0.01";
}
