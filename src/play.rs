//! `tidal-synth play`: plays a file and follows its saves.
//!
//! This thread watches, evaluates and prints, so none of those can delay the sound.

use std::fs::File;
use std::io::{self, Write};
use std::path::PathBuf;
use std::thread;
use std::time::Instant;

use clap::Args;
use clap::builder::{PathBufValueParser, TypedValueParser};
use tidal_host::{ORBITS, PlayError, PlaySettings, Player, Scheduler};
use tidal_lang::{Action, Piece};
use tidal_pattern::Time;

use crate::arguments::{self, Reading};
use crate::failure::Failure;
use crate::samples::Folders;
use crate::watch::{self, Change, Watcher};
use crate::{interrupt, load, terminal, text};

const STARTER: &str = include_str!("starter.tidal");

#[derive(Args)]
pub(crate) struct Play {
    /// The piece
    file: PathBuf,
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
    /// Stop after this many cycles
    #[arg(long, value_name = "N", value_parser = arguments::cycles)]
    cycles: Option<Time>,
    #[command(flatten)]
    samples: Folders,
    #[command(flatten)]
    reading: Reading,
}

impl Play {
    pub(crate) fn run(self) -> Result<(), Failure> {
        let library = self.samples.library(&self.file)?;
        let bytes = self.read_or_offer_starter()?;
        let (mut piece, mut scheduler) =
            load::piece(text::source(&self.file, &bytes), self.reading.options());
        self.set_end(&mut scheduler)?;

        let mut player = Player::start(scheduler, library, self.settings())
            .map_err(|error| self.explain(error))?;
        let stopper = player.stopper();
        interrupt::handle(move || stopper.stop())?;
        terminal::say(format_args!(
            "following {}: save it to hear changes; Ctrl-C stops",
            self.file.display()
        ));

        let mut watcher = Watcher::new(&self.file, bytes);
        while !player.has_finished() {
            player
                .notices()
                .for_each(|notice| terminal::notice(&notice));
            match watcher.poll(Instant::now()) {
                Some(Change::Saved(bytes)) => self.save(&bytes, &mut piece, &player),
                Some(Change::Unreadable(reason)) => terminal::warning(format_args!(
                    "cannot read {}: {reason}; the music goes on as it was",
                    self.file.display()
                )),
                None => thread::sleep(watch::INTERVAL),
            }
        }
        let result = player.finish();
        player
            .notices()
            .for_each(|notice| terminal::notice(&notice));
        result.map_err(|error| self.explain(error))
    }

    fn read_or_offer_starter(&self) -> Result<Vec<u8>, Failure> {
        let path = &self.file;
        let question = format!(
            "{} does not exist. Write a starter piece there?",
            path.display()
        );
        match text::read(path) {
            Err(error)
                if error.kind() == io::ErrorKind::NotFound && terminal::confirm(&question) =>
            {
                let written =
                    File::create_new(path).and_then(|mut file| file.write_all(STARTER.as_bytes()));
                written.map_err(|error| Failure::file("write", path, &error))?;
                Ok(STARTER.into())
            }
            read => read.map_err(|error| Failure::file("read", path, &error)),
        }
    }

    /// A run with no end may start from a piece that does not play: the next save can mend it.
    fn set_end(&self, scheduler: &mut Scheduler) -> Result<(), Failure> {
        if let Some(cycles) = &self.cycles {
            load::expect_streams(scheduler, &self.file)?;
            scheduler.end_at(cycles.clone());
        } else if scheduler.playing().next().is_none() {
            terminal::say("nothing plays yet; try a line such as: d1 $ s \"bd sn\"");
        }
        Ok(())
    }

    fn settings(&self) -> PlaySettings {
        let mut settings = PlaySettings::default();
        settings.device.clone_from(&self.device);
        settings.pairs = self.channels / 2;
        settings.buffer = self.buffer;
        settings.lookahead = self.lookahead;
        settings.record.clone_from(&self.record);
        settings
    }

    fn explain(&self, error: PlayError) -> Failure {
        match (error, &self.record) {
            (PlayError::Record(error), Some(path)) => Failure::file("record to", path, &error),
            (error, _) => Failure::Input(error.to_string()),
        }
    }

    fn save(&self, bytes: &[u8], piece: &mut Piece, player: &Player) {
        piece.observe(player.moment());
        let mut update = piece.save(text::source(&self.file, bytes));
        let changes: Vec<String> = update.actions.iter().filter_map(describe).collect();
        let idle = update.actions.is_empty() && update.diagnostics.is_empty();
        // The music first: a terminal may block.
        player.apply(std::mem::take(&mut update.actions));
        load::show_remarks(&update);
        changes.iter().for_each(terminal::say);
        if idle {
            terminal::say("saved, with no change to the music");
        }
    }
}

fn describe(action: &Action) -> Option<String> {
    Some(match action {
        Action::Play { stream, origin, .. } => load::plays(stream, origin),
        Action::Once { origin, .. } | Action::Overlay { origin, .. } => {
            format!("line {} plays once", origin.line())
        }
        Action::Stop(stream) | Action::Leave { stream, .. } => format!("stream {stream} stops"),
        Action::Hush | Action::Panic => "every stream stops".into(),
        Action::SetCps(_) => "the tempo is set".into(),
        Action::Solo(stream, true) => format!("stream {stream} is soloed"),
        Action::Solo(stream, false) => format!("stream {stream} is no longer soloed"),
        Action::UnsoloAll => "no stream is soloed".into(),
        Action::Mute(stream, true) => format!("stream {stream} is muted"),
        Action::Mute(stream, false) => format!("stream {stream} is no longer muted"),
        Action::UnmuteAll => "no stream is muted".into(),
        Action::All(Some((_, origin))) => {
            format!("every stream goes through line {}", origin.line())
        }
        Action::All(None) => "`all` is undone".into(),
        Action::SetCycle(cycle) => format!("the clock goes to cycle {cycle}"),
        Action::NudgeAll(_) => "the nudge is set".into(),
        Action::SetInput(name, _) => format!("the input \"{name}\" is set"),
        Action::Link | Action::List | Action::Print(_) => return None,
    })
}

fn channels(text: &str) -> Result<u8, String> {
    let most = 2 * ORBITS as u8;
    let count = text
        .parse()
        .ok()
        .filter(|count| (2..=most).contains(count) && count % 2 == 0);
    count.ok_or_else(|| format!("it must be an even number from 2 to {most}"))
}
