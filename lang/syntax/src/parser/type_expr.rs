//! Type signatures.

use super::{Parsed, Parser};
use crate::ast::{Name, Signature, TypeExpr};
use crate::token::{Token, TokenKind};

impl Parser<'_> {
    pub(crate) fn signature(&mut self) -> Parsed<Signature> {
        self.skip_quantifier();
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

    /// `forall a b.`, which says what holds anyway.
    fn skip_quantifier(&mut self) {
        let rest = &self.tokens[self.at..];
        let is_name = |token: &&Token| matches!(token.kind, TokenKind::Name(_));
        let names = rest.iter().take_while(is_name).count();
        let is_one = matches!(self.peek_kind(), Some(TokenKind::Name(word)) if word == "forall")
            && rest.get(names).is_some_and(|next| next.is_operator("."));
        if is_one {
            self.at += names + 1;
        }
    }

    pub(super) fn is_at_type_atom(&self) -> bool {
        self.peek_in_item().is_some_and(|token| {
            self.square().is_some()
                || matches!(
                    token.kind,
                    TokenKind::Name(_) | TokenKind::Constructor(_) | TokenKind::Reserved("(" | "[")
                )
        })
    }

    pub(super) fn type_expr(&mut self) -> Parsed<TypeExpr> {
        let mut applied = self.type_atom()?;
        while self.is_at_type_atom() {
            applied.arguments.push(self.type_atom()?);
        }
        if !self.eat("->") {
            return Ok(applied);
        }
        let result = self.nested(Self::type_expr)?;
        Ok(self.special("->", vec![applied, result]))
    }

    pub(super) fn type_atom(&mut self) -> Parsed<TypeExpr> {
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
