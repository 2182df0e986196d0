//! Reads a buffer between its frames.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait.

use tidal_graph::Buffer;

use crate::ugen::numbers::{Between, wrapped};

/// The place in `buffer` that `phase` stands for: brought round if it `loops`, and otherwise held at the ends.
#[inline]
pub(in crate::ugen) fn frame_at(buffer: &Buffer, phase: f64, loops: bool) -> f64 {
    let frames = buffer.frames() as f64;
    let within = if loops {
        wrapped(phase, 0.0, frames)
    } else {
        phase.min(frames - 1.0)
    };
    if (0.0..frames).contains(&within) {
        within
    } else {
        0.0
    }
}

/// Reads a channel for each of `output`, as far as the buffer has them.
#[inline]
pub(super) fn read(buffer: &Buffer, phase: f64, loops: bool, between: Between, output: &mut [f32]) {
    let (place, frames) = (
        frame_at(buffer, phase, loops),
        buffer.frames().max(1) as isize,
    );
    let whole = place as isize;
    let near = |ahead: isize| match whole + ahead {
        frame if (0..frames).contains(&frame) => frame,
        frame if loops => frame.rem_euclid(frames),
        frame => frame.clamp(0, frames - 1),
    };
    for (channel, out) in output.iter_mut().enumerate().take(buffer.channels) {
        let value = |ahead| buffer.get(near(ahead) as usize * buffer.channels + channel);
        *out = between.join(value, (place - whole as f64) as f32);
    }
}

/// The first channel of a buffer that loops.
#[inline]
pub(super) fn read_mono(buffer: &Buffer, phase: f64, between: Between) -> f32 {
    let mut value = [0.0];
    read(buffer, phase, true, between, &mut value);
    value[0]
}
