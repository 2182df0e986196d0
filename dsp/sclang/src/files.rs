//! The way to the disk, which is the caller's to guard.

use tidal_action::Source;
use tidal_graph::Buffer;

/// What a `.scd` file can learn of other files. Paths are as it wrote them, in the text `from`.
pub trait Files {
    /// The text of another `.scd` file. Its name must be a path that can be given to these methods.
    ///
    /// # Errors
    /// The reason why it cannot be read, in a few words.
    fn read(&self, from: &Source, path: &str) -> Result<Source, String>;

    /// The frames of a sound file.
    ///
    /// # Errors
    /// The reason why it cannot be read, in a few words.
    fn sound(&self, from: &Source, path: &str) -> Result<Buffer, String>;

    /// The paths that fit a pattern with `*`, in order. Those of folders end in `/`.
    fn matching(&self, from: &Source, pattern: &str) -> Vec<String>;

    /// The path of a folder that SuperCollider knows, with no `/` at its end.
    fn folder(&self, which: KnownFolder) -> String;
}

/// A folder that a file can ask for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum KnownFolder {
    /// `~`, and `Platform.userHomeDir`.
    Home,
    /// `Platform.userAppSupportDir`.
    AppSupport,
    /// `Platform.userConfigDir`.
    Config,
    /// `Platform.userExtensionDir`.
    Extensions,
    /// `Platform.resourceDir`.
    Resources,
}
