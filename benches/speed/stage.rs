//! An engine that is kept at a steady number of voices, as a dense piece would keep it.

use std::hint::black_box;
use std::time::Duration;

use cpu_time::ThreadTime;
use tidal_sampler::Param::*;
use tidal_sampler::{Engine, EngineHandle, Library, Onset, Params, Sound, Voice};

use crate::graphs::{ACID, Instrument};

pub(crate) const RATE: u32 = 48_000;

/// What is played.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Music {
    Plain,
    /// Through a resonant low-pass.
    Filtered,
    /// Through a low-pass, a high-pass and a waveshaper, into a delay and a reverb.
    Effects,
    /// Grains of 20 ms, each from another place in the sample.
    Grains,
    /// Eight orbits. Every other voice is filtered, and four orbits have a delay and a reverb.
    Set,
    /// An instrument of the piece's own: a saw through a swept ladder.
    Acid,
    /// The built-in `supersaw`.
    Supersaw,
    /// Through `smear`, in chords of all the voices.
    Spectral,
}

impl Music {
    fn seconds(self) -> f64 {
        match self {
            Self::Grains => 0.02,
            _ => 1.0,
        }
    }

    fn params(self, onset: u64) -> Params {
        // The speed of a 44.1 kHz file on a 48 kHz card, which is the common case.
        let plain = Params::new()
            .with(Speed, 0.92)
            .with(Pan, 0.3)
            .with(Sustain, self.seconds());
        let filter = |params: Params| params.with(Cutoff, 2000.0).with(Resonance, 0.2);
        let send = |params: Params| {
            let delayed = params
                .with(Delay, 0.4)
                .with(Delaytime, 0.25)
                .with(Delayfeedback, 0.5);
            delayed.with(Room, 0.3).with(Size, 0.7)
        };
        match self {
            Self::Plain => plain,
            Self::Filtered => filter(plain),
            Self::Effects => send(filter(plain).with(Hcutoff, 200.0).with(Shape, 0.3)),
            Self::Grains => plain.with(Begin, (onset % 64) as f64 / 80.0),
            Self::Supersaw => plain.with(Note, (onset % 36) as f64 - 18.0),
            Self::Spectral => plain.with(Smear, 0.5),
            Self::Acid => plain.with(Note, (onset % 24) as f64 - 24.0),
            Self::Set => {
                let orbit = onset % 8;
                let params = plain.with(Orbit, orbit as f64);
                let params = if onset % 16 < 8 {
                    filter(params)
                } else {
                    params
                };
                if orbit < 4 { send(params) } else { params }
            }
        }
    }
}

pub(crate) struct Stage {
    engine: Engine,
    handle: EngineHandle,
    sound: Sound,
    acid: Instrument,
    music: Music,
    /// Frames between onsets.
    spacing: f64,
    /// How many start together.
    chord: u64,
    onsets: u64,
    buffer: Vec<[f32; 2]>,
}

impl Stage {
    /// A stage on which `voices` already sound, and which fills buffers of `frames`.
    pub(crate) fn new(music: Music, voices: u32, frames: usize) -> Self {
        let (engine, handle) = Engine::new(RATE);
        let length = music.seconds() * f64::from(RATE);
        let name = match music {
            Music::Supersaw => "supersaw",
            _ => "breaks165",
        };
        let mut stage = Self {
            engine,
            handle,
            sound: Library::built_in()
                .load(name, 0.0)
                .expect("it is built in")
                .clone(),
            acid: Instrument::new(ACID),
            music,
            spacing: length / f64::from(voices),
            chord: match music {
                Music::Spectral => voices.into(),
                _ => 1,
            },
            onsets: 0,
            buffer: vec![[0.0; 2]; frames],
        };
        while stage.engine.frame() < length as u64 {
            stage.callback();
        }
        stage
    }

    /// Does the control thread's work for one buffer, and gives the processor time of the callback's.
    pub(crate) fn callback(&mut self) -> Duration {
        let horizon = self.engine.frame() + self.buffer.len() as u64 + self.engine.lookahead();
        while let frame = ((self.onsets - self.onsets % self.chord) as f64 * self.spacing) as u64
            && frame < horizon
        {
            let onset = Onset {
                frame,
                delta: 1.0,
                cps: 1.0,
                rate: RATE,
            };
            let params = self.music.params(self.onsets);
            self.handle.play(match self.music {
                Music::Acid => self.acid.voice(&params, onset),
                _ => Voice::new(&self.sound, &params, onset).expect("the event is long enough"),
            });
            self.onsets += 1;
        }
        let start = ThreadTime::now();
        self.engine.render(black_box(&mut self.buffer));
        start.elapsed()
    }

    /// A figure counts only if every voice was played in full.
    pub(crate) fn assert_nothing_lost(&self) {
        let counters = self.handle.counters();
        assert_eq!((counters.late, counters.dropped, counters.shed), (0, 0, 0));
    }
}
