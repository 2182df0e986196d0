//! Cuts text into tokens. It never fails: what it cannot read becomes a bad token.

mod notation;

use num_bigint::BigInt;
use tidal_action::{Dialect, Source};
use tidal_pattern::error::{LimitError, SyntaxError};
use tidal_pattern::{Error, Span, Time};
use unicode_properties::{GeneralCategoryGroup, UnicodeGeneralCategory};

use crate::ast::{Enclosure, Literal, Text};
use crate::limits::{MAX_DIGITS, MAX_TEXT_LINES};
use crate::token::{KEYWORDS, PUNCTUATION, Token, TokenKind};
pub(crate) use notation::tokens_within;

const TAB_STOP: u32 = 8;

pub(crate) fn tokens(source: &Source) -> Vec<Token> {
    read_all(Lexer::new(source))
}

fn read_all(mut lexer: Lexer) -> Vec<Token> {
    let mut tokens = Vec::new();
    let mut gap = Gap {
        new_line: true,
        blank_line: true,
        fence: false,
    };
    let (mut fenced_until, mut next_command) = (0, 0);
    loop {
        lexer.skip_gap(&mut gap);
        let (start, column) = (lexer.at, lexer.column);
        let Some(first) = lexer.peek() else {
            return tokens;
        };
        let kind = lexer
            .token(first, gap.new_line)
            .unwrap_or_else(TokenKind::Bad);
        // GHCi's `:{` and `:}` enclose a block, blank lines and all.
        let fence =
            matches!(&kind, TokenKind::GhciCommand(command) if command == "{" || command == "}");
        if fence && start >= fenced_until {
            if next_command < lexer.at {
                let rest = lexer.rest();
                next_command = lexer.at + rest.find("\n:").unwrap_or(rest.len());
            }
            let is_closed = lexer.text[next_command..].starts_with("\n:}");
            fenced_until = if is_closed { next_command } else { 0 };
        }
        if !fence {
            tokens.push(Token {
                kind,
                span: lexer.span_from(start),
                column,
                starts_line: gap.new_line,
                starts_block: gap.fence || gap.blank_line && start >= fenced_until,
            });
        }
        gap = Gap {
            new_line: false,
            blank_line: false,
            fence,
        };
    }
}

/// What lay between two tokens.
struct Gap {
    new_line: bool,
    blank_line: bool,
    fence: bool,
}

struct Lexer<'a> {
    source: &'a Source,
    text: &'a str,
    at: usize,
    column: u32,
    /// Where the comments that are never closed open, in order, once one has been met.
    unclosed: Vec<usize>,
    /// For code inside a literal, the literal and the byte of it where `text` starts.
    within: Option<(&'a Text, usize)>,
    /// The byte from which brackets open mini-notation, if they do.
    notation_from: Option<usize>,
    /// How many bytes have been read after brackets that turned out not to open mini-notation.
    bytes_read_ahead: usize,
}

impl<'a> Lexer<'a> {
    fn new(source: &'a Source) -> Self {
        Self {
            source,
            text: source.text(),
            at: 0,
            column: 0,
            unclosed: Vec::new(),
            within: None,
            notation_from: (source.dialect() == Dialect::Mixed).then_some(0),
            bytes_read_ahead: 0,
        }
    }

    /// Where a byte of the text is in the source.
    fn offset(&self, at: usize) -> usize {
        (self.within).map_or(at, |(literal, start)| literal.offset(start + at) as usize)
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn rest_of_line(&self) -> &'a str {
        self.rest().split('\n').next().unwrap_or_default()
    }

    fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    fn peek_second(&self) -> Option<char> {
        self.rest().chars().nth(1)
    }

    fn span_from(&self, start: usize) -> Span {
        self.source.span(self.offset(start)..self.offset(self.at))
    }

    fn advance(&mut self, bytes: usize) -> &'a str {
        let taken = &self.rest()[..bytes];
        for character in taken.chars() {
            self.column = match character {
                '\n' => 0,
                '\t' => (self.column / TAB_STOP + 1) * TAB_STOP,
                _ => self.column + 1,
            };
        }
        self.at += bytes;
        taken
    }

    fn next(&mut self) -> Option<char> {
        let character = self.peek()?;
        self.advance(character.len_utf8());
        Some(character)
    }

    fn give_back_line_break(&mut self) {
        if self.text[..self.at].ends_with('\n') {
            self.at -= 1;
        }
    }

    fn take_while(&mut self, keep: impl Fn(char) -> bool) -> &'a str {
        self.advance(self.rest().find(|c| !keep(c)).unwrap_or(self.rest().len()))
    }

    fn skip_gap(&mut self, gap: &mut Gap) {
        loop {
            let breaks = self.take_while(is_space).matches('\n').count();
            gap.new_line |= breaks > 0;
            gap.blank_line |= breaks > 1;
            let rest = self.rest();
            // To GHC `--#` is an operator, but whoever types it is commenting out a control.
            if rest.starts_with("--") && (gap.new_line || !rest.starts_with("--> ")) {
                self.advance(self.rest_of_line().len());
            } else if let Some(length) = self.block_comment_length() {
                gap.new_line |= self.advance(length).contains('\n');
            } else {
                return;
            }
        }
    }

    /// The length of the `{- … -}` comment at the cursor, if there is a closed one.
    fn block_comment_length(&mut self) -> Option<usize> {
        if !self.rest().starts_with("{-") || self.unclosed.binary_search(&self.at).is_ok() {
            return None;
        }
        let (mut at, mut open) = (self.at + 2, vec![self.at]);
        while !open.is_empty() {
            match self.text.as_bytes().get(at..at + 2) {
                Some(b"{-") => open.push(at),
                Some(b"-}") => drop(open.pop()),
                Some(_) => {
                    at += 1;
                    continue;
                }
                None => {
                    self.unclosed = open;
                    return None;
                }
            }
            at += 2;
        }
        Some(at - self.at)
    }

    fn token(&mut self, first: char, starts_line: bool) -> Result<TokenKind, Error> {
        let start = self.at;
        let second = self.peek_second();
        if let Some(notation) = self.unquoted() {
            return notation;
        }
        match first {
            ':' if starts_line && second.is_some_and(starts_command) => Ok(TokenKind::GhciCommand(
                self.advance(self.rest_of_line().len())[1..]
                    .trim_end()
                    .into(),
            )),
            '{' if second == Some('-') => {
                self.advance(2);
                let opening = self.span_from(start);
                // Only its own block fails, not the rest of the file.
                let block = self
                    .rest()
                    .split_inclusive('\n')
                    .take_while(|line| !line.trim().is_empty());
                self.advance(block.map(str::len).sum::<usize>());
                self.give_back_line_break();
                Err(Error::of(SyntaxError::UnclosedComment)
                    .at(opening)
                    .with_hint("End it with `-}`."))
            }
            '"' | '“' | '”' | '„' => self.string(),
            '\'' => self.character(),
            '0'..='9' => self.number(),
            // In later Haskell it is a letter; the papers print it for a backslash.
            'λ' if self.source.dialect().is_old() => {
                self.next();
                Ok(TokenKind::Reserved("\\"))
            }
            _ if first.is_alphabetic() || first == '_' => Ok(self.name()),
            _ if is_symbol(first) => {
                let symbol = match self.take_while(is_symbol) {
                    // As the papers on Tidal are typeset.
                    "→" => "->",
                    "←" => "<-",
                    symbol => symbol,
                };
                Ok(reserved(PUNCTUATION, symbol)
                    .unwrap_or_else(|| TokenKind::Operator(symbol.into())))
            }
            _ => reserved(PUNCTUATION, self.advance(first.len_utf8())).ok_or_else(|| {
                Error::of(SyntaxError::UnknownCharacter { character: first })
                    .at(self.span_from(start))
            }),
        }
    }

    fn name(&mut self) -> TokenKind {
        let start = self.at;
        loop {
            let word = self.take_while(|c| c.is_alphanumeric() || c == '_' || c == '\'');
            let whole = &self.text[start..self.at];
            if !word.starts_with(char::is_uppercase) {
                return reserved(KEYWORDS, whole).unwrap_or_else(|| TokenKind::Name(whole.into()));
            }
            match (self.peek(), self.peek_second()) {
                (Some('.'), Some(next)) if next.is_alphabetic() || next == '_' => self.advance(1),
                (Some('.'), Some(next)) if is_symbol(next) && next != '.' => {
                    self.take_while(is_symbol);
                    return TokenKind::Operator(self.text[start..self.at].into());
                }
                _ => return TokenKind::Constructor(whole.into()),
            };
        }
    }

    fn number(&mut self) -> Result<TokenKind, Error> {
        let start = self.at;
        let radix = match self.rest().get(..2) {
            Some("0x" | "0X") => 16,
            Some("0o" | "0O") => 8,
            Some("0b" | "0B") => 2,
            _ => 10,
        };
        let prefixed = radix != 10 && self.rest()[2..].starts_with(|c: char| c.is_digit(radix));
        let literal = if prefixed {
            self.advance(2);
            whole_number(&self.digits(radix), radix).map(Literal::Integer)
        } else {
            self.decimal()
        };
        literal.map(TokenKind::Literal).ok_or_else(|| {
            Error::of(LimitError::TooManyDigits { limit: MAX_DIGITS }).at(self.span_from(start))
        })
    }

    /// Digits, without the underscores that may stand between them.
    fn digits(&mut self, radix: u32) -> String {
        let run = (self.rest().split(|c: char| !c.is_digit(radix) && c != '_')).next();
        let length = run.unwrap_or_default().trim_end_matches('_').len();
        self.advance(length).replace('_', "")
    }

    fn decimal(&mut self) -> Option<Literal> {
        let is_digit = |c: char| c.is_ascii_digit();
        let whole = self.digits(10);
        let mut fraction = String::new();
        if self.peek() == Some('.') && self.peek_second().is_some_and(is_digit) {
            self.advance(1);
            fraction = self.digits(10);
        }
        let after_mark = self.rest().strip_prefix(['e', 'E']);
        let exponent_digits = after_mark.map(|rest| rest.strip_prefix(['+', '-']).unwrap_or(rest));
        let exponent: i32 = match exponent_digits.filter(|digits| digits.starts_with(is_digit)) {
            Some(digits) => {
                let start = self.at + 1;
                self.advance(self.rest().len() - digits.len());
                self.take_while(is_digit);
                self.text[start..self.at].parse().ok()?
            }
            None if fraction.is_empty() => return whole_number(&whole, 10).map(Literal::Integer),
            None => 0,
        };
        let digits = whole_number(&(whole + &fraction), 10)?;
        let shift = i64::from(exponent) - fraction.len() as i64;
        let places = u32::try_from(shift.abs())
            .ok()
            .filter(|&n| n as usize <= MAX_DIGITS)?;
        let scale = Time::from(BigInt::from(10).pow(places));
        let value = if shift < 0 {
            digits.checked_div(&scale)?
        } else {
            digits * scale
        };
        Some(Literal::Decimal(value))
    }

    fn character(&mut self) -> Result<TokenKind, Error> {
        let start = self.at;
        self.advance(1);
        let after_quote = (self.at, self.column);
        let value = match self.next() {
            Some('\\') => self.escape().ok().flatten(),
            other => other.filter(|&c| c != '\n'),
        };
        if let (Some(value), Some('\'')) = (value, self.next()) {
            return Ok(TokenKind::Literal(Literal::Character(value)));
        }
        (self.at, self.column) = after_quote;
        Err(Error::of(SyntaxError::BadCharacterLiteral)
            .at(self.span_from(start))
            .with_hint("Write a pattern in double quotes: \"bd sn\"."))
    }

    fn string(&mut self) -> Result<TokenKind, Error> {
        let start = self.at;
        let curly = self.next() != Some('"');
        let opening = self.span_from(start);
        let mut text = Text::new(Enclosure::Quotes, opening, self.column);
        let mut error = None;
        let (mut spans_lines, mut next_quote) = (false, 0);
        loop {
            let place = self.at;
            if self.peek() == Some('\n') && !spans_lines {
                spans_lines = string_goes_on(self.rest());
            }
            let character = match self.peek() {
                Some('\n') if !spans_lines => None,
                _ => self.next(),
            };
            match character {
                None => {
                    return Err(Error::of(SyntaxError::UnclosedQuotes)
                        .at(opening)
                        .with_hint("End the text with `\"`."));
                }
                Some('"') => break,
                Some('“' | '”') if curly || !self.quote_follows(&mut next_quote) => break,
                Some('\\') => match self.escape() {
                    Ok(Some(escaped)) => text.push(escaped, self.offset(place)),
                    Ok(None) => {}
                    Err(()) => {
                        error = Some(
                            Error::of(SyntaxError::BadEscape)
                                .at(self.span_from(place))
                                .with_hint("Write a backslash as `\\\\`."),
                        );
                    }
                },
                // Web pages leave no-break spaces and curly apostrophes in pasted patterns.
                Some('\u{a0}' | '\u{202f}') => text.push(' ', self.offset(place)),
                Some('’') => text.push('\'', self.offset(place)),
                Some(other) => text.push(other, self.offset(place)),
            }
        }
        error.map_or_else(|| Ok(notation::literal(text)), Err)
    }

    /// Whether a straight quote follows on this line. `found` remembers where the search ended.
    fn quote_follows(&self, found: &mut usize) -> bool {
        if *found < self.at {
            *found = self.at + self.rest().find(['"', '\n']).unwrap_or(self.rest().len());
        }
        self.text[*found..].starts_with('"')
    }

    /// Reads what follows a backslash. A gap and `\&` stand for nothing.
    fn escape(&mut self) -> Result<Option<char>, ()> {
        let code = |digits, radix| {
            u32::from_str_radix(digits, radix)
                .ok()
                .and_then(char::from_u32)
                .map(Some)
                .ok_or(())
        };
        match self.peek().ok_or(())? {
            '0'..='9' => code(self.take_while(|c| c.is_ascii_digit()), 10),
            space if space.is_whitespace() => {
                let closed = self.rest().trim_start().starts_with('\\');
                if !closed {
                    return Err(());
                }
                self.take_while(char::is_whitespace);
                self.advance(1);
                Ok(None)
            }
            _ => match self.next().ok_or(())? {
                'x' => code(self.take_while(|c| c.is_ascii_hexdigit()), 16),
                'n' => Ok(Some('\n')),
                't' => Ok(Some('\t')),
                'r' => Ok(Some('\r')),
                '&' => Ok(None),
                plain @ ('\\' | '"' | '\'') => Ok(Some(plain)),
                _ => Err(()),
            },
        }
    }
}

fn whole_number(digits: &str, radix: u32) -> Option<Time> {
    if let Ok(small) = i64::from_str_radix(digits, radix) {
        return Some(small.into());
    }
    (digits.len() <= MAX_DIGITS)
        .then(|| BigInt::parse_bytes(digits.as_bytes(), radix))?
        .map(Time::from)
}

/// Whether a string that is open at a line's end is closed further down its block. A line with
/// an even number of quotes has strings of its own, so there the open one was a mistake.
fn string_goes_on(rest: &str) -> bool {
    let block = rest
        .lines()
        .skip(1)
        .take(MAX_TEXT_LINES)
        .take_while(|line| !line.trim().is_empty());
    block
        .map(|line| line.matches('"').count())
        .find(|&quotes| quotes > 0)
        .is_some_and(|n| n % 2 == 1)
}

fn reserved(words: &[&'static str], text: &str) -> Option<TokenKind> {
    words
        .iter()
        .find(|&&word| word == text)
        .map(|word| TokenKind::Reserved(word))
}

fn starts_command(after_colon: char) -> bool {
    after_colon.is_ascii_lowercase() || "{}!?".contains(after_colon)
}

fn is_space(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200b}' | '\u{feff}')
}

pub(crate) fn is_symbol(character: char) -> bool {
    if character.is_ascii() {
        return "!#$%&*+./<=>?@\\^|-~:".contains(character);
    }
    let group = character.general_category_group();
    matches!(
        group,
        GeneralCategoryGroup::Symbol | GeneralCategoryGroup::Punctuation
    ) && !"“”„‘’".contains(character)
}
