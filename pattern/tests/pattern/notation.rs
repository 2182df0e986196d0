use tidal_pattern::mini::{self, Atom, Form};
use tidal_pattern::{Arc, ArcStr, Colour, Inputs, Note, Span, State, Structure, Time};

use crate::{p, show, values, words};

#[test]
fn steps_share_the_cycle() {
    for (text, cycles, events) in [
        ("a [b c]", 1, "0>1/2 a, 1/2>3/4 b, 3/4>1 c"),
        ("a . b c", 1, "0>1/2 a, 1/2>3/4 b, 3/4>1 c"),
        ("a _ ~ b", 1, "0>1/2 a, 3/4>1 b"),
        ("a@0.3 b@0.7", 1, "0>3/10 a, 3/10>1 b"),
        ("a!2 -", 1, "0>1/3 a, 1/3>2/3 a"),
        ("a b", 2, "0>1/2 a, 1>3/2 a, 1/2>1 b, 3/2>2 b"),
        ("a/2, b*2", 1, "0>2 (0>1) a, 0>1/2 b, 1/2>1 b"),
        ("<a b>", 2, "0>1 a, 1>2 b"),
        ("{a b c}%2", 2, "0>1/2 a, 3/2>2 a, 1/2>1 b, 1>3/2 c"),
        ("a(3,8,1)", 1, "1/4>3/8 a, 5/8>3/4 a, 7/8>1 a"),
        ("[a b]*-1", 1, "1/2>1 a, 0>1/2 b"),
        ("{a b}%1 [c ~]", 1, "0>1/2 a, 1/2>3/4 c"),
    ] {
        assert_eq!(show(&words(text), cycles), events, "{text}");
    }
}

#[test]
fn a_suffix_that_no_step_takes_applies_to_the_sequence() {
    assert_eq!(values(&words("a b(1,2)*2"), 1), ["a", "b", "a", "b"]);
    assert_eq!(values(&p::<i64>("1 2(1,2)*2"), 1), [1, 2, 2]);
    assert_eq!(values(&p::<i64>("[1 2(1,2)*2 ]"), 1), [1, 2, 2]);
}

#[test]
fn words_are_read_as_the_type_asked_for() {
    assert_eq!(
        values(&p::<f64>("-1.5 1e2 1%4 3h e cs4"), 1),
        [-1.5, 100.0, 0.25, 1.5, 0.125, -11.0]
    );
    assert_eq!(
        values(&p::<Note>("e bf3 h"), 1),
        [4.0, -14.0, 0.5].map(Note)
    );
    assert_eq!(
        values(&p::<Time>("0.3 t"), 1),
        [Time::new(3, 10), Time::new(1, 3)]
    );
    assert_eq!(
        values(&p::<bool>("t(2,3) 0"), 1),
        [true, true, false, false]
    );
    assert_eq!(values(&p::<char>("c .. a"), 1), ['c', 'b', 'a']);
    assert_eq!(
        values(&p::<i64>("0 .. <1 -2> 9"), 2),
        [0, 1, 9, 0, -1, -2, 9]
    );
    let colours = values(
        &p::<Colour>("tomato slategrey").map(|colour| colour.to_string()),
        1,
    );
    assert_eq!(colours, ["#ff6347", "#708090"]);
}

#[test]
fn chords_take_voicings() {
    for (text, notes) in [
        ("e'min", &[4, 7, 11][..]),
        ("'maj'5", &[0, 4, 7, 12, 16]),
        ("c'maj'ii", &[7, 12, 16]),
        ("c'maj'o", &[-12, -5, 4]),
        ("c'maj7'd2", &[-5, 0, 4, 11]),
        ("d'unknown", &[2]),
    ] {
        assert_eq!(values(&p::<i64>(text), 1), notes, "{text}");
    }
}

#[test]
fn inputs_are_read_at_each_query() {
    let inputs = Inputs::from([("level".into(), 0.5.into())]);
    let mut events = Vec::new();
    p::<f64>("^level ^unset")
        .query_with(&Arc::new(0, 1), &State::new(&inputs), &mut events)
        .unwrap();
    assert_eq!(
        events.iter().map(|event| event.value).collect::<Vec<_>>(),
        [0.5]
    );
}

#[test]
fn events_say_where_they_were_written_only_if_asked() {
    let at = |text, offset| {
        mini::parse_at::<i64>(text, 7, offset)
            .unwrap()
            .to_pattern()
            .unwrap()
    };
    let sums = at("1 22", 10).app(&at("3", 20), Structure::Left, |a, b| a + b);
    let mut events = sums.query(Arc::new(0, 1)).unwrap();
    sums.query_with(
        &Arc::new(0, 1),
        &State::default().with_spans(true),
        &mut events,
    )
    .unwrap();
    assert_eq!(events[1].context.spans(), []);
    assert_eq!(
        events[3].context.spans(),
        [Span::new(7, 12..14), Span::new(7, 20..21)]
    );
}

#[test]
fn the_tree_can_be_rewritten() {
    let mut tree = mini::parse::<ArcStr>("a b@3").unwrap();
    let Form::Sequence(steps) = &mut tree.form else {
        panic!("{tree:?}")
    };
    steps.reverse();
    assert_eq!(show(&tree.to_pattern().unwrap(), 1), "0>3/4 b, 3/4>1 a");
}

#[track_caller]
fn refused<T: Atom>(text: &str, at: usize, marked: &str, message: &str) {
    let error = mini::mini::<T>(text).unwrap_err();
    let place = error.span().unwrap().range();
    assert_eq!(
        (place.start, &text[place], error.message()),
        (at, marked, message)
    );
}

#[test]
fn errors_name_the_place_and_the_cause() {
    refused::<ArcStr>("bd [sn", 3, "[", "this `[` is never closed");
    refused::<ArcStr>("bd sn]", 5, "]", "this `]` closes nothing");
    refused::<ArcStr>(
        "cp(3,8,<2)",
        7,
        "<",
        "this `<` is still open at the next `)`",
    );
    refused::<ArcStr>("bd* ", 2, "*", "`*` needs a number after it");
    refused::<ArcStr>("bd(3,8)*2 sn", 7, "*", "this `*` has no step to work on");
    refused::<ArcStr>(
        "bd(3)",
        2,
        "(3)",
        "a Euclidean rhythm needs a number of pulses and a number of steps",
    );
    refused::<ArcStr>(
        "bd*1%0",
        3,
        "1%0",
        "a fraction cannot have zero below the line",
    );
    refused::<ArcStr>(
        "é \u{1b}",
        3,
        "\u{1b}",
        "this `\\u{1b}` has no meaning in mini-notation",
    );
    refused::<Note>(
        "<0 1 ¤>*8",
        5,
        "¤",
        "this `¤` has no meaning in mini-notation",
    );
    refused::<Note>("c'", 1, "'", "`'` needs the name of a chord after it");
    refused::<f64>("1 bad2x [1 zz]", 11, "zz", "`zz` is not a number");
    refused::<f64>("1e999", 0, "1e999", "a number can have at most 400 digits");
    refused::<i64>(
        "[1 2.5]",
        3,
        "2.5",
        "a whole number is wanted here, not `2.5`",
    );
    refused::<i64>(
        "-2.5",
        0,
        "-2.5",
        "a whole number is wanted here, not `-2.5`",
    );
    refused::<bool>("t x", 2, "x", "`x` is not true or false");
    refused::<Colour>("red reddish", 4, "reddish", "`reddish` is not a colour");
}

#[test]
fn huge_counts_are_refused_where_they_are_written() {
    let too_many = "this makes more than 100000 steps";
    refused::<ArcStr>("b a!99999999999999999999", 2, "a", too_many);
    refused::<ArcStr>("b a(3,99999999)", 2, "a(3,99999999)", too_many);
    refused::<f64>("0 .. 999999999", 0, "0 .. 999999999", too_many);
    refused::<i64>(
        &"[".repeat(100_000),
        48,
        "[",
        "brackets can be at most 48 deep",
    );
}
