"""How the cost grows with the size of the work."""

from collections.abc import Callable
from pathlib import Path

from measure import ROOT, cost, least_cost, metered, read_meter, verdict

# Ten times the work may cost this much more, and the same work this much, given the noise and the caches.
TENFOLD, SAME = 13.0, 1.3
LINE = 'jux rev $ every 3 (fast 2) $ s "bd [~ sn] hh*2 <cp lt>" # n (irand 4) # lpf (range 200 4000 $ slow 4 sine)'


def compare(binary: Path, scratch: Path) -> bool:
    piece = scratch / "growth.tidal"

    def query(text: str, start: int, cycles: int) -> list[object]:
        piece.write_text(text)
        return [binary, "query", piece, f"--from={start}", f"--to={start + cycles}", "--step=1/32", "--count"]

    def render(text: str, seconds: int) -> list[object]:
        piece.write_text(text)
        return [binary, "render", piece, "--seconds", seconds, "-o", scratch / "growth.wav"]

    def grows(name: str, command: Callable[[int], list[object]], small: int, large: int, goal: float) -> bool:
        ratio = least_cost(command(large)).seconds / least_cost(command(small)).seconds
        return verdict(f"{name}, {small} to {large}: {ratio:.1f} times the time (goal {goal})", ratio <= goal)

    def streams(count: int) -> str:
        return "".join(f"p {k} $ {LINE}\n\n" for k in range(count))

    def steps(count: int) -> str:
        return 'd1 $ s "' + " ".join(f"bd:{k}" for k in range(count)) + '"'

    def voices(count: int) -> str:
        return f'setcps 1\n\nd1 $ s "breaks165*{count}" # sustain 1 # gain 0.5'

    example = (ROOT / "examples/live.tidal").read_text()
    short, long = (read_meter(cost(metered(render(example, seconds))).output)[0] for seconds in (60, 600))
    return all(
        [
            grows("streams", lambda count: query(streams(count), 0, 200), 6, 60, TENFOLD),
            grows("steps", lambda count: query(steps(count), 0, 400), 400, 4000, TENFOLD),
            grows("voices", lambda count: render(voices(count), 10), 200, 2000, TENFOLD),
            grows("seconds rendered", lambda seconds: render(example, seconds), 60, 600, TENFOLD),
            grows("first cycle", lambda start: query(streams(6), start, 400), 0, 10**9, SAME),
            verdict(f"memory of a render, 60 s to 600 s: {short:.1f} to {long:.1f} MB", long <= 1.1 * short),
        ]
    )
