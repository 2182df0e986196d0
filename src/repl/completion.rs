//! Tab completes commands, files, names and, inside a string, sounds.

use std::sync::mpsc::{self, SyncSender};

use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::validate::Validator;
use rustyline::{Context, Helper};

use super::command::{self, PromptCommand};
use super::event::{Event, Names};
use crate::terminal::is_control;

pub(super) struct Completion {
    events: SyncSender<Event>,
    sounds: Vec<String>,
}

impl Completion {
    pub(super) fn new(events: SyncSender<Event>, sounds: Vec<String>) -> Self {
        Self { events, sounds }
    }

    /// Where the last word of `text` starts, and what it could become.
    fn candidates(&self, text: &str) -> (usize, Vec<String>) {
        let stem = text.trim_end_matches(|c: char| c.is_alphanumeric() || "_'".contains(c));
        // A unit's name starts with its `S.`.
        let stem = stem.strip_suffix("S.").unwrap_or(stem);
        let mut words = if stem.trim_start() == ":" {
            command::names().collect()
        } else if stem.matches('"').count() % 2 == 1 {
            [self.sounds.clone(), self.names().of_instruments].concat()
        } else {
            self.names().of_values
        };
        words.retain(|word| word.starts_with(&text[stem.len()..]) && !word.contains(is_control));
        words.sort();
        words.dedup();
        (stem.len(), words)
    }

    fn names(&self) -> Names {
        let (reply, names) = mpsc::channel();
        let _ = self.events.send(Event::Names(reply));
        names.recv().unwrap_or_default()
    }
}

impl Completer for Completion {
    type Candidate = Pair;

    fn complete(
        &self,
        line: &str,
        at: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        let text = &line[..at];
        if let Some(Ok(PromptCommand::Load(_) | PromptCommand::Script(_))) =
            text.strip_prefix(':').map(PromptCommand::parse)
        {
            return FilenameCompleter::new().complete_path(line, at);
        }
        let (start, words) = self.candidates(text);
        let pair = |word: String| Pair {
            display: word.clone(),
            replacement: word,
        };
        Ok((start, words.into_iter().map(pair).collect()))
    }
}

impl Hinter for Completion {
    type Hint = String;
}

impl Highlighter for Completion {}
impl Validator for Completion {}
impl Helper for Completion {}

#[cfg(test)]
mod tests {
    use std::thread;

    use super::*;

    #[test]
    fn what_is_offered_depends_on_the_place() {
        let (events, asked) = mpsc::sync_channel(0);
        thread::spawn(move || {
            while let Ok(Event::Names(reply)) = asked.recv() {
                let of_values = ["slow", "fast", "S.moog"].map(String::from).into();
                let of_instruments = vec!["acid".into()];
                reply
                    .send(Names {
                        of_values,
                        of_instruments,
                    })
                    .unwrap();
            }
        });
        let completion = Completion::new(events, vec!["sn".into(), "bd".into()]);
        for (text, start, word) in [
            ("d1 $ s", 5, "slow"),
            ("s \"bd [s", 7, "sn"),
            ("s \"bd\" # f", 9, "fast"),
            ("1 * S.m", 4, "S.moog"),
            ("s \"bd a", 6, "acid"),
            (":br", 1, "browse"),
        ] {
            assert_eq!(completion.candidates(text), (start, vec![word.to_owned()]));
        }
    }
}
