//! What a literal means at the type where it is used.

use std::sync::OnceLock;

use parking_lot::Mutex;
use tidal_pattern::mini::{self, Atom};
use tidal_pattern::{ArcStr, Colour, Error, Note, Pattern, Result, Span, Time, sound};

use super::convert::{IntoValue, Item};
use super::value::Value;
use super::{Env, number};
use crate::dialect::{Dialect, periods};
use crate::syntax::ast::Literal;
use crate::types::{Named, Type};

/// One literal in the code.
pub(crate) struct LiteralSite {
    literal: Literal,
    span: Span,
    dialect: Dialect,
    meaning: OnceLock<Meaning>,
}

enum Meaning {
    Fixed(Value),
    /// Its type depends on a caller. What it has meant so far is kept, since a pattern may come
    /// back to it at every query.
    Open(Type, Mutex<Vec<(Type, Value)>>),
}

impl LiteralSite {
    pub(crate) fn new(literal: Literal, span: Span, dialect: Dialect) -> Self {
        Self {
            literal,
            span,
            dialect,
            meaning: OnceLock::new(),
        }
    }

    /// Gives the literal its type, and reads it if that is fixed.
    pub(crate) fn settle(&self, ty: Type) -> Result {
        let meaning = if ty.has_variables() {
            Meaning::Open(ty, Mutex::default())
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
        match self
            .meaning
            .get()
            .ok_or_else(super::value::internal_error)?
        {
            Meaning::Fixed(value) => Ok(value.clone()),
            Meaning::Open(ty, known) => {
                let ty = env.fill_in(ty)?;
                if let Some((_, value)) = known.lock().iter().find(|(other, _)| *other == ty) {
                    return Ok(value.clone());
                }
                let value = self.read(&ty)?;
                known.lock().push((ty, value.clone()));
                Ok(value)
            }
        }
    }

    fn read(&self, ty: &Type) -> Result<Value> {
        let value = match &self.literal {
            Literal::Integer(whole) => number::from_integer(ty, whole),
            Literal::Decimal(ratio) => number::from_rational(ty, ratio),
            Literal::Character(character) => Ok(Value::Char(*character)),
            Literal::Text(text) => from_string(ty, &text.value, text.start(), self.dialect)
                .map_err(|error| match error.span() {
                    Some(span) => error.at(text.locate(span)),
                    None => error,
                }),
        };
        value.map_err(|error| error.or_at(self.span))
    }
}

/// Haskell's `fromString`, for text that starts at a source's byte.
pub(crate) fn from_string(
    ty: &Type,
    text: &str,
    start: (u32, usize),
    dialect: Dialect,
) -> Result<Value> {
    match (ty.name(), ty.item()) {
        (Some(Named::Pattern), Some(item)) => mini_notation(item, text, start, dialect),
        _ => Ok(Value::Text(text.into())),
    }
}

/// Reads mini-notation as a pattern of `item`.
pub(crate) fn mini_notation(
    item: &Type,
    text: &str,
    start: (u32, usize),
    dialect: Dialect,
) -> Result<Value> {
    fn read<T: Atom + Item>(
        text: &str,
        (source, offset): (u32, usize),
        dialect: Dialect,
    ) -> Result<Pattern<T>> {
        let tree = mini::parse_at(text, source, offset)?;
        match dialect {
            Dialect::Paper2010 => periods::pattern(&tree),
            _ => tree.to_pattern(),
        }
    }
    Ok(match item.name() {
        Some(Named::Int) => read::<i64>(text, start, dialect)?.into_value(),
        Some(Named::Double) => read::<f64>(text, start, dialect)?.into_value(),
        Some(Named::Rational) => read::<Time>(text, start, dialect)?.into_value(),
        Some(Named::Note) => read::<Note>(text, start, dialect)?.into_value(),
        Some(Named::Bool) => read::<bool>(text, start, dialect)?.into_value(),
        Some(Named::Char) => read::<char>(text, start, dialect)?.into_value(),
        Some(Named::Colour) => read::<Colour>(text, start, dialect)?.into_value(),
        Some(Named::List) => read::<ArcStr>(text, start, dialect)?.into_value(),
        Some(Named::Map) => sound(&read(text, start, dialect)?).into_value(),
        _ => {
            return Err(Error::new("it is not clear what this is a pattern of")
                .with_hint("Say so, as in `:: Pattern Note`."));
        }
    })
}
