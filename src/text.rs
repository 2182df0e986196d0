//! Reads a piece from disk, in whatever encoding its editor saved it.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use tidal_lang::{MAX_SOURCE_BYTES, Source};

use crate::failure::Failure;

pub(crate) fn read_source(path: &Path) -> Result<Source, Failure> {
    if path.is_file() && tidal_journal::is_journal(path) {
        return Err(Failure::Input(format!(
            "{} is a journal; `tidal-synth journals` with `--at` prints its code as a piece",
            path.display()
        )));
    }
    let bytes = read(path).map_err(|error| unreadable(path, &error))?;
    Ok(source(path, &bytes))
}

pub(crate) fn unreadable(path: &Path, error: &io::Error) -> Failure {
    let advice = match error.kind() {
        io::ErrorKind::NotFound | io::ErrorKind::InvalidFilename
            if path.to_string_lossy().contains('"') =>
        {
            "`query` and `draw` take code after `--expr`"
        }
        io::ErrorKind::NotFound => {
            "check the name, or start a piece with `tidal-synth NAME.tidal` on a terminal"
        }
        // Windows only says that access is denied.
        _ if path.is_dir() => "name a .tidal file in it",
        _ => return Failure::file("read", path, error),
    };
    Failure::file("read", path, error).advising(advice)
}

pub(crate) fn read(path: &Path) -> io::Result<Vec<u8>> {
    let limit = MAX_SOURCE_BYTES as u64;
    let (file, mut bytes) = (File::open(path)?, Vec::new());
    // A pipe tells no length, and a file may grow.
    if file.metadata()?.len() > limit
        || file.take(limit + 1).read_to_end(&mut bytes)? as u64 > limit
    {
        return Err(io::Error::other(format!(
            "a piece can be at most {} MB",
            limit >> 20
        )));
    }
    Ok(bytes)
}

/// A file that the user has named. It is quoted whatever it is called, unless it only seems to be code.
pub(crate) fn source(path: &Path, bytes: &[u8]) -> Source {
    let is_disguised = is_named_as_code(path) && path.is_symlink() && !is_code(path);
    source_if(!is_disguised, path, bytes)
}

/// A file that code has named, which may be any of the user's.
pub(crate) fn script(path: &Path, bytes: &[u8]) -> Source {
    source_if(is_code(path), path, bytes)
}

fn source_if(may_quote: bool, path: &Path, bytes: &[u8]) -> Source {
    let make = if may_quote {
        Source::new
    } else {
        Source::private
    };
    make(&path.to_string_lossy(), &decode(bytes))
}

/// Whether both the name and the file that it leads to are named as code.
fn is_code(path: &Path) -> bool {
    is_named_as_code(path) && (path.canonicalize()).is_ok_and(|target| is_named_as_code(&target))
}

pub(crate) fn is_named_as_code(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let name = name.to_lowercase();
    [".tidal", ".hs", ".ghci"]
        .iter()
        .any(|end| name.ends_with(end))
}

/// The text of a file, with every line ending made `\n`.
pub(crate) fn decode(bytes: &[u8]) -> String {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or(match bytes {
        [1..=127, 0, ..] => (UTF_16LE, 0),
        [0, 1..=127, ..] => (UTF_16BE, 0),
        _ => (UTF_8, 0),
    });
    let mut text = String::with_capacity(bytes.len());
    if encoding == UTF_8 {
        // Byte by byte, since pasting leaves files that are part UTF-8 and part Windows-1252.
        for chunk in bytes[mark..].utf8_chunks() {
            text += chunk.valid();
            text += &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
        }
    } else {
        text += &encoding.decode_without_bom_handling(&bytes[mark..]).0;
    }
    match text.contains('\r') {
        true => text.replace("\r\n", "\n").replace('\r', "\n"),
        false => text,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "-- café “one”\nd1 $ s \"bd\"\n";

    #[test]
    fn every_encoding_gives_the_same_text() {
        let marked = format!("\u{feff}{TEXT}");
        assert_eq!(decode(marked.as_bytes()), TEXT);
        assert_eq!(decode(&WINDOWS_1252.encode(TEXT).0), TEXT);
        for text in [TEXT, &marked] {
            for order in [u16::to_le_bytes, u16::to_be_bytes] {
                let bytes: Vec<u8> = text.encode_utf16().flat_map(order).collect();
                assert_eq!(decode(&bytes), TEXT);
            }
        }
    }

    #[test]
    fn every_line_ending_gives_the_same_text() {
        for ending in ["\r\n", "\r"] {
            assert_eq!(decode(TEXT.replace('\n', ending).as_bytes()), TEXT);
        }
    }

    #[test]
    fn a_stray_byte_does_not_spoil_the_rest() {
        assert_eq!(decode(b"caf\xc3\xa9 caf\xe9"), "café café");
    }
}
