//! Code that arrives a little at a time, as it does at GHCi's prompt.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;
use std::sync::Arc as Shared;

use tidal_action::slot::{Change, Slot};
use tidal_action::{Action, Diagnostic, Dialect, Moment, Source, StreamId};
use tidal_lang_core::scope::Scope;
use tidal_lang_core::types::notation;
use tidal_lang_core::types::wording::count;
use tidal_lang_library as library;
use tidal_lang_library::dialect::{self, DialectScope};
use tidal_lang_syntax::statement::{StatementForm, TIDALLY};
use tidal_pattern::memory::Account;

use crate::adviser::Adviser;
use crate::document::{Document, Effect, PromptScope, Reading};
use crate::{Options, Update};

/// The definitions that have been made at a prompt. One that has been replaced is kept only for as
/// long as another uses it.
pub struct Session {
    options: Options,
    memory: Account,
    /// The dialect that was last named.
    dialect: Dialect,
    prompt_scope: Shared<PromptScope>,
    moment: Moment,
    /// The streams that have been named.
    streams: BTreeSet<StreamId>,
    /// The instruments, effects and connections that have been set up.
    set_up: BTreeSet<Slot>,
    adviser: Adviser,
    /// How many definitions have been made, replaced ones included.
    defined: usize,
}

impl Session {
    /// A session with only the library in scope. Of the options it takes `dialect`, and `files`
    /// for a `:script` within a text; it looks for no boot file by itself.
    pub fn new(options: Options) -> Self {
        Self {
            dialect: options.dialect,
            options,
            memory: Account::default(),
            prompt_scope: Shared::default(),
            moment: Moment::default(),
            streams: BTreeSet::new(),
            set_up: BTreeSet::new(),
            adviser: Adviser::default(),
            defined: 0,
        }
    }

    /// Tells the next run what `getnow`, `getcps` and `getState` give.
    pub fn observe(&mut self, moment: Moment) {
        self.moment = moment;
    }

    /// Takes in the boot files that `files` gives, as a piece would: their definitions, instruments and
    /// effects, and the streams that they start.
    pub fn boot(&mut self) -> Update {
        self.enter(Source::new("", ""), Reading::Piece)
    }

    /// Runs every statement in order. One that fails costs only itself, and a bare value is printed.
    /// A dialect that the first line names holds for later texts too.
    pub fn run(&mut self, source: Source) -> Update {
        let source = source.or_dialect(self.dialect);
        self.dialect = source.dialect();
        self.enter(source, Reading::Prompt)
    }

    fn enter(&mut self, source: Source, reading: Reading) -> Update {
        let document = self.read(source, reading);
        let (mut update, mut working) = (Update::default(), Vec::new());
        for position in 0..document.statements.len() {
            let effect = document.run(position);
            match effect.and_then(|effect| document.printing(effect, position)) {
                Ok(actions) => {
                    update.actions.extend(actions);
                    working.push(position);
                }
                Err(diagnostic) => update.diagnostics.push(diagnostic),
            }
        }
        self.keep(document, &working, &mut update);
        update
    }

    /// Runs the statements of a piece that touch these `lines`, counted from 1, with names as they are in
    /// the piece. Of its other statements and its boot files, only the instruments, effects and
    /// connections are taken that have not been set up yet.
    pub fn run_lines(&mut self, piece: Source, lines: RangeInclusive<usize>) -> Update {
        let document = self.read(piece.or_dialect(self.options.dialect), Reading::Piece);
        let (mut update, mut working) = (Update::default(), Vec::new());
        for position in 0..document.statements.len() {
            let ((first, last), is_boot) = (document.lines(position), document.is_boot(position));
            if !is_boot && first <= *lines.end() && last >= *lines.start() {
                match (document.run(position)).and_then(|it| document.printing(it, position)) {
                    Ok(actions) => {
                        update.actions.extend(actions);
                        working.push(position);
                    }
                    Err(diagnostic) => update.diagnostics.push(diagnostic),
                }
            } else if (is_boot
                || document.defines_graphs(position)
                || document.starts_stream(position))
                && let Ok(Effect::Actions(actions)) = document.run(position)
            {
                let is_new =
                    |it: &Action| setting_up(it).is_some_and(|it| !self.set_up.contains(&it));
                update.actions.extend(actions.into_iter().filter(is_new));
            }
        }
        self.keep(document, &working, &mut update);
        update
    }

    /// Takes in the definitions of a piece and of its boot files, for a player that plays the piece already.
    pub fn adopt(&mut self, piece: Source) {
        let document = self.read(piece.or_dialect(self.options.dialect), Reading::Piece);
        self.dialect = document.dialect();
        let all = Vec::from_iter(0..document.statements.len());
        self.streams = document.streams.take();
        Shared::make_mut(&mut self.prompt_scope).extend(document.into_prompt_scope(&all));
    }

    /// Tells it of `actions` that its player has been given by others.
    pub fn note(&mut self, actions: &[Action]) {
        for action in actions {
            match Change::of(action) {
                Change::Releases(slot) => drop(self.set_up.remove(&slot)),
                _ => self.set_up.extend(setting_up(action)),
            }
        }
    }

    /// Takes in a module's definitions, which may use each other in any order. Nothing runs.
    pub fn load(&mut self, source: Source) -> Update {
        let document = self.read(source.or_dialect(self.options.dialect), Reading::Module);
        let (mut update, mut working, mut passed_over) = (Update::default(), Vec::new(), 0);
        for (position, statement) in document.statements.iter().enumerate() {
            if matches!(
                statement.form,
                StatementForm::Expr(_) | StatementForm::Bind(..)
            ) {
                passed_over += 1;
                continue;
            }
            match document.run(position) {
                Ok(Effect::GhciCommand) => {}
                Ok(_) => working.push(position),
                Err(diagnostic) => update.diagnostics.push(diagnostic),
            }
        }
        update.passed_over = (passed_over > 0).then(|| {
            let statements = count(passed_over, "statement");
            format!("passed over {statements} that `:script` would run")
        });
        self.keep(document, &working, &mut update);
        update
    }

    /// The type of an expression, as Haskell writes it. Nothing is evaluated.
    ///
    /// # Errors
    /// The first fault in it.
    pub fn type_of(&self, source: Source) -> Result<String, Diagnostic> {
        let source = source.or_dialect(self.dialect);
        let name = source.text().trim().trim_matches(['(', ')']);
        match library::signature(name) {
            Some(written)
                if source.text().trim() == notation::prefix(name) && !self.defines(name) =>
            {
                Ok(written.to_owned())
            }
            _ => (self.prompt_scope.scheme_of(&source)).map(|scheme| notation::written(&scheme)),
        }
    }

    /// Each name in scope with its type, in alphabetical order. An operator has no brackets.
    pub fn names(&self) -> Vec<(String, String)> {
        let typed = |name: String| library::signature(&name).map(|ty| (name, ty.to_owned()));
        let own = (self.prompt_scope.definitions.iter())
            .filter(|(name, _)| *name != TIDALLY && !name.contains(' '))
            .map(|(name, definition)| (name.to_string(), notation::written(&definition.scheme)));
        let in_dialect = dialect::own_names(self.dialect)
            .into_iter()
            .filter_map(|name| {
                let definition = DialectScope(self.dialect).find(name).ok()??;
                Some((name.to_owned(), notation::written(&definition.scheme)))
            });
        let known = library::names().filter_map(typed).chain(in_dialect);
        let all: BTreeMap<_, _> = known.chain(own).collect();
        all.into_iter().collect()
    }

    /// Whether `name` has a meaning from the user or the dialect, and not the library's.
    pub fn defines(&self, name: &str) -> bool {
        self.prompt_scope.definitions.contains_key(name) || dialect::defines(self.dialect, name)
    }

    /// A count that rises with each text that has defined something.
    #[doc(hidden)]
    pub fn defined(&self) -> usize {
        self.defined
    }

    fn read(&mut self, source: Source, reading: Reading) -> Document {
        let prompt_scope = self.prompt_scope.clone();
        let document =
            Document::read_within(source, &self.options, &self.memory, reading, prompt_scope);
        document.moment.replace(self.moment.clone());
        document.streams.replace(std::mem::take(&mut self.streams));
        document
    }

    /// Keeps what the statements at `working` define, and adds the hints that are new.
    fn keep(&mut self, document: Document, working: &[usize], update: &mut Update) {
        (update.diagnostics).extend(self.adviser.news(document.hints(), &update.actions));
        self.note(&update.actions);
        self.moment = document.moment.take();
        self.streams = document.streams.take();
        let added = document.into_prompt_scope(working);
        self.defined += added.definitions.len();
        Shared::make_mut(&mut self.prompt_scope).extend(added);
    }
}

fn setting_up(action: &Action) -> Option<Slot> {
    Slot::set_by(action).filter(|slot| matches!(slot, Slot::Graph(..) | Slot::Setup(_)))
}
