//! From a tree to a pattern.

use std::cell::Cell;

use super::atom::Word;
use super::{Atom, Form, Length, Node, Step};
use crate::chord_notes::{self, Modifier};
use crate::random::{choose_by, rand};
use crate::{
    ArcStr, Context, Join, Pattern, PatternValue, Result, Span, Structure, Time, budget,
    fast_from_list, fastcat, stack, time_cat,
};

impl<T: Atom> Node<T> {
    /// The pattern that this tree describes.
    ///
    /// # Errors
    /// When a `!`, a `..` or a Euclidean rhythm makes more steps than [`budget::MAX_ITEMS`], or the
    /// budget runs out.
    pub fn to_pattern(&self) -> Result<Pattern<T>> {
        budget::or_default(|| self.compiled(&Cell::new(0)))
    }

    /// The pattern of a tree that comes after `choices` random choices, and adds its own to them.
    #[inline(never)]
    fn compiled(&self, choices: &Cell<u32>) -> Result<Pattern<T>> {
        let mut direct = Direct {
            start: self.span.start,
            choices,
        };
        if !self.has_fixed_values() {
            return direct.compile(self);
        }
        let mut table = Tabled(Vec::new(), direct);
        let slots = table.compile(self)?;
        Ok(Pattern::table(slots, table.0.into()))
    }

    /// Whether every value of the pattern is known before any query.
    fn has_fixed_values(&self) -> bool {
        match &self.form {
            Form::Atom(_) | Form::Rest => true,
            Form::Input(_) | Form::Chord { .. } | Form::Pattern(_) => false,
            Form::Range(ends) => ends.iter().all(|end| matches!(end.form, Form::Atom(_))),
            Form::Sequence(steps) => steps.iter().all(|step| step.node.has_fixed_values()),
            Form::Stack(nodes)
            | Form::Alternation(nodes)
            | Form::Choice(nodes)
            | Form::Polymeter { layers: nodes, .. } => nodes.iter().all(Node::has_fixed_values),
            Form::Euclid(node, _) => T::EUCLID.is_none() && node.has_fixed_values(),
            Form::Fast(node, _) | Form::Slow(node, _) | Form::Degrade(node, _) => {
                node.has_fixed_values()
            }
        }
    }
}

/// Compiles to a pattern of the values themselves.
#[derive(Clone, Copy)]
struct Direct<'a> {
    /// The byte at which its text starts.
    start: u32,
    /// How many random choices have ended so far. So parts are compiled in the order of the text.
    choices: &'a Cell<u32>,
}

impl Direct<'_> {
    /// Each random choice in a text reads the random signal a little further on than the last.
    fn chances(self) -> Pattern<f64> {
        let earlier = self.choices.replace(self.choices.get() + 1);
        rand().rot_l(Time::new(earlier.into(), 10_000))
    }
}

/// Compiles to a pattern of indices into this list of values.
struct Tabled<'a, T>(Vec<T>, Direct<'a>);

trait Compiler<T: Word>: Sized {
    type Value: PatternValue;

    fn atom(&mut self, value: T, span: Span) -> Pattern<Self::Value>;

    /// A compiler for a part of the same text whose values are needed themselves.
    fn direct(&self) -> Direct<'_>;

    /// The pattern of a part that has words of its own type, such as a rate.
    fn apart<U: Word>(&self, node: &Node<U>) -> Result<Pattern<U>> {
        node.compiled(self.direct().choices)
    }

    /// Takes in a pattern whose values are worked out as it is queried.
    fn adopt(&mut self, pattern: Pattern<T>) -> Pattern<Self::Value>;

    fn compile(&mut self, node: &Node<T>) -> Result<Pattern<Self::Value>> {
        budget::Level::enter()
            .and_then(|_level| self.form(&node.form, node.span))
            .map_err(|error| error.or_at(node.span))
    }

    fn each(&mut self, nodes: &[Node<T>]) -> Result<Vec<Pattern<Self::Value>>> {
        nodes.iter().map(|node| self.compile(node)).collect()
    }

    fn form(&mut self, form: &Form<T>, span: Span) -> Result<Pattern<Self::Value>> {
        Ok(match form {
            Form::Atom(value) => self.atom(value.clone(), span),
            Form::Rest => Pattern::silence(),
            Form::Input(name) => self.adopt(Pattern::input(name.clone(), None, T::from_input)),
            Form::Sequence(steps) => self.sequence(steps)?,
            Form::Stack(only) | Form::Choice(only) if only.len() == 1 => self.compile(&only[0])?,
            Form::Stack(layers) => stack(self.each(layers)?),
            Form::Choice(options) if options.is_empty() => Pattern::silence(),
            Form::Choice(options) => {
                let options = self.each(options)?;
                chosen_each_cycle(&self.direct().chances(), options.len())
                    .bind(Join::Mix, move |index| options[index].clone())
            }
            Form::Alternation(layers) => self.polymeter(layers, |_| Ok(1.into()))?,
            Form::Polymeter { layers, rate } => self.polymeter(layers, |compiler| match rate {
                Some(rate) => compiler.apart(rate),
                None => Ok(layers.first().map_or(Time::ZERO, Node::step_count).into()),
            })?,
            Form::Fast(node, rate) => self.compile(node)?.fast(self.apart(rate)?),
            Form::Slow(node, rate) => self.compile(node)?.slow(self.apart(rate)?),
            Form::Degrade(node, probability) => self
                .compile(node)?
                .degrade_by_using(&self.direct().chances(), *probability),
            Form::Pattern(pattern) => self.adopt(Pattern::clone(&pattern.0)),
            Form::Euclid(node, numbers) => self.euclid(node, numbers)?,
            Form::Range(ends) => self.range(ends, span)?,
            Form::Chord {
                root,
                name,
                modifiers,
            } => self.adopt(chord(root, name, modifiers, self.direct().choices)?),
        })
    }

    fn sequence(&mut self, steps: &[Step<T>]) -> Result<Pattern<Self::Value>> {
        let mut weighted = Vec::with_capacity(steps.len());
        for Step { node, length } in steps {
            let pattern = self.compile(node)?;
            match length {
                Length::Weight(weight) => weighted.push((weight.clone(), pattern)),
                Length::Repeat(times) => {
                    let times = budget::reserve(*times).map_err(|error| error.at(node.span))?;
                    weighted.extend(std::iter::repeat_n((Time::ONE, pattern), times));
                }
            }
        }
        Ok(time_cat(weighted))
    }

    fn polymeter(
        &mut self,
        layers: &[Node<T>],
        rate: impl FnOnce(&Self) -> Result<Pattern<Time>>,
    ) -> Result<Pattern<Self::Value>> {
        let patterns = self.each(layers)?;
        let rate = rate(self)?;
        let paced = patterns.into_iter().zip(layers).map(|(pattern, layer)| {
            let steps = layer.step_count();
            pattern.fast(rate.map(move |rate| rate / &steps))
        });
        Ok(stack(paced))
    }

    fn euclid(&mut self, node: &Node<T>, numbers: &[Node<i64>; 3]) -> Result<Pattern<Self::Value>> {
        if let Some(euclid) = T::EUCLID {
            let pattern = self.direct().compile(node)?;
            return Ok(self.adopt(euclid(&pattern, self.rhythm(numbers)?)));
        }
        let pattern = self.compile(node)?;
        let [pulses, steps, rotation] = self.rhythm(numbers)?;
        Ok(pattern.euclid_off(pulses, steps, rotation))
    }

    fn rhythm(&self, [pulses, steps, rotation]: &[Node<i64>; 3]) -> Result<[Pattern<i64>; 3]> {
        let (pulses, steps) = (self.apart(pulses)?, self.apart(steps)?);
        // A rhythm that is plainly too long is refused now rather than when it is reached.
        let size = |count: &Pattern<i64>| count.pure_value().map_or(0, |n| n.unsigned_abs());
        budget::reserve(size(&pulses).max(size(&steps)))?;
        Ok([pulses, steps, self.apart(rotation)?])
    }

    fn range(&mut self, [first, last]: &[Node<T>; 2], span: Span) -> Result<Pattern<Self::Value>> {
        if let (Form::Atom(first), Form::Atom(last)) = (&first.form, &last.form) {
            let atoms = first
                .up_to(last)?
                .into_iter()
                .map(|value| self.atom(value, span));
            return Ok(fastcat(atoms)
                .with_steps(Some(Time::ONE))
                .with_pure_value(None));
        }
        let runs = self.direct().compile(first)?.try_lead(
            &self.direct().compile(last)?,
            Structure::Both,
            move |first, last| {
                first
                    .up_to(last)
                    .map(fast_from_list)
                    .map_err(|error| error.at(span))
            },
        );
        Ok(self.adopt(runs.join(Join::Mix)))
    }
}

impl<T: Word> Compiler<T> for Direct<'_> {
    type Value = T;

    fn atom(&mut self, value: T, span: Span) -> Pattern<T> {
        Pattern::written(value, Context::in_string(span, self.start))
    }

    fn direct(&self) -> Direct<'_> {
        *self
    }

    fn adopt(&mut self, pattern: Pattern<T>) -> Pattern<T> {
        pattern
    }
}

impl<T: Word> Compiler<T> for Tabled<'_, T> {
    type Value = usize;

    fn atom(&mut self, value: T, span: Span) -> Pattern<usize> {
        self.0.push(value);
        Pattern::written(self.0.len() - 1, Context::in_string(span, self.1.start))
    }

    fn direct(&self) -> Direct<'_> {
        self.1
    }

    fn adopt(&mut self, _: Pattern<T>) -> Pattern<usize> {
        unreachable!("only trees with fixed values are compiled to a table")
    }
}

/// A number below `count` for each cycle.
fn chosen_each_cycle(chances: &Pattern<f64>, count: usize) -> Pattern<usize> {
    choose_by(chances, 0..count).segment(1)
}

fn chord<T: Word>(
    root: &Node<T>,
    name: &Node<ArcStr>,
    modifiers: &[Node<Modifier>],
    choices: &Cell<u32>,
) -> Result<Pattern<T>> {
    let roots = root.compiled(choices)?;
    let mut intervals = name
        .compiled(choices)?
        .map(|name| chord_notes::named(&name).unwrap_or(&[0]).to_vec());
    for modifier in modifiers {
        let span = modifier.span;
        intervals = intervals.try_lead(
            &modifier.compiled(choices)?,
            Structure::Both,
            move |mut notes, modifier| {
                modifier
                    .apply(&mut notes)
                    .map(|()| notes)
                    .map_err(|error| error.at(span))
            },
        );
    }
    let chords = roots.lead(&intervals, Structure::Both, |root, intervals| {
        (root, intervals.clone())
    });
    let notes = Pattern::new(move |arc, state, sink| {
        chords.run(arc, state, &mut |event| {
            let (event, (root, intervals)) = event.take_value();
            (0..).zip(&intervals).try_for_each(|(index, &interval)| {
                budget::spend_on_event()?;
                let mut note = event.clone().map(|()| root.transposed(interval));
                note.context.deal(index);
                sink(note)
            })
        })
    });
    Ok(notes.with_steps_of(&roots))
}
