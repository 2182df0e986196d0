//! The tokens of a text, as much as an editor needs of them.

use std::ops::Range;

use tidal_action::Source;

use crate::ast::Literal;
use crate::lexer;
use crate::token::{KEYWORDS, TokenKind};

/// One token. Only spaces and comments lie between two.
#[derive(Clone, Debug)]
pub struct Word {
    /// What it is.
    pub kind: WordKind,
    /// Its bytes.
    pub range: Range<usize>,
}

/// The kinds of token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WordKind {
    /// A variable, perhaps qualified.
    Name,
    /// A name with a capital.
    Constructor,
    /// An operator.
    Operator,
    /// A number or a character.
    Number,
    /// A string, with its quotes. The last of them may be missing.
    Text,
    /// A keyword, or a line for GHCi.
    Keyword,
    /// A bracket or other punctuation.
    Punctuation,
    /// Text that is no token.
    Bad,
}

/// All the words of `source`, in order.
pub fn words(source: &Source) -> Vec<Word> {
    let words = lexer::tokens(source).into_iter().map(|token| Word {
        kind: match token.kind {
            TokenKind::Name(_) => WordKind::Name,
            TokenKind::Constructor(_) => WordKind::Constructor,
            TokenKind::Operator(_) => WordKind::Operator,
            TokenKind::Literal(Literal::Text(_)) => WordKind::Text,
            TokenKind::Literal(_) => WordKind::Number,
            TokenKind::Reserved(word) if !KEYWORDS.contains(&word) => WordKind::Punctuation,
            TokenKind::Reserved(_) | TokenKind::GhciCommand(_) => WordKind::Keyword,
            TokenKind::Bad(_) if source.slice(token.span).starts_with('"') => WordKind::Text,
            TokenKind::Bad(_) => WordKind::Bad,
        },
        range: source.range(token.span),
    });
    words.collect()
}
