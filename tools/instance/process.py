"""Starts, onboards and stops the Home Assistant process."""

import os
import re
import socket
import subprocess
import weakref
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from functools import partial
from pathlib import Path
from typing import Self
from uuid import uuid4

import httpx

from .boot import CLOCK_SHIFT_VARIABLE
from .client import PATIENCE_S, Client, wait_until
from .config_folder import MARK_LOGGER, Settings, write_config_folder
from .environment import prepare_environment
from .errors import ApiError, InstanceError

START_TIMEOUT_S = 240
STOP_TIMEOUT_S = 60
RESTART_EXIT_CODE = 100
TOKEN_NAME = "Launcher"
CUSTOM_INTEGRATION_NOTICE = "We found a custom integration"


class Instance:
    """A real Home Assistant on a configuration folder. As a context manager, it runs for the length of the block."""

    def __init__(self, folder: Path, settings: Settings | None = None) -> None:
        self.folder = folder.resolve()
        self.settings = settings or Settings()
        reservation = _reserve_port(self.settings.port or 0)
        weakref.finalize(self, reservation.close)
        self.port: int = reservation.getsockname()[1]
        self.clock_shift = timedelta(0)
        self.url = f"http://127.0.0.1:{self.port}"
        self.log_file = self.folder / "output.log"
        self._token_file = self.folder / "access_token"
        self._process: subprocess.Popen[bytes] | None = None

    def __enter__(self) -> Self:
        self.start()
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    @property
    def client(self) -> Client:
        """A client that is logged in as the owner. It stays valid over restarts."""
        return Client(self.url, self._token_file.read_text())

    def now(self) -> datetime:
        """The time on its clock."""
        return datetime.now(UTC) + self.clock_shift

    def hurry(self, duration: timedelta) -> None:
        """Let this many whole minutes pass, as fast as Home Assistant gets through them. See `Settings.with_hurry`."""
        minutes = duration // timedelta(minutes=1)
        self.client.call("hurry.forward", minutes=minutes)

        def is_done() -> bool:
            # A step can close the connection, as if it had been idle.
            with suppress(httpx.TransportError):
                return self.client.state("hurry.minutes_left").state == "0"
            return False

        wait_until(is_done, f"{duration} to pass", PATIENCE_S + 2 * minutes)
        self.clock_shift += timedelta(minutes=minutes)

    def start(self) -> None:
        """Install what is missing, start Home Assistant, and return when it is running and has a user."""
        if self._process:
            raise InstanceError("Home Assistant is running already")
        python = prepare_environment(self.settings.version, *self.settings.needs(), cache=self.settings.cache)
        write_config_folder(self.folder, self.settings, self.port)
        env = os.environ | {"PYTHONPATH": str(self.folder / "lib"), "PYTHONUNBUFFERED": "1"}
        if self.settings.starts_at and not self.clock_shift:
            self.clock_shift = self.settings.starts_at - datetime.now(UTC)
        env[CLOCK_SHIFT_VARIABLE] = str(self.clock_shift.total_seconds())
        # Compiling Home Assistant afresh would double every start.
        env.pop("PYTHONDONTWRITEBYTECODE", None)
        if self.settings.offline:
            # Unlike --skip-pip, this leaves Home Assistant's check of the requirements in place.
            env |= {"UV_OFFLINE": "1", "UV_NO_CACHE": "1"}
        with self.log_file.open("ab") as log:
            is_ready = partial(self._is_ready, log_offset=log.tell())
            self._process = subprocess.Popen(
                [python, "-P", Path(__file__).with_name("boot.py"), "--config", self.folder, "--log-no-color"],
                stdin=subprocess.PIPE,
                stdout=log,
                stderr=log,
                cwd=self.folder,
                env=env,
                # Ctrl-C goes to the launcher alone, which then stops Home Assistant in good order.
                start_new_session=True,
            )
        try:
            wait_until(is_ready, lambda: f"Home Assistant to start.\n{self._log_tail()}", START_TIMEOUT_S)
        except BaseException:
            self.kill()
            raise

    def stop(self) -> None:
        """Shut Home Assistant down in good order, if it is running."""
        if not self._process:
            return
        try:
            self._process.terminate()
            self._process.wait(STOP_TIMEOUT_S)
        except subprocess.TimeoutExpired:
            raise InstanceError(f"Home Assistant would not stop, and was killed.\n{self._log_tail()}") from None
        finally:
            self.kill()

    def kill(self) -> None:
        """End Home Assistant as a power cut would. `start` brings it back on the same folder and port."""
        if process := self._process:
            self._process = None
            process.kill()
            process.communicate()

    def run_until_stopped(self) -> None:
        """Block until Home Assistant ends, starting it again whenever it asks for a restart."""
        while self._process:
            exit_code = self._process.wait()
            self.kill()
            if exit_code == RESTART_EXIT_CODE:
                self.start()
            elif exit_code:
                raise InstanceError(f"Home Assistant ended with status {exit_code}.\n{self._log_tail()}")

    def log(self) -> str:
        """All that Home Assistant has logged on this folder, over restarts too."""
        if self._process:
            # A thread writes the log some time later, but in order. So all is there once this mark is.
            mark = f"Log read {uuid4()}"
            self.client.call("system_log.write", message=mark, level="info", logger=MARK_LOGGER)
            wait_until(lambda: mark in self._written_log(), "the log to be written")
        return self._written_log()

    def warnings(self) -> list[str]:
        """The log's warnings and errors with their tracebacks, but for the notice about custom integrations."""
        records = re.split(r"^(?=\d{4}-\d\d-\d\d \d\d:)", self.log(), flags=re.MULTILINE)
        return [
            record.strip()
            for record in records
            if re.match(r"\S+ \S+ (WARNING|ERROR|CRITICAL) ", record) and CUSTOM_INTEGRATION_NOTICE not in record
        ]

    def wait_until_stored(self, store: str, text: str) -> None:
        """Wait until a file in .storage holds this text. Home Assistant saves with a delay, which `kill` cuts short."""
        path = self.folder / ".storage" / store
        wait_until(lambda: path.exists() and text in path.read_text(), f"{text!r} in {path}")

    def _written_log(self) -> str:
        return self.log_file.read_text(errors="replace")

    def _log_tail(self) -> str:
        return "\n".join(["The end of its log:", *self._written_log().splitlines()[-30:]])

    def _is_ready(self, log_offset: int) -> bool:
        if not self._process or self._process.poll() is not None:
            raise InstanceError(f"Home Assistant ended while starting.\n{self._log_tail()}")
        # Recovery mode may never come to serve anything, so only the log tells.
        if b"Activating recovery mode" in self.log_file.read_bytes()[log_offset:]:
            raise InstanceError(f"Home Assistant could not start.\n{self._log_tail()}")
        try:
            if not self._token_file.exists():
                Client(self.url).request("GET", "/api/onboarding")
                self._onboard()
            config = self.client.request("GET", "/api/config")
        except httpx.TransportError:
            return False
        except ApiError as error:
            # The server answers before all of its views are there.
            if error.status == httpx.codes.NOT_FOUND:
                return False
            raise
        return bool(config["state"] == "RUNNING")

    def _onboard(self) -> None:
        anonymous = Client(self.url)
        client_id = f"{self.url}/"
        login = {"username": self.settings.username, "password": self.settings.password}
        user = {"name": self.settings.username.title(), "language": "en", "client_id": client_id, **login}
        code = anonymous.request("POST", "/api/onboarding/users", user)["auth_code"]
        grant = {"grant_type": "authorization_code", "code": code, "client_id": client_id}
        session = Client(self.url, anonymous.request("POST", "/auth/token", form=grant)["access_token"])
        self._token_file.write_text(
            session.command("auth/long_lived_access_token", client_name=TOKEN_NAME, lifespan=365)
        )
        self.wait_until_stored("auth", TOKEN_NAME)


def _reserve_port(port: int) -> socket.socket:
    """Linux hands a bound port to nobody who asks for a free one, but Home Assistant may still listen on it."""
    reservation = socket.socket()
    reservation.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    try:
        reservation.bind(("127.0.0.1", port))
    except (OSError, OverflowError) as error:
        reservation.close()
        raise InstanceError(f"Can't listen on port {port}, so choose another: {error}") from None
    return reservation
