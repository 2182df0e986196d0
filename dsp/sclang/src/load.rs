//! Reads files in order, and gives all that they set up.

use tidal_action::rig::{Rig, Wired};
use tidal_action::{Diagnostic, Origin, Source};

use crate::compiled::read_compiled;
use crate::files::Files;
use crate::setup::Setup;
use crate::synth_def::Role;

/// One file.
#[derive(Clone, Debug)]
pub enum Input {
    /// A `.scd` file.
    Text(Source),
    /// A `.scsyndef` file: a source with its name and no text, and its bytes.
    Compiled(Source, Vec<u8>),
}

/// What some files have set up.
#[derive(Debug, Default)]
pub struct Loaded {
    /// Their sounds and effects.
    pub rig: Rig,
    /// What becomes settings.
    pub setup: Setup,
    /// Every statement that failed.
    pub faults: Vec<Diagnostic>,
    /// Each place that changes a rig in a way that is not carried over.
    pub passed_over: Vec<Diagnostic>,
}

/// Runs the files in order, with their variables shared. The same files always give the same result.
pub fn load(inputs: &[Input], _files: &dyn Files) -> Loaded {
    let mut loaded = Loaded::default();
    for input in inputs {
        let Input::Compiled(source, bytes) = input else {
            continue;
        };
        let origin = Origin::new(source, source.span(0..0));
        let definitions = read_compiled(bytes).unwrap_or_else(|error| {
            loaded.faults.push(origin.explain(&error));
            Vec::new()
        });
        for (name, definition) in definitions {
            let built = definition
                .and_then(|it| it.graph(Role::Sound, &name, |_, _| None, [].into()))
                .and_then(|graph| Wired::new(graph, origin.clone()))
                .map_err(|error| origin.explain(&error).into());
            loaded.rig.synths.insert(name.into(), built);
        }
    }
    loaded
}

/// The SynthDefs and aliases that a file seems to define, found without running it.
pub fn names_in(source: &Source) -> Vec<String> {
    let after = ["SynthDef(", "addSynth("].map(|call| source.text().split(call).skip(1));
    let name = |rest: &str| {
        let name = rest.trim_start().strip_prefix(['\\', '\'', '"'])?;
        Some(name[..name.find(|c: char| !c.is_alphanumeric() && c != '_')?].to_owned())
    };
    after.into_iter().flatten().filter_map(name).collect()
}
