//! One stream on the stage: its name, its events passing the playhead, its level and its source.

use std::collections::BTreeMap;
use std::ops::{Range, RangeInclusive};

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::{Style, Stylize};
use ratatui::text::{Line, Span, Text};
use ratatui::widgets::Widget;
use tidal_host::{Lane, ORBITS, Snapshot};
use tidal_lang::Origin;
use tidal_pattern::{Arc, Key};

use super::levels::decibels;
use super::meter::meter;
use super::source::Folded;
use crate::terminal::printable;

/// Frames for which a cycle's events are trusted: `all` and inputs change them under the same text.
const FRESH_FRAMES: u32 = 20;

/// Where the parts of a lane go, across the screen.
pub(super) struct Columns {
    name: Rect,
    pub(super) track: Rect,
    meter: Rect,
    source: Rect,
    is_compact: bool,
}

impl Columns {
    /// A compact lane is one row, with the source beside the events and not below them.
    pub(super) fn new(area: Rect, longest_name: usize, is_compact: bool) -> Self {
        let name = (longest_name.min(12) as u16 + 7).min(area.width / 3);
        let meter = Constraint::Length((area.width / 10).min(8));
        let parts = [Constraint::Length(name), Constraint::Fill(1), meter];
        let [name, middle, meter] = Layout::horizontal(parts).spacing(1).areas(area);
        let parts = [Constraint::Fill(1), Constraint::Fill(2)];
        let [track, source] = match is_compact {
            true => Layout::horizontal(parts).spacing(2).areas(middle),
            false => [middle, middle.union(meter)],
        };
        Self {
            name,
            track,
            meter,
            source,
            is_compact,
        }
    }
}

/// Cycles laid along the columns of a track, which shows about two of them.
pub(super) struct Ruler {
    now: f64,
    width: i64,
    columns_per_cycle: f64,
    pub(super) playhead: i64,
}

impl Ruler {
    pub(super) fn new(now: f64, width: u16) -> Self {
        Self {
            now,
            width: width.into(),
            // A power of two spaces the usual steps evenly.
            columns_per_cycle: (f64::from(width.max(2)) / 2.0).log2().round().exp2(),
            playhead: (width / 4).into(),
        }
    }

    pub(super) fn column(&self, cycle: f64) -> i64 {
        let step = |cycle: f64| (cycle * self.columns_per_cycle).floor();
        (step(cycle) - step(self.now) + self.playhead as f64) as i64
    }

    /// The cycles in view. Those before the start of the music are left out.
    pub(super) fn cycles(&self) -> RangeInclusive<i64> {
        let at = |column: i64| {
            let cycle = self.now + (column - self.playhead) as f64 / self.columns_per_cycle;
            (cycle.floor() as i64).min(i64::MAX - 1)
        };
        let start = if self.now > -1.0 { 0 } else { i64::MIN };
        at(0).max(start)..=at(self.width)
    }
}

/// An event, as much as is drawn of it.
struct Mark {
    whole: Range<f64>,
    has_onset: bool,
    orbit: usize,
    /// The bytes of the statement that it came from.
    steps: Vec<Range<usize>>,
}

/// What is remembered of a lane from frame to frame.
pub(super) struct Strip {
    origin: Origin,
    cycles: BTreeMap<i64, Vec<Mark>>,
    age: u32,
    source: Folded,
    source_width: Option<u16>,
}

impl Strip {
    pub(super) fn new(lane: &Lane) -> Self {
        Self {
            origin: lane.origin.clone(),
            cycles: BTreeMap::new(),
            age: 0,
            source: Folded::default(),
            source_width: None,
        }
    }

    /// Catches up with the lane, and returns the rows that its source would fill.
    pub(super) fn update(&mut self, snapshot: &Snapshot, lane: &Lane, columns: &Columns) -> usize {
        if !std::ptr::eq(self.origin.text(), lane.origin.text()) {
            *self = Self::new(lane);
        }
        let width = columns.source.width;
        if self.source_width.replace(width) != Some(width) {
            // Two columns are for the mark of a statement that goes on.
            self.source = Folded::new(lane.origin.text(), width.saturating_sub(2).into());
        }
        self.age = (self.age + 1) % FRESH_FRAMES;
        let cycles = Ruler::new(snapshot.cycle, columns.track.width).cycles();
        (self.cycles).retain(|cycle, _| self.age != 0 && cycles.contains(cycle));
        for cycle in cycles {
            (self.cycles.entry(cycle)).or_insert_with(|| marks(snapshot, lane, cycle));
        }
        self.source.height()
    }

    /// The onsets in view, and the events that began before it and still last.
    fn marks(&self) -> impl Iterator<Item = &Mark> {
        let cycles = self.cycles.values().enumerate();
        cycles.flat_map(|(at, marks)| marks.iter().filter(move |mark| mark.has_onset || at == 0))
    }

    /// Draws in the rows of `area`. `light` is the style of a sounding step.
    pub(super) fn draw(
        &mut self,
        (snapshot, lane): (&Snapshot, &Lane),
        is_selected: bool,
        light: Style,
        (columns, area): (&Columns, Rect),
        buffer: &mut Buffer,
    ) {
        let rows = |column: Rect, skipped: u16, height: u16| {
            Rect::new(column.x, area.y + skipped, column.width, height).intersection(area)
        };
        name(lane, snapshot.cycle, is_selected, columns.name.width)
            .render(rows(columns.name, 0, 1), buffer);
        let ruler = Ruler::new(snapshot.cycle, columns.track.width);
        (self.track(&ruler, lane.audible)).render(rows(columns.track, 0, 1), buffer);
        // A stream that is not heard may have left its orbit ringing.
        let is_metered = lane.stream.route().is_none();
        let levels = self.marks().map(|mark| snapshot.levels[mark.orbit]);
        let level = levels.filter(|_| is_metered).fold(0.0, f32::max);
        meter(level, columns.meter.width).render(rows(columns.meter, 0, 1), buffer);

        let place = rows(columns.source, (!columns.is_compact).into(), area.height);
        let sounding =
            (self.marks()).filter(|mark| lane.audible && mark.whole.contains(&ruler.now));
        let mut lit: Vec<_> = sounding.flat_map(|mark| mark.steps.clone()).collect();
        lit.sort_by_key(|step| (step.start, step.end));
        lit.dedup();
        // A step that every event has, such as a fixed gain, is not where the music moves.
        let moves = |step: &Range<usize>| self.marks().any(|mark| !mark.steps.contains(step));
        let moving: Vec<_> = lit.iter().filter(|&step| moves(step)).cloned().collect();
        let focus = if moving.is_empty() { &lit } else { &moving };
        self.source.scroll_to(focus, place.height.into());
        let text = Text::from(self.source.lines(place.height.into(), &lit, light));
        (if lane.audible { text } else { text.dim() }).render(place, buffer);
    }

    fn track(&self, ruler: &Ruler, is_audible: bool) -> Line<'static> {
        let mut cells = vec![Span::raw(" "); ruler.width as usize];
        let mut put = |column: i64, cell: Span<'static>| {
            if (0..ruler.width).contains(&column) {
                cells[column as usize] = cell;
            }
        };
        for Mark { whole, .. } in self.marks() {
            let held = ruler.column(whole.start).max(0)..ruler.column(whole.end).min(ruler.width);
            held.for_each(|column| put(column, "─".dim()));
        }
        put(ruler.playhead, "│".cyan());
        for Mark { whole, .. } in self.marks().filter(|mark| mark.has_onset) {
            let onset = match whole {
                _ if !is_audible => "○".dim(),
                _ if whole.contains(&ruler.now) => "●".cyan().bold(),
                _ if whole.end <= ruler.now => "●".dim(),
                _ => "●".into(),
            };
            put(ruler.column(whole.start), onset);
        }
        cells.into()
    }
}

fn marks(snapshot: &Snapshot, lane: &Lane, cycle: i64) -> Vec<Mark> {
    let arc = Arc::new(cycle, cycle + 1);
    let events = snapshot.events(lane, &arc).into_iter();
    let marks = events.filter_map(|event| {
        let (whole, has_onset) = (event.whole.as_ref()?, event.has_onset());
        let orbit = event.value.number(Key::ORBIT).unwrap_or(0.0) as i64;
        let spans = event.context.spans().into_iter();
        (has_onset || event.part.start == arc.start).then(|| Mark {
            whole: whole.start.to_f64()..whole.stop.to_f64(),
            has_onset,
            orbit: orbit.rem_euclid(ORBITS as i64) as usize,
            steps: spans.filter_map(|span| lane.origin.locate(span)).collect(),
        })
    });
    marks.collect()
}

/// A stream's name as it is written: `d1` for the stream that `d1` plays.
pub(crate) fn label(lane: &Lane) -> String {
    match lane.stream.to_string() {
        name if matches!(name.parse(), Ok(1..=16)) => format!("d{name}"),
        name => printable(&name),
    }
}

fn name(lane: &Lane, now: f64, is_selected: bool, width: u16) -> Line<'static> {
    let room = usize::from(width).saturating_sub(7).max(2);
    let mut label: String = label(lane).chars().take(room).collect();
    while Span::raw(&label).width() > room {
        label.pop();
    }
    label += &" ".repeat(room + 1 - Span::raw(&label).width());
    let state = match lane {
        Lane {
            jump: Some(cycle), ..
        } if *cycle > now => format!("▸{:.*}", usize::from(cycle - now < 9.95), cycle - now)
            .cyan()
            .bold(),
        Lane { solo: true, .. } => "solo".green(),
        Lane { mute: true, .. } => "mute".yellow(),
        Lane { fader: 1.0, .. } => "".into(),
        Lane { fader, .. } => decibels(*fader).trim_end_matches(" dB").to_owned().yellow(),
    };
    match is_selected {
        true => Line::from(vec!["› ".cyan(), label.bold(), state]),
        false => Line::from(vec!["  ".into(), label.into(), state]),
    }
}
