//! `tidal-synth render`: writes the sound of a file to a WAV or FLAC file, or its notes to a MIDI file.

mod finish;
mod length;
mod limiter;
mod meter;
mod midi;
mod music;
mod sound;
mod stems;
mod tape;
mod writer;

use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use tidal_host::{Format, Library, RenderSettings};
use tidal_pattern::Time;

use crate::arguments::{self, Reading};
use crate::failure::Failure;
use crate::samples::Folders;
use crate::{output, terminal};
use finish::Finishing;
use length::Cycles;
use stems::StemsBy;

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

#[derive(Args)]
pub(crate) struct Render {
    /// The piece, or the journal of a set
    file: PathBuf,
    /// The WAV, FLAC or MIDI file to write
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// The size of a sample [default: 32-bit float for WAV, 24 for FLAC]
    #[arg(long, value_parser = PossibleValuesParser::new(["16", "24", "32"]).try_map(|bits| bits.parse::<u8>()))]
    bits: Option<u8>,
    /// Also write a file for each orbit or stream that sounds, into this folder
    #[arg(long, value_name = "DIR")]
    stems: Option<PathBuf>,
    /// What each file of --stems holds [default: orbit]
    #[arg(long, value_name = "WHAT")]
    stems_by: Option<StemsBy>,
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
    #[arg(long, value_name = "CYCLE", default_value = "0", value_parser = arguments::cycle)]
    from: Time,
    /// Play only the onsets before this cycle; `auto` is where the arrangement ends [default: 16 after --from, as many as fit in --seconds, or all of a journal]
    #[arg(long, value_name = "N", value_parser = Cycles::parse)]
    cycles: Option<Cycles>,
    /// The exact length of the file; without it, tails ring out
    #[arg(long, value_name = "S", value_parser = |text: &str| arguments::seconds(text, 0.0..=86_400.0))]
    seconds: Option<f64>,
    /// Frames a second [default: 48000, or as a journal was played]
    #[arg(long, value_name = "HZ")]
    #[arg(value_parser = clap::value_parser!(u32).range(arguments::RATES))]
    rate: Option<u32>,
    #[command(flatten)]
    samples: Folders,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    finishing: Finishing,
}

impl Render {
    pub(crate) fn is_midi(&self) -> bool {
        midi::is_named(&self.output)
    }

    pub(crate) fn is_of_journal(&self) -> bool {
        tidal_journal::is_journal(&self.file)
    }

    pub(crate) fn run(self) -> Result<(), Failure> {
        // These are no errors, since a setting may give them for every render.
        if self.stems_by.is_some() && self.stems.is_none() {
            terminal::warning("`--stems-by` does nothing until `--stems` names a folder");
        }
        if self.finishing.has_idle_ceiling() {
            terminal::warning("`--ceiling` does nothing without `--lufs`");
        }
        match self.is_midi() {
            true => self.run_midi(),
            false => self.run_sound(),
        }
    }

    fn announce(&self, seconds: f64) {
        let output = self.output.display();
        terminal::say(format_args!("wrote {seconds:.2} s to {output}"));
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
        let end = match &self.cycles {
            Some(Cycles::Until(end)) => Some(end.clone()),
            Some(Cycles::Auto) | None => None,
        };
        if end.as_ref().is_some_and(|end| *end <= self.from) {
            return Err(arguments::end_before_start());
        }
        let mut settings = RenderSettings::default();
        (settings.from, settings.cycles) = (self.from.clone(), end);
        (settings.rate, settings.seconds) = (self.rate.unwrap_or(settings.rate), self.seconds);
        settings.speakers = self.speakers();
        settings.earlier_tails = !self.finishing.is_loop;
        settings.loops.clone_from(&self.loops);
        Ok(settings)
    }

    fn spare_piece(&self, output: &Path) -> Result<(), Failure> {
        let what = if self.is_of_journal() {
            "journal"
        } else {
            "piece"
        };
        spare(&self.file, what, output)?;
        (self.input.iter()).try_for_each(|input| spare(input, "input", output))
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

    fn spare_mix(&self, stem: &Path) -> Result<(), Failure> {
        // Where a file is, or will be.
        let place = |path: &Path| {
            let path = std::path::absolute(path).ok()?;
            let folder = path.parent()?.canonicalize().ok()?;
            Some(
                path.canonicalize()
                    .unwrap_or(folder.join(path.file_name()?)),
            )
        };
        match place(stem).is_some_and(|stem| Some(stem) == place(&self.output)) {
            true => Err(Failure::Usage(format!(
                "{} is the name of a stem",
                self.output.display()
            ))),
            false => Ok(()),
        }
    }
}

/// Fails if `output` is this `file`, which is `what` the message calls it.
fn spare(file: &Path, what: &str, output: &Path) -> Result<(), Failure> {
    // Only files are compared, since that opens them, and opening a pipe may wait for ever.
    match file.is_file()
        && output.is_file()
        && same_file::is_same_file(file, output).unwrap_or(false)
    {
        true => Err(Failure::Usage(format!(
            "{} is the {what} itself",
            output.display()
        ))),
        false => Ok(()),
    }
}
