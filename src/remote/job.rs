//! Works out what a client has sent.

use std::sync::mpsc::{self, Receiver, SyncSender};

use tidal_host::Lane;
use tidal_lang::{Action, Diagnostic, Session, Source, StreamId, Update};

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
    pub(crate) fn work_out(&mut self, session: &mut Session, lanes: &[Lane]) -> Vec<Action> {
        let named =
            |name: &str| Vec::from_iter(lanes.iter().filter(|it| it.stream.as_str() == name));
        let mut update = Update::default();
        match &self.task {
            Task::Code(code) => match code.trim_start().split_once(char::is_whitespace) {
                Some((":t" | ":type", code)) => match session.type_of(Source::new(SENT, code)) {
                    Ok(kind) => self.answer.said.push(format!("{} :: {kind}", code.trim())),
                    Err(error) => update.diagnostics.push(error),
                },
                _ if code.trim_start().starts_with(':')
                    && !code.trim_start().starts_with(":{")
                    && !code.contains(":script ") =>
                {
                    let refusal =
                        "of the prompt's commands, only `:type` and `:script` can be sent";
                    self.answer
                        .errors
                        .push((refusal.into(), format!("error: {refusal}")));
                }
                _ => update = session.run(Source::new(SENT, code)),
            },
            Task::Lines { path, text, lines } => {
                update = session.run_lines(Source::new(path, text), lines.clone())
            }
            Task::Stop(names) => {
                // One that is being held for its launch has no lane yet.
                let routed = names
                    .iter()
                    .flat_map(|name| named(name))
                    .map(|it| it.stream.clone());
                let plain = names.iter().map(|name| StreamId::new(name));
                update.actions.extend(
                    plain
                        .chain(routed.filter(|it| it.route().is_some()))
                        .map(Action::Stop),
                );
            }
            Task::Mute(name) => {
                update.actions.extend(
                    named(name)
                        .iter()
                        .map(|it| Action::Mute(it.stream.clone(), !it.mute)),
                );
            }
            Task::Hush => update.actions.push(Action::Hush),
        }
        update.diagnostics.into_iter().for_each(|it| self.note(it));
        update.actions.retain(|action| !self.shows(action, lanes));
        for change in update.actions.iter().filter_map(load::describe) {
            self.messages.push(Message::Remark(change.clone()));
            self.answer.said.push(change);
        }
        update.actions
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
