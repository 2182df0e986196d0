//! Line editing and history, on a terminal that can show them.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver, Sender, SyncSender};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};
use std::{fs, io, mem, thread};

use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{
    Cmd, CompletionType, ConditionalEventHandler, Config, EventContext, EventHandler,
    ExternalPrinter, KeyCode, KeyEvent, Modifiers, RepeatCount,
};

use super::completion::Completion;
use super::event::Event;

const HISTORY_LINES: usize = 2000;

/// Keys that come closer together than this were not typed.
const FASTEST_TYPING: Duration = Duration::from_millis(8);

type LineEditor = rustyline::Editor<Completion, FileHistory>;

/// Dropping it leaves the terminal as it was found, even in the middle of a line.
pub(super) struct Editor {
    prompts: Sender<String>,
    texts: Sender<String>,
    #[cfg(unix)]
    modes: nix::sys::termios::Termios,
}

impl Editor {
    pub(super) fn start(events: SyncSender<Event>, sounds: Vec<String>) -> io::Result<Self> {
        let mut editor = line_editor().map_err(io::Error::other)?;
        editor.set_helper(Some(Completion::new(events.clone(), sounds)));
        let mut printer = editor.create_external_printer().map_err(io::Error::other)?;
        let (prompts, asked) = mpsc::channel();
        let (texts, waiting) = mpsc::channel();
        let this = Self {
            prompts,
            texts,
            #[cfg(unix)]
            modes: nix::sys::termios::tcgetattr(io::stdin())?,
        };
        let thread = |name: &str| thread::Builder::new().name(name.into());
        // The printer can block until the next prompt, so it cannot share the thread that gives that.
        thread("notices").spawn(move || waiting.iter().try_for_each(|text| printer.print(text)))?;
        thread("input").spawn(move || read(editor, &asked, &events))?;
        Ok(this)
    }

    pub(super) fn ask(&self, prompt: String) {
        let _ = self.prompts.send(prompt);
    }

    /// Puts whole lines above the prompt.
    pub(super) fn print(&self, text: String) {
        let _ = self.texts.send(text);
    }
}

#[cfg(unix)]
impl Drop for Editor {
    fn drop(&mut self) {
        use nix::sys::termios::{SetArg, tcgetattr, tcsetattr};
        const END_BRACKETED_PASTE: &str = "\x1b[?2004l";
        if tcgetattr(io::stdin()).is_ok_and(|now| now.local_flags != self.modes.local_flags) {
            let _ = tcsetattr(io::stdin(), SetArg::TCSANOW, &self.modes);
            super::screen::write(&format!("{END_BRACKETED_PASTE}\n"));
        }
    }
}

fn line_editor() -> rustyline::Result<LineEditor> {
    let config = Config::builder()
        .max_history_size(HISTORY_LINES)?
        .completion_type(CompletionType::List)
        .build();
    let mut editor = LineEditor::with_config(config)?;
    let tabs = Box::new(Tabs(Mutex::new(Instant::now())));
    editor.bind_sequence(rustyline::Event::Any, EventHandler::Conditional(tabs));
    Ok(editor)
}

/// Gives an event for each prompt. History is a comfort, so a failure to keep it is not told.
fn read(mut editor: LineEditor, prompts: &Receiver<String>, events: &SyncSender<Event>) {
    let history = history_file();
    if let Some(path) = &history {
        let _ = editor.load_history(path);
    }
    let mut pasted = VecDeque::new();
    for prompt in prompts {
        let event = match pasted.pop_front() {
            Some(line) => Event::Lines(vec![line]),
            None => match editor.readline(&prompt) {
                Ok(text) => {
                    if let (Ok(true), Some(path)) = (editor.add_history_entry(&text), &history) {
                        let _ = editor.append_history(path);
                    }
                    // A paste is one block, unless it has marks of its own.
                    match text.lines().any(|line| matches!(line.trim(), ":{" | ":}")) {
                        true => pasted.extend(text.lines().map(str::to_owned)),
                        false => pasted.push_back(text),
                    }
                    Event::Lines(vec![pasted.pop_front().unwrap_or_default()])
                }
                Err(ReadlineError::Interrupted) => Event::Interrupt,
                Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                    crate::terminal::error("that line is not UTF-8");
                    Event::Interrupt
                }
                Err(_) => Event::End,
            },
        };
        if events.send(event).is_err() {
            return;
        }
    }
}

fn history_file() -> Option<PathBuf> {
    let folder = dirs::data_local_dir()?.join("tidal-synth");
    fs::create_dir_all(&folder).ok()?;
    Some(folder.join("history"))
}

/// Makes Tab a tab where it indents or was sent by a plug-in. It holds the time of the last key.
struct Tabs(Mutex<Instant>);

impl ConditionalEventHandler for Tabs {
    fn handle(
        &self,
        event: &rustyline::Event,
        _: RepeatCount,
        _: bool,
        context: &EventContext,
    ) -> Option<Cmd> {
        let mut last = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let was_sent = mem::replace(&mut *last, Instant::now()).elapsed() < FASTEST_TYPING;
        let before = context.line()[..context.pos()].chars().next_back();
        let is_tab = event.get(0) == Some(&KeyEvent(KeyCode::Tab, Modifiers::NONE));
        (is_tab && (was_sent || before.is_none_or(char::is_whitespace)))
            .then(|| Cmd::Insert(1, "\t".into()))
    }
}
