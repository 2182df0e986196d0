//! Carries out the editor's commands in a running program, and starts one if there is none.

use std::io::{self, BufRead, BufReader, Read};
use std::ops::RangeInclusive;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::Receiver;
use std::thread::{self, Scope};
use std::time::{Duration, Instant};

use lsp_server::ErrorCode;
use lsp_types::notification::{LogMessage, ShowMessage};
use lsp_types::{LogMessageParams, MessageType, ShowMessageParams};
use serde::Deserialize;
use serde_json::Value;
use tidal_lang::{Analysis, Options};

use super::Asked;
use super::editor::Editor;
use super::text::Text;
use crate::protocol::Task;
use crate::remote::Program;
use crate::{failure, project};

pub(super) const PLAY: &str = "tidal-synth.play";
pub(super) const STOP: &str = "tidal-synth.stop";
pub(super) const HUSH: &str = "tidal-synth.hush";
const MUTE: &str = "tidal-synth.mute";
pub(super) const COMMANDS: [&str; 4] = [PLAY, STOP, HUSH, MUTE];

/// The longest wait for a program to start. It may have many folders of samples to look through.
const PATIENCE: Duration = Duration::from_secs(20);

/// Some lines, counted from 0. Without a last, it is the block around the first.
#[derive(Deserialize)]
pub(super) struct Block {
    pub(super) first: u32,
    pub(super) last: Option<u32>,
}

impl Block {
    pub(super) fn lines(&self, text: &Text) -> RangeInclusive<u32> {
        let end = text.source.line_at(text.source.text().len()) as u32;
        self.last
            .map_or_else(|| text.block(self.first), |last| self.first..=last.min(end))
    }

    pub(super) fn streams(&self, text: &Text, analysis: &Analysis) -> Vec<String> {
        let lines = self.lines(text);
        let touched = analysis.outline().into_iter().filter(|entry| {
            let range = text.range(entry.range.clone());
            range.start.line <= *lines.end() && range.end.line >= *lines.start()
        });
        touched.flat_map(|entry| entry.streams).collect()
    }
}

/// A program that was started from here ends with the editor, since its input does.
pub(super) fn run(editor: &Editor, commands: &Receiver<Asked>) {
    thread::scope(|scope| {
        let mut started: Vec<Child> = Vec::new();
        for (request, text) in commands {
            let reply = match task_of(&request.params, text.as_ref()) {
                Ok(task) => {
                    text.iter()
                        .for_each(|text| editor.note_played(text.path.clone()));
                    let start = || start(text.as_ref(), editor, scope, &mut started);
                    if let Err(reason) = perform(task, editor, start) {
                        editor.tell::<ShowMessage>(ShowMessageParams {
                            typ: MessageType::ERROR,
                            message: reason,
                        });
                    }
                    Ok(Value::Null)
                }
                Err(reason) => Err((ErrorCode::InvalidParams, reason.to_owned())),
            };
            editor.answer(request.id, reply);
        }
        started.iter_mut().for_each(|child| drop(child.wait()));
    });
}

fn task_of(params: &Value, text: Option<&Text>) -> Result<Task, &'static str> {
    let argument = &params["arguments"][0];
    let block = || {
        text.zip(Block::deserialize(argument).ok())
            .ok_or("it takes the `uri` of an open text, and its `first` line")
    };
    Ok(match params["command"].as_str().unwrap_or_default() {
        PLAY => {
            let (text, block) = block()?;
            let (source, lines) = (&text.source, block.lines(text));
            Task::Lines {
                path: source.name().into(),
                text: source.text().into(),
                lines: *lines.start() as usize + 1..=*lines.end() as usize + 1,
            }
        }
        STOP => {
            let (text, block) = block()?;
            Task::Stop(block.streams(
                text,
                &Analysis::read(text.source.clone(), &Options::default()),
            ))
        }
        HUSH => Task::Hush,
        MUTE => Task::Mute(
            argument["stream"]
                .as_str()
                .ok_or("it takes a `stream`")?
                .into(),
        ),
        _ => return Err("there is no such command"),
    })
}

fn perform(
    task: Task,
    editor: &Editor,
    start: impl FnOnce() -> Result<Program, String>,
) -> Result<(), String> {
    let program = match choose(editor)? {
        Some(program) => program,
        None if matches!(task, Task::Lines { .. }) => start()?,
        None => return Ok(()),
    };
    let answer = program.run(task)?;
    for message in answer.said.into_iter().chain(answer.hints) {
        editor.tell::<LogMessage>(LogMessageParams {
            typ: MessageType::INFO,
            message,
        });
    }
    answer
        .errors
        .into_iter()
        .next()
        .map_or(Ok(()), |(brief, _)| Err(brief))
}

/// The program that follows the file, or else the one that was started from here, or else one in a folder
/// around the file, or else the only one.
pub(super) fn choose(editor: &Editor) -> Result<Option<Program>, String> {
    let (running, (file, own)) = (Program::running(), editor.interest());
    let file = file.unwrap_or_default();
    let tests: [&dyn Fn(&Program) -> bool; 4] = [
        &|it| {
            it.about
                .file
                .as_ref()
                .is_some_and(|other| same_file::is_same_file(other, &file).unwrap_or(false))
        },
        &|it| Some(it.about.process) == own,
        &|it| file.starts_with(&it.about.folder),
        &|_| true,
    ];
    let fitting = tests
        .iter()
        .map(|test| Vec::from_iter(running.iter().filter(|it| test(it)).cloned()));
    let several = |_| {
        format!(
            "several programs are running, and none follows {}: end all but one",
            file.display()
        )
    };
    let best = fitting.into_iter().find(|programs| !programs.is_empty());
    best.map(|programs| Program::only(programs).map_err(several))
        .transpose()
}

fn start<'scope>(
    text: Option<&Text>,
    editor: &'scope Editor,
    scope: &'scope Scope<'scope, '_>,
    started: &mut Vec<Child>,
) -> Result<Program, String> {
    let failed = |error: io::Error| format!("cannot start a player: {}", failure::reason(&error));
    let folder = text
        .map(|it| project::folder_of(&it.path))
        .filter(|it| it.is_dir());
    let mut command = Command::new(std::env::current_exe().map_err(failed)?);
    command
        .args(["repl", "--quiet"])
        .current_dir(folder.unwrap_or(Path::new(".")));
    let piped = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let child = started.push_mut(piped.spawn().map_err(failed)?);
    let pipes: [Option<Box<dyn Read + Send>>; 2] = [
        child.stdout.take().map(|it| Box::new(it) as _),
        child.stderr.take().map(|it| Box::new(it) as _),
    ];
    for pipe in pipes.into_iter().flatten() {
        thread::Builder::new()
            .name("log".into())
            .spawn_scoped(scope, || pass_on(pipe, editor))
            .map_err(failed)?;
    }
    editor.note_started(child.id());
    let deadline = Instant::now() + PATIENCE;
    while Instant::now() < deadline && child.try_wait().map_err(failed)?.is_none() {
        if let Some(program) = Program::running()
            .into_iter()
            .find(|it| it.about.process == child.id())
        {
            return Ok(program);
        }
        thread::sleep(Duration::from_millis(10));
    }
    child.stdin = None;
    Err("the player did not start; the log has what it said".into())
}

/// The first line of a warning or an error is also shown, since there may be no sound card.
fn pass_on(pipe: impl Read, editor: &Editor) {
    for message in BufReader::new(pipe).lines().map_while(Result::ok) {
        if message.starts_with("warning") || message.starts_with("error") {
            editor.tell::<ShowMessage>(ShowMessageParams {
                typ: MessageType::WARNING,
                message: message.clone(),
            });
        }
        editor.tell::<LogMessage>(LogMessageParams {
            typ: MessageType::INFO,
            message,
        });
    }
}
