"""Launch beside GHCi, and playing in real time on the virtual sound card."""

from pathlib import Path

from measure import ROOT, cost, least_cost, metered, read_meter, verdict

GRAINS_A_SECOND = 50_000
# All that playing says when nothing is late, dropped or skipped.
ROUTINE = ("stream 1 plays", "following", "sound goes to")


def launch(binary: Path, scratch: Path) -> bool:
    script = scratch / "first.ghci"
    script.write_text(':set -XOverloadedStrings\nimport Sound.Tidal.Context\ns "bd sn"\n')
    peer = least_cost(["ghci", "-v0", "-ghci-script", script]).seconds
    ours = least_cost([binary, "query", '--expr=s "bd sn"']).seconds
    figure = (
        f"launch: GHCi {peer * 1e3:.0f} ms, tidal-synth {ours * 1e3:.1f} ms, {peer / ours:.0f} times as fast (goal 100)"
    )
    return verdict(figure, peer / ours >= 100)


def play(binary: Path, piece: Path, cycles: int, scratch: Path) -> str:
    command = metered([binary, "play", piece, "--cycles", cycles, "--lookahead", 0.3, "--journal", scratch])
    return cost([ROOT / "scripts/with-sound-card", scratch / "card.wav", *command]).output


def memory(binary: Path, scratch: Path) -> bool:
    megabytes, percent = read_meter(play(binary, ROOT / "examples/live.tidal", 8, scratch))
    return verdict(f"the example: {percent:.0f}% of a core, {megabytes:.1f} MB resident (goal 40)", megabytes < 40)


def grains(binary: Path, scratch: Path) -> bool:
    piece = scratch / "grains.tidal"
    piece.write_text(
        f'setcps 1\n\nd1 $ s "breaks165*{GRAINS_A_SECOND}" # begin rand # sustain 0.02 # pan rand # gain 0.5\n'
    )
    output = play(binary, piece, 10, scratch)
    _, percent = read_meter(output)
    losses = [line for line in output.splitlines() if not line.startswith(ROUTINE) and not line.endswith("%")]
    figure = (
        f"{GRAINS_A_SECOND} grains a second: {percent:.0f}% of a core (goal 50), {'; '.join(losses) or 'none lost'}"
    )
    return verdict(figure, percent < 50 and not losses)


def compare(binary: Path, scratch: Path) -> bool:
    return all([launch(binary, scratch), memory(binary, scratch), grains(binary, scratch)])
