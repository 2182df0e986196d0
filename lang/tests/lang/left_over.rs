//! The lines that remain when the first line of a statement is commented out.

use crate::stage::Stage;

#[test]
fn the_stream_stops_and_its_other_lines_join_nothing() {
    for gap in ["\n", "\n\n"] {
        for second in [
            "d2 $ s \"hh\"\n  # s \"cp\"",
            "d2 $ s \"hh\"\n-- # gain 1\n# s \"cp\"\n# speed 2",
            "d2\n  $ s \"cp\"",
            "d2 $ fast 1 $\n  s \"cp\"",
            "d2 $ stack [\n  s \"cp\",\n  silence\n] # s \"cp\"",
        ] {
            let piece = |mark| format!("d1 $ s \"bd\"{gap}{mark}{second}\nd3 $ s \"sn\"");
            let mut stage = Stage::load(&piece(""));
            assert_eq!(stage.playing(), "1: bd, 2: cp, 3: sn");
            stage.save(&piece("-- "));
            assert_eq!(
                (stage.playing(), stage.errors()),
                ("1: bd, 3: sn".into(), vec![]),
                "{second}"
            );
        }
    }
}

#[test]
fn the_same_holds_inside_a_do() {
    let stage =
        Stage::load("do\n  d1 $ s \"bd\"\n  -- d2 $ s \"hh\"\n    # s \"cp\"\n  d3 $ s \"sn\"");
    assert_eq!(stage.playing(), "1: bd, 3: sn");
}

#[test]
fn other_comments_interrupt_nothing() {
    for piece in [
        "d1 $ s \"bd\"\n-- # gain 2\n  # s \"cp\"",
        "d1 $ s \"bd\"\n-- all the drums\n  # s \"cp\"",
        "d1 $ s \"bd\"\n-- d1 $ s \"sn\"\n  # s \"cp\"",
        "d1\n-- d2\n  $ s \"cp\"",
        "d1 $\n-- d2 $\n  s \"cp\"",
        "-- d2 $ s \"hh\"\nd1 $ s \"bd\"\n  # s \"cp\"",
    ] {
        assert_eq!(Stage::load(piece).playing(), "1: cp", "{piece}");
    }
}
