//! What acts on the sound after the orbits' limiters: sections, ducking and the volume. It also records loops.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use tidal_dsp::mixer::{Duck, Level, Section, fold_to_stereo};
use tidal_dsp::{BLOCK, Block, Kernel, Stereo};

use super::changes::{Change, ChangeQueue, MASTER, Part, SpentParts};
use super::faders::Faders;
use super::output::Outputs;
use super::recording::{Recording, Tap};
use super::{Layout, ORBITS};
use crate::limits::MAX_MIXER_PARTS;

/// How long the volume takes to cover most of a change. A controller moves it in steps.
const VOLUME_SECONDS: f64 = 0.02;

pub(super) struct Mixer {
    kernel: Kernel,
    changes: ChangeQueue,
    spent: SpentParts,
    sections: Box<[Section]>,
    ducks: [Duck; ORBITS],
    /// A bit for each section that has had a change, or whose orbit has been ducked or recorded. The others
    /// are passed by.
    in_use: u16,
    /// A bit for each of those others whose orbit's last frame was not silent.
    sounding: u16,
    volume: Level,
    pub(super) faders: Faders,
    recordings: Vec<Box<Recording>>,
    /// The lanes of an orbit that gives silence to a section with effects.
    silence: Box<[Stereo]>,
    speakers: usize,
    /// Frames by which the voices are made before the mixer gets them.
    latency: u64,
    /// The frame of the music at which the present block of the orbits' outputs begins.
    frame: i64,
}

impl Mixer {
    pub(super) fn new(
        rate: f64,
        layout: Layout,
        latency: u64,
        (changes, spent): (ChangeQueue, SpentParts),
    ) -> Self {
        Self {
            kernel: Kernel::fastest(),
            changes,
            spent,
            sections: (0..=MASTER).map(|_| Section::new(rate)).collect(),
            ducks: std::array::from_fn(|_| Duck::new(rate)),
            in_use: 1 << MASTER,
            sounding: 0,
            volume: Level::new(VOLUME_SECONDS, rate),
            faders: Faders::new(rate),
            recordings: Vec::with_capacity(MAX_MIXER_PARTS),
            silence: vec![Stereo::default(); layout.lanes()].into(),
            speakers: layout.speakers,
            latency,
            frame: 0,
        }
    }

    /// Whether voices need it while they are made, now or soon.
    pub(super) fn acts_on_voices(&mut self) -> bool {
        self.changes.receive();
        !self.faders.are_unused() || self.changes.has_faders()
    }

    /// Whether it gives only silence for silence.
    pub(super) fn is_silent(&self) -> bool {
        (self.sections.iter().enumerate())
            .all(|(at, it)| self.in_use & 1 << at == 0 || !it.is_ringing())
    }

    /// Ends the sound of its effects for good.
    pub(super) fn clear(&mut self) {
        for section in &mut self.sections {
            section.clear(&mut |old| self.spent.retire(Part::Insert(old)));
        }
    }

    /// Gets ready for the voices' block at `now`.
    #[inline]
    pub(super) fn begin_block(&mut self, now: u64) {
        self.frame = now as i64 - self.latency as i64;
        self.take_changes(now);
        self.faders.next_block();
    }

    /// Makes the changes that are due while that block is made.
    #[inline]
    pub(super) fn take_changes(&mut self, now: u64) {
        self.changes.receive();
        while let Some((due, change)) = self.changes.pop_before(now + BLOCK as u64) {
            self.make(due.saturating_sub(now) as usize, change);
        }
    }

    fn make(&mut self, frame: usize, change: Change) {
        match change {
            Change::Insert { section, .. }
            | Change::Gains { section, .. }
            | Change::Duck { orbit: section, .. } => self.start_using(section),
            Change::Record(ref recording) if let Tap::Orbit(orbit) = recording.tap => {
                self.start_using(orbit)
            }
            _ => {}
        }
        let (sections, spent) = (&mut self.sections, &mut self.spent);
        match change {
            Change::Insert {
                section,
                place,
                insert,
            } => {
                sections[section].put(place, insert, &mut |old| spent.retire(Part::Insert(old)));
            }
            Change::Value {
                section,
                place,
                slot,
                value,
            } => sections[section].set(place, slot, value),
            Change::Gains { section, gains } => sections[section].set_gains(frame, gains),
            Change::Volume { level, at_once } => self.volume.set(frame, level, at_once),
            Change::Fader {
                owner,
                level,
                at_once,
            } => self.faders.set(owner, level, at_once),
            Change::Duck {
                orbit,
                depth,
                frames,
            } => self.ducks[orbit].start(frame, depth, frames),
            Change::Record(recording) => self.recordings.push(recording),
        }
    }

    fn start_using(&mut self, section: usize) {
        if (!self.in_use & self.sounding) & 1 << section != 0 {
            self.sections[section].join_sound();
        }
        self.in_use |= 1 << section;
    }

    /// Records the `channels` of the audio input, which were played along with the music's block at `frame`.
    pub(super) fn hear_input(&mut self, frame: i64, channels: &[Block]) {
        self.record(|tap| matches!(tap, Tap::Input(_)), frame, channels);
    }

    fn record(&mut self, wants: impl Fn(Tap) -> bool, frame: i64, channels: &[Block]) {
        (self
            .recordings
            .extract_if(.., |it| wants(it.tap) && it.hear(frame, channels)))
        .for_each(|complete| self.spent.retire(Part::Recording(complete)));
    }

    /// Takes the `lanes` of an orbit, which are none for silence, through its section to the outputs.
    #[inline(always)]
    pub(super) fn add_orbit(&mut self, orbit: usize, lanes: &mut [Stereo], outputs: &mut Outputs) {
        if self.in_use & 1 << orbit != 0 {
            self.add_through_section(orbit, lanes, outputs);
        } else if lanes.is_empty() {
            self.sounding &= !(1 << orbit);
        } else {
            let sounds = lanes
                .as_flattened()
                .iter()
                .any(|side| side[BLOCK - 1] != 0.0);
            self.sounding = self.sounding & !(1 << orbit) | u16::from(sounds) << orbit;
            outputs.add(self.kernel, orbit, lanes);
        }
    }

    fn add_through_section(&mut self, orbit: usize, lanes: &mut [Stereo], outputs: &mut Outputs) {
        if !self.recordings.is_empty() {
            self.record_orbit(orbit, lanes);
        }
        let (section, sounds) = (&mut self.sections[orbit], !lanes.is_empty());
        let lanes = match !sounds && section.has_effects() {
            true => {
                self.silence.fill(Stereo::default());
                &mut self.silence
            }
            false => lanes,
        };
        let retire = &mut |old| self.spent.retire(Part::Insert(old));
        section.process(self.kernel, lanes, lanes.len(), retire);
        self.ducks[orbit].process(lanes);
        if sounds || section.is_ringing() {
            outputs.add(self.kernel, orbit, lanes);
        }
    }

    #[cold]
    fn record_orbit(&mut self, orbit: usize, lanes: &[Stereo]) {
        let mut folded = Stereo::default();
        let stereo = match lanes {
            [only] => only,
            _ => {
                fold_to_stereo(self.kernel, lanes, self.speakers, &mut folded);
                &folded
            }
        };
        self.record(|tap| tap == Tap::Orbit(orbit), self.frame, stereo);
    }

    /// Takes the sums of the outputs through the master section, once all the orbits are in them.
    #[inline]
    pub(super) fn end_block(&mut self, outputs: &mut Outputs) {
        let master = &mut self.sections[MASTER];
        let sums = outputs.sums(self.kernel, master.has_effects());
        // The mix alone decides the compression, so that stems add up to it.
        master.process(self.kernel, sums, 1, &mut |old| {
            self.spent.retire(Part::Insert(old))
        });
        if let Some(gains) = self.volume.next_block() {
            for side in sums.as_flattened_mut() {
                (side.iter_mut().zip(gains.iter())).for_each(|(x, gain)| *x *= gain);
            }
        }
        outputs.keep_sums(master.is_ringing());
    }
}
