//! Markov chains that are learnt from the steps of a sequence.
//!
//! A chain has no closed form, so a far cycle could only be reached by walking there. This one is
//! steered back to its first steps every [`PHRASE`] cycles, by learnt moves alone, and each phrase
//! is walked afresh with its own random numbers.

use std::collections::HashMap;

use super::{Atom, Form, Length, Node, Step};
use crate::error::LimitError;
use crate::{Error, Pattern, Result, Time, budget, time_cat};

/// In cycles.
const PHRASE: usize = 16;

/// The most steps that are learnt from.
const MAX_STEPS: usize = 256;

/// Places are those of the sequence, which is read as a loop.
struct Chain {
    /// For each place, the places whose latest steps are the same: any of them may go on from it.
    alike: Vec<Vec<usize>>,
    /// For each number of moves, whether so many can lead from a place to the start of a phrase.
    leads_home: Vec<Vec<bool>>,
}

impl Chain {
    /// `kinds` has equal numbers for equal steps.
    fn learn(kinds: &[usize], order: usize) -> Result<Chain> {
        let count = kinds.len();
        budget::spend((PHRASE * count * count / 8) as u64)?;
        let history = |place: usize| -> Vec<usize> {
            let step = |back| kinds[(place + count - back) % count];
            (0..order.min(count)).map(step).collect()
        };
        let mut groups: HashMap<_, Vec<usize>> = HashMap::new();
        for place in 0..count {
            groups.entry(history(place)).or_default().push(place);
        }
        let alike: Vec<_> = (0..count)
            .map(|place| groups[&history(place)].clone())
            .collect();
        let mut leads_home = vec![(0..count).map(|place| place == 0).collect::<Vec<_>>()];
        for moves in 0..PHRASE * count {
            let leads = |from: &Vec<usize>| {
                from.iter()
                    .any(|place| leads_home[moves][(place + 1) % count])
            };
            let earlier = alike.iter().map(leads).collect();
            leads_home.push(earlier);
        }
        Ok(Chain { alike, leads_home })
    }

    /// The place of each step of a phrase. The sequence itself leads home, so some move always does.
    fn phrase(&self, number: i64) -> Result<Vec<usize>> {
        let count = self.alike.len();
        let mut places = vec![0];
        for moves_left in (1..PHRASE * count).rev() {
            let alike = &self.alike[places[places.len() - 1]];
            budget::spend(1 + alike.len() as u64 / 16)?;
            let mut open = (alike.iter().map(|place| (place + 1) % count))
                .filter(|&next| self.leads_home[moves_left][next]);
            let pick = random_number(number, moves_left) % open.clone().count().max(1) as u64;
            places.push(open.nth(pick as usize).unwrap_or(0));
        }
        Ok(places)
    }
}

/// A random number for one move, by the mixing function of SplitMix64. Tidal's own numbers would
/// repeat after 300 cycles.
fn random_number(phrase: i64, step: usize) -> u64 {
    let index = (phrase as u64)
        .wrapping_mul((PHRASE * MAX_STEPS) as u64)
        .wrapping_add(step as u64);
    let mut bits = index.wrapping_mul(0x9e37_79b9_7f4a_7c15);
    bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ (bits >> 31)
}

impl<T: Atom + PartialEq> Node<T> {
    /// An endless walk over the steps of this sequence, as many to a cycle as it has. Each step is
    /// one that follows the latest `order` steps somewhere in the sequence, read as a loop, and is
    /// as likely as it is there. Rests and sub-sequences are steps like any other.
    ///
    /// Every 16 cycles the walk comes back to the first step, so all cycles cost the same.
    ///
    /// # Errors
    /// For more than 256 steps, and those of [`to_pattern`](Self::to_pattern).
    pub fn markov(&self, order: usize) -> Result<Pattern<T>> {
        let steps = self.single_steps()?;
        if steps.is_empty() {
            return Ok(Pattern::silence());
        }
        let kind = |step| steps.iter().position(|other| other == step).unwrap_or(0);
        let chain = Chain::learn(&steps.iter().map(kind).collect::<Vec<_>>(), order)?;
        let played = (steps.iter())
            .map(|(weight, node)| Ok((weight.clone(), node.to_pattern()?)))
            .collect::<Result<Vec<_>>>()?;
        let count = played.len();
        let walk = Pattern::new(move |arc, state, sink| {
            arc.for_each_cycle(|piece| {
                let cycle = (piece.start.sam().to_i64())
                    .ok_or_else(|| Error::of(LimitError::CycleTooFarForChain))?;
                let phrase = chain.phrase(cycle.div_euclid(PHRASE as i64))?;
                let places = &phrase[cycle.rem_euclid(PHRASE as i64) as usize * count..][..count];
                time_cat(places.iter().map(|&place| played[place].clone())).run(piece, state, sink)
            })
        });
        Ok(walk.with_steps(Some(self.unwrapped().step_count())))
    }

    /// The steps with their weights, and with `a!3` as three.
    fn single_steps(&self) -> Result<Vec<(Time, &Node<T>)>> {
        let Form::Sequence(steps) = &self.unwrapped().form else {
            return Ok(vec![(Time::ONE, self)]);
        };
        let each = steps.iter().flat_map(|Step { node, length }| {
            let (weight, times) = match length {
                Length::Weight(weight) => (weight.clone(), 1),
                Length::Repeat(times) => (Time::ONE, *times),
            };
            (0..times).map(move |_| (weight.clone(), node))
        });
        let steps: Vec<_> = each.take(MAX_STEPS + 1).collect();
        if steps.len() > MAX_STEPS {
            return Err(Error::of(LimitError::ChainTooLong { limit: MAX_STEPS }));
        }
        Ok(steps)
    }
}
