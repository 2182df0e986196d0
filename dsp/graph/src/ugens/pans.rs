//! SuperCollider's units that pan and choose.

use std::f64::consts::{FRAC_PI_4, PI};
use std::ops::Add;

use super::Class::Pan as family;
use crate::error::GraphError;
use crate::math::{Function, Operator};
use crate::signal::Signal;
use crate::ugen::{Call, MAX_UGEN_OUTPUTS, Pace};

pub(super) fn sum(signals: impl Iterator<Item = Signal>) -> Signal {
    signals.fold(0.0.into(), Add::add)
}

/// The gains of left and right at a `position` from −1 to 1, which keep the power.
fn gains(position: &Signal) -> Signal {
    let position = position.clamp(-1.0, 1.0);
    let angles = [Signal::from(1.0) - &position, position + 1.0].map(|it| it * FRAC_PI_4);
    Signal::of_channels(&angles).map(Function::Sin)
}

/// The same for gains that keep their sum.
fn straight_gains(position: &Signal) -> Signal {
    let right = position * 0.5 + 0.5;
    Signal::of_channels(&[Signal::from(1.0) - &right, right])
}

/// Their product, with the least work for each frame.
fn scaled(x: &Signal, gains: &Signal, level: &Signal) -> Signal {
    match level.pace() {
        Pace::Audio => x * level * gains,
        _ => x * (gains * level),
    }
}

fn pair(left: &Signal, right: &Signal) -> Signal {
    Signal::of_channels(&[left.clone(), right.clone()])
}

/// Turns back at −1 and at 1.
fn folded(x: &Signal) -> Signal {
    ((x - 1.0).combine(Operator::Modulo, 4.0) - 2.0).map(Function::Abs) - 1.0
}

/// The `place` of one of so many, evenly from −1 to 1.
fn spaced(place: usize, count: usize) -> f64 {
    2.0 * place as f64 / (count - 1) as f64 - 1.0
}

fn splay(x: &Signal, spread: &Signal, centre: &Signal) -> Signal {
    let count = x.channels().max(2);
    let placed = |place| x.channel(place) * gains(&(spread * spaced(place, count) + centre));
    sum((0..count).map(placed))
}

/// `count` to the power of `exponent` if `is_on`, and otherwise 1.
fn compensation(count: usize, exponent: f64, is_on: &Signal) -> Signal {
    Signal::from(count as f64).combine(Operator::Power, is_on * exponent)
}

/// The gain of each of a ring of `speakers`.
fn ring_gains(speakers: &Signal, position: &Signal, width: &Signal, turn: &Signal) -> Signal {
    let (count, width) = (
        speakers.constant().unwrap_or(2.0).floor(),
        width.map(Function::Abs),
    );
    let edge = position * (count / 2.0) + &width * 0.5 + turn;
    let places = Vec::from_iter((0..count as usize).map(|speaker| &edge - speaker as f64));
    let across = Signal::of_channels(&places).combine(Operator::Modulo, count) / width;
    (across.combine(Operator::Min, 1.0) * PI).map(Function::Sin)
}

fn dirt_pan(
    x: &Signal,
    speakers: &Signal,
    pan: &Signal,
    level: &Signal,
) -> Result<Signal, GraphError> {
    let control = |name, default: f64| Signal::control(name, &default.into());
    let most = MAX_UGEN_OUTPUTS as f64;
    Ok(match speakers.constant() {
        Some(1.0) => sum(x.split()) * level,
        Some(count) if (3.0..=most).contains(&count) => {
            let (widest, splay) = (count / x.channels() as f64, control("splay", 1.0)?);
            let span = control("span", 1.0)? * (splay.clamp(0.0, 1.0) * (1.0 - widest) + widest);
            let (width, turn) = (control("panwidth", 2.0)?, control("orientation", 0.0)?);
            sum(x.split().enumerate().map(|(place, x)| {
                let position = &span * (2.0 * place as f64 / count) + pan + 1.0;
                x * ring_gains(speakers, &position, &width, &turn)
            })) * level
        }
        _ if x.channels() <= 2 => scaled(x, &gains(&folded(pan)), level),
        _ => {
            let sides = splay(x, &control("span", 1.0)?, &0.0.into());
            scaled(
                &sides,
                &(gains(&folded(pan)) / (x.channels() as f64).sqrt()),
                level,
            )
        }
    })
}

/// The even and the odd item that `which` lies between, and its position from the first to the second.
fn neighbours(call: &Call, which: &Signal, items: &Signal) -> Result<[Signal; 2], GraphError> {
    let even_below = |x: Signal| (x * 0.5).map(Function::Floor) * 2.0;
    let even = call.of(&Select, &[&even_below(which + 1.0), items])?;
    let odd = call.of(&Select, &[&(even_below(which.clone()) + 1.0), items])?;
    Ok([pair(&even, &odd), folded(&(which * 2.0 - 1.0))])
}

ugens! {
    /// Places the channels of `signal` at `pan`, which turns back at −1 and 1. More than two are first spread
    /// by the event's `span`. `numChannels` is 2 for stereo, and `mul` is the level.
    DirtPan (signal: [Ramped], numChannels: Setting = 2, pan: Ramped = 0, mul: Ramped = 1) [ar] + Outputs(2)
    { |_, x, speakers, pan, level| dirt_pan(x, speakers, pan, level)? }
    "S.DirtPan [S.Saw S.freq, S.Saw (1.01 * S.freq)] 2 0 1";

    /// Places `in` at `pos`, from −1 on the left to 1 on the right. In the middle each side is 3 dB down.
    Pan2 (in: Ramped, pos: Ramped = 0, level: Ramped = 1) [ar kr] + Outputs(2)
    { |_, x, position, level| scaled(x, &gains(position), level) }
    "S.Pan2 (S.Saw S.freq) (S.SinOsc 3 0) 1";

    /// The same as `S.Pan2`, but in the middle each side is 6 dB down.
    LinPan2 (in: Ramped, pos: Ramped = 0, level: Ramped = 1) [ar kr] + Outputs(2)
    { |_, x, position, level| scaled(x, &straight_gains(position), level) }
    "S.LinPan2 (S.Saw S.freq) (S.SinOsc 3 0) 1";

    /// Gives `left` and `right` the two gains of `S.Pan2`.
    Balance2 (left: Ramped, right: Ramped, pos: Ramped = 0, level: Ramped = 1) [ar kr] + Outputs(2)
    { |_, left, right, position, level| pair(left, right) * (gains(position) * level) }
    "S.Balance2 (S.Saw S.freq) (S.Pulse S.freq 0.5) (S.SinOsc 3 0) 1";

    /// Turns the point (`x`, `y`) about the origin by `pos` half turns.
    Rotate2 (x: Ramped, y: Ramped, pos: Ramped = 0) [ar kr] + Outputs(2) {
        |_, x, y, position| {
            let [sin, cos] = [Function::Sin, Function::Cos].map(|it| (position * PI).map(it));
            pair(&(x * &cos + y * &sin), &(y * cos - x * sin))
        }
    }
    "S.Rotate2 (S.Saw S.freq) (S.Pulse S.freq 0.5) (S.Line 0 2 S.sustain 0)";

    /// Places `in` on a ring of `numChans` speakers, around which `pos` goes from 0 to 2. It reaches `width`
    /// of them. With an `orientation` of 0.5, a `pos` of 0 is between the first two.
    PanAz (
        numChans: Channels, in: Ramped, pos: Ramped = 0, level: Ramped = 1, width: Ramped = 2,
        orientation: Ramped = 0.5
    ) [ar kr] {
        |_, speakers, x, position, level, width, turn| scaled(x, &ring_gains(speakers, position, width, turn), level)
    }
    "S.PanAz 2 (S.Saw S.freq) (S.Line 0 2 S.sustain 0) 1 2 0.5";

    /// Spreads `inArray` evenly over `spread` to either side of `center`. A `levelComp` of 1 keeps the power.
    Splay (inArray: [Ramped], spread: Ramped = 1, level: Ramped = 1, center: Ramped = 0, levelComp: Setting = 1)
    [ar kr] + Outputs(2) {
        |call, x, spread, level, centre, compensates| {
            let exponent = if call.pace == Pace::Audio { -0.5 } else { -1.0 };
            splay(x, spread, centre) * (level * compensation(x.channels().max(2), exponent, compensates))
        }
    }
    "S.Splay [S.Saw (k * S.freq) | k <- [0.99, 1, 1.01]] 1 1 0 1";

    /// The same as `S.Splay` on the ring of `S.PanAz`.
    SplayAz (
        numChans: Channels = 4, inArray: [Ramped], spread: Ramped = 1, level: Ramped = 1, width: Ramped = 2,
        center: Ramped = 0, orientation: Ramped = 0.5, levelComp: Setting = 1
    ) [ar kr] {
        |_, speakers, x, spread, level, width, centre, turn, compensates| {
            let count = x.channels();
            let placed = x.split().enumerate().map(|(place, x)| {
                let offset = if count > 1 { spaced(place, count) } else { 0.0 };
                x * ring_gains(speakers, &(spread * offset + centre), width, turn)
            });
            sum(placed) * (level * compensation(count, -0.5, compensates))
        }
    }
    "S.SplayAz 2 [S.Saw (k * S.freq) | k <- [0.99, 1, 1.01]] 0.5 1 2 0 0.5 1";

    /// Fades from `inA` to `inB` as `pan` goes from −1 to 1, and keeps the power.
    XFade2 (inA: Ramped, inB: Ramped = 0, pan: Ramped = 0, level: Ramped = 1) [ar kr]
    { |_, a, b, position, level| sum((pair(a, b) * (gains(position) * level)).split()) }
    "S.XFade2 (S.Saw S.freq) (S.SinOsc S.freq 0) (S.Line (-1) 1 S.sustain 0) 1";

    /// The same as `S.XFade2` in a straight line.
    LinXFade2 (inA: Ramped, inB: Ramped = 0, pan: Ramped = 0, level: Ramped = 1) [ar kr]
    { |_, a, b, position, level| (a + (b - a) * (position.clamp(-1.0, 1.0) * 0.5 + 0.5)) * level }
    "S.LinXFade2 (S.Saw S.freq) (S.SinOsc S.freq 0) (S.Line (-1) 1 S.sustain 0) 1";

    /// The item of `array` at the place `which`, counting from 0. Past either end it is the item there.
    Select (which: Held, array: [Held]) [ar kr] { costs 100 }
    "S.Saw (S.freq * S.Select (S.Line 0 3 S.sustain 0) [1, 1.5, 2])";

    /// The same as `S.Select`, but fades between neighbours as `S.XFade2` does. `wrap` changes nothing, as in
    /// SuperCollider.
    SelectX (which: Held, array: [Held], wrap: Setting = 1) [ar kr] {
        |call, which, items, _| {
            let [both, position] = neighbours(call, which, items)?;
            sum((both * gains(&position)).split())
        }
    }
    "S.SelectX (S.Line 0 2 S.sustain 0) [S.Saw S.freq, S.SinOsc S.freq 0, S.WhiteNoise] 1";

    /// The same as `S.SelectX` in straight lines.
    LinSelectX (which: Held, array: [Held], wrap: Setting = 1) [ar kr] {
        |call, which, items, _| {
            let [both, position] = neighbours(call, which, items)?;
            sum((both * straight_gains(&position)).split())
        }
    }
    "S.Saw (S.freq * S.LinSelectX (S.Line 0 2 S.sustain 0) [1, 2, 1.5] 1)";

    /// Joins the values that `in` has once in a block with straight lines.
    K2A (in: Ramped = 0) [ar] { costs 15 }
    "S.K2A (S.A2K (S.Saw S.freq))";

    /// The value that `in` has on the first frame of each block of 64.
    A2K (in: Held = 0) [kr] { costs 15 }
    "S.K2A (S.A2K (S.Saw S.freq))";
}
