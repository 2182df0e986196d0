//! The notation of 2010, in which every word takes one step and brackets take as many as they need.

use tidal_pattern::error::{LimitError, NotationError};
use tidal_pattern::mini::{Atom, Form, Length, Node};
use tidal_pattern::{Error, Pattern, Result, Span, Time, budget};

use crate::limits::MAX_LIST;

/// For each step of a period, the words that sound on it.
type Grid<'a, T> = Vec<Vec<&'a Node<T>>>;

/// The pattern that has one period of `tree` in each cycle, and that period as its steps.
pub(crate) fn pattern<T: Atom>(tree: &Node<T>) -> Result<Pattern<T>> {
    let mut blank = tree.clone();
    blank.form = Form::Rest;
    let node = |form| {
        let mut node = blank.clone();
        node.form = form;
        node
    };
    let grid = grid(tree)?;
    let period = Time::from(grid.len() as i64);
    let steps = grid.into_iter().map(|words| match words[..] {
        [] => node(Form::Rest).into(),
        [word] => word.clone().into(),
        _ => node(Form::Stack(words.into_iter().cloned().collect())).into(),
    });
    let flat = node(Form::Sequence(steps.collect()));
    Ok(flat.to_pattern()?.with_steps(Some(period)))
}

fn grid<T: Atom>(node: &Node<T>) -> Result<Grid<'_, T>> {
    let mut grid = match &node.form {
        Form::Atom(_) => vec![vec![node]],
        Form::Rest => Vec::new(),
        Form::Sequence(steps) => {
            let mut joined = Vec::new();
            for step in steps {
                if step.length != Length::Weight(Time::ONE) {
                    return Err(too_new(step.node.span));
                }
                joined.append(&mut grid(&step.node)?);
                if joined.len() > MAX_LIST {
                    return Err(too_long(node.span));
                }
            }
            joined
        }
        // By repetition.
        Form::Stack(layers) => polymetry(layers, node.span, |step, own, _| Some(step % own))?,
        // By padding: rests follow each step of a shorter layer.
        Form::Polymeter { layers, rate: None } => {
            polymetry(layers, node.span, |step, own, period| {
                let stride = period / own;
                step.is_multiple_of(stride).then_some(step / stride)
            })?
        }
        _ => return Err(too_new(node.span)),
    };
    if grid.is_empty() {
        grid.push(Vec::new());
    }
    Ok(grid)
}

/// Layers over the lowest common multiple of their periods. `source` is given a step, a layer's
/// period and the common one, and says which of the layer's steps sounds there.
fn polymetry<T: Atom>(
    layers: &[Node<T>],
    span: Span,
    source: fn(usize, usize, usize) -> Option<usize>,
) -> Result<Grid<'_, T>> {
    let layers: Vec<Grid<T>> = layers.iter().map(grid).collect::<Result<_>>()?;
    let own_periods = layers.iter().map(|layer| Time::from(layer.len() as i64));
    let common = own_periods.fold(Time::ONE, |common, own| common.lcm(&own));
    let period = (common.to_i64().and_then(|steps| steps.try_into().ok()))
        .filter(|&steps| steps <= MAX_LIST)
        .ok_or_else(|| too_long(span))?;
    let mut combined = vec![Vec::new(); period];
    for layer in &layers {
        for (step, words) in combined.iter_mut().enumerate() {
            let own = source(step, layer.len(), period).map_or(&[][..], |own| &layer[own]);
            budget::spend(1 + own.len() as u64)?;
            words.extend(own);
        }
    }
    Ok(combined)
}

fn too_long(span: Span) -> Error {
    Error::of(LimitError::PeriodTooLong { limit: MAX_LIST }).at(span)
}

fn too_new(span: Span) -> Error {
    Error::of(NotationError::NotIn2010)
        .at(span)
        .with_hint("It has words, `~`, `[a b, c]` and `{a b, c}`.")
}
