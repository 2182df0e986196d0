//! The chunks of a WAV file that tell samplers and DAWs that all of it is a loop.

const BEATS_PER_CYCLE: f64 = 4.0;
const MIDDLE_C: u16 = 60;

/// `smpl` with the loop's points, and `acid` with its tempo, in which a cycle is a bar of 4/4.
pub(super) fn of(frames: u64, rate: u32, cycles: f64) -> Vec<u8> {
    let Some(last) = frames.checked_sub(1).and_then(|it| u32::try_from(it).ok()) else {
        return Vec::new();
    };
    let nanoseconds = 1_000_000_000 / rate.max(1);
    // The maker, the product, a frame's length, the note, its tuning, two of time code, the number of
    // loops and of further bytes.
    let sampler = [0, 0, nanoseconds, MIDDLE_C.into(), 0, 0, 0, 1, 0];
    // Its id, forwards, the first frame, the last, no fraction, and for ever.
    let points = [0, 0, 0, last, 0, 0];
    let words = sampler.into_iter().chain(points);
    let smpl = Vec::from_iter(words.flat_map(u32::to_le_bytes));

    const STRETCH: u32 = 4;
    let beats = cycles * BEATS_PER_CYCLE;
    let tempo = 60.0 * beats * f64::from(rate) / frames as f64;
    let acid: &[&[u8]] = &[
        &STRETCH.to_le_bytes(),
        &MIDDLE_C.to_le_bytes(),
        &[0, 0x80, 0, 0, 0, 0], // the same in every file
        &(beats.round() as u32).to_le_bytes(),
        &[4, 0, 4, 0], // the metre
        &(tempo as f32).to_le_bytes(),
    ];
    [chunk(b"smpl", &smpl), chunk(b"acid", &acid.concat())].concat()
}

fn chunk(name: &[u8; 4], body: &[u8]) -> Vec<u8> {
    [name, &(body.len() as u32).to_le_bytes(), body].concat()
}
