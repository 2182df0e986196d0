//! The example pieces.

use std::fs;

use crate::audio::{Audio, RATE, peak};
use crate::studio::Studio;

fn decibels(frames: &[f32]) -> f32 {
    10.0 * (frames.iter().map(|x| x * x).sum::<f32>() / frames.len() as f32).log10()
}

#[test]
fn each_sounds_throughout_at_a_like_level_and_never_meets_the_limiter() {
    let studio = Studio::new();
    let folder = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/examples")).unwrap();
    let paths = folder.map(|entry| entry.unwrap().path());
    let pieces: Vec<_> = paths.filter(|path| path.is_file()).collect();
    assert!(pieces.len() >= 6);
    for piece in pieces {
        let code = fs::read_to_string(&piece).unwrap();
        let said = studio
            .run_on(&code, "render", &["--seconds=12", "-o", "out.wav"])
            .succeeded()
            .err;
        assert!(
            said.lines().all(|line| ["stream", "wrote", "loudness"]
                .iter()
                .any(|word| line.starts_with(word))),
            "{said}"
        );
        let audio = Audio::read(&studio.path("out.wav"));
        for side in [&audio.left, &audio.right] {
            let quietest = side.chunks(RATE).map(decibels).fold(0.0, f32::min);
            let (level, peak) = (decibels(side), peak(side));
            assert!(
                (-28.0..-18.0).contains(&level) && quietest > -36.0 && peak < 0.9,
                "{piece:?}: {level} dB, at least {quietest} dB, peak {peak}"
            );
        }
    }
}

#[test]
fn the_piece_that_pumps_does() {
    let (studio, code) = (Studio::new(), include_str!("../../examples/pump.tidal"));
    let options = ["--cycles=4", "--stems=stems", "-o", "out.wav"];
    studio.run_on(code, "render", &options).succeeded();
    let chords = Audio::read(&studio.path("stems/orbit-01.wav")).left;
    for beat in 1..15 {
        let beat = &chords[beat * RATE * 60 / 124..];
        let [dipped, back] =
            [0.01, 0.38].map(|time| decibels(&beat[(time * RATE as f64) as usize..][..2400]));
        assert!(back - dipped > 9.0, "{dipped} dB, and then {back} dB");
    }
}
