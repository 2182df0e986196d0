//! What a literal means at the type where it is used.

use std::sync::OnceLock;

use parking_lot::Mutex;
use tidal_action::Dialect;
use tidal_lang_syntax::ast::{Enclosure, Literal, Text};
use tidal_pattern::memory::{self, Holder};
use tidal_pattern::{Result, Span};

use super::notation::Notation;
use super::sequence::unplaced;
use super::term::Code;
use super::value::{Value, internal_error};
use super::{Env, evaluate, number};
use crate::types::{Named, Type};

/// One literal in the code.
pub(crate) struct LiteralSite {
    literal: Literal,
    span: Span,
    dialect: Dialect,
    meaning: OnceLock<Meaning>,
    /// This stays unset if the literal has no holes, or is used as plain text.
    holes: OnceLock<Holes>,
}

/// The expressions inside a literal.
pub(crate) enum Holes {
    Checked(Vec<Code>),
    /// The literal may be text or notation, so its holes are checked at each type that it is used at.
    Undecided(Box<CheckAt>),
}

/// Gives a literal's code at a type that is not text.
type CheckAt = dyn Fn(&Type) -> Result<Code> + Send + Sync;

enum Meaning {
    Fixed(Value),
    /// It has holes, so it is read each time, at this type.
    Spliced(Type),
    /// Its type depends on a caller. What it has meant so far is kept, since a pattern may come
    /// back to it at every query.
    Open(Type, Mutex<Vec<(Type, Value)>>, Option<Holder>),
}

impl LiteralSite {
    pub(crate) fn new(literal: Literal, span: Span, dialect: Dialect) -> Self {
        Self {
            literal,
            span,
            dialect,
            meaning: OnceLock::new(),
            holes: OnceLock::new(),
        }
    }

    pub(crate) fn fill(&self, holes: Holes) {
        self.holes.get_or_init(|| holes);
    }

    /// Gives the literal its type, and reads it if that is fixed.
    pub(crate) fn settle(&self, ty: Type) -> Result {
        let meaning = if let Some(Holes::Checked(_)) = self.holes.get() {
            if !ty.has_variables() || ty.name() == Some(Named::Function) {
                self.read(&ty)?;
            }
            Meaning::Spliced(ty)
        } else if ty.has_variables() {
            Meaning::Open(ty, Mutex::default(), Holder::current())
        } else {
            Meaning::Fixed(self.read(&ty)?)
        };
        self.meaning.get_or_init(|| meaning);
        Ok(())
    }

    /// Whether it is mini-notation of colours; `None` unless it is a string with more than rests.
    pub(crate) fn names_colours(&self) -> Option<bool> {
        matches!(&self.literal, Literal::Text(text) if text.value.contains(char::is_alphanumeric))
            .then(|| self.read(&Named::Pattern.of(Named::Colour)).is_ok())
    }

    pub(super) fn value(&self, env: &Env) -> Result<Value> {
        match self.meaning.get().ok_or_else(internal_error)? {
            Meaning::Fixed(value) => Ok(value.clone()),
            Meaning::Spliced(ty) => {
                let (Literal::Text(text), Some(Holes::Checked(codes))) =
                    (&self.literal, self.holes.get())
                else {
                    return Err(internal_error());
                };
                let values = codes.iter().map(|code| evaluate(code, env));
                self.read_notation(
                    text,
                    &env.fill_in(ty)?,
                    &values.collect::<Result<Vec<_>>>()?,
                )
                .map_err(|error| error.or_at(self.span))
            }
            Meaning::Open(ty, known, holder) => {
                let ty = env.fill_in(ty)?;
                if let Some((_, value)) = known.lock().iter().find(|(other, _)| *other == ty) {
                    return Ok(value.clone());
                }
                let _charged = memory::enter(holder.as_ref());
                let value = self.read(&ty)?;
                holder.as_ref().map_or(Ok(()), Holder::check)?;
                known.lock().push((ty, value.clone()));
                Ok(value)
            }
        }
    }

    /// Checked holes are read as rests here, since their values depend on the names in scope.
    fn read(&self, ty: &Type) -> Result<Value> {
        let value = match (&self.literal, self.holes.get()) {
            (Literal::Integer(whole), _) => number::from_integer(ty, whole),
            (Literal::Decimal(ratio), _) => number::from_rational(ty, ratio),
            (Literal::Character(character), _) => Ok(Value::Char(*character)),
            (Literal::Text(text), _) if is_text(ty) => Ok(Value::Text(text.value.as_str().into())),
            (Literal::Text(_), Some(Holes::Undecided(check))) => {
                check(ty).and_then(|code| evaluate(&code, &Env::default()))
            }
            (Literal::Text(text), _) => self.read_notation(text, ty, &[]),
        };
        value.map_err(|error| error.or_at(self.span))
    }

    fn read_notation(&self, text: &Text, ty: &Type, values: &[Value]) -> Result<Value> {
        let notation = Notation {
            holes: &text.holes,
            values,
            is_square: text.enclosure == Enclosure::Square,
            ..Notation::plain(&text.value, text.start(), self.dialect)
        };
        notation.read(ty).map_err(|error| match error.span() {
            Some(span) if text.holds(span) => error.relocated(|span| Some(text.locate(span))),
            _ => unplaced(error),
        })
    }
}

fn is_text(ty: &Type) -> bool {
    !matches!(
        ty.name(),
        Some(Named::Pattern | Named::SEQUENCE | Named::Function)
    )
}
