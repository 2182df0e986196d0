//! SuperCollider's units that oscillate.

use super::Class::Oscillator as family;

ugens! {
    /// A sine at `freq` hertz, ahead by `phase` radians.
    SinOsc (freq: Held = 440, phase: Ramped = 0) [ar kr] { costs 25 }
    "S.SinOsc S.freq (3 * S.SinOsc (2 * S.freq) 0)";

    /// A falling saw at `freq` hertz that does not alias. It goes about from 0.5 to −0.5.
    Saw (freq: Setting = 440) [ar kr] { costs 50 }
    "S.Saw S.freq";

    /// A pulse at `freq` hertz that does not alias. `width` is the share of a period for which it is low.
    Pulse (freq: Setting = 440, width: Setting = 0.5) [ar kr] { costs 80 }
    "S.Pulse S.freq (S.Line 0.5 0.05 S.sustain 0)";
}
