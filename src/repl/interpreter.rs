//! Carries out what is entered at the prompt or read from a script.

use std::collections::BTreeSet;
use std::fmt::Display;
use std::ops::ControlFlow::{self, Break, Continue};
use std::path::{Path, PathBuf};

use tidal_graph::Purpose;
use tidal_host::{Batch, Notice};
use tidal_journal::{Edit, Edited};
use tidal_lang::{Action, Datum, Origin, Session, Source, Topic};
use tidal_pattern::Pattern;
use tidal_pattern::error::NameError;

use super::command::{HELP, PromptCommand};
use super::event::Names;
use super::music::Music;
use super::screen;
use super::signals::Signals;
use super::submissions::{self, Submission, Submissions};
use crate::failure::Failure;
use crate::folder;
use crate::remote::Job;
use crate::terminal::{Message, Subject};
use crate::{doc, draw, terminal};

/// What messages call typed code. Plug-ins delete a place that is called `<interactive>`.
const TYPED: &str = "input";

/// How deep scripts may run scripts.
const MAX_DEPTH: usize = 16;

/// Code from a script gets its line numbers from blank lines put before it. Past this many, which
/// would cost time and memory, its name says where it starts.
const MAX_PADDING: usize = 2000;

/// Why no more input is taken.
pub(super) enum End {
    Quit,
    Failed(Failure),
}

pub(super) type Flow = ControlFlow<End>;

impl End {
    pub(super) fn failed(failure: Failure) -> Flow {
        Break(Self::Failed(failure))
    }
}

/// What an action puts on the screen.
enum Shown {
    Text(String),
    Picture(Pattern<Datum>, Origin),
}

pub(super) struct Interpreter<'a> {
    music: Music<'a>,
    signals: Signals,
    prompt: String,
    prompt_in_block: String,
    /// The scripts that are running, outermost first, and the line that each has reached.
    scripts: Vec<(Source, usize)>,
    loaded: Option<PathBuf>,
    /// The settings that have been said to do nothing.
    unsupported: BTreeSet<String>,
    instruments: BTreeSet<String>,
    failed: bool,
}

impl<'a> Interpreter<'a> {
    pub(super) fn new(music: Music<'a>, signals: Signals) -> Self {
        Self {
            music,
            signals,
            prompt: "tidal> ".into(),
            prompt_in_block: "tidal| ".into(),
            scripts: Vec::new(),
            loaded: None,
            unsupported: BTreeSet::new(),
            instruments: BTreeSet::new(),
            failed: false,
        }
    }

    pub(super) fn prompt(&self, in_block: bool) -> &str {
        match in_block {
            true => &self.prompt_in_block,
            false => &self.prompt,
        }
    }

    pub(super) fn names(&self) -> Names {
        let values = self.session().names().into_iter();
        Names {
            of_values: values.map(|(name, _)| name).collect(),
            of_instruments: self.instruments.iter().cloned().collect(),
        }
    }

    pub(super) fn has_failed(&self) -> bool {
        self.failed
    }

    pub(super) fn take_interrupt(&self) -> bool {
        self.signals.take_interrupt()
    }

    /// Passes on the player's notices, and ends the session if the player or the system has.
    pub(super) fn attend(&mut self, mut show: impl FnMut(&Notice)) -> Flow {
        for notice in self.music.notices() {
            terminal::messages_of(&notice)
                .iter()
                .for_each(|it| self.music.stage.post(it));
            show(&notice);
        }
        if let Some(job) = self.music.next_job() {
            self.run_job(job, show)?;
        }
        (self.music.follow_saves()).map_or_else(End::failed, Continue)?;
        match self.signals.must_end() || self.music.has_finished() {
            true => Break(End::Quit),
            false => Continue(()),
        }
    }

    /// Its errors go to the sender and to the stage. An editor that owns the prompt would take them for its own.
    fn run_job(&mut self, mut job: Job, mut show: impl FnMut(&Notice)) -> Flow {
        let (moment, lanes) = (self.music.moment(), self.music.stage.lanes());
        let batch = job.work_out(&mut self.music.code, moment, &lanes);
        self.note_instruments(&batch.actions);
        let remark = match self.music.apply(batch) {
            Ok(remark) => remark,
            Err(failure) => return End::failed(failure),
        };
        for message in job.finish(remark) {
            self.music.stage.post(&message);
            if let Message::Remark(text) = message {
                show(&Notice::Printed(text));
            }
        }
        Continue(())
    }

    fn note_instruments(&mut self, actions: &[Action]) {
        for action in actions {
            if let Action::Define { graph, .. } = action
                && graph.purpose == Purpose::Instrument
            {
                self.instruments.insert(graph.name.to_string());
            }
        }
    }

    pub(super) fn finish(mut self) -> Result<(), Failure> {
        let result = self.music.finish();
        self.music.notices().iter().for_each(screen::notice);
        result
    }

    pub(super) fn enter(&mut self, submission: &Submission) -> Flow {
        self.reach(submission.line);
        let text = match &submission.text {
            Ok(text) => text,
            Err(reason) => return self.refuse(reason),
        };
        for (lines_before, part) in submissions::parts(text) {
            self.reach(submission.line + lines_before);
            if !submissions::is_command(part.trim_start()) {
                self.carry_out(Edit::Run(self.source(part, lines_before)))?;
                continue;
            }
            match PromptCommand::parse(&part.trim()[1..]) {
                Ok(command) => self.obey(command)?,
                Err(reason) => self.refuse(reason)?,
            }
        }
        self.attend(screen::notice)
    }

    /// An error in one line does not stop the rest, but Ctrl-C does.
    pub(super) fn script(&mut self, path: &Path) -> Flow {
        let script = match folder::read(path) {
            Ok(script) => script,
            Err(reason) => return self.refuse_file(path, &reason),
        };
        if (self.scripts.iter()).any(|(outer, _)| outer.text() == script.text()) {
            return self.refuse_file(path, "it is already running");
        }
        if self.scripts.len() == MAX_DEPTH {
            return self.refuse_file(path, &format!("scripts can be only {MAX_DEPTH} deep"));
        }
        self.scripts.push((script.clone(), 1));
        let flow = self.enter_lines(script.text());
        self.scripts.pop();
        flow
    }

    pub(super) fn boot(&mut self) -> Flow {
        self.carry_out(Edit::Boot)
    }

    pub(super) fn load(&mut self, path: &Path) -> Flow {
        // As in `:load Helpers`.
        let module = folder::read(path)
            .or_else(|reason| folder::read(&path.with_added_extension("hs")).map_err(|_| reason));
        let module = match module {
            Ok(module) => module,
            Err(reason) => return self.refuse_file(path, &reason),
        };
        self.loaded = Some(path.to_owned());
        self.carry_out(Edit::Module(module))
    }

    fn enter_lines(&mut self, text: &str) -> Flow {
        let mut submissions = Submissions::default();
        for line in text.lines() {
            if self.signals.is_interrupted() {
                return Continue(());
            }
            if let Some(submission) = submissions.push(line.to_owned()) {
                self.enter(&submission)?;
            }
        }
        (submissions.finish()).map_or(Continue(()), |submission| self.enter(&submission))
    }

    fn obey(&mut self, command: PromptCommand) -> Flow {
        match command {
            PromptCommand::Browse => {
                let names = self.session().names().into_iter();
                let lines =
                    names.map(|(name, kind)| format!("{} :: {kind}\n", doc::prefix_form(&name)));
                screen::print(&lines.collect::<String>());
            }
            PromptCommand::Doc(name) => self.explain(name),
            PromptCommand::Help => screen::print(HELP),
            PromptCommand::Load(path) => return self.load(&path),
            PromptCommand::Needless => {}
            PromptCommand::Prompt(prompt) => self.prompt = prompt,
            PromptCommand::PromptInBlock(prompt) => self.prompt_in_block = prompt,
            PromptCommand::Quit => return Break(End::Quit),
            PromptCommand::Reload => {
                return match self.loaded.clone() {
                    Some(path) => self.load(&path),
                    None => self.refuse("no file has been loaded"),
                };
            }
            PromptCommand::Script(path) => return self.script(&self.locate(path)),
            PromptCommand::Type(code) => self.show_type(code),
            PromptCommand::Unsupported(setting) => {
                if !self.is_private() && self.unsupported.insert(setting.to_owned()) {
                    terminal::warning(format_args!("`:set {setting}` does nothing here"));
                }
            }
        }
        Continue(())
    }

    /// A name of the user's own, or of the dialect's, has only its type.
    fn explain(&mut self, code: &str) {
        let name = code.trim_matches(['(', ')']);
        match Topic::find(name).filter(|_| !self.session().defines(name)) {
            Some(topic) => screen::print(&doc::entry(name, &topic)),
            None => self.show_type(code),
        }
    }

    fn show_type(&mut self, code: &str) {
        match self.session().type_of(self.source(code, 0)) {
            Ok(kind) => screen::print(&format!("{code} :: {kind}")),
            Err(diagnostic) => {
                self.failed = true;
                screen::diagnostic(&diagnostic);
            }
        }
    }

    fn session(&self) -> &Session {
        self.music.code.session()
    }

    fn carry_out(&mut self, edit: Edit) -> Flow {
        let is_boot = matches!(edit, Edit::Boot);
        let Edited { number, update } = self.music.edit(edit);
        let (mut texts, mut actions) = (Vec::new(), Vec::new());
        self.note_instruments(&update.actions);
        for action in update.actions {
            match action {
                Action::Print(text) => texts.push(Shown::Text(text)),
                Action::Draw {
                    pattern, origin, ..
                } => texts.push(Shown::Picture(pattern, origin)),
                for_the_player => actions.push(for_the_player),
            }
        }
        // The music first: a terminal may block.
        let batch = Batch {
            edit: number,
            actions,
        };
        let applied = match is_boot {
            true => self.music.boot(batch),
            false => self.music.apply(batch),
        };
        for shown in texts {
            match shown {
                Shown::Text(text) => screen::print(&text),
                Shown::Picture(pattern, origin) => match draw::on_screen(&pattern, &origin) {
                    Ok(picture) => screen::write(&picture),
                    Err(failure) => {
                        self.failed = true;
                        failure.report();
                    }
                },
            }
        }
        for diagnostic in &update.diagnostics {
            self.failed |= diagnostic.is_error();
            screen::diagnostic(diagnostic);
            (self.music.stage).post(&Message::Diagnostic(diagnostic.clone(), Subject::Once));
        }
        update.passed_over.iter().for_each(terminal::warning);
        applied.map_or_else(End::failed, |_| Continue(()))
    }

    /// GHCi looks in the current folder. A piece's scripts lie beside it, so that is tried next.
    fn locate(&self, path: PathBuf) -> PathBuf {
        let beside = (self.scripts.last())
            .map(|(script, _)| Path::new(script.name()).with_file_name("").join(&path));
        beside
            .filter(|beside| !path.exists() && beside.exists())
            .unwrap_or(path)
    }

    fn reach(&mut self, line: usize) {
        if let Some((_, reached)) = self.scripts.last_mut() {
            *reached = line;
        }
    }

    /// Typed code counts its lines from the start of its block, and a script's as the file does.
    fn source(&self, code: &str, lines_before: usize) -> Source {
        let (name, line) = match self.scripts.last() {
            Some((script, line)) => (script.name(), *line),
            None => (TYPED, lines_before + 1),
        };
        let make = if self.is_private() {
            Source::private
        } else {
            Source::new
        };
        match line {
            0..=MAX_PADDING => make(name, &("\n".repeat(line - 1) + code)),
            _ => make(&format!("{name} from line {line}"), code),
        }
    }

    /// Whether what is being run comes from a file that is not to be quoted.
    fn is_private(&self) -> bool {
        (self.scripts.last()).is_some_and(|(script, _)| script.is_private())
    }

    fn refuse_file(&mut self, path: &Path, reason: &str) -> Flow {
        match self.is_private() {
            true => self.fail(format_args!("cannot run the file on this line: {reason}")),
            false => self.fail(format_args!("cannot run {}: {reason}", path.display())),
        }
    }

    /// For a reason that may repeat what was entered.
    fn refuse(&mut self, reason: impl Display) -> Flow {
        match self.is_private() {
            true => self.fail(NameError::InPrivateFile),
            false => self.fail(reason),
        }
    }

    fn fail(&mut self, reason: impl Display) -> Flow {
        self.failed = true;
        match self.scripts.last() {
            Some((script, line)) => {
                terminal::error(format_args!("{}:{line}: {reason}", script.name()));
            }
            None => terminal::error(reason),
        }
        Continue(())
    }
}
