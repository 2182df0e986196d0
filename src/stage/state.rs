//! What the stage shows besides the music: errors, messages, and the state of the keys.

use std::collections::VecDeque;

use tidal_host::Lane;
use tidal_lang::{Action, Diagnostic, StreamId};
use tidal_pattern::Time;

use crate::terminal::{Message, Subject};

/// The most errors that are kept, and apart from those the most messages and the most warnings.
const KEPT: usize = 100;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Mode {
    #[default]
    Playing,
    Help,
    /// `q` has been pressed, and waits for `y`.
    Quitting,
}

#[derive(Clone, Default)]
pub(super) struct StageState {
    /// The errors that have not been mended. The last is on show.
    pub(super) errors: VecDeque<(Diagnostic, Subject)>,
    /// Whether the errors are put away until a new one comes.
    pub(super) errors_hidden: bool,
    /// The latest messages, each with its number.
    pub(super) messages: VecDeque<(u64, Message)>,
    /// The number of the latest message, and of the latest that has been drawn.
    pub(super) posted: u64,
    pub(super) seen: u64,
    /// Warnings are kept apart as well, so that saves do not push them out.
    warnings: VecDeque<(u64, Message)>,
    pub(super) selected: Option<StreamId>,
    pub(super) mode: Mode,
    pub(super) is_hushed: bool,
    /// Changes wait for a multiple of this many cycles.
    pub(super) period: Option<Time>,
    /// How far the music has been stepped back through what has played.
    pub(super) steps_back: usize,
    /// Whether it is on another terminal than the program's own, so that quitting only leaves.
    pub(super) is_attached: bool,
    /// Whether the whole screen has to be written again.
    pub(super) needs_redraw: bool,
}

impl StageState {
    /// What a viewer who has just come starts with.
    pub(super) fn for_another(&self) -> Self {
        Self {
            mode: Mode::Playing,
            is_attached: true,
            ..self.clone()
        }
    }

    pub(super) fn post(&mut self, message: Message) {
        match message {
            Message::Diagnostic(error, subject) if error.is_error() => {
                self.errors.retain(|(old, about)| {
                    (old.line(), old.kind(), about) != (error.line(), error.kind(), &subject)
                });
                keep(&mut self.errors, (error, subject));
                self.errors_hidden = false;
            }
            message => {
                self.posted += 1;
                if !matches!(message, Message::Remark(_)) {
                    keep(&mut self.warnings, (self.posted, message.clone()));
                }
                keep(&mut self.messages, (self.posted, message));
            }
        }
    }

    pub(super) fn has_errors_in_text(&self) -> bool {
        (self.errors.iter()).any(|(_, subject)| *subject == Subject::Text)
    }

    /// Takes down the failures of what `actions` replace.
    pub(super) fn forget_failures(&mut self, actions: &[Action]) {
        (self.errors)
            .retain(|(_, subject)| !actions.iter().any(|action| replaces(action, subject)));
    }

    /// Keeps an error of the text if it is among those `remaining`, which know its new place.
    pub(super) fn mend(&mut self, mut remaining: Vec<Diagnostic>) {
        self.errors.retain_mut(|(error, subject)| {
            if *subject != Subject::Text {
                return true;
            }
            let same = (remaining.iter()).position(|other| other.kind() == error.kind());
            same.map(|at| *error = remaining.remove(at)).is_some()
        });
    }

    /// The place among `lanes` of the selected stream, or of its neighbour if it has stopped.
    pub(super) fn selection(&self, lanes: &[Lane]) -> usize {
        let before = lanes.partition_point(|lane| Some(&lane.stream) < self.selected.as_ref());
        before.min(lanes.len().saturating_sub(1))
    }

    /// What is to stay on the terminal: warnings, standing errors, and messages never drawn.
    pub(super) fn closing_messages(&self) -> Vec<Message> {
        let is_new = |number: u64| number > self.seen;
        let oldest = self.messages.front().map_or(0, |(number, _)| *number);
        let warnings = (self.warnings.iter()).filter(|(at, _)| !is_new(*at) || *at < oldest);
        let unseen = self.messages.iter().filter(|(number, _)| is_new(*number));
        let errors = self.errors.iter().cloned();
        (warnings.map(|(_, message)| message.clone()))
            .chain(errors.map(|(error, subject)| Message::Diagnostic(error, subject)))
            .chain(unseen.map(|(_, message)| message.clone()))
            .collect()
    }
}

fn keep<T>(latest: &mut VecDeque<T>, item: T) {
    if latest.len() == KEPT {
        latest.pop_front();
    }
    latest.push_back(item);
}

fn replaces(action: &Action, subject: &Subject) -> bool {
    match (action, subject) {
        (
            Action::Play { stream, .. } | Action::Leave { stream, .. } | Action::Stop(stream),
            Subject::Stream(failed),
        ) => stream == failed,
        (Action::Mix(section, _), Subject::Section(failed)) => section == failed,
        (Action::Hush | Action::Panic, Subject::Stream(_))
        | (Action::All(_), Subject::All)
        | (_, Subject::Once) => true,
        _ => false,
    }
}
