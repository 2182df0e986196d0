"""Pattern queries beside Tidal (compiled, -O2) and Strudel, on the same patterns in slices of 1/32 cycle."""

import math
import subprocess
from collections.abc import Callable
from pathlib import Path

from measure import ROOT, least_cost, report_lead

SLICES = 32
NAMES, TIDAL, STRUDEL = zip(*(line.split("\t") for line in (ROOT / "benches/patterns.tsv").read_text().splitlines()))
HASKELL = """{-# LANGUAGE OverloadedStrings #-}
import Sound.Tidal.Context
import System.Environment
main = do
  [k, cycles] <- map read <$> getArgs
  let pat = [%s] !! k
      slice i = queryArc pat (Arc (i %% %d) ((i + 1) %% %d))
  print (length [() | i <- [0 .. toInteger cycles * %d - 1], e <- slice i, eventHasOnset e, all (`seq` True) (value e)])
"""
JAVASCRIPT = """import {s, n, sine, rand, irand, Fraction, setStringParser} from '@strudel/core';
import {mini} from '@strudel/mini';
setStringParser(mini);
const [k, cycles] = process.argv.slice(2).map(Number), pat = [%s][k];
let onsets = 0;
for (let i = 0; i < cycles * %d; i++)
  onsets += pat.queryArc(Fraction(i).div(%d), Fraction(i + 1).div(%d)).filter(e => e.hasOnset()).length;
console.log(onsets);
"""


def build_peers(folder: Path) -> None:
    def run(*command: str) -> None:
        subprocess.run(command, cwd=folder, check=True, stdout=subprocess.DEVNULL)

    folder.mkdir(parents=True, exist_ok=True)
    (folder / "Peer.hs").write_text(HASKELL % (", ".join(TIDAL), SLICES, SLICES, SLICES))
    run("ghc", "-O2", "-rtsopts", "-with-rtsopts=-A32m", "Peer.hs", "-o", "tidal")
    (folder / "peer.mjs").write_text(JAVASCRIPT % (", ".join(STRUDEL), SLICES, SLICES, SLICES))
    if not (folder / "node_modules").is_dir():
        run("npm", "install", "--silent", "--prefix", ".", "@strudel/core@1.2.6", "@strudel/mini@1.2.6", "esbuild")
    run(
        "npx",
        "esbuild",
        "peer.mjs",
        "--bundle",
        "--platform=node",
        "--main-fields=module,main",
        "--log-level=error",
        "--outfile=strudel.cjs",
    )


def per_cycle(command: Callable[[int], list[object]], cycles: int) -> tuple[float, float]:
    """Microseconds and onsets, less the time of an empty run."""
    busy, idle = least_cost(command(cycles)), least_cost(command(0))
    return max(busy.seconds - idle.seconds, 1e-4) / cycles * 1e6, int(busy.output.split()[-1]) / cycles


def lead(binary: Path, peers: Path, index: int) -> float:
    name, query = NAMES[index], [binary, "query", f"--expr={TIDAL[index]}", f"--step=1/{SLICES}", "--count"]
    tidal, their_onsets = per_cycle(lambda cycles: [peers / "tidal", index, cycles], 240)
    strudel, _ = per_cycle(lambda cycles: ["node", peers / "strudel.cjs", index, cycles], 48)
    ours, onsets = per_cycle(lambda cycles: [*query, f"--to={cycles}"], 2400)
    if not math.isclose(onsets, their_onsets, rel_tol=0.02):
        raise SystemExit(f"{name}: the onsets differ from Tidal's, so the work is not the same")
    print(f"{name:10} µs a cycle: Tidal {tidal:.0f}, Strudel {strudel:.0f}, tidal-synth {ours:.1f}")
    return min(tidal, strudel) / ours


def compare(binary: Path, _scratch: Path) -> bool:
    peers = ROOT / "target/peers"
    build_peers(peers)
    return report_lead([lead(binary, peers, index) for index in range(len(NAMES))], mean=70, least=15)
