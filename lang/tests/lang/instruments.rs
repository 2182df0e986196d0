//! `instrument` and `effect` as statements, and the graphs that they prepare.

use std::sync::{Arc as Shared, Mutex};

use tidal_lang::{Action, Files, Options, Piece, Session, Source, Update, check};

use crate::stage::Stage;

/// What an update does to instruments and effects. A definition comes with its line.
fn changes(update: &Update) -> String {
    let change = |action: &Action| match action {
        Action::Define { graph, origin, .. } => Some(format!("{} {}", graph.name, origin.line())),
        Action::Undefine(_, name) => Some(format!("no {name}")),
        Action::OrderEffects(names) => Some(names.join(" then ")),
        _ => None,
    };
    Vec::from_iter(update.actions.iter().filter_map(change)).join(", ")
}

fn source(text: &str) -> Source {
    Source::new("live.tidal", text)
}

fn load(text: &str) -> (Piece, Update) {
    Piece::load(source(text), Options::default())
}

#[derive(Debug)]
struct Boot(Mutex<&'static str>);

impl Files for Boot {
    fn boot(&self, _: &Source) -> Option<Source> {
        Some(Source::new("BootTidal.hs", *self.0.lock().unwrap()))
    }

    fn read(&self, _: &Source, _: &str) -> Result<Source, String> {
        Err("there is none".into())
    }

    fn neighbours(&self, _: &Source) -> Vec<Source> {
        Vec::new()
    }
}

#[test]
fn the_last_definition_holds_on_load_with_or_without_blank_lines() {
    let text = "instrument \"a\" $ x\n  where x = 1\ninstrument \"b\" 1\neffect \"a\" id\ninstrument \"b\" 2\nhush\nd1 $ s \"a\"";
    let (_, loaded) = load(text);
    assert_eq!(
        (changes(&loaded), loaded.diagnostics.len()),
        ("a 1, a 4, b 5".into(), 0)
    );
}

#[test]
fn a_save_swaps_only_what_has_come_to_mean_something_else() {
    let text = |level: &str, other: &str| {
        source(&format!(
            "level = {level}\n\ninstrument \"a\" level\n\ninstrument \"b\" {other}\n\nd1 $ s \"a b\""
        ))
    };
    let (mut piece, _) = Piece::load(text("1", "1"), Options::default());
    let saved = piece.save(text("2", "1"));
    assert_eq!((changes(&saved), saved.actions.len()), ("a 3".into(), 1));
    assert_eq!(changes(&piece.save(text("2", "3"))), "b 5");
}

#[test]
fn a_faulty_definition_leaves_the_last_good_one_and_a_deleted_one_goes() {
    let (mut piece, _) = load("instrument \"a\" $ S.saw 1\ninstrument \"b\" 1\neffect \"c\" id");
    for fault in ["$ S.saw", "$ S.saw (1", "$ S.sow 1", "$ S.perc S.noise 1"] {
        let saved = piece.save(source(&format!(
            "instrument \"a\" {fault}\ninstrument \"b\" 1\neffect \"c\" id"
        )));
        assert_eq!(
            (changes(&saved), saved.diagnostics.len()),
            (String::new(), 1),
            "{fault}"
        );
    }
    assert_eq!(
        changes(&piece.save(source("instrument \"b\" 1"))),
        "no a, no c"
    );
    assert_eq!(
        changes(&piece.save(source("instrument \"renamed\" 1"))),
        "renamed 1, no b"
    );
}

#[test]
fn effects_act_in_the_order_of_the_file() {
    let (mut piece, _) = load("effect \"b\" id");
    assert_eq!(
        changes(&piece.save(source("effect \"b\" id\neffect \"c\" id"))),
        "c 2"
    );
    let saved = piece.save(source("effect \"a\" id\neffect \"c\" id\neffect \"b\" id"));
    assert_eq!(changes(&saved), "a 1, a then c then b");
    let faulty = piece.save(source("effect \"a\" idd\neffect \"c\" id\neffect \"b\" id"));
    assert_eq!(changes(&faulty), "");
}

#[test]
fn a_boot_file_defines_them_and_a_piece_hides_those_while_it_has_its_own() {
    let boot = Shared::new(Boot(Mutex::new(
        "let kit = do\n      instrument \"a\" 1\n      d1 $ s \"a\"\n\nkit\n\neffect \"b\" id\n",
    )));
    let mut options = Options::default();
    options.files = Some(boot.clone());
    let (mut piece, loaded) = Piece::load(source(""), options);
    assert_eq!(
        (changes(&loaded), loaded.actions.len()),
        ("a 5, b 7".into(), 2)
    );
    assert_eq!(changes(&piece.save(source("instrument \"a\" 2"))), "a 1");
    assert_eq!(changes(&piece.save(source(""))), "a 5");

    *boot.0.lock().unwrap() = "effect \"b\" idd\n";
    let saved = piece.save(source(""));
    assert_eq!(changes(&saved), "no a");
    assert_eq!(saved.diagnostics[0].message(), "`idd` is not defined");
}

#[test]
fn they_count_outside_the_lines_that_are_asked_for_and_at_a_prompt() {
    let mut options = Options::default();
    options.lines = Some(3..=3);
    let (_, loaded) = Piece::load(
        source("instrument \"a\" 1\nd1 $ s \"bd\"\nd2 $ s \"a\""),
        options,
    );
    assert_eq!((changes(&loaded), loaded.actions.len()), ("a 1".into(), 2));

    let mut session = Session::new(Options::default());
    session.run(source("let wave = S.saw S.freq"));
    assert_eq!(
        changes(&session.run(source("instrument \"a\" wave"))),
        "a 1"
    );
}

#[test]
fn the_new_names_give_way_to_a_pieces_own_wherever_those_stand() {
    for text in [
        "d1 $ effect instrument\n\neffect = fast 2\n\ninstrument = s \"a\"",
        "let effect = fast 2\n\nd1 $ every 1\neffect $ s \"a\"",
    ] {
        assert_eq!(Stage::load(text).playing(), "1: a a", "{text}");
    }
}

#[test]
fn a_qualified_name_of_tidals_still_means_that_where_a_unit_does_not_fit() {
    let (_, loaded) =
        load("import qualified Sound.Tidal.Context as S\n\nd1 $ S.fast 2 $ s \"a\" # S.pan S.sine");
    let hints = Vec::from_iter(loaded.diagnostics.iter().map(|hint| hint.message()));
    assert_eq!((loaded.actions.len(), hints.len()), (1, 2));
    assert!(hints.iter().all(|hint| hint.contains("does not fit here")));
}

#[test]
fn preparing_shares_what_is_equal_folds_constants_and_sorts_the_rest_by_rate() {
    let counts = |signal: &str| {
        let (_, loaded) = load(&format!("instrument \"a\" $ {signal}"));
        let [Action::Define { graph, .. }] = &loaded.actions[..] else {
            panic!("{:?}", loaded.diagnostics);
        };
        [
            graph.scalars.len(),
            graph.block_scalars.len(),
            graph.steps.len(),
            graph.buffers,
        ]
    };
    assert_eq!(counts("S.saw (2 * sqrt 4) * 1 + 0"), [1, 0, 1, 1]);
    assert_eq!(counts("S.saw 3 * S.saw 3"), [1, 0, 2, 1]);
    assert_eq!(counts("S.saw (exp S.sustain)"), [2, 0, 1, 1]);
    assert_eq!(counts("S.saw (exp S.freq)"), [2, 2, 1, 1]);
    assert_eq!(counts("S.delay (recip S.freq) 1"), [3, 0, 1, 1]);
    assert_eq!(counts("sum [S.saw k | k <- [1 .. 100]]"), [100, 0, 199, 2]);
    assert_eq!(
        counts("iterate (\\x -> x * x) S.noise !! 200"),
        [0, 0, 201, 1]
    );
}

#[test]
fn mistakes() {
    let told = |code: &str| {
        let diagnostics = check(source(code), Options::default());
        Vec::from_iter(diagnostics.iter().map(|it| it.render(false))).concat()
    };
    let codes = [
        r#"instrument "a" $ S.lpf 300 (S.saw 100)"#,
        r#"instrument "a" $ S.saw freq"#,
        r#"instrument "a" $ S.saw "100 200""#,
        r#"instrument "a" $ moog 100 0.3 S.noise"#,
        r#"instrument "a" $ 2 * S.perc (S.sine 3) 1"#,
        r#"instrument "a" $ if S.freq > 100 then 1 else 0"#,
        r#"instrument "a:1" 1"#,
        r#"effect "a" $ S.saw 100"#,
        r#"d1 $ S.saw 100"#,
        r#"instrument "a" $ sum [S.sine k | k <- [1 .. 5000]]"#,
        r#"instrument "a" $ sum [S.reverb k 1000 1 | k <- [1 .. 50]]"#,
        r#"instrument "a" $ sum [S.control (show k) 0 | k <- [1 .. 300 :: Int]]"#,
        r#"instrument "a" $ foldl (flip S.another) S.noise [1 ..]"#,
    ];
    insta::assert_snapshot!(codes.map(told).join("\n\n"));
}
