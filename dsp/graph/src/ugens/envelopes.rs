//! SuperCollider's units for envelopes.

use super::Class::Envelope as family;
use super::pans::sum;
use crate::error::GraphError;
use crate::kind::Fact;
use crate::math::Function;
use crate::node::{Node, Op, Wire};
use crate::signal::Signal;
use crate::ugen::{Call, Pace};

/// Frames in a block.
const BLOCK: f64 = 64.0;

/// The value that `x` has as the note starts.
pub(super) fn initial(call: &Call, x: &Signal) -> Result<Signal, GraphError> {
    match x.is_fixed() {
        true => Ok(x.clone()),
        false => call.at(Pace::Control, &DC, &[x]),
    }
}

fn freq_scale(call: &Call, inputs: [&Signal; 4]) -> Result<Signal, GraphError> {
    let [speed, accelerate, sustain, share] = inputs;
    let share = match share.constant() {
        Some(left_out) if left_out.is_nan() => Signal::control("speedFreq", &1.0.into())?,
        _ => share.clone(),
    };
    let speed = speed.map(Function::Abs);
    let last = &speed * (accelerate + 1.0);
    let line = call.of(&Line, &[&speed, &last, sustain, &0.0.into()])?;
    Ok(share * (line - 1.0) + 1.0)
}

/// A twin of the unit `source` that ends the note.
fn end_with(call: &Call, name: &'static str, source: &Signal) -> Result<Signal, GraphError> {
    let unfit = GraphError::Unfit {
        unit: name,
        input: "src",
        wanted: "a unit that has a `doneAction`",
    };
    let Wire { node, output } = source.wire(0);
    let Op::Ugen(used) = &node.op else {
        return Err(unfit);
    };
    let mut names = (used.ugen.order_in_node()).map(|place| used.ugen.ports[place].name);
    let place = names.position(|name| name == "doneAction").ok_or(unfit)?;
    let mut inputs = node.inputs.clone();
    inputs[place] = Signal::from(2.0).wire(0);
    let twin = Signal([Node::new(node.op.clone(), inputs, node.variant).wire(output)].into());
    call.patch.keep(twin.clone());
    Ok(twin)
}

ugens! {
    /// Plays `envelope` when `gate` rises above 0, and releases it when that falls. The list has the first
    /// level, the number of stages, the release node and the loop node (−99 for none), and then a level, a
    /// time, a shape and a curve for each stage. Shapes are 0 step, 1 line, 2 exponential, 3 sine, 4 Welch,
    /// 5 by the curve, 6 squared, 7 cubed and 8 hold. A `doneAction` of 2 ends the note after the last stage.
    EnvGen (
        envelope: [Setting], gate: Held = 1, levelScale: Setting = 1, levelBias: Setting = 0,
        timeScale: Setting = 1, doneAction: Setting = 0
    ) [ar kr] { costs 20 }
    "S.Saw S.freq * S.EnvGen [0, 2, -99, -99, 1, 0.01, 1, 0, 0, 0.3, 5, -4] 1 1 0 1 2";

    /// The level of `envelope` at `index` seconds. The list has the time of its start, the first level, the
    /// number of stages and their whole time, and then a time, a shape, a curve and a level for each stage.
    IEnvGen (envelope: [Setting], index: Held) [ar kr] { costs 50 }
    "S.Saw S.freq * S.IEnvGen [0, 0, 2, 1, 0.1, 1, 0, 1, 0.9, 5, -4, 0] (S.Line 0 1 S.sustain 0)";

    /// Rises to `susLevel` when `gate` rises above 0, and falls to 0 when that falls, in straight lines.
    Linen (
        gate: Held = 1, attackTime: Setting = 0.01, susLevel: Setting = 1, releaseTime: Setting = 1,
        doneAction: Setting = 0
    ) [kr] { costs 100 }
    "S.Saw S.freq * S.Linen (S.Trig1 1 0.1) 0.01 1 0.2 2";

    /// Goes in a straight line from `start` to `end` in `dur` seconds. A `doneAction` of 2 then ends the note.
    Line (start: Setting = 0, end: Setting = 1, dur: Setting = 1, doneAction: Setting = 0) [ar kr] { costs 20 }
    "S.Saw S.freq * S.Line 1 0 0.3 2";

    /// The same as `S.Line`, by equal ratios. `start` and `end` must have one sign, and not be 0.
    XLine (start: Setting = 1, end: Setting = 2, dur: Setting = 1, doneAction: Setting = 0) [ar kr] { costs 20 }
    "S.SinOsc (S.XLine 800 50 0.1 0) 0";

    /// 1 once `in` has been louder than `amp`, and then no louder for `time` seconds. A `doneAction` of 2
    /// then ends the note.
    DetectSilence (in: Held = 0, amp: Setting = 0.0001, time: Setting = 0.1, doneAction: Setting = 0) [ar kr]
    { costs 100 }
    "S.Saw S.freq + S.DetectSilence (S.Line 1 0 0.1 0) 0.001 0.1 2";

    /// Ends the note when `in` is above 0, and passes `in` on.
    FreeSelf (in: Held) [kr] + Acts { costs 15 }
    "S.Saw S.freq * (1 - S.FreeSelf (S.TDelay 1 0.2))";

    /// The same as `S.FreeSelf`, since nothing resumes a note.
    PauseSelf (in: Held) [kr] { |call, x| call.of(&FreeSelf, &[x])? }
    "S.Saw S.freq * (1 - S.PauseSelf (S.TDelay 1 0.2))";

    /// Gives the unit `src` a `doneAction` of 2.
    FreeSelfWhenDone (src: Held) [kr] { |call, source| end_with(call, "FreeSelfWhenDone", source)? }
    "S.Saw S.freq * S.FreeSelfWhenDone (S.Line 1 0.5 0.2 0)";

    /// The same as `S.FreeSelfWhenDone`, since nothing resumes a note.
    PauseSelfWhenDone (src: Held) [kr] { |call, source| end_with(call, "PauseSelfWhenDone", source)? }
    "S.Saw S.freq * S.PauseSelfWhenDone (S.Line 1 0.5 0.2 0)";

    /// Ends the note, or pauses the effect of an orbit, once `signal` has been silent for `graceTime` seconds.
    /// `pauseImmediately` changes nothing, since such an effect is paused until an event uses it.
    DirtPause (signal: [Held], graceTime: Setting = 1, pauseImmediately: Setting = 0) [ar] {
        |call, x, seconds, _| {
            let level = sum(x.map(Function::Abs).split());
            call.of(&DetectSilence, &[&level, &0.0001.into(), seconds, &1.0.into()])?
        }
    }
    "S.Saw S.freq + S.DirtPause [S.Line 1 0 0.1 0] 0.1 0";

    /// A ratio that goes from the size of `speed` to that × (1 + `accelerate`) in `sustain` seconds. A
    /// `speedFreq` below 1 brings it nearer to 1. In a SynthDef that is the event's, unless it is given.
    DirtFreqScale (speed: Setting = 1, accelerate: Setting = 0, sustain: Setting = 1, speedFreq: Held = f64::NAN)
    [kr] { |call, speed, accelerate, sustain, share| freq_scale(call, [speed, accelerate, sustain, share])? }
    "S.Saw (S.freq * S.DirtFreqScale 1 0.5 S.sustain 1)";

    /// Always 1. Every voice fades by itself when it is cut, so `releaseTime` and `doneAction` change nothing.
    DirtGateCutGroup (releaseTime: Setting = 0.02, doneAction: Setting = 2) [ar] { |_, _, _| 1.0.into() }
    "S.Saw S.freq * S.DirtGateCutGroup 0.02 2";

    /// Holds the value that `in` has as the note starts.
    DC (in: Setting = 0) [ar kr] { costs 15 }
    "S.Saw (S.DC (S.XLine 220 880 1 0))";

    /// Frames in a second.
    SampleRate () [ir] { |_| Signal::fact(Fact::SampleRate) }
    "S.Saw (S.SampleRate / 200)";

    /// The seconds of a frame.
    SampleDur () [ir] { |_| Signal::fact(Fact::SampleRate).map(Function::Recip) }
    "S.Phasor 0 (S.freq * S.SampleDur) (-0.5) 0.5 0";

    /// The radians by which a sine at 1 Hz moves in a frame.
    RadiansPerSample () [ir] { |_| Signal::from(std::f64::consts::TAU) / Signal::fact(Fact::SampleRate) }
    "sin (S.Phasor 0 (S.freq * S.RadiansPerSample) 0 (2 * pi) 0)";

    /// Blocks in a second.
    ControlRate () [ir] { |_| Signal::fact(Fact::SampleRate) / BLOCK }
    "S.Saw (S.ControlRate / 4)";

    /// The seconds of a block.
    ControlDur () [ir] { |_| Signal::from(BLOCK) / Signal::fact(Fact::SampleRate) }
    "S.Saw S.freq * S.Line 1 0 (200 * S.ControlDur) 0";

    /// Frames in a block, which are 64.
    BlockSize () [ir] { |_| BLOCK.into() }
    "S.Saw (4 * S.BlockSize)";
}
