//! The command lines that editors give to `ghci` and `ghc-pkg`.

use std::ffi::{OsStr, OsString};
use std::path::Path;

use super::screen;
use crate::failure::Failure;
use crate::setup;

/// Emacs asks for it. This is a GHC that Tidal 1.10 runs on.
const GHC_VERSION: &str = "9.4.8";

/// GHC's flags that change nothing here: whole ones, the starts of others, and those with a value.
const IGNORED: [&str; 6] = [
    "--interactive",
    "-dynamic",
    "-hide-all-packages",
    "-no-user-package-db",
    "-threaded",
    "-w",
];
const IGNORED_STARTS: [&str; 7] = ["-X", "-W", "-f", "-v", "-O", "-i", "-package"];
const IGNORED_WITH_VALUE: [&str; 5] = [
    "-package",
    "-package-db",
    "-package-env",
    "-package-id",
    "-hide-package",
];

pub(crate) enum Invocation {
    /// A command line of our own.
    Command(Vec<OsString>),
    /// A question about GHC, which has been dealt with.
    Answered(Result<(), Failure>),
}

/// Reads a whole command line, by the name that the program was started under.
pub(crate) fn interpret(arguments: Vec<OsString>) -> Invocation {
    let Some((program, rest)) = arguments.split_first() else {
        return Invocation::Command(arguments);
    };
    let program = Path::new(program);
    match (program.file_stem().and_then(OsStr::to_str), rest) {
        (Some("ghc-pkg"), _) => Invocation::Answered(ghc_pkg(program, rest)),
        (Some("ghci"), _) => ghci(program, rest),
        (_, [command, flags @ ..]) if command == "repl" => ghci(program, flags),
        _ => Invocation::Command(arguments),
    }
}

fn ghc_pkg(program: &Path, arguments: &[OsString]) -> Result<(), Failure> {
    if arguments != ["field", "tidal", "data-dir"] {
        let only = "this is tidal-synth, which answers only `ghc-pkg field tidal data-dir`";
        return Err(Failure::Usage(only.into()));
    }
    let folder = setup::boot_folder(program)?;
    screen::print(&format!("data-dir: {}", folder.display()));
    Ok(())
}

fn ghci(program: &Path, flags: &[OsString]) -> Invocation {
    let has = |words: &[&str]| flags.windows(words.len()).any(|found| found == words);
    let answer = if has(&["--numeric-version"]) {
        Ok(GHC_VERSION.to_owned())
    } else if has(&["-e", "Paths_tidal.getDataDir"]) {
        setup::boot_folder(program).map(|folder| format!("\"{}\"", folder.display()))
    } else if has(&["--version"]) {
        return Invocation::Command(vec!["tidal-synth".into(), "--version".into()]);
    } else {
        return Invocation::Command(translate(flags));
    };
    Invocation::Answered(answer.map(|text| screen::print(&text)))
}

/// What is not GHC's passes through, so `ghci --samples DIR` works.
fn translate(flags: &[OsString]) -> Vec<OsString> {
    let mut ours: Vec<OsString> = vec!["tidal-synth".into(), "repl".into()];
    let mut flags = flags.iter();
    while let Some(flag) = flags.next() {
        let text = flag.to_str().unwrap_or_default();
        match text {
            "-e" => ours.extend([flag].into_iter().chain(flags.next()).cloned()),
            "-v0" => ours.push("--quiet".into()),
            "+RTS" => _ = flags.find(|flag| *flag == "-RTS"),
            _ if text.starts_with("-ghci-script") => {
                ours.push(text.replacen("-ghci-", "--", 1).into());
            }
            _ if IGNORED_WITH_VALUE.contains(&text) => _ = flags.next(),
            _ if IGNORED.contains(&text) => {}
            _ if IGNORED_STARTS.iter().any(|start| text.starts_with(start)) => {}
            _ => ours.push(flag.clone()),
        }
    }
    ours
}
