//! What SuperCollider's oscillators, filters, shapers, delays and reverbs give, frame by frame.

use std::f64::consts::{FRAC_1_PI, FRAC_1_SQRT_2, FRAC_2_PI, TAU};
use std::sync::Arc;

use tidal_dsp::Plan;
use tidal_graph::{Graph, GraphError, Pace, Patch, Purpose, Signal, Style, Ugen};

const RATE: f64 = 48_000.0;

/// A unit at audio rate. Its last inputs have their defaults.
fn unit(name: &str, inputs: &[Signal]) -> Signal {
    let ugen = Ugen::find(name).unwrap();
    let rest = ugen.ports[inputs.len()..].iter();
    let rest = rest.map(|port| Signal::from(port.default.unwrap()));
    let inputs = Vec::from_iter(inputs.iter().cloned().chain(rest));
    ugen.call(&Patch::default(), Pace::Audio, &inputs).unwrap()
}

fn source(name: &str, settings: &[f64]) -> Signal {
    unit(name, &Vec::from_iter(settings.iter().map(|&it| it.into())))
}

fn through(name: &str, x: &Signal, settings: &[f64]) -> Signal {
    let settings = settings.iter().map(|&it| it.into());
    unit(
        name,
        &Vec::from_iter([x.clone()].into_iter().chain(settings)),
    )
}

/// One impulse, on the second frame.
fn click() -> Signal {
    source("Impulse", &[1.0, 1.0 - 0.5 / RATE])
}

/// A second of its first channel.
fn heard(signal: &Signal) -> Vec<f32> {
    let signals = [&Signal::of_channels(&[]), &signal.split().next().unwrap()];
    let graph = Graph::prepare_in(
        (Purpose::Instrument, Style::SynthDef),
        "test",
        signals,
        Arc::default(),
    );
    let mut frames = vec![0.0; RATE as usize];
    Plan::by_default(&Arc::new(graph.unwrap()))
        .start([])
        .process([&mut frames[..]]);
    frames
}

/// The level of a whole number of hertz in the last half of a second.
fn level_at(frames: &[f32], hz: f64) -> f64 {
    let half = &frames[frames.len() / 2..];
    let part = |wave: fn(f64) -> f64| -> f64 {
        let weighted =
            |(frame, &x): (usize, &f32)| f64::from(x) * wave(TAU * hz * frame as f64 / RATE);
        half.iter().enumerate().map(weighted).sum()
    };
    2.0 * part(f64::sin).hypot(part(f64::cos)) / half.len() as f64
}

fn decibels(frames: &[f32]) -> f32 {
    10.0 * (frames.iter().map(|x| x * x).sum::<f32>() / frames.len() as f32).log10()
}

#[track_caller]
fn assert_near(name: &str, found: impl Into<f64>, wanted: f64, slack: f64) {
    let found = found.into();
    assert!(
        (found - wanted).abs() <= slack,
        "{name}: {found}, and not {wanted}"
    );
}

#[test]
fn filters_have_their_gain_at_their_frequency() {
    let sine = source("SinOsc", &[1000.0]);
    let cases: [(&str, &[f64], f64); 15] = [
        ("LPF", &[], FRAC_1_SQRT_2),
        ("HPF", &[], FRAC_1_SQRT_2),
        ("RLPF", &[0.25], 4.0),
        ("RHPF", &[0.25], 4.0),
        ("BPF", &[0.3], 1.0),
        ("BRF", &[0.3], 0.0),
        ("Resonz", &[0.1], 1.0),
        ("MidEQ", &[0.5, 20.0], 10.0),
        ("BLowPass4", &[0.25], 4.0),
        ("BHiPass4", &[0.25], 4.0),
        ("Notch", &[0.5], 0.0),
        ("BBandStop", &[1.0], 0.0),
        ("BPeakEQ", &[0.5, -20.0], 0.1),
        ("BLowShelf", &[1.0, 40.0], 10.0),
        ("BHiShelf", &[1.0, -40.0], 0.1),
    ];
    for (name, rest, gain) in cases {
        let frames = heard(&through(name, &sine, &[&[1000.0], rest].concat()));
        assert_near(name, level_at(&frames, 1000.0), gain, 0.001 + gain / 100.0);
    }
}

#[test]
fn a_very_low_high_pass_takes_out_an_offset_and_adds_no_noise() {
    let sine = source("SinOsc", &[10_000.0]) * 0.001;
    let left = through("HPF", &(&sine + 1.0), &[10.0]) - sine;
    assert!(decibels(&heard(&left)[24_000..]) < -110.0);
}

#[test]
fn an_impulse_that_starts_a_note_strikes_a_filter_twice() {
    let frames = heard(&through("Decay", &source("Impulse", &[3.0]), &[0.05]));
    assert_near("the first", frames[0], 1.9971, 1e-4);
    assert_near(
        "the second",
        frames[15_000..17_000].iter().copied().fold(0.0, f32::max),
        1.0,
        1e-4,
    );
    assert_near("its tail", frames[2400] / frames[0], 0.001, 1e-6);
}

#[test]
fn a_filter_gets_over_a_frequency_that_blows_it_up() {
    let hz = source("LFPulse", &[0.5, 0.0, 0.1]) * 30_000.0 + 1000.0;
    let frames = heard(&unit("LPF", &[source("SinOsc", &[1000.0]), hz]));
    assert_near("LPF", level_at(&frames, 1000.0), FRAC_1_SQRT_2, 0.01);
}

#[test]
fn combs_echo_on_time_whether_they_are_longer_or_shorter_than_a_block() {
    for name in ["CombN", "CombL", "CombC"] {
        for period in [47, 375] {
            // Three echoes are to fall by 60 dB. The time is a little over, since `CombN` rounds it down.
            let seconds = (period as f64 + 1e-4) / RATE;
            let frames = heard(&through(name, &click(), &[0.01, seconds, -3.0 * seconds]));
            for (echo, level) in [0.0, 1.0, -0.1, 0.01].into_iter().enumerate() {
                assert_near(name, frames[1 + echo * period], level, 1e-3);
            }
        }
    }
}

#[test]
fn a_delay_has_room_up_to_a_power_of_two() {
    let frames = heard(&through("DelayN", &click(), &[0.1, 0.125]));
    assert_eq!(frames.iter().position(|&x| x != 0.0), Some(6001));
}

#[test]
fn oscillators_have_the_harmonics_of_their_shapes() {
    let cases = [
        ("LFSaw", [FRAC_2_PI, FRAC_1_PI, 0.212]),
        ("SawDPW", [FRAC_1_PI, 0.159, 0.106]),
        ("DPW4Saw", [FRAC_2_PI, FRAC_1_PI, 0.212]),
        ("LFTri", [0.811, 0.0, 0.09]),
        ("VarSaw", [0.811, 0.0, 0.09]),
        ("LFPar", [1.032, 0.0, 0.038]),
        ("LFCub", [0.986, 0.0, 0.012]),
        ("LFPulse", [FRAC_2_PI, 0.0, 0.212]),
    ];
    for (name, levels) in cases {
        let frames = heard(&source(name, &[202.0]));
        for (harmonic, level) in (1..).zip(levels) {
            assert_near(
                name,
                level_at(&frames, 202.0 * f64::from(harmonic)),
                level,
                0.004,
            );
        }
    }
}

#[test]
fn a_sine_stands_still_past_four_turns_a_frame() {
    let [below, above] = [3.0, 4.0].map(|turns| heard(&source("SinOsc", &[turns * RATE + 1000.0])));
    assert_near("below", level_at(&below, 1000.0), 1.0, 0.01);
    assert!(above.iter().all(|&x| x == 0.0));
}

#[test]
fn only_a_saw_wraps_on_its_way_back() {
    let saw = heard(&source("LFSaw", &[-2.0, 1.0]));
    assert_near("its start", saw[0], 1.0, 1e-3);
    assert_near("a period and a half on", saw[36_000], 0.0, 1e-3);
    assert_near(
        "a triangle",
        heard(&source("LFTri", &[-2.0]))[36_000],
        -6.0,
        1e-3,
    );
}

#[test]
fn a_frequency_shift_leaves_one_side_band() {
    let frames = heard(&through(
        "FreqShift",
        &source("SinOsc", &[1000.0]),
        &[300.0],
    ));
    assert_near("above", level_at(&frames, 1300.0), 1.0, 0.02);
    assert_near("below", level_at(&frames, 700.0), 0.0, 0.02);
}

#[test]
fn a_median_is_the_middle_of_the_last_frames() {
    let noise = through("Hasher", &source("LFSaw", &[1.3]), &[]);
    let (input, output) = (
        heard(&noise),
        heard(&unit("Median", &[7.0.into(), noise.clone()])),
    );
    for (window, &found) in input.windows(7).zip(&output[6..]) {
        let mut sorted = window.to_vec();
        sorted.sort_by(f32::total_cmp);
        assert_eq!(found, sorted[3]);
    }
}

#[test]
fn a_limiter_lets_no_peak_past_and_a_normalizer_raises_to_it() {
    let bursts = source("SinOsc", &[1000.0]) * (source("LFPulse", &[2.0]) * 3.0 + 0.1);
    for (name, quiet) in [("Limiter", 0.1), ("Normalizer", 0.5)] {
        let frames = heard(&through(name, &bursts, &[0.5]));
        let peak = |frames: &[f32]| frames.iter().fold(0.0, |peak, x| x.abs().max(peak));
        assert_near(name, peak(&frames[12_000..]), 0.5, 0.005);
        assert_near(name, peak(&frames[18_000..20_000]), quiet, 0.005);
    }
}

#[test]
fn a_bank_with_too_many_partials_is_refused() {
    let prepared = |partials: usize| {
        let bank = unit(
            "Klank",
            &[
                Signal::of_channels(&vec![1.0.into(); 3 * partials]),
                click(),
            ],
        );
        Graph::prepare(Purpose::Instrument, "test", &bank).err()
    };
    assert_eq!(prepared(100), None);
    assert!(matches!(prepared(2000), Some(GraphError::TooCostly(_))));
}

#[test]
fn a_varied_lag_arrives_in_its_time() {
    let frames = heard(&source("VarLag", &[3.0, 0.5, 0.0, 5.0, 1.0]));
    assert_near("halfway", frames[11_999], 2.0, 1e-4);
    assert_eq!(frames[24_000..], [3.0; 24_000]);
}

#[test]
fn dfm1_rings_by_itself_at_its_frequency() {
    for hz in [300.0, 4000.0] {
        let frames = heard(&through("DFM1", &0.0.into(), &[hz, 1.1]));
        let rises = frames[24_000..]
            .windows(2)
            .filter(|it| it[0] < 0.0 && it[1] >= 0.0);
        assert_near("DFM1", 2.0 * rises.count() as f64, hz, hz / 50.0);
    }
}

#[test]
fn reverbs_ring_for_longer_when_they_are_asked_to() {
    let cases: [(&str, [&[f64]; 2]); 4] = [
        ("FreeVerb", [&[1.0, 0.2], &[1.0, 0.9]]),
        ("GVerb", [&[20.0, 0.7], &[20.0, 3.0]]),
        (
            "Greyhole",
            [&[0.05, 0.0, 0.5, 0.5, 0.3], &[0.05, 0.0, 0.5, 0.5, 0.9]],
        ),
        ("JPverb", [&[0.3], &[4.0]]),
    ];
    for (name, settings) in cases {
        let [short, long] =
            settings.map(|it| decibels(&heard(&through(name, &click(), it))[36_000..]));
        assert!(
            long > -80.0 && long > short + 15.0,
            "{name}: {short} and {long} dB"
        );
    }
}
