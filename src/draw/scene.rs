//! Lays rows out as shapes, in pixels from the top left.

mod sound;

use tidal_pattern::Time;

use super::lane::{Block, Lane, share};
use super::look::{self, INK, Rgb, ValueKind};
use super::rows::Row;

pub(super) const MAX_SIDE: u32 = 8192;

pub(super) const FONT_SIZE: f64 = 11.0;

/// Of a character in a monospaced font of that size.
const ADVANCE: f64 = 6.63;

const MARGIN: f64 = 4.0;
const AXIS_HEIGHT: f64 = 14.0;
const LEVEL_HEIGHT: f64 = 16.0;

/// The width and the height of a tooth in a jagged edge.
const TOOTH: [f64; 2] = [4.0, 8.0];

/// Cycles that are closer than this have no lines between them.
const MIN_CYCLE_WIDTH: f64 = 12.0;

const PAPER: Rgb = [243; 3];
const RULE: Rgb = [190; 3];
const CURVE: Rgb = [30, 90, 180];

pub(super) type Point = [f64; 2];

pub(super) enum Figure {
    /// A polygon whose colour runs from its left to its right.
    Area {
        points: Vec<Point>,
        shades: [Rgb; 2],
    },
    Line {
        points: Vec<Point>,
        colour: Rgb,
        width: f64,
    },
    /// Rows of `width` pixels, whose top left is `at`.
    Image {
        at: Point,
        width: usize,
        pixels: Vec<Rgb>,
    },
    /// `at` is the left end of the baseline.
    Text {
        at: Point,
        text: String,
        colour: Rgb,
    },
}

/// Shapes on white, from the back to the front.
pub(super) struct Scene {
    pub width: u32,
    pub height: u32,
    pub shapes: Vec<Figure>,
}

#[derive(Clone, Copy)]
struct Frame {
    left: f64,
    top: f64,
    width: f64,
    height: f64,
}

impl Frame {
    fn x(self, share: f64) -> f64 {
        self.left + self.width * share
    }

    fn y(self, share: f64) -> f64 {
        self.top + self.height * share
    }

    /// Its corners, with teeth in the left and the right side where they are `cut`.
    fn outline(self, cut: [bool; 2]) -> Vec<Point> {
        let depth = TOOTH[0].min(self.width / 3.0);
        let teeth = (self.height / TOOTH[1]).round().clamp(2.0, 32.0) as u32;
        let side = |x: f64, inward: f64, is_cut: bool| {
            let steps = if is_cut { 2 * teeth } else { 1 };
            (0..=steps).map(move |step| {
                let inset = if is_cut && step % 2 == 0 { inward } else { 0.0 };
                [x + inset, self.y(f64::from(step) / f64::from(steps))]
            })
        };
        let right = side(self.x(1.0), -depth, cut[1]);
        side(self.left, depth, cut[0]).chain(right.rev()).collect()
    }
}

impl Scene {
    pub(super) fn of(rows: &[Row], width: u32, height: Option<u32>) -> Self {
        let lanes = || rows.iter().flat_map(|row| &row.lanes);
        let titles = lanes().filter_map(|lane| Some(lane.title.as_ref()?.chars().count()));
        let gutter = titles.max().map_or(0.0, |most| (most + 1) as f64 * ADVANCE);
        let gutter = gutter.min(f64::from(width) / 4.0);
        let has_titles = gutter > 0.0;
        // A grid of one pattern is a texture, which numbers between its rows would break up.
        let has_axis = has_titles || rows.len() == 1;
        let axis = if has_axis { AXIS_HEIGHT } else { 0.0 };
        let (least, gap) = match (has_titles, rows.len()) {
            (true, _) => (24.0, 4.0),
            (false, 1) => (64.0, 0.0),
            (false, _) => (20.0, 2.0),
        };
        let lane_height = |lane: &Lane| natural_height(lane, least);
        let needed =
            lanes().map(|lane| lane_height(lane) + gap).sum::<f64>() + axis * rows.len() as f64;
        let height = height.unwrap_or(((needed + 2.0 * MARGIN).ceil() as u32).min(MAX_SIDE));
        let scale = (f64::from(height) - 2.0 * MARGIN) / needed;
        let mut scene = Self {
            width,
            height,
            shapes: Vec::new(),
        };
        let mut frame = Frame {
            left: MARGIN + gutter,
            top: MARGIN,
            width: f64::from(width) - 2.0 * MARGIN - gutter,
            height: 0.0,
        };
        for row in rows {
            let bars = bars(row, frame);
            for lane in &row.lanes {
                frame.height = lane_height(lane) * scale;
                scene.lane(lane, frame, &bars);
                if let Some(title) = &lane.title {
                    scene.label(
                        title,
                        Frame {
                            left: MARGIN,
                            width: gutter,
                            ..frame
                        },
                        INK,
                    );
                }
                frame.top += frame.height + gap * scale;
            }
            frame.height = axis * scale;
            scene.axis(&bars, frame);
            frame.top += frame.height;
        }
        scene
    }

    fn lane(&mut self, lane: &Lane, frame: Frame, bars: &[(f64, Time)]) {
        self.area(frame.outline([false; 2]), [PAPER; 2]);
        for &(x, _) in bars {
            self.line(vec![[x, frame.top], [x, frame.y(1.0)]], RULE, 1.0);
        }
        let height = frame.height / lane.levels.max(1) as f64;
        for block in &lane.blocks {
            let [left, right] = block.span.map(|share| frame.x(share));
            let top = frame.top + height * block.level as f64;
            self.block(
                block,
                Frame {
                    left,
                    top,
                    width: right - left,
                    height,
                },
            );
        }
        for curve in &lane.curves {
            let point = |&[x, y]: &Point| [frame.x(x), frame.y(0.97 - 0.94 * y)];
            self.line(curve.iter().map(point).collect(), CURVE, 2.0);
        }
        if !lane.curves.is_empty() && frame.height > 3.0 * AXIS_HEIGHT {
            let (left, height) = (frame.left + 2.0, AXIS_HEIGHT);
            for (number, top) in [
                (lane.greys.high, frame.top),
                (lane.greys.low, frame.y(1.0) - height),
            ] {
                self.label(
                    &look::decimal(number),
                    Frame {
                        left,
                        top,
                        height,
                        ..frame
                    },
                    INK,
                );
            }
        }
    }

    fn block(&mut self, block: &Block, mut frame: Frame) {
        if block.is_sample {
            // Whole pixels leave no seams between samples.
            let right = frame.x(1.0).round();
            frame.left = frame.left.round();
            frame.width = right - frame.left;
            return self.area(frame.outline([false; 2]), block.shades);
        }
        // A gap tells neighbours apart, where there is room for one.
        let gap = |side: f64| if side >= 6.0 { 1.0 } else { 0.0 };
        frame.width = (frame.width - gap(frame.width)).max(0.5);
        frame.height -= gap(frame.height);
        let mut points = frame.outline(block.cut);
        self.area(points.clone(), block.shades);
        if block.shades[1].iter().all(|&channel| channel > 225) {
            points.push(points[0]);
            self.line(points, RULE, 0.5);
        }
        if block.look.kind != ValueKind::Colour {
            let indent = 2.0 + if block.cut[0] { TOOTH[0] } else { 0.0 };
            frame.left += indent;
            frame.width -= indent;
            // Part of a number would be another number.
            let length = block.look.label.len() as f64 * ADVANCE;
            if block.look.kind != ValueKind::Number || length <= frame.width {
                self.label(&block.look.label, frame, look::ink_on(block.shades[0]));
            }
        }
    }

    /// Numbers each cycle that there is room for.
    fn axis(&mut self, bars: &[(f64, Time)], frame: Frame) {
        let mut free = 0.0;
        for (left, cycle) in bars {
            let text = cycle.to_string();
            let width = (text.len() + 1) as f64 * ADVANCE;
            if *left >= free && left + width <= frame.x(1.0) {
                self.label(
                    &text,
                    Frame {
                        left: *left,
                        width,
                        ..frame
                    },
                    [110; 3],
                );
                free = left + width;
            }
        }
    }

    /// As much of `text` as fits, at the left of `frame`.
    fn label(&mut self, text: &str, frame: Frame, colour: Rgb) {
        let room = (frame.width / ADVANCE) as usize;
        let mut text = text.to_owned();
        if let Some((end, _)) = text.char_indices().nth(room) {
            // Whole words read better than the start of another, as in `c5 pi…`.
            text = match text.rmatch_indices(' ').find(|&(space, _)| space <= end) {
                Some((space, _)) => text[..space].to_owned(),
                None if room >= 2 => text.chars().take(room - 1).chain(['…']).collect(),
                None => return,
            };
        }
        if frame.height >= FONT_SIZE - 1.0 {
            let at = [frame.left, frame.y(0.5) + 0.35 * FONT_SIZE];
            self.shapes.push(Figure::Text { at, text, colour });
        }
    }

    fn area(&mut self, points: Vec<Point>, shades: [Rgb; 2]) {
        self.shapes.push(Figure::Area { points, shades });
    }

    fn line(&mut self, points: Vec<Point>, colour: Rgb, width: f64) {
        self.shapes.push(Figure::Line {
            points,
            colour,
            width,
        });
    }
}

fn natural_height(lane: &Lane, least: f64) -> f64 {
    let has_labels = (lane.blocks.iter()).any(|block| block.look.kind != ValueKind::Colour);
    let level = if has_labels { LEVEL_HEIGHT } else { 4.0 };
    let least = if lane.curves.is_empty() {
        least
    } else {
        2.0 * least
    };
    (lane.levels as f64 * level).max(least)
}

/// Where each cycle of a row starts; or every second, fourth and so on, if they are close.
fn bars(row: &Row, frame: Frame) -> Vec<(f64, Time)> {
    let crowding = row.arc.duration().to_f64() * MIN_CYCLE_WIDTH / frame.width;
    let Some(step) = Time::from_f64(crowding.max(1.0).log2().ceil().exp2()) else {
        return Vec::new();
    };
    std::iter::successors(Some(row.arc.start.ceil()), |cycle| Some(cycle + &step))
        .take_while(|cycle| *cycle < row.arc.stop)
        .map(|cycle| (frame.x(share(&cycle, &row.arc)), cycle))
        .collect()
}
