//! Each unit against its formula.

use std::f64::consts::{FRAC_1_SQRT_2, PI, SQRT_2, TAU};

use tidal_lang::Topic;
use tidal_sampler::{Engine, Onset, Param, Params, Voice};

use super::*;

/// A tenth of a second of `signal` is `formula`.
#[track_caller]
fn is(signal: &str, formula: impl Fn(f64) -> f64) {
    assert_follows(&mono(signal, 0.1), 1e-3, formula);
}

/// A tenth of a second of `signal`, once it has settled.
fn settled(signal: &str) -> Vec<f64> {
    mono(signal, 0.3).split_off(9600)
}

/// The overtones of a wave of 200 Hz are as `formula` has them beside the first, and it has nothing else.
#[track_caller]
fn has_overtones(signal: &str, formula: impl Fn(f64) -> f64) {
    let wave = settled(signal);
    let first = level(&wave, 200.0);
    for number in (2..=40).map(f64::from) {
        let expected = (formula(number) / formula(1.0)).abs();
        assert_near(
            level(&wave, 200.0 * number) / first,
            expected,
            0.03 * expected + 1e-3,
        );
    }
    assert!((0.8..1.7).contains(&peak(&wave)), "{}", peak(&wave));
}

/// The most that a wave of 2,210 Hz has at the places that its overtones would alias to, in decibels.
fn aliases(signal: &str) -> f64 {
    let wave = settled(signal);
    let places = (14..22).map(|number| RATE - 2210.0 * f64::from(number));
    20.0 * places
        .map(|hz| level(&wave, hz))
        .fold(0.0, f64::max)
        .log10()
}

/// What `filter` multiplies each frequency by is what `formula` gives for it.
#[track_caller]
fn responds(filter: &str, tolerance: f64, formula: impl Fn(f64) -> f64) {
    const HZ: [f64; 5] = [50.0, 300.0, 1000.0, 1700.0, 6000.0];
    let out = settled(&format!("{filter} (sum (map S.sine {HZ:?}) / 100) * 100"));
    for hz in HZ {
        assert_near(level(&out, hz), formula(hz), tolerance * formula(hz) + 2e-4);
    }
}

/// The size of (a s² + b s + c) / (s² + s / q + 1) at `hz`, for a filter that turns at 1 kHz.
fn two_pole([a, b, c]: [f64; 3], q: f64, hz: f64) -> f64 {
    let w = warped(hz);
    (c - a * w * w).hypot(b * w) / (1.0 - w * w).hypot(w / q)
}

fn warped(hz: f64) -> f64 {
    (PI * hz / RATE).tan() / (PI * 1000.0 / RATE).tan()
}

/// The size of 1 − `pole` z⁻¹ at `hz`.
fn from_pole(pole: f64, hz: f64) -> f64 {
    let (sin, cos) = (TAU * hz / RATE).sin_cos();
    (1.0 - pole * cos).hypot(pole * sin)
}

/// How far a move that is quick at first has got, after the share `u` of its time.
fn natural(u: f64) -> f64 {
    (-4.0 * u.clamp(0.0, 1.0)).exp_m1() / (-4_f64).exp_m1()
}

/// The decibels by which the power around 4 kHz is above that around 500 Hz, for each hertz.
fn tilt(noise: &[f64]) -> f64 {
    let power = |hz: f64| -> f64 {
        let bins = (-8..8).map(|bin| hz + f64::from(bin) * 10.0);
        let pieces = bins.flat_map(|hz| noise.chunks(4800).map(move |piece| level(piece, hz)));
        pieces.map(|level| level * level).sum()
    };
    10.0 * (power(4000.0) / power(500.0)).log10()
}

pub(super) fn correlation(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>() / (rms(a) * rms(b) * a.len() as f64)
}

/// The frames of the built-in `arpy`, as a voice plays them at this `speed`.
fn arpy(speed: f64) -> Vec<f64> {
    let params = Params::new()
        .with(Param::Amp, AMP)
        .with(Param::Speed, speed);
    let onset = Onset {
        frame: 0,
        delta: 1.0,
        cps: 1.0,
        rate: RATE as u32,
    };
    let mut listener = Listener::new("");
    let (engine, mut handle) = Engine::new(RATE as u32);
    handle.play(Voice::new(LIBRARY.load("arpy", 0.0).unwrap(), &params, onset).unwrap());
    listener.engine = engine;
    let [left, _] = listener.play(0.1);
    left
}

#[test]
fn every_unit_is_checked_here_or_with_the_notes() {
    let tests = [
        include_str!("units.rs"),
        include_str!("notes.rs"),
        include_str!("../mixer/input.rs"),
    ]
    .concat();
    let words = Vec::from_iter(tests.split(|c: char| !c.is_alphanumeric() && c != '.'));
    let names = Topic::all().into_iter().flat_map(|topic| topic.names);
    // SuperCollider's are held to what SuperDirt plays.
    let is_own = |name: &str| {
        name.strip_prefix("S.")
            .is_some_and(|it| it.starts_with(char::is_lowercase))
    };
    let unchecked = names.filter(|name| is_own(name) && !words.contains(&&**name));
    assert_eq!(Vec::from_iter(unchecked), [""; 0]);
}

#[test]
fn every_example_sounds_at_a_fair_level_at_any_rate() {
    let topics = Topic::all().into_iter();
    let examples = topics.filter(|topic| topic.example.starts_with("instrument"));
    let examples = Vec::from_iter(examples.filter(|topic| topic.names != ["pFrecv"]));
    assert!(examples.len() > 70);
    let mut faults = Vec::new();
    for (topic, rate) in examples
        .iter()
        .zip([8000, 44_100, 96_000].into_iter().cycle())
    {
        // SuperCollider's units do not keep their inputs below half the rate.
        let rate = if topic.family.starts_with("SuperCollider") {
            48_000
        } else {
            rate
        };
        let mut listener = Listener::at(rate, &format!("{}\n\nall (# amp {AMP})", topic.example));
        let [left, right] = listener.play(0.5);
        let peak = peak(&left).max(peak(&right));
        let mut told = listener.told();
        told.retain(|words| !(topic.names == ["S.input"] && words.contains("no audio input")));
        if !(0.1..3.0).contains(&peak) || !told.is_empty() {
            faults.push(format!("{} at {rate}: {peak} {told:?}", topic.example));
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn arithmetic_is_that_of_numbers() {
    type Formula = fn(f64) -> f64;
    let cases: [(&str, Formula); 25] = [
        ("negate x", |x| -x),
        ("abs x", f64::abs),
        ("signum (x - 2) + signum (x * 0)", |_| -1.0),
        ("recip (x + 2)", |x| (x + 2.0).recip()),
        ("sqrt (x + 1)", |x| (x + 1.0).sqrt()),
        ("exp x", f64::exp),
        ("log (x + 1)", f64::ln_1p),
        ("sin (9 * x)", |x| (9.0 * x).sin()),
        ("cos (pi * x)", |x| (PI * x).cos()),
        ("tan x", f64::tan),
        ("asin x", f64::asin),
        ("acos x", f64::acos),
        ("atan x", f64::atan),
        ("sinh x", f64::sinh),
        ("cosh x", f64::cosh),
        ("tanh (100 * x)", |x| (100.0 * x).tanh()),
        ("asinh x", f64::asinh),
        ("acosh (x + 2)", |x| (x + 2.0).acosh()),
        ("atanh x", f64::atanh),
        ("(x + 1) ** x + x ** 3", |x| (x + 1.0).powf(x) + x.powi(3)),
        ("x ^ 5 - 1 / (x - 2)", |x| x.powi(5) - 1.0 / (x - 2.0)),
        ("mod' (x - 1) 3", |x| x + 2.0),
        ("max x 0.2 - min x (-0.1)", |x| x.max(0.2) - x.min(-0.1)),
        ("sum [x / k | k <- [1 .. 4]]", |x| x * 25.0 / 12.0),
        (
            "fromIntegral (length \"ab\") * realToFrac (1 % 4) * x",
            |x| x / 2.0,
        ),
    ];
    for (code, formula) in cases {
        let moving = format!("let x = S.line (-0.9) 0.9 0.1 in {code}");
        is(&moving, |t| formula(18.0 * t - 0.9));
        is(&format!("let x = S.freq / 400 in {code}"), |_| formula(0.5));
    }
}

#[test]
fn sines_and_phases() {
    is("S.sine S.freq", |t| sine(200.0 * t));
    is("S.sine (-300)", |t| sine(-300.0 * t));
    is("S.phasor 7", |t| 7.0 * t);
    is("S.sineAt (3 * S.time)", |t| sine(3.0 * t));
    is("S.pm 200 (S.sine 50 / 3)", |t| {
        sine(200.0 * t + sine(50.0 * t) / 3.0)
    });
    is("S.impulse 100", |t| {
        f64::from((t * RATE).round() % 480.0 == 0.0)
    });
}

#[test]
fn waves_have_their_overtones() {
    let odd = |number: f64| number % 2.0;
    for phase in [" 200", "At (S.phasor 200)"] {
        let wave = |name: &str| format!("{name}{phase}");
        has_overtones(&wave("S.saw"), |k| 1.0 / k);
        has_overtones(&wave("S.square"), |k| odd(k) / k);
        has_overtones(&wave("S.tri"), |k| odd(k) / (k * k));
    }
    has_overtones("S.pulse 200 0.3", |k| (PI * k * 0.3).sin() / k);
    has_overtones("S.skew 200 0.2", |k| (PI * k * 0.2).sin() / (k * k));
}

#[test]
fn waves_start_at_0_and_rise_and_a_phase_moves_them() {
    for (wave, at_phase) in [
        ("S.saw", "S.sawAt"),
        ("S.square", "S.squareAt"),
        ("S.tri", "S.triAt"),
    ] {
        let plain = mono(&format!("{wave} 100"), 0.1);
        assert!(
            at(&plain, 0.001) > 0.1 && at(&plain, 0.009) < -0.1,
            "{wave}"
        );
        let later = mono(&format!("{at_phase} (S.phasor 100 + 0.25)"), 0.1);
        assert!(correlation(&plain[120..], &later[..4680]) > 0.98, "{wave}");
    }
}

#[test]
fn waves_are_band_limited() {
    assert!(aliases("2 * S.phasor 2210") > -30.0);
    for wave in [
        "S.saw 2210",
        "S.square 2210",
        "S.tri 2210",
        "S.pulse 2210 0.2",
        "S.sawAt (S.phasor 2210)",
        "S.skew 2210 0.05",
    ] {
        assert!(aliases(wave) < -70.0, "{wave}: {}", aliases(wave));
    }
    let plain = aliases("2 * mod' (S.phasor 2210 * 1.7) 1");
    assert!(aliases("S.sync 2210 (2210 * 1.7)") < plain - 8.0);
}

#[test]
fn a_synced_saw_starts_afresh_with_its_master() {
    let wave = mono("S.sync 100 260", 0.1);
    for (frame, got) in wave.iter().enumerate() {
        let phase = ((frame % 480) as f64 * 260.0 / RATE).fract();
        if (0.02..0.98).contains(&phase) && (3..477).contains(&(frame % 480)) {
            assert_near(*got, 2.0 * phase - 1.0, 1e-3);
        }
    }
}

#[test]
fn noises_have_their_slopes() {
    let white = mono("S.noise", 1.0);
    assert_near(rms(&white), 3_f64.sqrt().recip(), 0.01);
    assert_near(tilt(&white), 0.0, 1.5);
    assert_near(tilt(&mono("S.pink", 1.0)), -9.0, 1.5);
    assert_near(tilt(&mono("S.brown", 1.0)), -18.0, 1.5);
    let dust = mono("S.dust 2000", 1.0);
    assert_near(dust.iter().sum(), 2000.0, 150.0);
    assert_near(peak(&dust), 1.0, 1e-3);
}

#[test]
fn equal_noises_are_one_and_another_is_unrelated() {
    is("S.noise - S.noise + S.rand - S.rand", |_| 0.0);
    let [left, right] = stereo("S.stereo S.noise (S.another 1 S.noise)", 0.5);
    assert_near(correlation(&left, &right), 0.0, 0.03);
    is("S.another 2 S.noise - S.another 2 S.noise", |_| 0.0);
    is(
        "S.feedback 0.02 (\\back -> S.another 1 (back + S.line 1 1 1))",
        |t| (t / 0.02 + 1e-6).floor() + 1.0,
    );
}

#[test]
fn a_string_has_its_pitch_and_dies_away_in_its_time() {
    let string = mono("S.pluck 200 1 0", 0.6);
    let first = |from: f64| level(between(&string, from, from + 0.1), 200.0);
    assert_near(20.0 * (first(0.5) / first(0.0)).log10(), -30.0, 1.0);
    assert!(correlation(&string[..2400], &string[240..2640]) > 0.99);
    let damped = mono("S.pluck 200 1 0.9", 0.6);
    let bright = |string: &[f64], from: f64| level(between(string, from, from + 0.01), 4000.0);
    let kept = |string: &[f64]| bright(string, 0.1) / bright(string, 0.0);
    // Each of twenty trips passes a three-point mean, whose gain at half the sample rate is 0.1.
    let trip = 0.55 + 0.45 * (TAU * 4000.0 / RATE).cos();
    assert_near(kept(&damped) / kept(&string), trip.powi(20), 0.02);
}

#[test]
fn samples_play_as_voices_play_them() {
    let (plain, seconds) = (arpy(1.0), LIBRARY.load("arpy", 0.0).unwrap().seconds());
    let frames = (seconds * RATE).round() as usize;
    is("S.sample \"arpy\" 0 1", |t| at(&plain, t));
    assert!(correlation(&mono("S.sample \"arpy\" 0 0.7", 0.1), &arpy(0.7)) > 0.999);
    let last = (frames - 1) as f64 / RATE;
    is(&format!("S.scan \"arpy\" 0 (S.line 0 1 {last})"), |t| {
        at(&plain, t)
    });

    let once = mono("S.sample \"arpy\" 0 1", seconds + 0.1);
    assert_eq!(peak(&once[frames + 2..]), 0.0);
    let looped = mono("S.loop \"arpy\" 0 1", seconds + 0.1);
    assert_follows(&looped[frames..], 1e-3, |t| at(&plain, t));
    let backwards = mono("S.sample \"arpy\" 0 (-1)", seconds);
    assert_follows(&backwards, 1e-3, |t| at(&once, last - t));
    assert!(mono("S.sample \"arpy\" 1 1", 0.1) != plain);
}

#[test]
fn a_wavetable_has_the_shape_of_its_sample() {
    let table = settled("S.wavetable \"bd\" 0 20");
    let scanned = settled("S.scan \"bd\" 0 (S.phasor 20)");
    assert!(correlation(&table, &scanned) > 0.98);
    assert_near(peak(&table), 0.9, 0.1);
    assert!(aliases("S.wavetable \"sn\" 0 2210") < -70.0);
}

#[test]
fn envelopes() {
    is("S.time", |t| t);
    is("S.line 2 (-1) 0.05", |t| 2.0 - 60.0 * t.min(0.05));
    is("S.xline 8 0.5 0.08", |t| {
        8.0 * 0.5_f64.powf(t.min(0.08) / 0.02)
    });
    is("S.perc 0.01 0.06", |t| {
        natural(t / 0.01) - natural((t - 0.01) / 0.06)
    });
    is("S.perc 0 0.06", |t| 1.0 - natural(t / 0.06));
    is("S.env [(0.02, 1), (0, 3), (0.04, -1)]", |t| match t {
        ..0.019_99 => t / 0.02,
        _ => 3.0 - 100.0 * (t.min(0.06) - 0.02),
    });
    let code = "instrument \"x\" $ S.adsr 0.01 0.02 0.4 0.1\n\nd1 $ s \"x\" # sustain 0.05";
    assert_follows(&heard(code, 0.3), 1e-3, |t| {
        let held = natural(t / 0.01) - 0.6 * natural((t - 0.01) / 0.02);
        held * (1.0 - natural((t - 0.05) / 0.1))
    });
}

#[test]
fn smoothing() {
    is("S.decay 0.05 (S.impulse 0)", |t| 0.001_f64.powf(t / 0.05));
    let step = "S.above 0.1 S.time";
    let lagged = mono(&format!("S.lag 0.02 ({step})"), 0.3);
    assert_eq!(at(&lagged, 0.099), 0.0);
    assert_near(at(&lagged, 0.12), 0.5, 0.01);
    assert_near(at(&lagged, 0.29), 1.0, 0.01);
    let followed = mono(
        &format!("S.follow 0.005 0.05 (S.above 0.2 S.time - {step})"),
        0.3,
    );
    assert_near(at(&followed, 0.105), 0.5, 0.02);
    assert_near(at(&followed, 0.25), 0.5, 0.02);
    let held = mono("S.hold 50 (10 * S.time)", 0.1);
    for step in 0..5 {
        let from = 0.02 * f64::from(step);
        assert_follows(between(&held, from + 0.001, from + 0.019), 2e-3, |_| {
            10.0 * from
        });
    }
}

#[test]
fn two_pole_filters() {
    responds("S.lpf 1000 3", 0.01, |hz| {
        two_pole([0.0, 0.0, 1.0], 3.0, hz)
    });
    responds("S.hpf 1000 3", 0.01, |hz| {
        two_pole([1.0, 0.0, 0.0], 3.0, hz)
    });
    responds("S.bpf 1000 4", 0.01, |hz| {
        two_pole([0.0, 0.25, 0.0], 4.0, hz)
    });
    responds("S.notch 1000 2", 0.01, |hz| {
        two_pole([1.0, 0.0, 1.0], 2.0, hz)
    });
    responds("S.allpass 1000 2", 0.01, |_| 1.0);
    is(
        "S.allpass 1000 2 (S.sine 1000) * S.above 0.05 S.time",
        |t| -sine(1000.0 * t) * f64::from(t > 0.05),
    );
    let a = 10_f64.powf(12.0 / 40.0);
    responds("S.bell 1000 2 12", 0.01, |hz| {
        two_pole([1.0, a / 2.0, 1.0], 2.0 * a, hz)
    });
    let shelf = |w: f64| {
        let damping = a.sqrt() * w * SQRT_2;
        a * (a - w * w).hypot(damping) / (1.0 - a * w * w).hypot(damping)
    };
    responds("S.lowShelf 1000 12", 0.01, |hz| shelf(warped(hz)));
    responds("S.highShelf 1000 12", 0.01, |hz| shelf(warped(hz).recip()));
}

#[test]
fn one_pole_filters() {
    let pole = (-TAU * 1000.0 / RATE).exp();
    responds("S.lowpole 1000", 0.01, |hz| {
        (1.0 - pole) / from_pole(pole, hz)
    });
    responds("S.highpole 1000", 0.01, |hz| {
        pole * from_pole(1.0, hz) / from_pole(pole, hz)
    });
    assert!(peak(&settled("S.dcBlock 1")) < 1e-4);
    responds("S.dcBlock", 0.01, |hz| hz / hz.hypot(10.0));
}

#[test]
fn ladders() {
    for resonance in [0.0, 0.6] {
        responds(&format!("S.ladder 1000 {resonance}"), 0.01, |hz| {
            let w = warped(hz);
            let real = 1.0 - 6.0 * w * w + w.powi(4) + 4.0 * resonance;
            real.hypot(4.0 * w * (1.0 - w * w)).recip()
        });
    }
    // Stilson and Smith's stages, each with a zero at half the sample rate.
    let c = 2.0 * 1000.0 / RATE;
    let (gain, pole) = (c * (1.8 - 0.8 * c), 1.0 - 2.0 * (c * PI / 2.0).sin());
    responds("S.moog 1000 0", 0.03, |hz| {
        (gain * from_pole(-1.0, hz) / from_pole(pole, hz)).powi(4)
    });
    let struck = |resonance: f64| peak(&settled(&format!("S.moog 1000 {resonance} (S.impulse 0)")));
    assert!(struck(0.5) < 1e-3 && struck(0.8) > 0.1);
    assert!(peak(&settled("S.moog 8000 0 (50 * S.sine 100)")) <= 1.001);
}

#[test]
fn a_resonator_rings_for_its_time() {
    let ring = mono("S.resonate 1000 0.2 (S.impulse 0)", 0.1);
    assert_follows(&ring[1..], 0.01, |t| {
        let t = t + 1.0 / RATE;
        sine(1000.0 * t + 0.25) * 0.001_f64.powf(t / 0.2)
    });
}

#[test]
fn shapers_and_scales() {
    let shapes = |code: &str, formula: fn(f64) -> f64| {
        // The line misses every place at which a shape jumps.
        let line = format!("{code} (S.line (-3.0003) 2.9997 0.1)");
        is(&line, |t| formula(60.0 * t - 3.0003));
    };
    shapes("S.clip", |x| x.clamp(-1.0, 1.0));
    shapes("S.soft", |x| x / (1.0 + x.abs()));
    shapes("S.fold", |x| (x * PI / 2.0).sin().asin() * 2.0 / PI);
    shapes("S.crush 3", |x| (4.0 * x).round() / 4.0);
    shapes("S.floor", f64::floor);
    shapes("S.above 1", |x| f64::from(x > 1.0));
    shapes("S.range 1 3", |x| 2.0 + x);
    shapes("S.rangex 0.5 2", f64::exp2);
    shapes("S.semitones", |x| (x / 12.0).exp2());
    shapes("S.db", |x| 10_f64.powf(x / 20.0));
    shapes("S.mix 0.25 4", |x| 3.0 + x / 4.0);
    is("S.sampleRate / 48000", |_| 1.0);
}

#[test]
fn delays() {
    let frame = |t: f64| (t * RATE).round() as i32;
    let ramp = |t: f64| (10.0 * t).max(0.0);
    is("S.delay 0.03 (10 * S.time)", |t| ramp(t - 0.03));
    is("S.tap 0.05 (S.line 0.01 0.04 0.1) (10 * S.time)", |t| {
        ramp(t - 0.01 - 0.3 * t)
    });
    let echoes = |t: f64, each: &dyn Fn(i32) -> f64| match frame(t) % 480 {
        0 => each(frame(t) / 480),
        _ => 0.0,
    };
    is("S.comb 0.01 (-0.7) (S.impulse 0)", |t| {
        echoes(t, &|count| (-0.7_f64).powi(count))
    });
    is("S.diffuse 0.01 0.6 (S.impulse 0)", |t| {
        echoes(t, &|count| {
            if count == 0 {
                0.6
            } else {
                0.64 * (-0.6_f64).powi(count - 1)
            }
        })
    });
    is("S.feedback 0.01 (\\back -> S.impulse 0 + back / 2)", |t| {
        echoes(t, &|count| 0.5_f64.powi(count))
    });
}

#[test]
fn a_loop_can_be_as_short_as_a_frame_and_can_cross_the_sides() {
    is("S.feedback 0 (\\back -> S.impulse 0 + 0.999 * back)", |t| {
        0.999_f64.powf(t * RATE)
    });
    is("S.feedback (5 / 48000) (\\back -> 0.001 + back)", |t| {
        0.001 * ((t * RATE / 5.0 + 1e-6).floor() + 1.0)
    });
    let crossed = "S.feedback 0.01 (\\back -> S.stereo (S.impulse 0 + S.right back) (S.left back))";
    let bounces = |side: &[f64]| Vec::from_iter((0..side.len()).filter(|&frame| side[frame] > 0.5));
    let [left, right] = stereo(crossed, 0.05);
    assert_eq!(
        (bounces(&left), bounces(&right)),
        (vec![0, 960, 1920], vec![480, 1440])
    );
    assert_eq!(
        bounces(&mono(&format!("S.left ({crossed})"), 0.05)),
        [0, 960, 1920]
    );
}

#[test]
fn a_chorus_is_the_sound_and_four_copies_that_differ_on_each_side() {
    let [left, right] = stereo("S.chorus 1 (S.impulse 0)", 0.1);
    for side in [&left, &right] {
        assert_near(side[0], 0.2, 1e-3);
        for copy in 1..=4 {
            let from = 0.008 * f64::from(copy);
            assert_near(
                between(side, from - 0.001, from + 0.005).iter().sum(),
                0.2,
                0.01,
            );
        }
    }
    assert!(correlation(&left[1..], &right[1..]) < 0.5);
}

#[test]
fn a_phaser_sweeps_notches_at_its_rate() {
    let swept = mono("S.phaser 2 0.6 (S.sine 1000)", 1.0);
    let levels = Vec::from_iter(swept.chunks(480).map(|piece| level(piece, 1000.0)));
    assert!(peak(&levels) > 1.4 && levels.iter().any(|&level| level < 0.8));
    for (early, late) in levels[5..50].iter().zip(&levels[55..]) {
        assert_near(*early, *late, 0.1);
    }
}

#[test]
fn a_reverb_dies_away_in_about_its_time_and_sooner_above_its_cutoff() {
    for time in [1.0, 2.0] {
        let [left, right] = stereo(
            &format!("S.reverb {time} 20000 (S.lpf 1000 1 (S.impulse 0)) * 10"),
            1.2,
        );
        let fall = 20.0 * (rms(between(&left, 0.3, 0.5)) / rms(between(&left, 1.0, 1.2))).log10();
        assert_near(0.7 * 60.0 / fall, time, 0.35 * time);
        assert!(correlation(&left, &right).abs() < 0.3);
    }
    let tail =
        |cutoff: u32| mono(&format!("S.reverb 2 {cutoff} (S.impulse 0)"), 0.6).split_off(9600);
    assert!(tilt(&tail(2000)) < tilt(&tail(20_000)) - 10.0);
}

#[test]
fn stereo_signals() {
    let sides = |signal: &str, expected: [f64; 2]| {
        for (side, expected) in stereo(signal, 0.01).iter().zip(expected) {
            assert_follows(side, 1e-3, |_| expected);
        }
    };
    sides("S.stereo 1 2 * S.stereo 3 4 + 1", [4.0, 9.0]);
    sides("S.left (S.stereo 1 2)", [1.0; 2]);
    sides("S.right (S.stereo 1 2)", [2.0; 2]);
    sides("S.mono (S.stereo 1 2)", [1.5; 2]);
    sides("S.pan 0.5 1", [1.0; 2]);
    sides("S.pan 1 1", [0.0, SQRT_2]);
    sides(
        "S.pan (S.line 0.25 0.25 1) 1",
        [(PI / 8.0).cos(), (PI / 8.0).sin()].map(|x| x / FRAC_1_SQRT_2),
    );
    sides(
        "S.spread [1, 2, 4]",
        [SQRT_2 + 2.0, 2.0 + 4.0 * SQRT_2].map(|x| x / 3_f64.sqrt()),
    );
    let [left, right] = stereo("S.sine (S.stereo 100 300)", 0.1);
    assert_follows(&left, 1e-3, |t| sine(100.0 * t));
    assert_follows(&right, 1e-3, |t| sine(300.0 * t));
}
