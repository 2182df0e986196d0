//! A disk in memory, and the values of graphs that have no units.

use tidal_action::Source;
use tidal_action::rig::Built;
use tidal_graph::{Buffer, Graph, Operand, Scalar};
use tidal_sclang::{Files, Input, KnownFolder, Loaded};

/// Paths and texts. It has one sound, `/ramp.wav`, of four stereo frames.
pub(crate) struct Disk(pub(crate) &'static [(&'static str, &'static str)]);

impl Disk {
    pub(crate) fn load(&self, path: &str) -> Loaded {
        let source = self.read(&Source::new("/", ""), path).unwrap();
        tidal_sclang::load(&[Input::Text(source)], self)
    }
}

fn resolved(from: &Source, path: &str) -> String {
    match path.strip_prefix("./") {
        Some(near) => format!("{}/{near}", from.name().rsplit_once('/').unwrap().0),
        None => path.to_owned(),
    }
}

impl Files for Disk {
    fn read(&self, from: &Source, path: &str) -> Result<Source, String> {
        let found = self.0.iter().find(|it| it.0 == resolved(from, path));
        found
            .map(|(name, text)| Source::new(name, text))
            .ok_or("it is not there".into())
    }

    fn sound(&self, _: &Source, path: &str) -> Result<Buffer, String> {
        let ramp = Buffer::new(2, Some(8.0), (0..8).map(|it| it as f32));
        (path == "/ramp.wav")
            .then_some(ramp)
            .ok_or("it is not there".into())
    }

    fn matching(&self, from: &Source, pattern: &str) -> Vec<String> {
        let pattern = resolved(from, pattern);
        let fits = |path: &&str| match pattern.split_once('*') {
            Some((start, end)) => path.starts_with(start) && path.ends_with(end),
            None => *path == pattern,
        };
        self.0
            .iter()
            .map(|it| it.0)
            .filter(fits)
            .map(String::from)
            .collect()
    }

    fn folder(&self, which: KnownFolder) -> String {
        format!("/{which:?}")
    }
}

pub(crate) fn load(text: &str) -> Loaded {
    tidal_sclang::load(&[Input::Text(Source::new("/test.scd", text))], &Disk(&[]))
}

/// For a text with no fault.
pub(crate) fn load_cleanly(text: &str) -> Loaded {
    let loaded = load(text);
    assert_eq!(faults(&loaded), [""; 0], "{text}");
    loaded
}

pub(crate) fn faults(loaded: &Loaded) -> Vec<String> {
    let each = loaded.faults.iter();
    each.map(|it| format!("{}: {}", it.line(), it.message()))
        .collect()
}

/// The SynthDefs that have built.
pub(crate) fn sounds(loaded: &Loaded) -> Vec<&str> {
    let built = loaded.rig.synths.iter().filter(|it| it.1.is_ok());
    built.map(|it| it.0.as_str()).collect()
}

pub(crate) fn graph(built: &Built) -> &Graph {
    &built.as_ref().unwrap().graph
}

/// What a graph gives for an event with these controls.
pub(crate) fn outputs(graph: &Graph, event: &[(&str, f64)]) -> Vec<f64> {
    let mut values: Vec<f64> = Vec::new();
    for scalar in &graph.scalars {
        values.push(match *scalar {
            Scalar::Constant(number) => number,
            Scalar::Control(place, default) => {
                let given = event.iter().find(|it| *it.0 == *graph.controls[place].name);
                given.map_or(values[default], |it| it.1)
            }
            Scalar::Function(function, x) => function.on_numbers()(values[x]),
            Scalar::Operator(operator, a, b) => operator.apply(values[a], values[b]),
            _ => f64::NAN,
        });
    }
    let value = |output: &Operand| match *output {
        Operand::Scalar(place) => (values[place] * 1e6).round() / 1e6,
        Operand::Buffer(_) => panic!("an output changes with every frame"),
    };
    graph.outputs.iter().map(value).collect()
}
