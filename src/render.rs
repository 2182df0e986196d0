//! `tidal-synth render`: writes the sound of a file to a WAV or FLAC file, or its notes to a MIDI file.

mod midi;
mod stems;
mod writer;

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use tidal_host::{Format, Library, ORBITS, RenderSettings, Renderer, SoundFile, TooLong};
use tidal_pattern::Time;

use crate::arguments::{self, Reading};
use crate::failure::Failure;
use crate::rig::Advice;
use crate::samples::{Folders, Sounds};
use crate::{interrupt, load, output, terminal};
use stems::Stems;
use writer::Writer;

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

#[derive(Args)]
pub(crate) struct Render {
    /// The piece
    file: PathBuf,
    /// The WAV, FLAC or MIDI file to write
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// The size of a sample [default: 32-bit float for WAV, 24 for FLAC]
    #[arg(long, value_parser = PossibleValuesParser::new(["16", "24", "32"]).try_map(|bits| bits.parse::<u8>()))]
    bits: Option<u8>,
    /// Also write a file for each orbit that sounds, into this folder
    #[arg(long, value_name = "DIR")]
    stems: Option<PathBuf>,
    /// Pan sounds round a ring of this many speakers, and give the file a channel for each [default: 2]
    #[arg(long, value_name = "N", value_parser = output::speakers(), conflicts_with = "stems")]
    speakers: Option<u8>,
    /// A sound file that stands in for the audio input, from cycle 0
    #[arg(long, value_name = "FILE")]
    input: Option<PathBuf>,
    /// The folder in which `persistLoops` saves loops as banks
    #[arg(long, value_name = "DIR")]
    loops: Option<PathBuf>,
    /// Start the file at this cycle
    #[arg(long, value_name = "CYCLE", default_value = "0", value_parser = first_cycle)]
    from: Time,
    /// Play only the onsets before this cycle [default: 16 after --from, or as many as fit in --seconds]
    #[arg(long, value_name = "N", value_parser = arguments::cycles)]
    cycles: Option<Time>,
    /// The exact length of the file; without it, tails ring out
    #[arg(long, value_name = "S", value_parser = |text: &str| arguments::seconds(text, 0.0..=86_400.0))]
    seconds: Option<f64>,
    /// Frames a second [default: 48000]
    #[arg(long, value_name = "HZ")]
    #[arg(value_parser = clap::value_parser!(u32).range(arguments::RATES))]
    rate: Option<u32>,
    #[command(flatten)]
    samples: Folders,
    #[command(flatten)]
    reading: Reading,
}

impl Render {
    pub(crate) fn is_midi(&self) -> bool {
        midi::is_named(&self.output)
    }

    pub(crate) fn run(self) -> Result<(), Failure> {
        if self.is_midi() {
            return self.run_midi();
        }
        let (format, settings) = (self.format()?, self.settings()?);
        let sounds = self.samples.open(&self.file)?;
        self.spare_inputs(&self.output, &sounds.library)?;
        let mut scheduler = load::playable(&self.file, self.reading.start()?)?;
        scheduler.apply(sounds.rig.action());
        let library = sounds.library.clone();
        let mut renderer = match &self.input {
            Some(path) => Renderer::with_input(scheduler, library, settings, path)
                .map_err(|error| Failure::Input(error.to_string()))?,
            None => Renderer::new(scheduler, library, settings),
        };

        interrupt::handle(|| INTERRUPTED.store(true, Ordering::Relaxed))?;
        self.write(&mut renderer, format, &sounds)?;
        self.announce(renderer.seconds());
        Ok(())
    }

    fn announce(&self, seconds: f64) {
        let output = self.output.display();
        terminal::say(format_args!("wrote {seconds:.2} s to {output}"));
    }

    fn rate(&self) -> u32 {
        self.rate.unwrap_or(RenderSettings::default().rate)
    }

    fn speakers(&self) -> u8 {
        self.speakers.unwrap_or(RenderSettings::default().speakers)
    }

    fn format(&self) -> Result<Format, Failure> {
        let extension = self
            .output
            .extension()
            .unwrap_or_default()
            .to_ascii_lowercase();
        let reason = match (extension.to_str(), self.bits) {
            (Some("wav"), Some(16)) => return Ok(Format::Wav16),
            (Some("wav"), Some(24)) => return Ok(Format::Wav24),
            (Some("wav"), _) => return Ok(Format::WavFloat),
            (Some("flac"), _) if self.speakers() > 8 => {
                "FLAC holds up to 8 channels; more need a .wav file"
            }
            (Some("flac"), Some(16)) => return Ok(Format::Flac16),
            (Some("flac"), Some(24) | None) => return Ok(Format::Flac24),
            (Some("flac"), _) => "FLAC holds 16 or 24 bits; 32-bit float needs a .wav file",
            _ => "the name must end in .wav, .flac or .mid",
        };
        Err(Failure::Usage(format!(
            "cannot write {}: {reason}",
            self.output.display()
        )))
    }

    fn settings(&self) -> Result<RenderSettings, Failure> {
        if self.cycles.as_ref().is_some_and(|end| *end <= self.from) {
            return Err(Failure::Usage(
                "--cycles is the cycle at which the onsets end, so it must be above --from".into(),
            ));
        }
        let mut settings = RenderSettings::default();
        (settings.from, settings.cycles) = (self.from.clone(), self.cycles.clone());
        (settings.rate, settings.seconds) = (self.rate(), self.seconds);
        (settings.stems, settings.speakers) = (self.stems.is_some(), self.speakers());
        settings.loops.clone_from(&self.loops);
        Ok(settings)
    }

    fn spare_piece(&self, output: &Path) -> Result<(), Failure> {
        // Only files are compared, since that opens them, and opening a pipe may wait for ever.
        let is_output = |file: &Path| {
            file.is_file()
                && output.is_file()
                && same_file::is_same_file(file, output).unwrap_or(false)
        };
        let what = match &self.input {
            _ if is_output(&self.file) => "piece",
            Some(input) if is_output(input) => "input",
            _ => return Ok(()),
        };
        Err(Failure::Usage(format!(
            "{} is the {what} itself",
            output.display()
        )))
    }

    fn spare_inputs(&self, output: &Path, library: &Library) -> Result<(), Failure> {
        self.spare_piece(output)?;
        match library.bank_of(output) {
            Some(bank) => Err(Failure::Usage(format!(
                "{} is a sample of `{bank}`; remove it first if it is to be replaced",
                output.display()
            ))),
            None => Ok(()),
        }
    }

    fn stems(&self, folder: &Path, format: Format, library: &Library) -> Result<Stems, Failure> {
        let stems = Stems::create(folder, self.rate(), format)?;
        // Where a file is, or will be.
        let place = |path: &Path| {
            let path = std::path::absolute(path).ok()?;
            let folder = path.parent()?.canonicalize().ok()?;
            Some(
                path.canonicalize()
                    .unwrap_or(folder.join(path.file_name()?)),
            )
        };
        for path in (0..ORBITS).map(|orbit| stems.path(orbit)) {
            self.spare_inputs(&path, library)?;
            if place(&path).is_some_and(|stem| Some(stem) == place(&self.output)) {
                return Err(Failure::Usage(format!(
                    "{} is the name of a stem",
                    self.output.display()
                )));
            }
        }
        Ok(stems)
    }

    fn write(
        &self,
        renderer: &mut Renderer,
        format: Format,
        Sounds {
            library, advice, ..
        }: &Sounds,
    ) -> Result<(), Failure> {
        let unwritable = |error| Failure::file("write", &self.output, &error);
        let stems = self
            .stems
            .as_ref()
            .map(|folder| self.stems(folder, format, library));
        let mut stems = stems.transpose()?;
        let mix = SoundFile::with_channels(&self.output, self.rate(), format, self.speakers());
        let mut mix = mix.map_err(unwritable)?;
        thread::scope(|scope| {
            let mut writer = Writer::start(scope, |block| {
                mix.write_samples(&block.samples).map_err(unwritable)?;
                (stems.as_mut()).map_or(Ok(()), |stems| stems.write(&block.orbits))
            })
            .map_err(unwritable)?;
            let rendered = render_to(&mut writer, renderer, advice);
            writer.finish().and(rendered)
        })?;
        advice.show_for_file(renderer.notices());
        if renderer.played_nothing() {
            return Err(load::nothing_plays(&self.file));
        }
        // No file is replaced until all are complete.
        let mix = mix.finish().map_err(unwritable)?;
        let finished = stems.as_mut().map_or(Ok(Vec::new()), Stems::finish)?;
        mix.check().map_err(unwritable)?;
        for (path, pending) in &finished {
            (pending.check()).map_err(|error| Failure::file("write", path, &error))?;
        }
        for (path, pending) in finished {
            pending
                .keep()
                .map_err(|error| Failure::file("write", &path, &error))?;
        }
        mix.keep().map_err(unwritable)
    }
}

/// Stops early if the writer has failed.
fn render_to(writer: &mut Writer, renderer: &mut Renderer, advice: &Advice) -> Result<(), Failure> {
    let bar = progress_bar();
    let too_long = |error: TooLong| Failure::Input(error.to_string());
    while let Some(block) = renderer.next_block().map_err(too_long)?
        && writer.send(&block)
    {
        for notice in renderer.notices() {
            bar.suspend(|| advice.show_for_file([notice].into_iter()));
        }
        let percent = 100.0 * renderer.seconds() / renderer.expected_seconds();
        bar.set_position(percent.min(100.0) as u64);
        if INTERRUPTED.load(Ordering::Relaxed) {
            return Err(Failure::Interrupted);
        }
    }
    Ok(())
}

fn first_cycle(text: &str) -> Result<Time, String> {
    match text.parse::<Time>() {
        Ok(time) if time < Time::ZERO => Err("it cannot be below 0".into()),
        parsed => parsed.map_err(|error| error.to_string()),
    }
}

/// A bar that counts to 100. It shows only on a terminal.
fn progress_bar() -> ProgressBar {
    let style = ProgressStyle::with_template("rendering {wide_bar} {percent:>3}%, {eta} left");
    let style = style.unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::new(100)
        .with_style(style)
        .with_finish(ProgressFinish::AndClear)
}
