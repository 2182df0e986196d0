//! The papers of 2014, and Tidal 0.4.

use super::assert_grids;
use crate::prompt::Prompt;

#[test]
fn cat_squeezes_and_slowcat_does_not() {
    assert_grids(
        "0.4",
        &[
            ("cat [pure 1, pure 2, pure 3]", "1 2 3"),
            ("density 2 $ cat [pure 1, pure 2]", "1 2 1 2"),
            ("slowcat [pure 1, pure 2]", "1 ~"),
            (
                "stack [pure 1, cat [silence, cat [pure 2, pure 3]]]",
                "1 ~ 2 3",
            ),
            ("cat [pure navy, pure gold]", "#000080 #ffd700"),
            (r#"spread density [1, 2] "a""#, "a ~ a a"),
            (r#"density 0 $ slow 0 "a b""#, "a b"),
            ("density 2 $ Today.cat [pure 1, pure 2]", "1 2"),
        ],
    );
}

#[test]
fn p_parses_a_string() {
    assert_grids(
        "0.4",
        &[
            (r#"p "[a, ~ [b c]]*2""#, "a ~ b c a ~ b c"),
            (r#"p "[a b, x y z]""#, "a+x ~ y b z ~"),
            (r#"density 3 $ p "{a b, x y z}""#, "a+x b+y a+z b+x a+y b+z"),
        ],
    );
}

#[test]
fn applying_keeps_the_structure_of_the_left() {
    assert_grids(
        "0.4",
        &[
            (r#"(+) <$> "1 2 3" <*> "10 20""#, "11 12 23"),
            (r#"(+) <$> "1 2 3" <*> "[10 20, 50]""#, "11+51 12+52 23+53"),
            (r#"(+) <$> "1 2" <*> "~ 10 20""#, "~ 12"),
            (
                r#"sound "a b" |+| speed "1 2 3" |+| speed "4 5 6""#,
                "s=a/speed=4 s=b/speed=5",
            ),
        ],
    );
}

#[test]
fn transformations_are_as_the_paper_draws_them() {
    assert_grids(
        "0.4",
        &[
            (r#"density 3 $ every 3 rev "a b""#, "b a a b a b"),
            (r#"density 4 $ whenmod 4 2 rev "a b""#, "a b a b b a b a"),
            (r#"density 2 $ every 2 ((1/3) <~) "a b c""#, "b c a a b c"),
            (r#"density 4 $ iter 3 "a b c""#, "a b c b c a c a b a b c"),
            (
                r#"density 2 $ superimpose (iter 2) "a b""#,
                "a+a b+b a+b a+b",
            ),
            (r#"density 2 $ brak "a b""#, "~ a b ~ a ~ b ~"),
            (
                r#"jux rev $ sound "a b" |+| pan "0.3""#,
                "pan=0/s=a+pan=1/s=b pan=0/s=b+pan=1/s=a",
            ),
        ],
    );
}

#[test]
fn waves_are_bipolar_unless_their_name_ends_in_1() {
    assert_grids(
        "0.4",
        &[
            (r#""0*4" + sine"#, "0 1 0 -1"),
            (r#""0*4" + sine1"#, "0.5 1 0.5 0"),
            (r#""0*4" + saw"#, "-1 -0.5 0 0.5"),
            (r#""0*4" + tri"#, "-1 0 1 0"),
            (r#""0*4" + square"#, "-1 -1 1 1"),
        ],
    );
}

#[test]
fn a_pattern_can_be_written_as_a_function_of_an_arc() {
    let beats = "Pattern $ \\(from, to) → \
        [((t % 1, t % 1 + 1), (t % 1, t % 1 + 1), t) | t <- [floor from .. ceiling to - 1]]";
    assert_grids(
        "0.4",
        &[
            (&format!("density 3 $ {beats}"), "0 1 2"),
            (
                r#"Pattern $ λa → arc (p "a b") a ++ arc (p "c") a"#,
                "a+c b",
            ),
            (
                r#"mapResultTime (/ 2) (mapQueryTime (* 2) "a b")"#,
                "a b a b",
            ),
        ],
    );
    let mut prompt = Prompt::new();
    prompt.does("-- tidal 0.4");
    assert_eq!(
        prompt.does("arc (pure 'a') (0, 1/2)"),
        "[((0 % 1,1 % 1),(0 % 1,1 % 2),'a')]"
    );
}
