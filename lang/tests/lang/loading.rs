//! What plays when a file is first read.

use tidal_lang::Options;

use crate::stage::Stage;

#[track_caller]
fn assert_plays(text: &str, playing: &str, errors: &[usize]) {
    let stage = Stage::load(text);
    assert_eq!(
        (stage.playing().as_str(), stage.errors().as_slice()),
        (playing, errors),
        "{:?}",
        stage.update.diagnostics
    );
}

#[test]
fn each_stream_plays_its_last_definition_that_works() {
    assert_plays(
        "d1 $ s \"a\"\n\nd2 $ s \"b\"\n\nd1 $ s \"c\"\n\nd1 $ s \"d [\"",
        "1: c, 2: b",
        &[7],
    );
    assert_plays(
        "d1 $ s \"a\"\n\np \"1\" $ s \"b\"\n\np 1 $ s \"c\"",
        "1: c",
        &[],
    );
}

#[test]
fn statements_on_neighbouring_lines_all_count() {
    assert_plays(
        "d1 $ s \"a\"\nd2 $ s \"b\"\nlet x = s \"c\"\ny = x\nd3 y",
        "1: a, 2: b, 3: c",
        &[],
    );
    assert_plays("d1 $ s \"a\"; d2 $ s \"b\"", "1: a, 2: b", &[]);
}

#[test]
fn a_line_in_the_margin_can_go_on_from_the_one_above() {
    assert_plays(
        "d1\n$ fast 2\n-- slower?\n$ s \"a\"\n# gain 1",
        "1: a a",
        &[],
    );
    assert_plays("d1 $ fastcat [\ns \"a\",\ns \"b\"\n]", "1: a b", &[]);
    assert_plays("d1 $ every 2\nrev $ s\n\"a b\"", "1: b a", &[]);
    assert_plays("d1 $ s \"a\nb\"", "1: a b", &[]);
    assert_plays("let x = s \"a\"\n# gain 1\nd1 x", "1: a", &[]);
}

#[test]
fn do_blocks_may_be_laid_out_loosely() {
    assert_plays("do\nd1 $ s \"a\"\nd2 $ s \"b\"", "1: a, 2: b", &[]);
    assert_plays(
        "do\n  let x = \"a\"\n  d1 $ s x\n  # gain 1\n  d2 $ stack [\n  s x\n  ]\n# gain 1",
        "1: a, 2: a",
        &[],
    );
    assert_plays("do { d1 $ s \"a\";\nd2 $ s \"b\"; }", "1: a, 2: b", &[]);
}

#[test]
fn a_fault_costs_only_its_own_statement() {
    assert_plays(
        "My first piece!\nd1 $ s \"a\"\nthis bit is nice\nd2 $ s \"b\"",
        "1: a, 2: b",
        &[1, 3],
    );
    assert_plays("d1 $ (s \"a\"\nd2 $ s \"b\"", "2: b", &[1]);
    assert_plays("d1 $ s \"a\nd2 $ s \"b\"", "2: b", &[1]);
    assert_plays("d1 $ s \"a\" #\nd2 $ s \"b\"", "2: b", &[1]);
    assert_plays(
        "d1 $ stack [\n  s \"a\"\n  ]\n  d2 $ s \"b\"",
        "1: a, 2: b",
        &[],
    );
    assert_plays("let x = s \"a\"\n    y = nonsense\n\nd1 x", "1: a", &[2]);
    assert_plays("{- open\n\nd2 $ s \"b\"", "2: b", &[1]);
    assert_plays("x = s \"a\"\ny = nonsense\nd1 x", "1: a", &[2]);
}

#[test]
fn a_name_means_the_nearest_above_then_the_library_then_the_first_below() {
    assert_plays(
        "x = \"a\"\n\nx = \"b\"\n\nd1 $ s x\n\nx = \"c\"",
        "1: b",
        &[],
    );
    assert_plays(
        "d1 $ rev $ s x\n\nx = \"a b\"\n\nx = \"c\"\n\nrev = id",
        "1: b a",
        &[],
    );
    assert_plays("x = y\n\ny = x\n\nd1 x", "", &[1, 3, 5]);
    assert_plays(
        "go :: Int -> ControlPattern\ngo 0 = s \"a\"\ngo k = fast 2 (go (k - 1))\nd1 $ go 1",
        "1: a a",
        &[],
    );
    assert_plays("x <- return (s \"a\")\nd1 x", "1: a", &[]);
}

#[test]
fn one_offs_do_not_run() {
    let stage = Stage::load("d1 $ s \"a\"\n\nd1 $ s \"b\"\n\nd1 silence\n\nhush");
    assert_eq!(stage.playing(), "1: b");
    assert_eq!(
        stage.update.passed_over.unwrap(),
        "passed over 1 earlier take (line 1), 2 one-off commands (lines 5, 7)"
    );
}

#[test]
fn a_hush_counts_where_a_stream_that_it_stops_comes_back() {
    assert_plays(
        "d1 $ s \"a\"\nd2 $ s \"b\"\nhush\nd1 $ s \"c\"",
        "1: c",
        &[],
    );
    assert_plays("d1 $ s \"a\"\nhush\nd2 $ s \"b\"", "1: a, 2: b", &[]);
    assert_plays(
        "d1 $ s \"a\"\nd2 $ s \"b\"\n\ndo\n  d1 silence\n  d3 $ s \"c\"",
        "2: b, 3: c",
        &[],
    );
}

#[test]
fn the_last_tempo_holds() {
    assert_eq!(
        Stage::load("setcps 1\nd1 $ s \"a\"\nsetcps (1/4)").cps,
        Some(0.25)
    );
}

#[test]
fn with_no_stream_the_last_bare_pattern_plays() {
    assert_plays("s \"a\"\n\ns \"b\"", "1: b", &[]);
    assert_plays("d2 $ s \"a\"\n\ns \"b\"", "2: a", &[]);
}

#[test]
fn options_choose_what_runs() {
    let text = "x = \"a\"\nd1 $ s x\nd2 $ s \"b\"\nd1 silence";
    let (mut literal, mut one_line) = (Options::default(), Options::default());
    literal.literal = true;
    one_line.lines = Some(2..=2);
    assert_eq!(Stage::load_with(text, literal).playing(), "2: b");
    assert_eq!(Stage::load_with(text, one_line).playing(), "1: a");
}

#[test]
fn a_definition_further_down_hides_a_colour() {
    assert_plays("d1 $ gold\n\ngold = s \"a\"", "1: a", &[]);
    assert_plays("d1 $ blend \"a\"\n\nblend = s", "1: a", &[]);
}
