//! The colour of each word, and of each part of mini-notation.

use std::ops::Range;

use lsp_types::{SemanticToken, SemanticTokenType as Colour, SemanticTokens, SemanticTokensLegend};
use tidal_lang::WordKind;

use super::questions::Subject;

const COLOURS: [Colour; 7] = [
    Colour::STRING,
    Colour::NUMBER,
    Colour::KEYWORD,
    Colour::COMMENT,
    Colour::FUNCTION,
    Colour::OPERATOR,
    Colour::TYPE,
];

pub(super) fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend {
        token_types: COLOURS.into(),
        token_modifiers: Vec::new(),
    }
}

pub(super) fn tokens(subject: &Subject) -> SemanticTokens {
    let (text, mut coloured, mut end) = (subject.text.source.text(), Vec::new(), 0);
    for word in subject.analysis.words() {
        coloured.push((end..word.range.start.max(end), Colour::COMMENT));
        end = word.range.end;
        let colour = match word.kind {
            WordKind::Name => Colour::FUNCTION,
            WordKind::Constructor => Colour::TYPE,
            WordKind::Operator => Colour::OPERATOR,
            WordKind::Number => Colour::NUMBER,
            WordKind::Keyword => Colour::KEYWORD,
            WordKind::Text => {
                coloured.extend(notation(text, word.range.clone()));
                continue;
            }
            WordKind::Punctuation | WordKind::Bad => continue,
        };
        coloured.push((word.range.clone(), colour));
    }
    coloured.push((end..text.len(), Colour::COMMENT));
    SemanticTokens {
        result_id: None,
        data: encoded(text, coloured),
    }
}

/// Rests are dim, and the signs that give a pattern its shape stand out from its words and numbers.
fn notation(text: &str, within: Range<usize>) -> Vec<(Range<usize>, Colour)> {
    let (mut parts, mut start) = (Vec::new(), within.start);
    while let Some(first) = text[start..within.end].chars().next() {
        let rest = &text[start..within.end];
        let is_number = rest
            .trim_start_matches('-')
            .starts_with(|it: char| it.is_ascii_digit());
        let length = match first.is_alphanumeric() || is_number {
            true => rest
                .find(|it: char| !it.is_alphanumeric() && !"_.-".contains(it))
                .unwrap_or(rest.len()),
            false => first.len_utf8(),
        };
        let word = &rest[..length];
        let colour = match first {
            _ if word.parse::<f64>().is_ok() && is_number => Colour::NUMBER,
            '~' | '-' | '_' => Colour::COMMENT,
            _ if first.is_alphanumeric() || first == '"' => Colour::STRING,
            _ => Colour::KEYWORD,
        };
        parts.push((start..start + length, colour));
        start += length;
    }
    parts
}

/// Each token counts its place from the one before, and none may go over the end of a line.
fn encoded(text: &str, coloured: Vec<(Range<usize>, Colour)>) -> Vec<SemanticToken> {
    let (mut tokens, mut last) = (Vec::new(), 0);
    let units = |text: &str| text.encode_utf16().count() as u32;
    for (range, colour) in coloured {
        let mut next = range.start;
        for line in text[range].split_inclusive('\n') {
            let (start, word) = (next + line.len() - line.trim_start().len(), line.trim());
            next += line.len();
            if let Some(between) = text.get(last..start).filter(|_| !word.is_empty()) {
                tokens.push(SemanticToken {
                    delta_line: between.matches('\n').count() as u32,
                    delta_start: units(between.rsplit('\n').next().unwrap_or_default()),
                    length: units(word),
                    token_type: COLOURS.iter().position(|it| *it == colour).unwrap_or(0) as u32,
                    token_modifiers_bitset: 0,
                });
                last = start;
            }
        }
    }
    tokens
}
