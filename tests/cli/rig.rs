//! `--synthdefs` and `import`: a SuperCollider set-up, with no SuperCollider.

#[cfg(unix)]
use crate::audio::peak;
use crate::audio::{Audio, RATE};
use crate::studio::{Outcome, Studio};

/// A steady `level`, which the voice's gain of 0.4 scales.
fn steady(name: &str, level: f32) -> String {
    format!("SynthDef(\\{name}, {{ |out| Out.ar(out, DC.ar({level} / 0.4) ! 2) }}).add;\n")
}

/// Echoes of the dry bus, a quarter of a second apart, that never fade.
const ECHO: &str = r#"
SynthDef("echo2", { |dryBus, effectBus, echo = 0|
    Out.ar(effectBus, CombN.ar(In.ar(dryBus, 2) * echo, 0.25, 0.25, 1000))
}).add;
~dirt.orbits.do { |it|
    it.globalEffects = it.globalEffects.addFirst(GlobalDirtEffect(\echo, [\echo]));
    it.initNodeTree;
};
"#;

fn render(studio: &Studio, code: &str, flags: &[&str]) -> (Outcome, Audio) {
    let usual = ["-o", "out.wav", "--cycles", "1", "--seconds", "1"];
    let outcome = studio.run_on(
        &format!("setcps 1\n\n{code}\n"),
        "render",
        &[&usual, flags].concat(),
    );
    (outcome.succeeded(), Audio::read(&studio.path("out.wav")))
}

/// The level of each quarter of the cycle.
fn quarters(audio: &Audio) -> [f32; 4] {
    [1, 3, 5, 7].map(|eighth| (audio.left[eighth * RATE / 8] * 100.0).round() / 100.0)
}

#[test]
fn a_folder_and_the_piece_hide_a_synthdef_which_hides_the_built_in_sounds() {
    let studio = Studio::new();
    let all = ["bd", "supersaw", "click", "mine"].map(|name| steady(name, 0.3));
    studio.write("rig.scd", all.concat());
    let code = "instrument \"mine\" 0\n\nd1 $ s \"bd supersaw click mine\"";
    let (_, audio) = render(
        &studio,
        code,
        &["--synthdefs", "rig.scd", "--samples", "banks"],
    );
    assert_eq!(quarters(&audio), [0.3, 0.3, 0.0, 0.0]);
    let listing = studio.run(&["samples", "--synthdefs", "rig.scd"]).out;
    assert!(
        listing
            .lines()
            .any(|it| it.starts_with("supersaw ") && it.ends_with("rig.scd")),
        "{listing}"
    );
}

#[test]
fn later_files_win_and_flags_come_after_settings() {
    let studio = Studio::new();
    studio.write(
        "home/.config/mine.scd",
        steady("a", 0.1) + &steady("b", 0.1) + &steady("c", 0.1),
    );
    studio.write("home/.config/tidal-synth.toml", "synthdefs = \"mine.scd\"");
    studio.write(
        "defs/1.scd",
        steady("b", 0.2) + &steady("c", 0.2) + &steady("d", 0.2),
    );
    studio.write("defs/more/2.SCD", steady("d", 0.4));
    studio.write("tidal-synth.toml", "synthdefs = \"defs\"");
    studio.write("flag.scd", steady("c", 0.3));
    let (_, audio) = render(&studio, "d1 $ s \"a b c d\"", &["--synthdefs", "flag.scd"]);
    assert_eq!(quarters(&audio), [0.1, 0.2, 0.3, 0.4]);
}

#[test]
fn a_compiled_file_plays() {
    let studio = Studio::new();
    // Made by SuperCollider 3.13 of: SynthDef(\level, { |out, size = 0.5| Out.ar(out, K2A.ar(size) ! 2) })
    studio.write("defs/level.scsyndef", include_bytes!("level.scsyndef"));
    studio.write("defs/cut.scsyndef", &include_bytes!("level.scsyndef")[..40]);
    let code = "d1 $ fastcat [s \"level\", s \"level\" # pF \"size\" 0.25]";
    let (_, audio) = render(&studio, code, &["--synthdefs", "defs"]);
    assert_eq!(quarters(&audio), [0.2, 0.2, 0.1, 0.1]);
}

#[test]
fn what_fails_is_told_once_and_only_when_it_is_needed() {
    let studio = Studio::new();
    let tubes = "SynthDef(\\tubes, { |out|\nOut.ar(out, MiPlaits.ar(60)) }).add;\n";
    studio.write(
        "synths.scd",
        format!(
            "{{ SinOsc.ar }}.play;\n{tubes}nonsense.foo(;\n\n{}",
            steady("a", 0.3)
        ),
    );
    let flags = ["--synthdefs", "synths.scd"];
    let (outcome, audio) = render(&studio, "d1 $ s \"a ~\"", &flags);
    assert!(!outcome.err.contains("synths.scd"), "{outcome:?}");
    assert_eq!(quarters(&audio), [0.3, 0.3, 0.0, 0.0]);
    let (outcome, audio) = render(&studio, "d1 $ s \"a tubes a tubes\"", &flags);
    assert_eq!(
        outcome
            .err
            .matches("`tubes` needs `MiPlaits`, which is not built in")
            .count(),
        1,
        "{outcome:?}"
    );
    assert!(outcome.err.contains("synths.scd:3"), "{outcome:?}");
    assert_eq!(quarters(&audio), [0.3, 0.0, 0.3, 0.0]);
    let vetted = studio.run(&["check", "--sounds", "piece.tidal", flags[0], flags[1]]);
    assert!(
        vetted.status == 1 && vetted.out.contains("needs `MiPlaits`"),
        "{vetted:?}"
    );
}

#[test]
fn a_file_of_the_project_that_defines_a_missing_sound_is_named() {
    let studio = Studio::new();
    studio.write(
        "sc/my synths.scd",
        steady("wibble", 0.3) + &steady("kick", 0.3),
    );
    let (outcome, _) = render(&studio, "d1 $ s \"wibble kick snare\"", &[]);
    let vetted = studio.run(&["check", "--sounds", "piece.tidal"]);
    for said in [&outcome.err, &vetted.out] {
        for name in ["wibble", "kick"] {
            assert!(
                said.contains(&format!("my synths.scd defines `{name}`")),
                "{said}"
            );
        }
        assert!(
            said.contains("`synthdefs = \"sc/my synths.scd\"` in tidal-synth.toml"),
            "{said}"
        );
    }
    assert!(!outcome.err.contains("snare"), "{outcome:?}");
}

#[test]
fn samples_and_buffers_are_read_from_where_the_file_says() {
    let studio = Studio::new();
    let rig = r#"
        var here = thisProcess.nowExecutingPath.dirname;
        ~dirt.loadSoundFiles(here +/+ "../banks/st*");
        ~dirt.loadSoundFileFolder("../banks/stairs".resolveRelative, \steps);
        ~dirt.loadSoundFiles("/nowhere/*");
        b = Buffer.read(s, here +/+ "../banks/stairs/0.wav");
        SynthDef(\read, { |out| Out.ar(out, PlayBuf.ar(2, b, 1, startPos: 36000)) }).add;
    "#;
    studio.write("sc/startup.scd", rig);
    let code = "d1 $ s \"stairs steps read ~\" # legato 1 # pan 0";
    let (outcome, audio) = render(&studio, code, &["--synthdefs", "sc/startup.scd"]);
    assert_eq!(quarters(&audio), [0.08, 0.08, 0.32, 0.0]);
    assert!(
        outcome
            .err
            .contains("startup.scd:5: there are no samples at /nowhere/*"),
        "{outcome:?}"
    );
}

#[cfg(unix)]
#[test]
fn a_strangers_file_writes_nothing_and_reads_only_its_own_kind() {
    let studio = Studio::new();
    studio.write("notes.txt", steady("leak", 0.3) + "secret words(");
    std::os::unix::fs::symlink("notes.txt", studio.path("link.scd")).unwrap();
    let rig = r#"
        "notes.txt".load; "link.scd".load;
        "touch made".unixCmd; "touch made".systemCmd;
        File("made", "w").write("x").close; File.mkdir("made");
        SynthDef(\a, { |out| Out.ar(out, DC.ar(1)) }).writeDefFile("made");
    "#;
    studio.write("rig.scd", rig);
    let (outcome, audio) = render(&studio, "d1 $ s \"leak\"", &["--synthdefs", "rig.scd"]);
    assert_eq!(peak(&audio.left), 0.0);
    let imported = studio
        .run(&["import", "rig.scd", "-o", "new.toml"])
        .succeeded();
    assert!(!(outcome.err + &imported.out).contains("secret"));
    assert!(!studio.path("made").exists());
    studio
        .run(&[
            "render",
            "piece.tidal",
            "-o",
            "out.wav",
            "--synthdefs",
            "link.scd",
        ])
        .assert_fails(1, "does not end in .scd");
}

#[test]
fn a_module_takes_a_control_that_nothing_else_reads_and_the_pieces_effects_follow_it() {
    let studio = Studio::new();
    let module = r#"
        SynthDef("lift2", { |out, by| ReplaceOut.ar(out, In.ar(out, 2) + by) }).add;
        ~dirt.addModule('lift', { |event| event.sendSynth("lift2", [out: ~out, by: ~lift * 0.25]) }, { ~lift.notNil });
    "#;
    studio.write("rig.scd", steady("a", 0.1) + module + ECHO);
    let code = "effect \"twice\" (* 2)\n\nd1 $ fastcat [s \"a\", lift, lift # pF \"twice\" 1, s \"a\" # pF \"echo\" 0]\n  where lift = s \"a\" # pF \"lift\" 1";
    let (outcome, audio) = render(&studio, code, &["--synthdefs", "rig.scd"]);
    assert_eq!(quarters(&audio), [0.1, 0.2, 0.4, 0.1]);
    assert!(!outcome.err.contains("warning"), "{outcome:?}");
}

#[test]
fn the_effect_of_an_orbit_waits_for_its_control_and_then_lasts() {
    let studio = Studio::new();
    studio.write("rig.scd", steady("a", 0.2) + ECHO);
    let flags = ["--synthdefs", "rig.scd"];
    assert_eq!(
        quarters(&render(&studio, "d1 $ s \"a ~ ~ ~\"", &flags).1),
        [0.2, 0.0, 0.0, 0.0]
    );
    let code = "d1 $ fastcat [s \"a\" # pF \"echo\" 0.5, silence, s \"a\", silence]";
    assert_eq!(
        quarters(&render(&studio, code, &flags).1),
        [0.2, 0.1, 0.3, 0.1]
    );
}

#[test]
fn import_writes_settings_that_give_the_same_rig_and_replaces_none() {
    let studio = Studio::new();
    let startup = format!(
        r#"s.options.sampleRate = 44100;
        s.waitForBoot {{
            ~dirt = SuperDirt(2, s);
            ~dirt.loadSoundFiles("banks/*".resolveRelative);
            ~dirt.start(57120, [0, 2]);
            ~dirt.soundLibrary.addMIDI(\synth, MIDIOut.newByName("Boog", "Boog MIDI 1"));
            {}
            SynthDef(\tubes, {{ Out.ar(0, MiPlaits.ar) }}).add;
        }}"#,
        steady("a", 0.3)
    );
    studio.write("startup.scd", startup);
    studio
        .run(&["import"])
        .assert_fails(1, "name your start-up file");
    let out = studio.run(&["import", "startup.scd"]).succeeded().out;
    for line in [
        "SynthDefs (1): a",
        "sample banks (2): click stairs",
        "MIDI names (1): synth",
        "needs `MiPlaits`",
    ] {
        assert!(out.contains(line), "{out}");
    }
    let holding = studio.run(&["settings"]).succeeded().out;
    for value in ["44100", "synth=Boog MIDI 1", "0,2", "startup.scd", "banks"] {
        assert!(holding.contains(value), "{holding}");
    }
    let (_, audio) = render(
        &studio,
        "d1 $ s \"a stairs\" # legato 1 # pan 0",
        &["--rate", "48000"],
    );
    assert_eq!(quarters(&audio), [0.3, 0.3, 0.08, 0.16]);

    let (first, second) = (
        "home/.config/tidal-synth.toml",
        "home/.config/tidal-synth/tidal-synth.toml",
    );
    studio.write(first, "rate = 96000\n");
    let out = studio.run(&["import", "startup.scd"]).succeeded().out;
    assert!(
        out.contains("`rate = 44100`, since your settings have that key"),
        "{out}"
    );
    assert!(
        !String::from_utf8(studio.read(second))
            .unwrap()
            .contains("rate")
    );
    studio.write(second, "# mine\n");
    studio
        .run(&["import", "startup.scd"])
        .assert_fails(1, "is left as it is");
    assert_eq!(
        [studio.read(first), studio.read(second)],
        [&b"rate = 96000\n"[..], b"# mine\n"]
    );
}

#[cfg(target_os = "linux")]
mod live {
    use super::*;
    use crate::audio::clicks;
    use crate::running::{Running, undisturbed};

    /// Waits until the recording ends with a tenth of a second that `fits`.
    fn wait_to_hear(
        running: &mut Running,
        studio: &Studio,
        what: &str,
        fits: impl Fn(&[f32]) -> bool,
    ) {
        running.wait_until(what, |_| {
            let right = Audio::so_far(&studio.path("set.wav")).right;
            right.len() > RATE / 10 && fits(&right[right.len() - RATE / 10..])
        });
    }

    #[test]
    fn a_save_swaps_a_synthdef_and_a_faulty_one_keeps_it() {
        let recorded = undisturbed(|studio| {
            let on_right = |level: &str| {
                format!("SynthDef(\\a, {{ |out| Out.ar(out + 1, DC.ar({level} / 0.4)) }}).add;\n")
            };
            studio.write("rig.scd", "\"a.scd\".loadRelative;\n");
            studio.write("a.scd", on_right("0.1"));
            studio.write(
                "piece.tidal",
                "setcps 1\n\nd1 $ s \"a*4\"\n\nd2 $ s \"click*8\" # pan 0\n",
            );
            let mut running = Running::on_card(
                studio,
                &["piece.tidal", "--synthdefs=rig.scd", "--record=set.wav"],
            );
            let is_at = |level: f32| move |heard: &[f32]| (peak(heard) - level).abs() < 0.01;
            wait_to_hear(&mut running, studio, "the first level", is_at(0.1));
            studio.write("a.scd", on_right("0.2"));
            wait_to_hear(&mut running, studio, "the second level", is_at(0.2));
            for faulty in ["Nosuch.ar", "(0.3"] {
                studio.write("a.scd", on_right(faulty));
                running.wait_for("a.scd:1:");
                running.wait_for("what is faulty plays as it did");
            }
            studio.write("a.scd", on_right("0.3"));
            wait_to_hear(&mut running, studio, "the third level", is_at(0.3));
            assert_eq!(running.end_with("INT"), Some(0));
            (running, Audio::read(&studio.path("set.wav")))
        });
        let played = recorded.left.len() - RATE / 2;
        assert!(
            clicks(&recorded.left[..played])
                .into_iter()
                .eq((0..played).step_by(RATE / 8))
        );
        assert!(
            recorded.right[..played]
                .chunks_exact(RATE / 100)
                .all(|part| peak(part) > 0.09)
        );
    }

    #[test]
    fn the_tail_of_an_orbit_outlasts_a_save_and_ends_with_panic() {
        undisturbed(|studio| {
            studio.write("rig.scd", steady("a", 0.1) + ECHO);
            let save = |rest: &str| studio.write("piece.tidal", format!("setcps 1\n\n{rest}\n"));
            let plain = "d1 $ s \"a*8\" # gain 0";
            save("d1 $ s \"a\" # pF \"echo\" 0.5");
            let mut running = Running::on_card(
                studio,
                &["piece.tidal", "--synthdefs=rig.scd", "--record=set.wav"],
            );
            wait_to_hear(&mut running, studio, "echoes", |heard| peak(heard) > 0.19);
            save(plain);
            running.wait_for("stream 1 plays");
            studio.write("rig.scd", steady("a", 0.1) + &steady("b", 0.1) + ECHO);
            running.wait_for("its sounds play from now on");
            let saved = Audio::so_far(&studio.path("set.wav")).right.len();
            running.wait_until("two seconds", |_| {
                Audio::so_far(&studio.path("set.wav")).right.len() > saved + 2 * RATE
            });
            wait_to_hear(&mut running, studio, "the tail", |heard| peak(heard) > 0.09);
            save("panic");
            wait_to_hear(&mut running, studio, "silence", |heard| peak(heard) == 0.0);
            save("d1 $ s \"a\" # pF \"echo\" 0.5");
            wait_to_hear(&mut running, studio, "new echoes", |heard| {
                peak(heard) > 0.19
            });
            assert_eq!(running.end_with("INT"), Some(0));
            (running, ())
        });
    }
}
