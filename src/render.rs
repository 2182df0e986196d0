//! `tidal-synth render`: writes the sound of a file to a WAV file.

use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};

use clap::Args;
use clap::builder::{PathBufValueParser, TypedValueParser};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use tidal_host::{RenderSettings, Renderer, WavFile};
use tidal_pattern::Time;

use crate::arguments::{self, Reading};
use crate::failure::Failure;
use crate::samples::Folders;
use crate::{interrupt, load, terminal};

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

#[derive(Args)]
pub(crate) struct Render {
    /// The piece
    file: PathBuf,
    /// The WAV file to write
    #[arg(short, long, value_name = "OUT", value_parser = PathBufValueParser::new().try_map(arguments::wav_path))]
    output: PathBuf,
    /// Play only the onsets before this cycle [default: 16, or as many as fit in --seconds]
    #[arg(long, value_name = "N", value_parser = arguments::cycles)]
    cycles: Option<Time>,
    /// The exact length of the file; without it, tails ring out
    #[arg(long, value_name = "S", value_parser = |text: &str| arguments::seconds(text, 0.0..=86_400.0))]
    seconds: Option<f64>,
    /// Frames a second
    #[arg(long, value_name = "HZ", default_value_t = RenderSettings::default().rate)]
    #[arg(value_parser = clap::value_parser!(u32).range(8_000..=384_000))]
    rate: u32,
    #[command(flatten)]
    samples: Folders,
    #[command(flatten)]
    reading: Reading,
}

impl Render {
    pub(crate) fn run(self) -> Result<(), Failure> {
        // Only files are compared, since that opens them, and opening a pipe may wait for ever.
        let both_files = self.file.is_file() && self.output.is_file();
        if both_files && same_file::is_same_file(&self.file, &self.output).unwrap_or(false) {
            return Err(Failure::Usage(format!(
                "{} is the piece itself",
                self.output.display()
            )));
        }
        let library = self.samples.library(&self.file)?;
        let scheduler = load::playable(&self.file, self.reading.options())?;
        let mut settings = RenderSettings::default();
        (settings.rate, settings.cycles, settings.seconds) =
            (self.rate, self.cycles.clone(), self.seconds);
        let mut renderer = Renderer::new(scheduler, library, settings);

        interrupt::handle(|| INTERRUPTED.store(true, Ordering::Relaxed))?;
        self.write(&mut renderer)?;
        terminal::say(format_args!(
            "wrote {:.2} s to {}",
            renderer.seconds(),
            self.output.display()
        ));
        Ok(())
    }

    fn write(&self, renderer: &mut Renderer) -> Result<(), Failure> {
        let unwritable = |error| Failure::file("write", &self.output, &error);
        let mut wav = WavFile::create(&self.output, self.rate).map_err(unwritable)?;
        let bar = progress_bar();
        while let Some(block) = renderer
            .next_block()
            .map_err(|error| Failure::Input(error.to_string()))?
        {
            wav.write(block).map_err(unwritable)?;
            for notice in renderer.notices() {
                bar.suspend(|| terminal::notice(&notice));
            }
            bar.set_position(
                (100.0 * renderer.seconds() / renderer.expected_seconds()).min(100.0) as u64,
            );
            if INTERRUPTED.load(Ordering::Relaxed) {
                return Err(Failure::Interrupted);
            }
        }
        drop(bar);
        renderer
            .notices()
            .for_each(|notice| terminal::notice(&notice));
        if renderer.played_nothing() {
            return Err(load::nothing_plays(&self.file));
        }
        wav.finish().map_err(unwritable)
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
