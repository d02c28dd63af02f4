"""The service under load. Give the names of parts to run only those. Exits with 1 if a target is missed."""

import os
import re
import sqlite3
import statistics
import sys
import tempfile
import time
import uuid
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import datetime
from functools import partial
from pathlib import Path

from serving import Server, embedded, endless, until

WORKERS = len(os.sched_getaffinity(0))


def milliseconds(action: Callable[[], object]) -> float:
    start = time.perf_counter()
    action()
    return 1000 * (time.perf_counter() - start)


def many_clients(home: Path) -> bool:
    with Server(home) as server, ThreadPoolExecutor(50) as clients:
        start = time.perf_counter()
        jobs = list(clients.map(lambda number: server.submit(embedded(10, name=str(number))), range(1000)))
        accepted = time.perf_counter() - start
        ended = list(clients.map(server.ended, jobs))
        took = time.perf_counter() - start
    whole = sum(job["status"] == "succeeded" and job["name"] == str(number) for number, job in enumerate(ended))
    print(f"1000 jobs from 50 clients: accepted in {accepted:.1f} s, {whole} succeeded in {took:.1f} s")
    return whole == 1000


def busy_workers(home: Path) -> bool:
    with Server(home) as server, ThreadPoolExecutor(4) as clients:
        jobs = [server.submit(endless()) for _ in range(WORKERS)]
        for job in jobs:
            server.reaches(job, "running")
        times = list(clients.map(lambda _: milliseconds(lambda: server.ask("GET", jobs[0])), range(4000)))
        still_busy = all(server.ask("GET", job)["status"] == "running" for job in jobs)
    slowest = statistics.quantiles(times, n=100)[98]
    print(f"status with every worker busy: median {statistics.median(times):.1f} ms, 99th percentile {slowest:.1f} ms")
    return still_busy and slowest < 50


def copy_job(database: Path, model: str, count: int) -> list[str]:
    """Stores `count` copies of a job: half of them ended, and half of them queued. Gives the queued ones' ids."""
    ids = [str(uuid.uuid4()) for _ in range(count)]
    with closing(sqlite3.connect(database)) as store, store:
        for turn, new in enumerate(ids, start=1000):
            store.execute(
                """INSERT INTO jobs (id, turn, status, finished_at, unknowns, memory_bytes, warnings, residuals)
                   SELECT ?1, ?2, iif(?3, 'queued', status), iif(?3, NULL, finished_at), unknowns, memory_bytes,
                          warnings, iif(?3, NULL, residuals) FROM jobs WHERE id = ?4""",
                (new, turn, turn % 2, model),
            )
            store.execute("INSERT INTO inputs SELECT ?, name, content FROM inputs WHERE owner = ?", (new, model))
    return ids[1::2]


def store_costs(home: Path, count: int) -> dict[str, float]:
    with Server(home, "--workers", "1") as server:
        model = server.succeeds(server.submit(embedded(4)))["id"]
        blocker = server.submit(endless())
    queued = copy_job(server.data / "poroshift.sqlite", model, count)[:50]
    server.start()
    with server:
        server.reaches(blocker, "running")

        def listing(query: str) -> float:
            return statistics.median(milliseconds(lambda: server.ask("GET", f"/v1/jobs?{query}")) for _ in range(300))

        costs = {query: listing(query) for query in ("limit=40", "limit=40&cursor=45", "status=running")}
        server.ask("POST", f"{blocker}/cancel")
        server.succeeds(f"/v1/jobs/{queued[-1]}")
        starts = [datetime.fromisoformat(server.ask("GET", f"/v1/jobs/{job}")["started_at"]) for job in queued]
    return costs | {"claim and solve": 1000 * (starts[-1] - starts[0]).total_seconds() / (len(starts) - 1)}


def large_store(home: Path) -> bool:
    few, many = store_costs(home / "few", 100), store_costs(home / "many", 100_000)
    for name, cost in few.items():
        print(f"{name}: {cost:.2f} ms with 100 jobs, {many[name]:.2f} ms with 100,000 ({many[name] / cost:.2f} times)")
    return all(many[name] < 2 * cost for name, cost in few.items())


def peak_megabytes(server: Server) -> float:
    status = Path(f"/proc/{server.process.pid}/status").read_text()
    return int(re.findall(r"VmHWM:\s+(\d+)", status)[0]) * 1024 / 1e6


def large_download(home: Path) -> bool:
    with Server(home) as server:
        job = server.submit(embedded(640, time={"end": 354}))
        server.succeeds(job)
    met = True
    for route in ("files/fields-0000.vtu", "files/fields-0000.csv", "files.zip"):
        # A new process, so that its peak is not the solve's.
        server.start()
        with server:
            server.ask("GET", job)
            before, response = peak_megabytes(server), server.open("GET", f"{job}/{route}")
            size = sum(map(len, iter(partial(response.read, 1 << 20), b""))) / 1e6
            rise = peak_megabytes(server) - before
        print(f"{route}: {size:.0f} MB raise the server's peak memory by {rise:.1f} MB")
        met &= rise < size / 4
    return met


def cancelling(home: Path) -> bool:
    def is_idle() -> bool:
        return b"poroshift_running_memory_bytes 0\n" in server.open("GET", "/metrics").read()

    with Server(home) as server:
        whole = milliseconds(lambda: server.succeeds(server.submit(embedded(640))))
        waits = []
        for tenth in range(1, 10):
            job = server.submit(embedded(640))
            time.sleep(whole / 1000 * tenth / 10)
            server.ask("POST", f"{job}/cancel")
            waits.append(milliseconds(lambda: until("the worker is free", is_idle)))
    print(f"cancelling a job of {whole / 1000:.1f} s frees its worker after {[round(wait) for wait in waits]} ms")
    return max(waits) < 1000


def main() -> int:
    every = (many_clients, busy_workers, large_store, large_download, cancelling)
    parts = {part.__name__: part for part in every}
    missed = []
    for name in sys.argv[1:] or parts:
        with tempfile.TemporaryDirectory() as home:
            if not parts[name](Path(home)):
                missed.append(name)
    print(f"missed: {', '.join(missed)}" if missed else "every target is met")
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
