//! How patterns were combined before Tidal 1.0. Only the dialects' layers can see these names.

use tidal_lang_core::eval::convert::IntoValue;
use tidal_lang_core::eval::number::Binary;
use tidal_lang_core::eval::value::Value;
use tidal_pattern::error::ValueError;
use tidal_pattern::{
    ControlMap, ControlPattern, ControlValue, Error, Event, Operator, Pattern, PatternValue, Result,
};

/// Each event of `left`, uncut, with each value that `right` has at the start of its whole.
fn at_onsets<A: PatternValue, B: PatternValue, C: PatternValue>(
    left: &Pattern<A>,
    right: &Pattern<B>,
    join: impl Fn(A, &B) -> Result<C> + Send + Sync + 'static,
) -> Pattern<C> {
    let (events, values) = (left.clone(), right.clone());
    let joined = Pattern::new(move |arc, state, sink| {
        events.run(arc, state, &mut |event: Event<A>| {
            let whole = event.whole_or_part();
            values.run(whole, state, &mut |other: Event<B>| {
                if other.part.start > whole.start {
                    return Ok(());
                }
                let (mut place, value) = event.clone().take_value();
                place.context.merge(&other.context);
                let value = join(value, &other.value)?;
                sink(place.map(|()| value))
            })
        })
    });
    joined.with_steps_of(left)
}

/// Arithmetic on the numbers that both sides set. Any other control on the right is taken as it
/// is, where today's `|-|` and `|/|` would invert it.
fn on_controls(
    operator: Operator,
    left: &ControlPattern,
    right: &ControlPattern,
) -> ControlPattern {
    use ControlValue::{Int, Text};
    at_onsets(left, right, move |mut own: ControlMap, other| {
        for (name, value) in other.entries() {
            let key = name.key();
            match (own.get(key), value, operator) {
                (Some(Text(a)), Text(b), Operator::Add) => {
                    own.insert(key, Text(format!("{a}{b}").into()));
                }
                (Some(Int(_)), Int(0), Operator::Divide) => {
                    return Err(Error::of(ValueError::ControlDivisionByZero));
                }
                (Some(&Int(a)), &Int(b), Operator::Divide) => {
                    own.insert(key, Int((a as f64 / b as f64).floor() as i64));
                }
                (None | Some(Text(_)), ..) | (.., Operator::KeepRight) => {
                    own.insert(key, value.clone());
                }
                _ => own.combine(operator, &ControlMap::single(key, value.clone()))?,
            }
        }
        Ok(own)
    })
}

/// An `operation` that takes plain values and patterns alike, with the left's structure on patterns.
fn lifted(
    operation: impl Fn(Value, &Value) -> Result<Value> + Send + Sync + 'static,
    left: Value,
    right: &Value,
) -> Result<Value> {
    let (Value::Pattern(a), Value::Pattern(b)) = (&left, right) else {
        return operation(left, right);
    };
    let (a, b) = (a.values(), b.values());
    // Arithmetic on constants has to give a constant. A shifted one still counts as a constant, so
    // today's arithmetic would cut its events.
    if let (Some(_), Some(constant)) = (a.pure_value(), b.pure_value().cloned()) {
        return Ok(a.try_map(move |a| operation(a, &constant)).into_value());
    }
    Ok(at_onsets(&a, &b, operation).into_value())
}

fn arithmetic(operation: Binary, left: Value, right: &Value) -> Result<Value> {
    lifted(move |a, b| operation.apply(a, b), left, right)
}

library! {
    /// `<*>`.
    "apply_" :: "Pattern (a -> b) -> Pattern a -> Pattern b", "",
    native!(|functions: Pattern<Value>, arguments: Pattern<Value>| {
        at_onsets(&functions, &arguments, |function, argument| function.apply([argument.clone().into()]))
    });

    /// `#`.
    "merge_" :: "ControlPattern -> ControlPattern -> ControlPattern", "",
    native!(|left: ControlPattern, right: ControlPattern| on_controls(Operator::KeepRight, &left, &right));

    /// `|+|`.
    "addControls_" :: "ControlPattern -> ControlPattern -> ControlPattern", "",
    native!(|left: ControlPattern, right: ControlPattern| on_controls(Operator::Add, &left, &right));

    /// `|-|`.
    "subtractControls_" :: "ControlPattern -> ControlPattern -> ControlPattern", "",
    native!(|left: ControlPattern, right: ControlPattern| on_controls(Operator::Subtract, &left, &right));

    /// `|*|`.
    "multiplyControls_" :: "ControlPattern -> ControlPattern -> ControlPattern", "",
    native!(|left: ControlPattern, right: ControlPattern| on_controls(Operator::Multiply, &left, &right));

    /// `|/|`.
    "divideControls_" :: "ControlPattern -> ControlPattern -> ControlPattern", "",
    native!(|left: ControlPattern, right: ControlPattern| on_controls(Operator::Divide, &left, &right));

    /// For `min`, `mod` and their kin, whose meaning does not depend on the type.
    "lifted_" :: "(a -> a -> a) -> a -> a -> a", "",
    native!(|function: Value, left: Value, right: Value| {
        lifted(move |a, b| function.apply([a.into(), b.clone().into()]), left, &right)?
    });

    /// `**`.
    "power_" :: "Floating a => a -> a -> a", "",
    native!(|left: Value, right: Value| arithmetic(Binary::Power, left, &right)?);

    /// `+`.
    "add_" :: "Num a => a -> a -> a", "",
    native!(|left: Value, right: Value| arithmetic(Binary::Add, left, &right)?);

    /// `-`.
    "subtract_" :: "Num a => a -> a -> a", "",
    native!(|left: Value, right: Value| arithmetic(Binary::Subtract, left, &right)?);

    /// `*`.
    "multiply_" :: "Num a => a -> a -> a", "",
    native!(|left: Value, right: Value| arithmetic(Binary::Multiply, left, &right)?);

    /// `/`.
    "divide_" :: "Fractional a => a -> a -> a", "",
    native!(|left: Value, right: Value| arithmetic(Binary::Divide, left, &right)?);
}
