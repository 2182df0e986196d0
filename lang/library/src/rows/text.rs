//! `Data.Char`, lines, and reading values from text.

use tidal_lang_core::eval::convert::IntoValue;
use tidal_lang_core::eval::value::Value;
use tidal_lang_core::limits::MAX_DIGITS;
use tidal_lang_core::types::{Named, Type};
use tidal_pattern::error::ValueError;
use tidal_pattern::{ArcStr, Error, Kind, Result, Time, budget};
use unicode_properties::{GeneralCategoryGroup, UnicodeGeneralCategory};

use crate::row::Body::Haskell;

/// A character whose other case is several characters stays as it is.
fn recase(own: char, mut other: impl ExactSizeIterator<Item = char>) -> char {
    let is_single = other.len() == 1;
    other.next().filter(|_| is_single).unwrap_or(own)
}

fn inside(text: &str, open: char, close: char) -> Option<&str> {
    text.strip_prefix(open)?.strip_suffix(close)
}

/// Cuts at the commas that are in no brackets and no quotes.
fn items(text: &str) -> impl Iterator<Item = &str> {
    let (mut depth, mut quoted) = (0_i64, false);
    text.split(move |c| {
        quoted ^= c == '"';
        if !quoted {
            depth += i64::from(c == '[') - i64::from(c == ']');
        }
        c == ',' && depth == 0 && !quoted
    })
}

fn whole(text: &str) -> Option<Time> {
    let digits = text.strip_prefix('-').unwrap_or(text);
    let is_plain = digits.len() <= MAX_DIGITS && digits.bytes().all(|byte| byte.is_ascii_digit());
    is_plain.then(|| text.parse().ok())?
}

/// Reads what `show` writes, short of escapes in quotes. A fraction may be a decimal too, since
/// that is the type of a number that has been given none.
fn read(ty: &Type, text: &str) -> Option<Value> {
    let mut text = text.trim();
    while let Some(inner) = inside(text, '(', ')') {
        text = inner.trim();
    }
    let quoted = |quote| inside(text, quote, quote).filter(|inner| !inner.contains([quote, '\\']));
    Some(match ty.name()? {
        Named::Int => Value::Int(whole(text)?),
        Named::Double | Named::Note => Value::Double(Kind::Float.read(text)?.as_f64()?),
        Named::Rational => Value::Rational(match text.split_once('%') {
            Some((above, below)) => {
                whole(above.trim_matches([' ', '(', ')']))?.checked_div(&whole(below.trim())?)?
            }
            None => (text.len() <= MAX_DIGITS).then(|| text.parse().ok())??,
        }),
        Named::Bool => Value::Bool(["False", "True"].iter().position(|name| *name == text)? == 1),
        Named::Char => Value::Char(quoted('\'')?.parse().ok()?),
        Named::Declared => {
            let declared = ty.declared()?;
            let rank = declared.shapes.iter().position(|it| it.name == text)?;
            Value::Variant(declared.variant(rank)?, Default::default())
        }
        Named::List if ty.is_string() => Value::Text(quoted('"')?.into()),
        Named::List => match inside(text, '[', ']')?.trim() {
            "" => Value::Nil,
            listed => items(listed)
                .map(|item| read(ty.item()?, item))
                .collect::<Option<Vec<_>>>()?
                .into_value(),
        },
        _ => return None,
    })
}

fn read_maybe(ty: &Type, text: &str) -> Result<Option<Value>> {
    budget::spend(text.len() as u64).map(|()| read(ty, text))
}

fn unreadable(text: &str) -> Error {
    Error::of(ValueError::Unreadable {
        text: text.to_string(),
    })
}

fn not_a_digit() -> Error {
    Error::of(ValueError::NotADigit)
}

fn digit(number: i64) -> Option<char> {
    char::from_digit(number.try_into().ok()?, 16)
}

library! {
    /// Whether a character is one of 0 to 9.
    "isDigit" :: "Char -> Bool",
    r#"filter isDigit "aB 3." == "3""#,
    native!(|c: char| c.is_ascii_digit());

    /// Whether a character is a digit in base 16.
    "isHexDigit" :: "Char -> Bool",
    r#"filter isHexDigit "aB 3." == "aB3""#,
    native!(|c: char| c.is_ascii_hexdigit());

    /// Whether a character is a letter.
    "isAlpha" | "isLetter" :: "Char -> Bool",
    r#"filter isAlpha "aB 3." == "aB""#,
    native!(|c: char| c.is_alphabetic());

    /// Whether a character is a letter or a digit.
    "isAlphaNum" :: "Char -> Bool",
    r#"filter isAlphaNum "aB 3." == "aB3""#,
    native!(|c: char| c.is_alphanumeric());

    /// Whether a character is a capital letter.
    "isUpper" :: "Char -> Bool",
    r#"filter isUpper "aB 3." == "B""#,
    native!(|c: char| c.is_uppercase());

    /// Whether a character is a small letter.
    "isLower" :: "Char -> Bool",
    r#"filter isLower "aB 3." == "a""#,
    native!(|c: char| c.is_lowercase());

    /// Whether a character is a space, a tab or a line break.
    "isSpace" :: "Char -> Bool",
    r#"filter isSpace "aB 3." == " ""#,
    native!(|c: char| c.is_whitespace());

    /// Whether a character is a punctuation mark.
    "isPunctuation" :: "Char -> Bool",
    r#"filter isPunctuation "aB 3." == ".""#,
    native!(|c: char| c.general_category_group() == GeneralCategoryGroup::Punctuation);

    /// The capital of a letter.
    "toUpper" :: "Char -> Char",
    "toUpper 'a' == 'A'",
    native!(|c: char| recase(c, c.to_uppercase()));

    /// The small form of a letter.
    "toLower" :: "Char -> Char",
    "toLower 'A' == 'a'",
    native!(|c: char| recase(c, c.to_lowercase()));

    /// The number of a character.
    "ord" :: "Char -> Int",
    "ord 'a' == 97",
    Haskell("fromEnum");

    /// The character with a number.
    "chr" :: "Int -> Char",
    "chr 97 == 'a'",
    Haskell("toEnum");

    /// The value of a digit, in any base up to 16.
    "digitToInt" :: "Char -> Int",
    r#"map digitToInt "7f" == [7, 15]"#,
    native!(|c: char| i64::from(c.to_digit(16).ok_or_else(not_a_digit)?));

    /// The digit for a number from 0 to 15.
    "intToDigit" :: "Int -> Char",
    r#"map intToDigit [7, 15] == "7f""#,
    native!(|number: i64| digit(number).ok_or_else(not_a_digit)?);

    /// Cuts text into its lines.
    "lines" :: "String -> [String]",
    r#"lines "bd\nsn\n" == ["bd", "sn"]"#,
    native!(|text: ArcStr| text.split_terminator('\n').map(ArcStr::from).collect::<Vec<_>>());

    /// Joins lines, with a line break after each.
    "unlines" :: "[String] -> String",
    r#"unlines ["bd", "sn"] == "bd\nsn\n""#,
    Haskell(r"concatMap (++ ['\n'])");

    /// Reads a number, a boolean, quoted text or a list of them.
    "read" :: "Read a => String -> a",
    r#"read "[1, -2]" == [1, -2 :: Int]"#,
    native!(types; |text: ArcStr| read_maybe(&types[0], &text)?.ok_or_else(|| unreadable(&text))?);

    /// Like `read`, with `Nothing` for text that does not read.
    "readMaybe" :: "Read a => String -> Maybe a",
    r#"map readMaybe ["0.5", "bd"] == [Just (0.5 :: Double), Nothing]"#,
    native!(types; |text: ArcStr| read_maybe(&types[0], &text)?);
}
