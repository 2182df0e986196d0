//! Plays a scheduler through the engine as fast as it will go.

use std::path::{Path, PathBuf};

use tidal_action::{Action, Moment};
use tidal_sampler::{BLOCK, Engine, Layout, Library, ORBITS, Ringing, SoundError};
use tidal_transport::{
    Batch, Cue, Destinations, Fact, LoopFault, Notice, Scheduler, Sounds, Transport,
};

use crate::excerpt::{Excerpt, RenderSettings, TooLong};
use crate::kept_input::{InputFiles, KeptInput};
use crate::loop_files;

/// Seconds by which onsets are scheduled early, which is how far a negative `nudge` can reach.
const LOOKAHEAD: f64 = 0.3;
const BLOCK_FRAMES: usize = 4096;
/// The end of a tail is found to within this many frames.
const TAIL_FRAMES: usize = 64;

/// Some frames of a render, left and right.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Rendered<'a> {
    /// All orbits together.
    pub mix: &'a [[f32; 2]],
    /// The same frames orbit by orbit, before the last limiter. Empty unless stems were asked for.
    pub orbits: &'a [[[f32; 2]; ORBITS]],
    /// Each frame's speakers in turn, if there are more than two. The mix is then made of those.
    pub speakers: &'a [f32],
}

/// Makes the sound of a piece block by block. The same piece always gives the same samples.
pub struct Renderer {
    transport: Transport,
    engine: Engine,
    excerpt: Excerpt,
    /// What the engine lost, which is told at the end, and what became of the input and the loops.
    losses: Vec<Notice>,
    block: Vec<[f32; 2]>,
    layout: Layout,
    /// Each frame's stems, or its speakers two by two.
    pairs: Vec<[f32; 2]>,
    speakers: Vec<f32>,
    input: Option<InputFiles>,
    /// The frame of the engine from which it is to fade out, until it has begun to.
    fade: Option<u64>,
    loops: Option<PathBuf>,
    has_told_of_loops: bool,
    earlier_tails: bool,
    /// Whether it starts as a recording does, with any wait for another program's clock before cycle 0.
    is_from_the_start: bool,
}

/// Takes the cues that the engine is not to play.
struct Unheard {
    takes_all: bool,
}

impl Destinations for Unheard {
    fn take_cue(&mut self, _: &Cue) -> bool {
        self.takes_all
    }
}

impl Renderer {
    /// A renderer for the streams of `scheduler`, which should be at cycle 0.
    pub fn new(scheduler: Scheduler, library: Library, settings: RenderSettings) -> Self {
        Self::start(scheduler, library, settings, None)
    }

    /// The same, with the sound file at `path` as the audio input. That starts with the run-up.
    ///
    /// # Errors
    /// If it cannot be read.
    pub fn with_input(
        scheduler: Scheduler,
        library: Library,
        settings: RenderSettings,
        path: &Path,
    ) -> Result<Self, SoundError> {
        let input = InputFiles::open(&[(0, path.to_owned())], &[], settings.rate)?;
        Ok(Self::start(scheduler, library, settings, Some(input)))
    }

    /// The same, with the input that a player has kept.
    #[doc(hidden)]
    pub fn with_kept_input(
        scheduler: Scheduler,
        library: Library,
        settings: RenderSettings,
        input: &KeptInput,
    ) -> Result<Self, SoundError> {
        let input = InputFiles::open(&input.files(), &input.delays, settings.rate)?;
        Ok(Self::start(scheduler, library, settings, Some(input)))
    }

    fn start(
        scheduler: Scheduler,
        library: Library,
        settings: RenderSettings,
        mut input: Option<InputFiles>,
    ) -> Self {
        let layout = Layout {
            pairs: if settings.stems { ORBITS } else { 0 },
            speakers: settings.speakers.into(),
            has_input: input.is_some(),
        };
        let (engine, handle) = Engine::with_layout(settings.rate, layout);
        let mut transport = Transport::new(scheduler);
        transport.connect(handle, 0, Sounds::Blocking(library));
        let excerpt = Excerpt::plan(&settings, &mut transport);
        let frames = |seconds: f64| seconds * f64::from(settings.rate);
        (input.iter_mut()).for_each(|input| input.first = frames(excerpt.left_out).round() as u64);
        // A fade starts with a block.
        let blocks = |seconds| (frames(seconds - excerpt.left_out) / BLOCK as f64).round() as u64;
        Self {
            fade: (settings.stop_fade).map(|it| blocks(it).saturating_mul(BLOCK as u64)),
            excerpt,
            transport,
            engine,
            losses: Vec::new(),
            block: Vec::new(),
            layout,
            pairs: Vec::new(),
            speakers: Vec::new(),
            input,
            loops: settings.loops,
            has_told_of_loops: false,
            earlier_tails: settings.earlier_tails,
            is_from_the_start: settings.from.is_zero() && settings.earlier_tails,
        }
    }

    /// The next frames, or `None` at the end. During the run-up to an excerpt there are none yet.
    ///
    /// # Errors
    /// If the whole, or the run-up, would be longer than a day.
    pub fn next_block(&mut self) -> Result<Option<Rendered<'_>>, TooLong> {
        self.schedule();
        let seconds = self.expected_seconds();
        TooLong::check(seconds, &self.transport)?;
        if self.run_up() {
            return Ok(Some(Rendered::default()));
        }
        let left = ((seconds * self.rate()).round() as u64).saturating_sub(self.frames());
        let frames = if left > 0 {
            left.min(BLOCK_FRAMES as u64) as usize
        } else if self.excerpt.exact_seconds.is_none() && !self.is_silent() {
            let now = self.now();
            self.transport.limit_tail(now);
            TAIL_FRAMES
        } else {
            self.save_loops(f64::INFINITY);
            self.losses.extend(self.transport.report());
            // Only a `nudge` makes a voice late here, and no option would help.
            self.losses.retain(|loss| !matches!(loss, Notice::Late(_)));
            return Ok(None);
        };
        Ok(Some(self.render(frames)))
    }

    /// Carries out `actions` at one instant, a look-ahead after the frames given out so far.
    pub fn apply(&mut self, actions: Vec<Action>) {
        self.transport.apply(actions);
    }

    /// The same, for actions that may come from an edit.
    #[doc(hidden)]
    pub fn apply_batch(&mut self, batch: Batch) {
        self.transport.carry_out(Fact::Apply(batch));
    }

    /// Has its orbits ring whenever those of a `mix` did. Without one, it notes when they do.
    #[doc(hidden)]
    pub fn ring_as(&mut self, mix: Option<Ringing>) {
        self.engine.ring_as(mix);
    }

    /// What it has noted so far.
    #[doc(hidden)]
    pub fn ringing(&self) -> Ringing {
        self.engine.ringing()
    }

    /// What a piece can see of the present.
    pub fn moment(&self) -> Moment {
        self.transport.scheduler().moment()
    }

    /// How much has been given out.
    pub fn seconds(&self) -> f64 {
        self.frames() as f64 / self.rate()
    }

    /// The length without tails, if the tempo stays as it is. At first, that of the run-up.
    pub fn expected_seconds(&self) -> f64 {
        let end = self.transport.end_seconds().unwrap_or(0.0);
        self.first_frame().map_or(end, |first| {
            (self.excerpt.exact_seconds).unwrap_or(end - first as f64 / self.rate())
        })
    }

    /// Whether every stream failed before it gave an onset.
    pub fn played_nothing(&self) -> bool {
        self.transport.played_nothing()
    }

    /// Takes what there is to tell the user.
    pub fn notices(&mut self) -> impl Iterator<Item = Notice> + use<> {
        let mut notices = self.transport.notices();
        notices.append(&mut self.losses);
        notices.into_iter()
    }

    fn is_silent(&self) -> bool {
        let is_recording = self
            .transport
            .saving_until()
            .is_some_and(|end| self.now() < end);
        self.engine.is_silent() && !self.transport.has_cues_waiting() && !is_recording
    }

    /// Writes the banks that are complete by the second `now`.
    fn save_loops(&mut self, now: f64) {
        while let Some(loops) = self.transport.take_loops(now) {
            if let Some(folder) = &self.loops {
                self.losses.push(loop_files::save(folder, &loops));
            } else if !std::mem::replace(&mut self.has_told_of_loops, true) {
                self.losses.push(Notice::Looper(LoopFault::NoFolder));
            }
        }
    }

    fn rate(&self) -> f64 {
        f64::from(self.engine.rate())
    }

    /// The second of the music that the engine has reached.
    fn now(&self) -> f64 {
        self.engine.frame() as f64 / self.rate()
    }

    /// The engine's first frame that is given out, once the run-up has found it.
    fn first_frame(&self) -> Option<u64> {
        (self.excerpt.start).map(|seconds| (seconds * self.rate()).round() as u64)
    }

    fn frames(&self) -> u64 {
        (self.first_frame()).map_or(0, |first| self.engine.frame().saturating_sub(first))
    }

    /// Takes a step towards the first frame. Gives false once it is there.
    fn run_up(&mut self) -> bool {
        let now = self.engine.frame();
        match self.first_frame() {
            Some(first) if now >= first => return false,
            Some(first) => _ = self.render((first - now).min(BLOCK_FRAMES as u64) as usize),
            None if self.excerpt.start_if_due(&mut self.transport) => {
                self.excerpt.start = self.is_from_the_start.then_some(0.0).or(self.excerpt.start);
            }
            None => _ = self.render(BLOCK_FRAMES),
        }
        true
    }

    /// It gives fewer `frames` if the fade begins among them.
    fn render(&mut self, frames: usize) -> Rendered<'_> {
        let now = self.engine.frame();
        if self.fade.take_if(|fade| *fade <= now).is_some() {
            self.transport.fade_out();
        }
        let frames = (self.fade).map_or(frames, |fade| (fade - now).min(frames as u64) as usize);
        self.engine.make_room_for_ringing(frames);
        self.block.resize(frames, [0.0; 2]);
        let width = self.layout.all_pairs();
        self.pairs.resize(frames * width, [0.0; 2]);
        match &mut self.input {
            Some(input) => {
                self.engine
                    .render_with(input, &mut self.block, &mut self.pairs);
                let fault = input.take_fault();
                (self.losses).extend(fault.map(|error| Notice::Sound {
                    error,
                    nearest: None,
                }));
            }
            None => self
                .engine
                .render_on_all_cores(&mut self.block, &mut self.pairs),
        }
        let is_ring = self.layout.speakers > 2;
        if is_ring {
            self.speakers.clear();
            for frame in self.pairs.chunks_exact(width) {
                self.speakers
                    .extend(&frame.as_flattened()[..self.layout.speakers]);
            }
        }
        Rendered {
            mix: &self.block,
            orbits: if is_ring {
                &[]
            } else {
                self.pairs.as_chunks().0
            },
            speakers: &self.speakers,
        }
    }

    /// Sends the engine every voice that the next block may need.
    fn schedule(&mut self) {
        // One frame more, since times are rounded to frames.
        let horizon = self.engine.frame() + BLOCK_FRAMES as u64 + self.engine.lookahead() + 1;
        let horizon = horizon as f64 / self.rate() + LOOKAHEAD;
        let now = self.now();
        let takes_all = !self.earlier_tails && self.excerpt.start.is_none();
        self.transport
            .advance(now, horizon, &mut Unheard { takes_all });
        self.save_loops(now);
    }
}
