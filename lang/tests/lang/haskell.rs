//! Haskell that people's helpers use, and what is said when one of those does not work.

use tidal_lang::{Action, Expression, Source};
use tidal_pattern::{Arc, Key};

use crate::prompt::{Prompt, told};
use crate::stage::Stage;

#[test]
fn syntax_and_common_functions_give_haskells_answers() {
    let mut prompt = Prompt::new();
    prompt.does("default (Integer, Double)\nimport qualified Data.Set as S");
    for (code, shown) in [
        ("do { if False; then print 1; else print 2 }", "2"),
        ("let f ~(a, b) = 1 in f undefined", "1"),
        ("let f !x (y :: Int) = x + y in f 1 2", "3"),
        ("let a ! b = a - b in 3 ! 1", "2"),
        ("map (\\case { 0 -> 'a'; _ -> 'b' }) [0, 1]", "\"ab\""),
        ("if | 1 > 2 -> 'a' | otherwise -> 'b'", "'b'"),
        ("((1,) 2, (,2,) 1 3)", "((1,2),(1,2,3))"),
        (
            "(Arc 0 1 + 0.5, negate (Arc 0 1) == Arc 0 (-1))",
            "(½>1½,True)",
        ),
        ("stop (fmap fromRational (Arc 0 0.5) :: ArcF Double)", "0.5"),
        ("(0b101, 1_000)", "(5,1000)"),
        ("(id :: forall a. a -> a) 1", "1"),
        (
            "let f Pattern { steps = k } = k in f (s \"a b\")",
            "Just (2 % 1)",
        ),
        ("steps ((s \"a\") { steps = Just 3 })", "Just (3 % 1)"),
        ("d1 $ Pattern { query = query (s \"a\") }", "1: a@0"),
        ("d1 $ (id <> rev) (s \"a ~\")", "1: a@0 a@0"),
        (
            "sortBy (comparing snd <> comparing fst) [(2, 0), (1, 0)]",
            "[(1,0),(2,0)]",
        ),
        (
            "(Just [1] <> Nothing <> Just [2], mempty :: Maybe String)",
            "(Just [1,2],Nothing)",
        ),
        ("S.fromList [2, 1] <> S.singleton 0", "fromList [0,1,2]"),
        (
            "printf \"%03d|%-3s|%5.1f|%+d|%x|%c|%%\" 7 \"a\" 2.26 1 255 'z' :: String",
            "\"007|a  |  2.3|+1|ff|z|%\"",
        ),
        ("printf \"%f cps\\n\" 0.5", "0.5 cps"),
        (
            "setF \"tone\" 0.5 >> readMVar (sStateMV tidal) >>= print",
            "input tone; tone: 0.5f",
        ),
    ] {
        assert_eq!(prompt.does(code), shown, "{code}");
    }
    for (code, message) in [
        (
            "printf \"%d %d\" 1 :: String",
            "this format takes 2 values, not 1",
        ),
        (
            "printf \"%d\" 'a' :: String",
            "this value does not fit the format `%d`",
        ),
        (
            "printf \"%9999999d\" 1 :: String",
            "`printf` does not know the format `%9999999d`",
        ),
        ("let f !_ = 1 in f undefined", "this is `undefined`"),
    ] {
        assert_eq!(prompt.error(code), message, "{code}");
    }
}

#[test]
fn a_new_name_gives_way_to_a_definition_below() {
    let stage = Stage::load("d1 $ ribbon mid\n\nribbon = s\nmid = \"own\"");
    assert_eq!(stage.playing(), "1: own");
}

#[test]
fn a_take_control_counts_on_through_an_endless_list() {
    let code = Source::new("take", r#"s "a*500" # nTake "k" [0 ..]"#);
    let pattern = Expression::evaluate(code).unwrap().data();
    let last = |cycle: i64| {
        format!(
            "{:?}",
            pattern.query(Arc::new(cycle, cycle + 1)).unwrap()[499].value
        )
    };
    assert!(last(0).contains("499"));
    assert!(last(1).contains("999"));
}

#[test]
fn a_blank_line_ends_no_declaration_of_a_module() {
    let module = "module Own where\n\npick 0 = a\n\n  where\n\n    a = \"bd\"\n\npick k\n\n  | k > 0 = \"sn\"\n";
    let mut prompt = Prompt::new();
    told(&prompt.0.load(Source::new("Own.hs", module)));
    assert_eq!(
        prompt.does("d1 $ s (fastcat [pick 0, pick 1])"),
        "1: bd@0 sn@0"
    );
}

#[test]
fn the_error_of_a_definition_says_what_plays_in_its_place() {
    let faulty = "let louder = (# gian 0.5)\n\nd1 $ louder $ s \"bd\"";
    for (above, instead) in [
        ("", "the library's"),
        ("louder = id\n\n", "the one on line 1"),
    ] {
        let stage = Stage::load(&format!("{above}{faulty}"));
        let said = stage.update.diagnostics[0].render(false);
        assert!(
            said.contains(&format!("Until this works, `louder` is {instead}.")),
            "{said}"
        );
        assert_eq!(stage.playing(), "1: bd");
    }
}

#[test]
fn an_old_midi_stream_plays_on_the_name_of_its_device() {
    let start = "devices <- midiDevices\n\
        m1 <- midiStream devices \"Moog 1\" 3 synthController\n\
        m2 <- midiStream devices \"Moog 1\" 3 (synthController {latency = 0.3})\n\n";
    let stage = Stage::load(&format!(
        "{start}m1 $ n \"0\" # dur 0.25 # velocity 1\n\nm2 $ n \"7\"\n\nm1 silence"
    ));
    assert_eq!(
        (stage.playing(), stage.errors()),
        ("m1: Moog 1, m2: Moog 1".into(), vec![])
    );
    let notes = stage
        .update
        .actions
        .iter()
        .filter_map(|action| match action {
            Action::Play { pattern, .. } => pattern.query(Arc::new(0, 1)).unwrap().pop(),
            _ => None,
        });
    let sent = notes.map(|note| {
        [Key::MIDICHAN, Key::SUSTAIN, Key::AMP].map(|key| note.value.number(key).unwrap())
    });
    assert_eq!(Vec::from_iter(sent), [[2.0, 0.25, 1.0], [2.0, 0.05, 0.5]]);
}
