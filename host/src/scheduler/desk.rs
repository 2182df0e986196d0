//! Solo and mute: which streams are heard.

use std::collections::BTreeMap;

use tidal_lang::StreamId;

#[derive(Clone, Copy, Default)]
pub(super) struct Channel {
    pub(super) solo: bool,
    pub(super) mute: bool,
    /// Whether the stream has ever played. A slip such as `solo 11` must not silence the rest.
    pub(super) used: bool,
}

/// As in Tidal, a solo and a mute outlast the stream's pattern, and a solo overrules a mute.
#[derive(Default)]
pub(super) struct Desk(BTreeMap<StreamId, Channel>);

impl Desk {
    pub(super) fn plug_in(&mut self, stream: StreamId) {
        self.0.entry(stream).or_default().used = true;
    }

    pub(super) fn solo(&mut self, stream: StreamId, on: bool) {
        self.0.entry(stream).or_default().solo = on;
    }

    pub(super) fn mute(&mut self, stream: StreamId, on: bool) {
        self.0.entry(stream).or_default().mute = on;
    }

    pub(super) fn unsolo_all(&mut self) {
        self.0.values_mut().for_each(|channel| channel.solo = false);
    }

    pub(super) fn unmute_all(&mut self) {
        self.0.values_mut().for_each(|channel| channel.mute = false);
    }

    /// A test of whether a stream is heard.
    pub(super) fn audible(&self) -> impl Fn(&StreamId) -> bool {
        let any_solo = self.0.values().any(|channel| channel.solo && channel.used);
        move |stream| {
            let channel = self.channel(stream);
            if any_solo {
                channel.solo
            } else {
                !channel.mute
            }
        }
    }

    /// What `list` adds to a stream's line.
    pub(super) fn remark(&self, stream: &StreamId) -> &'static str {
        match self.channel(stream) {
            Channel { solo: true, .. } => " (solo)",
            Channel { mute: true, .. } => " (muted)",
            _ if !self.audible()(stream) => " (silenced by a solo)",
            _ => "",
        }
    }

    pub(super) fn channel(&self, stream: &StreamId) -> Channel {
        self.0.get(stream).copied().unwrap_or_default()
    }
}
