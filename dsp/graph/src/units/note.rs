//! What a graph can know of its note.

use super::envelopes::LINE;
use crate::MIDDLE_C_HZ;
use crate::kind::{Fact, Input};
use crate::math::{Function, Operator};
use crate::node::Op;
use crate::signal::Signal;

/// Longer than any voice.
const FOR_EVER_SECONDS: f64 = 3600.0;

units! {
    /// The note's pitch in hertz, from `note`, `n` or `freq`. `speed` and `accelerate` bend it.
    FREQ "freq" () { = Signal::fact(Fact::Freq) }
    "S.sine S.freq";

    /// The note's pitch in semitones above middle C.
    NOTE "note" ()
    { = (FREQ.on(&[]) / MIDDLE_C_HZ).map(Function::Log) * (12.0 / std::f64::consts::LN_2) }
    "S.saw S.freq * S.db (-S.note)";

    /// The pitch in hertz of the note before this one on its stream. For the first note it is its own.
    LAST_FREQ "lastFreq" () { = Signal::fact(Fact::LastFreq) }
    "S.sine S.freq + S.sine S.lastFreq / 2";

    /// A pitch that slides from that of the note before to this note's in `time` seconds.
    GLIDE "glide" (time: Input::FIXED) { = {
        let left = LINE.on(&[&1.0.into(), &0.0.into(), time]);
        FREQ.on(&[]) * (LAST_FREQ.on(&[]) / FREQ.on(&[])).combine(Operator::Power, left)
    } }
    "S.saw (S.glide 0.1)";

    /// The note's length in seconds, from `sustain`, `legato` or its event.
    SUSTAIN "sustain" () { = Signal::fact(Fact::Sustain) }
    "S.tri S.freq * S.line 1 0 S.sustain";

    /// The tempo as the note starts, in cycles a second.
    CPS "cps" () { = Signal::fact(Fact::Cps) }
    "S.saw S.freq * S.phasor (16 * S.cps)";

    /// The seconds since the note started.
    TIME "time" ()
    { = LINE.on(&[&0.0.into(), &FOR_EVER_SECONDS.into(), &FOR_EVER_SECONDS.into()]) }
    "S.sine S.freq * exp (-8 * S.time)";

    /// A random number from 0 to 1, which is new for each note.
    RAND "rand" () { = Signal::source(Op::Random) }
    "S.lpf (400 + 4000 * S.rand) 2 (S.saw S.freq)";

    /// The frames in a second.
    SAMPLE_RATE "sampleRate" () { = Signal::fact(Fact::SampleRate) }
    "S.hold (S.sampleRate / 16) (S.sine S.freq)";

    /// Gives `x` as it is, and lets it sound for `time` seconds after the end of the note.
    RING "ring" (time: Input::FIXED, x: Input::SOUND) { = Signal::node(&Op::Ring, &[x, time], 1) }
    "S.ring 2 (S.sine S.freq * S.perc 0.001 2)";
}
