//! Groups a chain of operators by their fixities.

use std::iter::Peekable;
use std::slice::Iter;

use tidal_pattern::error::SyntaxError;
use tidal_pattern::{Error, Span};

use crate::ast::{Expr, Link, Name, cover};
use crate::fixity::{Fixity, Side};
use crate::limits::deeper;

/// A chain, grouped.
pub enum Tree<'a> {
    /// An expression with no operator at its top.
    Operand(&'a Expr),
    /// A minus sign and its operand.
    Negation(Span, Box<Tree<'a>>),
    /// An operator and its two operands.
    Binary(Span, &'a Name, Box<[Tree<'a>; 2]>),
}

impl Tree<'_> {
    /// Where it was written.
    pub fn span(&self) -> Span {
        match self {
            Tree::Operand(expr) => expr.span,
            Tree::Negation(span, _) | Tree::Binary(span, ..) => *span,
        }
    }
}

/// Groups the `chain` at `span`. This fails where two operators bind equally tightly in different ways.
pub fn group<'a>(
    chain: &'a [Link],
    span: Span,
    fixity_of: &dyn Fn(&Name) -> Fixity,
) -> Result<Tree<'a>, Error> {
    Grouper {
        links: chain.iter().peekable(),
        span,
        fixity_of,
    }
    .operand_of(None)
}

struct Grouper<'a, 'f> {
    links: Peekable<Iter<'a, Link>>,
    span: Span,
    fixity_of: &'f dyn Fn(&Name) -> Fixity,
}

impl<'a> Grouper<'a, '_> {
    /// Reads the right operand of `outer`: everything that binds more tightly than it does.
    fn operand_of(&mut self, outer: Option<(&str, Fixity)>) -> Result<Tree<'a>, Error> {
        let mut left = match self.links.next() {
            Some(Link::Operand(expr)) => Tree::Operand(expr),
            Some(Link::Negation(minus)) => {
                // Haskell refuses `2 * -1`; it can mean only one thing.
                let limit = outer.filter(|(_, fixity)| fixity.level > Fixity::NEGATION.level);
                let operand = self.nested(limit.unwrap_or(("-", Fixity::NEGATION)))?;
                Tree::Negation(cover(*minus, operand.span()), operand.into())
            }
            _ => return Err(Error::of(SyntaxError::LoneOperator).at(self.span)),
        };
        while let Some(Link::Operator(operator)) = self.links.peek() {
            let fixity = (self.fixity_of)(operator);
            if let Some((outer_name, outer)) = outer {
                let tie = outer.level == fixity.level;
                if tie && (outer.side != fixity.side || outer.side == Side::Neither) {
                    let hint = match operator.text.as_str() {
                        "." => {
                            "Add brackets; or if this is a decimal, a digit before its point: `0.5`."
                        }
                        _ => "Add brackets to say which comes first.",
                    };
                    return Err(Error::of(SyntaxError::AmbiguousOperators {
                        left: outer_name.to_string(),
                        right: operator.text.to_string(),
                    })
                    .at(operator.span)
                    .with_hint(hint));
                }
                if outer.level > fixity.level || tie && outer.side == Side::Left {
                    break;
                }
            }
            self.links.next();
            let right = self.nested((&operator.text, fixity))?;
            left = Tree::Binary(
                cover(left.span(), right.span()),
                operator,
                [left, right].into(),
            );
        }
        Ok(left)
    }

    fn nested(&mut self, outer: (&str, Fixity)) -> Result<Tree<'a>, Error> {
        deeper(|| self.operand_of(Some(outer)))
    }
}
