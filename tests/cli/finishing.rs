//! Making a track or a loop: `render`'s stems by stream, lengths, loudness and fades.

use std::fs;

use crate::audio::{Audio, RATE, clicks, peak};
use crate::studio::Studio;

const NAMED: &str = "p \"bass\" $ s \"stairs*2\" # cut 1 # room 0.3

p \"../Bass\" $ s \"~ ~ ~ click\" # cut 1 # room 0.3

p \"BASS\" $ s \"click*3\" # delay 0.4 # delaytime 0.1

d2 $ s \"~ click\"";

fn difference(one: &[f32], other: &[f32]) -> f32 {
    assert_eq!(one.len(), other.len());
    peak(&Vec::from_iter(one.iter().zip(other).map(|(a, b)| a - b)))
}

/// The names of the stems, and the sum of their left sides.
fn stems(studio: &Studio) -> (Vec<String>, Vec<f32>) {
    let (mut names, mut sum) = (Vec::new(), Vec::new());
    for entry in fs::read_dir(studio.path("stems")).unwrap().flatten() {
        names.push(entry.file_name().into_string().unwrap());
        let left = Audio::read(&entry.path()).left;
        sum.resize(left.len(), 0.0);
        sum.iter_mut().zip(left).for_each(|(sum, it)| *sum += it);
    }
    names.sort();
    (names, sum)
}

fn render(studio: &Studio, code: &str, options: &str) -> crate::studio::Outcome {
    let options = format!("--samples banks -o out.wav {options}");
    let options = Vec::from_iter(options.split_whitespace());
    studio.run_on(&format!("setcps 1\n\n{code}"), "render", &options)
}

#[test]
fn a_stem_has_the_reverb_that_its_attack_got_from_the_tail_of_another_stream() {
    let studio = Studio::new();
    let code = "p \"dry\" $ s \"click*3\"\n\np \"wet\" $ s \"~ click\" # room 0.3";
    render(&studio, code, "--cycles 2 --stems stems --stems-by stream").succeeded();
    assert!(
        difference(
            &stems(&studio).1,
            &Audio::read(&studio.path("out.wav")).left
        ) < 1e-4
    );
}

#[test]
fn streams_that_share_an_orbit_have_stems_that_sum_to_the_mix_however_it_is_finished() {
    for finishing in ["", "--loop", "--lufs -26 --fade-in 0.2 --fade-out 0.5"] {
        let studio = Studio::new();
        let options = format!("--cycles 2 --stems stems --stems-by stream {finishing}");
        let outcome = render(&studio, NAMED, &options).succeeded();
        assert!(!outcome.err.contains("do not sum"), "{}", outcome.err);
        let (names, sum) = stems(&studio);
        assert_eq!(names, ["BASS.wav", "___Bass.wav", "bass-2.wav", "d2.wav"]);
        assert!(difference(&sum, &Audio::read(&studio.path("out.wav")).left) < 1e-4);
        let alone = Audio::read(&studio.path("stems/d2.wav")).left;
        let sounding = (0..alone.len()).filter(|&frame| alone[frame] != 0.0);
        assert_eq!(Vec::from_iter(sounding), [RATE / 2, 3 * RATE / 2]);
    }
}

#[test]
fn stems_that_cannot_sum_to_the_mix_are_pointed_out() {
    let code = "p \"a\" $ s \"stairs\" # amp 2\n\np \"b\" $ s \"stairs\" # amp 2";
    let outcome = render(
        &Studio::new(),
        code,
        "--cycles 1 --stems s --stems-by stream",
    );
    assert!(outcome.succeeded().err.contains("the stems do not sum"));
}

#[test]
fn a_loop_is_what_the_piece_sounds_like_once_it_has_gone_round() {
    let studio = Studio::new();
    let code = "d1 $ s \"~ <click stairs>\" # speed 0.3 # amp 0.1 # delay 0.5 # delaytime 0.3 # delayfb 0.3";
    let whole = studio.render(code, &["--cycles", "24"]).left;
    for excerpt in [["--from=0", "--cycles=2"], ["--from=4", "--cycles=6"]] {
        let looped = studio.render(code, &[&excerpt[..], &["--loop"]].concat());
        assert!(difference(&looped.left, &whole[20 * RATE..22 * RATE]) < 1e-3);
    }
    let bytes = studio.read("out.wav");
    let word = |at: usize| <[u8; 4]>::try_from(&bytes[at..at + 4]).unwrap();
    let number = |at: usize| u32::from_le_bytes(word(at)) as usize;
    let (smpl, acid) = (bytes.len() - 100, bytes.len() - 32);
    assert_eq!([&word(smpl), &word(acid)], [b"smpl", b"acid"]);
    assert_eq!(number(4), bytes.len() - 8);
    assert_eq!(
        [36, 52, 56].map(|at| number(smpl + at)),
        [1, 0, 2 * RATE - 1]
    );
    assert_eq!(
        (number(acid + 20), f32::from_le_bytes(word(acid + 28))),
        (8, 240.0)
    );
}

#[test]
fn the_tails_of_a_loop_do_not_take_it_past_full_scale() {
    let code = "d1 $ s \"stairs\" # speed 0.25 # amp 1";
    let looped = Studio::new().render(code, &["--cycles", "1", "--loop"]);
    assert!((0.9..=1.000_001).contains(&peak(&looped.left)));
}

#[test]
fn an_arrangement_is_rendered_to_its_end() {
    let studio = Studio::new();
    let ur =
        "ur 20 \"a b\" [(\"a\", s \"click\"), (\"b\", ur 3 \"c\" [(\"c\", s \"click\")] [])] []";
    let sections = "[(0, 2, s \"click\"), (5, 7, s \"click\")]";
    for (code, end) in [
        (format!("d1 $ {ur}\n\nd2 $ s \"click\""), 20),
        (format!("d1 $ off 0.25 (# speed 2) $ fast 2 $ {ur}"), 10),
        (format!("d1 $ seqP {sections}"), 7),
        (format!("d1 $ slow 2 $ seqPLoop {sections}"), 14),
    ] {
        let said = render(&studio, &code, "--cycles auto").succeeded().err;
        assert!(said.contains(&format!("ends at cycle {end}\n")), "{said}");
        let said = render(&studio, &code, "").succeeded().err;
        assert_eq!(said.contains("`--cycles auto` renders it"), end > 16);
    }
    let audio = studio.render(&format!("d1 $ {ur}"), &["--cycles", "auto"]);
    assert_eq!(
        (clicks(&audio.left).len(), audio.left.len()),
        (20, 20 * RATE)
    );
    render(&studio, "d1 $ s \"click\"", "--cycles auto").assert_fails(1, "no stream plays an arr");
    render(&studio, &format!("d1 $ timeLoop 2 $ {ur}"), "--cycles auto")
        .assert_fails(1, "does not end within");
}

#[test]
fn a_sine_is_brought_to_the_level_that_the_standard_gives_its_loudness() {
    let studio = Studio::new();
    // By BS.1770, a sine of 997 Hz on both sides has the loudness of its peak.
    let sine = (0..3 * RATE).map(|n| (n as f64 * 997.0 / RATE as f64).fract() as f32);
    studio.add_bank(
        "tone",
        sine.map(|turn| (turn * std::f32::consts::TAU).sin()),
    );
    let said = render(&studio, "d1 $ s \"tone\"", "--cycles 1 --lufs -20").err;
    assert!(
        said.ends_with("loudness -20.0 LUFS, true peak -20.0 dBTP\n"),
        "{said}"
    );
    let level = peak(&Audio::read(&studio.path("out.wav")).left);
    assert!((level - 0.1).abs() < 0.001, "{level}");
    let said = render(&studio, "d1 $ s \"tone\" # amp 0.5 # pan 0", "--cycles 1").err;
    assert!(
        said.ends_with("loudness -9.0 LUFS, peak -6.0 dBFS\n"),
        "{said}"
    );
}

#[test]
fn peaks_stay_under_the_ceiling_and_a_loudness_out_of_reach_is_told() {
    let studio = Studio::new();
    let drums = "d1 $ s \"bd [hh sn] cp hh*2\" # room 0.3";
    let said = render(&studio, drums, "--cycles 4 --lufs -14 --ceiling -3").err;
    assert!(
        said.ends_with("loudness -14.0 LUFS, true peak -3.0 dBTP\n"),
        "{said}"
    );
    assert!(peak(&Audio::read(&studio.path("out.wav")).left) <= 0.708);
    let said = render(&studio, "d1 $ s \"click*4\"", "--cycles 2 --lufs -10").err;
    assert!(said.contains("the peaks are too high"), "{said}");
    assert!(peak(&Audio::read(&studio.path("out.wav")).left) <= 0.892);
}

#[test]
fn a_fade_out_ends_the_file_with_its_last_cycle() {
    let (studio, code) = (Studio::new(), "d1 $ s \"stairs\" # speed 0.1");
    let plain = studio.render(code, &["--cycles=3"]).left;
    let faded = studio.render(code, &["--cycles=3", "--fade-in=1", "--fade-out=1"]);
    assert_eq!(faded.left.len(), 3 * RATE);
    let gains = [RATE / 2, 3 * RATE / 2, 5 * RATE / 2, 3 * RATE - 1]
        .map(|frame| faded.left[frame] / plain[frame]);
    assert!(difference(&gains, &[0.5, 1.0, 0.5, 0.0]) < 1e-4);
}

#[test]
fn what_cannot_be_finished_leaves_the_old_file() {
    let studio = Studio::new();
    studio.write("out.wav", "old");
    let render = |options| render(&studio, "d1 $ s \"stairs\"", options);
    render("--seconds 0.2 --lufs -14").assert_fails(1, "at least 0.4 s");
    render("--lufs 14").assert_fails(2, "from -60 to -5");
    render("--loop --fade-out 1").assert_fails(2, "cannot be used with");
    assert_eq!(studio.read("out.wav"), b"old");
    assert_eq!(studio.files(), ["banks", "out.wav", "piece.tidal"]);
}

#[test]
fn takes_in_a_folder_are_named_by_their_time() {
    let studio = Studio::new();
    for _ in 0..2 {
        let options = ["--cycles=1", "--record=sets/takes", "--listen=off"];
        let outcome = studio.run_on("setcps 20\n\nd1 $ s \"hh\"", "play", &options);
        assert!(outcome.succeeded().err.contains("recording to sets"));
    }
    let takes = Vec::from_iter(fs::read_dir(studio.path("sets/takes")).unwrap().flatten());
    assert_eq!(takes.len(), 2);
    for take in takes {
        let shape = take.file_name().into_string().unwrap();
        let shape = shape.replace(|it: char| it.is_ascii_digit(), "0");
        assert!(["0000-00-00-000000.wav", "0000-00-00-000000-0.wav"].contains(&&*shape));
        assert!(!Audio::read(&take.path()).left.is_empty());
    }
}
