//! The list that `check --sounds` prints for a piece.

use std::cell::LazyCell;
use std::collections::BTreeSet;
use std::path::Path;

use tidal_host::Library;

use super::sounds::{Finding, Findings};
use crate::project::Project;
use crate::samples::Sounds;
use crate::terminal::printable;

/// How many line numbers are given for one finding.
const LINES_LISTED: usize = 5;

pub(crate) fn lacks_a_sound(findings: &Findings) -> bool {
    (findings.keys()).any(|it| {
        matches!(
            it,
            Finding::Missing { .. } | Finding::Unplayable(_) | Finding::Unbuilt(_)
        )
    })
}

/// For each finding but a stock stand-in: its kind, what it is about, and any remark.
pub(crate) fn describer<'a>(
    piece: &Path,
    Sounds {
        library, advice, ..
    }: &'a Sounds,
) -> impl Fn(&Finding) -> Option<(&'static str, &str, Option<String>)> + use<'a> {
    let (project, piece) = (Project::of(piece), piece.to_owned());
    let folders = LazyCell::new(move || {
        let folders = Project::of(&piece)
            .contents()
            .into_iter()
            .filter(|it| it.is_folder);
        Vec::from_iter(folders.map(|it| it.path))
    });
    let in_project = move |sound: &str| {
        if let Some(defined) = advice.on_sound(sound) {
            return Some(defined);
        }
        let bank = (folders.iter()).find(|it| it.ends_with(sound) && holds_audio(it))?;
        let setting = project.advise_setting("samples", &[bank.parent()?.to_owned()])?;
        Some(format!(
            "the project has a folder of that name; to use it, add {setting}"
        ))
    };
    move |finding| {
        Some(match finding {
            Finding::Missing {
                sound,
                is_midi: true,
            } => {
                let remark = format!("if it is a MIDI port, add `--midi {sound}=PORT` or set that");
                ("missing", sound.as_str(), Some(remark))
            }
            Finding::Missing { sound, .. } => {
                let nearest = || Some(format!("the nearest is `{}`", library.nearest_name(sound)?));
                (
                    "missing",
                    sound.as_str(),
                    in_project(sound).or_else(nearest),
                )
            }
            Finding::Unplayable(cause) => ("missing", "a sample", Some(cause.clone())),
            Finding::Unbuilt(cause) => ("missing", "a SynthDef", Some(cause.clone())),
            Finding::NotInBank(name) => {
                let plain = || "the name without its `bank` plays".to_owned();
                (
                    "stand-in",
                    name.as_str(),
                    Some(in_project(name).unwrap_or_else(plain)),
                )
            }
            Finding::StandIn(sound) => ("stand-in", sound.as_str(), in_project(sound)),
            Finding::StockStandIn(sound) if let Some(defined) = advice.on_sound(sound) => {
                ("stand-in", sound.as_str(), Some(defined))
            }
            Finding::StockStandIn(_) => return None,
            Finding::Unused(control, why) => ("unused", control.as_str(), Some(why.clone())),
            Finding::Unfinished(cycle) => {
                let remark = format!("it fails or takes too much work at cycle {cycle}");
                ("unchecked", "the rest of a pattern", Some(remark))
            }
        })
    }
}

pub(crate) fn text(piece: &Path, findings: &Findings, sounds: &Sounds) -> String {
    let (describe, mut lines, mut stock) = (describer(piece, sounds), Vec::new(), Vec::new());
    for (finding, at) in findings {
        let Some((kind, name, remark)) = describe(finding) else {
            if let Finding::StockStandIn(sound) = finding {
                stock.push(sound.as_str());
            }
            continue;
        };
        let remark = remark.map(|it| format!(": {it}")).unwrap_or_default();
        lines.push(format!("  {kind:9} {name} ({}){remark}", listed(at)));
    }
    if !stock.is_empty() {
        let advice = "`tidal-synth samples add dirt` installs the real ones";
        lines.push(format!(
            "  {:9} {}: stock names; {advice}",
            "stand-in",
            stock.join(" ")
        ));
    }
    let heading = match lacks_a_sound(findings) {
        true => format!("{}: some sounds are missing", piece.display()),
        false => format!("{}: every sound plays", piece.display()),
    };
    ([heading].iter().chain(&lines))
        .map(|line| printable(line) + "\n")
        .collect()
}

fn holds_audio(folder: &Path) -> bool {
    let files = folder.read_dir().into_iter().flatten().flatten();
    files.map(|it| it.path()).any(|file| Library::reads(&file))
}

fn listed(lines: &BTreeSet<usize>) -> String {
    let mut numbers = Vec::from_iter(lines.iter().take(LINES_LISTED).map(usize::to_string));
    numbers.extend((lines.len() > LINES_LISTED).then(|| "…".to_owned()));
    let plural = if lines.len() == 1 { "" } else { "s" };
    format!("line{plural} {}", numbers.join(", "))
}
