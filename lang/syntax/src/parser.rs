//! A recursive-descent parser: the cursor over tokens, and Haskell's layout rule.
//!
//! Indentation is consulted only where a phrase could end. So a line that is left unfinished
//! goes on in the next one wherever that starts, and inside brackets it never matters.

mod decl;
mod expr;
mod match_pattern;
mod type_decl;
mod type_expr;

use std::ops::Range;

use tidal_action::Source;
use tidal_pattern::error::{LimitError, SyntaxError};
use tidal_pattern::{Error, Span, budget};

use crate::ast::{Enclosure, Expr, Literal, Name, Text, cover};
use crate::lexer;
use crate::limits::{MAX_NESTING, with_stack};
use crate::token::{Token, TokenKind};
pub(crate) use decl::merge_clauses;

type Parsed<T> = Result<T, Error>;

/// Reads some `bytes` of a literal as code: a hole, or all of it as a list.
pub fn code_within(source: &Source, text: &Text, bytes: Range<usize>) -> Parsed<Expr> {
    budget::spend(bytes.len() as u64)?;
    let tokens = lexer::tokens_within(source, text, bytes, true);
    let mut parser = Parser::new(source, &tokens, None);
    let expr = parser.expr()?;
    parser.finish().map(|()| expr)
}

/// A construct that is open at the cursor, as far as layout cares.
#[derive(Clone, Copy)]
enum OpenConstruct {
    Brackets,
    Block {
        column: u32,
        /// Whether an operator further left ends the block and takes all of it as its operand.
        is_operand: bool,
    },
}

pub(crate) struct Parser<'a> {
    source: &'a Source,
    tokens: &'a [Token],
    at: usize,
    contexts: Vec<OpenConstruct>,
    nesting: usize,
    /// What the indentation meant: the token at which each item of a block began, and at which each
    /// block ended.
    pub layout: Vec<usize>,
}

impl<'a> Parser<'a> {
    /// With a `margin`, a line that starts there or further left ends what is being parsed.
    pub(crate) fn new(source: &'a Source, tokens: &'a [Token], margin: Option<u32>) -> Self {
        let outermost = margin.map_or(OpenConstruct::Brackets, |column| OpenConstruct::Block {
            column,
            is_operand: false,
        });
        Self {
            source,
            tokens,
            at: 0,
            contexts: vec![outermost],
            nesting: 0,
            layout: Vec::new(),
        }
    }

    /// How many tokens have been read.
    pub(crate) fn position(&self) -> usize {
        self.at
    }

    fn peek(&self) -> Option<&'a Token> {
        self.tokens.get(self.at)
    }

    fn peek_kind(&self) -> Option<&'a TokenKind> {
        self.peek().map(|token| &token.kind)
    }

    fn is_at(&self, word: &str) -> bool {
        self.peek().is_some_and(|token| token.is(word))
    }

    /// The next token, unless its indentation ends the current item.
    fn peek_in_item(&self) -> Option<&'a Token> {
        let token = self
            .peek()
            .filter(|token| !matches!(token.kind, TokenKind::GhciCommand(_)))?;
        if !token.starts_line {
            return Some(token);
        }
        let mut blocks = self
            .contexts
            .iter()
            .rev()
            .map_while(|context| match *context {
                OpenConstruct::Block { column, is_operand } => Some((column, is_operand)),
                OpenConstruct::Brackets => None,
            });
        let ends = if token.is("where") || token.is("|") {
            self.contexts.len() > 1
                && blocks
                    .next()
                    .is_some_and(|(column, _)| token.column < column)
        } else if token.continues() {
            blocks.any(|(column, is_operand)| is_operand && token.column < column)
        } else {
            blocks
                .next()
                .is_some_and(|(column, _)| token.column <= column)
        };
        (!ends).then_some(token)
    }

    fn eat(&mut self, word: &str) -> bool {
        let found = self.is_at(word);
        self.at += usize::from(found);
        found
    }

    fn eat_in_item(&mut self, word: &str) -> bool {
        self.peek_in_item().is_some() && self.eat(word)
    }

    /// Whether the cursor is at this operator as a prefix: apart from what is before it, and up against
    /// what follows, as in `f !x`.
    fn is_at_prefix(&self, operator: &str) -> bool {
        let [own, next, ..] = &self.tokens[self.at..] else {
            return false;
        };
        let ends_a_value = |last: &Token| {
            last.span.end == own.span.start
                && (last.closes_bracket() || !matches!(last.kind, TokenKind::Reserved(_)))
        };
        own.is_operator(operator)
            && own.span.end == next.span.start
            && !self.tokens[..self.at].last().is_some_and(ends_a_value)
    }

    /// Takes the name of a field, which means the same with its module before it.
    fn field_name(&mut self) -> Parsed<Name> {
        let Some(TokenKind::Name(text)) = self.peek_kind() else {
            return Err(self.unexpected("the name of a field"));
        };
        Ok(self.take_name(&text.rsplit('.').next().unwrap_or_default().into()))
    }

    fn expect(&mut self, word: &str) -> Parsed<()> {
        if self.eat(word) {
            Ok(())
        } else {
            Err(self.unexpected(&format!("`{word}`")))
        }
    }

    /// Takes the next token as a name with this text.
    fn take_name(&mut self, text: &arcstr::ArcStr) -> Name {
        self.at += 1;
        Name {
            text: text.clone(),
            span: self.previous(),
        }
    }

    /// The span of the last token read.
    fn previous(&self) -> Span {
        let token = self.tokens.get(self.at.saturating_sub(1));
        token.map_or(self.source.span(0..0), |token| token.span)
    }

    fn here(&self) -> Span {
        self.peek()
            .map_or_else(|| self.previous(), |token| token.span)
    }

    fn since(&self, start: Span) -> Span {
        cover(start, self.previous())
    }

    fn unexpected(&self, wanted: &str) -> Error {
        let text = |span| self.source.slice(span);
        match self.peek() {
            Some(Token {
                kind: TokenKind::Bad(error),
                ..
            }) => error.clone(),
            Some(token) => Error::of(SyntaxError::Unexpected {
                wanted: wanted.to_string(),
                found: text(token.span).to_string(),
            })
            .at(token.span),
            None if self.at == 0 => Error::of(SyntaxError::Empty {
                wanted: wanted.to_string(),
            })
            .at(self.previous()),
            None => Error::of(SyntaxError::Unfinished {
                wanted: wanted.to_string(),
                last: text(self.previous()).to_string(),
            })
            .at(self.previous()),
        }
    }

    /// Fails unless the statement is over: the block ends, or a new line starts at the margin.
    pub(crate) fn finish(&mut self) -> Parsed<()> {
        if self.eat(";") {
            return Ok(());
        }
        match self.peek() {
            Some(token) if token.closes_bracket() => Err(Error::of(SyntaxError::UnopenedBracket {
                closer: self.source.slice(token.span).to_string(),
            })
            .at(token.span)
            .with_hint("Remove it, or add the bracket that it should close.")
            .with_replacement(token.span, "")),
            Some(token) if token.is(",") => Err(Error::of(SyntaxError::StrayComma)
                .at(token.span)
                .with_hint("To play patterns together, write `stack [a, b]`.")),
            Some(token) if token.continues() || self.peek_in_item().is_some() => {
                Err(self.unexpected("the end of the statement"))
            }
            _ => Ok(()),
        }
    }

    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.nesting >= MAX_NESTING {
            return Err(Error::of(LimitError::CodeTooDeep { limit: MAX_NESTING }).at(self.here()));
        }
        self.nesting += 1;
        let result = with_stack(|| parse(self));
        self.nesting -= 1;
        result
    }

    fn within<T>(
        &mut self,
        context: OpenConstruct,
        parse: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        self.contexts.push(context);
        let result = self.nested(parse);
        self.contexts.pop();
        result
    }

    /// Parses what stands between the opening bracket at the cursor and `close`.
    fn bracketed<T>(
        &mut self,
        close: &str,
        inside: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        let open = self.here();
        self.at += 1;
        let result = self.within(OpenConstruct::Brackets, inside)?;
        if self.eat(close) {
            return Ok(result);
        }
        let opening = self.source.slice(open);
        Err(match self.peek() {
            None => Error::of(SyntaxError::UnclosedBracket {
                opener: opening.to_string(),
            })
            .at(open)
            .with_hint(format!("Add `{close}`."))
            .with_replacement(
                Span {
                    start: self.previous().end,
                    ..self.previous()
                },
                close,
            ),
            Some(_) => self.unexpected(&format!("`{close}` to close the `{opening}`")),
        })
    }

    /// What is at the cursor, if the lexer took it for mini-notation in square brackets.
    fn square(&self) -> Option<&'a Text> {
        match self.peek_kind()? {
            TokenKind::Literal(Literal::Text(text)) if text.enclosure == Enclosure::Square => {
                Some(text)
            }
            _ => None,
        }
    }

    /// Reads that as code, for a place where there can be no mini-notation.
    fn reread<T>(&mut self, text: &Text, parse: fn(&mut Parser) -> Parsed<T>) -> Parsed<T> {
        self.at += 1;
        let tokens = lexer::tokens_within(self.source, text, 0..text.value.len(), false);
        let mut inner = Parser::new(self.source, &tokens, None);
        inner.nesting = self.nesting;
        parse(&mut inner)
    }

    fn separated<T>(&mut self, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(",") {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// Like [`Self::separated`], but there may be nothing before `close`.
    fn separated_until<T>(
        &mut self,
        close: &str,
        item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        if self.is_at(close) {
            Ok(Vec::new())
        } else {
            self.separated(item)
        }
    }

    /// The items after `let`, `where`, `do` or `of`: in braces, or lined up under the first.
    fn block<T>(
        &mut self,
        is_operand: bool,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        if self.is_at("{") {
            return self.bracketed("}", |parser| {
                loop {
                    while parser.eat(";") {}
                    if parser.peek().is_none_or(|token| token.is("}")) {
                        return Ok(items);
                    }
                    items.push(item(parser)?);
                    if !parser.is_at(";") {
                        return Ok(items);
                    }
                }
            });
        }
        let column = self.peek().map_or(0, |token| token.column);
        self.within(OpenConstruct::Block { column, is_operand }, |parser| {
            loop {
                parser.layout.push(parser.at);
                items.push(item(parser)?);
                let mut separated = false;
                while parser.eat_in_item(";")
                    || parser.peek().is_some_and(|next| next.column == column) && parser.eat(";")
                {
                    separated = true;
                }
                let goes_on = parser.peek().is_some_and(|next| {
                    let starts_item =
                        !next.continues() && !matches!(next.kind, TokenKind::GhciCommand(_));
                    let lined_up = next.starts_line && next.column == column;
                    starts_item
                        && (lined_up || separated && (!next.starts_line || next.column > column))
                });
                if !goes_on {
                    parser.layout.push(parser.at);
                    return Ok(items);
                }
            }
        })
    }

    /// Runs `parse`, and takes it back if it fails.
    fn attempt<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Option<T> {
        let start = self.at;
        let result = parse(self).ok();
        if result.is_none() {
            self.at = start;
        }
        result
    }
}
