//! Patterns of characters drawn as text, a column to a step.

use crate::{Arc, Event, Pattern, Result, Time, budget};

/// A picture of some cycles. Events that overlap go on separate rows.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Drawing {
    /// How many cycles it shows.
    pub cycles: usize,
    /// Its width in characters.
    pub width: usize,
    /// The rows; none if it is wider than [`MAX_WIDTH`](Self::MAX_WIDTH).
    pub rows: Vec<String>,
}

impl Drawing {
    /// The widest picture that is drawn.
    pub const MAX_WIDTH: usize = 1024;

    /// The first cycle of `pattern` (`draw`).
    ///
    /// # Errors
    /// Those of the query.
    pub fn of_cycle(pattern: &Pattern<char>) -> Result<Drawing> {
        let events = pattern.query(Arc::new(0, 1))?;
        let steps = Drawing::steps(&events)?;
        let width = steps.to_i64().map_or(usize::MAX, |steps| steps as usize);
        let mut rows = Vec::new();
        if width <= Drawing::MAX_WIDTH {
            for level in levels(Event::defragment(events, |a, b| Ok(a == b))?)? {
                budget::spend(width as u64)?;
                rows.push(row(&level, width));
            }
        }
        Ok(Drawing {
            cycles: 1,
            width,
            rows,
        })
    }

    /// As many cycles of `pattern` as fit in `room` characters (`drawLineSz`).
    ///
    /// # Errors
    /// Those of the queries.
    pub fn of_line(pattern: &Pattern<char>, room: usize) -> Result<Drawing> {
        let mut line = Drawing::default();
        while line.width <= Drawing::MAX_WIDTH {
            let cycle = Drawing::of_cycle(&pattern.rot_l(line.cycles as i64))?;
            if cycle.width.saturating_add(line.width) > room {
                return Ok(line);
            }
            // A bar line comes before each cycle.
            let (before, width) = (line.width, cycle.width.saturating_add(1));
            let height = line.rows.len().max(cycle.rows.len());
            line.rows.resize(height, " ".repeat(before));
            let blank = " ".repeat(width.min(Drawing::MAX_WIDTH));
            for (index, row) in line.rows.iter_mut().enumerate() {
                row.push_str(cycle.rows.get(index).unwrap_or(&blank));
            }
            line.width = before.saturating_add(width);
            line.cycles += 1;
        }
        line.rows.clear();
        Ok(line)
    }

    /// The fewest equal steps in a cycle that put both ends of each onset on a step (`stepcount`).
    ///
    /// # Errors
    /// The [`budget`]'s.
    pub fn steps<T>(events: &[Event<T>]) -> Result<Time> {
        let onsets = events.iter().filter(|event| event.has_onset());
        let mut ends = onsets.flat_map(|event| [&event.part.start, &event.part.stop]);
        ends.try_fold(Time::ONE, |steps, end| {
            budget::spend(steps.bits())?;
            Ok(steps.lcm(&end.to_big().denom().clone().into()))
        })
    }
}

/// Puts each event on the first level that has room for it.
fn levels(events: Vec<Event<char>>) -> Result<Vec<Vec<Event<char>>>> {
    let mut levels: Vec<Vec<Event<char>>> = Vec::new();
    for (placed, event) in events.into_iter().enumerate() {
        budget::spend(placed as u64)?;
        let is_clear = |other: &Event<char>| other.part.intersect(&event.part).is_none();
        match levels.iter_mut().find(|level| level.iter().all(is_clear)) {
            Some(level) => level.push(event),
            None => levels.push(vec![event]),
        }
    }
    Ok(levels)
}

fn row(events: &[Event<char>], width: usize) -> String {
    let columns = |time: &Time| {
        let columns = (time * Time::from(width as i64)).floor().max(Time::ZERO);
        columns.to_i64().map_or(width, |columns| columns as usize)
    };
    let mut cells = vec!['.'; width];
    for event in events {
        let extent = event.whole_or_part();
        let marks = std::iter::once(event.value).chain(std::iter::repeat('-'));
        let covered = cells.iter_mut().skip(columns(&extent.start));
        for (cell, mark) in covered.zip(marks).take(columns(&extent.duration()).max(1)) {
            if *cell == '.' {
                *cell = mark;
            }
        }
    }
    std::iter::once('|').chain(cells).collect()
}
