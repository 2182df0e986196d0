//! Nothing typed can hang the program or overflow its stack.

use tidal_pattern::error::LimitError;
use tidal_pattern::{ErrorKind, budget};

use crate::stage::Stage;

#[track_caller]
fn assert_refused(code: &str, message: &str) {
    let stage = Stage::load(&format!("{code}\n\nd2 $ s \"b\""));
    assert_eq!(stage.playing(), "2: b");
    let said = stage.update.diagnostics[0].message();
    assert!(said.contains(message), "{said}");
}

#[test]
fn endless_work_is_refused() {
    assert_refused(
        "d1 $ n (fastFromList [0, 0 .. 3])",
        "more than 100000 items",
    );
    assert_refused("d1 $ n (pure (sum [1 ..]))", "too much work");
    assert_refused("d1 $ let go k = go k in go 1", "too much work");
    assert_refused("d1 $ let x = x + 1 in n x", "calls deep");
    assert_refused("d1 $ s \"hh*99999999\"", "too much work");
    assert_refused("d1 $ n (pure (fromIntegral (9 ^ 9 ^ 9)))", "too large");
    assert_refused("d1 $ n 1e99999", "digits");
}

#[test]
fn a_size_that_an_argument_tells_is_refused_before_anything_is_laid_out() {
    for code in [
        "d1 $ n (scan 1e9)",
        "d1 $ n (run 1e9)",
        "d1 $ n (run 100001)",
        "d1 $ n (chromaticiseBy (-1e9) 0)",
        "d1 $ s (pure (lindenmayer 1000000000 \"a:ab\" \"a\"))",
        "d1 $ s (lsystemCycles 1000000000 [] \"a\")",
        "replicateM_ 1000000000 hush",
        "-- tidal 0.9\nd1 $ repeatCycles 1000000000 $ s \"a\"",
    ] {
        // Laying out 100,000 items would take many more steps than these.
        let stage = budget::with(20_000, || Stage::load(code));
        let refusal = ErrorKind::Limit(LimitError::TooManySteps { limit: 100_000 });
        assert_eq!(stage.update.diagnostics[0].kind(), &refusal, "{code}");
    }
    let long = Stage::load("d1 $ s $ rotL 2 $ show <$> scan (50000 :: Pattern Int)");
    assert_eq!(long.playing(), "1: 0 1 2");
}

#[test]
fn deep_code_is_refused() {
    assert_refused(&format!("d1 {}", "(".repeat(100_000)), "nested");
    assert_refused(
        &format!("d1 $ s \"a\" {}", "# n 1 ".repeat(100_000)),
        "operators in a row",
    );
    let doubled: String = (0..40)
        .map(|k| format!("; f{} = f{k} . f{k}", k + 1))
        .collect();
    assert_refused(&format!("let f0 x = (x, x){doubled}"), "too large");
}

#[test]
fn a_definition_is_evaluated_once_however_often_it_is_used() {
    let doubled: String = (0..60)
        .map(|k| format!("x{} = x{k} + x{k}\n\n", k + 1))
        .collect();
    assert_eq!(
        Stage::load(&format!("x0 = 1\n\n{doubled}d1 $ s \"a\" # n (pure x60)")).playing(),
        "1: a"
    );
}

#[test]
fn long_times_are_refused() {
    assert_refused("d1 $ fast 1e30 $ s \"a\"", "too much work");
    assert_refused("d1 $ fast 1e900 $ fast 1e900 $ s \"a\"", "4096 bits");
    assert_refused(
        "d1 $ (!! 400) $ iterate (fast 1.0001) $ s \"a\"",
        "too much work",
    );
}

#[test]
fn a_text_past_the_limit_is_refused() {
    let text = " ".repeat(tidal_lang::MAX_SOURCE_BYTES + 1);
    let said = Stage::load(&text).update.diagnostics.remove(0);
    assert_eq!(said.message(), "this text is longer than 8 MB");
}

#[test]
fn unclosed_comments_cost_only_their_blocks() {
    let stage = Stage::load("{- a\n\n{- b -} d1 $ s \"a\"\n\n{- c {- d -}\n\nd2 $ s \"b\"");
    assert_eq!(
        (stage.playing(), stage.errors()),
        ("1: a, 2: b".into(), vec![1, 5])
    );
}

#[test]
fn a_change_at_the_far_end_of_many_definitions_is_heard() {
    let chain: String = (0..2000)
        .map(|k| format!("x{} = x{k}\n\n", k + 1))
        .collect();
    let version = |sound| format!("x0 = s \"{sound}\"\n\n{chain}d1 x2000");
    assert_eq!(
        Stage::load(&version("a")).save(&version("b")).playing(),
        "1: b"
    );
}

#[test]
fn a_pattern_that_queries_itself_through_a_lambda_overflows_no_stack() {
    let asks =
        "go k = fmap (\\x -> x + sum (map value (queryArc (go (k + 1)) (Arc 0 1)))) (pure k)";
    assert_refused(&format!("{asks}\n\nd1 $ n (go 0)"), "too much work");
    // `steptake` queries its argument when it is applied, here at the bottom of a deep evaluation.
    let deep = "steptake ((!! 400) $ iterate rev \"1 2\") (s \"a b\")";
    let down = format!("down k = if k == 0 then {deep} else rev (down (k - 1))");
    assert_refused(&format!("{down}\n\nd1 $ down 3000"), "deep");
}

#[test]
fn code_and_mini_notation_deep_in_each_other_are_refused() {
    let nested = |open: &str, close: &str, depth| {
        format!("{}[a]{}", open.repeat(depth), close.repeat(depth))
    };
    let playable = format!("d1 $ s \"(id {})\"", nested("[(id ", ")]", 40));
    assert_eq!(Stage::load(&playable).playing(), "1: a");
    assert_refused(
        &format!("d1 $ s \"(id {})\"", nested("[(id ", ")]", 5000)),
        "nested",
    );
    assert_refused(&format!("d1 $ s \"{}\"", "(".repeat(100_000)), "nested");
    assert_refused(
        &format!("-- tidal mixed\nd1 $ s {}", nested("[", "]", 100_000)),
        "nested",
    );
    // Each `<` looks ahead for its `>`.
    assert_refused(
        &format!("-- tidal mixed\nd1 {}", "<a ".repeat(100_000)),
        "operators in a row",
    );
    // Each level is tried as a list and then as mini-notation.
    assert_refused(
        &format!(
            "-- tidal mixed\nx = {}",
            nested("[nope (", ")]", 100).replace("[a]", "oops")
        ),
        "not defined",
    );
    assert_refused(
        "d1 $ s x where x = \"a (x)\" :: Pattern String",
        "calls deep",
    );
}

#[test]
fn runaway_sequences_are_refused() {
    let grown = |generations, rule| {
        format!("d1 $ s (fromSequence (lsystem {generations} [(\"a\", \"{rule}\")] \"a\"))")
    };
    assert_refused(&grown(40, "a a"), "grows past 100000 steps");
    assert_refused(&grown(1000, "a b"), "more than 128 levels deep");
    assert_refused(&grown(999_999_999, "a"), "too much work");
    assert_refused(
        "d1 $ s (lsystemCycles 99 [(\"a\", \"a a\")] \"a\")",
        "too much work",
    );
    assert_refused(
        "d1 $ s (fromSequence x) where x = Steps [x]",
        "128 levels deep",
    );
    assert_refused(
        "d1 $ s (fromSequence (Steps (repeat Rest)))",
        "100000 items",
    );
    assert_refused("d1 $ s (markovFrom 1 \"a!300\")", "at most 256 steps");
    assert_refused(
        "d1 $ struct (automaton 256 \"t f\") $ s \"a\"",
        "no rule 256",
    );
    assert_refused(
        "d1 $ struct (automaton 30 \"t f!200\") $ s \"a\"",
        "at most 128",
    );
}
