//! Trees as values: printing them, and what grows from them.

use std::collections::BTreeSet;
use std::fmt::Debug;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use tidal_pattern::chord::Modifier;
use tidal_pattern::mini::{Atom, Form, Length, Node, Step, parse};
use tidal_pattern::{Arc, ArcStr, Colour, Note, Pattern, PatternValue, Time, budget};

use crate::values;

fn ratio() -> impl Strategy<Value = Time> {
    (-1..5_i64, 1..3_i64).prop_map(|(above, below)| Time::new(above, below))
}

/// A rate, a count or a name: one word or a few, with random choices of their own.
fn small<T: Atom + Debug>(word: impl Strategy<Value = T> + 'static) -> BoxedStrategy<Node<T>> {
    let leaf = word.prop_map(Node::atom).boxed();
    prop_oneof![
        4 => leaf.clone(),
        1 => Just(Form::Rest.into()),
        1 => vec(leaf.clone(), 1..3).prop_map(Node::sequence),
        1 => vec(leaf.clone(), 1..3).prop_map(|nodes| Form::Choice(nodes).into()),
        1 => leaf.prop_map(|node| Form::Degrade(node.into(), 0.25).into()),
    ]
    .boxed()
}

fn tree<T: Atom + Debug>(
    leaf: impl Strategy<Value = Node<T>> + 'static,
) -> impl Strategy<Value = Node<T>> {
    let leaf = prop_oneof![5 => leaf, 1 => Just(Form::Rest.into())];
    leaf.prop_recursive(4, 16, 3, |node| {
        let length = prop_oneof![
            4 => Just(Length::Weight(Time::ONE)),
            1 => ratio().prop_map(Length::Weight),
            1 => (0..4_u64).prop_map(Length::Repeat),
        ];
        let step = (node.clone(), length).prop_map(|(node, length)| Step::new(node, length));
        let (nodes, boxed) = (vec(node.clone(), 0..3), node.clone().prop_map(Box::new));
        let rate = small(ratio()).prop_map(Box::new);
        let count = || small(0..6_i64);
        prop_oneof![
            4 => vec(step, 0..4).prop_map(Form::Sequence),
            1 => nodes.clone().prop_map(Form::Stack),
            1 => nodes.clone().prop_map(Form::Choice),
            1 => nodes.clone().prop_map(Form::Alternation),
            1 => (nodes, proptest::option::of(rate.clone())).prop_map(|(layers, rate)| Form::Polymeter { layers, rate }),
            1 => (boxed.clone(), rate.clone()).prop_map(|(node, rate)| Form::Fast(node, rate)),
            1 => (boxed.clone(), rate).prop_map(|(node, rate)| Form::Slow(node, rate)),
            1 => (boxed.clone(), select(vec![0.0, 0.3, 0.5])).prop_map(|(node, odds)| Form::Degrade(node, odds)),
            1 => (boxed, [count(), count(), count()]).prop_map(|(node, numbers)| Form::Euclid(node, numbers.into())),
            1 => [node.clone(), node].prop_map(|ends| Form::Range(ends.into())),
        ]
        .prop_map(Node::from)
    })
}

fn names(all: &[&'static str]) -> impl Strategy<Value = ArcStr> + use<> {
    select(all.to_vec()).prop_map(ArcStr::from)
}

fn note_or_chord() -> impl Strategy<Value = Node<Note>> {
    let note = || select(vec![0.0, -3.0, 0.1, 7.0]).prop_map(|pitch| Node::atom(Note(pitch)));
    let voicing = select(vec![
        Modifier::Invert(1),
        Modifier::Invert(2),
        Modifier::Open(1),
        Modifier::Drop(1),
        Modifier::Range(5),
    ]);
    let chord = (
        note(),
        small(names(&["maj", "7"])),
        vec(small(voicing), 0..3),
    );
    prop_oneof![
        3 => note(),
        1 => chord.prop_map(|(root, name, modifiers)| Form::Chord { root: root.into(), name: name.into(), modifiers }.into()),
    ]
}

fn plays_as_printed<T: Atom + Debug + PartialEq>(tree: &Node<T>) {
    let events = |tree: &Node<T>| {
        let events = tree.to_pattern().unwrap().query(Arc::new(0, 3)).unwrap();
        (events.into_iter().map(|it| (it.whole, it.part, it.value))).collect::<Vec<_>>()
    };
    let text = tree.to_notation().unwrap();
    let read = parse(&text).unwrap_or_else(|error| panic!("{text}: {error}"));
    assert_eq!(events(&read), events(tree), "{text}");
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn words_play_as_printed(tree in tree(names(&["a", "bd:3", "808", "x_."]).prop_map(Node::atom))) {
        plays_as_printed(&tree);
    }

    #[test]
    fn notes_play_as_printed(tree in tree(note_or_chord())) {
        plays_as_printed(&tree);
    }

    #[test]
    fn times_play_as_printed(tree in tree(ratio().prop_map(Node::atom))) {
        plays_as_printed(&tree);
    }

    #[test]
    fn booleans_play_as_printed(tree in tree(any::<bool>().prop_map(Node::atom))) {
        plays_as_printed(&tree);
    }
}

#[test]
fn text_prints_as_it_was_written() {
    for text in [
        "bd*2 [~ sn:3]!2 <a b, c>@3",
        "a(3,<8 5>,2)? | {a b, c}%4",
        "^x a/1%3?0.2",
    ] {
        assert_eq!(parse::<ArcStr>(text).unwrap().to_notation().unwrap(), text);
    }
    plays_as_printed(&parse::<Colour>("red [tomato, #0080ff]").unwrap());
}

#[test]
fn what_has_no_spelling_is_refused() {
    let fault = |tree: Node<ArcStr>| tree.to_notation().unwrap_err().to_string();
    assert_eq!(
        fault(Node::atom("a b".into())),
        "mini-notation cannot spell one of these words"
    );
    let deep = (0..50).fold(Node::atom("a".into()), |node, _| Node::sequence([node]));
    assert_eq!(
        fault(deep),
        "mini-notation cannot spell this within 48 brackets"
    );
}

#[test]
fn an_lsystem_stops_at_its_limits() {
    let fault = |rule: &str| {
        let rules = [('a', parse(rule).unwrap())];
        Node::atom('a')
            .lsystem(&rules, u64::MAX)
            .unwrap_err()
            .to_string()
    };
    assert_eq!(fault("a a"), "this sequence grows past 100000 steps");
    assert_eq!(
        fault("a b"),
        "this sequence grows more than 128 levels deep"
    );
    assert_eq!(fault("a"), "this takes too much work to play");
}

fn cycle<T: PatternValue>(pattern: &Pattern<T>, number: i64) -> Vec<T> {
    values(&pattern.rot_l(Time::from(number)), 1)
}

fn cost<T: PatternValue>(pattern: &Pattern<T>, cycles: std::ops::Range<i64>) -> u64 {
    budget::with(1_000_000, || {
        pattern.query(Arc::new(cycles.start, cycles.end)).unwrap();
        1_000_000 - budget::remaining().unwrap()
    })
}

#[test]
fn a_chain_makes_every_learnt_move_and_no_other() {
    let source: Vec<char> = "abacabdbca".chars().collect();
    let runs = |steps: &[char], length| {
        steps
            .windows(length)
            .map(<[char]>::to_vec)
            .collect::<BTreeSet<_>>()
    };
    for order in 1..4 {
        let chain = Node::sequence(source.iter().copied().map(Node::atom))
            .markov(order)
            .unwrap();
        for start in [-40, 1_000_000_000] {
            let walk = values(&chain.rot_l(Time::from(start)), 80);
            assert_eq!(walk.len(), 800);
            assert_eq!(runs(&walk, order + 1), runs(&source.repeat(2), order + 1));
        }
    }
}

#[test]
fn a_chain_keeps_the_odds_and_its_cost() {
    let chain = parse::<char>("a b a b a b a c").unwrap().markov(1).unwrap();
    let rare = values(&chain, 1000)
        .iter()
        .filter(|&&step| step == 'c')
        .count();
    assert!((900..1100).contains(&rare), "{rare} of 4000");
    assert_eq!(
        cost(&chain, 1_000_000_000..1_000_000_001),
        cost(&chain, 0..1)
    );
}

fn next_generation(rule: u8, row: &[bool]) -> Vec<bool> {
    let cell = |at: usize| u8::from(row[at % row.len()]);
    let state = |at: usize| 4 * cell(at + row.len() - 1) + 2 * cell(at) + cell(at + 1);
    (0..row.len())
        .map(|at| rule >> state(at) & 1 == 1)
        .collect()
}

#[test]
fn every_rule_agrees_with_a_cell_by_cell_model_in_any_order() {
    for (rule, seed) in (0..=255).zip(
        ["t", "t f ~ t f", "t(5,13)", "t f!126 t", "t [f t] ~"]
            .iter()
            .cycle(),
    ) {
        let automaton = parse::<bool>(seed).unwrap().automaton(rule).unwrap();
        let rows = std::iter::successors(Some(cycle(&automaton, 0)), |row| {
            Some(next_generation(rule, row))
        });
        let rows: Vec<_> = rows.take(300).collect();
        for generation in [1, 299, 64, 2, 63, 128, 200, 65] {
            assert_eq!(
                cycle(&automaton, generation as i64),
                rows[generation],
                "rule {rule}"
            );
        }
    }
    let grid = parse::<bool>("t [f t] ~").unwrap().automaton(30).unwrap();
    assert_eq!(cycle(&grid, -1), [true, false, false, true, false, false]);
}

#[test]
fn a_far_generation_is_found_by_its_period_or_refused() {
    // Rule 170 turns the ring by a cell, and 10⁹ is 6 more than a multiple of 7.
    let turning = parse::<bool>("t f!6").unwrap().automaton(170).unwrap();
    assert!(cost(&turning, 1_000_000_000..1_000_000_001) < 1000);
    assert_eq!(
        cycle(&turning, 1_000_000_000),
        [false, true, false, false, false, false, false]
    );

    let chaos = parse::<bool>("t f!100").unwrap().automaton(30).unwrap();
    let early = cost(&chaos, 1..65);
    let error = chaos.query(Arc::instant(1_000_000_000.into())).unwrap_err();
    assert!(
        error
            .message()
            .ends_with("cannot go past generation 1048576"),
        "{error}"
    );
    assert!(cost(&chaos, 1_000_000..1_000_064) <= early);
}
