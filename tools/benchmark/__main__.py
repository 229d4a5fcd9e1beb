"""Run one of Lowtide's benchmarks."""

import argparse
import sys

from . import engine, loop, paper, rooms

INTERRUPTED = 130
BENCHMARKS = {"engine": engine, "loop": loop, "paper": paper, "rooms": rooms}
"""Each has `add_arguments(parser)` and `run(options)`, which returns the exit status. Its docstring is its help."""


def main(arguments: list[str] | None = None) -> int:
    """Run the benchmark that the arguments name, and return the exit status."""
    parser = argparse.ArgumentParser(prog="scripts/benchmark", description=__doc__)
    commands = parser.add_subparsers(dest="benchmark", required=True)
    for name, benchmark in BENCHMARKS.items():
        benchmark.add_arguments(commands.add_parser(name, help=benchmark.__doc__, description=benchmark.__doc__))
    options = parser.parse_args(arguments)
    try:
        return int(BENCHMARKS[options.benchmark].run(options))
    except KeyboardInterrupt:
        return INTERRUPTED


if __name__ == "__main__":
    sys.exit(main())
