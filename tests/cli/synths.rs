//! How a piece reaches the synths.

use crate::studio::Studio;

const ONE_CYCLE: &[&str] = &["--cycles", "1", "--seconds", "2"];

#[test]
fn only_controls_that_the_synth_lacks_are_named() {
    let code = r#"d1 $ s "superfm*2" # pF "mod12" 1 # voice 1 # pF "muffle" 1"#;
    let outcome = Studio::new()
        .run_on(code, "render", &["--cycles", "1", "-o", "out.wav"])
        .succeeded();
    let mentions =
        ["mod12", "voice", "muffle"].map(|name| outcome.err.matches(&format!("`{name}`")).count());
    assert_eq!(mentions, [0, 0, 1], "{outcome:#?}");
}

#[test]
fn a_claps_delay_is_its_own() {
    let clap = |controls: &str| {
        Studio::new()
            .render(&format!(r#"d1 $ s "superclap" {controls}"#), ONE_CYCLE)
            .left
    };
    let spread = clap("# delay 3");
    assert!(spread != clap(""));
    assert!(spread == clap("# delay 3 # delaytime 0.25 # delayfeedback 0.5"));
}

#[test]
fn a_folder_hides_a_synth() {
    let studio = Studio::new();
    let click = studio.render(r#"d1 $ s "click""#, ONE_CYCLE);
    std::fs::rename(studio.path("banks/click"), studio.path("banks/supersaw")).unwrap();
    assert!(studio.render(r#"d1 $ s "supersaw""#, ONE_CYCLE).left == click.left);
}

#[test]
fn controls_for_samples_say_once_that_a_synth_ignores_them() {
    let warnings = |sound: &str| {
        let code = format!(r#"d1 $ s "{sound}*4" # begin 0.1 # end 0.9 # unit "c""#);
        let options = ["--cycles", "1", "-o", "out.wav"];
        let err = Studio::new()
            .run_on(&code, "render", &options)
            .succeeded()
            .err;
        ["begin", "end", "unit"]
            .map(|name| err.matches(&format!("`{name}` acts on samples")).count())
    };
    assert_eq!((warnings("supersaw"), warnings("bd")), ([1, 1, 0], [0; 3]));
}
