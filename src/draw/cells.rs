//! Draws a lane in a terminal: with half blocks in colour, or as plain text.

use std::io::{self, IsTerminal};
use std::iter;

use ratatui::crossterm::style::{Color, Stylize};
use ratatui::crossterm::terminal;

use super::lane::{Block, Lane};
use super::look::{self, Rgb, ValueKind};

const MAX_COLUMNS: usize = 72;
const MAX_LEVELS: usize = 24;
const CURVE_LINES: usize = 6;

/// The width of a picture.
pub(super) fn columns() -> usize {
    let size = io::stdout().is_terminal().then(terminal::size);
    match size {
        Some(Ok((columns @ 2.., _))) => usize::from(columns - 1).min(MAX_COLUMNS),
        _ => MAX_COLUMNS,
    }
}

pub(super) fn lines(lane: &Lane, columns: usize, coloured: bool) -> String {
    let mut lines = curves(lane, columns);
    let shown = lane.levels.max(lines.is_empty().into()).min(MAX_LEVELS);
    for level in 0..shown {
        let mut cells = vec![('.', None); columns];
        for block in lane.blocks.iter().filter(|block| block.level == level) {
            let [start, stop] = block.span.map(|x| (x * columns as f64).round() as usize);
            let start = start.min(columns - 1);
            mark(&mut cells[start..stop.max(start + 1)], block, coloured);
        }
        match coloured {
            true => lines.extend(painted(&cells)),
            false => lines.push(cells.iter().map(|&(mark, _)| mark).collect()),
        }
    }
    if lane.levels > shown {
        lines.push(format!("and {} more lines", lane.levels - shown));
    }
    lines.join("\n") + "\n"
}

/// Fills a block's cells with its edges and as much of its label as fits.
fn mark(cells: &mut [(char, Option<Rgb>)], block: &Block, coloured: bool) {
    let (edge, rest) = if coloured { ('▏', ' ') } else { ('|', '-') };
    let label = match block.look.kind {
        ValueKind::Colour if coloured => "",
        ValueKind::Number if block.look.label.len() >= cells.len() => "",
        _ => &block.look.label,
    };
    let first = match block {
        Block {
            is_sample: true, ..
        } if coloured => ' ',
        Block {
            is_sample: true, ..
        } => density(block.look.colour),
        Block { cut: [true, _], .. } => '<',
        _ => edge,
    };
    // Other characters may not be one column wide.
    let narrow = |each: char| if each < '\u{300}' { each } else { '?' };
    let marks = iter::once(first).chain(label.chars().map(narrow));
    for (cell, mark) in cells.iter_mut().zip(marks.chain(iter::repeat(rest))) {
        *cell = (mark, Some(block.look.colour));
    }
    if let ([_, .., (last, _)], true) = (cells, block.cut[1]) {
        *last = '>';
    }
}

/// A character that has more ink for a lighter colour.
fn density(colour: Rgb) -> char {
    let ramp = b" .:-=+*#%@";
    let light: usize = colour.into_iter().map(usize::from).sum();
    ramp[light * ramp.len() / (3 * 256)].into()
}

/// A level is a line and a half high, which leaves half a line before the next.
fn painted(cells: &[(char, Option<Rgb>)]) -> [String; 2] {
    let rgb = |[r, g, b]: Rgb| Color::Rgb { r, g, b };
    let [mut upper, mut lower] = [String::new(), String::new()];
    for run in cells.chunk_by(|a, b| a.1 == b.1) {
        let Some(colour) = run[0].1 else {
            upper += &"·".repeat(run.len());
            lower += &" ".repeat(run.len());
            continue;
        };
        let marks: String = run.iter().map(|&(mark, _)| mark).collect();
        upper += &marks
            .with(rgb(look::ink_on(colour)))
            .on(rgb(colour))
            .to_string();
        lower += &"▀".repeat(run.len()).with(rgb(colour)).to_string();
    }
    [upper, lower]
}

/// Each cell holds two points, one above the other.
fn curves(lane: &Lane, columns: usize) -> Vec<String> {
    if lane.curves.is_empty() {
        return Vec::new();
    }
    let mut halves = vec![vec![0_usize; columns]; CURVE_LINES];
    for [x, y] in lane.curves.iter().flatten() {
        let column = ((x * columns as f64) as usize).min(columns - 1);
        let half = ((1.0 - y) * (2 * CURVE_LINES - 1) as f64).round() as usize;
        halves[half / 2][column] |= 1 << (half % 2);
    }
    let line = |cells: Vec<usize>| {
        cells
            .into_iter()
            .map(|bits| [' ', '▀', '▄', '█'][bits])
            .collect()
    };
    halves.into_iter().map(line).collect()
}
