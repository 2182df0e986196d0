//! Which dialect a file that names none seems to be written in.

use tidal_action::Dialect;
use tidal_pattern::ArcStr;

/// Old spellings that Tidal 1 had too.
const AFTER_0_9: &[&str] = &[
    "Pattern",
    "ctrigger",
    "ftrigger",
    "qt",
    "qtrigger",
    "rtrigger",
    "startMulti",
    "step",
    "step'",
    "steps",
    "tParam",
    "tParam2",
    "tParam3",
    "tParamSqueeze",
    "trigger",
];

/// Everyday words that 0.4 did not have.
const AFTER_0_4: &[&str] = &["fast", "n", "note", "s"];

/// Everyday words that came with Tidal 1. Who writes them keeps old spellings only from habit.
const SINCE_1_0: &[&str] = &[
    "+|", "arp", "bite", "chew", "fix", "once", "range", "rangex", "setcps", "squeeze", "|*", "|+",
    "|-", "|/", "|<", "|>",
];

/// The dialect, and the word that gives it away, for a file of these words in which these old
/// spellings were met.
pub fn guess_dialect<'a>(
    words: &[&'a ArcStr],
    spellings: &[&'a ArcStr],
) -> Option<(Dialect, &'a ArcStr)> {
    let pairs = || words.windows(2).map(|pair| (pair[0], pair[1].as_str()));
    let has = |wanted: &str| words.iter().any(|word| *word == wanted);
    let is_number = |word: &str| word.starts_with(|c: char| c.is_ascii_digit());
    let with_period = pairs().find(|&(wave, next)| wave == "sine1" && is_number(next));
    let is_stepwise = |word: &&ArcStr| ["~~", "at", "onset", "period"].contains(&word.as_str());
    let stepwise = spellings.iter().copied().find(is_stepwise);
    if let Some(word) = stepwise.or(with_period.map(|(wave, _)| wave)) {
        return Some((Dialect::Paper2010, word));
    }
    if SINCE_1_0.iter().any(|word| has(word)) {
        return None;
    }
    let is_old = |word: &&ArcStr| !AFTER_0_9.contains(&word.as_str()) && !word.contains('.');
    let old = spellings.iter().copied().find(is_old);
    // Before there was a `#`, `|+|` did its work.
    if has("|+|") && !has("#") && !has("|=|") {
        let is_early = has("sound") && !AFTER_0_4.iter().any(|word| has(word));
        let plus = words.iter().copied().find(|word| *word == "|+|");
        return (old.or(plus.filter(|_| is_early))).map(|word| (Dialect::V0_4, word));
    }
    old.map(|word| (Dialect::V0_9, word))
}
