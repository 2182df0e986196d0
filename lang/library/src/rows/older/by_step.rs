//! How patterns were combined in 2010. Both sides have one step to a cycle here, and only the
//! dialects' layers can see these names.

use tidal_lang_core::eval::value::Value;
use tidal_pattern::{
    Arc, ControlMap, ControlPattern, Event, Operator, Pattern, PatternValue, Result, State,
};

/// The events that `pattern` has at the start of a step.
fn on_step<T: PatternValue>(
    pattern: &Pattern<T>,
    step: &Arc,
    state: &State<'_>,
) -> Result<Vec<Event<T>>> {
    let mut events = Vec::new();
    pattern.query_with(step, state, &mut events)?;
    events.retain(|event| event.part.start == step.start);
    Ok(events)
}

/// On each step, what `meet` makes of the events of both sides. Each result fills the step.
fn by_step<A: PatternValue, B: PatternValue, C: PatternValue>(
    left: Pattern<A>,
    right: Pattern<B>,
    meet: impl Fn(Vec<Event<A>>, Vec<Event<B>>) -> Result<Vec<Event<C>>> + Send + Sync + 'static,
) -> Pattern<C> {
    Pattern::new(move |arc, state, sink| {
        arc.for_each_cycle(|part| {
            let step = Arc::cycle_of(&part.start);
            let met = meet(
                on_step(&left, &step, state)?,
                on_step(&right, &step, state)?,
            )?;
            met.into_iter().try_for_each(|mut event| {
                (event.whole, event.part) = (Some(step.clone()), part.clone());
                sink(event)
            })
        })
    })
}

/// Every event is used, and the shorter list comes round again as often as that takes.
fn paired<A: Clone, B, C>(
    left: &[Event<A>],
    right: &[Event<B>],
    join: impl Fn(A, &B) -> Result<C>,
) -> Result<Vec<Event<C>>> {
    let pairs = left.iter().cycle().zip(right.iter().cycle());
    let joined = pairs.take(left.len().max(right.len())).map(|(a, b)| {
        let (mut place, value) = a.clone().take_value();
        place.context.merge(&b.context);
        join(value, &b.value).map(|value| place.map(|()| value))
    });
    joined.collect()
}

fn merge(keeps_lone: bool, left: ControlPattern, right: ControlPattern) -> ControlPattern {
    by_step(left, right, move |mut left, mut right| {
        if keeps_lone && (left.is_empty() || right.is_empty()) {
            left.append(&mut right);
            return Ok(left);
        }
        paired(&left, &right, |mut own: ControlMap, other| {
            own.combine(Operator::KeepRight, other).map(|()| own)
        })
    })
}

fn apply(functions: Pattern<Value>, arguments: Pattern<Value>) -> Pattern<Value> {
    by_step(functions, arguments, |functions, arguments| {
        paired(&functions, &arguments, |function, argument| {
            function.apply([argument.clone().into()])
        })
    })
}

library! {
    /// `<*>`.
    "applyByStep_" :: "Pattern (a -> b) -> Pattern a -> Pattern b", "",
    native!(|functions: Pattern<Value>, arguments: Pattern<Value>| apply(functions, arguments));

    /// `~~` with `True`, which keeps what meets a rest; `#` with `False`.
    "mergeByStep_" :: "Bool -> ControlPattern -> ControlPattern -> ControlPattern", "",
    native!(|keeps_lone: bool, left: ControlPattern, right: ControlPattern| merge(keeps_lone, left, right));
}
