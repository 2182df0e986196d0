//! The player of a prompt, which starts only when it is needed.
//!
//! Pulsar runs a second prompt just to list names, and that one must open no card and no port.

use tidal_host::{Batch, Library, Notice, Player, Scheduler};
use tidal_journal::{Code, Edit, Edited};
use tidal_lang::{Action, Moment, Options};

use crate::failure::Failure;
use crate::journal::Keeping;
use crate::output::Output;
use crate::remote::{Job, Server};
use crate::rig::{Advice, Rig};
use crate::samples::Sounds;
use crate::stage::Stage;

pub(super) struct Music<'a> {
    output: &'a Output,
    pub(super) code: Code,
    keeping: Keeping,
    /// What the player will start from. It keeps the tempo, inputs and mutes that are set meanwhile.
    waiting: Option<(Scheduler, Library)>,
    player: Option<Player>,
    rig: Rig,
    advice: Advice,
    pub(super) stage: Stage,
    server: Option<Server>,
}

impl<'a> Music<'a> {
    pub(super) fn new(
        output: &'a Output,
        Sounds {
            library,
            mut rig,
            advice,
        }: Sounds,
        options: Options,
        stage: Stage,
        server: Option<Server>,
    ) -> Self {
        let keeping = output.journalling.prepare(None);
        let (mut code, mut scheduler) = keeping.set_up(options);
        scheduler.apply_batch(rig.batch(&mut code));
        Self {
            output,
            code,
            keeping,
            waiting: Some((scheduler, library)),
            rig,
            advice,
            player: None,
            stage,
            server,
        }
    }

    pub(super) fn edit(&mut self, edit: Edit) -> Edited {
        self.code.edit(edit, self.moment())
    }

    /// Gives a remark if the actions have to wait for their launch.
    pub(super) fn apply(&mut self, batch: Batch) -> Result<Option<String>, Failure> {
        let starts = batch.actions.iter().any(needs_player);
        self.apply_and_start_if(batch, starts)
    }

    /// The player does not start for what a boot file sets up, but has it when it does.
    pub(super) fn boot(&mut self, batch: Batch) -> Result<Option<String>, Failure> {
        let starts = batch.actions.iter().any(sounds);
        self.apply_and_start_if(batch, starts)
    }

    fn apply_and_start_if(
        &mut self,
        batch: Batch,
        starts: bool,
    ) -> Result<Option<String>, Failure> {
        match (&self.player, &mut self.waiting) {
            _ if batch.actions.is_empty() => {}
            (Some(player), _) => return Ok(self.stage.launch(batch, player)),
            (None, Some((scheduler, _))) => scheduler.apply_batch(batch),
            (None, None) => {}
        }
        if let Some((scheduler, library)) = self.waiting.take_if(|_| starts) {
            let settings = self.output.settings(&self.rig.setup);
            let player = (self.output).start(scheduler, library, settings, &mut self.keeping)?;
            self.stage.open(self.player.insert(player));
        }
        Ok(None)
    }

    /// Obeys the keys of any stage view, and gives what another program has sent.
    pub(super) fn next_job(&mut self) -> Option<Job> {
        self.stage.update(self.player.as_ref(), &mut self.code);
        self.server.as_ref()?.next_job()
    }

    /// Plays any `.scd` file that has been saved.
    pub(super) fn follow_saves(&mut self) -> Result<(), Failure> {
        if self.rig.poll() {
            let batch = self.rig.batch(&mut self.code);
            self.apply(batch)?;
        }
        Ok(())
    }

    pub(super) fn moment(&self) -> Moment {
        match (&self.player, &self.waiting) {
            (Some(player), _) => player.moment(),
            (None, Some((scheduler, _))) => scheduler.moment(),
            (None, None) => Moment::default(),
        }
    }

    pub(super) fn notices(&mut self) -> Vec<Notice> {
        let mut notices = match (&self.player, &mut self.waiting) {
            (Some(player), _) => (player.notices().filter(|it| !it.is_total()))
                .flat_map(|it| self.advice.adding_to(it))
                .collect(),
            (None, Some((scheduler, _))) => scheduler.notices(),
            (None, None) => Vec::new(),
        };
        notices.extend(self.keeping.notices());
        notices
    }

    /// Whether the player has stopped because it could not go on.
    pub(super) fn has_finished(&self) -> bool {
        self.player.as_ref().is_some_and(Player::has_finished)
    }

    /// Fades out, and completes the recording.
    pub(super) fn finish(&mut self) -> Result<(), Failure> {
        self.server = None;
        let result = self.player.as_mut().map_or(Ok(()), Player::finish);
        self.keeping.close();
        result.map_err(|error| self.output.explain(error))
    }
}

fn sounds(action: &Action) -> bool {
    matches!(
        action,
        Action::Play { .. } | Action::Once { .. } | Action::Overlay { .. }
    )
}

fn needs_player(action: &Action) -> bool {
    sounds(action) || matches!(action, Action::Connect(_) | Action::Link(true))
}
