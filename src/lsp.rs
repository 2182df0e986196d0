//! `tidal-synth lsp`: a language server on standard input and output.
//!
//! This thread only keeps the texts. Others check them, vet their sounds, answer questions and reach the
//! player, so that code which runs away holds up neither typing nor `hush`.

mod actions;
mod checker;
mod colours;
mod completion;
mod editor;
mod hover;
mod navigation;
mod performer;
mod questions;
mod status;
mod text;
mod vetter;
mod workspace;

use std::panic::{self, AssertUnwindSafe};
use std::sync::mpsc::{self, Sender};
use std::thread::{self, Scope};

use clap::Args;
use lsp_server::{Connection, ErrorCode, Message, Notification, Request};
use lsp_types::notification::{
    Cancel, DidChangeTextDocument, DidCloseTextDocument, DidOpenTextDocument, DidSaveTextDocument,
    Notification as Told,
};
use lsp_types::request::{ExecuteCommand, Request as _};
use lsp_types::{NumberOrString, Uri};
use serde_json::{Value, json};

use crate::arguments::Language;
use crate::command_line::CommandLine;
use crate::failure::Failure;
use crate::output::MidiNames;
use crate::samples::Folders;
use crate::stage::DRAWING_STACK_BYTES;
use editor::Editor;
use text::Text;

#[derive(Args)]
pub(crate) struct Lsp {
    /// Changes nothing; some editors pass it
    #[arg(long, hide = true)]
    stdio: bool,
    #[command(flatten)]
    language: Language,
    #[command(flatten)]
    samples: Folders,
    #[command(flatten)]
    midi: MidiNames,
}

/// A request, with the text that it is about as that was when it came.
type Asked = (Request, Option<Text>);

struct Workers {
    checker: Sender<Uri>,
    questions: Sender<Asked>,
    performer: Sender<Asked>,
}

pub(crate) fn run(line: &CommandLine) -> Result<(), Failure> {
    let (connection, pipes) = Connection::stdio();
    let broken = |error: &dyn std::error::Error| {
        Failure::Input(format!("the editor cannot be understood: {error}"))
    };
    let (id, asked) = connection.initialize_start().map_err(|it| broken(&it))?;
    let about = json!({ "name": env!("CARGO_PKG_NAME"), "version": env!("CARGO_PKG_VERSION") });
    let answer = json!({ "capabilities": questions::capabilities(), "serverInfo": about });
    connection
        .initialize_finish(id, answer)
        .map_err(|it| broken(&it))?;
    let wants_status = asked["initializationOptions"]["status"] == true;

    let sender = connection.sender.clone();
    let editor = Editor::new(move |message| drop(sender.send(message)));
    let served = thread::scope(|scope| {
        let served = start(scope, &editor, line, wants_status)
            .and_then(|workers| serve(&connection, &editor, &workers).map_err(|it| broken(&it)));
        editor.leave();
        served
    });
    drop((editor, connection));
    served.and_then(|()| pipes.join().map_err(|it| broken(&it)))
}

fn start<'scope>(
    scope: &'scope Scope<'scope, '_>,
    editor: &'scope Editor,
    line: &'scope CommandLine,
    wants_status: bool,
) -> Result<Workers, Failure> {
    let spawn = |name: &str, work: Box<dyn FnOnce() + Send + 'scope>| {
        let thread = thread::Builder::new()
            .name(name.into())
            .stack_size(DRAWING_STACK_BYTES);
        (thread.spawn_scoped(scope, work).map(drop))
            .map_err(|error| Failure::Input(format!("cannot start: {error}")))
    };
    let ((checker, unchecked), (vetter, unvetted)) = (mpsc::channel(), mpsc::channel());
    let ((questions, unanswered), (performer, commands)) = (mpsc::channel(), mpsc::channel());
    spawn(
        "checker",
        Box::new(move || checker::run(editor, line, &unchecked, &vetter)),
    )?;
    spawn(
        "vetter",
        Box::new(move || vetter::run(editor, line, &unvetted)),
    )?;
    spawn(
        "questions",
        Box::new(move || questions::run(editor, line, &unanswered)),
    )?;
    spawn(
        "performer",
        Box::new(move || performer::run(editor, &commands)),
    )?;
    if wants_status {
        spawn("status", Box::new(move || status::run(editor)))?;
    }
    Ok(Workers {
        checker,
        questions,
        performer,
    })
}

fn serve(
    connection: &Connection,
    editor: &Editor,
    workers: &Workers,
) -> Result<(), lsp_server::ProtocolError> {
    for message in &connection.receiver {
        match message {
            Message::Request(request) if connection.handle_shutdown(&request)? => break,
            Message::Request(request) => {
                let is_command = request.method == ExecuteCommand::METHOD;
                let place = if is_command {
                    "/arguments/0/uri"
                } else {
                    "/textDocument/uri"
                };
                let uri = request.params.pointer(place).and_then(Value::as_str);
                let text = uri.and_then(|uri| editor.text(&uri.parse().ok()?));
                let worker = if is_command {
                    &workers.performer
                } else {
                    &workers.questions
                };
                editor.expect(request.id.clone());
                let _ = worker.send((request, text));
            }
            Message::Notification(told) => heed(&told, editor)
                .into_iter()
                .for_each(|uri| drop(workers.checker.send(uri))),
            Message::Response(_) => {}
        }
    }
    Ok(())
}

/// Gives the texts that have to be checked again.
fn heed(told: &Notification, editor: &Editor) -> Vec<Uri> {
    fn about<T: Told>(told: &Notification) -> Option<T::Params> {
        (told.method == T::METHOD).then(|| serde_json::from_value(told.params.clone()).ok())?
    }
    if let Some(opened) = about::<DidOpenTextDocument>(told).map(|it| it.text_document) {
        editor.open(Text::new(opened.uri.clone(), opened.version, &opened.text));
        return vec![opened.uri];
    } else if let Some(changed) = about::<DidChangeTextDocument>(told) {
        let (uri, version) = (changed.text_document.uri, changed.text_document.version);
        // One that comes after a later one is out of date.
        if let Some(old) = editor.text(&uri).filter(|old| old.version < version) {
            editor.open(old.edited(version, &changed.content_changes));
            return vec![uri];
        }
    } else if about::<DidSaveTextDocument>(told).is_some() {
        // It may be another's boot file or script.
        return editor.note_save();
    } else if let Some(closed) = about::<DidCloseTextDocument>(told) {
        editor.close(closed.text_document.uri);
    } else if let Some(cancelled) = about::<Cancel>(told) {
        let id = match cancelled.id {
            NumberOrString::Number(number) => number.into(),
            NumberOrString::String(text) => text.into(),
        };
        editor.answer(
            id,
            Err((ErrorCode::RequestCanceled, "it was cancelled".into())),
        );
    }
    Vec::new()
}

/// A bug in one piece of work must not take the editor's help away for good.
fn guarded<T>(work: impl FnOnce() -> T) -> Option<T> {
    panic::catch_unwind(AssertUnwindSafe(work)).ok()
}
