//! Matches the statements of a new version of a file to those of the last.

use std::collections::{BTreeSet, VecDeque};

use rustc_hash::FxHashMap;
use tidal_lang_syntax::statement::Statement;
use tidal_pattern::ArcStr;

use super::StatementRecord;

/// How much of its wording a faulty statement must share with a lost one to be taken for it, when
/// it names some other stream.
const ALIKE: f64 = 0.5;

/// For each new statement, the position of the old one with the same text.
pub(super) fn unchanged(old: &[StatementRecord], new: &[Statement]) -> Vec<Option<usize>> {
    let same = |(record, statement): &(&StatementRecord, &Statement)| {
        record.fingerprint == statement.fingerprint
    };
    // The two ends are matched first, so that among several `hush`es the new one is found.
    let head = old.iter().zip(new).take_while(same).count();
    let tail = old[head..]
        .iter()
        .rev()
        .zip(new[head..].iter().rev())
        .take_while(same)
        .count();
    let mut waiting: FxHashMap<u64, VecDeque<usize>> = FxHashMap::default();
    for (position, record) in old.iter().enumerate().take(old.len() - tail).skip(head) {
        waiting
            .entry(record.fingerprint)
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

/// Finds the `lost` old statements that the `faulty` new one probably replaces. These are any that
/// act on the same stream, and the one most like it among those that stood `nearby`.
pub(super) fn replaced_by<'a>(
    faulty: &StatementRecord,
    lost: &[&'a StatementRecord],
    nearby: impl Fn(&StatementRecord) -> bool,
) -> Vec<&'a StatementRecord> {
    let mut replaced: Vec<&StatementRecord> = lost
        .iter()
        .copied()
        .filter(|record| !record.subjects.named.is_disjoint(&faulty.subjects.named))
        .collect();
    let starts_well = faulty.subjects.is_first;
    if replaced.is_empty() || !starts_well {
        let scored = lost
            .iter()
            .filter(|record| nearby(record))
            .map(|&record| (likeness(&record.words, &faulty.words), record));
        let best = scored.max_by(|a, b| a.0.total_cmp(&b.0));
        replaced.extend(
            best.filter(|(score, _)| !starts_well || *score >= ALIKE)
                .map(|(_, record)| record),
        );
    }
    replaced
}

/// The share of their words that two statements have in common.
fn likeness(a: &[ArcStr], b: &[ArcStr]) -> f64 {
    let (a, b): (BTreeSet<_>, BTreeSet<_>) = (a.iter().collect(), b.iter().collect());
    a.intersection(&b).count() as f64 / a.union(&b).count().max(1) as f64
}
