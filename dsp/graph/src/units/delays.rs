//! Units that remember their input.

use crate::kind::{Input, Kind, Primitive};
use crate::limits::MAX_DELAY_SECONDS;
use crate::signal::Signal;

const TIME: Input = Input::within(0.0, MAX_DELAY_SECONDS);
const FEEDBACK: Input = Input::within(-1.0, 1.0);
const RATE: Input = Input::within(0.0, 100.0).fixed();

units! {
    /// Gives `x` as it was `time` seconds ago.
    DELAY "delay" (time: TIME.fixed(), x: Input::SOUND) { Delay costs 100 }
    "let ping = S.sine S.freq * S.perc 0 0.1 in ping + S.delay 0.15 ping / 2";

    /// Gives `x` as it was `time` seconds ago, where that can move between 0 and `longest`.
    TAP "tap" (longest: TIME.fixed(), time: TIME, x: Input::SOUND) { Tap costs 300 }
    "let x = S.saw S.freq in (x + S.tap 0.01 (S.range 0.001 0.004 (S.sine 0.7)) x) / 2";

    /// Adds echoes to `x`, `time` seconds apart. Each is `feedback` times the one before.
    COMB "comb" (time: TIME.fixed(), feedback: FEEDBACK, x: Input::SOUND) { Comb costs 500 }
    "S.comb (1 / S.freq) 0.98 (S.noise * S.perc 0 0.01)";

    /// Smears `x` into echoes `time` seconds apart, and leaves the level of every frequency as it is.
    /// More `feedback` makes them last.
    DIFFUSE "diffuse" (time: TIME.fixed(), feedback: Input::within(-0.999, 0.999), x: Input::SOUND)
    { Diffuse costs 150 }
    "foldr (\\time -> S.diffuse time 0.7) (S.noise * S.perc 0 0.02) [0.013, 0.029, 0.047]";

    /// Thickens `x` with four delayed copies that wander at about `rate` hertz, in stereo.
    CHORUS "chorus" (rate: RATE, x: Input::SOUND) { = {
        // Its first input only keeps the two sides from being shared.
        const NODE: Primitive = Primitive::new(Kind::Chorus, &[Input::FIXED, RATE, Input::SOUND], 1200);
        NODE.on(None, &[&Signal::stereo(&0.0.into(), &1.0.into()), rate, x])
    } }
    "S.chorus 0.5 (S.saw S.freq)";

    /// Sweeps notches through `x`, `rate` times a second. `depth` goes from 0 to 0.95.
    PHASER "phaser" (rate: RATE, depth: Input::within(0.0, 0.95).fixed(), x: Input::SOUND)
    { Phaser costs 1800 }
    "S.phaser 1 0.6 (S.saw S.freq) / 2";

    /// The reverberation of `x` alone, in stereo, which dies away in about `time` seconds. What is
    /// above `cutoff` hertz dies sooner.
    REVERB "reverb" (time: Input::FIXED, cutoff: Input::FIXED, x: Input::SOUND) { = {
        const INPUTS: &[Input] = &[Input::within(0.05, 100.0).fixed(), Input::CUTOFF.fixed(), Input::SOUND];
        Primitive::new(Kind::Reverb, INPUTS, 18_000).on(None, &[time, cutoff, &x.channel(0), &x.channel(1)])
    } }
    "let x = S.saw S.freq * S.perc 0 0.1 in S.ring 2 (x + S.reverb 2 6000 x / 2)";
}
