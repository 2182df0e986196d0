//! The other files that a piece reads: its boot file, and those that it names with `:script`.

use std::cell::{OnceCell, RefCell};
use std::sync::Arc as Shared;

use rustc_hash::FxHashMap;
use tidal_action::{Dialect, Source};
use tidal_lang_core::scope::Elsewhere;
use tidal_lang_syntax::statement::{self, Statement, StatementForm};
use tidal_pattern::error::NameError;
use tidal_pattern::{ArcStr, Error};

use super::{Reading, boot};
use crate::limits::MAX_INCLUDED_FILES;
use crate::{Files, Options};

pub(super) struct Inclusions {
    piece: Source,
    files: Option<Shared<dyn Files>>,
    /// The dialect of each other file that names none.
    dialect: Dialect,
    /// Each file that was read, with the line of the piece that led to it; none from the boot file.
    included: Vec<(Source, Option<usize>)>,
    has_taken_a_new_name: bool,
    /// Whether the outermost file is a module, with or without a header.
    is_loaded: bool,
    neighbours: OnceCell<Vec<Source>>,
    defined_by_neighbour: RefCell<FxHashMap<String, Option<Elsewhere>>>,
}

impl Inclusions {
    /// The boot file's definitions, then the piece's statements with each script in its place.
    pub(super) fn read(
        piece: Source,
        options: &Options,
        reading: Reading,
    ) -> (Self, Vec<Statement>) {
        let (files, dialect) = (options.files.clone(), options.dialect);
        let boot_files = (files.as_ref().filter(|_| reading == Reading::Piece))
            .map_or(Vec::new(), |files| files.boot_files(&piece));
        let mut inclusions = Self {
            piece: piece.clone(),
            files,
            dialect,
            included: Vec::new(),
            has_taken_a_new_name: false,
            is_loaded: reading == Reading::Module,
            neighbours: OnceCell::new(),
            defined_by_neighbour: RefCell::default(),
        };
        let mut booted = Vec::new();
        for file in boot_files.into_iter().map(|file| file.or_dialect(dialect)) {
            inclusions.included.push((file.clone(), None));
            booted.extend(inclusions.expand(&file, &mut vec![file.clone()]));
        }
        let mut statements = boot::own_statements(booted);
        statements.extend(inclusions.expand(&piece, &mut vec![piece.clone()]));
        (inclusions, statements)
    }

    /// The statements of `source`. `open` holds the files that are being read, the outermost first.
    fn expand(&mut self, source: &Source, open: &mut Vec<Source>) -> Vec<Statement> {
        let mut expanded = Vec::new();
        if let Err(error) = source.named_dialect() {
            let first_line = source.span(source.line_range(1));
            expanded.push(Statement::broken(error, source, first_line));
        }
        let is_module = self.is_loaded && open.len() == 1 || has_module_header(source);
        for statement in self.split(source, is_module) {
            let Some(path) = script_path(&statement) else {
                expanded.push(statement);
                continue;
            };
            match self.open_script(source, path, open) {
                Ok(script) => {
                    let line = Some(self.lines(&statement).0).filter(|_| !self.is_boot(&statement));
                    self.included.push((script.clone(), line));
                    open.push(script.clone());
                    let statements = self.expand(&script, open);
                    expanded.extend(match has_module_header(&script) {
                        true => statement::as_module(statements),
                        false => statements,
                    });
                    open.pop();
                }
                Err(reason) => {
                    let error = Error::of(NameError::UnreadableScript {
                        path: path.to_string(),
                        reason,
                    });
                    expanded.push(Statement::broken(error, source, statement.span));
                }
            }
        }
        expanded
    }

    /// A new name such as `effect` starts no statement once this file or an earlier one has defined it.
    fn split(&mut self, source: &Source, is_module: bool) -> Vec<Statement> {
        let read = match is_module {
            true => statement::declarations,
            false => statement::statements,
        };
        if !self.has_taken_a_new_name {
            let statements = read(source, &boot::is_statement_word);
            let is_new =
                |name: &ArcStr| boot::is_statement_word(name) && !boot::is_stock_statement(name);
            let takes_one = |statement: &Statement| statement.defined_names().iter().any(is_new);
            self.has_taken_a_new_name = statements.iter().any(takes_one);
            if !self.has_taken_a_new_name {
                return statements;
            }
        }
        read(source, &boot::is_stock_statement)
    }

    fn open_script(&self, from: &Source, path: &str, open: &[Source]) -> Result<Source, String> {
        if self.included.len() >= MAX_INCLUDED_FILES {
            return Err(format!(
                "a piece can read at most {MAX_INCLUDED_FILES} files"
            ));
        }
        let script = self
            .files
            .as_ref()
            .ok_or("no files can be read from here")?
            .read(from, path)?;
        if open.iter().any(|outer| outer.text() == script.text()) {
            return Err("it leads back to itself".to_owned());
        }
        Ok(script.or_dialect(self.dialect))
    }

    pub(super) fn piece(&self) -> &Source {
        &self.piece
    }

    fn inclusion(&self, statement: &Statement) -> Option<Option<usize>> {
        self.included
            .iter()
            .find(|(source, _)| source.is_clone_of(&statement.source))
            .map(|(_, line)| *line)
    }

    pub(super) fn is_boot(&self, statement: &Statement) -> bool {
        self.inclusion(statement) == Some(None)
    }

    /// The first and the last line of the piece that a statement belongs to; 0 for the boot file.
    pub(super) fn lines(&self, statement: &Statement) -> (usize, usize) {
        let span = statement.span;
        match self.inclusion(statement) {
            Some(line) => (line.unwrap_or(0), line.unwrap_or(0)),
            None => (
                self.piece.line_at(span.start as usize),
                self.piece.line_at(span.end.saturating_sub(1) as usize),
            ),
        }
    }

    pub(super) fn neighbour_defining(&self, name: &str) -> Option<Elsewhere> {
        let files = self.files.as_ref()?;
        let search = || {
            let neighbours = self
                .neighbours
                .get_or_init(|| files.neighbours(&self.piece));
            let file = neighbours.iter().find(|file| defines(file, name))?.name();
            Some(Elsewhere {
                file: file.to_owned(),
                setting: files.setting_to_load(&self.piece, file),
            })
        };
        self.defined_by_neighbour
            .borrow_mut()
            .entry(name.to_owned())
            .or_insert_with(search)
            .clone()
    }
}

fn has_module_header(source: &Source) -> bool {
    let name = |line: &str| {
        Some(
            line.strip_prefix("module ")?
                .trim_start()
                .starts_with(char::is_uppercase),
        )
    };
    source.text().lines().any(|line| name(line) == Some(true))
}

/// The file that a `:script` or `:load` names.
fn script_path(statement: &Statement) -> Option<&str> {
    let StatementForm::GhciCommand(line) = &statement.form else {
        return None;
    };
    let (command, path) = line.split_once(char::is_whitespace)?;
    matches!(command, "script" | "load" | "l").then(|| path.trim().trim_matches('"'))
}

fn defines(file: &Source, name: &str) -> bool {
    // Most files can be ruled out without being parsed.
    let may_define = |line: &str| {
        let head = line.split_once('=').map_or("", |(head, _)| head);
        head.split([' ', '\t', '(', ')', ','])
            .take(8)
            .any(|word| word == name)
    };
    file.text().contains(name)
        && file.text().lines().any(may_define)
        && statement::statements(file, &boot::is_statement_word)
            .iter()
            .any(|statement| {
                statement
                    .defined_names()
                    .iter()
                    .any(|defined| defined == name)
            })
}
