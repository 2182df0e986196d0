//! Works out what a client has sent.

use std::sync::mpsc::{self, Receiver, SyncSender};

use tidal_host::{Batch, Lane};
use tidal_journal::{Code, Edit};
use tidal_lang::{Action, Diagnostic, Moment, Source, StreamId};

use crate::protocol::{Answer, Task};
use crate::terminal::{Message, Subject};
use crate::{draw, load};

/// What messages call code that comes without a file.
const SENT: &str = "sent";

pub(crate) struct Job {
    task: Task,
    answer: Answer,
    /// For the program's own log and its stage.
    messages: Vec<Message>,
    client: SyncSender<Answer>,
}

impl Job {
    pub(super) fn new(task: Task) -> (Self, Receiver<Answer>) {
        let (client, answered) = mpsc::sync_channel(1);
        let (answer, messages) = Default::default();
        (
            Self {
                task,
                answer,
                messages,
                client,
            },
            answered,
        )
    }

    /// Gives what the player is to do. `lanes` are its streams.
    pub(crate) fn work_out(&mut self, code: &mut Code, moment: Moment, lanes: &[Lane]) -> Batch {
        let edit = self.edit(code, lanes);
        let mut edited = edit.map(|edit| code.edit(edit, moment)).unwrap_or_default();
        let mut batch = edited.take_batch();
        (edited.update.diagnostics.into_iter()).for_each(|it| self.note(it));
        batch.actions.retain(|action| !self.shows(action, lanes));
        for change in batch.actions.iter().filter_map(load::describe) {
            self.messages.push(Message::Remark(change.clone()));
            self.answer.said.push(change);
        }
        batch
    }

    /// There is none for a question, which is answered here.
    fn edit(&mut self, code: &Code, lanes: &[Lane]) -> Option<Edit> {
        let named =
            |name: &str| Vec::from_iter(lanes.iter().filter(|it| it.stream.as_str() == name));
        Some(match &self.task {
            Task::Code(text) => match text.trim_start().split_once(char::is_whitespace) {
                Some((":t" | ":type", text)) => {
                    match code.session().type_of(Source::new(SENT, text)) {
                        Ok(kind) => self.answer.said.push(format!("{} :: {kind}", text.trim())),
                        Err(error) => self.note(error),
                    }
                    return None;
                }
                _ if text.trim_start().starts_with(':')
                    && !text.trim_start().starts_with(":{")
                    && !text.contains(":script ") =>
                {
                    let refusal =
                        "of the prompt's commands, only `:type` and `:script` can be sent";
                    (self.answer.errors).push((refusal.into(), format!("error: {refusal}")));
                    return None;
                }
                _ => Edit::Run(Source::new(SENT, text)),
            },
            Task::Lines { path, text, lines } => {
                Edit::Lines(Source::new(path, text), lines.clone())
            }
            Task::Stop(names) => {
                // One that is being held for its launch has no lane yet.
                let plain = names.iter().map(|name| StreamId::new(name));
                let playing = names.iter().flat_map(|name| named(name));
                let routed =
                    (playing.map(|it| it.stream.clone())).filter(|it| it.route().is_some());
                Edit::Controls(plain.chain(routed).map(Action::Stop).collect())
            }
            Task::Mute(name) => {
                let toggle = |lane: &Lane| Action::Mute(lane.stream.clone(), !lane.mute);
                Edit::Controls(named(name).into_iter().map(toggle).collect())
            }
            Task::Hush => Edit::Controls(vec![Action::Hush]),
        })
    }

    fn note(&mut self, diagnostic: Diagnostic) {
        match diagnostic.is_error() {
            true => self
                .answer
                .errors
                .push((diagnostic.brief(), diagnostic.render(false))),
            false => self.answer.hints.push(diagnostic.render(false)),
        }
        self.messages
            .push(Message::Diagnostic(diagnostic, Subject::Once));
    }

    /// Puts it in the answer if it is an action that only shows something, and gives whether it is.
    fn shows(&mut self, action: &Action, lanes: &[Lane]) -> bool {
        let said = &mut self.answer.said;
        match action {
            Action::Print(text) => said.push(text.clone()),
            Action::Draw {
                pattern, origin, ..
            } => {
                said.push(draw::as_text(pattern, origin).unwrap_or("this cannot be drawn".into()));
            }
            Action::List if lanes.is_empty() => said.push("no stream is playing".into()),
            Action::List => said.extend(lanes.iter().map(|lane| {
                format!(
                    "{}\n  {}",
                    load::plays(&lane.stream, &lane.origin),
                    lane.origin.text()
                )
            })),
            _ => return false,
        }
        true
    }

    /// Answers the client, with any `remark`. Gives what the program itself has to tell.
    pub(crate) fn finish(mut self, remark: Option<String>) -> Vec<Message> {
        self.answer.said.extend(remark);
        let _ = self.client.send(self.answer);
        self.messages
    }
}
