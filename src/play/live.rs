//! What goes on while a piece or a journal plays: notices, keys, and code that other programs send.

use std::io::{self, IsTerminal};
use std::path::Path;

use tidal_host::{PlayError, Player};
use tidal_journal::{Code, Edit};
use tidal_lang::Source;

use crate::failure::Failure;
use crate::journal::Keeping;
use crate::remote::{Job, Server};
use crate::rig::Advice;
use crate::stage::Stage;
use crate::terminal::Message;
use crate::{interrupt, spool, terminal};

pub(super) struct Live {
    pub player: Player,
    pub stage: Stage,
    pub code: Code,
    /// A version of the file whose definitions the code that is sent has yet to be given.
    pub unadopted: Option<Source>,
    keeping: Keeping,
    advice: Advice,
    server: Option<Server>,
}

impl Live {
    pub(super) fn open(
        file: &Path,
        player: Player,
        mut stage: Stage,
        (code, keeping): (Code, Keeping),
        advice: Advice,
    ) -> Result<Self, Failure> {
        let stopper = player.stopper();
        interrupt::handle(move || stopper.stop())?;
        stage.open(&player);
        Ok(Self {
            server: Server::start(Some(file), stage.audience()),
            player,
            stage,
            code,
            unadopted: None,
            keeping,
            advice,
        })
    }

    /// Does what is waiting, unless the music has finished. Gives whether it goes on.
    pub(super) fn attend(&mut self) -> bool {
        if self.player.has_finished() {
            return false;
        }
        self.show_notices();
        if self.stage.gives_up_terminal() {
            spool::start();
        }
        self.stage.update(Some(&self.player), &mut self.code);
        if let Some(job) = self.server.as_ref().and_then(Server::next_job) {
            self.run(job);
        }
        true
    }

    pub(super) fn finish(mut self) -> Result<(), PlayError> {
        self.server = None;
        let result = self.player.finish();
        self.keeping.close();
        self.show_notices();
        // This is for a person. A script that reads the log gets the lines that it expects.
        if let Some(path) = self.keeping.path().filter(|_| io::stderr().is_terminal()) {
            terminal::say(format_args!(
                "the journal of this set is {}",
                path.display()
            ));
        }
        result
    }

    fn show_notices(&mut self) {
        (self.advice).show(self.player.notices().chain(self.keeping.notices()));
    }

    fn run(&mut self, mut job: Job) {
        if let Some(source) = self.unadopted.take() {
            self.code.edit(Edit::Adopt(source), self.player.moment());
        }
        let batch = job.work_out(&mut self.code, self.player.moment(), &self.stage.lanes());
        let remark = self.stage.launch(batch, &self.player);
        job.finish(remark).into_iter().for_each(Message::send);
    }
}
