//! From a tree back to text.

use super::atom::Word;
use super::scanner::is_name;
use super::{Atom, Form, Length, MAX_NESTING, Node, Step};
use crate::error::NotationError;
use crate::{Error, Result, Time, budget};

/// Suffixes come in a fixed order, so each takes without brackets only what is before it here.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Rank {
    Word,
    Speed,
    Euclid,
    Degrade,
    /// `0 .. 7`, which can be a step if that has no length.
    Range,
    /// `{a b}%4`, whose rate would take in the steps after it.
    Last,
}

impl<T: Atom> Node<T> {
    /// Mini-notation that gives the same events as this tree. Notes are written as numbers.
    ///
    /// # Errors
    /// When there is none: for a word such as `"two words"` or NaN, an embedded pattern, or more
    /// than [`MAX_NESTING`] brackets inside each other.
    #[inline(never)]
    pub fn to_notation(&self) -> Result<String> {
        let mut printer = Printer::default();
        budget::or_default(|| printer.layers(self)).map(|()| printer.text)
    }
}

fn unspellable(what: &str) -> Error {
    Error::of(NotationError::Unspellable {
        what: what.to_string(),
    })
}

fn rank<T>(node: &Node<T>) -> Rank {
    match node.form {
        Form::Fast(..) | Form::Slow(..) | Form::Input(_) => Rank::Speed,
        Form::Euclid(..) => Rank::Euclid,
        Form::Degrade(..) | Form::Chord { .. } => Rank::Degrade,
        Form::Range(_) => Rank::Range,
        Form::Polymeter { rate: Some(_), .. } => Rank::Last,
        _ => Rank::Word,
    }
}

#[derive(Default)]
struct Printer {
    text: String,
    nesting: usize,
}

impl Printer {
    fn put(&mut self, text: &str) -> Result {
        self.text.push_str(text);
        budget::spend(1 + text.len() as u64 / 8)
    }

    fn word<T: Word>(&mut self, value: &T) -> Result {
        let word = value.spell().ok_or_else(|| {
            unspellable("one of these words").with_hint(format!("each must be {}", T::EXAMPLE))
        })?;
        self.put(&word)
    }

    fn between(
        &mut self,
        [open, close]: [&str; 2],
        inside: impl FnOnce(&mut Self) -> Result,
    ) -> Result {
        if self.nesting == MAX_NESTING {
            return Err(unspellable(&format!("this within {MAX_NESTING} brackets")));
        }
        self.nesting += 1;
        self.put(open)?;
        inside(self)?;
        self.nesting -= 1;
        self.put(close)
    }

    /// The whole text, or the inside of `[ ]`.
    fn layers<T: Word>(&mut self, node: &Node<T>) -> Result {
        match &node.form {
            Form::Stack(layers) => self.sequences(layers, ", "),
            Form::Choice(options) => self.sequences(options, " | "),
            _ => self.sequence(node),
        }
    }

    fn sequences<T: Word>(&mut self, nodes: &[Node<T>], separator: &str) -> Result {
        if nodes.is_empty() {
            return self.put("~");
        }
        nodes.iter().enumerate().try_for_each(|(index, node)| {
            self.put(if index == 0 { "" } else { separator })?;
            self.sequence(node)
        })
    }

    fn sequence<T: Word>(&mut self, node: &Node<T>) -> Result {
        let Form::Sequence(steps) = &node.form else {
            return self.term(node, Rank::Last);
        };
        steps.iter().enumerate().try_for_each(|(index, step)| {
            self.put(if index == 0 { "" } else { " " })?;
            self.step(step, index + 1 == steps.len())
        })
    }

    fn step<T: Word>(&mut self, step: &Step<T>, is_last: bool) -> Result {
        if step.is_plain() {
            return self.term(&step.node, if is_last { Rank::Last } else { Rank::Range });
        }
        self.term(&step.node, Rank::Degrade)?;
        match &step.length {
            Length::Weight(weight) => self.put("@").and_then(|()| self.word(weight)),
            Length::Repeat(times) => self.put(&format!("!{times}")),
        }
    }

    /// `node`, in brackets if it ranks above `most`.
    fn term<T: Word>(&mut self, node: &Node<T>, most: Rank) -> Result {
        if rank(node) > most {
            return self.bracketed(node);
        }
        match &node.form {
            Form::Atom(value) => self.word(value),
            Form::Rest => self.put("~"),
            Form::Input(name) if is_name(name) => self.put(&format!("^{name}")),
            Form::Input(_) => Err(unspellable("the name of this input")),
            Form::Pattern(_) => Err(unspellable("a pattern that was made by a function")),
            Form::Sequence(_) | Form::Stack(_) | Form::Choice(_) => self.bracketed(node),
            Form::Alternation(layers) => self.between(["<", ">"], |it| it.sequences(layers, ", ")),
            Form::Polymeter { layers, rate } => {
                self.between(["{", "}"], |it| it.sequences(layers, ", "))?;
                (rate.iter()).try_for_each(|rate| self.rate("%", rate.unwrapped()))
            }
            Form::Fast(node, rate) => self
                .term(node, Rank::Word)
                .and_then(|()| self.rate("*", rate)),
            Form::Slow(node, rate) => self
                .term(node, Rank::Word)
                .and_then(|()| self.rate("/", rate)),
            Form::Euclid(node, numbers) => {
                self.term(node, Rank::Speed)?;
                let count = if numbers[2] == Node::atom(0) { 2 } else { 3 };
                self.between(["(", ")"], |it| it.sequences(&numbers[..count], ","))
            }
            Form::Degrade(node, probability) => {
                self.term(node, Rank::Euclid)?;
                self.put("?")?;
                match *probability {
                    0.5 => Ok(()),
                    // Whatever is not above zero drops nothing.
                    ..=0.0 => self.put("0"),
                    _ => self.word(probability),
                }
            }
            Form::Range(ends) => {
                self.term(&ends[0], Rank::Degrade)?;
                self.put(" .. ")?;
                self.term(&ends[1], Rank::Degrade)
            }
            Form::Chord {
                root,
                name,
                modifiers,
            } => {
                let is_no_root =
                    |node: &Node<T>| matches!(node.form, Form::Rest | Form::Chord { .. });
                if T::ROOT.is_none() || root.descendants().any(is_no_root) {
                    return Err(unspellable("a chord whose root is not a note or a number"));
                }
                self.term(root, Rank::Word)?;
                self.put("'")?;
                self.term(name, Rank::Word)?;
                modifiers.iter().try_for_each(|modifier| {
                    self.put("'")?;
                    self.term(modifier, Rank::Word)
                })
            }
        }
    }

    fn bracketed<T: Word>(&mut self, node: &Node<T>) -> Result {
        self.between(["[", "]"], |it| it.layers(node))
    }

    fn rate(&mut self, sign: &str, rate: &Node<Time>) -> Result {
        self.put(sign)?;
        match rate.form {
            Form::Rest => self.bracketed(rate),
            _ => self.term(rate, Rank::Word),
        }
    }
}
