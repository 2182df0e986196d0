//! The tree of mini-notation as a value of the language.

use tidal_lang::{Datum, Dialect, Expression, Source};
use tidal_pattern::{Arc, Result};

use crate::holes::{assert_same, printed};

fn cycle(code: &str, number: i64) -> Result<Vec<Datum>> {
    let expression = Expression::evaluate(Source::new("case", code))
        .unwrap_or_else(|error| panic!("{}", error.render(false)));
    let mut events = expression.data().query(Arc::new(number, number + 1))?;
    events.sort_by(|a, b| a.part.start.cmp(&b.part.start));
    Ok(events.into_iter().map(|event| event.value).collect())
}

#[test]
fn a_sequence_plays_and_prints_as_its_text() {
    for text in [
        "0 [1 2]*2 <3 4, 5>/2",
        "0@3 1!2 ~ 2?0.3 [3 | 4]",
        "{0 1 2}%4",
        "0(3,<8 5>,1) 0 .. 3",
        "0'maj'i",
    ] {
        let sequence = format!("(\"{text}\" :: Sequence Note)");
        assert_eq!(printed(&format!("print {sequence}")), [text]);
        let plain = format!("n \"{text}\"");
        for code in [
            sequence.clone(),
            format!("(parseSequence (show {sequence}))"),
        ] {
            assert_same(
                Dialect::Today,
                &[(&format!("n (fromSequence {code})"), &plain)],
            );
        }
    }
}

#[test]
fn a_sequence_is_matched_mapped_and_spliced() {
    let piece = r#"-- tidal mixed
mirror (Steps steps) = Steps (reverse (map mirror steps))
mirror (Fast rate inner) = Slow rate inner
mirror other = other

tune :: Sequence Int
tune = [0 [1 2] 3*2]

print (mirror tune)
print (fmap (+ 7) tune)
print (rewrite (\x -> [(x) ~]) "1 2" :: Sequence Int)
print (atoms "9 (tune) (4 + 1)")
"#;
    let expected = [
        "3/2 [2 1] 0",
        "7 [8 9] 10*2",
        "[1 ~] [2 ~]",
        "[9,0,1,2,3,5]",
    ];
    assert_eq!(printed(piece), expected);
}

#[test]
fn an_lsystem_rewrites_steps_into_sub_sequences() {
    let rules = r#"[("a", "a b"), ("b", "a")]"#;
    assert_same(
        Dialect::Today,
        &[
            (
                &format!("s (fromSequence (lsystem 3 {rules} \"a\"))"),
                r#"s "[[a b] a] [a b]""#,
            ),
            (
                &format!("s (fromSequence (flattenSteps (lsystem 3 {rules} \"a\")))"),
                r#"s "a b a a b""#,
            ),
            (
                &format!("s (lsystemCycles 3 {rules} \"a\")"),
                r#"s "<a [a b] [[a b] a]>""#,
            ),
        ],
    );
    let looped = format!("lsystemCycles 3 {rules} \"a\"");
    assert_eq!(
        cycle(&looped, 3_000_000_002).unwrap(),
        cycle(&looped, 2).unwrap()
    );
}

#[test]
fn a_markov_chain_makes_only_the_moves_that_it_has_learnt() {
    let chain = r#"markovFrom 1 "0 1 0 2 2 3" :: Pattern Int"#;
    let word = |number| {
        cycle(&format!("pure ({number} :: Int)"), 0)
            .unwrap()
            .remove(0)
    };
    let words = [0, 1, 2, 3].map(word);
    for first in [0, 1_000_000_000_000] {
        let steps = (first..first + 40).flat_map(|number| cycle(chain, number).unwrap());
        let steps: Vec<_> = steps
            .map(|step| words.iter().position(|it| *it == step).unwrap())
            .collect();
        let mut moves: Vec<_> = steps.windows(2).map(|pair| (pair[0], pair[1])).collect();
        moves.sort_unstable();
        moves.dedup();
        assert_eq!(moves, [(0, 1), (0, 2), (1, 0), (2, 2), (2, 3), (3, 0)]);
        assert_ne!(steps[..120], steps[120..]);
    }
}

#[test]
fn an_automaton_plays_a_generation_to_a_cycle() {
    let rows = [
        "f f f t f f f",
        "f f t t t f f",
        "f t t f f t f",
        "t t f t t t t",
    ];
    for (number, row) in (0..).zip(rows) {
        let expected = cycle(&format!("\"{row}\" :: Pattern Bool"), 0).unwrap();
        assert_eq!(
            cycle(r#"automaton 30 "f!3 t f!3""#, number).unwrap(),
            expected
        );
    }
}

#[test]
fn a_far_generation_is_found_from_the_period_or_refused() {
    // Rule 170 turns the ring by one cell.
    let turning = r#"automaton 170 "t f f f f""#;
    assert_eq!(
        cycle(turning, 5_000_000_000_002).unwrap(),
        cycle(turning, 2).unwrap()
    );
    let error = cycle(r#"automaton 30 "t f!100""#, 1 << 40).unwrap_err();
    assert!(
        error
            .message()
            .contains("cannot go past generation 1048576"),
        "{error}"
    );
}
