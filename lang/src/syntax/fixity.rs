//! How tightly operators bind, and the grouping of a chain of them.

use std::iter::Peekable;
use std::slice::Iter;

use tidal_pattern::Span;

use super::ast::{Expr, Link, Name, cover};
use crate::diagnostic::error_at;
use crate::limits::deeper;
use tidal_pattern::Error;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Left,
    Right,
    Neither,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Fixity {
    pub side: Side,
    /// From 0, the loosest, to 9.
    pub level: u8,
}

impl Fixity {
    /// What an operator has unless it says otherwise. Tidal's `#`, `|+|` and `<~` have it too.
    pub(crate) const DEFAULT: Self = Self {
        side: Side::Left,
        level: 9,
    };

    const NEGATION: Self = Self {
        side: Side::Left,
        level: 6,
    };

    pub(crate) fn in_library(operator: &str) -> Self {
        let (side, level) = match operator {
            "." => (Side::Right, 9),
            "^" | "^^" | "**" => (Side::Right, 8),
            "shiftL" | "shiftR" => (Side::Left, 8),
            "*" | "/" | "%" | "div" | "mod" | "quot" | "rem" | ".&." => (Side::Left, 7),
            "+" | "-" | "xor" => (Side::Left, 6),
            "<>" => (Side::Right, 6),
            ":" | "++" => (Side::Right, 5),
            ".|." => (Side::Left, 5),
            "\\\\" => (Side::Neither, 5),
            "==" | "/=" | "<" | "<=" | ">" | ">=" | "elem" | "notElem" => (Side::Neither, 4),
            "<$>" | "<$" | "$>" | "<*>" | "<*" | "*>" | "<<*" | "<<*>" | "<*>>" => (Side::Left, 4),
            "&&" => (Side::Right, 3),
            "<|>" => (Side::Left, 3),
            "||" => (Side::Right, 2),
            ">>" | ">>=" | "&" | "<&>" => (Side::Left, 1),
            "=<<" | ">=>" | "<=<" => (Side::Right, 1),
            "on" => (Side::Left, 0),
            "$" | "$!" | "seq" => (Side::Right, 0),
            _ => return Self::DEFAULT,
        };
        Self { side, level }
    }
}

/// A chain, grouped.
pub(crate) enum Tree<'a> {
    Operand(&'a Expr),
    Negation(Span, Box<Tree<'a>>),
    Binary(Span, &'a Name, Box<[Tree<'a>; 2]>),
}

impl Tree<'_> {
    pub(crate) fn span(&self) -> Span {
        match self {
            Tree::Operand(expr) => expr.span,
            Tree::Negation(span, _) | Tree::Binary(span, ..) => *span,
        }
    }
}

pub(crate) fn group<'a>(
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
            _ => return Err(error_at(self.span, "an operator has nothing beside it")),
        };
        while let Some(Link::Operator(operator)) = self.links.peek() {
            let fixity = (self.fixity_of)(operator);
            if let Some((outer_name, outer)) = outer {
                let tie = outer.level == fixity.level;
                if tie && (outer.side != fixity.side || outer.side == Side::Neither) {
                    let message = format!(
                        "`{outer_name}` and `{}` bind equally tightly",
                        operator.text
                    );
                    let hint = match operator.text.as_str() {
                        "." => {
                            "Add brackets; or if this is a decimal, a digit before its point: `0.5`."
                        }
                        _ => "Add brackets to say which comes first.",
                    };
                    return Err(error_at(operator.span, message).with_hint(hint));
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
