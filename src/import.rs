//! `tidal-synth import`: writes the settings that give the rig of a SuperCollider start-up file.

use std::fs;
use std::io::{self, Write};
use std::path::{self, Path, PathBuf};

use clap::{Args, Command};
use tidal_action::rig::{Module, OrbitEffect};
use tidal_host::PendingFile;
use tidal_lang::Diagnostic;
use tidal_sclang::{KnownFolder, Loaded};

use crate::arguments::RATES;
use crate::failure::Failure;
use crate::rig::{self, Midi, Setup};
use crate::settings::{self, Settings};
use crate::terminal::printable;

#[derive(Args)]
pub(crate) struct Import {
    /// The start-up file [default: SuperCollider's own startup.scd]
    #[arg(value_name = "FILE")]
    startup: Option<PathBuf>,
    /// The new settings file [default: your own]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
}

/// A key, and its values as TOML has them.
type Line = (&'static str, Vec<String>);

/// What is to be said.
#[derive(Default)]
struct Report {
    carried: Vec<String>,
    left: Vec<String>,
}

impl Import {
    pub(crate) fn run(self, program: &Command) -> Result<(), Failure> {
        let usual = || rig::known_folder(KnownFolder::Config).join("startup.scd");
        let file = self.startup.clone().unwrap_or_else(usual);
        let file = path::absolute(&file).map_err(|error| Failure::file("read", &file, &error))?;
        let (loaded, _) =
            rig::read_all(std::slice::from_ref(&file)).map_err(|failure| match self.startup {
                Some(_) => failure,
                None => failure.advising(
                    "name your start-up file, as in `tidal-synth import superdirt_startup.scd`",
                ),
            })?;
        let (setup, mut report) = (Setup::of(&loaded.setup), Report::default());
        report.sounds(&loaded);
        let mut lines = vec![("synthdefs", vec![quoted(&file.to_string_lossy())])];
        lines.extend(report.setup(&setup));
        lines.extend(report.card(&loaded.setup));
        if self.output.is_none() {
            let own = Settings::of_user(program);
            lines.retain(|(key, values)| {
                let is_kept = own.decides(key) && *key != "synthdefs" && *key != "samples";
                report.left.extend(is_kept.then(|| {
                    format!(
                        "`{key} = {}`, since your settings have that key",
                        value(values)
                    )
                }));
                !is_kept
            });
        }
        let text: String = lines
            .iter()
            .map(|(key, values)| format!("{key} = {}\n", value(values)))
            .collect();
        let written = self.write(&text);
        let outcome = match &written {
            Ok(path) => format!("{} now holds:", path.display()),
            Err(_) => "These settings give that rig:".to_owned(),
        };
        let said = report.text() + &printable(&outcome) + "\n\n" + &text;
        io::stdout()
            .write_all(said.as_bytes())
            .map_err(Failure::output)?;
        written.map(drop)
    }

    /// Gives where. If the user has one file of settings, the other place for them is taken.
    fn write(&self, text: &str) -> Result<PathBuf, Failure> {
        let places = self
            .output
            .clone()
            .map_or_else(|| settings::user_files().collect(), |it| vec![it]);
        let holds_it = |path: &&PathBuf| fs::read(path).is_ok_and(|bytes| bytes == text.as_bytes());
        if let Some(same) = places.iter().find(holds_it) {
            return Ok(same.clone());
        }
        let Some(path) = places.iter().find(|path| path.symlink_metadata().is_err()) else {
            let taken = places
                .first()
                .map_or(Path::new("your settings"), PathBuf::as_path)
                .display();
            return Err(Failure::Input(format!(
                "{taken} exists, and is left as it is; add those lines to it yourself"
            )));
        };
        let made = fs::create_dir_all(crate::project::folder_of(path))
            .and_then(|()| PendingFile::of(path, text.as_bytes())?.keep_new());
        made.map(|()| path.clone())
            .map_err(|error| Failure::file("write", path, &error))
    }
}

impl Report {
    fn sounds(
        &mut self,
        Loaded {
            rig,
            faults,
            passed_over,
            ..
        }: &Loaded,
    ) {
        let modules = rig
            .modules
            .iter()
            .flatten()
            .filter_map(|module| match module {
                Module::Own { effect, .. } => Some(effect),
                Module::Stock(_) => None,
            });
        let on_orbits = rig
            .orbits
            .values()
            .flatten()
            .filter_map(|effect| match effect {
                OrbitEffect::Own { effect, .. } => Some(effect),
                _ => None,
            });
        let kinds = [
            ("SynthDefs", Vec::from_iter(rig.synths.values())),
            ("effects of a voice", modules.collect()),
            ("effects of an orbit", on_orbits.collect()),
        ];
        for (kind, all) in kinds {
            self.list(
                kind,
                all.iter()
                    .filter_map(|it| Some(it.as_ref().ok()?.graph.name.to_string())),
            );
            all.iter()
                .filter_map(|it| it.as_ref().err())
                .for_each(|fault| self.leave(fault));
        }
        self.list("aliases", rig.aliases.keys().map(|name| name.to_string()));
        passed_over
            .iter()
            .chain(faults)
            .for_each(|fault| self.leave(fault));
    }

    fn setup(&mut self, setup: &Setup) -> Vec<Line> {
        self.list(
            "sample banks",
            setup.banks.iter().map(|bank| bank.name.clone()),
        );
        self.list(
            "MIDI names",
            setup.midi.iter().map(|(name, _)| name.clone()),
        );
        self.left.extend(setup.lacking.iter().cloned());
        let (mut ports, mut made) = (Vec::new(), Vec::new());
        for (name, midi) in &setup.midi {
            match midi {
                Midi::Port(port) => ports.push(quoted(&format!("{name}={port}"))),
                Midi::Virtual => {
                    made.push(quoted(name));
                    self.left.push(format!("the port of `{name}`, which the file gives only by number: a port `{name}` is made for you to connect, or set `midi.{name}`"));
                }
            }
        }
        let channels = Vec::from_iter(setup.orbit_channels.iter().map(u8::to_string)).join(",");
        let lines = [
            (
                "samples",
                setup
                    .folders
                    .iter()
                    .map(|it| quoted(&it.to_string_lossy()))
                    .collect(),
            ),
            ("midi", ports),
            ("virtual-midi", made),
            (
                "orbit-channels",
                Vec::from_iter((!channels.is_empty()).then(|| quoted(&channels))),
            ),
        ];
        lines
            .into_iter()
            .filter(|(_, values)| !values.is_empty())
            .collect()
    }

    fn card(&mut self, read: &tidal_sclang::Setup) -> Vec<Line> {
        let mut lines = Vec::new();
        match &read.device {
            // There it is the name of a JACK client.
            Some(device) if cfg!(target_os = "linux") => {
                self.left.push(format!(
                    "the device \"{device}\": choose one of `tidal-synth devices`, and set `device`"
                ));
            }
            // Windows puts its driver in front.
            Some(device) => lines.push((
                "device",
                vec![quoted(device.rsplit(" : ").next().unwrap_or(device))],
            )),
            None => {}
        }
        let rate = read
            .sample_rate
            .filter(|&rate| RATES.contains(&rate.into()));
        let buffer = read
            .buffer_frames
            .filter(|frames| (1..=32_768).contains(frames));
        lines.extend(rate.map(|rate| ("rate", vec![rate.to_string()])));
        lines.extend(buffer.map(|frames| ("buffer", vec![frames.to_string()])));
        lines
    }

    fn list(&mut self, kind: &str, names: impl Iterator<Item = String>) {
        let names = std::collections::BTreeSet::from_iter(names);
        let line = || {
            format!(
                "{kind} ({}): {}",
                names.len(),
                Vec::from_iter(names.iter().cloned()).join(" ")
            )
        };
        self.carried.extend((!names.is_empty()).then(line));
    }

    fn leave(&mut self, fault: &Diagnostic) {
        let line = fault.brief();
        self.left
            .extend((!self.left.contains(&line)).then_some(line));
    }

    fn text(&self) -> String {
        let section = |title: &str, lines: &[String]| match lines {
            [] => format!("{title}: nothing\n\n"),
            _ => format!(
                "{title}:\n{}\n",
                String::from_iter(lines.iter().map(|it| format!("  {}\n", printable(it))))
            ),
        };
        section("Carried over", &self.carried) + &section("Not carried over", &self.left)
    }
}

fn value(values: &[String]) -> String {
    match values {
        [one] => one.clone(),
        several => format!("[{}]", several.join(", ")),
    }
}

/// A backslash would be read as a separator in any case.
fn quoted(text: &str) -> String {
    let escaped = text.chars().map(|character| match character {
        '\\' => "/".to_owned(),
        _ if character == '"' || crate::terminal::is_control(character) => {
            format!("\\u{:04x}", u32::from(character))
        }
        _ => character.to_string(),
    });
    format!("\"{}\"", String::from_iter(escaped))
}
