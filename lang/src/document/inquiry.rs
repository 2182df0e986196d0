//! Questions about a name at some place, which no statement asks.

use std::sync::Arc as Shared;

use tidal_lang_core::eval::definition::Definition;

use super::Document;

impl Document {
    /// The statement that defines what `name` means in the one at `position`, and the definition if it works.
    /// There is none for a name of the library's.
    pub(crate) fn definer(
        &self,
        name: &str,
        position: usize,
    ) -> Option<(usize, Option<Shared<Definition>>)> {
        let definer = match self.definers.get(name)?.contains(&position) {
            true => position,
            false => self.resolve(name, position).tried.pop()?,
        };
        let defined = self.definitions(definer).unwrap_or_default();
        let own = defined.iter().find(|(own, _)| own == name);
        Some((definer, own.map(|(_, definition)| definition.clone())))
    }
}
