//! One version of an open text. The editor counts lines from 0, and columns in the units of UTF-16.

use std::ops::{Range, RangeInclusive};
use std::path::{self, Path, PathBuf};

use lsp_types::{Location, Position, TextDocumentContentChangeEvent, Uri};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use tidal_lang::Source;

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'/')
    .remove(b':')
    .remove(b'.')
    .remove(b'-')
    .remove(b'_');

#[derive(Clone)]
pub(super) struct Text {
    pub(super) uri: Uri,
    /// One that has no file yet counts as lying in the current folder.
    pub(super) path: PathBuf,
    pub(super) version: i32,
    pub(super) source: Source,
}

impl Text {
    /// Every line ending is made `\n`, which moves no position.
    pub(super) fn new(uri: Uri, version: i32, text: &str) -> Self {
        let path = path_of(&uri).unwrap_or(absolute(Path::new("untitled.tidal")));
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        Self {
            source: Source::new(&path.to_string_lossy(), &text),
            uri,
            path,
            version,
        }
    }

    pub(super) fn edited(self, version: i32, changes: &[TextDocumentContentChangeEvent]) -> Self {
        changes
            .iter()
            .fold(Self { version, ..self }, |old, change| {
                let mut text = old.source.text().to_owned();
                let range = change.range.map_or(0..text.len(), |range| {
                    let [start, end] = [range.start, range.end].map(|it| old.offset(it));
                    start.min(end)..start.max(end)
                });
                text.replace_range(range, &change.text);
                Self::new(old.uri, version, &text)
            })
    }

    /// Whether the two are the very same version.
    pub(super) fn is(&self, other: &Self) -> bool {
        self.source.is_clone_of(&other.source)
    }

    pub(super) fn line(&self, line: u32) -> &str {
        &self.source.text()[self.source.line_range(line as usize + 1)]
    }

    /// A position past the end of its line is at that end.
    pub(super) fn offset(&self, position: Position) -> usize {
        let (line, mut units) = (self.source.line_range(position.line as usize + 1), 0);
        let found = self.source.text()[line.clone()]
            .char_indices()
            .find(|(_, it)| {
                units += it.len_utf16();
                units > position.character as usize
            });
        found.map_or(line.end, |(at, _)| line.start + at)
    }

    pub(super) fn range(&self, bytes: Range<usize>) -> lsp_types::Range {
        range_in(&self.source, bytes)
    }

    /// The lines from the blank one above `line` to the one below it. A blank line is its own block.
    pub(super) fn block(&self, line: u32) -> RangeInclusive<u32> {
        let has_text = |line: &u32| !self.line(*line).trim().is_empty();
        let first = (0..=line).rev().take_while(has_text).last();
        first.unwrap_or(line)..=(line..u32::MAX).take_while(has_text).last().unwrap_or(line)
    }

    /// Some bytes of this text, or of a file that it reads.
    pub(super) fn location(&self, source: &Source, bytes: Range<usize>) -> Option<Location> {
        let uri = match source.is_clone_of(&self.source) {
            true => self.uri.clone(),
            false => uri_of(Path::new(source.name()))?,
        };
        Some(Location::new(uri, range_in(source, bytes)))
    }
}

fn range_in(source: &Source, bytes: Range<usize>) -> lsp_types::Range {
    let position = |offset: usize| {
        let line = source.line_at(offset);
        let before = &source.text()
            [source.line_range(line).start..source.text().floor_char_boundary(offset)];
        Position::new(line as u32 - 1, before.encode_utf16().count() as u32)
    };
    lsp_types::Range::new(position(bytes.start), position(bytes.end))
}

fn absolute(path: &Path) -> PathBuf {
    path::absolute(path).unwrap_or(path.to_owned())
}

fn path_of(uri: &Uri) -> Option<PathBuf> {
    let path = percent_decode_str(uri.as_str().strip_prefix("file://")?).decode_utf8_lossy();
    Some(match path.strip_prefix('/') {
        // As in `file:///C:/set.tidal`, and `file://server/share/set.tidal`.
        Some(on_a_drive) if cfg!(windows) => on_a_drive.into(),
        None if cfg!(windows) => format!("//{path}").into(),
        _ => path.trim_start_matches("localhost").into(),
    })
}

fn uri_of(path: &Path) -> Option<Uri> {
    let written = absolute(path)
        .to_string_lossy()
        .replace(path::MAIN_SEPARATOR, "/");
    let escaped = utf8_percent_encode(written.trim_start_matches('/'), ESCAPED);
    format!("file:///{escaped}").parse().ok()
}
