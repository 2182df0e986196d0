//! What definitions and streams keep is limited, and what a refused statement took is given back.

use tidal_lang::{Action, Diagnostic};
use tidal_pattern::error::LimitError;
use tidal_pattern::{Arc, ErrorKind, budget};

use crate::prompt::Prompt;
use crate::stage::Stage;

const NO_MEMORY: ErrorKind = ErrorKind::Limit(LimitError::TooMuchMemory { megabytes: 512 });
const NO_STEPS: ErrorKind = ErrorKind::Limit(LimitError::TooMuchWork);

fn kinds(diagnostics: &[Diagnostic]) -> Vec<ErrorKind> {
    diagnostics.iter().map(|each| each.kind().clone()).collect()
}

/// Defines a list as `name`, and gives the errors of using much of it.
fn keep_much(prompt: &mut Prompt, name: &str) -> Vec<ErrorKind> {
    prompt.does(&format!("let {name} = [1..] :: [Int]"));
    kinds(&prompt.run(&format!("{name} !! 400000")).diagnostics)
}

#[test]
fn a_refused_statement_leaves_nothing_behind() {
    for definitions in [
        "xs = [1..] :: [Int]",
        "xs = drop 1 ys where ys = [1..] :: [Int]",
        "{ ys = [1..] :: [Int]; xs = drop 1 ys }",
        "xs = 1 : map (+ 1) xs :: [Int]",
    ] {
        let mut prompt = Prompt::new();
        for name in ["a", "b", "c"] {
            prompt.does(&format!("let {}", definitions.replace("xs", name)));
            let update = prompt.run(&format!("d1 $ n (pure (fromIntegral (length {name})))"));
            assert!(matches!(
                kinds(&update.diagnostics)[..],
                [ErrorKind::Limit(_)]
            ));
            assert_eq!(prompt.does(&format!("length (take 3 {name})")), "3");
        }
        assert_eq!(keep_much(&mut prompt, "d"), [], "{definitions}");
    }
}

#[test]
fn a_refused_statement_leaves_none_of_its_own_lists_behind() {
    let mut prompt = Prompt::new();
    for _ in 0..2 {
        let update = prompt.run("length xs where xs = 1 : map (+ 1) xs :: [Int]");
        assert!(matches!(
            kinds(&update.diagnostics)[..],
            [ErrorKind::Limit(_)]
        ));
    }
    assert_eq!(keep_much(&mut prompt, "a"), []);
}

#[test]
fn at_the_limit_modest_code_runs_and_a_new_definition_makes_room() {
    let mut prompt = Prompt::new();
    let refusals = ["a", "b", "c", "d"].map(|name| keep_much(&mut prompt, name));
    assert_eq!(refusals, [vec![], vec![], vec![NO_MEMORY], vec![NO_MEMORY]]);
    assert_eq!(prompt.does("(a !! 400000, c !! 5000)"), "(400001,5001)");
    assert_eq!(prompt.does("d1 $ jux id $ s \"bd\""), "1: bd@0 bd@0");
    assert_eq!(keep_much(&mut Prompt::new(), "c"), []);
    prompt.does("let a = []");
    assert_eq!(prompt.does("c !! 400000"), "400001");
}

#[test]
fn patterns_count_too() {
    let mut prompt = Prompt::new();
    let refusal = (0..40).find_map(|index| {
        let update = prompt.run(&format!("p{index} = \"0 .. 99000\" :: Pattern Int"));
        kinds(&update.diagnostics).pop()
    });
    assert_eq!(refusal, Some(NO_MEMORY));
}

#[test]
fn a_stream_that_keeps_ever_more_fails_alone() {
    let mut prompt = Prompt::new();
    prompt.does("let rows = map (\\k -> [k ..]) [0 :: Int ..]");
    let streams = prompt.run(
        "d1 $ s \"a\" # n (sig (\\t -> fromIntegral (rows !! floor t !! 50000)))\n\
         d2 $ s \"b\" # n (sig (\\t -> fromIntegral (sum [1 .. floor t :: Int])))",
    );
    let [
        Action::Play {
            pattern: greedy, ..
        },
        Action::Play {
            pattern: modest, ..
        },
    ] = &streams.actions[..]
    else {
        panic!("{:?}", streams.diagnostics);
    };
    let failure =
        (0..40).find_map(|cycle| Some((cycle, greedy.query(Arc::new(cycle, cycle + 1)).err()?)));
    let (cycle, error) = failure.unwrap();
    assert_eq!((cycle, error.kind()), (14, &NO_MEMORY));
    assert_eq!(modest.query(Arc::new(100, 101)).unwrap().len(), 1);
}

#[test]
fn the_versions_of_a_piece_share_one_limit() {
    let streams = |count: usize| -> String {
        let stream = |k| {
            format!(
                "xs = [{k} ..] :: [Int]\n\np {k} $ s (pure (show (xs !! 400000))) # n (sig (\\_ -> fromIntegral (head xs)))\n\n"
            )
        };
        (1..=count).map(stream).collect()
    };
    let mut stage = Stage::load(&streams(2));
    let _playing = stage.update.actions.clone();
    let saved = stage.save(&format!("{}p 9 $ s \"a\"", streams(3)));
    assert_eq!(saved.playing(), "1: 400001, 2: 400002, 9: a");
    assert_eq!(kinds(&saved.update.diagnostics), [NO_MEMORY]);
}

#[test]
fn a_list_that_uses_itself_is_right_after_it_has_been_let_go() {
    let mut prompt = Prompt::new();
    prompt.does("let evens = 0 : map (+ 2) evens :: [Int]");
    prompt.does("held <- pure $! evens");
    assert_eq!(prompt.does("sum (take 3 held)"), "6");
    let refused = budget::with(100_000, || prompt.run("length evens"));
    assert_eq!(kinds(&refused.diagnostics), [NO_STEPS]);
    assert_eq!(prompt.does("sum (take 30000 held)"), "899970000");
}
