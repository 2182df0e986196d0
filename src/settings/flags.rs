//! Which settings hold beside the flags that a command was given, written as further flags.

use std::ffi::{OsStr, OsString};

use clap::parser::ValueSource;
use clap::{Arg, ArgMatches, Command};

use super::{Origin, Setting, Settings, keys};

/// What holds for one command.
#[derive(Default)]
pub(super) struct Holding<'a> {
    /// In the order in which the command is to have them.
    pub values: Vec<(&'a Setting, &'a Arg, &'a OsStr)>,
    /// Says which settings give way to another key that they cannot go with.
    pub clashes: Vec<String>,
}

impl Settings {
    /// The flags to put before those of the command line, which clap has read as `given`. The keys in
    /// `unused` have no bearing on this run.
    pub(crate) fn flags(
        &mut self,
        command: &Command,
        given: &ArgMatches,
        unused: &[&str],
    ) -> Vec<OsString> {
        let Holding { values, clashes } = self.holding(command, Some(given), unused);
        // The first folder with a name wins, so those of the command line must stay in front.
        let own_samples = raw(Some(given), "samples").map(|folder| as_flag("samples", folder));
        let settings =
            values
                .into_iter()
                .filter_map(|(setting, flag, value)| match keys::is_switch(flag) {
                    true => (value == "true").then(|| format!("--{}", setting.key).into()),
                    false => Some(as_flag(&setting.key, value)),
                });
        let flags = own_samples.chain(settings).collect();
        self.mistakes.extend(clashes);
        flags
    }

    pub(super) fn holding<'a>(
        &'a self,
        command: &'a Command,
        given: Option<&ArgMatches>,
        unused: &[&str],
    ) -> Holding<'a> {
        let is_given = |flag: &&Arg| {
            let source = given.and_then(|it| it.value_source(flag.get_id().as_str()));
            source == Some(ValueSource::CommandLine)
        };
        let mut on = Vec::from_iter(command.get_arguments().filter(is_given));
        let mut decided = on.clone();
        let mut sounds = Vec::from_iter(raw(given, "midi").map(sound_name));
        let mut holding = Holding::default();
        for setting in self.all.iter().filter(|it| !unused.contains(&&*it.key)) {
            let Setting {
                table, key, origin, ..
            } = setting;
            let Some(flag) = keys::flag(command, table.as_deref(), key) else {
                continue;
            };
            let adds_up = keys::is_list(flag) && key != "boot";
            let is_found_boot = *origin == Origin::Found && key == "boot";
            // An editor brings its own boot file.
            if !adds_up && decided.contains(&flag) || is_found_boot && command.get_name() == "repl"
            {
                continue;
            }
            let is_on = !keys::is_switch(flag) || setting.values == ["true"];
            if let Some(other) = on.iter().find(|it| is_on && clash(command, flag, it)) {
                let other = keys::of(command).find(|(_, it)| it == other);
                holding.clashes.extend(other.map(|(other, _)| {
                    format!("{origin}: `{key}` is passed over, since it cannot go with `{other}`")
                }));
                continue;
            }
            on.extend(is_on.then_some(flag));
            decided.extend((!is_found_boot).then_some(flag));
            // Of files that are read in turn the last wins, so the weakest go first.
            let at = match key.as_str() {
                "boot" | "script" | "synthdefs" => 0,
                _ => holding.values.len(),
            };
            let is_new = |value: &&OsString| key != "midi" || !sounds.contains(&sound_name(value));
            let values = Vec::from_iter(setting.values.iter().filter(is_new));
            sounds.extend(
                values
                    .iter()
                    .filter(|_| key == "midi")
                    .map(|it| sound_name(it)),
            );
            (holding.values).splice(
                at..at,
                values.into_iter().map(|it| (setting, flag, it.as_ref())),
            );
        }
        holding
    }
}

fn clash(command: &Command, one: &Arg, other: &Arg) -> bool {
    let refuses = |one, other| command.get_arg_conflicts_with(one).contains(&other);
    refuses(one, other) || refuses(other, one)
}

fn raw<'a>(given: Option<&'a ArgMatches>, id: &str) -> impl Iterator<Item = &'a OsStr> + use<'a> {
    let values = given.and_then(|given| given.try_get_raw(id).ok().flatten());
    values.into_iter().flatten()
}

/// The NAME of `--midi NAME=PORT`.
fn sound_name(value: &OsStr) -> String {
    let value = value.to_string_lossy();
    value.split('=').next().unwrap_or_default().to_owned()
}

/// In one word, so that a value cannot pass for a flag.
fn as_flag(key: &str, value: &OsStr) -> OsString {
    OsString::from_iter([format!("--{key}=").as_ref(), value])
}
