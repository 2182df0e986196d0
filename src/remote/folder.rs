//! The folder of the sockets, which only its user can enter.

use std::path::{Path, PathBuf};
use std::{fs, io};

const EXTENSION: &str = "sock";

#[cfg(unix)]
pub(super) fn path() -> PathBuf {
    // Not the usual temporary folder, which may differ between a terminal and an editor.
    let in_common = || format!("/tmp/tidal-synth-{}", nix::unistd::geteuid()).into();
    dirs::runtime_dir()
        .filter(|it| it.is_dir())
        .map_or_else(in_common, |it| it.join("tidal-synth"))
}

/// Windows keeps other users out of this folder and all that is in it.
#[cfg(windows)]
pub(super) fn path() -> PathBuf {
    let data = dirs::data_local_dir().unwrap_or_else(std::env::temp_dir);
    data.join("tidal-synth").join("running")
}

pub(super) fn socket_of(folder: &Path, process: u32) -> PathBuf {
    folder.join(format!("{process}.{EXTENSION}"))
}

pub(super) fn sockets_in(folder: &Path) -> Vec<PathBuf> {
    let paths = folder
        .read_dir()
        .into_iter()
        .flatten()
        .flatten()
        .map(|it| it.path());
    let mut sockets = Vec::from_iter(paths.filter(|it| it.extension() == Some(EXTENSION.as_ref())));
    sockets.sort();
    sockets
}

pub(super) fn make(folder: &Path) -> io::Result<()> {
    let mut builder = fs::DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder.recursive(true).create(folder)?;
    check(folder)
}

/// Someone else may have made it first, to listen in or to answer in our place.
pub(super) fn check(folder: &Path) -> io::Result<()> {
    let found = folder.symlink_metadata()?;
    #[cfg(unix)]
    let is_private = {
        use std::os::unix::fs::MetadataExt;
        found.uid() == nix::unistd::geteuid().as_raw() && found.mode() & 0o077 == 0
    };
    #[cfg(windows)]
    let is_private = true;
    match found.is_dir() && is_private {
        true => Ok(()),
        false => Err(io::Error::other(
            "it is not a folder that only you can enter",
        )),
    }
}

pub(super) fn keep_private(socket: &Path) -> io::Result<()> {
    #[cfg(unix)]
    fs::set_permissions(socket, std::os::unix::fs::PermissionsExt::from_mode(0o600))?;
    #[cfg(windows)]
    let _ = socket;
    Ok(())
}
