"""A small blocking client for Home Assistant's HTTP and websocket APIs. It keeps no connection and starts no thread."""

import json
import logging
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import closing, contextmanager
from dataclasses import dataclass
from itertools import chain
from typing import Any, Self

import httpx
import websocket

from .errors import ApiError

type Json = dict[str, Any]

REQUEST_TIMEOUT_S = 60
POLL_INTERVAL_S = 0.1
PATIENCE_S = 90

# A line for each poll would bury a failed test's report.
logging.getLogger("httpx").setLevel(logging.WARNING)


def wait_until[T](check: Callable[[], T | None], what: str | Callable[[], str], timeout_s: float = PATIENCE_S) -> T:
    """Call `check` until it returns something true, and return that."""
    deadline = time.monotonic() + timeout_s
    while not (result := check()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"Waited {timeout_s:g} s for {what() if callable(what) else what}")
        time.sleep(POLL_INTERVAL_S)
    return result


@dataclass(frozen=True)
class State:
    """An entity's state."""

    entity_id: str
    state: str
    attributes: Json

    @property
    def number(self) -> float:
        """The state as a number, or NaN, which fails every comparison, while it is unknown or unavailable."""
        return float("nan") if self.state in {"unknown", "unavailable"} else float(self.state)


@dataclass(frozen=True)
class Client:
    """Talks to one instance as one user."""

    url: str
    token: str = ""

    def request(self, method: str, path: str, body: Any = None, *, form: Mapping[str, str] | None = None) -> Any:
        """Make an HTTP request and return its JSON."""
        response = httpx.request(
            method,
            self.url + path,
            json=body,
            data=form,
            headers={"Authorization": f"Bearer {self.token}"} if self.token else None,
            timeout=REQUEST_TIMEOUT_S,
            trust_env=False,
            verify=False,  # There is no TLS here, and loading the certificates would slow every request.
        )
        if response.is_error:
            raise ApiError(f"{method} {path}: {response.status_code} {response.text}", response.status_code)
        return response.json()

    def command(self, command_type: str, /, **fields: Any) -> Any:
        """Send a websocket command and return its result."""
        with self._send(command_type, fields) as (result, _):
            return result

    @contextmanager
    def subscribe(self, command_type: str, /, **fields: Any) -> Iterator[Iterator[Any]]:
        """Send a websocket subscription, and give its events as they come."""
        with self._send(command_type, fields) as (_, messages):
            yield (message["event"] for message in messages)

    @contextmanager
    def _send(self, command_type: str, fields: Json) -> Iterator[tuple[Any, Iterator[Json]]]:
        url = self.url.replace("http", "ws", 1) + "/api/websocket"
        connection = websocket.create_connection(url, timeout=REQUEST_TIMEOUT_S, http_no_proxy=["127.0.0.1"])
        with closing(connection):
            messages = _messages(connection)
            next(messages)
            connection.send(json.dumps({"type": "auth", "access_token": self.token}))
            if next(messages)["type"] != "auth_ok":
                raise ApiError("Home Assistant refused the access token")
            connection.send(json.dumps({**fields, "id": 1, "type": command_type}, default=str))
            early_events = []
            while (reply := next(messages))["type"] == "event":
                early_events.append(reply)
            if "error" in reply:
                raise ApiError(f"{command_type}: {reply['error']['message']}")
            yield reply.get("result"), chain(early_events, messages)

    def states(self) -> dict[str, State]:
        """Every entity's state, by entity id."""
        return {
            item["entity_id"]: State(item["entity_id"], item["state"], item["attributes"])
            for item in self.request("GET", "/api/states")
        }

    def state(self, entity_id: str) -> State:
        """One entity's state."""
        item = self.request("GET", f"/api/states/{entity_id}")
        return State(entity_id, item["state"], item["attributes"])

    def wait_for(self, entity_id: str, expected: str | Callable[[State], bool]) -> State:
        """Wait until the entity exists and has this state, or passes this check."""

        def reached() -> State | None:
            state = self.states().get(entity_id)
            return state if state and (expected(state) if callable(expected) else state.state == expected) else None

        def describe() -> str:
            goal = "pass the check" if callable(expected) else f"be {expected!r}"
            state = self.states().get(entity_id)
            return f"{entity_id} to {goal}. It is {repr(state.state) if state else 'missing'}."

        return wait_until(reached, describe)

    def call(self, action: str, /, **data: Any) -> None:
        """Call an action such as "switch.turn_on", and wait until it is done."""
        self._call(action, data, return_response=False)

    def call_with_response(self, action: str, /, **data: Any) -> Json:
        """Call an action and return its response."""
        response: Json = self._call(action, data, return_response=True)["response"]
        return response

    def _call(self, action: str, data: Json, *, return_response: bool) -> Any:
        domain, _, service = action.partition(".")
        return self.command(
            "call_service", domain=domain, service=service, service_data=data, return_response=return_response
        )

    def entries(self, domain: str) -> list[Json]:
        """An integration's config entries."""
        entries: list[Json] = self.command("config_entries/get", domain=domain)
        return entries

    def subentries(self, entry_id: str) -> list[Json]:
        """A config entry's subentries."""
        subentries: list[Json] = self.command("config_entries/subentries/list", entry_id=entry_id)
        return subentries

    def config_flow(self, domain: str) -> Flow:
        """Start adding an integration."""
        return self._start_flow("flow", handler=domain)

    def options_flow(self, entry_id: str) -> Flow:
        """Start changing an entry's options."""
        return self._start_flow("options/flow", handler=entry_id)

    def subentry_flow(self, entry_id: str, subentry_type: str, reconfigure_subentry_id: str | None = None) -> Flow:
        """Start adding a subentry, or reconfiguring one."""
        return self._start_flow(
            "subentries/flow", handler=[entry_id, subentry_type], subentry_id=reconfigure_subentry_id
        )

    def _start_flow(self, kind: str, **fields: Any) -> Flow:
        path = f"/api/config/config_entries/{kind}"
        step = self.request("POST", path, {name: value for name, value in fields.items() if value is not None})
        return Flow(self, f"{path}/{step['flow_id']}", step)


@dataclass
class Flow:
    """A config, options or subentry flow under way."""

    client: Client
    path: str
    step: Json
    """Home Assistant's last answer: `type`, `step_id`, `data_schema`, `errors` and so on."""

    def submit(self, values: Mapping[str, Any] | None = None, *, check: bool = True) -> Self:
        """Submit the form as a person would: fields that are left out keep what the form shows in them.

        None empties a field. A form that comes back with errors raises, unless `check` is false.
        """
        self.step = self.client.request("POST", self.path, _fill(self.step.get("data_schema") or [], values or {}))
        if check and self.step.get("errors"):
            raise ApiError(f"The form {self.step['step_id']!r} was refused: {self.step['errors']}")
        return self

    def choose(self, option: str) -> Self:
        """Pick an option of a menu."""
        self.step = self.client.request("POST", self.path, {"next_step_id": option})
        return self

    def finish(self) -> str:
        """Check that the flow has ended well, and return the id of the config entry that it made, or ""."""
        if self.step["type"] != "create_entry" and self.step.get("reason") != "reconfigure_successful":
            where = self.step.get("step_id") or self.step.get("reason")
            raise ApiError(f"The flow is not done: it is at the {self.step['type']} {where!r}")
        result = self.step.get("result")
        return str(result["entry_id"]) if isinstance(result, dict) else ""


def _messages(connection: websocket.WebSocket) -> Iterator[Json]:
    while text := connection.recv():
        yield json.loads(text)
    raise ApiError("Home Assistant closed the connection")


def _fill(fields: list[Json], values: Mapping[str, Any]) -> Json:
    filled = dict(values)
    for field in fields:
        name = field["name"]
        if field.get("type") == "expandable":
            filled[name] = _fill(field["schema"], values.get(name) or {})
        elif name not in values:
            filled[name] = (field.get("description") or {}).get("suggested_value", field.get("default"))
    return {name: value for name, value in filled.items() if value is not None}
