//! Saves the looper's banks as folders of samples. It never replaces a file.

use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use tidal_sampler::Sound;
use tidal_transport::{Notice, SavedLoops};

use crate::sound_file::{Format, SoundFile};

/// The most folders of one name. A pattern that records and saves on every cycle must not fill the disk.
const MAX_VERSIONS: usize = 100;
/// The frames of the silent file that keeps the place of a loop that was not recorded.
const GAP_FRAMES: usize = 480;

/// Writes `loops` to a new folder in `folder`, and gives what to tell the user.
pub(crate) fn save(folder: &Path, loops: &SavedLoops) -> Notice {
    let saved = new_folder(folder, &loops.name).and_then(|bank| {
        // Only an empty folder goes.
        write(&bank, &loops.sounds).inspect_err(|_| drop(fs::remove_dir(&bank)))?;
        Ok(bank)
    });
    saved.map_or_else(
        |error| Notice::LoopsNotSaved {
            path: folder.to_owned(),
            error,
        },
        Notice::LoopsSaved,
    )
}

fn new_folder(folder: &Path, name: &str) -> io::Result<PathBuf> {
    fs::create_dir_all(folder)?;
    let later = (2..=MAX_VERSIONS).map(|version| format!("{name}-{version}"));
    for path in [name.to_owned()]
        .into_iter()
        .chain(later)
        .map(|it| folder.join(it))
    {
        match fs::create_dir(&path) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
            made => return made.map(|()| path),
        }
    }
    Err(io::Error::other(format!(
        "it has {MAX_VERSIONS} banks of `{name}` already"
    )))
}

fn write(bank: &Path, sounds: &[Option<Sound>]) -> io::Result<()> {
    let any_rate = sounds
        .iter()
        .flatten()
        .map(Sound::rate)
        .next()
        .unwrap_or(48_000);
    for (n, sound) in sounds.iter().enumerate() {
        let (rate, channels) =
            (sound.as_ref()).map_or((any_rate, 1), |it| (it.rate(), it.channels()));
        let samples = sound.as_ref().map_or(vec![0.0; GAP_FRAMES], |sound| {
            (sound
                .recorded()
                .flat_map(|frame| frame.into_iter().take(channels)))
            .collect()
        });
        let path = bank.join(format!("{n}.wav"));
        let mut file = SoundFile::with_channels(&path, rate, Format::WavFloat, channels as u8)?;
        file.write_samples(&samples)?;
        file.finish()?.keep_new()?;
    }
    Ok(())
}
