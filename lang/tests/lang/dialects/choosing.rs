//! The first line, the option, and the hint for a file that looks old.

use tidal_lang::{Dialect, Options};

use super::assert_grids;
use crate::stage::Stage;

const HALVES: &str = "d1 $ s (cat [\"a\", \"b\"])\n";

/// The dialect that a piece is advised to name.
fn advised(stage: &Stage) -> Option<String> {
    let advice = |message: &str| Some(message.split_once("`-- tidal ")?.1.replace('`', ""));
    (stage.update.diagnostics.iter()).find_map(|each| advice(each.message()))
}

#[test]
fn the_first_line_comes_before_the_option() {
    for (first, dialect, playing) in [
        ("", Dialect::Today, "1: a"),
        ("", Dialect::V0_4, "1: a b"),
        ("-- tidal 0.4", Dialect::Today, "1: a b"),
        ("--Tidal 2014 ", Dialect::Today, "1: a b"),
        ("-- tidal 0.4.3", Dialect::V0_9, "1: a b"),
        ("-- tidal 1.9", Dialect::V0_4, "1: a"),
        ("\n-- tidal 0.4", Dialect::Today, "1: a"),
        ("-- tidal jam", Dialect::Today, "1: a"),
        ("-- tidal 0.4 was fun", Dialect::Today, "1: a"),
    ] {
        let mut options = Options::default();
        options.dialect = dialect;
        let stage = Stage::load_with(&format!("{first}\n{HALVES}"), options);
        assert_eq!(stage.playing(), playing, "{first}");
        assert!(stage.update.diagnostics.is_empty(), "{first}");
    }
}

#[test]
fn a_save_changes_the_dialect_but_a_mistake_in_its_name_does_not() {
    let mut stage = Stage::load(HALVES);
    let named = |name: &str| format!("-- tidal {name}\n{HALVES}");
    assert_eq!(stage.save(&named("0.4")).playing(), "1: a b");
    assert_eq!(stage.save(&named("0.44")).playing(), "1: a b");
    assert_eq!(stage.errors(), [1]);
    assert_eq!(
        stage.update.diagnostics[0].message(),
        "`0.44` is not a dialect; the dialects are today, 2010, 0.4, 0.9, 2024, mixed"
    );
    assert_eq!(stage.save(HALVES).playing(), "1: a");
}

#[test]
fn an_old_piece_starts_at_one_cycle_a_second_unless_it_sets_a_tempo() {
    let old = format!("-- tidal 0.9\n{HALVES}");
    assert_eq!(Stage::load(&old).cps, Some(1.0));
    assert_eq!(Stage::load(&format!("{old}\ncps 0.3")).cps, Some(0.3));
    let mut stage = Stage::load(HALVES);
    assert_eq!(stage.cps, None);
    assert_eq!(stage.save(&old).cps, Some(1.0));
    assert!(stage.save(&old).update.actions.is_empty());
    assert_eq!(stage.save(HALVES).cps, Some(0.575));
    let mut stage = Stage::load(&format!("{HALVES}\nsetcps 0.3"));
    assert_eq!(stage.save(&format!("{old}\nsetcps 0.3")).cps, Some(0.3));
}

#[test]
fn a_file_that_looks_old_is_told_once_what_to_add() {
    for (piece, dialect) in [
        ("d1 $ s \"a\" # pan (scale 0 1 sine)", "0.9"),
        ("cps 0.5\n\nd1 $ s \"a\" # n 1 |+| n 2", "0.9"),
        ("d1 $ s \"a\" |+| pan sine1", "0.4"),
        ("d1 $ sound \"a\" |+| vowel \"e\"", "0.4"),
        ("d1 $ s \"a\" ~~ pan \"0 1\"", "2010"),
        ("drawGray $ sine1 8", "2010"),
    ] {
        let mut stage = Stage::load(piece);
        assert_eq!(advised(&stage).as_deref(), Some(dialect), "{piece}");
        assert_eq!(advised(stage.save(&format!("{piece}\n\nhush"))), None);
        let followed = Stage::load(&format!("-- tidal {dialect}\n{piece}"));
        assert!(followed.update.diagnostics.is_empty(), "{piece}");
    }
}

#[test]
fn a_modern_file_is_not() {
    for piece in [
        include_str!("../../../../examples/live.tidal"),
        "d1 $ n (scale \"major\" \"0 2\" |+| \"0 12\") |+| s \"a\" # cps 1",
        "d1 $ n \"0 2\" |+| n 12 |+| s \"a\"",
        "d1 $ qtrigger 1 $ s \"a\"",
        "setcps 1\n\nd1 $ s \"a\" # pan sine1",
        "d1 $ e 3 8 $ s \"a\" |+ n 1",
        "bps beats = setcps (beats / 4)\n\nbps 2",
        "-- sine1 16 and scale 0 1\nd1 $ s \"sine1\" # pan (tween 0 1 4)",
        "-- tidal today\nd1 $ s \"a\" # pan sine1",
    ] {
        assert_eq!(advised(&Stage::load(piece)), None, "{piece}");
    }
}

#[test]
fn names_that_clash_with_nothing_need_no_dialect() {
    assert_grids(
        "today",
        &[
            ("tween 0 1 3", "0 0.5 1"),
            (r#"combine ["a b", "x y z"]"#, "a+x b+y a+z b+x a+y b+z"),
            (r#"onsets "a b ~ c d ~""#, "a ~ ~ c ~ ~"),
            (r#"1 <<~ "a ~ b c""#, "b ~ c a"),
            (r#""a" >+< "b""#, "a+b"),
            (r#"pure (period (fastcat ["a", "b"]))"#, "2"),
        ],
    );
}
