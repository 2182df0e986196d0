//! Type signatures.

use super::{Parsed, Parser};
use crate::ast::{Name, Signature, TypeExpr};
use crate::token::TokenKind;

impl Parser<'_> {
    pub(crate) fn signature(&mut self) -> Parsed<Signature> {
        let first = self.type_expr()?;
        if !self.eat("=>") {
            return Ok(Signature {
                constraints: Vec::new(),
                body: first,
            });
        }
        let constraints = if first.head.text == "," {
            first.arguments
        } else {
            vec![first]
        };
        Ok(Signature {
            constraints,
            body: self.type_expr()?,
        })
    }

    fn type_expr(&mut self) -> Parsed<TypeExpr> {
        let mut applied = self.type_atom()?;
        while self.peek_in_item().is_some_and(|token| {
            self.square().is_some()
                || matches!(
                    token.kind,
                    TokenKind::Name(_) | TokenKind::Constructor(_) | TokenKind::Reserved("(" | "[")
                )
        }) {
            applied.arguments.push(self.type_atom()?);
        }
        if !self.eat("->") {
            return Ok(applied);
        }
        let result = self.nested(Self::type_expr)?;
        Ok(self.special("->", vec![applied, result]))
    }

    fn type_atom(&mut self) -> Parsed<TypeExpr> {
        if let Some(text) = self.square() {
            return self.reread(text, |list| list.type_atom());
        }
        match self.peek_kind() {
            Some(TokenKind::Name(text) | TokenKind::Constructor(text)) => Ok(TypeExpr {
                head: self.take_name(text),
                arguments: Vec::new(),
            }),
            Some(TokenKind::Reserved("(")) => {
                let mut parts =
                    self.bracketed(")", |parser| parser.separated_until(")", Self::type_expr))?;
                Ok(if parts.len() == 1 {
                    parts.remove(0)
                } else {
                    self.special(",", parts)
                })
            }
            Some(TokenKind::Reserved("[")) => {
                let item = self.bracketed("]", Self::type_expr)?;
                Ok(self.special("[]", vec![item]))
            }
            _ => Err(self.unexpected("a type")),
        }
    }

    fn special(&self, head: &str, arguments: Vec<TypeExpr>) -> TypeExpr {
        TypeExpr {
            head: Name {
                text: head.into(),
                span: self.previous(),
            },
            arguments,
        }
    }
}
