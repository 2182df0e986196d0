//! Plays a scheduler through the engine as fast as it will go.

use std::mem;
use std::time::Duration;

use tidal_lang::{Action, Moment};
use tidal_pattern::Time;
use tidal_sampler::{Engine, EngineHandle, Library, ORBITS};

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
/// The most cycles that are played unheard before an excerpt, for their tails, tempo and counters.
const RUN_UP_CYCLES: i64 = 256;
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
    /// The cycle on which the sound begins, with whatever still rings from earlier ones.
    pub from: Time,
    /// Only onsets before this cycle are played. The default is 16 after `from`, or as many as fit
    /// `seconds`.
    pub cycles: Option<Time>,
    /// The exact length. Without it, the sound lasts for all its cycles and until its tails end.
    pub seconds: Option<f64>,
    /// Whether to give each orbit's own sound as well.
    pub stems: bool,
}

impl Default for RenderSettings {
    fn default() -> Self {
        Self {
            rate: 48_000,
            from: Time::ZERO,
            cycles: None,
            seconds: None,
            stems: false,
        }
    }
}

impl RenderSettings {
    /// Makes `scheduler` end at `from`. Gives where it is to end after that.
    pub(crate) fn plan_run_up(&self, scheduler: &mut Scheduler) -> Option<Time> {
        let run_up = self.from.clone().min(Time::integer(RUN_UP_CYCLES));
        let skipped = &self.from - &run_up;
        if skipped.is_positive() {
            scheduler.apply([Action::SetCycle(scheduler.position() + &skipped)]);
        }
        scheduler.end_at(run_up);
        let default = (self.seconds.is_none()).then(|| &self.from + &Time::integer(DEFAULT_CYCLES));
        self.cycles.clone().or(default).map(|end| &end - &skipped)
    }
}

/// A render would fill the disk, most likely by mistake.
#[derive(Debug, thiserror::Error)]
#[error("this would last {:.0} hours, and a render can last at most {MAX_HOURS}", .0 / 3600.0)]
pub struct TooLong(f64);

impl TooLong {
    pub(crate) fn check(seconds: f64) -> Result<(), Self> {
        match seconds > MAX_HOURS * 3600.0 {
            true => Err(Self(seconds)),
            false => Ok(()),
        }
    }
}

/// Some frames of a render, left and right.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Rendered<'a> {
    /// All orbits together.
    pub mix: &'a [[f32; 2]],
    /// The same frames orbit by orbit, before the last limiter. Empty unless stems were asked for.
    pub orbits: &'a [[[f32; 2]; ORBITS]],
}

/// Makes the sound of a piece block by block. The same piece always gives the same samples.
pub struct Renderer {
    scheduler: Scheduler,
    library: Library,
    voicer: Voicer,
    engine: Engine,
    handle: EngineHandle,
    exact_seconds: Option<f64>,
    /// Where the scheduler is to end once it has done the run-up.
    end: Option<Time>,
    /// The first frame that is given out. It depends on the tempo, so the run-up finds it.
    first_frame: Option<u64>,
    onsets: u64,
    fading: bool,
    notices: Vec<Notice>,
    block: Vec<[f32; 2]>,
    stems: Option<Vec<[[f32; 2]; ORBITS]>>,
}

impl Renderer {
    /// A renderer for the streams of `scheduler`, which should be at cycle 0.
    pub fn new(mut scheduler: Scheduler, library: Library, settings: RenderSettings) -> Self {
        let end = settings.plan_run_up(&mut scheduler);
        let pairs = if settings.stems { ORBITS } else { 0 };
        let (engine, handle) = Engine::with_pairs(settings.rate, pairs);
        Self {
            scheduler,
            library,
            voicer: Voicer::default(),
            engine,
            handle,
            exact_seconds: settings.seconds,
            end,
            first_frame: None,
            onsets: 0,
            fading: false,
            notices: Vec::new(),
            block: Vec::new(),
            stems: settings.stems.then(Vec::new),
        }
    }

    /// The next frames, or `None` at the end. During the run-up to an excerpt there are none yet.
    ///
    /// # Errors
    /// If the whole, or the run-up, would be longer than a day.
    pub fn next_block(&mut self) -> Result<Option<Rendered<'_>>, TooLong> {
        self.schedule();
        let (seconds, rate) = (self.expected_seconds(), f64::from(self.engine.rate()));
        TooLong::check(seconds)?;
        if self.run_up() {
            return Ok(Some(Rendered::default()));
        }
        let left = ((seconds * rate).round() as u64).saturating_sub(self.frames());
        let frames = if left > 0 {
            left.min(BLOCK_FRAMES as u64) as usize
        } else if self.exact_seconds.is_none() && !self.engine.is_silent() {
            self.limit_tail(self.seconds() - seconds);
            TAIL_FRAMES
        } else {
            let mut counters = self.handle.counters();
            // Only a `nudge` makes a voice late here, and no option would help.
            counters.late = 0;
            self.notices
                .extend(Notice::of_engine(Default::default(), counters));
            return Ok(None);
        };
        Ok(Some(self.render(frames)))
    }

    /// Carries out `actions` at one instant, a look-ahead after the frames given out so far.
    pub fn apply(&mut self, actions: Vec<Action>) {
        self.scheduler.apply(actions);
    }

    /// What a piece can see of the present.
    pub fn moment(&self) -> Moment {
        self.scheduler.moment()
    }

    /// How much has been given out.
    pub fn seconds(&self) -> f64 {
        self.frames() as f64 / f64::from(self.engine.rate())
    }

    /// The length without tails, if the tempo stays as it is. At first, that of the run-up.
    pub fn expected_seconds(&self) -> f64 {
        let end = self.scheduler.end_seconds().unwrap_or(0.0);
        match self.first_frame {
            Some(first) => self
                .exact_seconds
                .unwrap_or(end - first as f64 / f64::from(self.engine.rate())),
            None => end,
        }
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

    fn frames(&self) -> u64 {
        self.first_frame
            .map_or(0, |first| self.engine.frame().saturating_sub(first))
    }

    /// Takes a step towards the first frame. Gives false once it is there.
    fn run_up(&mut self) -> bool {
        let now = self.engine.frame();
        match self.first_frame {
            Some(first) if now >= first => return false,
            Some(first) => _ = self.render((first - now).min(BLOCK_FRAMES as u64) as usize),
            None if self.scheduler.has_ended() => {
                let first = self.scheduler.seconds() * f64::from(self.engine.rate());
                self.first_frame = Some(first.round() as u64);
                match self.end.take() {
                    Some(end) => self.scheduler.end_at(end),
                    None => self.scheduler.never_end(),
                }
            }
            None => _ = self.render(BLOCK_FRAMES),
        }
        true
    }

    fn render(&mut self, frames: usize) -> Rendered<'_> {
        self.block.resize(frames, [0.0; 2]);
        let orbits = self.stems.as_mut().map_or(&mut [][..], |stems| {
            stems.resize(frames, [[0.0; 2]; ORBITS]);
            stems
        });
        (self.engine).render_on_all_cores(&mut self.block, orbits.as_flattened_mut());
        Rendered {
            mix: &self.block,
            orbits,
        }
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
