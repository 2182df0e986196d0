//! The text that each name stands for, at one place in a journal.

use std::collections::HashMap;
use std::path::Path;

use tidal_action::Source;

use super::Remark;
use crate::format::entries::MAX_BYTES;
use crate::format::{Text, hunks};
use crate::set::ReadFile;

pub(super) struct Texts {
    /// Each with whether it is private.
    all: HashMap<String, (String, bool)>,
    read_file: ReadFile,
}

impl Texts {
    pub(super) fn new(read_file: ReadFile) -> Self {
        Self {
            all: HashMap::new(),
            read_file,
        }
    }

    pub(super) fn add(&mut self, text: Text, lines: &[String]) -> Result<Option<Remark>, String> {
        let old = self.all.get(&text.name);
        let is_first_private = text.private.is_some() && old.is_none();
        let new = match (text.private, &text.hunks) {
            (Some(range), _) => (self.read_lines(&text.name, range), true),
            (None, None) => (lines.join("\n"), false),
            (None, Some(hunks)) => {
                // Or else a hunk would make a private text fit to be quoted.
                let old = old.filter(|(_, is_private)| !is_private);
                let new = old.and_then(|(old, _)| hunks::apply(old, hunks, lines));
                let new = new.filter(|new| new.len() <= MAX_BYTES);
                (new.ok_or("its changes do not fit the text before")?, false)
            }
        };
        self.all.insert(text.name.clone(), new);
        Ok(is_first_private.then_some(Remark::ReadAgain(text.name)))
    }

    /// These lines of a file as it is now, each at its own number.
    fn read_lines(&self, name: &str, [first, last]: [usize; 2]) -> String {
        let file = (self.read_file)(Path::new(name));
        let lines = file.as_ref().map_or("", Source::text).split('\n');
        let lines = (1..=last).zip(lines);
        Vec::from_iter(lines.map(|(number, line)| if number < first { "" } else { line }))
            .join("\n")
    }

    pub(super) fn source(&self, name: &str) -> Result<Source, String> {
        match self.all.get(name) {
            Some((text, true)) => Ok(Source::private(name, text)),
            Some((text, false)) => Ok(Source::new(name, text)),
            None => Err("it names a text that the journal does not have".to_owned()),
        }
    }
}
