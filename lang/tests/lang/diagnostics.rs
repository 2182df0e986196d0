//! Errors: their wording, and what a program can read of them.

use tidal_lang::{Diagnostic, Options, Severity, Source, check};
use tidal_pattern::error::{ErrorKind, NameError, ValueError};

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

#[test]
fn a_diagnostic_can_be_read_as_data() {
    let text = "-- ½\nd1 $ s \"é\" # gian 1";
    let [fault] = &check(Source::new("live.tidal", text), Options::default())[..] else {
        panic!("there should be one fault");
    };
    let name = "gian".to_owned();
    assert_eq!(
        fault.kind(),
        &ErrorKind::Name(NameError::Undefined { name })
    );
    assert_eq!(
        (fault.severity(), fault.source().name()),
        (Severity::Error, "live.tidal")
    );
    assert_eq!(
        (fault.line(), fault.column(), fault.range()),
        (2, 14, 20..24)
    );
    assert_eq!(fault.hint(), Some("Did you mean `gain`?"));
    assert_eq!(fault.replacement(), Some((20..24, "gain")));
}

#[test]
fn a_replacement_mends_its_fault() {
    let cases = [
        (
            r#"d1 $ evry 2 rev $ s "bd""#,
            r#"d1 $ every 2 rev $ s "bd""#,
        ),
        (
            r#"d1 $ jux ( rrev ) $ s "bd""#,
            r#"d1 $ jux ( rev ) $ s "bd""#,
        ),
        (r#"d1 $ n "0 (irnd 8)""#, r#"d1 $ n "0 (irand 8)""#),
        ("d1 $ s bd", r#"d1 $ s "bd""#),
        (r#"d17 $ s "bd""#, r#"p 17 $ s "bd""#),
        (r#"d1 $ s "bd" $ speed 2"#, r#"d1 $ s "bd" # speed 2"#),
        (r#"d1 $ (s "bd" -- open"#, r#"d1 $ (s "bd") -- open"#),
        (r#"d1 $ s "bd")"#, r#"d1 $ s "bd""#),
        (r#"d1 $ stack [s "bd", ]"#, r#"d1 $ stack [s "bd" ]"#),
        ("// a comment", "-- a comment"),
        (r#"d1 $ s "bd\t[sn cp""#, r#"d1 $ s "bd\t[sn cp]""#),
        (r#"d1 $ s "bd\tsn> cp""#, r#"d1 $ s "bd\tsn cp""#),
        (
            r#"d1 $ n (scale "majr" "0")"#,
            r#"d1 $ n (scale "major" "0")"#,
        ),
        (r#"d1 $ n "e'mjor'i""#, r#"d1 $ n "e'major'i""#),
        (
            r#"d1 $ s "bd" |=| n 1"#,
            "-- tidal 0.9\nd1 $ s \"bd\" |=| n 1",
        ),
    ];
    for (faulty, mended) in cases {
        let diagnostics = check(Source::new("live.tidal", faulty), Options::default());
        let (bytes, text) = diagnostics
            .iter()
            .find_map(Diagnostic::replacement)
            .expect(faulty);
        let mut edited = faulty.to_owned();
        edited.replace_range(bytes, text);
        assert_eq!((edited.as_str(), told(mended).as_str()), (mended, ""));
    }
}

#[test]
fn a_users_own_error_is_not_taken_for_one_with_the_same_words() {
    let text = r#"d1 $ error "`x` is not defined""#;
    let faults = check(Source::new("live.tidal", text), Options::default());
    assert!(matches!(
        faults[0].kind(),
        ErrorKind::Value(ValueError::Raised { .. })
    ));
}

#[test]
fn the_places_in_a_text_do_not_depend_on_what_else_has_been_read() {
    let place = |text| Source::new("live.tidal", text).span(0..2);
    let (first, other, again) = (place("d1"), place("d2"), place("d1"));
    assert_eq!(first, again);
    assert!(!Source::new("live.tidal", "d1").holds(other));
}
