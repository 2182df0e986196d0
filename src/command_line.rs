//! The commands, and how a command line and the settings come to one of them.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::{ArgMatches, Command, CommandFactory, FromArgMatches, Parser, Subcommand};

use crate::project::Project;
use crate::settings::Settings;
use crate::{
    attach, check, doc, draw, generate, import, journal, lsp, play, query, render, repl, samples,
    send, serve, settings, setup, terminal,
};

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
    /// Read no tidal-synth.toml
    #[arg(long, global = true, display_order = 900)]
    no_settings: bool,
}

#[derive(Subcommand)]
pub(crate) enum CliCommand {
    /// Play a file and follow every save (the default), or play a journal again
    #[command(after_help = examples!("live.tidal", "live.tidal --samples ~/Dirt-Samples --record take.wav", "play gig.journal --from 200"))]
    Play(play::Play),
    /// Run code as it is typed, or as an editor sends it, in place of GHCi
    #[command(after_help = examples!("repl", "repl -e ':type every'"))]
    Repl(repl::Repl),
    /// Run code in a program that is playing
    #[command(after_help = examples!("send hush", "send live.tidal --lines 3-5"))]
    Send(send::Send),
    /// Show the stage view of a program that is playing
    #[command(after_help = examples!("stage"))]
    Stage(attach::Attach),
    /// Be an editor's language server, on standard input and output
    #[command(after_help = examples!("lsp"))]
    Lsp(lsp::Lsp),
    /// Make an editor's Tidal plug-in use this program
    #[command(after_help = examples!("setup vscode"))]
    Setup(setup::Setup),
    /// Write a piece or a journal to a WAV, FLAC or MIDI file
    #[command(after_help = examples!("render live.tidal --cycles 32 -o live.flac", "render live.tidal -o live.wav --stems stems", "render live.tidal -o live.mid", "render gig.journal -o gig.flac --lufs -14"))]
    Render(render::Render),
    /// List the sets that were played, or print the code of one at some cycle
    #[command(after_help = examples!("journals", "journals gig.journal", "journals gig.journal --at 212 > lucky.tidal"))]
    Journals(journal::list::Journals),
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
    #[command(after_help = examples!("check live.tidal older.tidal", "check --sounds live.tidal"))]
    Check(check::Check),
    /// Explain a function or a control, or search for one
    #[command(after_help = examples!("doc every", "doc --search reverb"))]
    Doc(doc::Doc),
    /// List the sounds and where each comes from, or install a pack
    #[command(after_help = examples!("samples", "samples add dirt"))]
    Samples(samples::Samples),
    /// Show the settings that hold, and where each comes from
    #[command(after_help = examples!("settings", "settings sets/live.tidal"))]
    Settings(settings::Show),
    /// Write the settings that give the rig of a SuperCollider start-up file
    #[command(after_help = examples!("import", "import superdirt_startup.scd"))]
    Import(import::Import),
    /// List the sound cards and the MIDI ports
    #[command(after_help = examples!("devices"))]
    Devices,
    /// Make man pages or shell completions
    #[command(after_help = examples!("generate completions zsh > _tidal-synth", "generate man ~/.local/share/man/man1"))]
    Generate(generate::Generate),
}

pub(crate) fn program() -> Command {
    Cli::command()
}

/// What was typed, and found to be good usage.
pub(crate) struct CommandLine {
    program: Command,
    arguments: Vec<OsString>,
    given: ArgMatches,
}

impl CommandLine {
    /// Exits on bad usage. clap quotes the argument at fault, so it is given an escaped one to quote.
    pub(crate) fn read(arguments: Vec<OsString>) -> Self {
        let mut program = program();
        let arguments = with_command(&program, arguments);
        let given = (program.try_get_matches_from_mut(&arguments)).unwrap_or_else(|error| {
            let escaped = (arguments.iter()).map(|it| terminal::printable(&it.to_string_lossy()));
            Cli::try_parse_from(escaped).err().unwrap_or(error).exit()
        });
        Self {
            program,
            arguments,
            given,
        }
    }

    pub(crate) fn program(&self) -> &Command {
        &self.program
    }

    pub(crate) fn reads_settings(&self) -> bool {
        !self.given.get_flag("no_settings")
    }

    /// The file whose project's settings hold. An empty path stands for one in the current folder.
    pub(crate) fn piece(&self) -> &Path {
        let given = self.given.subcommand();
        let file = given.and_then(|(_, given)| given.try_get_one::<PathBuf>("file").ok()?);
        file.map_or(Path::new(""), PathBuf::as_path)
    }

    /// The command as the settings of `piece` make it, and the mistakes in those.
    pub(crate) fn with_settings(&self, piece: &Path) -> (CliCommand, Vec<String>) {
        let typed = |given| Cli::from_arg_matches(given).unwrap_or_else(|error| error.exit());
        let plain = typed(&self.given).command;
        let own = (self.given.subcommand())
            .and_then(|(name, given)| Some((self.program.find_subcommand(name)?, given)));
        let Some(((command, given), unused)) = own.zip(plain.unused_settings()) else {
            return (plain, Vec::new());
        };
        let mut settings =
            Settings::read(&self.program, &Project::of(piece), self.reads_settings());
        let flags = settings.flags(command, given, &unused);
        if flags.is_empty() {
            return (plain, settings.mistakes);
        }
        let (start, rest) = self.arguments.split_at(2);
        let settled = Cli::try_parse_from(start.iter().chain(&flags).chain(rest));
        (
            settled.unwrap_or_else(|error| error.exit()).command,
            settings.mistakes,
        )
    }
}

impl CliCommand {
    /// The keys that have no bearing on this run, and that it would refuse as flags. There is no list
    /// for a command that reads no settings.
    fn unused_settings(&self) -> Option<Vec<&'static str>> {
        let of_pieces: &[&str] = match self {
            Self::Play(play) if play.is_of_journal() => {
                &["journal", "journal-input", "link", "manual", "midi-clock"]
            }
            Self::Play(_) => return Some(vec!["from"]),
            Self::Render(render) if render.is_of_journal() => &[],
            _ => return self.idle_settings().map(Vec::from),
        };
        // A journal has its own code, and says how that is read.
        let of_code = ["boot", "dialect", "lines", "literal", "synthdefs"];
        Some([of_pieces, &of_code, self.idle_settings()?].concat())
    }

    /// Those of them that do not depend on whether its file is a journal.
    fn idle_settings(&self) -> Option<&'static [&'static str]> {
        Some(match self {
            Self::Doc(_)
            | Self::Devices
            | Self::Generate(_)
            | Self::Import(_)
            | Self::Send(_)
            | Self::Stage(_)
            | Self::Settings(_) => return None,
            Self::Samples(samples) if samples.installs() => return None,
            Self::Render(render) if render.is_midi() => &[
                "bits", "ceiling", "fade-in", "fade-out", "input", "loop", "loops", "lufs", "rate",
                "speakers", "stems", "stems-by",
            ],
            Self::Draw(draw) if !draw.is_of_sound() => &["samples", "synthdefs"],
            Self::Check(check) if !check.vets_sounds() => {
                &["midi", "samples", "synthdefs", "virtual-midi"]
            }
            _ => &[],
        })
    }
}

/// Supplies `play` where no command is named. A near miss of a command that is no file is left for
/// clap to correct.
fn with_command(program: &Command, mut arguments: Vec<OsString>) -> Vec<OsString> {
    let is_slip = |word: &str| {
        let is_near = |command: &Command| strsim::osa_distance(word, command.get_name()) == 1;
        !Path::new(word).exists() && program.get_subcommands().any(is_near)
    };
    let understood = |word: &str| {
        CliCommand::has_subcommand(word)
            || matches!(word, "help" | "-h" | "--help" | "-V" | "--version")
            || is_slip(word)
    };
    // The settings go right after the command's name, so that comes first.
    if matches!(&arguments[..], [_, flag, word, ..] if flag == "--no-settings" && word.to_str().is_some_and(understood))
    {
        arguments.swap(1, 2);
    }
    if arguments
        .get(1)
        .is_some_and(|first| !first.to_str().is_some_and(understood))
    {
        arguments.insert(1, "play".into());
    }
    arguments
}
