//! The paper of 2010, section by section. A grid here is one period, a word to a step.

use super::{assert_grids, error};
use crate::prompt::Prompt;
use crate::stage::Stage;

#[test]
fn a_pattern_is_a_function_of_the_step() {
    let mut prompt = Prompt::new();
    prompt.does("-- tidal 2010");
    prompt.does("p = Pattern {at = \\n → [Just ((n `mod` 3) * 5)],\n  period = Just 3}");
    assert_eq!(
        prompt.does("(at p 2, at p 5, at p (-1), period p)"),
        "([Just 10],[Just 10],[Just 10],Just 3)"
    );
    prompt.does("early p n = Pattern (\\t -> at p (t + n)) (period p)");
    assert_eq!(prompt.does("at (early p 1) 0"), "[Just 5]");
    assert_eq!(prompt.does("at (\"1 ~\" :: Pattern Int) 1"), "[Nothing]");
}

#[test]
fn what_has_no_period_never_repeats() {
    let mut prompt = Prompt::new();
    prompt.does("-- tidal 2010");
    prompt.does("long = cat [\"7 8\", Pattern (\\n -> [Just n]) Nothing, \"9\"]");
    assert_eq!(
        prompt.does("(period long, concatMap (at long) [0, 1, 2, 1002])"),
        "(Nothing,[Just 7,Just 8,Just 0,Just 1000])"
    );
}

#[test]
fn generators_are_given_their_period() {
    assert_grids(
        "2010",
        &[
            ("sine1 4", "0.5 1 0.5 0"),
            ("sine 4", "0 1 0 -1"),
            ("square1 4", "0 0 1 1"),
            ("triangle1 4", "0 0.5 1 0.5"),
            ("tween 2.0 4.0 5", "2 2.5 3 3.5 4"),
            ("tween 2 4 1", "2"),
        ],
    );
}

#[test]
fn polymetry_is_by_repetition_or_by_padding() {
    assert_grids(
        "2010",
        &[
            (r#""[a b c, x y]""#, "a+x b+y c+x a+y b+x c+y"),
            (r#""{a b c, x y}""#, "a+x ~ b y c ~"),
            (r#""[{a ~ c, m}, x y]""#, "a+m+x y c+x a+m+y x c+y"),
            (r#""a [b c] d""#, "a b c d"),
        ],
    );
}

#[test]
fn combinators_count_in_steps() {
    assert_grids(
        "2010",
        &[
            ("cat [tween 0 1 3, tween 5 4 2]", "0 0.5 1 5 4"),
            ("rev (sine1 4)", "0 0.5 1 0.5"),
            (r#"palindrome "a b c""#, "a b c c b a"),
            (r#"1 `rotL` "a b c""#, "b c a"),
            (r#"every 3 (1 `rotR`) "a b c""#, "a b c a b c c a b"),
            (r#"every 2 ((+ 0.5) <$>) "0.1 0""#, "0.1 0 0.6 0.5"),
            (r#"combine ["a b", "x ~ y"]"#, "a+x b a+y b+x a b+y"),
            (r#"stack ["a b", "x ~ y"]"#, "a+x b a+y b+x a b+y"),
            (r#"onsets "a b ~ [c, d] e ~""#, "a ~ ~ c+d ~ ~"),
            (r#"onsets "a b ~ c""#, "~ ~ ~ c"),
            (
                r#"combine [(+ 10) <$> onsets p, p] where p = "1 2 ~""#,
                "1+11 2 ~",
            ),
        ],
    );
}

#[test]
fn applying_uses_every_value_and_no_more_often_than_it_must() {
    assert_grids(
        "2010",
        &[
            (r#"(+) <$> "10 20" <*> "1 2 3""#, "11 22 13 21 12 23"),
            (r#"(+) <$> "[10, 20]" <*> "[1, 2, 3] ~""#, "11+13+22 ~"),
            (
                r#"blend 0.5 <$> "lime black" <*> "black""#,
                "#00bc00 #000000",
            ),
        ],
    );
}

#[test]
fn parameters_merge_step_by_step() {
    assert_grids(
        "2010",
        &[
            (
                r#"n "1 2" ~~ s "a ~ c""#,
                "n=1/s=a n=2 n=1/s=c n=2/s=a n=1 n=2/s=c",
            ),
            (r#"s "a ~ b" # speed 2"#, "s=a/speed=2 ~ s=b/speed=2"),
            (
                r#"s "a" ~~ onset ((* 0.02) <$> sine 4)"#,
                "nudge=0/s=a nudge=0.02/s=a nudge=0/s=a nudge=-0.02/s=a",
            ),
        ],
    );
}

#[test]
fn a_stream_plays_four_steps_to_a_cycle() {
    let stage = Stage::load("-- tidal 2010\nd1 $ s \"a b c\"\np \"own\" $ s \"u v w x y z\"");
    assert_eq!(stage.playing(), "1: a b c a, own: u v w x");
}

#[test]
fn so_does_a_stream_to_a_synthesiser() {
    let stage = Stage::load(
        "-- tidal 2010\n\
         organ = OscShape {path = \"/pipe\", params = [S \"s\" Nothing], timestamp = True}\n\n\
         play ← stream \"127.0.0.1\" 7000 organ\n\n\
         play $ makeS organ \"s\" \"a ~ c\" ~~ makeT organ (sine1 5)",
    );
    assert_eq!(stage.playing(), "1 of 127.0.0.1:7000: a c a");
}

#[test]
fn bad_input_names_its_cause() {
    for (code, message) in [
        (r#""a b*2""#, "case:1:4"),
        (r#""<a b>""#, "notation of 2010 does not have this"),
        ("sine1 0", "wave needs a period of 1 step or more"),
        ("tween 0 1 (-1)", "`tween` needs 1 step or more"),
        ("Pattern {at = const []}", "are `at` and `period`"),
        (
            "Pattern (const [Just 1]) (Just 0)",
            "period has to be 1 step or more",
        ),
    ] {
        let found = error("2010", code);
        assert!(found.contains(message), "{found}");
    }
    let layers = [101, 103, 107, 109, 113].map(|period| "a ".repeat(period));
    let found = error("2010", &format!("\"[{}]\"", layers.join(",")));
    assert!(found.contains("period of this is more than"), "{found}");
}
