//! The paper of 2024, and the binds of 2021. Events are worked out from the papers' definitions.

use std::f64::consts::TAU;

use tidal_lang::{Datum, Expression, Options, Piece, Source};
use tidal_pattern::{Arc, Colour, Event, Pattern, Time};

const FIGURES: &str = include_str!("../../../examples/papers/2024-figures.tidal");

fn today(code: &str) -> Pattern<Datum> {
    let expression = Expression::evaluate(Source::new("case", code));
    expression
        .unwrap_or_else(|error| panic!("{}", error.render(false)))
        .data()
}

fn paper(code: &str) -> Pattern<Datum> {
    today(&format!("-- tidal 2024\n{code}"))
}

fn figure(name: &str) -> Pattern<Datum> {
    let definitions = FIGURES.lines().filter(|line| line.contains(" = "));
    let definitions = Vec::from_iter(definitions).join("\n    ");
    paper(&format!("let {definitions}\n in {name}"))
}

/// Each as `whole value`, or `whole (part) value` for a fragment. A signal's whole is `~`.
fn events(pattern: &Pattern<Datum>, arc: Arc) -> Vec<String> {
    let name = |text: &str| {
        let mut names = ["red", "pink", "purple", "orange", "green"].into_iter();
        let found = names.find(|name| Colour::named(name).unwrap().to_string() == text);
        found.unwrap_or(text).to_owned()
    };
    let write = |event: Event<Datum>| {
        let value = match &event.value {
            Datum::Text(text) => name(text),
            Datum::Int(whole) => whole.to_string(),
            Datum::Number(number) => format!("{number:.3}"),
            other => format!("{other:?}"),
        };
        match event.whole {
            Some(whole) if whole == event.part => format!("{whole} {value}"),
            Some(whole) => format!("{whole} ({}) {value}", event.part),
            None => format!("~ ({}) {value}", event.part),
        }
    };
    pattern.query(arc).unwrap().into_iter().map(write).collect()
}

#[track_caller]
fn assert_events(pattern: &Pattern<Datum>, cycles: i64, expected: &str) {
    let expected: Vec<_> = expected.split(',').map(str::trim).collect();
    assert_eq!(events(pattern, Arc::new(0, cycles)), expected);
}

#[test]
fn figure_1_stacks() {
    let expected = "0>1 pink, 1>2 pink, 0>1 purple, 1>2 purple";
    assert_events(&figure("fig1"), 2, expected);
}

#[test]
fn figure_2_takes_a_cycle_from_each_in_turn() {
    let expected = "0>1 pink, 1>2 purple, 2>3 pink, 3>4 purple, 4>5 pink, 5>6 purple";
    assert_events(&figure("fig2"), 6, expected);
}

#[test]
fn figure_3_moves_the_inner_turn_on_only_when_it_plays() {
    let expected = "0>1 red, 1>2 red, 2>3 red, 3>4 red, 4>5 red, 5>6 red,
        0>1 pink, 1>2 purple, 2>3 pink, 3>4 orange, 4>5 pink, 5>6 purple";
    assert_events(&figure("fig3"), 6, expected);
}

#[test]
fn figure_4_breaks_a_long_event_into_cycles() {
    let expected = "0>1 red, 1>4 (1>2) green, 2>3 red, 2>5 (3>4) green, 4>5 red, 3>6 (5>6) green";
    assert_events(&figure("fig4"), 6, expected);
}

#[test]
fn figure_5_cuts_parts_at_cycles_and_keeps_wholes() {
    let expected = "0>2/3 red, 2/3>4/3 (2/3>1) purple, 2/3>4/3 (1>4/3) purple, 4/3>2 red,
        2>8/3 purple, 8/3>10/3 (8/3>3) red, 8/3>10/3 (3>10/3) red, 10/3>4 purple,
        0>2 (0>1) red, 0>2 (1>2) red, 2>4 (2>3) purple, 2>4 (3>4) purple";
    assert_events(&figure("fig5"), 4, expected);
}

#[test]
fn figure_5b_has_the_same_wholes_uncut() {
    let expected = "0>2/3 red, 2/3>4/3 purple, 4/3>2 red, 2>8/3 purple, 8/3>10/3 red,
        10/3>4 purple, 0>2 red, 2>4 purple";
    assert_events(&figure("fig5b"), 4, expected);
}

#[test]
fn figure_6_restructures_and_masks() {
    let expected = "0>1/2 red, 1/2>1 purple,
        0>1/4 red, 1/4>1/2 red, 3/4>1 purple,
        0>1/2 (0>1/4) red, 0>1/2 (1/4>1/2) red, 1/2>1 (3/4>1) purple";
    assert_events(&figure("fig6"), 1, expected);
}

/// An event a cycle, each with this share of red in linear light and the rest blue.
fn blends(share: impl Fn(f64) -> f64) -> String {
    let cycles = (0..12).map(|cycle| {
        let red = share(f64::from(cycle));
        let linear = [red, 0.0, 1.0 - red];
        format!("{cycle}>{} {}", cycle + 1, Colour { linear })
    });
    cycles.collect::<Vec<_>>().join(",")
}

fn wave_at_middle(cycle: f64) -> f64 {
    ((TAU * (cycle + 0.5) / 12.0).sin() + 1.0) / 2.0
}

#[test]
fn figures_7_and_9_read_the_wave_in_the_middle_of_each_cycle() {
    assert_events(&figure("fig7"), 12, &blends(wave_at_middle));
    assert_events(&figure("fig9"), 12, &blends(wave_at_middle));
}

#[test]
fn figure_8_reads_the_wave_once_for_the_whole_query() {
    // At cycle 6 the wave is at zero, so there is no blue.
    let red: Vec<_> = (0..12).map(|at| format!("{at}>{} red", at + 1)).collect();
    assert_events(&figure("fig8"), 12, &red.join(","));
    // At cycle 1 it is at its top.
    assert_events(&figure("fig8"), 2, "0>1 #0000ff, 1>2 #0000ff");
}

#[test]
fn onsets_are_the_same_in_slices() {
    let onsets = |pattern: &Pattern<Datum>, grid: i64| {
        let time = |cut| Time::new(12 * cut, grid);
        let slices = (0..grid).map(|cut| Arc::new(time(cut), time(cut + 1)));
        let events = slices.flat_map(|arc| pattern.query(arc).unwrap());
        let mut onsets: Vec<_> = (events.filter(Event::has_onset))
            .map(|event| format!("{:?} {:?}", event.whole, event.value))
            .collect();
        onsets.sort();
        onsets
    };
    let figures = "fig1 fig2 fig3 fig4 fig5 fig5b fig6 fig7 fig9".split(' ');
    let with_signals = [
        r#"(+) <$> "0 1 2" <<*> sinewave"#,
        r#"app const ((+) <$> "0 1 2") sinewave"#,
        r#"app (flip const) ((+) <$> sinewave) "0 1 2""#,
    ];
    for pattern in figures.map(figure).chain(with_signals.map(paper)) {
        let at_once = onsets(&pattern, 1);
        assert!(at_once.len() >= 8);
        assert_eq!(at_once, onsets(&pattern, 67));
    }
}

#[test]
fn each_bind_and_its_operator_choose_their_wholes() {
    let left = "0>1/2 (0>1/3) 11, 0>1/2 (1/3>1/2) 12, 1/2>1 (1/2>2/3) 22, 1/2>1 (2/3>1) 23";
    let right = "0>1/3 11, 1/3>2/3 (1/3>1/2) 12, 1/3>2/3 (1/2>2/3) 22, 2/3>1 23";
    let both = "0>1/3 11, 1/3>1/2 12, 1/2>2/3 22, 2/3>1 23";
    let hull = "0>1/2 (0>1/3) 11, 0>2/3 (1/3>1/2) 12, 1/3>1 (1/2>2/3) 22, 1/2>1 (2/3>1) 23";
    for (binds, operators, expected) in [
        (
            "outerBind; bindInner; bindWith const",
            "(<<*>); app const",
            left,
        ),
        (
            "innerBind; bindOuter; bindWhole (flip const)",
            "(<*>>); app (flip const)",
            right,
        ),
        (
            "mixBind; bind; (>>=); bindWith (liftA2 intersect)",
            "(<*>); app (liftA2 sect)",
            both,
        ),
        ("bindWith (liftA2 hull)", "app (liftA2 hull)", hull),
    ] {
        let bound =
            (binds.split(';')).map(|it| format!(r#"{it} "10 20" (\x -> (+ x) <$> "1 2 3")"#));
        let applied = (operators.split(';')).map(|it| format!(r#"{it} ((+) <$> "10 20") "1 2 3""#));
        for code in bound.chain(applied) {
            assert_events(
                &paper(&format!("{} :: Pattern Int", code.trim())),
                1,
                expected,
            );
        }
    }
}

#[test]
fn a_mixed_bind_with_a_signal_is_a_signal() {
    let pattern = paper(r#"(+) <$> "10 20" <*> sinewave"#);
    assert_events(&pattern, 1, "~ (0>1/2) 11.000, ~ (1/2>1) 19.000");
}

#[test]
fn a_failing_choice_of_wholes_fails_the_query() {
    let pattern = today(r#"bindWith (\_ _ -> error "no whole") (atom 'a') atom"#);
    let error = pattern.query(Arc::new(0, 1)).unwrap_err();
    assert!(error.message().contains("no whole"), "{error}");
}

#[test]
fn early_and_late_shift_in_any_dialect() {
    let early = "-1/4>3/4 (0>3/4) a, 3/4>7/4 (3/4>1) a, 3/4>7/4 (1>7/4) a, 7/4>11/4 (7/4>2) a";
    assert_events(&today("early (atom 0.25) (atom 'a')"), 2, early);
    let late = "-3/4>1/4 (0>1/4) a, 1/4>5/4 a, 5/4>9/4 (5/4>2) a";
    // A signal cuts the events wherever it is read.
    let held = paper("late (hold 0.25) (atom 'a')").filter_onsets();
    assert_events(&held, 2, "1/4>5/4 (1/4>17/64) a, 5/4>9/4 (5/4>81/64) a");
    assert_events(&today("_late 0.25 (atom 'a')"), 2, late);
    assert_events(&today("_early 0.75 (atom 'a')"), 2, late);
    assert_events(
        &today("withTime (+ 0.25) (subtract 0.25) (atom 'a')"),
        2,
        late,
    );
}

#[test]
fn signals_are_read_in_the_middle_of_a_query() {
    assert_eq!(
        events(&paper("sinewave"), Arc::new(Time::new(1, 2), 1)),
        ["~ (1/2>1) -1.000"]
    );
    assert_events(&paper("hold 'a'"), 3, "~ (0>3) a");
}

#[test]
fn a_pattern_can_be_written_from_its_query() {
    let code = "pattern $ \\asked -> [event (Just piece) (active e) (end piece - begin piece)
        | piece@(TimeSpan _ _) <- splitSpan asked, e <- query (atom 'a') (piece :: TimeSpan)]";
    let found = events(&paper(code), Arc::new(Time::new(1, 2), 2));
    assert_eq!(found, ["1/2>1 0.500", "1>2 1.000"]);
}

#[test]
fn clashing_names_keep_their_meaning_elsewhere() {
    let control = [Datum::Map(vec![("hold".into(), Datum::Number(2.0))])];
    for pattern in [today("hold 2"), paper("Today.hold 2")] {
        let found = pattern.query(Arc::new(0, 1)).unwrap().into_iter();
        assert_eq!(found.map(|it| it.value).collect::<Vec<_>>(), control);
    }
    assert_events(&today("sinewave :: Pattern Double"), 1, "~ (0>1) 0.500");
}

#[test]
fn the_example_files_load_without_a_word() {
    let piece = include_str!("../../../examples/papers/2024.tidal");
    let all = "d1 $ n $ 0 <$ stack [fig1, fig2, fig3, fig4, fig5, fig5b, fig6, fig7, fig8, fig9]";
    for (text, actions) in [(piece.to_owned(), 4), (format!("{FIGURES}\n{all}"), 1)] {
        let (_, update) = Piece::load(Source::new("example", &text), Options::default());
        let said: Vec<_> = update
            .diagnostics
            .iter()
            .map(|it| it.render(false))
            .collect();
        assert!(said.is_empty(), "{}", said.join("\n"));
        assert_eq!(update.actions.len(), actions);
    }
}
