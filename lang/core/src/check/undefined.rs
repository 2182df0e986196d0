//! What to say about a name that nothing defines.

use tidal_lang_syntax::error::error_at;
use tidal_pattern::{Error, Span};

use super::Checker;
use crate::scope::nearest_name;

const FAULT: &str = "is not defined";

/// Whether an error is about such a name.
pub fn is_undefined(error: &Error) -> bool {
    error.message().ends_with(FAULT)
}

impl Checker<'_> {
    pub(super) fn undefined(&self, name: &str, span: Span) -> Error {
        let error = error_at(span, format!("`{name}` {FAULT}"));
        match self.is_trying {
            true => error,
            false => error.with_hint(self.remedy(name, span)),
        }
    }

    fn remedy(&self, name: &str, span: Span) -> String {
        if let Some(file) = self.scope.file_defining(name) {
            return format!("It is in `{file}`: to use that, add the line `:script {file}`.");
        }
        let mut known = self.scope.names();
        known.extend(self.locals.iter().map(|local| local.name.to_string()));
        let nearest = nearest_name(name, &known);
        let is_slip = |near: &str| {
            name.len() > 2 && strsim::osa_distance(&name.to_lowercase(), &near.to_lowercase()) <= 1
        };
        let before = self.source.text()[..self.source.range(span).start].trim_end();
        let word_before = before.rsplit([' ', '\n', '(', '[', '$']).next();
        let stream = (name.strip_prefix('d')).and_then(|number| number.parse::<u32>().ok());
        match (nearest, word_before, stream) {
            (_, _, Some(stream)) => format!("`d1` to `d16` are; for more, write `p {stream}`."),
            (Some(near), ..) if is_slip(near) => format!("Did you mean `{near}`?"),
            (_, Some("s" | "sound"), _) => {
                format!("If it is a sound, put it in quotes: `\"{name}\"`.")
            }
            (_, Some("#"), _) => format!(
                "`tidal-synth doc {name}` searches the controls, and `pF \"{name}\"` makes one of your own."
            ),
            (Some(near), ..) => format!("Did you mean `{near}`?"),
            (None, ..) => "Define it with `let`, or search with `tidal-synth doc WORD`.".to_owned(),
        }
    }
}
