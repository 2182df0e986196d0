//! The mean time that the engine takes to fill a sound card's buffer.

use criterion::{BatchSize, BenchmarkId, Criterion, Throughput};
use tidal_host::{Library, RenderSettings, Renderer, Scheduler};
use tidal_lang::{Options, Piece, Source};

use crate::stage::{Music, Stage};

/// Throughput counts voice-frames: one voice for one frame.
pub(crate) fn buffers(criterion: &mut Criterion) {
    for music in [
        Music::Plain,
        Music::Filtered,
        Music::Effects,
        Music::Grains,
        Music::Acid,
    ] {
        let mut group = criterion.benchmark_group(format!("callback/{music:?}").to_lowercase());
        let counts = match music {
            Music::Acid => [16, 64, 256],
            _ => [16, 256, 1024],
        };
        for voices in counts {
            for frames in [64, 128, 512] {
                let id = BenchmarkId::new(format!("{voices} voices"), format!("{frames} frames"));
                let mut stage = None;
                group.throughput(Throughput::Elements(u64::from(voices) * frames as u64));
                group.bench_function(id, |bencher| {
                    let stage = stage.get_or_insert_with(|| Stage::new(music, voices, frames));
                    bencher.iter_custom(|count| (0..count).map(|_| stage.callback()).sum());
                    stage.assert_nothing_lost();
                });
            }
        }
    }
}

/// A burst of 4,096 grains in a quarter of a second, from the pattern to the frames.
pub(crate) fn striate(criterion: &mut Criterion) {
    const PIECE: &str = "setcps 4\n\nd1 $ striate 512 $ s \"breaks165*8\" # gain 0.6";
    let library = Library::built_in();
    let renderer = || {
        let mut scheduler = Scheduler::new();
        let (_, loaded) = Piece::load(Source::new("burst.tidal", PIECE), Options::default());
        scheduler.apply(loaded.actions);
        let mut settings = RenderSettings::default();
        settings.cycles = Some(1.into());
        Renderer::new(scheduler, library.clone(), settings)
    };
    let render = |renderer: &mut Renderer| {
        while renderer.next_block().expect("it is short").is_some() {}
        assert!(renderer.notices().next().is_none() && !renderer.played_nothing());
    };
    let mut group = criterion.benchmark_group("striate");
    group.throughput(Throughput::Elements(4096));
    group.bench_function("4096 grains", |bencher| {
        bencher.iter_batched_ref(renderer, render, BatchSize::PerIteration);
    });
}
