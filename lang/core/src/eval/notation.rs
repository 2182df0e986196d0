//! Reading mini-notation as a pattern, a sequence or a function, with the values of its holes.

use tidal_action::Dialect;
use tidal_lang_syntax::ast::{Hole, HoleRole};
use tidal_pattern::mini::{self, Atom, Form, Node, Opaque, Splice};
use tidal_pattern::{ArcStr, ControlMap, Join, Pattern, Result, Time, sound};

use super::convert::{FromValue, IntoValue, Item};
use super::function::Native;
use super::periods;
use super::sequence::{self, with_word_type};
use super::value::{Value, internal_error};
use crate::limits::with_query_stack;
use crate::types::wording::arity;
use crate::types::{Named, Type};

/// Some mini-notation, ready to be read.
pub struct Notation<'a> {
    /// The notation, without its quotes.
    pub text: &'a str,
    /// The source and the byte at which it starts.
    pub start: (u32, usize),
    /// The expressions in it.
    pub holes: &'a [Hole],
    /// One for each hole. Those that have none are rests, which is enough to find a fault.
    pub values: &'a [Value],
    /// Whether square brackets stand in place of its quotes.
    pub is_square: bool,
    /// The dialect that it is written in.
    pub dialect: Dialect,
}

impl<'a> Notation<'a> {
    /// Text with no holes.
    pub fn plain(text: &'a str, start: (u32, usize), dialect: Dialect) -> Self {
        Self {
            text,
            start,
            holes: &[],
            values: &[],
            is_square: false,
            dialect,
        }
    }

    /// What it means at a type that is not text.
    pub(super) fn read(&self, ty: &Type) -> Result<Value> {
        match (ty.name(), ty.item()) {
            (Some(Named::Pattern), Some(item)) => self.pattern(item),
            (Some(Named::SEQUENCE), Some(item)) => with_word_type!(item, T => self.sequence::<T>()),
            (Some(Named::Function), _) => self.function(ty),
            _ => Err(internal_error()),
        }
    }

    /// What it means as a pattern of `item`.
    pub fn pattern(&self, item: &Type) -> Result<Value> {
        if item.name() == Some(Named::Map) && self.holes.is_empty() {
            return Ok(sound(&self.compiled()?).into_value());
        }
        with_word_type!(item, T => Ok(self.compiled::<T>()?.into_value()))
    }

    fn compiled<T: Atom + Item>(&self) -> Result<Pattern<T>> {
        let tree = self.tree(step::<T>)?;
        match self.dialect {
            Dialect::Paper2010 => periods::pattern(&tree),
            _ => tree.to_pattern(),
        }
    }

    fn sequence<T: Atom + Item>(&self) -> Result<Value> {
        let tree = with_query_stack(|| self.tree(step::<T>))?;
        // Square brackets in place of quotes are no level of the tree.
        match tree.children()[..] {
            [inside] if self.is_square => sequence::write(inside),
            _ => sequence::write(&tree),
        }
    }

    /// A function that gives, at each time, what the function of that step gives.
    fn function(&self, ty: &Type) -> Result<Value> {
        let tree = self.tree(|function| Ok(Form::Atom(Opaque(function.clone()))))?;
        let (functions, arity) = (tree.to_pattern()?, arity(ty));
        let result = (0..arity).try_fold(ty, |ty, _| ty.item());
        let native = match result.is_some_and(Type::is_control_pattern) {
            true => in_turn::<ControlMap>(functions, arity),
            false => in_turn::<Value>(functions, arity),
        };
        native.value(Default::default())
    }

    fn tree<T: Atom>(&self, own: impl Fn(&Value) -> Result<Form<T>>) -> Result<Node<T>> {
        fn splice<T: Atom>(
            hole: &Hole,
            value: Option<&Value>,
            form: impl Fn(&Value) -> Result<Form<T>>,
        ) -> Result<Splice> {
            Ok(Splice::new(
                hole.bytes.clone(),
                value.map_or(Ok(Form::Rest), form)?,
            ))
        }
        let splices = self.holes.iter().enumerate().map(|(index, hole)| {
            let value = self.values.get(index);
            match hole.role {
                HoleRole::Step => splice(hole, value, &own),
                HoleRole::Rate => splice(hole, value, step::<Time>),
                HoleRole::Count => splice(hole, value, step::<i64>),
                HoleRole::ChordName => splice(hole, value, step::<ArcStr>),
            }
        });
        let (source, offset) = self.start;
        mini::parse_spliced(
            self.text,
            source,
            offset,
            &splices.collect::<Result<Vec<_>>>()?,
        )
    }
}

/// No word is a pattern or a sequence, so the value tells which of the three it is.
fn step<T: Item>(value: &Value) -> Result<Form<T>> {
    Ok(match value {
        Value::Pattern(pattern) => pattern.of::<T>().into(),
        _ if sequence::is_sequence(value) => Node::from_value(value.clone())?.form,
        _ => Form::Atom(T::from_value(value.clone())?),
    })
}

/// As with any patterned argument, the events keep the wholes that their own function gave them.
fn in_turn<T: Item>(functions: Pattern<Opaque<Value>>, arity: usize) -> Native {
    Native::new(arity, move |call| {
        let arguments = call.arguments.to_vec();
        let results = functions.map(move |Opaque(function)| {
            (arguments.iter().try_fold(function, |function, argument| {
                function.apply([argument.clone()])
            }))
            .and_then(Pattern::<T>::from_value)
            .unwrap_or_else(Pattern::fail)
        });
        Ok(results.join(Join::Inner).into_value())
    })
}
