"""Measures a build of tidal-synth against its goals. Exits with 1 if one is missed."""

import argparse
import sys
import tempfile
from pathlib import Path

import footprint
import growth
import patterns
import voices

PARTS = {
    "patterns": patterns.compare,
    "voices": voices.compare,
    "footprint": footprint.compare,
    "growth": growth.compare,
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path)
    parser.add_argument("part", nargs="?", choices=PARTS, help="all of them by default")
    arguments = parser.parse_args()
    met = True
    for part in [arguments.part] if arguments.part else PARTS:
        print(f"\n{part}")
        with tempfile.TemporaryDirectory() as scratch:
            met &= PARTS[part](arguments.binary.resolve(), Path(scratch))
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
