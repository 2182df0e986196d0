//! What plays the audio input.

use tidal_sampler::{Block, Input, Layout};

use super::*;

/// What is sung at each second of the music, channel by channel, and the frames by which it comes late.
pub(super) struct Singer(pub(super) fn(usize, f64) -> f64, pub(super) u64);

impl Input for Singer {
    fn read(&mut self, frame: u64, channels: &mut [Block]) -> u64 {
        for (number, channel) in channels.iter_mut().enumerate().take(4) {
            for (frame, x) in (frame as i64 - self.1 as i64..).zip(channel.iter_mut()) {
                *x = self.0(number, frame as f64 / RATE) as f32;
            }
        }
        self.1
    }
}

pub(super) fn with(singer: Singer, code: &str) -> Listener {
    Listener::wired(
        RATE as u32,
        Layout::default(),
        Some(Box::new(singer)),
        &piece(code),
    )
}

/// Channel 0 has 200 Hz, channel 1 has 400 Hz, and so on.
const CHOIR: Singer = Singer(|channel, t| 0.5 * sine(200.0 * (channel + 1) as f64 * t), 0);

/// The level of each of those on the left, and on the right.
fn voices(code: &str) -> [[f64; 4]; 2] {
    let mut listener = with(CHOIR, code);
    let heard = listener.play(0.4);
    assert_eq!(listener.told(), [""; 0]);
    heard.map(|side| {
        [1.0, 2.0, 3.0, 4.0].map(|it| (200.0 * level(&side[9600..], 200.0 * it)).round() / 100.0)
    })
}

#[test]
fn superdirts_sounds_play_it_through_the_usual_effects() {
    assert_eq!(
        voices("d1 $ held \"in\""),
        [[1.0, 0.0, 0.0, 0.0], [0.0, 1.0, 0.0, 0.0]]
    );
    assert_eq!(
        voices("d1 $ held \"in1\" # pF \"soundin\" 2"),
        [[0.0, 0.0, 1.0, 0.0]; 2]
    );
    assert_eq!(voices("d1 $ held \"in\" # pan 1")[0], [0.0; 4]);
    assert!(voices("d1 $ held \"in\" # hpf 2000")[0][0] < 0.03);
    assert!(voices("d1 $ held \"inr\"")[0].iter().sum::<f64>() > 0.5);
}

#[test]
fn an_instrument_and_a_sections_effect_can_read_it() {
    let own =
        "instrument \"x\" $ S.stereo (S.input 1) (2 * S.input 3 + S.input 99); d1 $ held \"x\"";
    assert_eq!(voices(own), [[0.0, 1.0, 0.0, 0.0], [0.0, 0.0, 0.0, 2.0]]);
    let effect = "effect \"by\" $ \\x -> x * S.input 2 * S.control \"by\" 0; d1 $ held \"one\"; master $ pF \"by\" 1";
    assert_eq!(voices(effect), [[0.0, 0.0, 1.0, 0.0]; 2]);
}

#[test]
fn a_note_that_starts_within_a_block_reads_the_same_frames() {
    let code = "instrument \"x\" $ S.input 0; d1 $ s \"~ x ~ ~ ~ ~ ~\" # amp 0.01";
    let heard = with(CHOIR, code).play(0.3);
    assert_follows(between(&heard[0], 0.2, 0.25), 1e-4, |t| {
        0.5 * sine(200.0 * t)
    });
}

#[test]
fn a_device_that_gives_nonsense_cannot_break_the_mix() {
    let wild = Singer(
        |_, t| {
            if t < 0.1 {
                [f64::NAN, f64::INFINITY][(t * 1e3) as usize % 2]
            } else {
                0.5
            }
        },
        0,
    );
    let heard = with(wild, "d1 $ held \"in\" # lpf 3000").play(2.0);
    assert_near(at(&heard[0], 1.9), 0.5, 0.01);
}

#[test]
fn without_an_input_that_is_told_once() {
    for code in [
        "d1 $ s \"in*4\"",
        "instrument \"x\" $ S.input 0; d1 $ s \"x*4\"",
    ] {
        assert_eq!(
            told(code),
            "there is no audio input to play: give one with `--input`"
        );
    }
}
