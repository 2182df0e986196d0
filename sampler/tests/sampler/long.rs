//! Files that are read as they play.

use std::fs::File;
use std::io::{Seek, SeekFrom, Write};

use tempfile::TempDir;
use tidal_sampler::Param::*;
use tidal_sampler::{Engine, Library, Param, Sound};

use crate::files::{folder, wav};
use crate::rig::*;

const HOUR: usize = 3600 * RATE as usize;
/// Three seconds of stereo, which are all that is not silent. They start at minute 45.
const PASSAGE: usize = 3 * RATE as usize;
const FROM: usize = HOUR / 4 * 3;

fn passage() -> Vec<i16> {
    let mut random = fastrand::Rng::with_seed(1);
    (0..2 * PASSAGE).map(|_| random.i16(-8000..8000)).collect()
}

/// The bank `hour`, whose file takes no room where the system has holes, and the bank `passage`.
fn library() -> (TempDir, Library) {
    let short = wav(2, RATE, &passage(), 0);
    let header = [&short[..40], &(4 * HOUR as u32).to_le_bytes()].concat();
    let folder = folder(&[("hour/0.wav", header), ("passage/0.wav", short.clone())]);
    let mut file = File::options()
        .write(true)
        .open(folder.path().join("hour/0.wav"))
        .unwrap();
    file.set_len(44 + 4 * HOUR as u64).unwrap();
    file.seek(SeekFrom::Start(44 + 4 * FROM as u64)).unwrap();
    file.write_all(&short[44..]).unwrap();
    let library = Library::new(&[&folder]).unwrap();
    (folder, library)
}

fn two_seconds(sound: &Sound, values: &[(Param, f64)]) -> Audio {
    let (mut engine, mut handle) = Engine::new(RATE);
    handle.play(voice(sound, &[&[(Pan, 0.5)], values].concat(), 0));
    let renders = (0..24).flat_map(|_| {
        handle.wait_for_disk();
        render(&mut engine, 4000)
    });
    renders.collect()
}

#[test]
fn part_of_an_hour_sounds_as_it_does_from_memory() {
    let (_folder, library) = library();
    let [hour, short] = ["hour", "passage"].map(|name| library.load(name, 0.0).unwrap());
    assert_eq!(
        (hour.seconds(), hour.channels(), hour.flaw()),
        (3600.0, 2, None)
    );
    let place = |share: f64| (FROM as f64 + share * PASSAGE as f64) / HOUR as f64;
    let ways: [&[(Param, f64)]; 5] = [
        &[],
        &[(Speed, -1.3)],
        &[(Speed, 7.0), (Loop, 9.0)],
        &[(Accelerate, 1.0)],
        &[(Timescale, 1.5)],
    ];
    for way in ways {
        let from_disk = two_seconds(
            hour,
            &[way, &[(Begin, place(0.25)), (End, place(0.75))]].concat(),
        );
        let from_memory = two_seconds(short, &[way, &[(Begin, 0.25), (End, 0.75)]].concat());
        let both = from_disk
            .as_flattened()
            .iter()
            .zip(from_memory.as_flattened());
        let apart = both.map(|(a, b)| (a - b).abs()).fold(0.0, f32::max);
        assert!(
            apart < 1e-4 && side(&from_disk, 1).iter().any(|&x| x > 0.1),
            "{way:?}: {apart}"
        );
    }
}

#[test]
fn a_voice_of_an_hour_lasts_an_hour_and_holds_under_a_megabyte() {
    let (_folder, library) = library();
    let whole = voice(library.load("hour", 0.0).unwrap(), &[], 0);
    assert_eq!(whole.frames(), HOUR as u64);
    let (_engine, mut handle) = Engine::new(RATE);
    handle.play(whole);
    assert!((100 << 10..1 << 20).contains(&handle.held().bytes));
}
