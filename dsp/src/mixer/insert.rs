//! One effect on a running signal.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use tidal_graph::MIDDLE_C_HZ;

use super::compressor::Compressor;
use crate::{
    BLOCK, Bus, Busses, Chain, Kernel, Param, Params, Runner, Setting, Stereo, StockEffect, Strip,
};

/// Longer than any of them can be silent while it holds sound, in seconds.
const STOCK_MEMORY: f64 = 0.3;
/// The same for one that stores none, so that a low note is not taken for silence.
const LEAST_MEMORY: f64 = 0.05;

/// An effect with a state for each lane. Its values follow busses that it has to itself.
pub struct Insert {
    work: Work,
    busses: Busses,
    /// Frames for which it gives nothing at first.
    pub(super) wait: u64,
    /// Frames for which it can be silent while it still holds sound.
    pub(super) memory: u64,
    is_broken: Arc<AtomicBool>,
}

enum Work {
    Stock(Box<[Chain]>),
    Own(Box<[Runner]>),
    Compressor(Box<Compressor>),
}

impl Insert {
    /// What an effect takes the length of a running signal to be. Its pitch is middle C.
    pub const SECONDS: f64 = 3600.0;

    fn new(work: Work, busses: Busses, seconds: f64, rate: f64) -> Box<Self> {
        Box::new(Self {
            work,
            busses,
            wait: 0,
            memory: ((seconds + LEAST_MEMORY) * rate) as u64,
            is_broken: Arc::default(),
        })
    }

    /// A built-in `effect`. The slot of each of its parameters is that one's number.
    pub fn stock(effect: StockEffect, params: &Params, lanes: usize, rate: f64) -> Box<Self> {
        let (mut params, busses) = (params.clone(), Busses::default());
        for &param in Param::ALL {
            if params.get(param).is_some() && effect.can_move(param) {
                params.follow(param, Bus::new(f64::from(param as u8)));
            }
        }
        let (seconds, hz) = (Self::SECONDS, MIDDLE_C_HZ);
        let chain = |_| {
            let mut chain = Chain::of_effect(effect, &params, Setting { rate, seconds, hz });
            chain.connect(&busses);
            chain
        };
        let chains: Box<[Chain]> = (0..lanes).map(chain).collect();
        let wait = chains.first().map_or(0, Chain::delay);
        let mut insert = Self::new(Work::Stock(chains), busses, STOCK_MEMORY, rate);
        insert.wait = wait;
        insert
    }

    /// A piece's own effect, which can store sound for so many `seconds`. The `runners`, one for each lane,
    /// are given `busses`, and the slot of each control is the bus that it follows.
    pub fn own(mut runners: Vec<Runner>, busses: Busses, seconds: f64, rate: f64) -> Box<Self> {
        runners
            .iter_mut()
            .for_each(|runner| runner.connect(&busses));
        Self::new(Work::Own(runners.into()), busses, seconds, rate)
    }

    /// A compressor. The `values` and the slots are in the order of [`COMPRESSOR_CONTROLS`](super::COMPRESSOR_CONTROLS).
    pub fn compressor(values: &[Option<f64>], rate: f64) -> Box<Self> {
        let work = Work::Compressor(Box::new(Compressor::new(values, rate)));
        Self::new(work, Busses::default(), 0.0, rate)
    }

    /// What tells any thread that it has met a NaN or an infinity, and is passed by.
    pub fn fault(&self) -> Arc<AtomicBool> {
        self.is_broken.clone()
    }

    pub(super) fn set(&self, slot: u8, value: f64) {
        self.busses.set(Bus::new(slot.into()), value);
    }

    /// Lets it hear the `lanes` that decide its gain, before any is processed.
    pub(super) fn listen(&mut self, lanes: &[Stereo]) {
        if let Work::Compressor(compressor) = &mut self.work {
            compressor.listen(lanes, &self.busses);
        }
    }

    /// What it makes of the block of one `lane`. A fault must not silence the music, so then that is unchanged.
    pub(super) fn process(&mut self, kernel: Kernel, lane: usize, dry: &Stereo) -> Stereo {
        let mut wet = dry.clone();
        if self.is_broken.load(Relaxed) {
            return wet;
        }
        let mut is_whole = true;
        match &mut self.work {
            Work::Stock(chains) => {
                let (chain, sides, frames) = (&mut chains[lane], &mut wet[..], 0..BLOCK);
                Chain::process(
                    kernel,
                    &mut [Some(Strip {
                        chain,
                        sides,
                        frames,
                    })],
                );
            }
            Work::Own(runners) => {
                runners[lane].process_from(0, wet.each_mut().map(|side| &mut side[..]));
                is_whole = !runners[lane].is_broken();
            }
            Work::Compressor(compressor) => {
                (wet.iter_mut()).for_each(|side| super::scale(side, &compressor.gains));
            }
        }
        if is_whole && wet.iter().all(|side| side.iter().sum::<f32>().is_finite()) {
            return wet;
        }
        self.is_broken.store(true, Relaxed);
        dry.clone()
    }
}
