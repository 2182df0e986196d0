//! Chooses a rate, a number of channels and a buffer from what a driver reports. It opens nothing.

use cpal::{BufferSize, SupportedBufferSize, SupportedStreamConfig, SupportedStreamConfigRange};

use super::callback::USUAL_RATE;
use super::card::Wishes;
use super::host::Host;

/// The frames at a time for a driver that has no period of its own.
pub(crate) const USUAL_BUFFER: u32 = 512;
/// The most that it grows to by itself.
pub(crate) const MAX_BUFFER: u32 = 4096;

/// The configuration to open, and the pairs that the orbits get on it, or 0 for the mix.
pub(super) fn configuration(
    host: Host,
    usual: SupportedStreamConfig,
    offered: &[SupportedStreamConfigRange],
    wishes: &Wishes,
) -> (SupportedStreamConfig, u8) {
    let at = |rate: u32| (offered.iter()).filter_map(move |range| range.try_with_sample_rate(rate));
    // Another rate would be set for every program on macOS, and resampled on Windows.
    let own_wish = (host == Host::Alsa).then(|| wishes.earlier_rate.unwrap_or(USUAL_RATE));
    let is_usual = |config: &SupportedStreamConfig| {
        (config.channels(), config.sample_format()) == (usual.channels(), usual.sample_format())
    };
    let mix = (wishes.rate.into_iter().chain(own_wish))
        .find_map(|rate| at(rate).find(is_usual))
        .unwrap_or(usual);
    // CoreAudio and WASAPI offer only the total of a device's channels, so the rest are left silent.
    let wide = at(mix.sample_rate())
        .filter(|config| wishes.pairs > 1 && config.channels() >= 2 * u16::from(wishes.pairs))
        .min_by_key(|config| {
            let format = config.sample_format();
            let is_other = format != mix.sample_format();
            let coarseness = usize::MAX - format.sample_size();
            (config.channels(), is_other, format.is_dsd(), coarseness)
        });
    wide.map_or((mix, 0), |wide| (wide, wishes.pairs))
}

/// What to ask for, to get `wanted` frames at a time or else the system's own period.
pub(super) fn buffer(host: Host, offered: SupportedBufferSize, wanted: Option<u32>) -> BufferSize {
    // ALSA's own choice may be one frame, or seconds.
    let wanted = wanted.or((host == Host::Alsa).then_some(USUAL_BUFFER));
    match (host, wanted, offered) {
        (Host::Jack, ..) | (_, None, _) => BufferSize::Default,
        // WASAPI reports one size, and takes any.
        (Host::Wasapi, Some(frames), _) | (_, Some(frames), SupportedBufferSize::Unknown) => {
            BufferSize::Fixed(frames)
        }
        (_, Some(frames), SupportedBufferSize::Range { min, max }) => {
            BufferSize::Fixed(frames.max(min).min(max))
        }
    }
}

/// The devices are described as cpal 0.18 describes them on each system.
#[cfg(test)]
mod tests {
    use cpal::SampleFormat::{self, F32, I16, I24, I32, U8};

    use super::*;

    type Reported = (Host, SupportedStreamConfig, Vec<SupportedStreamConfigRange>);

    fn sizes(min: u32, max: u32) -> SupportedBufferSize {
        SupportedBufferSize::Range { min, max }
    }

    /// One entry for each of the hardware's rates, always in floats and with all of its channels.
    fn core_audio(channels: u16, rate: u32, rates: &[u32]) -> Reported {
        let sizes = sizes(14, 4096);
        let range = |&rate| SupportedStreamConfigRange::new(channels, rate, rate, sizes, F32);
        let usual = SupportedStreamConfig::new(channels, rate, sizes, F32);
        (Host::CoreAudio, usual, rates.iter().map(range).collect())
    }

    /// The mixer's channels at every common rate and in every format, with a period of 10 ms.
    fn wasapi(channels: u16, rate: u32) -> Reported {
        let period = |rate| sizes(rate / 100, rate / 100);
        let offered = [8000, 44_100, 48_000, 96_000, 192_000].map(|rate| {
            [U8, I16, I24, I32, F32]
                .map(|it| SupportedStreamConfigRange::new(channels, rate, rate, period(rate), it))
        });
        let usual = SupportedStreamConfig::new(channels, rate, period(rate), F32);
        (Host::Wasapi, usual, offered.concat())
    }

    /// A card used directly: each count of channels, in each of its formats, over a range of rates.
    fn alsa(counts: &[(u16, SampleFormat)], rate: u32) -> Reported {
        let sizes = sizes(32, 8192);
        let range = |&(n, it)| SupportedStreamConfigRange::new(n, 44_100, 96_000, sizes, it);
        let usual = SupportedStreamConfig::new(counts[0].0, rate, sizes, counts[0].1);
        (Host::Alsa, usual, counts.iter().map(range).collect())
    }

    fn chosen(device: &Reported, rate: Option<u32>, pairs: u8) -> (u32, u16, SampleFormat, u8) {
        let wishes = Wishes {
            rate,
            pairs,
            earlier_rate: Some(48_000),
            ..Wishes::default()
        };
        let (it, pairs) = configuration(device.0, device.1, &device.2, &wishes);
        (it.sample_rate(), it.channels(), it.sample_format(), pairs)
    }

    #[test]
    fn a_mac_keeps_its_rate_unless_told() {
        let mac = core_audio(2, 44_100, &[44_100, 48_000, 88_200, 96_000]);
        assert_eq!(chosen(&mac, None, 1), (44_100, 2, F32, 0));
        assert_eq!(chosen(&mac, Some(96_000), 1), (96_000, 2, F32, 0));
        assert_eq!(chosen(&mac, Some(32_000), 1), (44_100, 2, F32, 0));
    }

    #[test]
    fn windows_keeps_the_rate_of_its_mixer() {
        assert_eq!(chosen(&wasapi(2, 96_000), None, 1), (96_000, 2, F32, 0));
    }

    #[test]
    fn an_interface_that_lists_only_its_total_takes_fewer_pairs() {
        let mac = core_audio(20, 96_000, &[48_000, 96_000]);
        assert_eq!(chosen(&mac, None, 4), (96_000, 20, F32, 4));
        assert_eq!(chosen(&mac, None, 1), (96_000, 20, F32, 0));
        assert_eq!(chosen(&wasapi(8, 44_100), None, 3), (44_100, 8, F32, 3));
    }

    #[test]
    fn one_with_too_few_channels_gets_the_mix() {
        assert_eq!(chosen(&wasapi(6, 48_000), None, 4), (48_000, 6, F32, 0));
        let headset = core_audio(1, 16_000, &[16_000]);
        assert_eq!(chosen(&headset, None, 2), (16_000, 1, F32, 0));
    }

    #[test]
    fn alsa_stays_at_the_rate_of_the_music_and_opens_the_fewest_channels_that_do() {
        let card = alsa(
            &[(2, F32), (18, F32), (10, I16), (10, I32), (4, F32)],
            44_100,
        );
        assert_eq!(chosen(&card, None, 1), (48_000, 2, F32, 0));
        assert_eq!(chosen(&card, Some(96_000), 4), (96_000, 10, I32, 4));
    }

    #[test]
    fn the_buffer_is_the_systems_unless_one_is_wanted() {
        use BufferSize::{Default, Fixed};
        for (host, offered, wanted, asked) in [
            (Host::CoreAudio, sizes(14, 4096), None, Default),
            (Host::CoreAudio, sizes(14, 4096), Some(8192), Fixed(4096)),
            (Host::Wasapi, sizes(480, 480), None, Default),
            (Host::Wasapi, sizes(480, 480), Some(2048), Fixed(2048)),
            (Host::Jack, sizes(1024, 1024), Some(256), Default),
            (Host::Alsa, sizes(1, 65_536), None, Fixed(512)),
            (Host::Alsa, sizes(1024, 8192), None, Fixed(1024)),
            (
                Host::Alsa,
                SupportedBufferSize::Unknown,
                Some(64),
                Fixed(64),
            ),
        ] {
            assert_eq!(buffer(host, offered, wanted), asked, "{host} {wanted:?}");
        }
    }
}
