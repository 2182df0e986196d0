//! `tidal-synth repl`: a prompt that stands in for GHCi, for people and for editors' plug-ins.
//!
//! This thread evaluates. Others print and wait for input, so notices and signals are heeded as they come.

mod command;
mod completion;
mod editor;
mod event;
pub(crate) mod ghci;
mod input;
mod interpreter;
mod lines;
mod music;
mod screen;
mod signals;
mod submissions;

use std::io::{self, IsTerminal};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use clap::Args;

use crate::arguments::Language;
use crate::failure::Failure;
use crate::output::Output;
use crate::remote::Server;
use crate::samples::Folders;
use crate::spool::{self, Channel};
use crate::stage::{Launching, Stage};
use event::Event;
use input::Input;
use interpreter::{End, Flow, Interpreter};
use music::Music;
use signals::Signals;
use submissions::{Submission, Submissions};

/// VS Code takes start-up to be over when it reads "SuperDirt".
const GREETING: &str = concat!(
    "tidal-synth ",
    env!("CARGO_PKG_VERSION"),
    ", in place of GHCi and SuperDirt. :help lists the commands."
);

#[derive(Args)]
pub(crate) struct Repl {
    /// Files to `:load` first
    #[arg(id = "file", value_name = "FILE")]
    modules: Vec<PathBuf>,
    /// Run a file first, as `:script` does; may be repeated
    #[arg(long = "script", value_name = "FILE")]
    scripts: Vec<PathBuf>,
    /// Run this in place of standard input, and exit; may be repeated
    #[arg(short = 'e', value_name = "CODE", allow_hyphen_values = true)]
    expressions: Vec<String>,
    /// Print no greeting
    #[arg(long, overrides_with = "quiet")]
    quiet: bool,
    #[command(flatten)]
    launching: Launching,
    #[command(flatten)]
    language: Language,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    samples: Folders,
}

impl Repl {
    pub(crate) fn run(self) -> Result<(), Failure> {
        spool::start();
        self.language.check_boot()?;
        let playable = self.samples.open(Path::new(""))?;
        let names = playable
            .library
            .names()
            .chain(playable.rig.sounds().map(|(name, ..)| name));
        let sounds = names.map(str::to_owned).collect();
        let stage = Stage::for_prompt(&self.launching);
        let is_reached = self.expressions.is_empty();
        let server = is_reached.then(|| Server::start(None, stage.audience()));
        let music = Music::new(
            &self.output,
            playable,
            self.language.options(),
            stage,
            server.flatten(),
        );
        let mut interpreter = Interpreter::new(music, Signals::listen()?);
        let flow = self.converse(&mut interpreter, sounds);
        let failed = interpreter.has_failed();
        interpreter.finish()?;
        match flow {
            ControlFlow::Break(End::Failed(failure)) => Err(failure),
            _ if failed && !self.expressions.is_empty() => Err(Failure::Shown),
            _ => Ok(()),
        }
    }

    fn converse(&self, interpreter: &mut Interpreter, sounds: Vec<String>) -> Flow {
        if !self.quiet && self.expressions.is_empty() {
            screen::print(GREETING);
            (self.language.boot_remarks()).for_each(|remark| screen::print(&remark));
        }
        if !self.language.boot.is_empty() {
            interpreter.boot()?;
        }
        for path in &self.scripts {
            interpreter.script(path)?;
        }
        for path in &self.modules {
            interpreter.load(path)?;
        }
        for code in &self.expressions {
            interpreter.enter(&Submission::typed(code))?;
        }
        if !self.expressions.is_empty() {
            return ControlFlow::Continue(());
        }
        match Input::open(sounds) {
            Ok(input) => listen(interpreter, &input),
            Err(error) => End::failed(Failure::Input(format!("cannot read input: {error}"))),
        }
    }
}

fn listen(interpreter: &mut Interpreter, input: &Input) -> Flow {
    let mut submissions = Submissions::default();
    loop {
        // The line editor writes its prompt itself, which must follow the results.
        while input.is_edited() && !Channel::Output.is_written() {
            interpreter.attend(screen::notice)?;
        }
        input.ask(interpreter.prompt(submissions.is_open()));
        match wait(interpreter, input)? {
            Event::Lines(lines) => {
                for line in lines {
                    if interpreter.take_interrupt() && !input.is_edited() {
                        cancel(&mut submissions);
                    }
                    if let Some(submission) = submissions.push(line) {
                        interpreter.enter(&submission)?;
                    }
                }
            }
            Event::Interrupt => cancel(&mut submissions),
            Event::Names(_) | Event::End => {
                return match submissions.finish() {
                    Some(submission) => interpreter.enter(&submission),
                    None => ControlFlow::Continue(()),
                };
            }
        }
    }
}

fn cancel(submissions: &mut Submissions) {
    *submissions = Submissions::default();
    if io::stdin().is_terminal() {
        screen::print("`hush` stops the music, and :quit or Ctrl-D leaves.");
    }
}

/// Until the user has entered something, shows notices and answers the line editor.
fn wait(interpreter: &mut Interpreter, input: &Input) -> ControlFlow<End, Event> {
    loop {
        interpreter.attend(|notice| input.show(notice))?;
        // The line editor reports Ctrl-C itself, and must not be asked twice for one line.
        if interpreter.take_interrupt() && !input.is_edited() {
            return ControlFlow::Continue(Event::Interrupt);
        }
        match input.poll() {
            Some(Event::Names(reply)) => drop(reply.send(interpreter.names())),
            Some(event) => return ControlFlow::Continue(event),
            None => {}
        }
    }
}
