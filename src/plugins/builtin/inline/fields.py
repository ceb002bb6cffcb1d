"""Runs the config's fields over batches of rows. `alive` and the `host_` functions come from bridge.ts."""

import ast
import dis
import json
import math
import textwrap
import types

ABSENT = object()
FILE_NAME = "<field>"
# JSON has neither bytes nor a float that is whole, and beets hands over both.
CONVERSIONS = {"path": str.encode, "float": float, "date": float, "duration": float}


class FieldError(Exception):
    """Another field, which this one reads, has failed."""


def ask(function, **request):
    reply = json.loads(function(json.dumps(request)))
    if "failure" in reply:
        raise FieldError(reply["failure"])
    return reply["answer"]


class Batch(dict):
    """Rows of one kind, as columns by name. A column is fetched when it is first read."""

    def __init__(self, kind, ids, computing=None):
        self.kind, self.ids, self.computing = kind, ids, computing
        self.names = set(ask(host_names, kind=kind))
        self.tracks = self.albums = None

    def __missing__(self, name):
        column = self[name] = self.fetch(name) if name in self.names else [ABSENT] * len(self.ids)
        return column

    def fetch(self, name):
        reply = ask(host_column, kind=self.kind, name=name, ids=self.ids, stored=name == self.computing)
        column = reply["values"]
        if convert := CONVERSIONS.get(reply["type"]):
            column = [None if value is None else convert(value) for value in column]
        for row in reply["absent"]:
            column[row] = ABSENT
        for row, message in reply["failed"]:
            column[row] = FieldError(message)
        return column

    def tracks_of(self, row):
        if self.tracks is None:
            members = ask(host_tracks, ids=self.ids)
            batch = Batch("item", [id for ids in members for id in ids])
            self.tracks, start = [], 0
            for ids in members:
                self.tracks.append((batch, range(start, start + len(ids))))
                start += len(ids)
        batch, rows = self.tracks[row]
        return [Model(batch, row) for row in rows]

    def album_of(self, row):
        if self.albums is None:
            ids = [id for id in dict.fromkeys(self["album_id"]) if id]
            batch = Batch("album", ids)
            self.albums = {id: Model(batch, row) for row, id in enumerate(ids)}
        return self.albums.get(self["album_id"][row])


class Model:
    """Reads like beets' Item or Album."""

    __slots__ = ("_batch", "_row")

    def __init__(self, batch, row):
        self._batch, self._row = batch, row

    def get(self, name, default=None):
        value = self._batch[name][self._row]
        if type(value) is FieldError:
            raise value
        # A copy, so that code which sorts a list in place changes nothing for the next reader.
        return default if value is ABSENT else value[:] if type(value) is list else value

    def __getitem__(self, name):
        if (value := self.get(name, ABSENT)) is ABSENT:
            raise KeyError(name)
        return value

    def __getattr__(self, name):
        if (value := self.get(name, ABSENT)) is ABSENT:
            raise AttributeError(f"no such field {name!r}")
        return value

    def __contains__(self, name):
        return self.get(name, ABSENT) is not ABSENT

    def __iter__(self):
        return iter(self.keys())

    def keys(self):
        return [name for name in sorted(self._batch.names) if name in self]

    def items(self):
        if self._batch.kind == "album":
            return self._batch.tracks_of(self._row)
        return [(name, self[name]) for name in self.keys()]

    def get_album(self):
        return self._batch.album_of(self._row)

    def evaluate_template(self, template):
        return ask(host_format, kind=self._batch.kind, ids=[self._batch.ids[self._row]], template=template)[0]


class OpenScope(dict):
    """The globals of code that looks fields up by a name that it works out: `'mood' in globals()`."""

    def __missing__(self, name):
        return dict.__getitem__(self, "db_obj")[name]

    def __contains__(self, name):
        return dict.__contains__(self, name) or name in self["db_obj"]

    def get(self, name, default=None):
        return self[name] if name in self else default


def function_of(code):
    """An expression or a function body as a function, with the line numbers that the user sees."""
    try:
        body = [ast.Return(ast.parse(f"({code}\n)", FILE_NAME, "eval").body)]
    except SyntaxError:
        body = ast.parse(textwrap.dedent(code), FILE_NAME).body
    module = ast.parse("def field(): pass")
    module.body[0].body = body or module.body[0].body
    for node in ast.walk(module):
        # A bare `except:` must not swallow the interrupt that ends an endless loop.
        if isinstance(node, ast.Try) and node.handlers:
            stop = ast.ExceptHandler(ast.Name("KeyboardInterrupt", ast.Load()), None, [ast.Raise()])
            node.handlers.insert(0, stop)
    compiled = compile(ast.fix_missing_locations(module), FILE_NAME, "exec")
    return next(constant for constant in compiled.co_consts if isinstance(constant, types.CodeType))


def globals_read(code):
    names = {step.argval for step in dis.get_instructions(code) if step.opname in ("LOAD_GLOBAL", "LOAD_NAME")}
    for constant in code.co_consts:
        if isinstance(constant, types.CodeType):
            names |= globals_read(constant)
    return names


def as_shown(value, typed):
    """Numbers stay numbers where they would be shown alike. The rest becomes the text that beets would show."""
    kind = type(value)
    if kind is str or value is None or (kind is int and abs(value) < 2**53):
        return value
    if kind is float and math.isfinite(value) and (typed or (1e-4 <= abs(value) and not value.is_integer())):
        return value
    if typed and kind is bool:
        return value
    if typed and kind in (list, tuple):
        return [str(entry) for entry in value]
    return value.decode("utf-8", "ignore") if kind is bytes else str(value)


class Field:
    def __init__(self, kind, name, code):
        self.kind, self.name = kind, name
        self.code = function_of(code)
        self.reads = globals_read(self.code)
        self.stopped = None

    def compute(self, ids, typed):
        values, failures = [None] * len(ids), []
        if self.stopped:
            return values, [(row, self.stopped) for row in range(len(ids))]
        batch = Batch(self.kind, ids, computing=self.name)
        is_open = not self.reads.isdisjoint(("globals", "locals", "vars", "eval", "exec"))
        wants_model = is_open or "db_obj" in self.reads
        wants_tracks = self.kind == "album" and (is_open or "items" in self.reads)
        scope = OpenScope() if is_open else {}
        scope.update(__builtins__=__builtins__, db_obj=None, locals=lambda: scope, vars=lambda *of: vars(*of) if of else scope)
        function = types.FunctionType(self.code, scope)
        columns = [(name, batch[name]) for name in self.reads & batch.names]

        for row in range(len(ids)):
            if not row & 15:
                alive()
            try:
                for name, column in columns:
                    value = scope[name] = column[row]
                    if value is ABSENT:
                        del scope[name]
                    elif type(value) is FieldError:
                        raise value
                if wants_model:
                    scope["db_obj"] = Model(batch, row)
                if wants_tracks:
                    scope["items"] = batch.tracks_of(row)
                values[row] = as_shown(function(), typed)
            except KeyboardInterrupt as interrupt:
                # The next row would most likely hang as well.
                self.stopped = f"{self.place(interrupt)} ran too long and was stopped, and is off until the config changes"
                return values, failures + [(rest, self.stopped) for rest in range(row, len(ids))]
            except (Exception, SystemExit) as failure:
                failures.append((row, f"{self.place(failure)}: {type(failure).__name__}: {failure}"))
        return values, failures

    def place(self, failure):
        line, trace = None, failure.__traceback__
        while trace:
            if trace.tb_frame.f_code.co_filename == FILE_NAME:
                line = trace.tb_lineno
            trace = trace.tb_next
        return f"the {self.kind} field {self.name}" + (f", line {line}" if line else "")


fields = {}


def define(request):
    """Gives what is wrong with the code, or nothing."""
    definition = json.loads(request)
    kind, name = definition["kind"], definition["name"]
    try:
        fields[kind, name] = Field(**definition)
    except SyntaxError as mistake:
        return f"the {kind} field {name}, line {mistake.lineno or 1}: SyntaxError: {mistake.msg}"
    return ""


def compute(request):
    batch = json.loads(request)
    values, failures = fields[batch["kind"], batch["name"]].compute(batch["ids"], batch["typed"])
    return json.dumps({"values": values, "failures": failures})
