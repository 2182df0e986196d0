//! The declarations `data`, `newtype`, `type` and `default`.

use super::{Parsed, Parser};
use crate::ast::{ConstructorDecl, DEFAULTS, Decl, Name, TypeBody, TypeDecl, TypeExpr, type_key};
use crate::token::TokenKind;

impl Parser<'_> {
    /// The one of these declarations that starts at the cursor, if any does.
    pub(crate) fn type_decl(&mut self) -> Parsed<Option<Decl>> {
        if self.is_at("default") {
            return self.defaults().map(Some);
        }
        let is_synonym = self.eat("type");
        if !is_synonym && !self.eat("data") && !self.eat("newtype") {
            return Ok(None);
        }
        let mut key = self.capitalised("the name of a type")?;
        key.text = type_key(&key.text);
        let mut parameters = Vec::new();
        while let Some(TokenKind::Name(text)) = self.peek_in_item().map(|token| &token.kind) {
            parameters.push(self.take_name(text));
        }
        self.expect("=")?;
        let body = match is_synonym {
            true => TypeBody::Synonym(self.type_expr()?),
            false => self.data()?,
        };
        Ok(Some(Decl::Type(TypeDecl {
            key,
            parameters,
            body,
        })))
    }

    fn defaults(&mut self) -> Parsed<Decl> {
        let name = self.take_name(&DEFAULTS.into());
        if !self.is_at("(") {
            return Err(self.unexpected("types in parentheses"));
        }
        let types = self.bracketed(")", |parser| parser.separated_until(")", Self::type_expr))?;
        Ok(Decl::Defaults(name, types))
    }

    fn capitalised(&mut self, wanted: &str) -> Parsed<Name> {
        match self.peek_kind() {
            Some(TokenKind::Constructor(text)) => Ok(self.take_name(text)),
            _ => Err(self.unexpected(&format!("{wanted}, with a capital"))),
        }
    }

    fn data(&mut self) -> Parsed<TypeBody> {
        let mut constructors = vec![self.constructor_decl()?];
        while self.eat("|") {
            constructors.push(self.constructor_decl()?);
        }
        let class = |parser: &mut Self| parser.capitalised("the name of a class");
        let classes = match (self.eat("deriving"), self.is_at("(")) {
            (false, _) => Vec::new(),
            (true, false) => vec![class(self)?],
            (true, true) => self.bracketed(")", |parser| parser.separated_until(")", class))?,
        };
        Ok(TypeBody::Data(constructors, classes))
    }

    fn constructor_decl(&mut self) -> Parsed<ConstructorDecl> {
        let name = self.capitalised("the name of a constructor")?;
        let mut fields = Vec::new();
        if self.is_at("{") {
            let groups = |parser: &mut Self| parser.separated_until("}", Self::field_decls);
            fields = self.bracketed("}", groups)?.concat();
        } else {
            while self.eat_strictness() || self.is_at_type_atom() {
                fields.push((None, self.type_atom()?));
            }
        }
        Ok(ConstructorDecl { name, fields })
    }

    /// `a, b :: Type`
    fn field_decls(&mut self) -> Parsed<Vec<(Option<Name>, TypeExpr)>> {
        let names = self.separated(Self::field_name)?;
        self.expect("::")?;
        self.eat_strictness();
        let written = self.type_expr()?;
        let typed = names.into_iter().map(|name| (Some(name), written.clone()));
        Ok(typed.collect())
    }

    /// The `!` of a field, which changes no value that can be worked out.
    fn eat_strictness(&mut self) -> bool {
        let found = self.is_at_prefix("!");
        self.at += usize::from(found);
        found
    }
}
