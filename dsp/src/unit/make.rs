//! How each kind of unit of a graph is made. Nothing here runs in the audio callback but the closures.

use std::f32::consts::TAU;
use std::sync::Arc;

use fundsp::audionode::AudioNode;
use fundsp::delay::{AllNest, Delay, Tap};
use fundsp::filter::{DCBlock, Highpole, Lowpole};
use fundsp::follow::{AFollow, Follow};
use fundsp::math::AttoHash;
use fundsp::moog::Moog;
use fundsp::noise::{Hold, Noise};
use fundsp::oscillator::{Pluck, Ramp, Sine};
use fundsp::prelude as fun;
use fundsp::reverb::Reverb;
use fundsp::setting::Setting;
use fundsp::shape::{Clip, Crush, Shaper, Softsign};
use fundsp::typenum::{U1, U2, U3};
use fundsp::wavetable::{self, PhaseSynth, PulseWave, WaveSynth, Wavetable};
use tidal_graph::{Graph, Kind};

use super::contour::Segments;
use super::ladder::Ladder;
use super::node::{Node, each_frame};
use super::quick_tanh::QuickTanh;
use super::sample::{Head, Sample};
use super::wave::{Oscillator, SyncedSaw};

/// The seconds between the copies of the chorus, and how far each wanders.
const CHORUS: [f32; 2] = [0.008, 0.004];

/// How much the reverb smears each echo, from 0 to 1, and the seconds of all its delays together.
const REVERB_DIFFUSION: f64 = 0.5;
const REVERB_SECONDS: f64 = 1.25;

/// fundsp reckons its reverb's time as if each of its 16 stages took 35 ms, and they take longer.
const REVERB_TIME_RATIO: f64 = 16.0 * 0.035 / REVERB_SECONDS;

/// What a unit is made from.
pub(crate) struct Recipe<'a> {
    pub(crate) kind: Kind,
    /// Its inputs that are read when the note starts. They are finite, and within their ranges.
    pub(crate) fixed: &'a [f64],
    /// Frames a second.
    pub(crate) rate: f64,
}

/// The sound that a unit stores.
#[derive(Clone, Copy, Default)]
pub(crate) struct Storage {
    pub(crate) bytes: usize,
    /// How long its output can be silent while it still holds some of its input.
    pub(crate) seconds: f64,
}

/// Works out the tables that the units of `graph` share, which would otherwise hold up its first note.
pub fn fill_tables(graph: &Graph) {
    for unit in &graph.units {
        match unit.kind {
            Kind::Skew => _ = Oscillator::at(0.0),
            kind => _ = table_of(kind),
        }
    }
}

fn table_of(kind: Kind) -> Option<Arc<Wavetable>> {
    match kind {
        Kind::Saw | Kind::SawAt | Kind::Pulse => Some(wavetable::saw_table()),
        Kind::Square | Kind::SquareAt => Some(wavetable::square_table()),
        Kind::Triangle | Kind::TriangleAt => Some(wavetable::triangle_table()),
        _ => None,
    }
}

impl Recipe<'_> {
    pub(crate) fn storage(&self) -> Storage {
        let (seconds, is_rounded_up) = match self.kind {
            Kind::Delay | Kind::Diffuse => (self.fixed[0], false),
            Kind::Tap | Kind::Comb => (self.fixed[0], true),
            Kind::Pluck => (self.fixed[0].recip(), false),
            Kind::Chorus => (f64::from(4.0 * CHORUS[0] + CHORUS[1]), true),
            Kind::Reverb => (REVERB_SECONDS, false),
            _ => return Storage::default(),
        };
        // fundsp makes its lines for its own rate first.
        let frames = (seconds * self.rate.max(fundsp::DEFAULT_SR)) as usize + 12;
        let frames = if is_rounded_up {
            frames.next_power_of_two()
        } else {
            frames
        };
        let bytes = frames * size_of::<f32>();
        Storage { bytes, seconds }
    }

    /// `seed` chooses its random numbers. It gives none if it needs a `sample` and has none that fits.
    pub(crate) fn make(&self, seed: u64, sample: Option<Sample>) -> Option<Box<dyn Node>> {
        let (rate, per_hz) = (self.rate, self.rate.recip() as f32);
        let fixed = |index: usize| self.fixed[index] as f32;
        let (frames, table) = match sample {
            Some(Sample::Frames(frames)) => (Some(frames), None),
            Some(Sample::Wavetable(table)) => (None, Some(table.0)),
            None => (None, table_of(self.kind)),
        };
        macro_rules! ready {
            ($node:expr) => {
                ready($node, rate, seed)
            };
        }
        Some(match self.kind {
            Kind::Sine => ready!(Sine::<f64>::new()),
            Kind::Phasor => ready!(Ramp::<f64>::new()),
            Kind::Saw | Kind::Square | Kind::Triangle | Kind::Wavetable => {
                ready!(WaveSynth::<U1>::new(table?))
            }
            Kind::SawAt | Kind::SquareAt | Kind::TriangleAt => ready!(PhaseSynth::new(table?)),
            Kind::Pulse => ready!(PulseWave::new()),
            Kind::Skew => {
                let mut oscillator = Oscillator::at(0.0);
                ready!(each_frame::<U2, U1, _>(move |input| {
                    oscillator.tune(input[0] * per_hz);
                    [oscillator.tick().triangle(input[1])].into()
                }))
            }
            Kind::Sync => {
                let mut saw = SyncedSaw::default();
                ready!(each_frame::<U2, U1, _>(move |input| {
                    [saw.tick(input[0] * per_hz, input[1] * per_hz)].into()
                }))
            }
            Kind::Impulse => {
                // Counted in hertz times frames, so that whole periods stay whole.
                let mut due = 0.0;
                ready!(each_frame::<U1, U1, _>(move |input| {
                    let is_due = due <= 0.0;
                    due += if is_due { rate } else { 0.0 } - f64::from(input[0].abs());
                    [f32::from(is_due)].into()
                }))
            }
            Kind::Noise => ready!(Noise::new()),
            Kind::Pink => ready!(fun::pink::<f32>().0),
            Kind::Brown => ready!(fun::brown::<f32>().0),
            Kind::Pluck => {
                // The string needs a few frames to go round, at either rate.
                let hz = fixed(0).min(rate.min(fundsp::DEFAULT_SR) as f32 / 4.0);
                let kept = 0.001_f32.powf(fixed(1).recip());
                ready!((fun::zero() >> fun::An(Pluck::new(hz, kept, fixed(2)))).0)
            }
            Kind::Sample | Kind::Loop => {
                let (mut head, loops) = (Head::new(frames?, rate), self.kind == Kind::Loop);
                ready!(each_frame::<U1, U2, _>(move |input| head
                    .play(input[0], loops)
                    .into()))
            }
            Kind::Scan => {
                let head = Head::new(frames?, rate);
                ready!(each_frame::<U1, U2, _>(move |input| head
                    .scan(input[0])
                    .into()))
            }
            Kind::Envelope => {
                let segments = self.fixed[1..].as_chunks().0.iter();
                let segments = segments.map(|&[seconds, level, curve]| [seconds, level, -curve]);
                ready!(Segments::new(self.fixed[0], segments, rate))
            }
            Kind::Decay => {
                let (mut level, kept) = (0.0, 0.001_f64.powf((self.fixed[0] * rate).recip()));
                ready!(each_frame::<U1, U1, _>(move |input| {
                    level = level * kept + f64::from(input[0]);
                    [level as f32].into()
                }))
            }
            Kind::Lag => ready!(Follow::<f64>::new(self.fixed[0])),
            Kind::Follow => ready!(AFollow::<f32>::new(fixed(0), fixed(1))),
            Kind::Hold => ready!(Hold::new(0.0)),
            Kind::LowPass => ready!(fun::lowpass::<f32>().0),
            Kind::HighPass => ready!(fun::highpass::<f32>().0),
            Kind::BandPass => ready!(fun::bandpass::<f32>().0),
            Kind::Notch => ready!(fun::notch::<f32>().0),
            Kind::AllPass => ready!(fun::allpass::<f32>().0),
            Kind::Bell => ready!(fun::bell::<f32>().0),
            Kind::LowShelf => ready!(fun::lowshelf::<f32>().0),
            Kind::HighShelf => ready!(fun::highshelf::<f32>().0),
            Kind::LowPole => ready!(Lowpole::<f32, U2>::new(1.0)),
            Kind::HighPole => ready!(Highpole::<f32, U2>::new(1.0)),
            Kind::DcBlock => ready!(DCBlock::<f32>::new(10.0)),
            // The form of fundsp's that has inputs for its tuning works that out anew for every frame.
            Kind::Moog => {
                let mut moog = Moog::<_, U1>::new(QuickTanh(1.0), QuickTanh(0.0));
                moog.set_sample_rate(rate);
                let tune =
                    |moog: &mut Moog<_, _>, hz, q| moog.set_cutoff_q(QuickTanh(hz), QuickTanh(q));
                ready!(tuned(moog, tune, Moog::filter_mono))
            }
            Kind::Ladder => {
                let tune =
                    move |ladder: &mut Ladder, hz, resonance| ladder.tune(hz * per_hz, resonance);
                ready!(tuned(Ladder::default(), tune, Ladder::tick))
            }
            Kind::Clip => ready!(Shaper::new(Clip(1.0))),
            Kind::Soft => ready!(Shaper::new(Softsign(1.0))),
            Kind::Round => ready!(Shaper::new(Crush(1.0))),
            Kind::Delay => ready!(Delay::new(self.fixed[0])),
            Kind::Tap => ready!(Tap::<U1>::new(0.0, fixed(0))),
            Kind::Comb => {
                // Going round takes a frame of its own.
                let (mut line, time) = (Tap::<U1>::new(0.0, fixed(0)), fixed(0) - per_hz);
                line.set_sample_rate(rate);
                let mut last = 0.0;
                ready!(each_frame::<U2, U1, _>(move |input| {
                    last = input[0] + input[1] * line.tick(&[last, time].into())[0];
                    [last].into()
                }))
            }
            Kind::Diffuse => {
                let line = Delay::new((self.fixed[0] - rate.recip()).max(0.0));
                ready!(AllNest::<U2, _>::new(0.0, line))
            }
            Kind::Chorus => ready!(fun::chorus(seed, CHORUS[0], CHORUS[1], fixed(1)).0),
            Kind::Phaser => {
                let hz = fixed(0);
                let sweep = move |seconds: f32| 0.5 - 0.5 * (TAU * hz * seconds).cos();
                ready!(fun::phaser(fixed(1), sweep).0)
            }
            Kind::Reverb => {
                let time = self.fixed[0] * REVERB_TIME_RATIO;
                let damping = Lowpole::<f32, U1>::new(fixed(1));
                ready!(Reverb::new(time, REVERB_DIFFUSION, damping))
            }
        })
    }
}

/// The node of a filter with a cutoff and a resonance, which is tuned only when one of those changes.
fn tuned<T: Clone + Send + Sync>(
    mut filter: T,
    tune: impl Fn(&mut T, f32, f32) + Clone + Send + Sync,
    tick: impl Fn(&mut T, f32) -> f32 + Clone + Send + Sync,
) -> impl AudioNode {
    let mut tuning = [-1.0; 2];
    each_frame::<U3, U1, _>(move |input| {
        if tuning != [input[1], input[2]] {
            tuning = [input[1], input[2]];
            tune(&mut filter, input[1], input[2]);
        }
        [tick(&mut filter, input[0])].into()
    })
}

/// Tunes a node to the rate, seeds it, starts any phase at 0, and has it claim its memory.
fn ready(mut node: impl AudioNode + 'static, rate: f64, seed: u64) -> Box<dyn Node> {
    node.set_sample_rate(rate);
    node.set(Setting::phase(0.0));
    node.ping(false, AttoHash::new(seed));
    node.allocate();
    Box::new(node)
}
