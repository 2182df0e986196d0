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
mod pass;
mod shape;
mod spectral;
mod vowel;

use crate::Param::{self, *};
use crate::Params;
use crate::filter::Coefficients;
use crate::param::ParamSet;
pub use level::pan_gains;
pub(crate) use spectral::{DELAY as SPECTRAL_DELAY, LATENESS as SPECTRAL_LATENESS};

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
    /// What a start-up file calls it, if SuperDirt has it as a module.
    module: &'static str,
    pub(crate) build: Build,
    /// About how many microseconds a second of stereo takes at 48 kHz. `cargo bench -- costs` checks it.
    pub(crate) cost: u32,
    /// It is off unless one of these is present, or the voice follows a bus.
    switches: ParamSet,
    /// The parameters that can move while it sounds.
    pub(crate) can_move: &'static [Param],
}

const fn row(
    module: &'static str,
    build: Build,
    cost: u32,
    switches: &[Param],
    can_move: &'static [Param],
) -> Row {
    Row {
        module,
        build,
        cost,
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

/// Those of `rows` that `params` may switch on. It spares a dense pattern asking them all.
pub(crate) fn candidates(
    rows: &'static [Row],
    params: &Params,
) -> impl Iterator<Item = &'static Row> {
    let may_be_on = |switches| params.has_any(switches) || !params.followed().is_empty();
    let rows = if may_be_on(SWITCHES) { rows } else { &[] };
    rows.iter().filter(move |row| may_be_on(row.switches))
}

/// SuperDirt's order, whatever the order in the code. A piece's own effects go before the last.
pub(crate) const ORDER: &[Row] = &[
    row("", level::pan, 30, &[], &[Pan]),
    row("vowel", vowel::build, 400, &[Vowel], &[Resonance]),
    row("shape", shape::shape, 30, &[Shape], &[Shape]),
    row("hpf", pass::high, 35, &[Hcutoff], &[Hcutoff, Hresonance]),
    row("bpf", pass::band, 35, &[Bandf], &[Bandf, Bandq]),
    row("crush", lofi::crush, 200, &[Crush], &[Crush]),
    row("coarse", lofi::coarse, 80, &[Coarse], &[Coarse]),
    row("lpf", pass::low, 35, &[Cutoff], &[Cutoff, Resonance]),
    row("pshift", delayed::pitch_shift, 700, &[Psrate], &[Psrate]),
    row("envelope", envelope::build, 75, &[Attack, Release], &[]),
    row("grenvelo", envelope::tilt, 150, &[Tilt], &[]),
    row(
        "tremolo",
        modulate::tremolo,
        230,
        &[TremoloRate],
        &[TremoloRate, TremoloDepth],
    ),
    row(
        "phaser",
        delayed::phaser,
        400,
        &[PhaserRate],
        &[PhaserRate, PhaserDepth],
    ),
    row("waveloss", cycles::waveloss, 140, &[Waveloss], &[Waveloss]),
    row("squiz", cycles::squiz, 330, &[Squiz], &[Squiz]),
    row(
        "fshift",
        modulate::fshift,
        700,
        &[Fshift],
        &[Fshift, FshiftNote, FshiftPhase],
    ),
    row("triode", shape::triode, 650, &[Triode], &[Triode]),
    row("krush", shape::krush, 330, &[Krush], &[Krush, Kcutoff]),
    row(
        "octer",
        cycles::octer,
        300,
        &[Octer, OcterSub, OcterSubSub],
        &[Octer, OcterSub, OcterSubSub],
    ),
    row("ring", modulate::ring, 250, &[Ring], &[Ring, Ringf, Ringdf]),
    row("distort", distort::build, 620, &[Distort], &[Distort]),
    row(
        "spectral-delay",
        delayed::spectral_delay,
        1250,
        &[Xsdelay, Tsdelay],
        &[Tsdelay],
    ),
    row("spectral-freeze", bins::freeze, 1650, &[Freeze], &[Freeze]),
    row("spectral-comb", bins::comb, 1350, &[Comb], &[Comb]),
    row("spectral-smear", bins::smear, 1000, &[Smear], &[Smear]),
    row("spectral-scram", bins::scram, 1000, &[Scram], &[Scram]),
    row(
        "spectral-binshift",
        bins::binshift,
        950,
        &[Binshift],
        &[Binshift],
    ),
    row("spectral-hbrick", bins::hbrick, 750, &[Hbrick], &[Hbrick]),
    row("spectral-lbrick", bins::lbrick, 750, &[Lbrick], &[Lbrick]),
    row(
        "spectral-conformer",
        bins::conformal,
        1100,
        &[Real, Imag],
        &[Real, Imag],
    ),
    row(
        "spectral-enhance",
        bins::enhance,
        1250,
        &[Enhance],
        &[Enhance],
    ),
    row("dj-filter", pass::dj_low, 35, &[Djf], &[Djf]),
    row("dj-filter", pass::dj_high, 35, &[Djf], &[Djf]),
    row("", level::amp, 30, &[], &[Amp]),
];

/// One of SuperDirt's modules: the first of its rows, and the one after its last.
#[derive(Clone, Copy, Debug)]
pub struct StockEffect(usize, usize);

impl StockEffect {
    /// The module that a start-up file calls `name`.
    pub fn named(name: &str) -> Option<Self> {
        let is_its = |row: &Row| row.module == name && !name.is_empty();
        Some(Self(
            ORDER.iter().position(is_its)?,
            ORDER.iter().rposition(is_its)? + 1,
        ))
    }

    /// Those that make sense on a running signal, in order: all but the envelopes.
    pub fn without_envelopes() -> impl Iterator<Item = Self> {
        let first_of_a_module = |(place, row): (usize, &Row)| {
            Self::named(row.module).filter(|effect| effect.0 == place && !row.can_move.is_empty())
        };
        ORDER.iter().enumerate().filter_map(first_of_a_module)
    }

    /// Its place in SuperDirt's order.
    pub fn place(self) -> usize {
        self.0
    }

    /// Whether `params` switch it on.
    pub fn is_on(self, params: &Params) -> bool {
        params.has_any(ORDER[self.0].switches)
    }

    /// Whether `param` can move while it sounds.
    pub fn can_move(self, param: Param) -> bool {
        ORDER[self.0].can_move.contains(&param)
    }

    /// Whether `param` has any bearing on it.
    pub fn reads(self, param: Param) -> bool {
        let row = &ORDER[self.0];
        self.can_move(param) || row.switches.has(param) || (param, row.module) == (Psdisp, "pshift")
    }

    pub(crate) fn rows(self) -> &'static [Row] {
        &ORDER[self.0..self.1]
    }
}

impl Param {
    /// Whether a bus can move it while a voice, or its orbit, sounds.
    pub fn can_follow(self) -> bool {
        ORDER.iter().any(|row| row.can_move.contains(&self)) || crate::orbit::PARAMS.contains(&self)
    }
}

/// A parameter that goes from 0 to 1, and is 0 if absent.
fn share(params: &Params, param: Param) -> f64 {
    params.or(param, 0.0).clamp(0.0, 1.0)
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

    pub(crate) fn is_spectral(&self) -> bool {
        matches!(self, Self::Effect([effect, _]) if effect.is_spectral())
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

    /// Whether it works on spectra.
    fn is_spectral(&self) -> bool {
        false
    }

    /// Tells one that does, before it starts, how many such voices start with its own.
    fn set_turn(&mut self, _: u32) {}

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
