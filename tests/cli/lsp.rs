//! The language server, over its protocol.

use serde_json::{Value, json};

use crate::editor::{Editor, each, place};
use crate::studio::Studio;

fn code_actions(editor: &mut Editor, line: u32, only: Value) -> Value {
    let at = json!({ "line": line, "character": 0 });
    let params = json!({
        "textDocument": { "uri": editor.uri },
        "range": { "start": at, "end": at },
        "context": { "diagnostics": [], "only": only },
    });
    editor.ask("textDocument/codeAction", params).unwrap()
}

#[test]
fn a_mistake_is_placed_in_utf_16_and_comes_with_its_fix() {
    let studio = Studio::new();
    let mut editor = Editor::open(
        &studio,
        "-- é\r\n\r\nd1 {- 🥁 -} $ evry 2 rev $ s \"bd\"\r\n\r\nd2 {-é-} $ s \"bd [sn\"",
    );
    let found = editor.diagnostics(2);
    assert_eq!(place(&found[0]["range"]), "2:14-2:18");
    assert!(
        found[0]["message"]
            .as_str()
            .unwrap()
            .contains("`evry` is not defined")
    );
    assert!(place(&found[1]["range"]).starts_with("4:17-"), "{found:?}");

    let actions = code_actions(&mut editor, 2, Value::Null);
    assert_eq!(
        each(&actions, "/title"),
        [
            "Change to `every`",
            "Play this block",
            "Stop its streams",
            "Hush"
        ]
    );
    assert_eq!(
        each(&code_actions(&mut editor, 2, json!(["quickfix"])), "/title").len(),
        1
    );
    assert_eq!(
        code_actions(&mut editor, 2, json!(["source.fixAll"])),
        json!([])
    );
    let edit = &actions[0]["edit"]["changes"][&editor.uri][0];
    editor.change(
        2,
        json!([{ "range": edit["range"], "text": edit["newText"] }]),
    );
    assert_eq!(editor.diagnostics(1)[0]["range"]["start"]["line"], 4);
    assert_eq!(editor.quit(), Some(0));
}

#[test]
fn an_edit_that_comes_late_is_ignored_and_one_out_of_range_does_no_harm() {
    let studio = Studio::new();
    let mut editor = Editor::open(&studio, "");
    editor.change(3, json!([{ "text": "d1 $ three" }]));
    editor.change(2, json!([{ "text": "d1 $ two" }]));
    let spot = |line: u32, character: u32| json!({ "line": line, "character": character });
    let backwards =
        json!({ "range": { "start": spot(99, 99), "end": spot(0, u32::MAX) }, "text": "🥁" });
    let within_a_character =
        json!({ "range": { "start": spot(0, 11), "end": spot(0, 12) }, "text": "x" });
    editor.change(4, json!([backwards, within_a_character]));
    assert!(
        editor.diagnostics(1)[0]["message"]
            .as_str()
            .unwrap()
            .contains("`threex`")
    );

    let other = json!({ "textDocument": { "uri": "file:///other.tidal" }, "position": spot(0, 0) });
    assert_eq!(editor.ask("textDocument/hover", other), Ok(Value::Null));
    assert_eq!(editor.ask("textDocument/hover", json!(7)), Err(-32602));
    assert_eq!(editor.ask("textDocument/rename", json!({})), Err(-32601));
    editor.tell(
        "textDocument/didClose",
        json!({ "textDocument": { "uri": editor.uri } }),
    );
    editor.wait_for("textDocument/publishDiagnostics", |it| {
        it["version"].is_null() && it["diagnostics"] == json!([])
    });
}

#[test]
fn hints_missing_sounds_and_faults_of_scripts_are_shown() {
    let studio = Studio::new();
    studio.write("tidal-synth.toml", "samples = \"banks\"");
    studio.write("more.tidal", "\nd5 $ nonsense");
    let code = "d1 $ s \"click stairz\"\n\nd2 $ s \"cp\" # delay 0.5\n\n:script more.tidal\n\ninstrument \"mine\" $ S.sine 1\n\nd3 $ s \"mine\"";
    let mut editor = Editor::open(&studio, code);
    let shown = Vec::from_iter(editor.diagnostics(3).iter().map(|it| {
        format!(
            "{} {} {}",
            it["severity"],
            place(&it["range"]),
            it["message"]
        )
    }));
    assert!(
        shown[0].starts_with("1 4:0-4:18 ") && shown[0].contains("more.tidal:2"),
        "{shown:?}"
    );
    assert!(
        shown[1].starts_with("3 2:14-2:19 \"with no `delaytime`"),
        "{shown:?}"
    );
    assert!(
        shown[2].starts_with("2 0:14-0:20 \"there is no sound named `stairz`"),
        "{shown:?}"
    );
    assert_eq!(
        code_actions(&mut editor, 0, Value::Null)[0]["title"],
        "Change to `stairs`"
    );
}

#[test]
fn hover_has_the_type_the_meaning_and_the_first_cycle() {
    let studio = Studio::new();
    let mut editor = Editor::open(&studio, "");
    let mut hover = |code: &str| {
        editor.at("hover", code)["contents"]["value"]
            .as_str()
            .unwrap_or_default()
            .to_owned()
    };
    assert!(hover("d1 $ {-é🥁-} ev¦ery 2").contains("every :: Pattern Int ->"));
    assert!(hover("d1 $ s \"bd\" ¦# n 1").contains("(#) ::"));
    let halves = format!("|sn{}\n", "-".repeat(21));
    for code in [
        "d1 $ s \"b¦d sn\" # oops",
        "d¦1 $ s \"bd sn\"",
        "let x = s \"bd sn\"\n\nd1 $ ¦x",
        "let ¦x = s \"bd sn\"",
    ] {
        assert!(hover(code).contains(&halves), "{code}: {}", hover(code));
    }
    let own = hover("let fast = 2 :: Int\n\nfa¦st");
    assert!(
        own.contains("fast :: Int") && !own.contains("Pattern"),
        "{own}"
    );
    assert_eq!(hover("let f gain = 1 + ga¦in"), "");
}

#[test]
fn completion_depends_on_the_place() {
    let studio = Studio::new();
    studio.write("tidal-synth.toml", "samples = \"banks\"");
    studio.write("BootTidal.hs", "let booted = fast 2");
    let mut editor = Editor::open(&studio, "");
    for (code, wanted, unwanted, replaced) in [
        ("d1 $ {-🥁-} ev¦", "every", "bd", "0:12-0:14"),
        ("d1 $ b¦", "booted", "S.sine", "0:5-0:6"),
        ("d1 $ s \"bd\" # lp¦", "lpf", "bd", "0:14-0:16"),
        ("instrument \"x\" $ S.si¦", "S.sine", "sine", "0:17-0:21"),
        ("d1 $ s \"bd [cl¦", "click", "every", "0:12-0:14"),
        (
            "instrument \"acid\" $ 1\n\nd1 $ s \"¦\"",
            "acid",
            "dorian",
            "2:8-2:8",
        ),
        (
            "d1 $ n (scale \"do¦\" \"0 1\")",
            "dorian",
            "bd",
            "0:15-0:17",
        ),
        ("d1 $ n \"c'mi¦\"", "min7", "dorian", "0:10-0:12"),
    ] {
        let items = editor.at("completion", code);
        let labels = each(&items, "/label");
        assert!(
            labels.contains(&wanted) && !labels.contains(&unwanted),
            "{code}: {labels:?}"
        );
        assert_eq!(place(&items[0]["textEdit"]["range"]), replaced, "{code}");
    }
    for code in [
        "d1 $ s \"bd\" -- ev¦",
        "d1 $ gain \"0 ¦\"",
        "d1 $ s \"bd\"¦",
        "setcps 0.¦",
    ] {
        assert_eq!(editor.at("completion", code), json!([]), "{code}");
    }
    let items = editor.at("completion", "ju¦");
    let jux = items
        .as_array()
        .unwrap()
        .iter()
        .find(|it| it["label"] == "jux")
        .unwrap();
    let explained = editor.ask("completionItem/resolve", jux.clone()).unwrap();
    assert!(
        explained["documentation"]["value"]
            .as_str()
            .unwrap()
            .contains("d1 $ jux")
    );
}

#[test]
fn signature_help_marks_the_argument_that_is_being_typed() {
    let studio = Studio::new();
    let mut editor = Editor::open(&studio, "");
    for (code, expected) in [
        ("d1 $ every ¦", Some("Pattern Int")),
        ("d1 $ every (1 + 2) ¦", Some("(Pattern a -> Pattern a)")),
        ("d1 $ every 2 (fast ¦) $ s \"bd\"", Some("Pattern Time")),
        ("d1 $ s \"bd\" # lpf 10¦", Some("Pattern Double")),
        ("d1 $ ¦", None),
    ] {
        let help = editor.at("signatureHelp", code);
        let active = help["activeParameter"].as_u64().map(|at| {
            let [start, end] = [0, 1].map(|it| {
                help["signatures"][0]["parameters"][at as usize]["label"][it]
                    .as_u64()
                    .unwrap() as usize
            });
            &help["signatures"][0]["label"].as_str().unwrap()[start..end]
        });
        assert_eq!(active, expected, "{code}");
    }
}

#[test]
fn definitions_are_found_in_boot_files_scripts_and_synthdefs() {
    let studio = Studio::new();
    studio.write("tidal-synth.toml", "synthdefs = \"mine.scd\"");
    studio.write("BootTidal.hs", "\nlet booted = fast 2");
    studio.write("a b.tidal", "-- é\nscripted = rev");
    studio.write(
        "mine.scd",
        "\nSynthDef(\\wub, { |out| Out.ar(out, SinOsc.ar) }).add;",
    );
    studio.write(
        "other.scd",
        "SynthDef(\\unread, { |out| Out.ar(out, SinOsc.ar) }).add;",
    );
    let mut editor = Editor::open(&studio, "");
    for (code, expected) in [
        ("d1 $ boo¦ted", "BootTidal.hs 1:4-1:10"),
        (":script a b.tidal\n\nd1 $ scripted¦", "a%20b.tidal 1:0-1:8"),
        ("d1 $ s \"bd w¦ub:2\"", "mine.scd 1:10-1:13"),
        ("d1 $ s \"un¦read\"", "other.scd 0:10-0:16"),
        (
            "let x = 1\n\nlet {-🥁-} x = 2\n\nprint ¦x\n\nlet x = 3",
            "set%20%C3%A9.tidal 2:11-2:12",
        ),
        (
            "instrument \"hum\" $ 0\n\nd1 $ s \"¦hum\"",
            "set%20%C3%A9.tidal 0:12-0:15",
        ),
    ] {
        let found = editor.at("definition", code);
        let file = found["uri"]
            .as_str()
            .unwrap_or_default()
            .rsplit('/')
            .next()
            .unwrap();
        assert_eq!(
            format!("{file} {}", place(&found["range"])),
            expected,
            "{code}"
        );
    }
    assert_eq!(editor.at("definition", "d1 $ r¦ev"), Value::Null);
}

#[test]
fn the_outline_the_lenses_and_the_colours_hold_even_for_faulty_code() {
    let studio = Studio::new();
    let mut editor = Editor::open(&studio, "");
    let code = "setcps 1\n\nlet a = 1\n\nd1 $ oops\n\np \"bass\" $ s \"bd\"\nxfade 2 $ s \"sn\"\n\ninstrument \"x\" 0";
    let names = [
        "setcps",
        "a",
        "d1",
        "p \"bass\"",
        "xfade 2",
        "instrument \"x\"",
    ];
    assert_eq!(each(&editor.at("documentSymbol", code), "/name"), names);
    let lenses = editor.at("codeLens", code);
    assert_eq!(
        each(&lenses, "/command/title"),
        [
            "▶ play", "hush", "▶ play", "■ stop", "▶ play", "■ stop", "▶ play"
        ]
    );

    let data = editor.at("semanticTokens/full", "-- 🥁\ns \"é*2 ~\" {- a\n b -}")["data"].take();
    let (string, number, sign, dim, name) = (0, 1, 2, 3, 4);
    let tokens = [
        [0, 0, 5, dim],
        [1, 0, 1, name],
        [0, 2, 1, string],
        [0, 1, 1, string],
        [0, 1, 1, sign],
        [0, 1, 1, number],
        [0, 2, 1, dim],
        [0, 1, 1, string],
        [0, 2, 4, dim],
        [1, 1, 4, dim],
    ];
    assert_eq!(
        data,
        json!(tokens.map(|[a, b, c, d]| [a, b, c, d, 0]).concat())
    );
}

#[test]
fn every_question_is_answered_at_every_stage_of_typing() {
    let studio = Studio::new();
    let mut editor = Editor::open(&studio, "");
    let code = "let é x = {-🥁-} x\n:{\nd1 $ é (n \"c'maj <1.5 -2>\\\" [~\" # S.x `é` '\\n')\n:}";
    for (end, _) in code.char_indices() {
        for method in [
            "hover",
            "completion",
            "signatureHelp",
            "definition",
            "documentSymbol",
            "codeLens",
            "codeAction",
            "semanticTokens/full",
        ] {
            for rest in ["", &code[end..]] {
                let answer = editor.at(method, &format!("{}¦{rest}", &code[..end]));
                assert!(answer.is_null() || answer.is_array() || answer.is_object());
            }
        }
    }
    assert_eq!(editor.quit(), Some(0));
}

#[test]
fn code_that_runs_away_holds_up_neither_typing_nor_the_end() {
    let studio = Studio::new();
    let runaway = |n| format!("d1 $ fast (pure $ fromIntegral $ length [{n}..]) $ s \"bd\"\n\n");
    let many = String::from_iter((0..2000).map(runaway));
    let mut editor = Editor::open(&studio, &many);
    editor.command("hush", 0);
    editor.type_in(&(runaway(1) + "oops"));
    assert_eq!(editor.diagnostics(2)[1]["range"]["start"]["line"], 2);
    editor.type_in(&many);
    assert_eq!(editor.quit(), Some(0));
}

#[cfg(target_os = "linux")]
#[test]
fn a_block_starts_a_player_which_lights_its_steps_and_ends_with_the_editor() {
    let studio = Studio::new();
    studio.write("tidal-synth.toml", "listen = \"off\"");
    let mut editor = Editor::open(
        &studio,
        "setcps 1\n\nlet x = fast 2\n\nd1 $ x\n {-é-} $ s \"bd sn\"\n\nd2 $ oops",
    );
    editor.diagnostics(1);
    editor.command("hush", 0);
    studio
        .run(&["send", "list"])
        .assert_fails(1, "nothing is running");

    let until = |editor: &mut Editor, streams: Value| {
        editor.wait_for("tidal-synth/status", |it| it["streams"] == streams)
    };
    editor.command("play", 5);
    assert_eq!(until(&mut editor, json!([["d1", true]]))["bpm"], 138.0);
    let uri = editor.uri.clone();
    let lights = |it: &Value, step: &str| {
        (it["sounding"][&uri].as_array()).is_some_and(|all| all.iter().any(|it| place(it) == step))
    };
    editor.wait_for("tidal-synth/status", |it| lights(it, "5:15-5:17"));
    editor.type_in("\nsetcps 1\n\nlet x = fast 2\n\nd1 $ x\n {-é-} $ s \"bd sn\"\n\nd2 $ oops");
    editor.wait_for("tidal-synth/status", |it| lights(it, "6:12-6:14"));
    editor.command("play", 8);
    editor.wait_for("window/showMessage", |it| {
        it["message"]
            .as_str()
            .unwrap()
            .contains("`oops` is not defined")
    });
    editor.command("mute", 0);
    until(&mut editor, json!([["d1", false]]));
    editor.command("stop", 5);
    editor.wait_for("window/logMessage", |it| it["message"] == "stream 1 stops");
    assert_eq!(editor.quit(), Some(0));
    studio
        .run(&["send", "list"])
        .assert_fails(1, "nothing is running");
}

#[test]
fn setup_prints_the_lines_for_it_and_makes_nothing() {
    let studio = Studio::new();
    for (arguments, words) in [
        (&["helix"][..], "args = [\"lsp\"]"),
        (&["neovim", "--lsp"], "vim.lsp.enable"),
        (&["emacs", "--lsp"], "eglot-server-programs"),
    ] {
        let lines = studio
            .run(&[&["setup"], arguments].concat())
            .succeeded()
            .out;
        assert!(
            lines.contains(words) && !lines.contains("PROGRAM"),
            "{lines}"
        );
    }
    studio
        .run(&["setup", "flok", "--lsp"])
        .assert_fails(2, "tidal-synth lsp");
    assert_eq!(studio.files(), ["banks"]);
}
