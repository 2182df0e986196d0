//! Reads statements and functions, and finds its place again after one that is faulty.

use tidal_action::Source;
use tidal_pattern::error::{LimitError, SclangError};
use tidal_pattern::{Error, Result, Span};

use super::lexer::{self, Lexeme, Token};
use super::{Expr, Function, Kind, Message, Parameter, Parameters, Trees, brackets, names};
use crate::limits::{MAX_NESTING, MAX_UNREADABLE, with_stack};

/// The statements of a file.
pub(crate) fn parse<'a>(source: &'a Source, trees: &'a Trees<'a>) -> &'a [Expr<'a>] {
    let lexemes = lexer::tokens(source.text());
    let end = lexemes.len() - 1;
    let mut parser = Parser {
        source,
        trees,
        partners: brackets::partners(&lexemes),
        lexemes,
        at: 0,
        nesting: 0,
        faults: 0,
        is_in_function: false,
        holes: 0,
    };
    parser.statements(end)
}

pub(super) struct Parser<'a> {
    source: &'a Source,
    pub(super) trees: &'a Trees<'a>,
    pub(super) lexemes: Vec<Lexeme<'a>>,
    partners: Vec<Option<usize>>,
    /// The place of the next token.
    pub(super) at: usize,
    nesting: usize,
    faults: usize,
    pub(super) is_in_function: bool,
    /// How many `_` wait to become the arguments of a function.
    pub(super) holes: usize,
}

impl<'a> Parser<'a> {
    pub(super) fn ahead(&self, count: usize) -> Token<'a> {
        (self.lexemes.get(self.at + count)).map_or(Token::End, |it| it.token)
    }

    pub(super) fn peek(&self) -> Token<'a> {
        self.ahead(0)
    }

    pub(super) fn eat(&mut self, token: Token) -> bool {
        let is_there = self.peek() == token;
        self.at += usize::from(is_there);
        is_there
    }

    pub(super) fn starts_line(&self) -> bool {
        self.lexemes[self.at].starts_line
    }

    /// From the token at `start` to the last that has been read.
    pub(super) fn span_from(&self, start: usize) -> Span {
        let last = self.at.saturating_sub(1).max(start);
        (self.source).span(self.lexemes[start].bytes.start..self.lexemes[last].bytes.end)
    }

    pub(super) fn expr(&self, start: usize, kind: Kind<'a>) -> Expr<'a> {
        let span = self.span_from(start);
        Expr { kind, span }
    }

    pub(super) fn message(&self, start: usize, message: Message<'a>) -> Expr<'a> {
        self.expr(start, Kind::Message(self.trees.messages.alloc(message)))
    }

    pub(super) fn expected(&self, wanted: &'static str) -> Error {
        let kind = match self.peek() {
            Token::Unclosed(what) => SclangError::Unclosed { what },
            _ => SclangError::Expected { wanted },
        };
        Error::of(kind).at(self.span_from(self.at))
    }

    pub(super) fn name(&mut self) -> Result<&'a str> {
        let Token::Name(name) = self.peek() else {
            return Err(self.expected("a name"));
        };
        self.at += 1;
        Ok(name)
    }

    pub(super) fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.nesting >= MAX_NESTING {
            let limit = MAX_NESTING;
            return Err(Error::of(LimitError::CodeTooDeep { limit }).at(self.span_from(self.at)));
        }
        self.nesting += 1;
        let read = with_stack(|| read(self));
        self.nesting -= 1;
        read
    }

    /// The place of the partner of the bracket that comes next.
    pub(super) fn end_of_bracket(&self) -> Result<usize> {
        let unclosed = SclangError::Unclosed { what: "bracket" };
        self.partners[self.at].ok_or_else(|| Error::of(unclosed).at(self.span_from(self.at)))
    }

    /// Reads what stands in the bracket that comes next. `read` is given the place of its end.
    pub(super) fn bracketed<T>(
        &mut self,
        read: impl FnOnce(&mut Self, usize) -> Result<T>,
    ) -> Result<T> {
        let end = self.end_of_bracket()?;
        self.at += 1;
        let inside = self.nested(|it| read(it, end))?;
        if self.at != end {
            return Err(self.expected("a comma or a closing bracket"));
        }
        self.at += 1;
        Ok(inside)
    }

    /// The places of the tokens from `start` up to `end` that stand in no further brackets.
    pub(super) fn outermost(&self, start: usize, end: usize) -> impl Iterator<Item = usize> {
        let next = |&place: &usize| Some(self.partners.get(place)?.unwrap_or(0).max(place) + 1);
        std::iter::successors(Some(start), next).take_while(move |&place| place < end)
    }

    /// Those up to the token at `end`. A `;` may be left out between lines.
    pub(super) fn statements(&mut self, end: usize) -> &'a [Expr<'a>] {
        let mut statements = Vec::new();
        let mut is_separated = true;
        while self.at < end {
            if self.eat(Token::Mark(";")) {
                is_separated = true;
                continue;
            }
            let (start, holes) = (self.at, self.holes);
            let statement = match is_separated || self.starts_line() {
                true => self.statement(),
                false => Err(self.expected("a semicolon")),
            };
            is_separated = statement.is_err();
            statements.push(statement.unwrap_or_else(|error| self.recover(error, start, end)));
            self.holes = holes;
        }
        self.trees.exprs.alloc_extend(statements)
    }

    /// Goes on to the first `;` or new line after the fault.
    fn recover(&mut self, error: Error, start: usize, end: usize) -> Expr<'a> {
        let is_lone_bracket = |place: usize| {
            matches!(self.lexemes[place].token, Token::Open(_) | Token::Close(_))
                && self.partners[place].is_none()
        };
        let resumes = |&place: &usize| {
            let lexeme = &self.lexemes[place];
            place > start && is_lone_bracket(start)
                || place > self.at && (lexeme.starts_line || lexeme.token == Token::Mark(";"))
        };
        let next = self.outermost(start, end).find(resumes);
        self.faults += 1;
        self.at = next.filter(|_| self.faults < MAX_UNREADABLE).unwrap_or(end);
        let names = names::synth_defs(&self.lexemes[start..self.at]);
        let names = self.trees.names.alloc_extend(names);
        self.expr(start, Kind::Fault(self.trees.errors.alloc(error), names))
    }

    fn statement(&mut self) -> Result<Expr<'a>> {
        let start = self.at;
        if self.eat(Token::Name("var")) {
            let named = self.parameters(Token::Mark(";"))?.named;
            return Ok(self.expr(
                start,
                Kind::Declare(self.trees.parameters.alloc_extend(named)),
            ));
        }
        // A block that is run by itself has nothing to do with the lines below it.
        if let (Token::Open('('), Some(end)) = (self.peek(), self.partners[start]) {
            let after = &self.lexemes[end + 1];
            let stands_alone = self.lexemes[end].starts_line && after.starts_line;
            if stands_alone && !self.is_in_function && after.token != Token::Mark(".") {
                return self.round_brackets();
            }
        }
        self.expression()
    }

    /// `a, b = 1 ... rest`. Between bars, which `closer` then is, commas and `=` may be left out.
    pub(super) fn parameters(&mut self, closer: Token) -> Result<Parameters<'a>> {
        let mut parameters = Parameters::default();
        let has_bars = closer == Token::Operator("|");
        while self.peek() != closer {
            if self.eat(Token::Mark("...")) {
                parameters.rest = Some(self.name()?);
                break;
            }
            let name = self.name()?;
            let has_default = closer != Token::Mark("=") && self.eat(Token::Mark("="))
                || matches!(
                    self.peek(),
                    Token::Open('(') | Token::Int(_) | Token::Float(_) | Token::Operator("-")
                );
            let default = match (has_default, has_bars) {
                (false, _) => None,
                (true, false) => Some(self.expression()?),
                (true, true) => Some(self.operations(closer)?),
            };
            parameters.named.push(Parameter { name, default });
            if !self.eat(Token::Mark(",")) && !has_bars && self.peek() != Token::Mark("...") {
                break;
            }
        }
        Ok(parameters)
    }

    pub(super) fn function(&mut self) -> Result<Expr<'a>> {
        let start = self.at;
        let was_in_function = std::mem::replace(&mut self.is_in_function, true);
        let function = self.bracketed(|it, end| {
            let parameters = it.arguments()?;
            let body = it.statements(end);
            Ok(Function { parameters, body })
        });
        self.is_in_function = was_in_function;
        Ok(self.expr(start, Kind::Function(self.trees.functions.alloc(function?))))
    }

    fn arguments(&mut self) -> Result<Parameters<'a>> {
        let bar = Token::Operator("|");
        if self.eat(Token::Name("arg")) {
            self.parameters(Token::Mark(";"))
        } else if self.eat(bar) {
            let parameters = self.parameters(bar)?;
            (self.eat(bar).then_some(parameters)).ok_or_else(|| self.expected("`|`"))
        } else {
            self.eat(Token::Operator("||"));
            Ok(Parameters::default())
        }
    }
}
