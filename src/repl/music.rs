//! The player of a prompt, which starts only when it is needed.
//!
//! Pulsar runs a second prompt just to list names, and that one must open no card and no port.

use tidal_host::{Library, Notice, Player, Scheduler};
use tidal_lang::{Action, Moment};

use crate::failure::Failure;
use crate::output::Output;
use crate::rig::{Advice, Rig};
use crate::samples::Sounds;

pub(super) struct Music<'a> {
    output: &'a Output,
    /// What the player will start from. It keeps the tempo, inputs and mutes that are set meanwhile.
    waiting: Option<(Scheduler, Library)>,
    player: Option<Player>,
    rig: Rig,
    advice: Advice,
}

impl<'a> Music<'a> {
    pub(super) fn new(
        output: &'a Output,
        Sounds {
            library,
            rig,
            advice,
        }: Sounds,
    ) -> Self {
        let mut scheduler = Scheduler::new();
        scheduler.apply(rig.action());
        Self {
            output,
            waiting: Some((scheduler, library)),
            rig,
            advice,
            player: None,
        }
    }

    /// For use before anything has played.
    pub(super) fn prepare(&mut self, actions: Vec<Action>) {
        if let Some((scheduler, _)) = &mut self.waiting {
            scheduler.apply(actions);
        }
    }

    pub(super) fn apply(&mut self, actions: Vec<Action>) -> Result<(), Failure> {
        let starts = actions.iter().any(needs_player);
        match (&self.player, &mut self.waiting) {
            _ if actions.is_empty() => {}
            (Some(player), _) => player.apply(actions),
            (None, Some((scheduler, _))) => scheduler.apply(actions),
            (None, None) => {}
        }
        if let Some((scheduler, library)) = self.waiting.take_if(|_| starts) {
            self.player = Some(self.output.start(scheduler, library, &self.rig.setup)?);
        }
        Ok(())
    }

    /// Plays any `.scd` file that has been saved.
    pub(super) fn follow_saves(&mut self) -> Result<(), Failure> {
        let saved = self.rig.poll();
        self.apply(Vec::from_iter(saved))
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
