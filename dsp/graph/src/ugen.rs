//! How one of SuperCollider's units is declared, and how it becomes part of a signal.

use std::cell::Cell;

use crate::error::GraphError;
use crate::node::{Node, Op, Rate, Wire, latest_turn};
use crate::signal::Signal;
use crate::ugens::{Class, buffers};

/// One row of the table of SuperCollider's units. It has the name, the inputs and the defaults that it
/// has there, without `mul` and `add`.
pub struct Ugen {
    /// Its class in sclang. A piece calls it that too, after `S.`.
    pub name: &'static str,
    /// What it does, in the names of its inputs.
    pub doc: &'static str,
    /// The signal of an instrument that uses it.
    pub example: &'static str,
    /// Its inputs, in the order of sclang's arguments.
    pub ports: &'static [Port],
    /// The rates that it can run at. The first is the one that it has in a piece.
    pub paces: &'static [Pace],
    /// What else there is to know of it.
    pub traits: &'static [Trait],
    pub(crate) body: Body,
}

/// One input of a [`Ugen`].
#[derive(Clone, Copy, Debug)]
pub struct Port {
    /// The name of sclang's argument.
    pub name: &'static str,
    /// Its value if it is left out.
    pub default: Option<f64>,
    /// How the unit takes it.
    pub read: Read,
    /// Whether it takes any number of channels. Its node gets them after all the other inputs.
    pub is_list: bool,
}

/// How a unit takes an input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Read {
    /// For every frame. A value that comes once a block is held.
    Held,
    /// For every frame. A value that comes once a block is reached in a straight line.
    Ramped,
    /// Once a block, or only as the note starts.
    Setting,
    /// Whenever the unit asks for the next value.
    Demand,
    /// It is a plain number, which says how many outputs there are. Its node does not get it.
    Channels,
}

/// SuperCollider's rates.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Pace {
    /// `ir`: one value for the note.
    Initial,
    /// `kr`: one for each block of 64 frames.
    Control,
    /// `ar`: one for each frame.
    Audio,
    /// The next value, whenever another unit asks.
    Demand,
}

/// Something that is true of only some units.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trait {
    /// Two with the same inputs still differ.
    Random,
    /// It uses a buffer or can end its note. So it runs even if nothing reads it, in its turn.
    /// That goes without saying for a unit that is given a `doneAction`.
    Acts,
    /// It goes from 0 to 1, and not from −1, which `range` must know.
    Unipolar,
    /// Its first port has three values for each of its partials, and its cost is that of one.
    Partials,
    /// It has so many outputs, and not one.
    Outputs(usize),
}

pub(crate) enum Body {
    /// A node of this class, and about how many microseconds a second of it takes at 48 kHz.
    Node(Class, u32),
    /// Other units and arithmetic.
    Made(fn(&Call, &[Signal]) -> Result<Signal, GraphError>),
}

/// What the units of one definition share while it is built.
#[derive(Default)]
pub struct Patch {
    /// How many nodes have been told apart.
    serial: Cell<u64>,
    /// The last turn that has been given out, and the last that all later units wait for.
    turns: Cell<[u32; 2]>,
    acting: Cell<Vec<Signal>>,
}

/// The call of a unit that is made of others.
pub(crate) struct Call<'a> {
    pub(crate) pace: Pace,
    pub(crate) patch: &'a Patch,
}

/// A unit in a node.
#[derive(Clone, Copy)]
pub(crate) struct Use {
    pub(crate) ugen: &'static Ugen,
    pub(crate) class: Class,
    pub(crate) rate: Rate,
    pub(crate) outputs: usize,
    pub(crate) cost: u32,
    /// Of two that write and read a buffer, the one with the earlier turn runs first.
    pub(crate) turn: u32,
}

/// The most outputs that a unit has.
pub const MAX_UGEN_OUTPUTS: usize = 8;

impl Ugen {
    /// Whether it has this trait.
    pub fn is(&self, wanted: Trait) -> bool {
        self.traits.contains(&wanted)
    }

    /// Its outputs, for one signal for each of its ports. Only a list may have other than one channel.
    ///
    /// # Errors
    /// If an input is of a kind that its port cannot take.
    pub fn call(
        &'static self,
        patch: &Patch,
        pace: Pace,
        inputs: &[Signal],
    ) -> Result<Signal, GraphError> {
        assert_eq!(
            inputs.len(),
            self.ports.len(),
            "the inputs of {}",
            self.name
        );
        let refuse = |port: &Port, wanted| GraphError::Unfit {
            unit: self.name,
            input: port.name,
            wanted,
        };
        let mut outputs = (self.traits.iter()).find_map(|it| match it {
            Trait::Outputs(count) => Some(*count),
            _ => None,
        });
        for (port, input) in self.ports.iter().zip(inputs) {
            if input.channels() == 0 || input.channels() > 1 && !port.is_list {
                return Err(refuse(
                    port,
                    if port.is_list {
                        "at least one value"
                    } else {
                        "one channel"
                    },
                ));
            } else if input.pace() == Pace::Demand && port.read != Read::Demand {
                return Err(refuse(
                    port,
                    "a signal, and not a stream that gives values on demand",
                ));
            } else if port.read == Read::Channels {
                let count = input
                    .constant()
                    .filter(|it| (1.0..=MAX_UGEN_OUTPUTS as f64).contains(it));
                outputs = Some(count.ok_or(refuse(port, "a plain number from 1 to 8"))? as usize);
            }
        }
        let (class, cost) = match self.body {
            Body::Made(make) => return make(&Call { pace, patch }, inputs),
            Body::Node(class, cost) if self.is(Trait::Partials) => (
                class,
                cost.saturating_mul(inputs[0].channels().div_ceil(3) as u32),
            ),
            Body::Node(class, cost) => (class, cost),
        };
        let rate = match pace {
            Pace::Initial | Pace::Control => Rate::Control,
            Pace::Audio => Rate::Frame,
            Pace::Demand => Rate::Demand,
        };
        let outputs = outputs.unwrap_or(1);
        let wires = (self.order_in_node()).flat_map(|place| inputs[place].0.iter().cloned());
        let wires = Vec::from_iter(wires);
        let ends_note = |(port, input): (&Port, &Signal)| {
            port.name == "doneAction" && input.constant() != Some(0.0)
        };
        let acts = self.is(Trait::Acts) || self.ports.iter().zip(inputs).any(ends_note);
        let is_apart = self.is(Trait::Random) || acts || rate == Rate::Demand;
        let variant = if is_apart { patch.next_serial() } else { 0 };
        let op = Op::Ugen(Use {
            ugen: self,
            class,
            rate,
            outputs,
            cost,
            turn: match class {
                Class::Spectrum(_) | Class::Buffer(buffers::Class::SetBuf) => patch.awaited_turn(),
                _ => patch.turn_after(&wires),
            },
        });
        let signal = Signal::all_of(&Node::new(op, wires, variant), outputs);
        if acts && rate != Rate::Demand {
            patch.keep(signal.clone());
        }
        Ok(signal)
    }

    /// The places of its ports in the order in which its node gets them, as does SuperCollider's server.
    pub fn order_in_node(&self) -> impl Iterator<Item = usize> + Clone {
        let places =
            (0..self.ports.len()).filter(|&place| self.ports[place].read != Read::Channels);
        let is_list = |place: &usize| self.ports[*place].is_list;
        (places.clone().filter(move |place| !is_list(place))).chain(places.filter(is_list))
    }

    /// How its node takes each of its inputs. A list goes on without end.
    pub(crate) fn reads(&self) -> impl Iterator<Item = Read> {
        let reads = self.order_in_node().map(|place| self.ports[place].read);
        reads.clone().chain(reads.last().into_iter().cycle())
    }
}

impl Patch {
    fn next_serial(&self) -> u64 {
        self.serial.replace(self.serial.get() + 1)
    }

    /// sclang runs a unit as soon as its last input is ready, and otherwise in the order written.
    fn turn_after(&self, inputs: &[Wire]) -> u32 {
        let ([last, awaited], ready) = (self.turns.get(), latest_turn(inputs));
        if ready > awaited {
            return ready;
        }
        self.turns.set([last + 1, awaited]);
        last + 1
    }

    /// But whatever is written after a buffer is made or filled, or after a spectrum is changed, waits for that.
    fn awaited_turn(&self) -> u32 {
        let turn = self.turns.get()[0] + 1;
        self.turns.set([turn; 2]);
        turn
    }

    /// Has `signal` worked out even if no output leads to it.
    pub fn keep(&self, signal: Signal) {
        let mut acting = self.acting.take();
        acting.push(signal);
        self.acting.set(acting);
    }

    /// All that has been kept, in the order in which SuperCollider would run it.
    pub fn into_acting(self) -> Signal {
        let mut acting = self.acting.take();
        acting.sort_by_key(|signal| latest_turn(&signal.0));
        Signal::of_channels(&acting)
    }

    /// A number from 0 to 1 for each note, unrelated to any other.
    pub fn random(&self) -> Signal {
        Signal::all_of(&Node::new(Op::Random, Vec::new(), self.next_serial()), 1)
    }

    /// The number of a new, silent buffer that each note has to itself.
    ///
    /// # Errors
    /// If its size is not known as the note starts.
    pub fn buffer(&self, frames: &Signal, channels: &Signal) -> Result<Signal, GraphError> {
        frames.check_fixed("LocalBuf", "numFrames")?;
        channels.check_fixed("LocalBuf", "numChannels")?;
        self.awaited_turn();
        let size = vec![frames.wire(0), channels.wire(0)];
        Ok(Signal::all_of(
            &Node::new(Op::Buffer, size, self.next_serial()),
            1,
        ))
    }
}

impl Call<'_> {
    /// Another unit, at the same rate.
    pub(crate) fn of(&self, ugen: &'static Ugen, inputs: &[&Signal]) -> Result<Signal, GraphError> {
        self.at(self.pace, ugen, inputs)
    }

    pub(crate) fn at(
        &self,
        pace: Pace,
        ugen: &'static Ugen,
        inputs: &[&Signal],
    ) -> Result<Signal, GraphError> {
        ugen.call(
            self.patch,
            pace,
            &Vec::from_iter(inputs.iter().copied().cloned()),
        )
    }
}

/// Declares a family: its `ROWS`, a static for each, and the enum `Class` of those that have a node.
///
/// A row is a doc comment, the unit's name, its ports, its paces, its traits, its body in braces and its
/// example. A port is `name: Read`, or `name: [Read]` for a list, and then any default. The body is
/// `costs N`, or `|call, ports…| signal`.
macro_rules! ugens {
    ($(
        $(#[doc = $doc:literal])+
        $name:ident ($($port:ident: $read:tt $(= $default:expr)?),*)
        [$($pace:ident)+] $(+ $trait:ident $(($count:literal))?)* { $($body:tt)* } $example:literal;
    )*) => {
        $(#[allow(non_upper_case_globals, reason = "it is SuperCollider's name")]
        pub(crate) static $name: $crate::ugen::Ugen = $crate::ugen::Ugen {
            name: stringify!($name),
            doc: concat!($($doc),+),
            example: $example,
            ports: &[$(ugens!(@port $port $read $($default)?)),*],
            paces: &[$(ugens!(@pace $pace)),+],
            traits: &[$($crate::ugen::Trait::$trait $(($count))?),*],
            body: ugens!(@body $name $($body)*),
        };)*
        pub(super) static ROWS: &[&$crate::ugen::Ugen] = &[$(&$name),*];
        ugens!(@classes [] $($name { $($body)* })*);
    };
    (@port $name:ident [$read:ident] $($default:expr)?) => {
        $crate::ugen::Port { is_list: true, ..ugens!(@port $name $read $($default)?) }
    };
    (@port $name:ident $read:ident $($default:expr)?) => {
        $crate::ugen::Port {
            name: stringify!($name),
            default: ugens!(@default $($default)?),
            read: $crate::ugen::Read::$read,
            is_list: false,
        }
    };
    (@default) => { None };
    (@default $default:expr) => { Some($default as f64) };
    (@pace ar) => { $crate::ugen::Pace::Audio };
    (@pace kr) => { $crate::ugen::Pace::Control };
    (@pace ir) => { $crate::ugen::Pace::Initial };
    (@pace demand) => { $crate::ugen::Pace::Demand };
    (@body $name:ident costs $cost:literal) => { $crate::ugen::Body::Node(family(Class::$name), $cost) };
    (@body $name:ident |$call:pat_param $(, $input:pat_param)*| $signal:expr) => {
        $crate::ugen::Body::Made(|$call, inputs| {
            let [$($input),*] = inputs else { unreachable!("a unit is given all its inputs") };
            Ok($signal)
        })
    };
    (@classes [$($class:ident)*]) => {
        /// The units of this family that have a node of their own.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[allow(missing_docs, non_camel_case_types, clippy::upper_case_acronyms, reason = "their rows say what they do")]
        pub enum Class { $($class),* }
    };
    (@classes [$($class:ident)*] $name:ident { costs $cost:literal } $($rest:tt)*) => {
        ugens!(@classes [$($class)* $name] $($rest)*);
    };
    (@classes $classes:tt $name:ident $body:tt $($rest:tt)*) => { ugens!(@classes $classes $($rest)*); };
}
