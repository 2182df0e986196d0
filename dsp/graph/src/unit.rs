//! How a unit is declared.

use crate::error::GraphError;
use crate::kind::{Input, Kind, Primitive};
use crate::signal::Signal;

/// One row of the table: a way to make a signal from others.
pub struct Unit {
    /// What a piece calls it, after `S.`.
    pub name: &'static str,
    /// What it does, in the names of its inputs.
    pub doc: &'static str,
    /// The signal of an instrument that uses it.
    pub example: &'static str,
    /// The names of its inputs, in order.
    pub input_names: &'static [&'static str],
    pub(crate) inputs: &'static [Input],
    pub(crate) body: Body,
}

pub(crate) enum Body {
    /// A node of this kind, at this cost.
    Node(Kind, u32),
    /// Other units and arithmetic.
    Made(fn(&[&Signal]) -> Signal),
}

impl Unit {
    /// Whether it takes the name of a bank of samples before its inputs.
    pub fn takes_a_bank(&self) -> bool {
        matches!(self.body, Body::Node(kind, _) if kind.reads_a_sample())
    }

    /// Its signal for these inputs, one for each of its own. `bank` counts only if it takes one.
    pub fn call(&self, bank: &str, inputs: &[Signal]) -> Result<Signal, GraphError> {
        assert_eq!(
            inputs.len(),
            self.inputs.len(),
            "the inputs of {}",
            self.name
        );
        for ((signal, input), name) in inputs.iter().zip(self.inputs).zip(self.input_names) {
            if input.is_fixed {
                signal.check_fixed(self.name, name)?;
            }
        }
        Ok(self.make(self.takes_a_bank().then_some(bank), &Vec::from_iter(inputs)))
    }

    /// For another unit that is made of this one, and has checked what must be fixed.
    pub(crate) fn on(&self, inputs: &[&Signal]) -> Signal {
        self.make(None, inputs)
    }

    fn make(&self, bank: Option<&str>, inputs: &[&Signal]) -> Signal {
        match self.body {
            Body::Node(kind, cost) => Primitive::new(kind, self.inputs, cost).on(bank, inputs),
            Body::Made(make) => make(inputs),
        }
    }
}

/// Declares a module's `ROWS`. Each is a doc comment, a constant's name, the unit's name, its inputs,
/// its body in braces and its example. The body is `Kind costs N`, or `=` and a signal.
macro_rules! units {
    ($(
        $(#[doc = $doc:literal])+
        $constant:ident $name:literal ($($input:ident: $takes:expr),*) $body:tt $example:literal;
    )*) => {
        $(pub(super) const $constant: $crate::unit::Unit = $crate::unit::Unit {
            name: $name,
            doc: concat!($($doc),+),
            example: $example,
            input_names: &[$(stringify!($input)),*],
            inputs: &[$($takes),*],
            body: units!(@body [$($input)*] $body),
        };)*
        pub(super) const ROWS: &[$crate::unit::Unit] = &[$($constant),*];
    };
    (@body $inputs:tt { $kind:ident costs $cost:literal }) => {
        $crate::unit::Body::Node($crate::kind::Kind::$kind, $cost)
    };
    (@body [$($input:ident)*] { = $signal:expr }) => {
        $crate::unit::Body::Made(|inputs| {
            let &[$($input),*] = inputs else { unreachable!("a unit is given all its inputs") };
            $signal
        })
    };
}
