//! The setting that points an editor at our links, quoted for that editor and for what it starts.

use std::path::{self, Path};

use clap::ValueEnum;

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum Editor {
    Vscode,
    Pulsar,
    Vim,
    Neovim,
    Emacs,
    Flok,
    Helix,
}

/// The shell into which the user pastes a command.
#[derive(Clone, Copy)]
pub(super) enum Shell {
    Posix,
    Cmd,
}

impl Editor {
    /// Where the setting goes, and the setting. Both paths are [`written`], and [`is_quotable`].
    /// There is none for an editor that has no Tidal plug-in.
    pub(super) fn setting(
        self,
        ghci: &str,
        boot: &str,
        shell: Shell,
    ) -> Option<(&'static str, String)> {
        // These two cut `ghci` off to find the folder, and would not know `ghci.exe`.
        let bare = ghci.strip_suffix(".exe").unwrap_or(ghci);
        let vim_command = single_quoted(&for_shell(ghci), "''");
        Some(match self {
            Self::Helix => return None,
            Self::Vscode => (
                "Add this to VS Code's settings.json, and reload the window:",
                format!(r#""tidalcycles.ghciPath": {}"#, json(&for_shell(bare))),
            ),
            // It quotes the path itself.
            Self::Pulsar => (
                "Paste this as Ghci Path in the settings of the tidalcycles package, and restart Pulsar:",
                bare.to_owned(),
            ),
            Self::Vim => (
                "Add this to your vimrc:",
                format!("let g:tidal_ghci = {vim_command}"),
            ),
            Self::Neovim => (
                "Add the line for your plug-in to init.lua:",
                format!(
                    "vim.g.tidal_ghci = {} -- vim-tidal\n\
                     require('tidal').setup({{ boot = {{ tidal = {{ cmd = {} }} }} }}) -- tidal.nvim",
                    single_quoted(&for_shell(ghci), r"\'"),
                    single_quoted(ghci, r"\'"),
                ),
            ),
            Self::Emacs => (
                "Add this to your init file, before tidal.el is loaded:",
                format!(r#"(setq tidal-interpreter "{ghci}" tidal-boot-script-path "{boot}")"#),
            ),
            Self::Flok => (
                "Add this to your flok-repl command:",
                format!("--extra {}", shell.quote(&flok_options(ghci, boot))),
            ),
        })
    }

    /// The same for the language server, of which `program` is the [`written`] path.
    pub(super) fn server_setting(self, program: &str) -> Option<(&'static str, String)> {
        let (place, lines) = match self {
            Self::Vscode => (
                "Install the extension from editors/vscode, and add this to settings.json:",
                r#""tidalSynth.path": PROGRAM"#,
            ),
            Self::Neovim => (
                "Add this to init.lua, in Neovim 0.11 or later:",
                include_str!("neovim.lua"),
            ),
            Self::Emacs => (
                "Add this to your init file, in Emacs 29 or later:",
                include_str!("emacs.el"),
            ),
            Self::Helix => (
                "Add this to Helix's languages.toml:",
                include_str!("helix.toml"),
            ),
            Self::Pulsar | Self::Vim | Self::Flok => return None,
        };
        // All four languages write a string as JSON does.
        Some((place, lines.trim_end().replace("PROGRAM", &json(program))))
    }
}

/// Flok would find the boot file by itself, but would not quote its path.
fn flok_options(ghci: &str, boot: &str) -> String {
    let (program, script) = (json(&for_shell(ghci)), json(&for_shell(boot)));
    match is_plain(boot) {
        true => format!(r#"{{"ghci": {program}}}"#),
        false => format!(r#"{{"ghci": {program}, "bootScript": {script}}}"#),
    }
}

impl Shell {
    pub(super) const OWN: Self = if cfg!(windows) {
        Self::Cmd
    } else {
        Self::Posix
    };

    /// In `text`, a backslash comes only before a double quote. Windows undoes both as JSON does.
    fn quote(self, text: &str) -> String {
        match self {
            Self::Posix => single_quoted(text, r"'\''"),
            Self::Cmd => json(text),
        }
    }
}

/// With forward slashes, which Windows takes too and no setting has to escape.
pub(super) fn written(path: &Path) -> String {
    path.to_string_lossy().replace(path::MAIN_SEPARATOR, "/")
}

/// Whether it means itself in a shell as it is.
pub(super) fn is_plain(path: &str) -> bool {
    (path.chars()).all(|c| c.is_alphanumeric() || "/:._-+@".contains(c))
}

/// Whether it means itself between double quotes, in any shell.
pub(super) fn is_quotable(path: &str) -> bool {
    !path.contains(|c: char| c.is_control() || "\"\\$`%!^&|<>".contains(c))
}

/// Only the folders that need it are quoted, so that a plug-in can still take the path apart.
fn for_shell(path: &str) -> String {
    let quote = |part: &str| match is_plain(part) {
        true => part.to_owned(),
        false => format!("\"{part}\""),
    };
    Vec::from_iter(path.split('/').map(quote)).join("/")
}

fn json(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', r"\\").replace('"', "\\\""))
}

fn single_quoted(text: &str, escaped_quote: &str) -> String {
    format!("'{}'", text.replace('\'', escaped_quote))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn setting(editor: Editor, folder: &str, shell: Shell) -> String {
        let (ghci, boot) = (format!("{folder}/ghci.exe"), format!("{folder}/Boot.hs"));
        editor.setting(&ghci, &boot, shell).unwrap().1
    }

    #[test]
    fn a_folder_with_a_space_is_quoted_only_for_plug_ins_that_use_a_shell() {
        for (editor, expected) in [
            (
                Editor::Vscode,
                r#""tidalcycles.ghciPath": "C:/\"A O'B\"/ghci""#,
            ),
            (Editor::Pulsar, "C:/A O'B/ghci"),
            (Editor::Vim, r#"let g:tidal_ghci = 'C:/"A O''B"/ghci.exe'"#),
            (Editor::Neovim, r#"ghci = 'C:/"A O\'B"/ghci.exe'"#),
            (Editor::Neovim, r"cmd = 'C:/A O\'B/ghci.exe'"),
            (Editor::Emacs, r#"tidal-interpreter "C:/A O'B/ghci.exe""#),
        ] {
            let setting = setting(editor, "C:/A O'B", Shell::Cmd);
            assert!(setting.contains(expected), "{setting}");
        }
    }

    #[test]
    fn floks_option_is_quoted_for_the_users_shell() {
        let flok = |folder, shell| setting(Editor::Flok, folder, shell);
        assert_eq!(
            flok("/e", Shell::Posix),
            r#"--extra '{"ghci": "/e/ghci.exe"}'"#
        );
        assert_eq!(
            flok("C:", Shell::Cmd),
            r#"--extra "{\"ghci\": \"C:/ghci.exe\"}""#
        );
        assert_eq!(
            flok("C:/A B", Shell::Cmd),
            r#"--extra "{\"ghci\": \"C:/\\\"A B\\\"/ghci.exe\", \"bootScript\": \"C:/\\\"A B\\\"/Boot.hs\"}""#
        );
    }
}
