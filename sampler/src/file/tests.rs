use super::*;

/// Ten seconds of a rising tone at 8 kHz, which ffmpeg has encoded.
#[test]
fn any_part_of_a_compressed_file_is_what_decoding_all_of_it_gives() {
    for name in ["rise.mp3", "rise.ogg", "rise.flac", "rise.m4a"] {
        let path = format!(
            "{}/tests/sampler/encoded/{name}",
            env!("CARGO_MANIFEST_DIR")
        );
        let open = || AudioFile::open(path.as_ref()).unwrap();
        let (mut file, mut whole) = (open(), Vec::<f32>::new());
        while let Some(run) = file.next().unwrap() {
            whole.extend(run.sides.first().into_iter().flatten());
        }
        let (mut pages, mut part) = (Pages::new(open(), whole.len() as u64), Vec::new());
        for first in [70_000, 40_000, 0, 50_000, 16_000] {
            pages.forget();
            pages.copy(0, first..first + 9000, &mut part);
            let both = part.iter().zip(&whole[first as usize..]);
            let apart = both.map(|(a, b)| (a - b).abs()).fold(0.0, f32::max);
            assert!(apart < 1e-3, "{name} from {first}: {apart}");
        }
    }
}
