//! Replacing the words of a tree, once or as an L-system.

use super::{Form, MAX_TREE_DEPTH, Node, Step};
use crate::error::LimitError;
use crate::{Error, Result, budget};

impl<T: Clone> Node<T> {
    /// This tree with each word replaced by what `rule` makes of it, in the time that the word had.
    ///
    /// # Errors
    /// The rule's own, or when the result has more than [`budget::MAX_ITEMS`] nodes or is more
    /// than [`MAX_TREE_DEPTH`] deep.
    pub fn rewrite(&self, mut rule: impl FnMut(&T) -> Result<Node<T>>) -> Result<Node<T>> {
        let mut tree = self.clone();
        let mut waiting = vec![(&mut tree, 1, true)];
        let mut size = 0;
        while let Some((node, depth, mut is_old)) = waiting.pop() {
            if let (true, Form::Atom(word)) = (is_old, &node.form) {
                *node = rule(word)?;
                is_old = false;
            }
            size += 1;
            check_size(size, depth)?;
            let children = node.children_mut().into_iter().rev();
            waiting.extend(children.map(|child| (child, depth + 1, is_old)));
        }
        Ok(tree)
    }

    /// This tree after so many `generations` of an L-system. In each, every word that has a rule
    /// becomes that rule's sub-sequence; the first rule for a word counts.
    ///
    /// ```
    /// use tidal_pattern::mini::parse;
    ///
    /// let rules = [('a', parse("a b")?), ('b', parse("a")?)];
    /// let grown = parse("a ~")?.lsystem(&rules, 3)?;
    /// assert_eq!(grown.to_notation()?, "[[[a b] a] [a b]] ~");
    /// assert_eq!(grown.flattened().to_notation()?, "a b a a b ~");
    /// # Ok::<(), tidal_pattern::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`rewrite`](Self::rewrite), or when the budget runs out.
    pub fn lsystem(&self, rules: &[(T, Node<T>)], generations: u64) -> Result<Node<T>>
    where
        T: PartialEq,
    {
        let successor = |word: &T| {
            budget::spend(rules.len() as u64 / 4)?;
            let rule = rules.iter().find(|(from, _)| from == word);
            Ok(rule.map_or_else(
                || Node::atom(word.clone()),
                |(_, to)| to.unwrapped().clone(),
            ))
        };
        budget::or_default(|| {
            (0..generations).try_fold(self.clone(), |tree, _| tree.rewrite(successor))
        })
    }

    /// The steps of this sequence with those of its plain sub-sequences in their place, so that
    /// `a [b [c d]]` becomes `a b c d`.
    #[must_use]
    pub fn flattened(&self) -> Node<T> {
        let whole = Step::from(self.clone());
        let (mut waiting, mut flat) = (vec![whole], Vec::new());
        while let Some(step) = waiting.pop() {
            let is_plain = step.is_plain();
            match step.node.form {
                Form::Sequence(steps) if is_plain => waiting.extend(steps.into_iter().rev()),
                _ => flat.push(step),
            }
        }
        Node::sequence(flat)
    }
}

/// Pays for one more node of a tree.
fn check_size(size: u64, depth: usize) -> Result {
    let fault = if size > budget::MAX_ITEMS {
        LimitError::SequenceGrowsTooLong {
            limit: budget::MAX_ITEMS,
        }
    } else if depth > MAX_TREE_DEPTH {
        LimitError::SequenceGrowsTooDeep {
            limit: MAX_TREE_DEPTH,
        }
    } else {
        return budget::spend(4);
    };
    Err(Error::of(fault).with_hint("use fewer generations"))
}
