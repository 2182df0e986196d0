//! From the text of a large file to its patterns in the scheduler.

use criterion::Criterion;
use tidal_host::Scheduler;
use tidal_lang::{Options, Piece, Source};

/// A notebook of `lines` lines, full of older takes. `edit` changes the one in its middle.
fn notebook(lines: usize, edit: usize) -> Source {
    let takes = lines / 6;
    let take = |k: usize| {
        let (stream, steps) = (k % 12 + 1, if k == takes / 2 { 2 + edit } else { 3 });
        format!(
            "let riff{k} = n (scale \"minor\" \"0 [2 4] <7 {k}>*2\") # s \"arpy\"\n\n\
             d{stream} $ every {steps} (fast 2) $ sometimesBy 0.3 (# crush 4)\n   \
             $ stack [jux rev riff{k}, s \"bd(3,8) [~ sn:{k}] hh*4\"]\n   \
             # lpf (range 400 4000 $ slow 8 sine) # room 0.2 # gain \"1 0.9\"\n\n"
        )
    };
    Source::new("large.tidal", &(0..takes).map(take).collect::<String>())
}

pub(crate) fn large_file(criterion: &mut Criterion) {
    for lines in [300, 3000] {
        let mut group = criterion.benchmark_group(format!("file/{lines} lines"));
        group.sample_size(20);
        let versions = [0, 1].map(|edit| notebook(lines, edit));
        let load = || Piece::load(versions[0].clone(), Options::default());
        group.bench_function("load", |bencher| bencher.iter(load));

        let ((mut piece, loaded), mut scheduler) = (load(), Scheduler::new());
        assert!(loaded.diagnostics.is_empty());
        scheduler.apply(loaded.actions);
        let mut saves = 0;
        group.bench_function("save", |bencher| {
            bencher.iter(|| {
                saves += 1;
                let update = piece.save(versions[saves % 2].clone());
                assert_eq!(update.actions.len(), 1);
                scheduler.apply(update.actions);
            });
        });
    }
}
