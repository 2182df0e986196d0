//! Units that change each value by itself.

use crate::kind::{Input, Kind, Primitive};
use crate::math::{Function, Operator};
use crate::signal::Signal;

const ROUND: Primitive = Primitive::new(Kind::Round, &[Input::SOUND], 80);

/// `base` to the power of `x`.
fn power(base: f64, x: Signal) -> Signal {
    (x * base.ln()).map(Function::Exp)
}

units! {
    /// Cuts `x` off at -1 and 1. `tanh` does the same smoothly.
    CLIP "clip" (x: Input::SOUND) { Clip costs 40 }
    "S.clip (4 * S.sine S.freq)";

    /// Bends `x` to between -1 and 1, more gently than `tanh`.
    SOFT "soft" (x: Input::SOUND) { Soft costs 40 }
    "S.soft (6 * S.sine S.freq)";

    /// Folds `x` back wherever it passes -1 or 1.
    FOLD "fold" (x: Input::SOUND)
    { = ((x - 1.0).combine(Operator::Modulo, 4.0) - 2.0).map(Function::Abs) - 1.0 }
    "S.fold (S.sine S.freq * S.line 8 1 S.sustain)";

    /// Rounds `x` to so many `bits`.
    CRUSH "crush" (bits: Input::ANY, x: Input::SOUND) { = {
        let levels = power(2.0, bits.clamp(0.0, 24.0) - 1.0);
        ROUND.on(None, &[&(x * &levels)]) / levels
    } }
    "S.crush 3 (S.sine S.freq)";

    /// Rounds `x` down to a whole number.
    FLOOR "floor" (x: Input::ANY) { = x.map(Function::Floor) }
    "S.square (S.freq * S.floor (1 + 4 * S.phasor 4))";

    /// 1 while `x` is above `threshold`, and otherwise 0.
    ABOVE "above" (threshold: Input::ANY, x: Input::ANY) { = x.combine(Operator::Above, threshold) }
    "S.saw S.freq * S.lag 0.001 (S.above 0 (S.sine 10))";

    /// Stretches `x`, which goes from -1 to 1, to go from `low` to `high`.
    RANGE "range" (low: Input::ANY, high: Input::ANY, x: Input::ANY)
    { = x * ((high - low) / 2.0) + (high + low) / 2.0 }
    "S.saw S.freq * S.range 0.2 1 (S.sine 6)";

    /// Stretches `x`, which goes from -1 to 1, to go from `low` to `high` in equal ratios. Both must
    /// be above 0.
    RANGEX "rangex" (low: Input::ANY, high: Input::ANY, x: Input::ANY)
    { = RANGE.on(&[&low.map(Function::Log), &high.map(Function::Log), x]).map(Function::Exp) }
    "S.lpf (S.rangex 200 5000 (S.sine 3)) 2 (S.saw S.freq) / 2";

    /// The ratio of frequencies that `x` semitones are.
    SEMITONES "semitones" (x: Input::ANY) { = power(2.0, x / 12.0) }
    "S.saw (S.freq * S.semitones (0.3 * S.sine 6))";

    /// The ratio of levels that `x` decibels are.
    DB "db" (x: Input::ANY) { = power(10.0, x / 20.0) }
    "S.saw S.freq * S.db (S.line 0 (-40) S.sustain)";

    /// Fades from `a` to `b` as `share` goes from 0 to 1.
    MIX "mix" (share: Input::ANY, a: Input::ANY, b: Input::ANY) { = a + (b - a) * share }
    "S.mix (S.line 0 1 S.sustain) (S.sine S.freq) (S.saw S.freq)";
}
