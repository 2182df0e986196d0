//! One version of a text as changes to the one before, so that a save takes a few lines.

use std::time::{Duration, Instant};

use similar::{Algorithm, DiffTag, capture_diff_slices_deadline};

/// The first line of the earlier text that is replaced, counted from 1; how many are; and by how many.
pub(crate) type Hunk = [usize; 3];

/// A text that keeps fewer bytes than this is written whole, which is easier to read.
const WORTH_KEEPING: usize = 200;
/// After this long, larger hunks will do.
const PATIENCE: Duration = Duration::from_millis(200);

/// The lines to write for `new`, and the hunks that they go into unless they are all of it.
pub(crate) fn between(old: &str, new: &str) -> (Vec<String>, Option<Vec<Hunk>>) {
    let [old, new] = [old, new].map(|text| Vec::from_iter(text.split('\n')));
    let deadline = Some(Instant::now() + PATIENCE);
    let (mut hunks, mut lines, mut kept, mut line) = (Vec::new(), Vec::new(), 0, 1);
    for change in capture_diff_slices_deadline(Algorithm::Myers, &old, &new, deadline) {
        let (tag, removed, added) = change.as_tag_tuple();
        if tag == DiffTag::Equal {
            kept += new[added].iter().map(|line| line.len() + 1).sum::<usize>();
        } else {
            hunks.push([line, removed.len(), added.len()]);
            lines.extend(&new[added]);
        }
        line += removed.len();
    }
    let owned = |lines: Vec<&str>| lines.into_iter().map(str::to_owned).collect();
    match kept < WORTH_KEEPING {
        true => (owned(new), None),
        false => (owned(lines), Some(hunks)),
    }
}

/// Gives none unless the hunks are in order, lie within `old`, and use up the `lines`.
pub(crate) fn apply(old: &str, hunks: &[Hunk], mut lines: &[String]) -> Option<String> {
    let old = Vec::from_iter(old.split('\n'));
    let (mut new, mut done) = (Vec::new(), 0);
    for &[first, removed, added] in hunks {
        let first = first.checked_sub(1)?;
        new.extend(old.get(done..first)?);
        new.extend(lines.split_off(..added)?.iter().map(String::as_str));
        done = first.checked_add(removed)?;
    }
    new.extend(old.get(done..)?);
    lines.is_empty().then(|| new.join("\n"))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    use super::*;

    fn text() -> impl Strategy<Value = String> {
        let line = (0..6_usize).prop_map(|kind| "d1 $ s \"bd\"\r| ".repeat(kind));
        prop::collection::vec(line, 0..40).prop_map(|lines| lines.join("\n"))
    }

    proptest! {
        #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

        #[test]
        fn a_text_comes_back_from_its_hunks(old in text(), new in text()) {
            let back = match between(&old, &new) {
                (lines, Some(hunks)) => apply(&old, &hunks, &lines),
                (lines, None) => Some(lines.join("\n")),
            };
            prop_assert_eq!(back, Some(new));
        }
    }

    #[test]
    fn changes_at_both_ends_leave_out_the_middle() {
        let middle = "-- a line that stays\n".repeat(20);
        let (lines, hunks) = between(&format!("a\n{middle}b"), &format!("{middle}c\nd"));
        assert_eq!(lines, ["c", "d"]);
        assert_eq!(hunks, Some(vec![[1, 1, 0], [22, 1, 2]]));
    }

    #[test]
    fn hunks_that_do_not_fit_are_refused() {
        let line = ["x".to_owned()];
        assert_eq!(apply("a\nb", &[[2, 1, 1]], &line).as_deref(), Some("a\nx"));
        for hunk in [
            [0, 0, 1],
            [4, 0, 1],
            [2, 2, 1],
            [1, 0, 2],
            [1, 0, 0],
            [1, usize::MAX, 1],
        ] {
            assert_eq!(apply("a\nb", &[hunk], &line), None, "{hunk:?}");
        }
    }
}
