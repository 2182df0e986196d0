//! How patterns were combined before Tidal 1.0. Only the dialects' layers can see these names.

use tidal_pattern::{ControlMap, ControlPattern, Event, Operator, Pattern, PatternValue, Result};

use crate::eval::convert::IntoValue;
use crate::eval::number::Binary;
use crate::eval::value::Value;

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

fn on_controls(
    operator: Operator,
    left: &ControlPattern,
    right: &ControlPattern,
) -> ControlPattern {
    at_onsets(left, right, move |mut own: ControlMap, other| {
        own.combine(operator, other).map(|()| own)
    })
}

fn arithmetic(operation: Binary, left: Value, right: &Value) -> Result<Value> {
    let (Value::Pattern(a), Value::Pattern(b)) = (&left, right) else {
        return operation.apply(left, right);
    };
    let (a, b) = (a.values(), b.values());
    // Arithmetic on constants has to give a constant.
    if a.pure_value().is_some() && b.pure_value().is_some() {
        return operation.apply(left, right);
    }
    Ok(at_onsets(&a, &b, move |a, b| operation.apply(a, b)).into_value())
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
