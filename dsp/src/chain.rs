//! A voice's effects, and running those of several voices together.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

mod own;

use std::ops::Range;

use crate::bus::{Follower, GLIDE_FRAMES};
use crate::effect::{
    ORDER, Row, SPECTRAL_DELAY, SPECTRAL_LATENESS, Setting, Stage, StockEffect, candidates,
};
use crate::kernel::Bank;
use crate::{Block, Busses, Kernel, Params};
pub use own::OwnEffects;

/// What a stage adds to the cost by following a bus, since it is then tuned again and again.
const MOVING_COST: u32 = 700;

/// The effects of one voice, with all their state.
pub struct Chain {
    stages: Vec<Stage>,
    motion: Option<Box<Motion>>,
    /// Some effects that are graphs, and the chain that follows them.
    own: Option<Box<(OwnEffects, Chain)>>,
    cost: u32,
    /// How many of its stages are spectral, those after its own effects included.
    spectral: u8,
}

/// One place in the order that a start-up file gives the effects of a voice.
#[derive(Clone, Copy, Debug)]
pub enum Link {
    /// One of the built-in effects.
    Stock(StockEffect),
    /// The next of the file's own.
    Own,
}

/// What a chain needs if it follows busses.
struct Motion {
    follower: Follower,
    setting: Setting,
    /// The places of the stages that have a parameter on a bus.
    moving: Vec<usize>,
}

/// A chain and the block of signal that it is to process.
pub struct Strip<'a> {
    /// The voice's effects.
    pub chain: &'a mut Chain,
    /// One side or two. They are silent outside `frames`, and may not be afterwards.
    pub sides: &'a mut [Block],
    /// Where in the block the voice sounds.
    pub frames: Range<usize>,
}

impl Chain {
    /// The effects that `params` switch on. Allocates if there are any.
    pub fn new(params: &Params, setting: Setting) -> Self {
        Self::of_rows(candidates(ORDER, params), params, setting)
    }

    /// One `effect` alone.
    pub(crate) fn of_effect(effect: StockEffect, params: &Params, setting: Setting) -> Self {
        Self::of_rows(effect.rows().iter(), params, setting)
    }

    /// Frames by which its sound comes out later than it goes in.
    pub(crate) fn delay(&self) -> u64 {
        u64::from(self.spectral) * SPECTRAL_DELAY
    }

    /// The same in another `order`, if there is one, with `own` effects: first one for each place that the
    /// order has for them, and then any that come after all the others but a moving `amp`.
    #[doc(hidden)]
    pub fn with_own(
        params: &Params,
        setting: Setting,
        order: Option<&[Link]>,
        own: Vec<OwnEffects>,
    ) -> Self {
        let ((pan, stock), amp) = (
            ORDER[..ORDER.len() - 1].split_at(1),
            &ORDER[ORDER.len() - 1..],
        );
        // The rows before the first of `own`, and those after each.
        let mut parts = vec![vec![pan]];
        let mut add = |rows: Option<_>| match rows {
            Some(rows) => parts
                .last_mut()
                .into_iter()
                .for_each(|part| part.push(rows)),
            None => parts.push(Vec::new()),
        };
        let usual = order.is_none().then_some(Some(stock));
        let links = order.into_iter().flatten().map(|link| match link {
            Link::Stock(effect) => Some(effect.rows()),
            Link::Own => None,
        });
        let last = own.len() - links.clone().filter(Option::is_none).count();
        (usual
            .into_iter()
            .chain(links)
            .chain(vec![None; last])
            .chain([Some(amp)]))
        .for_each(&mut add);

        let chains = parts.iter().rev().map(|part| {
            Self::of_rows(
                part.iter().flat_map(|rows| candidates(rows, params)),
                params,
                setting,
            )
        });
        let mut own = own.into_iter().rev();
        let joined = chains.reduce(|after, mut chain| {
            chain.cost += after.cost;
            chain.spectral = chain.spectral.saturating_add(after.spectral);
            chain.own = own.next().map(|own| Box::new((own, after)));
            chain
        });
        joined.expect("there is a part before the first effect")
    }

    /// Its effects that are graphs.
    #[doc(hidden)]
    #[inline]
    pub fn own(&self) -> impl Iterator<Item = &OwnEffects> {
        std::iter::successors(self.own.as_deref(), |(_, after)| after.own.as_deref())
            .map(|(own, _)| own)
    }

    #[inline]
    fn of_rows(
        rows: impl Iterator<Item = &'static Row>,
        params: &Params,
        setting: Setting,
    ) -> Self {
        let (mut stages, mut moving, mut cost) = (Vec::new(), Vec::new(), 0);
        for row in rows {
            if let Some(stage) = (row.build)(params, setting) {
                if row.can_move.iter().any(|&param| params.follows(param)) {
                    moving.push(stages.len());
                    cost += MOVING_COST;
                }
                cost += row.cost;
                stages.push(stage);
            }
        }
        let motion = (!moving.is_empty()).then(|| {
            let follower = Follower::new(params, setting.rate);
            Box::new(Motion {
                follower,
                setting,
                moving,
            })
        });
        Self {
            spectral: stages.iter().filter(|it| it.is_spectral()).count() as u8,
            stages,
            motion,
            own: None,
            cost,
        }
    }

    /// Gives it the busses that its parameters follow, if any do.
    #[inline]
    pub fn connect(&mut self, busses: &Busses) {
        if let Some(motion) = &mut self.motion {
            motion.follower.busses = Some(busses.clone());
        }
        if let Some((own, after)) = self.own.as_deref_mut() {
            own.connect(busses);
            after.connect(busses);
        }
    }

    /// Frames by which its sound comes out later than SuperDirt's. A voice lasts that much longer.
    #[doc(hidden)]
    #[inline]
    pub fn lateness(&self) -> u64 {
        u64::from(self.spectral) * SPECTRAL_LATENESS
    }

    /// Has its spectral effects take their FFTs in other blocks than those of the voices that start with
    /// it. `turns` counts those voices.
    #[doc(hidden)]
    #[inline]
    pub fn take_turn(&mut self, turns: &mut u32) {
        if self.spectral > 0 {
            self.set_turn(*turns);
            *turns += 1;
        }
    }

    fn set_turn(&mut self, turn: u32) {
        for stage in &mut self.stages {
            if let Stage::Effect(sides) = stage {
                sides.iter_mut().for_each(|side| side.set_turn(turn));
            }
        }
        if let Some((_, after)) = self.own.as_deref_mut() {
            after.set_turn(turn);
        }
    }

    /// The second from which nothing more comes out, because an envelope has closed. Else infinite.
    pub fn silent_after(&self) -> f64 {
        // The piece's own effects can make sound of nothing.
        let stages = self.stages.iter().filter(|_| self.own.is_none());
        stages.fold(f64::INFINITY, |input, stage| stage.silent_after(input))
    }

    /// About how many microseconds its effects take for a second of sound at 48 kHz.
    pub fn cost(&self) -> u32 {
        self.cost
    }

    /// The memory that its effects hold.
    pub fn bytes(&self) -> usize {
        let motion = self.motion.as_deref().map_or(0, size_of_val);
        let after = self.own.as_deref().map_or(0, |(_, after)| after.bytes());
        motion + after + self.stages.iter().map(Stage::bytes).sum::<usize>()
    }

    /// Whether there is no effect.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.stages.is_empty() && self.own.is_none()
    }

    /// Whether panning after the chain gives what panning before it would.
    pub fn is_linear(&self) -> bool {
        self.own.is_none() && self.stages.iter().all(Stage::is_linear)
    }

    /// Runs every strip through its chain, in place.
    ///
    /// The chains advance in step, so that filters at the same depth share vectors, whatever
    /// their kind. Strips may be taken out. No strip's result depends on which others are with it.
    pub fn process(kernel: Kernel, strips: &mut [Option<Strip<'_>>]) {
        for strip in strips.iter_mut() {
            if let Some(mut moving) = strip.take_if(|strip| strip.chain.motion.is_some()) {
                moving.chain.process_moving(moving.sides, &moving.frames);
                moving.process_own();
            }
        }
        let depths = strips
            .iter()
            .flatten()
            .map(|strip| strip.chain.stages.len());
        for depth in 0..depths.max().unwrap_or(0) {
            Self::process_stage(kernel, strips, depth);
        }
        let with_own = strips
            .iter_mut()
            .flatten()
            .filter(|it| it.chain.own.is_some());
        with_own.for_each(Strip::process_own);
    }

    /// A chain that follows busses runs alone, in short steps between which its parameters glide.
    fn process_moving(&mut self, sides: &mut [Block], frames: &Range<usize>) {
        let Self {
            stages,
            motion: Some(motion),
            ..
        } = self
        else {
            return;
        };
        for from in frames.clone().step_by(GLIDE_FRAMES) {
            if motion.follower.glide() {
                for &place in &motion.moving {
                    stages[place].tune(&motion.follower.params, motion.setting);
                }
            }
            let step = from..frames.end.min(from + GLIDE_FRAMES);
            for stage in stages.iter_mut() {
                for (side, signal) in sides.iter_mut().enumerate() {
                    stage.process(side, &mut signal[step.clone()]);
                }
            }
        }
    }

    fn process_stage(kernel: Kernel, strips: &mut [Option<Strip<'_>>], depth: usize) {
        let mut bank = Bank::new(kernel);
        for strip in strips.iter_mut().flatten() {
            match strip.chain.stages.get_mut(depth) {
                Some(Stage::Filter(coefficients, states, _)) => {
                    for (signal, state) in strip.sides.iter_mut().zip(states) {
                        bank.add(coefficients, state, signal);
                    }
                }
                Some(effect) => {
                    for (side, signal) in strip.sides.iter_mut().enumerate() {
                        effect.process(side, &mut signal[strip.frames.clone()]);
                    }
                }
                None => {}
            }
        }
        bank.flush();
    }
}

impl Strip<'_> {
    #[inline]
    fn process_own(&mut self) {
        let mut next = self.chain.own.as_deref_mut();
        while let (Some((own, after)), [left, right]) = (next, &mut *self.sides) {
            own.process(
                self.frames.start,
                [left, right].map(|side| &mut side[self.frames.clone()]),
            );
            if after.motion.is_some() {
                after.process_moving(self.sides, &self.frames);
            } else {
                for stage in &mut after.stages {
                    for (side, signal) in self.sides.iter_mut().enumerate() {
                        stage.process(side, &mut signal[self.frames.clone()]);
                    }
                }
            }
            next = after.own.as_deref_mut();
        }
    }
}
