//! Advice on scales and chords that do not exist. As in Tidal, they play, and are no error.

use std::sync::Arc as Shared;

use tidal_action::Diagnostic;
use tidal_lang_core::scope::{Scope, nearest_name};
use tidal_lang_library as library;
use tidal_pattern::error::Advice;
use tidal_pattern::{chord, scale};

use super::{Document, StatementScope};

impl Document {
    /// Looks at the quotes that follow `scale`, `n` and `note`.
    pub(super) fn misspelt(&self) -> Vec<Diagnostic> {
        let mut hints = Vec::new();
        for (position, statement) in self.statements.iter().enumerate() {
            for pair in statement.words.windows(2) {
                let found = match (pair[0].as_str(), pair[1].strip_prefix('"')) {
                    ("scale", Some(text)) => unknown_scale(text),
                    ("n" | "note", Some(text)) => unknown_chord(text),
                    _ => None,
                };
                if let Some((name, nearest, advice)) =
                    found.filter(|_| self.is_library(&pair[0], position))
                {
                    let hint = self.origin(position).advise(name, advice);
                    let place = hint.range();
                    hints.push(match nearest.filter(|_| !place.is_empty()) {
                        Some(nearest) => hint.with_replacement(place, &nearest),
                        None => hint,
                    });
                }
            }
        }
        hints
    }

    fn is_library(&self, name: &str, position: usize) -> bool {
        let view = StatementScope {
            document: self,
            position,
        };
        matches!((view.find(name), library::find(name)), (Ok(Some(found)), Some(own)) if Shared::ptr_eq(&found, &own))
    }
}

/// The steps of some mini-notation. There are none if it holds parentheses or control inputs.
fn steps(text: &str) -> impl Iterator<Item = &str> {
    let plain = if text.contains(['(', '^']) { "" } else { text };
    plain.split(|c: char| !c.is_alphanumeric() && !"'_-".contains(c))
}

/// A name that does not exist, the one that was probably meant, and the advice to give.
type Misspelling<'a> = (&'a str, Option<String>, Advice);

fn unknown_scale(text: &str) -> Option<Misspelling<'_>> {
    let name = steps(text)
        .find(|name| name.starts_with(char::is_alphabetic) && scale::named(name).is_none())?;
    let nearest = nearest(name, scale::all().map(|(name, _)| name));
    Some((
        name,
        nearest.clone(),
        Advice::UnknownScale {
            name: name.to_owned(),
            nearest,
        },
    ))
}

fn unknown_chord(text: &str) -> Option<Misspelling<'_>> {
    let mut names = steps(text).filter_map(|step| step.split('\'').nth(1));
    let name = names.find(|name| !name.is_empty() && chord::named(name).is_none())?;
    let nearest = nearest(name, chord::all().map(|(name, _)| name));
    Some((
        name,
        nearest.clone(),
        Advice::UnknownChord {
            name: name.to_owned(),
            nearest,
        },
    ))
}

fn nearest(name: &str, known: impl Iterator<Item = &'static str>) -> Option<String> {
    nearest_name(name, &Vec::from_iter(known.map(String::from))).map(str::to_owned)
}
