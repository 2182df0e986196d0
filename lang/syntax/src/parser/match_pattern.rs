//! The match patterns that parameters and `case` alternatives match.

use super::expr::starts_atom;
use super::{Parsed, Parser};
use crate::ast::{Expr, ExprKind, Literal, MatchPattern, MatchPatternKind, Name};
use crate::token::TokenKind;

impl Parser<'_> {
    pub(super) fn match_pattern(&mut self) -> Parsed<MatchPattern> {
        let start = self.here();
        let kind = match self.peek_kind() {
            Some(TokenKind::Constructor(text)) if !self.is_at_record() => {
                MatchPatternKind::Constructor(self.take_name(text), self.match_atoms()?)
            }
            Some(TokenKind::Operator(minus)) if minus == "-" => self.negative_number()?,
            _ => self.match_atom()?.kind,
        };
        let head = MatchPattern {
            kind,
            span: self.since(start),
        };
        match self.peek_kind() {
            Some(TokenKind::Operator(colon)) if colon == ":" => {
                let colon = self.take_name(colon);
                let tail = self.nested(Self::match_pattern)?;
                Ok(MatchPattern {
                    kind: MatchPatternKind::Constructor(colon, vec![head, tail]),
                    span: self.since(start),
                })
            }
            _ => Ok(head),
        }
    }

    fn is_at_record(&self) -> bool {
        (self.tokens.get(self.at + 1)).is_some_and(|next| next.is("{"))
    }

    /// `field = pattern`; or the field alone, which binds its own name.
    fn match_field(&mut self) -> Parsed<(Name, MatchPattern)> {
        let field = self.field_name()?;
        let part = match self.eat("=") {
            true => self.match_pattern()?,
            false => MatchPattern::variable(field.clone()),
        };
        Ok((field, part))
    }

    fn annotated_match_pattern(&mut self) -> Parsed<MatchPattern> {
        let inner = self.match_pattern()?;
        if !self.eat("::") {
            return Ok(inner);
        }
        let start = inner.span;
        let kind = MatchPatternKind::Annotated(inner.into(), self.signature()?);
        Ok(MatchPattern {
            kind,
            span: self.since(start),
        })
    }

    fn is_at_mark(&self) -> bool {
        self.is_at_prefix("~") || self.is_at_prefix("!")
    }

    fn negative_number(&mut self) -> Parsed<MatchPatternKind> {
        let start = self.here();
        self.at += 1;
        let negated = match self.peek_kind() {
            Some(TokenKind::Literal(Literal::Integer(number))) => Literal::Integer(-number),
            Some(TokenKind::Literal(Literal::Decimal(number))) => Literal::Decimal(-number),
            _ => return Err(self.unexpected("a number")),
        };
        self.at += 1;
        Ok(MatchPatternKind::Literal(Expr::new(
            ExprKind::Literal(negated),
            self.since(start),
        )))
    }

    pub(super) fn match_atoms(&mut self) -> Parsed<Vec<MatchPattern>> {
        let mut match_patterns = Vec::new();
        while self
            .peek_in_item()
            .is_some_and(|token| starts_atom(token) || token.is("_") || self.is_at_mark())
        {
            match_patterns.push(self.match_atom()?);
        }
        Ok(match_patterns)
    }

    pub(super) fn match_atom(&mut self) -> Parsed<MatchPattern> {
        if let Some(text) = self.square() {
            return self.reread(text, |list| list.match_atom());
        }
        let start = self.here();
        let kind = match self.peek_kind() {
            Some(TokenKind::Name(text)) => {
                let name = self.take_name(text);
                if self.eat("@") {
                    MatchPatternKind::Alias(name, self.nested(Self::match_atom)?.into())
                } else {
                    MatchPatternKind::Variable(name)
                }
            }
            Some(TokenKind::Operator(mark)) if self.is_at_mark() => {
                self.at += 1;
                let inner = self.nested(Self::match_atom)?.into();
                match mark.as_str() {
                    "~" => MatchPatternKind::Lazy(inner),
                    _ => MatchPatternKind::Strict(inner),
                }
            }
            Some(TokenKind::Constructor(text)) if self.is_at_record() => {
                let name = self.take_name(text);
                let fields = |parser: &mut Self| parser.separated_until("}", Self::match_field);
                MatchPatternKind::Record(name, self.bracketed("}", fields)?)
            }
            Some(TokenKind::Constructor(text)) => {
                MatchPatternKind::Constructor(self.take_name(text), Vec::new())
            }
            Some(TokenKind::Literal(Literal::Text(text))) if !text.is_quoted() => {
                return Err(self.unexpected("a name"));
            }
            Some(TokenKind::Literal(literal)) => {
                self.at += 1;
                MatchPatternKind::Literal(Expr::new(ExprKind::Literal(literal.clone()), start))
            }
            Some(TokenKind::Reserved("_")) => {
                self.at += 1;
                MatchPatternKind::Wildcard
            }
            Some(TokenKind::Reserved("(")) => {
                let mut parts = self.bracketed(")", |parser| {
                    parser.separated_until(")", Self::annotated_match_pattern)
                })?;
                if parts.len() == 1 {
                    parts.remove(0).kind
                } else {
                    MatchPatternKind::Tuple(parts)
                }
            }
            Some(TokenKind::Reserved("[")) => {
                MatchPatternKind::List(self.bracketed("]", |parser| {
                    parser.separated_until("]", Self::match_pattern)
                })?)
            }
            _ => return Err(self.unexpected("a name")),
        };
        Ok(MatchPattern {
            kind,
            span: self.since(start),
        })
    }
}
