//! The one set of parts that graphs, the built-in synths and effects, and the kit are made of.
//!
//! Frequencies are in turns a frame unless they are named `hz`.

mod contour;
mod filter;
mod growing_line;
mod ladder;
mod level;
mod line;
mod make;
mod node;
mod noise;
mod quick_tanh;
mod sample;
mod sine;
mod step_filter;
mod step_wave;
mod wave;
mod widest;

pub(crate) use contour::{Contour, Segments};
pub(crate) use filter::DcBlocker;
pub use filter::{BandPass, FLAT, HighPass, HighShelf, LowPass, TwoPole};
pub(crate) use growing_line::GrowingLine;
pub use ladder::Ladder;
pub(crate) use ladder::{saturate, saturate_all};
pub(crate) use level::{dry_wet, fallen, midi_hz, semitones, slide, soft_clip, spread, within};
pub use line::Line;
pub use make::fill_tables;
pub(crate) use make::{Recipe, Storage};
pub(crate) use node::{Lane, Node, OWN_ID};
pub use noise::Noise;
pub(crate) use noise::random;
pub use sample::{Frames, Sample, Wavetable};
pub(crate) use sine::{EIGHT_FRAMES, Phase, ROUNDER, near, near_sine, quick_sine, sines, swell};
pub use sine::{Partial, Rotor, sine};
pub(crate) use step_filter::StepFilter;
pub(crate) use step_wave::{Run, Wave};
pub use wave::Oscillator;
pub(crate) use wave::{wrap, zigzag};
pub(crate) use widest::vectorised;

/// Frames that a built-in synth makes at a time.
pub(crate) const STEP: usize = 32;

/// One channel of [`STEP`] frames.
pub(crate) type StepFrames = [f32; STEP];
