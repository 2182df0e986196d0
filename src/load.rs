//! Loads a piece in the same way for every command, and says what it plays.

use std::path::Path;

use tidal_host::Scheduler;
use tidal_lang::{Options, Origin, Piece, Source, StreamId, Update};

use crate::failure::Failure;
use crate::{terminal, text};

pub(crate) fn piece(source: Source, options: Options) -> (Piece, Scheduler) {
    let (piece, update) = Piece::load(source, options);
    show_remarks(&update);
    let mut scheduler = Scheduler::new();
    scheduler.apply(update.actions);
    scheduler.notices().iter().for_each(terminal::notice);
    for (stream, origin) in scheduler.playing() {
        terminal::say(plays(stream, origin));
    }
    (piece, scheduler)
}

/// For a command that has nothing to do unless something plays.
pub(crate) fn playable(path: &Path, options: Options) -> Result<Scheduler, Failure> {
    let (_, scheduler) = piece(text::read_source(path)?, options);
    expect_streams(&scheduler, path)?;
    Ok(scheduler)
}

pub(crate) fn expect_streams(scheduler: &Scheduler, path: &Path) -> Result<(), Failure> {
    scheduler
        .playing()
        .next()
        .map(drop)
        .ok_or_else(|| nothing_plays(path))
}

pub(crate) fn nothing_plays(path: &Path) -> Failure {
    Failure::Input(format!(
        "nothing in {} can play: it needs a line such as `d1 $ s \"bd sn\"`, without errors",
        path.display()
    ))
}

pub(crate) fn show_remarks(update: &Update) {
    update.diagnostics.iter().for_each(terminal::diagnostic);
    update.passed_over.iter().for_each(terminal::say);
}

pub(crate) fn plays(stream: &StreamId, origin: &Origin) -> String {
    format!("stream {stream} plays line {}", origin.line())
}
