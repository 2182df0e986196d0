//! `tidal-synth play`: plays a file and follows its saves.
//!
//! This thread watches and evaluates, and others print and draw, so none of those can delay the sound.

use std::io;
use std::path::PathBuf;
use std::thread;
use std::time::Instant;

use clap::Args;
use tidal_host::{PendingFile, Player, Scheduler};
use tidal_lang::{Diagnostic, Piece, Session, Source};
use tidal_pattern::Time;

use crate::arguments::{self, Reading};
use crate::failure::Failure;
use crate::output::Output;
use crate::remote::{Job, Server};
use crate::samples::{Folders, Sounds};
use crate::stage::{Launching, Stage};
use crate::terminal::Message;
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

/// The code that plays, and all that could be sent.
struct Code {
    piece: Piece,
    /// For what other programs send.
    session: Session,
    /// A version of the file whose definitions the session has yet to be given.
    unadopted: Option<Source>,
}

impl Code {
    fn run(&mut self, mut job: Job, player: &Player, stage: &mut Stage) {
        self.unadopted
            .take()
            .into_iter()
            .for_each(|it| self.session.adopt(it));
        self.session.observe(player.moment());
        let actions = job.work_out(&mut self.session, &stage.lanes());
        let remark = stage.launch(actions, player);
        job.finish(remark).into_iter().for_each(Message::send);
    }
}

impl Play {
    /// The mistakes in the settings wait for the stage view, which would cover them.
    pub(crate) fn run(self, mistakes: &[String]) -> Result<(), Failure> {
        let bytes = self.read_or_offer_starter()?;
        let has_terminal = !self.plain && screen::is_possible();
        let name = self.file.file_name().unwrap_or(self.file.as_os_str());
        let mut stage = Stage::for_piece(&name.to_string_lossy(), has_terminal, &self.launching);
        if !has_terminal {
            spool::start();
        }
        mistakes.iter().for_each(terminal::warning);
        let Sounds {
            library,
            mut rig,
            advice,
        } = self.samples.open(&self.file)?;
        let source = text::source(&self.file, &bytes);
        let (piece, mut scheduler, actions) = load::piece(source.clone(), self.reading.start()?);
        let mut code = Code {
            piece,
            session: Session::new(self.reading.options()),
            unadopted: Some(source),
        };
        code.session.note(&actions);
        stage.starts_with(&actions);
        drop(actions);
        scheduler.apply(rig.action());
        self.set_end(&mut scheduler)?;

        let mut player = self.output.start(scheduler, library, &rig.setup)?;
        let stopper = player.stopper();
        interrupt::handle(move || stopper.stop())?;
        stage.open(&player);
        let server = Server::start(Some(&self.file), stage.audience());
        let how = match self.manual {
            true => "`tidal-synth send` and editors play its blocks",
            false => "save it to hear changes",
        };
        terminal::say(format_args!(
            "following {}: {how}; Ctrl-C stops",
            self.file.display()
        ));

        let mut watcher = Watcher::new(&self.file, bytes);
        while !player.has_finished() {
            advice.show(player.notices());
            if let Some(saved) = rig.poll() {
                player.apply(vec![saved]);
            }
            if stage.gives_up_terminal() {
                spool::start();
            }
            stage.update(Some(&player));
            if let Some(job) = server.as_ref().and_then(Server::next_job) {
                code.run(job, &player, &mut stage);
            }
            match watcher.poll(Instant::now()) {
                Some(Change::Saved(bytes)) => self.save(&bytes, &mut code, &player, &mut stage),
                Some(Change::Unreadable(reason)) => terminal::warning(format_args!(
                    "cannot read {}: {reason}; the music goes on as it was",
                    self.file.display()
                )),
                None => thread::sleep(watch::INTERVAL),
            }
        }
        drop(server);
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

    fn save(&self, bytes: &[u8], code: &mut Code, player: &Player, stage: &mut Stage) {
        let source = text::source(&self.file, bytes);
        code.unadopted = Some(source.clone());
        let check = || tidal_lang::check(source.clone(), self.reading.options());
        if self.manual {
            let errors = Vec::from_iter(check().into_iter().filter(Diagnostic::is_error));
            stage.mend(|| errors.clone());
            errors.iter().for_each(terminal::diagnostic);
            return terminal::say("saved; with --manual, that plays nothing");
        }
        code.piece.observe(player.moment());
        let update = code.piece.save(source.clone());
        let remark = stage.launch(update.actions.clone(), player);
        stage.mend(check);
        code.session.note(&update.actions);
        load::show_remarks(&update);
        let changes = update.actions.iter().filter_map(load::describe);
        changes.chain(remark).for_each(terminal::say);
        if update.actions.is_empty() && update.diagnostics.is_empty() {
            terminal::say("saved, with no change to the music");
        }
    }
}
