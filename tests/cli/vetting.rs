//! `check --sounds`.

use crate::studio::{Outcome, Studio};

fn vet(studio: &Studio, code: &str, flags: &[&str]) -> Outcome {
    studio.run_on(code, "check", &[&["--sounds"], flags].concat())
}

#[test]
fn what_is_missing_stood_in_for_or_unused_is_listed() {
    let studio = Studio::new();
    let code = "d1 $ s \"bd sn kick click\"\n\nd2 $ s \"clickk\" # pF \"wobble\" 1\n\n\
                d2 $ s \"click\" # portamento 1 # lpf 500\n\nonce $ s \"clickk LeaveBabylon\"\n";
    let outcome = vet(&studio, code, &["--samples", "banks"]);
    let lines = Vec::from_iter(outcome.out.lines());
    assert_eq!(outcome.status, 1);
    assert_eq!(
        lines[..4],
        [
            "piece.tidal: some sounds are missing",
            "  missing   LeaveBabylon (line 7)",
            "  missing   clickk (lines 3, 7): the nearest is `click`",
            "  stand-in  kick (line 1)",
        ]
    );
    assert!(
        lines[4].starts_with("  unused    portamento (line 5): "),
        "{outcome:?}"
    );
    assert!(
        lines[5].starts_with("  stand-in  bd sn: stock names; "),
        "{outcome:?}"
    );
    assert_eq!(lines.len(), 6);
    let plain = studio.run(&["check", "piece.tidal"]).succeeded();
    assert_eq!((&*plain.out, &*plain.err), ("", "piece.tidal: no errors\n"));
    studio
        .run(&["check", "piece.tidal", "--samples", "banks"])
        .assert_fails(2, "--sounds");
}

#[test]
fn a_stand_in_or_an_unused_control_is_no_failure() {
    let studio = Studio::new();
    let outcome = vet(&studio, "d1 $ s \"kick\"\n\nall (# portamento 1)\n", &[]).succeeded();
    assert!(
        outcome.out.contains("unused    portamento (line 3)"),
        "{outcome:?}"
    );
    assert!(!outcome.out.contains("bd"), "{outcome:?}");
}

#[test]
fn a_sound_is_found_however_late_or_rarely_it_comes() {
    let studio = Studio::new();
    for code in [
        "d1 $ every' 100 99 (# s \"nosuch\") $ s \"supersaw\"",
        "d1 $ seqP [(0, 900, s \"supersaw\"), (900, 1000, s \"nosuch\")]",
        "d1 $ s (fmap (++ \"such\") \"no\")",
        "setS \"which\" \"nosuch\"\n\nd1 $ s (cS_ \"which\")",
        "xfadeIn 1 4 $ s \"nosuch\"\n\nhush",
        "s \"nosuch\"",
        "instrument \"mine\" $ S.sample \"nosuch\" 0 1\n\nd1 $ s \"mine\"",
    ] {
        let outcome = vet(&studio, code, &[]);
        assert!(
            outcome.status == 1 && outcome.out.contains("missing   nosuch"),
            "{code}: {outcome:?}"
        );
    }
}

#[test]
fn instruments_and_midi_names_are_not_missing() {
    let studio = Studio::new();
    let code = "d1 $ s \"bd synth\" # midichan 0 # pF \"tone\" 1\n\ninstrument \"bd\" $ S.saw (S.control \"tone\" 100)\n";
    let outcome = vet(&studio, code, &[]);
    assert!(outcome.out.contains("`--midi synth=PORT`"), "{outcome:?}");
    studio.write("tidal-synth.toml", "midi.synth = \"USB\"\n");
    let outcome = vet(&studio, code, &[]).succeeded();
    assert!(
        !outcome.out.contains("stand-in") && !outcome.out.contains("tone"),
        "{outcome:?}"
    );
}

#[test]
fn a_folder_of_the_project_with_the_name_is_pointed_out() {
    let studio = Studio::new();
    let outcome = vet(&studio, "d1 $ s \"stairs\"", &[]);
    assert!(
        outcome
            .out
            .contains("add `samples = \"banks\"` in tidal-synth.toml"),
        "{outcome:?}"
    );
    studio.write("tidal-synth.toml", "samples = \"banks\"");
    let outcome = vet(&studio, "d1 $ s \"stairs\"", &[]).succeeded();
    assert_eq!(outcome.out, "piece.tidal: every sound plays\n");
}

#[test]
fn a_pattern_that_cannot_be_searched_to_its_end_is_named() {
    let outcome = vet(&Studio::new(), "d1 $ s \"supersaw*100000\"", &[]);
    assert!(
        outcome
            .out
            .contains("unchecked the rest of a pattern (line 1)"),
        "{outcome:?}"
    );
}
