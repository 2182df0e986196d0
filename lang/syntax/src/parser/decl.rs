//! Definitions, signatures and fixity declarations.

use tidal_pattern::Error;
use tidal_pattern::error::SyntaxError;

use super::{Parsed, Parser};
use crate::ast::{Clause, Decl, Literal, MatchPattern, Name};
use crate::fixity::{Fixity, Side};
use crate::token::{Token, TokenKind};

/// What stands left of the `=`.
enum Head {
    Function(Name, Vec<MatchPattern>),
    Destructure(MatchPattern),
}

impl Parser<'_> {
    /// The declarations after `let` or `where`.
    pub(super) fn decls(&mut self) -> Parsed<Vec<Decl>> {
        self.block(false, Self::decl).map(merge_clauses)
    }

    /// Whether a declaration starts at the cursor.
    pub(crate) fn is_at_decl(&mut self) -> bool {
        let start = self.at;
        let found =
            self.fixity_side().is_some() || self.signature_names().is_some() || self.head().is_ok();
        self.at = start;
        found
    }

    pub(crate) fn decl(&mut self) -> Parsed<Decl> {
        if let Some(side) = self.fixity_side() {
            return self.fixity(side);
        }
        if let Some(names) = self.signature_names() {
            return Ok(Decl::Signature(names, self.signature()?));
        }
        Ok(match self.head()? {
            Head::Function(name, parameters) => {
                Decl::Function(name, vec![self.clause(parameters, "=")?])
            }
            Head::Destructure(match_pattern) => {
                Decl::Destructure(match_pattern, self.clause(Vec::new(), "=")?)
            }
        })
    }

    fn fixity_side(&self) -> Option<Side> {
        match self.peek_kind()? {
            TokenKind::Reserved("infixl") => Some(Side::Left),
            TokenKind::Reserved("infixr") => Some(Side::Right),
            TokenKind::Reserved("infix") => Some(Side::Neither),
            _ => None,
        }
    }

    fn fixity(&mut self, side: Side) -> Parsed<Decl> {
        self.at += 1;
        let mut level = Fixity::DEFAULT.level;
        if let Some(TokenKind::Literal(Literal::Integer(_))) = self.peek_kind() {
            let digit = self
                .source
                .slice(self.here())
                .parse()
                .ok()
                .filter(|&given| given <= level);
            level = digit.ok_or_else(|| Error::of(SyntaxError::BadPrecedence).at(self.here()))?;
            self.at += 1;
        }
        let names = self.separated(|parser| {
            parser
                .operator()?
                .ok_or_else(|| parser.unexpected("an operator"))
        })?;
        Ok(Decl::Fixity(names, Fixity { side, level }))
    }

    fn signature_names(&mut self) -> Option<Vec<Name>> {
        self.attempt(|parser| {
            let names = parser.separated(Self::variable)?;
            parser.expect("::").map(|()| names)
        })
    }

    /// A name, or an operator in parentheses.
    fn variable(&mut self) -> Parsed<Name> {
        match &self.tokens[self.at..] {
            [
                Token {
                    kind: TokenKind::Name(text),
                    ..
                },
                ..,
            ] => Ok(self.take_name(text)),
            [
                open,
                Token {
                    kind: TokenKind::Operator(text),
                    ..
                },
                close,
                ..,
            ] if open.is("(") && close.is(")") => {
                self.bracketed(")", |parser| Ok(parser.take_name(text)))
            }
            _ => Err(self.unexpected("a name to define")),
        }
    }

    fn head(&mut self) -> Parsed<Head> {
        let prefix = |parser: &mut Self| {
            let head = Head::Function(parser.variable()?, parser.match_atoms()?);
            parser.end_of_head(head)
        };
        let other = |parser: &mut Self| {
            let left = parser.match_pattern()?;
            let head = match parser.operator()? {
                Some(operator) => Head::Function(operator, vec![left, parser.match_pattern()?]),
                None => Head::Destructure(left),
            };
            parser.end_of_head(head)
        };
        // Last, the commonest form runs again, since its error is the most telling.
        match self.attempt(prefix).or_else(|| self.attempt(other)) {
            Some(head) => Ok(head),
            None => prefix(self),
        }
    }

    fn end_of_head(&self, head: Head) -> Parsed<Head> {
        if self.is_at("=") || self.is_at("|") {
            Ok(head)
        } else {
            Err(self.unexpected("`=`"))
        }
    }

    /// The guards, results and `where` that follow some parameters.
    pub(super) fn clause(&mut self, parameters: Vec<MatchPattern>, arrow: &str) -> Parsed<Clause> {
        let mut results = Vec::new();
        while self.eat_in_item("|") {
            let guards = self.separated(Self::qualifier)?;
            self.expect(arrow)?;
            results.push((guards, self.expr()?));
        }
        if results.is_empty() {
            self.expect(arrow)?;
            results.push((Vec::new(), self.expr()?));
        }
        Ok(Clause {
            parameters,
            results,
            wheres: self.wheres()?,
        })
    }

    pub(crate) fn wheres(&mut self) -> Parsed<Vec<Decl>> {
        if self.eat_in_item("where") {
            self.decls()
        } else {
            Ok(Vec::new())
        }
    }
}

/// Joins neighbouring equations of one function.
pub(crate) fn merge_clauses(mut decls: Vec<Decl>) -> Vec<Decl> {
    decls.dedup_by(|next, previous| match (previous, next) {
        (Decl::Function(name, clauses), Decl::Function(next_name, more)) => {
            let same = name.text == next_name.text
                && clauses.iter().all(|clause| !clause.parameters.is_empty());
            if same {
                clauses.append(more);
            }
            same
        }
        _ => false,
    });
    decls
}
