//! `tidal-synth setup`: makes a folder in which an editor finds `ghci`, `ghc-pkg` and a boot file.

mod link;

use std::env::{self, consts::EXE_SUFFIX};
use std::fs;
use std::io::{self, Write};
use std::path::{self, Path, PathBuf};

use clap::{Args, ValueEnum};
use tidal_host::PendingFile;

use crate::failure::Failure;
use crate::terminal;

const BOOT_FILE: &str = "BootTidal.hs";
const BOOT: &str = include_str!("setup/BootTidal.hs");

#[derive(Args)]
pub(crate) struct Setup {
    editor: Editor,
    /// Where to put the links and the boot file, in place of your data folder
    #[arg(long, value_name = "DIR")]
    folder: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Editor {
    Vscode,
    Pulsar,
    Vim,
    Neovim,
    Emacs,
    Flok,
}

impl Setup {
    pub(crate) fn run(self) -> Result<(), Failure> {
        let folder = self.folder.map_or_else(usual_folder, Ok)?;
        let folder =
            path::absolute(&folder).map_err(|error| Failure::file("use", &folder, &error))?;
        check(&folder)?;
        let program = env::current_exe()
            .map_err(|error| Failure::Input(format!("cannot find this program: {error}")))?;
        let links = ["ghci", "ghc-pkg"].map(|name| folder.join(format!("{name}{EXE_SUFFIX}")));
        if let Some(other) = links.iter().find(|path| !link::is_free(path, &program)) {
            return Err(unsuitable(
                other,
                "is not tidal-synth's, so it is left alone",
            ));
        }
        fs::create_dir_all(&folder).map_err(|error| Failure::file("make", &folder, &error))?;
        for path in &links {
            link::make(path, &program).map_err(|error| Failure::file("make", path, &error))?;
        }
        let boot = folder.join(BOOT_FILE);
        write_boot(&boot).map_err(|error| Failure::file("write", &boot, &error))?;

        let (place, setting) = self.editor.setting(&written(&links[0]), &written(&boot));
        terminal::say(place);
        writeln!(io::stdout(), "{setting}").map_err(Failure::output)
    }
}

impl Editor {
    /// Where the setting goes, and the setting.
    fn setting(self, ghci: &str, boot: &str) -> (&'static str, String) {
        // These two cut `ghci` off to find the folder, and would not know `ghci.exe`.
        let bare = ghci.strip_suffix(EXE_SUFFIX).unwrap_or(ghci);
        match self {
            Self::Vscode => (
                "Add this to VS Code's settings.json, and reload the window:",
                format!(r#""tidalcycles.ghciPath": "{bare}""#),
            ),
            Self::Pulsar => (
                "Paste this as Ghci Path in the settings of the tidalcycles package, and restart Pulsar:",
                bare.to_owned(),
            ),
            Self::Vim => (
                "Add this to your vimrc:",
                format!("let g:tidal_ghci = '{ghci}'"),
            ),
            Self::Neovim => (
                "Add the line for your plug-in to init.lua:",
                format!(
                    "vim.g.tidal_ghci = '{ghci}' -- vim-tidal\n\
                     require('tidal').setup({{ boot = {{ tidal = {{ cmd = '{ghci}' }} }} }}) -- tidal.nvim"
                ),
            ),
            Self::Emacs => (
                "Add this to your init file, before tidal.el is loaded:",
                format!(r#"(setq tidal-interpreter "{ghci}" tidal-boot-script-path "{boot}")"#),
            ),
            Self::Flok => (
                "Add this to your flok-repl command:",
                format!(r#"--extra '{{"ghci": "{ghci}"}}'"#),
            ),
        }
    }
}

/// The folder of the boot file that goes with the link `program`.
pub(crate) fn boot_folder(program: &Path) -> Result<PathBuf, Failure> {
    let beside = (program.parent()).and_then(|folder| path::absolute(folder).ok());
    let mut folders = beside.into_iter().chain(usual_folder().ok());
    folders
        .find(|folder| folder.join(BOOT_FILE).is_file())
        .ok_or_else(|| {
            Failure::Input("there is no boot file; `tidal-synth setup` writes one".into())
        })
}

/// macOS has a space in the name of its data folder, so there Linux's is used.
fn usual_folder() -> Result<PathBuf, Failure> {
    let in_home = env::home_dir().map(|home| home.join(".local").join("share"));
    let data = dirs::data_local_dir()
        .filter(|data| is_plain(data))
        .or(in_home);
    data.map(|data| data.join("tidal-synth").join("editors"))
        .ok_or_else(|| {
            Failure::Input("you have no home folder; name a folder with --folder".into())
        })
}

fn check(folder: &Path) -> Result<(), Failure> {
    if !is_plain(folder) {
        let fault = "has a space or a sign that editors would pass to a shell unquoted";
        return Err(unsuitable(folder, fault));
    }
    let is_this =
        |other: PathBuf| other == folder || same_file::is_same_file(other, folder).unwrap_or(false);
    if env::split_paths(&env::var_os("PATH").unwrap_or_default()).any(is_this) {
        let fault = "is on your PATH, where the links would hide the real GHC";
        return Err(unsuitable(folder, fault));
    }
    Ok(())
}

fn unsuitable(path: &Path, fault: &str) -> Failure {
    let path = path.display();
    Failure::Input(format!("{path} {fault}; name another folder with --folder"))
}

/// Whether it means itself in a shell, and in a string of every editor's settings.
fn is_plain(path: &Path) -> bool {
    let is_plain = |c: char| c.is_alphanumeric() || "/:._-+@".contains(c);
    written(path).chars().all(is_plain)
}

/// With forward slashes, which Windows takes too and no setting has to escape.
fn written(path: &Path) -> String {
    path.to_string_lossy().replace(path::MAIN_SEPARATOR, "/")
}

/// One that is there may have the user's own definitions, and stays unless it is empty.
fn write_boot(path: &Path) -> io::Result<()> {
    let pending = || PendingFile::of(path, BOOT.as_bytes());
    match path.metadata() {
        Ok(old) if old.is_file() && old.len() == 0 => pending()?.keep(),
        Ok(_) => Ok(()),
        Err(_) => match pending()?.keep_new() {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => Ok(()),
            kept => kept,
        },
    }
}
