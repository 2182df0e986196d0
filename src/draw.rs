//! `tidal-synth draw`, and `draw` at the prompt: pictures of patterns and of sounds.
//!
//! Events become a [`Row`] of lanes. Rows are laid out as a scene of shapes, which is written as SVG
//! or painted as PNG; a terminal gets its cells straight from a row.

mod cells;
mod lane;
mod look;
mod note;
mod raster;
mod rows;
mod scene;
mod spectrogram;
mod svg;

use std::io;
use std::path::{Path, PathBuf};

use clap::builder::{PathBufValueParser, TypedValueParser};
use clap::{ArgGroup, Args, value_parser};
use tidal_host::{PendingFile, Scheduler};
use tidal_lang::{Action, Datum, Expression, Origin, Piece, Session, Source};
use tidal_pattern::{Arc, Pattern, Time};

use crate::arguments::{self, Reading};
use crate::failure::Failure;
use crate::samples::Folders;
use crate::{load, terminal, text};
use rows::{Row, Subject};
use scene::{MAX_SIDE, Scene};

/// Pixels between the samples of a signal.
const SAMPLE_PIXELS: u32 = 2;

#[derive(Args)]
#[command(group(ArgGroup::new("input").required(true).multiple(true).args(["file", "expr", "sound"])))]
pub(crate) struct Draw {
    /// The piece
    file: Option<PathBuf>,
    /// An expression, in place of a file
    #[arg(long, value_name = "CODE", allow_hyphen_values = true, conflicts_with_all = ["file", "literal", "lines", "boot"])]
    expr: Option<String>,
    /// Draw the waveform and the spectrogram of one note of a sound, such as bd:3 or an instrument of the piece
    #[arg(long, value_name = "NAME", conflicts_with_all = ["expr", "cycles", "rows"])]
    sound: Option<String>,
    /// The controls of that note, such as 'note 7 # lpf 800'
    #[arg(long, value_name = "CODE", requires = "sound")]
    controls: Option<String>,
    /// The picture to write: a name that ends in .svg or .png
    #[arg(short, long, value_name = "OUT", value_parser = PathBufValueParser::new().try_map(picture_path))]
    output: PathBuf,
    /// Cycles from left to right, such as 4, 0.5 or 1/3
    #[arg(long, value_name = "N", default_value = "1", value_parser = arguments::cycles)]
    cycles: Time,
    /// Rows, each of which goes on from the one above
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = value_parser!(u32).range(1..=256))]
    rows: u32,
    /// The width in pixels
    #[arg(long, value_name = "PIXELS", default_value_t = 800, value_parser = side)]
    width: u32,
    /// The height in pixels [default: what the events need]
    #[arg(long, value_name = "PIXELS", value_parser = side)]
    height: Option<u32>,
    #[command(flatten)]
    samples: Folders,
    #[command(flatten)]
    reading: Reading,
}

impl Draw {
    pub(crate) fn is_of_sound(&self) -> bool {
        self.sound.is_some()
    }

    pub(crate) fn run(self) -> Result<(), Failure> {
        if (self.file.iter())
            .any(|path| same_file::is_same_file(path, &self.output).unwrap_or(false))
        {
            return Err(Failure::Usage("the picture would replace the piece".into()));
        }
        let scene = match &self.sound {
            Some(name) => self.note(name)?,
            None if let Some(flag) = self.samples.given_flag() => {
                return Err(Failure::Usage(format!(
                    "{flag} is for drawing a sound, with --sound"
                )));
            }
            None => self.events()?,
        };
        let written = match has_extension(&self.output, "png") {
            true => raster::png(&scene),
            false => svg::document(&scene).map(String::into_bytes),
        };
        (written.and_then(|bytes| PendingFile::of(&self.output, &bytes)?.keep()))
            .map_err(|error| Failure::file("write", &self.output, &error))
    }

    fn note(&self, name: &str) -> Result<Scene, Failure> {
        let mut definitions = Vec::new();
        if let Some(path) = &self.file {
            let (_, loaded) = Piece::load(text::read_source(path)?, self.reading.start()?);
            loaded.diagnostics.iter().for_each(terminal::diagnostic);
            definitions = loaded.actions;
        }
        let controls = self.evaluate(self.controls.as_deref().unwrap_or("gain 1"))?;
        let sounds = (self.samples).open(self.file.as_deref().unwrap_or(Path::new("")))?;
        let frames = note::render(name, &controls, definitions, sounds)?;
        Ok(Scene::of_sound(
            name,
            &frames,
            note::RATE,
            self.width,
            self.height,
        ))
    }

    fn events(&self) -> Result<Scene, Failure> {
        let mut subject = match &self.file {
            Some(path) => self.piece(path)?,
            None => self.expression(self.expr.as_deref().unwrap_or_default())?,
        };
        let edge = |row: u32| &self.cycles * Time::from(i64::from(row));
        let arcs = (0..self.rows).map(|row| Arc::new(edge(row), edge(row + 1)));
        let rows = subject.rows(arcs, self.width / SAMPLE_PIXELS)?;
        if rows.iter().all(Row::is_empty) {
            terminal::warning("there are no events in these cycles");
        }
        Ok(Scene::of(&rows, self.width, self.height))
    }

    fn evaluate(&self, code: &str) -> Result<Expression, Failure> {
        let source = Source::new("<expr>", code).or_dialect(self.reading.language.dialect);
        let expression = Expression::evaluate(source).map_err(|diagnostic| {
            terminal::diagnostic(&diagnostic);
            Failure::Shown
        })?;
        expression.hints().iter().for_each(terminal::diagnostic);
        Ok(expression)
    }

    fn expression(&self, code: &str) -> Result<Subject, Failure> {
        let expression = self.evaluate(code)?;
        let origin = expression.origin().clone();
        Ok(Subject::Patterns(vec![(expression.data(), origin)]))
    }

    /// The streams of a piece; or if it has none, what its `draw` statements ask for.
    fn piece(&self, path: &Path) -> Result<Subject, Failure> {
        let (source, options) = (text::read_source(path)?, self.reading.start()?);
        let (_, mut loaded) = Piece::load(source.clone(), options.clone());
        let mut scheduler = Scheduler::new();
        scheduler.apply(std::mem::take(&mut loaded.actions));
        if scheduler.playing().next().is_some() {
            load::show_remarks(&loaded);
            return Ok(Subject::Piece(Box::new(scheduler)));
        }
        let lines = options.lines.clone().unwrap_or(0..=usize::MAX);
        let entered = Session::new(options).run(source);
        let drawn = entered
            .actions
            .into_iter()
            .filter_map(|action| match action {
                Action::Draw {
                    pattern, origin, ..
                } if lines.contains(&origin.line()) => Some((pattern, origin)),
                _ => None,
            });
        let patterns: Vec<_> = drawn.collect();
        if patterns.is_empty() {
            // A load does not work out what is drawn, so it may not have met the fault.
            loaded.diagnostics = entered.diagnostics;
            load::show_remarks(&loaded);
            let message = format!("nothing in {} plays or is drawn", path.display());
            return Err(Failure::Input(message));
        }
        (entered.diagnostics.iter())
            .filter(|diagnostic| lines.contains(&diagnostic.line()))
            .for_each(terminal::diagnostic);
        Ok(Subject::Patterns(patterns))
    }
}

/// The first cycle of a pattern, as lines for standard output.
pub(crate) fn on_screen(pattern: &Pattern<Datum>, origin: &Origin) -> Result<String, Failure> {
    in_cells(
        pattern,
        origin,
        cells::columns(),
        terminal::has_colour(&io::stdout()),
    )
}

/// The same as plain text, for another program to show.
pub(crate) fn as_text(pattern: &Pattern<Datum>, origin: &Origin) -> Option<String> {
    in_cells(pattern, origin, TEXT_COLUMNS, false).ok()
}

/// Halves, thirds and sixteenths all fall on a column.
const TEXT_COLUMNS: usize = 48;

fn in_cells(
    pattern: &Pattern<Datum>,
    origin: &Origin,
    columns: usize,
    coloured: bool,
) -> Result<String, Failure> {
    let mut subject = Subject::Patterns(vec![(pattern.clone(), origin.clone())]);
    let rows = subject.rows([Arc::new(0, 1)], columns as u32)?;
    let lanes = rows.iter().flat_map(|row| &row.lanes);
    Ok(lanes
        .map(|lane| cells::lines(lane, columns, coloured))
        .collect())
}

fn has_extension(path: &Path, wanted: &str) -> bool {
    (path.extension()).is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}

fn picture_path(path: PathBuf) -> Result<PathBuf, &'static str> {
    match has_extension(&path, "svg") || has_extension(&path, "png") {
        true => Ok(path),
        false => Err("the name must end in .svg or .png"),
    }
}

fn side(text: &str) -> Result<u32, String> {
    let pixels = (text.parse().ok()).filter(|pixels| (16..=MAX_SIDE).contains(pixels));
    pixels.ok_or_else(|| format!("it must be a whole number from 16 to {MAX_SIDE}"))
}
