//! A temporary folder with sample banks, in which the program is run.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use tidal_host::{Format, SoundFile};

use crate::audio::{Audio, RATE};

pub(crate) const PROGRAM: &str = env!("CARGO_BIN_EXE_tidal-synth");
pub(crate) const EXAMPLE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/live.tidal");

pub(crate) struct Studio(tempfile::TempDir);

#[derive(Debug)]
pub(crate) struct Outcome {
    pub(crate) status: i32,
    pub(crate) out: String,
    pub(crate) err: String,
}

impl Studio {
    /// Its folder `banks` has `click`, one impulse, and `stairs`, a second in four rising levels.
    pub(crate) fn new() -> Self {
        let studio = Self(tempfile::tempdir().unwrap());
        studio.add_bank(
            "click",
            (0..480).map(|frame| if frame == 0 { 0.9 } else { 0.0 }),
        );
        studio.add_bank(
            "stairs",
            (0..RATE).map(|frame| (1 + frame * 4 / RATE) as f32 / 5.0),
        );
        studio
    }

    pub(crate) fn add_bank(&self, name: &str, levels: impl Iterator<Item = f32>) {
        let bank = self.path("banks").join(name);
        fs::create_dir_all(&bank).unwrap();
        let mut wav =
            SoundFile::create(&bank.join("0.wav"), RATE as u32, Format::WavFloat).unwrap();
        wav.write(&levels.map(|level| [level; 2]).collect::<Vec<_>>())
            .unwrap();
        wav.finish().unwrap().keep().unwrap();
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub(crate) fn files(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<String> = entries
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }

    /// A command that runs here, and finds none of the machine's own sound cards or servers, or the
    /// user's samples.
    pub(crate) fn command(&self, program: impl AsRef<Path>) -> Command {
        let mut command = Command::new(program.as_ref());
        command
            .current_dir(self.0.path())
            .env("HOME", self.path("home"))
            .env("XDG_DATA_HOME", self.path("home/data"))
            .env("XDG_CONFIG_HOME", self.path("home/.config"))
            .env("ALSA_CONFIG_PATH", self.path("asound.conf"));
        // The only servers in reach are those that a test starts here.
        let (here, name) = (self.0.path(), self.0.path().file_name().unwrap());
        let socket = |prefix: &str, name: &str| format!("{prefix}{}", self.path(name).display());
        command
            .env("XDG_RUNTIME_DIR", here)
            .env("PULSE_SERVER", socket("unix:", "pulse/native"))
            .env("DBUS_SESSION_BUS_ADDRESS", socket("unix:path=", "bus"))
            .env("DBUS_SYSTEM_BUS_ADDRESS", socket("unix:path=", "no-bus"))
            .env("JACK_DEFAULT_SERVER", name)
            .env("JACK_NO_START_SERVER", "1")
            .env("JACK_NO_AUDIO_RESERVATION", "1");
        for variable in [
            "DISPLAY",
            "PIPEWIRE_REMOTE",
            "PIPEWIRE_RUNTIME_DIR",
            "PULSE_RUNTIME_PATH",
            "PULSE_SINK",
            "XDG_STATE_HOME",
        ] {
            command.env_remove(variable);
        }
        command
    }

    pub(crate) fn run(&self, arguments: &[&str]) -> Outcome {
        Outcome::of(self.command(PROGRAM).args(arguments))
    }

    /// Runs the program on `piece.tidal`, which holds `code`.
    pub(crate) fn run_on(&self, code: &str, command: &str, options: &[&str]) -> Outcome {
        self.write("piece.tidal", code);
        self.run(&[&[command, "piece.tidal"], options].concat())
    }

    /// The sound of `code` at one cycle a second.
    pub(crate) fn render(&self, code: &str, options: &[&str]) -> Audio {
        let options = [&["--samples", "banks", "-o", "out.wav"], options].concat();
        self.run_on(&format!("setcps 1\n\n{code}\n"), "render", &options)
            .succeeded();
        Audio::read(&self.path("out.wav"))
    }
}

impl Outcome {
    pub(crate) fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        // Wine has no Unix sockets, which the program then says.
        let is_of_wine = |line: &str| cfg!(windows) && line.contains("OS Error 10047");
        let err = text(output.stderr);
        Self {
            status: output.status.code().unwrap(),
            out: text(output.stdout),
            err: err
                .split_inclusive('\n')
                .filter(|line| !is_of_wine(line))
                .collect(),
        }
    }

    #[track_caller]
    pub(crate) fn succeeded(self) -> Self {
        assert_eq!(self.status, 0, "{self:#?}");
        self
    }

    #[track_caller]
    pub(crate) fn assert_fails(&self, status: i32, message: &str) {
        assert!(
            self.status == status && self.err.contains(message),
            "{self:#?}"
        );
    }
}
