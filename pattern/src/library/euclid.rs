//! Euclidean rhythms: some pulses spread as evenly as can be over some steps.

use super::choice::together;
use super::sequence::in_steps;
use super::{fast_from_list, stack};
use crate::error::ValueError;
use crate::{Error, Join, Pattern, PatternValue, Result, Structure, Time, budget};

/// Which of `steps` steps have one of `pulses` pulses. Negative `pulses` give the opposite rhythm,
/// and more pulses than steps give that many steps.
///
/// ```
/// let tresillo = tidal_pattern::bjorklund(3, 8)?;
/// assert_eq!(tresillo, [true, false, false, true, false, false, true, false]);
/// # Ok::<(), tidal_pattern::Error>(())
/// ```
///
/// # Errors
/// For more steps than [`budget::MAX_ITEMS`].
pub fn bjorklund(pulses: i64, steps: i64) -> Result<Vec<bool>> {
    let total = budget::reserve(pulses.unsigned_abs().max(steps.max(0) as u64))?;
    // The rhythm is always some copies of one group followed by some copies of another. The second
    // kind is dealt out onto the first until at most one of either is left over.
    let (mut head, mut heads) = (vec![pulses >= 0], pulses.unsigned_abs() as usize);
    let (mut tail, mut tails) = (vec![pulses < 0], total - heads);
    while heads.min(tails) > 1 {
        let plain = head.len();
        head.extend(&tail);
        if heads > tails {
            tail = head[..plain].to_vec();
        }
        (heads, tails) = (heads.min(tails), heads.abs_diff(tails));
    }
    Ok([head.repeat(heads), tail.repeat(tails)].concat())
}

/// Spreads the first count of pulses over the second, those over the third, and so on.
fn nested_rhythm(counts: &[i64]) -> Result<Vec<bool>> {
    let &steps = counts
        .last()
        .ok_or_else(|| Error::of(ValueError::NothingToDistribute))?;
    counts
        .windows(2)
        .try_fold(bjorklund(steps.max(0), steps)?, |inner, pair| {
            let mut inner = inner.into_iter();
            let outer = bjorklund(pair[0].max(0), pair[1])?.into_iter();
            Ok(outer
                .map(|pulse| pulse && inner.next() == Some(true))
                .collect())
        })
}

/// Plays `on` at each pulse, and `off` at each other step.
#[inline(never)]
fn on_pulses<T: PatternValue>(
    pulses: i64,
    steps: i64,
    on: Pattern<T>,
    off: Option<Pattern<T>>,
) -> Pattern<T> {
    let rhythm = match bjorklund(pulses, steps) {
        Ok(rhythm) => rhythm,
        Err(error) => return Pattern::fail(error),
    };
    let count = rhythm.len() as i64;
    in_steps(count, move |index, arc, state, sink| {
        let playing = if rhythm[index as usize] {
            Some(&on)
        } else {
            off.as_ref()
        };
        playing.map_or(Ok(()), |pattern| pattern.run(arc, state, sink))
    })
    .with_steps(Some(steps.into()))
}

/// The rhythm that `play` makes of pulses and steps, started `rotation` steps in.
fn rotated<T: PatternValue>(
    [pulses, steps, rotation]: [Pattern<i64>; 3],
    play: impl Fn(i64, i64) -> Pattern<T> + Send + Sync + 'static,
) -> Pattern<T> {
    pulses
        .zip(&steps)
        .patternify2(&rotation, move |(pulses, steps), rotation| match steps {
            0 => Pattern::silence(),
            _ => play(pulses, steps)
                .early_by(Time::new(rotation, steps))
                .with_steps(Some(steps.into())),
        })
}

impl<T: PatternValue> Pattern<T> {
    /// Plays a cycle of the pattern on each of `pulses` pulses, spread over `steps` steps.
    pub fn euclid(
        &self,
        pulses: impl Into<Pattern<i64>>,
        steps: impl Into<Pattern<i64>>,
    ) -> Pattern<T> {
        let pattern = self.clone();
        pulses
            .into()
            .patternify2(&steps.into(), move |pulses, steps| {
                on_pulses(pulses, steps, pattern.clone(), None)
            })
    }

    /// Plays on the steps that [`euclid`](Self::euclid) leaves empty. As in Tidal, no pulses give
    /// silence here too.
    pub fn euclid_inv(
        &self,
        pulses: impl Into<Pattern<i64>>,
        steps: impl Into<Pattern<i64>>,
    ) -> Pattern<T> {
        self.euclid(pulses.into().map(i64::saturating_neg), steps)
    }

    /// Plays this pattern on the pulses of [`euclid`](Self::euclid), and `between` on the other steps.
    pub fn euclid_full(
        &self,
        pulses: impl Into<Pattern<i64>>,
        steps: impl Into<Pattern<i64>>,
        between: &Pattern<T>,
    ) -> Pattern<T> {
        let (pulses, steps) = (pulses.into(), steps.into());
        let count = steps.pure_value().map(|&steps| steps.into());
        stack([
            self.euclid(pulses.clone(), steps.clone()),
            between.euclid_inv(pulses, steps),
        ])
        .with_steps(count)
    }

    /// Plays the pattern's values on a Euclidean rhythm whose steps are the pulses of another:
    /// `[5, 9, 16]` is 5 of the 9 pulses that are spread over 16 steps.
    pub fn distrib(&self, counts: impl IntoIterator<Item = Pattern<i64>>) -> Pattern<T> {
        let pattern = self.clone();
        let with = move |counts: Vec<i64>| {
            nested_rhythm(&counts).map_or_else(Pattern::fail, |rhythm| {
                pattern.structure(&fast_from_list(rhythm))
            })
        };
        together(counts).map(with).join(Join::Mix)
    }

    /// Like [`euclid`](Self::euclid), started `rotation` steps in: `"bd(3,8,2)"`.
    #[inline(never)]
    pub fn euclid_off(
        &self,
        pulses: impl Into<Pattern<i64>>,
        steps: impl Into<Pattern<i64>>,
        rotation: impl Into<Pattern<i64>>,
    ) -> Pattern<T> {
        let pattern = self.clone();
        rotated(
            [pulses.into(), steps.into(), rotation.into()],
            move |pulses, steps| on_pulses(pulses, steps, pattern.clone(), None),
        )
    }
}

impl Pattern<bool> {
    /// A boolean at every step: this pattern's on the pulses, and its opposite between: `"t(3,8)"`.
    pub fn euclid_off_bool(
        &self,
        pulses: impl Into<Pattern<i64>>,
        steps: impl Into<Pattern<i64>>,
        rotation: impl Into<Pattern<i64>>,
    ) -> Pattern<bool> {
        let pattern = self.clone();
        rotated(
            [pulses.into(), steps.into(), rotation.into()],
            move |pulses, steps| {
                let rhythm = on_pulses(
                    pulses,
                    steps,
                    Pattern::pure(true),
                    Some(Pattern::pure(false)),
                );
                rhythm.lead(&pattern, Structure::Both, |pulse, &on| pulse == on)
            },
        )
    }
}
