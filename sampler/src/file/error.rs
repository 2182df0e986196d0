//! Why a file cannot be played.

use std::io;
use std::path::Path;

use symphonia::core::errors::Error as CodecError;

/// Formats that cannot be decoded, by their extensions.
const OTHER_FORMATS: [(&str, &str); 5] = [
    ("opus", "Opus"),
    ("wma", "Windows Media"),
    ("wv", "WavPack"),
    ("ape", "Monkey's Audio"),
    ("webm", "WebM"),
];

#[derive(Debug, thiserror::Error)]
pub(crate) enum FileError {
    #[error("{0}")]
    Io(#[from] io::Error),
    #[error("it is not an ordinary file")]
    NotAFile,
    #[error("it is longer than {0} frames")]
    TooLong(u64),
    #[error("it is not WAV, AIFF, FLAC, Ogg Vorbis, MP3, M4A or CAF audio, or it is damaged ({0})")]
    Codec(#[from] CodecError),
    #[error("its header has no {0}, or it is damaged")]
    Lacks(&'static str),
    #[error("it is damaged")]
    Damaged,
    #[error("it holds no audio")]
    Empty,
    #[error("its format is {name}, which cannot be decoded; convert it to plain WAV or to FLAC")]
    Format {
        name: String,
        is_read_by_superdirt: bool,
    },
    #[error("its sample rate is {0} Hz")]
    Rate(u32),
    #[error("it has {0} channels")]
    Channels(u32),
    #[error("the system has no memory to spare for it")]
    NoSystemMemory,
    #[error("the other samples leave no memory for it")]
    MemoryFull,
}

impl FileError {
    /// A format that SuperDirt does not read either.
    pub(super) fn format(name: impl Into<String>) -> Self {
        Self::Format {
            name: name.into(),
            is_read_by_superdirt: false,
        }
    }

    /// A format that only SuperDirt reads.
    pub(super) fn format_of_superdirt(name: &str) -> Self {
        Self::Format {
            name: name.into(),
            is_read_by_superdirt: true,
        }
    }

    /// Names a format that was not recognised, if the extension of `path` tells which it is.
    pub(super) fn named_by(self, path: &Path) -> Self {
        let has = |end: &str| {
            path.extension()
                .is_some_and(|it| it.eq_ignore_ascii_case(end))
        };
        match OTHER_FORMATS.iter().find(|(end, _)| has(end)) {
            Some((_, name)) if matches!(self, Self::Codec(_)) => Self::format(*name),
            _ => self,
        }
    }

    /// Whether SuperDirt plays such a file, so that it has a number in its bank.
    pub(crate) fn keeps_its_number(&self) -> bool {
        match self {
            Self::Format {
                is_read_by_superdirt,
                ..
            } => *is_read_by_superdirt,
            Self::Rate(rate) => *rate > 0,
            _ => false,
        }
    }
}
