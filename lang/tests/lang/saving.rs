//! What changes when a file is saved.

use crate::stage::Stage;

const TWO: &str = "d1 $ s \"a\"\nd2 $ s \"b\"\n";

#[test]
fn an_edited_take_plays_wherever_it_stands() {
    let mut stage = Stage::load("d1 $ s \"a\"\n\nd1 $ s \"b\"\n\nd1 $ s \"c\"");
    assert_eq!(
        stage
            .save("d1 $ s \"a\"\n\nd1 $ s \"x\"\n\nd1 $ s \"c\"")
            .playing(),
        "1: x"
    );
}

#[test]
fn spacing_comments_and_order_are_no_change() {
    let mut stage = Stage::load(TWO);
    assert!(
        stage
            .save("-- new\nd2 $\n  s \"b\" {- here -}\n\n\nd1$s\"a\"")
            .update
            .actions
            .is_empty()
    );
}

#[test]
fn a_deleted_stream_stops_and_no_older_take_returns() {
    let mut stage = Stage::load("d1 $ s \"a\"\nd1 $ s \"b\"\nd2 $ s \"c\"");
    assert_eq!(
        stage
            .save("d1 $ s \"a\"\n-- d1 $ s \"b\"\nd2 $ s \"c\"")
            .playing(),
        "2: c"
    );
}

#[test]
fn a_new_hush_fires_once_and_is_undone_when_deleted() {
    let mut stage = Stage::load(&format!("{TWO}hush\n"));
    assert_eq!(stage.save(&format!("hush\n{TWO}hush\n")).playing(), "");
    assert_eq!(
        stage
            .save(&format!("hush\n{TWO}hush\nd3 $ s \"c\""))
            .playing(),
        "3: c"
    );
    assert_eq!(
        stage.save(&format!("{TWO}hush\nd3 $ s \"c\"")).playing(),
        "1: a, 2: b, 3: c"
    );
}

#[test]
fn a_playing_statement_follows_its_definitions() {
    let piece = |sound| format!("x = \"{sound}\"\n\ny = s x\n\nd1 y\n\nd2 y\n\nd2 $ s \"b\"");
    let mut stage = Stage::load(&piece("a"));
    assert_eq!(stage.save(&piece("c")).playing(), "1: c, 2: b");
}

#[test]
fn a_mistake_in_a_definition_brings_no_older_one_back() {
    let piece = |last| format!("let x = s \"a\"\n\nlet x = {last}\n\nd1 x");
    let mut stage = Stage::load(&piece("s \"b\""));
    for mistake in ["(s \"b\"", "ss \"b\""] {
        assert_eq!(
            (
                stage.save(&piece(mistake)).playing().as_str(),
                stage.errors()
            ),
            ("1: b", vec![3])
        );
    }
    assert_eq!(stage.save(&piece("s \"c\"")).playing(), "1: c");
}

#[test]
fn a_definition_that_fails_its_user_leaves_the_stream_playing() {
    let piece = |definition| format!("{definition}\n\nd1 $ s x");
    for mistake in ["x = \"a [\"", "x = True", "y = \"a\""] {
        let mut stage = Stage::load(&piece("x = \"a\""));
        assert_eq!(stage.save(&piece(mistake)).playing(), "1: a", "{mistake}");
        assert_eq!(stage.errors().len(), 1);
        assert_eq!(
            stage.save(&piece("x = \"b\"")).playing(),
            "1: b",
            "{mistake}"
        );
    }
}

#[test]
fn a_faulty_statement_leaves_its_stream_playing_until_it_is_mended_or_deleted() {
    for mistake in [
        "d1 $ s \"a [\"",
        "dd1 $ s \"a\"",
        "d1 $ (s \"a\"",
        "d1 $ s \"a",
        "d1 $ s \"a\" #",
        "d3 $ s \"a\" ]",
        "d1 $",
    ] {
        let mut stage = Stage::load(TWO);
        let broken = format!("{mistake}\nd2 $ s \"b\"\n");
        assert_eq!(
            (stage.save(&broken).playing().as_str(), stage.errors()),
            ("1: a, 2: b", vec![1]),
            "{mistake}"
        );
        assert_eq!(
            stage.save(&format!("{broken}d4 $ s \"c\"")).playing(),
            "1: a, 2: b, 4: c",
            "{mistake}"
        );
        assert_eq!(stage.save("d2 $ s \"b\"").playing(), "2: b", "{mistake}");
    }
}

#[test]
fn a_fault_does_not_keep_a_deleted_neighbour_alive() {
    assert_eq!(
        Stage::load(TWO).save("d1 $ evry 2 rev $ s \"a\"").playing(),
        "1: a"
    );
}

#[test]
fn a_statement_plays_once_the_name_that_it_lacked_is_defined() {
    let mut stage = Stage::load("d1 $ s \"a\"");
    assert_eq!(stage.save("d1 x").playing(), "1: a");
    assert_eq!(stage.save("x = s \"b\"\n\nd1 x").playing(), "1: b");
}

#[test]
fn an_older_take_that_comes_to_work_does_not_take_over() {
    let mut stage = Stage::load("d1 x\n\nd1 $ s \"a\"");
    assert_eq!(
        stage.save("x = s \"b\"\n\nd1 x\n\nd1 $ s \"a\"").playing(),
        "1: a"
    );
}

#[test]
fn a_line_taken_out_of_a_do_stops() {
    let mut stage = Stage::load("do\n  d1 $ s \"a\"\n  d2 $ s \"b\"");
    assert_eq!(
        stage
            .save("do\n  d1 $ s \"a\"\n  -- d2 $ s \"b\"")
            .playing(),
        "1: a"
    );
}

/// Definitions, and the start of a bare pattern that uses them. Each mentions a stream function.
const NO_STREAMS: [(&str, &str); 7] = [
    ("let f p = id p", "f $"),
    ("let f = \\d1 -> d1", "f $"),
    ("let d1 = id", "d1 $"),
    ("let unused = d1", ""),
    ("let unused x = p 2 (fast 2 x)", ""),
    ("d2 silence", ""),
    ("d2 $ oops", ""),
];

#[test]
fn an_edited_bare_pattern_plays_if_it_would_on_load() {
    for (definitions, start) in NO_STREAMS {
        let piece = |sounds| format!("{definitions}\n\n{start} s \"{sounds}\"");
        let mut stage = Stage::load(&piece("bd sn"));
        assert_eq!(stage.playing(), "1: bd sn", "{definitions}");
        assert_eq!(
            stage.save(&piece("hh cp")).playing(),
            "1: hh cp",
            "{definitions}"
        );
    }
}

#[test]
fn a_bare_pattern_follows_a_definition_with_a_parameter_called_p() {
    let piece = |change| format!("let f p = {change} p\n\nf $ s \"bd sn\"");
    let mut stage = Stage::load(&piece("rev"));
    assert_eq!(stage.playing(), "1: sn bd");
    assert_eq!(stage.save(&piece("fast 2")).playing(), "1: bd sn bd sn");
}

#[test]
fn an_edited_bare_pattern_takes_over_no_stream_however_that_is_written() {
    for stream in [
        "let go = d1\n\ngo",
        "let go x = p 1 (id x)\n\ngo",
        "c1",
        "Today.d1",
        "mapM_ d1 . replicate 1",
    ] {
        let piece = |sound| format!("{stream} $ s \"a\"\n\ns \"{sound}\"");
        let mut stage = Stage::load(&piece("b"));
        assert_eq!(stage.playing(), "1: a", "{stream}");
        assert_eq!(stage.save(&piece("c")).playing(), "1: a", "{stream}");
    }
}

#[test]
fn an_edited_bare_pattern_does_not_take_over_from_a_faulty_statement() {
    for mistake in ["d1 $ s \"a", "dd1 $ s \"a\"", "d1 $ s \"a [\"", "d1"] {
        let piece = |bare, stream| format!("s \"{bare}\"\n\nlet x = 1\n\n{stream}");
        let mut stage = Stage::load(&piece("b", "d1 $ s \"a\""));
        assert_eq!(
            stage.save(&piece("c", mistake)).playing(),
            "1: a",
            "{mistake}"
        );
        assert_eq!(
            stage.save(&piece("d", mistake)).playing(),
            "1: a",
            "{mistake}"
        );
    }
}

#[test]
fn a_fault_keeps_the_streams_of_the_users_own_functions_playing() {
    let piece = |first| format!("let one = d1\n\nlet on n x = p n x\n\n{first}\n  on 2 $ s \"b\"");
    let mut stage =
        Stage::load("let one = d1\n\nlet on n x = p n x\n\none $ s \"a\"\non 2 $ s \"b\"");
    assert_eq!(stage.playing(), "1: a, 2: b");
    assert_eq!(
        stage.save(&piece("one $ s \"a\" #")).playing(),
        "1: a, 2: b"
    );
    assert_eq!(stage.errors().len(), 1);
}

#[test]
fn a_parameter_that_two_statements_share_keeps_no_deleted_stream_alive() {
    let line = |stream, rest| format!("d{stream} $ (\\p -> id p) $ s {rest}\n");
    let mut stage = Stage::load(&(line(1, "\"a\"") + &line(2, "\"b\"")));
    assert_eq!(stage.save(&line(2, "oops")).playing(), "2: b");
}
