//! How to make one sound, and how further takes of it differ.

use fundsp::math::{db_amp, midi_hz};

use super::finish::{fade_ends, set_centroid, set_level};

#[derive(Clone, Copy)]
pub(super) struct Recipe {
    pub(super) generator: &'static dyn Generator,
    /// The pitch, or for a noise the middle of its spectrum.
    pub(super) hz: f32,
    pub(super) seconds: f32,
    /// The RMS level of the loudest 50 ms.
    pub(super) db: f32,
    /// The spectral centroid, in hertz, towards which the sound is equalised.
    pub(super) centroid: Option<f32>,
}

/// A kind of instrument.
pub(super) trait Generator: Sync {
    /// Makes `take.seconds` of audio, at any level.
    fn play(&self, take: Take) -> Vec<f32>;

    fn kind(&self) -> Variation {
        Variation::Hit
    }
}

/// What the takes of a generator must keep.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Variation {
    /// Nothing: pitch and length wander.
    Hit,
    /// The length, and a pitch that is rounded to equal temperament.
    Note,
    /// The length, so that slices fall in the same places.
    Loop,
}

/// One performance of a recipe.
#[derive(Clone, Copy)]
pub(super) struct Take {
    /// 0 is the recipe as written.
    pub(super) number: usize,
    pub(super) hz: f32,
    pub(super) seconds: f32,
    /// From 0, the recipe as written, to 1, much brighter.
    pub(super) brightness: f32,
    /// Seeds its noise.
    pub(super) seed: u64,
}

pub(super) const fn sound(
    generator: &'static dyn Generator,
    hz: f32,
    seconds: f32,
    db: f32,
) -> Recipe {
    Recipe {
        generator,
        hz,
        seconds,
        db,
        centroid: None,
    }
}

impl Recipe {
    pub(super) fn transposed(self, octaves: f32) -> Self {
        Self {
            hz: self.hz * octaves.exp2(),
            centroid: self.centroid.map(|hz| hz * octaves.exp2()),
            ..self
        }
    }

    /// Take `number` of this recipe, where 0 is as written.
    pub(super) fn play(self, number: usize, seed: u64) -> Vec<f32> {
        // Irrational strides spread the takes evenly, and keep neighbours far apart.
        let stride = |stride: f32| (number as f32 * stride).fract();
        let swing = |by: f32| 2.0 * (stride(by) + 0.5).fract() - 1.0;
        let mut take = Take {
            number,
            hz: self.hz,
            seconds: self.seconds,
            brightness: stride(0.569_84),
            seed,
        };
        match self.generator.kind() {
            Variation::Hit => {
                take.hz *= (0.25 * swing(0.754_878)).exp2();
                take.seconds *= (0.7 * swing(0.319_173)).exp2();
            }
            Variation::Note => take.hz = midi_hz((69.0 + 12.0 * (self.hz / 440.0).log2()).round()),
            Variation::Loop => {}
        }
        let mut audio = self.generator.play(take);
        if let Some(hz) = self.centroid {
            set_centroid(&mut audio, hz * (0.5 * take.brightness).exp2());
        }
        fade_ends(&mut audio);
        set_level(&mut audio, db_amp(self.db));
        audio
    }
}

/// Another generator, backwards.
pub(super) struct Reversed(pub(super) &'static dyn Generator);

impl Generator for Reversed {
    fn play(&self, take: Take) -> Vec<f32> {
        self.0.play(take).into_iter().rev().collect()
    }
}

impl Take {
    /// Numbers in ±1, for what is chosen at random in this take.
    pub(super) fn choices(&self) -> impl FnMut() -> f32 + use<> {
        let mut counter = self.seed.rotate_left(24);
        move || {
            counter = counter.wrapping_add(1);
            2.0 * fundsp::math::rnd1(counter) as f32 - 1.0
        }
    }
}
