//! Every library function that gives a pattern, with random arguments and in random company: its
//! onsets do not depend on how time is sliced, and its parts lie inside their wholes and the query.
//!
//! `SLICING_CALLS` sets how often each function is called.

mod writer;

use std::env;

use fastrand::Rng;
use tidal_lang::{Expression, Source};
use tidal_pattern::{Arc, Event, Pattern, State, Time, budget};

use writer::{Function, Writer};

/// A call that needs more than this for one query is passed over.
const STEPS: u64 = 30_000;

/// The functions that are exempt, and why.
const EXCEPTIONS: &[(&str, &str)] = &[
    ("silence silent nothing filterAnalog", "they give no onsets"),
    (
        "cF_ cN_ cI_ cB_ cR_ cS_ cP",
        "they are silent until an input is set",
    ),
    ("pattern Pattern", "it is whatever query the user writes"),
    (
        "withQueryTime withQueryStart withResultTime withResultStart withEventTime withEventArc",
        "each is half of a change of time",
    ),
    (
        "filterOnsets",
        "it keeps the rest of an event only in the query that has its onset",
    ),
    (
        "makeF makeI makeS makeT",
        "they are `pF` and its kin, behind a shape",
    ),
    ("collectBy", "its test may group any events of one query"),
    (
        "innerBind bindInner patternify_x",
        "as in the papers, they read a signal once for each query",
    ),
    (
        "unjoin unjoinfunc",
        "their values are patterns, and `into` stands for them",
    ),
    ("withTime", "its two functions must undo each other"),
];

/// `fastGap`, `zoom` and what is built on them. As in Tidal, they move a whole by the cycle in which
/// it starts and a part by its own, so the two come apart when an event crosses a cycle's end.
const CYCLE_BY_CYCLE: &str = "fastGap compress compressTo compressArc compressArcTo timeCat wedge \
    spaceOut stripe slowstripe substruct substruct' randStruct stepcat stepalt stepJoin steptake take \
    stepdrop expand contract extend s_patternify s_patternify2 zoom zoomArc zoompat trunc linger \
    stretch within' shuffle scramble rearrangeWith bite chew index fit'";

enum Verdict {
    /// It was refused, or failed, or was silent.
    Untested,
    Holds,
    Broken(String),
}

fn is_exempt(function: &Function) -> bool {
    let mut names = EXCEPTIONS.iter().flat_map(|(names, _)| names.split(' '));
    names.any(|name| name == function.name)
}

/// Whether a call's parts may leave their wholes. A slowed step in a sequence goes through `timeCat`.
fn may_stray(call: &str) -> bool {
    let mut names = call
        .split(['(', ')'])
        .map(|name| name.trim_start_matches('_'));
    call.contains("/2") || names.any(|name| CYCLE_BY_CYCLE.split(' ').any(|it| it == name))
}

fn evaluate(text: &str) -> Option<Pattern<String>> {
    let expression = Expression::evaluate(Source::new("call", text)).ok()?;
    // As data, counters would run on from one query to the next.
    Some(match expression.controls() {
        Some(controls) => controls.map(|value| format!("{value:?}")),
        None => expression.data().map(|value| format!("{value:?}")),
    })
}

/// Three cycles, cut at random.
fn slices(random: &mut Rng) -> Vec<Arc> {
    let (first, grid) = (random.i64(0..3), [7, 8, 12, 32][random.usize(..4)]);
    let mut cuts: Vec<i64> = (0..10).map(|_| random.i64(0..3 * grid)).collect();
    cuts.extend([0, 3 * grid]);
    cuts.sort_unstable();
    cuts.dedup();
    let time = |cut: i64| Time::new(first * grid + cut, grid);
    let arcs = cuts.windows(2).map(|it| Arc::new(time(it[0]), time(it[1])));
    arcs.collect()
}

fn contains(outer: &Arc, inner: &Arc) -> bool {
    outer.start <= inner.start && inner.start <= inner.stop && inner.stop <= outer.stop
}

/// Whether asking only for onsets gives those among `events`, in their order.
fn has_onsets_of(pattern: &Pattern<String>, arc: &Arc, events: &[Event<String>]) -> bool {
    let (state, mut found) = (State::default().for_onsets(), Vec::new());
    // It may cost more, since branches that want different events share no answers.
    let asked = budget::with(100 * STEPS, || pattern.query_with(arc, &state, &mut found));
    let is_onset = |event: &&Event<String>| event.has_onset();
    asked.is_ok()
        && found
            .iter()
            .filter(is_onset)
            .eq(events.iter().filter(is_onset))
}

fn judge(pattern: &Pattern<String>, slices: &[Arc], strays: bool) -> Verdict {
    let all = [slices[0].hull(slices.last().unwrap())];
    let mut onsets = [Vec::new(), Vec::new()];
    for (arcs, onsets) in [&all, slices].into_iter().zip(&mut onsets) {
        for arc in arcs {
            let Ok(events) = budget::with(STEPS, || pattern.query(arc.clone())) else {
                return Verdict::Untested;
            };
            if !has_onsets_of(pattern, arc, &events) {
                return Verdict::Broken(format!("a query for onsets differs in {arc:?}"));
            }
            for event in events {
                let Event { whole, part, .. } = &event;
                if !contains(arc, part) {
                    return Verdict::Broken(format!("part {part:?} is outside the query {arc:?}"));
                }
                if !contains(event.whole_or_part(), part) && !strays {
                    return Verdict::Broken(format!(
                        "part {part:?} is outside its whole {whole:?}"
                    ));
                }
                if event.has_onset() {
                    onsets.push(format!("{whole:?} {}", event.value));
                }
            }
        }
        onsets.sort();
    }
    let [at_once, sliced] = &onsets;
    let count = |list: &[String], onset| list.iter().filter(|&other| other == onset).count();
    match at_once
        .iter()
        .chain(sliced)
        .find(|&it| at_once != sliced && count(at_once, it) != count(sliced, it))
    {
        Some(onset) => Verdict::Broken(format!(
            "{onset} comes {} times at once and {} in slices",
            count(at_once, onset),
            count(sliced, onset)
        )),
        None if at_once.is_empty() => Verdict::Untested,
        None => Verdict::Holds,
    }
}

fn try_call(writer: &mut Writer, function: &Function, depth: usize) -> Verdict {
    let Some((call, ty)) = writer.call(function, depth) else {
        return Verdict::Untested;
    };
    let slices = slices(&mut writer.random);
    // A signal has no onsets until it is given some.
    for wrapper in ["", "segment 3 "] {
        let text = format!("{wrapper}({call} :: {ty})");
        match evaluate(&text).map(|pattern| judge(&pattern, &slices, may_stray(&text))) {
            None => break,
            Some(Verdict::Untested) => {}
            Some(Verdict::Holds) => return Verdict::Holds,
            Some(Verdict::Broken(how)) => return Verdict::Broken(format!("{text}\n    {how}")),
        }
    }
    Verdict::Untested
}

/// Calls each function until enough calls have had onsets, or it seems that none will.
fn check(functions: &[&Function], transforms: &[&Function], depth: usize) {
    let calls = env::var("SLICING_CALLS").map_or(3, |text| text.parse().unwrap());
    let mut faults = Vec::new();
    for function in functions {
        // By name, so that a new function leaves the others' calls as they are.
        let seed = (function.name.bytes())
            .fold(0, |seed: u64, byte| seed.rotate_left(7) ^ u64::from(byte));
        let random = Rng::with_seed(seed);
        let mut writer = Writer { random, transforms };
        let verdicts = (0..100 + 4 * calls).map(|_| try_call(&mut writer, function, depth));
        let tested: Vec<_> = verdicts
            .filter(|it| !matches!(it, Verdict::Untested))
            .take(calls)
            .collect();
        if tested.is_empty() {
            faults.push(format!("{}: no call had onsets", function.name));
        }
        faults.extend(
            tested
                .iter()
                .filter_map(|verdict| match verdict {
                    Verdict::Broken(how) => Some(how.clone()),
                    _ => None,
                })
                .min_by_key(String::len),
        );
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn each_function_keeps_the_rules() {
    let all = Function::all();
    let functions: Vec<_> = all.iter().filter(|it| !is_exempt(it)).collect();
    assert!(functions.len() > 600);
    check(&functions, &[], 0);
}

#[test]
fn functions_keep_the_rules_in_composition() {
    let all = Function::all();
    let transforms: Vec<_> = (all.iter().filter(|it| it.transforms() && !is_exempt(it))).collect();
    assert!(transforms.len() > 200);
    check(&transforms, &transforms, 2);
}

#[test]
fn a_window_past_its_cycle_plays_on_into_the_next() {
    let pattern = evaluate(r#"zoom (0.5, 1.5) "0 1 2 3" :: Pattern Int"#).unwrap();
    let same = evaluate(r#""2 3 0 1" :: Pattern Int"#).unwrap();
    let events = |pattern: Pattern<String>| {
        let events = pattern.query(Arc::new(0, 2)).unwrap().into_iter();
        let mut events: Vec<_> = events.map(|it| (it.whole, it.part, it.value)).collect();
        events.sort();
        events
    };
    assert_eq!(events(pattern), events(same));
}

#[test]
fn when_t_treats_the_fragments_of_an_event_alike() {
    let call = r#"often' rev $ whenT ((> 0.5) . cyclePos) rev $ _stut 2 0.9 1 $ s "a [b <c d>]*2""#;
    let pattern = evaluate(call).unwrap();
    for grid in [7, 8, 12, 32] {
        let time = |cut| Time::new(cut, grid);
        let slices: Vec<Arc> = (0..3 * grid)
            .map(|cut| Arc::new(time(cut), time(cut + 1)))
            .collect();
        assert!(
            matches!(judge(&pattern, &slices, false), Verdict::Holds),
            "in slices of 1/{grid}"
        );
    }
}
