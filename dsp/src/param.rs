//! The parameters that the engine acts on, and their values for one event.
//!
//! The audio callback reads and sets values, which allocates nothing and takes no lock.

use crate::Bus;
use crate::ring::Ring;

/// Declares each parameter once: its variant, its name in a control map, and for a parameter
/// that takes text, the words that it knows.
macro_rules! params {
    ($($(#[$doc:meta])* $variant:ident = $name:literal $(in $words:expr)?,)*) => {
        /// A parameter that the engine acts on, under SuperDirt's name for it.
        ///
        /// `s` is not one: it chooses the sound that the parameters are applied to.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Param {
            $($(#[$doc])* $variant,)*
        }

        impl Param {
            /// Every parameter.
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            /// The parameter for a key of a control map, or `None` if the engine ignores that key.
            pub fn from_name(name: &str) -> Option<Self> {
                match name {
                    $($name => Some(Self::$variant),)*
                    _ => None,
                }
            }

            /// Its key in a control map.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }

            /// The words that it takes. Empty for a parameter that takes numbers.
            pub fn words(self) -> &'static [&'static str] {
                match self {
                    $($(Self::$variant => &$words,)?)*
                    _ => &[],
                }
            }
        }
    };
}

params! {
    /// Which file of a bank.
    N = "n",
    /// Which orbit the voice plays on. It wraps.
    Orbit = "orbit",

    /// Semitones up.
    Note = "note",
    /// 5 is the sample's own pitch.
    Octave = "octave",
    /// Hertz, taking the sample to be at middle C. It replaces `note` and `octave`.
    Freq = "freq",
    /// Playback rate. Negative plays backwards.
    Speed = "speed",
    /// The share by which the speed has grown when the voice ends.
    Accelerate = "accelerate",
    /// What `speed` measures: see [`Unit`].
    Unit = "unit" in ["r", "rate", "c", "s"],

    /// Where playback starts, as a fraction of the file.
    Begin = "begin",
    /// Where playback ends, as a fraction of the file.
    End = "end",
    /// How many times the span plays.
    Loop = "loop",
    /// Multiplies the length, and leaves the pitch.
    Timescale = "timescale",
    /// Multiplies the length of the grains of `timescale`.
    TimescaleWin = "timescalewin",
    /// The longest the voice may last, in seconds.
    Sustain = "sustain",
    /// The longest the voice may last, as a multiple of its event's length.
    Legato = "legato",
    /// A delay in seconds, multiplied by the speed.
    Offset = "offset",
    /// Seconds that the fades take.
    FadeTime = "fadeTime",
    /// The group whose voices end each other. Negative ends only voices of the same file.
    Cut = "cut",

    /// Level, raised to the fourth power. At most 2.
    Gain = "gain",
    /// Added to `gain`, past its limit.
    Overgain = "overgain",
    /// Linear level.
    Amp = "amp",
    /// 0 is left and 1 is right.
    Pan = "pan",
    /// Moves the pan by half for each channel.
    Channel = "channel",

    // All from here on belong to effects.
    /// Level of the orbit's echoes.
    Delay = "delay",
    /// Seconds between echoes, at most 4.
    Delaytime = "delaytime",
    /// Each echo's level, relative to the one before.
    Delayfeedback = "delayfeedback",
    /// Above 0, `delaytime` is in cycles.
    Lock = "lock",
    /// How much goes into the orbit's reverb.
    Room = "room",
    /// How long the reverb rings, 0 to 1.
    Size = "size",
    /// Turns the reverb's output down, 0 to 1.
    Dry = "dry",
    /// The share of the orbit that goes through a rotating speaker.
    Leslie = "leslie",
    /// Turns a second of that speaker.
    Lrate = "lrate",
    /// Its size in metres.
    Lsize = "lsize",

    /// Formant filter.
    Vowel = "vowel" in ["a", "e", "i", "o", "u"],
    /// Distortion, 0 to 1.
    Shape = "shape",
    /// Hertz of the high-pass filter (`hpf`).
    Hcutoff = "hcutoff",
    /// Resonance of the high-pass filter (`hpq`), 0 to 1.
    Hresonance = "hresonance",
    /// Hertz of the band-pass filter (`bpf`).
    Bandf = "bandf",
    /// Its Q and its gain (`bpq`), from 1 up.
    Bandq = "bandq",
    /// Low-pass below 0.5 and high-pass above.
    Djf = "djf",
    /// Bits that are kept.
    Crush = "crush",
    /// Frames for which each sample is held.
    Coarse = "coarse",
    /// Ratio of the granular pitch shift, up to 4.
    Psrate = "psrate",
    /// Seconds in which the envelope opens.
    Attack = "attack",
    /// Seconds for which it stays open.
    Hold = "hold",
    /// Seconds in which it closes.
    Release = "release",
    /// Hertz of the tremolo.
    TremoloRate = "tremolorate",
    /// Its depth, 0 to 1.
    TremoloDepth = "tremolodepth",
    /// Hertz of the phaser's sweep.
    PhaserRate = "phaserrate",
    /// Its depth, 0 to 1.
    PhaserDepth = "phaserdepth",
    /// Percentage of wave cycles that are silenced.
    Waveloss = "waveloss",
    /// How many times faster each wave cycle plays.
    Squiz = "squiz",
    /// Hertz added to every frequency.
    Fshift = "fshift",
    /// Multiples of the note's frequency added to `fshift`.
    FshiftNote = "fshiftnote",
    /// Radians added to the shifter's phase.
    FshiftPhase = "fshiftphase",
    /// Distortion of the negative half of the wave, from 0 up.
    Triode = "triode",
    /// Filtered distortion, from 0 up.
    Krush = "krush",
    /// Hertz of its low-pass filter.
    Kcutoff = "kcutoff",
    /// The octave above, 0 to 1.
    Octer = "octer",
    /// Level of the octave below.
    OcterSub = "octersub",
    /// Level of two octaves below.
    OcterSubSub = "octersubsub",
    /// Depth of ring modulation.
    Ring = "ring",
    /// Hertz of its sine.
    Ringf = "ringf",
    /// Hertz by which that glides in the first second.
    Ringdf = "ringdf",
    /// Resonant distortion, 0 to 1.
    Distort = "distort",
    /// A bit mask that chooses each band's delay.
    Xsdelay = "xsdelay",
    /// Scales those delays, 0 to 1.
    Tsdelay = "tsdelay",
    /// Above 0, holds the spectrum.
    Freeze = "freeze",
    /// Spectral comb, 0 to 1.
    Comb = "comb",
    /// Blurs the spectrum, 0 to 1.
    Smear = "smear",
    /// Shuffles the spectrum, 0 to 1.
    Scram = "scram",
    /// Stretches the spectrum, 0 to 1.
    Binshift = "binshift",
    /// Removes the bottom of the spectrum, 0 to 1.
    Hbrick = "hbrick",
    /// Removes the top of the spectrum, 0 to 1.
    Lbrick = "lbrick",
    /// Real part of the conformal map, 0 to 1.
    Real = "real",
    /// Its imaginary part, 0 to 1.
    Imag = "imag",
    /// Adds overtones, 0 to 1.
    Enhance = "enhance",
    /// Hertz of the low-pass filter (`lpf`).
    Cutoff = "cutoff",
    /// Resonance of the low-pass filter (`lpq`) and of `vowel`, 0 to 1.
    Resonance = "resonance",

    // These came after pieces could define instruments and effects. One that reads such a name keeps it
    // for itself, as it does an effect's.
    /// From 0 to 1, how far a sample is tuned to middle C from the note that its file states.
    Metatune = "metatune",
    /// The pitch as a MIDI note. It replaces `note` and `octave`, and `freq` replaces it.
    MidiNote = "midinote",
    /// Seconds by which the voice starts late.
    Lag = "lag",
    /// Seconds that the event is taken to last, in place of the length of its whole.
    Delta = "delta",
    /// Unless it is 0, `cut` ends the voices of every orbit.
    CutAll = "cutAll",
    /// Where an envelope over the whole voice has its peak, 0 to 1.
    Tilt = "tilt",
    /// The share of the voice for which that envelope stays at its peak.
    Plat = "plat",
    /// Bends the lines of both envelopes. Below 0, most of each move comes early.
    Curve = "curve",
    /// The most seconds by which each grain of `psrate` is delayed at random.
    Psdisp = "psdisp",
    /// How much of the orbit goes into its delay.
    DelaySend = "delaySend",
    /// What ends the orbit: 0 is nothing, 1 a limiter and 2 a soft clipper.
    LimiterType = "limitertype",
    /// The audio bus that the voice goes to, in place of its orbit.
    To = "to",
    /// The audio bus that the sound `from` plays.
    From = "from",
    /// The channel of the audio input that `in1` plays, and the first of the two that `in` does.
    SoundIn = "soundin",
    /// Seconds in which `in`, `in1`, `inr` and `from` fade in and out.
    InputFadeTime = "inputFadeTime",
}

impl Param {
    /// Whether it belongs to an effect of a voice or of an orbit, and not to the note itself.
    #[doc(hidden)]
    pub fn is_of_an_effect(self) -> bool {
        self as usize >= Self::Delay as usize
    }
}

/// Some parameters, as a bit for each.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ParamSet(u128);

const _: () = assert!(Param::ALL.len() <= u128::BITS as usize);

impl ParamSet {
    pub(crate) const EMPTY: Self = Self(0);

    pub(crate) const fn of(params: &[Param]) -> Self {
        match params {
            [] => Self::EMPTY,
            [first, rest @ ..] => Self(1 << *first as u32).union(Self::of(rest)),
        }
    }

    pub(crate) fn has(self, param: Param) -> bool {
        self.0 & 1 << param as u32 != 0
    }

    pub(crate) const fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// What `speed` measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    /// A multiple of the file's own rate.
    Rate,
    /// Times that the whole file fits into a cycle.
    Cycles,
    /// Seconds that the span takes.
    Seconds,
}

/// Values are limited to this size, so that a product of a few of them stays finite.
const LARGEST: f64 = 1e12;

/// The values of one event. Every value read from here is finite.
///
/// ```
/// use tidal_dsp::{Param, Params};
///
/// let mut params = Params::new();
/// params.set(Param::Speed, 2.0);
/// params.set(Param::Pan, f64::NAN);
/// assert_eq!(params.get(Param::Speed), Some(2.0));
/// assert_eq!(params.get(Param::Pan), None);
/// ```
#[derive(Clone, Debug)]
pub struct Params {
    /// NaN stands for absent, and a word for its place in [`Param::words`].
    values: [f64; Param::ALL.len()],
    present: ParamSet,
    followed: Vec<(Param, Bus)>,
    seed: u64,
    /// The controls of a synth. There are over a hundred, so a sample's event has no room for them.
    own: Vec<(&'static str, f64)>,
    own_followed: Vec<(&'static str, Bus)>,
    /// How it is panned, if there are more than two speakers.
    #[doc(hidden)]
    pub ring: Option<Ring>,
}

impl Params {
    /// No parameter is present.
    #[inline]
    pub const fn new() -> Self {
        Self {
            values: [f64::NAN; Param::ALL.len()],
            present: ParamSet::EMPTY,
            followed: Vec::new(),
            seed: 0,
            own: Vec::new(),
            own_followed: Vec::new(),
            ring: None,
        }
    }

    /// Sets a number. NaN makes the parameter absent, and so does any number where a word belongs.
    #[inline]
    pub fn set(&mut self, param: Param, value: f64) {
        let value = if param.words().is_empty() {
            value
        } else {
            f64::NAN
        };
        self.store(param, value.clamp(-LARGEST, LARGEST));
    }

    #[inline]
    fn store(&mut self, param: Param, value: f64) {
        self.values[param as usize] = value;
        let (bit, others) = (1 << param as u32, self.present.0);
        self.present.0 = if value.is_nan() {
            others & !bit
        } else {
            others | bit
        };
    }

    #[inline]
    pub(crate) fn has_any(&self, params: ParamSet) -> bool {
        self.present.0 & params.0 != 0
    }

    /// Sets a word. Returns whether `param` knows it; if not, the parameter becomes absent.
    pub fn set_text(&mut self, param: Param, word: &str) -> bool {
        let place = param.words().iter().position(|known| *known == word);
        self.store(param, place.map_or(f64::NAN, |place| place as f64));
        place.is_some()
    }

    /// Sets a control that the synth [takes](crate::Synth::takes). NaN makes it absent.
    pub fn set_own(&mut self, name: &'static str, value: f64) {
        self.own.retain(|&(other, _)| other != name);
        self.own.extend((!value.is_nan()).then_some((name, value)));
    }

    pub(crate) fn own(&self, name: &str) -> Option<f64> {
        let (_, value) = self.own.iter().find(|(own, _)| *own == name)?;
        Some(*value)
    }

    /// Ties a control that the synth [can move](crate::Synth::can_move) to a bus. Until the bus has a
    /// value, the control has its own, or else its default.
    #[doc(hidden)]
    pub fn follow_own(&mut self, name: &'static str, bus: Bus) {
        self.own_followed.retain(|&(other, _)| other != name);
        self.own_followed.push((name, bus));
    }

    pub(crate) fn own_followed(&self) -> &[(&'static str, Bus)] {
        &self.own_followed
    }

    /// [`set`](Self::set), for building a value in one expression.
    #[must_use]
    pub fn with(mut self, param: Param, value: f64) -> Self {
        self.set(param, value);
        self
    }

    /// The number, if it is present.
    #[inline]
    pub fn get(&self, param: Param) -> Option<f64> {
        let value = self.values[param as usize];
        (!value.is_nan()).then_some(value)
    }

    /// The number, or `default` if it is absent.
    #[inline]
    pub fn or(&self, param: Param, default: f64) -> f64 {
        self.get(param).unwrap_or(default)
    }

    /// The word, if it is present.
    pub fn text(&self, param: Param) -> Option<&'static str> {
        param.words().get(self.get(param)? as usize).copied()
    }

    /// Ties `param` to a bus, if it [can follow](Param::can_follow) one. Until the bus has a value,
    /// the parameter has its own, or else 0.
    pub fn follow(&mut self, param: Param, bus: Bus) {
        if param.can_follow() {
            self.followed.retain(|&(other, _)| other != param);
            self.followed.push((param, bus));
            self.set(param, self.or(param, 0.0));
        }
    }

    /// Whether `param` is tied to a bus.
    #[inline]
    pub fn follows(&self, param: Param) -> bool {
        self.bus_of(param).is_some()
    }

    #[inline]
    pub(crate) fn bus_of(&self, param: Param) -> Option<Bus> {
        let tie = self.followed.iter().find(|&&(other, _)| other == param);
        tie.map(|&(_, bus)| bus)
    }

    pub(crate) fn followed(&self) -> &[(Param, Bus)] {
        &self.followed
    }

    /// Decides the voice's random choices. Equal seeds give equal sounds.
    pub fn set_seed(&mut self, seed: u64) {
        self.seed = seed;
    }

    pub(crate) fn seed(&self) -> u64 {
        self.seed
    }

    /// The pitch in octaves from middle C, apart from any `freq`. `note` stands in for an absent one.
    #[doc(hidden)]
    #[inline]
    pub fn octaves_up(&self, note: f64) -> f64 {
        match self.get(Param::MidiNote) {
            Some(key) => key / 12.0 - 5.0,
            None => self.or(Param::Note, note) / 12.0 + self.or(Param::Octave, 5.0) - 5.0,
        }
    }

    /// The value of `unit`.
    pub fn unit(&self) -> Unit {
        match self.text(Param::Unit) {
            Some("c") => Unit::Cycles,
            Some("s") => Unit::Seconds,
            _ => Unit::Rate,
        }
    }
}

impl Default for Params {
    fn default() -> Self {
        Self::new()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_lead_back_to_their_parameters() {
        for &param in Param::ALL {
            assert_eq!(Param::from_name(param.name()), Some(param));
        }
        assert_eq!(Param::from_name("s"), None);
    }

    #[test]
    fn an_unknown_word_or_a_number_leaves_a_text_parameter_absent() {
        let mut params = Params::new();
        assert!(params.set_text(Param::Vowel, "o"));
        assert_eq!(params.text(Param::Vowel), Some("o"));
        assert!(!params.set_text(Param::Vowel, "p"));
        assert_eq!(params.text(Param::Vowel), None);
        assert_eq!(params.with(Param::Vowel, 1.0).text(Param::Vowel), None);
    }
}
