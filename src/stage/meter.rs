//! A level, as a bar.

use ratatui::style::{Color, Stylize};
use ratatui::text::Line;

/// The level at the left end of a meter, in dB below full scale.
const METER_DECIBELS: f32 = 48.0;

/// Full scale is at 1.
pub(super) fn meter(level: f32, width: u16) -> Line<'static> {
    let share = (1.0 + 20.0 * level.log10() / METER_DECIBELS).clamp(0.0, 1.0);
    let full = (share * f32::from(width)).round() as usize;
    let colour = if level < 1.0 {
        Color::Green
    } else {
        Color::Yellow
    };
    let rest = "·".repeat(usize::from(width) - full);
    Line::from(vec!["■".repeat(full).fg(colour), rest.dim()])
}
