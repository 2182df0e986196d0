//! Types in a musician's words.

use super::{Classes, Named, Type};

/// "1 argument", "2 arguments".
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// One of `ty`, with its article. `classes_of` says what is known of a variable.
pub(crate) fn describe(ty: &Type, classes_of: &dyn Fn(&Type) -> Classes) -> String {
    let holding = |container: &str| match ty.item().and_then(|item| plural(item, classes_of)) {
        Some(items) => format!("{container} of {items}"),
        None => container.to_owned(),
    };
    let plain = match ty.name() {
        Some(Named::Pattern) if ty.is_control_pattern() => "a control pattern",
        Some(Named::Pattern) => return holding("a pattern"),
        Some(Named::List) if ty.is_string() => "text",
        Some(Named::List) => return holding("a list"),
        Some(Named::Function) if is_transformation(ty) => "a function that changes a pattern",
        Some(Named::Function) if changes(ty, Named::SIGNAL) => "a function that changes a signal",
        Some(Named::Function) => "a function",
        Some(Named::Tuple(0)) => "`()`",
        Some(Named::Tuple(2)) => "a pair",
        Some(Named::Tuple(size)) => return format!("a tuple of {size}"),
        Some(Named::Int) => "a plain whole number",
        Some(Named::Double) => "a plain decimal number",
        Some(Named::Rational) => "a plain time",
        Some(Named::Note) => "a plain note",
        Some(Named::Bool) => "`True` or `False`",
        Some(Named::Char) => "a character",
        Some(Named::Colour) => "a colour",
        Some(Named::Id) => "the name or number of a stream",
        Some(Named::Io) => "an action",
        Some(Named::Maybe) => "a `Maybe`",
        Some(Named::Either) => "an `Either`",
        Some(Named::Map) if ty.is_controls() => "one event's controls",
        Some(Named::Map) => "a map",
        Some(Named::SEQUENCE) => return holding("a sequence"),
        Some(Named::SIGNAL) => "a signal",
        Some(Named::ARC) => "a value of type `Arc`",
        Some(Named::Data(name)) => return format!("a value of type `{name}`"),
        Some(Named::Declared) => {
            let name = ty.declared().map_or("", |declared| &declared.name);
            return format!("a value of type `{name}`");
        }
        None if ty.item().is_some() => "a pattern or a list",
        None => match classes_of(ty) {
            classes if classes.contains(Classes::Notation) => "mini-notation",
            classes if classes.intersects(Classes::TEXT) => "text in quotes",
            classes if classes.intersects(Classes::DECIMAL) => "a decimal number",
            classes if classes.contains(Classes::Integral) => "a whole number",
            classes if classes.intersects(Classes::NUMERIC) => "a number",
            classes if classes.contains(Classes::Parseable) => {
                "something that mini-notation can spell"
            }
            classes if classes.contains(Classes::Show) => "something that can be shown",
            classes if classes.intersects(Classes::Eq | Classes::Ord) => {
                "something that can be compared"
            }
            _ => "something else",
        },
    };
    plain.to_owned()
}

fn plural(ty: &Type, classes_of: &dyn Fn(&Type) -> Classes) -> Option<&'static str> {
    Some(match ty.name() {
        Some(Named::Pattern) if ty.is_control_pattern() => "control patterns",
        Some(Named::Pattern) => "patterns",
        Some(Named::List) if ty.is_string() => "words",
        Some(Named::List) => "lists",
        Some(Named::Function) => "functions",
        Some(Named::Tuple(2)) => "pairs",
        Some(Named::Tuple(_)) => "tuples",
        Some(Named::Int) => "whole numbers",
        Some(Named::Double) => "decimal numbers",
        Some(Named::Rational) => "times",
        Some(Named::Note) => "notes",
        Some(Named::Bool) => "booleans",
        Some(Named::Char) => "characters",
        Some(Named::Colour) => "colours",
        Some(Named::Io) => "actions",
        Some(Named::SIGNAL) => "signals",
        None if classes_of(ty).intersects(Classes::DECIMAL) => "decimal numbers",
        None if classes_of(ty).intersects(Classes::NUMERIC) => "numbers",
        _ => return None,
    })
}

/// Whether `ty` is a function from a pattern to a pattern.
pub(crate) fn is_transformation(ty: &Type) -> bool {
    changes(ty, Named::Pattern)
}

fn changes(ty: &Type, changed: Named) -> bool {
    let (head, arguments) = ty.spine();
    head.name() == Some(Named::Function)
        && arguments
            .iter()
            .all(|argument| argument.name() == Some(changed))
}

/// How many arguments a value of this type takes.
pub fn arity(mut ty: &Type) -> usize {
    let mut arity = 0;
    while let (Some(Named::Function), Some(result)) = (ty.name(), ty.item()) {
        (ty, arity) = (result, arity + 1);
    }
    arity
}
