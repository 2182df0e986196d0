//! `tidal-synth play`: plays a file and follows its saves.
//!
//! This thread watches and evaluates, and others print and draw, so none of those can delay the sound.

use std::io;
use std::path::PathBuf;
use std::thread;
use std::time::Instant;

use clap::Args;
use tidal_host::{PendingFile, Player, Scheduler};
use tidal_lang::{Action, Piece};
use tidal_pattern::Time;

use crate::arguments::{self, Reading};
use crate::failure::Failure;
use crate::output::Output;
use crate::samples::{Folders, Sounds};
use crate::stage::Stage;
use crate::watch::{self, Change, Watcher};
use crate::{interrupt, load, screen, spool, terminal, text};

const STARTER: &str = include_str!("starter.tidal");

#[derive(Args)]
pub(crate) struct Play {
    /// The piece
    file: PathBuf,
    #[command(flatten)]
    output: Output,
    /// Stop after this many cycles
    #[arg(long, value_name = "N", value_parser = arguments::cycles)]
    cycles: Option<Time>,
    /// Print log lines in place of the stage view
    #[arg(long)]
    plain: bool,
    #[command(flatten)]
    samples: Folders,
    #[command(flatten)]
    reading: Reading,
}

impl Play {
    /// The mistakes in the settings wait for the stage view, which would cover them.
    pub(crate) fn run(self, mistakes: &[String]) -> Result<(), Failure> {
        let bytes = self.read_or_offer_starter()?;
        let mut stage = (!self.plain && screen::is_possible()).then(Stage::prepare);
        if stage.is_none() {
            spool::start();
        }
        mistakes.iter().for_each(terminal::warning);
        let Sounds {
            library,
            mut rig,
            advice,
        } = self.samples.open(&self.file)?;
        let (mut piece, mut scheduler) =
            load::piece(text::source(&self.file, &bytes), self.reading.start()?);
        scheduler.apply(rig.action());
        self.set_end(&mut scheduler)?;

        let mut player = self.output.start(scheduler, library, &rig.setup)?;
        let stopper = player.stopper();
        interrupt::handle(move || stopper.stop())?;
        if let Some(stage) = &mut stage {
            stage.open(&self.file, &player);
        }
        terminal::say(format_args!(
            "following {}: save it to hear changes; Ctrl-C stops",
            self.file.display()
        ));

        let mut watcher = Watcher::new(&self.file, bytes);
        while !player.has_finished() {
            advice.show(player.notices());
            if let Some(saved) = rig.poll() {
                player.apply(vec![saved]);
            }
            if let Some(failed) = stage.take_if(|stage| stage.has_failed()) {
                drop(failed);
                spool::start();
            }
            if let Some(stage) = &mut stage {
                stage.update(&player);
            }
            match watcher.poll(Instant::now()) {
                Some(Change::Saved(bytes)) => {
                    self.save(&bytes, &mut piece, &player, stage.as_mut());
                }
                Some(Change::Unreadable(reason)) => terminal::warning(format_args!(
                    "cannot read {}: {reason}; the music goes on as it was",
                    self.file.display()
                )),
                None => thread::sleep(watch::INTERVAL),
            }
        }
        let result = player.finish();
        advice.show(player.notices());
        drop(stage);
        result.map_err(|error| self.output.explain(error))
    }

    fn read_or_offer_starter(&self) -> Result<Vec<u8>, Failure> {
        let path = &self.file;
        let question = format!(
            "{} does not exist. Write a starter piece there?",
            path.display()
        );
        match text::read(path) {
            Err(error)
                if error.kind() == io::ErrorKind::NotFound && terminal::confirm(&question) =>
            {
                let written =
                    PendingFile::of(path, STARTER.as_bytes()).and_then(PendingFile::keep_new);
                written.map_err(|error| Failure::file("write", path, &error))?;
                Ok(STARTER.into())
            }
            read => read.map_err(|error| text::unreadable(path, &error)),
        }
    }

    /// A run with no end may start from a piece that does not play: the next save can mend it.
    fn set_end(&self, scheduler: &mut Scheduler) -> Result<(), Failure> {
        if let Some(cycles) = &self.cycles {
            load::expect_streams(scheduler, &self.file)?;
            scheduler.end_at(cycles.clone());
        } else if scheduler.playing().next().is_none() {
            terminal::say("nothing plays yet; try a line such as: d1 $ s \"bd sn\"");
        }
        Ok(())
    }

    fn save(&self, bytes: &[u8], piece: &mut Piece, player: &Player, stage: Option<&mut Stage>) {
        piece.observe(player.moment());
        let source = text::source(&self.file, bytes);
        let update = piece.save(source.clone());
        let changes: Vec<String> = update.actions.iter().filter_map(describe).collect();
        let idle = update.actions.is_empty() && update.diagnostics.is_empty();
        player.apply(update.actions.clone());
        if let Some(stage) = stage {
            let check = || tidal_lang::check(source, self.reading.options());
            stage.saved(&update.actions, player, check);
        }
        load::show_remarks(&update);
        changes.iter().for_each(terminal::say);
        if idle {
            terminal::say("saved, with no change to the music");
        }
    }
}

// The lint refuses a wildcard that stands for a known action, so a new one cannot be forgotten.
#[deny(clippy::wildcard_enum_match_arm)]
fn describe(action: &Action) -> Option<String> {
    let no_longer = |on: bool| if on { "" } else { "no longer " };
    Some(match action {
        Action::Play { stream, origin, .. } => load::plays(stream, origin),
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
