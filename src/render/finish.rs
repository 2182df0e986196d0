//! `--loop`, `--lufs` and the fades: what is done to a render once all of it is there.

use std::f64::consts::PI;
use std::io;
use std::ops::RangeInclusive;
use std::sync::atomic::Ordering;

use clap::Args;

use super::INTERRUPTED;
use super::limiter::{Limiter, STEP};
use super::meter::{Measured, Meter};
use super::tape::Tape;
use crate::{arguments, terminal};

const BLOCK_FRAMES: u64 = 256 * STEP as u64;
/// In dBTP. EBU R 128 and the streaming services ask for it.
const USUAL_CEILING: f64 = -1.0;
/// The most dB that are added to make up for what the limiter takes.
const MAX_MAKE_UP: f64 = 12.0;
/// The loudness is adjusted until it is within so many LU, or for so many rounds.
const NEAR_ENOUGH: f64 = 0.04;
const MAX_ROUNDS: usize = 10;

#[derive(Args)]
#[command(next_help_heading = "Finishing")]
pub(super) struct Finishing {
    /// Write exactly the cycles asked for, with their tails wrapped round to the start
    #[arg(long = "loop", conflicts_with_all = ["seconds", "fade_in", "fade_out"])]
    pub(super) is_loop: bool,
    /// Bring the file to this loudness, such as -14
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    #[arg(value_parser = |text: &str| decibels(text, -60.0..=-5.0))]
    lufs: Option<f64>,
    /// The true peak that --lufs stays under [default: -1]
    #[arg(long, value_name = "DB", allow_negative_numbers = true)]
    #[arg(value_parser = |text: &str| decibels(text, -20.0..=0.0))]
    ceiling: Option<f64>,
    /// Fade in over this many seconds
    #[arg(long, value_name = "S", value_parser = fade)]
    fade_in: Option<f64>,
    /// Fade out over this many seconds, and end with the last cycle
    #[arg(long, value_name = "S", value_parser = fade)]
    fade_out: Option<f64>,
}

impl Finishing {
    /// The first of these options that is given.
    pub(super) fn given_flag(&self) -> Option<&'static str> {
        let flags = [
            ("--loop", self.is_loop),
            ("--lufs", self.lufs.is_some()),
            ("--fade-in", self.fade_in.is_some()),
            ("--fade-out", self.fade_out.is_some()),
        ];
        (flags.into_iter()).find_map(|(flag, given)| given.then_some(flag))
    }

    pub(super) fn has_idle_ceiling(&self) -> bool {
        self.ceiling.is_some() && self.lufs.is_none()
    }

    /// Works out what to do to `mix` and its stems, whose last cycle ends after `seconds`.
    pub(super) fn plan(&self, mix: &Tape, rate: u32, seconds: f64) -> io::Result<Finish> {
        let frames = |seconds: f64| seconds * f64::from(rate);
        let mut finish = Finish {
            rate,
            frames: match self.is_loop || self.fade_out.is_some() {
                true => frames(seconds).round() as u64,
                false => mix.frames(),
            },
            is_loop: self.is_loop,
            fade_in: frames(self.fade_in.unwrap_or(0.0)),
            fade_out: frames(self.fade_out.unwrap_or(0.0)),
            level: 1.0,
            limiter: Limiter::default(),
            finds_true_peak: self.lufs.is_some(),
        };
        if let Some(lufs) = self.lufs {
            finish.reach(mix, lufs, self.ceiling.unwrap_or(USUAL_CEILING))?;
        } else if self.is_loop {
            // The tails come on top of a sound that may be at full scale already.
            finish.limiter = Limiter::new(&finish.measure(mix)?.1, 1.0, rate, true);
        }
        Ok(finish)
    }
}

/// What is done to the mix, and alike to each stem, so that they still sum to it.
pub(super) struct Finish {
    rate: u32,
    pub(super) frames: u64,
    is_loop: bool,
    /// In frames.
    fade_in: f64,
    fade_out: f64,
    level: f32,
    limiter: Limiter,
    pub(super) finds_true_peak: bool,
}

impl Finish {
    /// Gives `visit` the finished frames of `tape`, block by block.
    pub(super) fn play(
        &self,
        tape: &Tape,
        mut visit: impl FnMut(&[f32]) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut block = Vec::new();
        for first in (0..self.frames).step_by(BLOCK_FRAMES as usize) {
            block.clear();
            block.resize(
                (self.frames - first).min(BLOCK_FRAMES) as usize * tape.channels,
                0.0,
            );
            let end = if self.is_loop {
                tape.frames()
            } else {
                first + 1
            };
            for lap in (first..end).step_by(self.frames as usize) {
                if INTERRUPTED.load(Ordering::Relaxed) {
                    return Err(io::ErrorKind::Interrupted.into());
                }
                tape.mix_into(lap, &mut block)?;
            }
            for (samples, frame) in block.chunks_exact_mut(tape.channels).zip(first..) {
                let gain = self.gain(frame);
                samples.iter_mut().for_each(|sample| *sample *= gain);
            }
            visit(&block)?;
        }
        Ok(())
    }

    fn gain(&self, frame: u64) -> f32 {
        let faded = |frames: u64, length: f64| match frames as f64 {
            frames if frames < length => (0.5 - 0.5 * (PI * frames / length).cos()) as f32,
            _ => 1.0,
        };
        let fades = faded(frame, self.fade_in) * faded(self.frames - 1 - frame, self.fade_out);
        self.level * fades * self.limiter.gain(frame, self.frames)
    }

    /// Gives the peak of each of the limiter's steps too.
    fn measure(&self, mix: &Tape) -> io::Result<(Measured, Vec<f32>)> {
        let mut meter = Meter::new(mix.channels, self.rate, self.finds_true_peak)?;
        let mut peaks = Vec::new();
        self.play(mix, |block| {
            for step in block.chunks(STEP * mix.channels) {
                peaks.push(meter.add(step)? as f32);
            }
            Ok(())
        })?;
        Ok((meter.measured(), peaks))
    }

    /// Sets the level and the limiter for a loudness of `wanted` LUFS under `ceiling` dBTP.
    /// Limiting lowers the loudness by an amount that only measuring can tell, so it takes rounds.
    fn reach(&mut self, mix: &Tape, wanted: f64, ceiling: f64) -> io::Result<()> {
        let loudness = |measured: Measured| {
            let reason = "`--lufs` needs a sound of at least 0.4 s that is louder than -70 LUFS";
            measured.loudness.ok_or_else(|| io::Error::other(reason))
        };
        let (mut measured, peaks) = self.measure(mix)?;
        let mut gain = wanted - loudness(measured)?;
        let (most, mut threshold) = (gain + MAX_MAKE_UP, ceiling);
        let mut last: Option<(f64, f64)> = None;
        for _ in 0..MAX_ROUNDS {
            self.level = factor(gain);
            self.limiter = Limiter::new(&peaks, factor(threshold - gain), self.rate, self.is_loop);
            measured = self.measure(mix)?.0;
            let (reached, over) = (loudness(measured)?, measured.peak - ceiling);
            if over < NEAR_ENOUGH && ((wanted - reached).abs() < NEAR_ENOUGH || gain >= most) {
                break;
            }
            threshold -= over.max(0.0);
            // The LU that each dB gave in the last round.
            let last = last.replace((gain, reached));
            let slope = last.map(|last| (reached - last.1) / (gain - last.0));
            let slope = slope.filter(|it| it.is_finite()).unwrap_or(1.0);
            gain = most.min(gain + (wanted - reached) / slope.clamp(0.1, 1.0));
        }
        let over = (measured.peak - ceiling).max(0.0);
        self.level *= factor(-over);
        if wanted - (loudness(measured)? - over) > 0.2 {
            terminal::warning(format_args!(
                "the peaks are too high for {wanted} LUFS under {ceiling} dBTP, so it is quieter; \
                 a compressor on `master` would help"
            ));
        }
        Ok(())
    }
}

fn factor(decibels: f64) -> f32 {
    10_f64.powf(decibels / 20.0) as f32
}

fn fade(text: &str) -> Result<f64, String> {
    arguments::seconds(text, 0.0..=86_400.0)
}

fn decibels(text: &str, range: RangeInclusive<f64>) -> Result<f64, String> {
    let number = text.parse().ok().filter(|number| range.contains(number));
    number.ok_or_else(|| format!("it must be from {} to {}", range.start(), range.end()))
}
