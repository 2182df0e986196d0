//! Which dialect a file that names none seems to be written in.

use tidal_pattern::ArcStr;

use super::Dialect;

/// Old spellings that Tidal 1 had too.
const AFTER_0_9: &[&str] = &[
    "ctrigger",
    "ftrigger",
    "qt",
    "qtrigger",
    "rtrigger",
    "startMulti",
    "step",
    "step'",
    "steps",
    "trigger",
];

/// Controls of words, which nobody means to add.
const WORDY_CONTROLS: &[&str] = &["s", "sound", "unit", "vowel"];

/// The dialect, and the word that gives it away, for a file of these words in which these old
/// spellings were met.
pub(crate) fn guess<'a>(
    words: &[&'a ArcStr],
    spellings: &[&'a ArcStr],
) -> Option<(Dialect, &'a ArcStr)> {
    let pairs = || words.windows(2).map(|pair| (pair[0], pair[1].as_str()));
    let has = |wanted: &str| words.iter().any(|word| *word == wanted);
    let is_number = |word: &str| word.starts_with(|c: char| c.is_ascii_digit());
    let with_period = pairs().find(|&(wave, next)| wave == "sine1" && is_number(next));
    let merging = spellings.iter().copied().find(|word| *word == "~~");
    if let Some(word) = merging.or(with_period.map(|(wave, _)| wave)) {
        return Some((Dialect::Paper2010, word));
    }
    let is_old = |word: &&ArcStr| !AFTER_0_9.contains(&word.as_str()) && !word.contains('.');
    let old = spellings.iter().copied().find(is_old);
    // Before there was a `#`, `|+|` did its work.
    if has("|+|") && !has("#") && !has("|=|") {
        let sets_word =
            pairs().find(|&(plus, next)| plus == "|+|" && WORDY_CONTROLS.contains(&next));
        return (old.or(sets_word.map(|(plus, _)| plus))).map(|word| (Dialect::V0_4, word));
    }
    old.map(|word| (Dialect::V0_9, word))
}
