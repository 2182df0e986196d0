//! `tidal-synth query`: prints the events of a file or an expression.

mod format;

use std::io::{self, BufWriter, Write};
use std::iter;
use std::path::{Path, PathBuf};

use clap::{ArgGroup, Args};
use tidal_lang::{Datum, Expression, Source, StreamId};
use tidal_pattern::error::LimitError;
use tidal_pattern::{Arc, Error, ErrorKind, Event, Pattern, PatternValue, State, Time, budget};

use crate::arguments::{self, Reading};
use crate::failure::Failure;
use crate::{load, terminal};
use format::{Json, Plain};

/// How finely a player slices a cycle at Tidal's first tempo.
const SLICES_A_CYCLE: i64 = 64;

#[derive(Args)]
#[command(group(ArgGroup::new("input").required(true).args(["file", "expr"])))]
pub(crate) struct Query {
    /// The piece
    file: Option<PathBuf>,
    /// An expression, in place of a file
    #[arg(long, value_name = "CODE", allow_hyphen_values = true, conflicts_with_all = ["literal", "lines", "boot"])]
    expr: Option<String>,
    /// The cycle to start at, such as 2, 0.5 or 1/3
    #[arg(
        long,
        value_name = "T",
        default_value = "0",
        allow_hyphen_values = true
    )]
    from: Time,
    /// The cycle to stop at
    #[arg(
        long,
        value_name = "T",
        default_value = "1",
        allow_hyphen_values = true
    )]
    to: Time,
    /// Ask in slices of this many cycles
    #[arg(long, value_name = "T", value_parser = arguments::cycles)]
    step: Option<Time>,
    /// Print each event as a line of JSON
    #[arg(long)]
    json: bool,
    /// Print only the number of onsets
    #[arg(long)]
    count: bool,
    #[command(flatten)]
    reading: Reading,
}

impl Query {
    pub(crate) fn run(self) -> Result<(), Failure> {
        if self.to < self.from {
            return Err(Failure::Usage(format!(
                "--to ({}) is before --from ({})",
                self.to, self.from
            )));
        }
        let mut out = BufWriter::new(io::stdout().lock());
        if let Some(code) = &self.expr {
            self.expression(code, &mut out)?;
        }
        if let Some(path) = &self.file {
            self.piece(path, &mut out)?;
        }
        out.flush().map_err(Failure::output)
    }

    fn expression(&self, code: &str, out: &mut impl Write) -> Result<(), Failure> {
        let refuse = |diagnostic| {
            terminal::diagnostic(&diagnostic);
            Failure::Shown
        };
        let source = Source::new("<expr>", code).or_dialect(self.reading.language.dialect);
        let expression = Expression::evaluate(source).map_err(refuse)?;
        expression.hints().iter().for_each(terminal::diagnostic);
        let explain = |error| refuse(expression.origin().explain(&error));
        if self.count {
            let onsets = match expression.controls() {
                Some(controls) => self.count_onsets(&controls),
                None => self.count_onsets(&expression.data()),
            };
            return writeln!(out, "{}", onsets.map_err(explain)?).map_err(Failure::output);
        }
        let pattern = expression.data();
        for arc in self.slices() {
            let again = |error| in_slices(&pattern, &arc, &State::default(), error);
            let events = pattern.query(arc.clone()).or_else(again).map_err(explain)?;
            self.print(events.into_iter().map(|event| (None, event)).collect(), out)?;
        }
        Ok(())
    }

    fn piece(&self, path: &Path, out: &mut impl Write) -> Result<(), Failure> {
        let (mut scheduler, _) = load::playable(path, self.reading.start()?)?;
        let mut onsets = 0_u64;
        for arc in self.slices() {
            let mut events = Vec::new();
            scheduler.query(&arc, |stream, event| {
                onsets += u64::from(event.has_onset());
                if !self.count {
                    events.push((
                        Some(stream.clone()),
                        event.map(|controls| Datum::from(&controls)),
                    ));
                }
            });
            scheduler.notices().iter().for_each(terminal::notice);
            self.print(events, out)?;
            if scheduler.playing().next().is_none() {
                break;
            }
        }
        if onsets == 0 {
            load::expect_streams(&scheduler, path)?;
        }
        if self.count {
            writeln!(out, "{onsets}").map_err(Failure::output)?;
        }
        Ok(())
    }

    fn count_onsets<T: PatternValue>(&self, pattern: &Pattern<T>) -> tidal_pattern::Result<u64> {
        let mut onsets = 0;
        let state = State::default().for_onsets();
        for arc in self.slices() {
            let mut found = 0;
            let counted = budget::with(budget::DEFAULT_STEPS, || {
                pattern.run(&arc, &state, &mut |event| {
                    found += u64::from(event.has_onset());
                    Ok(())
                })
            });
            if let Err(error) = counted {
                let events = in_slices(pattern, &arc, &state, error)?;
                found = events.iter().filter(|event| event.has_onset()).count() as u64;
            }
            onsets += found;
        }
        Ok(onsets)
    }

    /// The arcs to ask for, each of which has a budget of its own. There is always at least one.
    fn slices(&self) -> impl Iterator<Item = Arc> {
        // Slicing cannot change a count, and it lets one run for any number of cycles.
        let step = self.step.clone().or(self.count.then_some(Time::ONE));
        let mut next = Some(self.from.clone());
        iter::from_fn(move || {
            let start = next.take()?;
            next = step
                .as_ref()
                .map(|step| &start + step)
                .filter(|stop| *stop < self.to);
            Some(Arc::new(start, next.as_ref().unwrap_or(&self.to).clone()))
        })
    }

    fn print(
        &self,
        mut events: Vec<(Option<StreamId>, Event<Datum>)>,
        out: &mut impl Write,
    ) -> Result<(), Failure> {
        events.sort_by(|(_, a), (_, b)| a.part.start.cmp(&b.part.start));
        for (stream, event) in &events {
            let written = match self.json {
                true => writeln!(out, "{}", Json(stream.as_ref(), event)),
                false => writeln!(out, "{}", Plain(stream.as_ref(), event)),
            };
            written.map_err(Failure::output)?;
        }
        Ok(())
    }
}

/// The events of a query that failed with `error`, if it was only too much work to do at once.
fn in_slices<T: PatternValue>(
    pattern: &Pattern<T>,
    arc: &Arc,
    state: &State<'_>,
    error: Error,
) -> tidal_pattern::Result<Vec<Event<T>>> {
    let is_too_much = matches!(error.kind(), ErrorKind::Limit(LimitError::TooMuchWork));
    let events = is_too_much.then(|| pattern.query_in_slices(arc, state, SLICES_A_CYCLE));
    events.flatten().ok_or(error)
}
