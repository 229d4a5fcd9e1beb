"""Runs a real Home Assistant with Lowtide on a simulated home, on 127.0.0.1, until Ctrl-C."""

import argparse
import os
import signal
import sys
from datetime import UTC, datetime
from pathlib import Path
from tempfile import TemporaryDirectory
from zoneinfo import available_timezones

from simulator.replayed import DataError, Replay, replayed_world

from .demo_setup import add_dashboard, demo_view, set_up_lowtide
from .instance import Instance, InstanceError, Settings, add_simulated_home


def parse_arguments() -> argparse.Namespace:
    """Read the command line."""
    parser = argparse.ArgumentParser(prog="scripts/demo", description=__doc__)
    parser.add_argument(
        "--data",
        type=Path,
        metavar="DIR",
        help="replay the recordings in this folder (default: generate prices, weather and demand)",
    )
    parser.add_argument("--port", type=int, metavar="N", help="listen on this port (default: a free one)")
    parser.add_argument("--imperial", action="store_true", help="show °F and gallons")
    parser.add_argument(
        "--home-assistant", default=Settings.version, metavar="VERSION", help="run this version (default: %(default)s)"
    )
    return parser.parse_args()


def local_time_zone() -> str:
    """The machine's time zone, so that the simulated sun is up when the real one is."""
    names = (os.environ.get("TZ", "").lstrip(":"), str(Path("/etc/localtime").resolve()).partition("zoneinfo/")[2])
    return next((name for name in names if name in available_timezones()), "UTC")


def run(arguments: argparse.Namespace) -> None:
    """Start everything, and keep it running."""
    if arguments.data:
        # A wrong folder should be refused before the long install.
        replayed_world(arguments.data, UTC, Replay.summer(datetime.now(UTC).date()))
    settings = Settings(
        version=arguments.home_assistant, port=arguments.port, imperial=arguments.imperial, time_zone=local_time_zone()
    )
    print(f"Starting Home Assistant {settings.version}", flush=True)
    with TemporaryDirectory(prefix="lowtide-demo-") as folder, Instance(Path(folder), settings) as instance:
        add_simulated_home(instance, arguments.data)
        print("Setting Lowtide up. The test of the battery's modes takes about a minute.", flush=True)
        set_up_lowtide(instance.client, imperial=arguments.imperial)
        add_dashboard(instance.client, demo_view())
        source = f"replayed from {arguments.data}" if arguments.data else "generated"
        print(
            f"\nThe home is simulated, and it is summer there. Its prices, weather and demand are {source}.\n\n"
            f"  Address:   {instance.url}\n"
            f"  Username:  {settings.username}\n"
            f"  Password:  {settings.password}\n"
            f"  Log:       {instance.log_file}\n\n"
            "Ctrl-C stops the demo and discards its changes.",
            flush=True,
        )
        instance.run_until_stopped()


def main() -> int:
    """Return the exit status."""
    arguments = parse_arguments()
    for stop_signal in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(stop_signal, signal.default_int_handler)
    try:
        run(arguments)
    except KeyboardInterrupt:
        print("\nStopped.")
    except (DataError, InstanceError, TimeoutError) as error:
        print(error, file=sys.stderr)
        return 2 if isinstance(error, DataError) else 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
