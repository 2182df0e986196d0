//! Ducking, the volume and the faders.

use tidal_lang::{Action, StreamId};

use super::*;

const SILENT_KICK: &str = "d2 $ s \"~ bd ~\" # amp 0 # orbit 1";

#[test]
fn a_duck_starts_on_its_own_frame_reaches_its_depth_and_is_back_in_time() {
    let duck = "duckorbit 0 # duckdepth 0.8 # ducktime 0.2";
    let heard = left(&format!("d1 $ held \"one\"; {SILENT_KICK} # {duck}"), 1.0);
    let dipped = |x: &f64| *x != heard[1000];
    let (first, last) = (
        heard[1000..].iter().position(dipped),
        heard.iter().rposition(dipped),
    );
    assert_eq!(first, Some(16_000 + 1 - 1000));
    assert!((16_000 + 9590..16_000 + 9600).contains(&last.unwrap()));
    assert_near(heard[1000..].iter().copied().fold(1.0, f64::min), 0.2, 1e-3);
    assert!(peak(&steps(&heard[1000..])) < 0.01);
}

#[test]
fn it_dips_the_reverb_of_that_orbit_and_nothing_else() {
    let music = "d1 $ s \"cp\" # amp 0.01 # room 0.9 # size 0.95";
    let window = |duck: &str| {
        rms(between(
            &left(&format!("{music}; {SILENT_KICK}{duck}"), 0.4),
            0.336,
            0.339,
        ))
    };
    assert!(window("") > 1e-4);
    assert!(window(" # duckorbit 0") < 0.01 * window(""));
    assert_eq!(window(" # duckorbit 2"), window(""));
}

#[test]
fn ducks_that_overlap_do_not_click_or_cut_each_other_short() {
    let ducks = "d2 $ s \"bd*16\" # amp 0 # orbit 1 # duckorbit 0 # duckdepth \"1 0.1 0.7\" # ducktime \"0.3 0.01\"";
    let heard = left(&format!("d1 $ held \"one\"; {ducks}"), 1.0);
    assert!(peak(&steps(&heard[1000..])) < 0.012);
    assert!(at(&heard, 0.52) < 0.99);
}

#[test]
fn a_fader_moves_the_notes_that_its_stream_is_playing_and_no_others() {
    let (mut listener, mut heard) = (
        listener("d1 $ held \"one\"; d2 $ held \"tone\" # orbit 0"),
        Vec::new(),
    );
    for (action, one, tone) in [
        (Action::Fader(StreamId::new("1"), 0.25), 0.25, 1.0),
        (Action::Volume(0.5), 0.125, 0.5),
        (Action::Fader(StreamId::new("2"), 0.0), 0.125, 0.0),
        (Action::Volume(f64::NAN), 0.125, 0.0),
        (Action::Fader(StreamId::new("1"), 1.0), 0.5, 0.0),
    ] {
        listener.transport.apply([action]);
        listener.play_on(0.5, &mut heard);
        assert_follows(&heard[heard.len() - 4800..], 1e-3, |t| {
            one + tone * sine(200.0 * t)
        });
    }
    assert!(peak(&steps(&heard[100..])) < 1.1 * SLOPE);
    assert_eq!(listener.told().len(), 1);
}

#[test]
fn a_fader_outlasts_its_pattern_and_holds_from_a_notes_first_frame() {
    let mut listener = listener("");
    listener
        .transport
        .apply([Action::Fader(StreamId::new("1"), 0.25)]);
    listener.play(0.5);
    listener.save("hush; d1 $ s \"one\" # amp 0.01");
    let heard = listener.play(1.0);
    assert_near(peak(&heard[0]), 0.25, 1e-4);
}
