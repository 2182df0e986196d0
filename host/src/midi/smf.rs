//! The bytes of a standard MIDI file.

use std::io;

use midly::live::LiveEvent;
use midly::num::{u24, u28};
use midly::{Format, Header, MetaMessage, Smf, Timing, TrackEvent, TrackEventKind};

const TICKS_A_BEAT: u16 = 960;
/// A cycle is a bar of 4/4.
const BEATS_A_CYCLE: f64 = 4.0;
const FOUR_FOUR: MetaMessage = MetaMessage::TimeSignature(4, 2, 24, 8);

pub(super) struct Track {
    pub(super) name: String,
    /// Channel and system-exclusive messages, in order, each after its time in seconds.
    pub(super) messages: Vec<(f64, Vec<u8>)>,
}

/// A stretch of steady tempo.
struct Stretch {
    seconds: f64,
    ticks: f64,
    /// The length of a beat, in seconds.
    beat: f64,
}

impl Stretch {
    fn ticks_at(&self, seconds: f64) -> f64 {
        self.ticks + (seconds - self.seconds) / self.beat * f64::from(TICKS_A_BEAT)
    }
}

/// `tempos` are in cycles a second, each after the time at which it begins; the first is at 0.
pub(super) fn encode(tempos: &[(f64, f64)], tracks: &[Track], length: f64) -> io::Result<Vec<u8>> {
    let map = tempo_map(tempos);
    let tick = |seconds: f64| {
        let begun = &map[..map.partition_point(|stretch| stretch.seconds <= seconds)];
        (begun.last()).map_or(0, |stretch| stretch.ticks_at(seconds).round() as u64)
    };
    let timing = Timing::Metrical(TICKS_A_BEAT.into());
    let mut file = Smf::new(Header::new(Format::Parallel, timing));

    let changes = map.iter().map(|stretch| {
        let microseconds = u24::new((stretch.beat * 1e6).round() as u32);
        let tempo = TrackEventKind::Meta(MetaMessage::Tempo(microseconds));
        (tick(stretch.seconds), tempo)
    });
    file.tracks.push(events(FOUR_FOUR, changes, tick(length))?);
    for track in tracks {
        let name = MetaMessage::TrackName(track.name.as_bytes());
        let messages = track.messages.iter().map(|(seconds, bytes)| {
            let kind = match LiveEvent::parse(bytes) {
                Ok(LiveEvent::Midi { channel, message }) => {
                    TrackEventKind::Midi { channel, message }
                }
                _ => TrackEventKind::SysEx(&bytes[1..]),
            };
            (tick(*seconds), kind)
        });
        file.tracks.push(events(name, messages, tick(length))?);
    }
    let mut bytes = Vec::new();
    file.write_std(&mut bytes)?;
    Ok(bytes)
}

fn tempo_map(tempos: &[(f64, f64)]) -> Vec<Stretch> {
    // With a slower tempo than the format's slowest, a cycle takes more beats.
    let longest = f64::from(u24::max_value().as_int()) / 1e6;
    let mut map: Vec<Stretch> = Vec::new();
    for &(seconds, cps) in tempos {
        map.pop_if(|last| last.seconds >= seconds);
        map.push(Stretch {
            seconds,
            ticks: map.last().map_or(0.0, |last| last.ticks_at(seconds)),
            beat: (1.0 / (BEATS_A_CYCLE * cps)).min(longest),
        });
    }
    map
}

/// A whole track, which lasts at least until the tick `end`.
fn events<'a>(
    heading: MetaMessage<'a>,
    body: impl Iterator<Item = (u64, TrackEventKind<'a>)>,
    end: u64,
) -> io::Result<Vec<TrackEvent<'a>>> {
    let first = (0, TrackEventKind::Meta(heading));
    let last = (end, TrackEventKind::Meta(MetaMessage::EndOfTrack));
    let mut now = 0;
    let event = |(tick, kind): (u64, _)| {
        let wait = tick.saturating_sub(now);
        now += wait;
        let delta = (u32::try_from(wait).ok().and_then(u28::try_from))
            .ok_or_else(|| io::Error::other("it has too many cycles for a MIDI file"))?;
        Ok(TrackEvent { delta, kind })
    };
    let all = [first].into_iter().chain(body).chain([last]);
    all.map(event).collect()
}
