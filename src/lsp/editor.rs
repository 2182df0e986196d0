//! What the threads share: the open texts with what has been found in them, and the way to the editor.

use std::collections::{BTreeMap, HashSet};
use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};

use lsp_server::{ErrorCode, Message, Notification, RequestId, Response};
use lsp_types::notification::{Notification as Told, PublishDiagnostics};
use lsp_types::{Diagnostic, PublishDiagnosticsParams, TextEdit, Uri};
use serde_json::Value;

use super::text::Text;

/// A diagnostic, and an edit that would mend it.
pub(super) type Remark = (Diagnostic, Option<TextEdit>);

pub(super) type Reply = Result<Value, (ErrorCode, String)>;

struct Open {
    text: Text,
    /// There are none until this version has been checked.
    of_code: Option<Vec<Remark>>,
    of_sounds: Vec<Remark>,
}

#[derive(Default)]
struct State {
    open: BTreeMap<String, Open>,
    unanswered: HashSet<RequestId>,
    saves: u64,
    /// The file that was last edited or played, and the program that was started for the editor.
    latest: Option<PathBuf>,
    own_program: Option<u32>,
    has_left: bool,
}

pub(super) struct Editor {
    state: Mutex<State>,
    send: Box<dyn Fn(Message) + Send + Sync>,
}

impl Editor {
    pub(super) fn new(send: impl Fn(Message) + Send + Sync + 'static) -> Self {
        Self {
            state: Mutex::default(),
            send: Box::new(send),
        }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn tell<T: Told>(&self, params: T::Params) {
        (self.send)(Notification::new(T::METHOD.into(), params).into());
    }

    pub(super) fn expect(&self, id: RequestId) {
        self.state().unanswered.insert(id);
    }

    pub(super) fn awaits(&self, id: &RequestId) -> bool {
        self.state().unanswered.contains(id)
    }

    /// Only the first reply to a request is sent.
    pub(super) fn answer(&self, id: RequestId, reply: Reply) {
        if self.state().unanswered.remove(&id) {
            (self.send)(Message::Response(match reply {
                Ok(result) => Response::new_ok(id, result),
                Err((code, reason)) => Response::new_err(id, code as i32, reason),
            }));
        }
    }

    /// Takes a text, or a new version of one. What was said of sounds stays for the lines that are the same.
    pub(super) fn open(&self, text: Text) {
        let mut state = self.state();
        let of_sounds = state
            .open
            .remove(text.uri.as_str())
            .map_or(Vec::new(), |mut old| {
                let is_same = |line: u32| old.text.line(line) == text.line(line);
                old.of_sounds
                    .retain(|(remark, _)| is_same(remark.range.start.line));
                old.of_sounds
            });
        state.latest = Some(text.path.clone());
        state.open.insert(
            text.uri.as_str().into(),
            Open {
                text,
                of_code: None,
                of_sounds,
            },
        );
    }

    pub(super) fn close(&self, uri: Uri) {
        let mut state = self.state();
        state.open.remove(uri.as_str());
        self.tell::<PublishDiagnostics>(PublishDiagnosticsParams::new(uri, Vec::new(), None));
    }

    /// Gives every open text, since each may read the file that was saved.
    pub(super) fn note_save(&self) -> Vec<Uri> {
        let mut state = self.state();
        state.saves += 1;
        state.open.values_mut().for_each(|open| open.of_code = None);
        state
            .open
            .values()
            .map(|open| open.text.uri.clone())
            .collect()
    }

    pub(super) fn saves(&self) -> u64 {
        self.state().saves
    }

    /// Has all work given up.
    pub(super) fn leave(&self) {
        *self.state() = State {
            has_left: true,
            ..State::default()
        };
    }

    pub(super) fn has_left(&self) -> bool {
        self.state().has_left
    }

    pub(super) fn text(&self, uri: &Uri) -> Option<Text> {
        Some(self.state().open.get(uri.as_str())?.text.clone())
    }

    pub(super) fn texts(&self) -> Vec<Text> {
        self.state()
            .open
            .values()
            .map(|open| open.text.clone())
            .collect()
    }

    pub(super) fn unchecked(&self, uri: &Uri) -> Option<Text> {
        let state = self.state();
        (state.open.get(uri.as_str()))
            .filter(|open| open.of_code.is_none())
            .map(|open| open.text.clone())
    }

    pub(super) fn is_current(&self, text: &Text) -> bool {
        (self.state().open.get(text.uri.as_str())).is_some_and(|open| open.text.is(text))
    }

    /// What has been found in this very version.
    pub(super) fn remarks(&self, text: &Text) -> Vec<Remark> {
        let state = self.state();
        let open = state
            .open
            .get(text.uri.as_str())
            .filter(|open| open.text.is(text));
        open.map_or(Vec::new(), |open| open.remarks().cloned().collect())
    }

    pub(super) fn publish_of_code(&self, text: &Text, remarks: Vec<Remark>) {
        self.publish(text, |open| open.of_code.replace(remarks).is_none());
    }

    pub(super) fn publish_of_sounds(&self, text: &Text, remarks: Vec<Remark>) {
        self.publish(text, |open| {
            std::mem::replace(&mut open.of_sounds, remarks) != open.of_sounds
        });
    }

    /// It holds the lock while it sends, so that what is said of an older version cannot come last.
    fn publish(&self, text: &Text, changes: impl FnOnce(&mut Open) -> bool) {
        if let Some(open) = self.state().open.get_mut(text.uri.as_str())
            && open.text.is(text)
            && changes(open)
        {
            let all = open.remarks().map(|(remark, _)| remark.clone()).collect();
            self.tell::<PublishDiagnostics>(PublishDiagnosticsParams::new(
                text.uri.clone(),
                all,
                Some(text.version),
            ));
        }
    }

    /// The file that was last edited or played, and the number of any program that was started from here.
    pub(super) fn interest(&self) -> (Option<PathBuf>, Option<u32>) {
        let state = self.state();
        (state.latest.clone(), state.own_program)
    }

    pub(super) fn note_played(&self, path: PathBuf) {
        self.state().latest = Some(path);
    }

    pub(super) fn note_started(&self, process: u32) {
        self.state().own_program = Some(process);
    }
}

impl Open {
    fn remarks(&self) -> impl Iterator<Item = &Remark> {
        self.of_code.iter().flatten().chain(&self.of_sounds)
    }
}
