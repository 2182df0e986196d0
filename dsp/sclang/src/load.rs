//! Reads files in order, and gives all that they set up.

use tidal_action::rig::Rig;
use tidal_action::{Diagnostic, Source};
use tidal_pattern::Result;

use crate::compiled::read_compiled;
use crate::files::Files;
use crate::heap::Heap;
use crate::machine::Machine;
use crate::setup::Setup;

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
    /// Every statement that failed, up to a thousand.
    pub faults: Vec<Diagnostic>,
    /// Each place that changes a rig in a way that is not carried over.
    pub passed_over: Vec<Diagnostic>,
}

/// Runs the files in order, with their variables shared. The same files always give the same result.
pub fn load(inputs: &[Input], files: &dyn Files) -> Loaded {
    let heap = Heap::default();
    let mut machine = Machine::new(&heap, files);
    for input in inputs {
        let result = match input {
            // A folder often has one file that loads the others.
            Input::Text(source) if machine.included.iter().any(|it| it.text() == source.text()) => {
                continue;
            }
            Input::Text(source) => machine.run_file(source.clone()).map(drop),
            Input::Compiled(source, bytes) => {
                machine.with_share(|it| it.define_compiled(source, bytes))
            }
        };
        if let Err(error) = result {
            machine.report(&error);
        }
    }
    Loaded {
        rig: machine.rig(),
        setup: machine.setup,
        faults: machine.faults,
        passed_over: machine.passed_over,
    }
}

impl Machine<'_> {
    fn define_compiled(&mut self, source: &Source, bytes: &[u8]) -> Result {
        self.sources
            .push(self.heap.trees.sources.alloc(source.clone()));
        self.place = source.span(0..0);
        for (name, built) in read_compiled(bytes)? {
            let name = self.keep_text(&name)?;
            self.define(name, built, self.place, true)?;
        }
        Ok(())
    }
}
