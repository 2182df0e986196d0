//! Tells an editor the tempo, the streams, and the steps that are sounding.

use std::ops::Range;
use std::time::{Duration, Instant};
use std::{io, thread};

use tidal_host::{Lane, Snapshot};
use tidal_pattern::{Arc, Time};

use crate::protocol::StreamStatus;
use crate::protocol::{Line, Status};
use crate::stage::{Audience, label, rest_after};

/// It is sent this often even if nothing changes, which shows whether the editor is still there.
const HEARTBEAT: Duration = Duration::from_secs(1);
/// The present is asked for as one part in this many of a cycle.
const GRAIN: i64 = 1 << 16;
/// A step goes dark after this share of its whole, so that one which repeats is seen to.
const LIT_SHARE: f64 = 0.8;
/// Of longer statements no steps are shown.
const MAX_CODE_BYTES: usize = 16 << 10;

pub(super) fn send_all(audience: &Audience, line: &mut Line) -> io::Result<()> {
    let (mut last, mut due) = (Status::default(), Instant::now());
    loop {
        let started = Instant::now();
        let status = audience
            .monitor()
            .map(|it| status_of(&it.snapshot()))
            .unwrap_or_default();
        let work = started.elapsed();
        if status != last || started >= due {
            line.send(&status)?;
            (last, due) = (status, started + HEARTBEAT);
        }
        thread::sleep(rest_after(work));
    }
}

fn status_of(snapshot: &Snapshot) -> Status {
    let stream = |lane: &Lane| {
        let code = Some(lane.origin.text()).filter(|it| it.len() <= MAX_CODE_BYTES);
        StreamStatus {
            name: label(lane),
            is_audible: lane.audible,
            code: code.unwrap_or_default().to_owned(),
            line: lane.origin.line(),
            sounding: code
                .filter(|_| lane.audible)
                .map_or(Vec::new(), |_| sounding(snapshot, lane)),
        }
    };
    Status {
        bpm: snapshot.bpm(),
        streams: snapshot.lanes.iter().map(stream).collect(),
    }
}

fn sounding(snapshot: &Snapshot, lane: &Lane) -> Vec<Range<usize>> {
    let now = (snapshot.cycle * GRAIN as f64) as i64;
    let arc = Arc::new(
        Time::new(now, GRAIN),
        Time::new(now.saturating_add(1), GRAIN),
    );
    let lit = snapshot.events(lane, &arc).into_iter().filter(|event| {
        let end = |whole: &Arc| whole.start.to_f64() + LIT_SHARE * whole.duration().to_f64();
        event
            .whole
            .as_ref()
            .is_some_and(|whole| snapshot.cycle < end(whole))
    });
    let spans = lit.flat_map(|event| event.context.spans());
    let mut steps = Vec::from_iter(spans.filter_map(|span| lane.origin.locate(span)));
    steps.sort_by_key(|step| (step.start, step.end));
    steps.dedup();
    steps
}
