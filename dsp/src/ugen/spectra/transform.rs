//! `FFT` and `IFFT`. A spectrum has the two real bins at its ends, and then the parts of each other bin.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use std::f32::consts::PI;

use fundsp::fft::real_fft;
use tidal_graph::Buffer;

use super::NO_SPECTRUM;
use crate::ugen::{Block, Buffers, Ports, Setup, Ugen};

const BLOCK: usize = 64;
const MAX_SIZE: usize = 32_768;

/// What both directions need. It is empty if the sizes are unfit.
#[derive(Clone)]
struct Frame {
    buffers: Buffers,
    number: f32,
    window: Box<[f32]>,
    /// As long as the window: the newest sound, or the sum of what is yet to come.
    sound: Box<[f32]>,
    /// As long as the buffer.
    work: Box<[f32]>,
}

impl Frame {
    /// `shape` and `length` are the ports of the window.
    fn new(setup: &mut Setup, [shape, length]: [usize; 2]) -> Self {
        let [number, shape, length] = [0, shape, length].map(|port| setup.ports.get(port));
        let size = setup.buffers.get(number).map_or(0, Buffer::size);
        let length = if length >= 1.0 {
            size.min(length as usize)
        } else {
            size
        };
        let is_fit = |size: usize| size.is_power_of_two() && (BLOCK..=MAX_SIZE).contains(&size);
        let has_room =
            is_fit(size) && is_fit(length) && setup.memory.take(3 * size * size_of::<f32>());
        let (size, length) = if has_room { (size, length) } else { (0, 0) };
        setup.memory.seconds += length as f64 / (setup.rate * (BLOCK / setup.block) as f64);
        let power = 1 + (shape as i32).clamp(-1, 1);
        let weight = |place| (PI * place as f32 / length as f32).sin().powi(power);
        Self {
            buffers: setup.buffers.clone(),
            number,
            window: (0..length).map(weight).collect(),
            sound: vec![0.0; length].into(),
            work: vec![0.0; size].into(),
        }
    }
}

#[derive(Clone)]
pub(super) struct Forward {
    frame: Frame,
    /// The frames from one spectrum to the next, and those that have come since the last.
    hop: usize,
    filled: usize,
    /// Its input in this block: the first `arriving` values.
    input: Block,
    arriving: usize,
    is_active: bool,
}

impl Forward {
    pub(super) fn new(setup: &mut Setup) -> Self {
        let frame = Frame::new(setup, [3, 5]);
        let hop = (setup.ports.get(2).min(1.0) * frame.sound.len() as f32) as usize;
        Self {
            frame,
            hop: (hop / BLOCK).max(1) * BLOCK,
            filled: 0,
            input: [0.0; BLOCK],
            arriving: if setup.ports.is_audio(1) { BLOCK } else { 1 },
            is_active: true,
        }
    }

    fn analyse(&mut self) -> Option<f32> {
        let Frame {
            buffers,
            number,
            window,
            sound,
            work,
        } = &mut self.frame;
        let buffer = buffers.get(*number).filter(|_| self.is_active)?;
        work[sound.len()..].fill(0.0);
        for ((windowed, x), weight) in work.iter_mut().zip(&*sound).zip(&*window) {
            *windowed = x * weight;
        }
        real_fft(work);
        work.iter()
            .enumerate()
            .for_each(|(place, &x)| buffer.set(place, x));
        Some(*number)
    }
}

impl Ugen<0, 1> for Forward {
    fn tune(&mut self, ports: &Ports) {
        self.input = ports.block(1).map_or([ports.get(1); BLOCK], |block| *block);
        self.is_active = ports.get(4) > 0.0;
    }

    fn tick(&mut self, []: [f32; 0]) -> [f32; 1] {
        let Some(kept) = self.frame.sound.len().checked_sub(self.hop) else {
            return [NO_SPECTRUM];
        };
        self.frame.sound[kept + self.filled..][..self.arriving]
            .copy_from_slice(&self.input[..self.arriving]);
        self.filled = (self.filled + self.arriving) % self.hop;
        if self.filled > 0 {
            return [NO_SPECTRUM];
        }
        let number = self.analyse();
        self.frame.sound.copy_within(self.hop.., 0);
        [number.unwrap_or(NO_SPECTRUM)]
    }

    /// Later units learn the size from this.
    fn first(&mut self, []: [f32; 0]) -> [f32; 1] {
        [self.frame.number]
    }
}

#[derive(Clone)]
pub(super) struct Inverse {
    frame: Frame,
    /// How much of the sound has been given.
    given: usize,
    is_due: bool,
}

impl Inverse {
    pub(super) fn new(setup: &mut Setup) -> Self {
        Self {
            frame: Frame::new(setup, [1, 2]),
            given: 0,
            is_due: false,
        }
    }

    /// The Hartley transform, re − im of the Fourier transform, is its own inverse. So a real FFT serves here too.
    #[cold]
    fn add_frame(&mut self) {
        let Frame {
            buffers,
            number,
            window,
            sound,
            work,
        } = &mut self.frame;
        let (size, Some(buffer)) = (
            work.len(),
            buffers.get(*number).filter(|_| !work.is_empty()),
        ) else {
            return;
        };
        let hartley = |part: &dyn Fn(usize) -> f32, place: usize| match place {
            0 => part(0),
            _ if 2 * place == size => part(1),
            _ if 2 * place < size => part(2 * place) - part(2 * place + 1),
            _ => part(2 * (size - place)) + part(2 * (size - place) + 1),
        };
        work.iter_mut()
            .enumerate()
            .for_each(|(place, x)| *x = hartley(&|it| buffer.get(it), place));
        real_fft(work);
        sound.copy_within(self.given.., 0);
        let kept = sound.len() - std::mem::take(&mut self.given);
        sound[kept..].fill(0.0);
        for (place, (sum, weight)) in sound.iter_mut().zip(&*window).enumerate() {
            *sum += hartley(&|it| work[it], place) * weight / size as f32;
        }
    }
}

impl Ugen<0, 1> for Inverse {
    fn tune(&mut self, ports: &Ports) {
        self.is_due = ports.get(0) >= 0.0;
    }

    #[inline]
    fn tick(&mut self, []: [f32; 0]) -> [f32; 1] {
        if std::mem::take(&mut self.is_due) {
            self.add_frame();
        }
        let next = self
            .frame
            .sound
            .get(self.given)
            .inspect(|_| self.given += 1);
        [next.copied().unwrap_or(0.0)]
    }

    fn first(&mut self, []: [f32; 0]) -> [f32; 1] {
        self.is_due = false;
        [0.0]
    }
}
