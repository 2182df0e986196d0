//! Mini-notation as a value, and the procedures that grow music from one.

use tidal_lang_core::eval::Thunk;
use tidal_lang_core::eval::convert::{FromValue, IntoValue, Item};
use tidal_lang_core::eval::sequence::{
    self, ALTERNATE, ATOM, CHOICE, CHORD, DEGRADE, EUCLID, FAST, INPUT, POLYMETER, RANGE, REPEAT,
    REST, SLOW, STACK, STEPS, WEIGHT, unplaced, with_word_type,
};
use tidal_lang_core::eval::value::Value;
use tidal_lang_core::limits::with_query_stack;
use tidal_pattern::error::{NotationError, ValueError};
use tidal_pattern::mini::{self, Atom, Node};
use tidal_pattern::{ArcStr, Error, Result};

use crate::row::Body::{Constructor, Haskell};

/// Runs something that recurses over a tree.
fn on_tree<R: IntoValue>(work: impl FnOnce() -> Result<R>) -> Result<Value> {
    with_query_stack(work).map(R::into_value).map_err(unplaced)
}

fn not_negative(number: i64, what: &str) -> Result<u64> {
    u64::try_from(number).map_err(|_| {
        Error::of(ValueError::Negative {
            what: what.to_string(),
        })
    })
}

fn parse<T: Atom + Item>(text: &str) -> Result<Value> {
    let tree = mini::parse::<T>(text).map_err(|error| {
        Error::of(NotationError::InComputedSequence {
            text: text.to_string(),
            cause: error.kind().clone().into(),
        })
    })?;
    sequence::write(&tree)
}

fn lsystem<T: Item + PartialEq>(generations: i64, rules: Value, axiom: Value) -> Result<Value> {
    let rules = Vec::<(T, Node<T>)>::from_value(rules)?;
    let generations = not_negative(generations, "a number of generations")?;
    sequence::write(&Node::from_value(axiom)?.lsystem(&rules, generations)?)
}

library! {
    /// The pattern that a sequence describes.
    "fromSequence" :: "Parseable a => Sequence a -> Pattern a",
    r#"d1 $ s (fromSequence (Steps [Atom "bd", "sn*2"]))"#,
    native!(types; |tree: Value| with_word_type!(types[0], T => on_tree(|| Node::<T>::from_value(tree)?.to_pattern()))?);

    /// Reads mini-notation that was computed. A literal needs no reading: it can be a `Sequence` as it is.
    "parseSequence" :: "Parseable a => String -> Sequence a",
    r#"parseSequence ("bd " ++ "~") == Steps [Atom "bd", Rest]"#,
    native!(types; |text: ArcStr| with_word_type!(types[0], T => on_tree(|| parse::<T>(&text)))?);

    /// The words of a sequence, in the order in which they are written.
    "atoms" :: "Sequence a -> [a]",
    r#"atoms "0 [2 <4 5>]*8" == [0, 2, 4, 5]"#,
    native!(|tree: Node<Value>| tree.atoms().cloned().collect::<Vec<_>>());

    /// Replaces each word by the sequence that a function makes of it.
    "rewrite" :: "(a -> Sequence b) -> Sequence a -> Sequence b",
    r#"show (rewrite (\x -> Steps [Atom x, Rest]) "a b") == "[a ~] [b ~]""#,
    native!(|rule: Thunk, tree: Value| sequence::rewrite(&rule, &tree)?);

    /// Puts the steps of each plain sub-sequence in its place, so that all are equally long.
    "flattenSteps" :: "Sequence a -> Sequence a",
    r#"show (flattenSteps "a [b [c d]]") == "a b c d""#,
    native!(|tree: Node<Value>| on_tree(|| sequence::write(&tree.flattened()))?);

    /// A sequence after so many generations of an L-system, in each of which every word that has a rule becomes a sub-sequence.
    "lsystem" :: "Parseable a => Int -> [(a, Sequence a)] -> Sequence a -> Sequence a",
    r#"show (lsystem 2 [("a", "a b"), ("b", "a")] "a ~") == "[[a b] a] ~""#,
    native!(types; |generations: i64, rules: Value, axiom: Value| {
        with_word_type!(types[0], T => on_tree(|| lsystem::<T>(generations, rules, axiom)))?
    });

    /// Plays the first so many generations of an L-system, one to a cycle, and then starts again.
    "lsystemCycles" :: "Parseable a => Int -> [(a, Sequence a)] -> Sequence a -> Pattern a",
    r#"d1 $ s (lsystemCycles 4 [("bd", "bd hh"), ("hh", "sn ~")] "bd")"#,
    Haskell("\\count rules -> sized_ count . cat . map fromSequence . take count . iterate (lsystem 1 rules)");

    /// An endless Markov chain that is learnt from the steps of a sequence. The number says how many of the latest steps decide the next.
    "markovFrom" :: "Parseable a => Int -> Sequence a -> Pattern a",
    r#"d1 $ s (markovFrom 1 "bd hh sn hh bd bd sn [hh hh]")"#,
    native!(types; |order: i64, tree: Value| {
        let order = not_negative(order, "the order of a Markov chain")? as usize;
        with_word_type!(types[0], T => on_tree(|| Node::<T>::from_value(tree)?.markov(order)))?
    });

    /// The elementary cellular automaton with a rule from 0 to 255, on a ring of steps, a generation to a cycle.
    "automaton" :: "Int -> Sequence Bool -> Pattern Bool",
    r#"d1 $ struct (automaton 30 "f!7 t f!8") $ s "hh""#,
    native!(|rule: i64, cells: Node<bool>| {
        let rule = u8::try_from(rule).map_err(|_| Error::of(ValueError::NoSuchRule { rule }))?;
        on_tree(|| cells.automaton(rule))?
    });

    /// One word of a sequence.
    "Atom" :: "a -> Sequence a",
    r#"show (Atom 3) == "3""#,
    Constructor(&ATOM);

    /// A rest: `~`.
    "Rest" :: "Sequence a",
    r#"show (Steps [Atom 3, Rest]) == "3 ~""#,
    Constructor(&REST);

    /// A control input: `^name`.
    "Input" :: "String -> Sequence a",
    r#"show (Input "cut") == "^cut""#,
    Constructor(&INPUT);

    /// Steps that share a cycle: `a b`.
    "Steps" :: "[Sequence a] -> Sequence a",
    r#"show (Steps ["a b", Atom "c"]) == "[a b] c""#,
    Constructor(&STEPS);

    /// Layers that play at once: `a, b`.
    "Stack" :: "[Sequence a] -> Sequence a",
    r#"show (Stack ["a b", "c"]) == "a b, c""#,
    Constructor(&STACK);

    /// One of several, at random each cycle: `a | b`.
    "Choice" :: "[Sequence a] -> Sequence a",
    r#"show (Choice ["a b", "c"]) == "a b | c""#,
    Constructor(&CHOICE);

    /// Layers that each play a step a cycle: `<a b, c>`.
    "Alternate" :: "[Sequence a] -> Sequence a",
    r#"show (Alternate ["a b", "c"]) == "<a b, c>""#,
    Constructor(&ALTERNATE);

    /// Layers whose steps are equally long, perhaps with the number of steps to a cycle: `{a b c}%4`.
    "Polymeter" :: "Maybe (Sequence Time) -> [Sequence a] -> Sequence a",
    r#"show (Polymeter (Just "4") ["a b c"]) == "{a b c}%4""#,
    Constructor(&POLYMETER);

    /// A sequence sped up: `a*2`.
    "Fast" :: "Sequence Time -> Sequence a -> Sequence a",
    r#"show (Fast (Atom 2) "a b") == "[a b]*2""#,
    Constructor(&FAST);

    /// A sequence slowed down: `a/2`.
    "Slow" :: "Sequence Time -> Sequence a -> Sequence a",
    r#"show (Slow (Atom 2) "a b") == "[a b]/2""#,
    Constructor(&SLOW);

    /// A sequence whose events are dropped with some probability: `a?0.3`.
    "Degrade" :: "Double -> Sequence a -> Sequence a",
    r#"show (Degrade 0.3 "a b") == "[a b]?0.3""#,
    Constructor(&DEGRADE);

    /// A Euclidean rhythm, with its pulses, steps and rotation: `a(3,8,2)`.
    "Euclid" :: "Sequence Int -> Sequence Int -> Sequence Int -> Sequence a -> Sequence a",
    r#"show (Euclid "3" "8" "2" (Atom "a")) == "a(3,8,2)""#,
    Constructor(&EUCLID);

    /// The values from one to another: `0 .. 7`.
    "Range" :: "Sequence a -> Sequence a -> Sequence a",
    r#"show (Range (Atom 0) (Atom 7)) == "0 .. 7""#,
    Constructor(&RANGE);

    /// A chord, with its name, its voicings and its root: `c'maj'i`.
    "Chord" :: "Sequence String -> [String] -> Sequence a -> Sequence a",
    r#"show (Chord (Atom "maj") ["i"] (Atom (0 :: Note))) == "0'maj'i""#,
    Constructor(&CHORD);

    /// One of the `Steps` that lasts as long as so many: `a@3`.
    "Weight" :: "Time -> Sequence a -> Sequence a",
    r#"show (Steps [Weight 3 (Atom 0), Rest]) == "0@3 ~""#,
    Constructor(&WEIGHT);

    /// One of the `Steps` that plays so many times: `a!3`.
    "Repeat" :: "Int -> Sequence a -> Sequence a",
    r#"show (Steps [Repeat 3 (Atom 0), Rest]) == "0!3 ~""#,
    Constructor(&REPEAT);
}
