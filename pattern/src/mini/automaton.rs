//! Elementary cellular automata on a ring of steps.

use parking_lot::{Mutex, MutexGuard};

use super::Node;
use crate::error::LimitError;
use crate::{Arc, Error, Pattern, Result, Time, budget, run};

/// A bit for each cell; the first step is the lowest.
type Row = u128;

const MAX_CELLS: u32 = Row::BITS;

/// How many generations are worked out in search of a repeat.
const MAX_GENERATIONS: u64 = 1 << 20;

/// One generation in this many is kept, so that any earlier one is near.
const STRIDE: u64 = 64;

/// The steps of budget that working out a stride costs.
const STRIDE_STEPS: u64 = 8;

#[derive(Clone, Copy)]
struct Ring {
    rule: u8,
    cells: u32,
}

impl Ring {
    fn next(self, row: Row) -> Row {
        let last = self.cells - 1;
        let (left, right) = (row << 1 | row >> last, row >> 1 | row << last);
        // Each bit of the rule's number says what one state of three neighbours gives.
        let matching = |state: u8| {
            let cells = |bit: u8, row: Row| if state & bit == 0 { !row } else { row };
            cells(4, left) & cells(2, row) & cells(1, right)
        };
        let births = (0..8).filter(|state| self.rule >> state & 1 == 1);
        births.fold(0, |row, state| row | matching(state)) & Row::MAX >> (MAX_CELLS - self.cells)
    }
}

/// What has been worked out so far. It saves time, and changes no answer.
struct History {
    ring: Ring,
    /// Every [`STRIDE`]th generation.
    kept: Vec<Row>,
    /// The generation that later ones are compared with, and its row. It moves on at each power
    /// of two, which is Brent's way to find a loop.
    mark: (u64, Row),
    /// Once the marked row has come back, how many generations that took.
    period: Option<u64>,
}

impl History {
    /// The row, or none if that took one more stride. The lock is not to be held for longer, since
    /// the thread that keeps time may be waiting for it.
    fn row(&mut self, generation: &Time) -> Result<Option<Row>> {
        let mut wanted = generation.to_i64().map_or(u64::MAX, i64::unsigned_abs);
        if self.period.is_none() && self.known() <= wanted.min(MAX_GENERATIONS) {
            return self.extend().map(|()| None);
        }
        if let Some(period) = self.period.filter(|_| wanted > self.mark.0) {
            let since = generation - Time::from(self.mark.0 as i64);
            let place = since.checked_mod(&Time::from(period as i64));
            wanted = self.mark.0 + place.and_then(|it| it.to_i64()).unwrap_or(0) as u64;
        } else if wanted > MAX_GENERATIONS {
            let rule = self.ring.rule;
            return Err(Error::of(LimitError::AutomatonDoesNotRepeat {
                rule,
                limit: MAX_GENERATIONS,
            })
            .with_hint("use fewer steps, or play an earlier cycle"));
        }
        budget::spend(STRIDE_STEPS)?;
        let near = self.kept[(wanted / STRIDE) as usize];
        Ok(Some(
            (0..wanted % STRIDE).fold(near, |row, _| self.ring.next(row)),
        ))
    }

    /// The generations before this one are within a stride of a kept one.
    fn known(&self) -> u64 {
        self.kept.len() as u64 * STRIDE
    }

    fn extend(&mut self) -> Result {
        budget::spend(STRIDE_STEPS)?;
        let mut row = self.kept[self.kept.len() - 1];
        for generation in self.known() - STRIDE + 1..=self.known() {
            row = self.ring.next(row);
            if self.period.is_some() {
                continue;
            }
            if row == self.mark.1 {
                self.period = Some(generation - self.mark.0);
            } else if generation.is_power_of_two() {
                self.mark = (generation, row);
            }
        }
        self.kept.push(row);
        Ok(())
    }
}

impl Node<bool> {
    /// The elementary cellular automaton with Wolfram's number `rule`, a generation to a cycle.
    /// The cells are the shortest equal steps that this tree's first cycle fits, joined in a ring;
    /// those where a `t` starts are alive in cycle 0, and in any cycle before it.
    ///
    /// A query past cycle 2²⁰ fails, unless the automaton has been seen to repeat by then.
    ///
    /// # Errors
    /// For more than 128 cells, and those of [`to_pattern`](Self::to_pattern).
    pub fn automaton(&self, rule: u8) -> Result<Pattern<bool>> {
        let (cells, first) = self.first_row()?;
        let history = Mutex::new(History {
            ring: Ring { rule, cells },
            kept: vec![first],
            mark: (0, first),
            period: None,
        });
        let steps = run(i64::from(cells));
        let generations = Pattern::new(move |arc, state, sink| {
            arc.for_each_cycle(|piece| {
                let generation = piece.start.sam().max(Time::ZERO);
                let row = loop {
                    let mut history = history.lock();
                    let row = history.row(&generation)?;
                    MutexGuard::unlock_fair(history);
                    if let Some(row) = row {
                        break row;
                    }
                };
                steps.run(piece, state, &mut |event| {
                    sink(event.map(|cell| row >> cell & 1 == 1))
                })
            })
        });
        Ok(generations.with_steps(Some(i64::from(cells).into())))
    }

    /// How many cells there are, and which are alive.
    fn first_row(&self) -> Result<(u32, Row)> {
        let events = self.to_pattern()?.query(Arc::new(0, 1))?;
        let step = self.unwrapped().step_count().max(Time::ONE).recip();
        let edges = events
            .iter()
            .flat_map(|event| [&event.part.start, &event.part.stop]);
        let mut cells = 1;
        for edge in edges.chain([&step]) {
            cells = (edge.as_fraction())
                .filter(|&(_, parts)| parts <= MAX_CELLS.into())
                .map(|(_, parts)| num_integer::lcm(cells, parts))
                .filter(|&cells| cells <= MAX_CELLS.into())
                .ok_or_else(|| Error::of(LimitError::AutomatonTooWide { limit: MAX_CELLS }))?;
        }
        let alive = events
            .iter()
            .filter(|event| event.value && event.has_onset());
        let places = alive.filter_map(|event| (&event.part.start * Time::from(cells)).to_i64());
        Ok((cells as u32, places.fold(0, |row, cell| row | 1 << cell)))
    }
}
