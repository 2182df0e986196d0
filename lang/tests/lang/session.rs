//! Code that arrives a statement at a time.

use tidal_lang::{Session, Source};

use crate::prompt::{Prompt, told};

#[test]
fn every_statement_runs_in_order_and_a_fault_costs_only_its_own() {
    let mut prompt = Prompt::new();
    let update = prompt.run("d1 $ s \"bd\"\nd2 $ nowhere\nhush\nd1 silence");
    assert_eq!((update.actions.len(), update.diagnostics[0].line()), (3, 2));
    assert_eq!(
        prompt.does("d1 $ s \"bd\"\nhush\nd1 silence"),
        "1: bd@0; Hush; 1 stops"
    );
}

#[test]
fn definitions_last_and_shadow_as_in_ghci() {
    let mut prompt = Prompt::new();
    prompt.does("let x = 1 :: Int");
    prompt.does("y = x + 1");
    prompt.does("x = 10 :: Int");
    assert_eq!(prompt.error("x = nowhere"), "`nowhere` is not defined");
    assert_eq!(prompt.does("(x, y)"), "(10,2)");
    assert_eq!(prompt.does("setcps 0.5\nc <- getcps"), "cps 0.5");
    assert_eq!(prompt.does("c"), "1 % 2");
    assert_eq!(
        prompt.error("print later\n\nlater = 1"),
        "`later` is not defined"
    );
}

#[test]
fn a_bare_pattern_is_printed_as_tidal_prints_it() {
    let mut prompt = Prompt::new();
    assert_eq!(
        prompt.does(r#"s "bd sn" # n 1"#),
        "(0>½)|n: 1.0n (cs5), s: \"bd\"\n(½>1)|n: 1.0n (cs5), s: \"sn\""
    );
    assert_eq!(
        prompt.does(r#"0.25 ~> "a b" :: Pattern String"#),
        "-1¾-(0>¼)|\"b\"\n    (¼>¾)|\"a\"\n (¾>1)-1¼|\"b\""
    );
    assert_eq!(
        prompt.does("(Arc (2/7) (1/16), Arc 2 2.5)"),
        "(²₇>1/16,2>2½)"
    );
    assert_eq!(prompt.does("pure 3 :: Pattern Int"), "(pure 3)");
}

#[test]
fn a_module_is_loaded_in_any_order_and_nothing_runs() {
    let module = "module Song where\n\nmain :: IO ()\n\nmain = d1 $ s kick # n (pure (fromIntegral (ping 3)))\n\n\
        ping 0 = 0 :: Int\nping k = pong (k - 1)\n\npong k = ping k\n\nkick = \"bd\"\n";
    let mut prompt = Prompt::new();
    prompt.does("kick = \"cp\"");
    assert_eq!(told(&prompt.0.load(Source::new("Song.hs", module))), "");
    assert_eq!(prompt.does("main"), "1: bd@0");

    let update = prompt.0.load(Source::new(
        "Song.hs",
        "a = b\n\nbad = nowhere\n\nb = 'x'\n\nhush\n",
    ));
    assert_eq!((update.actions.len(), update.diagnostics.len()), (0, 1));
    assert!(update.passed_over.unwrap().contains("1 statement"));
    assert_eq!(prompt.does("a"), "'x'");
}

#[test]
fn types_are_written_as_in_haskell() {
    let mut prompt = Prompt::new();
    prompt.does("twice f = f . f\nrev = 'r'");
    let type_of = |text| prompt.0.type_of(Source::new("type", text));
    for (text, expected) in [
        ("twice", "(a -> a) -> a -> a"),
        ("rev", "Char"),
        ("fast", "Pattern Time -> Pattern a -> Pattern a"),
        (
            "\\x -> (x + 1, [Just (s \"bd\")])",
            "Num a => a -> (a, [Maybe ControlPattern])",
        ),
        ("d1 $ s \"bd\"", "IO ()"),
    ] {
        assert_eq!(type_of(text).unwrap(), expected);
    }
    assert_eq!(
        type_of("evry").unwrap_err().message(),
        "`evry` is not defined"
    );
    let names = prompt.0.names();
    for (name, ty) in [
        ("rev", "Char"),
        ("gain", "Pattern Double -> ControlPattern"),
    ] {
        let listed: Vec<_> = names.iter().filter(|(own, _)| own == name).collect();
        assert_eq!(listed, [&(name.to_owned(), ty.to_owned())]);
    }
}

#[test]
fn a_session_moves_to_another_thread_and_keeps_one_of_each_name() {
    let mut prompt = Prompt::new();
    let before = prompt.0.names().len();
    let worker = std::thread::spawn(move || -> Session {
        (0..2000).for_each(|take| drop(prompt.does(&format!("(tune, _) = ({take} :: Int, 0)"))));
        prompt.0
    });
    let mut prompt = Prompt(worker.join().unwrap());
    assert_eq!(
        (prompt.0.names().len(), prompt.does("tune")),
        (before + 1, "1999".into())
    );
}

#[test]
fn a_literal_means_the_same_inside_delta_context() {
    for text in [
        r#"s «"bd sn"» # pF «"x"» «"1 2"» # n «"c e"»"#,
        r#"every «"2"» (fast «"2 1"») «"bd sn"» # speed (1 + «"1 2"»)"#,
        r#"n (scale «"minor"» «"0 2"») # pan (cF 0 «"pan"») # s (parseBP_E («"bd "» ++ «"sn"»))"#,
        r#"s (stepcat [«"a b c"», «"d"»])"#,
        r#"ur 2 «"a b:r"» [(«"a"», s «"bd"»), («"b"», s «"sn cp"»)] [(«"r"», rev)]"#,
        r#"let tune = «"0 2"» in struct «"t f t"» $ n tune # speed tune"#,
        r#"p «"drums"» $ s «"bd"»"#,
        r#"setF «"tone"» «"1 2"» >> solo «"drums"»"#,
        r#"«"bd sn"»"#,
    ] {
        let wrapped = text.replace('«', "(deltaContext 7 3 ").replace('»', ")");
        let plain = Prompt::new().does(&text.replace(['«', '»'], ""));
        assert!(!plain.is_empty());
        assert_eq!(Prompt::new().does(&wrapped), plain, "{text}");
    }
}
