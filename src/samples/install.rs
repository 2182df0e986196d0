//! `tidal-synth samples add`: copies a pack into the user's data folder, all at once or not at all.

mod contents;

use std::ffi::{OsStr, OsString};
use std::io::{self, BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::{fs, process};

use clap::Args;
use indicatif::ProgressBar;
use tidal_host::PackFolder;

use super::places::packs_folder;
use crate::failure::{Failure, reason};
use crate::{interrupt, terminal};
use contents::Contents;

/// The pack that SuperDirt comes with.
const DIRT: &str = "https://github.com/tidalcycles/Dirt-Samples.git";

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

#[derive(Args)]
pub(super) struct Add {
    /// A folder, the address of a git repository, or `dirt` for SuperDirt's own samples
    source: OsString,
    /// What to call the pack [default: the last part of the source]
    #[arg(long, value_parser = plain_name)]
    name: Option<String>,
}

impl Add {
    pub(super) fn run(self) -> Result<(), Failure> {
        let source = Path::new(if self.source == "dirt" {
            OsStr::new(DIRT)
        } else {
            &self.source
        });
        let is_repository = is_repository(source);
        if !is_repository && !source.is_dir() {
            return Err(Failure::Input(format!(
                "{} is not a folder, a git address or `dirt`",
                source.display()
            )));
        }
        let name = self.name.or_else(|| name_of(source));
        let name = name
            .ok_or_else(|| Failure::Input("this pack needs a name: give one with --name".into()))?;
        let packs = packs_folder().ok_or_else(|| {
            Failure::Input("this account has no data folder to install into".into())
        })?;
        let cannot_write = |error| Failure::file("write to", &packs, &error);
        fs::create_dir_all(&packs).map_err(cannot_write)?;
        // Beside its final place, so that one rename installs it. It is removed on any failure.
        let work = PackFolder::inside(&packs).map_err(cannot_write)?;
        let target = packs.join(&name);
        if target.exists() {
            return Err(Failure::Input(format!(
                "{} is there already; remove it first, or choose another --name",
                target.display()
            )));
        }

        interrupt::handle(|| INTERRUPTED.store(true, Ordering::Relaxed))?;
        let [clone, pack] = PackFolder::PARTS.map(|part| work.path().join(part));
        if is_repository {
            git_clone(source, &clone)?;
        }
        let contents = Contents::of(
            if is_repository { &clone } else { source },
            &name,
            !is_repository,
        )?;
        contents.name_what_is_left_out();
        if contents.banks.is_empty() {
            return Err(Failure::Input(format!(
                "there are no audio files in {}",
                source.display()
            )));
        }
        contents.place_in(&pack, is_repository)?;
        fs::rename(&pack, &target).map_err(cannot_write)?;
        let sounds: usize = contents.banks.values().map(Vec::len).sum();
        terminal::say(format_args!(
            "installed {} (banks: {}, sounds: {sounds})",
            target.display(),
            contents.banks.len()
        ));
        Ok(())
    }
}

fn plain_name(name: &str) -> Result<String, &'static str> {
    let is_plain = !name.is_empty()
        && !name.starts_with('.')
        && !name.contains(|c: char| c.is_control() || "/\\:".contains(c));
    if is_plain {
        Ok(name.to_owned())
    } else {
        Err("it must be a plain name for a folder")
    }
}

fn name_of(source: &Path) -> Option<String> {
    let whole = source.canonicalize().unwrap_or_else(|_| source.to_owned());
    let last = whole.file_name()?.to_str()?.rsplit(':').next()?;
    plain_name(last.strip_suffix(".git").unwrap_or(last)).ok()
}

/// An address, or a bare repository. A folder with a work tree is copied as it stands.
fn is_repository(source: &Path) -> bool {
    if source.is_dir() {
        return source.join("HEAD").is_file() && source.join("objects").is_dir();
    }
    source.to_str().is_some_and(|address| {
        address.contains("://") || address.contains('@') && address.contains(':')
    })
}

fn git_clone(address: &Path, into: &Path) -> Result<(), Failure> {
    let cannot_run = |error: io::Error| {
        Failure::Input(format!(
            "cannot run git, which is needed to fetch a pack: {}",
            reason(&error)
        ))
    };
    terminal::say(format_args!("fetching {}", address.display()));
    let mut git = Command::new("git")
        // These leave out git's helper transports, which would run the address as a command.
        .env("GIT_ALLOW_PROTOCOL", "file:git:http:https:ssh")
        .args(["clone", "--depth=1", "--progress", "--"])
        .args([address, into])
        .stdout(Stdio::null())
        .stderr(Stdio::piped())
        .spawn()
        .map_err(cannot_run)?;
    let said = show_progress(&mut git);
    let succeeded = git.wait().map_err(cannot_run)?.success();
    stop_if_interrupted()?;
    if succeeded {
        Ok(())
    } else {
        Err(Failure::Input(format!(
            "git could not fetch {}: {said}",
            address.display()
        )))
    }
}

/// Shows git's messages as they come, and returns the one that says why it failed.
fn show_progress(git: &mut process::Child) -> String {
    let spinner = ProgressBar::new_spinner();
    let mut complaint = None;
    let updates = git
        .stderr
        .take()
        .into_iter()
        .flat_map(|pipe| BufReader::new(pipe).split(b'\r').map_while(Result::ok));
    for update in updates {
        if INTERRUPTED.load(Ordering::Relaxed) {
            let _ = git.kill();
            break;
        }
        for line in String::from_utf8_lossy(&update).lines() {
            complaint = complaint.or(line.strip_prefix("fatal: ").map(str::to_owned));
            spinner.set_message(terminal::printable(line));
        }
    }
    spinner.finish_and_clear();
    complaint.unwrap_or_else(|| spinner.message())
}

fn stop_if_interrupted() -> Result<(), Failure> {
    if INTERRUPTED.load(Ordering::Relaxed) {
        Err(Failure::Interrupted)
    } else {
        Ok(())
    }
}
