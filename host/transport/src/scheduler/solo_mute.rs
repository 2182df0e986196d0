//! Solo and mute: which streams are heard.

use std::collections::BTreeMap;

use tidal_action::StreamId;

#[derive(Clone, Copy, Default)]
pub(super) struct Switches {
    pub(super) solo: bool,
    pub(super) mute: bool,
    /// Whether the stream has ever played. A slip such as `solo 11` must not silence the rest.
    pub(super) used: bool,
}

/// As in Tidal, a solo and a mute outlast the stream's pattern, and a solo overrules a mute.
#[derive(Default)]
pub(super) struct SoloMute {
    switches: BTreeMap<StreamId, Switches>,
    /// How many streams that have played are soloed.
    solos: usize,
}

impl SoloMute {
    pub(super) fn mark_used(&mut self, stream: StreamId) {
        self.change(stream, |switches| switches.used = true);
    }

    pub(super) fn solo(&mut self, stream: StreamId, on: bool) {
        self.change(stream, |switches| switches.solo = on);
    }

    pub(super) fn mute(&mut self, stream: StreamId, on: bool) {
        self.change(stream, |switches| switches.mute = on);
    }

    pub(super) fn unsolo_all(&mut self) {
        self.switches.values_mut().for_each(|it| it.solo = false);
        self.solos = 0;
    }

    pub(super) fn unmute_all(&mut self) {
        self.switches.values_mut().for_each(|it| it.mute = false);
    }

    fn change(&mut self, stream: StreamId, change: impl FnOnce(&mut Switches)) {
        let switches = self.switches.entry(stream).or_default();
        self.solos -= usize::from(switches.solo && switches.used);
        change(switches);
        self.solos += usize::from(switches.solo && switches.used);
    }

    /// A test of whether a stream is heard.
    pub(super) fn audible(&self) -> impl Fn(&StreamId) -> bool {
        let any_solo = self.solos > 0;
        move |stream| {
            let switches = self.switches(stream);
            if any_solo {
                switches.solo
            } else {
                !switches.mute
            }
        }
    }

    /// What `list` adds to a stream's line.
    pub(super) fn remark(&self, stream: &StreamId) -> &'static str {
        match self.switches(stream) {
            Switches { solo: true, .. } => " (solo)",
            Switches { mute: true, .. } => " (muted)",
            _ if !self.audible()(stream) => " (silenced by a solo)",
            _ => "",
        }
    }

    pub(super) fn switches(&self, stream: &StreamId) -> Switches {
        self.switches.get(stream).copied().unwrap_or_default()
    }
}
