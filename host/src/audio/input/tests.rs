//! A device and an output, each with a clock of its own, on one thread and with no real time.

use std::f64::consts::TAU;

use tidal_sampler::{BLOCK, Block, INPUT_CHANNELS, Input};

use super::*;

const RATE: f64 = 48_000.0;
const HZ: f64 = 220.0;
/// The most that a sine of that pitch moves in a frame.
const SLOPE: f32 = (TAU * HZ / RATE) as f32;

/// What is captured at this wall time.
fn tone(seconds: f64) -> f32 {
    (TAU * HZ * seconds).sin() as f32
}

struct Bench {
    line: Arc<Line>,
    reader: Reader,
    writer: Option<Writer>,
    /// The device's true frames a second, and the wall time of its next frame.
    rate: f64,
    next: f64,
    random: fastrand::Rng,
    /// The first channel, and how late each block of it was said to be.
    heard: Vec<f32>,
    lateness: Vec<u64>,
}

impl Bench {
    fn new(said: u32, rate: f64) -> Self {
        let line = Line::new(0.0);
        Self {
            reader: Reader::new(line.clone(), RATE as u32),
            writer: Some(Writer::new(line.clone(), said, 1)),
            line,
            rate,
            next: 0.0,
            random: fastrand::Rng::with_seed(1),
            heard: Vec::new(),
            lateness: Vec::new(),
        }
    }

    /// The output is 20 ms ahead of what is heard. The device gives 300 frames at a time, up to 3 ms late.
    fn run_until(&mut self, seconds: f64) {
        while (self.heard.len() as f64) < seconds * RATE {
            let now = self.heard.len() as f64 / RATE - 0.02;
            while let Some(writer) = &mut self.writer
                && self.next + 300.0 / self.rate + 0.003 * self.random.f64() < now
            {
                let frames: [f32; 300] =
                    std::array::from_fn(|at| tone(self.next + at as f64 / self.rate));
                writer.note_age(now - self.next - 0.002 * self.random.f64().powi(4), now);
                writer.write(&frames, |x| x);
                self.next += 300.0 / self.rate;
            }
            self.reader.note_origin(0.0, now);
            let mut channels = [Block::SILENT; INPUT_CHANNELS];
            self.lateness
                .push(self.reader.read(self.heard.len() as u64, &mut channels));
            assert_eq!(channels[0][..], channels[1][..]);
            self.heard.extend(channels[0].iter());
        }
    }

    /// How many seconds the last tenth of a second is from where its lateness puts it, within one period.
    fn error(&self) -> f64 {
        let late = self.lateness[self.lateness.len() - 1] as f64;
        let frames = self.heard.iter().enumerate().rev().take(4800);
        let (sine, cosine) = frames.fold((0.0, 0.0), |(sine, cosine), (at, &x)| {
            let (s, c) = (TAU * HZ * (at as f64 - late) / RATE).sin_cos();
            (sine + s * f64::from(x), cosine + c * f64::from(x))
        });
        assert!(sine.hypot(cosine) > 2300.0, "the tone is not there");
        cosine.atan2(sine).abs() / (TAU * HZ)
    }

    fn largest_step(&self) -> f32 {
        (self.heard.windows(2)).fold(0.0, |most, pair| most.max((pair[1] - pair[0]).abs()))
    }
}

#[test]
fn a_clock_that_drifts_or_has_another_rate_gives_no_gap_and_stays_in_time() {
    for (said, rate) in [
        (48_000, 48_000.0),
        (48_000, 48_010.0),
        (48_000, 47_990.0),
        (44_100, 44_105.0),
    ] {
        let mut bench = Bench::new(said, rate);
        bench.run_until(40.0);
        assert_eq!(bench.line.take_gaps(), 0, "{rate}");
        assert!(bench.error() < 0.001, "{rate}: {}", bench.error());
        assert!(bench.largest_step() < 1.2 * SLOPE, "{rate}");
        // A loop would click if this moved.
        let settled = &bench.lateness[RATE as usize / BLOCK..];
        assert!(settled.iter().all(|&late| late == settled[0]));
        assert!(settled[0] < 2400, "{}", settled[0]);
    }
}

#[test]
fn a_device_that_goes_and_comes_back_does_not_click() {
    let mut bench = Bench::new(48_000, RATE);
    bench.run_until(1.001);
    bench.writer = None;
    bench.run_until(3.0);
    assert!(bench.heard[2 * RATE as usize..].iter().all(|&x| x == 0.0));
    assert_eq!(bench.line.take_gaps(), 1);
    (bench.rate, bench.next) = (44_100.0, 3.0);
    bench.writer = Some(Writer::new(bench.line.clone(), 44_100, 1));
    bench.run_until(5.0);
    assert!(bench.error() < 0.0005 && bench.largest_step() < 1.2 * SLOPE);
}

#[test]
fn after_a_stall_it_is_in_time_again_and_hardly_later() {
    for loses_frames in [false, true] {
        let mut bench = Bench::new(48_000, RATE);
        bench.run_until(2.0);
        let (before, writer) = (
            bench.lateness[bench.lateness.len() - 1],
            bench.writer.take(),
        );
        bench.run_until(2.1);
        if loses_frames {
            bench.next = 2.07;
            writer.as_ref().unwrap().loss_flag().store(true, Relaxed);
        }
        bench.writer = writer;
        bench.run_until(3.0);
        assert!(bench.error() < 0.0005 && bench.largest_step() < 1.2 * SLOPE);
        assert!(bench.lateness[bench.lateness.len() - 1] < before + 480);
    }
}
