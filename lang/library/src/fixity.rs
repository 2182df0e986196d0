//! How tightly the library's operators bind.

use tidal_lang_syntax::fixity::{Fixity, Side};

pub(crate) fn of(operator: &str) -> Fixity {
    let (side, level) = match operator {
        "." => (Side::Right, 9),
        "^" | "^^" | "**" => (Side::Right, 8),
        "shiftL" | "shiftR" | "Bits.shift" => (Side::Left, 8),
        "*" | "/" | "%" | "div" | "mod" | "quot" | "rem" | ".&." => (Side::Left, 7),
        "+" | "-" | "xor" => (Side::Left, 6),
        "<>" => (Side::Right, 6),
        ":" | "++" => (Side::Right, 5),
        ".|." => (Side::Left, 5),
        "\\\\" => (Side::Neither, 5),
        "==" | "/=" | "<" | "<=" | ">" | ">=" | "elem" | "notElem" => (Side::Neither, 4),
        "<$>" | "<$" | "$>" | "<*>" | "<*" | "*>" | "<<*" | "<<*>" | "<*>>" => (Side::Left, 4),
        "&&" | "&&&" | "***" => (Side::Right, 3),
        "<|>" => (Side::Left, 3),
        "||" => (Side::Right, 2),
        ">>" | ">>=" | "&" | "<&>" => (Side::Left, 1),
        "=<<" | ">=>" | "<=<" | ">>>" | "<<<" => (Side::Right, 1),
        "on" => (Side::Left, 0),
        "$" | "$!" | "seq" => (Side::Right, 0),
        _ => return Fixity::DEFAULT,
    };
    Fixity { side, level }
}
