"""Ways to run the product and to look at what it leaves."""

import signal
import socket
import subprocess
import sys
import threading
import time
from contextlib import contextmanager
from functools import cache, partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from math import inf, sqrt

from vuza.generator.census.split import splits
from vuza.generator.census.ways import count_split
from vuza.generator.counting.counter.classes import Classes
from vuza.generator.counting.shapes.counting import Counts
from vuza.queries import connect, query

VIEWS = ("periods", "constructions", "complements", "rhythms", "kinds", "canons", "witnesses")
VIEWS += ("totals", "totals_by_size", "families", "kind_totals", "class_totals")
COMMAND = [sys.executable, "-m", "vuza.cli"]


def rows(catalog, sql, **parameters):
    return query(sql, parameters, catalog=catalog).fetchall()


@cache
def counted(n, plain=False):
    return [count_split(split, Counts(), "plain" if plain else "counter") for split in splits(n)]


def within(budget=inf):
    return Counts(Classes(limit=budget))


def assert_fits(drawn, weights):
    """Pearson's test, with the rare cells pooled, at about one in a thousand."""
    assert set(drawn) <= set(weights)
    scale, cells, pool = drawn.total() / sum(weights.values()), [], [0, 0]
    for key, weight in sorted(weights.items()):
        pool = [pool[0] + drawn[key], pool[1] + weight * scale]
        if pool[1] >= 5:
            cells.append(pool)
            pool = [0, 0]
    statistic = sum((seen - due) ** 2 / due for seen, due in cells)
    assert len(cells) > 3
    assert statistic < len(cells) + 3.1 * sqrt(2 * len(cells)) + 6


def everything(catalog, period=None):
    """Every stored row, of whole periods and of fragments."""
    where = f"WHERE period = {period}" if period else ""
    with connect(catalog) as database:
        return {
            v: database.execute(f"FROM partial.{v} {where} ORDER BY ALL").fetchall() for v in VIEWS
        }


def snapshot(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and path.name != ".lock")
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def start(*arguments, **options):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    # A background job ignores SIGINT, and its children inherit that. They inherit no handler.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    return subprocess.Popen([*COMMAND, *map(str, arguments)], **pipes, **options)


def wait_for(condition, seconds=60):
    end = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < end, "gave up waiting"
        time.sleep(0.005)
    return result


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


class _Handler(SimpleHTTPRequestHandler):
    def do_GET(self):
        self.server.requests.append((self.path, self.headers.get("Range")))
        if not (self.server.fault and self.server.fault(self)):
            super().do_GET()

    def reply(self, body, status=200, length=None):
        self.send_response(status)
        self.send_header("Content-Length", str(len(body) if length is None else length))
        self.end_headers()
        self.wfile.write(body)
        return True

    def log_message(self, *arguments):
        pass


@contextmanager
def serving(folder):
    """A static host on loopback. `server.fault(handler)` may answer a request in its place."""
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(_Handler, directory=folder)) as server:
        server.requests, server.fault = [], None
        server.url = f"http://127.0.0.1:{server.server_port}"
        server.handle_error = lambda *_: None  # clients hang up on purpose
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()
