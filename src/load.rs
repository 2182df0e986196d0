//! Loads a piece in the same way for every command, and says what it plays.

use std::path::Path;

use tidal_host::Scheduler;
use tidal_lang::{Action, Options, Origin, Piece, StreamId, Update};

use crate::failure::Failure;
use crate::{terminal, text};

/// For a `scheduler` that has had the actions of the first `update`.
pub(crate) fn show_start(update: &Update, scheduler: &mut Scheduler) {
    show_remarks(update);
    scheduler.notices().iter().for_each(terminal::notice);
    for (stream, origin) in scheduler.playing() {
        terminal::say(plays(stream, origin));
    }
}

/// For a command that has nothing to do unless something plays. It gives the actions too, which the
/// scheduler has had.
pub(crate) fn playable(path: &Path, options: Options) -> Result<(Scheduler, Vec<Action>), Failure> {
    let (_, update) = Piece::load(text::read_source(path)?, options);
    let mut scheduler = Scheduler::new();
    scheduler.apply(update.actions.clone());
    show_start(&update, &mut scheduler);
    expect_streams(&scheduler, path)?;
    Ok((scheduler, update.actions))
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

/// What an action changes, in words.
// The lint refuses a wildcard that stands for a known action, so a new one cannot be forgotten.
#[deny(clippy::wildcard_enum_match_arm)]
pub(crate) fn describe(action: &Action) -> Option<String> {
    let no_longer = |on: bool| if on { "" } else { "no longer " };
    Some(match action {
        Action::Play { stream, origin, .. } => plays(stream, origin),
        Action::Once { origin, .. } | Action::Overlay { origin, .. } => {
            format!("line {} plays once", origin.line())
        }
        Action::Stop(stream) | Action::Leave { stream, .. } => format!("stream {stream} stops"),
        Action::Hush | Action::Panic => "every stream stops".into(),
        Action::SetCps(_) => "the tempo is set".into(),
        Action::Solo(stream, on) => format!("stream {stream} is {}soloed", no_longer(*on)),
        Action::UnsoloAll => "no stream is soloed".into(),
        Action::Mute(stream, on) => format!("stream {stream} is {}muted", no_longer(*on)),
        Action::UnmuteAll => "no stream is muted".into(),
        Action::All(all) => match all {
            Some((_, origin)) => format!("every stream goes through line {}", origin.line()),
            None => "`all` is undone".into(),
        },
        Action::SetCycle(cycle) => format!("the clock goes to cycle {cycle}"),
        Action::NudgeAll(_) => "the nudge is set".into(),
        Action::SetInput(name, _) => format!("the input \"{name}\" is set"),
        Action::Define { graph, origin, .. } => {
            format!(
                "the {} {:?} comes from line {}",
                graph.purpose,
                graph.name,
                origin.line()
            )
        }
        Action::Undefine(purpose, name) => format!("the {purpose} {name:?} is removed"),
        Action::Mix(section, controls) => match controls {
            Some((_, origin)) => format!("`{section}` comes from line {}", origin.line()),
            None => format!("`{section}` is undone"),
        },
        Action::Volume(_) | Action::Fader(..) => "a level is set".into(),
        Action::CutSounds => "every sound is cut".into(),
        Action::EndNotes => "MIDI notes end".into(),
        // These speak for themselves when they are carried out.
        Action::Connect(_)
        | Action::Link(_)
        | Action::OrderEffects(_)
        | Action::Rig(_)
        | Action::List
        | Action::Print(_)
        | Action::Draw { .. } => return None,
        _ => "the music is changed".into(),
    })
}
