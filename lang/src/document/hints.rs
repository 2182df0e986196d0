//! Advice on code that was written for an older Tidal.

use tidal_action::{Diagnostic, Dialect};
use tidal_lang_library::guess_dialect;
use tidal_pattern::error::Advice;

use super::{Document, Reading};

impl Document {
    /// Advice on the old spellings in the statements that have been checked.
    pub(crate) fn hints(&self) -> Vec<Diagnostic> {
        let mut hints: Vec<Diagnostic> = self.hints.borrow().values().cloned().collect();
        hints.extend(self.dialect_hint());
        hints.extend(self.misspelt());
        hints
    }

    /// The comment that a piece which looks old, and names no dialect, should start with.
    fn dialect_hint(&self) -> Option<Diagnostic> {
        let piece = self.inclusions.piece();
        let is_open = matches!(piece.named_dialect(), Ok(None));
        if self.reading != Reading::Piece || piece.dialect() != Dialect::Today || !is_open {
            return None;
        }
        let own = || {
            (self.statements.iter().enumerate()).filter(|(_, own)| piece.is_clone_of(&own.source))
        };
        let words: Vec<_> = own().flat_map(|(_, own)| &own.words).collect();
        let hints = self.hints.borrow();
        let spellings: Vec<_> = (words.iter().copied())
            .filter(|word| hints.contains_key(*word))
            .collect();
        let (dialect, word) = guess_dialect(&words, &spellings)?;
        let (position, _) = own().find(|(_, own)| own.words.contains(word))?;
        let advice = Advice::OldFile {
            dialect: dialect.to_string(),
        };
        let hint = self.origin(position).advise(word, advice);
        Some(hint.with_replacement(0..0, &format!("-- tidal {dialect}\n")))
    }
}
