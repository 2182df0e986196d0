//! SuperCollider's units for envelopes.

use super::Class::Envelope as family;

ugens! {
    /// Goes in a straight line from `start` to `end` in `dur` seconds. A `doneAction` of 2 then ends the note.
    Line (start: Setting = 0, end: Setting = 1, dur: Setting = 1, doneAction: Setting = 0) [ar kr] { costs 20 }
    "S.Saw S.freq * S.Line 1 0 0.3 2";

    /// The same as `S.Line`, by equal ratios. `start` and `end` must have one sign, and not be 0.
    XLine (start: Setting = 1, end: Setting = 2, dur: Setting = 1, doneAction: Setting = 0) [ar kr] { costs 20 }
    "S.SinOsc (S.XLine 800 50 0.1 0) 0";
}
