//! The tree that mini-notation parses to.

use std::sync::Arc as Shared;

use arcstr::ArcStr;

use crate::chord_notes::Modifier;
use crate::{Pattern, Span, Time};

/// A piece of mini-notation whose words are values of type `T`.
///
/// Two nodes are equal if their forms are, wherever they were written. The random choices of a
/// tree are told apart by their order in it, so it plays the same as the text that it prints as.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Node<T: 'static> {
    /// What it is.
    pub form: Form<T>,
    /// Where it was written; empty if it was built.
    pub span: Span,
}

/// The kinds of [`Node`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Form<T: 'static> {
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
    Choice(Vec<Node<T>>),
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
    /// `a?0.3`: events dropped at random, each with this probability.
    Degrade(Box<Node<T>>, f64),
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
    /// A pattern that was made elsewhere: what `(…)` holds in the language.
    Pattern(Embedded<T>),
}

/// A pattern inside a tree. It is equal only to its own clones.
#[derive(Clone, Debug)]
pub struct Embedded<T: 'static>(pub(super) Shared<Pattern<T>>);

/// One step of a sequence.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Step<T: 'static> {
    /// What plays.
    pub node: Node<T>,
    /// How much of the sequence it takes.
    pub length: Length,
}

/// How much of a sequence a [`Step`] takes.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Length {
    /// `a@3` or `a _ _`: it lasts this many steps. A plain step has a weight of 1.
    Weight(Time),
    /// `a!3` or `a ! !`: it plays this many times, a step each.
    Repeat(u64),
}

impl<T: PartialEq> PartialEq for Node<T> {
    fn eq(&self, other: &Node<T>) -> bool {
        self.form == other.form
    }
}

impl<T> PartialEq for Embedded<T> {
    fn eq(&self, other: &Embedded<T>) -> bool {
        Shared::ptr_eq(&self.0, &other.0)
    }
}

impl<T> From<Pattern<T>> for Form<T> {
    fn from(pattern: Pattern<T>) -> Form<T> {
        Form::Pattern(Embedded(pattern.into()))
    }
}

impl<T> From<Form<T>> for Node<T> {
    fn from(form: Form<T>) -> Node<T> {
        Node {
            form,
            span: Span::default(),
        }
    }
}

impl<T> Step<T> {
    /// A step that is not plain. A plain one is made with [`From`].
    pub fn new(node: Node<T>, length: Length) -> Step<T> {
        Step { node, length }
    }

    /// Whether it plays once, for one step.
    pub fn is_plain(&self) -> bool {
        self.length == Length::Weight(Time::ONE)
    }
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
    /// One word.
    pub fn atom(value: T) -> Node<T> {
        Form::Atom(value).into()
    }

    /// Steps, or nodes as plain steps, that share a cycle.
    pub fn sequence(steps: impl IntoIterator<Item = impl Into<Step<T>>>) -> Node<T> {
        Form::Sequence(steps.into_iter().map(Into::into).collect()).into()
    }

    /// What is inside any sequences of one plain step: the `a` of `[[a]]`.
    pub fn unwrapped(&self) -> &Node<T> {
        let mut node = self;
        while let Form::Sequence(steps) = &node.form
            && let [only] = steps.as_slice()
            && only.is_plain()
        {
            node = &only.node;
        }
        node
    }

    /// The nodes directly inside this one that have words of the same type; so not a rate, the
    /// numbers of a Euclidean rhythm, or the name of a chord.
    pub fn children(&self) -> Vec<&Node<T>> {
        match &self.form {
            Form::Atom(_) | Form::Rest | Form::Input(_) | Form::Pattern(_) => Vec::new(),
            Form::Sequence(steps) => steps.iter().map(|step| &step.node).collect(),
            Form::Stack(nodes)
            | Form::Choice(nodes)
            | Form::Alternation(nodes)
            | Form::Polymeter { layers: nodes, .. } => nodes.iter().collect(),
            Form::Range(ends) => ends.iter().collect(),
            Form::Fast(node, _)
            | Form::Slow(node, _)
            | Form::Degrade(node, _)
            | Form::Euclid(node, _)
            | Form::Chord { root: node, .. } => vec![node],
        }
    }

    /// The [`children`](Self::children), to be changed.
    pub(super) fn children_mut(&mut self) -> Vec<&mut Node<T>> {
        match &mut self.form {
            Form::Atom(_) | Form::Rest | Form::Input(_) | Form::Pattern(_) => Vec::new(),
            Form::Sequence(steps) => steps.iter_mut().map(|step| &mut step.node).collect(),
            Form::Stack(nodes)
            | Form::Choice(nodes)
            | Form::Alternation(nodes)
            | Form::Polymeter { layers: nodes, .. } => nodes.iter_mut().collect(),
            Form::Range(ends) => ends.iter_mut().collect(),
            Form::Fast(node, _)
            | Form::Slow(node, _)
            | Form::Degrade(node, _)
            | Form::Euclid(node, _)
            | Form::Chord { root: node, .. } => vec![node],
        }
    }

    /// Its words, in the order of the text.
    pub fn atoms(&self) -> impl Iterator<Item = &T> {
        self.descendants().filter_map(|node| match &node.form {
            Form::Atom(value) => Some(value),
            _ => None,
        })
    }

    /// This node, its children, theirs and so on, in the order of the text.
    pub(super) fn descendants(&self) -> impl Iterator<Item = &Node<T>> {
        let mut waiting = vec![self];
        std::iter::from_fn(move || {
            let node = waiting.pop()?;
            waiting.extend(node.children().into_iter().rev());
            Some(node)
        })
    }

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
