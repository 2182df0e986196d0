//! Files with quirks, with more than two channels, and of other formats.

use std::f32::consts::FRAC_1_SQRT_2;
use std::fs;

use tempfile::TempDir;
use tidal_sampler::{Library, Param, Sound};

use crate::rig::*;

pub(crate) fn folder(files: &[(&str, Vec<u8>)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }
    folder
}

/// A chunk of a WAV file, with no padding.
fn chunk(name: &[u8], body: &[u8]) -> Vec<u8> {
    [name, &(body.len() as u32).to_le_bytes(), body].concat()
}

fn big_chunk(name: &[u8], body: &[u8]) -> Vec<u8> {
    [name, &(body.len() as u32).to_be_bytes(), body].concat()
}

fn riff(chunks: &[&[u8]]) -> Vec<u8> {
    chunk(b"RIFF", &[b"WAVE", &chunks.concat()[..]].concat())
}

/// The body of a format chunk for whole numbers.
fn format(channels: u16, rate: u32, bits: u16) -> Vec<u8> {
    let block = channels.wrapping_mul(bits.div_ceil(8));
    let [tag, channels, size, bits] = [1, channels, block, bits].map(u16::to_le_bytes);
    let [rate, flow] = [rate, rate * u32::from(block)].map(u32::to_le_bytes);
    [&tag[..], &channels, &rate, &flow, &size, &bits].concat()
}

/// A 16-bit WAV file, with `padding` spare bytes in its format chunk.
pub(crate) fn wav(channels: u16, rate: u32, samples: &[i16], padding: usize) -> Vec<u8> {
    let format = [format(channels, rate, 16), vec![0; padding]].concat();
    let data = Vec::from_iter(samples.iter().flat_map(|x| x.to_le_bytes()));
    riff(&[&chunk(b"fmt ", &format), &chunk(b"data", &data)])
}

const FRAMES: usize = 480;

fn level(frame: usize) -> f32 {
    0.5 * (std::f32::consts::TAU * frame as f32 / 48.0).sin()
}

/// The sine as whole numbers of so many `bytes`, the highest first.
fn big_endian(bytes: usize) -> Vec<u8> {
    let sample = |frame| ((level(frame) * 2_f32.powi(31)) as i32).to_be_bytes();
    (0..FRAMES)
        .flat_map(|frame| sample(frame)[..bytes].to_vec())
        .collect()
}

fn little_endian(bytes: usize) -> Vec<u8> {
    (big_endian(bytes)
        .chunks(bytes)
        .flat_map(|it| it.iter().rev().copied()))
    .collect()
}

fn patched(mut file: Vec<u8>, at: usize, bytes: &[u8]) -> Vec<u8> {
    file[at..][..bytes.len()].copy_from_slice(bytes);
    file
}

fn aiff(bits: u8, encoding: &[u8], between: &[u8], sound: &[u8]) -> Vec<u8> {
    let rate = b"\x40\x0e\xbb\x80\0\0\0\0\0\0";
    let common = [
        &[0, 1][..],
        &(FRAMES as u32).to_be_bytes(),
        &[0, bits],
        rate,
        encoding,
    ]
    .concat();
    let form: &[u8] = if encoding.is_empty() {
        b"AIFF"
    } else {
        b"AIFC"
    };
    let chunks = [
        form,
        &big_chunk(b"COMM", &common),
        between,
        &big_chunk(b"SSND", sound),
    ];
    big_chunk(b"FORM", &chunks.concat())
}

/// The same sine in many files, each of which libsndfile reads through.
fn quirks() -> Vec<(&'static str, Vec<u8>)> {
    let (fmt, data) = (
        chunk(b"fmt ", &format(1, RATE, 16)),
        chunk(b"data", &little_endian(2)),
    );
    let plain = || riff(&[&fmt, &data]);
    let with = |other: &[u8]| riff(&[&fmt, other, &data]);
    let sized = |size: u32| patched(plain(), 40, &size.to_le_bytes());
    let deep = |bits, bytes| {
        riff(&[
            &chunk(b"fmt ", &format(1, RATE, bits)),
            &chunk(b"data", &little_endian(bytes)),
        ])
    };
    let extensible = [
        &patched(format(1, RATE, 16), 0, b"\xfe\xff")[..],
        b"\x18\0\x10\0\x04\0\0\0\x01\0",
        &[0; 16],
    ];
    let sizes = [0, 2 * FRAMES as u64, FRAMES as u64, 0]
        .map(u64::to_le_bytes)
        .concat();
    let rf64 = riff(&[
        &chunk(b"ds64", &sizes),
        &fmt,
        &patched(data.clone(), 4, &[0xff; 4]),
        &chunk(b"LIST", &[1; 40]),
    ]);
    let big_format = b"\0\x01\0\x01\0\0\xbb\x80\0\x01\x77\0\0\x02\0\x10";
    let rifx = [
        b"WAVE".to_vec(),
        big_chunk(b"fmt ", big_format),
        big_chunk(b"data", &big_endian(2)),
    ];
    let wide = |name: &[u8], body: &[u8]| {
        [
            name,
            &[9; 12],
            &(body.len() as u64 + 24).to_le_bytes(),
            body,
        ]
        .concat()
    };
    let wave64 = [
        b"wave",
        &[9; 12][..],
        &wide(b"fmt ", &format(1, RATE, 16)),
        &wide(b"data", &little_endian(2)),
    ];
    let sound = |samples: Vec<u8>| [vec![0; 8], samples].concat();
    let plain_aiff = || aiff(16, b"", b"", &sound(big_endian(2)));
    let sun = [24, u32::MAX, 3, RATE, 1].map(u32::to_be_bytes).concat();
    vec![
        ("no size of the whole", patched(plain(), 4, &[0; 4])),
        (
            "a whole that is too short",
            patched(plain(), 4, &(28 + 2 * FRAMES as u32).to_le_bytes()),
        ),
        ("never closed", patched(sized(0), 4, &[8, 0, 0, 0])),
        (
            "data that is a little too long",
            sized(2 * FRAMES as u32 + 4),
        ),
        ("piped out of sox", sized(0x7fff_f000)),
        ("piped out of ffmpeg", sized(u32::MAX)),
        ("a wrong size of a block", patched(plain(), 32, &[7, 0])),
        ("a long fact", with(&chunk(b"fact", &[0; 8]))),
        ("an empty list", with(&chunk(b"LIST", &[]))),
        (
            "a list with no padding inside",
            with(&chunk(b"LIST", b"INFOINAM\x01\0\0\0aISFT\x01\0\0\0b")),
        ),
        (
            "an odd chunk with no padding",
            with(&chunk(b"note", b"odd")),
        ),
        (
            "a chunk with a wrong size",
            with(b"junk\x03\0\0\0\0\0\0\0\0\0\0\0\0\0"),
        ),
        ("the format last", riff(&[&data, &fmt])),
        (
            "a tag in front",
            [&b"ID3\x03\0\0\0\0\x01\0"[..], &[0; 128], &plain()].concat(),
        ),
        (
            "a long extensible format",
            riff(&[&chunk(b"fmt ", &extensible.concat()), &data]),
        ),
        ("12 bits", deep(12, 2)),
        ("20 bits", deep(20, 3)),
        ("24 bits in four bytes", patched(deep(24, 4), 32, &[4, 0])),
        ("RF64", patched(rf64, 0, b"RF64")),
        ("RIFX", big_chunk(b"RIFX", &rifx.concat())),
        ("Wave64", wide(b"riff", &wave64.concat())),
        (
            "AIFF with a size of blocks",
            patched(plain_aiff(), 52, &[0x10]),
        ),
        (
            "AIFF with an offset",
            aiff(
                16,
                b"",
                b"",
                &[&[0, 0, 0, 6][..], &[7; 10], &big_endian(2)].concat(),
            ),
        ),
        (
            "AIFF whose whole is too short",
            patched(plain_aiff(), 4, &[0, 0, 0, 40]),
        ),
        (
            "AIFF with padded markers",
            aiff(
                16,
                b"",
                &big_chunk(b"MARK", &[0; 34]),
                &sound(big_endian(2)),
            ),
        ),
        ("AIFF of 20 bits", aiff(20, b"", b"", &sound(big_endian(3)))),
        (
            "AIFC of 24 bits, low end first",
            aiff(24, b"sowt\0\0", b"", &sound(little_endian(3))),
        ),
        ("Sun", [&b".snd"[..], &sun, &big_endian(2)].concat()),
    ]
}

fn load(name: &str, bytes: Vec<u8>) -> Result<Sound, String> {
    let folder = folder(&[(&format!("x/{name}"), bytes)]);
    let library = Library::new(&[&folder]).unwrap();
    library
        .load("x", 0.0)
        .cloned()
        .map_err(|error| error.to_string())
}

/// Both sides at their own level, with no fade.
fn frames(sound: &Sound) -> Audio {
    let params = left(&[(Param::Pan, 0.5), (Param::FadeTime, 0.0)]);
    (solo(sound, &params)
        .into_iter()
        .map(|frame| frame.map(|x| x / FRAC_1_SQRT_2)))
    .collect()
}

#[test]
fn every_quirk_plays_whole_and_with_no_warning() {
    for (quirk, bytes) in quirks() {
        let sound = load("0.wav", bytes).unwrap_or_else(|error| panic!("{quirk}: {error}"));
        assert_eq!(
            (sound.frames(), sound.rate(), sound.flaw()),
            (FRAMES, RATE, None),
            "{quirk}"
        );
        for (frame, [x, _]) in frames(&sound).into_iter().enumerate() {
            assert!((x - level(frame)).abs() < 1e-4, "{quirk}, frame {frame}");
        }
    }
}

#[test]
fn an_aiff_file_that_is_cut_off_plays_and_says_so() {
    let whole = aiff(16, b"", b"", &[vec![0; 8], big_endian(2)].concat());
    let sound = load("0.aif", whole[..whole.len() - FRAMES].to_vec()).unwrap();
    assert_eq!(sound.frames(), FRAMES / 2);
    assert!(
        sound
            .flaw()
            .unwrap()
            .to_string()
            .contains("the 50% that is there")
    );
}

#[test]
fn empty_data_before_another_chunk_is_no_audio() {
    let file = riff(&[
        &chunk(b"fmt ", &format(1, RATE, 16)),
        &chunk(b"data", &[]),
        &chunk(b"LIST", &[1; 40]),
    ]);
    assert!(
        load("0.wav", file)
            .unwrap_err()
            .ends_with("it holds no audio")
    );
}

/// The files are 0.2 s of a 1 kHz sine of amplitude 0.5, which ffmpeg has encoded.
#[test]
fn compressed_files_play_or_name_their_format() {
    let load = |name| {
        let path = format!(
            "{}/tests/sampler/encoded/{name}",
            env!("CARGO_MANIFEST_DIR")
        );
        load(name, fs::read(path).unwrap())
    };
    for name in [
        "aac.m4a", "alac.m4a", "alac.caf", "mp3.wav", "ima.wav", "ms.wav", "ima4.aif",
    ] {
        let sound = load(name).unwrap_or_else(|error| panic!("{error}"));
        assert!(
            (0.2..0.3).contains(&sound.seconds()) && sound.flaw().is_none(),
            "{name}: {sound:?}"
        );
        let middle = &side(&frames(&sound), 0)[3000..7800];
        let turns = middle
            .windows(2)
            .filter(|pair| pair[0] < 0.0 && pair[1] >= 0.0);
        assert!((99..=101).contains(&turns.count()), "{name}");
        let power = middle.iter().map(|x| x * x).sum::<f32>() / 4800.0;
        assert_near((2.0 * power).sqrt(), 0.5, 0.04);
    }
    assert!(
        load("opus.opus")
            .unwrap_err()
            .contains("its format is Opus")
    );
}

#[test]
fn each_channel_of_a_surround_file_is_mixed_down() {
    let shared = 0.5 * FRAC_1_SQRT_2;
    let expected = [
        [0.5, 0.0],
        [0.0, 0.5],
        [shared; 2],
        [0.25; 2],
        [shared, 0.0],
        [0.0, shared],
    ];
    for (channel, expected) in expected.into_iter().enumerate() {
        let mut frame = [0; 6];
        frame[channel] = 16_384;
        let sound = load("0.wav", wav(6, RATE, &frame.repeat(100), 0)).unwrap();
        let heard = frames(&sound)[50];
        (0..2).for_each(|side| assert_near(heard[side], expected[side], 1e-5));
    }
}

#[test]
fn metatune_takes_a_file_from_the_note_that_it_states_to_middle_c() {
    let hz = |fraction: u32, values: &[(Param, f64)]| {
        let sampler = [0, 0, 0, 69, fraction, 0, 0, 0, 0]
            .map(u32::to_le_bytes)
            .concat();
        let file = [wav(1, RATE, &[100; 48_000], 0), chunk(b"smpl", &sampler)].concat();
        // A second of a 440 Hz tone has 440 turns, however long it is made to last.
        440.0 * 48e3 / voice(&load("0.wav", file).unwrap(), values, 0).frames() as f32
    };
    assert_near(hz(0, &[]), 440.0, 0.01);
    assert_near(hz(0, &[(Param::Metatune, 1.0)]), 261.63, 0.01);
    assert_near(
        hz(0, &[(Param::Metatune, 1.0), (Param::Note, 12.0)]),
        523.25,
        0.02,
    );
    assert_near(hz(0, &[(Param::Metatune, 0.5)]), 339.29, 0.01);
    assert_near(hz(1 << 31, &[(Param::Metatune, 1.0)]), 254.18, 0.01);
}

#[test]
fn no_damage_to_a_header_makes_the_reader_panic() {
    let (mut random, quirks) = (fastrand::Rng::with_seed(18), quirks());
    let folder = folder(&[("x/0.wav", vec![])]);
    for round in 0..3000 {
        let mut bytes = quirks[round % quirks.len()].1.clone();
        for _ in 0..random.usize(1..5) {
            let values = [0, 1, 2, 0x11, 0x7f, 0xff, random.u8(..)];
            bytes[random.usize(..100)] = values[random.usize(..values.len())];
        }
        bytes.truncate(random.usize(..4 * bytes.len()));
        fs::write(folder.path().join("x/0.wav"), &bytes).unwrap();
        match Library::new(&[&folder]).unwrap().load("x", 0.0) {
            Ok(sound) => assert!(
                (1..=2 * bytes.len()).contains(&sound.frames()),
                "round {round}"
            ),
            // This is the message for a panic that was caught.
            Err(error) => assert!(
                !error.to_string().ends_with(": it is damaged"),
                "round {round}"
            ),
        }
    }
}
