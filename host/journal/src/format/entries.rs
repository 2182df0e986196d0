//! Reads the entries of a journal one by one.

use std::io::{BufRead, Read};

use serde::de::DeserializeOwned;
use tidal_action::MAX_SOURCE_BYTES;

use super::control::Cycles;
use super::{Entry, Happening, JournalError, SIGNATURE, Text, VERSION};

/// The most bytes of a line or a text. A piece grows at most threefold when it is made UTF-8.
pub(crate) const MAX_BYTES: usize = 4 * MAX_SOURCE_BYTES;
/// The most seconds by which another clock can move ours at a time.
const MAX_DELAY: f64 = 86_400.0;

pub(crate) struct Entries<R> {
    lines: R,
    /// The number of the line that was last read, and of the one on which the last entry began.
    line: usize,
    entry_line: usize,
    /// Whether something has put a carriage return at the end of every line.
    has_returns: bool,
}

impl<R: BufRead> Entries<R> {
    pub(crate) fn open(lines: R) -> Result<Self, JournalError> {
        let mut entries = Self {
            lines,
            line: 0,
            entry_line: 1,
            has_returns: false,
        };
        let first = match entries.next_line() {
            Err(JournalError::System(error)) => return Err(error.into()),
            first => first.ok().flatten().unwrap_or_default(),
        };
        entries.has_returns = first.ends_with('\r');
        let version = first.trim_start_matches('\u{feff}').strip_prefix(SIGNATURE);
        match version.map(|it| it.trim().parse()) {
            Some(Ok(1..=VERSION)) => Ok(entries),
            Some(Ok(version @ 1..)) => Err(JournalError::TooNew(version)),
            _ => Err(JournalError::NoJournal),
        }
    }

    /// For a fault in the entry that was last read.
    pub(crate) fn damaged(&self, reason: impl ToString) -> JournalError {
        JournalError::Damaged {
            line: self.entry_line,
            reason: reason.to_string(),
        }
    }

    pub(crate) fn next(&mut self) -> Result<Option<Entry>, JournalError> {
        self.entry_line = self.line + 1;
        let Some(line) = self.next_line()? else {
            return Ok(None);
        };
        let (kind, rest) = line.split_once(' ').unwrap_or((&line, ""));
        let (word, after) = rest.split_once(' ').unwrap_or((rest, ""));
        let number = || {
            word.parse()
                .map_err(|_| self.damaged("an edit has no number"))
        };
        Ok(Some(match kind {
            "start" => Entry::Start(self.parse(rest)?),
            "edit" => Entry::Edit(number()?, self.parse(after)?),
            "rig" => Entry::Rig(number()?, self.parse(after)?),
            "sample" => Entry::Sample(self.parse(rest)?),
            "at" => self.at(word, self.parse(after)?)?,
            "text" => self.text(self.parse(rest)?)?,
            _ => return Err(self.damaged("no entry starts like that")),
        }))
    }

    fn at(&self, cycles: &str, happening: Happening) -> Result<Entry, JournalError> {
        let cycles = Cycles(cycles.parse().map_err(|error| self.damaged(error))?);
        let is_possible = match &happening {
            Happening::Delay(seconds) => seconds.abs() <= MAX_DELAY,
            Happening::Skip(cycles) => cycles.0.is_positive(),
            _ => true,
        };
        match is_possible && !cycles.0.is_negative() {
            true => Ok(Entry::At(cycles, happening)),
            false => Err(self.damaged("a time is out of range")),
        }
    }

    fn text(&mut self, text: Text) -> Result<Entry, JournalError> {
        let (mut lines, mut bytes) = (Vec::new(), 0);
        for _ in 0..text.lines {
            let line = (self.next_line()?).ok_or(JournalError::CutOff(self.entry_line))?;
            let code = line.strip_prefix("| ").or((line == "|").then_some(""));
            let code = code.ok_or_else(|| self.damaged("its text has too few lines"))?;
            bytes += code.len() + 1;
            if bytes > MAX_BYTES || lines.len() > MAX_SOURCE_BYTES {
                return Err(self.damaged("its text is too long"));
            }
            lines.push(code.to_owned());
        }
        Ok(Entry::Text(text, lines))
    }

    fn parse<T: DeserializeOwned>(&self, json: &str) -> Result<T, JournalError> {
        serde_json::from_str(json).map_err(|error| {
            // It counts lines and columns within the JSON, and may quote any amount of that.
            let reason = error.to_string();
            let reason = reason.rsplit_once(" at line ").map_or(&*reason, |it| it.0);
            self.damaged(&reason[..reason.floor_char_boundary(200)])
        })
    }

    fn next_line(&mut self) -> Result<Option<String>, JournalError> {
        let mut bytes = Vec::new();
        let length = (self.lines.by_ref().take(MAX_BYTES as u64)).read_until(b'\n', &mut bytes)?;
        self.line += 1;
        match bytes.pop() {
            None => return Ok(None),
            Some(b'\n') => drop(bytes.pop_if(|last| self.has_returns && *last == b'\r')),
            Some(_) if length == MAX_BYTES => return Err(self.damaged("it is too long")),
            Some(_) => return Err(JournalError::CutOff(self.entry_line)),
        }
        let line = String::from_utf8(bytes).map_err(|_| self.damaged("it is not UTF-8"))?;
        Ok(Some(line))
    }
}
