//! `render -o OUT.mid`: writes the notes of a piece, not its sound.

use std::path::Path;
use std::sync::atomic::Ordering;

use tidal_host::MidiRenderer;

use super::{INTERRUPTED, Render};
use crate::failure::Failure;
use crate::{arguments, interrupt, load, terminal};

pub(super) fn is_named(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
    extension == "mid" || extension == "midi"
}

impl Render {
    pub(super) fn run_midi(&self) -> Result<(), Failure> {
        self.refuse_sound_options()?;
        self.spare_piece(&self.output)?;
        let (music, scheduler) = self.load(self.samples.open(&self.file)?)?;
        let mut renderer = MidiRenderer::with_library(scheduler, music.library, &music.settings);

        interrupt::handle(|| INTERRUPTED.store(true, Ordering::Relaxed))?;
        let unwritable = |error| Failure::file("write", &self.output, &error);
        while renderer.step().map_err(unwritable)? {
            if INTERRUPTED.load(Ordering::Relaxed) {
                return Err(Failure::Interrupted);
            }
        }
        (renderer.notices()).for_each(|notice| terminal::notice(&notice));
        if renderer.played_nothing() {
            return Err(load::nothing_plays(&self.file));
        }
        let seconds = renderer.seconds();
        let pending = renderer.finish(&self.output).map_err(unwritable)?;
        pending.keep().map_err(unwritable)?;
        self.announce(seconds);
        Ok(())
    }

    fn refuse_sound_options(&self) -> Result<(), Failure> {
        let given = arguments::first_given([
            ("--bits", self.bits.is_some()),
            ("--input", self.input.is_some()),
            ("--loops", self.loops.is_some()),
            ("--speakers", self.speakers.is_some()),
            ("--rate", self.rate.is_some()),
            ("--stems", self.stems.is_some()),
        ]);
        match given.or(self.finishing.given_flag()) {
            Some(option) => Err(Failure::Usage(format!(
                "{option} is for sound, and {} would be a MIDI file",
                self.output.display()
            ))),
            None => Ok(()),
        }
    }
}
