//! Chooses the channels of a stream from those of its sink.

use pulseaudio::protocol::ChannelMap;
use pulseaudio::protocol::ChannelPosition::{self, *};

use crate::audio::host::Host;

/// Positions that stand for no loudspeaker. There are enough for every orbit.
const UNMAPPED: [ChannelPosition; 24] = [
    Aux0, Aux1, Aux2, Aux3, Aux4, Aux5, Aux6, Aux7, Aux8, Aux9, Aux10, Aux11, Aux12, Aux13, Aux14,
    Aux15, Aux16, Aux17, Aux18, Aux19, Aux20, Aux21, Aux22, Aux23,
];

pub(super) struct Channels {
    pub(super) map: ChannelMap,
    /// The pairs that the orbits play on, which the server must not remix; or 0 for the mix.
    pub(super) pairs: u8,
    /// How many reach the sink, if not all do.
    pub(super) connected: Option<u16>,
}

impl Channels {
    /// Channel by channel, a stream plays on the sink's own. PipeWire gives a port to each that is
    /// left over; PulseAudio has no ports, so there a small sink gets the mix.
    pub(super) fn choose(host: Host, sink: ChannelMap, pairs: u8) -> Self {
        let wanted = 2 * usize::from(pairs);
        let own = Vec::from_iter(sink.into_iter().take(wanted));
        let fits = own.len() == wanted;
        // PipeWire silences the unmapped channels of a stream that has others too.
        let is_mapped = fits && own.iter().all(|position| !UNMAPPED.contains(position));
        let positions = match host {
            _ if pairs < 2 => None,
            Host::PipeWire if !is_mapped => UNMAPPED.get(..wanted),
            _ => fits.then_some(&own[..]),
        };
        Self {
            map: positions
                .map_or_else(ChannelMap::stereo, |it| ChannelMap::new(it.iter().copied())),
            pairs: positions.map_or(0, |_| pairs),
            connected: (positions.is_some() && !fits).then_some(own.len() as u16),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn chosen(
        host: Host,
        sink: &[ChannelPosition],
        pairs: u8,
    ) -> (Vec<ChannelPosition>, u8, Option<u16>) {
        let it = Channels::choose(host, ChannelMap::new(sink.iter().copied()), pairs);
        (Vec::from_iter(&it.map), it.pairs, it.connected)
    }

    #[test]
    fn a_large_sink_is_played_channel_by_channel() {
        let surround = [FrontLeft, FrontRight, RearLeft, RearRight, FrontCenter, Lfe];
        for host in [Host::PulseAudio, Host::PipeWire] {
            assert_eq!(chosen(host, &surround, 2), (surround[..4].into(), 2, None));
            assert_eq!(chosen(host, &surround, 1), (surround[..2].into(), 0, None));
        }
    }

    #[test]
    fn on_pipewire_mapped_and_unmapped_channels_are_not_mixed() {
        let sink = [FrontLeft, FrontRight, Aux0, Aux1];
        assert_eq!(
            chosen(Host::PipeWire, &sink, 2),
            (UNMAPPED[..4].into(), 2, None)
        );
        assert_eq!(chosen(Host::PulseAudio, &sink, 2), (sink.into(), 2, None));
    }

    #[test]
    fn beyond_a_small_sink_pipewire_has_ports_and_pulseaudio_the_mix() {
        let ports = chosen(Host::PipeWire, &[FrontLeft, FrontRight], 2);
        assert_eq!(ports, (vec![Aux0, Aux1, Aux2, Aux3], 2, Some(2)));
        let stereo = [FrontLeft, FrontRight];
        assert_eq!(chosen(Host::PipeWire, &stereo, 12).0.len(), 24);
        assert_eq!(
            chosen(Host::PulseAudio, &stereo, 2),
            (stereo.into(), 0, None)
        );
    }
}
