//! Gathers lines into what is evaluated at once: one line, or all between `:{` and `:}`.

use tidal_lang::MAX_SOURCE_BYTES;

#[derive(Debug, PartialEq)]
pub(super) struct Submission {
    /// Where its text starts, counted from 1.
    pub(super) line: usize,
    /// The text, or why it cannot be run.
    pub(super) text: Result<String, String>,
}

impl Submission {
    pub(super) fn typed(text: &str) -> Self {
        Self::new(1, text.to_owned())
    }

    fn new(line: usize, text: String) -> Self {
        let text = match text.len() {
            0..=MAX_SOURCE_BYTES => Ok(text),
            _ => Err(format!(
                "a line or a block can be at most {} MB",
                MAX_SOURCE_BYTES >> 20
            )),
        };
        Self { line, text }
    }
}

#[derive(Default)]
pub(super) struct Submissions {
    lines_seen: usize,
    /// The first line and the text so far of an open block.
    block: Option<(usize, String)>,
}

impl Submissions {
    /// Blocks do not nest: a plug-in may wrap a block that has its own marks, and the spare ones
    /// are passed over.
    pub(super) fn push(&mut self, line: String) -> Option<Submission> {
        self.lines_seen += 1;
        match (line.trim(), &mut self.block) {
            (":{", Some(_)) | ("", None) => {}
            (":{", None) => self.block = Some((self.lines_seen + 1, String::new())),
            (":}", block) => return block.take().map(|(line, text)| Submission::new(line, text)),
            (_, Some((_, text))) if text.len() > MAX_SOURCE_BYTES => {}
            ("", Some((first, text))) if text.is_empty() => *first += 1,
            // A blank line ends a statement in a piece, but not in GHCi.
            ("", Some((_, text))) => text.push_str("--\n"),
            (_, Some((_, text))) => text.extend([&line, "\n"]),
            (_, None) => return Some(Submission::new(self.lines_seen, line)),
        }
        None
    }

    pub(super) fn is_open(&self) -> bool {
        self.block.is_some()
    }

    /// At the end of the input, an open block is an error.
    pub(super) fn finish(self) -> Option<Submission> {
        self.block.map(|(line, _)| Submission {
            line: line - 1,
            text: Err("this `:{` has no `:}`, so what follows it was not run".into()),
        })
    }
}

/// Cuts a submission into runs of code and colon commands, each with the number of lines before it.
/// VS Code and Flok put commands in blocks too. A command goes on over indented lines.
pub(super) fn parts(text: &str) -> Vec<(usize, &str)> {
    let mut parts = Vec::new();
    let (mut start, mut first_line, mut end) = (0, 0, 0);
    let (mut in_command, mut is_blank) = (false, true);
    for (number, line) in text.split_inclusive('\n').enumerate() {
        let rest = if is_blank { line.trim_start() } else { line };
        let starts_command = is_command(rest);
        if starts_command || in_command && !line.starts_with(char::is_whitespace) {
            parts.push((first_line, &text[start..end]));
            (start, first_line, in_command) = (end, number, starts_command);
        }
        is_blank &= line.trim().is_empty();
        end += line.len();
    }
    parts.push((first_line, &text[start..]));
    parts.retain(|(_, part)| !part.trim().is_empty());
    parts
}

pub(super) fn is_command(text: &str) -> bool {
    text.strip_prefix(':').is_some_and(|rest| {
        rest.starts_with(|first: char| first.is_ascii_alphabetic() || "?!".contains(first))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn commands_are_cut_out_of_a_block() {
        assert_eq!(
            parts("\n :t fast\n  2\nxs = 1\n  :ys\n:set -w\n"),
            [
                (1, " :t fast\n  2\n"),
                (3, "xs = 1\n  :ys\n"),
                (5, ":set -w\n")
            ]
        );
    }
}
