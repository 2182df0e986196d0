//! Renders the one note that `draw --sound` shows.

use tidal_host::{RenderSettings, Renderer, Scheduler};
use tidal_lang::{Action, Expression, StreamId};
use tidal_pattern::{
    Arc, Control, ControlKind, ControlMap, Key, Operator, Pattern, Structure, Time, budget, grp,
};

use crate::failure::Failure;
use crate::samples::Sounds;
use crate::terminal;

pub(super) const RATE: u32 = 48_000;

/// Of a longer sound only the start is drawn.
const MAX_SECONDS: usize = 60;

/// The steps that finding the first event of the controls may take.
const MAX_STEPS: u64 = 10_000_000;

/// What follows the last frame that is this share of the peak (−80 dB) is left out.
const QUIET: f32 = 1e-4;

/// The frames of `sound` with the first event of `controls`, as a whole cycle at one cycle a second.
/// Of a piece's `actions` only the instruments and effects count.
pub(super) fn render(
    sound: &str,
    controls: &Expression,
    mut actions: Vec<Action>,
    Sounds {
        library,
        rig,
        advice,
    }: Sounds,
) -> Result<Vec<[f32; 2]>, Failure> {
    let pattern = Pattern::pure(first_event(sound, controls)?);
    actions.retain(|action| matches!(action, Action::Define { .. }));
    actions.extend(rig.action());
    actions.push(Action::SetCps(Pattern::pure(1.0)));
    actions.push(Action::play(
        StreamId::new("1"),
        pattern,
        None,
        controls.origin().clone(),
    ));
    let (mut scheduler, mut settings) = (Scheduler::new(), RenderSettings::default());
    scheduler.apply(actions);
    (settings.rate, settings.cycles) = (RATE, Some(Time::ONE));
    let (mut renderer, mut frames) = (Renderer::new(scheduler, library, settings), Vec::new());
    while let Some(block) = renderer
        .next_block()
        .map_err(|error| Failure::Input(error.to_string()))?
    {
        frames.extend_from_slice(block.mix);
        if frames.len() > MAX_SECONDS * RATE as usize {
            terminal::warning(format_args!("only the first {MAX_SECONDS} s are drawn"));
            break;
        }
    }
    advice.show_for_file(renderer.notices());
    let size = |[left, right]: &[f32; 2]| left.abs().max(right.abs());
    let peak = frames.iter().map(size).fold(0.0, f32::max);
    let last = frames.iter().rposition(|frame| size(frame) > QUIET * peak);
    let silent = || {
        Failure::Input(format!(
            "`{sound}` makes no sound, so there is nothing to draw"
        ))
    };
    frames.truncate(last.ok_or_else(silent)? + 1);
    Ok(frames)
}

fn first_event(sound: &str, controls: &Expression) -> Result<ControlMap, Failure> {
    let (Some(pattern), Some(ControlKind::Group(fields))) = (
        controls.controls(),
        Control::find("s").map(|control| control.kind),
    ) else {
        return Err(Failure::Usage(
            "--controls takes controls, as in 'note 7 # lpf 800'".into(),
        ));
    };
    let named = grp(fields, &Pattern::pure(sound.into()));
    let both = pattern.combine(Operator::KeepRight, Structure::Left, &named);
    let events = budget::with(MAX_STEPS, || both.query(Arc::new(0, 1))).map_err(|error| {
        terminal::diagnostic(&controls.origin().explain(&error));
        Failure::Shown
    })?;
    let first = events
        .into_iter()
        .min_by(|a, b| a.part.start.cmp(&b.part.start));
    let first = first
        .map(|event| event.value)
        .filter(|value| value.get(Key::S).is_some());
    first
        .ok_or_else(|| Failure::Input("there is no note with this sound and these controls".into()))
}
