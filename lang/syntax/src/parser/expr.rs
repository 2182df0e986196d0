//! Expressions.

use tidal_pattern::error::LimitError;
use tidal_pattern::{Error, Span};

use super::{Parsed, Parser};
use crate::ast::{Clause, Expr, ExprKind, Link, MatchPattern, MatchPatternKind, Name, Qualifier};
use crate::limits::MAX_CHAIN;
use crate::token::{Token, TokenKind};

impl Parser<'_> {
    pub(crate) fn expr(&mut self) -> Parsed<Expr> {
        let (expr, _) = self.chain(false)?;
        self.annotated(expr)
    }

    fn annotated(&mut self, expr: Expr) -> Parsed<Expr> {
        if !self.eat("::") {
            return Ok(expr);
        }
        let (start, signature) = (expr.span, self.signature()?);
        Ok(Expr::new(
            ExprKind::Annotated(expr.into(), signature),
            self.since(start),
        ))
    }

    /// Operands joined by operators. `in_section`, the last operator may lack its right operand.
    fn chain(&mut self, in_section: bool) -> Parsed<(Expr, Option<Name>)> {
        let start = self.here();
        let mut links = Vec::new();
        loop {
            if self.peek().is_some_and(|token| token.is_operator("-")) {
                links.push(Link::Negation(self.here()));
                self.at += 1;
            }
            let operand = self.operand()?;
            let span = self.since(start);
            let operator = self.operator()?;
            if operator.is_none() || in_section && self.is_at(")") {
                if links.is_empty() {
                    return Ok((operand, operator));
                }
                links.push(Link::Operand(operand));
                return Ok((Expr::new(ExprKind::Chain(links), span), operator));
            }
            if links.len() >= 2 * MAX_CHAIN {
                return Err(Error::of(LimitError::TooManyOperators { limit: MAX_CHAIN })
                    .at(self.previous()));
            }
            links.push(Link::Operand(operand));
            links.extend(operator.map(Link::Operator));
        }
    }

    /// An operator, or a name in backticks, if one comes next.
    pub(super) fn operator(&mut self) -> Parsed<Option<Name>> {
        match self.peek_in_item().map(|token| &token.kind) {
            Some(TokenKind::Operator(text)) => Ok(Some(self.take_name(text))),
            Some(TokenKind::Reserved("`")) => {
                self.at += 1;
                let Some(TokenKind::Name(text) | TokenKind::Constructor(text)) = self.peek_kind()
                else {
                    return Err(self.unexpected("a name between the backticks"));
                };
                let name = self.take_name(text);
                self.expect("`").map(|()| Some(name))
            }
            _ => Ok(None),
        }
    }

    fn operand(&mut self) -> Parsed<Expr> {
        let start = self.here();
        let form: fn(&mut Self) -> Parsed<ExprKind> = match self.peek_kind() {
            Some(TokenKind::Reserved("\\")) => Self::lambda,
            Some(TokenKind::Reserved("let")) => Self::let_in,
            Some(TokenKind::Reserved("if")) => Self::conditional,
            Some(TokenKind::Reserved("case")) => Self::case,
            Some(TokenKind::Reserved("do")) => Self::do_block,
            _ => return self.application(),
        };
        self.at += 1;
        let kind = self.nested(form)?;
        Ok(Expr::new(kind, self.since(start)))
    }

    fn lambda(&mut self) -> Parsed<ExprKind> {
        let mut parameters = vec![self.match_atom()?];
        parameters.extend(self.match_atoms()?);
        self.expect("->")?;
        Ok(ExprKind::Lambda(
            Clause::plain(parameters, self.expr()?).into(),
        ))
    }

    fn let_in(&mut self) -> Parsed<ExprKind> {
        let decls = self.decls()?;
        self.expect("in")?;
        Ok(ExprKind::Let(decls, self.expr()?.into()))
    }

    fn conditional(&mut self) -> Parsed<ExprKind> {
        let test = self.expr()?;
        self.expect("then")?;
        let yes = self.expr()?;
        self.expect("else").map_err(|error| {
            error.with_hint("Every `if` needs an `else`; `else silence` plays nothing.")
        })?;
        Ok(ExprKind::If([test, yes, self.expr()?].into()))
    }

    fn case(&mut self) -> Parsed<ExprKind> {
        let subject = self.expr()?;
        self.expect("of")?;
        let clauses = self.block(true, |parser| {
            let match_pattern = parser.match_pattern()?;
            parser.clause(vec![match_pattern], "->")
        })?;
        Ok(ExprKind::Case(subject.into(), clauses))
    }

    fn do_block(&mut self) -> Parsed<ExprKind> {
        // A `do` that opens a statement is no operand: a `#` in the margin belongs to its last line.
        let is_operand = self.at > 1;
        self.block(is_operand, Self::qualifier).map(ExprKind::Do)
    }

    pub(crate) fn qualifier(&mut self) -> Parsed<Qualifier> {
        let start = self.here();
        if self.eat("let") {
            let decls = self.decls()?;
            if !self.eat("in") {
                return Ok(Qualifier::Let(decls));
            }
            let body = self.expr()?;
            return Ok(Qualifier::Expr(Expr::new(
                ExprKind::Let(decls, body.into()),
                self.since(start),
            )));
        }
        let bound = self.attempt(|parser| {
            let match_pattern = parser.match_pattern()?;
            parser.expect("<-").map(|()| match_pattern)
        });
        let expr = self.expr()?;
        Ok(match bound {
            Some(match_pattern) => Qualifier::Bind(match_pattern, expr),
            None => Qualifier::Expr(expr),
        })
    }

    fn application(&mut self) -> Parsed<Expr> {
        let function = self.atom()?;
        let mut arguments = Vec::new();
        while self.peek_in_item().is_some_and(starts_atom) {
            arguments.push(self.atom()?);
        }
        if arguments.is_empty() {
            return Ok(function);
        }
        let span = self.since(function.span);
        Ok(Expr::new(ExprKind::Apply(function.into(), arguments), span))
    }

    fn atom(&mut self) -> Parsed<Expr> {
        let start = self.here();
        let kind = match self.peek_kind() {
            Some(TokenKind::Name(text) | TokenKind::Constructor(text)) => {
                ExprKind::Variable(self.take_name(text).text)
            }
            Some(TokenKind::Literal(literal)) => {
                self.at += 1;
                ExprKind::Literal(literal.clone())
            }
            Some(TokenKind::Reserved("(")) => self.bracketed(")", Self::in_parentheses)?,
            Some(TokenKind::Reserved("[")) => self.bracketed("]", Self::in_square_brackets)?,
            _ => return Err(self.missing_value()),
        };
        let expr = Expr::new(kind, self.since(start));
        self.with_fields(expr)
    }

    fn missing_value(&self) -> Error {
        const COMMENT: &str = "A comment starts with `--`.";
        const BLANK_LINE: &str =
            "A blank line ends a statement. To go on from the one above, remove the blank line.";
        let error = self.unexpected("a value");
        let after_comma = self.at > 0 && self.tokens[self.at - 1].is(",");
        match self.peek() {
            Some(token) if token.closes_bracket() && after_comma => error
                .with_hint("Remove the last comma.")
                .with_replacement(self.previous(), ""),
            Some(token) if token.is_operator("//") => {
                error.with_hint(COMMENT).with_replacement(token.span, "--")
            }
            Some(token) if token.is_operator("/*") => error.with_hint(COMMENT),
            Some(token) if token.continues() && self.at == 0 => error.with_hint(BLANK_LINE),
            Some(token) if token.is_operator(".") => {
                error.with_hint("A decimal needs a digit before its point: `0.5`.")
            }
            _ => error,
        }
    }

    fn with_fields(&mut self, base: Expr) -> Parsed<Expr> {
        if !self.peek_in_item().is_some_and(|token| token.is("{")) {
            return Ok(base);
        }
        let fields = self.bracketed("}", |parser| {
            parser.separated_until("}", |parser| {
                let Some(TokenKind::Name(text)) = parser.peek_kind() else {
                    return Err(parser.unexpected("the name of a field"));
                };
                let mut field = parser.take_name(text);
                // A field means the same with its module before it.
                field.text = field.text.rsplit('.').next().unwrap_or_default().into();
                parser.expect("=")?;
                Ok((field, parser.expr()?))
            })
        })?;
        let span = self.since(base.span);
        self.nested(|parser| {
            parser.with_fields(Expr::new(ExprKind::Record(base.into(), fields), span))
        })
    }

    fn in_parentheses(&mut self) -> Parsed<ExprKind> {
        let start = self.previous();
        if self.is_at(")") {
            return Ok(ExprKind::Tuple(Vec::new()));
        }
        if self.is_at(",") {
            let mut size = 1;
            while self.eat(",") {
                size += 1;
            }
            return Ok(tuple_maker(size, self.since(start)));
        }
        let negates = self.peek().is_some_and(|token| token.is_operator("-"))
            && !self
                .tokens
                .get(self.at + 1)
                .is_some_and(|token| token.is(")"));
        if !negates && let Some(operator) = self.operator()? {
            if self.is_at(")") {
                return Ok(ExprKind::Variable(operator.text));
            }
            return Ok(ExprKind::RightSection(
                Expr::variable(operator).into(),
                self.expr()?.into(),
            ));
        }
        let first = match self.chain(true)? {
            (operand, Some(operator)) => {
                return Ok(ExprKind::Apply(
                    Expr::variable(operator).into(),
                    vec![operand],
                ));
            }
            (first, None) => self.annotated(first)?,
        };
        if !self.eat(",") {
            return Ok(first.kind);
        }
        let mut items = vec![first];
        items.extend(self.separated(Self::expr)?);
        Ok(ExprKind::Tuple(items))
    }

    fn in_square_brackets(&mut self) -> Parsed<ExprKind> {
        let start = self.previous();
        let mut items = self.separated_until("]", Self::expr)?;
        if items.len() == 1 && self.eat("|") {
            let result = items.remove(0);
            return Ok(ExprKind::Comprehension(
                result.into(),
                self.separated(Self::qualifier)?,
            ));
        }
        if items.len() > 2 || !self.eat("..") {
            return Ok(ExprKind::List(items));
        }
        let function = match (items.len(), self.is_at("]")) {
            (1, true) => "enumFrom",
            (_, true) => "enumFromThen",
            (1, false) => "enumFromTo",
            (_, false) => "enumFromThenTo",
        };
        if !self.is_at("]") {
            items.push(self.expr()?);
        }
        Ok(Expr::call_library(function, items, self.since(start)).kind)
    }
}

/// `(,)` and its longer kin, as lambdas.
fn tuple_maker(size: usize, span: Span) -> ExprKind {
    let names = (0..size).map(|index| Name {
        text: index.to_string().into(),
        span,
    });
    let parameters = names.clone().map(|name| MatchPattern {
        kind: MatchPatternKind::Variable(name),
        span,
    });
    let tuple = Expr::new(ExprKind::Tuple(names.map(Expr::variable).collect()), span);
    ExprKind::Lambda(Clause::plain(parameters.collect(), tuple).into())
}

pub(super) fn starts_atom(token: &Token) -> bool {
    matches!(
        token.kind,
        TokenKind::Name(_)
            | TokenKind::Constructor(_)
            | TokenKind::Literal(_)
            | TokenKind::Bad(_)
            | TokenKind::Reserved("(" | "[")
    )
}
