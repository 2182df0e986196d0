//! A signal as a value, from which others are built.

use std::ops::{Add, Div, Mul, Sub};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::error::GraphError;
use crate::kind::{Fact, Primitive};
use crate::limits::MAX_GRAPH_SIZE;
use crate::math::{Function, Operator};
use crate::node::{self, Node, Op, Rate, Wire};
use crate::ugen::Pace;

/// The most nodes of a signal before equal ones are shared.
pub(crate) const MAX_NODES: usize = 8 * MAX_GRAPH_SIZE;

/// One or more channels of sound or of control. Clones share everything.
///
/// Whatever is done to signals is done channel by channel, and one with fewer channels is repeated.
#[derive(Clone)]
pub struct Signal(pub(crate) Arc<[Wire]>);

impl Signal {
    pub(crate) fn source(op: Op) -> Self {
        Self([Node::new(op, Vec::new(), 0).wire(0)].into())
    }

    /// What the note says.
    pub fn fact(fact: Fact) -> Self {
        Self::source(Op::Fact(fact))
    }

    /// The stereo sound that an effect is given.
    pub fn input() -> Self {
        Self::all_of(&Node::new(Op::Input(0), Vec::new(), 0), 2)
    }

    /// What the earlier effects of an orbit have added, which an effect there is given as well.
    pub fn second_input() -> Self {
        Self::all_of(&Node::new(Op::Input(1), Vec::new(), 0), 2)
    }

    /// The audio input on the channel that this names, counted from 0.
    pub fn audio_input(&self) -> Self {
        Self::node(&Op::AudioInput, &[self], 1)
    }

    /// The channels of all these, one after the other.
    pub fn of_channels(signals: &[Self]) -> Self {
        Self(signals.iter().flat_map(|it| it.0.iter().cloned()).collect())
    }

    /// Each of its channels.
    pub fn split(&self) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator {
        self.0.iter().map(|wire| Self([wire.clone()].into()))
    }

    /// The fastest of its channels' rates, as SuperCollider would have it.
    pub fn pace(&self) -> Pace {
        match self.0.iter().map(|wire| wire.node.rate).max() {
            None | Some(Rate::Note) => Pace::Initial,
            Some(Rate::Block | Rate::Control) => Pace::Control,
            Some(Rate::Frame) => Pace::Audio,
            Some(Rate::Demand) => Pace::Demand,
        }
    }

    /// Whether its value is known as the note starts, before any unit has run.
    pub fn is_fixed(&self) -> bool {
        self.0.iter().all(|wire| wire.node.rate <= Rate::Block)
    }

    /// The frames and the channels of the buffer that it is, if that is one of the note's own.
    pub fn buffer_size(&self) -> Option<[Self; 2]> {
        let node = &self.0.first()?.node;
        matches!(node.op, Op::Buffer)
            .then(|| [0, 1].map(|it| Self([node.inputs[it].clone()].into())))
    }

    pub(crate) fn all_of(node: &Arc<Node>, outputs: usize) -> Self {
        Self((0..outputs).map(|output| node.wire(output)).collect())
    }

    /// How many channels it has.
    pub fn channels(&self) -> usize {
        self.0.len()
    }

    pub(crate) fn channel(&self, channel: usize) -> Self {
        Self([self.wire(channel)].into())
    }

    pub(crate) fn wire(&self, channel: usize) -> Wire {
        self.0[channel % self.0.len()].clone()
    }

    /// The mean of its channels.
    pub(crate) fn mono(&self) -> Self {
        let channels = (0..self.channels()).map(|channel| self.channel(channel));
        channels.fold(Self::from(0.0), Add::add) / self.channels() as f64
    }

    pub(crate) fn stereo(left: &Self, right: &Self) -> Self {
        Self([left, right].map(|side| side.mono().wire(0)).into())
    }

    /// How many nodes lead to it, for those who count the work of copying or preparing it.
    pub fn size(&self) -> Result<usize, GraphError> {
        let nodes = node::in_order(&self.0, MAX_NODES).ok_or(GraphError::TooLarge)?;
        Ok(nodes.len())
    }

    /// Its value, if it is one plain number.
    pub fn constant(&self) -> Option<f64> {
        self.0.first()?.constant().filter(|_| self.channels() == 1)
    }

    /// Its value for an event with no controls, if that is known before there is a note.
    pub fn by_default(&self) -> Option<f64> {
        let mut values: FxHashMap<usize, f64> = FxHashMap::default();
        for node in node::in_order(self.0.get(..1)?, MAX_NODES)? {
            let input = |place: usize| values[&node.inputs[place].node.address()];
            let value = match node.op {
                Op::Constant(number) => number,
                Op::Control(_) => input(0),
                Op::Function(function) => function.on_numbers()(input(0)),
                Op::Operator(operator) => operator.apply(input(0), input(1)),
                _ => return None,
            };
            values.insert(node.address(), value);
        }
        values.get(&self.0[0].node.address()).copied()
    }

    /// Fails if it changes with every frame, and so has no value that is known as the note starts.
    pub(crate) fn check_fixed(
        &self,
        unit: &'static str,
        input: &'static str,
    ) -> Result<(), GraphError> {
        (self.is_fixed().then_some(())).ok_or(GraphError::Moves { unit, input })
    }

    /// One node for each channel of `inputs`, or for each of the node's `outputs` if those are more.
    pub(crate) fn node(op: &Op, inputs: &[&Self], outputs: usize) -> Self {
        let channels = inputs.iter().map(|input| input.channels());
        let wire = |channel: usize| {
            let inputs = inputs.iter().map(|input| input.wire(channel));
            Node::new(op.clone(), inputs.collect(), 0).wire(channel % outputs)
        };
        Self((0..channels.fold(outputs, usize::max)).map(wire).collect())
    }

    /// Applies `function` to each of its values.
    #[must_use]
    pub fn map(&self, function: Function) -> Self {
        let wire = |wire: &Wire| match wire.constant() {
            Some(number) => Self::from(function.on_numbers()(number)).wire(0),
            None => Node::new(Op::Function(function), vec![wire.clone()], 0).wire(0),
        };
        Self(self.0.iter().map(wire).collect())
    }

    /// Applies `operator` to each of its values and the same value of `other`.
    #[must_use]
    pub fn combine(&self, operator: Operator, other: impl Into<Self>) -> Self {
        let other = other.into();
        let is_identity = |number: f64| Some(number) == operator.identity();
        let wire = |channel: usize| {
            let (left, right) = (self.wire(channel), other.wire(channel));
            match (left.constant(), right.constant()) {
                (Some(a), Some(b)) => Self::from(operator.apply(a, b)).wire(0),
                (_, Some(b)) if is_identity(b) => left,
                (Some(a), _) if is_identity(a) && operator.commutes() => right,
                _ => Node::new(Op::Operator(operator), vec![left, right], 0).wire(0),
            }
        };
        Self(
            (0..self.channels().max(other.channels()))
                .map(wire)
                .collect(),
        )
    }

    /// Keeps it from `least` to `most`.
    #[must_use]
    pub fn clamp(&self, least: f64, most: f64) -> Self {
        (self.combine(Operator::Max, least)).combine(Operator::Min, most)
    }

    /// The event's control of this name, or `default` if it has none.
    pub fn control(name: &str, default: &Self) -> Result<Self, GraphError> {
        default.check_fixed("control", "default")?;
        Ok(Self::node(&Op::Control(name.into()), &[default], 1))
    }

    /// The signal that `body` makes of what it made `time` seconds before.
    pub fn feedback<E>(
        time: &Self,
        explain: impl Fn(GraphError) -> E,
        mut body: impl FnMut(Self) -> Result<Self, E>,
    ) -> Result<Self, E> {
        time.check_fixed("feedback", "time").map_err(explain)?;
        // Only the body can tell how many channels go round.
        let mut channels = 1;
        loop {
            let start = Node::new(Op::LoopStart(channels), vec![time.mono().wire(0)], 0);
            let made = body(Self::all_of(&start, channels))?;
            if made.channels() <= channels {
                let passed = (0..channels).map(|channel| made.wire(channel));
                let end = Node::new(Op::LoopEnd, passed.chain([start.wire(0)]).collect(), 0);
                return Ok(Self::all_of(&end, channels));
            }
            channels = made.channels();
        }
    }

    /// One channel that gives, `time` seconds later, what [`close_loop`](Self::close_loop) is given.
    pub fn open_loop(time: &Self) -> Self {
        Self::all_of(&Node::new(Op::LoopStart(1), vec![time.wire(0)], 0), 1)
    }

    /// Feeds `x` into the loop that this is the start of. What it gives must be used or kept.
    #[must_use]
    pub fn close_loop(&self, x: &Self) -> Self {
        assert!(
            matches!(self.0[0].node.op, Op::LoopStart(1)),
            "a loop is closed at its start"
        );
        Self::all_of(&Node::new(Op::LoopEnd, vec![x.wire(0), self.wire(0)], 0), 1)
    }

    /// The same signal, with whatever `instead` gives for the name and the default of a control.
    pub fn with_controls(
        &self,
        instead: impl Fn(&str, Self) -> Option<Self>,
    ) -> Result<Self, GraphError> {
        let nodes = node::in_order(&self.0, MAX_NODES).ok_or(GraphError::TooLarge)?;
        let mut copies: FxHashMap<usize, Wire> = FxHashMap::default();
        let copy_of = |wire: &Wire, copies: &FxHashMap<usize, Wire>| {
            let first = &copies[&wire.node.address()];
            first.node.wire(first.output + wire.output)
        };
        for node in nodes {
            let inputs = Vec::from_iter(node.inputs.iter().map(|wire| copy_of(wire, &copies)));
            let other = match &node.op {
                Op::Control(name) => instead(name, Self(inputs[..].into())),
                _ => None,
            };
            let copy = match other {
                Some(other) => other
                    .check_fixed("control", "value")
                    .map(|()| other.wire(0))?,
                None => Node::new(node.op.clone(), inputs, node.variant).wire(0),
            };
            copies.insert(node.address(), copy);
        }
        Ok(Self(
            self.0.iter().map(|wire| copy_of(wire, &copies)).collect(),
        ))
    }

    /// The same signal with other random numbers, which differ for each `number`.
    pub fn another(&self, number: i64) -> Result<Self, GraphError> {
        let nodes = node::in_order(&self.0, MAX_NODES).ok_or(GraphError::TooLarge)?;
        let ends = nodes.iter().filter(|node| matches!(node.op, Op::LoopEnd));
        let closed: FxHashSet<usize> =
            (ends.filter_map(|end| Some(end.inputs.last()?.node.address()))).collect();
        let mut copies: FxHashMap<usize, Arc<Node>> = FxHashMap::default();
        let copy_of = |wire: &Wire, copies: &FxHashMap<usize, Arc<Node>>| {
            (copies.get(&wire.node.address()).unwrap_or(&wire.node)).wire(wire.output)
        };
        for node in &nodes {
            // A loop around this signal must go on to find its start.
            if matches!(node.op, Op::LoopStart(_)) && !closed.contains(&node.address()) {
                continue;
            }
            let inputs = node.inputs.iter().map(|wire| copy_of(wire, &copies));
            let variant = match node.is_random() {
                true => {
                    (node.variant.wrapping_mul(0x9e37_79b9_7f4a_7c15)).wrapping_add(number as u64)
                }
                false => node.variant,
            };
            let copy = Node::new(node.op.clone(), inputs.collect(), variant);
            copies.insert(node.address(), copy);
        }
        let wires = self.0.iter().map(|wire| copy_of(wire, &copies));
        Ok(Self(wires.collect()))
    }
}

impl Primitive {
    /// The unit on these inputs, of which the fixed ones have been checked.
    pub(crate) fn on(self, bank: Option<&str>, inputs: &[&Signal]) -> Signal {
        let op = Op::Unit(self, bank.map(Arc::from));
        Signal::node(&op, inputs, self.kind.outputs())
    }
}

impl From<f64> for Signal {
    fn from(number: f64) -> Self {
        Self::source(Op::Constant(number))
    }
}

impl From<&Signal> for Signal {
    fn from(signal: &Signal) -> Self {
        signal.clone()
    }
}

macro_rules! operators {
    ($($class:ident $method:ident => $operator:ident,)*) => {$(
        impl<T: Into<Signal>> $class<T> for &Signal {
            type Output = Signal;

            fn $method(self, other: T) -> Signal {
                self.combine(Operator::$operator, other)
            }
        }

        impl<T: Into<Signal>> $class<T> for Signal {
            type Output = Signal;

            fn $method(self, other: T) -> Signal {
                self.combine(Operator::$operator, other)
            }
        }
    )*};
}

operators! {
    Add add => Add,
    Sub sub => Subtract,
    Mul mul => Multiply,
    Div div => Divide,
}
