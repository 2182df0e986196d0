//! `render`'s formats, excerpts and stems.

use std::fs;

use crate::audio::{Audio, RATE, clicks, peak};
use crate::studio::Studio;

const BAND: &str = "d1 $ s \"click*3\" # room 0.4 # size 0.5

d3 $ s \"~ stairs\" # delay 0.5 # delaytime 0.2 # cps \"<1 2>\"";

/// The left side of any sound file, as the sampler plays it.
fn decoded(studio: &Studio, name: &str) -> Vec<f32> {
    let bank = name.replace('.', "");
    fs::create_dir(studio.path("banks").join(&bank)).unwrap();
    fs::copy(
        studio.path(name),
        studio.path("banks").join(&bank).join(name),
    )
    .unwrap();
    let code = format!("d1 $ s \"{bank}\" # amp 1 # pan 0");
    studio
        .render(&code, &["--cycles", "1", "--seconds", "0.9"])
        .left
}

#[test]
fn every_format_holds_the_sound_to_its_last_bit_and_repeats() {
    let studio = Studio::new();
    let exact = studio.render(BAND, &["--seconds", "1"]).left;
    studio.write("band.tidal", format!("setcps 1\n\n{BAND}"));
    let (fine, dithered) = (0.5 / 8_388_608.0, 1.5 / 32_768.0);
    for (name, bits, magic, error) in [
        ("a.wav", &["--bits", "16"][..], b"RIFF", dithered),
        ("b.wav", &["--bits", "24"], b"RIFF", fine),
        ("c.flac", &["--bits", "16"], b"fLaC", dithered),
        ("d.FLAC", &[], b"fLaC", fine),
    ] {
        let render = || {
            let common = [
                "render",
                "band.tidal",
                "--samples",
                "banks",
                "--seconds",
                "1",
                "-o",
                name,
            ];
            studio.run(&[&common, bits].concat()).succeeded();
            studio.read(name)
        };
        let bytes = render();
        assert!(bytes.starts_with(magic) && bytes == render(), "{name}");
        let errors: Vec<f32> = decoded(&studio, name)
            .iter()
            .zip(&exact)
            .map(|(a, b)| a - b)
            .collect();
        assert!(
            (0.8 * error..=error).contains(&peak(&errors)),
            "{name}: {}",
            peak(&errors)
        );
    }
}

#[test]
fn an_excerpt_has_the_tails_and_the_tempo_of_what_came_before() {
    let studio = Studio::new();
    let whole = studio.render(BAND, &["--cycles", "4"]);
    let excerpt = studio.render(BAND, &["--from", "2", "--cycles", "4"]);
    // The tempo doubles halfway through cycle 1.
    assert!(excerpt.left == whole.left[7 * RATE / 4..]);
}

#[test]
fn an_excerpt_may_start_far_in_and_lasts_sixteen_cycles_or_its_seconds() {
    let studio = Studio::new();
    let code = "setcps 100\n\nd1 $ s \"<~ click ~ ~ ~>\"";
    let audio = studio.render(code, &["--from", "1000000000"]);
    assert_eq!(clicks(&audio.left), [480, 2880, 5280]);
    assert_eq!(audio.left.len(), 16 * 480);
    let audio = studio.render(code, &["--from", "1/2", "--seconds", "1"]);
    assert_eq!((clicks(&audio.left).len(), audio.left.len()), (20, RATE));
}

#[test]
fn stems_sum_to_the_mix() {
    let studio = Studio::new();
    let mix = studio.render(BAND, &["--cycles", "2", "--stems", "stems"]);
    assert_eq!(fs::read_dir(studio.path("stems")).unwrap().count(), 2);
    let [first, third] =
        ["stems/orbit-00.wav", "stems/orbit-02.wav"].map(|name| Audio::read(&studio.path(name)));
    assert_eq!(third.left.iter().position(|&x| x != 0.0), Some(RATE / 2));
    let sum = first.right.iter().zip(&third.right).map(|(a, b)| a + b);
    assert!(sum.eq(mix.right));
}

#[test]
fn a_stem_that_cannot_be_written_leaves_every_file_as_it_was() {
    let studio = Studio::new();
    fs::create_dir_all(studio.path("stems/orbit-02.wav")).unwrap();
    studio.write("out.wav", "old");
    studio.write("stems/orbit-00.wav", "old");
    studio
        .run_on(
            BAND,
            "render",
            &["--samples", "banks", "-o", "out.wav", "--stems", "stems"],
        )
        .assert_fails(1, "orbit-02.wav: it is not an ordinary file");
    assert_eq!(
        [studio.read("out.wav"), studio.read("stems/orbit-00.wav")],
        [b"old"; 2]
    );
    assert_eq!(fs::read_dir(studio.path("stems")).unwrap().count(), 2);
}

#[test]
fn options_that_contradict_each_other_are_refused() {
    let studio = Studio::new();
    let render = |options: &[&str]| studio.run_on("d1 $ s \"bd\"", "render", options);
    render(&["-o", "a.flac", "--bits", "32"]).assert_fails(2, "FLAC holds 16 or 24");
    render(&["-o", "a.wav", "--bits", "8"]).assert_fails(2, "16, 24, 32");
    render(&["-o", "a.wav", "--from", "4", "--cycles", "4"])
        .assert_fails(2, "must be above --from");
    render(&["-o", "a.wav", "--from=-1"]).assert_fails(2, "below 0");
    render(&["-o", "new/orbit-00.wav", "--stems", "new"]).assert_fails(2, "name of a stem");
    render(&["-o", "a.wav", "--stems", "piece.tidal"]).assert_fails(1, "not a folder");
    render(&["-o", "a.flac", "--seconds", "0"]).assert_fails(1, "cannot be empty");
    assert_eq!(studio.files(), ["banks", "piece.tidal"]);
}
