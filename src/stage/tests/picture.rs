//! A screen as an SVG picture.

use ratatui::buffer::{Buffer, Cell};
use ratatui::style::{Color, Modifier};

/// A cell's size and the margin, in pixels.
const WIDTH: usize = 9;
const HEIGHT: usize = 18;
const MARGIN: usize = 14;

pub(super) fn svg(screen: &Buffer) -> String {
    let columns = usize::from(screen.area.width);
    let width = columns * WIDTH + 2 * MARGIN;
    let height = usize::from(screen.area.height) * HEIGHT + 2 * MARGIN;
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" font-size=\"15\" \
         font-family=\"DejaVu Sans Mono, Menlo, Consolas, monospace\">\n\
         <rect width=\"100%\" height=\"100%\" rx=\"8\" fill=\"#16181d\"/>\n"
    );
    let is_blank = |cell: &Cell| cell.symbol() == " ";
    for (row, cells) in screen.content.chunks(columns).enumerate() {
        let (mut x, y) = (MARGIN, MARGIN + row * HEIGHT + 14);
        // Each word has its own place and length, so that any font keeps to the columns.
        for word in cells.chunk_by(|a, b| a.style() == b.style() && is_blank(a) == is_blank(b)) {
            let length = word.len() * WIDTH;
            if !is_blank(&word[0]) {
                let text: String = word.iter().map(Cell::symbol).collect();
                let text = text.replace('&', "&amp;").replace('<', "&lt;");
                let look = attributes(&word[0]);
                svg += &format!(
                    "<text x=\"{x}\" y=\"{y}\" textLength=\"{length}\"{look}>{text}</text>"
                );
            }
            x += length;
        }
        svg += "\n";
    }
    svg + "</svg>\n"
}

fn attributes(cell: &Cell) -> String {
    let fill = match cell.fg {
        Color::Cyan => "#5fd7e0",
        Color::Green => "#8fd07a",
        Color::Yellow => "#e5c07b",
        Color::Red => "#ef7a7a",
        _ => "#d5d9e0",
    };
    let looks = [
        (Modifier::DIM, " opacity=\".45\""),
        (Modifier::BOLD, " font-weight=\"bold\""),
        (Modifier::UNDERLINED, " text-decoration=\"underline\""),
    ];
    let looks = looks
        .iter()
        .filter(|(modifier, _)| cell.modifier.contains(*modifier));
    looks.fold(format!(" fill=\"{fill}\""), |all, (_, look)| all + look)
}
