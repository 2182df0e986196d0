//! Cutting each cycle into equal slices, and playing them in another order.

use super::sequence::in_steps;
use super::{fastcat, random, stack};
use crate::error::ValueError;
use crate::{
    Arc, ControlPattern, Error, Event, Join, Key, Operator, Pattern, PatternValue, Structure, Time,
    budget,
};

/// Slice number `index` of a cycle that is cut into `count`.
fn slice(index: i64, count: i64) -> Arc {
    Arc::new(Time::new(index, count), Time::new(index + 1, count))
}

impl Pattern<i64> {
    /// The numbers from 0 up to `count`, in a new random order each cycle.
    pub fn randrun(count: i64) -> Pattern<i64> {
        if count <= 0 {
            return Pattern::silence();
        }
        Pattern::new(move |arc, _, sink| {
            arc.for_each_cycle(|piece| {
                let sam = piece.start.sam();
                budget::reserve(count as u64)?;
                let mut chances: Vec<(i64, f64)> =
                    (0..count).zip(random::series_at(&sam)).collect();
                chances.sort_by(|a, b| a.1.total_cmp(&b.1));
                (0..).zip(chances).try_for_each(|(step, (number, _))| {
                    let whole = slice(step, count).map(|time| time + &sam);
                    piece
                        .intersect(&whole)
                        .map_or(Ok(()), |part| sink(Event::new(Some(whole), part, number)))
                })
            })
        })
    }
}

impl<T: PatternValue> Pattern<T> {
    /// Plays each of `count` slices once a cycle, in a random order.
    pub fn shuffle(&self, count: impl Into<Pattern<i64>>) -> Pattern<T> {
        self.vary(&count.into(), |pattern, count| {
            pattern.rearrange(&Pattern::randrun(count), count)
        })
    }

    /// Plays `count` slices a cycle, each picked at random.
    pub fn scramble(&self, count: impl Into<Pattern<i64>>) -> Pattern<T> {
        self.vary(&count.into(), |pattern, count| {
            pattern.rearrange(&random::irand(count).segment(count.max(0)), count)
        })
    }

    /// Switches among `count` slices, each of which repeats at its own speed (`_rearrangeWith`).
    pub fn rearrange(&self, numbers: &Pattern<i64>, count: i64) -> Pattern<T> {
        let pattern = self.clone();
        numbers.bind(Join::Inner, move |number| {
            if !(0..count).contains(&number) {
                return Pattern::fail(Error::of(ValueError::NoSuchSlice {
                    number: number.to_string(),
                    count: count.to_string(),
                }));
            }
            let piece = pattern.zoom(slice(number, count));
            in_steps(count, move |_, arc, state, sink| {
                piece.run(arc, state, sink)
            })
        })
    }

    /// The slice of `count` that each number stands for, stretched over a cycle.
    fn slices(&self, count: i64, numbers: &Pattern<i64>) -> Pattern<Pattern<T>> {
        let pattern = self.clone();
        numbers.map(move |number| match count {
            ..0 => Pattern::nothing(),
            0 => Pattern::fail(Error::of(ValueError::ZeroSlicesOfCycle)),
            _ => pattern.zoom(slice(number.rem_euclid(count), count)),
        })
    }

    /// Squeezes into each of `numbers` that slice of `count`.
    pub fn bite(&self, count: impl Into<Pattern<i64>>, numbers: &Pattern<i64>) -> Pattern<T> {
        let (pattern, numbers) = (self.clone(), numbers.clone());
        count
            .into()
            .map(move |count| pattern.slices(count, &numbers).join(Join::Squeeze))
            .join(Join::Inner)
    }

    /// Weaves this pattern, the warp, with `weft`, on a loom of `size` threads each way.
    pub fn tabby(&self, size: i64, weft: &Pattern<T>) -> Pattern<T> {
        // The shuttle goes there and back, so the rows come in pairs.
        let rows = size / 2 * 2;
        if rows <= 0 {
            return Pattern::nothing();
        }
        let thread = |pattern: &Pattern<T>,
                      place: fn(i64, i64, i64) -> (i64, i64),
                      turns: [bool; 2]| {
            let (pattern, steps) = (
                pattern.clone(),
                pattern.steps().map(|steps| steps * Time::from(rows)),
            );
            let crossings = in_steps(rows.saturating_mul(size), move |index, arc, state, sink| {
                let (row, column) = place(index, rows, size);
                let number = if row % 2 == 0 {
                    column
                } else {
                    size - 1 - column
                };
                pattern.zoom(slice(number, size)).run(arc, state, sink)
            });
            let on_top = fastcat(turns.map(Pattern::pure))
                .fast_by(Time::new(size, 2))
                .every(2, |gate| gate.rev());
            crossings
                .fast_by(Time::new(1, size))
                .with_steps(steps)
                .mask(&on_top)
        };
        stack([
            thread(
                self,
                |index, rows, _| (index % rows, index / rows),
                [true, false],
            ),
            thread(
                weft,
                |index, _, size| (index / size, index % size),
                [false, true],
            ),
        ])
    }
}

impl Pattern<ControlPattern> {
    /// Squeezes each inner pattern into its event, and speeds its samples up as much.
    pub fn squeeze_join_up(&self) -> ControlPattern {
        self.join_discrete(|whole, inner: &ControlPattern| {
            let (start, length) = (whole.start.cycle_pos(), whole.duration());
            inner
                .adjust(
                    Operator::Multiply,
                    Structure::Left,
                    Key::SPEED,
                    length.recip().to_f64(),
                )
                .filter_events(Event::is_discrete)
                .compress(Arc::new(start.clone(), start + length))
        })
    }
}

impl ControlPattern {
    /// Like [`bite`](Self::bite), and samples change speed with their slice.
    pub fn chew(&self, count: impl Into<Pattern<i64>>, numbers: &Pattern<i64>) -> ControlPattern {
        let (pattern, numbers) = (self.clone(), numbers.clone());
        let chewed = move |count| {
            let squeezed = pattern.slices(count, &numbers).squeeze_join_up();
            squeezed.adjust(Operator::Divide, Structure::Left, Key::SPEED, count as f64)
        };
        count.into().map(chewed).join(Join::Inner)
    }
}
