//! Any frames of a long file, of which only those that were last wanted are kept in memory.

use std::collections::VecDeque;
use std::ops::Range;

use super::{AudioFile, tamed};

const PAGE_FRAMES: i64 = 16_384;
/// The most pages that are kept: 8 MB of stereo.
const MOST_PAGES: usize = 64;

pub(crate) struct Pages {
    file: AudioFile,
    frames: i64,
    /// By their numbers, the most lately used first.
    kept: VecDeque<(i64, [Vec<f32>; 2])>,
    /// What has been decoded past the last page, and the frame on which that starts.
    ahead: [Vec<f32>; 2],
    ahead_from: Option<i64>,
}

impl Pages {
    pub(super) fn new(file: AudioFile, frames: u64) -> Self {
        Self {
            file,
            frames: frames as i64,
            kept: VecDeque::new(),
            ahead: Default::default(),
            ahead_from: None,
        }
    }

    /// Replaces `out` with these `frames` of a side. What lies outside the file, or cannot be read, is silent.
    pub(crate) fn copy(&mut self, side: usize, frames: Range<i64>, out: &mut Vec<f32>) {
        out.clear();
        out.resize((frames.end - frames.start) as usize, 0.0);
        let (mut next, end) = (frames.start.max(0), frames.end.min(self.frames));
        while next < end {
            let offset = next % PAGE_FRAMES;
            let count = (end - next).min(PAGE_FRAMES - offset) as usize;
            let page = &self.page(next / PAGE_FRAMES)[side][offset as usize..];
            out[(next - frames.start) as usize..][..count].copy_from_slice(&page[..count]);
            next += count as i64;
        }
    }

    pub(super) fn forget(&mut self) {
        self.kept.clear();
    }

    fn page(&mut self, number: i64) -> &[Vec<f32>; 2] {
        let place = self.kept.iter().position(|(kept, _)| *kept == number);
        let page = place.and_then(|place| self.kept.remove(place));
        let page = page.unwrap_or_else(|| (number, self.decode(number * PAGE_FRAMES)));
        self.kept.truncate(MOST_PAGES - 1);
        self.kept.push_front(page);
        &self.kept[0].1
    }

    fn decode(&mut self, first: i64) -> [Vec<f32>; 2] {
        let mut is_readable = true;
        if self.ahead_from != Some(first) {
            self.ahead.iter_mut().for_each(Vec::clear);
            is_readable = self.file.seek(first as u64);
        }
        while is_readable
            && self.ahead[0].len() < PAGE_FRAMES as usize
            && let Ok(Some(run)) = self.file.next()
        {
            for (ahead, side) in self.ahead.iter_mut().zip(run.sides.iter().cycle()) {
                // An end that is many pages away can only come from a damaged time.
                let end = run.start.saturating_add(side.len() as i64 - first);
                let end = end.clamp(0, 8 * PAGE_FRAMES) as usize;
                let wanted = &side[side.len().saturating_sub(end)..];
                ahead.resize(end - wanted.len(), 0.0);
                ahead.extend(wanted.iter().map(|&x| tamed(x)));
            }
        }
        self.ahead_from = is_readable.then_some(first + PAGE_FRAMES);
        self.ahead.each_mut().map(|ahead| {
            ahead.resize(ahead.len().max(PAGE_FRAMES as usize), 0.0);
            ahead.drain(..PAGE_FRAMES as usize).collect()
        })
    }
}
