//! What to say about a name that nothing defines.

use tidal_pattern::error::NameError;
use tidal_pattern::{Error, ErrorKind, Span};

use super::Checker;
use crate::other_words::tidal_name;
use crate::scope::{Elsewhere, nearest_name};

/// Whether an error is about such a name.
pub fn is_undefined(error: &Error) -> bool {
    matches!(error.kind(), ErrorKind::Name(NameError::Undefined { .. }))
}

impl Checker<'_> {
    pub(super) fn undefined(&self, name: &str, span: Span) -> Error {
        let error = Error::of(NameError::Undefined {
            name: name.to_string(),
        })
        .at(span);
        if self.is_trying {
            return error;
        }
        let (hint, instead) = self.remedy(name, span);
        let error = error.with_hint(hint);
        // The span takes in any brackets around the name, which must stay.
        let start = (self.source.slice(span).find(name)).map(|at| span.start as usize + at);
        match start.zip(instead) {
            Some((start, text)) => {
                error.with_replacement(self.source.span(start..start + name.len()), text)
            }
            None => error,
        }
    }

    /// Whether the line of `span` has a unit in it, or defines an instrument or an effect.
    fn is_about_signals(&self, span: Span) -> bool {
        let (before, after) = self.source.text().split_at(self.source.range(span).start);
        let halves = [before.rsplit('\n').next(), after.lines().next()];
        let has = |word: &str| halves.iter().flatten().any(|half| half.contains(word));
        ["S.", "instrument ", "effect "].into_iter().any(has)
    }

    /// A hint, and perhaps what to write in place of the name.
    fn remedy(&self, name: &str, span: Span) -> (String, Option<String>) {
        if let Some(Elsewhere { file, setting }) = self.scope.file_defining(name) {
            let or_set = setting
                .map(|it| format!("put {it}, or "))
                .unwrap_or_default();
            let hint =
                format!("It is in `{file}`: to use that, {or_set}add the line `:script {file}`.");
            return (hint, None);
        }
        let mut known = self.scope.names();
        known.extend(self.locals.iter().map(|local| local.name.to_string()));
        let nearest = nearest_name(name, &known);
        let is_mistake = |near: &str| {
            name.len() > 2 && strsim::osa_distance(&name.to_lowercase(), &near.to_lowercase()) <= 1
        };
        let before = self.source.text()[..self.source.range(span).start].trim_end();
        let word_before = before.rsplit([' ', '\n', '(', '[', '$']).next();
        let stream = (name.strip_prefix('d')).and_then(|number| number.parse::<u32>().ok());
        let suggest = |near: &str| (format!("Did you mean `{near}`?"), Some(near.to_owned()));
        let unit = format!("S.{name}");
        if known.contains(&unit) && self.is_about_signals(span) {
            return suggest(&unit);
        }
        match (nearest, word_before, stream) {
            (_, _, Some(stream)) => (
                format!("`d1` to `d16` are; for more, write `p {stream}`."),
                Some(format!("p {stream}")),
            ),
            (_, before, _)
                if before != Some("s")
                    && let Some(own) = tidal_name(name) =>
            {
                (format!("Here that is `{own}`."), Some(own.to_owned()))
            }
            (Some(near), ..) if is_mistake(near) => suggest(near),
            (_, Some("s" | "sound"), _) => (
                format!("If it is a sound, put it in quotes: `\"{name}\"`."),
                Some(format!("\"{name}\"")),
            ),
            (_, Some("#"), _) => {
                let search = format!("`tidal-synth doc {name}` searches the controls");
                (
                    format!("{search}, and `pF \"{name}\"` makes one of your own."),
                    None,
                )
            }
            (Some(near), ..) => suggest(near),
            (None, ..) => (
                "Define it with `let`, or search with `tidal-synth doc WORD`.".to_owned(),
                None,
            ),
        }
    }
}
