//! Where Tidal 0.9.10 differs from 1.10. The values are worked out from its definitions.

use super::{assert_grids, error, grid};
use crate::stage::Stage;

#[test]
fn arithmetic_takes_its_structure_from_the_left() {
    assert_eq!(grid("today", r#""0 10" + "1 2 3""#, 6), "1 ~ 2 12 13 ~");
    assert_grids(
        "0.9",
        &[
            (r#""0 10" + "1 2 3""#, "1 12"),
            (r#""0 10" - "1 2 3""#, "-1 8"),
            (r#"2 * "1 2 3""#, "2"),
            (r#""4 6" / "1 2 3""#, "4 3"),
            (r#""4 6" ** "1 2 3""#, "4 36"),
            (r#""7 9" `div` "2 4 5""#, "3 2"),
            (r#""7 9" `mod` "4 5 6""#, "3 4"),
            (r#"min "2 9" "1 5 3""#, "1 5"),
            (r#"max "2 0" "1 5 3""#, "2 5"),
            (r#"slow 2 "1 2" + "10 20""#, "11 ~"),
            (r#"rotR 0.25 "1" + 2"#, "~ 3 ~ ~"),
            (
                r#"fast (1 + 1) $ pure (floor (toRational (1 + 2 :: Pattern Int)))"#,
                "3 3",
            ),
            ("pure (1 + 2 * 3 - 7 `mod` 4 + min 1 2)", "5"),
        ],
    );
}

#[test]
fn operators_on_controls_work_only_on_what_both_sides_set() {
    assert_grids(
        "0.9",
        &[
            (r#"n "1 2" |+| n "10 20 30""#, "n=11 n=22"),
            ("speed 3 |*| speed 2 |-| speed 1 |/| speed 2", "speed=2.5"),
            (r#"s "a" |-| pan 0.2 |/| speed 4"#, "pan=0.2/s=a/speed=4"),
            ("cut 7 |/| cut 2", "cut=3"),
            (r#"s "b" |+| s "d""#, "s=bd"),
            (r#"s "a" |*| s "b""#, "s=b"),
            // They bind more loosely than `<$>`.
            (r#"s "a" # id <$> n 1 |+| n 2"#, "n=3/s=a"),
        ],
    );
    assert!(error("0.9", "cut 1 |/| cut 0").contains("divide by zero"));
}

#[test]
fn names_have_their_old_meanings() {
    assert_grids(
        "0.9",
        &[
            (r#""0*2" + scale 10 20 saw"#, "10 15"),
            (r#"cat ["a", "b"]"#, "a ~"),
            (r#"append "a" "b""#, "a b"),
            (r#"up "0 12""#, "speed=1 speed=2"),
            (r#"struct "x 0 ~" "a""#, "a a ~"),
            (r#"mask ("0 ~" :: Pattern Int) "a b c d""#, "a b ~ ~"),
            (r#"repeatCycles 2 "<a b>""#, "a a"),
            (r#"samples "a b" "1 2 3""#, "a:1 b:2"),
            (r#"spread' _fast "1 4" "a""#, "a ~ a a"),
            (r#"echo 0.25 "a""#, "a a ~ ~"),
            (r#"stut' 2 0.25 (+ 1) "0""#, "0 1 2 ~"),
            (r#"stut 2 0.5 0.5 (s "a")"#, "s=a gain=0.75/s=a ~ ~"),
            (r#"slice 1 4 (s "a")"#, "begin=0.25/end=0.5/s=a"),
            (
                r#"chop 2 (s "a" # begin 0.5)"#,
                "begin=0/end=0.5/s=a begin=0.5/end=1/s=a",
            ),
        ],
    );
}

#[test]
fn values_take_turns_on_a_rhythm() {
    assert_grids(
        "0.9",
        &[
            (r#"fast 2 $ "x ~ x x" <~> "a b""#, "a ~ b a b ~ a b"),
            (r#"1 <<~ "a ~ b c""#, "b ~ c a"),
            (r#"1 ~>> "a ~ b c""#, "c ~ a b"),
            (r#""x x" <~> (silence :: Pattern Int)"#, "~"),
        ],
    );
}

#[test]
fn old_statements_and_types_need_no_hint() {
    let stage = Stage::load(
        "-- tidal 0.9\nbps 3\n\nloud :: ParamPattern -> ParamPattern\nloud = (|*| gain 1.2)\n\n\
         t1 xfade $ loud $ s \"a\" # pan sine1\n\nt2 (xfadeIn 8) $ s \"b\"",
    );
    assert_eq!(stage.update.diagnostics.len(), 0);
    assert_eq!((&*stage.playing(), stage.cps), ("1: a, 2: b", Some(1.5)));
}
