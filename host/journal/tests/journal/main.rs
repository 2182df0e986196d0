//! Journals as they are written and read.

mod versions;
mod writing;

use std::path::Path;

use tidal_action::Source;
use tidal_journal::Set;
use tidal_pattern::Key;
use tidal_transport::{Cue, Scheduler, Transport, sound_of};

fn notes(_: &Path) -> Result<Source, String> {
    Ok(Source::private(
        "notes.txt",
        "d9 $ s \"first\"\nlet secret = s\nd9 $ s \"last\"",
    ))
}

fn cue_as_text(cue: &Cue) -> String {
    let (sound, n) = sound_of(&cue.event.value).unwrap();
    let gain = cue.event.value.number(Key::GAIN).unwrap_or(1.0);
    format!("{} {} {sound}:{n} {gain}", cue.seconds, cue.stream)
}

/// A transport that has replayed `set`, and its cues.
fn replayed(set: &Set) -> (Transport, Vec<String>) {
    let (mut scheduler, mut cues) = (Scheduler::new(), Vec::new());
    let replay = set.replay(notes).unwrap().telling(|remark| match remark {
        tidal_journal::Remark::Stuck(error) => panic!("{error}"),
        tidal_journal::Remark::Error(error) => panic!("{}", error.render(false)),
        tidal_journal::Remark::ReadAgain(name) => assert_eq!(name, "notes.txt"),
    });
    drop(scheduler.follow(Box::new(replay)));
    scheduler.end_at(set.cycles.clone());
    let mut transport = Transport::new(scheduler);
    transport.advance(0.0, 1e6, &mut |cue: &Cue| cues.push(cue_as_text(cue)));
    (transport, cues)
}
