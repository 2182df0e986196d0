//! What every sound of the kit must have, and the tuning of the pitched ones.

use std::collections::HashSet;
use std::f32::consts::{PI, TAU};
use std::sync::LazyLock;

use fundsp::fft::real_fft;
use fundsp::math::{amp_db, midi_hz};

use super::finish::loudest;
use super::*;
use crate::sound::PADDING;

fn audio(bank: &Bank, n: usize) -> Vec<f32> {
    let sound = bank.synthesise(n);
    sound.padded(0)[PADDING..][..sound.frames()].to_vec()
}

fn named(name: &str) -> &'static Bank {
    BANKS.iter().find(|bank| bank.name == name).unwrap()
}

fn dot(a: &[f32], b: &[f32]) -> f32 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn strength(audio: &[f32], hz: f32) -> f32 {
    let wave = |f: fn(f32) -> f32| timeline::record(1.0, |t| f(TAU * hz * t));
    dot(audio, &wave(f32::sin)).hypot(dot(audio, &wave(f32::cos)))
}

/// The mean frequency above 20 Hz, weighted by power.
fn centroid(audio: &[f32]) -> f32 {
    const SIZE: usize = 16384;
    let padded = [&[0.0; SIZE / 2], audio, &[0.0; SIZE]].concat();
    let (mut moment, mut total) = (0.0, 0.0);
    for window in padded.windows(SIZE).step_by(SIZE / 2) {
        let shape = |(i, x)| x * (PI * i as f32 / SIZE as f32).sin();
        let mut window: Vec<f32> = window.iter().enumerate().map(shape).collect();
        for (bin, value) in real_fft(&mut window).iter().enumerate().skip(7) {
            moment += f64::from(value.norm_sqr() * bin as f32 * RATE / SIZE as f32);
            total += f64::from(value.norm_sqr());
        }
    }
    (moment / total) as f32
}

/// The correlation of the first half seconds, where 1 is the same sound at any level.
fn likeness(a: &[f32], b: &[f32]) -> f32 {
    let [a, b] = [a, b].map(|audio| &audio[..audio.len().min(24_000)]);
    dot(a, b).abs() / (dot(a, a) * dot(b, b)).sqrt()
}

static FIRSTS: LazyLock<Vec<Vec<f32>>> =
    LazyLock::new(|| BANKS.iter().map(|bank| audio(bank, 0)).collect());

#[test]
fn every_stock_bank_has_a_stand_in_of_its_size_level_and_brightness() {
    let rows: Vec<Vec<&str>> = (include_str!("stock.tsv").lines().skip(1))
        .map(|line| line.split('\t').collect())
        .collect();
    let mut unlike = Vec::new();
    for row in &rows {
        let [files, db, hz] = [1, 2, 3].map(|column| row[column].parse::<f32>().unwrap());
        let place = BANKS.iter().position(|bank| bank.name == row[0]).unwrap();
        assert_eq!(BANKS[place].sounds, files as usize, "{}", row[0]);
        assert!(BANKS[place].is_stock, "{}", row[0]);
        let audio = &FIRSTS[place];
        if (amp_db(loudest(audio)) - db).abs() > 9.0 || (centroid(audio) / hz).log2().abs() > 1.0 {
            unlike.push(row[0]);
        }
    }
    // The stock `bubble:0` is all but silent, at -84 dB.
    assert_eq!(unlike, ["bubble"]);
}

#[test]
fn the_two_long_stock_banks_that_were_not_measured_have_stand_ins() {
    for bank in ["pebbles", "padlong"].map(named) {
        assert!(bank.is_stock && bank.sounds == 1 && bank.synthesise(0).seconds() > 15.0);
    }
}

#[test]
fn no_two_banks_share_a_name_or_a_sound() {
    let names: HashSet<_> = BANKS.iter().map(|bank| bank.name).collect();
    assert_eq!(names.len(), BANKS.len());
    let mut alike = Vec::new();
    for (i, a) in FIRSTS.iter().enumerate() {
        for (j, b) in FIRSTS[..i].iter().enumerate() {
            if a.len() < 2 * b.len() && b.len() < 2 * a.len() && likeness(a, b) > 0.98 {
                alike.push((BANKS[i].name, BANKS[j].name));
            }
        }
    }
    assert_eq!(alike, []);
}

#[test]
fn every_recipe_has_its_level_starts_and_ends_at_rest_and_differs_from_the_one_before() {
    let mut faults = Vec::new();
    for (bank, first) in BANKS.iter().zip(&*FIRSTS) {
        let mut before = Vec::new();
        // Each recipe, and a second take of the first.
        for n in 0..bank.sounds.min(bank.rest.len() + 2) {
            let audio = if n == 0 {
                first.clone()
            } else {
                audio(bank, n)
            };
            let ends = audio[0].abs().max(audio[audio.len() - 1].abs());
            let checks = [
                (
                    "level",
                    (amp_db(loudest(&audio)) - bank.recipe(n).db).abs() < 3.0,
                ),
                ("peak", audio.iter().all(|x| x.abs() <= 1.0)),
                ("ends", ends < 1e-3),
                ("variety", n == 0 || likeness(&audio, &before) < 0.97),
            ];
            let failed = checks.iter().filter(|(_, is_met)| !is_met);
            faults.extend(failed.map(|(what, _)| format!("{}:{n} {what}", bank.name)));
            before = audio;
        }
    }
    assert!(faults.is_empty(), "{faults:?}");
}

#[test]
fn a_sound_is_the_same_each_time() {
    for name in [
        "sn",
        "hh",
        "breaks125",
        "numbers",
        "birds",
        "hoover",
        "wind",
    ] {
        assert!(audio(named(name), 1) == audio(named(name), 1), "{name}");
    }
}

#[test]
fn pitched_banks_are_in_tune() {
    let banks: [(&str, &[u8]); 10] = [
        ("arpy", &[60, 62, 65, 67, 69, 72, 74, 77, 79, 81, 84]),
        ("bass", &[31; 4]),
        ("notes", &[61, 63, 85, 87, 90, 92, 94, 66]),
        ("jvbass", &[30, 32, 34, 37, 39, 42]),
        ("moog", &[24, 36, 48]),
        ("pluck", &[46, 45, 57]),
        ("sax", &[57, 69, 59]),
        ("juno", &[24, 48, 72]),
        ("piano", &[60, 61, 62]),
        ("sine", &[60, 61, 62]),
    ];
    for (name, notes) in banks {
        for (n, &note) in notes.iter().enumerate() {
            let audio = audio(named(name), n);
            let at = |cents: f32| strength(&audio, midi_hz(f32::from(note) + cents / 100.0));
            // A short, low note has too few turns to tell finely.
            let off = if note < 40 { 40.0 } else { 15.0 };
            assert!(at(0.0) > at(-off) && at(0.0) > at(off), "{name}:{n}");
            assert!(at(0.0) > 5.0 * at(-1200.0), "{name}:{n} is an octave low");
        }
    }
}

#[test]
fn each_eighth_of_a_break_begins_with_a_hit() {
    for name in ["breaks125", "breaks165"] {
        let audio = audio(named(name), 0);
        let treble: Vec<f32> = audio.windows(2).map(|pair| pair[1] - pair[0]).collect();
        let energy = |from: usize| dot(&treble[from..][..480], &treble[from..][..480]);
        for at in (1..8).map(|eighth| eighth * audio.len() / 8) {
            assert!(energy(at) > 2.0 * energy(at - 481), "{name} at frame {at}");
        }
    }
}
