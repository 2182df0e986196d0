//! Infers the types of a syntax tree (Hindley–Milner), and turns it into terms to evaluate.

mod apply;
mod binding;
mod declared;
mod expr;
mod matching;
mod mismatch;
mod notation;
mod record;
mod solver;
pub mod undefined;

use std::sync::Arc as Shared;

use tidal_action::Source;
use tidal_lang_syntax::ast::{Decl, Expr};
use tidal_lang_syntax::fixity::Fixity;
use tidal_pattern::error::TypeError;
use tidal_pattern::{ArcStr, Error, Result, Span, budget};

use crate::eval::definition::{Compiled, Definition, Implementation, make_ready};
use crate::eval::literal::LiteralSite;
use crate::eval::term::{Code, Group, Id, TermKind, TypeArguments};
use crate::eval::{Bindings, Env};
use crate::limits::MAX_CHECKING_STEPS;
use crate::scope::Scope;
use crate::types::{Classes, Named, Scheme, Type};
use declared::Declared;
use notation::Pending;
use solver::Solver;

/// What an expression is for, which decides types that it leaves open.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    /// A statement: an action, or else something to show.
    Statement,
    /// An action whose result gets a name.
    Action,
    /// A pattern to query.
    Pattern,
}

/// Checks an expression that stands alone, and returns its code and its type.
pub fn expression(
    expr: &Expr,
    purpose: Purpose,
    source: &Source,
    scope: &dyn Scope,
) -> Result<(Code, Type)> {
    Checker::run(source, scope, |checker| {
        let (ty, item) = (checker.solver.fresh(), checker.solver.fresh());
        let expected = match purpose {
            Purpose::Statement => ty,
            Purpose::Action => Named::Io.of(item),
            Purpose::Pattern => Named::Pattern.of(item),
        };
        let code = checker.check(expr, &expected, None)?;
        if purpose == Purpose::Statement {
            checker.guess_statement_type(&expected)?;
        }
        checker.finish(expr.span)?;
        Ok((code, checker.solver.resolve(&expected)?))
    })
}

/// Checks definitions that stand alone.
pub fn definitions(
    decls: &[Decl],
    span: Span,
    source: &Source,
    scope: &dyn Scope,
) -> Result<Vec<(ArcStr, Shared<Definition>)>> {
    let declared = budget::with(MAX_CHECKING_STEPS, || Declared::of(decls, scope))?;
    if declared.defined.is_empty() {
        return values(decls, span, source, scope);
    }
    for decl in decls {
        if let Decl::Function(name, _) = decl
            && declared.defined.contains_key(&name.text)
        {
            return Err(declared::defined_twice(name));
        }
    }
    let mut defined = values(decls, span, source, &declared)?;
    defined.extend(declared.defined);
    Ok(defined)
}

/// Those of the definitions that are of values.
fn values(
    decls: &[Decl],
    span: Span,
    source: &Source,
    scope: &dyn Scope,
) -> Result<Vec<(ArcStr, Shared<Definition>)>> {
    Checker::run(source, scope, |checker| {
        let groups = checker.decls(decls)?;
        checker.finish(span)?;
        let mut env = Env::default();
        let mut defined = Vec::new();
        for group in groups {
            let bindings = Bindings::standing_alone(group.clone(), env.clone());
            env = env.with_bindings(bindings.clone());
            for local in &checker.locals {
                if let Meaning::Member {
                    group: id,
                    index,
                    scheme,
                } = &local.meaning
                    && *id == group.id
                {
                    let implementation = Implementation::Member(bindings.clone(), *index);
                    let definition = Definition {
                        scheme: scheme.clone(),
                        fixity: local.fixity,
                        implementation,
                        names_a_bus: scope.has_named_a_bus(),
                    };
                    defined.push((local.name.clone(), Shared::new(definition)));
                }
            }
        }
        Ok(defined)
    })
}

/// Checks the library's own code against the type that it declares.
pub fn declared(
    expr: &Expr,
    scheme: &Scheme,
    source: &Source,
    scope: &dyn Scope,
) -> Result<Compiled> {
    let checked = Checker::run_alone(source, scope, |checker| {
        let (ty, variables) = checker.solver.instantiate(scheme)?;
        let code = checker.check(expr, &ty, None)?;
        let mut parameters = Vec::new();
        for (variable, classes) in variables.iter().zip(&scheme.parameters) {
            let &Type::Variable(index) = checker.solver.shallow(variable) else {
                return Err(Error::of(TypeError::LessGeneralThanDeclared));
            };
            // A type is handed over only if it has a class, and the code may go by it.
            if !checker.solver.keep_general(index).is_empty() && classes.is_empty() {
                return Err(Error::of(TypeError::UndeclaredClass));
            }
            parameters.extend((!classes.is_empty()).then_some(index));
        }
        checker.finish(expr.span)?;
        let group = Group {
            id: checker.new_id(),
            parameters,
            members: vec![code],
            recursive: false,
            holder: None,
        };
        Ok(Bindings::new(Shared::new(group), Env::default()))
    });
    checked.map(|(bindings, uses)| Compiled { bindings, uses })
}

/// A name that is bound inside the statement being checked.
#[derive(Clone)]
struct Local {
    name: ArcStr,
    fixity: Fixity,
    meaning: Meaning,
}

#[derive(Clone)]
enum Meaning {
    Parameter(Id, Type),
    /// A definition seen from within its own group, where it has just one type.
    Sibling {
        group: Id,
        index: usize,
        ty: Type,
    },
    Member {
        group: Id,
        index: usize,
        scheme: Scheme,
    },
}

struct Checker<'a> {
    source: &'a Source,
    scope: &'a dyn Scope,
    solver: Solver,
    locals: Vec<Local>,
    next_id: Id,
    /// Places in the code whose types are filled in once all are known.
    type_arguments: Vec<(TypeArguments, Vec<Type>)>,
    literals: Vec<(Shared<LiteralSite>, Type)>,
    pending: Vec<Pending>,
    /// The library code that is named, and is not ready to run.
    unready: Vec<Shared<Definition>>,
    /// Whether a fault would only make another reading be tried.
    is_trying: bool,
    /// Whether an expression inside mini-notation is being checked.
    is_in_hole: bool,
}

impl<'a> Checker<'a> {
    fn run<T>(
        source: &'a Source,
        scope: &'a dyn Scope,
        check: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let (checked, unready) = Self::run_alone(source, scope, check)?;
        make_ready(unready).map(|()| checked)
    }

    /// Leaves the library code that is named to the caller, since that may lead back to this code.
    fn run_alone<T>(
        source: &'a Source,
        scope: &'a dyn Scope,
        check: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<(T, Vec<Shared<Definition>>)> {
        let mut checker = Self {
            source,
            scope,
            solver: Solver::default(),
            locals: Vec::new(),
            next_id: 0,
            type_arguments: Vec::new(),
            literals: Vec::new(),
            pending: Vec::new(),
            unready: Vec::new(),
            is_trying: false,
            is_in_hole: false,
        };
        let checked = budget::with(MAX_CHECKING_STEPS, || check(&mut checker))?;
        Ok((checked, checker.unready))
    }

    fn may_run(&mut self, definition: &Shared<Definition>) {
        if definition.unready().is_some() {
            self.unready.push(definition.clone());
        }
    }

    fn new_id(&mut self) -> Id {
        self.next_id += 1;
        self.next_id
    }

    /// Runs `check`, and then forgets the names that it bound.
    fn scoped<T>(&mut self, check: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let outer = self.locals.len();
        let result = check(self);
        self.locals.truncate(outer);
        result
    }

    /// Runs `check`, and undoes all that it did if it returns `None`.
    fn attempt<T>(&mut self, check: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let (solver, scope) = (self.solver.snapshot(), self.scope);
        let (types, literals, pending) = (
            self.type_arguments.len(),
            self.literals.len(),
            self.pending.len(),
        );
        let was_trying = std::mem::replace(&mut self.is_trying, true);
        self.scope = scope.strict().unwrap_or(scope);
        let result = check(self);
        (self.scope, self.is_trying) = (scope, was_trying);
        if result.is_none() {
            self.solver = solver;
            self.type_arguments.truncate(types);
            self.literals.truncate(literals);
            self.pending.truncate(pending);
        }
        result
    }

    fn local(&self, name: &str) -> Option<&Local> {
        budget::charge(self.locals.len() as u64 / 16);
        self.locals.iter().rfind(|local| local.name == name)
    }

    fn type_arguments(&mut self, types: Vec<Type>) -> TypeArguments {
        let site = TypeArguments::default();
        if !types.is_empty() {
            self.type_arguments.push((site.clone(), types));
        }
        site
    }

    /// A use of a definition from outside the statement, and its type there.
    fn global(&mut self, definition: Shared<Definition>) -> Result<(Code, Type)> {
        self.may_run(&definition);
        let (ty, variables) = self.solver.instantiate(&definition.scheme)?;
        let types = if definition.takes_all_types() {
            variables
        } else {
            constrained(variables, &definition.scheme)
        };
        let types = self.type_arguments(types);
        Ok((TermKind::Global(definition, types).into(), ty))
    }

    /// A statement such as `return ()` is an action, and one such as `"bd sn"` a pattern.
    fn guess_statement_type(&mut self, ty: &Type) -> Result {
        let known = self.solver.resolve(ty)?;
        let container = match &known {
            Type::Applied(parts)
                if self
                    .solver
                    .classes_of(&parts[0])
                    .intersects(Classes::Monad | Classes::Applicative) =>
            {
                Named::Io
            }
            Type::Variable(_) if self.solver.classes_of(ty) == Classes::PrintfType => Named::Io,
            Type::Variable(_) if self.solver.classes_of(ty).intersects(Classes::TEXT) => {
                Named::Pattern
            }
            _ => return Ok(()),
        };
        let item = self.solver.fresh();
        // Where the guess does not fit, defaulting decides.
        let _ = self.solver.unify(ty, &container.of(item));
        Ok(())
    }

    /// What `draw` is given is colours if every string of open type names them. If not, it is
    /// characters, as in Tidal.
    fn guess_drawn_types(&mut self) -> Result {
        let drawn = self.solver.undecided(Classes::Drawable);
        if drawn.is_empty() {
            return Ok(());
        }
        let mut verdicts = Vec::new();
        for (site, ty) in &self.literals {
            if self.solver.resolve(ty)?.has_variables() {
                verdicts.extend(site.names_colours());
            }
        }
        if !verdicts.is_empty() && !verdicts.contains(&false) {
            for ty in drawn {
                // Where the guess does not fit, defaulting decides.
                let _ = self.solver.unify(&ty, &Named::Colour.into());
            }
        }
        Ok(())
    }

    /// Settles every type, and reads each literal whose type does not depend on a caller.
    fn finish(&mut self, span: Span) -> Result {
        self.settle_pending(0)?;
        self.guess_drawn_types()?;
        let preferred = self.preferred_types();
        self.solver
            .default_all(&preferred)
            .map_err(|cause| mismatch::unsettled(cause, span))?;
        for (site, types) in &self.type_arguments {
            site.set(
                types
                    .iter()
                    .map(|ty| self.solver.resolve(ty))
                    .collect::<Result<_>>()?,
            );
        }
        self.literals
            .iter()
            .try_for_each(|(site, ty)| site.settle(self.solver.resolve(ty)?))
    }
}

/// Takes an item for each of the scheme's parameters, and keeps those whose parameter has a class.
fn constrained<T>(each: Vec<T>, scheme: &Scheme) -> Vec<T> {
    each.into_iter()
        .zip(&scheme.parameters)
        .filter(|(_, classes)| !classes.is_empty())
        .map(|(one, _)| one)
        .collect()
}
