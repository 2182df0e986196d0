//! What the user is told about their code.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use tidal_pattern::error::{Advice, NameError};
use tidal_pattern::{Error, ErrorKind, Span};

use crate::source::Source;

/// A place that runs over more lines than this is shown by its first ones.
const MAX_LINES_SHOWN: usize = 4;

/// Characters of a message. Only a message that quotes the user at length comes near it.
const MAX_MESSAGE: usize = 400;

/// How much a [`Diagnostic`] matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// Something failed.
    Error,
    /// The code works, and this is only advice.
    Hint,
}

/// An error or a hint, with the place that it is about.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    severity: Severity,
    content: Error,
    source: Source,
    span: Span,
}

impl Diagnostic {
    /// Whether something failed. If not, this is only advice.
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// How much it matters.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// What is wrong, as data.
    pub fn kind(&self) -> &ErrorKind {
        self.content.kind()
    }

    /// The text that it is about: the piece, or a file that the piece reads.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// The bytes of that text that it points to.
    pub fn range(&self) -> Range<usize> {
        self.source.range(self.span)
    }

    /// The line that it points to, counted from 1.
    pub fn line(&self) -> usize {
        self.source.line_at(self.span.start as usize)
    }

    /// The character of that line that it points to, counted from 1.
    pub fn column(&self) -> usize {
        let start = self.source.line_range(self.line()).start;
        self.source.text()[start..self.range().start]
            .chars()
            .count()
            + 1
    }

    /// What is wrong, without the place or the advice.
    pub fn message(&self) -> &str {
        self.content.message()
    }

    /// How to put it right, in words.
    pub fn hint(&self) -> Option<&str> {
        self.content.hint()
    }

    /// A change that would put it right: some bytes of its [source](Self::source), and the text to
    /// write in their place.
    pub fn replacement(&self) -> Option<(Range<usize>, &str)> {
        let change = self.content.replacement()?;
        (self.source.holds(change.span)).then(|| (self.source.range(change.span), &*change.text))
    }

    /// The same, with a [replacement](Self::replacement).
    #[must_use]
    pub fn with_replacement(mut self, bytes: Range<usize>, text: &str) -> Self {
        self.content = self.content.with_replacement(self.source.span(bytes), text);
        self
    }

    /// The message, and after it the name of the file and the line.
    pub fn brief(&self) -> String {
        format!(
            "{} ({}:{})",
            self.message(),
            self.source.name(),
            self.line()
        )
    }

    /// The whole message, for a terminal: control characters in the user's text are made visible.
    pub fn render(&self, colour: bool) -> String {
        let (line, place) = (self.line(), self.range());
        let title = match self.content.hint() {
            Some(hint) => format!("{} {}", sentence(self.message()), sentence(hint)),
            None => sentence(self.message()),
        };
        let start = self.source.line_range(line).start;
        if !self.is_error() || self.source.is_private() {
            let column = self.column();
            let label = if self.is_error() { "error" } else { "hint" };
            return format!(
                "{label}: {}:{line}:{column}: {title}",
                visible(self.source.name())
            );
        }
        let last_line = self
            .source
            .line_at(place.end.saturating_sub(1))
            .clamp(line, line + MAX_LINES_SHOWN - 1);
        let end = self.source.line_range(last_line).end;
        // One byte for another, so that the place stays where it is.
        let shown =
            self.source.text()[start..end].replace(|c| matches!(c, '\u{80}'..='\u{9f}'), "¤");
        let snippet = Snippet::source(shown)
            .line_start(line)
            .path(visible(self.source.name()))
            .fold(false)
            .annotation(
                AnnotationKind::Primary.span(place.start - start..place.end.min(end) - start),
            );
        let renderer = if colour {
            Renderer::styled()
        } else {
            Renderer::plain()
        };
        renderer.render(&[Level::ERROR.primary_title(title).element(snippet)])
    }
}

/// With a capital and a full stop, and no longer than is useful.
fn sentence(text: &str) -> String {
    let mut characters = text.chars();
    let mut sentence: String = characters
        .next()
        .into_iter()
        .flat_map(char::to_uppercase)
        .collect();
    sentence.extend(characters.by_ref().take(MAX_MESSAGE));
    if characters.next().is_some() {
        sentence.push('…');
    } else if !sentence.ends_with(['.', '?', '!']) {
        sentence.push('.');
    }
    visible(&sentence)
}

fn visible(text: &str) -> String {
    text.replace('\n', " ")
        .replace(char::is_control, "\u{fffd}")
}

/// The statement that a pattern came from.
#[derive(Clone, Debug)]
pub struct Origin {
    source: Source,
    span: Span,
    names_a_bus: bool,
}

impl Origin {
    /// The statement that `span` covers in `source`.
    pub fn new(source: &Source, span: Span) -> Self {
        Self {
            source: source.clone(),
            span,
            names_a_bus: false,
        }
    }

    /// The same statement, with the answer that [`names_a_bus`](Self::names_a_bus) is to give.
    #[doc(hidden)]
    #[must_use]
    pub fn naming_a_bus(self, names_a_bus: bool) -> Self {
        Self {
            names_a_bus,
            ..self
        }
    }

    /// Whether the statement names a function such as `lpfbus`, itself or through any definition that
    /// it uses. Its events can then set a bus without having an onset.
    pub fn names_a_bus(&self) -> bool {
        self.names_a_bus
    }

    /// The text that it stands in.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// The line where the statement starts, counted from 1.
    pub fn line(&self) -> usize {
        self.source.line_at(self.span.start as usize)
    }

    /// The statement's text, which is empty if its source is [private](Source::private).
    pub fn text(&self) -> &str {
        match self.source.is_private() {
            true => "",
            false => self.source.slice(self.span),
        }
    }

    /// The bytes of [`text`](Self::text) that `span` covers, if it lies in this statement.
    pub fn locate(&self, span: Span) -> Option<Range<usize>> {
        let (own, found) = (self.source.range(self.span), self.source.range(span));
        let is_inside = self.source.holds(span) && own.start <= found.start && found.end <= own.end;
        (is_inside && !self.source.is_private())
            .then(|| found.start - own.start..found.end - own.start)
    }

    /// Advice about the first use of `word` in the statement, or else about its start.
    #[doc(hidden)]
    pub fn advise(&self, word: &str, advice: Advice) -> Diagnostic {
        let text = self.source.slice(self.span);
        let is_whole_word = |&(at, _): &(usize, &str)| {
            let is_letter = |c: char| c.is_alphanumeric();
            !word.starts_with(is_letter)
                || !text[..at].ends_with(is_letter)
                    && !text[at + word.len()..].starts_with(is_letter)
        };
        let found = text.match_indices(word).find(is_whole_word);
        let (at, word) = found.unwrap_or_default();
        let start = self.span.start as usize + at;
        let place = self.source.span(start..start + word.len());
        Diagnostic {
            severity: Severity::Hint,
            ..self.explain(&Error::of(advice).at(place))
        }
    }

    /// Turns an error from the statement's pattern into a message that points to its cause.
    pub fn explain(&self, error: &Error) -> Diagnostic {
        let span = error
            .span()
            .filter(|&span| self.source.holds(span))
            .unwrap_or(self.span);
        let is_private =
            self.source.is_private() || error.span().is_some_and(Source::is_private_span);
        let content = match error.kind() {
            _ if !is_private => error.clone(),
            // These hold numbers of our own, and no words of the text.
            ErrorKind::Limit(limit) => Error::of(limit.clone()),
            _ => Error::of(NameError::InPrivateFile),
        };
        Diagnostic {
            severity: Severity::Error,
            content,
            source: self.source.clone(),
            span,
        }
    }
}
