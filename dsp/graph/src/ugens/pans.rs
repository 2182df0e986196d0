//! SuperCollider's units that pan and choose.

use std::f64::consts::FRAC_PI_4;

use super::Class::Pan as family;
use crate::math::Function;
use crate::signal::Signal;

/// The gains of left and right at a `position` from −1 to 1, which keep the power.
fn gains(position: &Signal, level: &Signal) -> Signal {
    let position = position.clamp(-1.0, 1.0);
    let angles = [Signal::from(1.0) - &position, position + 1.0].map(|it| it * FRAC_PI_4);
    Signal::of_channels(&angles).map(Function::Sin) * level
}

ugens! {
    /// Places `in` at `pos`, from −1 on the left to 1 on the right. In the middle each side is 3 dB down.
    Pan2 (in: Ramped, pos: Ramped = 0, level: Ramped = 1) [ar kr] + Outputs(2)
    { |_, x, position, level| x * gains(position, level) }
    "S.Pan2 (S.Saw S.freq) (S.SinOsc 3 0) 1";

    /// Joins the values that `in` has once in a block with straight lines.
    K2A (in: Ramped = 0) [ar] { costs 15 }
    "S.K2A (S.A2K (S.Saw S.freq))";

    /// The value that `in` has on the first frame of each block of 64.
    A2K (in: Held = 0) [kr] { costs 15 }
    "S.K2A (S.A2K (S.Saw S.freq))";
}
