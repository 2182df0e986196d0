//! Expressions, with the events that Tidal 1.10 gave for them.
//!
//! Onsets and coverage are compared, so neither the order of events nor how they are cut into parts
//! matters. With `onsets_only`, Tidal's own fragments depend on how it is asked.

use std::collections::BTreeMap;
use std::path::Path;

use serde_json::{Value as Json, json};
use tidal_lang::{Datum, Expression, Source};
use tidal_pattern::{Arc, Time};

struct Found {
    whole: Option<Arc>,
    part: Arc,
    value: Json,
}

fn to_json(datum: &Datum) -> Json {
    match datum {
        Datum::Null => Json::Null,
        Datum::Bool(truth) => json!(truth),
        Datum::Int(whole) => json!(whole),
        Datum::Number(number) => json!(number),
        Datum::Text(text) => json!(text),
        Datum::List(items) => items.iter().map(to_json).collect(),
        Datum::Map(named) => named
            .iter()
            .map(|(name, value)| (name.clone(), to_json(value)))
            .collect(),
    }
}

fn same(a: &Json, b: &Json) -> bool {
    match (a, b) {
        (Json::Object(a), Json::Object(b)) => {
            a.len() == b.len()
                && a.iter()
                    .all(|(key, a)| b.get(key).is_some_and(|b| same(a, b)))
        }
        (Json::Array(a), Json::Array(b)) => {
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| same(a, b))
        }
        (Json::Number(a), Json::Number(b)) => {
            let (a, b) = (a.as_f64().unwrap(), b.as_f64().unwrap());
            (a - b).abs() <= 1e-9 * a.abs().max(b.abs()).max(1.0)
        }
        _ => a == b,
    }
}

/// A time that passed through a float in Tidal is taken as the nearest simple fraction.
fn instant(time: &Time) -> Time {
    if time
        .as_fraction()
        .is_some_and(|(_, denominator)| denominator < 1_000_000_000_000)
    {
        return time.clone();
    }
    let (mut rest, mut before, mut best) = (time.clone(), (0, 1), (1, 0));
    while let Some(term) = rest
        .floor()
        .to_i64()
        .filter(|term| term.saturating_mul(best.1) < 10_000_000 - before.1)
    {
        (before, best) = (best, (term * best.0 + before.0, term * best.1 + before.1));
        match Time::ONE.checked_div(&rest.cycle_pos()) {
            Some(next) => rest = next,
            None => break,
        }
    }
    Time::new(best.0, best.1)
}

type Mark = (Time, &'static str, Option<(Time, Time)>, usize);

/// Adds `sign` for each onset, and for each instant where coverage changes.
fn tally(
    marks: &mut BTreeMap<Mark, i32>,
    values: &mut Vec<Json>,
    event: &Found,
    sign: i32,
    onsets_only: bool,
) {
    let value = values
        .iter()
        .position(|known| same(known, &event.value))
        .unwrap_or_else(|| {
            values.push(event.value.clone());
            values.len() - 1
        });
    let whole = event
        .whole
        .as_ref()
        .map(|whole| (instant(&whole.start), instant(&whole.stop)));
    let (start, stop) = (instant(&event.part.start), instant(&event.part.stop));
    let mut add = |time: &Time, kind, count| {
        *marks
            .entry((time.clone(), kind, whole.clone(), value))
            .or_default() += count
    };
    if whole.as_ref().is_some_and(|whole| whole.0 == start) {
        add(&start, "onset", sign);
    }
    if !onsets_only {
        add(&start, "edge", sign);
        add(&stop, "edge", -sign);
    }
}

fn time(text: &Json) -> Time {
    text.as_str().unwrap().parse().unwrap()
}

fn events(case: &Json) -> Result<Vec<Found>, String> {
    let source = Source::new("case", case["code"].as_str().unwrap());
    let expression =
        Expression::evaluate(source).map_err(|diagnostic| diagnostic.message().to_owned())?;
    let events = expression
        .data()
        .query(Arc::new(time(&case["from"]), time(&case["to"])))
        .map_err(|error| error.to_string())?;
    Ok(events
        .into_iter()
        .map(|event| Found {
            whole: event.whole,
            part: event.part,
            value: to_json(&event.value),
        })
        .collect())
}

fn failure(case: &Json) -> Option<String> {
    let found = match (events(case), case["error"] == true) {
        (Ok(found), false) => found,
        (Err(_), true) => return None,
        (Ok(_), true) => return Some("it is not refused".into()),
        (Err(message), false) => return Some(message),
    };
    let (mut marks, mut values, onsets_only) =
        (BTreeMap::new(), Vec::new(), case["onsets_only"] == true);
    let arc = |ends: &Json| Some(Arc::new(time(ends.get(0)?), time(&ends[1])));
    for event in case["events"].as_array().unwrap() {
        let expected = Found {
            whole: arc(&event[0]),
            part: arc(&event[1]).unwrap(),
            value: event[2].clone(),
        };
        tally(&mut marks, &mut values, &expected, -1, onsets_only);
    }
    for event in &found {
        tally(&mut marks, &mut values, event, 1, onsets_only);
    }
    let ((time, kind, whole, value), surplus) =
        marks.into_iter().find(|(_, surplus)| *surplus != 0)?;
    Some(format!(
        "{surplus:+} {kind} at {time} of {} in {whole:?}",
        values[value]
    ))
}

#[test]
fn every_case_gives_the_events_of_tidal() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/lang/conformance");
    let files: Vec<String> = folder
        .read_dir()
        .unwrap()
        .map(|file| std::fs::read_to_string(file.unwrap().path()).unwrap())
        .collect();
    let cases: Vec<Json> = files
        .iter()
        .flat_map(|file| file.lines())
        .map(|line| serde_json::from_str(line).unwrap())
        .collect();
    let failures: Vec<String> = cases
        .iter()
        .filter_map(|case| {
            Some(format!(
                "{} {}\n    {}",
                case["id"],
                case["code"],
                failure(case)?
            ))
        })
        .collect();
    assert!(cases.len() > 2500);
    assert!(
        failures.is_empty(),
        "{}\n{} of {} failed",
        failures.join("\n"),
        failures.len(),
        cases.len()
    );
}
