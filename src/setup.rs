//! `tidal-synth setup`: makes a folder in which an editor finds `ghci`, `ghc-pkg` and a boot file.

mod link;
mod setting;

use std::env::{self, consts::EXE_SUFFIX};
use std::fs;
use std::io::{self, Write};
use std::path::{self, Path, PathBuf};

use clap::Args;
use tidal_host::PendingFile;

use crate::failure::Failure;
use crate::project::BOOT_FILE;
use crate::terminal;
use setting::{Editor, Shell, is_plain, is_quotable, written};

const BOOT: &str = include_str!("setup/BootTidal.hs");
/// What the first release wrote, which sends no highlights.
const FIRST_BOOT: &str = include_str!("setup/first-boot.hs");

#[derive(Args)]
pub(crate) struct Setup {
    editor: Editor,
    /// Where to put the links and the boot file, in place of your data folder
    #[arg(long, value_name = "DIR")]
    folder: Option<PathBuf>,
    /// Print the lines for the language server, which needs no Tidal plug-in, and make nothing
    #[arg(long)]
    lsp: bool,
}

impl Setup {
    pub(crate) fn run(self) -> Result<(), Failure> {
        let program = env::current_exe()
            .map_err(|error| Failure::Input(format!("cannot find this program: {error}")))?;
        let setting = match self.editor {
            _ if self.lsp => self.editor.server_setting(&written(&program)),
            Editor::Helix => self.editor.server_setting(&written(&program)),
            _ => self.make_links(&program)?,
        };
        let advice = "have it run `tidal-synth lsp` for files that end in .tidal";
        let (place, setting) = setting.ok_or(Failure::Usage(format!(
            "there are no lines for that editor; {advice}"
        )))?;
        terminal::say(place);
        writeln!(io::stdout(), "{setting}").map_err(Failure::output)
    }

    /// Gives where the setting for them goes, and the setting.
    fn make_links(self, program: &Path) -> Result<Option<(&'static str, String)>, Failure> {
        let folder = self.folder.map_or_else(usual_folder, Ok)?;
        let folder =
            path::absolute(&folder).map_err(|error| Failure::file("use", &folder, &error))?;
        check(&folder)?;
        let links = ["ghci", "ghc-pkg"].map(|name| folder.join(format!("{name}{EXE_SUFFIX}")));
        if let Some(other) = links.iter().find(|path| !link::is_free(path, program)) {
            return Err(unsuitable(
                other,
                "is not tidal-synth's, so it is left alone",
            ));
        }
        fs::create_dir_all(&folder).map_err(|error| Failure::file("make", &folder, &error))?;
        for path in &links {
            link::make(path, program).map_err(|error| Failure::file("make", path, &error))?;
        }
        let boot = folder.join(BOOT_FILE);
        write_boot(&boot).map_err(|error| Failure::file("write", &boot, &error))?;

        Ok((self.editor).setting(&written(&links[0]), &written(&boot), Shell::OWN))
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
    let folders = [dirs::data_local_dir(), in_home].into_iter().flatten();
    let data = folders.min_by_key(|folder| !is_plain(&written(folder)));
    data.map(|data| data.join("tidal-synth").join("editors"))
        .ok_or_else(|| {
            Failure::Input("you have no home folder; name a folder with --folder".into())
        })
}

fn check(folder: &Path) -> Result<(), Failure> {
    if !is_quotable(&written(folder)) {
        let fault = "has a sign that an editor's shell would act on";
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

/// One that is there may have the user's own definitions, and stays unless it is empty or as we wrote it.
fn write_boot(path: &Path) -> io::Result<()> {
    let pending = || PendingFile::of(path, BOOT.as_bytes());
    let is_ours = |length: u64| {
        length == 0
            || length == FIRST_BOOT.len() as u64
                && fs::read(path).is_ok_and(|old| old == FIRST_BOOT.as_bytes())
    };
    match path.metadata() {
        Ok(old) if old.is_file() && is_ours(old.len()) => pending()?.keep(),
        Ok(_) => Ok(()),
        Err(_) => match pending()?.keep_new() {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => Ok(()),
            kept => kept,
        },
    }
}
