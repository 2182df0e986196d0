//! The text of a `.scd` file as a tree. A part that cannot be read is a node like any other.

mod brackets;
mod expressions;
mod lexer;
mod names;
mod parser;

use tidal_action::Source;
use tidal_pattern::{Error, Span};
use typed_arena::Arena;

pub use names::names_in;
pub(crate) use parser::parse;

/// Owns the files of one load, and the nodes of their trees.
#[derive(Default)]
pub(crate) struct Trees<'a> {
    pub(crate) sources: Arena<Source>,
    exprs: Arena<Expr<'a>>,
    messages: Arena<Message<'a>>,
    functions: Arena<Function<'a>>,
    parameters: Arena<Parameter<'a>>,
    unpackings: Arena<Parameters<'a>>,
    names: Arena<&'a str>,
    errors: Arena<Error>,
    texts: Arena<u8>,
}

#[derive(Clone, Copy)]
pub(crate) struct Expr<'a> {
    pub(crate) kind: Kind<'a>,
    pub(crate) span: Span,
}

#[derive(Clone, Copy)]
pub(crate) enum Kind<'a> {
    Literal(Literal<'a>),
    Variable(&'a str),
    /// `~name`
    Environment(&'a str),
    /// Its target is a variable of either kind.
    Assign(&'a Expr<'a>, &'a Expr<'a>),
    /// `#a, b ... rest = value`
    Unpack(&'a Parameters<'a>, &'a Expr<'a>),
    /// `var a, b = 1`
    Declare(&'a [Parameter<'a>]),
    Array(&'a [Expr<'a>]),
    Function(&'a Function<'a>),
    /// Statements in round brackets.
    Block(&'a [Expr<'a>]),
    /// Every form of call, operator, index and range.
    Message(&'a Message<'a>),
    /// Why this text cannot be read, and the SynthDefs that it seems to define.
    Fault(&'a Error, &'a [&'a str]),
}

#[derive(Clone, Copy)]
pub(crate) enum Literal<'a> {
    Nil,
    Bool(bool),
    Int(i32),
    Float(f64),
    Char(char),
    Text(&'a str),
    Symbol(&'a str),
    Class(&'a str),
}

pub(crate) struct Message<'a> {
    pub(crate) name: &'a str,
    /// The receiver, and then the arguments.
    pub(crate) operands: Vec<Expr<'a>>,
    /// `*array`, whose items are further operands.
    pub(crate) spread: Option<Expr<'a>>,
    pub(crate) keywords: Vec<(&'a str, Expr<'a>)>,
}

pub(crate) struct Function<'a> {
    pub(crate) parameters: Parameters<'a>,
    pub(crate) body: &'a [Expr<'a>],
}

#[derive(Default)]
pub(crate) struct Parameters<'a> {
    pub(crate) named: Vec<Parameter<'a>>,
    /// `... rest`
    pub(crate) rest: Option<&'a str>,
}

#[derive(Clone, Copy)]
pub(crate) struct Parameter<'a> {
    pub(crate) name: &'a str,
    pub(crate) default: Option<Expr<'a>>,
}

impl<'a> Message<'a> {
    fn new(name: &'a str, operands: impl Into<Vec<Expr<'a>>>) -> Self {
        Self {
            name,
            operands: operands.into(),
            spread: None,
            keywords: Vec::new(),
        }
    }
}
