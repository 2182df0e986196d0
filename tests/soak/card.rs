//! The program itself, in real time on the virtual sound card.

use std::fs;
use std::thread;
use std::time::Duration;

use crate::audio::{Audio, clicks, peak};
use crate::performer::{CLICKS_A_SECOND, Performer, ROUNDS, frame_of_click, steady_alone};
use crate::running::{Running, card_stalled, undisturbed, unless};
use crate::studio::Studio;
use crate::{alone, hostile, leaks, setting};

const SAVES_A_SECOND: usize = 8;

/// The memory that the program has been given, whether or not it has touched it. What is resident
/// would rise for minutes without any leak, as the rings and delay lines are first used.
fn data_bytes(studio: &Studio) -> usize {
    let process = String::from_utf8(studio.read("pid")).unwrap();
    let status = fs::read_to_string(format!("/proc/{}/status", process.trim())).unwrap();
    let mut words = status
        .split_whitespace()
        .skip_while(|&word| word != "VmData:");
    words.nth(1).unwrap().parse::<usize>().unwrap() * 1024
}

/// Saves `text`, and waits for the program to answer.
fn save(studio: &Studio, running: &mut Running, text: String) {
    let said = running.log().len();
    let is_same = studio.read("piece.tidal") == text.as_bytes();
    studio.write("piece.tidal", text);
    thread::sleep(Duration::from_secs(1) / SAVES_A_SECOND as u32);
    running.wait_until("an answer", |running| is_same || running.log().len() > said);
}

#[test]
fn random_saves_on_the_card_move_no_onset_of_another_stream_and_leak_nothing() {
    let _turn = alone();
    let seconds = setting("SOAK_CARD_SECONDS", 4);
    let saves = seconds * SAVES_A_SECOND / ROUNDS;
    let (card, mix, memory, log) = undisturbed(|studio| {
        studio.write("piece.tidal", steady_alone());
        // The card keeps the first pair, which has the steady stream alone. The recording has all.
        let arguments = ["piece.tidal", "--channels=4", "--record=set.wav"];
        // Otherwise glibc keeps some large blocks that have been freed.
        let prelude = "echo $$ > pid && export MALLOC_MMAP_THRESHOLD_=65536";
        let mut running = Running::on_card_after(studio, prelude, &arguments);
        running.wait_until("a click", |running| peak(&running.heard().left) > 0.1);

        let memory = std::array::from_fn(|round| {
            let mut performer = Performer::new(round);
            for _ in 0..saves {
                save(studio, &mut running, performer.save().text);
            }
            save(studio, &mut running, steady_alone());
            let reading = |_| {
                thread::sleep(Duration::from_millis(50));
                data_bytes(studio)
            };
            (0..6).map(reading).min().unwrap()
        });
        running.wait_until("the last click", |running| {
            clicks(&running.heard().left).len() > seconds * CLICKS_A_SECOND
        });
        assert_eq!(running.end_with("INT"), Some(0));
        let [card, mix] = ["card.wav", "set.wav"].map(|name| Audio::read(&studio.path(name)));
        let log = running.log();
        (running, (card, mix, memory, log))
    });

    let heard = assert_steady(&card, &log);
    println!(
        "card: {seconds} s, {} saves, {} errors reported, {} clicks each on its frame",
        ROUNDS * saves,
        log.matches("error").count(),
        heard
    );
    assert!(peak(&mix.right) > 0.01, "the edited streams were silent");
    assert!(!leaks("memory", memory, saves));
}

#[test]
fn hostile_saves_on_the_card_move_no_onset_of_another_stream() {
    let _turn = alone();
    let hold = Duration::from_millis(setting("SOAK_HOSTILE_MS", 500) as u64);
    // A stream past its share may be late. If the steady one is, its clicks show it.
    let (card, log) = unless(card_stalled, |studio| {
        studio.write("piece.tidal", steady_alone());
        let arguments = ["piece.tidal", "--channels=4"];
        let mut running = Running::on_card_after(studio, "ulimit -v 2000000", &arguments);
        running.wait_until("a click", |running| peak(&running.heard().left) > 0.1);
        for text in hostile::versions() {
            save(studio, &mut running, text);
            thread::sleep(hold);
        }
        let so_far = clicks(&running.heard().left).len();
        running.wait_until("more clicks", |running| {
            clicks(&running.heard().left).len() > so_far + 3
        });
        assert_eq!(running.end_with("INT"), Some(0));
        let outcome = (Audio::read(&studio.path("card.wav")), running.log());
        (running, outcome)
    });
    assert_steady(&card, &log);
    assert!(
        log.contains("warning: stream 2 ") && !log.contains("warning: stream 1 "),
        "{log}"
    );
}

/// Checks that each click is on its frame, and gives their number.
fn assert_steady(card: &Audio, log: &str) -> usize {
    let heard = clicks(&card.left);
    for (index, frame) in heard.iter().enumerate() {
        assert_eq!(
            frame - heard[0],
            frame_of_click(index),
            "click {index}\n{log}"
        );
    }
    heard.len()
}
