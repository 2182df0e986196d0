"""Times the language server from a keystroke to its errors: keystrokes.py PROGRAM."""

import itertools
import json
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import IO, Any

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
TYPED = 'd9 $ every 4 (fast 2) $ s "bd [sn cp]*2" # gain 0.9 # lpf 2000'


def tell(pipe: IO[bytes], message: dict[str, Any]) -> None:
    body = json.dumps({"jsonrpc": "2.0", **message}).encode()
    pipe.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
    pipe.flush()


def receive(pipe: IO[bytes]) -> dict[str, Any]:
    length = int(pipe.readline().split(b":")[1])
    pipe.readline()
    message: dict[str, Any] = json.loads(pipe.read(length))
    return message


def piece(lines: int) -> str:
    """The example pieces one after another, up to the end of a block."""
    every = "\n".join(path.read_text() for path in sorted(EXAMPLES.glob("*.tidal")))
    start = list(itertools.islice(itertools.cycle(every.split("\n")), lines))
    return "\n".join(start).rsplit("\n\n", 1)[0] + "\n\n"


def milliseconds(program: str, folder: Path, text: str) -> list[float]:
    command = [program, "lsp", "--no-settings"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as server:
        assert server.stdin and server.stdout
        uri = (folder / "piece.tidal").as_uri()
        tell(server.stdin, {"id": 0, "method": "initialize", "params": {"capabilities": {}}})
        tell(server.stdin, {"method": "initialized", "params": {}})
        opened = {"uri": uri, "languageId": "tidal", "version": 0, "text": text}
        tell(server.stdin, {"method": "textDocument/didOpen", "params": {"textDocument": opened}})
        times = []
        for version in range(1, len(TYPED) + 1):
            time.sleep(0.1)
            change = {
                "textDocument": {"uri": uri, "version": version},
                "contentChanges": [{"text": text + TYPED[:version]}],
            }
            started = time.perf_counter()
            tell(server.stdin, {"method": "textDocument/didChange", "params": change})
            while receive(server.stdout).get("params", {}).get("version") != version:
                pass
            times.append(1000 * (time.perf_counter() - started))
        server.stdin.close()
        server.stdout.read()
        return times


def main() -> None:
    with tempfile.TemporaryDirectory() as home:
        folder = Path(home)
        (folder / ".git").mkdir()
        for lines in (300, 3000):
            times = milliseconds(sys.argv[1], folder, piece(lines))
            print(f"{lines} lines: median {statistics.median(times):.0f} ms, most {max(times):.0f}")


if __name__ == "__main__":
    main()
