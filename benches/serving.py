"""Starts `poroshift serve` on loopback and talks to it."""

import http.client
import json
import os
import re
import subprocess
import threading
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, Self, TypeVar

from timing import PROGRAM, Json, example

T = TypeVar("T")


def embedded(cells: int, **changes: Any) -> Json:
    """The paper's embedded crack on another mesh."""
    return example("paper-embedded", cells) | changes


def endless() -> Json:
    """A case that runs for minutes."""
    return embedded(100, time={"end": 354, "outputs": 10_000}, method={"integrator": "sdirk2"}, output={"fields": []})


def until(what: str, look: Callable[[], T | None], seconds: float = 180) -> T:
    deadline = time.monotonic() + seconds
    while not (found := look()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"gave up waiting until {what}")
        time.sleep(0.05)
    return found


class Server:
    """A server with its data and log in `home`. Each thread that talks to it keeps one connection."""

    def __init__(self, home: Path, *flags: str) -> None:
        home.mkdir(parents=True, exist_ok=True)
        self.data, self.log, self.flags = home / "data", home / "log", flags
        self.start()

    def start(self) -> None:
        command = [str(PROGRAM), "serve", "--listen", "127.0.0.1:0", "--data", str(self.data), *self.flags]
        environment = {name: value for name, value in os.environ.items() if not name.startswith("POROSHIFT_")}
        with self.log.open("w") as log:
            self.process = subprocess.Popen(command, stderr=log, env=environment)
        self.port = int(until("the server listens", self._listening)[1])
        self._local = threading.local()

    def _listening(self) -> re.Match[str] | None:
        if self.process.poll() is not None:
            raise RuntimeError(self.log.read_text())
        return re.search(r"listening on http://127.0.0.1:(\d+) ", self.log.read_text())

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.process.terminate()
        self.process.wait()

    def kill(self) -> None:
        self.process.kill()
        self.process.wait()

    def open(self, method: str, path: str, body: Json | None = None) -> http.client.HTTPResponse:
        if not hasattr(self._local, "connection"):
            self._local.connection = http.client.HTTPConnection("127.0.0.1", self.port)
        connection: http.client.HTTPConnection = self._local.connection
        connection.request(method, path, None if body is None else json.dumps(body).encode())
        response = connection.getresponse()
        if response.status >= 300:
            raise RuntimeError(f"{method} {path}: {response.status} {response.read().decode()}")
        return response

    def ask(self, method: str, path: str, body: Json | None = None) -> Json:
        answer: Json = json.loads(self.open(method, path, body).read() or "{}")
        return answer

    def submit(self, case: Json, collection: str = "jobs") -> str:
        """Gives the path of the job or study."""
        return str(self.ask("POST", f"/v1/{collection}", case)["links"]["self"])

    def reaches(self, path: str, status: str) -> None:
        until(f"{path} is {status}", lambda: self.ask("GET", path)["status"] == status)

    def ended(self, path: str) -> Json:
        return self.ask("GET", f"{path}?wait=600")

    def succeeds(self, path: str) -> Json:
        ended = self.ended(path)
        if ended["status"] != "succeeded":
            raise RuntimeError(f"{path} is {ended['status']}: {ended['error']}")
        return ended
