//! `tidal-synth play`: plays a file and follows its saves.
//!
//! This thread watches and evaluates, and others print and draw, so none of those can delay the sound.

mod live;
mod replay;

use std::io;
use std::path::PathBuf;
use std::thread;
use std::time::Instant;

use clap::Args;
use tidal_host::{PendingFile, Scheduler};
use tidal_journal::Edit;
use tidal_lang::{Diagnostic, Moment};
use tidal_pattern::Time;

use crate::arguments::{self, Reading};
use crate::failure::Failure;
use crate::output::Output;
use crate::samples::{Folders, Sounds};
use crate::stage::{Launching, Stage};
use crate::watch::{self, Change, Watcher};
use crate::{load, screen, spool, terminal, text};
use live::Live;

const STARTER: &str = include_str!("starter.tidal");

#[derive(Args)]
pub(crate) struct Play {
    /// The piece, or a journal
    file: PathBuf,
    #[command(flatten)]
    output: Output,
    /// Start a journal at this cycle
    #[arg(long, value_name = "CYCLE", value_parser = arguments::cycle)]
    from: Option<Time>,
    /// Stop after this many cycles
    #[arg(long, value_name = "N", value_parser = arguments::cycles)]
    cycles: Option<Time>,
    /// Print log lines in place of the stage view
    #[arg(long)]
    plain: bool,
    /// Let no save change the music; `send` and editors still do
    #[arg(long)]
    manual: bool,
    #[command(flatten)]
    launching: Launching,
    #[command(flatten)]
    samples: Folders,
    #[command(flatten)]
    reading: Reading,
}

impl Play {
    pub(crate) fn is_of_journal(&self) -> bool {
        tidal_journal::is_journal(&self.file)
    }

    /// The mistakes in the settings wait for the stage view, which would cover them.
    pub(crate) fn run(self, mistakes: &[String]) -> Result<(), Failure> {
        if self.is_of_journal() {
            return self.replay(self.stage(mistakes));
        } else if self.from.is_some() {
            let reason = "`--from` is for a journal; in a piece, `setCycle` moves the clock";
            return Err(Failure::Usage(reason.into()));
        }
        let bytes = self.read_or_offer_starter()?;
        self.perform(bytes, self.stage(mistakes))
    }

    fn stage(&self, mistakes: &[String]) -> Stage {
        let has_terminal = !self.plain && screen::is_possible();
        let name = self.file.file_name().unwrap_or(self.file.as_os_str());
        let stage = Stage::for_piece(&name.to_string_lossy(), has_terminal, &self.launching);
        if !has_terminal {
            spool::start();
        }
        mistakes.iter().for_each(terminal::warning);
        stage
    }

    fn perform(&self, bytes: Vec<u8>, stage: Stage) -> Result<(), Failure> {
        let Sounds {
            library,
            mut rig,
            advice,
        } = self.samples.open(&self.file)?;
        let mut keeping = self.output.journalling.prepare(Some(&self.file));
        let (mut code, mut scheduler) = keeping.set_up(self.reading.start()?);
        let source = text::source(&self.file, &bytes);
        let mut loaded = code.edit(Edit::Save(source.clone()), Moment::default());
        scheduler.apply_batch(loaded.take_batch());
        load::show_start(&loaded.update, &mut scheduler);
        drop(loaded);
        scheduler.apply_batch(rig.batch(&mut code));
        self.set_end(&mut scheduler)?;

        let settings = self.output.settings(&rig.setup);
        let player = (self.output).start(scheduler, library, settings, &mut keeping)?;
        let mut live = Live::open(&self.file, player, stage, (code, keeping), advice)?;
        live.unadopted = Some(source);
        let how = match self.manual {
            true => "`tidal-synth send` and editors play its blocks",
            false => "save it to hear changes",
        };
        terminal::say(format_args!(
            "following {}: {how}; Ctrl-C stops",
            self.file.display()
        ));

        let mut watcher = Watcher::new(&self.file, bytes);
        while live.attend() {
            if rig.poll() {
                live.player.apply_batch(rig.batch(&mut live.code));
            }
            match watcher.poll(Instant::now()) {
                Some(Change::Saved(bytes)) => self.save(&bytes, &mut live),
                Some(Change::Unreadable(reason)) => terminal::warning(format_args!(
                    "cannot read {}: {reason}; the music goes on as it was",
                    self.file.display()
                )),
                None => thread::sleep(watch::INTERVAL),
            }
        }
        live.finish().map_err(|error| self.output.explain(error))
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

    fn save(&self, bytes: &[u8], live: &mut Live) {
        let source = text::source(&self.file, bytes);
        live.unadopted = Some(source.clone());
        let check = || tidal_lang::check(source.clone(), self.reading.options());
        if self.manual {
            let errors = Vec::from_iter(check().into_iter().filter(Diagnostic::is_error));
            live.stage.mend(|| errors.clone());
            errors.iter().for_each(terminal::diagnostic);
            return terminal::say("saved; with --manual, that plays nothing");
        }
        let mut saved = (live.code).edit(Edit::Save(source.clone()), live.player.moment());
        let batch = saved.take_batch();
        let changes = Vec::from_iter(batch.actions.iter().filter_map(load::describe));
        let is_idle = batch.actions.is_empty() && saved.update.diagnostics.is_empty();
        let remark = live.stage.launch(batch, &live.player);
        live.stage.mend(check);
        load::show_remarks(&saved.update);
        changes.into_iter().chain(remark).for_each(terminal::say);
        if is_idle {
            terminal::say("saved, with no change to the music");
        }
    }
}
