//! The file of a recording, which goes on under a new name if someone takes the old one away.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::thread::{self, JoinHandle};
use std::{env, mem};

use tidal_transport::Notice;

use crate::claim;
use crate::sound_file::wav::{HEADER_BYTES, WavWriter};

/// The highest number that is tried for a new name.
const LAST_NUMBER: u32 = 9999;

/// A new file that no other run will replace.
pub(super) struct Blank {
    pub(super) path: PathBuf,
    file: File,
}

impl Blank {
    pub(super) fn create(path: &Path) -> io::Result<Self> {
        let file = File::create_new(path)?;
        claim::make(&file);
        let path = path.to_owned();
        Ok(Self { path, file })
    }

    /// `gig.2.wav` for `gig.wav`, or the first free number. If its folder cannot be written, it is
    /// in the home folder or the temporary one.
    pub(super) fn numbered(path: &Path) -> io::Result<Self> {
        let beside = |path: &Path| {
            let _ = path.parent().map(fs::create_dir_all);
            (2..=LAST_NUMBER)
                .map(|number| Self::create(&path.with_extension(format!("{number}.wav"))))
                .find(
                    |made| !matches!(made, Err(error) if error.kind() == ErrorKind::AlreadyExists),
                )
                .unwrap_or_else(|| Err(ErrorKind::AlreadyExists.into()))
        };
        beside(path).or_else(|error| {
            let name = path.file_name().unwrap_or_default();
            let mut folders = env::home_dir().into_iter().chain([env::temp_dir()]);
            (folders.find_map(|folder| beside(&folder.join(name)).ok())).ok_or(error)
        })
    }
}

pub(super) struct Take {
    /// The name that later ones are made from.
    first_path: PathBuf,
    pub(super) path: PathBuf,
    pub(super) wav: WavWriter<File>,
    /// Fills in the sound from before the file had this name. That may be gigabytes, for which the
    /// sound that is arriving cannot wait.
    copying: Option<JoinHandle<io::Result<()>>>,
}

impl Take {
    pub(super) fn start(Blank { path, file }: Blank, rate: u32) -> io::Result<Self> {
        Ok(Self {
            wav: WavWriter::new(file, rate)?,
            first_path: path.clone(),
            path,
            copying: None,
        })
    }

    /// Moves to a new file if this one has lost its name, or someone else has written to it.
    pub(super) fn rescue(&mut self) -> io::Result<Option<Notice>> {
        if let Some(done) = self.copying.take_if(|copying| copying.is_finished()) {
            wait_for(Some(done))?;
        }
        let (length, has_header) = (self.wav.file().metadata()?.len(), self.wav.has_header()?);
        let is_whole = length == self.wav.length();
        if is_whole && has_header && !claim::has_lost_name(self.wav.file(), &self.path) {
            return Ok(None);
        }
        // With another header and another length, what it holds is someone else's.
        let kept = match is_whole || has_header {
            true => self.wav.frames_within(length),
            false => 0,
        };
        let Blank { path, file } = Blank::numbered(&self.first_path)?;
        let lost_frames = self.wav.frames_within(u64::MAX) - kept;
        let mut wav = WavWriter::new(file, self.wav.rate())?;
        wav.leave_room(kept)?;
        let bytes = wav.length() - HEADER_BYTES;
        let target = File::options().write(true).open(&path)?;
        let source = mem::replace(&mut self.wav, wav).into_file();
        let earlier = self.copying.take();
        let copy = move || wait_for(earlier).and(copy_sound(source, target, bytes));
        self.copying = Some(thread::Builder::new().name("rescue".into()).spawn(copy)?);
        Ok(Some(Notice::RecordingRescued {
            from: mem::replace(&mut self.path, path.clone()),
            to: path,
            lost_seconds: lost_frames as f64 / f64::from(self.wav.rate()),
        }))
    }

    /// Waits until the file holds all of the earlier sound.
    pub(super) fn finish(&mut self) -> io::Result<()> {
        wait_for(self.copying.take())
    }
}

fn copy_sound(mut source: File, mut target: File, bytes: u64) -> io::Result<()> {
    source.seek(SeekFrom::Start(HEADER_BYTES))?;
    target.seek(SeekFrom::Start(HEADER_BYTES))?;
    io::copy(&mut source.take(bytes), &mut target).map(drop)
}

fn wait_for(copying: Option<JoinHandle<io::Result<()>>>) -> io::Result<()> {
    let failed = |_| Err(io::Error::other("its earlier sound could not be copied"));
    copying.map_or(Ok(()), |copying| copying.join().unwrap_or_else(failed))
}
