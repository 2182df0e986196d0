//! `tidal-synth settings`: prints what holds, and where each value comes from.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::{Args, Command};

use super::{Settings, keys, user_files};
use crate::failure::Failure;
use crate::project::{self, Project};
use crate::terminal::{self, printable};

#[derive(Args)]
pub(crate) struct Show {
    /// A piece or a folder, in place of the current folder
    #[arg(value_name = "FILE")]
    place: Option<PathBuf>,
}

/// A key, one of its values, and where that comes from.
type Row = [String; 3];

impl Show {
    pub(crate) fn run(self, program: &Command, with_files: bool) -> Result<(), Failure> {
        let place = self.place.unwrap_or(".".into());
        let project = match place.metadata() {
            Ok(kind) if kind.is_dir() => Project::around(&place),
            Ok(_) => Project::of(&place),
            Err(error) => return Err(Failure::file("read", &place, &error)),
        };
        let mut settings = Settings::read(program, &project, with_files);
        let (rows, clashes) = rows(&settings, program);
        let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max();
        let (keys, values) = (width(0).unwrap_or(0), width(1).unwrap_or(0));
        let mut text = files(&project);
        for [key, value, origin] in &rows {
            text += &format!("{key:keys$}  {value:values$}  {origin}\n");
        }
        (io::stdout().write_all(text.as_bytes())).map_err(Failure::output)?;
        clashes.iter().for_each(terminal::warning);
        settings.mistakes.iter().for_each(terminal::error);
        settings
            .mistakes
            .pop()
            .map_or(Ok(()), |_| Err(Failure::Shown))
    }
}

fn files(project: &Project) -> String {
    let shown = |path: &Path| printable(&project::shortened(path).to_string_lossy());
    let own = Vec::from_iter(user_files().filter(|it| it.exists()).map(|it| shown(&it)));
    let own = match user_files().next() {
        _ if !own.is_empty() => own.join(" and "),
        Some(usual) => format!("none; they go in {}", printable(&usual.to_string_lossy())),
        None => "none".to_owned(),
    };
    let project = match (project.settings_file(), project.root()) {
        (Some(file), _) => shown(&file),
        (None, Some(root)) => format!(
            "none; they go in {}",
            shown(&root.join(project::SETTINGS_FILE))
        ),
        (None, None) => "none".to_owned(),
    };
    format!("Your settings: {own}\nThe project's: {project}\n\n")
}

/// What holds for any command, by key. Keys that nothing sets are shown as `play` has them.
fn rows(settings: &Settings, program: &Command) -> (Vec<Row>, Vec<String>) {
    let (mut rows, mut clashes) = (Vec::<Row>::new(), Vec::new());
    for command in program.get_subcommands() {
        let holding = settings.holding(command, None, &[]);
        for (setting, _, value) in holding.values {
            let table = setting.table.as_ref().map(|table| format!("{table}."));
            let row = [
                table.unwrap_or_default() + &setting.key,
                value.to_string_lossy().into_owned(),
                setting.origin.to_string(),
            ];
            let row = row.map(|text| printable(&text));
            rows.extend((!rows.contains(&row)).then_some(row));
        }
        clashes.extend(holding.clashes);
    }
    for (key, flag) in program
        .find_subcommand("play")
        .into_iter()
        .flat_map(keys::of)
    {
        if !rows.iter().any(|[set, ..]| set == key) {
            let usual = flag.get_default_values().first();
            let usual = usual.map_or("-".into(), |value| value.to_string_lossy());
            rows.push([key.to_owned(), usual.into_owned(), "default".to_owned()]);
        }
    }
    rows.sort_by_cached_key(|[key, _, origin]| (origin == "default", key.clone()));
    clashes.sort();
    clashes.dedup();
    (rows, clashes)
}
