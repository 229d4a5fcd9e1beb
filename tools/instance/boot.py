"""Starts Home Assistant inside the instance's environment, cut off from the network and tied to its launcher."""

import os
import signal
import socket
import sys
import threading
import time
from importlib import import_module
from typing import Any

LOCAL_HOSTS = {"127.0.0.1", "::1", "localhost"}
CLOCK_SHIFT_VARIABLE = "INSTANCE_CLOCK_SHIFT_S"


def refuse_other_hosts(event: str, args: tuple[Any, ...]) -> None:
    """An audit hook that makes every host but this one look unreachable."""
    if event == "socket.getaddrinfo":
        host = args[0]
    elif event in {"socket.bind", "socket.connect", "socket.sendto"} and isinstance(args[1], tuple):
        # Connecting a datagram socket sends nothing. It is how Home Assistant learns its own address.
        if event == "socket.connect" and args[0].type == socket.SOCK_DGRAM:
            return
        host = args[1][0]
    else:
        return
    if host not in LOCAL_HOSTS:
        raise OSError(f"This instance stays on 127.0.0.1, so {host} is out of reach")


def _stop_with_the_launcher() -> None:
    """The launcher holds our standard input open for as long as it lives, however it ends."""
    os.read(sys.stdin.fileno(), 1)
    os.kill(os.getpid(), signal.SIGTERM)


def _shift_the_clock() -> None:
    """The clock goes on at its usual speed, and the event loop's own is left alone."""
    if shift_s := float(os.environ.get(CLOCK_SHIFT_VARIABLE, 0)):
        import_module("time_machine").travel(time.time() + shift_s).start()
        # It stands still until it is first read.
        time.time()


def main() -> int:
    """Run Home Assistant with this process's arguments."""
    _shift_the_clock()

    from aiohttp import ThreadedResolver
    from homeassistant.__main__ import main as run_home_assistant
    from homeassistant.helpers import aiohttp_client

    class Resolver(ThreadedResolver):
        async def real_close(self) -> None:
            await self.close()

    # Home Assistant's own resolver joins multicast groups, and asks name servers from C, where no hook sees it.
    vars(aiohttp_client)["_async_make_resolver"] = lambda hass: Resolver(hass.loop)
    sys.addaudithook(refuse_other_hosts)
    threading.Thread(target=_stop_with_the_launcher, daemon=True).start()
    return run_home_assistant()


if __name__ == "__main__":
    sys.exit(main())
