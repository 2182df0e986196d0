//! The program goes on when nobody reads what it prints, and when memory is short.

use std::io::{self, PipeReader, PipeWriter, Read, Write};
use std::process::{Child, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use crate::audio::{Audio, RATE, clicks, peak};
use crate::running::signal;
use crate::studio::{Outcome, PROGRAM, Studio};

const PLAYING: [&str; 3] = ["--samples=banks", "--record=take.wav", "--lookahead=0.3"];

/// The program, with both of its outputs going to one pipe.
struct Unread {
    child: Child,
    pipe: PipeReader,
}

impl Unread {
    fn start(studio: &Studio, arguments: &[&str], prepare: impl Fn(&PipeWriter)) -> Self {
        let (pipe, writer) = io::pipe().unwrap();
        prepare(&writer);
        let mut command = studio.command(PROGRAM);
        command.args(arguments).stdin(Stdio::piped());
        command.stdout(writer.try_clone().unwrap()).stderr(writer);
        let child = command.spawn().unwrap();
        Self { child, pipe }
    }

    fn enter(&mut self, text: &str) {
        (self
            .child
            .stdin
            .as_mut()
            .unwrap()
            .write_all(text.as_bytes()))
        .unwrap();
    }

    fn terminate(&mut self) -> Option<i32> {
        signal("TERM", &self.child.id().to_string());
        wait_until("the exit", || self.child.try_wait().unwrap().is_some());
        self.child.wait().unwrap().code()
    }
}

impl Drop for Unread {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

#[track_caller]
fn wait_until(what: &str, mut done: impl FnMut() -> bool) {
    let started = Instant::now();
    while !done() {
        assert!(
            started.elapsed() < Duration::from_secs(60),
            "waited in vain for {what}"
        );
        thread::sleep(Duration::from_millis(30));
    }
}

fn take(studio: &Studio) -> Vec<f32> {
    Audio::so_far(&studio.path("take.wav")).left
}

#[track_caller]
fn assert_complete(studio: &Studio) {
    let (frames, audio) = Audio::parse(&studio.read("take.wav")).unwrap();
    assert!(frames > 0 && frames == audio.left.len());
}

#[test]
fn a_prompt_that_nobody_reads_obeys_hush_and_a_request_to_end() {
    let studio = Studio::new();
    let arguments = [&["repl", "--listen=off"], &PLAYING[..]].concat();
    let mut prompt = Unread::start(&studio, &arguments, |_| {});
    prompt.enter(&format!(
        "{}d1 $ s \"click*16\"\n",
        ":browse\nnope\n".repeat(3)
    ));
    wait_until("clicks", || clicks(&take(&studio)).len() > 4);
    prompt.enter("hush\n");
    wait_until("silence", || {
        take(&studio).rchunks(RATE).next().map(peak) == Some(0.0)
    });
    assert_eq!(prompt.terminate(), Some(0));
    assert_complete(&studio);
}

#[test]
fn all_that_waited_for_a_reader_arrives_in_order() {
    let studio = Studio::new();
    let listing = studio.run(&["repl", "-e", ":browse"]).succeeded().out;
    let rounds = 0..(3 << 20) / listing.len();
    let arguments = [&["repl", "--quiet", "--listen=off"], &PLAYING[..]].concat();
    let mut prompt = Unread::start(&studio, &arguments, |_| {});
    let input: String = rounds
        .clone()
        .map(|k| format!(":browse\n:x{k}\n"))
        .collect();
    prompt.enter(&format!("{input}d1 $ s \"click\"\n:quit\n"));
    wait_until("the last line to run", || studio.path("take.wav").exists());
    let mut printed = String::new();
    prompt.pipe.read_to_string(&mut printed).unwrap();
    let round = |k| format!("{listing}error: there is no command `:x{k}`; `:help` lists them\n");
    assert!(printed.starts_with(&rounds.map(round).collect::<String>()));
}

#[test]
fn play_and_serve_run_and_end_though_their_messages_are_not_read() {
    let fill = |mut pipe: &PipeWriter| {
        let size = nix::fcntl::fcntl(pipe, nix::fcntl::F_GETPIPE_SZ).unwrap();
        pipe.write_all(&vec![b'.'; size as usize]).unwrap();
    };
    for arguments in [
        &["play", "piece.tidal", "--plain", "--listen=off"][..],
        &["serve", "--listen=127.0.0.1:0"],
    ] {
        let studio = Studio::new();
        studio.write("piece.tidal", "d1 $ s \"click*16\"\n\nnope");
        let mut program = Unread::start(&studio, &[arguments, &PLAYING[..2]].concat(), fill);
        wait_until("a recording", || take(&studio).len() > RATE / 2);
        assert_eq!(program.terminate(), Some(0));
        assert_complete(&studio);
    }
}

#[test]
fn twenty_endless_lists_fit_in_two_gigabytes() {
    let studio = Studio::new();
    let pair = |k| {
        format!("let x{k} = [1..] :: [Int]\n\np {k} $ n (pure (fromIntegral (length x{k})))\n\n")
    };
    let pairs: String = (2..22).map(pair).collect();
    studio.write("piece.tidal", pairs + "setcps 1\n\nd1 $ s \"click*8\"");
    let capped =
        "ulimit -v 2000000; exec \"$0\" render piece.tidal --samples=banks --cycles=1 -o out.wav";
    let outcome = Outcome::of(studio.command("sh").args(["-c", capped, PROGRAM])).succeeded();
    assert_eq!(outcome.err.matches("too much work").count(), 20);
    assert_eq!(clicks(&Audio::read(&studio.path("out.wav")).left).len(), 8);
}
