//! `--stems`: a file for each orbit or stream that sounds.

use std::collections::HashSet;
use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use tidal_host::{Format, ORBITS};
use tidal_lang::StreamId;

use super::tape::Tape;
use crate::failure::Failure;
use crate::{naming, terminal};

/// File systems allow 255 bytes, and a letter takes up to four.
const MAX_LETTERS: usize = 56;
/// The stems are said to differ from the mix if they do by this part of full scale, which is -60 dB.
const AUDIBLE: f32 = 0.001;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum StemsBy {
    Orbit,
    Stream,
}

pub(super) struct Stem {
    pub(super) path: PathBuf,
    /// Such as "orbit 3".
    what: String,
    /// Its place among the stems.
    pub(super) number: u64,
    pub(super) tape: Tape,
}

impl Stem {
    pub(super) fn unwritable(&self, error: &io::Error) -> Failure {
        Failure::file("write", &self.path, error)
    }
}

pub(super) struct Stems {
    folder: PathBuf,
    made_folder: bool,
    /// The stream of each stem. If there are none, the stems are the orbits'.
    pub(super) streams: Vec<StreamId>,
    pub(super) all: Vec<Stem>,
}

impl Stems {
    /// The stems are those of the `streams`, or without them the orbits'.
    pub(super) fn create(
        folder: &Path,
        streams: Option<Vec<StreamId>>,
        format: Format,
    ) -> Result<Self, Failure> {
        let made_folder = !folder.is_dir();
        naming::make_folder(folder)
            .map_err(|error| Failure::file("write stems to", folder, &error))?;
        let stem = |number: usize, name: String, what: String| Stem {
            number: number as u64,
            path: folder.join(format!("{name}.{}", format.extension())),
            what,
            tape: Tape::new(folder, 2),
        };
        let (streams, all) = match streams {
            None => {
                let of_orbit =
                    |orbit| stem(orbit, format!("orbit-{orbit:02}"), format!("orbit {orbit}"));
                (Vec::new(), (0..ORBITS).map(of_orbit).collect())
            }
            Some(streams) => {
                let mut taken = HashSet::new();
                let of_stream =
                    |(number, it)| stem(number, file_name(it, &mut taken), format!("stream {it}"));
                let all = streams.iter().enumerate().map(of_stream).collect();
                (streams, all)
            }
        };
        Ok(Self {
            folder: folder.to_owned(),
            made_folder,
            streams,
            all,
        })
    }

    /// Gives each orbit's stem its part of `frames`.
    pub(super) fn add_orbits(&mut self, frames: &[[[f32; 2]; ORBITS]]) -> Result<(), Failure> {
        self.all
            .iter_mut()
            .zip(0..ORBITS)
            .try_for_each(|(stem, orbit)| {
                let block = Vec::from_iter(frames.iter().map(|frame| frame[orbit]));
                (stem.tape.append(block.as_flattened())).map_err(|error| stem.unwritable(&error))
            })
    }

    /// Those that sound. It warns of an older file that has the name of one that does not.
    pub(super) fn sounding(&self) -> Vec<&Stem> {
        let (silent, sounding): (Vec<_>, _) = self.all.iter().partition(|it| it.tape.is_silent());
        for Stem { path, what, .. } in silent.into_iter().filter(|it| it.path.exists()) {
            terminal::warning(format_args!(
                "{} is not part of this render, in which {what} is silent",
                path.display()
            ));
        }
        sounding
    }

    /// Warns if the streams' stems do not sum to `mix`, which has `rate` frames a second.
    pub(super) fn compare(&self, mix: &Tape, rate: u32) -> io::Result<()> {
        for second in 0..mix.frames().div_ceil(rate.into()) {
            let (first, mut rest) = (second * u64::from(rate), vec![0.0; 2 * rate as usize]);
            mix.mix_into(first, &mut rest)?;
            rest.iter_mut().for_each(|sample| *sample = -*sample);
            (self.all.iter()).try_for_each(|stem| stem.tape.mix_into(first, &mut rest))?;
            if rest.iter().any(|sample| sample.abs() > AUDIBLE) {
                terminal::warning(format_args!(
                    "after {second} s the stems do not sum to the mix, since a limiter, compressor \
                     or distortion acts on several streams together"
                ));
                break;
            }
        }
        Ok(())
    }
}

impl Drop for Stems {
    fn drop(&mut self) {
        self.all.clear();
        if self.made_folder {
            // Only an empty folder goes.
            let _ = fs::remove_dir(&self.folder);
        }
    }
}

/// A name that is a plain file's on any system, and in no letter case among those `taken`.
fn file_name(stream: &StreamId, taken: &mut HashSet<String>) -> String {
    let plain = |it: char| {
        if it.is_alphanumeric() || it == '-' {
            it
        } else {
            '_'
        }
    };
    let name: String = stream
        .as_str()
        .chars()
        .take(MAX_LETTERS)
        .map(plain)
        .collect();
    let lower = name.to_lowercase();
    let is_device = matches!(
        lower.trim_end_matches(|it: char| it.is_ascii_digit()),
        "aux" | "com" | "con" | "lpt" | "nul" | "prn"
    );
    let name = match name.parse::<u32>() {
        Ok(_) => format!("d{name}"),
        Err(_) if is_device || name.is_empty() || name.starts_with('-') => format!("_{name}"),
        Err(_) => name,
    };
    naming::first_free(&name, |name| taken.insert(name.to_lowercase()))
}
