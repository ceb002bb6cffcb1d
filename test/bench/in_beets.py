"""Times beets on a copy of Chard's library: in_beets.py CHARD_DB BEETS_DB QUERY... Prints JSON."""

import json
import sqlite3
import sys
import time

import beets
from beets import library, ui

source, target, *queries = sys.argv[1:]
beets.config.read(user=False)


def open_library():
    return library.Library(target, "/music", ui.get_path_formats(), ui.get_replacements())


def copy_rows():
    """Into tables that beets has made itself, with its one genre and its absolute paths."""
    open_library()._close()
    database = sqlite3.connect(target)
    database.execute("ATTACH ? AS chard", (source,))
    for table in ("items", "albums", "item_attributes", "album_attributes"):
        theirs, ours = (
            {row[1] for row in database.execute(f"PRAGMA {schema}.table_info({table})")} for schema in ("main", "chard")
        )
        cells = {name: f'"{name}"' for name in theirs & ours}
        if "genre" in theirs:
            cells["genre"] = "genres"
        if "path" in cells:
            cells["path"] = "CAST('/music/' || path AS BLOB)"
        names = ", ".join(f'"{name}"' for name in cells)
        database.execute(f"INSERT INTO main.{table} ({names}) SELECT {', '.join(cells.values())} FROM chard.{table}")
    database.commit()
    database.close()


def timed(work):
    start = time.perf_counter()
    results = work()
    return {"time": (time.perf_counter() - start) * 1000, "matches": len(results)}


copy_rows()
lib = open_library()
figures = {"version": beets.__version__}
figures["queries"] = [timed(lambda: [item.id for item in lib.items(query)]) for query in queries]
items = list(lib.items())
figures["destinations"] = timed(lambda: [item.destination() for item in items])["time"]
print(json.dumps(figures))
