//! Settings: values for the long flags, from the user's `tidal-synth.toml` and the project's.
//!
//! They reach a command as further flags on its command line, so a flag and its key cannot differ.

mod file;
mod flags;
mod keys;
mod show;

use std::ffi::OsString;
use std::fmt;
use std::path::{Path, PathBuf};

use clap::Command;

use crate::project::{self, Project, SETTINGS_FILE};
use crate::{folder, text};
use file::{Entry, Fault};
pub(crate) use show::Show;

/// Bytes of a settings file. Every command reads it before it starts.
const MAX_BYTES: usize = 64 << 10;

/// How many mistakes are shown for one file.
const MAX_MISTAKES: usize = 20;

#[derive(Default)]
pub(crate) struct Settings {
    /// The strongest first.
    all: Vec<Setting>,
    /// Each starts with its place.
    pub mistakes: Vec<String>,
}

struct Setting {
    /// The one command that it is for.
    table: Option<String>,
    key: String,
    values: Vec<OsString>,
    origin: Origin,
}

#[derive(PartialEq)]
enum Origin {
    /// A file, and a line of it.
    Written(PathBuf, usize),
    /// It lies in the project under the usual name.
    Found,
}

#[derive(Clone, Copy, PartialEq)]
enum Author {
    Project,
    User,
}

impl Settings {
    /// Without `with_files`, there is only what is found in the project.
    pub(crate) fn read(program: &Command, project: &Project, with_files: bool) -> Self {
        let mut settings = Self::default();
        let own = Vec::from_iter(user_files().filter_map(|file| file.canonicalize().ok()));
        let is_own = |file: &PathBuf| file.canonicalize().is_ok_and(|it| own.contains(&it));
        if let Some(file) = (project.settings_file()).filter(|it| with_files && !is_own(it)) {
            settings.add_file(program, &file, Author::Project);
        }
        settings.add_found("boot", project.boot_file());
        settings.add_found("samples", project.sample_folders());
        if with_files {
            settings.add_user_files(program);
        }
        settings
    }

    /// The user's own alone.
    pub(crate) fn of_user(program: &Command) -> Self {
        let mut settings = Self::default();
        settings.add_user_files(program);
        settings
    }

    /// Whether anything sets this key for every command.
    pub(crate) fn decides(&self, key: &str) -> bool {
        self.all
            .iter()
            .any(|it| it.key == key && it.table.is_none())
    }

    fn add_user_files(&mut self, program: &Command) {
        for file in user_files().filter(|file| file.exists()) {
            self.add_file(program, &file, Author::User);
        }
    }

    fn add_found(&mut self, key: &str, paths: impl IntoIterator<Item = PathBuf>) {
        let values = Vec::from_iter(paths.into_iter().map(|it| project::shortened(&it).into()));
        self.all.extend((!values.is_empty()).then(|| Setting {
            table: None,
            key: key.to_owned(),
            values,
            origin: Origin::Found,
        }));
    }

    fn add_file(&mut self, program: &Command, path: &Path, author: Author) {
        let shown = project::shortened(path);
        let bytes = folder::read_bytes(path).and_then(|bytes| match bytes.len() {
            0..=MAX_BYTES => Ok(bytes),
            _ => Err(format!("settings can be at most {} kB", MAX_BYTES >> 10)),
        });
        let text = match bytes {
            Ok(bytes) => text::decode(&bytes),
            Err(reason) => {
                return (self.mistakes).push(format!("cannot read {}: {reason}", shown.display()));
            }
        };
        let mut file = SettingsFile {
            program,
            text: &text,
            folder: project::folder_of(path),
            shown: &shown,
            author,
            settings: Vec::new(),
            faults: Vec::new(),
        };
        for entry in file::entries(&text, keys::is_path) {
            if let Err(fault) = entry.and_then(|entry| file.add(entry)) {
                file.faults.push(fault);
            }
        }
        for (at, fault) in file.faults.iter().take(MAX_MISTAKES) {
            let (line, column) = file.place(*at);
            (self.mistakes).push(format!("{}:{line}:{column}: {fault}", shown.display()));
        }
        if let Some(more @ 1..) = file.faults.len().checked_sub(MAX_MISTAKES) {
            (self.mistakes).push(format!("{}: and {more} more mistakes", shown.display()));
        }
        // A command's own table beats the top of the same file.
        file.settings.sort_by_key(|setting| setting.table.is_none());
        self.all.append(&mut file.settings);
    }
}

/// One file while it is read.
struct SettingsFile<'a> {
    program: &'a Command,
    text: &'a str,
    folder: &'a Path,
    shown: &'a Path,
    author: Author,
    settings: Vec<Setting>,
    faults: Vec<Fault>,
}

impl SettingsFile<'_> {
    fn add(&mut self, mut entry: Entry) -> Result<(), Fault> {
        // `midi.synth = "USB"` is `midi = "synth=USB"`, and so for `midi-map`.
        let is_port =
            matches!(&entry.names[..], [.., table, _] if table == "midi" || table == "midi-map");
        if let Some(name) = entry.names.pop_if(|_| is_port) {
            (entry.values.iter_mut()).for_each(|port| *port = format!("{name}={port}"));
        }
        let key = entry.names.pop().unwrap_or_default();
        let table = Some(entry.names.join(".")).filter(|table| !table.is_empty());
        let commands = self.program.get_subcommands();
        let flags =
            Vec::from_iter(commands.filter_map(|it| keys::flag(it, table.as_deref(), &key)));
        if flags.is_empty() {
            let fault = keys::unknown(self.program, table.as_deref(), &key);
            return Err((entry.key_at, fault));
        }
        let mut earlier = self.settings.iter().filter(|_| !is_port);
        if let Some(earlier) = earlier.find(|it| it.key == key && it.table == table) {
            let fault = format!("`{key}` is already set at {}", earlier.origin);
            return Err((entry.key_at, fault));
        }
        let at_value = |fault| (entry.value_at, format!("`{key}` is passed over: {fault}"));
        let mut values = Vec::new();
        for written in &entry.values {
            match keys::value(&key, written, self.folder) {
                Ok(value) => values.push(value),
                // A drive that was left at home must not take the other folders with it.
                Err(fault) if entry.values.len() > 1 => self.faults.push((entry.value_at, fault)),
                Err(fault) => return Err(at_value(fault)),
            }
        }
        (flags.iter().try_for_each(|flag| keys::check(flag, &values))).map_err(at_value)?;
        let is_off = flags.iter().all(|flag| keys::is_switch(flag)) && values == ["false"];
        if self.author == Author::Project && !is_off {
            keys::check_for_project(&key, &entry.values).map_err(|fault| (entry.key_at, fault))?;
        }
        self.settings.push(Setting {
            table,
            key,
            values,
            origin: Origin::Written(self.shown.to_owned(), self.place(entry.key_at).0),
        });
        Ok(())
    }

    /// The line and the column of a byte, counted from 1.
    fn place(&self, at: usize) -> (usize, usize) {
        let before = &self.text[..at];
        let line = before.rsplit('\n').next().unwrap_or_default();
        (before.matches('\n').count() + 1, line.chars().count() + 1)
    }
}

impl fmt::Display for Origin {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Written(file, line) => write!(formatter, "{}:{line}", file.display()),
            Self::Found => formatter.write_str("found in the project"),
        }
    }
}

/// Where the user's own settings can be: in their configuration folder, or in ours inside it.
pub(crate) fn user_files() -> impl Iterator<Item = PathBuf> {
    let folder = project::chosen_folder("XDG_CONFIG_HOME").or_else(dirs::config_dir);
    (folder.into_iter())
        .flat_map(|folder| [folder.clone(), folder.join("tidal-synth")])
        .map(|folder| folder.join(SETTINGS_FILE))
}
