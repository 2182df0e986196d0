//! One version of a file: what each name means at each place in it, and what each statement does.
//!
//! Definitions are checked when first needed, so a save costs only what it changed.

mod boot;
mod hints;
mod include;
mod inquiry;
mod meaning;
mod misspelt;
mod names;
mod prompt_scope;
mod roles;
mod stand_ins;

use std::cell::{Cell, OnceCell, RefCell};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc as Shared;

use rustc_hash::FxHashMap;
use tidal_action::{Action, Diagnostic, Dialect, Moment, Origin, Source, StreamId, slot};
use tidal_lang_core::check::{self, Purpose};
use tidal_lang_core::eval::convert::{FromValue, IntoValue};
use tidal_lang_core::eval::definition::{Definition, Implementation};
use tidal_lang_core::eval::io::{Io, IoState, try_pattern, try_patterns};
use tidal_lang_core::eval::term::Code;
use tidal_lang_core::eval::value::Value;
use tidal_lang_core::eval::{Env, Thunk, evaluate, show::show};
use tidal_lang_core::limits::{MAX_EVALUATION_STEPS, MAX_TRIAL_STEPS, deeper};
use tidal_lang_core::scope::Scope;
use tidal_lang_core::types::{Named, Scheme, Type, wording};
use tidal_lang_library as library;
use tidal_lang_library::old_spellings;
use tidal_lang_syntax::ast::{Expr, ExprKind, MatchPattern, Qualifier};
use tidal_lang_syntax::fixity::Fixity;
use tidal_lang_syntax::statement::{self, Statement, StatementForm};
use tidal_pattern::error::{NameError, TypeError};
use tidal_pattern::memory::Account;
use tidal_pattern::{ArcStr, ControlPattern, Error, Result, budget};

use crate::{Options, adviser, habits};
use include::Inclusions;
use names::StatementScope;
pub(crate) use prompt_scope::PromptScope;
pub(crate) use roles::Subjects;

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
    GhciCommand,
}

/// What a statement comes to, as far as it bears on whether its file defines a stream.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Outcome {
    /// It gives a stream a pattern.
    Plays,
    Fails,
    Other,
}

impl Outcome {
    fn of(effect: &Result<Effect>) -> Self {
        match effect {
            Ok(Effect::Actions(actions)) if actions.iter().any(slot::plays) => Self::Plays,
            Ok(_) => Self::Other,
            Err(_) => Self::Fails,
        }
    }
}

/// How a text is read, which decides whether a name can mean a definition below it.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Reading {
    /// A name means a definition below only if it means nothing else. A piece also has a boot file.
    Piece,
    /// A name never means a definition below.
    Prompt,
    /// A definition below ranks above the library's.
    Module,
}

enum Checked {
    NotYet,
    UnderWay,
    Done(Result<Shared<Defined>>),
}

/// The statements of one text and of the files that it reads, with what is known of each so far.
pub(crate) struct Document {
    inclusions: Inclusions,
    reading: Reading,
    prompt_scope: Shared<PromptScope>,
    memory: Account,
    pub statements: Vec<Statement>,
    /// The positions of the statements that define each name, in order.
    definers: FxHashMap<ArcStr, Vec<usize>>,
    checked: Vec<RefCell<Checked>>,
    /// Each statement's digest, once it has been asked for. One that leads to a circle has none.
    digests: RefCell<FxHashMap<usize, Option<u64>>>,
    /// The outcome of each statement that has been run or asked about.
    outcomes: RefCell<FxHashMap<usize, Outcome>>,
    /// The statements in which a name has been found to lead to a bus function.
    naming_a_bus: RefCell<BTreeSet<usize>>,
    /// Those in which `instrument` or `effect` stands.
    naming_a_definer: OnceCell<BTreeSet<usize>>,
    /// How many times a known name has been sought for an unknown one.
    suggestions: Cell<usize>,
    /// The scheduler as the next statement to run will see it.
    pub moment: RefCell<Moment>,
    /// The streams that have been named before it.
    pub streams: RefCell<BTreeSet<StreamId>>,
    /// The last part of the name of each module that is imported unqualified.
    imports: Vec<ArcStr>,
    /// The same part of the name of each module that is imported under another, by that other.
    aliases: BTreeMap<ArcStr, ArcStr>,
    /// Advice on each old spelling that has been met, by that spelling.
    hints: RefCell<BTreeMap<ArcStr, Diagnostic>>,
}

impl Document {
    pub(crate) fn read(source: Source, options: &Options, memory: &Account) -> Self {
        Self::read_within(source, options, memory, Reading::Piece, Shared::default())
    }

    pub(crate) fn read_within(
        source: Source,
        options: &Options,
        memory: &Account,
        reading: Reading,
        prompt_scope: Shared<PromptScope>,
    ) -> Self {
        let (inclusions, mut statements) = Inclusions::read(source, options, reading);
        if reading == Reading::Module {
            statements = statement::as_module(statements);
        }
        let mut document = Self::of(inclusions, memory, reading, prompt_scope, statements);
        for _ in 0..SPLITTING_ROUNDS {
            let split: Vec<bool> = (0..document.statements.len())
                .map(|position| document.is_several(position))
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
            document = Self::of(
                document.inclusions,
                memory,
                reading,
                document.prompt_scope,
                document
                    .statements
                    .into_iter()
                    .zip(split)
                    .flat_map(pieces)
                    .collect(),
            );
        }
        document
    }

    fn of(
        inclusions: Inclusions,
        memory: &Account,
        reading: Reading,
        prompt_scope: Shared<PromptScope>,
        statements: Vec<Statement>,
    ) -> Self {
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
            inclusions,
            memory: memory.clone(),
            hints: RefCell::default(),
            imports: (prompt_scope.imports.iter().cloned())
                .chain(statements.iter().filter_map(Statement::import))
                .collect(),
            aliases: (prompt_scope.aliases.clone().into_iter())
                .chain(statements.iter().filter_map(Statement::alias))
                .collect(),
            reading,
            prompt_scope,
            statements,
            definers,
            checked,
            digests: RefCell::default(),
            outcomes: RefCell::default(),
            naming_a_bus: RefCell::default(),
            naming_a_definer: OnceCell::new(),
            suggestions: Cell::new(0),
            moment: RefCell::default(),
            streams: RefCell::default(),
        }
    }

    /// Whether lines that were read as one statement make more sense as several.
    fn is_several(&self, position: usize) -> bool {
        let Statement { form, pieces, .. } = &self.statements[position];
        match form {
            _ if pieces.is_empty() => false,
            StatementForm::Expr(expr) => {
                self.check(expr, Purpose::Statement, position).is_err()
                    && self.any_works(pieces, position)
            }
            _ => self.is_faulty_definition(position),
        }
    }

    fn any_works(&self, pieces: &[Statement], position: usize) -> bool {
        let does_something = |(_, ty): (Code, Type)| {
            matches!(ty.name(), Some(Named::Io | Named::Data("Render"))) || ty.is_control_pattern()
        };
        pieces.iter().any(|piece| match &piece.form {
            StatementForm::Expr(expr) => {
                self.check(expr, Purpose::Statement, position)
                    .is_ok_and(does_something)
                    || self.any_works(&piece.pieces, position)
            }
            other => !matches!(other, StatementForm::Broken(_)),
        })
    }

    pub(crate) fn dialect(&self) -> Dialect {
        self.inclusions.piece().dialect()
    }

    pub(crate) fn origin(&self, position: usize) -> Origin {
        let statement = &self.statements[position];
        Origin::new(&statement.source, statement.span).naming_a_bus(self.names_a_bus(position))
    }

    /// Whether a statement names a bus function. That is known once it has been checked.
    fn names_a_bus(&self, position: usize) -> bool {
        self.naming_a_bus.borrow().contains(&position)
    }

    /// The first and the last line of a statement; or if it is another file's, of what included it.
    pub(crate) fn lines(&self, position: usize) -> (usize, usize) {
        self.inclusions.lines(&self.statements[position])
    }

    /// Checks and evaluates a statement, and tries the patterns that it gives.
    pub(crate) fn run(&self, position: usize) -> Result<Effect, Diagnostic> {
        let effect = match self.is_boot(position) {
            true => self.boot_effect(position),
            false => self.effect(position),
        };
        self.outcomes
            .borrow_mut()
            .insert(position, Outcome::of(&effect));
        let (origin, Statement { source, span, .. }) =
            (self.origin(position), &self.statements[position]);
        if let Ok(Effect::Actions(actions)) = &effect {
            let hint = adviser::on_tempo(actions, &origin);
            (self.hints.borrow_mut()).extend(hint.map(|hint| (hint.message().into(), hint)));
        }
        effect.map_err(|error| {
            let error = habits::explain(error, source, *span);
            origin.explain(&self.with_stand_ins(error, position))
        })
    }

    /// What a statement comes to. An action that has not been run is run for this answer alone,
    /// and later statements see nothing of what it did.
    pub(crate) fn outcome(&self, position: usize) -> Outcome {
        if let Some(&known) = self.outcomes.borrow().get(&position) {
            return known;
        }
        let expr = match &self.statements[position].form {
            _ if self.is_boot(position) => return Outcome::Other,
            StatementForm::Expr(expr) | StatementForm::Bind(_, expr) => expr,
            StatementForm::Broken(_) => return Outcome::Fails,
            StatementForm::Definitions(_)
            | StatementForm::GhciCommand(_)
            | StatementForm::Preamble => return Outcome::Other,
        };
        let outcome = match self.check(expr, Purpose::Statement, position) {
            Ok((_, ty)) if ty.name() == Some(Named::Io) => {
                let (moment, streams) =
                    (self.moment.borrow().clone(), self.streams.borrow().clone());
                let effect = self.effect(position);
                self.moment.replace(moment);
                self.streams.replace(streams);
                Outcome::of(&effect)
            }
            // A function is a statement that lacks an argument.
            Ok((_, ty)) if ty.name() != Some(Named::Function) => Outcome::Other,
            _ => Outcome::Fails,
        };
        self.outcomes.borrow_mut().insert(position, outcome);
        outcome
    }

    fn effect(&self, position: usize) -> Result<Effect> {
        self.memory.attempt(|| self.work_out(position))
    }

    fn work_out(&self, position: usize) -> Result<Effect> {
        let expr = match &self.statements[position].form {
            StatementForm::Expr(expr) => expr,
            StatementForm::Bind(_, action) => self.definitions(position).map(|_| action)?,
            StatementForm::Definitions(_) | StatementForm::Broken(_) => {
                return self.definitions(position).map(|_| Effect::Nothing);
            }
            StatementForm::Preamble => return Ok(Effect::Nothing),
            StatementForm::GhciCommand(_) => return Ok(Effect::GhciCommand),
        };
        let (code, ty) = self.check(expr, Purpose::Statement, position)?;
        match ty.name() {
            Some(Named::Io) => {
                let (mut actions, result) = self.perform(&code, position)?;
                budget::with(MAX_TRIAL_STEPS, || {
                    actions.iter().try_for_each(try_patterns)
                })?;
                // As GHCi does, show what an action such as `getcps` gives.
                if actions.is_empty()
                    && matches!(self.statements[position].form, StatementForm::Expr(_))
                {
                    let shown = with_evaluation_budget(|| show(&result.value()?, ty.item()));
                    actions.extend(shown.ok().filter(|text| text != "()").map(Action::Print));
                }
                Ok(Effect::Actions(actions))
            }
            Some(Named::Function) => {
                let missing = wording::arity(&ty);
                Err(Error::of(TypeError::TooFewArguments { missing }))
            }
            _ if ty.is_control_pattern() => {
                let pattern = with_evaluation_budget(|| {
                    ControlPattern::from_value(evaluate(&code, &Env::default())?)
                })?;
                try_pattern(&pattern).map(|()| Effect::Pattern(pattern))
            }
            _ => Ok(Effect::Value(code, ty)),
        }
    }

    /// What a statement does, where a bare expression is printed.
    pub(crate) fn printing(
        &self,
        effect: Effect,
        position: usize,
    ) -> Result<Vec<Action>, Diagnostic> {
        Ok(match effect {
            Effect::Actions(actions) => actions,
            // A line of notes may well be a number, or a text in quotes.
            _ if self.reading == Reading::Piece
                && self.statements[position].source.is_private() =>
            {
                Vec::new()
            }
            Effect::Pattern(pattern) => {
                let ty = Named::Pattern.of(Type::controls());
                vec![self.show(position, || Ok(pattern.into_value()), &ty)?]
            }
            Effect::Value(code, ty) => {
                vec![self.show(position, || evaluate(&code, &Env::default()), &ty)?]
            }
            Effect::Nothing | Effect::GhciCommand => Vec::new(),
        })
    }

    fn show(
        &self,
        position: usize,
        value: impl FnOnce() -> Result<Value>,
        ty: &Type,
    ) -> Result<Action, Diagnostic> {
        let origin = self.origin(position);
        let show = || {
            let value = value()?;
            match library::picture(&value)? {
                Some(pattern) => Ok(Action::draw(pattern, origin.clone())),
                None => show(&value, Some(ty)).map(Action::Print),
            }
        };
        let shown = self.memory.attempt(|| with_evaluation_budget(show));
        shown.map_err(|error| origin.explain(&error))
    }

    fn check(&self, expr: &Expr, purpose: Purpose, position: usize) -> Result<(Code, Type)> {
        let source = &self.statements[position].source;
        self.in_scope(position, |scope| {
            check::expression(expr, purpose, source, scope)
        })
    }

    /// Checks part of a statement, with names as they were in older versions if that is what it takes.
    fn in_scope<T>(&self, position: usize, check: impl Fn(&dyn Scope) -> Result<T>) -> Result<T> {
        let (checked, spellings) = old_spellings::check(
            &StatementScope {
                document: self,
                position,
            },
            &self.statements[position].words,
            &self.imports,
            check,
        )?;
        let is_meant =
            self.is_boot(position) || self.statements[position].source.dialect().is_old();
        for (name, advice) in spellings.into_iter().filter(|_| !is_meant) {
            let hint = self.origin(position).advise(&name, advice);
            self.hints.borrow_mut().entry(name).or_insert(hint);
        }
        Ok(checked)
    }

    pub(crate) fn is_boot(&self, position: usize) -> bool {
        self.inclusions.is_boot(&self.statements[position])
    }

    fn perform(&self, action: &Code, position: usize) -> Result<(Vec<Action>, Thunk)> {
        let mut io_state = IoState {
            route: self.route(position)?,
            streams: self.streams.take(),
            origin: self.origin(position),
            actions: Vec::new(),
            moment: self.moment.borrow().clone(),
        };
        let result = with_evaluation_budget(|| {
            Io::from_value(evaluate(action, &Env::default())?)?.run(&mut io_state)
        });
        self.streams.replace(io_state.streams);
        let result = result?;
        self.moment.replace(io_state.moment);
        Ok((io_state.actions, result))
    }

    pub(crate) fn is_faulty_definition(&self, position: usize) -> bool {
        self.definitions(position).is_err()
    }

    fn definitions(&self, position: usize) -> Result<Shared<Defined>> {
        let cell = &self.checked[position];
        match &*cell.borrow() {
            Checked::Done(result) => return result.clone(),
            Checked::UnderWay => return Err(Error::of(NameError::CircularDefinition)),
            Checked::NotYet => {}
        }
        cell.replace(Checked::UnderWay);
        let Statement {
            form, span, source, ..
        } = &self.statements[position];
        let define = || match form {
            StatementForm::Definitions(decls) => self.in_scope(position, |scope| {
                check::definitions(decls, *span, source, scope)
            }),
            StatementForm::Bind(match_pattern, action) => {
                self.bound(match_pattern, action, position)
            }
            StatementForm::Broken(error) => Err(error.clone()),
            StatementForm::Expr(_) | StatementForm::GhciCommand(_) | StatementForm::Preamble => {
                Ok(Vec::new())
            }
        };
        let defined = self.memory.attempt(|| deeper(define)).map(Shared::new);
        cell.replace(Checked::Done(defined.clone()));
        defined
    }

    /// The names of `match_pattern <- action`.
    fn bound(
        &self,
        match_pattern: &MatchPattern,
        action: &Expr,
        position: usize,
    ) -> Result<Defined> {
        let mut names = Vec::new();
        match_pattern.each_name(&mut |name| names.push(name.clone()));
        let define = |name: tidal_lang_syntax::ast::Name| {
            let give = Expr::call_library("pure", vec![Expr::variable(name.clone())], name.span);
            let lines = vec![
                Qualifier::Bind(match_pattern.clone(), action.clone()),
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
                    names_a_bus: self.names_a_bus(position),
                }),
            ))
        };
        names.into_iter().map(define).collect()
    }
}

fn with_evaluation_budget<T>(work: impl FnOnce() -> T) -> T {
    budget::with(MAX_EVALUATION_STEPS, work)
}
