//! The stage: what a performer sees of the music, the keys that work it, and when a change is launched.
//!
//! Each viewer has a thread that draws and another that reads keys. They share a [`StageState`] with the
//! thread that runs code, and nobody holds it while waiting for a terminal or running a pattern.

mod audience;
mod keys;
mod lane;
mod levels;
mod meter;
mod muting;
mod own;
mod panels;
mod source;
mod state;
#[cfg(test)]
mod tests;
mod view;

use std::sync::mpsc::{self, Receiver};

use clap::Args;
use tidal_host::{Batch, Lane, Player};
use tidal_journal::{Code, Edit};
use tidal_lang::Diagnostic;
use tidal_pattern::Time;

use crate::terminal::{self, Message};
use crate::{arguments, screen};
pub(crate) use audience::{Audience, rest_after};
use keys::Request;
pub(crate) use lane::label;
use levels::Levels;
use muting::Muting;
use own::OwnScreen;
#[cfg(doc)]
use state::StageState;

/// Drawing runs the user's patterns.
pub(crate) const DRAWING_STACK_BYTES: usize = 16 << 20;
/// The most keys that wait. Any more are lost.
const MAX_REQUESTS: usize = 256;
/// The cycles that the key quantises to, unless `--quantise` has said.
const USUAL_PERIOD: i64 = 4;

#[derive(Args)]
pub(crate) struct Launching {
    /// Hold each change until the next multiple of this many cycles
    #[arg(long, alias = "quantize", value_name = "N", value_parser = arguments::cycles)]
    quantise: Option<Time>,
}

/// Dropped, it restores the terminal and prints what matters.
pub(crate) struct Stage {
    audience: Audience,
    messages: Receiver<Message>,
    requests: Receiver<Request>,
    /// Whether messages wait for the view on the program's own terminal, and are not printed.
    has_terminal: bool,
    screen: Option<OwnScreen>,
    muting: Muting,
    levels: Levels,
    /// How far what plays is from the newest change.
    steps_back: usize,
    period: Time,
    is_quantised: bool,
}

impl Stage {
    /// Starts to collect messages, and leaves the screen as it is. `name` is what the view calls the music.
    pub(crate) fn for_piece(name: &str, has_terminal: bool, launching: &Launching) -> Self {
        Self::new(
            name,
            (terminal::overhear(has_terminal), has_terminal),
            launching,
        )
    }

    /// A prompt prints its messages in ways of its own, and [posts](Self::post) them itself.
    pub(crate) fn for_prompt(launching: &Launching) -> Self {
        Self::new("repl", (mpsc::channel().1, false), launching)
    }

    fn new(
        name: &str,
        (messages, has_terminal): (Receiver<Message>, bool),
        launching: &Launching,
    ) -> Self {
        let (sender, requests) = mpsc::sync_channel(MAX_REQUESTS);
        Self {
            audience: Audience::new(name.to_owned(), sender),
            messages,
            requests,
            has_terminal,
            screen: None,
            muting: Muting::default(),
            levels: Levels::default(),
            steps_back: 0,
            period: (launching.quantise.clone()).unwrap_or(Time::integer(USUAL_PERIOD)),
            is_quantised: launching.quantise.is_some(),
        }
    }

    pub(crate) fn audience(&self) -> Audience {
        self.audience.clone()
    }

    pub(crate) fn lanes(&self) -> Vec<Lane> {
        self.audience.snapshot().lanes
    }

    /// Shows `player` from now on.
    pub(crate) fn open(&mut self, player: &Player) {
        self.audience.watch(player.monitor());
        self.screen =
            (self.has_terminal).then(|| OwnScreen::open(&self.audience, player.stopper()));
    }

    /// Gives the terminal back if nothing is drawn on it any more, and says whether it has just done so.
    pub(crate) fn gives_up_terminal(&mut self) -> bool {
        let has_failed = self.screen.take_if(|it| it.has_failed()).is_some();
        if has_failed {
            self.leave_terminal();
        }
        has_failed
    }

    /// Posts new messages, and obeys the keys up to one that mutes. The next is to see what that did.
    pub(crate) fn update(&mut self, player: Option<&Player>, code: &mut Code) {
        let mut snapshot = None;
        while let Ok(request) = self.requests.try_recv() {
            let snapshot = snapshot.get_or_insert_with(|| self.audience.snapshot());
            match (request, player) {
                (Request::Quantise, _) => {
                    self.is_quantised ^= true;
                    player.inspect(|player| player.launch(Vec::new(), self.period()));
                }
                (Request::Level(key), Some(player)) => {
                    player.apply(Vec::from_iter(self.levels.press(key, snapshot)))
                }
                (Request::Muting(key), Some(player)) => {
                    player.apply(self.muting.press(key, &snapshot.lanes));
                    break;
                }
                (Request::Step { back }, Some(player)) => {
                    let step = if back { Edit::Back } else { Edit::Forward };
                    self.launch(code.edit(step, player.moment()).take_batch(), player);
                    break;
                }
                (Request::Quit, _) | (_, None) => {}
            }
        }
        self.steps_back = code.steps_back();
        self.post_messages();
    }

    /// Has `batch` carried out, at once or when it is due. Gives a remark if it has to wait.
    pub(crate) fn launch(&mut self, batch: Batch, player: &Player) -> Option<String> {
        let waits = batch.actions.iter().any(tidal_action::slot::plays);
        self.forget_failures(&batch);
        let unmuting = self.muting.follow(&batch.actions);
        if !batch.actions.is_empty() {
            player.launch_all(vec![batch, unmuting.into()], self.period());
        }
        (self.period().filter(|_| waits))
            .map(|period| format!("that waits for a multiple of {period} cycles"))
    }

    /// Takes down the errors of the patterns that `batch` replaces.
    pub(crate) fn forget_failures(&mut self, batch: &Batch) {
        self.post_messages();
        (self.audience).tell_all(|state| state.forget_failures(&batch.actions));
    }

    /// Takes down the errors of the text that are gone. A save does not repeat the errors of unchanged
    /// statements, so `check` is to find all that there are now.
    pub(crate) fn mend(&mut self, check: impl FnOnce() -> Vec<Diagnostic>) {
        self.post_messages();
        if self.audience.own.lock().has_errors_in_text() {
            let remaining = check();
            self.audience
                .tell_all(|state| state.mend(remaining.clone()));
        }
    }

    /// Shows a message that is not to be printed.
    pub(crate) fn post(&self, message: &Message) {
        self.audience.tell_all(|state| state.post(message.clone()));
    }

    fn period(&self) -> Option<Time> {
        self.is_quantised.then(|| self.period.clone())
    }

    fn post_messages(&self) {
        self.messages
            .try_iter()
            .for_each(|message| self.post(&message));
        self.audience.tell_all(|state| {
            state.is_hushed = self.muting.is_hushed();
            (state.period, state.steps_back) = (self.period(), self.steps_back);
        });
    }

    fn leave_terminal(&mut self) {
        if std::mem::take(&mut self.has_terminal) {
            let (is_listening, later) = (screen::restore(), terminal::overhear(false));
            self.post_messages();
            self.messages = later;
            let closing_messages = self.audience.own.lock().closing_messages();
            if is_listening {
                screen::patiently(move || closing_messages.iter().for_each(Message::print));
            }
        }
    }
}

impl Drop for Stage {
    fn drop(&mut self) {
        self.leave_terminal();
    }
}
