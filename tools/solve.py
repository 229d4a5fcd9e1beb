"""Read problem files, and print one plan per line as JSON."""

import argparse
import json
import signal
import sys
import time
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import Any

from custom_components.lowtide.engine import Method, Problem, ProblemError, parse_problem, plan_to_json, solve

MALFORMED = 2


def read_problem(path: str) -> Problem:
    """Read a file, or standard input for "-". JSON's own rules tell UTF-8, -16 and -32 apart."""
    try:
        content = sys.stdin.buffer.read() if path == "-" else Path(path).read_bytes()
        document = json.loads(content, object_pairs_hook=_without_duplicates)
    except OSError as error:
        raise ProblemError("file", f"can't be read: {error.strerror}") from None
    except UnicodeDecodeError as error:
        raise ProblemError("file", f"byte {error.start} is not Unicode text; save the file as UTF-8") from None
    except json.JSONDecodeError as error:
        raise ProblemError("file", f"is not JSON: {error.msg} (line {error.lineno}, column {error.colno})") from None
    except ProblemError:
        raise
    except RecursionError, ValueError:
        raise ProblemError("file", "is nested too deeply, or holds a number that is too long") from None
    return parse_problem(document)


def _without_duplicates(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    content: dict[str, Any] = {}
    for name, value in pairs:
        if name in content:
            raise ProblemError(name if name.isidentifier() else repr(name), "is given twice")
        content[name] = value
    return content


def main(arguments: list[str] | None = None) -> int:
    """Plan each file that is well formed, and return the exit status."""
    parser = argparse.ArgumentParser(prog="scripts/solve", description=__doc__)
    parser.add_argument("--method", type=Method, choices=list(Method), default=Method.JOINT, help="default: joint")
    parser.add_argument("files", nargs="+", metavar="FILE", help="see docs/dev/problem-format.md; - is standard input")
    options = parser.parse_args(arguments)
    # Loading the solver is no part of the first plan's time.
    with suppress(ImportError):
        import_module("highspy")
    status = 0
    for path in options.files:
        try:
            problem = read_problem(path)
        except ProblemError as error:
            print(f"{path}: {error}", file=sys.stderr)
            status = MALFORMED
            continue
        began = time.perf_counter()
        plan = solve(problem, options.method)
        seconds = time.perf_counter() - began
        print(json.dumps({"problem": path, **plan_to_json(plan), "seconds": seconds}, allow_nan=False), flush=True)
    return status


if __name__ == "__main__":
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    sys.exit(main())
