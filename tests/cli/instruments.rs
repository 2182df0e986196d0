//! Instruments and effects of a piece: played live, and drawn.

use std::io;

use crate::audio::{Audio, RATE, peak};
use crate::running::{Running, undisturbed};
use crate::studio::Studio;

const ACID: &str = r#"instrument "acid" $ S.moog (S.freq * (1 + 12 * sweep)) (S.control "res" 0.7) (S.saw S.freq) * S.perc 0.005 S.sustain
  where sweep = S.perc 0.001 0.2
"#;

const ORGAN: &str = r#"instrument "acid" $ sum [S.sine (S.freq * k) / k | k <- [1, 2, 3, 4, 6]] * 0.3
"#;

/// The instrument plays on the right, and a stream with noise of its own on the left.
const REST: &str = r#"
effect "drive" $ \x -> tanh (x * S.control "drive" 1)

instrument "tick" $ S.sample "click" 0 1 + S.noise * S.perc 0 0.05 / 8

d1 $ note "0 3 7 10" # s "acid" # pF "res" (range 0.3 0.9 sine) # pF "drive" 4 # pan 1

d2 $ s "tick*7" # pan 0
"#;

#[test]
fn a_save_swaps_an_instrument_while_another_stream_keeps_every_sample() {
    let (recorded, [swapped, removed]) = undisturbed(|studio| {
        let save = |first: &str| studio.write("piece.tidal", format!("setcps 1\n\n{first}{REST}"));
        save(ACID);
        let mut running = Running::on_card(studio, &["piece.tidal", "--record", "set.wav"]);
        // Gives the first whole second of the recording that is sure to be after the last save.
        let play_on = |running: &mut Running| {
            let recorded = || Audio::so_far(&studio.path("set.wav")).left.len();
            let second = (recorded() + RATE * 7 / 10).next_multiple_of(RATE);
            running.wait_until("a second more", |_| recorded() >= second + RATE);
            second
        };
        running.wait_until("a second", |_| {
            Audio::so_far(&studio.path("set.wav")).left.len() >= RATE
        });
        save(ORGAN);
        running.wait_for("the instrument \"acid\" comes from line 3");
        save(&ORGAN.replace("S.sine", "S.sinus"));
        running.wait_for("piece.tidal:3:");
        let swapped = play_on(&mut running);
        save("");
        running.wait_for("the instrument \"acid\" is removed");
        let removed = play_on(&mut running);
        assert!(running.log().contains("there is no sound named `acid`"));
        assert_eq!(running.end_with("INT"), Some(0));
        (
            running,
            (Audio::read(&studio.path("set.wav")), [swapped, removed]),
        )
    });
    let render = |first: &str| {
        let seconds = (removed / RATE + 1).to_string();
        Studio::new().render(&format!("{first}{REST}"), &["--seconds", &seconds])
    };
    let (acid, organ) = (render(ACID), render(ORGAN));
    assert!(peak(&acid.left) > 0.3 && recorded.left.starts_with(&acid.left));
    assert!(peak(&acid.right) > 0.1 && recorded.right.starts_with(&acid.right[..RATE]));
    assert!(recorded.right[swapped..][..RATE] == organ.right[swapped..][..RATE]);
    assert_eq!(peak(&recorded.right[removed..][..RATE]), 0.0);
}

/// The height in the spectrogram, from 0 to 1, of its brightest pixel halfway along.
fn brightest(png: Vec<u8>) -> f64 {
    let mut bytes = vec![0; 800 * 440 * 3];
    let decoder = png::Decoder::new(io::Cursor::new(png));
    decoder.read_info().unwrap().next_frame(&mut bytes).unwrap();
    let (top, bottom) = (139, 422);
    let green = |y: &usize| bytes[3 * (y * 800 + 400) + 1];
    let y = (top..bottom).max_by_key(green).unwrap();
    (bottom - y) as f64 / (bottom - top) as f64
}

#[test]
fn a_sound_is_drawn_with_each_frequency_at_its_height() {
    let studio = Studio::new();
    let piece = "instrument \"pure\" $ S.sine S.freq\n\nd1 $ s \"bd*8\"";
    for hz in [200.0, 5000.0_f64] {
        let options = [
            "--sound",
            "pure",
            "--controls",
            &format!("freq {hz}"),
            "-o",
            "out.png",
        ];
        studio.run_on(piece, "draw", &options).succeeded();
        let height = brightest(studio.read("out.png"));
        assert!(
            (height - (hz / 20.0).log(1000.0)).abs() < 0.01,
            "{hz} Hz is at {height}"
        );
    }
}

#[test]
fn any_sound_can_be_drawn_and_one_that_is_silent_is_refused() {
    let studio = Studio::new();
    let draw = |options: &[&str]| {
        studio.run(&[&["draw", "-o", "out.svg", "--samples=banks"], options].concat())
    };
    for (sound, title) in [
        ("stairs:1", "stairs:1  1.00 s, peak -12.9 dB"),
        ("supersaw", "supersaw  1.00 s"),
    ] {
        draw(&["--sound", sound]).succeeded();
        let svg = String::from_utf8(studio.read("out.svg")).unwrap();
        assert!(
            svg.contains(title) && svg.contains("data:image/png;base64,"),
            "{sound}"
        );
    }
    for size in ["16", "17", "60"] {
        draw(&["--sound", "click", "--width", size, "--height", size]).succeeded();
    }
    draw(&["--sound", "<b>"]).assert_fails(1, "there is no sound named `<b>`");
    draw(&["--sound", "bd", "--controls", "gain 0"]).assert_fails(1, "`bd` makes no sound");
    draw(&["--sound", "bd", "--controls", "degradeBy 1 (gain 1)"])
        .assert_fails(1, "there is no note");
    draw(&["--sound", "bd", "--controls", "sine"]).assert_fails(2, "--controls takes controls");
    draw(&["--expr", "sine"]).assert_fails(2, "--samples is for drawing a sound");
}
