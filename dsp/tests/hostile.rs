//! Every one of SuperCollider's units, at each of its rates, on inputs that no one should give it.

use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;

use assert_no_alloc::{AllocDisabler, assert_no_alloc};
use fastrand::Rng;
use tidal_dsp::Plan;
use tidal_graph::limits::MAX_GRAPH_MEGABYTES;
use tidal_graph::{Graph, GraphError, Pace, Patch, Port, Purpose, Read, Signal, Style, Ugen};

#[global_allocator]
static ALLOCATOR: AllocDisabler = AllocDisabler;

const TRIALS: u64 = 24;
const FRAMES: usize = 1000;

const INF: f64 = f64::INFINITY;
const HOSTILE: [f64; 16] = [
    f64::NAN,
    INF,
    -INF,
    1e30,
    -1e30,
    3e9,
    -3e9,
    1e-40,
    0.0,
    -1.0,
    -2.5,
    0.001,
    0.5,
    1.0,
    5.0,
    24_000.0,
];

struct Trial {
    patch: Patch,
    random: Rng,
}

impl Trial {
    fn unit(&self, name: &str, pace: Pace, inputs: &[Signal]) -> Result<Signal, GraphError> {
        Ugen::find(name).unwrap().call(&self.patch, pace, inputs)
    }

    fn number(&mut self) -> Signal {
        self.random.choice(HOSTILE).unwrap().into()
    }

    fn list(
        &mut self,
        item: impl Fn(&mut Self) -> Result<Signal, GraphError>,
    ) -> Result<Signal, GraphError> {
        let count = self.random.choice([1, 1, 2, 4, 12]).unwrap();
        let items: Result<Vec<_>, _> = (0..count).map(|_| item(self)).collect();
        Ok(Signal::of_channels(&items?))
    }

    /// Goes round some of the numbers.
    fn moving(&mut self, pace: Pace) -> Result<Signal, GraphError> {
        let step = self.random.choice([0.02, 0.3, 1.0]).unwrap();
        let place = self.unit(
            "Phasor",
            pace,
            &[0.0, step, 0.0, 5.0, 0.0].map(Signal::from),
        )?;
        let numbers = Signal::of_channels(&[(); 5].map(|()| self.number()));
        self.unit("Select", pace, &[place, numbers])
    }

    fn buffer(&mut self, is_spectrum: bool) -> Result<Signal, GraphError> {
        let sizes = [
            [128.0, 1.0],
            [64.0, 2.0],
            [128.0, 1.0],
            [5.0, 1.0],
            [1.0, 1.0],
            [0.0, 1.0],
        ];
        let [frames, channels] = self.random.choice(sizes).unwrap().map(Signal::from);
        let buffer = self.patch.buffer(&frames, &channels)?;
        if !is_spectrum || self.random.u8(..4) == 0 {
            return Ok(buffer);
        }
        let [hop, window, active, size] = [0.5, 0.0, 1.0, 0.0].map(Signal::from);
        let sound = self.moving(Pace::Audio)?;
        self.unit(
            "FFT",
            Pace::Control,
            &[buffer, sound, hop, window, active, size],
        )
    }

    fn input(&mut self, port: &Port) -> Result<Signal, GraphError> {
        match self.random.u8(..10) {
            _ if port.read == Read::Channels => Ok(f64::from(self.random.u8(1..=8)).into()),
            _ if port.name == "src" => {
                self.unit("Line", Pace::Control, &[1.0; 4].map(Signal::from))
            }
            ..8 if port.name.contains("buf") => self.buffer(port.name.starts_with("buffer")),
            // The note must go on for long enough.
            ..8 if port.name == "doneAction" => Ok(0.0.into()),
            ..3 if port.read == Read::Demand => {
                let inputs = [self.list(|it| Ok(it.number()))?, self.number()];
                self.unit("Dseq", Pace::Demand, &inputs)
            }
            ..4 => Ok(port.default.unwrap_or(0.5).into()),
            4..7 => Ok(self.number()),
            7 => self.moving(Pace::Control),
            _ => self.moving(Pace::Audio),
        }
    }

    fn graph(mut self, ugen: &'static Ugen, pace: Pace) -> Result<Graph, GraphError> {
        let inputs = ugen.ports.iter().map(|port| match port.is_list {
            true => self.list(|it| it.input(port)),
            false => self.input(port),
        });
        let inputs: Vec<_> = inputs.collect::<Result<_, _>>()?;
        let mut made = ugen.call(&self.patch, pace, &inputs)?;
        if pace == Pace::Demand {
            let resets = self.moving(Pace::Control)?;
            made = self.unit(
                "Duty",
                Pace::Audio,
                &[0.0002.into(), resets, made, 0.0.into()],
            )?;
        }
        let sum = made.split().fold(Signal::from(0.0), |sum, it| sum + it);
        let kind = (Purpose::Instrument, Style::SynthDef);
        Graph::prepare_in(
            kind,
            ugen.name,
            [&self.patch.into_acting(), &sum],
            Arc::default(),
        )
    }
}

/// Gives whether it was run. It may be refused, as a note would be.
fn runs(ugen: &'static Ugen, pace: Pace, seed: u64) -> bool {
    let trial = Trial {
        patch: Patch::default(),
        random: Rng::with_seed(seed),
    };
    let Ok(graph) = trial.graph(ugen, pace) else {
        return false;
    };
    let plan = Plan::by_default(&Arc::new(graph));
    if plan.bytes() > MAX_GRAPH_MEGABYTES << 20 {
        return false;
    }
    let (mut runner, mut sound) = (plan.start([]), [0.0; FRAMES]);
    // A panic allocates its message, which would end the process before it named the unit.
    Plan::by_default(runner.graph())
        .start([])
        .process([&mut sound[..]]);
    assert_no_alloc(|| runner.process([&mut sound[..]]));
    assert!(sound.iter().all(|x| x.is_finite()));
    true
}

#[test]
fn no_unit_panics_hangs_or_allocates() {
    let mut faults = Vec::new();
    for (ugen, first_seed) in Ugen::all().zip((0..).step_by(TRIALS as usize)) {
        for &pace in ugen.paces {
            let seeds = first_seed..first_seed + TRIALS;
            let count = AssertUnwindSafe(|| seeds.filter(|&seed| runs(ugen, pace, seed)).count());
            match panic::catch_unwind(count) {
                Ok(0) => faults.push(format!("{} at {pace:?} was never run", ugen.name)),
                Ok(_) => {}
                Err(_) => faults.push(format!("{} at {pace:?} panicked", ugen.name)),
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}
