"""The sound engine beside SuperCollider's server, rendering the same voices to a file.

The server gets the easiest form of the job: a finished score, and one small node for each voice where SuperDirt
builds several. tidal-synth starts from a .tidal file.
"""

import re
import struct
import subprocess
from pathlib import Path

from measure import least_cost, report_lead

RATE, SECONDS, SPEED, PAN, GAIN, CUTOFF = 48000, 10, 0.92, 0.3, 0.5, 2000
WORK = {  # name: (onsets a second, seconds each lasts, filtered)
    "voices": (250, 1.0, False),
    "filtered": (250, 1.0, True),
    "grains": (2000, 0.02, False),
}


def synthdef(length: float, filtered: bool) -> bytes:
    """Cubic playback, a short fade at each end, perhaps a resonant low-pass, and a pan, as an SCgf 2 file."""
    constants: list[float] = []
    units: list[bytes] = []

    def name(text: str) -> bytes:
        return bytes([len(text)]) + text.encode()

    def wire(source: float | tuple[int, int]) -> bytes:
        if isinstance(source, tuple):
            return struct.pack(">ii", *source)
        constants.append(source)
        return struct.pack(">ii", -1, len(constants) - 1)

    def unit(kind: str, inputs: list[float | tuple[int, int]], outputs: int = 1, special: int = 0) -> tuple[int, int]:
        units.append(
            name(kind)
            + struct.pack(">biih", 2, len(inputs), outputs, special)
            + b"".join(map(wire, inputs))
            + b"\2" * outputs
        )
        return len(units) - 1, 0

    signal = unit("PlayBuf", [0, SPEED, 1, 0, 0, 0])
    if filtered:
        signal = unit("RLPF", [signal, CUTOFF, 1])
    fade = unit("EnvGen", [1, 1, 0, 1, 2, 0, 3, -99, -99, 1, 0.001, 1, 0, 1, length - 0.002, 1, 0, 0, 0.001, 1, 0])
    pair, _ = unit("Pan2", [unit("BinaryOpUGen", [signal, fade], special=2), PAN * 2 - 1, 0.4 * GAIN**4], outputs=2)
    unit("OffsetOut", [0, (pair, 0), (pair, 1)], outputs=0)
    return (
        b"SCgf"
        + struct.pack(">ih", 2, 1)
        + name("voice")
        + struct.pack(f">i{len(constants)}f", len(constants), *constants)
        + struct.pack(">iii", 0, 0, len(units))
        + b"".join(units)
        + b"\0\0"
    )


def bundle(time: float, address: str, *args: int | str | bytes) -> bytes:
    def padded(data: bytes) -> bytes:
        return data + b"\0" * (-len(data) % 4)

    def encoded(arg: int | str | bytes) -> bytes:
        if isinstance(arg, int):
            return struct.pack(">i", arg)
        return padded(arg.encode() + b"\0" if isinstance(arg, str) else struct.pack(">i", len(arg)) + arg)

    tags = "," + "".join({int: "i", str: "s", bytes: "b"}[type(arg)] for arg in args)
    message = b"".join(map(encoded, [address, tags, *args]))
    return encoded(b"#bundle\0" + struct.pack(">Q", round(time * 2**32)) + encoded(message))


def rendering(command: list[object], output: Path) -> tuple[float, float]:
    """Processor seconds, and the level of what was rendered in dB."""
    seconds = least_cost(command).seconds
    stats = subprocess.run(["sox", output, "-n", "stats"], capture_output=True, text=True, check=True).stderr
    output.unlink()
    return seconds, float(re.findall(r"RMS lev dB\s+(\S+)", stats)[0])


def compare(binary: Path, scratch: Path) -> bool:
    sample, score, piece, out = (scratch / name for name in ["banks/hiss/0.wav", "score.osc", "piece.tidal", "out.wav"])
    sample.parent.mkdir(parents=True)
    noise = ["synth", "1", "whitenoise", "lowpass", "6000", "vol", "0.4"]
    subprocess.run(["sox", "-R", "-n", "-r", str(RATE), "-b", "16", str(sample), *noise], check=True)
    leads = []
    for name, (onsets, length, filtered) in WORK.items():
        score.write_bytes(
            bundle(0, "/d_recv", synthdef(length, filtered))
            + bundle(0, "/b_allocRead", 0, str(sample))
            + b"".join(bundle(k / onsets, "/s_new", "voice", -1, 0, 0) for k in range(onsets * SECONDS))
            + bundle(SECONDS, "/c_set", 0, 0)
        )
        piece.write_text(
            f'setcps 1\n\nd1 $ s "hiss*{onsets}" # speed {SPEED} # sustain {length} # pan {PAN} # gain {GAIN}'
            + (f" # lpf {CUTOFF}\n" if filtered else "\n")
        )
        peer, their_level = rendering(
            ["scsynth", "-o", 2, "-n", 4096, "-m", 65536, "-D", 0, "-N", score, "_", out, RATE, "WAV", "float"], out
        )
        ours, level = rendering(
            [
                binary,
                "render",
                piece,
                "--samples",
                scratch / "banks",
                "--cycles",
                SECONDS,
                "--seconds",
                SECONDS,
                "--rate",
                RATE,
                "-o",
                out,
            ],
            out,
        )
        if abs(level - their_level) > 1:
            raise SystemExit(f"{name}: the levels differ, so the work is not the same")
        print(f"{name:10} times real time: scsynth {SECONDS / peer:.1f}, tidal-synth {SECONDS / ours:.1f}")
        leads.append(peer / ours)
    return report_lead(leads, mean=12, least=8)
