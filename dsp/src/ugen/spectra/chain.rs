//! What the units between `FFT` and `IFFT` share: each changes the spectrum in a buffer, and passes that on.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use fastrand::Rng;
use num_complex::Complex32;
use tidal_graph::Buffer;

use super::NO_SPECTRUM;
use crate::ugen::numbers::Edge;
use crate::ugen::{Buffers, Made, Ports, Setup, Ugen};

/// One spectrum, while it is changed.
pub(super) struct Spectrum<'a> {
    /// From 0 Hz to half the sample rate. The first and the last are real.
    pub(super) bins: &'a mut [Complex32],
    /// The unit's inputs after the buffer.
    pub(super) settings: [f32; 3],
    /// Whether this is the first, or the unit's last input has had a trigger since the one before.
    pub(super) is_triggered: bool,
    pub(super) random: &'a mut Rng,
    pub(super) buffers: &'a Buffers,
}

impl Spectrum<'_> {
    /// The bins between the first and the last.
    pub(super) fn inner(&mut self) -> &mut [Complex32] {
        let last = self.bins.len() - 1;
        &mut self.bins[1..last]
    }
}

/// How many bins lie between the ends of the spectra that a unit is given.
pub(super) fn inner_bins(setup: &Setup) -> usize {
    let size = setup
        .buffers
        .get(setup.ports.get(0))
        .map_or(0, Buffer::size);
    (size / 2).saturating_sub(1)
}

pub(super) fn bin_of(buffer: &Buffer, bin: usize) -> Complex32 {
    match bin {
        0 => buffer.get(0).into(),
        _ if 2 * bin == buffer.size() => buffer.get(1).into(),
        _ => Complex32::new(buffer.get(2 * bin), buffer.get(2 * bin + 1)),
    }
}

/// The unit that does `change` to each spectrum.
pub(super) fn changing(setup: &mut Setup, change: impl Change) -> Made {
    Link::new(setup, change, Role::Alone).node()
}

/// The same for one that `join`s each bin with that of the spectrum on its second port.
pub(super) fn joining(setup: &mut Setup, join: fn(Complex32, Complex32) -> Complex32) -> Made {
    let change = move |it: Spectrum| {
        if let Some(other) = it.buffers.get(it.settings[0]) {
            (it.bins.iter_mut().enumerate()).for_each(|(bin, z)| *z = join(*z, bin_of(other, bin)));
        }
    };
    Link::new(setup, change, Role::Joins).node()
}

pub(super) fn copying(setup: &mut Setup) -> Made {
    Link::new(setup, |_: Spectrum| {}, Role::Copies).node()
}

pub(super) trait Change: FnMut(Spectrum) + Clone + Send + Sync + 'static {}

impl<F: FnMut(Spectrum) + Clone + Send + Sync + 'static> Change for F {}

/// What a unit does with a second buffer.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    Alone,
    Joins,
    Copies,
}

#[derive(Clone)]
struct Link<F> {
    change: F,
    role: Role,
    buffers: Buffers,
    random: Rng,
    bins: Box<[Complex32]>,
    inputs: [f32; 4],
    last_port: usize,
    trigger: Edge,
    is_triggered: bool,
}

impl<F: Change> Link<F> {
    fn new(setup: &mut Setup, change: F, role: Role) -> Self {
        Self {
            change,
            role,
            buffers: setup.buffers.clone(),
            random: setup.random(),
            bins: setup.filled(inner_bins(setup) + 2, Complex32::ZERO),
            inputs: [NO_SPECTRUM; 4],
            last_port: setup.used.inputs.len() - 1,
            trigger: Edge::default(),
            is_triggered: true,
        }
    }

    /// The number of the buffer that it writes.
    fn target(&self) -> f32 {
        self.inputs[usize::from(self.role == Role::Copies)]
    }

    fn pass_on(&mut self) -> Option<f32> {
        let ([number, settings @ ..], last) = (self.inputs, self.bins.len() - 1);
        let fit = |number| {
            self.buffers
                .get(number)
                .filter(|it| last > 1 && it.size() == 2 * last)
        };
        let (from, to) = (fit(number)?, fit(self.target())?);
        if self.role == Role::Joins {
            fit(settings[0])?;
        }
        self.bins
            .iter_mut()
            .enumerate()
            .for_each(|(bin, z)| *z = bin_of(from, bin));
        (self.change)(Spectrum {
            bins: &mut self.bins,
            settings,
            is_triggered: std::mem::take(&mut self.is_triggered),
            random: &mut self.random,
            buffers: &self.buffers,
        });
        self.bins[0].im = self.bins[last].re;
        for (bin, z) in self.bins[..last].iter().enumerate() {
            to.set(2 * bin, z.re);
            to.set(2 * bin + 1, z.im);
        }
        Some(self.target())
    }
}

impl<F: Change> Ugen<0, 1> for Link<F> {
    fn tune(&mut self, ports: &Ports) {
        self.inputs = ports.from(0);
        self.is_triggered |= self.trigger.rises(ports.get(self.last_port));
    }

    fn tick(&mut self, []: [f32; 0]) -> [f32; 1] {
        [self.pass_on().unwrap_or(NO_SPECTRUM)]
    }

    fn first(&mut self, []: [f32; 0]) -> [f32; 1] {
        [self.target()]
    }
}
