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
        if self.eat("case") {
            let subject = hidden_name(0, self.previous());
            let case = ExprKind::Case(Expr::variable(subject.clone()).into(), self.alternatives()?);
            let span = self.since(subject.span);
            return Ok(lambda_of(vec![subject], Expr::new(case, span)));
        }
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
        if self.is_at("|") {
            return self.guarded_results();
        }
        let test = self.expr()?;
        self.expect_branch("then")?;
        let yes = self.expr()?;
        self.expect_branch("else").map_err(|error| {
            error.with_hint("Every `if` needs an `else`; `else silence` plays nothing.")
        })?;
        Ok(ExprKind::If([test, yes, self.expr()?].into()))
    }

    /// Haskell allows a semicolon before `then` and `else`.
    fn expect_branch(&mut self, word: &str) -> Parsed<()> {
        if matches!(&self.tokens[self.at..], [first, next, ..] if first.is(";") && next.is(word)) {
            self.at += 1;
        }
        self.expect(word)
    }

    /// `if | test -> result | …`, as a `case` of nothing.
    fn guarded_results(&mut self) -> Parsed<ExprKind> {
        let (kind, span) = (MatchPatternKind::Wildcard, self.here());
        let clause = self.clause(vec![MatchPattern { kind, span }], "->")?;
        let nothing = Expr::new(ExprKind::Tuple(Vec::new()), span);
        Ok(ExprKind::Case(nothing.into(), vec![clause]))
    }

    fn case(&mut self) -> Parsed<ExprKind> {
        let subject = self.expr()?;
        self.expect("of")?;
        Ok(ExprKind::Case(subject.into(), self.alternatives()?))
    }

    fn alternatives(&mut self) -> Parsed<Vec<Clause>> {
        self.block(true, |parser| {
            let match_pattern = parser.match_pattern()?;
            parser.clause(vec![match_pattern], "->")
        })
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
                let field = parser.field_name()?;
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
            return self.tuple(None, start);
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
        match self.is_at(",") {
            true => self.tuple(Some(first), start),
            false => Ok(first.kind),
        }
    }

    /// The rest of a tuple. If parts are left out, as in `(,)` and `(1,)`, it is a function of those.
    fn tuple(&mut self, first: Option<Expr>, start: Span) -> Parsed<ExprKind> {
        let mut parts = vec![first];
        while self.eat(",") {
            let is_given = !self.is_at(",") && !self.is_at(")");
            parts.push(is_given.then(|| self.expr()).transpose()?);
        }
        let (span, mut missing) = (self.since(start), Vec::new());
        let fill = |part: Option<Expr>| {
            part.unwrap_or_else(|| {
                let name = hidden_name(missing.len(), span);
                missing.push(name.clone());
                Expr::variable(name)
            })
        };
        let tuple = ExprKind::Tuple(parts.into_iter().map(fill).collect());
        Ok(match missing.is_empty() {
            true => tuple,
            false => lambda_of(missing, Expr::new(tuple, span)),
        })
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

/// A name that nobody can write.
fn hidden_name(number: usize, span: Span) -> Name {
    Name {
        text: number.to_string().into(),
        span,
    }
}

fn lambda_of(parameters: Vec<Name>, result: Expr) -> ExprKind {
    let parameters = parameters.into_iter().map(MatchPattern::variable);
    ExprKind::Lambda(Clause::plain(parameters.collect(), result).into())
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
