//! `doc`, and the reference page that it makes.

use crate::studio::Studio;

#[test]
fn a_name_gives_its_type_its_meaning_and_an_example() {
    let studio = Studio::new();
    assert_eq!(
        studio.run(&["doc", "density"]).succeeded().out,
        "density :: Pattern Time -> Pattern a -> Pattern a\n\nSpeeds a pattern up.\nAlso called: fast\n\n    d1 $ fast 2 $ s \"bd sn\"\n"
    );
    for (name, start) in [
        ("lpf", "lpf :: Pattern Double"),
        ("lpfbus", "lpfbus :: Pattern Int"),
        ("-|", "(-|) :: "),
        ("sine1", "sine1 :: "),
    ] {
        assert!(
            studio
                .run(&["doc", name])
                .succeeded()
                .out
                .starts_with(start),
            "{name}"
        );
    }
}

#[test]
fn a_control_says_who_acts_on_it() {
    for (name, who) in [
        ("portamento", "Only a synth of your own acts on it."),
        ("lpf", "The engine acts on it."),
        ("ccv", "Only MIDI acts on it."),
        ("clouds", "Only the mi-UGens add-on acts on it"),
        ("timbre", "Only the mi-UGens add-on acts on it"),
    ] {
        let entry = Studio::new().run(&["doc", name]).succeeded().out;
        assert!(entry.contains(who), "{entry}");
    }
}

#[test]
fn any_other_word_is_searched_for() {
    let studio = Studio::new();
    assert!(
        studio
            .run(&["doc", "Backwards"])
            .succeeded()
            .out
            .lines()
            .any(|line| line.starts_with("rev "))
    );
    studio
        .run(&["doc", "degardeBy"])
        .assert_fails(1, "Did you mean `degradeBy`?");
}

#[test]
fn the_reference_page_is_current() {
    let page = Studio::new().run(&["doc", "--markdown"]).succeeded().out;
    assert!(
        page == include_str!("../../docs/reference.md"),
        "run: tidal-synth doc --markdown > docs/reference.md"
    );
}

#[test]
fn man_pages_and_completions_cover_the_commands_and_their_options() {
    let studio = Studio::new();
    studio.run(&["generate", "man", "man"]).succeeded();
    let page = String::from_utf8(studio.read("man/tidal-synth-render.1")).unwrap();
    assert!(page.contains(r"\-\-stems"));
    let script = studio.run(&["generate", "completions", "bash"]).succeeded();
    assert!(script.out.contains("--lookahead"));
}

#[test]
fn a_word_from_elsewhere_leads_to_tidals_own() {
    for (word, own) in [
        ("volume", "gain "),
        ("reverb", "room "),
        ("lowpass", "cutoff "),
    ] {
        let out = Studio::new().run(&["doc", word]).succeeded().out;
        assert!(out.starts_with(own), "{word}: {out}");
    }
}
