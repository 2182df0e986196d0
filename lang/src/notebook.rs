//! One version of a file: what each name means at each place in it, and what each statement does.
//!
//! Definitions are checked when first needed, so a save costs only what it changed.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::sync::Arc as Shared;

use rustc_hash::FxHashMap;
use tidal_pattern::{ArcStr, ControlPattern, Error, Result, budget};

use crate::eval::convert::FromValue;
use crate::eval::io::{Io, World, rehearse, try_out};
use crate::eval::term::Code;
use crate::eval::value::Value;
use crate::eval::{Env, Thunk, evaluate, show::show};
use crate::library;
use crate::limits::{MAX_EVALUATION_STEPS, deeper};
use crate::scope::{Definition, Implementation, Scope};
use crate::syntax::ast::{Expr, ExprKind, Qualifier, Shape};
use crate::syntax::fixity::Fixity;
use crate::syntax::statement::{self, Form, Statement};
use crate::types::check::{self, Purpose};
use crate::types::{Named, Scheme, Type, wording};
use crate::{Action, Diagnostic, Moment, Origin, Source};

/// Lines are split into pieces, and those again at most once.
const SPLITTING_ROUNDS: usize = 2;

type Defined = Vec<(ArcStr, Shared<Definition>)>;

/// What a statement that works comes to.
pub(crate) enum Effect {
    Actions(Vec<Action>),
    /// A control pattern that is not sent anywhere.
    Pattern(ControlPattern),
    /// Any other bare expression, not evaluated yet.
    Value(Code, Type),
    /// A definition or an import.
    Nothing,
    /// A line for GHCi.
    Command,
}

enum Checked {
    NotYet,
    UnderWay,
    Done(Result<Shared<Defined>>),
}

pub(crate) struct Notebook {
    source: Source,
    pub statements: Vec<Statement>,
    /// The positions of the statements that define each name, in order.
    definers: FxHashMap<ArcStr, Vec<usize>>,
    checked: Vec<RefCell<Checked>>,
    /// The scheduler as the next statement to run will see it.
    pub moment: RefCell<Moment>,
}

/// Where a name leads from some statement.
#[derive(Default)]
struct Resolution {
    found: Option<Shared<Definition>>,
    /// The statements that were tried. All but the last are faulty.
    tried: Vec<usize>,
}

impl Notebook {
    pub(crate) fn read(source: Source) -> Self {
        let statements = statement::statements(&source, &library::is_action);
        let mut notebook = Self::of(source, statements);
        for _ in 0..SPLITTING_ROUNDS {
            let split: Vec<bool> = (0..notebook.statements.len())
                .map(|position| notebook.is_several(position))
                .collect();
            if !split.contains(&true) {
                break;
            }
            let pieces = |(statement, split): (Statement, bool)| {
                if split {
                    statement.pieces
                } else {
                    vec![statement]
                }
            };
            notebook = Self::of(
                notebook.source,
                notebook
                    .statements
                    .into_iter()
                    .zip(split)
                    .flat_map(pieces)
                    .collect(),
            );
        }
        notebook
    }

    fn of(source: Source, statements: Vec<Statement>) -> Self {
        let mut definers: FxHashMap<ArcStr, Vec<usize>> = FxHashMap::default();
        for (position, statement) in statements.iter().enumerate() {
            for name in statement.defined_names() {
                definers.entry(name).or_default().push(position);
            }
        }
        let checked = statements
            .iter()
            .map(|_| RefCell::new(Checked::NotYet))
            .collect();
        Self {
            source,
            statements,
            definers,
            checked,
            moment: RefCell::default(),
        }
    }

    /// Whether lines that were read as one statement make more sense as several.
    fn is_several(&self, position: usize) -> bool {
        let Statement { form, pieces, .. } = &self.statements[position];
        match form {
            _ if pieces.is_empty() => false,
            Form::Expr(expr) => {
                self.check(expr, Purpose::Statement, position).is_err()
                    && self.any_works(pieces, position)
            }
            _ => self.is_faulty_definition(position),
        }
    }

    fn any_works(&self, pieces: &[Statement], position: usize) -> bool {
        let does_something =
            |(_, ty): (Code, Type)| ty.name() == Some(Named::Io) || ty.is_control_pattern();
        pieces.iter().any(|piece| match &piece.form {
            Form::Expr(expr) => {
                self.check(expr, Purpose::Statement, position)
                    .is_ok_and(does_something)
                    || self.any_works(&piece.pieces, position)
            }
            other => !matches!(other, Form::Broken(_)),
        })
    }

    pub(crate) fn origin(&self, position: usize) -> Origin {
        Origin::new(&self.source, self.statements[position].span)
    }

    /// The first and the last line of a statement.
    pub(crate) fn lines(&self, position: usize) -> (usize, usize) {
        let span = self.statements[position].span;
        (
            self.source.line_at(span.start as usize),
            self.source.line_at(span.end.saturating_sub(1) as usize),
        )
    }

    /// Checks and evaluates a statement, and tries the patterns that it gives.
    pub(crate) fn run(&self, position: usize) -> Result<Effect, Diagnostic> {
        self.effect(position)
            .map_err(|error| self.origin(position).explain(&error))
    }

    fn effect(&self, position: usize) -> Result<Effect> {
        let expr = match &self.statements[position].form {
            Form::Expr(expr) => expr,
            Form::Bind(_, action) => self.definitions(position).map(|_| action)?,
            Form::Definitions(_) | Form::Broken(_) => {
                return self.definitions(position).map(|_| Effect::Nothing);
            }
            Form::Preamble => return Ok(Effect::Nothing),
            Form::Command => return Ok(Effect::Command),
        };
        let (code, ty) = self.check(expr, Purpose::Statement, position)?;
        match ty.name() {
            Some(Named::Io) => {
                let (mut actions, result) = self.perform(&code, position)?;
                actions.iter().try_for_each(rehearse)?;
                // As GHCi does, show what an action such as `getcps` gives.
                if actions.is_empty() && matches!(self.statements[position].form, Form::Expr(_)) {
                    let shown = with_evaluation_budget(|| show(&result.value()?, ty.item()));
                    actions.extend(shown.ok().filter(|text| text != "()").map(Action::Print));
                }
                Ok(Effect::Actions(actions))
            }
            Some(Named::Function) => {
                let missing = wording::count(wording::arity(&ty), "more argument");
                Err(Error::new(format!(
                    "this is a function that needs {missing}"
                )))
            }
            _ if ty.is_control_pattern() => {
                let pattern = with_evaluation_budget(|| {
                    ControlPattern::from_value(evaluate(&code, &Env::default())?)
                })?;
                try_out(&pattern).map(|()| Effect::Pattern(pattern))
            }
            _ => Ok(Effect::Value(code, ty)),
        }
    }

    /// Evaluates and prints what a bare expression gives.
    pub(crate) fn show(
        &self,
        position: usize,
        value: impl FnOnce() -> Result<Value>,
        ty: &Type,
    ) -> Result<Action, Diagnostic> {
        let shown = with_evaluation_budget(|| show(&value()?, Some(ty)));
        shown
            .map(Action::Print)
            .map_err(|error| self.origin(position).explain(&error))
    }

    fn check(&self, expr: &Expr, purpose: Purpose, position: usize) -> Result<(Code, Type)> {
        check::expression(
            expr,
            purpose,
            &self.source,
            &View {
                notebook: self,
                position,
            },
        )
    }

    fn perform(&self, action: &Code, position: usize) -> Result<(Vec<Action>, Thunk)> {
        let mut world = World {
            origin: self.origin(position),
            actions: Vec::new(),
            moment: self.moment.borrow().clone(),
        };
        let result = with_evaluation_budget(|| {
            Io::from_value(evaluate(action, &Env::default())?)?.run(&mut world)
        })?;
        self.moment.replace(world.moment);
        Ok((world.actions, result))
    }

    pub(crate) fn is_faulty_definition(&self, position: usize) -> bool {
        self.definitions(position).is_err()
    }

    fn definitions(&self, position: usize) -> Result<Shared<Defined>> {
        let cell = &self.checked[position];
        match &*cell.borrow() {
            Checked::Done(result) => return result.clone(),
            Checked::UnderWay => return Err(Error::new("this definition depends on itself")),
            Checked::NotYet => {}
        }
        cell.replace(Checked::UnderWay);
        let Statement { form, span, .. } = &self.statements[position];
        let defined = deeper(|| match form {
            Form::Definitions(decls) => check::definitions(
                decls,
                *span,
                &self.source,
                &View {
                    notebook: self,
                    position,
                },
            ),
            Form::Bind(shape, action) => self.bound(shape, action, position),
            Form::Broken(error) => Err(error.clone()),
            Form::Expr(_) | Form::Command | Form::Preamble => Ok(Vec::new()),
        });
        let defined = defined.map(Shared::new);
        cell.replace(Checked::Done(defined.clone()));
        defined
    }

    /// The names of `shape <- action`.
    fn bound(&self, shape: &Shape, action: &Expr, position: usize) -> Result<Defined> {
        let mut names = Vec::new();
        shape.each_name(&mut |name| names.push(name.clone()));
        let define = |name: crate::syntax::ast::Name| {
            let give = Expr::call_library("pure", vec![Expr::variable(name.clone())], name.span);
            let lines = vec![
                Qualifier::Bind(shape.clone(), action.clone()),
                Qualifier::Expr(give),
            ];
            let (code, ty) = self.check(
                &Expr::new(ExprKind::Do(lines), action.span),
                Purpose::Action,
                position,
            )?;
            let implementation = Implementation::Value(self.perform(&code, position)?.1);
            let scheme = Scheme::closing(ty.item().unwrap_or(&ty))?;
            Ok((
                name.text,
                Shared::new(Definition {
                    scheme,
                    fixity: Fixity::DEFAULT,
                    implementation,
                }),
            ))
        };
        names.into_iter().map(define).collect()
    }

    /// A name means its nearest definition above, else the library's, else the first below.
    fn resolve(&self, name: &str, position: usize) -> Resolution {
        let definers = self.definers.get(name).map_or(&[][..], Vec::as_slice);
        let (above, rest) =
            definers.split_at(definers.partition_point(|&definer| definer < position));
        let mut tried = Vec::new();
        let mut defined_by = |&definer: &usize| {
            tried.push(definer);
            let defined = self.definitions(definer).ok()?;
            defined
                .iter()
                .find(|(own, _)| own == name)
                .map(|(_, definition)| definition.clone())
        };
        let found = (above.iter().rev().find_map(&mut defined_by))
            .or_else(|| library::find(name))
            .or_else(|| {
                rest.iter()
                    .filter(|&&definer| definer != position)
                    .find_map(&mut defined_by)
            });
        Resolution { found, tried }
    }

    /// The statements that define what this one uses, directly or not.
    pub(crate) fn dependencies(&self, position: usize) -> BTreeSet<usize> {
        let (mut found, mut waiting) = (BTreeSet::new(), vec![position]);
        while let Some(user) = waiting.pop() {
            for name in self.statements[user]
                .free_names()
                .iter()
                .filter(|name| self.definers.contains_key(*name))
            {
                waiting.extend(
                    self.resolve(name, user)
                        .tried
                        .into_iter()
                        .filter(|&definer| found.insert(definer)),
                );
            }
        }
        found
    }
}

fn with_evaluation_budget<T>(work: impl FnOnce() -> T) -> T {
    budget::with(MAX_EVALUATION_STEPS, work)
}

/// The names as one statement sees them.
struct View<'a> {
    notebook: &'a Notebook,
    position: usize,
}

impl Scope for View<'_> {
    fn find(&self, name: &str) -> Result<Option<Shared<Definition>>> {
        match self.notebook.resolve(name, self.position) {
            Resolution { found: None, tried } if !tried.is_empty() => {
                let (line, _) = self.notebook.lines(tried[0]);
                Err(Error::new(format!(
                    "`{name}` cannot be used, because its definition on line {line} does not work"
                )))
            }
            Resolution { found, .. } => Ok(found),
        }
    }

    fn names(&self) -> Vec<String> {
        let mut own: Vec<String> = self
            .notebook
            .definers
            .keys()
            .map(ArcStr::to_string)
            .collect();
        own.sort();
        own.extend(library::names());
        own
    }
}
