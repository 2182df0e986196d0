//! The grammar of mini-notation.
//!
//! Text that Tidal accepts means what it means there, oddities included. The suffixes of a step
//! come in a fixed order, and a `?`, `*` or `/` that no step takes applies to the whole sequence.

mod faults;

use super::atom::Word;
use super::scanner::Scanner;
use super::{Form, Length, MAX_NESTING, Node, Splice, Step};
use crate::{Result, Time, budget};

/// What a step may be.
#[derive(Clone, Copy, PartialEq)]
enum Mode {
    Full,
    /// No rests and no chords: what a chord's root is made of.
    Plain,
}

#[derive(Clone, Copy)]
struct Parser<'a> {
    text: Scanner<'a>,
    splices: &'a [Splice],
    nesting: usize,
}

#[inline(never)]
pub(super) fn parse<T: Word>(text: Scanner<'_>, splices: &[Splice]) -> Result<Node<T>> {
    let mut parser = Parser {
        text,
        splices,
        nesting: 0,
    };
    let node = parser.layers(Mode::Full)?;
    if parser.text.peek().is_some() {
        Err(parser.unexpected::<T>())
    } else {
        Ok(node)
    }
}

impl Parser<'_> {
    fn node<T>(&self, start: usize, form: Form<T>) -> Node<T> {
        Node {
            form,
            span: self.text.span_from(start),
        }
    }

    /// The splice that starts here, if one does.
    fn splice(&self) -> Option<&Splice> {
        let found = (self.splices).binary_search_by_key(&self.text.position, Splice::start);
        found.ok().map(|index| &self.splices[index])
    }

    /// A word, or a splice in its place.
    fn word<T: Word>(&mut self) -> Result<Option<Node<T>>> {
        let start = self.text.position;
        let form = match self.splice() {
            Some(splice) => {
                let mut after = self.text;
                let form = splice.read(&mut after)?;
                self.text = after;
                Some(form)
            }
            None => T::read(&mut self.text)?.map(Form::Atom),
        };
        Ok(form.map(|form| self.node(start, form)))
    }

    /// Runs `parse` one level further in.
    fn nested<R>(&mut self, parse: impl FnOnce(&mut Self) -> Result<R>) -> Result<R> {
        if self.nesting == MAX_NESTING {
            return Err(self.too_deep());
        }
        self.nesting += 1;
        let result = parse(self);
        self.nesting -= 1;
        result
    }

    /// Runs `parse`, and goes back as if it had not if it fails.
    fn attempt<R>(&mut self, parse: impl FnOnce(&mut Self) -> Result<Option<R>>) -> Option<R> {
        let mut ahead = *self;
        parse(&mut ahead).ok()?.inspect(|_| *self = ahead)
    }

    /// The whole text, or the inside of `[ ]`: a sequence, or several with `,` or `|` between.
    fn layers<T: Word>(&mut self, mode: Mode) -> Result<Node<T>> {
        let start = self.text.position;
        let first = self.sequence(mode)?;
        let node = match self.text.peek() {
            Some(',') => {
                let layers = self.more_sequences(first, ',', mode)?;
                self.node(start, Form::Stack(layers))
            }
            Some('|') => {
                let options = self.more_sequences(first, '|', mode)?;
                self.node(start, Form::Choice(options))
            }
            _ => first,
        };
        let before = *self;
        let node = self.speed(start, node)?;
        if mode == Mode::Full {
            self.text.skip_spaces();
        }
        if self.text.position > before.text.position && self.text.peek().is_some_and(|c| c != ']') {
            return Err(before.unexpected::<T>());
        }
        Ok(node)
    }

    fn more_sequences<T: Word>(
        &mut self,
        first: Node<T>,
        separator: char,
        mode: Mode,
    ) -> Result<Vec<Node<T>>> {
        let mut sequences = vec![first];
        while self.text.eat(separator) {
            sequences.push(self.sequence(mode)?);
        }
        Ok(sequences)
    }

    fn sequence<T: Word>(&mut self, mode: Mode) -> Result<Node<T>> {
        self.sequence_of(&mut |parser| parser.step(mode).inspect(|_| parser.text.skip_spaces()))
    }

    /// The steps that `next` finds, grouped into feet by `.`.
    fn sequence_of<T: Word>(
        &mut self,
        next: &mut dyn FnMut(&mut Self) -> Result<Option<Step<T>>>,
    ) -> Result<Node<T>> {
        self.text.skip_spaces();
        let start = self.text.position;
        let (mut feet, mut steps, mut foot_start) = (Vec::new(), Vec::new(), start);
        loop {
            budget::spend(8)?;
            if let Some(step) = next(self)? {
                steps.push(step);
            } else if self.text.eat('.') {
                feet.push(self.node(foot_start, Form::Sequence(std::mem::take(&mut steps))));
                self.text.skip_spaces();
                foot_start = self.text.position;
            } else {
                break;
            }
        }
        if !feet.is_empty() {
            if !steps.is_empty() {
                feet.push(self.node(foot_start, Form::Sequence(steps)));
            }
            steps = feet.into_iter().map(Step::from).collect();
        }
        self.degrade(start, self.node(start, Form::Sequence(steps)))
    }

    /// A term with its `..`, `@`, `_` or `!`.
    fn step<T: Word>(&mut self, mode: Mode) -> Result<Option<Step<T>>> {
        let start = self.text.position;
        let Some(mut node) = self.term(mode)? else {
            return Ok(None);
        };
        self.text.skip_spaces();
        if self.text.rest().starts_with("..") {
            let dots = self.text.position;
            self.text.position += 2;
            self.text.skip_spaces();
            let last = self
                .term(mode)?
                .ok_or_else(|| self.missing::<T>(dots, "a value to count to", "0 .. 7"))?;
            node = self.node(start, Form::Range(Box::new([node, last])));
            return Ok(Some(node.into()));
        }
        Ok(Some(Step {
            node,
            length: self.length()?,
        }))
    }

    /// Each mark adds one step, or one less than the number after it.
    fn length(&mut self) -> Result<Length> {
        if self.text.peek() == Some('!') {
            let mut times = 1_i64;
            while self.text.eat('!') {
                times = times.saturating_add(self.text.count().map_or(1, |count| count - 1));
                self.text.skip_spaces();
            }
            return Ok(Length::Repeat(times.max(0) as u64));
        }
        let mut weight = Time::ONE;
        while self.text.eat('@') || self.text.eat('_') {
            budget::spend(1)?;
            weight += &self
                .text
                .ratio()?
                .map_or(Time::ONE, |steps| steps - Time::ONE);
            self.text.skip_spaces();
        }
        Ok(Length::Weight(weight))
    }

    /// A word, a group or an input, with its suffixes.
    fn term<T: Word>(&mut self, mode: Mode) -> Result<Option<Node<T>>> {
        let start = self.text.position;
        let mut node = if let Some(single) = self.single(mode)? {
            let single = self.degrade(start, single)?;
            self.speed(start, single)?
        } else if let Some(group) = self.group(mode)? {
            group
        } else if self.text.eat('^') {
            let name = self.text.name().into();
            self.node(start, Form::Input(name))
        } else {
            return Ok(None);
        };
        if self.text.peek() == Some('(') && self.splice().is_none() {
            let numbers = self.nested(Self::euclid_numbers)?;
            node = self.node(start, Form::Euclid(Box::new(node), Box::new(numbers)));
        }
        self.degrade(start, node).map(Some)
    }

    /// A word, a rest or a chord. Where there can be chords, any plain term counts as a word,
    /// since it may be a root.
    fn single<T: Word>(&mut self, mode: Mode) -> Result<Option<Node<T>>> {
        let start = self.text.position;
        let word = if mode == Mode::Full && self.text.rest().starts_with("--") {
            None
        } else if let (Mode::Full, Some(default_root)) = (mode, T::ROOT) {
            self.chord(default_root)?
        } else {
            self.word()?
        };
        if word.is_some() || mode == Mode::Plain {
            return Ok(word);
        }
        if let Some(value) = T::read_otherwise(&mut self.text)? {
            return Ok(Some(self.node(start, Form::Atom(value))));
        }
        Ok((self.text.eat('~') || self.text.eat('-')).then(|| self.node(start, Form::Rest)))
    }

    /// A chord, or a root that turns out to have none.
    fn chord<T: Word>(&mut self, default_root: T) -> Result<Option<Node<T>>> {
        let start = self.text.position;
        let root = match self.text.peek() {
            Some('\'') => Some(self.node(start, Form::Atom(default_root))),
            // A group with a rest or a chord in it is read again, as a group.
            Some('[' | '{' | '<') => self.attempt(|parser| parser.term(Mode::Plain)),
            _ => self.term(Mode::Plain)?,
        };
        let (Some(_), Some('\'')) = (&root, self.text.peek()) else {
            return Ok(root);
        };
        let name = Box::new(self.after_tick("the name of a chord", "c'maj")?);
        let mut modifiers = Vec::new();
        while self.text.peek() == Some('\'') {
            modifiers.push(self.after_tick("a voicing", "c'maj'i")?);
        }
        Ok(root.map(|root| {
            self.node(
                start,
                Form::Chord {
                    root: Box::new(root),
                    name,
                    modifiers,
                },
            )
        }))
    }

    fn after_tick<T: Word>(&mut self, wanted: &str, example: &str) -> Result<Node<T>> {
        let tick = self.text.position;
        self.text.eat('\'');
        budget::spend(8)?;
        self.term(Mode::Full)?
            .ok_or_else(|| self.missing::<T>(tick, wanted, example))
    }

    /// `[ ]`, `< >` or `{ }`, with its `*` or `/`.
    fn group<T: Word>(&mut self, mode: Mode) -> Result<Option<Node<T>>> {
        let start = self.text.position;
        let Some(opener @ ('[' | '<' | '{')) = self.text.peek() else {
            return Ok(None);
        };
        self.nested(|parser| {
            parser.text.eat(opener);
            let form = if opener == '[' {
                let inside = parser.layers(mode)?;
                parser.close::<T>(start, ']')?;
                inside.form
            } else {
                let first = parser.sequence(mode)?;
                let layers = parser.more_sequences(first, ',', mode)?;
                if opener == '<' {
                    parser.close::<T>(start, '>')?;
                    Form::Alternation(layers)
                } else {
                    parser.close::<T>(start, '}')?;
                    Form::Polymeter {
                        layers,
                        rate: parser.polymeter_rate()?.map(Box::new),
                    }
                }
            };
            parser.speed(start, parser.node(start, form)).map(Some)
        })
    }

    fn close<T: Word>(&mut self, opened_at: usize, closer: char) -> Result {
        if self.text.eat(closer) {
            Ok(())
        } else {
            Err(self.unclosed::<T>(opened_at, closer))
        }
    }

    /// `%4`. In Tidal the rate is a sequence, which takes every following step that can be a rate.
    fn polymeter_rate(&mut self) -> Result<Option<Node<Time>>> {
        let sign = self.text.position;
        if !self.text.eat('%') {
            return Ok(None);
        }
        let mut first = true;
        self.sequence_of(&mut |parser| {
            if !std::mem::take(&mut first) {
                // A splice is never taken: it is a step of the sequence around the polymeter.
                let splices = std::mem::take(&mut parser.splices);
                let step = parser.attempt(|parser| parser.step(Mode::Plain));
                parser.splices = splices;
                return Ok(step);
            }
            let step = parser.step(Mode::Full)?;
            step.map(Some)
                .ok_or_else(|| parser.missing::<Time>(sign, "a number of steps", "{bd sn cp}%4"))
        })
        .map(Some)
    }

    /// `*2` or `/2`, if it comes next.
    fn speed<T>(&mut self, start: usize, node: Node<T>) -> Result<Node<T>> {
        let sign = self.text.position;
        let Some(faster) = self.text.take(|c| "*/".contains(c).then_some(c == '*')) else {
            return Ok(node);
        };
        let (node, rate) = (
            Box::new(node),
            Box::new(self.rate(sign, if faster { "bd*2" } else { "bd/2" })?),
        );
        Ok(self.node(
            start,
            if faster {
                Form::Fast(node, rate)
            } else {
                Form::Slow(node, rate)
            },
        ))
    }

    fn rate(&mut self, sign: usize, example: &str) -> Result<Node<Time>> {
        self.text.skip_spaces();
        match self.single(Mode::Plain)? {
            Some(number) => Ok(number),
            None => self
                .group(Mode::Full)?
                .ok_or_else(|| self.missing::<Time>(sign, "a number", example)),
        }
    }

    /// `?` or `?0.3`, if it comes next.
    fn degrade<T>(&mut self, start: usize, node: Node<T>) -> Result<Node<T>> {
        if !self.text.eat('?') {
            return Ok(node);
        }
        let probability = self.text.decimal()?.map_or(0.5, |number| number.to_f64());
        self.text.skip_spaces();
        Ok(self.node(start, Form::Degrade(Box::new(node), probability)))
    }

    /// `(3,8)` or `(3,8,2)`.
    fn euclid_numbers(&mut self) -> Result<[Node<i64>; 3]> {
        let start = self.text.position;
        self.text.eat('(');
        let pulses = self.sequence(Mode::Full)?;
        if !self.text.eat(',') {
            self.close::<i64>(start, ')')?;
            return Err(self.incomplete_euclid(start));
        }
        let steps = self.sequence(Mode::Full)?;
        let rotation = if self.text.eat(',') {
            self.sequence(Mode::Full)?
        } else {
            self.node(start, Form::Atom(0))
        };
        self.close::<i64>(start, ')')?;
        Ok([pulses, steps, rotation])
    }
}
