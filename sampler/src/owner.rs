//! Whose a voice is, what each owner's voices take, and how that is shared out.

use std::ops::{AddAssign, SubAssign};

/// Whoever a voice is played for. When there is too much of anything, the owner that has most of it
/// gives way first. The default is the owner of [`EngineHandle::play`](crate::EngineHandle::play).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Owner(u16);

impl Owner {
    /// How many owners the engine tells apart.
    pub const COUNT: usize = 1024;

    /// The owner with this number. All numbers from the last on mean the last.
    pub fn new(number: usize) -> Self {
        Self(number.min(Self::COUNT - 1) as u16)
    }

    /// Its number.
    #[doc(hidden)]
    pub fn index(self) -> usize {
        self.0.into()
    }
}

/// What some voices take.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Load {
    /// How many they are.
    pub voices: u64,
    /// The memory that they hold.
    pub bytes: u64,
    /// The sum of their [costs](crate::Voice::cost).
    pub cost: u64,
}

impl Load {
    pub(crate) fn exceeds(self, limit: Self) -> bool {
        self.voices > limit.voices || self.bytes > limit.bytes || self.cost > limit.cost
    }
}

impl AddAssign for Load {
    fn add_assign(&mut self, other: Self) {
        self.voices += other.voices;
        self.bytes += other.bytes;
        self.cost += other.cost;
    }
}

impl SubAssign for Load {
    fn sub_assign(&mut self, other: Self) {
        self.voices -= other.voices;
        self.bytes -= other.bytes;
        self.cost -= other.cost;
    }
}

/// The most that any one of `amounts` can keep if together they are to fit `capacity`. Those that
/// have less keep all of theirs, so it is at least an equal part. It sorts them, and does not allocate.
#[doc(hidden)]
pub fn fair_share(amounts: &mut [u64], mut capacity: u64) -> u64 {
    amounts.sort_unstable();
    for (place, &amount) in amounts.iter().enumerate() {
        let equal_part = capacity / (amounts.len() - place) as u64;
        if amount > equal_part {
            return equal_part;
        }
        capacity -= amount;
    }
    u64::MAX
}
