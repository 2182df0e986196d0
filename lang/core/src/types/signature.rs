//! Reads a written type.

use tidal_lang_syntax::ast::{Signature, TypeExpr};
use tidal_pattern::error::{LimitError, NameError, TypeError};
use tidal_pattern::{ArcStr, Error, Result};

use super::{Classes, Named, Scheme, Type};
use crate::limits::{MAX_TYPE_SIZE, with_stack};

/// The data types of the library, and how many arguments each takes.
const DATA_TYPES: &[(&str, usize)] = &[
    ("Arc", 0),
    ("Args", 0),
    ("ClockConfig", 0),
    ("Config", 0),
    ("Context", 0),
    ("Event", 1),
    ("Handle", 0),
    ("OSC", 0),
    ("Ordering", 0),
    ("OscShape", 0),
    ("Param", 0),
    ("ParseError", 0),
    ("Render", 0),
    ("Schedule", 0),
    ("Sequence", 1),
    ("Signal", 0),
    ("StampStyle", 0),
    ("State", 0),
    ("Stream", 0),
    ("Target", 0),
    ("Tempo", 0),
    ("TextEncoding", 0),
    ("Value", 0),
];

/// The scheme of a signature. Its parameters are the type variables in alphabetical order.
pub fn scheme(signature: &Signature) -> Result<Scheme> {
    let mut variables = Vec::new();
    if collect_variables(&signature.body, &mut variables) > MAX_TYPE_SIZE / 2 {
        return Err(Error::of(LimitError::WrittenTypeTooLarge).at(signature.body.head.span));
    }
    variables.sort();
    variables.dedup();
    let mut parameters = vec![Classes::empty(); variables.len()];
    for TypeExpr { head, arguments } in &signature.constraints {
        // The instance is looked up when an action runs.
        if head.text == "Tidally" {
            continue;
        }
        let class = Classes::named(&head.text).ok_or_else(|| {
            Error::of(NameError::UnknownClass {
                name: head.text.to_string(),
            })
            .at(head.span)
        })?;
        if let [
            TypeExpr {
                head: subject,
                arguments,
            },
        ] = arguments.as_slice()
            && let (Ok(index), []) = (
                variables.binary_search(&&subject.text),
                arguments.as_slice(),
            )
        {
            parameters[index] |= class;
        }
    }
    Ok(Scheme {
        parameters,
        body: read(&signature.body, &variables)?,
    })
}

/// Returns the size of the type.
fn collect_variables<'a>(written: &'a TypeExpr, variables: &mut Vec<&'a ArcStr>) -> usize {
    if written
        .head
        .text
        .starts_with(|c: char| c.is_lowercase() || c == '_')
    {
        variables.push(&written.head.text);
    }
    with_stack(|| {
        1 + written
            .arguments
            .iter()
            .map(|argument| collect_variables(argument, variables))
            .sum::<usize>()
    })
}

fn read(TypeExpr { head, arguments }: &TypeExpr, variables: &[&ArcStr]) -> Result<Type> {
    let (applied, wanted) = match variables.binary_search(&&head.text) {
        Ok(index) => (Type::Parameter(index as u32), arguments.len()),
        // The ratio of the one whole-number type.
        Err(_) if head.text == "Ratio" => return Ok(Named::Rational.into()),
        // A colour's channels have one type too.
        Err(_) if head.text == "Colour" => return Ok(Named::Colour.into()),
        Err(_) => named(&head.text, arguments.len()).ok_or_else(|| {
            Error::of(NameError::UnknownType {
                name: head.text.to_string(),
            })
            .at(head.span)
        })?,
    };
    if arguments.len() != wanted {
        return Err(Error::of(TypeError::WrongTypeCount {
            name: head.text.to_string(),
            wanted,
            found: arguments.len(),
        })
        .at(head.span));
    }
    with_stack(|| {
        arguments.iter().try_fold(applied, |applied, argument| {
            Ok(applied.apply(read(argument, variables)?))
        })
    })
}

/// The type called `name`, and how many arguments it takes.
fn named(name: &str, given: usize) -> Option<(Type, usize)> {
    let (name, arguments) = match name.rsplit('.').next()? {
        "String" => return Some((Type::string(), 0)),
        "ValueMap" | "ControlMap" | "ParamMap" => return Some((Type::controls(), 0)),
        "ControlPattern" | "ParamPattern" | "OscPattern" => {
            return Some((Named::Pattern.of(Type::controls()), 0));
        }
        "OscMap" => {
            let (target, shape) = (Named::Data("Target"), Named::Data("OSC"));
            let pair = Type::tuple(vec![target.into(), Named::List.of(shape)]);
            return Some((Named::List.of(pair), 0));
        }
        "->" => (Named::Function, 2),
        "[]" => (Named::List, 1),
        "," => (Named::Tuple(given), given),
        "Int" | "Integer" | "Word8" => (Named::Int, 0),
        "Double" | "Float" => (Named::Double, 0),
        "Time" | "Rational" => (Named::Rational, 0),
        "Note" => (Named::Note, 0),
        "Bool" => (Named::Bool, 0),
        "Char" => (Named::Char, 0),
        "ColourD" => (Named::Colour, 0),
        "ID" => (Named::Id, 0),
        "TimeSpan" | "Span" => (Named::Data("Arc"), 0),
        "Pattern" => (Named::Pattern, 1),
        // The one `MVar` is the tempo's, and all that it can do is be read.
        "IO" | "MVar" => (Named::Io, 1),
        "Maybe" => (Named::Maybe, 1),
        "Either" => (Named::Either, 2),
        "Map" => (Named::Map, 2),
        other => DATA_TYPES
            .iter()
            .find(|(name, _)| *name == other)
            .map(|&(name, arity)| (Named::Data(name), arity))?,
    };
    Some((name.into(), arguments))
}
