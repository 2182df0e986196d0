//! The command line: one module for each command, and what they share.

mod arguments;
mod attach;
mod check;
mod command_line;
mod devices;
mod doc;
mod draw;
mod failure;
mod folder;
mod generate;
mod import;
mod interrupt;
mod journal;
mod load;
mod lsp;
mod naming;
mod output;
mod play;
mod project;
mod protocol;
mod query;
mod recording;
mod remote;
mod render;
mod repl;
mod rig;
mod samples;
mod screen;
mod send;
mod serve;
mod settings;
mod setup;
mod spool;
mod stage;
mod terminal;
mod text;
mod vetting;
mod watch;

use std::env;
use std::process::ExitCode;

use command_line::{CliCommand, CommandLine};
use repl::ghci::{self, Invocation};

/// Makes any allocation in the audio callback fatal in the builds that tests run.
#[cfg(debug_assertions)]
#[global_allocator]
static ALLOCATOR: assert_no_alloc::AllocDisabler = assert_no_alloc::AllocDisabler;

fn main() -> ExitCode {
    #[cfg(unix)]
    interrupt::survive_file_size_limit();
    let result = match ghci::interpret(env::args_os().collect()) {
        Invocation::Command(arguments) => run(&CommandLine::read(arguments)),
        Invocation::Answered(result) => result,
    };
    let status = result.map_or_else(failure::Failure::report, |()| ExitCode::SUCCESS);
    spool::finish();
    status
}

fn run(line: &CommandLine) -> Result<(), failure::Failure> {
    let (command, mistakes) = line.with_settings(line.piece());
    // These two choose their own time.
    if !matches!(command, CliCommand::Play(_) | CliCommand::Check(_)) {
        mistakes.iter().for_each(terminal::warning);
    }
    match command {
        CliCommand::Repl(repl) => repl.run(),
        CliCommand::Send(send) => send.run(),
        CliCommand::Stage(attach) => attach.run(),
        CliCommand::Lsp(_) => lsp::run(line),
        CliCommand::Setup(setup) => setup.run(),
        CliCommand::Play(play) => play.run(&mistakes),
        CliCommand::Render(render) => render.run(),
        CliCommand::Journals(journals) => journals.run(),
        CliCommand::Query(query) => query.run(),
        CliCommand::Draw(draw) => draw.run(),
        CliCommand::Serve(serve) => serve.run(),
        CliCommand::Check(check) => check.run(line),
        CliCommand::Doc(doc) => doc.run(),
        CliCommand::Samples(samples) => samples.run(),
        CliCommand::Settings(show) => show.run(line.program(), line.reads_settings()),
        CliCommand::Import(import) => import.run(line.program()),
        CliCommand::Devices => devices::run(),
        CliCommand::Generate(generate) => generate.run(command_line::program()),
    }
}
