//! `--stems`: a file for each orbit that sounds.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::{fs, mem};

use rayon::prelude::*;
use tidal_host::{Format, ORBITS, PendingFile, SoundFile};

use crate::failure::Failure;
use crate::terminal;

const SILENCE: &[[f32; 2]] = &[[0.0; 2]; 2048];

pub(super) struct Stems {
    folder: PathBuf,
    made_folder: bool,
    rate: u32,
    format: Format,
    /// An orbit's file is begun when it first sounds.
    files: [Option<SoundFile>; ORBITS],
    frames_written: usize,
}

impl Stems {
    pub(super) fn create(folder: &Path, rate: u32, format: Format) -> Result<Self, Failure> {
        let made_folder = !folder.is_dir();
        fs::create_dir_all(folder)
            .map_err(|error| match error.kind() {
                ErrorKind::AlreadyExists => io::Error::other("it is not a folder"),
                _ => error,
            })
            .map_err(|error| Failure::file("write stems to", folder, &error))?;
        Ok(Self {
            folder: folder.to_owned(),
            made_folder,
            rate,
            format,
            files: Default::default(),
            frames_written: 0,
        })
    }

    pub(super) fn path(&self, orbit: usize) -> PathBuf {
        let name = format!("orbit-{orbit:02}.{}", self.format.extension());
        self.folder.join(name)
    }

    pub(super) fn write(&mut self, frames: &[[[f32; 2]; ORBITS]]) -> Result<(), Failure> {
        let mut files = mem::take(&mut self.files);
        let written = files
            .par_iter_mut()
            .enumerate()
            .try_for_each(|(orbit, file)| {
                let block: Vec<[f32; 2]> = frames.iter().map(|frame| frame[orbit]).collect();
                self.write_block(orbit, file, &block)
                    .map_err(|error| Failure::file("write", &self.path(orbit), &error))
            });
        self.files = files;
        self.frames_written += frames.len();
        written
    }

    fn write_block(
        &self,
        orbit: usize,
        file: &mut Option<SoundFile>,
        block: &[[f32; 2]],
    ) -> io::Result<()> {
        if file.is_none() && block.iter().any(|&frame| frame != [0.0; 2]) {
            let mut begun = SoundFile::create(&self.path(orbit), self.rate, self.format)?
                .with_dither_seed(orbit as u64 + 1);
            for start in (0..self.frames_written).step_by(SILENCE.len()) {
                begun.write(&SILENCE[..SILENCE.len().min(self.frames_written - start)])?;
            }
            *file = Some(begun);
        }
        file.as_mut().map_or(Ok(()), |file| file.write(block))
    }

    /// Completes the files, without naming them yet.
    pub(super) fn finish(&mut self) -> Result<Vec<(PathBuf, PendingFile)>, Failure> {
        let mut pending_files = Vec::new();
        for orbit in 0..ORBITS {
            let path = self.path(orbit);
            match self.files[orbit].take().map(SoundFile::finish) {
                Some(Ok(pending)) => pending_files.push((path, pending)),
                Some(Err(error)) => return Err(Failure::file("write", &path, &error)),
                None if path.exists() => terminal::warning(format_args!(
                    "{} is not part of this render, in which orbit {orbit} is silent",
                    path.display()
                )),
                None => {}
            }
        }
        Ok(pending_files)
    }
}

impl Drop for Stems {
    fn drop(&mut self) {
        self.files = Default::default();
        if self.made_folder {
            // Only an empty folder goes.
            let _ = fs::remove_dir(&self.folder);
        }
    }
}
