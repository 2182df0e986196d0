//! Voices of instruments that a piece defines, and the time that it takes to start one.

use criterion::Criterion;
use tidal_lang::{Action, Options, Piece, Source};
use tidal_sampler::{Given, Graphs, Library, Lookup, Onset, Param, Params, Sound, Voice};

use crate::stage::RATE;

/// A saw through a swept ladder.
pub(crate) const ACID: &str = r#"
instrument "acid" $ S.moog (S.freq * (1 + 12 * sweep)) (S.control "res" 0.7) (S.saw S.freq) * S.perc 0.005 S.sustain
  where sweep = S.perc 0.001 0.2
"#;

pub(crate) const ONSET: Onset = Onset {
    frame: 0,
    delta: 1.0,
    cps: 1.0,
    rate: RATE,
};

pub(crate) struct Instrument {
    sound: Sound,
    controls: usize,
    library: Library,
}

impl Instrument {
    /// The first that `code` defines.
    pub(crate) fn new(code: &str) -> Self {
        let (_, loaded) = Piece::load(Source::new("bench.tidal", code), Options::default());
        let Some(Action::Define { graph, .. }) = loaded.actions.into_iter().next() else {
            panic!("{code} defines nothing");
        };
        Self {
            controls: graph.controls.len(),
            sound: Sound::of_instrument(graph),
            library: Library::built_in(),
        }
    }

    pub(crate) fn voice(&self, params: &Params, onset: Onset) -> Voice {
        let graphs = Graphs {
            controls: vec![Given::default(); self.controls],
            last_hz: 220.0,
            seed: onset.frame,
            ..Graphs::default()
        };
        let find = |bank: &str, n, is_wavetable| {
            let found = match is_wavetable {
                true => self.library.load_wavetable(bank, n),
                false => self.library.load(bank, n),
            };
            found.map_or_else(Lookup::Failed, Lookup::Ready)
        };
        let voice = Voice::with_graphs(&self.sound, params, onset, graphs, find);
        voice
            .expect("it is within the limits")
            .expect("the event is long enough")
    }
}

/// From a note's parameters to a voice that is ready for the engine, and freeing that.
pub(crate) fn starts(criterion: &mut Criterion) {
    let (acid, params) = (
        Instrument::new(ACID),
        Params::new().with(Param::Note, -12.0),
    );
    criterion.bench_function("start/acid", |bencher| {
        bencher.iter(|| acid.voice(&params, ONSET))
    });
}
