//! The shapes that parameters and `case` alternatives match.

use super::expr::starts_atom;
use super::{Parsed, Parser};
use crate::ast::{Expr, ExprKind, Literal, Shape, ShapeKind};
use crate::token::Kind;

impl Parser<'_> {
    pub(super) fn shape(&mut self) -> Parsed<Shape> {
        let start = self.here();
        let kind = match self.peek_kind() {
            Some(Kind::Constructor(text)) => {
                ShapeKind::Constructor(self.take_name(text), self.shape_atoms()?)
            }
            Some(Kind::Operator(minus)) if minus == "-" => self.negative_number()?,
            _ => self.shape_atom()?.kind,
        };
        let head = Shape {
            kind,
            span: self.since(start),
        };
        match self.peek_kind() {
            Some(Kind::Operator(colon)) if colon == ":" => {
                let colon = self.take_name(colon);
                let tail = self.nested(Self::shape)?;
                Ok(Shape {
                    kind: ShapeKind::Constructor(colon, vec![head, tail]),
                    span: self.since(start),
                })
            }
            _ => Ok(head),
        }
    }

    fn negative_number(&mut self) -> Parsed<ShapeKind> {
        let start = self.here();
        self.at += 1;
        let negated = match self.peek_kind() {
            Some(Kind::Literal(Literal::Integer(number))) => Literal::Integer(-number),
            Some(Kind::Literal(Literal::Decimal(number))) => Literal::Decimal(-number),
            _ => return Err(self.unexpected("a number")),
        };
        self.at += 1;
        Ok(ShapeKind::Literal(Expr::new(
            ExprKind::Literal(negated),
            self.since(start),
        )))
    }

    pub(super) fn shape_atoms(&mut self) -> Parsed<Vec<Shape>> {
        let mut shapes = Vec::new();
        while self
            .peek_in_item()
            .is_some_and(|token| starts_atom(token) || token.is("_"))
        {
            shapes.push(self.shape_atom()?);
        }
        Ok(shapes)
    }

    pub(super) fn shape_atom(&mut self) -> Parsed<Shape> {
        if let Some(text) = self.square() {
            return self.reread(text, |list| list.shape_atom());
        }
        let start = self.here();
        let kind = match self.peek_kind() {
            Some(Kind::Name(text)) => {
                let name = self.take_name(text);
                if self.eat("@") {
                    ShapeKind::Alias(name, self.nested(Self::shape_atom)?.into())
                } else {
                    ShapeKind::Variable(name)
                }
            }
            Some(Kind::Constructor(text)) => {
                ShapeKind::Constructor(self.take_name(text), Vec::new())
            }
            Some(Kind::Literal(Literal::Text(text))) if !text.is_quoted() => {
                return Err(self.unexpected("a name"));
            }
            Some(Kind::Literal(literal)) => {
                self.at += 1;
                ShapeKind::Literal(Expr::new(ExprKind::Literal(literal.clone()), start))
            }
            Some(Kind::Reserved("_")) => {
                self.at += 1;
                ShapeKind::Wildcard
            }
            Some(Kind::Reserved("(")) => {
                let mut parts =
                    self.bracketed(")", |parser| parser.separated_until(")", Self::shape))?;
                if parts.len() == 1 {
                    parts.remove(0).kind
                } else {
                    ShapeKind::Tuple(parts)
                }
            }
            Some(Kind::Reserved("[")) => ShapeKind::List(
                self.bracketed("]", |parser| parser.separated_until("]", Self::shape))?,
            ),
            _ => return Err(self.unexpected("a name")),
        };
        Ok(Shape {
            kind,
            span: self.since(start),
        })
    }
}
