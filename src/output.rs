//! Where the music goes: the options of every command that plays in real time.

use std::path::PathBuf;

use clap::Args;
use clap::builder::{PathBufValueParser, TypedValueParser};
use tidal_host::{Library, ORBITS, PlayError, PlaySettings, Player, Scheduler};

use crate::arguments;
use crate::failure::Failure;

#[derive(Args)]
pub(crate) struct Output {
    /// Also write what is played to a new WAV file
    #[arg(long, value_name = "OUT", value_parser = PathBufValueParser::new().try_map(arguments::wav_path))]
    record: Option<PathBuf>,
    /// The sound card: its id, or part of its name
    #[arg(long, value_name = "NAME")]
    device: Option<String>,
    /// Open this many channels, and play each orbit on a pair of them in turn
    #[arg(long, value_name = "N", default_value_t = 2, value_parser = channels)]
    channels: u8,
    /// Frames that the sound card asks for at a time
    #[arg(long, value_name = "FRAMES", default_value_t = PlaySettings::default().buffer)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=32_768))]
    buffer: u32,
    /// Seconds between working out a sound and playing it
    #[arg(long, value_name = "S", default_value_t = PlaySettings::default().lookahead)]
    #[arg(value_parser = |text: &str| arguments::seconds(text, 0.0..=5.0))]
    lookahead: f64,
    /// Let the piece or a boot file send OSC to other machines
    #[arg(long)]
    allow_remote: bool,
}

impl Output {
    pub(crate) fn start(&self, scheduler: Scheduler, library: Library) -> Result<Player, Failure> {
        Player::start(scheduler, library, self.settings()).map_err(|error| self.explain(error))
    }

    fn settings(&self) -> PlaySettings {
        let mut settings = PlaySettings::default();
        settings.device.clone_from(&self.device);
        settings.pairs = self.channels / 2;
        settings.buffer = self.buffer;
        settings.lookahead = self.lookahead;
        settings.record.clone_from(&self.record);
        settings.allow_remote = self.allow_remote;
        settings
    }

    pub(crate) fn explain(&self, error: PlayError) -> Failure {
        match (error, &self.record) {
            (PlayError::Record(error), Some(path)) => Failure::file("record to", path, &error),
            (error, _) => Failure::Input(error.to_string()),
        }
    }
}

fn channels(text: &str) -> Result<u8, String> {
    let most = 2 * ORBITS as u8;
    let count = text
        .parse()
        .ok()
        .filter(|count| (2..=most).contains(count) && count % 2 == 0);
    count.ok_or_else(|| format!("it must be an even number from 2 to {most}"))
}
