"""A release's README, which is also its Hugging Face dataset card."""

import hashlib
from decimal import Decimal
from importlib.resources import files
from string import Template

from ..record.contents import contents
from ..record.manifest import TABLES, Manifest, encode
from ..storage.columns import COLUMNS
from ..storage.files import human_bytes


def template(name: str) -> str:
    return files(__package__).joinpath("templates", name).read_text("utf-8")


def _total(total: int | None) -> str:
    return "not counted" if total is None else f"{Decimal(total):,}"


def card(manifest: Manifest) -> str:
    summaries = [contents(period).summary() for period in manifest.periods]
    filled = {file.path.partition("/")[0] for file in manifest.files() if file.rows}
    default = next(table for table in ("rhythms", "totals", "periods") if table in filled)
    held = (*TABLES[: len(manifest.tables)], "rhythms")
    folders = {table: f"{table}/*" if table == "rhythms" else table for table in held}
    unproved = [str(p.period) for p in manifest.periods if not contents(p).t2_proved]
    listed = [summary.period for summary in summaries if summary.canon_count]
    return Template(template("card.md")).substitute(
        configs="\n".join(
            f'- config_name: {table}\n  data_files: "{folder}/*.parquet"'
            + "\n  default: true" * (table == default)
            for table, folder in folders.items()
            if table in filled
        ),
        periods="\n".join(
            f"| {s.period} | {_total(s.rhythm_total)} | {_total(s.canon_total)} "
            f"| {'yes' if s.complete else 'no'} | {s.rhythm_count:,} | {s.canon_count:,} "
            f"| {s.listed_constructions} of {s.constructions} | {human_bytes(s.bytes)} |"
            for s in summaries
        ),
        tables="\n\n".join(
            f"### {table}\n\nIn `{folder}/*.parquet`.\n\n"
            "| column | type | meaning |\n|---|---|---|\n"
            + "\n".join(f"| `{c.name}` | {c.type} | {c.description} |" for c in COLUMNS[table])
            for table, folder in folders.items()
        ),
        examples=Template(template("examples.md")).substitute(period=listed[0]) if listed else "",
        unproved=f"T2 is not proved at {', '.join(unproved)}: the totals there are of the canons "
        "that have T2.\n" * bool(unproved),
        digest=hashlib.sha256(encode(manifest)).hexdigest(),
    )
