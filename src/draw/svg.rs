//! Writes a scene as SVG.

use std::collections::BTreeSet;
use std::io;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;

use super::look::Rgb;
use super::raster;
use super::scene::{FONT_SIZE, Figure, Point, Scene};

pub(super) fn document(scene: &Scene) -> io::Result<String> {
    let (width, height) = (scene.width, scene.height);
    let mut lines = vec![
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="Hack,monospace" font-size="{FONT_SIZE}" stroke-linejoin="round">"#
        ),
        format!(r#"<rect width="{width}" height="{height}" fill="white"/>"#),
    ];
    let mut gradients = BTreeSet::new();
    for shape in &scene.shapes {
        let line = match shape {
            Figure::Area { points, shades } => {
                let [from, to] = shades.map(hex);
                if from != to && gradients.insert(*shades) {
                    lines.push(format!(
                        r##"<linearGradient id="g{from}{to}"><stop stop-color="#{from}"/><stop offset="1" stop-color="#{to}"/></linearGradient>"##
                    ));
                }
                let fill = match from == to {
                    true => format!("#{from}"),
                    false => format!("url(#g{from}{to})"),
                };
                format!(r#"<polygon points="{}" fill="{fill}"/>"#, list(points))
            }
            Figure::Line {
                points,
                colour,
                width,
            } => format!(
                r##"<polyline points="{}" fill="none" stroke="#{}" stroke-width="{width}"/>"##,
                list(points),
                hex(*colour)
            ),
            Figure::Image { at, width, pixels } => {
                let ([x, y], height) = (at, pixels.len() / width);
                let png = BASE64_STANDARD.encode(raster::encode(pixels, *width)?);
                format!(
                    r#"<image x="{x}" y="{y}" width="{width}" height="{height}" href="data:image/png;base64,{png}"/>"#
                )
            }
            Figure::Text { at, text, colour } => {
                let ([x, y], fill) = (at.map(tenths), hex(*colour));
                format!(
                    r##"<text x="{x}" y="{y}" fill="#{fill}">{}</text>"##,
                    escaped(text)
                )
            }
        };
        lines.push(line);
    }
    Ok(lines.join("\n") + "\n</svg>\n")
}

fn list(points: &[Point]) -> String {
    let pair = |&[x, y]: &Point| format!("{},{}", tenths(x), tenths(y));
    points.iter().map(pair).collect::<Vec<_>>().join(" ")
}

fn tenths(pixels: f64) -> f64 {
    (pixels * 10.0).round() / 10.0
}

fn hex([red, green, blue]: Rgb) -> String {
    format!("{red:02x}{green:02x}{blue:02x}")
}

fn escaped(text: &str) -> String {
    (text.replace('&', "&amp;").replace('<', "&lt;")).replace('>', "&gt;")
}
