//! An orbit's reverb: on each side, all-passes that scatter the sound into one long, damped loop.
//!
//! fundsp's reverbs are denser, and so do not have the slow flutter that pieces were written for.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use std::mem;

use super::level::Level;
use super::{QUIET, Values};
use crate::limiter::tame;
use crate::unit::GrowingLine;
use crate::{BLOCK, Block, Param, Stereo};

/// The delays of one side, in seconds. SuperDirt draws them at random; these lie in its ranges.
struct Times {
    scatter: [f64; 4],
    inside: [f64; 2],
    around: f64,
}

const TIMES: [Times; 2] = [
    Times {
        scatter: [0.007_13, 0.010_79, 0.014_27, 0.018_11],
        inside: [0.028_3, 0.079_1],
        around: 0.19,
    },
    Times {
        scatter: [0.006_37, 0.011_63, 0.013_19, 0.019_03],
        inside: [0.032_9, 0.075_7],
        around: 0.26,
    },
];

/// Longer than any way round a loop, in seconds. After so much quiet, nothing more can come.
const ROUND_TRIP_SECONDS: f64 = 0.5;
/// Below 1, so that every size dies away.
const HIGHEST_LOOP_GAIN: f32 = 0.98;
/// The poles of the loop's low-pass and of its DC blocker, at 48 kHz.
const DAMPING_POLE: f64 = 0.5;
const DC_POLE: f64 = 0.995;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Settings {
    room: f32,
    size: f32,
    dry: f32,
}

impl Settings {
    #[inline]
    pub(super) fn new(values: &Values) -> Self {
        Self {
            room: values.amount(Param::Room),
            size: values.amount(Param::Size).clamp(0.0, 1.0),
            dry: values.amount(Param::Dry),
        }
    }
}

pub(super) struct Reverb {
    sides: [Side; 2],
    send: Level,
    loop_gain: Level,
    wet: Level,
    /// The poles at this rate.
    damping: f32,
    dc: f32,
    round_trip: usize,
    /// Frames of quiet after which it is empty.
    ringing: usize,
}

impl Reverb {
    pub(super) fn new(rate: f64) -> Self {
        Self {
            sides: TIMES.each_ref().map(|times| Side::new(times, rate)),
            send: Level::new(rate),
            loop_gain: Level::new(rate),
            wet: Level::new(rate),
            damping: DAMPING_POLE.powf(48e3 / rate) as f32,
            dc: DC_POLE.powf(48e3 / rate) as f32,
            round_trip: (ROUND_TRIP_SECONDS * rate) as usize,
            ringing: 0,
        }
    }

    pub(super) fn set(&mut self, settings: Settings, at_once: bool) {
        self.send.set(settings.room, at_once);
        if self.is_on() {
            let gain = (0.01 * 98_f32.powf(settings.size) + 0.025).min(HIGHEST_LOOP_GAIN);
            self.loop_gain.set(gain, self.is_empty());
            self.wet.set(1.0 - settings.dry, self.is_empty());
        }
    }

    pub(super) fn is_on(&self) -> bool {
        !self.send.is_zero() || !self.is_empty()
    }

    pub(super) fn is_empty(&self) -> bool {
        self.ringing == 0
    }

    pub(super) fn is_ringing(&self) -> bool {
        !self.is_empty() && !self.wet.is_zero()
    }

    pub(super) fn process(&mut self, [left, right]: &Stereo, bus: &mut Stereo) {
        let send = self.send.next_block();
        let (loop_gain, wet) = (self.loop_gain.next_block(), self.wet.next_block());
        let mut sent = [Block::SILENT; 2];
        for i in 0..BLOCK {
            sent[0][i] = send(i) * (left[i] + right[i]);
        }
        sent[1] = sent[0].clone();
        for (side, sent) in self.sides.iter_mut().zip(&mut sent) {
            side.feed(sent);
        }

        for side in &mut self.sides {
            for (i, x) in side.output.iter_mut().enumerate() {
                *x *= (1.0 - self.damping) * loop_gain(i);
            }
        }
        // Both sides in one loop, so that neither filter waits for its own last result.
        let mut filters = self.sides.each_ref().map(|side| side.filters);
        for i in 0..BLOCK {
            for ((side, sent), [low, dc]) in self.sides.iter_mut().zip(&sent).zip(&mut filters) {
                *low = self.damping * *low + side.output[i];
                let mixed = sent[i] + *low;
                side.output[i] = mixed - *dc;
                *dc = self.dc * *dc + (1.0 - self.dc) * mixed;
            }
        }

        let mut audible = false;
        for ((side, filters), bus) in self.sides.iter_mut().zip(filters).zip(bus) {
            side.filters = filters;
            audible |= tame(&mut side.output) > QUIET;
            for i in 0..BLOCK {
                bus[i] += wet(i) * side.output[i];
            }
        }
        if audible {
            self.ringing = self.round_trip;
        } else if self.ringing > BLOCK {
            self.ringing -= BLOCK;
        } else {
            self.clear();
        }
    }

    pub(super) fn clear(&mut self) {
        self.ringing = 0;
        self.sides.iter_mut().for_each(Side::clear);
    }
}

struct Side {
    scatter: [AllPass; 4],
    inside: [AllPass; 2],
    around: GrowingLine,
    /// The states of the low-pass and the DC blocker.
    filters: [f32; 2],
    /// The last block, which goes round the loop next.
    output: Block,
}

impl Side {
    fn new(times: &Times, rate: f64) -> Self {
        Self {
            scatter: times.scatter.map(|time| AllPass::new(time, 1.0, rate)),
            inside: times.inside.map(|time| AllPass::new(time, 2.0, rate)),
            around: GrowingLine::keeping(((times.around * rate) as usize).saturating_sub(BLOCK)),
            filters: [0.0; 2],
            output: Block::SILENT,
        }
    }

    /// Scatters `sent`, and replaces `output` with what comes back round the loop.
    fn feed(&mut self, sent: &mut Block) {
        for all_pass in &mut self.scatter {
            all_pass.process(sent);
        }
        for all_pass in &mut self.inside {
            all_pass.process(&mut self.output);
        }
        self.around.pass(&mut self.output[..], mem::swap);
    }

    fn clear(&mut self) {
        for all_pass in self.scatter.iter_mut().chain(&mut self.inside) {
            all_pass.line.clear();
        }
        self.around.clear();
        (self.filters, self.output) = ([0.0; 2], Block::SILENT);
    }
}

struct AllPass {
    line: GrowingLine,
    feedback: f32,
}

impl AllPass {
    /// Its echoes are `seconds` apart, and fall by 60 dB in `decay` seconds.
    fn new(seconds: f64, decay: f64, rate: f64) -> Self {
        Self {
            line: GrowingLine::keeping((seconds * rate) as usize),
            feedback: 0.001_f64.powf(seconds / decay) as f32,
        }
    }

    fn process(&mut self, signal: &mut Block) {
        let feedback = self.feedback;
        self.line.pass(&mut signal[..], |x, stored| {
            let fed = *x + feedback * *stored;
            (*x, *stored) = (*stored - feedback * fed, fed);
        });
    }
}
