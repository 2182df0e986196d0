//! The values of sclang. Each is a few words, and what is larger lies in the [heap](crate::heap).

use std::cell::{Cell, RefCell};
use std::ptr;

use tidal_graph::{Pace, Signal};
use tidal_pattern::Error;

use crate::library::Envelope;
use crate::library::dirt::GlobalEffect;
use crate::machine::Scope;
use crate::syntax::{Function, Literal};

pub(crate) type Array<'a> = &'a RefCell<Vec<Value<'a>>>;

/// Keys and values, in the order in which they were put there.
pub(crate) type Dictionary<'a> = &'a RefCell<Vec<(Value<'a>, Value<'a>)>>;

#[derive(Clone, Copy)]
pub(crate) enum Value<'a> {
    Nil,
    Bool(bool),
    Int(i32),
    Float(f64),
    Char(char),
    Text(&'a str),
    Symbol(&'a str),
    Class(&'a str),
    /// Also a List, a Signal or a Wavetable.
    Array(Array<'a>),
    /// Also an Event or an Environment.
    Dictionary(Dictionary<'a>),
    Function(&'a Function<'a>, &'a Scope<'a>),
    /// A Routine or a Task, and its function.
    Routine(&'a Value<'a>),
    Ref(&'a Value<'a>),
    /// `key -> value`
    Association(&'a Value<'a>, &'a Value<'a>),
    /// A PathName.
    Path(&'a str),
    Envelope(&'a Cell<Envelope<'a>>),
    /// A ControlSpec, by its least and its greatest value, its warp, its step and its default.
    Spec(Array<'a>),
    Signal(&'a Channel),
    Optional(&'a Optional),
    Effect(&'a GlobalEffect<'a>),
    /// A voice's module, by its name.
    Module(&'a str),
    Handle(Handle),
    /// Something that has no part in a sound, such as a window or a pattern. It answers every message with
    /// itself, and gives this error where a real value is needed.
    Inert(&'a Error),
}

impl<'a> From<Literal<'a>> for Value<'a> {
    fn from(literal: Literal<'a>) -> Self {
        match literal {
            Literal::Nil => Self::Nil,
            Literal::Bool(it) => Self::Bool(it),
            Literal::Int(it) => Self::Int(it),
            Literal::Float(it) => Self::Float(it),
            Literal::Char(it) => Self::Char(it),
            Literal::Text(it) => Self::Text(it),
            Literal::Symbol(it) => Self::Symbol(it),
            Literal::Class(it) => Self::Class(it),
        }
    }
}

/// Something that the machine keeps, and its number if there can be several.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Handle {
    /// `this` and `thisProcess`.
    Process,
    Server,
    Options,
    /// SuperDirt, and its sound library.
    Dirt,
    DirtEvent,
    Orbit(usize),
    MidiOut(usize),
    SynthDef(usize),
    Buffer(usize),
    /// Its first channel, and how many it has.
    Bus(i32, i32),
}

/// One channel of a signal.
pub(crate) struct Channel {
    pub(crate) signal: Signal,
    /// Whether it comes straight from a unit that goes from 0 to 1, which `range` must know.
    pub(crate) is_unipolar: bool,
}

/// A number that some events have, while for others it is nil.
pub(crate) struct Optional {
    /// 0 where it is nil.
    pub(crate) number: Signal,
    /// 1 or 0.
    pub(crate) is_there: Signal,
}

impl<'a> Value<'a> {
    pub(crate) fn is_nil(self) -> bool {
        matches!(self, Self::Nil)
    }

    /// `self ? other`
    pub(crate) fn or(self, other: Self) -> Self {
        if self.is_nil() { other } else { self }
    }

    pub(crate) fn count(count: usize) -> Self {
        Self::Int(count as i32)
    }

    /// The number that it is, or that a unit takes it for.
    pub(crate) fn number(self) -> Option<f64> {
        match self {
            Self::Int(number) | Self::Handle(Handle::Bus(number, _)) => Some(number.into()),
            Self::Float(number) => Some(number),
            Self::Bool(truth) => Some(truth.into()),
            Self::Handle(Handle::Buffer(number)) => Some(number as f64),
            _ => None,
        }
    }

    /// The same for a signal.
    pub(crate) fn signal(self) -> Option<Signal> {
        match self {
            Self::Signal(channel) => Some(channel.signal.clone()),
            Self::Optional(optional) => Some(optional.number.clone()),
            _ => self.number().map(Signal::from),
        }
    }

    /// The item of an array, which starts again at its end. Anything else is at every place.
    pub(crate) fn wrapped_at(self, place: usize) -> Self {
        let Self::Array(array) = self else {
            return self;
        };
        let items = array.borrow();
        place
            .checked_rem(items.len())
            .map_or(Self::Nil, |place| items[place])
    }

    /// How often it can change.
    pub(crate) fn pace(self) -> Pace {
        self.signal().map_or(Pace::Initial, |it| it.pace())
    }

    /// Its characters, if it is a text, a symbol or a path.
    pub(crate) fn text(self) -> Option<&'a str> {
        match self {
            Self::Text(text) | Self::Symbol(text) | Self::Path(text) => Some(text),
            _ => None,
        }
    }

    /// `==`, except that arrays are the same only if they are one array.
    pub(crate) fn is(self, other: Self) -> bool {
        match (self, other) {
            (Self::Nil, Self::Nil) => true,
            (Self::Bool(a), Self::Bool(b)) => a == b,
            (Self::Char(a), Self::Char(b)) => a == b,
            (Self::Int(_) | Self::Float(_), Self::Int(_) | Self::Float(_)) => {
                self.number() == other.number()
            }
            (Self::Text(a), Self::Text(b))
            | (Self::Symbol(a), Self::Symbol(b))
            | (Self::Class(a), Self::Class(b))
            | (Self::Path(a), Self::Path(b))
            | (Self::Module(a), Self::Module(b)) => a == b,
            (Self::Handle(a), Self::Handle(b)) => a == b,
            (Self::Array(a), Self::Array(b)) => ptr::eq(a, b),
            (Self::Dictionary(a), Self::Dictionary(b)) => ptr::eq(a, b),
            (Self::Signal(a), Self::Signal(b)) => ptr::eq(a, b),
            (Self::Optional(a), Self::Optional(b)) => ptr::eq(a, b),
            (Self::Envelope(a), Self::Envelope(b)) => ptr::eq(a, b),
            (Self::Effect(a), Self::Effect(b)) => ptr::eq(a, b),
            (Self::Function(a, _), Self::Function(b, _)) => ptr::eq(a, b),
            _ => false,
        }
    }

    /// The name of its class, and of those above it that a file might ask for.
    pub(crate) fn classes(self) -> &'static [&'static str] {
        match self {
            Self::Nil => &["Nil"],
            Self::Bool(_) => &["Boolean"],
            Self::Int(_) => &["Integer", "SimpleNumber", "Number"],
            Self::Float(_) | Self::Optional(_) => &["Float", "SimpleNumber", "Number"],
            Self::Char(_) => &["Char"],
            Self::Text(_) => &["String"],
            Self::Symbol(_) => &["Symbol"],
            Self::Class(_) => &["Class"],
            Self::Array(_) => &["Array", "SequenceableCollection", "Collection"],
            Self::Dictionary(_) => &["Event", "Dictionary", "Collection"],
            Self::Function(..) => &["Function"],
            Self::Routine(_) => &["Routine"],
            Self::Ref(_) => &["Ref"],
            Self::Association(..) => &["Association"],
            Self::Path(_) => &["PathName"],
            Self::Envelope(_) => &["Env"],
            Self::Spec(_) => &["ControlSpec"],
            Self::Signal(_) => &["UGen"],
            Self::Effect(_) => &["GlobalDirtEffect"],
            Self::Module(_) => &["DirtModule"],
            Self::Handle(Handle::Process) => &["Main"],
            Self::Handle(Handle::Server) => &["Server"],
            Self::Handle(Handle::Options) => &["ServerOptions"],
            Self::Handle(Handle::Dirt) => &["SuperDirt"],
            Self::Handle(Handle::DirtEvent) => &["DirtEvent"],
            Self::Handle(Handle::Orbit(_)) => &["DirtOrbit"],
            Self::Handle(Handle::MidiOut(_)) => &["MIDIOut"],
            Self::Handle(Handle::SynthDef(_)) => &["SynthDef"],
            Self::Handle(Handle::Buffer(_)) => &["Buffer"],
            Self::Handle(Handle::Bus(..)) => &["Bus"],
            Self::Inert(_) => &["Object"],
        }
    }

    /// What a message calls it.
    pub(crate) fn description(self) -> String {
        match (self, self.classes()[0]) {
            (Self::Nil, _) => "nil".to_owned(),
            (Self::Class(name), _) => format!("the class `{name}`"),
            (Self::Signal(_), _) => "a signal".to_owned(),
            (_, class) if class.starts_with(['A', 'E', 'I', 'O']) => format!("an {class}"),
            (_, class) => format!("a {class}"),
        }
    }
}
