//! The language's `Sequence`: the tree of mini-notation, as constructors that can be matched.

use tidal_action::Source;
use tidal_pattern::chord::Modifier;
use tidal_pattern::error::{LimitError, NotationError};
use tidal_pattern::mini::{self, Form, Length, MAX_TREE_DEPTH, Node, Step};
use tidal_pattern::{ArcStr, Error, Result, Time, budget};

use super::convert::{FromValue, IntoValue, Item};
use super::function::unary;
use super::record::constructors;
use super::value::{Constructor, Value, internal_error};
use super::{Thunk, list};
use crate::limits::{deeper, with_query_stack};
use crate::types::{Named, Type};

constructors! {
    ATOM = "Atom" 0 [""];
    REST = "Rest" 1 [];
    INPUT = "Input" 2 [""];
    STEPS = "Steps" 3 [""];
    STACK = "Stack" 4 [""];
    CHOICE = "Choice" 5 [""];
    ALTERNATE = "Alternate" 6 [""];
    POLYMETER = "Polymeter" 7 ["", ""];
    FAST = "Fast" 8 ["", ""];
    SLOW = "Slow" 9 ["", ""];
    DEGRADE = "Degrade" 10 ["", ""];
    EUCLID = "Euclid" 11 ["", "", "", ""];
    RANGE = "Range" 12 ["", ""];
    CHORD = "Chord" 13 ["", "", ""];
    WEIGHT = "Weight" 14 ["", ""];
    REPEAT = "Repeat" 15 ["", ""];
}

/// The constructors whose last field is a list of sequences of their own type.
static BRANCHES: [&Constructor; 5] = [&STEPS, &STACK, &CHOICE, &ALTERNATE, &POLYMETER];

/// Those whose last field is one such sequence.
static WRAPPERS: [&Constructor; 7] = [&FAST, &SLOW, &DEGRADE, &EUCLID, &CHORD, &WEIGHT, &REPEAT];

/// Evaluates `$body` with `$word` as the Rust type that holds the words of type `$item`.
#[macro_export]
macro_rules! with_word_type {
    ($item:expr, $word:ident => $body:expr) => {
        with_word_type!($item, $word => $body;
            Int i64, Double f64, Rational tidal_pattern::Time, Note tidal_pattern::Note, Bool bool,
            Char char, Colour tidal_pattern::Colour, List tidal_pattern::ArcStr,
            Map tidal_pattern::ControlMap)
    };
    ($item:expr, $word:ident => $body:expr; $($name:ident $rust:ty),*) => {
        match $item.name() {
            $(Some($crate::types::Named::$name) => {
                type $word = $rust;
                $body
            })*
            _ => Err(tidal_pattern::Error::of(tidal_pattern::error::TypeError::AmbiguousPattern)
                .with_hint("Say so, as in `:: Pattern Note`.")),
        }
    };
}

pub use with_word_type;

fn is_any(value: &Value, constructors: &[&Constructor]) -> bool {
    constructors.iter().any(|it| value.is_made_by(it))
}

/// Whether one of the constructors of `Sequence` made this.
pub fn is_sequence(value: &Value) -> bool {
    is_any(value, &[&ATOM, &REST, &INPUT, &RANGE])
        || is_any(value, &BRANCHES)
        || is_any(value, &WRAPPERS)
}

/// Removes an error's place if that is in no file. A tree that was made from a value has such places.
pub fn unplaced(error: Error) -> Error {
    error.relocated(|span| (span.source != Source::LIBRARY).then_some(span))
}

/// Lazily replaces each word by the sequence that `rule` gives for it.
pub fn rewrite(rule: &Thunk, tree: &Value) -> Result<Value> {
    let Value::Data(constructor, fields) = tree else {
        return Err(internal_error());
    };
    if tree.is_made_by(&ATOM) {
        return rule.force()?.apply([fields[0].clone()]);
    }
    let rule = rule.clone();
    let again = Thunk::from(unary(move |child| rewrite(&rule, child.force()?)));
    let mut fields = fields.to_vec();
    match fields.as_mut_slice() {
        [.., children] if is_any(tree, &BRANCHES) => {
            *children = list::map(&again, children.force()?)?.into()
        }
        [.., child] if is_any(tree, &WRAPPERS) => *child = again.apply_later([child.clone()]),
        ends if tree.is_made_by(&RANGE) => {
            for end in ends {
                *end = again.apply_later([end.clone()]);
            }
        }
        _ => {}
    }
    Ok(Value::Data(constructor, fields.into()))
}

/// `fmap` on a sequence.
pub fn map(function: Thunk, tree: &Value) -> Result<Value> {
    let rule = unary(move |word| {
        Ok(Value::Data(
            &ATOM,
            [function.apply_later([word.clone()])].into(),
        ))
    });
    rewrite(&rule.into(), tree)
}

/// The mini-notation of a sequence. Its type is not always known, so its first word tells.
pub fn show(tree: &Value) -> Result<String> {
    let word: Type = match Node::<Value>::from_value(tree.clone())?.atoms().next() {
        None | Some(Value::Double(_)) => Named::Double,
        Some(Value::Int(_)) => Named::Int,
        Some(Value::Rational(_)) => Named::Rational,
        Some(Value::Bool(_)) => Named::Bool,
        Some(Value::Char(_)) => Named::Char,
        Some(Value::Colour(_)) => Named::Colour,
        Some(Value::Controls(_)) => Named::Map,
        Some(Value::Text(_) | Value::Nil) => Named::List,
        Some(Value::Cons(first, _)) if matches!(first.force()?, Value::Char(_)) => Named::List,
        Some(_) => return Err(Error::of(NotationError::UnspellableType)),
    }
    .into();
    with_query_stack(
        || with_word_type!(word, T => Node::<T>::from_value(tree.clone())?.to_notation()),
    )
}

impl<T: Item> FromValue for Node<T> {
    fn from_value(value: Value) -> Result<Self> {
        read(&value.into(), 0)
    }
}

/// The tree of a value that lies `depth` levels inside another.
#[inline(never)]
fn read<T: Item>(tree: &Thunk, depth: usize) -> Result<Node<T>> {
    if depth == MAX_TREE_DEPTH {
        return Err(Error::of(LimitError::SequenceTooDeep {
            limit: MAX_TREE_DEPTH,
        }));
    }
    budget::spend(4)?;
    deeper(|| read_form(tree, depth + 1)).map(Node::from)
}

fn read_form<T: Item>(tree: &Thunk, depth: usize) -> Result<Form<T>> {
    let Value::Data(constructor, fields) = tree.force()? else {
        return Err(internal_error());
    };
    let one = |field| read::<T>(field, depth).map(Box::new);
    let each = |field: &Thunk| list::collect(field.value()?, |item| read(item, depth));
    let rate = |field| read::<Time>(field, depth).map(Box::new);
    Ok(match (constructor.name, &fields[..]) {
        ("Atom", [word]) => Form::Atom(T::from_thunk(word)?),
        ("Rest", []) => Form::Rest,
        ("Input", [name]) => Form::Input(ArcStr::from_thunk(name)?),
        ("Steps", [steps]) => Form::Sequence(list::collect(steps.value()?, |step| {
            read_step(step, depth)
        })?),
        ("Weight" | "Repeat", _) => Form::Sequence(vec![read_step(tree, depth)?]),
        ("Stack", [layers]) => Form::Stack(each(layers)?),
        ("Choice", [options]) => Form::Choice(each(options)?),
        ("Alternate", [layers]) => Form::Alternation(each(layers)?),
        ("Polymeter", [steps, layers]) => Form::Polymeter {
            layers: each(layers)?,
            rate: steps.force()?.fields().first().map(rate).transpose()?,
        },
        ("Fast", [factor, inner]) => Form::Fast(one(inner)?, rate(factor)?),
        ("Slow", [factor, inner]) => Form::Slow(one(inner)?, rate(factor)?),
        ("Degrade", [odds, inner]) => Form::Degrade(one(inner)?, f64::from_thunk(odds)?),
        ("Euclid", [pulses, steps, rotation, inner]) => {
            let numbers = [
                read(pulses, depth)?,
                read(steps, depth)?,
                read(rotation, depth)?,
            ];
            Form::Euclid(one(inner)?, numbers.into())
        }
        ("Range", [first, last]) => Form::Range([*one(first)?, *one(last)?].into()),
        ("Chord", [name, voicings, root]) => Form::Chord {
            root: one(root)?,
            name: read(name, depth)?.into(),
            modifiers: list::collect(voicings.value()?, read_voicing)?,
        },
        _ => return Err(internal_error()),
    })
}

fn read_step<T: Item>(step: &Thunk, depth: usize) -> Result<Step<T>> {
    let value = step.force()?;
    let (length, inner) = match value.fields() {
        [weight, inner] if value.is_made_by(&WEIGHT) => {
            (Length::Weight(Time::from_thunk(weight)?), inner)
        }
        [times, inner] if value.is_made_by(&REPEAT) => {
            (Length::Repeat(i64::from_thunk(times)?.max(0) as u64), inner)
        }
        _ => (Length::Weight(Time::ONE), step),
    };
    Ok(Step::new(read(inner, depth)?, length))
}

fn read_voicing(text: &Thunk) -> Result<Node<Modifier>> {
    let voicing = mini::parse(&ArcStr::from_thunk(text)?).map_err(unplaced)?;
    Ok(voicing.unwrapped().clone())
}

/// The value of a tree, which holds no embedded pattern.
#[inline(never)]
pub fn write<T: Item>(node: &Node<T>) -> Result<Value> {
    let each = |nodes: &[Node<T>]| {
        Ok(nodes
            .iter()
            .map(write)
            .collect::<Result<Vec<_>>>()?
            .into_value())
    };
    budget::spend(4)?;
    deeper(|| {
        Ok(match &node.form {
            Form::Atom(word) => ATOM.make([word.clone().into_value()]),
            Form::Rest => REST.make([]),
            Form::Input(name) => INPUT.make([name.clone().into_value()]),
            Form::Sequence(steps) => STEPS.make([steps
                .iter()
                .map(write_step)
                .collect::<Result<Vec<_>>>()?
                .into_value()]),
            Form::Stack(layers) => STACK.make([each(layers)?]),
            Form::Choice(options) => CHOICE.make([each(options)?]),
            Form::Alternation(layers) => ALTERNATE.make([each(layers)?]),
            Form::Polymeter { layers, rate } => {
                let rate = rate
                    .as_deref()
                    .map(Node::unwrapped)
                    .map(write)
                    .transpose()?;
                POLYMETER.make([rate.into_value(), each(layers)?])
            }
            Form::Fast(inner, rate) => FAST.make([write(rate)?, write(inner)?]),
            Form::Slow(inner, rate) => SLOW.make([write(rate)?, write(inner)?]),
            Form::Degrade(inner, odds) => DEGRADE.make([odds.into_value(), write(inner)?]),
            Form::Euclid(inner, numbers) => {
                let [pulses, steps, rotation] = numbers.each_ref().map(|it| write(it.unwrapped()));
                EUCLID.make([pulses?, steps?, rotation?, write(inner)?])
            }
            Form::Range(ends) => RANGE.make([write(&ends[0])?, write(&ends[1])?]),
            Form::Chord {
                root,
                name,
                modifiers,
            } => {
                let voicings = modifiers
                    .iter()
                    .map(Node::to_notation)
                    .collect::<Result<Vec<_>>>()?;
                CHORD.make([write(name)?, voicings.into_value(), write(root)?])
            }
            _ => return Err(internal_error()),
        })
    })
}

fn write_step<T: Item>(step: &Step<T>) -> Result<Value> {
    let inner = write(&step.node)?;
    Ok(match &step.length {
        _ if step.is_plain() => inner,
        Length::Weight(weight) => WEIGHT.make([weight.clone().into_value(), inner]),
        Length::Repeat(times) => REPEAT.make([
            i64::try_from(*times).unwrap_or(i64::MAX).into_value(),
            inner,
        ]),
        _ => return Err(internal_error()),
    })
}
