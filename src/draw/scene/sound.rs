//! Lays out a sound: its waveform above its spectrogram.

use super::{ADVANCE, AXIS_HEIGHT, CURVE, Figure, Frame, MARGIN, PAPER, RULE, Scene};
use crate::draw::look::{self, INK, Rgb};
use crate::draw::spectrogram;

const HEIGHT: u32 = 440;

/// The share of the height that the waveform has.
const WAVE_SHARE: f64 = 0.3;

/// Room for the longest label of a frequency.
const GUTTER: f64 = 7.0 * ADVANCE;

/// The least pixels between two times on the axis.
const TICK_PIXELS: f64 = 70.0;

const GREY: Rgb = [110; 3];

impl Scene {
    /// The picture of `frames`, of which there are some that are not silent.
    pub(in crate::draw) fn of_sound(
        name: &str,
        frames: &[[f32; 2]],
        rate: u32,
        width: u32,
        height: Option<u32>,
    ) -> Self {
        let height = height.unwrap_or(HEIGHT);
        let mut scene = Self {
            width,
            height,
            shapes: Vec::new(),
        };
        let seconds = frames.len() as f64 / f64::from(rate);
        let peak = frames
            .as_flattened()
            .iter()
            .fold(0.0, |peak, x| x.abs().max(peak));
        let gutter = GUTTER.min(f64::from(width) / 4.0).round();
        let text_height = AXIS_HEIGHT.min(f64::from(height) / 8.0).round();
        let room = f64::from(height) - 2.0 * MARGIN - 2.0 * text_height;
        let title = Frame {
            left: MARGIN + gutter,
            top: MARGIN,
            width: f64::from(width) - 2.0 * MARGIN - gutter,
            height: text_height,
        };
        let wave = title.below((room * WAVE_SHARE).round());
        let spectrum = wave.below(room - wave.height);
        let decibels = 20.0 * peak.log10();
        let facts = format!("{seconds:.2} s, peak {decibels:.1} dB");
        scene.label(&format!("{}  {facts}", look::shortened(name)), title, INK);
        scene.waveform(frames, peak, wave);
        scene.spectrogram(frames, rate, spectrum);
        scene.seconds(seconds, spectrum.below(text_height));
        scene
    }

    /// One lane if the sides are the same, and otherwise the left above the right.
    fn waveform(&mut self, frames: &[[f32; 2]], peak: f32, frame: Frame) {
        self.area(frame.outline([false; 2]), [PAPER; 2]);
        let is_stereo = frames
            .iter()
            .any(|[left, right]| (left - right).abs() > 0.01 * peak);
        let names: &[&str] = if is_stereo { &["left", "right"] } else { &[""] };
        let columns = (frame.width as usize).clamp(1, frames.len());
        for (side, name) in names.iter().enumerate() {
            let height = frame.height / names.len() as f64;
            let top = frame.top + height * side as f64;
            let lane = Frame {
                top,
                height,
                ..frame
            };
            let (mut highs, mut lows) = (Vec::new(), Vec::new());
            for column in 0..columns {
                let [from, to] = [column, column + 1].map(|edge| edge * frames.len() / columns);
                // It takes in the next frame too, so that the outline has no gaps.
                let values = frames[from..frames.len().min(to + 1)]
                    .iter()
                    .map(|frame| frame[side]);
                let x = lane.x((column as f64 + 0.5) / columns as f64);
                let y = |value: f32| lane.y(0.5 - 0.47 * f64::from(value / peak));
                highs.push([x, y(values.clone().fold(f32::MIN, f32::max)) - 0.4]);
                lows.push([x, y(values.fold(f32::MAX, f32::min)) + 0.4]);
            }
            self.line(
                vec![[lane.left, lane.y(0.5)], [lane.x(1.0), lane.y(0.5)]],
                RULE,
                1.0,
            );
            self.area(
                highs.into_iter().chain(lows.into_iter().rev()).collect(),
                [CURVE; 2],
            );
            self.beside(name, lane, 0.5);
        }
    }

    fn spectrogram(&mut self, frames: &[[f32; 2]], rate: u32, frame: Frame) {
        let size = [frame.width, frame.height].map(|side| (side as usize).max(1));
        self.shapes.push(Figure::Image {
            at: [frame.left, frame.top],
            width: size[0],
            pixels: spectrogram::pixels(frames, rate, size),
        });
        for (hz, text) in [(100.0, "100 Hz"), (1e3, "1 kHz"), (1e4, "10 kHz")] {
            let share = 1.0 - spectrogram::height_of(hz);
            let tick = [frame.left - 3.0, frame.left].map(|x| [x, frame.y(share)]);
            self.line(tick.into(), GREY, 1.0);
            if frame.height > 6.0 * AXIS_HEIGHT {
                self.beside(text, frame, share);
            }
        }
    }

    /// Writes in the gutter, `share` of the way down `frame`.
    fn beside(&mut self, text: &str, frame: Frame, share: f64) {
        let place = Frame {
            left: MARGIN,
            top: frame.y(share) - AXIS_HEIGHT / 2.0,
            width: frame.left - MARGIN,
            height: AXIS_HEIGHT.min(frame.height),
        };
        if !text.is_empty() {
            self.label(text, place, GREY);
        }
    }

    /// Marks round numbers of seconds.
    fn seconds(&mut self, seconds: f64, frame: Frame) {
        let least = seconds * TICK_PIXELS / frame.width;
        let steps =
            (-4..4).flat_map(|power| [1.0, 2.0, 5.0].map(|digit| digit * 10_f64.powi(power)));
        let step = steps
            .into_iter()
            .find(|&step| step >= least)
            .unwrap_or(seconds);
        for time in (0..)
            .map(|count| f64::from(count) * step)
            .take_while(|&time| time < seconds)
        {
            let left = frame.x(time / seconds);
            self.line(vec![[left, frame.top], [left, frame.y(1.0)]], GREY, 1.0);
            let text = format!("{} s", (time * 1e4).round() / 1e4);
            let (left, width) = (left + 3.0, frame.x(1.0) - left - 3.0);
            if width >= text.len() as f64 * ADVANCE {
                self.label(
                    &text,
                    Frame {
                        left,
                        width,
                        ..frame
                    },
                    GREY,
                );
            }
        }
    }
}

impl Frame {
    /// The frame of this `height` that comes next.
    fn below(self, height: f64) -> Self {
        let top = self.y(1.0);
        Self {
            top,
            height,
            ..self
        }
    }
}
