//! Any bytes can be loaded as a `.scd` file or a compiled SynthDef, and the messages are safe for a terminal.
//!
//! Input that starts with `SCgf` is a compiled file. Every file that a text loads is that text again.

#![no_main]

use libfuzzer_sys::fuzz_target;
use tidal_action::Source;
use tidal_graph::Buffer;
use tidal_sclang::{Files, Input, KnownFolder, load, names_in};

struct Mirror;

impl Files for Mirror {
    fn read(&self, from: &Source, path: &str) -> Result<Source, String> {
        Ok(Source::new(path, from.text()))
    }

    fn sound(&self, _: &Source, path: &str) -> Result<Buffer, String> {
        Ok(Buffer::new(2, Some(44_100.0), path.bytes().map(f32::from)))
    }

    fn matching(&self, _: &Source, pattern: &str) -> Vec<String> {
        vec![pattern.replace('*', "a.scd")]
    }

    fn folder(&self, which: KnownFolder) -> String {
        format!("/{which:?}")
    }
}

fuzz_target!(|bytes: &[u8]| {
    let input = if bytes.starts_with(b"SCgf") {
        Input::Compiled(Source::new("a.scsyndef", ""), bytes.to_vec())
    } else {
        let source = Source::new("a.scd", &String::from_utf8_lossy(bytes));
        names_in(&source);
        Input::Text(source)
    };
    let loaded = load(&[input], &Mirror);
    for diagnostic in loaded.faults.iter().chain(&loaded.passed_over) {
        let told = diagnostic.render(false);
        assert!(
            told.chars().all(|c| c == '\n' || !c.is_control()),
            "{told:?}"
        );
    }
});
