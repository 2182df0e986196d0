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
use crate::param::ParamSet;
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

/// An effect's place in the chain.
pub(crate) struct Row {
    pub(crate) build: Build,
    /// It is off unless one of these is present, or the voice follows a bus.
    switches: ParamSet,
    /// The parameters that can move while it sounds.
    pub(crate) can_move: &'static [Param],
}

const fn row(build: Build, switches: &[Param], can_move: &'static [Param]) -> Row {
    Row {
        build,
        switches: ParamSet::of(switches),
        can_move,
    }
}

/// The switches of all effects.
const SWITCHES: ParamSet = {
    let (mut all, mut place) = (ParamSet::EMPTY, 0);
    while place < ORDER.len() {
        all = all.union(ORDER[place].switches);
        place += 1;
    }
    all
};

/// The effects that `params` may switch on, in order. It spares a dense pattern asking them all.
pub(crate) fn candidates(params: &Params) -> impl Iterator<Item = &'static Row> {
    let may_be_on = |switches| params.has_any(switches) || !params.followed().is_empty();
    let rows = if may_be_on(SWITCHES) { ORDER } else { &[] };
    rows.iter().filter(move |row| may_be_on(row.switches))
}

/// SuperDirt's order, whatever the order in the code.
pub(crate) const ORDER: &[Row] = &[
    row(level::pan, &[], &[Pan]),
    row(vowel::build, &[Vowel], &[Resonance]),
    row(shape::shape, &[Shape], &[Shape]),
    row(pass::high, &[Hcutoff], &[Hcutoff, Hresonance]),
    row(pass::band, &[Bandf], &[Bandf, Bandq]),
    row(lofi::crush, &[Crush], &[Crush]),
    row(lofi::coarse, &[Coarse], &[Coarse]),
    row(pass::low, &[Cutoff], &[Cutoff, Resonance]),
    row(delayed::pitch_shift, &[Psrate], &[Psrate]),
    row(envelope::build, &[Attack, Release], &[]),
    row(
        modulate::tremolo,
        &[TremoloRate],
        &[TremoloRate, TremoloDepth],
    ),
    row(delayed::phaser, &[PhaserRate], &[PhaserRate, PhaserDepth]),
    row(cycles::waveloss, &[Waveloss], &[Waveloss]),
    row(cycles::squiz, &[Squiz], &[Squiz]),
    row(
        modulate::fshift,
        &[Fshift],
        &[Fshift, FshiftNote, FshiftPhase],
    ),
    row(shape::triode, &[Triode], &[Triode]),
    row(shape::krush, &[Krush], &[Krush, Kcutoff]),
    row(
        cycles::octer,
        &[Octer, OcterSub, OcterSubSub],
        &[Octer, OcterSub, OcterSubSub],
    ),
    row(modulate::ring, &[Ring], &[Ring, Ringf, Ringdf]),
    row(distort::build, &[Distort], &[Distort]),
    row(delayed::spectral_delay, &[Xsdelay, Tsdelay], &[Tsdelay]),
    row(bins::freeze, &[Freeze], &[Freeze]),
    row(bins::comb, &[Comb], &[Comb]),
    row(bins::smear, &[Smear], &[Smear]),
    row(bins::scram, &[Scram], &[Scram]),
    row(bins::binshift, &[Binshift], &[Binshift]),
    row(bins::hbrick, &[Hbrick], &[Hbrick]),
    row(bins::lbrick, &[Lbrick], &[Lbrick]),
    row(bins::conformal, &[Real, Imag], &[Real, Imag]),
    row(bins::enhance, &[Enhance], &[Enhance]),
    row(pass::dj_low, &[Djf], &[Djf]),
    row(pass::dj_high, &[Djf], &[Djf]),
    row(level::amp, &[], &[Amp]),
];

impl Param {
    /// Whether a bus can move it while a voice sounds.
    pub fn can_follow(self) -> bool {
        ORDER.iter().any(|row| row.can_move.contains(&self))
    }
}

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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_effect_is_switched_on_by_its_switches_and_by_nothing_else() {
        let setting = Setting {
            rate: 48e3,
            seconds: 1.0,
            hz: 440.0,
        };
        for (place, row) in ORDER.iter().enumerate() {
            for &param in Param::ALL {
                let mut params = Params::new().with(param, 2.0);
                if let Some(word) = param.words().first() {
                    params.set_text(param, word);
                }
                let is_on = (row.build)(&params, setting).is_some();
                assert_eq!(
                    is_on,
                    params.has_any(row.switches),
                    "row {place}, {param:?}"
                );
            }
        }
    }
}
