//! Paths, and the files that a file reads.

use tidal_action::Source;
use tidal_pattern::error::SclangError;
use tidal_pattern::{Error, Result};

use crate::call::{Answer, Call};
use crate::files::KnownFolder;
use crate::limits::MAX_FILES;
use crate::machine::Machine;
use crate::value::Value;

/// What a look at the disk counts as.
pub(super) const DISK_STEPS: usize = 2_000;

const SEPARATORS: [char; 2] = ['/', '\\'];

/// The folder of a path, and its last part.
pub(crate) fn split_path(path: &str) -> (&str, &str) {
    let path = path.trim_end_matches(SEPARATORS);
    path.rsplit_once(SEPARATORS).unwrap_or((".", path))
}

/// `+/+`
pub(crate) fn join_path(folder: &str, rest: &str) -> String {
    format!(
        "{}/{}",
        folder.trim_end_matches(SEPARATORS),
        rest.trim_start_matches(SEPARATORS)
    )
}

pub(super) fn unreadable(path: &str, reason: String) -> Error {
    let path = path.to_owned();
    Error::of(SclangError::Unreadable { path, reason })
}

impl<'a> Machine<'a> {
    pub(super) fn path_method(
        &mut self,
        this: Value<'a>,
        path: &'a str,
        call: &Call<'a>,
    ) -> Answer<'a> {
        let (folder, name) = split_path(path);
        let (stem, extension) = name.rsplit_once('.').unwrap_or((name, ""));
        Ok(Some(match call.name {
            "+/+" => {
                let joined = join_path(path, self.as_text(call.at(0))?);
                let joined = self.keep_text(&joined)?;
                if matches!(this, Value::Path(_)) {
                    Value::Path(joined)
                } else {
                    Value::Text(joined)
                }
            }
            "fullPath" | "absolutePath" | "asAbsolutePath" => Value::Text(path),
            "basename" | "fileName" => Value::Text(name),
            "dirname" => Value::Text(folder),
            "folderName" if path.ends_with(SEPARATORS) => Value::Text(name),
            "folderName" => Value::Text(split_path(folder).1),
            "pathOnly" if path.ends_with(SEPARATORS) => Value::Text(path),
            "pathOnly" | "parentPath" => self.text(&join_path(folder, ""))?,
            "extension" => Value::Text(extension),
            "fileNameWithoutExtension" => Value::Text(stem),
            "splitext" => match path.rsplit_once('.').filter(|_| !extension.is_empty()) {
                Some((start, end)) => self.array([start, end].map(Value::Text))?,
                None => self.array([this, Value::Nil])?,
            },
            "withTrailingSlash" => self.text(&join_path(path, ""))?,
            "withoutTrailingSlash" => Value::Text(path.trim_end_matches(SEPARATORS)),
            "standardizePath" => match path.strip_prefix('~') {
                Some(rest) => self.text(&(self.files.folder(KnownFolder::Home) + rest))?,
                None => this,
            },
            "resolveRelative" => Value::Text(self.beside_this_file(path)?),
            "pathMatch" => {
                let paths = self.matching(path)?;
                self.array(paths.into_iter().map(Value::Text))?
            }
            "isFolder" | "isFile" => {
                let found = self.matching(path.trim_end_matches(SEPARATORS))?;
                Value::Bool(
                    found
                        .iter()
                        .any(|it| it.ends_with('/') == (call.name == "isFolder")),
                )
            }
            "entries" | "files" | "folders" => {
                let mut paths = self.matching(&join_path(path, "*"))?;
                paths.retain(|it| {
                    call.name == "entries" || it.ends_with('/') == (call.name == "folders")
                });
                self.array(paths.into_iter().map(Value::Path))?
            }
            "filesDo" => {
                for path in self.matching(&join_path(path, "*"))? {
                    match path.ends_with('/') {
                        true => self.ask(Value::Path(path), "filesDo", &[call.at(0)])?,
                        false => self.value(call.at(0), &[Value::Path(path)])?,
                    };
                }
                this
            }
            "load" => self.load_file(path)?,
            "loadPaths" => self.load_files(path)?,
            "loadRelative" => {
                let pattern = self.beside_this_file(path)?;
                self.load_files(pattern)?
            }
            _ => return Ok(None),
        }))
    }

    /// The text that the present message stands in.
    pub(crate) fn this_file(&self) -> &'a Source {
        self.source_of(self.place)
    }

    pub(crate) fn matching(&mut self, pattern: &str) -> Result<Vec<&'a str>> {
        self.budget.spend(DISK_STEPS)?;
        let paths = self.files.matching(self.this_file(), pattern);
        paths.iter().map(|path| self.keep_text(path)).collect()
    }

    /// `nowExecutingPath`. The name of a source is for messages, and need not be a path from here.
    pub(super) fn path_of_this_file(&mut self) -> Result<&'a str> {
        let near = join_path(".", split_path(self.this_file().name()).1);
        match self.matching(&near)?[..] {
            [path] => Ok(path),
            _ => self.keep_text(&near),
        }
    }

    fn beside_this_file(&mut self, path: &'a str) -> Result<&'a str> {
        if path.starts_with(['/', '~']) {
            return Ok(path);
        }
        let (folder, _) = split_path(self.path_of_this_file()?);
        self.keep_text(&join_path(folder, path))
    }

    /// Runs the `.scd` files that fit a pattern. One that fails does not stop the others.
    pub(crate) fn load_files(&mut self, pattern: &str) -> Result<Value<'a>> {
        if !pattern.contains(['*', '?']) {
            let value = self.load_file(pattern)?;
            return self.array([value]);
        }
        let paths = self.matching(pattern)?;
        self.array_of(
            paths.into_iter().filter(|path| path.ends_with(".scd")),
            |it, path| {
                it.load_file(path).or_else(|error| {
                    it.report(&error);
                    it.inert(error)
                })
            },
        )
    }

    pub(super) fn load_file(&mut self, path: &str) -> Result<Value<'a>> {
        if self.included.len() >= MAX_FILES {
            return Err(Error::of(SclangError::TooManyFiles { limit: MAX_FILES }));
        }
        self.budget.spend(DISK_STEPS)?;
        let source = self.files.read(self.this_file(), path);
        let source = source.map_err(|reason| unreadable(path, reason))?;
        // A file that loads all of its folder comes to itself.
        if self.running.iter().any(|it| it.text() == source.text()) {
            return Ok(Value::Nil);
        }
        self.included.push(source.clone());
        self.run_file(source)
    }
}
