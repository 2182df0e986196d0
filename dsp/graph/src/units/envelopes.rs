//! Levels that move with the note, and ways to smooth a signal.

use crate::error::GraphError;
use crate::kind::{Fact, Input, Kind, Primitive};
use crate::math::{Function, Operator};
use crate::node::Op;
use crate::signal::Signal;

/// Its inputs are the first level, and then a time, a level and a curve for each segment.
const SEGMENTS: Primitive = Primitive::new(Kind::Envelope, &[Input::FIXED], 90);

/// A move that is quick at first, as in SuperCollider's `Env.perc` and `Env.adsr`.
const NATURAL: f64 = -4.0;
const STRAIGHT: f64 = 0.0;

const SECONDS: Input = Input::within(0.0, 1000.0);

fn segments(first: Signal, rest: &[(&Signal, &Signal)], curve: f64) -> Signal {
    let curve = Signal::from(curve);
    let rest = rest.iter().flat_map(|&(time, level)| [time, level, &curve]);
    SEGMENTS.on(None, &Vec::from_iter([&first].into_iter().chain(rest)))
}

/// Straight lines from 0, each of which takes so many seconds to reach a level.
pub fn envelope(lines: &[(Signal, Signal)]) -> Result<Signal, GraphError> {
    for (time, level) in lines {
        time.check_fixed("env", "times")?;
        level.check_fixed("env", "levels")?;
    }
    let lines = Vec::from_iter(lines.iter().map(|(time, level)| (time, level)));
    Ok(segments(0.0.into(), &lines, STRAIGHT))
}

units! {
    /// Rises from 0 to 1 in `attack` seconds, and falls back in `release` seconds, quickly at first.
    PERC "perc" (attack: Input::FIXED, release: Input::FIXED)
    { = segments(0.0.into(), &[(attack, &1.0.into()), (release, &0.0.into())], NATURAL) }
    "S.sine S.freq * S.perc 0.005 0.3";

    /// Rises to 1 in `attack` seconds, falls to `level` in `decay` seconds, and holds. When the note
    /// ends it falls to 0 in `release` seconds, for which the sound goes on.
    ADSR "adsr" (attack: Input::FIXED, decay: Input::FIXED, level: Input::FIXED, release: Input::FIXED) { = {
        let (zero, one, length) = (Signal::from(0.0), Signal::from(1.0), Signal::fact(Fact::Sustain));
        let held = segments(zero.clone(), &[(attack, &one), (decay, level)], NATURAL);
        let released = segments(one.clone(), &[(&length, &one), (release, &zero)], NATURAL);
        Signal::node(&Op::Ring, &[&(held * released), release], 1)
    } }
    "S.saw S.freq * S.adsr 0.05 0.2 0.5 0.8";

    /// Goes in a straight line `from` one value `to` another in `time` seconds, and stays there.
    LINE "line" (from: Input::FIXED, to: Input::FIXED, time: Input::FIXED)
    { = segments(from.clone(), &[(time, to)], STRAIGHT) }
    "S.saw S.freq * S.line 0 1 S.sustain";

    /// Goes in equal ratios `from` one value `to` another in `time` seconds, as a pitch should. Their
    /// signs do not count.
    XLINE "xline" (from: Input::FIXED, to: Input::FIXED, time: Input::FIXED) { = {
        // A ratio cannot reach 0, so that stands for 120 dB down.
        let log = |end: &Signal| end.map(Function::Abs).combine(Operator::Max, 1e-6).map(Function::Log);
        LINE.on(&[&log(from), &log(to), time]).map(Function::Exp)
    } }
    "S.sine (S.xline 300 45 0.08) * S.perc 0.001 0.4";

    /// Gives each impulse of `x` a tail that falls by 60 dB in `time` seconds.
    DECAY "decay" (time: SECONDS.fixed(), x: Input::SOUND) { Decay costs 120 }
    "S.noise * S.decay 0.1 (S.impulse 12)";

    /// Smooths `x`, so that half of each jump is made in `time` seconds.
    LAG "lag" (time: SECONDS.fixed(), x: Input::SOUND) { Lag costs 150 }
    "S.saw (S.freq * S.lag 0.02 (S.range 1 2 (S.square 3)))";

    /// Follows the size of `x`: half-way up in `attack` seconds, and half-way down in `release`.
    FOLLOW "follow" (attack: Input::FIXED, release: Input::FIXED, x: Input::SOUND) { = {
        const NODE: Primitive = Primitive::new(Kind::Follow, &[SECONDS.fixed(), SECONDS.fixed(), Input::SOUND], 450);
        NODE.on(None, &[attack, release, &x.map(Function::Abs)])
    } }
    r#"S.saw S.freq * S.follow 0.001 0.05 (S.loop "breaks165" 0 1)"#;

    /// Takes the value of `x` `freq` times a second, and holds it in between.
    HOLD "hold" (freq: Input::within(0.001, 1e6), x: Input::SOUND) { Hold costs 120 }
    "S.sine (S.freq * S.rangex 1 4 (S.hold 12 S.noise))";
}
