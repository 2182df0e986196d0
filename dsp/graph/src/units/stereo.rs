//! Two channels.

use std::f64::consts::{FRAC_PI_2, SQRT_2};

use crate::kind::Input;
use crate::math::Function;
use crate::signal::Signal;

/// Places the signals evenly from left to right, and keeps the power that one of them has.
pub fn spread(signals: &[Signal]) -> Signal {
    let place = |index: usize| match signals.len() {
        1 => 0.5,
        count => index as f64 / (count - 1) as f64,
    };
    let placed = (signals.iter().enumerate()).map(|(index, x)| PAN.on(&[&place(index).into(), x]));
    placed.fold(Signal::from(0.0), |sum, x| sum + x) / (signals.len().max(1) as f64).sqrt()
}

units! {
    /// Puts one signal on the `left` and another on the `right`. Any unit works on both sides of it.
    STEREO "stereo" (left: Input::SOUND, right: Input::SOUND) { = Signal::stereo(left, right) }
    "S.saw (S.freq * S.stereo 0.995 1.005)";

    /// Places `x` at `position`, from 0 on the left to 1 on the right. At 0.5 its level is unchanged.
    PAN "pan" (position: Input::ANY, x: Input::SOUND) { = {
        let right = position.mono().clamp(0.0, 1.0) * FRAC_PI_2;
        let angles = Signal::stereo(&(Signal::from(FRAC_PI_2) - &right), &right);
        x * (angles.map(Function::Sin) * SQRT_2)
    } }
    "S.pan (S.range 0 1 (S.sine 3)) (S.tri S.freq) / 2";

    /// The left side of `x`.
    LEFT "left" (x: Input::SOUND) { = x.channel(0) }
    r#"S.left (S.sample "breaks165" 0 1)"#;

    /// The right side of `x`.
    RIGHT "right" (x: Input::SOUND) { = x.channel(1) }
    r#"S.right (S.sample "breaks165" 0 1)"#;

    /// The mean of both sides of `x`.
    MONO "mono" (x: Input::SOUND) { = x.mono() }
    "S.mono (S.chorus 0.5 (S.saw S.freq))";
}
