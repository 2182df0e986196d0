//! The syntax tree. The parser writes ranges as calls of library functions, which keeps it small.

use std::ops::Range;
use std::sync::Arc as Shared;

use arcstr::ArcStr;
use tidal_pattern::{Span, Time};

use crate::fixity::Fixity;
use crate::limits::with_stack;

/// A name, and where it was written.
#[derive(Clone, Debug)]
pub struct Name {
    /// The name, with its module if it was written with one.
    pub text: ArcStr,
    /// Where it was written.
    pub span: Span,
}

/// A constant, as it was written. Its type is decided later.
#[derive(Clone, Debug)]
pub enum Literal {
    /// A number with no point and no exponent.
    Integer(Time),
    /// Any other number, exactly.
    Decimal(Time),
    /// A character in single quotes.
    Character(char),
    /// A string, or mini-notation without quotes.
    Text(Shared<Text>),
}

/// A string literal, which remembers where each character stood so that errors can point inside.
#[derive(Debug)]
pub struct Text {
    /// The characters, with escapes resolved.
    pub value: String,
    /// What stands around it.
    pub enclosure: Enclosure,
    /// The column at which the value starts.
    pub(crate) column: u32,
    /// The expressions in its parentheses, which count only if it is used as mini-notation.
    pub holes: Vec<Hole>,
    opening_quote: Span,
    /// The source offset of each byte of `value`.
    offsets: Vec<u32>,
}

/// What stands around a [`Text`]. Brackets are part of its value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Enclosure {
    /// `"a b"`
    Quotes,
    /// `[a, b]`, which may be a list instead.
    Square,
    /// `<a b>`, `{a b}` or `[a b]*2`.
    Other,
}

/// An expression in mini-notation. It is parsed only when the text turns out to be that.
#[derive(Debug)]
pub struct Hole {
    /// Its bytes in the value, with the parentheses.
    pub bytes: Range<usize>,
    /// What it stands for.
    pub role: HoleRole,
}

/// What a [`Hole`] stands for, which decides its type.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum HoleRole {
    /// A step of the pattern.
    Step,
    /// After `*`, `/` or `%`.
    Rate,
    /// In a Euclidean rhythm.
    Count,
    /// After the `'` of a chord.
    ChordName,
}

impl Text {
    pub(crate) fn new(enclosure: Enclosure, opening_quote: Span, column: u32) -> Self {
        Self {
            value: String::new(),
            enclosure,
            column,
            holes: Vec::new(),
            opening_quote,
            offsets: Vec::new(),
        }
    }

    /// Whether it is in double quotes.
    pub fn is_quoted(&self) -> bool {
        self.enclosure == Enclosure::Quotes
    }

    /// Whether any character outside its holes passes `test`.
    pub fn has_own(&self, test: impl Fn(char) -> bool) -> bool {
        let starts = [0]
            .into_iter()
            .chain(self.holes.iter().map(|hole| hole.bytes.end));
        let ends = self.holes.iter().map(|hole| hole.bytes.start);
        (starts.zip(ends.chain([self.value.len()])))
            .any(|(start, end)| self.value[start..end].contains(&test))
    }

    pub(crate) fn push(&mut self, character: char, offset: usize) {
        self.value.push(character);
        self.offsets
            .extend((offset as u32..).take(character.len_utf8()));
    }

    /// The source and the offset at which the value starts.
    pub fn start(&self) -> (u32, usize) {
        (self.opening_quote.source, self.opening_quote.end as usize)
    }

    /// The source offset of a byte of the value, or of its end.
    pub(crate) fn offset(&self, byte: usize) -> u32 {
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
    pub fn holds(&self, span: Span) -> bool {
        let (source, first) = self.start();
        span.source == source && (first..=first + self.value.len()).contains(&(span.start as usize))
    }

    /// Corrects, for escapes and gaps, a span that was counted on from [`Self::start`].
    pub fn locate(&self, span: Span) -> Span {
        let offset = |at: u32| self.offset(at.saturating_sub(self.opening_quote.end) as usize);
        Span {
            start: offset(span.start),
            end: offset(span.end),
            ..span
        }
    }
}

/// An expression, and where it was written.
#[derive(Clone, Debug)]
pub struct Expr {
    /// What it is.
    pub kind: ExprKind,
    /// Where it was written.
    pub span: Span,
}

/// The forms that an expression can have.
#[derive(Clone, Debug)]
pub enum ExprKind {
    /// A variable, an operator or a constructor.
    Variable(ArcStr),
    /// The library's meaning of a name, whatever the user has defined.
    Library(&'static str),
    /// A number, a character or a string.
    Literal(Literal),
    /// A function and its arguments.
    Apply(Box<Expr>, Vec<Expr>),
    /// Operands and operators in a row. How they group depends on the fixities in scope.
    Chain(Vec<Link>),
    /// `(op operand)`. The other kind of section is a plain application.
    RightSection(Box<Expr>, Box<Expr>),
    /// `\x -> result`
    Lambda(Box<Clause>),
    /// `case subject of …`
    Case(Box<Expr>, Vec<Clause>),
    /// The test and the two branches of an `if`.
    If(Box<[Expr; 3]>),
    /// `let … in body`, or a body with its `where`.
    Let(Vec<Decl>, Box<Expr>),
    /// The lines of a `do`.
    Do(Vec<Qualifier>),
    /// `[result | qualifiers]`
    Comprehension(Box<Expr>, Vec<Qualifier>),
    /// `(a, b)`, or `()`.
    Tuple(Vec<Expr>),
    /// `[a, b]`
    List(Vec<Expr>),
    /// `expression :: Type`
    Annotated(Box<Expr>, Signature),
    /// `Constructor { field = … }`, or the same after a value to update it.
    Record(Box<Expr>, Vec<(Name, Expr)>),
}

/// One element of a [chain](ExprKind::Chain) of operators.
#[derive(Clone, Debug)]
pub enum Link {
    /// What an operator works on.
    Operand(Expr),
    /// An operator, or a name in backticks.
    Operator(Name),
    /// A minus sign before an operand.
    Negation(Span),
}

/// A line of a `do`, a part of a comprehension, or a guard.
#[derive(Clone, Debug)]
pub enum Qualifier {
    /// An action, or a condition.
    Expr(Expr),
    /// `name <- source`
    Bind(MatchPattern, Expr),
    /// `let` without `in`.
    Let(Vec<Decl>),
}

/// What a value is matched against, as in `f (x : rest) = …`. Haskell calls this a pattern.
#[derive(Clone, Debug)]
pub struct MatchPattern {
    /// What it is.
    pub kind: MatchPatternKind,
    /// Where it was written.
    pub span: Span,
}

/// The forms that a [`MatchPattern`] can have.
#[derive(Clone, Debug)]
pub enum MatchPatternKind {
    /// `_`
    Wildcard,
    /// A name, which matches anything and is bound to it.
    Variable(Name),
    /// `name@inner`
    Alias(Name, Box<MatchPattern>),
    /// Matches what is equal to this expression.
    Literal(Expr),
    /// A constructor and its fields, as in `Just x` or `x : rest`.
    Constructor(Name, Vec<MatchPattern>),
    /// `(a, b)`
    Tuple(Vec<MatchPattern>),
    /// `[a, b]`
    List(Vec<MatchPattern>),
    /// `Constructor { field = … }`
    Record(Name, Vec<(Name, MatchPattern)>),
    /// `~inner`, which is matched only when one of its names is needed.
    Lazy(Box<MatchPattern>),
    /// `!inner`, which evaluates what it is matched against.
    Strict(Box<MatchPattern>),
    /// `(inner :: Type)`
    Annotated(Box<MatchPattern>, Signature),
}

/// One equation of a function, a lambda, or one alternative of a `case`.
#[derive(Clone, Debug)]
pub struct Clause {
    /// What the arguments must match.
    pub parameters: Vec<MatchPattern>,
    /// Tried in order; each has its guards.
    pub results: Vec<(Vec<Qualifier>, Expr)>,
    /// The declarations after its `where`.
    pub wheres: Vec<Decl>,
}

/// One declaration of a `let`, a `where` or a file.
#[derive(Clone, Debug)]
pub enum Decl {
    /// A function, or with no parameters a variable.
    Function(Name, Vec<Clause>),
    /// `(a, b) = …`
    Destructure(MatchPattern, Clause),
    /// `a, b :: Type`
    Signature(Vec<Name>, Signature),
    /// `infixl 5 +++`
    Fixity(Vec<Name>, Fixity),
    /// `data`, `newtype` or `type`. It is a statement, and stands in no `let`.
    Type(TypeDecl),
    /// `default (Integer, Double)`, which defines the name [`DEFAULTS`].
    Defaults(Name, Vec<TypeExpr>),
}

/// The name under which a `default` keeps its types. With a space in it, it is no value's name.
pub const DEFAULTS: &str = "default types";

/// The name under which the type called `name` is defined, apart from a constructor of that name.
pub fn type_key(name: &str) -> ArcStr {
    arcstr::format!("type {name}")
}

/// The type that `key` is the [`type_key`] of, if it is one.
pub fn keyed_type(key: &str) -> Option<&str> {
    key.strip_prefix("type ")
}

/// The declaration of a type.
#[derive(Clone, Debug)]
pub struct TypeDecl {
    /// Its [`type_key`], where its name stands.
    pub key: Name,
    /// The type variables after its name.
    pub parameters: Vec<Name>,
    /// What follows the `=`.
    pub body: TypeBody,
}

/// What a type is declared to be.
#[derive(Clone, Debug)]
pub enum TypeBody {
    /// Another name for this type.
    Synonym(TypeExpr),
    /// Its constructors, and the classes after `deriving`.
    Data(Vec<ConstructorDecl>, Vec<Name>),
}

/// One constructor of a `data` or a `newtype`.
#[derive(Clone, Debug)]
pub struct ConstructorDecl {
    /// Its name.
    pub name: Name,
    /// The type of each field, and in a record its name.
    pub fields: Vec<(Option<Name>, TypeExpr)>,
}

impl TypeDecl {
    /// The type's name, as it is written.
    pub fn name(&self) -> &str {
        keyed_type(&self.key.text).unwrap_or_default()
    }

    /// Its constructors. A synonym has none.
    pub fn constructors(&self) -> &[ConstructorDecl] {
        match &self.body {
            TypeBody::Synonym(_) => &[],
            TypeBody::Data(constructors, _) => constructors,
        }
    }
}

impl TypeExpr {
    /// Whether its head is a type variable.
    pub fn is_variable(&self) -> bool {
        (self.head.text).starts_with(|c: char| c.is_lowercase() || c == '_')
    }

    /// Calls `found` with itself and with each type inside it.
    pub fn each_part<'a>(&'a self, found: &mut impl FnMut(&'a Self)) {
        found(self);
        with_stack(|| (self.arguments.iter()).for_each(|part| part.each_part(found)));
    }
}

/// A type with its constraints, as it was written.
#[derive(Clone, Debug)]
pub struct Signature {
    /// Each is a class applied to a type.
    pub constraints: Vec<TypeExpr>,
    /// What follows the `=>`.
    pub body: TypeExpr,
}

/// A type's name or variable, applied to arguments. Lists are `[]`, functions `->`, tuples `,`.
#[derive(Clone, Debug)]
pub struct TypeExpr {
    /// The name or the variable.
    pub head: Name,
    /// What it is applied to.
    pub arguments: Vec<TypeExpr>,
}

impl Expr {
    /// An expression of this form, written at `span`.
    pub fn new(kind: ExprKind, span: Span) -> Self {
        Self { kind, span }
    }

    /// A use of a name.
    pub fn variable(name: Name) -> Self {
        Self::new(ExprKind::Variable(name.text), name.span)
    }

    /// A call of the library's function `name`, whatever the user has defined.
    pub fn call_library(name: &'static str, arguments: Vec<Self>, span: Span) -> Self {
        let function = Self::new(ExprKind::Library(name), span);
        Self::new(ExprKind::Apply(function.into(), arguments), span)
    }
}

impl Clause {
    /// A clause with no guards and no `where`.
    pub fn plain(parameters: Vec<MatchPattern>, result: Expr) -> Self {
        Self {
            parameters,
            results: vec![(Vec::new(), result)],
            wheres: Vec::new(),
        }
    }
}

impl MatchPattern {
    /// What matches anything, and binds `name` to it.
    pub fn variable(name: Name) -> Self {
        Self {
            span: name.span,
            kind: MatchPatternKind::Variable(name),
        }
    }

    /// Calls `found` with each name that a match binds.
    pub fn each_name<'a>(&'a self, found: &mut impl FnMut(&'a Name)) {
        self.each_part(&mut |part| {
            if let MatchPatternKind::Variable(name) | MatchPatternKind::Alias(name, _) = &part.kind
            {
                found(name);
            }
        });
    }

    /// Calls `found` with itself and with each match pattern inside it.
    pub(crate) fn each_part<'a>(&'a self, found: &mut impl FnMut(&'a Self)) {
        use MatchPatternKind as Kind;
        found(self);
        match &self.kind {
            Kind::Wildcard | Kind::Literal(_) | Kind::Variable(_) => {}
            Kind::Alias(_, inner)
            | Kind::Lazy(inner)
            | Kind::Strict(inner)
            | Kind::Annotated(inner, _) => inner.each_part(found),
            Kind::Constructor(_, parts) | Kind::Tuple(parts) | Kind::List(parts) => {
                parts.iter().for_each(|part| part.each_part(found));
            }
            Kind::Record(_, fields) => fields.iter().for_each(|(_, part)| part.each_part(found)),
        }
    }
}

/// The names that these declarations define.
pub(crate) fn defined_names(decls: &[Decl]) -> Vec<&Name> {
    let mut names = Vec::new();
    for decl in decls {
        match decl {
            Decl::Function(name, _) | Decl::Defaults(name, _) => names.push(name),
            Decl::Type(declared) => {
                names.push(&declared.key);
                for ConstructorDecl { name, fields } in declared.constructors() {
                    names.push(name);
                    names.extend(fields.iter().filter_map(|(field, _)| field.as_ref()));
                }
            }
            Decl::Destructure(match_pattern, _) => {
                match_pattern.each_name(&mut |name| names.push(name))
            }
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
