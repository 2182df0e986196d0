//! Cuts text into tokens. Whatever is none becomes [`Token::Unknown`] or [`Token::Unclosed`].

use std::f64::consts::PI;
use std::ops::Range;

use crate::limits::MAX_NAME_BYTES;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Token<'a> {
    Int(i32),
    Float(f64),
    /// What stands between the quotes, with its backslashes.
    Text(&'a str),
    Symbol(&'a str),
    Char(char),
    Name(&'a str),
    Class(&'a str),
    /// `name:`
    Key(&'a str),
    Operator(&'a str),
    Open(char),
    Close(char),
    /// One of `, ; : . .. ... # ~ ^ _ =` or a backquote.
    Mark(&'a str),
    /// The start of a text, a symbol or a comment that does not end.
    Unclosed(&'static str),
    Unknown,
    End,
}

#[derive(Clone, Debug)]
pub(super) struct Lexeme<'a> {
    pub(super) token: Token<'a>,
    pub(super) bytes: Range<usize>,
    /// Whether no token comes before it on its line.
    pub(super) starts_line: bool,
    /// The columns of blank space that its line starts with.
    pub(super) indent: usize,
}

const TAB_COLUMNS: usize = 4;

/// The last is [`Token::End`].
pub(super) fn tokens(text: &str) -> Vec<Lexeme<'_>> {
    let mut lexemes = Vec::new();
    let mut unclosed = [usize::MAX; 2];
    let (mut at, mut starts_line, mut indent) = (0, true, 0);
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        let (token, length) = match first {
            '\n' | '\r' => {
                (starts_line, indent) = (true, 0);
                (None, 1)
            }
            _ if first.is_whitespace() || first == '\u{feff}' => {
                indent += usize::from(starts_line) * if first == '\t' { TAB_COLUMNS } else { 1 };
                (None, first.len_utf8())
            }
            _ if rest.starts_with("//") => (None, line_length(rest)),
            _ if rest.starts_with("/*") => match comment_length(rest) {
                Some(length) => (None, length),
                None => (Some(Token::Unclosed("comment")), rest.len()),
            },
            _ => {
                let (token, length) = token(rest, first, &mut unclosed);
                (Some(token), length)
            }
        };
        if let Some(token) = token {
            lexemes.push(Lexeme {
                token,
                bytes: at..at + length,
                starts_line: std::mem::take(&mut starts_line),
                indent,
            });
        }
        at += length;
    }
    lexemes.push(Lexeme {
        token: Token::End,
        bytes: at..at,
        starts_line: true,
        indent: 0,
    });
    lexemes
}

/// `unclosed` has, for each kind of quote, how much text was left where a search for its end last gave up.
fn token<'a>(rest: &'a str, first: char, unclosed: &mut [usize; 2]) -> (Token<'a>, usize) {
    let mark = |length: usize| (Token::Mark(&rest[..length]), length);
    match first {
        '(' | '[' | '{' => (Token::Open(first), 1),
        ')' | ']' | '}' => (Token::Close(first), 1),
        '.' => mark(rest.bytes().take(3).take_while(|&it| it == b'.').count()),
        ',' | ';' | ':' | '#' | '~' | '^' | '`' | '_' => mark(1),
        '0'..='9' => number(rest),
        'a'..='z' | 'A'..='Z' => {
            let word = word(rest);
            match word {
                _ if word.len() > MAX_NAME_BYTES => (Token::Unknown, word.len()),
                _ if rest[word.len()..].starts_with(':') => (Token::Key(word), word.len() + 1),
                "pi" => (Token::Float(PI), 2),
                "inf" => (Token::Float(f64::INFINITY), 3),
                _ if first.is_ascii_uppercase() => (Token::Class(word), word.len()),
                _ => (Token::Name(word), word.len()),
            }
        }
        '\\' => {
            let word = word(&rest[1..]);
            (Token::Symbol(word), word.len() + 1)
        }
        '\'' => match quoted(rest, &mut unclosed[0], |it| it.starts_with(['\n', '\r'])) {
            Some(inside) => (Token::Symbol(inside), inside.len() + 2),
            None => (Token::Unclosed("symbol"), 1),
        },
        // A stray quote would otherwise turn all the code up to the next one into a text.
        '"' => match quoted(rest, &mut unclosed[1], |it| it.starts_with("SynthDef(\\")) {
            Some(inside) => (Token::Text(inside), inside.len() + 2),
            None => (Token::Unclosed("text"), line_length(rest)),
        },
        '$' => {
            let mut after = rest[1..].chars();
            match (after.next(), after.next()) {
                (Some('\\'), Some(it)) => (Token::Char(escaped(it)), 2 + it.len_utf8()),
                (Some(it), _) => (Token::Char(it), 1 + it.len_utf8()),
                (None, _) => (Token::Unknown, 1),
            }
        }
        _ => match operator(rest) {
            "" => (Token::Unknown, first.len_utf8()),
            "=" => mark(1),
            name => (Token::Operator(name), name.len()),
        },
    }
}

/// What a character stands for after a backslash.
pub(super) fn escaped(character: char) -> char {
    match character {
        'n' => '\n',
        't' => '\t',
        'r' => '\r',
        other => other,
    }
}

fn start_while(text: &str, fits: impl Fn(u8) -> bool) -> &str {
    &text[..text.bytes().take_while(|&byte| fits(byte)).count()]
}

fn word(text: &str) -> &str {
    start_while(text, |byte| byte.is_ascii_alphanumeric() || byte == b'_')
}

fn line_length(text: &str) -> usize {
    text.find(['\n', '\r']).unwrap_or(text.len())
}

fn operator(text: &str) -> &str {
    /// Longer ones mean nothing, and a bound keeps a long row of them quick to read.
    const LONGEST: usize = 8;
    let start = &text[..text.floor_char_boundary(LONGEST)];
    let run = start_while(start, |byte| b"!@%&*-+=|<>?/".contains(&byte));
    let comment =
        (1..run.len()).find(|&at| text[at..].starts_with("//") || text[at..].starts_with("/*"));
    let run = &run[..comment.unwrap_or(run.len())];
    // In `a=-1` and `2*-1`, the minus belongs to the number.
    run.strip_suffix('-')
        .filter(|it| !it.is_empty())
        .unwrap_or(run)
}

/// Comments nest.
fn comment_length(text: &str) -> Option<usize> {
    let (mut at, mut depth) = (0, 0);
    loop {
        let change = match text.as_bytes().get(at..at + 2)? {
            b"/*" => 1,
            b"*/" => -1,
            _ => 0,
        };
        at += if change == 0 { 1 } else { 2 };
        depth += change;
        if depth == 0 {
            return Some(at);
        }
    }
}

/// What stands between the quote that `text` starts with and the next, unless it `gives_up` first.
fn quoted<'a>(
    text: &'a str,
    unclosed: &mut usize,
    gives_up: impl Fn(&str) -> bool,
) -> Option<&'a str> {
    // No text is searched twice, or many quotes with no end would take very long.
    let mut characters = text.char_indices().filter(|_| text.len() <= *unclosed);
    let (_, quote) = characters.next()?;
    *unclosed = loop {
        match characters.next() {
            None => break 0,
            Some((at, it)) if it == quote => return Some(&text[1..at]),
            Some((at, _)) if gives_up(&text[at..]) => break text.len() - at,
            Some((_, '\\')) => drop(characters.next()),
            Some(_) => {}
        }
    };
    None
}

fn number(text: &str) -> (Token<'_>, usize) {
    let digits = |from: usize| start_while(&text[from..], |byte| byte.is_ascii_digit()).len();
    let whole = digits(0);
    let radix = match text.as_bytes().get(whole) {
        Some(b'x') => Some(16),
        Some(b'r') => text[..whole]
            .parse()
            .ok()
            .filter(|it| (2..=36).contains(it)),
        _ => None,
    };
    if let Some(radix) = radix {
        let digits = word(&text[whole + 1..]);
        let number = u32::from_str_radix(digits, radix);
        let token = number.map_or(Token::Unknown, |it| Token::Int(it as i32));
        return (token, whole + 1 + digits.len());
    }
    let mut end = whole;
    for starts in [&["."][..], &["e", "e-", "e+", "E", "E-", "E+"]] {
        let goes_on = |it: &&&str| text[end..].starts_with(**it) && digits(end + it.len()) > 0;
        if let Some(start) = starts.iter().find(goes_on) {
            end += start.len() + digits(end + start.len());
        }
    }
    let float = text[..end].parse().unwrap_or(f64::NAN);
    match text[..end].parse() {
        _ if word(&text[end..]) == "pi" => (Token::Float(float * PI), end + 2),
        Ok(whole) => (Token::Int(whole), end),
        Err(_) => (Token::Float(float), end),
    }
}
