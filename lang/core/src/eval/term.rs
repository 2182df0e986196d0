//! Checked code: names are resolved, operators grouped, and types written where they are needed.

use std::sync::{Arc as Shared, OnceLock};

use tidal_pattern::memory::Holder;
use tidal_pattern::{Result, Span};

use super::Env;
use super::literal::LiteralSite;
use super::value::{Constructor, Value};
use crate::eval::definition::Definition;
use crate::limits::with_stack;
use crate::types::Type;

/// Tells apart the parameters and groups of one statement.
pub(crate) type Id = u32;

/// A shared [`Term`].
pub type Code = Shared<Term>;

/// A checked expression, which can be [evaluated](super::evaluate).
pub struct Term {
    pub(crate) kind: TermKind,
}

pub(crate) enum TermKind {
    Constant(Value),
    Literal(Shared<LiteralSite>),
    Local(Id),
    /// A definition of a recursive group, used from inside that group.
    Sibling(Id, usize),
    /// A definition of a group, used from outside it.
    Member(Id, usize, TypeArguments),
    Global(Shared<Definition>, TypeArguments),
    Apply(Code, Vec<Code>, Span),
    Lambda(Shared<Lambda>),
    /// `let`, `if`, `case` and guards.
    Choose(Vec<Choice>, Span),
    Tuple(Vec<Code>),
    List(Vec<Code>),
}

pub(crate) struct Lambda {
    pub parameters: Vec<Id>,
    pub body: Code,
}

/// Definitions that are made together because they use each other.
pub(crate) struct Group {
    pub id: Id,
    /// The type variables for which each use hands over a type.
    pub parameters: Vec<u32>,
    pub members: Vec<Code>,
    pub recursive: bool,
    /// Who is charged if a query makes its values, when they are circles that outlast the query.
    pub holder: Option<Holder>,
}

pub(crate) struct Choice {
    pub steps: Vec<ChoiceStep>,
    pub outcome: Outcome,
}

pub(crate) enum ChoiceStep {
    Let(Shared<Group>),
    Guard(Code),
    Match(Matcher, Code),
}

pub(crate) enum Outcome {
    Result(Code),
    /// If none of these is taken, neither is the choice that holds them.
    First(Vec<Choice>),
}

pub(crate) enum Matcher {
    Anything,
    Bind(Id, Box<Matcher>),
    Equal(Code),
    Tuple(Vec<Matcher>),
    List(Vec<Matcher>),
    /// The head and the tail of a list.
    Cons(Vec<Matcher>),
    Data(&'static Constructor, Vec<Matcher>),
    /// The constructor of this rank in a declared type.
    Variant(usize, Vec<Matcher>),
    /// What each function makes of the value must match.
    Views(Vec<(Code, Matcher)>),
    /// It always matches. The inner one is tried when one of these names, which it binds, is needed.
    Lazy(Vec<Id>, Shared<Matcher>),
    Strict(Box<Matcher>),
}

/// The types that a use of a polymorphic definition hands to it.
#[derive(Clone, Default)]
pub(crate) struct TypeArguments(Shared<OnceLock<Shared<[Type]>>>);

impl TypeArguments {
    pub(crate) fn set(&self, types: Shared<[Type]>) {
        self.0.get_or_init(|| types);
    }

    /// The types, with those that the enclosing definitions were handed filled in.
    pub(super) fn within(&self, env: &Env) -> Result<Shared<[Type]>> {
        let types = self.0.get_or_init(Shared::default);
        if types.iter().any(Type::has_variables) {
            types.iter().map(|ty| env.fill_in(ty)).collect()
        } else {
            Ok(types.clone())
        }
    }
}

impl Choice {
    pub(crate) fn result(steps: Vec<ChoiceStep>, result: Code) -> Self {
        Self {
            steps,
            outcome: Outcome::Result(result),
        }
    }

    /// The result, if this is taken whatever happens and binds nothing.
    fn certain_result(&self) -> Option<&Code> {
        match &self.outcome {
            _ if !self.steps.is_empty() => None,
            Outcome::Result(code) => Some(code),
            Outcome::First(choices) => choices.first()?.certain_result(),
        }
    }
}

impl TermKind {
    pub(crate) fn lambda(parameters: Vec<Id>, body: Code) -> Code {
        Self::Lambda(Shared::new(Lambda { parameters, body })).into()
    }

    pub(crate) fn choose(choices: Vec<Choice>, span: Span) -> Code {
        let certain = choices.first().and_then(Choice::certain_result).cloned();
        certain.unwrap_or_else(|| Self::Choose(choices, span).into())
    }
}

impl From<TermKind> for Code {
    fn from(kind: TermKind) -> Self {
        Self::new(Term { kind })
    }
}

impl Drop for Term {
    /// Terms, and definitions that use definitions, nest more deeply than a stack allows.
    fn drop(&mut self) {
        let kind = std::mem::replace(&mut self.kind, TermKind::Local(0));
        if let Some(kind) = tidal_pattern::freeing::if_allowed(kind) {
            with_stack(|| drop(kind));
        }
    }
}
