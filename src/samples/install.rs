//! `tidal-synth samples add`: copies a pack into the user's data folder, whole or not at all.

use std::collections::BTreeMap;
use std::ffi::{OsStr, OsString};
use std::io::{self, BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::{fs, process};

use clap::Args;
use indicatif::{ProgressBar, ProgressStyle};
use tidal_host::{Library, PackFolder};
use walkdir::{DirEntry, WalkDir};

use super::places::packs_folder;
use crate::failure::{Failure, reason};
use crate::{interrupt, terminal};

/// The pack that SuperDirt comes with.
const DIRT: &str = "https://github.com/tidalcycles/Dirt-Samples.git";

/// How many folders deep a pack is searched for banks.
const MAX_DEPTH: usize = 6;

/// Files at the top of a pack whose names start so are kept, for the sake of its authors.
const CREDITS: [&str; 4] = ["licen", "copying", "readme", "authors"];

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

/// What is worth keeping of a pack.
#[derive(Default)]
struct Contents {
    banks: BTreeMap<OsString, Vec<PathBuf>>,
    credits: Vec<PathBuf>,
}

impl Contents {
    /// Each folder with audio in it is a bank. A stranger's links are not followed, only the user's.
    fn of(root: &Path, pack: &str, follow_links: bool) -> Result<Self, Failure> {
        let is_shown = |entry: &DirEntry| {
            entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".")
        };
        let mut folders: BTreeMap<(usize, PathBuf), Vec<PathBuf>> = BTreeMap::new();
        let mut contents = Self::default();
        for entry in WalkDir::new(root)
            .max_depth(MAX_DEPTH)
            .follow_links(follow_links)
            .into_iter()
            .filter_entry(is_shown)
        {
            let entry =
                entry.map_err(|error| Failure::Input(format!("cannot read the pack: {error}")))?;
            let name = entry.file_name().to_string_lossy().to_lowercase();
            if !entry.file_type().is_file() {
                continue;
            } else if let Some(folder) = entry
                .path()
                .parent()
                .filter(|_| Library::reads(entry.path()))
            {
                folders
                    .entry((entry.depth(), folder.to_owned()))
                    .or_default()
                    .push(entry.into_path());
            } else if entry.depth() == 1 && CREDITS.iter().any(|start| name.starts_with(start)) {
                contents.credits.push(entry.into_path());
            }
        }
        // Where two folders have one name, the deeper or later one gets a number.
        for ((depth, folder), sounds) in folders {
            let plain = folder
                .file_name()
                .filter(|_| depth > 1)
                .unwrap_or(pack.as_ref());
            let mut name = plain.to_owned();
            for number in 2.. {
                if !contents.banks.contains_key(&name) {
                    break;
                }
                name = [plain, format!("_{number}").as_ref()].into_iter().collect();
            }
            contents.banks.insert(name, sounds);
        }
        Ok(contents)
    }

    fn place_in(&self, pack: &Path, may_move: bool) -> Result<(), Failure> {
        let folders = self
            .banks
            .iter()
            .map(|(bank, sounds)| (pack.join(bank), sounds))
            .chain([(pack.to_owned(), &self.credits)]);
        let files: Vec<(PathBuf, &PathBuf)> = folders
            .flat_map(|(folder, files)| files.iter().map(move |file| (folder.clone(), file)))
            .collect();
        let style = ProgressStyle::with_template("{wide_bar} {pos}/{len} files")
            .unwrap_or_else(|_| ProgressStyle::default_bar());
        let bar = ProgressBar::new(files.len() as u64).with_style(style);
        for (folder, file) in bar.wrap_iter(files.into_iter()) {
            stop_if_interrupted()?;
            let target = folder.join(file.file_name().unwrap_or_default());
            let place = |()| {
                if may_move {
                    fs::rename(file, &target)
                } else {
                    fs::copy(file, &target).map(drop)
                }
            };
            fs::create_dir_all(&folder)
                .and_then(place)
                .map_err(|error| Failure::file("copy", file, &error))?;
        }
        bar.finish_and_clear();
        Ok(())
    }
}
