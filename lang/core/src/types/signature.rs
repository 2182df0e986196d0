//! Reads a written type.

use tidal_lang_syntax::ast::{Signature, TypeExpr};
use tidal_pattern::error::{LimitError, NameError, TypeError};
use tidal_pattern::{ArcStr, Error, Result};

use super::{Classes, Named, Scheme, Type};
use crate::limits::{MAX_TYPE_SIZE, with_stack};

/// The data types of the library, and how many arguments each takes.
const DATA_TYPES: &[(&str, usize)] = &[
    ("All", 0),
    ("Any", 0),
    ("Args", 0),
    ("ClockConfig", 0),
    ("Config", 0),
    ("Context", 0),
    ("ControllerShape", 0),
    ("Down", 1),
    ("Endo", 1),
    ("Event", 1),
    ("Handle", 0),
    ("MidiDevices", 0),
    ("OSC", 0),
    ("Ordering", 0),
    ("OscShape", 0),
    ("Param", 0),
    ("ParseError", 0),
    ("Product", 1),
    ("Render", 0),
    ("Schedule", 0),
    ("Sequence", 1),
    ("Set", 1),
    ("Signal", 0),
    ("StampStyle", 0),
    ("State", 0),
    ("Stream", 0),
    ("Sum", 1),
    ("Target", 0),
    ("Tempo", 0),
    ("TextEncoding", 0),
    ("Value", 0),
];

/// Finds a type that a piece has declared: its parameters, and what it is in terms of them.
pub type Declarations<'a> = dyn Fn(&str) -> Result<Option<Scheme>> + 'a;

/// The scheme of a signature. Its parameters are the type variables in alphabetical order.
pub fn scheme(signature: &Signature, declarations: &Declarations) -> Result<Scheme> {
    let mut variables = Vec::new();
    signature.body.each_part(&mut |part| {
        variables.extend(part.is_variable().then_some(&part.head.text));
    });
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
        body: read(&signature.body, &variables, declarations)?,
    })
}

/// A written type, in which each of `variables` is the parameter with its index.
pub(crate) fn read(
    written: &TypeExpr,
    variables: &[&ArcStr],
    declarations: &Declarations,
) -> Result<Type> {
    let mut size = 0;
    written.each_part(&mut |_| size += 1);
    if size > MAX_TYPE_SIZE / 2 {
        return Err(Error::of(LimitError::WrittenTypeTooLarge).at(written.head.span));
    }
    read_part(written, variables, declarations)
}

fn read_part(
    written: &TypeExpr,
    variables: &[&ArcStr],
    declarations: &Declarations,
) -> Result<Type> {
    let TypeExpr { head, arguments } = written;
    let (name, found) = (|| head.text.to_string(), arguments.len());
    let arguments = || {
        let read = |argument| with_stack(|| read_part(argument, variables, declarations));
        arguments.iter().map(read).collect::<Result<Vec<_>>>()
    };
    let wrong_count = |wanted| {
        let name = name();
        Err(Error::of(TypeError::WrongTypeCount {
            name,
            wanted,
            found,
        })
        .at(head.span))
    };
    if written.is_variable() {
        let index = variables.iter().position(|known| **known == head.text);
        let unbound = || Error::of(TypeError::UnboundTypeVariable { name: name() }).at(head.span);
        let variable = Type::Parameter(index.ok_or_else(unbound)? as u32);
        return Ok(arguments()?.into_iter().fold(variable, Type::apply));
    }
    if head.text.starts_with(char::is_uppercase)
        && let Some(own) = declarations(&head.text).map_err(|error| error.or_at(head.span))?
    {
        return match own.parameters.len() {
            wanted if wanted != found => wrong_count(wanted),
            _ => (own.body.instance(&arguments()?)).map_err(|error| error.or_at(head.span)),
        };
    }
    match (head.text.as_str(), named(&head.text, found)) {
        // The ratio of the one whole-number type.
        ("Ratio", _) => Ok(Named::Rational.into()),
        // A colour's channels have one type too.
        ("Colour", _) => Ok(Named::Colour.into()),
        // And so have an event's arcs.
        ("EventF", _) if found == 2 => Ok(Named::Data("Event").of(arguments()?.remove(1))),
        (_, None) => Err(Error::of(NameError::UnknownType { name: name() }).at(head.span)),
        (_, Some((_, wanted))) if wanted != found => wrong_count(wanted),
        (_, Some((ty, _))) => Ok(arguments()?.into_iter().fold(ty, Type::apply)),
    }
}

/// Whether the library has a type called `name`.
pub fn is_built_in(name: &str) -> bool {
    named(name, 0).is_some()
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
        "Int" | "Integer" | "Int32" | "Int64" | "Word8" => (Named::Int, 0),
        "Double" | "Float" => (Named::Double, 0),
        "Time" | "Rational" => (Named::Rational, 0),
        "Note" => (Named::Note, 0),
        "Bool" => (Named::Bool, 0),
        "Char" => (Named::Char, 0),
        "ColourD" => (Named::Colour, 0),
        "ID" => (Named::Id, 0),
        "Arc" | "TimeSpan" | "Span" => return Some((Named::ARC.of(Named::Rational), 0)),
        "ArcF" => (Named::ARC, 1),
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
