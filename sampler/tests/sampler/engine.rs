//! Timing, cut groups, limits and the engine's life cycle.

use std::time::Duration;

use assert_no_alloc::assert_no_alloc;
use tidal_sampler::Param::*;
use tidal_sampler::{Engine, MAX_QUEUED, MAX_VOICES, Param, Sound, Voice};

use crate::rig::*;

fn click(frame: u64) -> Voice {
    let mut frames = vec![0.0; 20];
    frames[0] = 1.0;
    voice(&Sound::mono(frames, RATE), &[], frame)
}

fn sounding(audio: &[[f32; 2]]) -> Vec<usize> {
    (0..audio.len()).filter(|&i| audio[i][0] != 0.0).collect()
}

#[test]
fn voices_start_on_their_frames_in_whatever_order_they_come() {
    let out = play([1000, 128, 0, 127, 999, 129, 517].map(click), 1100);
    assert_eq!(sounding(&out), [0, 127, 128, 129, 517, 999, 1000]);
}

#[test]
fn buffer_sizes_do_not_change_a_bit() {
    let sounds = [
        Sound::mono(noise(1), 44_100),
        Sound::stereo(noise(2), noise(3), RATE),
    ];
    let extras = [
        (Cutoff, 900.0),
        (Cut, 1.0),
        (Accelerate, -1.5),
        (Shape, 0.5),
        (Loop, 2.0),
        (Room, 0.4),
        (Delay, 0.5),
        (Leslie, 0.7),
    ];
    let in_buffers_of = |sizes: &[usize]| {
        let (mut engine, mut handle) = Engine::new(RATE);
        let mut voices = (0..200)
            .map(|i| {
                let (speed, orbit) = (i as f64 / 37.0 - 2.1, (i % 3) as f64);
                let values = [
                    (Speed, speed),
                    (Orbit, orbit),
                    (Pan, 0.4),
                    extras[i % extras.len()],
                ];
                voice(&sounds[i % 2], &values, 43 * i as u64)
            })
            .peekable();
        let mut out = Vec::new();
        for &size in sizes.iter().cycle() {
            // Each voice is sent as late as it may be.
            let horizon = engine.frame() + size as u64 + engine.lookahead();
            while let Some(voice) = voices.next_if(|voice| voice.start() < horizon) {
                handle.play(voice);
            }
            out.extend(
                render(&mut engine, size)
                    .as_flattened()
                    .iter()
                    .map(|x| x.to_bits()),
            );
            if out.len() >= 20_000 {
                break;
            }
        }
        assert_eq!(handle.counters().late, 0);
        out[..20_000].to_vec()
    };
    let whole = in_buffers_of(&[10_000]);
    assert_ne!(whole[19_999], 0);
    for sizes in [&[1][..], &[64], &[128], &[170], &[0, 3, 682, 127, 1]] {
        assert!(in_buffers_of(sizes) == whole, "{sizes:?}");
    }
}

#[test]
fn a_late_voice_plays_whole_at_once_and_is_counted() {
    let (mut engine, mut handle) = Engine::new(RATE);
    render(&mut engine, 1024);
    // The limiters already hold the next 1024 frames.
    handle.play(click(2000));
    handle.play(click(2054));
    assert_eq!(sounding(&render(&mut engine, 1100)), [1024, 1030]);
    assert_eq!((handle.counters().late, handle.frame()), (1, 2124));
}

#[test]
fn cut_ends_only_its_own_group() {
    let (first, other) = (steady(), steady());
    let ends = |sound: &Sound, values: &[(Param, f64)]| {
        let values = [values, &[(Pan, 1.0)]].concat();
        let out = play(
            [voice(sound, &values, 1000), voice(&first, &[(Cut, 2.0)], 0)],
            2000,
        );
        out[1999][0] == 0.0
    };
    assert!(ends(&other, &[(Cut, 2.0)]));
    assert!(ends(&other, &[(Cut, 2.0), (Orbit, 12.0), (Cutoff, 500.0)]));
    assert!(ends(&first, &[(Cut, -2.0)]));
    assert!(!ends(&other, &[(Cut, -2.0)]));
    assert!(!ends(&first, &[(Cut, 1.0)]));
    assert!(!ends(&first, &[(Cut, 2.0), (Orbit, 1.0)]));
    assert!(!ends(&first, &[]));
}

#[test]
fn a_cut_fades_from_the_new_voices_frame_even_if_it_is_cut_again() {
    let cutter = |frame| voice(&steady(), &[(Cut, 1.0), (Pan, 1.0)], frame);
    let out = side(
        &play(
            [
                voice(&steady(), &[(Cut, 1.0)], 0),
                cutter(1000),
                cutter(1020),
            ],
            2000,
        ),
        0,
    );
    assert_eq!((out[999], out[1048]), (1.0, 0.0));
    assert_near(out[1024], 0.5, 1e-5);
    assert!(largest_step(&out) < 0.033);
}

#[test]
fn silence_is_known_only_once_the_last_frame_is_out() {
    let (mut engine, mut handle) = Engine::new(RATE);
    assert!(engine.is_silent() && handle.is_silent());
    handle.play(voice(&steady(), &[], 300));
    for frames in [0, 10, 5089] {
        render(&mut engine, frames);
        assert!(!engine.is_silent() && !handle.is_silent());
    }
    assert_eq!(sounding(&render(&mut engine, 128)), [0]);
    assert!(engine.is_silent() && handle.is_silent());
}

#[test]
fn a_fade_out_is_smooth_and_final() {
    let (mut engine, mut handle) = Engine::new(RATE);
    handle.play(voice(&steady(), &[], 0));
    handle.play(voice(&steady(), &[], 1_000_000));
    let mut out = render(&mut engine, 256);
    assert_eq!(handle.counters().voices, 1);
    handle.fade_out(Duration::from_millis(10));
    out.extend(render(&mut engine, 200));
    handle.fade_out(Duration::from_millis(10));
    handle.play(voice(&steady(), &[], 800));
    out.extend(render(&mut engine, 1000));
    assert!(largest_step(&side(&out, 0)) < 0.004);
    assert_eq!(sounding(&out).last(), Some(&735));
    assert!(handle.is_silent());
}

#[test]
fn a_cut_is_smooth_and_spares_later_voices() {
    let (mut engine, mut handle) = Engine::new(RATE);
    handle.play(voice(&steady(), &[], 0));
    handle.cut(1000);
    handle.play(click(1000));
    let out = render(&mut engine, 2000);
    assert!(largest_step(&side(&out[..1000], 0)) < 0.004);
    let heard = sounding(&out);
    assert!(matches!(heard[..], [.., 850..=990, 1000]), "{heard:?}");
}

#[test]
fn cuts_that_are_sent_early_each_act_on_their_own_frame() {
    let (mut engine, mut handle) = Engine::new(RATE);
    for frame in [0, 3000] {
        handle.play(voice(&steady(), &[], frame));
        handle.cut(frame + 2000);
        handle.cut(frame + 2000);
    }
    handle.play(click(5400));
    let heard = sounding(&render(&mut engine, 7000));
    let ends = heard.windows(2).filter(|it| it[1] > it[0] + 1).flatten();
    assert!(
        matches!(
            Vec::from_iter(ends.copied())[..],
            [1850..2000, 3000..3002, 4850..5000, 5400]
        ),
        "{heard:?}"
    );
}

#[test]
fn skipping_ahead_passes_over_earlier_voices_and_keeps_later_ones_exact() {
    let far = 1 << 40;
    let (mut engine, mut handle) = Engine::new(RATE);
    handle.play(voice(&steady(), &[], 0));
    render(&mut engine, 50);
    for frame in [far - 1, far, far + 333] {
        handle.play(click(frame));
    }
    assert_no_alloc(|| engine.skip_to(far));
    engine.skip_to(0);
    assert_eq!(handle.frame(), far);
    assert_eq!(sounding(&render(&mut engine, 500)), [0, 333]);
    assert_eq!(handle.counters(), Default::default());
}

#[test]
fn voices_past_the_limits_are_dropped_and_counted() {
    let (mut engine, mut handle) = Engine::new(RATE);
    let sound = steady();
    let sent = (0..MAX_QUEUED + 5)
        .filter(|_| handle.play(voice(&sound, &[(Sustain, 0.025), (Amp, 1.0 / 8192.0)], 0)));
    assert_eq!((sent.count(), handle.room()), (MAX_QUEUED, 0));
    handle.fade_out(Duration::from_secs(100));

    assert_eq!(
        (render(&mut engine, 128)[0][0] * 8192.0).round(),
        MAX_VOICES as f32
    );
    let counters = handle.counters();
    assert_eq!(
        (counters.voices, counters.dropped as usize),
        (MAX_VOICES, MAX_QUEUED + 5 - MAX_VOICES)
    );

    render(&mut engine, 1280);
    assert_eq!(handle.room(), MAX_QUEUED);
    assert!(handle.is_silent() && handle.play(click(300)));
}
