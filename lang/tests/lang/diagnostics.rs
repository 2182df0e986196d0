//! The wording of errors.

use tidal_lang::{Options, Source, check};

fn told(code: &str) -> String {
    let diagnostics = check(Source::new("live.tidal", code), Options::default());
    diagnostics
        .iter()
        .map(|diagnostic| diagnostic.render(false))
        .collect::<Vec<_>>()
        .join("\n")
}

fn each_told(codes: &[&str]) -> String {
    codes
        .iter()
        .map(|code| told(code))
        .collect::<Vec<_>>()
        .join("\n\n")
}

#[test]
fn names() {
    insta::assert_snapshot!(each_told(&[
        r#"d1 $ evry 2 rev $ s "bd""#,
        r#"d1 $ degradeby 0.2 $ s "bd""#,
        "let groove = s \"bd\"\nd1 grove",
        "let groove = s 3\nd1 groove",
        "d1 $ s (\"bd\" :: Patern String)",
    ]));
}

#[test]
fn syntax() {
    insta::assert_snapshot!(each_told(&[
        r#"d1 $ (s "bd""#,
        r#"d1 $ s "bd")"#,
        r#"d1 $ s "bd"#,
        r#"d1 $ s "bd" #"#,
        r#"d1 $ stack [s "bd", ]"#,
        "d1 $ s 'bd'",
        "d1 $ s \"bd\"\n\n  # gain 1",
        r#"d1 $ s "bd" # gain (.5 + )"#,
        r#"d1 $ if True then s "bd""#,
    ]));
}

#[test]
fn mini_notation() {
    insta::assert_snapshot!(each_told(&[
        r#"d1 $ s "bd [sn""#,
        r#"d1 $ stack [s "bd*2", n "<0 1 ¤>*8" # s "arpy"]"#,
        r#"d1 $ iter "2.5" $ s "bd sn""#,
        "d1 $ s \"bd \\\n  \\sn & hh\"",
        "let tune = \"c e zz\"\nd1 $ n tune",
    ]));
}

#[test]
fn types() {
    insta::assert_snapshot!(each_told(&[
        r#"d1 $ s "bd" # speed"#,
        r#"d1 $ s "bd" # speed -1"#,
        r#"d1 $ s "bd" # rev"#,
        r#"d1 $ s "bd" speed 2"#,
        r#"d1 $ s "bd" $ speed 2"#,
        r#"d1 $ every 2 (speed 2) $ s "bd""#,
        r#"d1 $ every rev 2 $ s "bd""#,
        r#"d1 $ every 2 fast $ s "bd""#,
        r#"d1 $ chop 2.5 $ s "bd""#,
        r#"d1 $ stack (s "bd")"#,
        r#"d1 $ rotL "0.5" $ s "bd""#,
        "d1 $ s 3",
        "let f x = f",
    ]));
}

#[test]
fn evaluation() {
    insta::assert_snapshot!(each_told(&[
        "d1 $ n (pure (head []))",
        r#"d1 $ rotL (1 / 0) $ s "bd""#,
        "d1 $ n (fastFromList [0 ..])",
        "d1 $ n (floor sine)",
        "f 1 = s \"bd\"\nd1 $ f 2",
    ]));
}

#[test]
fn control_characters_do_not_reach_the_terminal() {
    for code in [
        "d1 $ s \"\u{1b}[2J\u{9b}\" \u{7}",
        "d1 $ error \"\\27[2J\"",
        "d1 $ s \"a\u{1b}\"",
    ] {
        let told = told(code);
        assert!(
            !told.is_empty() && told.chars().all(|c| c == '\n' || !c.is_control()),
            "{told:?}"
        );
    }
}

#[test]
fn first_mistakes() {
    insta::assert_snapshot!(each_told(&[
        "d1 $ s bd",
        r#"d17 $ s "bd""#,
        r#"d1 $ s "bd" # reverb 0.5"#,
        r#"d1 $ s "bd" # gian 1"#,
        r#"d1 $ zzyzx $ s "bd""#,
        r#"d1 $ every 4 fast 2 $ s "bd""#,
        r#"d1 $ s "bd" # lpf"#,
        r#"d1 $ s "bd" # gain .5"#,
        "// a comment",
        r#"s("bd sn").fast(2)"#,
        r#"d1 $ n (scale "<minor majr>" "0 2") # s "arpy""#,
        r#"d1 $ n "c'maj e'mjor'i" # s "arpy""#,
    ]));
}

#[test]
fn known_scales_and_chords_get_no_advice() {
    for code in [
        r#"d1 $ n (scale "<minPent major>/2 ~ _" "0 2") # note "c'maj'4 e'<min dom7> 0'7sus4""#,
        "let scale = getScale [(\"mine\", [0, 3])]\n\nd1 $ n (scale \"mine\" \"0 2\")",
    ] {
        assert_eq!(told(code), "");
    }
}
