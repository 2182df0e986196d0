//! `Text.Printf`, `Numeric`, and the rest of `Data.Char`.

use tidal_action::Action;
use tidal_lang_core::eval::Thunk;
use tidal_lang_core::eval::convert::{FromValue, IntoValue};
use tidal_lang_core::eval::function::unary;
use tidal_lang_core::eval::io::Io;
use tidal_lang_core::eval::number::exact;
use tidal_lang_core::eval::show::show;
use tidal_lang_core::eval::value::{Value, internal_error};
use tidal_lang_core::types::{Named, Type};
use tidal_pattern::error::ValueError;
use tidal_pattern::{ArcStr, Error, Result, budget};
use unicode_properties::{GeneralCategoryGroup, UnicodeGeneralCategory};

use crate::row::Body::Haskell;

/// The most that a width or a precision can be.
const MAX_WIDTH: usize = 1000;

/// One `%…` of a format, such as `%-05.2f`.
struct Directive<'a> {
    text: &'a str,
    flags: &'a str,
    width: usize,
    precision: Option<usize>,
    letter: char,
}

impl<'a> Directive<'a> {
    /// The one that `format` starts with.
    fn read(format: &'a str) -> Result<Self> {
        let end = format.find(|c: char| c.is_ascii_alphabetic());
        let text = end.map_or(format, |end| &format[..=end]);
        let number = |digits: &str| match digits {
            "" => Some(0),
            _ => digits.parse().ok().filter(|&number| number <= MAX_WIDTH),
        };
        let parts = || {
            let inside = &text[1..end?];
            let numbers = inside.trim_start_matches(['-', '+', ' ', '0']);
            let (width, precision) = match numbers.split_once('.') {
                Some((width, precision)) => (width, Some(number(precision)?)),
                None => (numbers, None),
            };
            Some(Self {
                text,
                flags: &inside[..inside.len() - numbers.len()],
                width: number(width)?,
                precision,
                letter: text
                    .chars()
                    .last()
                    .filter(|&c| "diuxXobfFeEgGscv".contains(c))?,
            })
        };
        parts().ok_or_else(|| {
            Error::of(ValueError::BadFormat {
                format: text.to_owned(),
            })
        })
    }

    /// The value as text, unless the directive is not for its kind.
    fn plain(&self, value: &Value) -> Result<Option<String>> {
        use Value::{Char, Cons, Double, Int, Nil, Rational, Text};
        Ok(Some(match (self.letter, value) {
            ('c' | 'v', Char(character)) => character.to_string(),
            ('s' | 'v', Text(_) | Nil | Cons(..)) => {
                let text = ArcStr::from_value(value.clone())?;
                text.chars()
                    .take(self.precision.unwrap_or(usize::MAX))
                    .collect()
            }
            // A number that has been given no type is a fraction.
            ('d' | 'i' | 'u' | 'v' | 'x' | 'X' | 'o' | 'b', Int(whole) | Rational(whole))
                if whole.is_integer() =>
            {
                let radix = match self.letter {
                    'x' | 'X' => 16,
                    'o' => 8,
                    'b' => 2,
                    _ => 10,
                };
                let digits = whole.abs().to_big().to_integer().to_str_radix(radix);
                let sign = if whole.is_negative() { "-" } else { "" };
                format!(
                    "{sign}{digits:0>least$}",
                    least = self.precision.unwrap_or(0)
                )
            }
            ('f' | 'F' | 'e' | 'E' | 'g' | 'G' | 'v', Double(number)) => self.decimal(*number)?,
            ('f' | 'F' | 'e' | 'E' | 'g' | 'G' | 'v', Rational(_)) => {
                self.decimal(exact(value)?.to_f64())?
            }
            _ => return Ok(None),
        }))
    }

    /// As in Haskell, a number has as many digits as it needs unless a precision is given.
    fn decimal(&self, number: f64) -> Result<String> {
        let with_point = |digits: String| match digits.split_once('e') {
            _ if digits.contains('.') => digits,
            Some((mantissa, exponent)) => format!("{mantissa}.0e{exponent}"),
            None => digits + ".0",
        };
        let is_scientific = match self.letter {
            'e' | 'E' => true,
            'f' | 'F' => false,
            _ => number != 0.0 && !(0.1..1e7).contains(&number.abs()),
        };
        Ok(match (is_scientific, self.precision) {
            _ if !number.is_finite() => show(&Value::Double(number), None)?,
            (true, Some(places)) => format!("{number:.places$e}"),
            (true, None) => with_point(format!("{number:e}")),
            (false, Some(places)) => format!("{number:.places$}"),
            (false, None) => with_point(number.to_string()),
        })
    }

    fn write(&self, value: &Value) -> Result<String> {
        let unfit = || {
            Error::of(ValueError::UnfitForFormat {
                format: self.text.to_owned(),
            })
        };
        let mut plain = self.plain(value)?.ok_or_else(unfit)?;
        if matches!(self.letter, 'X' | 'E' | 'G') {
            plain.make_ascii_uppercase();
        }
        let is_number = matches!(value, Value::Int(_) | Value::Rational(_) | Value::Double(_));
        let (sign, rest) = match plain.strip_prefix('-') {
            _ if !is_number => ("", &plain[..]),
            Some(rest) => ("-", rest),
            None => (
                ["+", " "]
                    .into_iter()
                    .find(|it| self.flags.contains(it))
                    .unwrap_or(""),
                &plain[..],
            ),
        };
        let width = self.width.saturating_sub(sign.len());
        Ok(match (self.flags.contains('-'), self.flags.contains('0')) {
            (true, _) => format!("{sign}{rest:<width$}"),
            (_, true) => format!("{sign}{rest:0>width$}"),
            _ => format!("{:>1$}", format!("{sign}{rest}"), self.width),
        })
    }
}

fn formatted(mut format: &str, values: &[Thunk]) -> Result<String> {
    let (mut text, mut wanted) = (String::new(), 0);
    budget::spend(format.len() as u64)?;
    while let Some(at) = format.find('%') {
        text += &format[..at];
        if let Some(rest) = format[at..].strip_prefix("%%") {
            text.push('%');
            format = rest;
            continue;
        }
        let directive = Directive::read(&format[at..])?;
        if let Some(value) = values.get(wanted) {
            let written = directive.write(value.force()?)?;
            budget::spend(written.len() as u64)?;
            text += &written;
        }
        (format, wanted) = (&format[at + directive.text.len()..], wanted + 1);
    }
    match values.len() {
        found if found == wanted => Ok(text + format),
        found => Err(Error::of(ValueError::WrongFormatCount { wanted, found })),
    }
}

/// Takes values for as long as `result` is a function. It is then text, or an action that shows it.
fn printf(result: &Type, format: ArcStr, values: Vec<Thunk>) -> Result<Value> {
    Ok(match (result.name(), result.item().cloned()) {
        (Some(Named::Function), Some(result)) => unary(move |value| {
            let values = values.iter().chain([value]).cloned().collect();
            printf(&result, format.clone(), values)
        }),
        (Some(Named::Io), _) => {
            let text = formatted(&format, &values)?;
            Io::action(move |_| Action::Print(text.strip_suffix('\n').unwrap_or(&text).to_owned()))
                .into_value()
        }
        _ => formatted(&format, &values)?.into_value(),
    })
}

library! {
    /// Puts values into a text, at `%d`, `%f`, `%s` and their like. As an action, it shows that text.
    "printf" :: "PrintfType r => String -> r",
    r#"printf "bd(%d,%d) %.2f" 3 8 0.5 == "bd(3,8) 0.50""#,
    native!(types; |format: ArcStr| printf(&types[0], format, Vec::new())?);

    /// Puts a value, as `show` writes it, before a text.
    "shows" :: "Show a => a -> String -> String",
    r#"shows True "!" == "True!""#,
    Haskell("(++) . show");

    /// Puts one text before another.
    "showString" :: "String -> String -> String",
    r#"showString "b" "d" == "bd""#,
    Haskell("(++)");

    /// Puts a number in base 16 before a text.
    "showHex" :: "Integral a => a -> String -> String",
    r#"showHex 255 "" == "ff""#,
    Haskell(r#"\number -> (printf "%x" (toInteger number :: Int) ++)"#);

    /// Puts a number in base 2 before a text.
    "showBin" :: "Integral a => a -> String -> String",
    r#"showBin 5 "" == "101""#,
    Haskell(r#"\number -> (printf "%b" (toInteger number :: Int) ++)"#);

    /// Puts a decimal with so many places, or with all, before a text.
    "showFFloat" :: "Real a => Maybe Int -> a -> String -> String",
    r#"showFFloat (Just 2) 0.5 "" == "0.50""#,
    Haskell(r#"\places number -> (printf ("%" ++ maybe "" (('.' :) . show . max 0) places ++ "f") (realToFrac number :: Double) ++)"#);

    /// Whether a character is one of the first 128.
    "isAscii" :: "Char -> Bool",
    "isAscii 'a'",
    native!(|c: char| c.is_ascii());

    /// Whether a character is one of 0 to 7.
    "isOctDigit" :: "Char -> Bool",
    r#"filter isOctDigit "a78" == "7""#,
    native!(|c: char| c.is_digit(8));

    /// Whether a character is a number in any script.
    "isNumber" :: "Char -> Bool",
    r#"filter isNumber "aB 3." == "3""#,
    native!(|c: char| c.is_numeric());

    /// Whether a character is a symbol, such as `+` or `~`.
    "isSymbol" :: "Char -> Bool",
    r#"filter isSymbol "a ~." == "~""#,
    native!(|c: char| c.general_category_group() == GeneralCategoryGroup::Symbol);

    /// Text as a pattern, a stream's name or text, whichever is needed.
    "fromString" :: "IsString a => String -> a",
    r#"d1 $ s (fromString ("bd " ++ "sn"))"#,
    native!(types; |text: ArcStr| match (types[0].name(), types[0].item()) {
        (Some(Named::Pattern), Some(item)) => super::events::parse(item, &text)?,
        (Some(Named::Data(_)), _) => return Err(internal_error()),
        _ => text.into_value(),
    });
}
