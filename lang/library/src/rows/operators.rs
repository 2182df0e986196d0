//! `#`, `|+|` and their family. The bar is on the side that gives the structure.

use tidal_lang_core::eval::convert::{IntoValue, Silence};
use tidal_lang_core::eval::number::Binary;
use tidal_lang_core::eval::value::{AnyPattern, Value};
use tidal_lang_core::types::Type;
use tidal_pattern::{ArcStr, ControlMap, Operator, Pattern, Structure, budget};

/// Controls are merged; of any other two values, one is kept.
fn union(
    item: &Type,
    left: &AnyPattern,
    keep: Operator,
    structure: Structure,
    right: &AnyPattern,
) -> Value {
    // Boot files define `d1` with `|< orbit 0`, and `d1 silence` still has to be known for a stop.
    if (keep, structure) == (Operator::KeepLeft, Structure::Left)
        && left.exactly::<Silence>().is_some()
    {
        return left.clone().into_value();
    }
    if item.is_controls() {
        return left
            .of::<ControlMap>()
            .combine(keep, structure, &right.of())
            .into_value();
    }
    let pick = move |left, right: &Value| {
        if keep == Operator::KeepLeft {
            left
        } else {
            right.clone()
        }
    };
    left.values()
        .app(&right.values(), structure, pick)
        .into_value()
}

fn join_text(
    left: &Pattern<ArcStr>,
    structure: Structure,
    right: &Pattern<ArcStr>,
) -> Pattern<ArcStr> {
    left.try_app(right, structure, |left, right| {
        budget::spend((left.len() + right.len()) as u64)?;
        Ok(arcstr::format!("{left}{right}"))
    })
}

macro_rules! arithmetic {
    ($operation:expr, $structure:ident) => {
        native!(
            |left: AnyPattern, right: AnyPattern| $operation.on_patterns(
                &left,
                Structure::$structure,
                &right
            )
        )
    };
}

macro_rules! union {
    ($keep:ident, $structure:ident) => {
        native!(types; |left: AnyPattern, right: AnyPattern| {
            union(&types[0], &left, Operator::$keep, Structure::$structure, &right)
        })
    };
}

macro_rules! join_text {
    ($structure:ident) => {
        native!(|left: Pattern<ArcStr>, right: Pattern<ArcStr>| join_text(
            &left,
            Structure::$structure,
            &right
        ))
    };
}

library! {
    /// Adds patterns, with the structure of both.
    "|+|" :: "Num a => Pattern a -> Pattern a -> Pattern a",
    r#"d1 $ note "0 7" |+| note "12 0 5" # s "arpy""#,
    arithmetic!(Binary::Add, Both);

    /// Adds patterns, with the structure of the left.
    "|+" :: "Num a => Pattern a -> Pattern a -> Pattern a",
    r#"d1 $ note "0 7" |+ note "12 0 5" # s "arpy""#,
    arithmetic!(Binary::Add, Left);

    /// Adds patterns, with the structure of the right.
    "+|" :: "Num a => Pattern a -> Pattern a -> Pattern a",
    r#"d1 $ note "0 7" +| note "12 0 5" # s "arpy""#,
    arithmetic!(Binary::Add, Right);

    /// Adds patterns, with a cycle of the right in each event of the left.
    "||+" :: "Num a => Pattern a -> Pattern a -> Pattern a",
    r#"d1 $ note "0 7" ||+ note "12 0 5" # s "arpy""#,
    arithmetic!(Binary::Add, Squeeze);

    /// Subtracts patterns, with the structure of both.
    "|-|" :: "Num a => Pattern a -> Pattern a -> Pattern a",
    r#"d1 $ note "0 7" |-| note "12 0 5" # s "arpy""#,
    arithmetic!(Binary::Subtract, Both);

    /// Subtracts patterns, with the structure of the left.
    "|-" :: "Num a => Pattern a -> Pattern a -> Pattern a",
    r#"d1 $ note "0 7" |- note "12 0 5" # s "arpy""#,
    arithmetic!(Binary::Subtract, Left);

    /// Subtracts patterns, with the structure of the right.
    "-|" :: "Num a => Pattern a -> Pattern a -> Pattern a",
    r#"d1 $ note "0 7" -| note "12 0 5" # s "arpy""#,
    arithmetic!(Binary::Subtract, Right);

    /// Subtracts patterns, with a cycle of the right in each event of the left.
    "||-" :: "Num a => Pattern a -> Pattern a -> Pattern a",
    r#"d1 $ note "0 7" ||- note "12 0 5" # s "arpy""#,
    arithmetic!(Binary::Subtract, Squeeze);

    /// Multiplies patterns, with the structure of both.
    "|*|" :: "Num a => Pattern a -> Pattern a -> Pattern a",
    r#"d1 $ speed "1 2" |*| speed "1 2 3" # s "arpy""#,
    arithmetic!(Binary::Multiply, Both);

    /// Multiplies patterns, with the structure of the left.
    "|*" :: "Num a => Pattern a -> Pattern a -> Pattern a",
    r#"d1 $ speed "1 2" |* speed "1 2 3" # s "arpy""#,
    arithmetic!(Binary::Multiply, Left);

    /// Multiplies patterns, with the structure of the right.
    "*|" :: "Num a => Pattern a -> Pattern a -> Pattern a",
    r#"d1 $ speed "1 2" *| speed "1 2 3" # s "arpy""#,
    arithmetic!(Binary::Multiply, Right);

    /// Multiplies patterns, with a cycle of the right in each event of the left.
    "||*" :: "Num a => Pattern a -> Pattern a -> Pattern a",
    r#"d1 $ speed "1 2" ||* speed "1 2 3" # s "arpy""#,
    arithmetic!(Binary::Multiply, Squeeze);

    /// Divides patterns, with the structure of both.
    "|/|" :: "Fractional a => Pattern a -> Pattern a -> Pattern a",
    r#"d1 $ speed "1 2" |/| speed "1 2 3" # s "arpy""#,
    arithmetic!(Binary::Divide, Both);

    /// Divides patterns, with the structure of the left.
    "|/" :: "Fractional a => Pattern a -> Pattern a -> Pattern a",
    r#"d1 $ speed "1 2" |/ speed "1 2 3" # s "arpy""#,
    arithmetic!(Binary::Divide, Left);

    /// Divides patterns, with the structure of the right.
    "/|" :: "Fractional a => Pattern a -> Pattern a -> Pattern a",
    r#"d1 $ speed "1 2" /| speed "1 2 3" # s "arpy""#,
    arithmetic!(Binary::Divide, Right);

    /// Divides patterns, with a cycle of the right in each event of the left.
    "||/" :: "Fractional a => Pattern a -> Pattern a -> Pattern a",
    r#"d1 $ speed "1 2" ||/ speed "1 2 3" # s "arpy""#,
    arithmetic!(Binary::Divide, Squeeze);

    /// Takes remainders, with the structure of both.
    "|%|" :: "Moddable a => Pattern a -> Pattern a -> Pattern a",
    r#"d1 $ note "9 14" |%| note "12 7 5" # s "arpy""#,
    arithmetic!(Binary::Modulo, Both);

    /// Takes remainders, with the structure of the left.
    "|%" :: "Moddable a => Pattern a -> Pattern a -> Pattern a",
    r#"d1 $ note "9 14" |% note "12 7 5" # s "arpy""#,
    arithmetic!(Binary::Modulo, Left);

    /// Takes remainders, with the structure of the right.
    "%|" :: "Moddable a => Pattern a -> Pattern a -> Pattern a",
    r#"d1 $ note "9 14" %| note "12 7 5" # s "arpy""#,
    arithmetic!(Binary::Modulo, Right);

    /// Takes remainders, with a cycle of the right in each event of the left.
    "||%" :: "Moddable a => Pattern a -> Pattern a -> Pattern a",
    r#"d1 $ note "9 14" ||% note "12 7 5" # s "arpy""#,
    arithmetic!(Binary::Modulo, Squeeze);

    /// Raises to powers, with the structure of both.
    "|**|" :: "Floating a => Pattern a -> Pattern a -> Pattern a",
    r#"d1 $ speed ("1 2" |**| "1 2 3") # s "arpy""#,
    arithmetic!(Binary::Power, Both);

    /// Raises to powers, with the structure of the left.
    "|**" :: "Floating a => Pattern a -> Pattern a -> Pattern a",
    r#"d1 $ speed ("1 2" |** "1 2 3") # s "arpy""#,
    arithmetic!(Binary::Power, Left);

    /// Raises to powers, with the structure of the right.
    "**|" :: "Floating a => Pattern a -> Pattern a -> Pattern a",
    r#"d1 $ speed ("1 2" **| "1 2 3") # s "arpy""#,
    arithmetic!(Binary::Power, Right);

    /// Raises to powers, with a cycle of the right in each event of the left.
    "||**" :: "Floating a => Pattern a -> Pattern a -> Pattern a",
    r#"d1 $ speed ("1 2" ||** "1 2 3") # s "arpy""#,
    arithmetic!(Binary::Power, Squeeze);

    /// Merges patterns, preferring the values of the right, with the structure of both.
    "|>|" :: "Unionable a => Pattern a -> Pattern a -> Pattern a",
    r#"d1 $ s "bd sn" |>| speed "1 2 3""#,
    union!(KeepRight, Both);

    /// Sets controls on the events of the left. In general, takes the values of the right.
    "#" | "|>" :: "Unionable a => Pattern a -> Pattern a -> Pattern a",
    r#"d1 $ s "bd sn" # speed "1 2 3""#,
    union!(KeepRight, Left);

    /// Merges patterns, preferring the values of the right, with the structure of the right.
    ">|" :: "Unionable a => Pattern a -> Pattern a -> Pattern a",
    r#"d1 $ s "bd sn" >| speed "1 2 3""#,
    union!(KeepRight, Right);

    /// Merges patterns, preferring the values of the right, with a cycle of the right in each event of the left.
    "||>" :: "Unionable a => Pattern a -> Pattern a -> Pattern a",
    r#"d1 $ s "bd sn" ||> speed "1 2 3""#,
    union!(KeepRight, Squeeze);

    /// Merges patterns, preferring the values of the left, with the structure of both.
    "|<|" :: "Unionable a => Pattern a -> Pattern a -> Pattern a",
    r#"d1 $ s "bd sn" |<| speed "1 2 3""#,
    union!(KeepLeft, Both);

    /// Merges patterns, preferring the values of the left, with the structure of the left.
    "|<" :: "Unionable a => Pattern a -> Pattern a -> Pattern a",
    r#"d1 $ s "bd sn" |< speed "1 2 3""#,
    union!(KeepLeft, Left);

    /// Merges patterns, preferring the values of the left, with the structure of the right.
    "<|" :: "Unionable a => Pattern a -> Pattern a -> Pattern a",
    r#"d1 $ s "bd sn" <| speed "1 2 3""#,
    union!(KeepLeft, Right);

    /// Merges patterns, preferring the values of the left, with a cycle of the right in each event of the left.
    "||<" :: "Unionable a => Pattern a -> Pattern a -> Pattern a",
    r#"d1 $ s "bd sn" ||< speed "1 2 3""#,
    union!(KeepLeft, Squeeze);

    /// Joins words, with the structure of both.
    "|++|" :: "Pattern String -> Pattern String -> Pattern String",
    r#"d1 $ s ("bd sn" |++| pure ":1")"#,
    join_text!(Both);

    /// Joins words, with the structure of the left.
    "|++" :: "Pattern String -> Pattern String -> Pattern String",
    r#"d1 $ s ("bd sn" |++ pure ":1")"#,
    join_text!(Left);

    /// Joins words, with the structure of the right.
    "++|" :: "Pattern String -> Pattern String -> Pattern String",
    r#"d1 $ s ("bd sn" ++| pure ":1")"#,
    join_text!(Right);

    /// Joins words, with a cycle of the right in each event of the left.
    "||++" :: "Pattern String -> Pattern String -> Pattern String",
    r#"d1 $ s ("bd sn" ||++ pure ":1")"#,
    join_text!(Squeeze);
}
