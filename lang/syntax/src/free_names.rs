//! The names that a piece of syntax uses without defining them.

use std::collections::BTreeSet;

use arcstr::ArcStr;
use rustc_hash::FxHashSet;

use crate::ast::{
    Clause, Decl, Enclosure, Expr, ExprKind, Link, Literal, MatchPattern, MatchPatternKind,
    Qualifier, Text, TypeBody, TypeExpr, defined_names, type_key,
};
use crate::lexer::is_symbol;
use crate::limits::with_stack;

/// The names that an expression uses.
pub fn of_expr(expr: &Expr) -> BTreeSet<ArcStr> {
    collect(|walk| walk.expr(expr))
}

/// The names that the holes of a literal may use. The holes have not been parsed yet, so every word
/// in them is included.
pub fn of_text(text: &Text) -> BTreeSet<ArcStr> {
    collect(|walk| walk.text(text))
}

/// The names that the equations of one function use.
pub fn of_clauses(clauses: &[Clause]) -> BTreeSet<ArcStr> {
    collect(|walk| clauses.iter().for_each(|clause| walk.clause(clause)))
}

pub(crate) fn of_decls(decls: &[Decl]) -> BTreeSet<ArcStr> {
    collect(|walk| walk.decls(decls))
}

fn collect<'a>(visit: impl FnOnce(&mut Walk<'a>)) -> BTreeSet<ArcStr> {
    let mut walk = Walk::default();
    visit(&mut walk);
    walk.free
}

#[derive(Default)]
struct Walk<'a> {
    bound: FxHashSet<&'a ArcStr>,
    /// The same names, outermost first.
    order: Vec<&'a ArcStr>,
    free: BTreeSet<ArcStr>,
}

impl<'a> Walk<'a> {
    fn name(&mut self, name: &ArcStr) {
        if !self.bound.contains(name) {
            self.free.insert(name.clone());
        }
    }

    fn scoped(&mut self, visit: impl FnOnce(&mut Self)) {
        let outer = self.order.len();
        with_stack(|| visit(self));
        for name in self.order.drain(outer..) {
            self.bound.remove(name);
        }
    }

    fn bind_name(&mut self, name: &'a ArcStr) {
        if self.bound.insert(name) {
            self.order.push(name);
        }
    }

    fn bind(&mut self, match_pattern: &'a MatchPattern) {
        match_pattern.each_part(&mut |part| match &part.kind {
            MatchPatternKind::Variable(name) | MatchPatternKind::Alias(name, _) => {
                self.bind_name(&name.text)
            }
            MatchPatternKind::Constructor(name, _) | MatchPatternKind::Record(name, _) => {
                self.name(&name.text)
            }
            MatchPatternKind::Annotated(_, signature) => self.type_expr(&signature.body),
            _ => {}
        });
    }

    fn type_expr(&mut self, written: &TypeExpr) {
        written.each_part(&mut |part| self.type_name(&part.head.text));
    }

    fn type_name(&mut self, word: &str) {
        if word.starts_with(char::is_uppercase) {
            self.name(&type_key(word));
        }
    }

    fn exprs(&mut self, exprs: impl IntoIterator<Item = &'a Expr>) {
        exprs.into_iter().for_each(|expr| self.expr(expr));
    }

    fn text(&mut self, text: &Text) {
        if text.enclosure == Enclosure::Square {
            return self.every_word(&text.value);
        }
        for hole in &text.holes {
            self.every_word(&text.value[hole.bytes.clone()]);
        }
    }

    fn every_word(&mut self, code: &str) {
        let names = code.split(|c: char| !c.is_alphanumeric() && c != '_' && c != '\'');
        let names =
            names.map(|word| word.trim_start_matches(|c: char| c.is_ascii_digit() || c == '\''));
        for word in names
            .chain(code.split(|c| !is_symbol(c)))
            .filter(|word| !word.is_empty())
        {
            self.name(&word.into());
            self.type_name(word);
        }
    }

    fn expr(&mut self, expr: &'a Expr) {
        self.scoped(|walk| match &expr.kind {
            ExprKind::Variable(name) => walk.name(name),
            ExprKind::Literal(Literal::Text(text)) => walk.text(text),
            ExprKind::Library(_) | ExprKind::Literal(_) => {}
            ExprKind::Apply(function, arguments) => {
                walk.exprs(arguments.iter().chain([&**function]))
            }
            ExprKind::Chain(links) => links.iter().for_each(|link| match link {
                Link::Operand(operand) => walk.expr(operand),
                Link::Operator(operator) => walk.name(&operator.text),
                Link::Negation(_) => {}
            }),
            ExprKind::RightSection(operator, operand) => walk.exprs([&**operator, operand]),
            ExprKind::Lambda(clause) => walk.clause(clause),
            ExprKind::Case(subject, clauses) => {
                walk.expr(subject);
                clauses.iter().for_each(|clause| walk.clause(clause));
            }
            ExprKind::If(parts) => walk.exprs(&**parts),
            ExprKind::Let(decls, body) => {
                walk.decls(decls);
                walk.expr(body);
            }
            ExprKind::Do(lines) => walk.qualifiers(lines),
            ExprKind::Comprehension(result, qualifiers) => {
                walk.qualifiers(qualifiers);
                walk.expr(result);
            }
            ExprKind::Tuple(items) | ExprKind::List(items) => walk.exprs(items),
            ExprKind::Annotated(inner, signature) => {
                walk.type_expr(&signature.body);
                walk.expr(inner);
            }
            ExprKind::Record(base, fields) => {
                // No local name hides a field.
                (walk.free).extend(fields.iter().map(|(field, _)| field.text.clone()));
                walk.exprs(fields.iter().map(|(_, value)| value).chain([&**base]));
            }
        });
    }

    fn qualifiers(&mut self, qualifiers: &'a [Qualifier]) {
        for qualifier in qualifiers {
            match qualifier {
                Qualifier::Expr(expr) => self.expr(expr),
                Qualifier::Bind(match_pattern, source) => {
                    self.expr(source);
                    self.bind(match_pattern);
                }
                Qualifier::Let(decls) => self.decls(decls),
            }
        }
    }

    fn clause(&mut self, clause: &'a Clause) {
        self.scoped(|walk| {
            clause
                .parameters
                .iter()
                .for_each(|match_pattern| walk.bind(match_pattern));
            walk.decls(&clause.wheres);
            for (guards, result) in &clause.results {
                walk.scoped(|walk| {
                    walk.qualifiers(guards);
                    walk.expr(result);
                });
            }
        });
    }

    /// Leaves the declared names bound.
    fn decls(&mut self, decls: &'a [Decl]) {
        for name in defined_names(decls) {
            self.bind_name(&name.text);
        }
        for decl in decls {
            match decl {
                Decl::Function(_, clauses) => clauses.iter().for_each(|clause| self.clause(clause)),
                Decl::Destructure(_, clause) => self.clause(clause),
                Decl::Signature(_, signature) => self.type_expr(&signature.body),
                Decl::Type(declared) => {
                    if let TypeBody::Synonym(written) = &declared.body {
                        self.type_expr(written);
                    }
                    let fields = declared.constructors().iter().flat_map(|it| &it.fields);
                    fields.for_each(|(_, written)| self.type_expr(written));
                }
                Decl::Defaults(_, types) => types.iter().for_each(|each| self.type_expr(each)),
                Decl::Fixity(..) => {}
            }
        }
    }
}
