//! Tidal's control functions and their forms, such as `lpf`, `lpfbus` and `nCount`, all derived from
//! the table in `tidal_pattern`.

use tidal_lang_core::eval::Thunk;
use tidal_lang_core::eval::control::blob;
use tidal_lang_core::eval::convert::{FromValue, IntoValue};
use tidal_lang_core::eval::function::Native;
use tidal_lang_core::eval::take;
use tidal_lang_core::eval::value::internal_error;
use tidal_pattern::error::ValueError;
use tidal_pattern::{
    ArcStr, Control, ControlKind, ControlName, ControlPattern, ControlValue, Error, Key, Note,
    Pattern, Reader, Result, grp,
};

use crate::topic::Topic;

#[derive(Clone, Copy)]
enum Form {
    Plain,
    /// Sets the control, and sends it to a numbered bus that sounds follow while they play.
    Bus,
    /// Follows a bus that another pattern sends to.
    Recv,
    Take,
    Count,
    CountTo,
}

const FORMS: [(Form, &str); 6] = [
    (Form::Plain, ""),
    (Form::Bus, "bus"),
    (Form::Recv, "recv"),
    (Form::Take, "Take"),
    (Form::Count, "Count"),
    (Form::CountTo, "CountTo"),
];

impl Form {
    /// Whether Tidal has this form of `name`, which is one of the names of `control`.
    fn exists(self, control: &Control, name: &str) -> bool {
        let is_own_key =
            ControlName::from(control.key).with_text(|own| own == name) && control.key != Key::BANK;
        let is_single = is_own_key && !matches!(control.kind, ControlKind::Group(_));
        match self {
            Self::Plain => true,
            // Without a bus, the form is there to say so.
            Self::Bus => control.has_bus || is_single,
            Self::Recv => control.has_bus,
            Self::Take => is_single || name == "s",
            Self::Count | Self::CountTo => {
                is_own_key
                    && matches!(
                        control.kind,
                        ControlKind::Float | ControlKind::Note | ControlKind::Int
                    )
            }
        }
    }
}

pub(super) fn names() -> impl Iterator<Item = String> {
    Control::all().iter().flat_map(|control| {
        let names = [&control.name].into_iter().chain(control.aliases);
        names.flat_map(move |name| {
            FORMS
                .into_iter()
                .filter(move |(form, _)| form.exists(control, name))
                .map(move |(_, suffix)| format!("{name}{suffix}"))
        })
    })
}

fn recognise(name: &str) -> Option<(Form, &'static Control)> {
    FORMS.into_iter().find_map(|(form, suffix)| {
        let stem = name.strip_suffix(suffix)?;
        let control = Control::find(stem)?;
        form.exists(control, stem).then_some((form, control))
    })
}

/// Whether `name` is the `…bus` or the `…recv` form of a control.
pub(super) fn is_for_a_bus(name: &str) -> bool {
    let has_ending = name.ends_with("bus") || name.ends_with("recv");
    let is_form = || matches!(recognise(name), Some((Form::Bus | Form::Recv, _)));
    has_ending && (name.starts_with("pF") || is_form())
}

/// The manual's entry for each control, and for one of each form.
pub(super) fn topics() -> impl Iterator<Item = Topic> {
    let forms = ["lpfbus", "lpfrecv", "nTake", "nCount", "nCountTo"];
    Control::all()
        .iter()
        .map(|control| control.name)
        .chain(forms)
        .filter_map(topic)
}

pub(super) fn topic(name: &str) -> Option<Topic> {
    let (form, control) = recognise(name)?;
    let (plain, doc) = (control.name, control.doc);
    let values = match control.kind {
        ControlKind::Group(_) if control.key != Key::S => r#""0:1""#,
        ControlKind::Group(_) => r#""bd sn:1""#,
        ControlKind::Text if control.key == Key::UNIT => r#""c""#,
        ControlKind::Text => r#""a e""#,
        ControlKind::Blob => "(pure [1, 2])",
        ControlKind::Note | ControlKind::Int => r#""1 2""#,
        ControlKind::Float if doc.contains("hertz") => r#""400 2000""#,
        ControlKind::Float => r#""0.25 0.75""#,
    };
    let (meaning, arguments) = match form {
        Form::Plain => (doc.to_owned(), values.to_owned()),
        Form::Bus if !control.has_bus => return None,
        Form::Bus => (
            format!("Sets `{plain}` through a numbered bus, which moves it while a sound plays."),
            format!("1 {values}"),
        ),
        Form::Recv => (
            format!("Makes `{plain}` follow a bus that another pattern sets."),
            "1".to_owned(),
        ),
        Form::Take => {
            let list = if control.key == Key::S {
                r#"["bd", "sn"]"#
            } else {
                "[1, 2, 3]"
            };
            (
                format!("Gives `{plain}` the next value of a list for each sound."),
                format!("\"place\" {list}"),
            )
        }
        Form::Count => (
            format!("Counts `{plain}` up from 0, by one for each sound."),
            r#""counter""#.to_owned(),
        ),
        Form::CountTo => (
            format!("Counts `{plain}` up for each sound, and back to 0 at a limit."),
            r#""counter" 4"#.to_owned(),
        ),
    };
    let meaning = match form {
        Form::Plain => format!("{meaning} {}", control.reader.sentence()),
        _ if matches!(control.reader, Reader::Engine | Reader::EngineAndMidi) => meaning,
        _ => format!("{meaning} {}", control.reader.sentence()),
    };
    let (names, family) = match form {
        Form::Plain => (
            [&plain]
                .into_iter()
                .chain(control.aliases)
                .map(|&name| name.to_owned())
                .collect(),
            "Controls",
        ),
        _ => (vec![name.to_owned()], "Forms that most controls have"),
    };
    let example = format!("d1 $ s \"arpy*4\" # {name} {arguments}");
    Some(Topic {
        names,
        signature: derive(name)?.0.to_owned(),
        meaning,
        example,
        family,
    })
}

/// The signature and the implementation of the control function called `name`.
pub(super) fn derive(name: &str) -> Option<(&'static str, Native)> {
    let (form, control) = recognise(name)?;
    let key = control.key;
    macro_rules! taking_values_after {
        ($before:literal) => {
            match control.kind {
                ControlKind::Float => concat!($before, "Pattern Double -> ControlPattern"),
                ControlKind::Note => concat!($before, "Pattern Note -> ControlPattern"),
                ControlKind::Int => concat!($before, "Pattern Int -> ControlPattern"),
                ControlKind::Blob => concat!($before, "Pattern [Word8] -> ControlPattern"),
                ControlKind::Text | ControlKind::Group(_) => {
                    concat!($before, "Pattern String -> ControlPattern")
                }
            }
        };
    }
    Some(match form {
        Form::Plain => (
            taking_values_after!(""),
            function(move |[values]| set(control, values)),
        ),
        Form::Bus => {
            let tie = bus_key(control);
            (
                taking_values_after!("Pattern Int -> "),
                function(move |[bus, values]| Ok(set(control, values)?.set(&follow(&tie, bus)?))),
            )
        }
        Form::Recv => {
            let tie = bus_key(control);
            (
                "Pattern Int -> ControlPattern",
                function(move |[bus]| follow(&tie, bus)),
            )
        }
        Form::Take if key == Key::S => {
            ("String -> [String] -> ControlPattern", take::<ArcStr>(key))
        }
        Form::Take => ("String -> [Double] -> ControlPattern", take::<f64>(key)),
        Form::Count => (
            "String -> ControlPattern",
            function(move |[name]| Ok(Pattern::count(key, ArcStr::from_thunk(name)?))),
        ),
        Form::CountTo => (
            "String -> Pattern Double -> ControlPattern",
            function(move |[name, limit]| {
                let limit = Pattern::from_thunk(limit)?;
                Ok(Pattern::count_to(key, ArcStr::from_thunk(name)?, &limit))
            }),
        ),
    })
}

pub(super) fn function<const N: usize>(
    make: impl Fn(&[Thunk; N]) -> Result<ControlPattern> + Send + Sync + 'static,
) -> Native {
    Native::new(N, move |call| {
        let arguments = call.arguments.first_chunk().ok_or_else(internal_error)?;
        make(arguments).map(IntoValue::into_value)
    })
}

fn set(&Control { key, kind, .. }: &Control, values: &Thunk) -> Result<ControlPattern> {
    Ok(match kind {
        ControlKind::Float => Pattern::<f64>::from_thunk(values)?.control(key),
        ControlKind::Note => Pattern::<Note>::from_thunk(values)?.control(key),
        ControlKind::Int => Pattern::<i64>::from_thunk(values)?.control(key),
        ControlKind::Text => Pattern::<ArcStr>::from_thunk(values)?.control(key),
        ControlKind::Blob => Pattern::from_thunk(values)?.map(blob).control(key),
        ControlKind::Group(fields) => grp(fields, &Pattern::from_thunk(values)?),
    })
}

/// The number of the bus goes in a control of the same name, after a `^`.
fn bus_key(control: &Control) -> Result<Key> {
    let name = control.name;
    if !control.has_bus {
        return Err(
            Error::of(ValueError::NoBus { control: name }).with_hint(format!(
                "It is fixed when a sound starts: set it with `{name}`."
            )),
        );
    }
    Ok(control.key.bus_key())
}

fn follow(tie: &Result<Key>, bus: &Thunk) -> Result<ControlPattern> {
    let key = tie.clone()?;
    Ok(Pattern::<i64>::from_thunk(bus)?.control(key))
}

fn take<T: FromValue + Into<ControlValue>>(key: Key) -> Native {
    function(move |[name, values]| take::in_turn::<T>(key, ArcStr::from_thunk(name)?, values))
}
