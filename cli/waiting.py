"""Say what a command is doing, if it has shown nothing after a while."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

import click

PATIENCE = 1.5  # seconds, from the end of Python's start-up
_COMPILING = " The first search after installing also compiles, for about ten seconds."
_DOING = {
    "build": "Planning the build...",
    "census": "Planning the census...",
    "check": "Checking...",
    "complements": f"Searching for complements...{_COMPILING}",
    "constructions": "Counting the constructions' complements...",
    "download": "Reading and checking the source's manifest...",
    "encode": "Writing the model...",
    "find": "Searching...",
    "info": "Reading the catalog...",
    "prove": "Preparing the proof...",
    "query": "Running the query...",
    "render": "Rendering the canon...",
    "sample": f"Drawing...{_COMPILING}",
}
_shown = threading.Event()


def end_wait() -> None:
    """Results or progress are on show."""
    _shown.set()


@contextmanager
def waiting(command: str) -> Iterator[None]:
    def speak() -> None:
        if not _shown.wait(PATIENCE):
            click.echo(_DOING.get(command, f"Working on {command}..."), err=True)

    _shown.clear()
    (thread := threading.Thread(target=speak, daemon=True)).start()
    try:
        yield
    finally:
        end_wait()
        thread.join()
