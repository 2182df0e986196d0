//! What runs on the audio thread.
//!
//! [`Callback::play`] allocates nothing, frees nothing, takes no lock and makes no system call
//! (the monotonic clock is read without one).
//! Debug builds of the program abort if it touches the allocator.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::thread;
use std::time::{Duration, Instant};

use assert_no_alloc::assert_no_alloc;
use ringbuf::traits::{Observer, Producer, Split};
use ringbuf::{HeapCons, HeapProd, HeapRb};
use tidal_sampler::{Engine, EngineHandle, Layout};

use super::input::{Heard, Keeping, Line, Reader};
use super::mixing_limit::MixingLimit;
use crate::wall;

/// The rate where nothing has one of its own, in Hz.
pub(crate) const USUAL_RATE: u32 = 48_000;
const BLOCK_FRAMES: usize = 512;
/// How long the disk may stall before a recording loses sound.
const RECORDING_SECONDS: usize = 8;
/// The blocks of the input that can wait for the disk: those of two pairs for 11 s at 48 kHz.
const KEPT_BLOCKS: usize = 8192;
/// The time that the control thread is given to get further ahead: a few of its ticks.
const NOTICE: Duration = Duration::from_millis(20);
/// A wall time that no first frame comes near: thirty years.
const FAR_OFF: f64 = 1e9;

/// Counts that the audio thread keeps for the others.
#[derive(Default)]
pub(crate) struct Status {
    frames: AtomicU64,
    largest_buffer: AtomicU64,
    unrecorded: AtomicU64,
    errors: AtomicU64,
    dropouts: AtomicU64,
    is_gone: AtomicBool,
    /// The bits of an `f64`.
    load: AtomicU64,
    /// The least reading of when the first frame was heard, as nanoseconds before [`FAR_OFF`].
    /// Zero stands for none.
    origin: AtomicU64,
}

impl Status {
    /// Frames played: the clock.
    pub(crate) fn frames(&self) -> u64 {
        self.frames.load(Relaxed)
    }

    /// The most frames that the card has asked for at once.
    pub(crate) fn largest_buffer(&self) -> u64 {
        self.largest_buffer.load(Relaxed)
    }

    /// Frames for which the recorder's ring had no room, since this was last called.
    pub(crate) fn take_unrecorded(&self) -> u64 {
        self.unrecorded.swap(0, Relaxed)
    }

    /// The time taken to make the latest sound, as a share of its length.
    pub(crate) fn load(&self) -> f64 {
        f64::from_bits(self.load.load(Relaxed))
    }

    /// The wall time at which the first frame was heard, by the callbacks since this was last called.
    pub(crate) fn take_origin(&self) -> Option<f64> {
        let nanoseconds = self.origin.swap(0, Relaxed);
        (nanoseconds > 0).then(|| FAR_OFF - nanoseconds as f64 / 1e9)
    }

    pub(crate) fn errors(&self) -> u64 {
        self.errors.load(Relaxed)
    }

    pub(super) fn count_error(&self) {
        self.errors.fetch_add(1, Relaxed);
    }

    /// How often the card has run out of sound.
    pub(crate) fn dropouts(&self) -> u64 {
        self.dropouts.load(Relaxed)
    }

    pub(super) fn count_dropout(&self) {
        self.dropouts.fetch_add(1, Relaxed);
    }

    /// Whether the card's server has said that it is gone.
    pub(crate) fn is_gone(&self) -> bool {
        self.is_gone.load(Relaxed)
    }

    pub(super) fn mark_gone(&self) {
        self.is_gone.store(true, Relaxed);
    }

    /// Lets the control thread get far enough ahead for a larger buffer, and waits for that.
    pub(super) fn announce_buffer(&self, frames: u32) {
        self.largest_buffer.fetch_max(frames.into(), Relaxed);
        if self.frames() > 0 {
            thread::sleep(NOTICE);
        }
    }
}

pub(crate) struct Callback {
    engine: Engine,
    mixing_limit: MixingLimit,
    block: Vec<[f32; 2]>,
    /// Empty unless the orbits go to separate pairs of channels.
    pairs: Vec<[f32; 2]>,
    input: Option<Reader>,
    kept_input: Option<HeapProd<Heard>>,
    recording: Option<HeapProd<[f32; 2]>>,
    status: Arc<Status>,
}

/// The other ends of a [`Callback`]'s rings.
pub(crate) struct Connection {
    pub(crate) engine: EngineHandle,
    /// Frames by which the engine works ahead of its clock.
    pub(crate) engine_lookahead: u64,
    pub(crate) recording: Option<HeapCons<[f32; 2]>>,
    pub(crate) kept_input: Option<HeapCons<Heard>>,
    pub(crate) status: Arc<Status>,
}

/// What a callback plays on and listens to. By default that is the mix alone.
#[derive(Clone, Default)]
pub(crate) struct Wiring {
    /// With 0, the output gets the mix. A recording always does.
    pub(crate) pairs: usize,
    /// With more than two, the pairs are the speakers of a ring.
    pub(crate) speakers: usize,
    pub(crate) input: Option<Arc<Line>>,
    pub(crate) is_recorded: bool,
    pub(crate) keeps_input: bool,
}

pub(crate) fn connect(rate: u32, wiring: Wiring) -> (Callback, Connection) {
    let layout = Layout {
        pairs: wiring.pairs,
        speakers: wiring.speakers,
        has_input: wiring.input.is_some(),
    };
    let (mut engine, handle) = Engine::with_layout(rate, layout);
    let mixing_limit = MixingLimit::new();
    engine.limit_cost(cost_of(mixing_limit.limit(), rate.into()));
    let ring = wiring
        .is_recorded
        .then(|| HeapRb::new(RECORDING_SECONDS * rate as usize).split());
    let (producer, consumer) = ring.unzip();
    let ring = (wiring.keeps_input).then(|| HeapRb::new(KEPT_BLOCKS).split());
    let (keeping, kept_input) = ring.unzip();
    let status = Arc::new(Status::default());
    // Sets the wall clock going, which may take a lock.
    wall::now();
    let connection = Connection {
        engine: handle,
        engine_lookahead: engine.lookahead(),
        recording: consumer,
        kept_input,
        status: status.clone(),
    };
    let block = vec![[0.0; 2]; BLOCK_FRAMES];
    (
        Callback {
            engine,
            mixing_limit,
            block,
            pairs: vec![[0.0; 2]; layout.all_pairs() * BLOCK_FRAMES],
            input: wiring.input.map(|line| Reader::new(line, rate)),
            kept_input: keeping,
            recording: producer,
            status,
        },
        connection,
    )
}

impl Callback {
    pub(crate) fn status(&self) -> Arc<Status> {
        self.status.clone()
    }

    pub(super) fn count_dropout(&self) {
        self.status.count_dropout();
    }

    /// See [`PlaySettings::orbit_pairs`](crate::PlaySettings::orbit_pairs).
    pub(crate) fn route_orbits(&mut self, pairs: &[u8]) {
        self.engine.route_orbits(pairs);
    }

    /// How many separate pairs of channels it plays on.
    pub(super) fn pairs(&self) -> usize {
        self.pairs.len() / BLOCK_FRAMES
    }

    /// Takes note that the next frame will be heard after `delay`.
    pub(crate) fn note_delay(&mut self, delay: Duration) {
        let played = self.status.frames() as f64 / f64::from(self.engine.rate());
        let now = wall::now();
        let origin = now + delay.as_secs_f64() - played;
        (self.input.iter_mut()).for_each(|input| input.note_origin(origin, now));
        (self.status.origin).fetch_max(((FAR_OFF - origin) * 1e9) as u64, Relaxed);
    }

    /// Makes the next `frames` frames, and hands them to `output` block by block: the mix, or if
    /// there are separate pairs, each frame's pairs in turn.
    pub(crate) fn play(&mut self, frames: usize, output: &mut dyn FnMut(&[[f32; 2]])) {
        let width = self.pairs();
        assert_no_alloc(|| {
            let started = Instant::now();
            for start in (0..frames).step_by(BLOCK_FRAMES) {
                let block = &mut self.block[..BLOCK_FRAMES.min(frames - start)];
                let pairs = &mut self.pairs[..width * block.len()];
                match &mut self.input {
                    Some(reader) => {
                        let ring = self.kept_input.as_mut();
                        (self.engine).render_with(&mut Keeping { reader, ring }, block, pairs);
                    }
                    None => self.engine.render_pairs(block, pairs),
                }
                output(if width == 0 { block } else { pairs });
                // A recorder that has stopped has said why, and loses nothing more.
                if let Some(ring) = self.recording.as_mut().filter(|ring| ring.read_is_held()) {
                    let lost = block.len() - ring.push_slice(block);
                    self.status.unrecorded.fetch_add(lost as u64, Relaxed);
                }
            }
            self.limit_voices(started.elapsed().as_secs_f64(), frames);
            self.status.largest_buffer.fetch_max(frames as u64, Relaxed);
            self.status.frames.fetch_add(frames as u64, Relaxed);
        });
    }

    /// The engine itself never sees the time, so that renders repeat.
    fn limit_voices(&mut self, worked: f64, frames: usize) {
        let (rate, limit) = (f64::from(self.engine.rate()), &mut self.mixing_limit);
        limit.record(
            worked,
            self.engine.take_expected_seconds(),
            frames as f64 / rate,
        );
        self.engine.limit_cost(cost_of(limit.limit(), rate));
        self.status.load.store(limit.load().to_bits(), Relaxed);
    }
}

/// The sum of the voices' costs that is expected to give this load at `rate` frames a second.
fn cost_of(load: f64, rate: f64) -> u64 {
    (load * 1e6 * 48_000.0 / rate) as u64
}

#[cfg(test)]
mod tests {
    use tidal_sampler::{Onset, Params, Sound, Voice};

    use super::*;

    fn send(connection: &mut Connection, seconds: usize, frame: u64) {
        let rate = connection.engine.rate();
        let sound = Sound::mono(vec![0.01; 1000 * seconds], 1000);
        let onset = Onset {
            frame,
            delta: 1.0,
            cps: 1.0,
            rate,
        };
        assert!(
            connection
                .engine
                .play(Voice::new(&sound, &Params::new(), onset).unwrap())
        );
    }

    #[test]
    fn a_sound_keeps_its_time_and_length_at_any_rate_and_buffer_size() {
        for (rate, buffer) in [
            (8000, 1),
            (22_050, 32_768),
            (44_100, 441),
            (96_000, 513),
            (384_000, 4096),
        ] {
            let (mut callback, mut connection) = connect(rate, Wiring::default());
            send(&mut connection, 1, 777);
            let mut heard = Vec::with_capacity(2 * rate as usize + buffer);
            while heard.len() < 2 * rate as usize {
                callback.play(buffer, &mut |block| heard.extend(block));
            }
            let sounds = |frame: &[f32; 2]| frame[0] != 0.0;
            assert_eq!(heard.iter().position(sounds), Some(777));
            let length = heard.iter().rposition(sounds).unwrap() - 777;
            assert!((length as f64 / f64::from(rate) - 1.0).abs() < 1e-3);
        }
    }

    #[test]
    fn a_lasting_overload_sheds_voices_and_counts_them() {
        let (mut callback, mut connection) = connect(48_000, Wiring::default());
        (0..2000).for_each(|_| send(&mut connection, 1, 0));
        // Past `play`, so that the machine's own speed has no say.
        callback.engine.render(&mut [[0.0; 2]; 512]);
        (0..2).for_each(|_| callback.limit_voices(0.125, 3000));
        callback.engine.render(&mut [[0.0; 2]; 1024]);
        assert_eq!(callback.engine.voices(), 1250);
        assert_eq!(connection.engine.counters().shed, 750);
    }

    #[test]
    fn a_slow_recorder_is_told_of_and_a_stopped_one_is_not() {
        let wiring = Wiring {
            is_recorded: true,
            ..Wiring::default()
        };
        let (mut callback, mut connection) = connect(8000, wiring);
        callback.play(RECORDING_SECONDS * 8000 + 5, &mut |_| {});
        assert_eq!(connection.status.take_unrecorded(), 5);
        connection.recording = None;
        callback.play(100, &mut |_| {});
        assert_eq!(connection.status.take_unrecorded(), 0);
    }
}
