//! What a statement depends on, so that a save can tell whether it has come to mean something else.

use std::collections::BTreeSet;
use std::hash::{DefaultHasher, Hash, Hasher};

use tidal_lang_core::limits::with_stack;

use super::Document;

impl Document {
    /// A hash that changes when the statement, its dialect, or a definition that it uses changes.
    pub(crate) fn meaning(&self, position: usize) -> u64 {
        self.digest(position).unwrap_or_else(|| {
            let used = self.dependencies(position).into_iter();
            self.hash_with(
                position,
                used.map(|used| self.statements[used].fingerprint).collect(),
            )
        })
    }

    /// The statements that define what this one uses, directly or not.
    pub(crate) fn dependencies(&self, position: usize) -> BTreeSet<usize> {
        let (mut found, mut waiting) = (BTreeSet::new(), vec![position]);
        while let Some(user) = waiting.pop() {
            let used = self.used_by(user).into_iter();
            waiting.extend(used.filter(|&definer| found.insert(definer)));
        }
        found
    }

    /// A hash of the statement and of the digests of what it uses, so that each is read only once.
    fn digest(&self, position: usize) -> Option<u64> {
        if let Some(&known) = self.digests.borrow().get(&position) {
            return known;
        }
        self.digests.borrow_mut().insert(position, None);
        let used = self.used_by(position).into_iter();
        let digests = with_stack(|| used.map(|used| self.digest(used)).collect::<Option<_>>())?;
        let digest = Some(self.hash_with(position, digests));
        self.digests.borrow_mut().insert(position, digest);
        digest
    }

    fn hash_with(&self, position: usize, mut used: Vec<u64>) -> u64 {
        // Moving a definition changes nothing, unless another then takes its place.
        used.sort_unstable();
        let mut hasher = DefaultHasher::new();
        let statement = &self.statements[position];
        (statement.fingerprint, statement.source.dialect(), used).hash(&mut hasher);
        hasher.finish()
    }
}
