//! Waves. All but the last two are band-limited.

use std::f64::consts::TAU;

use crate::kind::Input;
use crate::math::Function;

units! {
    /// A sine wave of `freq` hertz, from -1 to 1. It starts at 0, rising.
    SINE "sine" (freq: Input::PITCH) { Sine costs 130 }
    "S.sine S.freq";

    /// A rising sawtooth wave of `freq` hertz.
    SAW "saw" (freq: Input::PITCH) { Saw costs 350 }
    "S.saw S.freq";

    /// A square wave of `freq` hertz.
    SQUARE "square" (freq: Input::PITCH) { Square costs 350 }
    "S.square S.freq";

    /// A triangle wave of `freq` hertz.
    TRI "tri" (freq: Input::PITCH) { Triangle costs 350 }
    "S.tri S.freq";

    /// A pulse wave of `freq` hertz. At a `width` of 0.5 it is square, and towards 0 and 1 it thins out.
    PULSE "pulse" (freq: Input::PITCH, width: Input::SHARE) { Pulse costs 1400 }
    "S.pulse S.freq (S.range 0.1 0.5 (S.sine 2)) / 2";

    /// A wave of `freq` hertz that rises for the share `width` of its period, and falls for the rest.
    SKEW "skew" (freq: Input::PITCH, width: Input::SHARE) { Skew costs 450 }
    "S.skew S.freq (S.line 0.02 0.5 S.sustain)";

    /// A sawtooth of `freq` hertz that is started afresh `master` times a second: hard sync.
    SYNC "sync" (master: Input::PITCH, freq: Input::PITCH) { Sync costs 200 }
    "S.sync S.freq (S.freq * S.line 6 1.5 S.sustain)";

    /// A sine wave of `freq` hertz whose phase is moved by `phase`, in turns: phase modulation.
    PM "pm" (freq: Input::PITCH, phase: Input::ANY) { = SINE_AT.on(&[&(PHASOR.on(&[freq]) + phase)]) }
    "S.pm S.freq (S.sine (2 * S.freq) * S.perc 0.001 0.4 / 2)";

    /// A sine wave at `phase`, in turns.
    SINE_AT "sineAt" (phase: Input::ANY) { = (phase * TAU).map(Function::Sin) }
    "S.sineAt (S.phasor S.freq ** 2)";

    /// The wave of `S.saw` at `phase`, in turns.
    SAW_AT "sawAt" (phase: Input::ANY) { SawAt costs 900 }
    "S.sawAt (S.phasor S.freq + S.sine 5 / 2)";

    /// The wave of `S.square` at `phase`, in turns.
    SQUARE_AT "squareAt" (phase: Input::ANY) { SquareAt costs 900 }
    "S.squareAt (S.phasor S.freq + S.sine (S.freq / 2) / 8)";

    /// The wave of `S.tri` at `phase`, in turns.
    TRI_AT "triAt" (phase: Input::ANY) { TriangleAt costs 900 }
    "S.triAt (S.phasor S.freq + S.sine (3 * S.freq) / 10)";

    /// A ramp from 0 to 1, `freq` times a second. It is for phases and for slow sweeps.
    PHASOR "phasor" (freq: Input::PITCH) { Phasor costs 250 }
    "S.saw S.freq * (1 - S.phasor 8)";

    /// A single frame of 1, at the start and then `freq` times a second.
    IMPULSE "impulse" (freq: Input::PITCH) { Impulse costs 100 }
    "S.resonate S.freq 0.3 (S.impulse 6)";
}
