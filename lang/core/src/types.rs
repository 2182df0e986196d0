//! Types, and the fixed set of classes that they belong to.
//!
//! Users define no classes, so there are no dictionaries: a definition whose type has constraints
//! is handed the types themselves at run time, and literals and library functions go by them.

pub(crate) mod class;
pub mod data;
pub mod notation;
pub mod signature;
pub mod wording;

use std::sync::Arc as Shared;

use tidal_pattern::error::LimitError;
use tidal_pattern::{Error, Result};

use crate::limits::{MAX_TYPE_SIZE, with_stack};
pub(crate) use class::Classes;
use data::DataType;

/// The type of an expression.
#[derive(Clone, Debug, PartialEq)]
pub enum Type {
    /// Not known yet; or in a definition's code, one of the types that it is handed.
    Variable(u32),
    /// One of the variables of a [`Scheme`].
    Parameter(u32),
    /// A type or a type constructor by itself, such as `Int` or `Pattern`.
    Named(Named),
    /// The same, for one that a piece has declared.
    Declared(Shared<DataType>),
    /// A type constructor and one argument.
    Applied(Shared<[Type; 2]>),
}

/// A type's name. `Int` and `Integer` are one type here, as are `Float` and `Double`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Named {
    /// `->`
    Function,
    /// `[]`
    List,
    /// A tuple of this many parts.
    Tuple(usize),
    /// `Int` and `Integer`.
    Int,
    /// `Double` and `Float`.
    Double,
    /// `Rational` and `Time`.
    Rational,
    /// `Note`
    Note,
    /// `Bool`
    Bool,
    /// `Char`
    Char,
    /// `ColourD`
    Colour,
    /// `ID`, the name or number of a stream.
    Id,
    /// `Pattern`
    Pattern,
    /// `IO`
    Io,
    /// `Maybe`
    Maybe,
    /// `Either`
    Either,
    /// `Map`
    Map,
    /// A data type of the library that needs no special treatment.
    Data(&'static str),
    /// Any [`Type::Declared`].
    Declared,
}

/// A type that holds for every choice of its parameters within their classes.
#[derive(Clone, Debug)]
pub struct Scheme {
    /// The classes that each parameter must be in.
    pub(crate) parameters: Vec<Classes>,
    /// The type, in which [`Type::Parameter`] counts into `parameters`.
    pub body: Type,
}

impl Scheme {
    /// The scheme of a finished type, whose variables have no classes.
    pub fn closing(ty: &Type) -> Result<Self> {
        let body = ty.substitute(&mut |_| Some(Type::Parameter(0)))?;
        Ok(Self {
            parameters: vec![Classes::empty()],
            body,
        })
    }
}

impl From<Named> for Type {
    fn from(name: Named) -> Self {
        Self::Named(name)
    }
}

impl Named {
    /// The tree of mini-notation.
    pub(crate) const SEQUENCE: Self = Self::Data("Sequence");

    /// Two of anything, which as times are an `Arc`.
    pub(crate) const ARC: Self = Self::Data("ArcF");

    /// The sound of an instrument or an effect, or a part of one.
    pub const SIGNAL: Self = Self::Data("Signal");

    /// This type constructor, applied to one argument.
    pub fn of(self, argument: impl Into<Type>) -> Type {
        Type::from(self).apply(argument.into())
    }
}

impl Type {
    pub(crate) fn apply(self, argument: Self) -> Self {
        Self::Applied(Shared::new([self, argument]))
    }

    pub(crate) fn function(parameter: Self, result: Self) -> Self {
        Named::Function.of(parameter).apply(result)
    }

    pub(crate) fn tuple(items: Vec<Self>) -> Self {
        let name = Named::Tuple(items.len()).into();
        items.into_iter().fold(name, Self::apply)
    }

    pub(crate) fn string() -> Self {
        Named::List.of(Named::Char)
    }

    /// Tidal's `ValueMap`.
    pub fn controls() -> Self {
        Named::Map
            .of(Self::string())
            .apply(Named::Data("Value").into())
    }

    /// What is applied, and its arguments.
    pub fn spine(&self) -> (&Self, Vec<&Self>) {
        let (mut head, mut arguments) = (self, Vec::new());
        while let Self::Applied(parts) = head {
            head = &parts[0];
            arguments.push(&parts[1]);
        }
        arguments.reverse();
        (head, arguments)
    }

    /// The name at its head, unless that is a variable.
    pub fn name(&self) -> Option<Named> {
        match self {
            Self::Named(name) => Some(*name),
            Self::Declared(_) => Some(Named::Declared),
            Self::Applied(parts) => parts[0].name(),
            Self::Variable(_) | Self::Parameter(_) => None,
        }
    }

    /// The type at its head, if a piece has declared that.
    pub fn declared(&self) -> Option<&Shared<DataType>> {
        match self.spine().0 {
            Self::Declared(declared) => Some(declared),
            _ => None,
        }
    }

    /// The last argument: what a pattern, a list or an action holds.
    pub fn item(&self) -> Option<&Self> {
        if let Self::Applied(parts) = self {
            Some(&parts[1])
        } else {
            None
        }
    }

    /// Whether it is `String`.
    pub fn is_string(&self) -> bool {
        self.name() == Some(Named::List) && self.item() == Some(&Self::Named(Named::Char))
    }

    /// Whether it is `ValueMap`.
    pub fn is_controls(&self) -> bool {
        self.name() == Some(Named::Map) && *self == Self::controls()
    }

    /// Whether it is `ControlPattern`.
    pub fn is_control_pattern(&self) -> bool {
        self.name() == Some(Named::Pattern) && self.item().is_some_and(Self::is_controls)
    }

    pub(crate) fn has_variables(&self) -> bool {
        match self {
            Self::Variable(_) | Self::Parameter(_) => true,
            Self::Named(_) | Self::Declared(_) => false,
            Self::Applied(parts) => parts.iter().any(Self::has_variables),
        }
    }

    /// A copy with these types in the places of its parameters.
    pub(crate) fn instance(&self, arguments: &[Self]) -> Result<Self> {
        // The arguments may hold parameters of their own, which must stay as they are.
        let marked = self.substitute(&mut |leaf| match leaf {
            Self::Parameter(index) => Some(Self::Variable(*index)),
            _ => None,
        })?;
        marked.substitute(&mut |leaf| match leaf {
            Self::Variable(index) => arguments.get(*index as usize).cloned(),
            _ => None,
        })
    }

    /// A copy in which each variable or parameter that `replacement` knows is replaced. What
    /// replaces it is searched in turn.
    pub(crate) fn substitute(
        &self,
        replacement: &mut dyn FnMut(&Self) -> Option<Self>,
    ) -> Result<Self> {
        self.substitute_within(&mut { MAX_TYPE_SIZE }, replacement)
    }

    fn substitute_within(
        &self,
        room: &mut usize,
        replacement: &mut dyn FnMut(&Self) -> Option<Self>,
    ) -> Result<Self> {
        match self {
            Self::Applied(parts) => with_stack(|| {
                *room = room
                    .checked_sub(1)
                    .ok_or_else(|| Error::of(LimitError::InferredTypeTooLarge))?;
                let head = parts[0].substitute_within(room, replacement)?;
                Ok(head.apply(parts[1].substitute_within(room, replacement)?))
            }),
            Self::Named(_) | Self::Declared(_) => Ok(self.clone()),
            Self::Variable(_) | Self::Parameter(_) => match replacement(self) {
                Some(applied @ Self::Applied(_)) => applied.substitute_within(room, replacement),
                other => Ok(other.unwrap_or_else(|| self.clone())),
            },
        }
    }
}
