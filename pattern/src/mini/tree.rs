//! The tree that mini-notation parses to.

use arcstr::ArcStr;

use crate::chord::Modifier;
use crate::{Span, Time};

/// A piece of mini-notation whose words are values of type `T`.
#[derive(Clone, Debug, PartialEq)]
pub struct Node<T> {
    /// What it is.
    pub form: Form<T>,
    /// Where it was written.
    pub span: Span,
}

/// The kinds of [`Node`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Form<T> {
    /// `bd`, `0.5`, `c4`: one value.
    Atom(T),
    /// `~` or `-`.
    Rest,
    /// `^name`: a control input.
    Input(ArcStr),
    /// `a b c`: steps that share a cycle. `a b . c` is a sequence of sequences.
    Sequence(Vec<Step<T>>),
    /// `a, b`: layers that play at once.
    Stack(Vec<Node<T>>),
    /// `a | b`: one of several, at random each cycle.
    Choice {
        /// What is chosen from.
        options: Vec<Node<T>>,
        /// Tells the random choices of one text apart; they are numbered as they end.
        seed: u32,
    },
    /// `<a b>`: layers that each play a step a cycle.
    Alternation(Vec<Node<T>>),
    /// `{a b, c d e}%4`: layers whose steps have the same length.
    Polymeter {
        /// The layers.
        layers: Vec<Node<T>>,
        /// Steps a cycle; without it, as many as the first layer has.
        rate: Option<Box<Node<Time>>>,
    },
    /// `a*2`.
    Fast(Box<Node<T>>, Box<Node<Time>>),
    /// `a/2`.
    Slow(Box<Node<T>>, Box<Node<Time>>),
    /// `a?0.3`: events dropped at random.
    Degrade {
        /// What is thinned out.
        node: Box<Node<T>>,
        /// How likely each event is to go.
        probability: f64,
        /// As for [`Form::Choice`].
        seed: u32,
    },
    /// `a(3,8,2)`, with its pulses, steps and rotation.
    Euclid(Box<Node<T>>, Box<[Node<i64>; 3]>),
    /// `0 .. 7`, with its two ends.
    Range(Box<[Node<T>; 2]>),
    /// `c'maj'i`.
    Chord {
        /// The root.
        root: Box<Node<T>>,
        /// The chord's name; one that is unknown gives the root alone.
        name: Box<Node<ArcStr>>,
        /// Changes of voicing, applied in order.
        modifiers: Vec<Node<Modifier>>,
    },
}

/// One step of a sequence.
#[derive(Clone, Debug, PartialEq)]
pub struct Step<T> {
    /// What plays.
    pub node: Node<T>,
    /// How much of the sequence it takes.
    pub length: Length,
}

/// How much of a sequence a [`Step`] takes.
#[derive(Clone, Debug, PartialEq)]
pub enum Length {
    /// `a@3` or `a _ _`: it lasts this many steps. A plain step has a weight of 1.
    Weight(Time),
    /// `a!3` or `a ! !`: it plays this many times, a step each.
    Repeat(u64),
}

impl<T> From<Node<T>> for Step<T> {
    fn from(node: Node<T>) -> Step<T> {
        Step {
            node,
            length: Length::Weight(Time::ONE),
        }
    }
}

impl<T> Node<T> {
    /// How many steps this counts as in a polymeter or an alternation.
    pub fn step_count(&self) -> Time {
        let Form::Sequence(steps) = &self.form else {
            return Time::ONE;
        };
        steps
            .iter()
            .fold(Time::ZERO, |total, step| match &step.length {
                Length::Weight(weight) => total + weight,
                Length::Repeat(times) => {
                    total + Time::from(i64::try_from(*times).unwrap_or(i64::MAX))
                }
            })
    }
}
