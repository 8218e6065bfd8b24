"""The group of commands, and how a run ends."""

import atexit
import errno
import gc
import io
import os
import sys
import warnings
from functools import cache
from typing import Any

import click

from ..generator.rhythms.errors import IncompleteError, InputError, VuzaError
from .commands import catalog, census, check, find, query, render, rhythms, sample
from .progress import note, shown
from .stopping import Stopping

# In the order of --help, each with what it is doing until it shows something.
_DOING = {
    rhythms.periods: "Listing the periods",
    rhythms.constructions: "Counting the constructions' complements",
    rhythms.complements: "Searching for complements",
    check.check: "Checking",
    render.render: "Rendering the canon",
    rhythms.encode: "Writing the model",
    census.census: "Planning the census",
    census.formula: "Working out the formula",
    sample.sample: "Drawing",
    find.find: "Searching",
    census.prove: "Preparing the proof",
    catalog.build: "Planning the build",
    query.query: "Running the query",
    catalog.info: "Reading the catalog",
    catalog.verify: "Reading the catalog",
    catalog.publish: "Preparing the release",
    catalog.download: "Reading and checking the source's manifest",
}
_AFTER_CTRL_C = {
    **dict.fromkeys(("build", "download", "publish"), "The same command resumes."),
    "prove": "No partial proof is left.",
}


class _Commands(click.Group):
    """Exit status: 0 done, 1 the answer is no or the run failed, 2 bad input, 3 cut short."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)

    def main(self, *arguments: Any, **options: Any) -> Any:
        # On Windows click would expand the *, [...] and $NAME of a rhythm or a query.
        options.setdefault("windows_expand_args", False)
        return super().main(*arguments, **options)

    def invoke(self, ctx: click.Context) -> None:
        status = 1
        try:
            with ctx.ensure_object(Stopping).watching():
                try:
                    super().invoke(ctx)
                finally:
                    sys.stdout.flush()
            return
        except BrokenPipeError:  # the reader, `head` for instance, has all that it wants
            return
        except KeyboardInterrupt as stop:
            after = _AFTER_CTRL_C.get(ctx.invoked_subcommand or "", "The output is incomplete.")
            message, status = str(stop) or f"Interrupted. {after}", 3
        except MemoryError:
            message = "Out of memory. Ask for less, or use fewer --jobs."
        except OSError as error:
            if sys.platform == "win32" and error.errno == errno.EINVAL and not error.filename:
                return  # how Windows reports a broken pipe
            what = f"{error.strerror}: {error.filename}" if error.filename else error.strerror
            message = f"{what or error}. Check the path, its permissions and the free disk space."
        except InputError as error:
            message, status = str(error), 2
        except VuzaError as error:
            message, status = str(error), 3 if isinstance(error, IncompleteError) else 1
        finally:
            try:
                sys.stdout.flush()
            except OSError:  # Python flushes it as it exits, and would meet the same error again
                os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        ctx.close()  # no word of waiting comes after the error
        note(f"Error: {message}")
        # From `find`, status 1 is a proof that there is no canon.
        ctx.exit(3 if (ctx.invoked_subcommand, status) == ("find", 1) else status)


@click.group(
    cls=_Commands, commands=list(_DOING), context_settings={"help_option_names": ["-h", "--help"]}
)
@click.version_option(package_name="vuza-catalog")
@click.pass_context
def main(context: click.Context) -> None:
    """Enumerate, catalog, query and hear Vuza canons.

    \b
    Example:
      vuza build 72-200 --complete
      vuza query "select * from periods"
    """
    # Nothing here multiplies matrices, and idle BLAS threads slow every start.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    os.environ.setdefault("ARROW_DEFAULT_MEMORY_POOL", "system")  # it reuses what NumPy has freed
    gc.set_threshold(100_000)  # libraries make that many objects as they load, and no garbage
    atexit.register(gc.freeze)  # or the last collections would walk them all
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")
    context.with_resource(warnings.catch_warnings(action="always", category=UserWarning))
    once = cache(note)  # for what the library warns its caller of, from any thread
    warnings.showwarning = lambda message, *_, **__: once(str(message))
    # A query's standard error is empty, unless a person is watching it.
    command = main.commands[context.invoked_subcommand or ""]
    if command is not query.query or sys.stderr.isatty():
        context.with_resource(shown.during(_DOING[command]))
