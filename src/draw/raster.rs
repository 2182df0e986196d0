//! Paints a scene as PNG. The font is built in, so that every machine gives the same picture.

use std::io;

use ab_glyph::{Font, FontRef, ScaleFont};
use zeno::{Cap, Command, Fill, Join, Mask, Stroke, Style};

use super::look::{Rgb, WHITE, mix};
use super::scene::{FONT_SIZE, Figure, Point, Scene};
use crate::terminal;

/// A long line is painted in pieces of this many segments, which keeps each mask small.
const SEGMENTS: usize = 2;

/// Past this many pixels, packing them tightly can take seconds.
const LARGE: usize = 4_000_000;

struct Canvas {
    width: usize,
    pixels: Vec<Rgb>,
}

pub(super) fn png(scene: &Scene) -> io::Result<Vec<u8>> {
    let font =
        FontRef::try_from_slice(epaint_default_fonts::HACK_REGULAR).map_err(io::Error::other)?;
    let width = scene.width as usize;
    let pixels = vec![WHITE; width * scene.height as usize];
    let mut canvas = Canvas { width, pixels };
    let mut missing = None;
    for shape in &scene.shapes {
        match shape {
            Figure::Area { points, shades } => canvas.trace(points, Fill::NonZero.into(), *shades),
            Figure::Line {
                points,
                colour,
                width,
            } => {
                let mut stroke = Stroke::new(*width as f32);
                stroke.join(Join::Round).cap(Cap::Round);
                for start in (0..points.len()).step_by(SEGMENTS) {
                    let piece = &points[start..points.len().min(start + SEGMENTS + 1)];
                    canvas.trace(piece, stroke.into(), [*colour; 2]);
                }
            }
            Figure::Image { at, width, pixels } => {
                for (y, row) in (at[1] as i32..).zip(pixels.chunks(*width)) {
                    for (x, &colour) in (at[0] as i32..).zip(row) {
                        canvas.cover(x, y, colour, 1.0);
                    }
                }
            }
            Figure::Text { at, text, colour } => {
                missing = missing.or(text.chars().find(|&each| font.glyph_id(each).0 == 0));
                canvas.write(&font, text, *at, *colour);
            }
        }
    }
    if let Some(character) = missing {
        terminal::warning(format_args!(
            "the built-in font has no `{character}`; an SVG would keep that label whole"
        ));
    }
    encode(&canvas.pixels, width)
}

/// A PNG of rows of `width` pixels.
pub(super) fn encode(pixels: &[Rgb], width: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, width as u32, (pixels.len() / width) as u32);
    encoder.set_color(png::ColorType::Rgb);
    if pixels.len() > LARGE {
        encoder.set_compression(png::Compression::Fast);
    }
    let mut writer = encoder.write_header()?;
    writer.write_image_data(pixels.as_flattened())?;
    writer.finish()?;
    Ok(bytes)
}

impl Canvas {
    fn trace(&mut self, points: &[Point], style: Style, [from, to]: [Rgb; 2]) {
        let mut corners = points
            .iter()
            .map(|&[x, y]| zeno::Point::new(x as f32, y as f32));
        let mut path = Vec::from_iter(corners.next().map(Command::MoveTo));
        path.extend(corners.map(Command::LineTo));
        if matches!(style, Style::Fill(_)) {
            path.push(Command::Close);
        }
        let (mask, place) = Mask::new(&path).style(style).render();
        let width = place.width.max(1);
        let shades: Vec<Rgb> = (0..width)
            .map(|x| mix(from, to, (f64::from(x) + 0.5) / f64::from(width)))
            .collect();
        for (y, row) in (place.top..).zip(mask.chunks(width as usize)) {
            for ((x, &cover), &shade) in (place.left..).zip(row).zip(&shades) {
                self.cover(x, y, shade, f64::from(cover) / 255.0);
            }
        }
    }

    fn write(&mut self, font: &FontRef, text: &str, [x, y]: Point, colour: Rgb) {
        // A font's size is that of its em, but its scale here is its whole height.
        let em = font.units_per_em().unwrap_or(font.height_unscaled());
        let font = font.as_scaled(FONT_SIZE as f32 * font.height_unscaled() / em);
        let mut pen = ab_glyph::point(x as f32, y.round() as f32);
        for character in text.chars() {
            let mut glyph = font.scaled_glyph(character);
            glyph.position = pen;
            pen.x += font.h_advance(glyph.id);
            if let Some(outline) = font.outline_glyph(glyph) {
                let corner = outline.px_bounds().min;
                outline.draw(|x, y, cover| {
                    let (x, y) = (corner.x as i32 + x as i32, corner.y as i32 + y as i32);
                    self.cover(x, y, colour, cover.min(1.0).into());
                });
            }
        }
    }

    fn cover(&mut self, x: i32, y: i32, colour: Rgb, amount: f64) {
        if let (Ok(x), Ok(y)) = (usize::try_from(x), usize::try_from(y))
            && x < self.width
            && amount > 0.0
            && let Some(pixel) = self.pixels.get_mut(y * self.width + x)
        {
            *pixel = if amount < 1.0 {
                mix(*pixel, colour, amount)
            } else {
                colour
            };
        }
    }
}
