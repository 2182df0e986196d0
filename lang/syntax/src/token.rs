//! The words of the language.

use arcstr::ArcStr;
use tidal_pattern::{Error, Span};

use crate::ast::Literal;

#[derive(Clone, Debug)]
pub(crate) struct Token {
    pub kind: TokenKind,
    pub span: Span,
    /// Counted from 0, with a tab stop every eight columns as in Haskell.
    pub column: u32,
    pub starts_line: bool,
    /// Whether a blank line, or the start of the file, comes just before.
    pub starts_block: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum TokenKind {
    /// A variable, perhaps qualified: `fast`, `Map.lookup`.
    Name(ArcStr),
    /// A name with a capital: `Just`, `Pattern`.
    Constructor(ArcStr),
    Operator(ArcStr),
    Literal(Literal),
    /// A keyword, a bracket or other punctuation.
    Reserved(&'static str),
    /// A whole line for GHCi, without its colon.
    GhciCommand(ArcStr),
    /// Text that is no token. It fails the statement that it stands in.
    Bad(Error),
}

pub(crate) const KEYWORDS: &[&str] = &[
    "_", "case", "class", "data", "default", "deriving", "do", "else", "if", "import", "in",
    "infix", "infixl", "infixr", "instance", "let", "module", "newtype", "of", "then", "type",
    "where",
];

pub(crate) const PUNCTUATION: &[&str] = &[
    "(", ")", "[", "]", "{", "}", ",", ";", "`", "..", "::", "=", "\\", "|", "<-", "->", "@", "=>",
];

impl Token {
    pub(crate) fn is(&self, word: &str) -> bool {
        matches!(self.kind, TokenKind::Reserved(reserved) if reserved == word)
    }

    pub(crate) fn is_operator(&self, name: &str) -> bool {
        matches!(&self.kind, TokenKind::Operator(operator) if operator == name)
    }

    pub(crate) fn opens_bracket(&self) -> bool {
        matches!(self.kind, TokenKind::Reserved("(" | "[" | "{"))
    }

    pub(crate) fn closes_bracket(&self) -> bool {
        matches!(self.kind, TokenKind::Reserved(")" | "]" | "}"))
    }

    /// Whether a line that begins with this can only go on from the line above.
    pub(crate) fn continues(&self) -> bool {
        self.closes_bracket()
            || matches!(
                self.kind,
                TokenKind::Operator(_)
                    | TokenKind::Reserved(
                        "," | "`" | "|" | "=" | "then" | "else" | "in" | "where" | "deriving"
                    )
            )
    }
}
