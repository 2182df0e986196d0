//! Prints four cycles of a drum pattern as a grid: `cargo run --example weave -- "bd(3,8) [~ sn]"`.

use std::collections::BTreeMap;
use std::env;

use tidal_pattern::{Arc, ArcStr, Result, Time, mini};

const CYCLES: i64 = 4;
const COLUMNS_A_CYCLE: i64 = 16;

fn main() -> Result {
    let text = env::args().nth(1);
    let drums = mini::<ArcStr>(text.as_deref().unwrap_or("[bd(3,8), ~ sn, hh*4]"))?;
    // In Tidal: every 2 rev $ every 3 (fast 2) drums
    let woven = (drums.every(3, |drums| drums.fast(2))).every(2, |drums| drums.rev());

    let mut rows = BTreeMap::new();
    for onset in woven.filter_onsets().query(Arc::new(0, CYCLES))? {
        let column = (onset.part.start * Time::integer(COLUMNS_A_CYCLE)).to_f64() as usize;
        let empty = ['.'; (CYCLES * COLUMNS_A_CYCLE) as usize];
        rows.entry(onset.value).or_insert(empty)[column] = 'x';
    }
    for (name, row) in rows {
        let cycles = row.chunks(COLUMNS_A_CYCLE as usize).map(String::from_iter);
        println!("{name:>8} |{}|", Vec::from_iter(cycles).join("|"));
    }
    Ok(())
}
