//! What every sound of the kit must have, and the tuning of the pitched ones.

use std::f32::consts::TAU;

use fundsp::math::{amp_db, midi_hz};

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
    let wave = |f: fn(f32) -> f32| signal::record(1.0, |t| f(TAU * hz * t));
    dot(audio, &wave(f32::sin)).hypot(dot(audio, &wave(f32::cos)))
}

#[test]
fn every_sound_has_its_level_starts_and_ends_at_rest_and_differs_from_the_one_before() {
    for bank in BANKS {
        let mut before = Vec::new();
        for n in 0..bank.sounds {
            let (audio, name) = (audio(bank, n), format!("{}:{n}", bank.name));
            let (db, wanted) = (
                amp_db(loudest(&audio)),
                bank.recipes[n % bank.recipes.len()].db,
            );
            assert!((db - wanted).abs() < 2.5, "{name} is at {db} dB");
            assert!(audio.iter().all(|x| x.abs() <= 1.0), "{name} clips");
            assert!(
                audio[0].abs() < 1e-3 && audio[audio.len() - 1].abs() < 1e-3,
                "{name} clicks"
            );
            let sizes = (dot(&audio, &audio) * dot(&before, &before)).sqrt();
            assert!(
                dot(&audio, &before) <= 0.97 * sizes,
                "{name} is like the one before"
            );
            before = audio;
        }
    }
}

#[test]
fn pitched_banks_are_in_tune() {
    let arpy = [60, 62, 65, 67, 69, 72, 74, 77, 79, 81, 84];
    for (name, notes) in [("arpy", &arpy[..]), ("bass", &[31; 4])] {
        for (n, &note) in notes.iter().enumerate() {
            let audio = audio(named(name), n);
            let at = |cents: f32| strength(&audio, midi_hz(note as f32 + cents / 100.0));
            assert!(at(0.0) > at(-15.0) && at(0.0) > at(15.0), "{name}:{n}");
            assert!(at(0.0) > 20.0 * at(-1200.0), "{name}:{n} is an octave low");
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
