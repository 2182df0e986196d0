//! The callback's slow cases, which a mean hides: its processor time as a share of its deadline.

use crate::stage::{Music, RATE, Stage};

const FRAMES: usize = 128;
/// 53 seconds of sound. The 99.9th percentile is the twentieth slowest.
const CALLBACKS: usize = 20_000;

pub(crate) fn report() {
    let deadline = FRAMES as f64 / f64::from(RATE);
    println!(
        "share of the {:.2} ms that {FRAMES} frames last",
        deadline * 1e3
    );
    println!(
        "{:10}{:>7}{:>9}{:>9}{:>9}",
        "", "voices", "median", "99.9%", "worst"
    );
    for (music, voices) in [
        (Music::Plain, 256),
        (Music::Plain, 1024),
        (Music::Filtered, 1024),
        (Music::Effects, 256),
        (Music::Grains, 1024),
        (Music::Set, 64),
        (Music::Acid, 64),
        (Music::Supersaw, 256),
        (Music::Spectral, 32),
    ] {
        let mut stage = Stage::new(music, voices, FRAMES);
        let mut times: Vec<_> = (0..CALLBACKS).map(|_| stage.callback()).collect();
        stage.assert_nothing_lost();
        times.sort_unstable();
        let [median, rare, worst] = [CALLBACKS / 2, CALLBACKS - CALLBACKS / 1000, CALLBACKS - 1]
            .map(|rank| 100.0 * times[rank].as_secs_f64() / deadline);
        let name = format!("{music:?}").to_lowercase();
        println!("{name:10}{voices:7}{median:8.1}%{rare:8.1}%{worst:8.1}%");
    }
}
