//! The tones of fifteen keys, each added up from its partials when it is first played.
//!
//! `levels.txt` has measurements of the recordings in Paul Kellett's mda Piano. A key has a row for each of
//! [`SECONDS`]. In a row are the decibels below full scale of the four octaves under half the fundamental,
//! where the hammer and the case sound, and then of each of the [`GROUPS`] of partials.

use std::f64::consts::TAU;
use std::sync::OnceLock;

use num_complex::Complex64;

use crate::unit::{STEP, StepFrames, fallen, midi_hz, random, semitones, vectorised};
use crate::{Kernel, ONE_FRAME, READ_MARGIN};

/// Frames a second.
pub(super) const RATE: f32 = 44_100.0;

const LEVELS: &str = include_str!("levels.txt");
const KEYS: [u8; 15] = [36, 40, 43, 48, 52, 55, 60, 64, 67, 72, 76, 79, 84, 88, 93];
const SECONDS: [f32; 6] = [0.02, 0.08, 0.2, 0.45, 0.9, 1.8];
const OCTAVES_BELOW: usize = 4;
/// The highest partial of each group.
const GROUPS: [u8; 20] = [
    1, 2, 3, 4, 5, 6, 7, 8, 10, 13, 16, 20, 26, 33, 42, 54, 70, 90, 120, 160,
];
/// Decibels below full scale.
const QUIETEST: f32 = 70.0;
/// The recordings have nothing higher.
const HIGHEST_HZ: f32 = 11_025.0;
/// After the last of [`SECONDS`] a tone is steady, and about so many seconds of it are repeated.
const LOOP_SECONDS: f32 = 1.0;
/// How loud a key's second string is. It is a hertz sharp, and so beats with the first.
const SECOND_STRING: f32 = 0.2;
/// The most frames of a tone that a frame can step over.
const FASTEST: usize = 64;

pub(super) struct Tone {
    /// As a MIDI note.
    pub(super) key: f32,
    /// They begin with a margin of silence, and go on past their loop for a margin and the fastest step.
    frames: Vec<f32>,
    /// How many of the last are repeated.
    looped: usize,
}

/// One sine of a tone.
struct Mode {
    hz: f32,
    /// Its column of the levels, and its share of that amplitude.
    column: usize,
    share: f32,
}

impl Tone {
    /// The one for a `key`. Not for the audio callback: the first call for a tone takes some milliseconds.
    pub(super) fn of(key: f32) -> &'static Self {
        static TONES: [OnceLock<Tone>; KEYS.len()] = [const { OnceLock::new() }; KEYS.len()];
        // A tone reaches a semitone above its key, or two if that is a G.
        let highest = |own: u8| own + if own % 12 == 7 { 2 } else { 1 };
        let place = KEYS[..KEYS.len() - 1].partition_point(|&own| key > highest(own).into());
        TONES[place].get_or_init(|| Self::add_up(place))
    }

    fn add_up(place: usize) -> Self {
        let rows = LEVELS.lines().skip(place * (1 + SECONDS.len()) + 1);
        let numbers =
            |row: &str| Vec::from_iter(row.split_whitespace().flat_map(str::parse::<f32>));
        let rows = Vec::from_iter(rows.take(SECONDS.len()).map(numbers));
        let key = f32::from(KEYS[place]);
        let period = RATE / midi_hz(key);
        let looped = ((LOOP_SECONDS * RATE / period).round() * period).round();
        let steps = (SECONDS[SECONDS.len() - 1] * RATE + looped) as usize / STEP + FASTEST + 3;
        let mut frames = vec![[0.0; STEP]; READ_MARGIN.div_ceil(STEP) + steps];
        let sounding = &mut frames[READ_MARGIN.div_ceil(STEP)..];
        let contours = Vec::from_iter((0..rows[0].len()).map(|column| {
            Vec::from_iter(
                (1..=steps).map(|step| level(&rows, column, (step * STEP) as f32 / RATE)),
            )
        }));
        for (number, mode) in (0..).zip(modes(key, contours.len())) {
            // A whole number of turns in the loop lets that join without a click.
            let frequency = (mode.hz / RATE * looped).round() / looped;
            let start =
                Complex64::from_polar(mode.share.into(), TAU * random(place as u64, number));
            add_sine(frequency.into(), start, &contours[mode.column], sounding);
        }
        Self {
            key,
            frames: frames.into_flattened(),
            looped: looped as usize,
        }
    }

    pub(super) fn play(&'static self) -> Head {
        Head {
            tone: self,
            place: READ_MARGIN.next_multiple_of(STEP) as i64 * ONE_FRAME,
            kernel: Kernel::fastest(),
        }
    }
}

/// Adds a sine that arrives at one of the `levels` in each of the `steps`. `point` has its size and phase.
fn add_sine(frequency: f64, mut point: Complex64, levels: &[f32], steps: &mut [StepFrames]) {
    let turned = |frames: usize| Complex64::from_polar(1.0, TAU * frequency * frames as f64);
    let circle: [Complex64; STEP] = std::array::from_fn(turned);
    let (cosines, sines) = (circle.map(|it| it.re as f32), circle.map(|it| it.im as f32));
    let (turn, mut before) = (turned(STEP), levels[0]);
    vectorised(
        #[inline(always)]
        || {
            for (step, &level) in steps.iter_mut().zip(levels) {
                if before + level > 0.0 {
                    let (re, im) = (point.re as f32, point.im as f32);
                    let slope = (level - before) / STEP as f32;
                    for i in 0..STEP {
                        step[i] +=
                            (im * cosines[i] + re * sines[i]) * (before + slope * i as i32 as f32);
                    }
                }
                (point, before) = (point * turn, level);
            }
        },
    );
}

/// The amplitude in a `column`, by straight lines in decibels between the `rows`.
fn level(rows: &[Vec<f32>], column: usize, seconds: f32) -> f32 {
    let next = SECONDS[1..SECONDS.len() - 1].partition_point(|&it| it < seconds) + 1;
    let moved = (seconds - SECONDS[next - 1]) / (SECONDS[next] - SECONDS[next - 1]);
    let (from, to) = (rows[next - 1][column], rows[next][column]);
    let decibels = from + (to - from) * moved.clamp(0.0, 1.0);
    // What is so quiet is not worth the time.
    if decibels < QUIETEST {
        fallen(decibels)
    } else {
        0.0
    }
}

fn modes(key: f32, columns: usize) -> Vec<Mode> {
    let (fundamental, mut modes) = (midi_hz(key), Vec::new());
    for column in 0..OCTAVES_BELOW {
        let lowest = fundamental / (32 >> column) as f32;
        let knock = |ratio| Mode {
            hz: lowest * ratio,
            column,
            share: 3_f32.sqrt().recip(),
        };
        modes.extend([1.13, 1.37, 1.79].map(knock));
    }
    // The partials of a stiff string lie ever further above the harmonics.
    let stiffness = 3e-4 * semitones(1.3 * (key - 60.0).max(-18.0));
    let mut lowest = 1;
    for (column, highest) in (OCTAVES_BELOW..columns).zip(GROUPS) {
        let partials = (lowest..=highest).map(f32::from);
        let stretched =
            |k: f32| fundamental * k * (1.0 + stiffness * (k * k - 1.0)).sqrt().min(1.03);
        let group = Vec::from_iter(partials.map(stretched).filter(|&hz| hz < HIGHEST_HZ));
        let share = (group.len() as f32).sqrt().recip();
        modes.extend(group.iter().map(|&hz| Mode { hz, column, share }));
        if let [hz] = group[..] {
            modes.push(Mode {
                hz: hz + 1.0,
                column,
                share: SECOND_STRING,
            });
        }
        lowest = highest + 1;
    }
    modes
}

/// Where a note has got to in its tone. It runs in the audio callback.
pub(super) struct Head {
    tone: &'static Tone,
    /// In [`ONE_FRAME`].
    place: i64,
    kernel: Kernel,
}

impl Head {
    /// Reads a step at `speed` frames for each frame.
    #[inline(always)]
    pub(super) fn read(&mut self, speed: f32, out: &mut StepFrames) {
        let Tone { frames, looped, .. } = self.tone;
        let pace = (speed.min(FASTEST as f32) * ONE_FRAME as f32) as i64;
        if self.place + pace * STEP as i64 >= (frames.len() - READ_MARGIN - 1) as i64 * ONE_FRAME {
            self.place -= *looped as i64 * ONE_FRAME;
        }
        self.kernel.resample(frames, self.place, pace, out);
        self.place += pace * STEP as i64;
    }
}
