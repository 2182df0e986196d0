use std::f64::consts::TAU;

use super::*;
use crate::unit::Oscillator;
use crate::{BLOCK, Bus, Busses, Param, Stereo};

const RATE: f64 = 48e3;

/// SuperDirt's decibels on each side, for one second of middle C at its default gain and pan.
/// `superchip`'s is that without its DC, `superhex`'s that before the limiter, and `superstatic`'s that of its definition as a SynthDef here.
const LEVELS: [f64; 32] = [
    -30.0, -20.0, -19.0, -25.0, -26.0, -21.0, -41.0, -14.0, -31.0, -44.0, -32.0, -21.0, -16.0,
    -17.0, -24.0, -22.0, -25.0, -27.0, -36.0, -41.0, -4.3, -16.0, -22.0, -35.0, -24.0, -23.0,
    -25.0, -15.0, -20.0, -30.0, -24.0, -29.0,
];

fn named(name: &str) -> Synth {
    *Synth::ALL.iter().find(|synth| synth.name == name).unwrap()
}

/// The first channel, read `run` frames at a time.
fn read(synth: Synth, params: &Params, seconds: f64, run: usize) -> Vec<f32> {
    let mut player = synth.play(params, seconds, RATE);
    let (mut block, mut signal) = (Stereo::default(), Vec::new());
    let frames = (seconds * RATE) as usize;
    while signal.len() < frames {
        player.read(&mut block, BLOCK - run..BLOCK);
        signal.extend(&block[0][BLOCK - run..]);
    }
    signal.truncate(frames);
    signal
}

fn play(synth: Synth, params: &Params, seconds: f64) -> Vec<f32> {
    read(synth, params, seconds, BLOCK)
}

fn power(signal: &[f32]) -> f64 {
    signal.iter().map(|&x| f64::from(x * x)).sum::<f64>() / signal.len() as f64
}

/// The size of the sine at `hz`.
fn partial(signal: &[f32], hz: f64) -> f64 {
    let (mut real, mut imaginary) = (0.0, 0.0);
    for (i, &x) in signal.iter().enumerate() {
        let x = f64::from(x) * (1.0 - (TAU * i as f64 / signal.len() as f64).cos());
        let (sin, cos) = (TAU * hz * i as f64 / RATE).sin_cos();
        (real, imaginary) = (real + x * cos, imaginary + x * sin);
    }
    2.0 * real.hypot(imaginary) / signal.len() as f64
}

/// Its controls, for operator 2 and stage 1.
fn controls(synth: Synth) -> Vec<&'static str> {
    let spell = |name: &&str| &*name.replace('#', "2").replace('%', "1").leak();
    synth.controls.iter().map(spell).collect()
}

#[test]
fn each_has_superdirts_level_and_a_sound_of_its_own() {
    // The last six have not been measured. They are held to their formulas below.
    assert_eq!(Synth::ALL.len(), LEVELS.len() + 6);
    let mut heard: Vec<Vec<f32>> = Vec::new();
    for (&synth, expected) in Synth::ALL.iter().zip(LEVELS) {
        let signal = play(synth, &Params::new(), 1.0);
        // `superstatic` differs by many decibels from note to note.
        let within = if synth.name == "superstatic" {
            6.0
        } else {
            2.5
        };
        let level = 10.0 * (power(&signal) * 0.4 * 0.4 / 2.0).log10();
        assert!((level - expected).abs() < within, "{synth:?}: {level} dB");
        for other in &heard {
            let shared: f32 = signal.iter().zip(other).map(|(x, y)| x * y).sum();
            let likeness = f64::from(shared) / RATE / (power(&signal) * power(other)).sqrt();
            assert!(likeness.abs() < 0.95, "{synth:?}: {likeness}");
        }
        heard.push(signal);
    }
}

/// Some controls only shape what another one turns on.
fn with_all_turned_on() -> Params {
    let mut base = Params::new()
        .with(Param::Accelerate, 0.1)
        .with(Param::Note, 2.0);
    for name in [
        "slide", "perc", "lfodepth", "feedback", "mod22", "pitch1", "pitch2",
    ] {
        base.set_own(name, 0.4);
    }
    base.set_own("cycle", 5.4);
    base.set_own("decay", 2.5);
    base
}

/// A tenth of a second in which `control` follows a bus, which is set to `value` before the block `at`.
fn following(synth: Synth, control: &'static str, at: usize, value: f64) -> Vec<f32> {
    let (mut params, busses, bus) = (with_all_turned_on(), Busses::default(), Bus::new(3.0));
    params.follow_own(control, bus);
    let (mut player, mut block) = (synth.play(&params, 0.1, RATE), Stereo::default());
    player.connect(&busses);
    let mut next = |number| {
        if number == at {
            busses.set(bus, value);
        }
        player.read(&mut block, 0..BLOCK);
        block[0].0
    };
    (0..37).flat_map(&mut next).collect()
}

#[test]
fn every_control_can_follow_a_bus_while_its_note_sounds() {
    for &synth in Synth::ALL.iter().filter(|synth| synth.name != "dirac") {
        let plain = play(synth, &with_all_turned_on(), 0.1);
        for name in controls(synth).into_iter().chain(["freq"]) {
            assert!(synth.can_move(name));
            let changes = [0.7, 700.0, 0.1, 0.0].into_iter().any(|value| {
                let moved = following(synth, name, 1, value);
                assert_eq!(moved[..BLOCK], plain[..BLOCK], "{name} of {synth:?}");
                moved != plain[..moved.len()]
            });
            assert!(changes, "{name} of {synth:?}");
        }
    }
}

#[test]
fn a_note_starts_at_the_value_of_its_bus() {
    let cases = [
        ("supersquare", "voice", 0.2),
        ("supersaw", "decay", 0.8),
        ("superhammond", "voice", 5.0),
        ("superfm", "ratio2", 3.0),
        ("superpiano", "muffle", 0.1),
        ("superchip", "speedFreq", 0.0),
    ];
    for (synth, control, value) in cases {
        let (moved, mut params) = (
            following(named(synth), control, 0, value),
            with_all_turned_on(),
        );
        params.set_own(control, value);
        assert!(
            moved == play(named(synth), &params, 0.1)[..moved.len()],
            "{synth}"
        );
    }
    let retuned = following(named("superzow"), "freq", 0, 1000.0);
    assert!(partial(&retuned, 1005.0) > 10.0 * partial(&retuned, 295.0));
}

#[test]
fn every_control_changes_the_sound() {
    for &synth in Synth::ALL {
        let base = with_all_turned_on();
        let plain = play(synth, &base, 0.1);
        for name in controls(synth) {
            assert!(synth.takes(name));
            let mut params = base.clone();
            let changes = [0.7, 700.0, 0.1].into_iter().any(|value| {
                params.set_own(name, value);
                play(synth, &params, 0.1) != plain
            });
            assert!(changes, "{name} of {synth:?}");
        }
        let higher = play(synth, &base.with(Param::Note, 7.0), 0.1);
        assert_eq!(higher == plain, synth.name == "dirac", "note of {synth:?}");
    }
}

#[test]
fn numbered_controls_stop_at_the_last_operator_and_stage() {
    let takes = [
        "mod16", "egrate64", "mod17", "egrate65", "amp", "amp0", "amp#",
    ];
    assert_eq!(
        takes.map(|name| named("superfm").takes(name)),
        [true, true, false, false, false, false, false]
    );
}

#[test]
fn absurd_values_give_bounded_sound() {
    let shared = [
        Param::N,
        Param::Note,
        Param::Freq,
        Param::Speed,
        Param::Accelerate,
    ];
    for &synth in Synth::ALL {
        for value in [0.0, -1.0, 1e-30, 100.0, f64::INFINITY, f64::NEG_INFINITY] {
            let mut events = shared
                .map(|param| Params::new().with(param, value))
                .to_vec();
            let mut all = shared
                .iter()
                .fold(Params::new(), |all, &param| all.with(param, value));
            for name in controls(synth) {
                let mut alone = Params::new();
                alone.set_own(name, value);
                all.set_own(name, value);
                events.push(alone);
            }
            events.push(all);
            for params in events {
                let signal = play(synth, &params, 0.01);
                // These two are left to the orbit's limiter.
                let loudest = match synth.name {
                    "supergong" => 4e4,
                    "superhex" => 1e3,
                    _ => 16.0,
                };
                assert!(
                    signal.iter().all(|x| x.abs() <= loudest),
                    "{synth:?} at {value}"
                );
            }
        }
    }
}

#[test]
fn a_note_repeats_however_it_is_read() {
    for &synth in Synth::ALL {
        let params = Params::new().with(Param::Accelerate, 1.0);
        assert!(
            read(synth, &params, 0.05, 7) == play(synth, &params, 0.05),
            "{synth:?}"
        );
    }
}

#[test]
fn each_pluck_differs() {
    let [first, second] = [1, 2].map(|seed| {
        let mut params = Params::new();
        params.set_seed(seed);
        play(named("supermandolin"), &params, 0.05)
    });
    assert!(first != second);
}

#[test]
fn pitched_synths_are_in_tune() {
    let events = [
        Params::new().with(Param::N, 9.0),
        Params::new()
            .with(Param::N, 3.0)
            .with(Param::Note, 21.0)
            .with(Param::Octave, 4.0),
        Params::new()
            .with(Param::Freq, 220.0)
            .with(Param::Speed, -2.0),
    ];
    for name in [
        "superpiano",
        "superchip",
        "supermandolin",
        "supergong",
        "supersquare",
    ] {
        for params in &events {
            let signal = play(named(name), params, 0.5);
            let [flat, right, sharp] = [436.0, 440.0, 444.0].map(|hz| partial(&signal, hz));
            assert!(right > flat.max(sharp), "{name}");
        }
    }
}

#[test]
fn a_held_piano_note_goes_round_its_loop_without_a_click() {
    for note in [-30.0, -5.0, 20.0] {
        let signal = play(
            named("superpiano"),
            &Params::new().with(Param::Note, note),
            12.0,
        );
        let bend = |it: &[f32]| (it[0] - 2.0 * it[1] + it[2]).abs();
        let sharpest = |second: &[f32]| second.windows(3).map(bend).fold(0.0, f32::max);
        let bends = Vec::from_iter(signal[96_000..528_000].chunks(12_000).map(sharpest));
        assert!(bends[0] > 0.0);
        assert!(
            bends.windows(2).all(|it| it[1] < 2.0 * it[0]),
            "{note}: {bends:?}"
        );
    }
}

#[test]
fn waves_do_not_alias() {
    let waves: [fn(&Oscillator) -> f32; 3] = [
        Oscillator::saw,
        |wave| wave.pulse(0.3),
        |wave| wave.triangle(0.1),
    ];
    for wave in waves {
        let mut oscillator = Oscillator::at(0.0);
        oscillator.tune(3700.0 / 48e3);
        let signal: Vec<f32> = (0..9600).map(|_| wave(oscillator.tick())).collect();
        assert!(partial(&signal, 3700.0) > 0.6);
        for harmonic in 8..=20 {
            let alias = partial(&signal, RATE - 3700.0 * f64::from(harmonic));
            assert!(alias < 1e-4, "harmonic {harmonic} folds back at {alias}");
        }
    }
}

/// Checks a tenth of a second at 400 Hz against a `formula` of its seconds. A synth moves its settings
/// every 32 frames, which in so short a note leaves it a few per cent off.
fn assert_follows(
    name: &str,
    own: &[(&'static str, f64)],
    within: f64,
    formula: impl Fn(f64) -> f64,
) {
    let mut params = Params::new().with(Param::Freq, 400.0);
    own.iter()
        .for_each(|&(name, value)| params.set_own(name, value));
    let signal = play(named(name), &params, 0.1);
    let apart = |(i, &x): (usize, &f32)| (f64::from(x) - formula(i as f64 / RATE)) as f32;
    let error = Vec::from_iter(signal.iter().enumerate().map(apart));
    let share = (power(&error) / power(&signal)).sqrt();
    assert!(share < within, "{name}: {share}");
}

/// Up in `rise` and down in `fall`, both with a curve of −1.
fn struck(t: f64, rise: f64, fall: f64) -> f64 {
    let moved = |u: f64| (-u).exp_m1() / (-1.0_f64).exp_m1();
    if t < rise {
        moved(t / rise)
    } else {
        1.0 - moved((t - rise) / fall)
    }
}

/// The same as the level of a note, which goes in a straight line to where that was a block earlier.
fn panned(t: f64, rise: f64, fall: f64) -> f64 {
    let blocks = t * RATE / 64.0;
    let [from, to] =
        [1.0, 0.0].map(|back| struck((blocks.floor() - back).max(0.0) * 64.0 / RATE, rise, fall));
    from + (to - from) * blocks.fract()
}

#[test]
fn the_small_stock_synths_follow_their_formulas() {
    let cos = |turns: f64| (TAU * turns).cos();
    let sin = |turns: f64| (TAU * turns).sin();
    assert_follows("dirac", &[], 1e-9, |t| f64::from(t == 0.0));
    let bell = |x: f64| (-x * x / (2.0 * 0.3 * 0.3)).exp();
    assert_follows("gabor", &[], 0.005, |t| {
        cos(400.0 * t) * (bell(20.0 * t - 1.0) - bell(1.0)) / (1.0 - bell(1.0))
    });
    assert_follows("cyclo", &[("cycle", 2.5)], 0.03, |t| {
        let sines = (1..=16).map(|k| sin(400.0 * (1.0 + 2.5 % f64::from(k)) * t));
        panned(t, 0.001, 0.099) * sines.sum::<f64>() / 16.0
    });
    // With no harmonics gained, it is a chord of cosines.
    assert_follows("imp", &[("end", 0.0)], 0.05, |t| {
        panned(t, 0.001, 0.099)
            * [400.0, 500.0, 568.0, 604.0]
                .map(|hz| cos(hz * t))
                .iter()
                .sum::<f64>()
    });
    for (name, hz, slow) in [("psin", 400.0, 40.0), ("pmsin", 455.0, 14.14)] {
        assert_follows(name, &[], 0.03, |t| {
            let level = struck(t, 0.002, 0.1);
            let bend = |k: f64| (1.0 - 10.0 * t) * 10.0 * level / k * sin(slow * k * t) / TAU;
            panned(t, 0.002, 0.1) * (1..=5).map(|k| cos(hz * t + bend(k.into()))).sum::<f64>()
        });
    }
}

#[test]
fn imp_gains_harmonics_of_one_level_and_none_folds_back() {
    let signal = play(named("imp"), &Params::new().with(Param::Freq, 1013.0), 1.0);
    let [first, nineteenth, folded] =
        [1013.0, 19.0 * 1013.0, RATE - 27.0 * 1013.0].map(|hz| partial(&signal[24_000..], hz));
    assert!((nineteenth / first - 1.0).abs() < 0.02 && folded < first / 100.0);
}
