//! The syntax tree. The parser spells ranges and `if` with other nodes, which keeps it small.

use std::ops::Range;
use std::sync::Arc as Shared;

use arcstr::ArcStr;
use tidal_pattern::{Span, Time};

use super::fixity::Fixity;

/// A name, and where it was written.
#[derive(Clone, Debug)]
pub(crate) struct Name {
    pub text: ArcStr,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum Literal {
    Integer(Time),
    Decimal(Time),
    Character(char),
    Text(Shared<Text>),
}

/// A string literal, which remembers where each character stood so that errors can point inside.
#[derive(Debug)]
pub(crate) struct Text {
    pub value: String,
    pub enclosure: Enclosure,
    /// The column at which the value starts.
    pub(super) column: u32,
    /// What its parentheses hold, should it be mini-notation.
    pub holes: Vec<Hole>,
    opening_quote: Span,
    /// The source offset of each byte of `value`.
    offsets: Vec<u32>,
}

/// What stands around a [`Text`]. Brackets are part of its value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Enclosure {
    Quotes,
    /// `[a, b]`, which may be a list instead.
    Square,
    /// `<a b>`, `{a b}` or `[a b]*2`.
    Other,
}

/// An expression in mini-notation. It is parsed only when the text turns out to be that.
#[derive(Debug)]
pub(crate) struct Hole {
    /// Its bytes in the value, with the parentheses.
    pub bytes: Range<usize>,
    pub role: Role,
}

/// What a [`Hole`] stands for, which decides its type.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Role {
    Step,
    /// After `*`, `/` or `%`.
    Rate,
    /// In a Euclidean rhythm.
    Count,
    ChordName,
}

impl Text {
    pub(super) fn new(enclosure: Enclosure, opening_quote: Span, column: u32) -> Self {
        Self {
            value: String::new(),
            enclosure,
            column,
            holes: Vec::new(),
            opening_quote,
            offsets: Vec::new(),
        }
    }

    pub(crate) fn is_quoted(&self) -> bool {
        self.enclosure == Enclosure::Quotes
    }

    /// Whether a character that passes `test` stands outside its holes.
    pub(crate) fn has_own(&self, test: impl Fn(char) -> bool) -> bool {
        let starts = [0]
            .into_iter()
            .chain(self.holes.iter().map(|hole| hole.bytes.end));
        let ends = self.holes.iter().map(|hole| hole.bytes.start);
        (starts.zip(ends.chain([self.value.len()])))
            .any(|(start, end)| self.value[start..end].contains(&test))
    }

    pub(super) fn push(&mut self, character: char, offset: usize) {
        self.value.push(character);
        self.offsets
            .extend((offset as u32..).take(character.len_utf8()));
    }

    /// The source and the offset at which the value starts.
    pub(crate) fn start(&self) -> (u32, usize) {
        (self.opening_quote.source, self.opening_quote.end as usize)
    }

    /// The source offset of a byte of the value, or of its end.
    pub(super) fn offset(&self, byte: usize) -> u32 {
        let closing_quote = || {
            self.offsets
                .last()
                .map_or(self.opening_quote.end, |last| last + 1)
        };
        self.offsets
            .get(byte)
            .copied()
            .unwrap_or_else(closing_quote)
    }

    /// Whether a span that was counted on from [`Self::start`] lies in the value.
    pub(crate) fn holds(&self, span: Span) -> bool {
        let (source, first) = self.start();
        span.source == source && (first..=first + self.value.len()).contains(&(span.start as usize))
    }

    /// Corrects, for escapes and gaps, a span that was counted on from [`Self::start`].
    pub(crate) fn locate(&self, span: Span) -> Span {
        let offset = |at: u32| self.offset(at.saturating_sub(self.opening_quote.end) as usize);
        Span {
            start: offset(span.start),
            end: offset(span.end),
            ..span
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum ExprKind {
    /// A variable, an operator or a constructor.
    Variable(ArcStr),
    /// The library's meaning of a name, whatever the user has defined.
    Library(&'static str),
    Literal(Literal),
    Apply(Box<Expr>, Vec<Expr>),
    /// Operands and operators in a row. How they group depends on the fixities in scope.
    Chain(Vec<Link>),
    /// `(op operand)`. The other kind of section is a plain application.
    RightSection(Box<Expr>, Box<Expr>),
    Lambda(Box<Clause>),
    Case(Box<Expr>, Vec<Clause>),
    If(Box<[Expr; 3]>),
    Let(Vec<Decl>, Box<Expr>),
    Do(Vec<Qualifier>),
    Comprehension(Box<Expr>, Vec<Qualifier>),
    Tuple(Vec<Expr>),
    List(Vec<Expr>),
    Annotated(Box<Expr>, Signature),
    /// `Constructor { field = … }`, or the same after a value to update it.
    Record(Box<Expr>, Vec<(Name, Expr)>),
}

#[derive(Clone, Debug)]
pub(crate) enum Link {
    Operand(Expr),
    Operator(Name),
    Negation(Span),
}

/// A line of a `do`, a part of a comprehension, or a guard.
#[derive(Clone, Debug)]
pub(crate) enum Qualifier {
    Expr(Expr),
    Bind(Shape, Expr),
    Let(Vec<Decl>),
}

/// What Haskell calls a pattern: the shape that a value is matched against.
#[derive(Clone, Debug)]
pub(crate) struct Shape {
    pub kind: ShapeKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum ShapeKind {
    Wildcard,
    Variable(Name),
    Alias(Name, Box<Shape>),
    /// Matches what is equal to this expression.
    Literal(Expr),
    Constructor(Name, Vec<Shape>),
    Tuple(Vec<Shape>),
    List(Vec<Shape>),
}

/// One equation of a function, a lambda, or one alternative of a `case`.
#[derive(Clone, Debug)]
pub(crate) struct Clause {
    pub parameters: Vec<Shape>,
    /// Tried in order; each has its guards.
    pub results: Vec<(Vec<Qualifier>, Expr)>,
    pub wheres: Vec<Decl>,
}

#[derive(Clone, Debug)]
pub(crate) enum Decl {
    /// A function, or with no parameters a variable.
    Function(Name, Vec<Clause>),
    /// `(a, b) = …`
    Destructure(Shape, Clause),
    Signature(Vec<Name>, Signature),
    Fixity(Vec<Name>, Fixity),
}

#[derive(Clone, Debug)]
pub(crate) struct Signature {
    /// Each is a class applied to a type.
    pub constraints: Vec<TypeExpr>,
    pub body: TypeExpr,
}

/// A type's name or variable, applied to arguments. Lists are `[]`, functions `->`, tuples `,`.
#[derive(Clone, Debug)]
pub(crate) struct TypeExpr {
    pub head: Name,
    pub arguments: Vec<TypeExpr>,
}

impl Expr {
    pub(crate) fn new(kind: ExprKind, span: Span) -> Self {
        Self { kind, span }
    }

    pub(crate) fn variable(name: Name) -> Self {
        Self::new(ExprKind::Variable(name.text), name.span)
    }

    pub(crate) fn call_library(name: &'static str, arguments: Vec<Self>, span: Span) -> Self {
        let function = Self::new(ExprKind::Library(name), span);
        Self::new(ExprKind::Apply(function.into(), arguments), span)
    }
}

impl Clause {
    pub(crate) fn plain(parameters: Vec<Shape>, result: Expr) -> Self {
        Self {
            parameters,
            results: vec![(Vec::new(), result)],
            wheres: Vec::new(),
        }
    }
}

impl Shape {
    /// Calls `found` with each name that a match binds.
    pub(crate) fn each_name<'a>(&'a self, found: &mut impl FnMut(&'a Name)) {
        match &self.kind {
            ShapeKind::Wildcard | ShapeKind::Literal(_) => {}
            ShapeKind::Variable(name) => found(name),
            ShapeKind::Alias(name, inner) => {
                found(name);
                inner.each_name(found);
            }
            ShapeKind::Constructor(_, parts) | ShapeKind::Tuple(parts) | ShapeKind::List(parts) => {
                parts.iter().for_each(|part| part.each_name(found));
            }
        }
    }
}

/// The names that these declarations define.
pub(crate) fn defined_names(decls: &[Decl]) -> Vec<&Name> {
    let mut names = Vec::new();
    for decl in decls {
        match decl {
            Decl::Function(name, _) => names.push(name),
            Decl::Destructure(shape, _) => shape.each_name(&mut |name| names.push(name)),
            Decl::Signature(..) | Decl::Fixity(..) => {}
        }
    }
    names
}

/// The span from the start of `first` to the end of `last`.
pub(crate) fn cover(first: Span, last: Span) -> Span {
    Span {
        start: first.start.min(last.start),
        end: first.end.max(last.end),
        ..first
    }
}
