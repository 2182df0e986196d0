//! Renders each case of `cases.jsonl`, `more-cases.jsonl` and `synthdefs.jsonl`, and compares it with measurements of SuperDirt's output.
//!
//! `SUPERDIRT_CASES=delay` runs only the cases whose ids start so.

#[expect(dead_code, reason = "the tests of the command line use the rest")]
#[path = "../cli/audio.rs"]
mod audio;
mod compare;
mod measure;

use std::process::Command;
use std::{env, fs};

use rayon::prelude::*;
use serde_json::Value;

use audio::Audio;
use compare::differences;

const SAMPLES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/superdirt/samples");

fn cases() -> impl Iterator<Item = Value> {
    let lines = [
        include_str!("cases.jsonl"),
        include_str!("more-cases.jsonl"),
        include_str!("synthdefs.jsonl"),
    ]
    .into_iter()
    .flat_map(str::lines);
    lines.map(|line| serde_json::from_str(line).unwrap())
}

fn render(case: &Value, code: &str) -> Audio {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("case.tidal"), code).unwrap();
    let definitions = case["scd"].as_str().map(|text| {
        fs::write(folder.path().join("case.scd"), text).unwrap();
        "--synthdefs=case.scd"
    });
    let output = Command::new(env!("CARGO_BIN_EXE_tidal-synth"))
        .current_dir(&folder)
        .args([
            "render",
            "case.tidal",
            "--no-settings",
            "-o",
            "out.wav",
            "--samples",
            SAMPLES,
        ])
        .args(["--cycles", "1", "--seconds", &case["seconds"].to_string()])
        .args(definitions)
        .output()
        .unwrap();
    assert!(output.status.success(), "{}: {output:?}", case["id"]);
    Audio::read(&folder.path().join("out.wav"))
}

#[test]
fn every_case_sounds_as_in_superdirt() {
    let prefix = env::var("SUPERDIRT_CASES").unwrap_or_default();
    let chosen: Vec<Value> = cases()
        .filter(|case| case["id"].as_str().unwrap().starts_with(&prefix))
        .collect();
    assert!(!chosen.is_empty(), "no case starts with {prefix}");
    let failures: Vec<String> = (chosen.par_iter())
        .filter_map(|case| {
            let found = differences(case, &render(case, case["code"].as_str().unwrap()));
            (!found.is_empty()).then(|| format!("{}: {}", case["id"], found.join("; ")))
        })
        .collect();
    assert!(
        failures.is_empty(),
        "{}\n{} of {} cases differ",
        failures.join("\n"),
        failures.len(),
        chosen.len()
    );
}

#[test]
fn each_measure_notices_a_wrong_sound() {
    let case = cases().find(|case| case["id"] == "sample-sine").unwrap();
    for (change, measure) in [
        ("amp 0.44", "level"),
        ("nudge 0.01", "envelope"),
        ("note 2", "bands"),
        ("note 0.15", "pitch"),
    ] {
        let code = format!("setcps 1\n\nd1 $ s \"sine\" # {change}");
        let found = differences(&case, &render(&case, &code));
        assert!(
            found.iter().any(|line| line.starts_with(measure)),
            "{change}: {found:?}"
        );
    }
}
