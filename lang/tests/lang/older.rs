//! Spellings from older versions of Tidal.

use tidal_lang::{Datum, Expression, Source};
use tidal_pattern::{Arc, Event};

use crate::stage::Stage;

fn events(code: &str) -> Vec<Event<Datum>> {
    let expression = Expression::evaluate(Source::new("case", code))
        .unwrap_or_else(|error| panic!("{}", error.render(false)));
    expression.data().query(Arc::new(0, 2)).unwrap()
}

fn hints(stage: &Stage) -> Vec<String> {
    stage
        .update
        .diagnostics
        .iter()
        .filter(|each| !each.is_error())
        .map(|each| each.render(false))
        .collect()
}

#[test]
fn each_gives_the_events_of_its_successor() {
    for (old, new) in [
        (
            r#"s "a*4" |=| pan (scale 0.2 0.8 sine1)"#,
            r#"s "a*4" # pan (range 0.2 0.8 sine)"#,
        ),
        (
            r#"e 3 8 $ append' (s "a") (s "b")"#,
            r#"euclid 3 8 $ append (s "a") (s "b")"#,
        ),
        (
            r#"n (toScale Scales.minPent "0 1 7")"#,
            r#"n (scale "minPent" "0 1 7")"#,
        ),
        (
            "n (flatpat (pure Sound.Tidal.Chords.minor))",
            r#"n "c'minor""#,
        ),
        (
            r#"let (own, _) = pF "own" (Just 0) in own 2"#,
            r#"pF "own" 2"#,
        ),
    ] {
        assert_eq!(events(old), events(new), "{old}");
    }
}

#[test]
fn a_scale_among_controls_sets_n() {
    assert_eq!(
        events(r#"scale "major" "1 7" # s "a""#),
        events(r#"fastcat [2, 12] # s "a""#)
    );
}

#[test]
fn a_hint_is_one_line_and_is_given_once() {
    let piece = "-- tidal today\nd1 $ s \"a\" # pan saw1\n\nd2 $ s \"b\" # pan saw1\n";
    let mut stage = Stage::load(piece);
    assert_eq!(
        hints(&stage),
        ["hint: live.tidal:2:18: `saw1` is from an older Tidal. Write `saw`."]
    );
    assert!(hints(stage.save(&format!("{piece}d3 $ s \"c\" # pan saw1"))).is_empty());
}

#[test]
fn old_statements_set_the_tempo_and_play() {
    assert_eq!(Stage::load("cps 0.7").cps, Some(0.7));
    assert_eq!(Stage::load("do\n  bps 2\n  d1 $ s \"a\"").cps, Some(1.0));
    assert_eq!(
        Stage::load("t2 (xfadeIn 8) $ s \"a\"\nc1 $ s \"b\"").playing(),
        "1: b, 2: a"
    );
}

#[test]
fn todays_meaning_and_the_users_own_come_first() {
    let stage = Stage::load("d1 $ n (scale \"major\" 1) # s e # cps 1\n\ne = \"a\"");
    assert_eq!(
        (stage.playing().as_str(), stage.update.diagnostics.len()),
        ("1: a", 0)
    );
}

#[test]
fn a_bare_scale_name_needs_its_import() {
    let statement = "d1 $ n (toScale hirajoshi 1) # s \"a\"";
    assert_eq!(Stage::load(statement).errors(), [1]);
    assert_eq!(
        Stage::load(&format!("import Sound.Tidal.Scales\n{statement}")).playing(),
        "1: a"
    );
}
