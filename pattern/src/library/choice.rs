//! Choosing among values and patterns: by weight, by cycle, and by what came before.

use super::sequence::count_up;
use super::{cat, fast_from_list, random};
use crate::error::{LimitError, ValueError};
use crate::{Error, Join, Pattern, PatternValue, Result, Structure, Time, budget};

/// The values that the patterns have at the same time, as lists.
pub(super) fn together<T: PatternValue>(
    patterns: impl IntoIterator<Item = Pattern<T>>,
) -> Pattern<Vec<T>> {
    patterns
        .into_iter()
        .fold(Pattern::pure(Vec::new()), |lists, pattern| {
            lists.try_lead(&pattern, Structure::Both, |mut list, value| {
                budget::spend(list.len() as u64 / 8)?;
                list.push(value.clone());
                Ok(list)
            })
        })
}

/// Which weight's share of the range from 0 to 1 `selector` is in. From 1 up it is the last.
fn weighted_index(selector: &Pattern<f64>, weights: Vec<Pattern<f64>>) -> Pattern<usize> {
    selector.try_lead(&together(weights), Structure::Left, |place, weights| {
        let target = place * weights.iter().sum::<f64>();
        let mut reached = 0.0;
        let share = weights.iter().position(|weight| {
            reached += weight;
            reached > target
        });
        share
            .or_else(|| weights.iter().rposition(|&weight| weight > 0.0))
            .ok_or_else(|| Error::of(ValueError::NoWeight))
    })
}

/// Picks among values with `selector`, of whose range each has a share as large as its weight.
pub fn wchoose_by<T: PatternValue>(
    selector: &Pattern<f64>,
    weighted: impl IntoIterator<Item = (T, Pattern<f64>)>,
) -> Pattern<T> {
    let (values, weights): (Vec<T>, _) = weighted.into_iter().unzip();
    weighted_index(selector, weights).map(move |index| values[index].clone())
}

/// Plays one of the patterns in each cycle, picked at random by weight.
pub fn wrandcat<T: PatternValue>(
    weighted: impl IntoIterator<Item = (Pattern<T>, Pattern<f64>)>,
) -> Pattern<T> {
    let (patterns, weights): (Vec<_>, _) = weighted.into_iter().unzip();
    weighted_index(&random::rand().segment(1), weights)
        .bind(Join::Mix, move |index| patterns[index].clone())
}

/// Plays one of the patterns in each cycle, picked at random. They all run on meanwhile.
pub fn switch_at_random<T: PatternValue>(patterns: Vec<Pattern<T>>) -> Pattern<T> {
    random::cycle_choose(0..patterns.len() as i64)
        .bind(Join::Mix, move |index| patterns[index as usize].clone())
}

/// Like [`cat`], with the pattern for each cycle picked at random.
pub fn randcat<T: PatternValue>(patterns: Vec<Pattern<T>>) -> Pattern<T> {
    let (count, turns) = (patterns.len() as i64, cat(patterns));
    switch_at_random((0..count).map(|skip| turns.early_by(skip.into())).collect())
}

/// The state after `state`, whose row of `transitions` has the weight of each successor.
fn next_state(transitions: &[Vec<f64>], state: i64, chance: f64) -> Result<i64> {
    let row = usize::try_from(state)
        .ok()
        .and_then(|state| transitions.get(state));
    let row = row.filter(|row| !row.is_empty()).ok_or_else(|| {
        Error::of(ValueError::NoSuchState {
            state: state.to_string(),
        })
    })?;
    budget::spend(row.len() as u64)?;
    let bounds = row.iter().scan(0.0, |total, weight| {
        *total += weight;
        Some(*total)
    });
    let total = bounds.clone().fold(f64::MIN, f64::max);
    // The lowest bound above the chance, and of equal ones the first: a weight of 0 has no share.
    let chosen = (0..)
        .zip(bounds)
        .filter(|&(_, bound)| bound > chance * total || bound == total)
        .min_by(|(_, a), (_, b)| a.total_cmp(b));
    Ok(chosen.map_or(0, |(state, _)| state))
}

/// A walk through `count` states from `first`, by the random numbers of the cycle after `seed`
/// (`runMarkov`). Row `n` of `transitions` has the weights of the states that may follow `n`.
///
/// # Errors
/// For a state that has no row, or more states than [`budget::MAX_ITEMS`].
pub fn markov_chain(
    count: i64,
    transitions: &[Vec<f64>],
    first: i64,
    seed: &Time,
) -> Result<Vec<i64>> {
    let mut states = Vec::with_capacity(budget::reserve(count.max(0) as u64)?);
    for step in 0..count {
        states.push(match states.last() {
            None => first,
            Some(&state) => next_state(
                transitions,
                state,
                random::at(&(seed + Time::new(step, count))),
            )?,
        });
    }
    Ok(states)
}

/// A new [`markov_chain`] in each cycle (`markovPat`).
pub fn markov(
    count: impl Into<Pattern<i64>>,
    first: impl Into<Pattern<i64>>,
    transitions: Vec<Vec<f64>>,
) -> Pattern<i64> {
    let transitions = std::sync::Arc::new(transitions);
    count
        .into()
        .patternify2(&first.into(), move |count, first| {
            let (transitions, steps) = (transitions.clone(), count_up(count));
            Pattern::new(move |arc, state, sink| {
                arc.for_each_cycle(|piece| {
                    let chain = markov_chain(count, &transitions, first, &piece.start.sam())?;
                    steps.run(piece, state, &mut |event| {
                        sink(event.map(|step| chain[step as usize]))
                    })
                })
            })
            .with_steps(Some(count.into()))
        })
}

/// Every way to share `steps` among `parts` so that each has some, the most even first.
fn sharings(steps: i64, parts: usize) -> Result<Vec<Vec<i64>>> {
    if parts == 0 || steps < parts as i64 {
        return Err(Error::of(ValueError::TooFewStepsToShare));
    }
    let mut shares = vec![1; parts];
    shares[parts - 1] = steps - parts as i64 + 1;
    let mut all = vec![shares.clone()];
    // In dictionary order: the last share that can spare a step passes one back, and the rest on.
    while let Some(giver) = shares
        .iter()
        .rposition(|&share| share > 1)
        .filter(|&giver| giver > 0)
    {
        let rest = std::mem::replace(&mut shares[giver], 1) - 1;
        shares[giver - 1] += 1;
        shares[parts - 1] = rest;
        budget::spend(parts as u64)?;
        if all.len() as u64 >= budget::MAX_ITEMS {
            return Err(Error::of(LimitError::TooManySharings));
        }
        all.push(shares.clone());
    }
    let even = steps as f64 / parts as f64;
    // The bits of floats that are not negative are in the order of the floats.
    all.sort_by_cached_key(|shares| {
        shares
            .iter()
            .map(|&share| (even - share as f64).abs())
            .sum::<f64>()
            .to_bits()
    });
    Ok(all)
}

/// Plays `values` in order over `steps` steps. In each cycle `selector` picks how the steps are
/// shared out, from the most even way at 0 to the least even at 1.
pub fn permstep<T: PatternValue>(
    steps: i64,
    values: Vec<T>,
    selector: &Pattern<f64>,
) -> Pattern<T> {
    let ways = match sharings(steps, values.len()) {
        Ok(ways) => ways,
        Err(error) => return Pattern::fail(error),
    };
    let indices = selector.segment(1).bind(Join::Mix, move |place| {
        let way = (place * (ways.len() - 1) as f64).floor();
        let Some(shares) = ways.get(way as usize).filter(|_| way >= 0.0) else {
            return Pattern::fail(Error::of(ValueError::PickOutOfRange));
        };
        match budget::reserve(steps as u64) {
            Ok(_) => fast_from_list(
                (0..)
                    .zip(shares)
                    .flat_map(|(index, &share)| (0..share).map(move |_| index)),
            ),
            Err(error) => Pattern::fail(error),
        }
    });
    indices.map(move |index: i64| values[index as usize].clone())
}
