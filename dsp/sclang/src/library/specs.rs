//! `ControlSpec`, which takes a value from 0 to 1 to a range and back.

use std::cell::RefCell;

use tidal_pattern::Result;

use crate::call::{Answer, Call};
use crate::machine::Machine;
use crate::value::Value;

/// The commoner of those that have a name, each with its ends, its warp and its default.
const NAMED: &[(&str, f64, f64, &str, f64)] = &[
    ("unipolar", 0.0, 1.0, "lin", 0.0),
    ("bipolar", -1.0, 1.0, "lin", 0.0),
    ("pan", -1.0, 1.0, "lin", 0.0),
    ("amp", 0.0, 1.0, "amp", 0.0),
    ("freq", 20.0, 20_000.0, "exp", 440.0),
    ("lofreq", 0.1, 100.0, "exp", 6.0),
    ("midfreq", 25.0, 4_200.0, "exp", 440.0),
    ("widefreq", 0.1, 20_000.0, "exp", 440.0),
    ("rq", 0.001, 2.0, "exp", 0.707),
    ("midi", 0.0, 127.0, "lin", 64.0),
];

impl<'a> Machine<'a> {
    pub(super) fn new_spec(&mut self, call: &Call<'a>) -> Result<Value<'a>> {
        let [least, most, warp, step, default] =
            call.bind("minval=0.0 maxval=1.0 warp=lin step=0.0 default");
        let parts = vec![least, most, warp, step, default.or(least)];
        self.make_room::<Value>(parts.len())?;
        Ok(Value::Spec(self.heap.arrays.alloc(RefCell::new(parts))))
    }

    pub(super) fn spec_method(&mut self, this: Value<'a>, call: &Call<'a>) -> Answer<'a> {
        let parts = match (this, call.name) {
            (Value::Spec(parts), _) => return self.with_spec(this, &parts.borrow(), call),
            (Value::Array(_) | Value::Nil, "asSpec") => self.items(this)?,
            (Value::Symbol(name), "asSpec") => {
                let Some(&(_, least, most, warp, default)) = NAMED.iter().find(|it| it.0 == name)
                else {
                    return self.lacking(&format!("\\{name}.asSpec")).map(Some);
                };
                let [least, most, step, default] = [least, most, 0.0, default].map(Value::Float);
                vec![least, most, Value::Symbol(warp), step, default]
            }
            _ => return Ok(None),
        };
        self.new_spec(&Call::new(call.name, &parts)).map(Some)
    }

    fn with_spec(&mut self, this: Value<'a>, parts: &[Value<'a>], call: &Call<'a>) -> Answer<'a> {
        let &[least, most, warp, step, default] = parts else {
            unreachable!("a spec has five parts");
        };
        let (x, zero, one) = (call.at(0), Value::Float(0.0), Value::Float(1.0));
        let (forth, back, curve) = match warp {
            Value::Symbol("lin" | "linear" | "amp") => ("linlin", "linlin", None),
            Value::Symbol("exp" | "exponential") => ("linexp", "explin", None),
            Value::Symbol(name) => return self.lacking(&format!("\\{name}.asWarp")).map(Some),
            _ => ("lincurve", "curvelin", Some(warp)),
        };
        let is_squared = warp.is(Value::Symbol("amp"));
        let with_curve = |ends: [Value<'a>; 4]| Vec::from_iter(ends.into_iter().chain(curve));
        Ok(Some(match call.name {
            "asSpec" => this,
            "minval" => least,
            "maxval" => most,
            "default" => default,
            "map" => {
                let x = self.ask(x, "clip", &[zero, one])?;
                let x = if is_squared {
                    self.unary("squared", x)?
                } else {
                    x
                };
                let mapped = self.ask(x, forth, &with_curve([zero, one, least, most]))?;
                self.binary("round", mapped, step)?
            }
            "unmap" => {
                let x = self.ask(x, back, &with_curve([least, most, zero, one]))?;
                if is_squared {
                    self.unary("sqrt", x)?
                } else {
                    x
                }
            }
            _ => return Ok(None),
        }))
    }
}
