//! Which statement of the last version each statement of the new one is.

use std::collections::{BTreeSet, VecDeque};

use rustc_hash::FxHashMap;
use tidal_lang_syntax::statement::Statement;
use tidal_pattern::ArcStr;

use super::Entry;

/// How much of its wording a faulty statement must share with a lost one to be taken for it, when
/// it names some other stream.
const ALIKE: f64 = 0.5;

/// For each new statement, the position of the old one with the same text.
pub(super) fn unchanged(old: &[Entry], new: &[Statement]) -> Vec<Option<usize>> {
    let same =
        |(entry, statement): &(&Entry, &Statement)| entry.fingerprint == statement.fingerprint;
    // The two ends are matched first, so that among several `hush`es the new one is found.
    let head = old.iter().zip(new).take_while(same).count();
    let tail = old[head..]
        .iter()
        .rev()
        .zip(new[head..].iter().rev())
        .take_while(same)
        .count();
    let mut waiting: FxHashMap<u64, VecDeque<usize>> = FxHashMap::default();
    for (position, entry) in old.iter().enumerate().take(old.len() - tail).skip(head) {
        waiting
            .entry(entry.fingerprint)
            .or_default()
            .push_back(position);
    }
    let middle = new[head..new.len() - tail]
        .iter()
        .map(|statement| waiting.get_mut(&statement.fingerprint)?.pop_front());
    (0..head)
        .map(Some)
        .chain(middle)
        .chain((old.len() - tail..old.len()).map(Some))
        .collect()
}

/// Of the `lost` old statements, those that the `faulty` new one is probably a slip for: any that
/// it names the stream of, and the one most like it among those that stood `nearby`.
pub(super) fn replaced_by<'a>(
    faulty: &Entry,
    lost: &[&'a Entry],
    nearby: impl Fn(&Entry) -> bool,
) -> Vec<&'a Entry> {
    let mut replaced: Vec<&Entry> = lost
        .iter()
        .copied()
        .filter(|entry| !entry.subjects.named.is_disjoint(&faulty.subjects.named))
        .collect();
    let starts_well = faulty.subjects.is_first;
    if replaced.is_empty() || !starts_well {
        let scored = lost
            .iter()
            .filter(|entry| nearby(entry))
            .map(|&entry| (likeness(&entry.words, &faulty.words), entry));
        let best = scored.max_by(|a, b| a.0.total_cmp(&b.0));
        replaced.extend(
            best.filter(|(score, _)| !starts_well || *score >= ALIKE)
                .map(|(_, entry)| entry),
        );
    }
    replaced
}

/// The share of their words that two statements have in common.
fn likeness(a: &[ArcStr], b: &[ArcStr]) -> f64 {
    let (a, b): (BTreeSet<_>, BTreeSet<_>) = (a.iter().collect(), b.iter().collect());
    a.intersection(&b).count() as f64 / a.union(&b).count().max(1) as f64
}
