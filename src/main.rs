//! The command line: one module for each command, and what they share.

mod arguments;
mod check;
mod devices;
mod doc;
mod draw;
mod failure;
mod folder;
mod generate;
mod interrupt;
mod load;
mod output;
mod play;
mod query;
mod render;
mod repl;
mod samples;
mod screen;
mod serve;
mod setup;
mod spool;
mod stage;
mod terminal;
mod text;
mod watch;

use std::env;
use std::ffi::OsString;
use std::path::Path;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use repl::ghci::{self, Invocation};

/// Makes any allocation in the audio callback fatal in the builds that tests run.
#[cfg(debug_assertions)]
#[global_allocator]
static ALLOCATOR: assert_no_alloc::AllocDisabler = assert_no_alloc::AllocDisabler;

/// The end of a command's help.
macro_rules! examples {
    ($($line:literal),+) => {
        concat!("Examples:", $("\n  tidal-synth ", $line),+)
    };
}

#[derive(Parser)]
#[command(
    version,
    about,
    override_usage = "tidal-synth [play] FILE [OPTIONS]\n       tidal-synth <COMMAND>",
    after_help = examples!("live.tidal", "render live.tidal -o live.wav", "doc every")
)]
struct Cli {
    #[command(subcommand)]
    command: CliCommand,
}

#[derive(Subcommand)]
enum CliCommand {
    /// Play a file and follow every save (the default)
    #[command(after_help = examples!("live.tidal", "live.tidal --samples ~/Dirt-Samples --record take.wav"))]
    Play(play::Play),
    /// Run code as it is typed, or as an editor sends it, in place of GHCi
    #[command(after_help = examples!("repl", "repl -e ':type every'"))]
    Repl(repl::Repl),
    /// Make an editor's Tidal plug-in use this program
    #[command(after_help = examples!("setup vscode"))]
    Setup(setup::Setup),
    /// Write a piece to a WAV, FLAC or MIDI file
    #[command(after_help = examples!("render live.tidal --cycles 32 -o live.flac", "render live.tidal -o live.wav --stems stems", "render live.tidal -o live.mid"))]
    Render(render::Render),
    /// Print the events of a file or an expression
    #[command(after_help = examples!("query --expr 's \"bd(3,8)\"'", "query live.tidal --to 4 --json"))]
    Query(query::Query),
    /// Draw a piece or an expression as SVG or PNG
    #[command(after_help = examples!("draw live.tidal --cycles 4 -o live.svg", "draw --expr 'iter 4 \"red gold teal navy\"' --rows 4 -o grid.png"))]
    Draw(draw::Draw),
    /// Take SuperDirt's place for Tidal, Strudel and others
    #[command(after_help = examples!("serve --samples ~/Dirt-Samples"))]
    Serve(serve::Serve),
    /// Report every error in some files, and play nothing
    #[command(after_help = examples!("check live.tidal older.tidal"))]
    Check(check::Check),
    /// Explain a function or a control, or search for one
    #[command(after_help = examples!("doc every", "doc --search reverb"))]
    Doc(doc::Doc),
    /// List the sounds and where each comes from, or install a pack
    #[command(after_help = examples!("samples", "samples add dirt"))]
    Samples(samples::Samples),
    /// List the sound cards and the MIDI ports
    #[command(after_help = examples!("devices"))]
    Devices,
    /// Make man pages or shell completions
    #[command(after_help = examples!("generate completions zsh > _tidal-synth", "generate man ~/.local/share/man/man1"))]
    Generate(generate::Generate),
}

fn main() -> ExitCode {
    #[cfg(unix)]
    interrupt::survive_file_size_limit();
    let result = match ghci::interpret(env::args_os().collect()) {
        Invocation::Command(arguments) => run(parse(&with_command(arguments)).command),
        Invocation::Answered(result) => result,
    };
    let status = result.map_or_else(failure::Failure::report, |()| ExitCode::SUCCESS);
    spool::finish();
    status
}

fn run(command: CliCommand) -> Result<(), failure::Failure> {
    match command {
        CliCommand::Repl(repl) => repl.run(),
        CliCommand::Setup(setup) => setup.run(),
        CliCommand::Play(play) => play.run(),
        CliCommand::Render(render) => render.run(),
        CliCommand::Query(query) => query.run(),
        CliCommand::Draw(draw) => draw.run(),
        CliCommand::Serve(serve) => serve.run(),
        CliCommand::Check(check) => check.run(),
        CliCommand::Doc(doc) => doc.run(),
        CliCommand::Samples(samples) => samples.run(),
        CliCommand::Devices => devices::run(),
        CliCommand::Generate(generate) => generate.run(Cli::command()),
    }
}

/// Exits on bad usage. clap quotes the argument at fault, so it is given an escaped one to quote.
fn parse(arguments: &[OsString]) -> Cli {
    Cli::try_parse_from(arguments).unwrap_or_else(|error| {
        let escaped = arguments
            .iter()
            .map(|argument| terminal::printable(&argument.to_string_lossy()));
        Cli::try_parse_from(escaped).err().unwrap_or(error).exit()
    })
}

/// Supplies `play` where no command is named. A near miss of a command that is no file is left for
/// clap to correct.
fn with_command(mut arguments: Vec<OsString>) -> Vec<OsString> {
    let is_slip = |word: &str| {
        let is_near = |command: &clap::Command| strsim::osa_distance(word, command.get_name()) == 1;
        !Path::new(word).exists() && Cli::command().get_subcommands().any(is_near)
    };
    let understood = |word: &str| {
        CliCommand::has_subcommand(word)
            || matches!(word, "help" | "-h" | "--help" | "-V" | "--version")
            || is_slip(word)
    };
    if arguments
        .get(1)
        .is_some_and(|first| !first.to_str().is_some_and(understood))
    {
        arguments.insert(1, "play".into());
    }
    arguments
}
