//! `render -o OUT.wav` and `OUT.flac`: writes the mix and its stems.

use std::io;
use std::path::Path;
use std::sync::atomic::Ordering;
use std::thread;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use rayon::prelude::*;
use tidal_host::{
    Format, Library, PendingFile, RenderSettings, Renderer, Ringing, Scheduler, SoundFile, TooLong,
};

use super::finish::Finish;
use super::meter::{Measured, Meter};
use super::music::Music;
use super::stems::{Stem, Stems, StemsBy};
use super::tape::Tape;
use super::writer::{Batch, Writer};
use super::{INTERRUPTED, Render, spare};
use crate::failure::Failure;
use crate::rig::Advice;
use crate::{interrupt, load, terminal};

/// A render to a sound file, with all that it has read.
struct Job<'a> {
    flags: &'a Render,
    format: Format,
    music: Music,
    /// The samples in the folders now, which are not those that a journal plays.
    present: Library,
}

impl Render {
    pub(super) fn run_sound(&self) -> Result<(), Failure> {
        let format = self.format()?;
        let sounds = self.samples.open(&self.file)?;
        let present = sounds.library.clone();
        let (music, scheduler) = self.load(sounds)?;
        let job = Job {
            flags: self,
            format,
            music,
            present,
        };
        job.spare_inputs(&self.output)?;
        interrupt::handle(|| INTERRUPTED.store(true, Ordering::Relaxed))?;
        (job.write(scheduler)).map_err(|failure| match INTERRUPTED.load(Ordering::Relaxed) {
            true => Failure::Interrupted,
            false => failure,
        })
    }
}

impl Job<'_> {
    fn write(&self, scheduler: Scheduler) -> Result<(), Failure> {
        let (flags, rate) = (self.flags, self.music.settings.rate);
        let mut stems = flags
            .stems
            .as_deref()
            .map(|it| self.stems(it))
            .transpose()?;
        let mut settings = self.music.settings.clone();
        settings.stems = stems.as_ref().is_some_and(|it| it.streams.is_empty());
        let mut renderer = self.renderer(scheduler, settings)?;
        let file = SoundFile::with_channels(&flags.output, rate, self.format, flags.speakers());
        let mut file = file.map_err(|error| self.unwritable(&error))?;
        let (seconds, measured, stem_files) = match (&mut stems, flags.finishing.given_flag()) {
            (None, None) => {
                let measured = self.write_as_it_comes(&mut renderer, &mut file)?;
                (renderer.seconds(), measured, Vec::new())
            }
            (stems, _) => {
                let mix = self.record(&mut renderer, stems.as_mut())?;
                let finish = (flags.finishing).plan(&mix, rate, renderer.expected_seconds());
                let finish = finish.map_err(|error| self.unwritable(&error))?;
                let measured = self.write_finished(&mix, &finish, &mut file);
                let measured = measured.map_err(|error| self.unwritable(&error))?;
                let sounding = stems.as_ref().map_or(Vec::new(), Stems::sounding);
                let seconds = finish.frames as f64 / f64::from(rate);
                (seconds, measured, self.write_stems(sounding, &finish)?)
            }
        };
        let mix = self.complete(file).map_err(|it| self.unwritable(&it))?;
        keep_all(
            stem_files
                .into_iter()
                .chain([(&*flags.output, mix)])
                .collect(),
        )?;
        flags.announce(seconds);
        terminal::say(measured);
        Ok(())
    }

    fn unwritable(&self, error: &io::Error) -> Failure {
        Failure::file("write", &self.flags.output, error)
    }

    fn stems(&self, folder: &Path) -> Result<Stems, Failure> {
        let by_stream = self.flags.stems_by == Some(StemsBy::Stream);
        let streams = by_stream.then(|| self.music.streams()).transpose()?;
        let stems = Stems::create(folder, streams, self.format)?;
        for Stem { path, .. } in &stems.all {
            self.spare_inputs(path)?;
            self.flags.spare_mix(path)?;
        }
        Ok(stems)
    }

    fn spare_inputs(&self, output: &Path) -> Result<(), Failure> {
        let kept = self
            .music
            .kept_input()
            .map(|it| it.files())
            .unwrap_or_default();
        (kept.iter()).try_for_each(|(_, file)| spare(file, "input", output))?;
        if !self.music.library.is_clone_of(&self.present) {
            self.flags.spare_inputs(output, &self.music.library)?;
        }
        self.flags.spare_inputs(output, &self.present)
    }

    fn renderer(
        &self,
        scheduler: Scheduler,
        settings: RenderSettings,
    ) -> Result<Renderer, Failure> {
        let library = self.music.library.clone();
        let renderer = match (&self.flags.input, self.music.kept_input()) {
            (Some(path), _) => Renderer::with_input(scheduler, library, settings, path),
            (None, Some(kept)) => Renderer::with_kept_input(scheduler, library, settings, &kept),
            (None, None) => Ok(Renderer::new(scheduler, library, settings)),
        };
        renderer.map_err(|error| Failure::Input(error.to_string()))
    }

    /// Plays the whole mix into `write`, and tells the user what there is to tell.
    fn play_mix(
        &self,
        renderer: &mut Renderer,
        write: impl FnMut(Batch) -> Result<(), Failure> + Send,
    ) -> Result<(), Failure> {
        self.play(renderer, Some(&self.music.advice), write)?;
        self.music.advice.show_for_file(renderer.notices());
        match renderer.played_nothing() {
            true => Err(load::nothing_plays(&self.flags.file)),
            false => Ok(()),
        }
    }

    /// With no `advice`, the notices are dropped.
    fn play(
        &self,
        renderer: &mut Renderer,
        advice: Option<&Advice>,
        write: impl FnMut(Batch) -> Result<(), Failure> + Send,
    ) -> Result<(), Failure> {
        thread::scope(|scope| {
            let mut writer = Writer::start(scope, self.flags.speakers(), write)
                .map_err(|it| self.unwritable(&it))?;
            let rendered = render_to(&mut writer, renderer, advice);
            writer.finish().and(rendered)
        })
    }

    fn write_as_it_comes(
        &self,
        renderer: &mut Renderer,
        file: &mut SoundFile,
    ) -> Result<Measured, Failure> {
        let meter = Meter::new(
            self.flags.speakers().into(),
            self.music.settings.rate,
            false,
        );
        let mut meter = meter.map_err(|error| self.unwritable(&error))?;
        self.play_mix(renderer, |Batch { samples, .. }| {
            let written = meter.add(&samples).and(file.write_samples(&samples));
            written.map_err(|error| self.unwritable(&error))
        })?;
        Ok(meter.measured())
    }

    /// Gives the mix, and fills the tapes of the `stems`.
    fn record(
        &self,
        renderer: &mut Renderer,
        mut stems: Option<&mut Stems>,
    ) -> Result<Tape, Failure> {
        let unwritable = |error| self.unwritable(&error);
        let output = std::path::absolute(&self.flags.output).map_err(unwritable)?;
        let folder = output.parent().unwrap_or(&output);
        let mut mix = Tape::new(folder, self.flags.speakers().into());
        if stems.as_ref().is_some_and(|it| !it.streams.is_empty()) {
            renderer.ring_as(None);
        }
        self.play_mix(renderer, |batch| {
            mix.append(&batch.samples).map_err(unwritable)?;
            (stems.as_mut()).map_or(Ok(()), |stems| stems.add_orbits(&batch.orbits))
        })?;
        if let Some(stems) = stems.filter(|it| !it.streams.is_empty()) {
            self.record_streams(stems, &renderer.ringing())?;
            stems
                .compare(&mix, self.music.settings.rate)
                .map_err(unwritable)?;
        }
        Ok(mix)
    }

    /// Plays the piece again for each stream, with the others' faders down. Unlike a mute, that leaves
    /// their cut groups, their ducking and their settings of an orbit's effects as in the mix.
    fn record_streams(&self, stems: &mut Stems, mix: &Ringing) -> Result<(), Failure> {
        let mut settings = self.music.settings.clone();
        settings.loops = None;
        for (stem, own) in stems.all.iter_mut().zip(&stems.streams) {
            let others = stems.streams.iter().filter(|stream| *stream != own);
            let scheduler = self.music.without(others.cloned().collect())?;
            let mut renderer = self.renderer(scheduler, settings.clone())?;
            renderer.ring_as(Some(mix.clone()));
            self.play(&mut renderer, None, |batch| {
                (stem.tape.append(&batch.samples)).map_err(|error| stem.unwritable(&error))
            })?;
        }
        Ok(())
    }

    fn write_finished(
        &self,
        mix: &Tape,
        finish: &Finish,
        file: &mut SoundFile,
    ) -> io::Result<Measured> {
        let mut meter = Meter::new(
            mix.channels,
            self.music.settings.rate,
            finish.finds_true_peak,
        )?;
        finish.play(mix, |block| meter.add(block).and(file.write_samples(block)))?;
        Ok(meter.measured())
    }

    fn write_stems<'a>(
        &self,
        stems: Vec<&'a Stem>,
        finish: &Finish,
    ) -> Result<Vec<(&'a Path, PendingFile)>, Failure> {
        let write = |stem: &Stem| {
            let mut file = SoundFile::create(&stem.path, self.music.settings.rate, self.format)?
                .with_dither_seed(stem.number + 1);
            finish.play(&stem.tape, |block| file.write_samples(block))?;
            self.complete(file)
        };
        let written = stems.into_par_iter().map(|stem| {
            let pending = write(stem).map_err(|error| stem.unwritable(&error))?;
            Ok((&*stem.path, pending))
        });
        written.collect()
    }

    fn complete(&self, file: SoundFile) -> io::Result<PendingFile> {
        match self.flags.finishing.is_loop {
            true => file.finish_loop(
                (&self.music.settings.last_cycle() - &self.music.settings.from).to_f64(),
            ),
            false => file.finish(),
        }
    }
}

/// No file is replaced unless all can be.
fn keep_all(files: Vec<(&Path, PendingFile)>) -> Result<(), Failure> {
    for (path, pending) in &files {
        (pending.check()).map_err(|error| Failure::file("write", path, &error))?;
    }
    files.into_iter().try_for_each(|(path, pending)| {
        (pending.keep()).map_err(|error| Failure::file("write", path, &error))
    })
}

/// Stops early if the writer has failed.
fn render_to(
    writer: &mut Writer,
    renderer: &mut Renderer,
    advice: Option<&Advice>,
) -> Result<(), Failure> {
    let bar = progress_bar();
    let too_long = |error: TooLong| Failure::Input(error.to_string());
    while let Some(block) = renderer.next_block().map_err(too_long)?
        && writer.send(&block)
    {
        for (notice, advice) in renderer.notices().zip(advice.into_iter().cycle()) {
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

/// A bar that counts to 100. It shows only on a terminal.
fn progress_bar() -> ProgressBar {
    let style = ProgressStyle::with_template("rendering {wide_bar} {percent:>3}%, {eta} left");
    let style = style.unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::new(100)
        .with_style(style)
        .with_finish(ProgressFinish::AndClear)
}
