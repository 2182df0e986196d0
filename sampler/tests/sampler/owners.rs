//! Who gives way when there is too much.

use tidal_sampler::Param::*;
use tidal_sampler::{Engine, MAX_VOICES, Owner, Sound, fair_share};

use crate::rig::*;

#[test]
fn a_fair_share_takes_only_from_those_who_have_most() {
    assert_eq!(fair_share(&mut [1, 50, 9], 60), u64::MAX);
    assert_eq!(fair_share(&mut [1, 50, 9], 30), 20);
    assert_eq!(fair_share(&mut [1, 50, 9], 11), 5);
    assert_eq!(fair_share(&mut [], 0), u64::MAX);
}

#[test]
fn a_quiet_voice_outlasts_a_burst_of_loud_ones_that_another_owner_sent_first() {
    let (mut engine, mut handle) = Engine::new(RATE);
    let (sound, [modest, greedy]) = (steady(), [1, 2].map(Owner::new));
    for order in 0..4 * MAX_VOICES as u64 {
        handle.play_for(
            greedy,
            order,
            voice(&sound, &[(Amp, 0.01), (Pan, 1.0), (Orbit, 1.0)], 0),
        );
    }
    handle.play_for(modest, u64::MAX, voice(&sound, &[(Amp, 1e-6)], 0));
    let out = side(&render(&mut engine, 1000), 0);
    assert!(out.iter().all(|&x| x > 0.0));
    handle.collect();
    assert_eq!(handle.take_shed(modest), 0);
    assert_eq!(handle.take_shed(greedy), 3 * MAX_VOICES as u64 + 1);
}

#[test]
fn under_a_limit_on_cost_the_owner_that_costs_most_gives_way_though_it_has_fewer_voices() {
    let (mut engine, mut handle) = Engine::new(RATE);
    let (sound, [plain, costly]) = (
        Sound::mono(vec![0.01; 48_000], RATE),
        [1, 2].map(Owner::new),
    );
    for order in 0..20 {
        handle.play_for(plain, order, voice(&sound, &[(Amp, 0.001)], 0));
    }
    for order in 20..24 {
        handle.play_for(costly, order, voice(&sound, &[(Smear, 0.5)], 0));
    }
    render(&mut engine, 1000);
    let limit = handle.held_by(plain).cost + handle.held_by(costly).cost / 2;
    engine.limit_cost(limit);
    render(&mut engine, 1000);
    handle.collect();
    assert_eq!([plain, costly].map(|owner| handle.take_shed(owner)), [0, 2]);
    assert_eq!(engine.load().cost, limit);
}

#[test]
fn voices_of_one_frame_start_in_their_own_order() {
    let (mut engine, mut handle) = Engine::new(RATE);
    for (order, amp) in [(2, 0.25), (1, 0.5)] {
        handle.play_for(
            Owner::default(),
            order,
            voice(&steady(), &[(Cut, 1.0), (Amp, amp)], 0),
        );
    }
    assert_eq!(render(&mut engine, 200)[199][0], 0.25);
}

#[test]
fn a_burst_of_voices_in_one_cut_group_leaves_the_last() {
    let voices = (1..=3000).map(|k| voice(&steady(), &[(Cut, 1.0), (Amp, f64::from(k) / 4e7)], 0));
    assert_near(play(voices, 1000)[999][0] * 4e7, 3000.0, 0.5);
}

#[test]
fn waiting_voices_can_be_taken_back_and_later_ones_still_play() {
    let (mut engine, mut handle) = Engine::new(RATE);
    let at = |frame| voice(&steady(), &[(Amp, 0.5), (Sustain, 0.002)], frame);
    [3000, 1000, 2000, 4000]
        .into_iter()
        .for_each(|frame| _ = handle.play(at(frame)));
    handle.drop_from(2000);
    handle.play(at(5000));
    let out = side(&render(&mut engine, 6000), 0);
    assert_eq!(
        [1000, 2000, 3000, 4000, 5000].map(|frame| out[frame]),
        [0.5, 0.0, 0.0, 0.0, 0.5]
    );
}
