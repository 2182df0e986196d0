//! SuperCollider's units for triggers. A trigger is a rise from 0 or less to above 0.

use super::Class::Trigger as family;

ugens! {
    /// The height of a trigger of `in` for `dur` seconds, and otherwise 0. A trigger is a rise above 0.
    Trig (in: Held = 0, dur: Held = 0.1) [ar kr] + Unipolar { costs 100 }
    "S.Saw S.freq * S.Trig (S.SinOsc 8 1) 0.05";

    /// 1 for `dur` seconds from a trigger of `in`, and otherwise 0.
    Trig1 (in: Held = 0, dur: Held = 0.1) [ar kr] + Unipolar { costs 100 }
    "S.Saw S.freq * S.Trig1 (S.Impulse 8 0) 0.05";

    /// An impulse `dur` seconds after a trigger of `in`. Until then it takes no other.
    TDelay (in: Held = 0, dur: Held = 0.1) [ar kr] + Unipolar { costs 100 }
    "S.Saw S.freq * S.Trig1 (S.TDelay 1 0.05) 0.1";

    /// Holds the value that `in` has at each trigger of `trig`.
    Latch (in: Held = 0, trig: Held = 0) [ar kr] { costs 80 }
    "S.Latch (S.Saw S.freq) (S.SinOsc 3000 0)";

    /// Follows `in` while `trig` is above 0, and otherwise holds its value.
    Gate (in: Held = 0, trig: Held = 0) [ar kr] { costs 80 }
    "S.Gate (S.Saw S.freq) (S.SinOsc 700 0)";

    /// Rises by `rate` in a second, and goes back to 0 at each trigger of `trig`.
    Sweep (trig: Held = 0, rate: Held = 1) [ar kr] { costs 100 }
    "S.Saw (S.freq + S.Sweep (S.SinOsc 4 0) 1000)";

    /// Moves by `rate` in each frame, round and round from `start` to `end`. A trigger of `trig` sends it
    /// to `resetPos`.
    Phasor (trig: Held = 0, rate: Held = 1, start: Held = 0, end: Held = 1, resetPos: Held = 0) [ar kr]
    { costs 160 }
    "S.Phasor 0 (S.freq / S.SampleRate) (-0.5) 0.5 0";

    /// Counts the triggers of `trig` since the last of `reset`.
    PulseCount (trig: Held = 0, reset: Held = 0) [ar kr] { costs 100 }
    "S.Saw (110 + 55 * S.PulseCount (S.Impulse 12 0) 0)";

    /// An impulse for one in `div` triggers of `trig`. Its count begins at `start`.
    PulseDivider (trig: Held = 0, div: Held = 2, start: Setting = 0) [ar kr] { costs 100 }
    "S.PulseDivider (S.SinOsc (2 * S.freq) 0) 2 0";

    /// Counts round from `min` to `max`, by `step` at each trigger of `trig`. It starts at `resetval`, and
    /// goes back there at a trigger of `reset`. In a SynthDef that is `min` unless it is given.
    Stepper (
        trig: Held = 0, reset: Held = 0, min: Held = 0, max: Held = 7, step: Held = 1,
        resetval: Held = f64::NAN
    ) [ar kr] { costs 140 }
    "S.Saw (110 * S.Stepper (S.Impulse 12 0) 0 1 4 1 1)";

    /// Changes between 0 and 1 at each trigger of `trig`.
    ToggleFF (trig: Held = 0) [ar kr] { costs 80 }
    "S.ToggleFF (S.SinOsc S.freq 0) - 0.5";

    /// 1 from a trigger of `trig`, and 0 from one of `reset`.
    SetResetFF (trig: Held = 0, reset: Held = 0) [ar kr] { costs 100 }
    "S.SetResetFF (S.SinOsc S.freq 0) (S.SinOsc (1.01 * S.freq) 2) - 0.5";

    /// 1 from when `in` goes above `hi`, and 0 from when it goes below `lo`.
    Schmidt (in: Held = 0, lo: Held = 0, hi: Held = 1) [ar kr] { costs 100 }
    "S.Schmidt (S.SinOsc S.freq 0) (-0.2) 0.9 - 0.5";

    /// 1 if `input` has just moved by more than twice `threshold`, and otherwise 0.
    Changed (input: Held, threshold: Held = 0) [ar kr] { costs 60 }
    "S.Changed (S.LFNoise0 S.freq) 0";

    /// The value that `in` had before it last moved by `diff` or more.
    LastValue (in: Held = 0, diff: Held = 0.01) [ar kr] { costs 100 }
    "S.LastValue (S.SinOsc S.freq 0) 0.3";

    /// The frequency at which `in` rises through 0.
    ZeroCrossing (in: Held = 0) [ar kr] { costs 100 }
    "S.SinOsc (S.ZeroCrossing (S.Saw S.freq)) 0";

    /// The seconds between the last two triggers of `trig`.
    Timer (trig: Held = 0) [ar kr] { costs 100 }
    "S.Saw (100 + 4000 * S.Timer (S.Dust 20))";

    /// The greatest size of `in` since the last trigger of `trig`.
    Peak (in: Held = 0, trig: Held = 0) [ar kr] { costs 120 }
    "S.Peak (S.Saw S.freq) (S.SinOsc 300 0)";

    /// The same as `S.Peak`, but with no trigger: it keeps the share `decay` of its lead in each frame.
    PeakFollower (in: Held = 0, decay: Held = 0.999) [ar kr] { costs 200 }
    "S.Saw S.freq * S.PeakFollower (S.Dust 20) 0.999";

    /// The least value of `in` since the last trigger of `trig`.
    RunningMin (in: Held = 0, trig: Held = 0) [ar kr] { costs 120 }
    "S.RunningMin (S.Saw S.freq) (S.SinOsc 300 0)";

    /// The greatest value of `in` since the last trigger of `trig`.
    RunningMax (in: Held = 0, trig: Held = 0) [ar kr] { costs 120 }
    "S.RunningMax (S.Saw S.freq) (S.SinOsc 300 0)";

    /// The sum of the last `numsamp` values of `in`.
    RunningSum (in: Held, numsamp: Setting = 40) [ar kr] { costs 150 }
    "S.RunningSum S.WhiteNoise 40 / 20";

    /// An impulse, `offset` frames into the block, for each trigger that `in` has at the start of one.
    T2A (in: Setting = 0, offset: Setting = 0) [ar] { costs 60 }
    "S.T2A (S.SinOsc S.freq 0) 0";

    /// The greatest value of `in` in each block, or else 0, so that no trigger is lost.
    T2K (in: Setting = 0) [kr] { costs 2000 }
    "S.Saw S.freq * S.T2K (S.Dust 200)";
}
