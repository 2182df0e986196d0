//! How long the engine takes to fill a sound card's buffer. At 48 kHz, 128 frames last 2.67 ms.
//!
//! Throughput counts voice-frames: one voice for one frame.

use std::hint::black_box;
use std::time::{Duration, Instant};

use criterion::{BenchmarkId, Criterion, Throughput};
use tidal_sampler::{Engine, EngineHandle, Library, Onset, Param, Params, Sound, Voice};

const RATE: u32 = 48_000;

/// An engine that is kept at a steady number of voices, as a dense pattern would keep it.
struct Stage {
    engine: Engine,
    handle: EngineHandle,
    sound: Sound,
    params: Params,
    /// Frames between onsets.
    spacing: f64,
    onsets: u64,
    buffer: Vec<[f32; 2]>,
}

impl Stage {
    fn new(params: Params, seconds: f64, voices: u32, frames: usize) -> Self {
        let (engine, handle) = Engine::new(RATE);
        let length = seconds * f64::from(RATE);
        let mut stage = Self {
            engine,
            handle,
            sound: drum_break(),
            params: params.with(Param::Sustain, seconds),
            spacing: length / f64::from(voices),
            onsets: 0,
            buffer: vec![[0.0; 2]; frames],
        };
        while stage.engine.frame() < length as u64 {
            stage.callback();
        }
        stage
    }

    /// Does the control thread's work for one buffer, then times the callback's.
    fn callback(&mut self) -> Duration {
        let horizon = self.engine.frame() + self.buffer.len() as u64 + self.engine.lookahead();
        while let frame = (self.onsets as f64 * self.spacing) as u64
            && frame < horizon
        {
            self.handle.play(prepare(&self.sound, &self.params, frame));
            self.onsets += 1;
        }
        let start = Instant::now();
        self.engine.render(black_box(&mut self.buffer));
        start.elapsed()
    }
}

fn drum_break() -> Sound {
    Library::built_in()
        .load("breaks165", 0.0)
        .expect("the kit has it")
        .clone()
}

fn prepare(sound: &Sound, params: &Params, frame: u64) -> Voice {
    let onset = Onset {
        frame,
        delta: 1.0,
        cps: 1.0,
        rate: RATE,
    };
    Voice::new(sound, params, onset).expect("the event is long enough")
}

/// The speed of a 44.1 kHz file on a 48 kHz device, which is the common case.
fn plain() -> Params {
    Params::new().with(Param::Speed, 0.92).with(Param::Pan, 0.3)
}

fn callback(criterion: &mut Criterion) {
    let kinds = [
        ("plain", plain(), 1.0),
        ("filtered", plain().with(Param::Cutoff, 2000.0), 1.0),
        ("grains", plain().with(Param::Begin, 0.25), 0.02),
    ];
    for (kind, params, seconds) in kinds {
        let mut group = criterion.benchmark_group(format!("callback/{kind}"));
        for voices in [16, 256, 1024] {
            for frames in [64, 128, 512] {
                let id = BenchmarkId::new(format!("{voices} voices"), format!("{frames} frames"));
                let mut stage = Stage::new(params.clone(), seconds, voices, frames);
                group.throughput(Throughput::Elements(u64::from(voices) * frames as u64));
                group.bench_function(id, |bencher| {
                    bencher.iter_custom(|count| (0..count).map(|_| stage.callback()).sum());
                });
                let counters = stage.handle.counters();
                assert_eq!((counters.late, counters.dropped), (0, 0));
            }
        }
    }
}

/// The control thread's cost for each event.
fn preparing_a_voice(criterion: &mut Criterion) {
    let sound = drum_break();
    for (kind, params) in [
        ("plain", plain()),
        ("filtered", plain().with(Param::Cutoff, 2000.0)),
    ] {
        criterion.bench_function(&format!("prepare/{kind}"), |bencher| {
            bencher.iter(|| prepare(&sound, black_box(&params), 0));
        });
    }
}

fn main() {
    let mut criterion = Criterion::default()
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(1))
        .configure_from_args();
    callback(&mut criterion);
    preparing_a_voice(&mut criterion);
    criterion.final_summary();
}
