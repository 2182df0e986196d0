//! How far a render may be from a case.

use serde_json::Value;

use crate::audio::{Audio, RATE};
use crate::measure;

/// Each limit's name in a case's `override`, and its value for tight, medium and loose cases.
const TOLERANCES: [(&str, [f64; 3]); 8] = [
    ("level_db", [0.5, 1.5, 3.0]),
    ("envelope_db", [1.0, 2.0, 5.0]),
    // This far below the loudest window, all is equal.
    ("envelope_range_db", [40.0, 36.0, 30.0]),
    // A window may match this much earlier or later.
    ("slack_seconds", [0.002, 0.005, 0.025]),
    ("band_db", [1.5, 3.0, 6.0]),
    // This far below the loudest band, all is equal.
    ("band_range_db", [40.0, 36.0, 26.0]),
    ("pitch_percent", [0.5, 1.0, 3.0]),
    // A peak this close to the strongest may be the pitch.
    ("pitch_margin_db", [1.0, 3.0, 12.0]),
];

fn tolerance(case: &Value, name: &str) -> f64 {
    let class = ["tight", "medium", "loose"]
        .iter()
        .position(|class| case["tolerance"] == *class);
    let (_, limits) = TOLERANCES.iter().find(|(known, _)| *known == name).unwrap();
    case["override"][name]
        .as_f64()
        .unwrap_or(limits[class.unwrap()])
}

/// The numbers in nested lists: the left side's, then the right's.
fn numbers(value: &Value) -> Vec<f64> {
    match value.as_array() {
        Some(items) => items.iter().flat_map(numbers).collect(),
        None => vec![value.as_f64().unwrap()],
    }
}

/// Describes each measure in which `audio` falls outside the case's tolerance.
pub(crate) fn differences(case: &Value, audio: &Audio) -> Vec<String> {
    let number = |value: &Value| value.as_f64().unwrap();
    let sides = [&audio.left[..], &audio.right[..]];
    if audio.left.len() != measure::frames(number(&case["seconds"])) {
        return vec![format!(
            "length: {} s",
            audio.left.len() as f64 / RATE as f64
        )];
    }
    if !sides.concat().iter().all(|x| x.is_finite()) {
        return vec!["NaN or infinity".into()];
    }
    let slack = tolerance(case, "slack_seconds");
    let levels = [sides.map(measure::level).to_vec()];
    let envelopes = [-slack, 0.0, slack].map(|shift| {
        sides
            .map(|side| measure::envelope(side, number(&case["window"]), shift))
            .concat()
    });
    let bands = [measure::both(sides, measure::bands).concat()];
    let mut found: Vec<String> = [
        worst(case, "level", &levels, "level_db", "envelope_range_db"),
        worst(
            case,
            "envelope",
            &envelopes,
            "envelope_db",
            "envelope_range_db",
        ),
        worst(case, "bands", &bands, "band_db", "band_range_db"),
    ]
    .into_iter()
    .flatten()
    .collect();

    for pitch in case["pitch"].as_array().into_iter().flatten() {
        let [from, to, hz] = ["from", "to", "hz"].map(|key| number(&pitch[key]));
        let part = sides.map(|side| &side[measure::frames(from)..measure::frames(to)]);
        let peaks = measure::peaks(part, tolerance(case, "pitch_margin_db"));
        let allowed = tolerance(case, "pitch_percent") / 100.0;
        if !peaks.iter().any(|peak| (peak / hz - 1.0).abs() <= allowed) {
            found.push(format!(
                "pitch from {from} s: {:?} Hz, not {hz}",
                peaks.first()
            ));
        }
    }
    found
}

/// The value of `measure` that is furthest from anything between the `tries`, if it is too far.
fn worst(
    case: &Value,
    measure: &str,
    tries: &[Vec<f64>],
    limit: &str,
    range: &str,
) -> Option<String> {
    let expected = numbers(&case[measure]);
    assert_eq!(
        expected.len(),
        tries[0].len(),
        "{measure} of {}",
        case["id"]
    );
    let floor = expected.iter().copied().fold(f64::MIN, f64::max) - tolerance(case, range);
    let errors = expected.iter().enumerate().map(|(i, &wanted)| {
        let got = tries.iter().map(|values| values[i]);
        let nearest = wanted.clamp(
            got.clone().fold(f64::MAX, f64::min),
            got.fold(f64::MIN, f64::max),
        );
        (i, nearest.max(floor) - wanted.max(floor))
    });
    let (i, error) = errors.max_by(|a, b| a.1.abs().total_cmp(&b.1.abs()))?;
    let each_side = expected.len() / 2;
    let (side, place) = (["left", "right"][i / each_side], i % each_side);
    (error.abs() > tolerance(case, limit))
        .then(|| format!("{measure} {place}, {side}: {error:+.1} dB"))
}
