//! Shares the screen between the lanes and the panels.

use std::collections::BTreeMap;
use std::mem;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::{Color, Style, Stylize};
use ratatui::text::{Line, Span, Text};
use ratatui::widgets::Widget;
use tidal_host::{Lane, Snapshot};
use tidal_lang::StreamId;

use super::lane::{self, Columns, Ruler, Strip};
use super::panels;
use super::state::{Mode, StageState};
use crate::terminal::printable;

/// The most rows that messages take. They get one for every eight of the screen.
const MESSAGE_ROWS: u16 = 6;
/// With fewer rows left than this, the lanes need them all.
const LEAST_ROWS_FOR_MIXER: u16 = 6;

pub(super) struct View {
    name: String,
    has_colour: bool,
    /// Only the lanes on show have strips, so only their patterns are run.
    strips: BTreeMap<StreamId, Strip>,
    /// The first lane on show.
    top: usize,
}

impl View {
    pub(super) fn new(name: &str, has_colour: bool) -> Self {
        Self {
            name: printable(name),
            has_colour,
            strips: BTreeMap::new(),
            top: 0,
        }
    }

    /// Rows go first to the status and the footer, then to the error, the mixer, the messages and the lanes.
    pub(super) fn draw(&mut self, snapshot: &Snapshot, state: &StageState, buffer: &mut Buffer) {
        let mut area = buffer.area;
        let width = usize::from(area.width);
        let message_rows = (area.height / 8).min(MESSAGE_ROWS);
        panels::status(&self.name, snapshot, width).render(take_top(&mut area, 1), buffer);
        let footer = take_bottom(&mut area, 1);
        let mut unseen = 0;
        if state.mode == Mode::Help {
            take_top(&mut area, 1);
            Text::from(panels::help()).render(area, buffer);
        } else {
            let error = panels::error(state, width);
            let place = take_bottom(&mut area, error.len());
            Text::from(error).render(place, buffer);
            let mixer_rows = usize::from(area.height >= LEAST_ROWS_FOR_MIXER);
            panels::mixer(snapshot).render(take_top(&mut area, mixer_rows), buffer);
            let mut place = take_bottom(&mut area, message_rows.into());
            let messages = panels::messages(state, width, place.height.into());
            let place = take_bottom(&mut place, messages.len());
            Text::from(messages).render(place, buffer);
            unseen = self.draw_lanes(snapshot, state.selection(&snapshot.lanes), area, buffer);
        }
        panels::footer(state, snapshot, unseen).render(footer, buffer);
        if !self.has_colour {
            (buffer.content.iter_mut()).for_each(|cell| cell.fg = Color::Reset);
        }
    }

    /// Returns how many lanes there was no room for.
    fn draw_lanes(
        &mut self,
        snapshot: &Snapshot,
        selected: usize,
        mut area: Rect,
        buffer: &mut Buffer,
    ) -> usize {
        let ruler_rows = usize::from(area.height > 2);
        let above = take_top(&mut area, ruler_rows);
        let (lanes, height) = (&snapshot.lanes, usize::from(area.height));
        let is_compact = lanes.len() * 2 > height;
        let names = lanes
            .iter()
            .map(|lane| Span::raw(lane::label(lane)).width());
        let columns = Columns::new(area, names.max().unwrap_or(2), is_compact);
        let track = Rect {
            y: above.y,
            height: above.height,
            ..columns.track
        };
        draw_ruler(snapshot.cycle, track, buffer);
        if lanes.is_empty() {
            Line::from("  Nothing plays.".dim()).render(area, buffer);
        }

        let shown = self.scroll(lanes, selected, height);
        let mut old = mem::take(&mut self.strips);
        let mut strips: Vec<Strip> = (shown.iter())
            .map(|lane| old.remove(&lane.stream).unwrap_or_else(|| Strip::new(lane)))
            .collect();
        let wanted: Vec<usize> = (strips.iter_mut().zip(shown))
            .map(|(strip, lane)| strip.update(snapshot, lane, &columns))
            .map(|source_rows| if is_compact { 1 } else { 1 + source_rows })
            .collect();
        let heights = share(height, &wanted);
        let has_gaps = !is_compact && heights.iter().sum::<usize>() + shown.len() <= height + 1;
        let light = match self.has_colour {
            true => Style::new().cyan().bold().underlined(),
            false => Style::new().reversed(),
        };
        for (at, (mut strip, lane)) in strips.into_iter().zip(shown).enumerate() {
            let place = (&columns, take_top(&mut area, heights[at]));
            strip.draw(
                (snapshot, lane),
                self.top + at == selected,
                light,
                place,
                buffer,
            );
            take_top(&mut area, has_gaps.into());
            self.strips.insert(lane.stream.clone(), strip);
        }
        lanes.len() - shown.len()
    }

    /// At most `count` of the lanes, the selected one among them.
    fn scroll<'a>(&mut self, lanes: &'a [Lane], selected: usize, count: usize) -> &'a [Lane] {
        let count = count.min(lanes.len());
        let top = self
            .top
            .min(selected)
            .max((selected + 1).saturating_sub(count));
        self.top = top.min(lanes.len() - count);
        &lanes[self.top..self.top + count]
    }
}

/// The number of each cycle where it starts, and the playhead.
fn draw_ruler(now: f64, area: Rect, buffer: &mut Buffer) {
    let ruler = Ruler::new(now, area.width);
    let mut put = |column: i64, label: Span| {
        if let Ok(column) = u16::try_from(column)
            && column < area.width
        {
            let (x, width) = (area.x + column, area.width - column);
            label.render(Rect { x, width, ..area }, buffer);
        }
    };
    for cycle in ruler.cycles() {
        put(ruler.column(cycle as f64), format!("╷{cycle}").dim());
    }
    put(ruler.playhead, "▼".cyan().not_dim());
}

/// Deals out `rows` one at a time, to each who wants more.
fn share(mut rows: usize, wanted: &[usize]) -> Vec<usize> {
    let mut given = vec![0; wanted.len()];
    while rows > 0 && given != wanted {
        for (given, wanted) in given.iter_mut().zip(wanted) {
            if rows > 0 && *given < *wanted {
                *given += 1;
                rows -= 1;
            }
        }
    }
    given
}

fn take_top(area: &mut Rect, rows: usize) -> Rect {
    let height = rows.min(area.height.into()) as u16;
    let taken = Rect { height, ..*area };
    area.y += height;
    area.height -= height;
    taken
}

fn take_bottom(area: &mut Rect, rows: usize) -> Rect {
    let height = rows.min(area.height.into()) as u16;
    area.height -= height;
    Rect {
        y: area.bottom(),
        height,
        ..*area
    }
}
