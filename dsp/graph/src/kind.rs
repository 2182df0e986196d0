//! What a unit can be once it sounds, and what its inputs take.

/// Something that a note tells its graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fact {
    /// Its pitch in hertz, which `accelerate` or a bus may move.
    Freq,
    /// The pitch in hertz of the note before it on its stream.
    LastFreq,
    /// Its length in seconds.
    Sustain,
    /// The tempo, in cycles a second.
    Cps,
    /// The engine's frames a second.
    SampleRate,
}

/// A unit with a state of its own. `tidal-dsp` makes a fundsp node of each, and its row says what it does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs)]
pub enum Kind {
    Sine,
    Saw,
    Square,
    Triangle,
    Pulse,
    Skew,
    Sync,
    Phasor,
    SawAt,
    SquareAt,
    TriangleAt,
    Impulse,
    Noise,
    Pink,
    Brown,
    Pluck,
    Sample,
    Loop,
    Scan,
    Wavetable,
    Envelope,
    Decay,
    Lag,
    Follow,
    Hold,
    LowPass,
    HighPass,
    BandPass,
    Notch,
    AllPass,
    Bell,
    LowShelf,
    HighShelf,
    LowPole,
    HighPole,
    DcBlock,
    Moog,
    Ladder,
    Clip,
    Soft,
    Round,
    Delay,
    Tap,
    Comb,
    Diffuse,
    Chorus,
    Phaser,
    Reverb,
}

impl Kind {
    /// How many channels it gives.
    pub fn outputs(self) -> usize {
        match self {
            Self::Sample | Self::Loop | Self::Scan | Self::Reverb => 2,
            _ => 1,
        }
    }

    /// Whether it reads a sample. Its first fixed input is then the sample's number.
    pub fn reads_a_sample(self) -> bool {
        matches!(
            self,
            Self::Sample | Self::Loop | Self::Scan | Self::Wavetable
        )
    }

    pub(crate) fn is_random(self) -> bool {
        matches!(
            self,
            Self::Noise | Self::Pink | Self::Brown | Self::Pluck | Self::Chorus
        )
    }
}

/// The values that an input is kept within.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Range {
    /// The sound that the unit changes, which is the first input of its node.
    Sound,
    /// Hertz, up to half the sample rate either way.
    Pitch,
    /// Hertz, from 1 to 45% of the sample rate.
    Cutoff,
    /// From the first number to the second.
    Within(f32, f32),
}

impl Range {
    /// The least and the most, at `rate` frames a second.
    pub fn bounds(self, rate: f32) -> [f32; 2] {
        match self {
            Self::Sound => [f32::MIN, f32::MAX],
            Self::Pitch => [-0.5 * rate, 0.5 * rate],
            Self::Cutoff => [1.0, (0.45 * rate).max(1.0)],
            Self::Within(least, most) => [least, most],
        }
    }
}

/// One input of a unit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Input {
    /// Whether it is read only once, when the note starts.
    pub is_fixed: bool,
    /// What it is kept within.
    pub range: Range,
}

impl Input {
    pub(crate) const SOUND: Self = Self::moving(Range::Sound);
    pub(crate) const PITCH: Self = Self::moving(Range::Pitch);
    pub(crate) const CUTOFF: Self = Self::moving(Range::Cutoff);
    pub(crate) const ANY: Self = Self::within(f32::MIN, f32::MAX);
    pub(crate) const SHARE: Self = Self::within(0.0, 1.0);
    pub(crate) const FIXED: Self = Self::ANY.fixed();

    const fn moving(range: Range) -> Self {
        Self {
            is_fixed: false,
            range,
        }
    }

    pub(crate) const fn within(least: f32, most: f32) -> Self {
        Self::moving(Range::Within(least, most))
    }

    pub(crate) const fn fixed(self) -> Self {
        Self {
            is_fixed: true,
            ..self
        }
    }
}

/// All that a graph must know of a kind of unit.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Primitive {
    pub(crate) kind: Kind,
    /// The last stands for any further ones too.
    pub(crate) inputs: &'static [Input],
    /// About how many microseconds a second takes at 48 kHz. `cargo bench -- costs` checks it.
    pub(crate) cost: u32,
}

impl Primitive {
    pub(crate) const fn new(kind: Kind, inputs: &'static [Input], cost: u32) -> Self {
        Self { kind, inputs, cost }
    }

    pub(crate) fn input(&self, place: usize) -> Input {
        self.inputs[place.min(self.inputs.len() - 1)]
    }
}
