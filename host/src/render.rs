//! Plays a scheduler through the engine as fast as it will go.

use std::mem;
use std::time::Duration;

use tidal_pattern::Time;
use tidal_sampler::{Engine, EngineHandle, Library};

use crate::notice::Notice;
use crate::scheduler::Scheduler;
use crate::voicer::{Voicer, set_busses};

/// How long sound may ring on after the last cycle before it is faded out.
pub(crate) const MAX_TAIL_SECONDS: f64 = 120.0;
/// How long any fade at the end of the music takes.
pub(crate) const FADE: Duration = Duration::from_millis(250);

/// Seconds by which onsets are scheduled early, which is how far a negative `nudge` can reach.
const LOOKAHEAD: f64 = 0.3;
const DEFAULT_CYCLES: i64 = 16;
const MAX_HOURS: f64 = 24.0;
const BLOCK_FRAMES: usize = 4096;
/// The end of a tail is found to within this many frames.
const TAIL_FRAMES: usize = 64;

/// What to render.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RenderSettings {
    /// Frames a second.
    pub rate: u32,
    /// Only onsets before this cycle are played. The default is 16, or as many as fit `seconds`.
    pub cycles: Option<Time>,
    /// The exact length. Without it, the sound lasts for all its cycles and until its tails end.
    pub seconds: Option<f64>,
}

impl Default for RenderSettings {
    fn default() -> Self {
        Self {
            rate: 48_000,
            cycles: None,
            seconds: None,
        }
    }
}

/// A render would fill the disk, most likely by mistake.
#[derive(Debug, thiserror::Error)]
#[error("this would last {:.0} hours, and a render can last at most {MAX_HOURS}", .0 / 3600.0)]
pub struct TooLong(f64);

/// Makes the sound of a piece block by block. The same piece always gives the same samples.
pub struct Renderer {
    scheduler: Scheduler,
    library: Library,
    voicer: Voicer,
    engine: Engine,
    handle: EngineHandle,
    exact_seconds: Option<f64>,
    onsets: u64,
    fading: bool,
    notices: Vec<Notice>,
    block: Vec<[f32; 2]>,
}

impl Renderer {
    /// A renderer for the streams of `scheduler`, which should be at cycle 0.
    pub fn new(mut scheduler: Scheduler, library: Library, settings: RenderSettings) -> Self {
        let default = settings
            .seconds
            .is_none()
            .then_some(Time::integer(DEFAULT_CYCLES));
        if let Some(cycles) = settings.cycles.or(default) {
            scheduler.end_at(cycles);
        }
        let (engine, handle) = Engine::new(settings.rate);
        Self {
            scheduler,
            library,
            voicer: Voicer::default(),
            engine,
            handle,
            exact_seconds: settings.seconds,
            onsets: 0,
            fading: false,
            notices: Vec::new(),
            block: Vec::new(),
        }
    }

    /// The next frames, left and right, or `None` at the end.
    ///
    /// # Errors
    /// If the whole would be longer than a day.
    pub fn next_block(&mut self) -> Result<Option<&[[f32; 2]]>, TooLong> {
        self.schedule();
        let (seconds, rate) = (self.expected_seconds(), f64::from(self.engine.rate()));
        if seconds > MAX_HOURS * 3600.0 {
            return Err(TooLong(seconds));
        }
        let left = ((seconds * rate).round() as u64).saturating_sub(self.engine.frame());
        let frames = if left > 0 {
            left.min(BLOCK_FRAMES as u64) as usize
        } else if self.exact_seconds.is_none() && !self.engine.is_silent() {
            self.limit_tail(self.seconds() - seconds);
            TAIL_FRAMES
        } else {
            let dropped = self.handle.counters().dropped;
            self.notices
                .extend((dropped > 0).then_some(Notice::Dropped(dropped)));
            return Ok(None);
        };
        self.block.resize(frames, [0.0; 2]);
        assert_no_alloc::assert_no_alloc(|| self.engine.render(&mut self.block));
        Ok(Some(&self.block))
    }

    /// How much has been rendered.
    pub fn seconds(&self) -> f64 {
        self.engine.frame() as f64 / f64::from(self.engine.rate())
    }

    /// The length without tails, if the tempo stays as it is.
    pub fn expected_seconds(&self) -> f64 {
        self.exact_seconds
            .or(self.scheduler.end_seconds())
            .unwrap_or(0.0)
    }

    /// Whether every stream failed before it gave an onset.
    pub fn played_nothing(&self) -> bool {
        self.onsets == 0 && self.scheduler.playing().next().is_none()
    }

    /// Takes what there is to tell the user.
    pub fn notices(&mut self) -> impl Iterator<Item = Notice> + use<> {
        [
            self.scheduler.notices(),
            self.voicer.notices(),
            mem::take(&mut self.notices),
        ]
        .into_iter()
        .flatten()
    }

    /// Sends the engine every voice that the next block may need.
    fn schedule(&mut self) {
        // One frame more, since times are rounded to frames.
        let horizon = self.engine.frame() + BLOCK_FRAMES as u64 + self.engine.lookahead() + 1;
        self.scheduler.advance(
            horizon as f64 / f64::from(self.engine.rate()) + LOOKAHEAD,
            |cue| {
                self.onsets += 1;
                let Some((name, n)) = self.voicer.sound_of(cue) else {
                    return;
                };
                match self.library.load(name, n) {
                    Ok(sound) => self.voicer.play(cue, sound, &mut self.handle, 0),
                    Err(error) => self.voicer.cannot_play(error, &self.library),
                }
            },
        );
        set_busses(self.scheduler.bus_changes(), &mut self.handle, 0);
        self.handle.collect();
    }

    fn limit_tail(&mut self, tail_seconds: f64) {
        if tail_seconds >= MAX_TAIL_SECONDS && !mem::replace(&mut self.fading, true) {
            self.handle.fade_out(FADE);
            self.notices.push(Notice::TailCut);
        }
    }
}
