//! The words on the stage: the status, the error, the messages and the keys.

use ratatui::style::{Style, Stylize};
use ratatui::text::{Line, Span};
use tidal_host::Snapshot;

use super::keys::HELP;
use super::levels::decibels;
use super::meter::meter;
use super::source::columns;
use super::state::{Mode, StageState};
use crate::terminal::{Message, printable};

/// The columns of the meters of the mix and of the audio input.
const MIX_METER_WIDTH: u16 = 12;
const INPUT_METER_WIDTH: u16 = 6;
/// The most words of an `all` that are shown.
const ALL_WORDS: usize = 12;

/// The file, the clock and the engine. A narrow screen loses the file's name first.
pub(super) fn status(name: &str, snapshot: &Snapshot, width: usize) -> Line<'static> {
    let Snapshot {
        cps, voices, late, ..
    } = *snapshot;
    let cycle = if snapshot.cycle > -1.0 {
        snapshot.cycle.max(0.0)
    } else {
        snapshot.cycle
    };
    let eighth = (cycle.rem_euclid(1.0) * 8.0) as usize % 8;
    let trimmed = |number: String| {
        number
            .trim_end_matches('0')
            .trim_end_matches('.')
            .to_owned()
    };
    let (cps, bpm) = (
        trimmed(format!("{cps:.4}")),
        trimmed(format!("{:.1}", snapshot.bpm())),
    );
    let load = snapshot.load * 100.0;
    let heed = |is_amiss: bool| {
        if is_amiss {
            Style::new().yellow()
        } else {
            Style::new().dim()
        }
    };
    let clock = [
        format!("cycle {} ", cycle.floor()).into(),
        "━".repeat(eighth + 1).cyan(),
        "─".repeat(7 - eighth).dim(),
        format!("  {bpm} bpm  {cps} cps").into(),
    ];
    let mut engine = vec![
        format!("  voices {voices:<3}").dim(),
        Span::styled(format!(" load {load:>2.0}%"), heed(load >= 80.0)),
        Span::styled(format!("  late {late}"), heed(late > 0)),
    ];
    if snapshot.dropouts > 0 {
        engine.push(format!("  dropouts {}", snapshot.dropouts).yellow());
    }
    let room = width.saturating_sub(clock.iter().chain(&engine).map(Span::width).sum());
    let name = match room.checked_sub(2) {
        Some(room @ 4..) => format!("{}  ", pieces(name, room).next().unwrap_or_default()).bold(),
        _ => Span::default(),
    };
    let gap = " ".repeat(room.saturating_sub(name.width())).into();
    [name]
        .into_iter()
        .chain(clock)
        .chain([gap])
        .chain(engine)
        .collect()
}

/// The mix with its limiter and its volume, the audio input, and the statements that act on everything.
pub(super) fn mixer(snapshot: &Snapshot) -> Line<'static> {
    let mut line = Line::from("mix ".dim());
    line.extend(meter(snapshot.mix_level, MIX_METER_WIDTH));
    // Its place is kept, so that the rest does not jump about.
    line.push_span(match snapshot.limiting.ceil().min(99.0) {
        0.0 => " ".repeat(10).into(),
        taken => format!(" limit {:<3}", -taken).yellow().bold(),
    });
    let volume = format!(" volume {}", decibels(snapshot.volume));
    line.push_span(if snapshot.volume == 1.0 {
        volume.dim()
    } else {
        volume.yellow()
    });
    if let Some(level) = snapshot.input_level {
        line.push_span("  in ".dim());
        line.extend(meter(level, INPUT_METER_WIDTH));
    }
    if let Some(all) = &snapshot.all {
        let words = Vec::from_iter(all.text().split_whitespace().take(ALL_WORDS));
        line.push_span(format!("  {}", printable(&words.join(" "))).yellow());
    }
    line.extend((snapshot.sections.iter()).map(|(section, _)| format!("  {section}").cyan()));
    line
}

/// The error on show, in full.
pub(super) fn error(state: &StageState, width: usize) -> Vec<Line<'static>> {
    let Some((error, _)) = state.errors.back().filter(|_| !state.errors_hidden) else {
        return Vec::new();
    };
    let text = error.render(false);
    let mut rows = text.lines().map(printable).peekable();
    let title = wrapped(&rows.next().unwrap_or_default(), width);
    let mut lines: Vec<Line> = title
        .into_iter()
        .map(|row| row.red().bold().into())
        .collect();
    let is_margin = |row: &str| row.trim() == "|";
    let is_pointer = |row: &String| row.trim_start().starts_with('|') && row.contains('^');
    while let Some(row) = rows.next() {
        // A long line and its pointer are cut at the same columns, and stay together.
        let pointer = rows.next_if(is_pointer).unwrap_or_default();
        let mut pointers = pieces(&pointer, width);
        for piece in pieces(&row, width).filter(|piece| !is_margin(piece)) {
            lines.push(piece.to_owned().into());
            let pointer = pointers.next().filter(|pointer| pointer.contains('^'));
            lines.extend(pointer.map(|pointer| pointer.to_owned().red().into()));
        }
    }
    lines
}

/// The latest messages that fit in `height` rows.
pub(super) fn messages(state: &StageState, width: usize, height: usize) -> Vec<Line<'static>> {
    let mut lines = Vec::new();
    for (_, message) in state.messages.iter().rev() {
        let (text, style) = match message {
            Message::Remark(text) => (text.clone(), Style::new().dim()),
            Message::Warning(text) => (format!("warning: {text}"), Style::new().yellow()),
            Message::Error(text) => (format!("error: {text}"), Style::new().red()),
            Message::Diagnostic(hint, _) => (hint.render(false), Style::new()),
        };
        let start: String = text.chars().take(width * height).collect();
        let rows = wrapped(&printable(&start), width);
        if !lines.is_empty() && lines.len() + rows.len() > height {
            break;
        }
        lines.splice(..0, rows.into_iter().map(|row| Line::styled(row, style)));
    }
    lines.truncate(height);
    lines
}

pub(super) fn help() -> Vec<Line<'static>> {
    let line = |(keys, meaning): (&str, &'static str)| {
        Line::from(vec![format!("  {keys:<11}").bold(), meaning.into()])
    };
    HELP.map(line).into()
}

/// The last row: a question, or else what can be pressed. `unseen` counts the lanes out of view.
pub(super) fn footer(state: &StageState, snapshot: &Snapshot, unseen: usize) -> Line<'static> {
    if state.mode == Mode::Quitting {
        let question = match state.is_attached {
            true => "Leave? y leaves, and the music plays on; any other key stays",
            false => "Quit? y quits; any other key plays on",
        };
        return question.yellow().bold().into();
    }
    let launch = match (snapshot.launch, &state.period) {
        (Some(cycle), _) => Some(
            format!("Launch in {:.1}   ", (cycle - snapshot.cycle).max(0.0))
                .cyan()
                .bold(),
        ),
        (None, period) => period
            .as_ref()
            .map(|period| format!("quantise {period}   ").cyan()),
    };
    let back = (state.steps_back > 0)
        .then(|| format!("{} back: ] steps on   ", state.steps_back).yellow());
    let hush = state.is_hushed.then(|| {
        "Hushed: h brings the music back, p cuts what rings   "
            .yellow()
            .bold()
    });
    let errors = match (state.errors.len(), state.errors_hidden) {
        (0, _) | (1, false) => None,
        (1, true) => Some("1 error: e shows it   ".red()),
        (count, _) => Some(format!("{count} errors: e shows the next   ").red()),
    };
    let lanes = (unseen > 0).then(|| format!("↑↓ {unseen} more   ").into());
    let keys = match hush.is_some() || errors.is_some() || back.is_some() {
        true => "? keys",
        false => "m mute   s solo   h hush   p panic   -+ volume   q quit   ? keys",
    };
    [launch, hush, back, errors, lanes, Some(keys.dim())]
        .into_iter()
        .flatten()
        .collect()
}

/// Cuts `text` into pieces of `width` columns, or of one character if that is wider.
fn pieces(mut text: &str, width: usize) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let mut used = 0;
        let end = text.char_indices().find(|&(at, character)| {
            used += columns(character);
            used > width && at > 0
        });
        let piece;
        (piece, text) = text.split_at(end.map_or(text.len(), |(at, _)| at));
        (!piece.is_empty()).then_some(piece)
    })
}

/// Breaks `text` between words where it can.
fn wrapped(mut text: &str, width: usize) -> Vec<String> {
    let mut rows = Vec::new();
    while let Some(piece) = pieces(text, width).next() {
        let space = piece.rfind(' ').filter(|_| piece.len() < text.len());
        let (row, rest) = text.split_at(space.map_or(piece.len(), |at| at + 1));
        rows.push(row.to_owned());
        text = rest;
    }
    rows
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dropouts_show_once_there_are_any() {
        let mut snapshot = Snapshot::default();
        assert!(!status("a", &snapshot, 80).to_string().contains("dropouts"));
        snapshot.dropouts = 12;
        let line = status("a", &snapshot, 80).to_string();
        assert!(line.contains("late 0  dropouts 12"), "{line}");
    }
}
