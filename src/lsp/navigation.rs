//! Where a name or a sound is defined, and the outline of a text.

use lsp_types::{DocumentSymbol, Location, Position, SymbolKind};
use tidal_lang::{Entry, EntryKind, Meaning, WordKind};

use super::questions::Subject;
use super::vetter::find_word;
use crate::folder;

/// The most characters of a statement that the outline shows.
const DETAIL: usize = 60;

pub(super) fn definition(subject: &Subject, position: Position) -> Option<Location> {
    let word = subject.word_at(position)?;
    if word.kind == WordKind::Text {
        let (before, after) = subject
            .text
            .source
            .text()
            .split_at(subject.text.offset(position));
        let is_letter = |it: char| it.is_alphanumeric() || "_-".contains(it);
        let start = before.trim_end_matches(is_letter).len();
        let end = before.len() + after.find(|it| !is_letter(it)).unwrap_or(after.len());
        return of_sound(subject, &subject.text.source.text()[start..end]);
    }
    match subject
        .analysis
        .meaning(subject.spelling(word), word.range.start)
    {
        Meaning::Own { source, range, .. } => subject.text.location(&source, range),
        Meaning::Library => None,
    }
}

fn of_sound(subject: &Subject, name: &str) -> Option<Location> {
    if let Some((_, source, range)) = subject
        .analysis
        .instruments()
        .into_iter()
        .rfind(|(own, ..)| own == name)
    {
        return subject.text.location(&source, range);
    }
    let sounds = subject.workspace.sounds()?;
    let (source, line) = match sounds.rig.place_of(name) {
        Some((source, line)) => (source.clone(), line),
        None => (folder::read(sounds.advice.file_of(name)?).ok()?, 1),
    };
    let start = source.line_range(line).start;
    let word = find_word(source.text(), start..source.text().len(), name);
    subject.text.location(&source, word.unwrap_or(start..start))
}

pub(super) fn outline(subject: &Subject) -> Vec<DocumentSymbol> {
    let symbol = |Entry { range, title, .. }: Entry| {
        let ((kind, name), code) = (title?, &subject.text.source.text()[range.clone()]);
        let words = Vec::from_iter(code.split_whitespace().take(DETAIL)).join(" ");
        let rest = words
            .strip_prefix(&name)
            .unwrap_or(&words)
            .trim_start_matches([' ', '$']);
        let range = subject.text.range(range);
        #[expect(deprecated, reason = "the field has to be given")]
        Some(DocumentSymbol {
            detail: Some(rest.chars().take(DETAIL).collect()),
            name,
            kind: match kind {
                EntryKind::Stream => SymbolKind::EVENT,
                EntryKind::Graph => SymbolKind::CLASS,
                EntryKind::Definition => SymbolKind::VARIABLE,
                EntryKind::Command => SymbolKind::FUNCTION,
            },
            range,
            selection_range: lsp_types::Range::new(range.start, range.start),
            tags: None,
            deprecated: None,
            children: None,
        })
    };
    subject
        .analysis
        .outline()
        .into_iter()
        .filter_map(symbol)
        .collect()
}
