//! Boolean rhythms made from numbers and text.

use super::fast_from_list;
use crate::error::ValueError;
use crate::{ArcStr, Error, Join, Pattern, Time};

/// The lowest `width` bits of `number`, highest first. There are none beyond the 64th.
pub fn of(number: i64, width: usize) -> impl Iterator<Item = bool> {
    (0..width)
        .rev()
        .map(move |bit| bit < 64 && number >> bit & 1 == 1)
}

/// The lowest `width` bits of `number` in each cycle (`_binary`).
pub fn cycle_of(number: i64, width: i64) -> Pattern<bool> {
    Pattern::sized(width, |width| fast_from_list(of(number, width)))
}

/// Squeezes the lowest `width` bits of each number into its event (`binaryN`).
pub fn binary(width: impl Into<Pattern<i64>>, numbers: &Pattern<i64>) -> Pattern<bool> {
    let numbers = numbers.clone();
    width.into().patternify(move |width| {
        numbers
            .map(move |number| cycle_of(number, width))
            .join(Join::Squeeze)
            .with_steps(Some(width.into()))
    })
}

/// Squeezes eight bits for each letter of a word into its event.
pub fn ascii(words: &Pattern<ArcStr>) -> Pattern<bool> {
    let spell = |word: ArcStr| {
        Pattern::sized(word.len() as i64 * 8, |_| {
            fast_from_list(word.chars().flat_map(|letter| of(letter as i64, 8)))
        })
    };
    words.map(spell).join(Join::Squeeze)
}

/// A rhythm of `per_cycle` steps a cycle, from the `gaps` between its onsets, in steps.
pub fn necklace(per_cycle: &Time, gaps: &[i64]) -> Pattern<bool> {
    if per_cycle.is_zero() {
        return Pattern::fail(Error::of(ValueError::ZeroArgument {
            function: "necklace",
            argument: "a number of steps",
        }));
    }
    let size = gaps
        .iter()
        .fold(0_i64, |size, &gap| size.saturating_add(gap.max(1)));
    Pattern::sized(size, |_| {
        let total = gaps
            .iter()
            .fold(Time::ZERO, |total, &gap| total + Time::from(gap));
        let steps = gaps
            .iter()
            .flat_map(|&gap| (0..gap.max(1)).map(|step| step == 0));
        fast_from_list(steps).fast_by(per_cycle * total.recip())
    })
}
