//! A piece can name any file as a script, so only files that are named as code are quoted.

use crate::studio::Studio;

const NOTES: &str = "\
the hunter2 is under the mat

hunter3 = 5

beat = s \"bd\"

tune = \"0 hunter4\"

d3 $ n (scale \"hunter5\" \"0\") # s \"bd\"

:hunter6

:script hunter7

:set hunter8

x = hunter9 )
";

const USES: &str = "d1 beat\n\nd2 $ n tune\n\nd4 $ n hunter\n";

#[track_caller]
fn assert_no_word_of_notes(said: &str) {
    let is_leaked =
        (2..=9).any(|k| said.contains(&format!("hunter{k}"))) || said.contains("the mat");
    assert!(!is_leaked && said.contains("files are quoted"), "{said}");
}

#[test]
fn a_script_that_is_not_named_as_code_works_and_is_not_quoted() {
    let studio = Studio::new();
    studio.write("notes.txt", NOTES);
    let piece = format!(":script notes.txt\n\n{USES}");
    let checked = studio.run_on(&piece, "check", &[]);
    assert_no_word_of_notes(&checked.err);
    assert!(checked.err.contains("notes.txt:1:") && checked.err.contains("d2 $ n tune"));
    let queried = studio.run(&["query", "piece.tidal"]);
    assert_no_word_of_notes(&queried.err);
    assert!(queried.out.contains("bd"), "{queried:?}");
    for command in [":script", ":load"] {
        let lines = [
            &format!("{command} notes.txt"),
            "n tune",
            "n hunter",
            "beat",
        ];
        let arguments = lines.iter().flat_map(|line| ["-e", line]);
        let typed = studio.run(
            &["repl", "--listen=off"]
                .into_iter()
                .chain(arguments)
                .collect::<Vec<_>>(),
        );
        assert_no_word_of_notes(&(typed.err + &typed.out));
        assert!(typed.out.contains("s: \"bd\""));
    }
}

#[test]
fn files_that_are_named_as_code_are_quoted() {
    let studio = Studio::new();
    for name in ["a.tidal", "B.HS", "c.ghci", ".ghci"] {
        studio.write(name, NOTES);
        (studio.run_on(&format!(":script {name}"), "check", &[])).assert_fails(1, "under the mat");
    }
}

#[cfg(unix)]
#[test]
fn a_link_does_not_make_notes_code() {
    for (link, piece) in [
        ("helpers.hs", ":load helpers\n\n"),
        ("BootTidal.hs", "d5 x\n\n"),
    ] {
        let studio = Studio::new();
        studio.write("notes.txt", NOTES);
        std::os::unix::fs::symlink("notes.txt", studio.path(link)).unwrap();
        assert_no_word_of_notes(&studio.run_on(&format!("{piece}{USES}"), "check", &[]).err);
        assert_no_word_of_notes(&studio.run(&["check", link]).err);
    }
}
