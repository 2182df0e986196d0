//! The effects of a voice, and their order.
//!
//! Each effect has a function that reads an event's parameters and returns a [`Stage`] if the
//! effect is on, and a row in [`ORDER`]. That function runs outside the audio callback and makes
//! all the state that the effect will need.

mod bins;
mod cycles;
mod delayed;
mod distort;
mod envelope;
mod level;
mod lofi;
mod modulate;
mod parts;
mod pass;
mod shape;
mod spectral;
mod vowel;

use crate::Param::{self, *};
use crate::Params;
use crate::filter::Coefficients;
pub use level::pan_gains;

/// Seconds after which an effect whose input has stopped is silent, unless it says otherwise.
const TAIL_SECONDS: f64 = 0.3;

/// What effects need to know of their voice, besides its parameters.
#[derive(Clone, Copy, Debug)]
pub struct Setting {
    /// Frames a second.
    pub rate: f64,
    /// The voice's length.
    pub seconds: f64,
    /// The frequency of its note.
    pub hz: f64,
}

/// Makes a stage, if the parameters ask for it.
type Build = fn(&Params, Setting) -> Option<Stage>;

/// SuperDirt's order, whatever the order in the code. With each effect are the parameters that can
/// move while it sounds.
pub(crate) const ORDER: &[(Build, &[Param])] = &[
    (level::pan, &[Pan]),
    (vowel::build, &[Resonance]),
    (shape::shape, &[Shape]),
    (pass::high, &[Hcutoff, Hresonance]),
    (pass::band, &[Bandf, Bandq]),
    (lofi::crush, &[Crush]),
    (lofi::coarse, &[Coarse]),
    (pass::low, &[Cutoff, Resonance]),
    (delayed::pitch_shift, &[Psrate]),
    (envelope::build, &[]),
    (modulate::tremolo, &[TremoloRate, TremoloDepth]),
    (delayed::phaser, &[PhaserRate, PhaserDepth]),
    (cycles::waveloss, &[Waveloss]),
    (cycles::squiz, &[Squiz]),
    (modulate::fshift, &[Fshift, FshiftNote, FshiftPhase]),
    (shape::triode, &[Triode]),
    (shape::krush, &[Krush, Kcutoff]),
    (cycles::octer, &[Octer, OcterSub, OcterSubSub]),
    (modulate::ring, &[Ring, Ringf, Ringdf]),
    (distort::build, &[Distort]),
    (delayed::spectral_delay, &[Tsdelay]),
    (bins::freeze, &[Freeze]),
    (bins::comb, &[Comb]),
    (bins::smear, &[Smear]),
    (bins::scram, &[Scram]),
    (bins::binshift, &[Binshift]),
    (bins::hbrick, &[Hbrick]),
    (bins::lbrick, &[Lbrick]),
    (bins::conformal, &[Real, Imag]),
    (bins::enhance, &[Enhance]),
    (pass::dj_low, &[Djf]),
    (pass::dj_high, &[Djf]),
    (level::amp, &[Amp]),
];

/// Works out a filter from the parameters and the sample rate.
type Design = fn(&Params, f64) -> Coefficients;

/// One step of a voice's chain.
pub(crate) enum Stage {
    /// A two-pole filter and its state for each side. Those of several voices share a vector.
    Filter(Coefficients, [[f32; 2]; 2], Design),
    /// Anything else, once for each side.
    Effect([Box<dyn Effect>; 2]),
}

impl Stage {
    fn filter(design: Design, params: &Params, setting: Setting) -> Self {
        Self::Filter(design(params, setting.rate), [[0.0; 2]; 2], design)
    }

    /// Tunes `effect`, and gives each side a copy.
    fn effect(
        mut effect: impl Effect + Clone + 'static,
        params: &Params,
        setting: Setting,
    ) -> Self {
        effect.tune(params, setting);
        Self::Effect([Box::new(effect.clone()), Box::new(effect)])
    }

    pub(crate) fn tune(&mut self, params: &Params, setting: Setting) {
        match self {
            Self::Filter(coefficients, _, design) => *coefficients = design(params, setting.rate),
            Self::Effect(sides) => sides.iter_mut().for_each(|side| side.tune(params, setting)),
        }
    }

    /// Processes the next frames of one side, without the help of other voices.
    pub(crate) fn process(&mut self, side: usize, signal: &mut [f32]) {
        match self {
            Self::Filter(filter, states, _) => {
                for x in signal {
                    *x = filter.tick(&mut states[side], *x);
                }
            }
            Self::Effect(sides) => sides[side].process(signal),
        }
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of::<Self>()
            + match self {
                Self::Filter(..) => 0,
                Self::Effect([effect, _]) => 2 * (size_of_val(&**effect) + effect.heap_bytes()),
            }
    }

    pub(crate) fn is_linear(&self) -> bool {
        match self {
            Self::Filter(..) => true,
            Self::Effect([effect, _]) => effect.is_linear(),
        }
    }

    /// See [`Effect::silent_after`].
    pub(crate) fn silent_after(&self, input: f64) -> f64 {
        match self {
            Self::Filter(..) => input + TAIL_SECONDS,
            Self::Effect([effect, _]) => effect.silent_after(input),
        }
    }
}

/// The signal code of one side. It runs in the audio callback: it must not allocate, free, lock or
/// panic.
pub(crate) trait Effect: Send {
    /// Takes its values from `params`: before it starts, and whenever a bus moves one of them.
    fn tune(&mut self, params: &Params, setting: Setting);

    /// Processes the next frames in place, at most a block of them.
    fn process(&mut self, signal: &mut [f32]);

    /// The memory that it has allocated.
    fn heap_bytes(&self) -> usize {
        0
    }

    /// Whether scaling the input only scales the output. If so, panning can wait until afterwards
    /// and a mono source needs only one side.
    fn is_linear(&self) -> bool {
        false
    }

    /// The second from which the output is silent for good, if the input is from second `input`.
    /// Either may be infinite.
    fn silent_after(&self, input: f64) -> f64 {
        input + TAIL_SECONDS
    }
}
