//! Types as Haskell writes them.

use super::{Named, Scheme, Type};
use crate::limits::with_stack;

/// Where a type stands, from the place that needs the fewest brackets to that which needs the most.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Place {
    Alone,
    BeforeArrow,
    Argument,
}

/// A type with its constraints: `Num a => a -> a`.
pub fn written(scheme: &Scheme) -> String {
    let mut seen = Vec::new();
    let body = write(&scheme.body, Place::Alone, &mut seen);
    let mut constraints = Vec::new();
    for (order, &parameter) in seen.iter().enumerate() {
        let classes = scheme.parameters.get(parameter as usize).into_iter();
        let names = classes.flat_map(|classes| classes.iter_names());
        constraints.extend(names.map(|(class, _)| format!("{class} {}", letter(order))));
    }
    match constraints.as_slice() {
        [] => body,
        [one] => format!("{one} => {body}"),
        several => format!("({}) => {body}", several.join(", ")),
    }
}

/// A name as it is written by itself: an operator has brackets.
pub fn prefix(name: &str) -> String {
    match name.starts_with(|first: char| first.is_alphabetic() || first == '_') {
        true => name.to_owned(),
        false => format!("({name})"),
    }
}

fn letter(order: usize) -> String {
    ('a'..='z')
        .nth(order)
        .map_or_else(|| format!("t{order}"), String::from)
}

/// `seen` holds the variables in the order in which they first appear, which names them.
fn write(ty: &Type, place: Place, seen: &mut Vec<u32>) -> String {
    match ty {
        _ if ty.is_string() => return "String".to_owned(),
        _ if *ty == Named::ARC.of(Named::Rational) => return "Arc".to_owned(),
        _ if ty.is_controls() => return "ValueMap".to_owned(),
        _ if ty.is_control_pattern() => return "ControlPattern".to_owned(),
        _ => {}
    }
    let (head, arguments) = ty.spine();
    let name = match *head {
        Type::Variable(index) | Type::Parameter(index) => {
            let known = seen.iter().position(|&other| other == index);
            letter(known.unwrap_or_else(|| {
                seen.push(index);
                seen.len() - 1
            }))
        }
        Type::Declared(ref declared) => declared.name.to_string(),
        _ => head.name().map(spelling).unwrap_or_default(),
    };
    let mut part = |ty: &Type, place| with_stack(|| write(ty, place, seen));
    let (text, loosest) = match (head.name(), arguments.as_slice()) {
        (Some(Named::Function), [from, to]) => {
            let from = part(from, Place::BeforeArrow);
            (
                format!("{from} -> {}", part(to, Place::Alone)),
                Place::Alone,
            )
        }
        (Some(Named::List), [item]) => return format!("[{}]", part(item, Place::Alone)),
        (Some(Named::Tuple(size)), items) if size == items.len() => {
            let items: Vec<_> = items.iter().map(|item| part(item, Place::Alone)).collect();
            return format!("({})", items.join(", "));
        }
        (_, []) => return name,
        (_, arguments) => {
            let add = |text: String, ty: &&Type| text + " " + &part(ty, Place::Argument);
            (arguments.iter().fold(name, add), Place::BeforeArrow)
        }
    };
    if place > loosest {
        format!("({text})")
    } else {
        text
    }
}

fn spelling(name: Named) -> String {
    match name {
        Named::Function => "(->)".to_owned(),
        Named::List => "[]".to_owned(),
        Named::Tuple(size) => format!("({})", ",".repeat(size.saturating_sub(1))),
        Named::Colour => "ColourD".to_owned(),
        Named::Id => "ID".to_owned(),
        Named::Io => "IO".to_owned(),
        Named::Data(name) => name.to_owned(),
        plain => format!("{plain:?}"),
    }
}
