//! Methods that take a number or a signal from one range to another, or that smooth it.

use std::f64::consts::PI;

use tidal_graph::{Fact, Function, Operator, Pace, Signal};
use tidal_pattern::Result;

use super::arithmetic::{fold_whole, wrap_whole};
use crate::builder::find;
use crate::call::{Answer, Call};
use crate::machine::Machine;
use crate::operators::modulo;
use crate::value::Value;

/// Each of these methods expands over arrays.
fn signature(name: &str) -> Option<&'static str> {
    Some(match name {
        "linlin" | "linexp" | "explin" | "expexp" => "inMin inMax outMin outMax clip=minmax",
        "lincurve" | "curvelin" => "inMin=0 inMax=1 outMin=0 outMax=1 curve=-4 clip=minmax",
        "bilin" => "inCenter inMin inMax outCenter outMin outMax clip=minmax",
        "range" | "clip" | "wrap" | "fold" => "lo=0.0 hi=1.0",
        "exprange" => "lo=0.01 hi=1.0",
        "curverange" => "lo=0.0 hi=1.0 curve=-4",
        "unipolar" | "bipolar" => "mul=1",
        "madd" => "mul=1 add=0",
        "blend" => "that blendFrac=0.5",
        "lag" | "lag2" | "lag3" => "t1=0.1 t2",
        "lagud" | "lag2ud" | "lag3ud" => "lagTimeU=0.1 lagTimeD=0.1",
        "varlag" => "time=0.1 curvature=0 warp=5 start",
        "slew" => "up=1 down=1",
        "degrad" | "raddeg" | "sanitize" | "minNyquist" | "isPositive" | "isNegative"
        | "isStrictlyPositive" | "even" | "odd" => "",
        _ => return None,
    })
}

impl<'a> Machine<'a> {
    pub(super) fn mapping(&mut self, this: Value<'a>, call: &Call<'a>) -> Answer<'a> {
        let is_numeric =
            matches!(this, Value::Array(_) | Value::Function(..)) || this.signal().is_some();
        let Some(signature) = signature(call.name).filter(|_| is_numeric) else {
            return Ok(None);
        };
        let values = Vec::from_iter([this].into_iter().chain(call.bound(signature)));
        self.expand(&values, &mut |it, values| it.map_once(call, values))
            .map(Some)
    }

    fn map_once(&mut self, call: &Call<'a>, values: &[Value<'a>]) -> Result<Value<'a>> {
        let (this, zero) = (values[0], Value::Int(0));
        let x = call.signal(this)?;
        let input = |place: usize| call.signal(values[place]);
        let mapped = match (call.name, values) {
            ("clip" | "wrap" | "fold", &[Value::Int(x), Value::Int(least), Value::Int(most)]) => {
                let [x, least, most] = [x, least, most].map(i64::from);
                return Ok(Value::Int(match call.name {
                    "clip" => x.min(most).max(least),
                    "wrap" => wrap_whole(x, least, most),
                    _ => fold_whole(x, least, most),
                } as i32));
            }
            ("clip", _) => clip(&x, &input(1)?, &input(2)?),
            ("wrap", _) if !x.is_fixed() => return self.at_own_rate("Wrap", values),
            ("fold", _) if !x.is_fixed() => return self.at_own_rate("Fold", values),
            ("wrap", _) => modulo(&(x - input(1)?), &(input(2)? - input(1)?)) + input(1)?,
            ("fold", _) => {
                let width = input(2)? - input(1)?;
                input(2)? - (modulo(&(x - input(1)?), &(&width * 2.0)) - width).map(Function::Abs)
            }
            ("linlin" | "linexp" | "explin" | "expexp" | "lincurve" | "curvelin", [.., clips]) => {
                let [from, to] = [[input(1)?, input(2)?], [input(3)?, input(4)?]];
                let curve = if values.len() > 6 {
                    input(5)?
                } else {
                    0.0.into()
                };
                // Below this, sclang takes a curve for a straight line.
                let least_curve = if this.number().is_some() {
                    0.001
                } else {
                    0.125
                };
                let x = pruned(&x, &from, *clips);
                between(call.name, &x, &from, &to, &curve, least_curve)
            }
            ("bilin", [.., clips]) => {
                let x = pruned(&x, &[input(2)?, input(3)?], *clips);
                let above = (&x - input(1)?).combine(Operator::Max, 0.0) / (input(3)? - input(1)?);
                let below = (&x - input(1)?).combine(Operator::Min, 0.0) / (input(2)? - input(1)?);
                above * (input(6)? - input(4)?) + below * (input(5)? - input(4)?) + input(4)?
            }
            ("range" | "exprange" | "curverange" | "unipolar" | "bipolar", _) => {
                let is_unipolar = matches!(this, Value::Signal(it) if it.is_unipolar);
                let from = [if is_unipolar { 0.0 } else { -1.0 }, 1.0].map(Signal::from);
                let (name, to, curve) = match call.name {
                    "unipolar" => ("linlin", [0.0.into(), input(1)?], 0.0.into()),
                    "bipolar" => ("linlin", [input(1)? * -1.0, input(1)?], 0.0.into()),
                    "range" => ("linlin", [input(1)?, input(2)?], 0.0.into()),
                    "exprange" => ("linexp", [input(1)?, input(2)?], 0.0.into()),
                    _ => ("lincurve", [input(1)?, input(2)?], input(3)?),
                };
                between(name, &x, &from, &to, &curve, 0.125)
            }
            ("madd", &[_, mul, add]) => return self.mul_add(this, mul, add),
            ("blend", &[_, other, _])
                if matches!(this, Value::Signal(_)) && self.building.is_some() =>
            {
                let position = self.number_or_signal(input(2)?.clamp(0.0, 1.0) * 2.0 - 1.0)?;
                let (name, pace) = match this.pace().max(other.pace()) {
                    Pace::Audio => ("XFade2", Pace::Audio),
                    _ => ("LinXFade2", Pace::Control),
                };
                return self.unit_named(name, pace, &[this, other, position]);
            }
            ("blend", _) => (input(1)? - &x) * input(2)? + x,
            ("degrad", _) => x * (PI / 180.0),
            ("raddeg", _) => x * (180.0 / PI),
            ("isPositive", _) => return self.binary(">=", this, zero),
            ("isNegative", _) => return self.binary("<", this, zero),
            ("isStrictlyPositive", _) => return self.binary(">", this, zero),
            ("even" | "odd", _) => {
                let last_bit = self.binary("bitAnd", this, Value::Int(1))?;
                return self.binary(if call.name == "odd" { ">" } else { "<=" }, last_bit, zero);
            }
            ("minNyquist", _) => x.combine(Operator::Min, Signal::fact(Fact::SampleRate) * 0.5),
            // What is left smooths or mends a signal, which a number has no need of.
            _ if x.pace() == Pace::Initial => return Ok(this),
            (name, _) => {
                let has_two_times = !values[values.len() - 1].is_nil();
                let unit = match name {
                    "lag" if !has_two_times => "Lag",
                    "lag2" if !has_two_times => "Lag2",
                    "lag3" if !has_two_times => "Lag3",
                    "lag" | "lagud" => "LagUD",
                    "lag2" | "lag2ud" => "Lag2UD",
                    "lag3" | "lag3ud" => "Lag3UD",
                    "varlag" => "VarLag",
                    "slew" => "Slew",
                    _ => "Sanitize",
                };
                return self.at_own_rate(unit, values);
            }
        };
        // A mapping is several operators.
        self.count_signal()?;
        self.number_or_signal(mapped)
    }

    /// A unit at the rate of its first input.
    fn at_own_rate(&mut self, name: &str, inputs: &[Value<'a>]) -> Result<Value<'a>> {
        let ugen = find(name)?;
        self.unit(ugen, inputs[0].pace(), &Call::new(ugen.name, inputs))
    }
}

fn clip(x: &Signal, least: &Signal, most: &Signal) -> Signal {
    x.combine(Operator::Min, most).combine(Operator::Max, least)
}

/// `x`, kept within the ends that `clips` names.
fn pruned(x: &Signal, [least, most]: &[Signal; 2], clips: Value) -> Signal {
    match clips {
        Value::Symbol("minmax") => clip(x, least, most),
        Value::Symbol("min") => x.combine(Operator::Max, least),
        Value::Symbol("max") => x.combine(Operator::Min, most),
        _ => x.clone(),
    }
}

/// `name` has the warp of `from`, and then that of `to`.
fn between(
    name: &str,
    x: &Signal,
    from: &[Signal; 2],
    to: &[Signal; 2],
    curve: &Signal,
    least_curve: f64,
) -> Signal {
    let ([from_start, from_end], [start, end]) = (from, to);
    let log = |x: Signal| x.map(Function::Log);
    if name == "linlin"
        || name.contains("curve") && curve.constant().is_some_and(|it| it.abs() < least_curve)
    {
        // The scale and the offset are mostly worked out once, which leaves two steps for each frame.
        let scale = (end - start) / (from_end - from_start);
        return x * &scale + (start - from_start * &scale);
    }
    let share = match name {
        "explin" | "expexp" => log(x / from_start) / log(from_end / from_start),
        _ => (x - from_start) / (from_end - from_start),
    };
    // A curve that moves and comes near 0 is taken for one too slight to tell from a straight line.
    let curve = match curve.constant() {
        Some(_) => curve.clone(),
        None => {
            let is_curved = curve
                .map(Function::Abs)
                .combine(Operator::Above, least_curve);
            (curve - SLIGHT_CURVE) * is_curved + SLIGHT_CURVE
        }
    };
    let growth = curve.map(Function::Exp) - 1.0;
    let share = match name {
        "linexp" | "expexp" if share.constant().is_some() => {
            return (end / start).combine(Operator::Power, share) * start;
        }
        "linexp" | "expexp" => return (share * log(end / start)).map(Function::Exp) * start,
        "lincurve" => ((share * curve).map(Function::Exp) - 1.0) / growth,
        "curvelin" => log(share * growth + 1.0) / curve,
        _ => share,
    };
    share * (end - start) + start
}

const SLIGHT_CURVE: f64 = 0.01;
