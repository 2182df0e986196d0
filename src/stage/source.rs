//! A statement, folded to the width of its lane, with the sounding steps lit.

use std::ops::Range;

use ratatui::style::Style;
use ratatui::text::{Line, Span};

use crate::terminal;

/// A character to show, and the byte of the statement that it stands for.
type Glyph = (usize, char);

#[derive(Default)]
pub(super) struct Folded {
    rows: Vec<Vec<Glyph>>,
    /// The first row on show.
    top: usize,
}

impl Folded {
    /// Joins the lines of `text` without their comments, and breaks them between words.
    pub(super) fn new(text: &str, width: usize) -> Self {
        let (mut rows, mut row, mut used) = (Vec::new(), Vec::new(), 0);
        for word in squeezed(text).split_inclusive(|(_, character)| *character == ' ') {
            let columns = |&(_, character): &Glyph| columns(character);
            let letters = word.iter().filter(|(_, character)| *character != ' ');
            let mut needed: usize = letters.map(columns).sum();
            for glyph in word {
                if used > 0 && glyph.1 != ' ' && used + needed.max(columns(glyph)) > width {
                    rows.push(std::mem::take(&mut row));
                    used = 0;
                }
                row.push(*glyph);
                (used, needed) = (used + columns(glyph), 0);
            }
        }
        rows.push(row);
        Self { rows, top: 0 }
    }

    pub(super) fn height(&self) -> usize {
        self.rows.len()
    }

    /// Moves only when none of the `steps` is among the `height` rows on show.
    pub(super) fn scroll_to(&mut self, steps: &[Range<usize>], height: usize) {
        let row_of = |step: &Range<usize>| {
            (self.rows).partition_point(|row| row.last().is_some_and(|(at, _)| *at < step.start))
        };
        let shown = self.top..self.top + height;
        if !steps.iter().any(|step| shown.contains(&row_of(step))) {
            self.top = steps.iter().map(row_of).min().unwrap_or(self.top);
        }
        self.top = self.top.min(self.rows.len().saturating_sub(height));
    }

    /// The rows on show. The last ends with `…` if the statement goes on.
    pub(super) fn lines(&self, height: usize, lit: &[Range<usize>], light: Style) -> Vec<Line<'_>> {
        let is_lit = |&(at, _): &Glyph| lit.iter().any(|step| step.contains(&at));
        let span = |run: &[Glyph]| {
            let text: String = run.iter().map(|(_, character)| character).collect();
            Span::styled(text, if is_lit(&run[0]) { light } else { Style::new() })
        };
        let mut lines: Vec<Line> = (self.rows.iter().skip(self.top).take(height))
            .map(|row| {
                row.chunk_by(|a, b| is_lit(a) == is_lit(b))
                    .map(span)
                    .collect()
            })
            .collect();
        if let Some(last) = lines.last_mut()
            && self.top + height < self.rows.len()
        {
            last.push_span("…");
        }
        lines
    }
}

pub(super) fn columns(character: char) -> usize {
    Span::raw(&*character.encode_utf8(&mut [0; 4])).width()
}

/// The text with no line comments, one space for each gap, and control characters escaped.
fn squeezed(text: &str) -> Vec<Glyph> {
    let mut glyphs: Vec<Glyph> = Vec::new();
    let (mut in_string, mut in_comment, mut previous) = (false, false, ' ');
    for (at, character) in text.char_indices() {
        match character {
            '\n' => in_comment = false,
            _ if in_comment => continue,
            '"' if previous != '\\' => in_string = !in_string,
            '-' if !in_string && text[at..].starts_with("--") => in_comment = true,
            _ => {}
        }
        previous = character;
        if in_comment || character.is_whitespace() {
            if glyphs.last().is_some_and(|(_, last)| *last != ' ') {
                glyphs.push((at, ' '));
            }
        } else if terminal::is_control(character) {
            glyphs.extend(character.escape_default().map(|shown| (at, shown)));
        } else {
            glyphs.push((at, character));
        }
    }
    glyphs
}
