//! The sound systems.

use std::fmt;

/// A sound server, or a system's own driver.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Host {
    /// Linux's PipeWire, which is reached by the protocol of PulseAudio.
    PipeWire,
    /// Linux's PulseAudio.
    PulseAudio,
    /// JACK on Linux, or PipeWire in its place. It needs the cargo feature `jack-audio`.
    Jack,
    /// Linux's drivers.
    Alsa,
    /// macOS's.
    CoreAudio,
    /// Windows's, in shared mode.
    Wasapi,
}

impl Host {
    /// Those that this build can play on.
    pub const ALL: &[Self] = &[
        #[cfg(target_os = "linux")]
        Self::PipeWire,
        #[cfg(target_os = "linux")]
        Self::PulseAudio,
        #[cfg(all(target_os = "linux", feature = "jack-audio"))]
        Self::Jack,
        Self::NATIVE,
    ];

    pub(crate) const NATIVE: Self = match () {
        () if cfg!(windows) => Self::Wasapi,
        () if cfg!(target_vendor = "apple") => Self::CoreAudio,
        () => Self::Alsa,
    };

    /// Whether it will do for one who asks for `wanted`. PipeWire stands in for PulseAudio.
    pub(crate) fn answers_to(self, wanted: Self) -> bool {
        self == wanted || (self, wanted) == (Self::PipeWire, Self::PulseAudio)
    }

    pub(crate) fn is_server(self) -> bool {
        matches!(self, Self::PipeWire | Self::PulseAudio | Self::Jack)
    }
}

impl fmt::Display for Host {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::PipeWire => "PipeWire",
            Self::PulseAudio => "PulseAudio",
            Self::Jack => "JACK",
            Self::Alsa => "ALSA",
            Self::CoreAudio => "CoreAudio",
            Self::Wasapi => "WASAPI",
        })
    }
}
