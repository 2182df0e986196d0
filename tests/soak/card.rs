//! The program itself, in real time on the virtual sound card.

use std::fs;
use std::thread;
use std::time::Duration;

use crate::audio::{Audio, clicks, peak};
use crate::performer::{CLICKS_A_SECOND, Performer, frame_of_click};
use crate::running::{Running, undisturbed};
use crate::studio::Studio;
use crate::{alone, assert_flat, setting};

const SAVES_A_SECOND: usize = 2;
/// Bytes by which the floor may rise: delay lines, rings and stacks become resident as they are used.
const SLACK: usize = 16_000_000;

fn resident_bytes(studio: &Studio) -> usize {
    let process = String::from_utf8(studio.read("pid")).unwrap();
    let status = fs::read_to_string(format!("/proc/{}/status", process.trim())).unwrap();
    let mut words = status
        .split_whitespace()
        .skip_while(|&word| word != "VmRSS:");
    words.nth(1).unwrap().parse::<usize>().unwrap() * 1024
}

#[test]
fn random_saves_on_the_card_move_no_onset_of_another_stream_and_leak_nothing() {
    let _turn = alone();
    let seconds = setting("SOAK_CARD_SECONDS", 4);
    let (card, mix, resident, log) = undisturbed(|studio| {
        let mut performer = Performer::new();
        studio.write("piece.tidal", performer.text());
        // The card keeps the first pair, which has the steady stream alone. The recording has all.
        let arguments = ["piece.tidal", "--channels=4", "--record=set.wav"];
        let mut running = Running::on_card_after(studio, "echo $$ > pid", &arguments);
        running.wait_until("a click", |running| peak(&running.heard().left) > 0.1);

        let mut resident = Vec::new();
        for _ in 0..seconds * SAVES_A_SECOND {
            studio.write("piece.tidal", performer.save().text);
            thread::sleep(Duration::from_secs(1) / SAVES_A_SECOND as u32);
            resident.push(resident_bytes(studio));
        }
        running.wait_until("the last click", |running| {
            clicks(&running.heard().left).len() > seconds * CLICKS_A_SECOND
        });
        assert_eq!(running.end_with("INT"), Some(0));
        let [card, mix] = ["card.wav", "set.wav"].map(|name| Audio::read(&studio.path(name)));
        let log = running.log();
        (running, (card, mix, resident, log))
    });

    let heard = clicks(&card.left);
    for (index, frame) in heard.iter().enumerate() {
        assert_eq!(
            frame - heard[0],
            frame_of_click(index),
            "click {index}\n{log}"
        );
    }
    println!(
        "card: {seconds} s, {} saves, {} errors reported, {} clicks each on its frame",
        resident.len(),
        log.matches("error").count(),
        heard.len()
    );
    assert!(peak(&mix.right) > 0.01, "the edited streams were silent");
    assert_flat("resident memory", &resident, SLACK);
}
