//! The expressions inside mini-notation.
//!
//! Such an expression is called a hole. A literal that is used as plain text has no holes, and a hole
//! may give a pattern or a single value. Both depend on types that may be found only later, so holes
//! are checked when their definition or statement ends.

use std::mem;
use std::sync::Arc as Shared;

use tidal_action::Source;
use tidal_lang_syntax::ast::{Expr, ExprKind, Hole, HoleRole, Literal, Text};
use tidal_lang_syntax::{code_within, free_names};
use tidal_pattern::error::TypeError;
use tidal_pattern::{ArcStr, Error, Result, Span, budget};

use super::undefined::is_undefined;
use super::{Checker, Local, Meaning};
use crate::eval::definition::Definition;
use crate::eval::literal::{Holes, LiteralSite};
use crate::eval::term::Code;
use crate::scope::{Library, Scope};
use crate::types::{Classes, Named, Type};

pub(super) enum Pending {
    Literal(PendingLiteral),
    Hole(PendingHole),
}

/// A literal with holes.
pub(super) struct PendingLiteral {
    site: Shared<LiteralSite>,
    text: Shared<Text>,
    span: Span,
    ty: Type,
    /// Those of the names in its holes that the statement binds.
    locals: Vec<Local>,
}

/// A hole of type `actual`, which must be an `item` or a `container` of them.
pub(super) struct PendingHole {
    actual: Type,
    container: Named,
    item: Type,
    span: Span,
}

/// A literal that may yet be used as text or as notation, as in `x = "a (b)"`. Its holes are checked
/// for each type that it is used at, with the names as they were where it stands.
struct Undecided {
    library: &'static dyn Library,
    expr: Expr,
    source: Source,
    names: Vec<(ArcStr, Result<Option<Shared<Definition>>>)>,
}

impl Scope for Undecided {
    fn find(&self, name: &str) -> Result<Option<Shared<Definition>>> {
        let known = self
            .names
            .binary_search_by(|(other, _)| other.as_str().cmp(name));
        known.map_or_else(
            |_| Ok(self.library.find(name)),
            |index| self.names[index].1.clone(),
        )
    }

    fn names(&self) -> Vec<String> {
        self.library.names()
    }

    fn library(&self) -> &'static dyn Library {
        self.library
    }
}

/// The library's names that syntax stands for, besides constructors.
const BEHIND_SYNTAX: [&str; 11] = [
    ">>=",
    "concatMap",
    "const",
    "enumFrom",
    "enumFromThen",
    "enumFromThenTo",
    "enumFromTo",
    "flip",
    "negate",
    "pattern",
    "pure",
];

impl Undecided {
    /// The definitions that its holes may turn out to use.
    fn reachable(&self) -> impl Iterator<Item = Shared<Definition>> {
        let named = (self.names.iter()).filter_map(|(_, found)| found.clone().ok()?);
        named.chain(
            BEHIND_SYNTAX
                .iter()
                .filter_map(|name| self.library.find(name)),
        )
    }

    /// The literal's code at a type that is not text.
    fn check(&self, ty: &Type) -> Result<Code> {
        Checker::run(&self.source, self, |checker| {
            let ty = ty.substitute(&mut |_| Some(checker.solver.fresh()))?;
            let code = checker.check(&self.expr, &ty, None)?;
            checker.finish(self.expr.span).map(|()| code)
        })
    }
}

/// The classes of a literal's type.
pub(super) fn classes_of_text(text: &Text) -> Classes {
    match (text.is_quoted(), text.holes.is_empty()) {
        (true, true) => Classes::IsString,
        (true, false) => Classes::Spliced,
        (false, true) => Classes::Notation | Classes::IsString,
        (false, false) => Classes::Notation,
    }
}

/// Whoever writes `"bd (sn cp)"` may mean a group, and by `"bd (3 8)"` a Euclidean rhythm.
fn with_advice(error: Error, hole: &str, is_nested: bool) -> Error {
    const GROUP: &str = "In mini-notation `( )` holds an expression; `[ ]` groups steps.";
    match error.hint().map(str::to_owned) {
        _ if hole
            .chars()
            .all(|c| c.is_ascii_digit() || "( )".contains(c)) =>
        {
            error.with_hint("A Euclidean rhythm has a comma: `bd(3,8)`.")
        }
        // The outermost hole adds the advice, so that it is given once.
        _ if is_nested || !is_undefined(&error) => error,
        Some(hint) => error.with_hint(format!("{hint} {GROUP}")),
        None => error.with_hint(GROUP),
    }
}

impl Checker<'_> {
    /// Checks square brackets as a list, if one is expected; or if nothing says what is, and they
    /// work as one.
    pub(super) fn as_list(
        &mut self,
        text: &Text,
        expected: &Type,
        wanted_by: Option<&str>,
    ) -> Option<Result<Code>> {
        let check = |checker: &mut Self| {
            let list = code_within(checker.source, text, 0..text.value.len())?;
            checker.check(&list, expected, wanted_by)
        };
        match self.solver.name_of(expected) {
            Some(Named::List) => Some(check(self)),
            // Mini-notation has no quotes of its own.
            _ if text.has_own(|c| c == '"') => Some(check(self)),
            Some(_) => None,
            None => self.attempt(|checker| check(checker).ok()).map(Ok),
        }
    }

    pub(super) fn postpone(
        &mut self,
        site: &Shared<LiteralSite>,
        text: &Shared<Text>,
        ty: &Type,
        span: Span,
    ) {
        let names = free_names::of_text(text);
        let locals = names
            .iter()
            .filter_map(|name| self.local(name))
            .cloned()
            .collect();
        self.pending.push(Pending::Literal(PendingLiteral {
            site: site.clone(),
            text: text.clone(),
            span,
            ty: ty.clone(),
            locals,
        }));
    }

    /// Checks what has been postponed, except the first `outer` items, which an enclosing definition
    /// will check.
    pub(super) fn settle_pending(&mut self, outer: usize) -> Result {
        while self.pending.len() > outer {
            let waiting = self.pending.split_off(outer);
            budget::spend(waiting.len() as u64)?;
            // What is known goes first, then the guesses about steps, which may decide a literal.
            let urgency = |pending: &Pending| match pending {
                Pending::Literal(PendingLiteral { ty, .. })
                | Pending::Hole(PendingHole { actual: ty, .. })
                    if self.solver.name_of(ty).is_some() =>
                {
                    2
                }
                Pending::Hole(_) => 1,
                Pending::Literal(_) => 0,
            };
            let most = waiting.iter().map(urgency).max();
            let (now, later): (Vec<_>, _) = waiting
                .into_iter()
                .partition(|it| Some(urgency(it)) == most);
            self.pending.extend(later);
            for pending in now {
                match pending {
                    Pending::Literal(literal) => self.settle_literal(literal)?,
                    Pending::Hole(step) => self.settle_hole(&step)?,
                }
            }
        }
        Ok(())
    }

    fn settle_literal(&mut self, literal: PendingLiteral) -> Result {
        let holes = match self.solver.name_of(&literal.ty) {
            Some(Named::List | Named::Id) => return Ok(()),
            None if self.may_be_text(&literal) => match self.as_functions(&literal) {
                Some(codes) => Holes::Checked(codes),
                None => {
                    let undecided = self.undecided(&literal);
                    undecided.reachable().for_each(|found| self.may_run(&found));
                    Holes::Undecided(Box::new(move |ty| undecided.check(ty)))
                }
            },
            _ => Holes::Checked(self.check_in_place(&literal)?),
        };
        literal.site.fill(holes);
        Ok(())
    }

    /// Nobody means `"<(rev) (fast 2)>"` as text, and its callers need its type to settle their own.
    fn as_functions(&mut self, literal: &PendingLiteral) -> Option<Vec<Code>> {
        let PendingLiteral { text, ty, .. } = literal;
        if text.has_own(char::is_alphabetic) || !text.has_own(|_| true) {
            return None;
        }
        self.attempt(|checker| {
            let codes = checker.check_in_place(literal).ok()?;
            checker.solver.as_function(ty).map(|_| codes)
        })
    }

    fn check_in_place(&mut self, literal: &PendingLiteral) -> Result<Vec<Code>> {
        let outer = mem::replace(&mut self.locals, literal.locals.clone());
        let codes = self.check_holes(literal);
        self.locals = outer;
        codes
    }

    /// A literal that uses a local name cannot be checked later, so it is notation unless something
    /// says otherwise.
    fn may_be_text(
        &self,
        PendingLiteral {
            text, ty, locals, ..
        }: &PendingLiteral,
    ) -> bool {
        let classes = match self.solver.shallow(ty) {
            Type::Applied(parts) => self.solver.classes_of(&parts[0]),
            _ => self.solver.classes_of(ty),
        };
        let textual = Classes::Foldable | Classes::Show | Classes::Eq | Classes::Ord;
        let is_own = |local: &Local| matches!(local.meaning, Meaning::Sibling { .. });
        let is_no_code = |hole: &Hole| code_within(self.source, text, hole.bytes.clone()).is_err();
        text.is_quoted()
            && !classes.intersects(Classes::NUMERIC)
            && (classes.intersects(textual)
                || locals.iter().all(is_own)
                || text.holes.iter().any(is_no_code))
    }

    fn undecided(&self, PendingLiteral { text, span, .. }: &PendingLiteral) -> Undecided {
        let names = free_names::of_text(text).into_iter();
        let scope = self.scope.strict().unwrap_or(self.scope);
        Undecided {
            library: scope.library(),
            expr: Expr::new(ExprKind::Literal(Literal::Text(text.clone())), *span),
            source: self.source.clone(),
            names: names
                .map(|name| (name.clone(), scope.find(&name)))
                .collect(),
        }
    }

    fn check_holes(
        &mut self,
        PendingLiteral { text, span, ty, .. }: &PendingLiteral,
    ) -> Result<Vec<Code>> {
        let (mut codes, mut steps) = (Vec::new(), Vec::new());
        for Hole { bytes, role } in &text.holes {
            let expr = code_within(self.source, text, bytes.clone())?;
            let written = &text.value[bytes.clone()];
            let is_nested = mem::replace(&mut self.is_in_hole, true);
            let inferred = self.infer_hole(&expr, written, ty);
            self.is_in_hole = is_nested;
            let (code, actual) =
                inferred.map_err(|error| with_advice(error, written, is_nested))?;
            codes.push(code);
            steps.push((*role, actual, expr.span));
        }
        let name = self.solver.name_of(ty).or_else(|| {
            let names = steps
                .iter()
                .map(|(_, actual, _)| self.solver.name_of(actual));
            names.flatten().find(|&name| name == Named::Function)
        });
        let container = name
            .filter(|&name| name == Named::SEQUENCE)
            .unwrap_or(Named::Pattern);
        let is_function = name == Some(Named::Function);
        let item = match is_function {
            true => ty.clone(),
            false => self.container(container, *span, ty, None)?,
        };
        for (role, actual, span) in steps {
            let item = match role {
                HoleRole::Step => item.clone(),
                HoleRole::Rate => Named::Rational.into(),
                HoleRole::Count => Named::Int.into(),
                HoleRole::ChordName => Type::string(),
            };
            if role == HoleRole::Step && is_function {
                self.fit(&actual, &item, span, None)?;
            } else {
                self.pending.push(Pending::Hole(PendingHole {
                    actual,
                    container,
                    item,
                    span,
                }));
            }
        }
        if is_function {
            self.require_pattern_result(ty, *span)?;
        }
        Ok(codes)
    }

    /// No step is a list, so brackets that would make it one, as in `(id [0])`, are mini-notation.
    fn infer_hole(&mut self, expr: &Expr, written: &str, whole: &Type) -> Result<(Code, Type)> {
        let mut is_list = false;
        if written.contains('[') {
            self.attempt(|checker| {
                let (_, ty) = checker.infer(expr).ok()?;
                let ty = checker.solver.resolve(&ty).ok()?;
                is_list = ty.name() == Some(Named::List) && !ty.is_string();
                None::<()>
            });
        }
        let expected = match self.solver.name_of(whole) {
            _ if !is_list => return self.infer(expr),
            Some(Named::Function) => whole.clone(),
            Some(Named::SEQUENCE) => Named::SEQUENCE.of(self.solver.fresh()),
            _ => Named::Pattern.of(self.solver.fresh()),
        };
        Ok((self.check(expr, &expected, None)?, expected))
    }

    /// Functions can take turns only if what they give lies in time.
    fn require_pattern_result(&mut self, function: &Type, span: Span) -> Result {
        let mut result = function.clone();
        while let Some((_, rest)) = self.solver.as_function(&result) {
            result = rest;
        }
        let pattern = Named::Pattern.of(self.solver.fresh());
        (self.solver.unify(&result, &pattern))
            .map_err(|_| Error::of(TypeError::FunctionsGiveNoPattern).at(span))
    }

    fn settle_hole(
        &mut self,
        PendingHole {
            actual,
            container,
            item,
            span,
        }: &PendingHole,
    ) -> Result {
        let is_one_value = match self.solver.name_of(actual) {
            Some(name) => name != *container,
            // A number can be a pattern, which is the more general, but not a sequence.
            None => {
                *container == Named::SEQUENCE
                    && !self.solver.classes_of(actual).intersects(Classes::TEXT)
            }
        };
        if is_one_value && self.solver.unify(actual, item).is_ok() {
            return Ok(());
        }
        self.fit(actual, &container.of(item.clone()), *span, None)
    }
}
