//! Expressions inside mini-notation, and mini-notation without quotes.

use tidal_lang::{Action, Dialect, Expression, Options, Source};
use tidal_pattern::Arc;

use crate::prompt::{Prompt, told};
use crate::stage::Stage;

/// The events of twelve cycles, in order.
#[track_caller]
fn events(code: &str, dialect: Dialect) -> Vec<String> {
    let expression = Expression::evaluate(Source::new("case", code).or_dialect(dialect))
        .unwrap_or_else(|error| panic!("{}", error.render(false)));
    let pattern = expression.data();
    let cycles = (0..12).flat_map(|cycle| pattern.query(Arc::new(cycle, cycle + 1)).unwrap());
    let mut events: Vec<_> = cycles
        .map(|it| format!("{:?} {:?} {:?}", it.whole, it.part, it.value))
        .collect();
    events.sort();
    assert!(!events.is_empty(), "{code}");
    events
}

#[track_caller]
pub(crate) fn assert_same(dialect: Dialect, pairs: &[(&str, &str)]) {
    for (code, plain) in pairs {
        assert_eq!(
            events(code, dialect),
            events(plain, Dialect::Today),
            "{code}"
        );
    }
}

#[track_caller]
fn quietly(piece: &str) -> Stage {
    let stage = Stage::load(piece);
    let said: Vec<_> = stage
        .update
        .diagnostics
        .iter()
        .map(|it| it.render(false))
        .collect();
    assert!(said.is_empty(), "{}", said.join("\n"));
    stage
}

/// What a piece prints.
#[track_caller]
pub(crate) fn printed(piece: &str) -> Vec<String> {
    let update = Prompt::new().run(piece);
    told(&update);
    let text = |action| match action {
        Action::Print(text) => Some(text.trim_end().to_owned()),
        _ => None,
    };
    update.actions.into_iter().filter_map(text).collect()
}

/// A piece's one error, as it is shown.
#[track_caller]
fn fault(piece: &str) -> String {
    let said = tidal_lang::check(Source::new("live.tidal", piece), Options::default());
    assert_eq!(said.len(), 1, "{piece}");
    said[0].render(false)
}

const PLAIN: &str = r#"let drums = sound (fastcat ["bd", every 3 (fast 4) "sn"])
    in jux (when even rev . when odd (iter 4)) drums"#;

#[test]
fn the_papers_line_plays_with_and_without_quotes() {
    let quoted = r#"jux "<(rev) (iter 4)>" $ sound "bd (every 3 (fast 4) [sn])""#;
    assert_same(Dialect::Today, &[(quoted, PLAIN)]);
    let printed = "jux <(rev) (iter 4)> $ sound [bd (every 3 (fast 4) [sn])]";
    assert_same(Dialect::Mixed, &[(printed, PLAIN), (quoted, PLAIN)]);
    let piece = format!("-- tidal mixed\nd1 $ {printed}");
    assert_eq!(quietly(&piece).playing().matches("sn").count(), 8);
    assert_eq!(Stage::load(&format!("d1 $ {printed}")).errors(), [1]);
}

#[test]
fn a_hole_is_a_step_a_rate_a_count_or_a_chord() {
    assert_same(
        Dialect::Today,
        &[
            (r#"n "0 (1 + 2) (run 2)""#, r#"n "0 3 [0 1]""#),
            (r#"n "(1 + 2)*2 (3 :: Note)@2 (4)!2""#, r#"n "3*2 3@2 4!2""#),
            (r#"s "a*(1 + 1) b/(2)""#, r#"s "a*2 b/2""#),
            (r#"s "{a b c}%(2 * 2)""#, r#"s "{a b c}%4""#),
            (
                r#"s "a((1 + 2),8) b(3,<8 (2 + 3)>)""#,
                r#"s "a(3,8) b(3,<8 5>)""#,
            ),
            (r#"s "(rev [a b])(3,8)""#, r#"s "[b a](3,8)""#),
            (r#"n "c'(cat [<maj>, <min>])""#, r#"n "c'<maj min>""#),
            (
                r#"s "a (fast 2 \"b (rev [c d])\")""#,
                r#"s "a [b [d c]]*2""#,
            ),
            (r#"s "a (cat [[b], [c d]])""#, r#"s "a <b [c d]>""#),
            (
                r#""a:1 (s [b] # speed 2)" # pan 1"#,
                r#"fastcat [s "a:1", s "b" # speed 2] # pan 1"#,
            ),
        ],
    );
}

#[test]
fn functions_take_turns() {
    assert_same(
        Dialect::Today,
        &[
            (r#""(id) (fast 2)" $ s "a b""#, r#"s "a [a b]""#),
            (
                r#""[(id), (# n 1)]" $ s "a""#,
                r#"stack [s "a", s "a" # n 1]"#,
            ),
            (
                r#""<(fast) (slow)>" 2 $ s "a b c d""#,
                r#"s "<[a b c d]*2 [c d]>""#,
            ),
            (r#"n ("<(id) ~ (+ 1)>" "0 1")"#, r#"n "<[0 1] ~ [1 2]>""#),
        ],
    );
}

#[test]
fn a_hole_sees_local_names_and_may_bind_its_own() {
    assert_same(
        Dialect::Today,
        &[
            (
                r#"cat (map (\k -> s "a*(k) b") [1, 2])"#,
                r#"s "a*<1 2> b""#,
            ),
            (r#"let x = "b c"; y = "a (x)" in s y"#, r#"s "a [b c]""#),
            (
                r#"let f x = "0 (x + 1)" in n (f 1) # speed (f 2)"#,
                r#"n "0 2" # speed "0 3""#,
            ),
            (
                r#""(\\p -> stack [p, rev p])" $ s "a b""#,
                r#"s "[a b, b a]""#,
            ),
            (
                r#"n "0 (let x = 2 in x * x) (x)" where x = 7"#,
                r#"n "0 4 7""#,
            ),
            (
                r#"let go k = if k == (0 :: Int) then "a" else "b (go (k - 1))" in s (go 2)"#,
                r#"s "b [b a]""#,
            ),
            (
                r#"let a +++ b = a + b + b in n "(1 +++ 2) 0""#,
                r#"n "5 0""#,
            ),
            (
                r#"let fs = "<(id) (rev)>" in n (fs "0 1")"#,
                r#"n "<[0 1] [1 0]>""#,
            ),
        ],
    );
}

#[test]
fn a_stream_follows_the_names_in_its_holes() {
    for user in [
        "d1 $ s \"a (fill)\"",
        "bar = \"a (fill)\"\n\nd1 $ s bar",
        "d1 $ s [a (fill)]",
        "d1 $ stack [s [a (id [(fill)])]]",
    ] {
        let piece = |sound| format!("-- tidal mixed\nfill = \"{sound}\"\n\n{user}");
        let mut stage = quietly(&piece("b"));
        assert_eq!(stage.playing(), "1: a b");
        assert_eq!(stage.save(&piece("c d")).playing(), "1: a c d", "{user}");
        assert!(stage.save(&piece("c d")).update.actions.is_empty());
        assert!(!stage.save(&piece("c [")).errors().is_empty());
        assert_eq!(stage.playing(), "1: a c d", "{user}");
    }
}

#[test]
fn what_tidal_accepts_is_unchanged() {
    assert_same(
        Dialect::Today,
        &[
            (r#"s "bd(3,8)""#, r#"s (euclid 3 8 "bd")"#),
            (r#"s "bd?0 (3, <8 8>)""#, r#"s (euclid 3 8 "bd")"#),
        ],
    );
    // As in Tidal, a word and its rhythm must touch.
    assert!(fault(r#"d1 $ s "bd (3,8)""#).contains("This `(` has no step to work on"));
    let piece = r#"
putStrLn "a (b c) ("

label = "take (two)"

name = "(rev)"

size k = show k ++ " (k)"

putStrLn (label ++ name ++ size (1 :: Int))

print (length "(a)")
"#;
    assert_eq!(printed(piece), ["a (b c) (", "take (two)(rev)1 (k)", "3"]);
    assert_eq!(quietly(r#"p "x (y)" $ s "a""#).playing(), "x (y): a");
}

#[test]
fn a_word_of_mini_notation_gets_no_advice_on_old_names() {
    let piece = "-- tidal mixed\nx = [e g]\n\ny = \"c (fast 2 [e])\"\n\nd1 $ n (x + y) # s [a]";
    assert_eq!(quietly(piece).errors(), [0; 0]);
}

#[test]
fn faults_point_into_the_string() {
    let pieces = [
        r#"d1 $ s "bd (evry 2 rev [sn])""#,
        r#"d1 $ s "bd (fast 2)""#,
        r#"d1 $ s "bd (fast rev [sn])""#,
        r#"d1 $ s "bd (fast 2 [sn""#,
        r#"d1 $ s "bd (fast 2 [sn]""#,
        r#"d1 $ s "bd (1 + * 2)""#,
        r#"d1 $ s "bd (fast 2 [sn &])""#,
        r#"d1 $ s "\98d (fast 2 \"sn (nope)\")""#,
        r#"d1 $ s "bd*(True)""#,
        r#"d1 $ s "bd (rev [sn]) ]""#,
        r#"d1 $ jux "<(rev) fast>" $ s "bd""#,
        r#"d1 $ jux "<(rev) (fast)>" $ s "bd""#,
        "x = \"bd (nope)\"\n\nd1 $ s x",
        "-- tidal mixed\nd1 $ stack [s [bd],\n  s [sn (nope)]]",
        "-- tidal mixed\nd1 $ jux <rev id> $ s [bd]",
        "-- tidal mixed\nd1 $ s [bd sn",
        "-- tidal mixed\nd1 $ s {bd sn",
        "-- tidal mixed\nd1 $ s <bd sn",
        "-- tidal mixed\nd1 $ n [0 1 zz]",
    ];
    insta::assert_snapshot!(pieces.map(fault).join("\n\n"));
}

#[test]
fn every_bracket_opens_mini_notation_under_mixed() {
    assert_same(
        Dialect::Mixed,
        &[
            ("s [a b, c d e]", r#"s "a b, c d e""#),
            ("s [ a b ]*2 # n <0 -1>/2", r#"s "[a b]*2" # n "<0 -1>/2""#),
            ("s {a b, c d e}", r#"s "{a b, c d e}""#),
            ("s {a b c}%4 # n <~ 1>", r#"s "{a b c}%4" # n "<~ 1>""#),
            ("s [a](3,8)", r#"s "a(3,8)""#),
            ("n [0 .. 3] + n [c'maj]", r#"n "0 .. 3" + n "c'maj""#),
            ("s [a -- one )\n b]", r#"s "a b""#),
            ("let beat = [bd sn, hh] in s beat", r#"s "bd sn, hh""#),
            (r"[(\p -> p) (fast 2)] (s [a b])", r#"s "a [a b]""#),
        ],
    );
}

#[test]
fn ordinary_code_means_the_same_under_mixed() {
    let unchanged = [
        r#"stack [s "a", s "b c"]"#,
        "stack [ s \"a\" -- ]\n , s \"b\" ]",
        "n (fastcat [1, 2])",
        "n (fastcat [])  <> n 1",
        "let xs = [0, 4, 7] in n (fastFromList xs)",
        "let xs = [[1], [2, 3]] in n (fastFromList (concat xs))",
        "n (fastFromList [x * 2 | x <- [1 .. 5], x < 4, x > 1])",
        "n (fastFromList (filter (<3) [1, 2, 3] ++ filter (>2) [3]))",
        "n (pure (fromIntegral (length [1] + sum [2, 3])))",
        r#"0.25 <~ s "a b" |> n "1 2""#,
        r#"n ((+ 1) <$> "1 2") # speed ((*) <$> 2 <*> 3)"#,
        "n (if 1 <2 && 3 >2 then 1 else 0)",
        r#"n (if 1<2 && 3>2 then 1 else 0)"#,
        "let { f :: [Int] -> Maybe [Int]; f [a, b] = Just [b]; f [] = Nothing } in n (maybe 0 (const 1) (f [1, 2]))",
        "n (pure (fromRational (stop (Arc {start = 0, stop = 2}))))",
        "cat [do {n 1}, let a = 1\n                   b = 2 in n (a + b)]",
    ];
    assert_same(Dialect::Mixed, &unchanged.map(|code| (code, code)));
    let both = "stack [0.25 <~ s [a b], n ((+ 1) <$> <1 2>)]";
    assert_same(
        Dialect::Mixed,
        &[(both, r#"stack [0.25 <~ s "a b", n "<2 3>"]"#)],
    );
}

#[test]
fn the_example_pieces_play_on_every_stream() {
    for (piece, streams) in [
        (include_str!("../../../examples/papers/2021.tidal"), 5),
        (include_str!("../../../examples/papers/2021-mixed.tidal"), 3),
    ] {
        let playing = quietly(piece).playing();
        assert_eq!(
            playing.split(", ").filter(|it| !it.ends_with(": ")).count(),
            streams
        );
    }
}
