//! Each part of our own beside the nearest that fundsp has, and the graph runner beside fundsp's `Net`.

use std::hint::black_box;

use cpu_time::ThreadTime;
use fundsp::prelude32::{self as fun, AudioUnit, BufferRef, BufferVec, Net};
use tidal_dsp::Plan;
use tidal_dsp::unit::{Ladder, Line, Oscillator, Partial, Rotor};
use tidal_lang::{Action, Options, Piece, Source};

use crate::stage::RATE;

/// Frames that are made at a time, as in a built-in synth.
const STEP: usize = 32;
const HZ: f32 = 220.0;
const TURNS: f32 = HZ / RATE as f32;

pub(crate) fn report() {
    println!("{:34}{:>9}{:>9}", "nanoseconds a frame", "ours", "fundsp");
    let (mut oscillator, mut saw) = (Oscillator::at(0.0), tuned(fun::saw_hz(HZ)));
    oscillator.tune(TURNS);
    compare(
        "saw",
        each(|_| oscillator.tick().saw()),
        in_blocks(&mut saw),
    );

    let (mut partial, mut sine) = (Partial::default(), tuned(fun::sine_hz(HZ)));
    compare(
        "sine",
        |step| partial.add(TURNS, 1.0, step),
        in_blocks(&mut sine),
    );

    let (mut rotor, mut sines) = (Rotor::default(), [0, 1].map(|_| tuned(fun::sine_hz(HZ))));
    rotor.set_hz(HZ.into(), RATE.into());
    let ours = each(|_| {
        let (cos, sin) = rotor.tick();
        cos + sin
    });
    compare(
        "sine and cosine",
        ours,
        each(|_| sines[0].get_mono() + sines[1].get_mono()),
    );

    let (mut ladder, mut moog) = (Ladder::default(), tuned(fun::moog_hz(1000.0, 0.3)));
    ladder.tune(1000.0 / RATE as f32, 0.3);
    compare(
        "ladder",
        each(|x| ladder.tick(x)),
        each(|x| moog.filter_mono(x)),
    );

    let (mut line, mut tap) = (Line::reaching(480.0), tuned(fun::tap_linear(0.0, 0.01)));
    let ours = each(|x| {
        line.write(x);
        line.between(black_box(240.5))
    });
    let theirs = each(|x| tap.tick(&[x, black_box(0.005)].into())[0]);
    compare("delay line", ours, theirs);
    runner_and_net();
}

/// The same sixteen partials, each with an envelope, as a flat list of steps and as a `Net`.
fn runner_and_net() {
    let code = r#"instrument "x" $ sum [S.sine (220 * k) * S.lowpole k 1 | k <- [1 .. 16]]"#;
    let (_, loaded) = Piece::load(Source::new("bench.tidal", code), Options::default());
    let [Action::Define { graph, .. }] = &loaded.actions[..] else {
        panic!("{code} defines nothing");
    };
    let partial = |k: u8| {
        let wave = Net::wrap(Box::new(fun::dc(HZ * f32::from(k)))) >> fun::sine();
        wave * (Net::wrap(Box::new(fun::dc((1.0, f32::from(k))))) >> fun::lowpole())
    };
    let mut net = tuned((2..=16).fold(partial(1), |sum, k| sum + partial(k)));
    let start = || Plan::by_default(graph).start([]);
    let starting = [
        least(|| drop(black_box(start()))),
        least(|| drop(black_box(net.clone()))),
    ];
    let (mut runner, mut output) = (start(), BufferVec::new(1));
    let [mut left, mut right] = [[0.0; 64]; 2];
    let running = [
        least(|| runner.process([black_box(&mut left), &mut right])),
        least(|| net.process(64, &BufferRef::empty(), black_box(&mut output.buffer_mut()))),
    ];
    row("a graph of 32 units", running.map(|block| block / 64.0));
    row(
        "starting it, in microseconds",
        starting.map(|time| time / 1e3),
    );
}

fn tuned<T: AudioUnit>(mut unit: T) -> T {
    unit.set_sample_rate(RATE.into());
    unit.allocate();
    unit
}

/// Fills a step frame by frame, from a slow ramp.
fn each(mut tick: impl FnMut(f32) -> f32) -> impl FnMut(&mut [f32; STEP]) {
    move |step| {
        (0_u8..)
            .zip(step)
            .for_each(|(i, x)| *x = tick(f32::from(i) / 64.0))
    }
}

fn in_blocks(source: &mut impl AudioUnit) -> impl FnMut(&mut [f32; STEP]) {
    let mut output = BufferVec::new(1);
    move |step| {
        source.process(STEP, &BufferRef::empty(), &mut output.buffer_mut());
        step.copy_from_slice(&output.channel_f32(0)[..STEP]);
    }
}

fn compare(
    name: &str,
    mut ours: impl FnMut(&mut [f32; STEP]),
    mut theirs: impl FnMut(&mut [f32; STEP]),
) {
    let mut step = [0.0; STEP];
    let times = [
        least(|| ours(black_box(&mut step))),
        least(|| theirs(black_box(&mut step))),
    ];
    row(name, times.map(|time| time / STEP as f64));
}

fn row(name: &str, [ours, theirs]: [f64; 2]) {
    println!("{name:34}{ours:9.1}{theirs:9.1}");
}

/// The nanoseconds that `work` takes, in the quickest of some rounds.
fn least(mut work: impl FnMut()) -> f64 {
    const CALLS: u32 = 2000;
    let round = |_| {
        let start = ThreadTime::now();
        (0..CALLS).for_each(|_| work());
        start.elapsed().as_secs_f64() * 1e9 / f64::from(CALLS)
    };
    (0..9).map(round).fold(f64::INFINITY, f64::min)
}
