//! Saying what a name means while its definition does not work.

use tidal_lang_library::{self as library, Role};
use tidal_pattern::Error;
use tidal_pattern::error::Advice;

use super::Document;

/// How many of the names of one faulty statement are looked up.
const MAX_NAMES: usize = 3;

impl Document {
    /// The error of a definition, with a word on each of its names that still means something else.
    pub(super) fn with_stand_ins(&self, error: Error, position: usize) -> Error {
        let mut names = self.statements[position].defined_names();
        names.dedup();
        let stand_in = |name: &str| {
            let instead = self.stand_in(name, position)?;
            Some(format!("Until this works, `{name}` is {instead}."))
        };
        let own = names.iter().filter(|name| !name.contains(' '));
        let mut hints: Vec<_> = (own.take(MAX_NAMES).filter_map(|name| stand_in(name))).collect();
        if hints.is_empty() {
            return error;
        }
        hints.splice(..0, error.hint().map(str::to_owned));
        error.with_hint(hints.join(" "))
    }

    /// Nothing else reports the fault of a boot file's definition, if another can take its place. Its
    /// own `d1` and the like are meant to do what the library's do.
    pub(super) fn note_stand_in(&self, name: &str, faulty: usize, user: usize) {
        if !self.is_boot(faulty)
            || self.is_boot(user)
            || library::roles(name).contains(&Role::Statement)
        {
            return;
        }
        let advice = |instead| Advice::StandsIn {
            name: name.to_owned(),
            line: self.origin(faulty).line(),
            instead,
        };
        if let Some(advice) = self.stand_in(name, user).map(advice) {
            let hint = self.origin(user).advise(name, advice);
            let mut hints = self.hints.borrow_mut();
            hints.entry(hint.message().into()).or_insert(hint);
        }
    }

    /// In words, the definition that works and that `name` means at a statement.
    fn stand_in(&self, name: &str, position: usize) -> Option<String> {
        let resolution = self.resolve(name, position);
        resolution.found?;
        let definer = (resolution.tried.last()).filter(|&&it| !self.is_faulty_definition(it));
        Some(match definer {
            Some(&definer) if self.is_boot(definer) => "the boot file's".to_owned(),
            Some(&definer) => format!("the one on line {}", self.lines(definer).0),
            None if self.prompt_scope.definitions.contains_key(name) => "as it was".to_owned(),
            None => "the library's".to_owned(),
        })
    }
}
