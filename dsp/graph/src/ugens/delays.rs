//! SuperCollider's units that delay.

use super::Class::Delay as family;

ugens! {
    /// `in`, `delaytime` seconds late, in whole frames. There is room for `maxdelaytime`.
    DelayN (in: Ramped = 0, maxdelaytime: Setting = 0.2, delaytime: Held = 0.2) [ar kr] { costs 250 }
    "S.Saw S.freq + S.DelayN (S.Saw S.freq) 0.1 0.05";

    /// The same as `S.DelayN`, read between frames in straight lines, so that its time can glide.
    DelayL (in: Ramped = 0, maxdelaytime: Setting = 0.2, delaytime: Held = 0.2) [ar kr] { costs 250 }
    "S.Saw S.freq + S.DelayL (S.Saw S.freq) 0.02 (0.01 + 0.002 * S.SinOsc 1 0)";

    /// The same as `S.DelayL`, with cubic curves, which dull it less.
    DelayC (in: Ramped = 0, maxdelaytime: Setting = 0.2, delaytime: Held = 0.2) [ar kr] { costs 250 }
    "S.Saw S.freq + S.DelayC (S.Saw S.freq) 0.02 (0.01 + 0.002 * S.SinOsc 1 0)";

    /// Echoes of `in` every `delaytime` seconds, in whole frames, which fall by 60 dB in `decaytime`. If that
    /// is negative, every other one is upside down. There is room for `maxdelaytime`.
    CombN (in: Ramped = 0, maxdelaytime: Setting = 0.2, delaytime: Held = 0.2, decaytime: Setting = 1) [ar kr] { costs 250 }
    "S.CombN (S.Saw S.freq * S.Line 1 0 0.05 0) 0.1 0.1 1";

    /// The same as `S.CombN`, read between frames in straight lines.
    CombL (in: Ramped = 0, maxdelaytime: Setting = 0.2, delaytime: Held = 0.2, decaytime: Setting = 1) [ar kr] { costs 250 }
    "S.CombL (S.Decay (S.Impulse 0 0) 0.005) 0.05 (1 / S.freq) 1";

    /// The same as `S.CombN`, read between frames with cubic curves.
    CombC (in: Ramped = 0, maxdelaytime: Setting = 0.2, delaytime: Held = 0.2, decaytime: Setting = 1) [ar kr] { costs 250 }
    "S.CombC (S.Decay (S.Impulse 0 0) 0.005) 0.05 (1 / S.freq) 1";

    /// The same as `S.CombN`, with as much of `in` itself as keeps the level of every frequency.
    AllpassN (in: Ramped = 0, maxdelaytime: Setting = 0.2, delaytime: Held = 0.2, decaytime: Setting = 1) [ar kr] { costs 250 }
    "S.AllpassN (S.Saw S.freq * S.Line 1 0 0.05 0) 0.1 0.07 1";

    /// The same as `S.AllpassN`, read between frames in straight lines.
    AllpassL (in: Ramped = 0, maxdelaytime: Setting = 0.2, delaytime: Held = 0.2, decaytime: Setting = 1) [ar kr] { costs 250 }
    "S.Saw S.freq + S.AllpassL (S.Saw S.freq) 0.01 (S.Line 0.001 0.005 S.sustain 0) 0.02";

    /// The same as `S.AllpassN`, read between frames with cubic curves.
    AllpassC (in: Ramped = 0, maxdelaytime: Setting = 0.2, delaytime: Held = 0.2, decaytime: Setting = 1) [ar kr] { costs 250 }
    "S.Saw S.freq + S.AllpassC (S.Saw S.freq) 0.01 (S.Line 0.001 0.005 S.sustain 0) 0.02";

    /// A string with a period of `delaytime` seconds, up to `maxdelaytime`. Each `trig` lets one period of
    /// `in` into it. It falls by 60 dB in `decaytime`, and dulls the sooner, the nearer `coef` is to 1.
    Pluck (
        in: Ramped = 0, trig: Held = 1, maxdelaytime: Setting = 0.2, delaytime: Setting = 0.2,
        decaytime: Setting = 1, coef: Held = 0.5
    ) [ar] { costs 780 }
    "S.Pluck (S.Saw 1700) 1 0.05 (1 / S.freq) 2 0.3";

    /// A string with a period of `delayTime` seconds, up to 0.05, that `input` sets ringing. It keeps the
    /// share `res` of itself in each period.
    Streson (input: Ramped, delayTime: Setting = 0.003, res: Setting = 0.9) [ar kr] { costs 250 }
    "S.Streson (S.Decay (S.Impulse 0 0) 0.005) (1 / S.freq) 0.98";

    /// Multiplies the pitch of `in` by `pitchRatio`, up to 4, in grains of `windowSize` seconds. At random,
    /// a grain's ratio is off by up to `pitchDispersion`, and it is late by up to `timeDispersion` seconds.
    PitchShift (
        in: Ramped = 0, windowSize: Setting = 0.2, pitchRatio: Setting = 1, pitchDispersion: Setting = 0,
        timeDispersion: Setting = 0
    ) [ar] + Random { costs 870 }
    "S.PitchShift (S.Saw S.freq) 0.05 1.5 0 0.005";
}
