//! Which keys there are, and what each may be given. The keys are the long flags, so clap knows most
//! of that.

use std::error::Error;
use std::ffi::OsString;
use std::net::IpAddr;
use std::path::Path;

use clap::{Arg, ArgAction, Command};

use crate::failure::reason;
use crate::{folder, journal, output, project};

/// Flags that say what one run is to do, and so make no sense in a file.
const NO_SETTINGS: [&str; 14] = [
    "at",
    "controls",
    "expr",
    "help",
    "lsp",
    "markdown",
    "no-settings",
    "output",
    "program",
    "search",
    "sound",
    "sounds",
    "stdio",
    "version",
];

/// A project may be a stranger's, so it sets only these. They write no file and open no input, and the
/// two addresses must be on loopback. A new flag stays out of its reach until it is added here.
const FOR_PROJECTS: [&str; 45] = [
    "bits",
    "boot",
    "buffer",
    "ceiling",
    "channels",
    "count",
    "cycles",
    "device",
    "dialect",
    "fade-in",
    "fade-out",
    "from",
    "height",
    "host",
    "input-latency",
    "json",
    "latency",
    "lines",
    "listen",
    "literal",
    "lookahead",
    "loop",
    "lufs",
    "manual",
    "midi",
    "midi-clock",
    "midi-in",
    "midi-map",
    "orbit-channels",
    "plain",
    "quantise",
    "quiet",
    "rate",
    "rows",
    "samples",
    "script",
    "seconds",
    "speakers",
    "stems-by",
    "step",
    "superdirt",
    "synthdefs",
    "to",
    "virtual-midi",
    "width",
];

/// What the value of a key names.
#[derive(PartialEq)]
enum Place {
    Folder,
    File,
    Either,
    /// It need not exist.
    Output,
}

fn place(key: &str) -> Option<Place> {
    match key {
        "samples" => Some(Place::Folder),
        "boot" | "script" => Some(Place::File),
        "synthdefs" => Some(Place::Either),
        "folder" | "journal" | "loops" | "record" | "stems" => Some(Place::Output),
        _ => None,
    }
}

pub(super) fn is_path(key: &str) -> bool {
    place(key).is_some()
}

pub(super) fn is_list(flag: &Arg) -> bool {
    matches!(flag.get_action(), ArgAction::Append)
}

pub(super) fn is_switch(flag: &Arg) -> bool {
    matches!(flag.get_action(), ArgAction::SetTrue)
}

/// The flags of a command that are settings, with their keys.
pub(super) fn of(command: &Command) -> impl Iterator<Item = (&str, &Arg)> {
    let long = (command.get_arguments()).filter_map(|flag| Some((flag.get_long()?, flag)));
    long.filter(|(key, _)| !NO_SETTINGS.contains(key))
}

/// The flag of `command` that a key sets, from the table of that name or from none.
pub(super) fn flag<'a>(command: &'a Command, table: Option<&str>, key: &str) -> Option<&'a Arg> {
    let reaches = match table {
        Some(table) => table == command.get_name(),
        // Elsewhere they are the port for control input, a device, and the start of a file.
        None => !matches!(
            (command.get_name(), key),
            ("serve", "listen") | ("render", "input") | ("play", "from")
        ),
    };
    of(command).find_map(|(own, flag)| (reaches && own == key).then_some(flag))
}

/// Why a key reaches no flag.
pub(super) fn unknown(program: &Command, table: Option<&str>, key: &str) -> String {
    let all = Vec::from_iter(program.get_subcommands().flat_map(of).map(|(key, _)| key));
    let commands = Vec::from_iter(program.get_subcommands().map(Command::get_name));
    let nearest = |word: &str, known: &[&str]| {
        let word = word.trim_start_matches('-').to_lowercase();
        let ranked = known.iter().map(|it| (strsim::osa_distance(&word, it), it));
        let near = ranked
            .min()
            .filter(|(edits, _)| *edits <= word.len().div_ceil(4));
        near.map(|(_, it)| format!("; did you mean `{it}`?"))
            .unwrap_or_default()
    };
    match table {
        Some(table) if !commands.contains(&table) => {
            format!("`{table}` is no command{}", nearest(table, &commands))
        }
        Some(table) if all.contains(&key) => format!("`{table}` has no setting `{key}`"),
        _ if NO_SETTINGS.contains(&key) => format!("`--{key}` is only for the command line"),
        _ => format!("there is no setting `{key}`{}", nearest(key, &all)),
    }
}

/// A value as it is to follow its flag. Paths start from `folder`.
pub(super) fn value(key: &str, written: &str, folder: &Path) -> Result<OsString, String> {
    let Some(place) = place(key).filter(|_| (key, written) != ("journal", journal::OFF)) else {
        return Ok(written.into());
    };
    if written.is_empty() {
        return Err("the path is empty".to_owned());
    }
    let path = project::locate(folder, written);
    let usable = match place {
        Place::Folder => path.read_dir().map(drop).map_err(|error| reason(&error)),
        Place::File => folder::read_bytes(&path).map(drop),
        Place::Either => path.metadata().map(drop).map_err(|error| reason(&error)),
        Place::Output => Ok(()),
    };
    let path = project::shortened(&path.canonicalize().unwrap_or(path));
    match usable {
        Ok(()) => Ok(path.into()),
        Err(reason) => Err(format!("cannot read {}: {reason}", path.display())),
    }
}

/// Whether the flag would take these values.
pub(super) fn check(flag: &Arg, values: &[OsString]) -> Result<(), String> {
    if values.len() != 1 && !is_list(flag) {
        return Err("it takes one value".to_owned());
    }
    if is_switch(flag) {
        let is_clear = values[0] == "true" || values[0] == "false";
        return (is_clear.then_some(())).ok_or_else(|| "it must be `true` or `false`".to_owned());
    }
    let alone = Arg::new("value")
        .value_parser(flag.get_value_parser().clone())
        .ignore_case(flag.is_ignore_case_set());
    let mut parser = Command::new("").no_binary_name(true).arg(alone);
    values.iter().try_for_each(|value| {
        let parsed = parser.try_get_matches_from_mut(["--".as_ref(), value.as_os_str()]);
        parsed.map(drop).map_err(|error| {
            let choices = flag.get_possible_values();
            let choices = Vec::from_iter(choices.iter().map(|it| it.get_name()));
            match error.source() {
                Some(cause) => cause.to_string(),
                None if choices.is_empty() => "it cannot have this value".to_owned(),
                None => format!("it must be one of {}", choices.join(", ")),
            }
        })
    })
}

/// Whether a project's settings may give a key these values.
pub(super) fn check_for_project(key: &str, values: &[String]) -> Result<(), String> {
    let stays_here = |value: &String| match key {
        "listen" => value == "off" || output::address(value).is_ok_and(|it| it.ip().is_loopback()),
        "superdirt" => output::host_and_port(value).is_ok_and(|(host, _)| {
            host == "localhost" || host.parse().is_ok_and(|ip: IpAddr| ip.is_loopback())
        }),
        _ => true,
    };
    let refused = match FOR_PROJECTS.contains(&key) {
        true if values.iter().all(stays_here) => return Ok(()),
        true => format!("give `{key}` an address beyond this machine"),
        false => format!("set `{key}`"),
    };
    Err(format!(
        "a project cannot {refused}; that takes a flag, or your own settings"
    ))
}
