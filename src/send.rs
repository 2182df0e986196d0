//! `tidal-synth send`: runs code in a program that is playing.

use std::io::{self, IsTerminal, Read, Write};
use std::ops::RangeInclusive;
use std::path::{self, Path};

use clap::Args;
use tidal_lang::MAX_SOURCE_BYTES;

use crate::failure::Failure;
use crate::protocol::Task;
use crate::remote::Choice;
use crate::terminal::printable_lines;
use crate::{arguments, text};

#[derive(Args)]
pub(crate) struct Send {
    /// The code, or with --lines a piece [default: standard input]
    #[arg(value_name = "CODE|FILE")]
    code: Option<String>,
    /// Run these lines of the piece, with the definitions that they need
    #[arg(long, value_name = "A-B", value_parser = arguments::lines, requires = "code")]
    lines: Option<RangeInclusive<usize>>,
    #[command(flatten)]
    choice: Choice,
}

impl Send {
    pub(crate) fn run(self) -> Result<(), Failure> {
        let task = self.task()?;
        let answer = self.choice.find()?.run(task).map_err(Failure::Input)?;
        let faults = answer
            .hints
            .iter()
            .chain(answer.errors.iter().map(|(_, whole)| whole));
        let _ = io::stderr()
            .write_all(String::from_iter(faults.map(|it| printable_lines(it))).as_bytes());
        let said = String::from_iter(answer.said.iter().map(|it| printable_lines(it)));
        let written = io::stdout().write_all(said.as_bytes());
        match answer.errors.is_empty() {
            true => written.map_err(Failure::output),
            false => Err(Failure::Shown),
        }
    }

    fn task(&self) -> Result<Task, Failure> {
        match (&self.code, &self.lines) {
            (Some(file), Some(lines)) => lines_of(Path::new(file), lines),
            (Some(file), None)
                if text::is_named_as_code(Path::new(file)) && Path::new(file).is_file() =>
            {
                Err(Failure::Usage(format!(
                    "say which lines of {file} to run, as in `--lines 3-5`"
                )))
            }
            (Some(code), None) => Ok(Task::Code(text::decode(code.as_bytes()))),
            (None, _) if io::stdin().is_terminal() => Err(Failure::Usage(
                "give the code, as in: tidal-synth send 'd1 $ s \"bd sn\"'".into(),
            )),
            (None, _) => {
                let (mut input, mut bytes) =
                    (io::stdin().take(MAX_SOURCE_BYTES as u64 + 1), Vec::new());
                match input.read_to_end(&mut bytes) {
                    Ok(0..=MAX_SOURCE_BYTES) => Ok(Task::Code(text::decode(&bytes))),
                    Ok(_) => Err(Failure::Input(format!(
                        "code can be at most {} MB",
                        MAX_SOURCE_BYTES >> 20
                    ))),
                    Err(error) => Err(Failure::Input(format!("cannot read input: {error}"))),
                }
            }
        }
    }
}

fn lines_of(file: &Path, lines: &RangeInclusive<usize>) -> Result<Task, Failure> {
    let piece = text::read_source(file)?;
    let count = piece.text().lines().count();
    if piece.is_private() {
        return Err(Failure::Input(format!(
            "{} is a link to a file that is not named as code",
            file.display()
        )));
    } else if *lines.start() > count {
        return Err(Failure::Input(format!(
            "{} ends at line {count}",
            file.display()
        )));
    }
    Ok(Task::Lines {
        path: path::absolute(file)
            .unwrap_or(file.into())
            .to_string_lossy()
            .into(),
        text: piece.text().to_owned(),
        lines: lines.clone(),
    })
}
