//! Gives each of the user's own control names a numbered slot, for as long as anything holds it.
//!
//! The table is shared by the process, but nothing can be told from it: it has room for as many names
//! as memory has, and a slot is free again as soon as its last holder is dropped. Holding and
//! releasing a name take no lock, unless it is the last holder.

use std::collections::BTreeMap;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::{AcqRel, Acquire, Relaxed};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use arcstr::ArcStr;

use crate::error::LimitError;
use crate::{Error, Result};

const MAX_NAME_BYTES: usize = 256;
/// Two keys for each slot must fit 32 bits. So many names would take over 100 GB.
const MAX_SLOTS: usize = 1 << 30;

/// How many holders each slot has. Row k is for 2ᵏ slots, so the table grows without moving them.
static HOLDERS: [OnceLock<Box<[AtomicU32]>>; 31] = [const { OnceLock::new() }; 31];

static TABLE: Mutex<Table> = Mutex::new(Table {
    slots: Vec::new(),
    by_text: BTreeMap::new(),
    free: Vec::new(),
});

struct Table {
    slots: Vec<Option<Slot>>,
    by_text: BTreeMap<Box<str>, u32>,
    free: Vec<u32>,
}

struct Slot {
    /// The name, with `^` in front.
    text: ArcStr,
    /// A copy that is never freed, once one has been asked for. It counts as a holder.
    kept: Option<&'static str>,
}

fn table() -> MutexGuard<'static, Table> {
    TABLE.lock().unwrap_or_else(PoisonError::into_inner)
}

fn holders(slot: u32) -> &'static AtomicU32 {
    let row = (slot + 1).ilog2();
    let counts = HOLDERS[row as usize].get_or_init(|| (0..1 << row).map(|_| 0.into()).collect());
    &counts[(slot + 1 - (1 << row)) as usize]
}

/// Gives the slot of `name`, with one more holder.
pub(super) fn hold_if_known(name: &str) -> Option<u32> {
    table()
        .by_text
        .get(name)
        .copied()
        .inspect(|&slot| hold(slot))
}

/// Gives the slot of `name`, which is made if it is new, with one more holder.
pub(super) fn hold_or_add(name: &str) -> Result<u32> {
    if name.len() > MAX_NAME_BYTES {
        return Err(Error::of(LimitError::ControlNameTooLong {
            limit: MAX_NAME_BYTES,
        }));
    }
    let mut table = table();
    let slot = match table.by_text.get(name) {
        Some(&slot) => slot,
        None => table.add(name)?,
    };
    hold(slot);
    Ok(slot)
}

#[inline(never)]
pub(super) fn hold(slot: u32) {
    holders(slot).fetch_add(1, Relaxed);
}

#[inline(never)]
pub(super) fn release(slot: u32) {
    if holders(slot).fetch_sub(1, AcqRel) > 1 {
        return;
    }
    let mut table = table();
    // Another thread may have looked the name up in the meantime, and even released it again.
    if holders(slot).load(Acquire) == 0
        && let Some(Slot { text, .. }) = table.slots[slot as usize].take()
    {
        table.by_text.remove(&text[1..]);
        table.free.push(slot);
    }
}

/// The name in `slot`, with `^` in front.
pub(super) fn text(slot: u32) -> ArcStr {
    let table = table();
    let slot = table.slots[slot as usize].as_ref();
    slot.map_or(arcstr::literal!("^"), |slot| slot.text.clone())
}

/// Like [`text`], and keeps the name in its slot until the program ends.
pub(super) fn keep(slot: u32) -> &'static str {
    let mut table = table();
    let Some(Slot { text, kept }) = &mut table.slots[slot as usize] else {
        return "^";
    };
    kept.get_or_insert_with(|| {
        hold(slot);
        text.to_string().leak()
    })
}

impl Table {
    fn add(&mut self, name: &str) -> Result<u32> {
        let slot = self.free.pop().unwrap_or(self.slots.len() as u32);
        if slot as usize == MAX_SLOTS {
            return Err(Error::of(LimitError::TooManyControlNames));
        }
        if slot as usize == self.slots.len() {
            self.slots.push(None);
        }
        let text = format!("^{name}").into();
        self.slots[slot as usize] = Some(Slot { text, kept: None });
        self.by_text.insert(name.into(), slot);
        Ok(slot)
    }
}
