//! The player of a prompt, which starts only when it is needed.
//!
//! Pulsar runs a second prompt just to list names, and that one must open no card and no port.

use tidal_host::{Library, Notice, Player, Scheduler};
use tidal_lang::{Action, Moment};

use crate::failure::Failure;
use crate::output::Output;
use crate::remote::{Job, Server};
use crate::rig::{Advice, Rig};
use crate::samples::Sounds;
use crate::stage::Stage;

pub(super) struct Music<'a> {
    output: &'a Output,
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
            rig,
            advice,
        }: Sounds,
        stage: Stage,
        server: Option<Server>,
    ) -> Self {
        let mut scheduler = Scheduler::new();
        scheduler.apply(rig.action());
        Self {
            output,
            waiting: Some((scheduler, library)),
            rig,
            advice,
            player: None,
            stage,
            server,
        }
    }

    /// For use before anything has played.
    pub(super) fn prepare(&mut self, actions: Vec<Action>) {
        if let Some((scheduler, _)) = &mut self.waiting {
            scheduler.apply(actions);
        }
    }

    /// Gives a remark if the actions have to wait for their launch.
    pub(super) fn apply(&mut self, actions: Vec<Action>) -> Result<Option<String>, Failure> {
        let starts = actions.iter().any(needs_player);
        match (&self.player, &mut self.waiting) {
            _ if actions.is_empty() => {}
            (Some(player), _) => return Ok(self.stage.launch(actions, player)),
            (None, Some((scheduler, _))) => {
                self.stage.starts_with(&actions);
                scheduler.apply(actions);
            }
            (None, None) => {}
        }
        if let Some((scheduler, library)) = self.waiting.take_if(|_| starts) {
            let player = self.output.start(scheduler, library, &self.rig.setup)?;
            self.stage.open(self.player.insert(player));
        }
        Ok(None)
    }

    /// Obeys the keys of any stage view, and gives what another program has sent.
    pub(super) fn next_job(&mut self) -> Option<Job> {
        self.stage.update(self.player.as_ref());
        self.server.as_ref()?.next_job()
    }

    /// Plays any `.scd` file that has been saved.
    pub(super) fn follow_saves(&mut self) -> Result<(), Failure> {
        let saved = self.rig.poll();
        self.apply(Vec::from_iter(saved)).map(drop)
    }

    pub(super) fn moment(&self) -> Moment {
        match (&self.player, &self.waiting) {
            (Some(player), _) => player.moment(),
            (None, Some((scheduler, _))) => scheduler.moment(),
            (None, None) => Moment::default(),
        }
    }

    pub(super) fn notices(&mut self) -> Vec<Notice> {
        match (&self.player, &mut self.waiting) {
            (Some(player), _) => (player.notices().filter(|it| !it.is_total()))
                .flat_map(|it| self.advice.adding_to(it))
                .collect(),
            (None, Some((scheduler, _))) => scheduler.notices(),
            (None, None) => Vec::new(),
        }
    }

    /// Whether the player has stopped because it could not go on.
    pub(super) fn has_finished(&self) -> bool {
        self.player.as_ref().is_some_and(Player::has_finished)
    }

    /// Fades out, and completes the recording.
    pub(super) fn finish(&mut self) -> Result<(), Failure> {
        self.server = None;
        let result = self.player.as_mut().map_or(Ok(()), Player::finish);
        result.map_err(|error| self.output.explain(error))
    }
}

fn needs_player(action: &Action) -> bool {
    matches!(
        action,
        Action::Play { .. }
            | Action::Once { .. }
            | Action::Overlay { .. }
            | Action::Connect(_)
            | Action::Link(true)
    )
}
