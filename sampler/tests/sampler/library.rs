//! Finding and decoding sounds.

use std::fs;
use std::path::Path;

use tidal_sampler::{Library, Loader, Lookup};

use crate::files::{folder, wav};
use crate::rig::*;

/// A file that can be told from others by its length.
fn of_length(frames: usize) -> Vec<u8> {
    wav(1, RATE, &vec![1000; frames], 0)
}

#[test]
fn n_counts_files_in_superdirts_order_and_wraps() {
    let folder = folder(&[
        ("x/a.wav", of_length(4)),
        ("x/2.WAV", of_length(2)),
        ("x/B.aif", of_length(3)),
        ("x/10.wav", of_length(1)),
        ("x/0.flac", of_length(5)),
        ("x/._a.wav", of_length(9)),
        ("x/1.txt", of_length(9)),
        ("x/3.wav/inner.wav", of_length(9)),
    ]);
    let library = Library::new(&[&folder]).unwrap();
    let ns = [
        0.0,
        1.0,
        2.0,
        3.0,
        4.0,
        5.0,
        1.7,
        -1.0,
        -0.5,
        f64::NAN,
        f64::INFINITY,
    ];
    assert_eq!(
        ns.map(|n| library.load("x", n).unwrap().frames()),
        [1, 2, 3, 4, 5, 1, 2, 5, 1, 1, 3]
    );
}

#[test]
fn capitals_and_signs_sort_by_their_bytes_in_any_locale() {
    let names = ["x/A#2.wav", "x/A1.wav", "x/a.wav", "x/ab.wav"];
    let folder = folder(&[3, 0, 2, 1].map(|n| (names[n], of_length(n + 1))));
    let library = Library::new(&[&folder]).unwrap();
    let lengths = [0.0, 1.0, 2.0, 3.0].map(|n| library.load("x", n).unwrap().frames());
    assert_eq!(lengths, [1, 2, 3, 4]);
}

#[test]
fn an_earlier_folder_hides_a_later_one_and_both_hide_the_kit() {
    let first = folder(&[("bd/0.wav", of_length(1)), ("cp/notes.txt", vec![])]);
    let second = folder(&[("bd/0.wav", of_length(2)), ("sn/0.wav", of_length(3))]);
    let library = Library::new(&[&first, &second]).unwrap();
    let frames = ["bd", "sn", "cp"].map(|name| library.load(name, 0.0).unwrap().frames());
    assert_eq!(frames, [1, 3, 21_600]);
}

#[test]
fn a_folder_of_audio_files_is_itself_a_bank() {
    let folder = folder(&[
        ("mine/0.wav", of_length(7)),
        ("mine/old/0.wav", of_length(8)),
    ]);
    for path in ["mine", "mine/", "mine/old/.."] {
        let library = Library::new(&[folder.path().join(path)]).unwrap();
        assert_eq!(library.load("mine", 0.0).unwrap().frames(), 7);
        assert!(library.names().any(|name| name == "old"));
    }
}

#[test]
#[cfg(unix)]
fn a_bank_that_cannot_be_listed_says_so_when_it_is_played() {
    let folder = folder(&[]);
    std::os::unix::fs::symlink("unplugged/drive", folder.path().join("bd")).unwrap();
    let error = Library::new(&[&folder])
        .unwrap()
        .load("bd", 0.0)
        .unwrap_err()
        .to_string();
    assert!(error.contains("/bd: No such file"), "{error}");
}

#[test]
fn missing_things_are_named_without_their_control_characters() {
    let error = Library::new(&[Path::new("no/such\n")])
        .err()
        .unwrap()
        .to_string();
    assert!(
        error.starts_with(r"cannot read the samples folder no/such\n: "),
        "{error}"
    );
    let error = Library::built_in().load("../b\x1bd", 0.0).unwrap_err();
    assert_eq!(error.to_string(), r"there is no sound named `../b\u{1b}d`");
}

#[test]
fn a_file_plays_with_its_own_channels_rate_and_level() {
    let folder = folder(&[("x/0.wav", wav(2, 24_000, &[16_384, -8192].repeat(500), 0))]);
    let library = Library::new(&[&folder]).unwrap();
    let params = left(&[(tidal_sampler::Param::Pan, 0.5)]);
    let out = solo(library.load("x", 0.0).unwrap(), &params);
    assert_eq!(out.len(), 1000);
    assert_near(out[500][0], 0.353_553, 1e-5);
    assert_near(out[500][1], -0.176_777, 1e-5);
}

#[test]
fn a_padded_header_and_a_cut_off_end_are_forgiven() {
    let folder = folder(&[
        ("padded/0.wav", wav(1, RATE, &[5; 300], 4)),
        ("cut/0.wav", of_length(9000)[..44 + 2 * 5000 + 1].to_vec()),
    ]);
    let library = Library::new(&[&folder]).unwrap();
    assert_eq!(library.load("padded", 0.0).unwrap().frames(), 300);
    assert_eq!(library.load("cut", 0.0).unwrap().frames(), 5000);
}

#[test]
fn a_bad_file_is_named_with_its_fault() {
    let cases = [
        (vec![], "it holds no audio"),
        (of_length(0), "it holds no audio"),
        (wav(1, 7, &[1; 99], 0), "its sample rate is 7 Hz"),
        (wav(1, 0, &[1; 99], 0), "its sample rate is 0 Hz"),
        (wav(9000, RATE, &[1; 99], 0), "it has 9000 channels"),
        (b"just some words".to_vec(), "it is not WAV, AIFF"),
        (of_length(99)[..30].to_vec(), "or it is damaged"),
    ];
    for (bytes, fault) in cases {
        let folder = folder(&[("x/bad.wav", bytes), ("y/good.wav", of_length(5))]);
        let library = Library::new(&[&folder]).unwrap();
        let error = library.load("x", 0.0).unwrap_err().to_string();
        assert!(
            error.contains("bad.wav: ") && error.contains(fault),
            "{error}"
        );
        assert_eq!(library.load("y", 0.0).unwrap().frames(), 5);
    }
}

#[test]
fn no_damaged_header_byte_makes_a_decoder_panic() {
    let folder = folder(&[("x/0.wav", vec![])]);
    for (at, byte) in (0..44).flat_map(|at| [0, 1, 0x7f, 0xff].map(|byte| (at, byte))) {
        let mut bytes = of_length(100);
        bytes[at] = byte;
        fs::write(folder.path().join("x/0.wav"), bytes).unwrap();
        match Library::new(&[&folder]).unwrap().load("x", 0.0) {
            Ok(sound) => assert!((1..=200).contains(&sound.frames())),
            // This is the message for a panic that was caught.
            Err(error) => assert!(!error.to_string().ends_with(": it is damaged"), "byte {at}"),
        }
    }
}

#[test]
fn the_loader_answers_at_once_and_has_the_sound_later() {
    let folder = folder(&[
        ("x/0.wav", of_length(5)),
        ("x/1.wav", vec![]),
        ("y/0.wav", vec![]),
    ]);
    let loader = Loader::spawn(Library::new(&[&folder]).unwrap()).unwrap();
    assert!(matches!(loader.get("x", 0.0), Lookup::Loading));
    assert!(matches!(loader.get("nothing", 0.0), Lookup::Failed(_)));
    loader.prefetch("y", 0.0);
    loader.prefetch("bd", 0.0);
    while !loader.is_idle() {
        std::thread::yield_now();
    }
    assert!(matches!(loader.get("x", 2.0), Lookup::Ready(sound) if sound.frames() == 5));
    assert!(matches!(loader.get("x", 1.0), Lookup::Ready(_)));
    assert!(matches!(loader.get("y", 0.0), Lookup::Failed(_)));
    assert!(matches!(loader.get("bd", 0.0), Lookup::Ready(_)));
}

#[test]
fn a_file_that_cannot_be_read_has_no_number() {
    let folder = folder(&[
        ("x/a.wav", of_length(1)),
        ("x/b.wav", vec![]),
        ("x/b2.wav", of_length(0)),
        ("x/b3.wav", b"just some words".to_vec()),
        ("x/c.wav", of_length(3)),
    ]);
    let library = Library::new(&[&folder]).unwrap();
    assert_eq!(
        [0.0, 1.0, 2.0].map(|n| library.load("x", n).unwrap().frames()),
        [1, 3, 1]
    );
    let told = Vec::from_iter(library.left_out_of("x").iter().map(ToString::to_string));
    assert_eq!(told.len(), 3);
    assert!(
        told[0].ends_with("b.wav: it holds no audio; `n` passes over it"),
        "{told:?}"
    );
}

#[test]
fn a_file_that_only_superdirt_can_read_keeps_its_number_and_names_its_format() {
    let mut gsm = of_length(99);
    gsm[20] = 0x31;
    let folder = folder(&[
        ("x/a.wav", gsm),
        ("x/b.wav", of_length(2)),
        ("y/a.wma", vec![7; 99]),
    ]);
    let library = Library::new(&[&folder]).unwrap();
    assert_eq!(library.load("x", 1.0).unwrap().frames(), 2);
    for (name, format) in [("x", "GSM 6.10"), ("y", "Windows Media")] {
        let error = library.load(name, 0.0).unwrap_err().to_string();
        assert!(
            error.contains(&format!("its format is {format}")),
            "{error}"
        );
    }
}

#[test]
fn an_accent_may_be_apart_from_its_letter_in_the_folder_or_in_the_piece() {
    let spellings = ["caf\u{e9}", "cafe\u{301}"];
    for on_disk in spellings {
        let folder = folder(&[(&format!("{on_disk}/0.wav"), of_length(7))]);
        let library = Library::new(&[&folder]).unwrap();
        assert_eq!(
            spellings.map(|name| library.load(name, 0.0).unwrap().frames()),
            [7, 7]
        );
    }
}
