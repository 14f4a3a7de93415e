"""Makes the pages in docs/reference/generated from the code: `python docs/tools/reference.py`."""

import ast
import inspect
import re
import textwrap
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, get_args, get_origin

import typer

import longterm
from longterm.cli.app import app
from longterm.study.loading import StudyKeys
from longterm.study.reading.key_checks import plausible_ranges
from longterm.study.reading.table import Table
from longterm.study.registry import KINDS
from longterm.study.schema import study_schema

ROOT = Path(__file__).resolve().parents[2]
FOLDER = ROOT / "docs/reference/generated"
PACKAGES = ("environment", "response", "reliability", "longterm")
NOTICE = "<!-- Made from the code by `python docs/tools/reference.py`. Do not edit. -->"
Schema = dict[str, Any]


def markdown_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(cell.replace("|", r"\|") for cell in line) + " |" for line in lines)


def escaped(text: str) -> str:
    """Plain text, as Markdown on one line."""
    text = " ".join(text.split()).replace("<", "&lt;").replace("$", "&#36;")
    return re.sub(r"([\\*\[\]])", r"\\\1", text)


def literal(value: Any) -> str:
    """A value as TOML has it.

    >>> literal([2.07e11, 1e-4, 3.0, True, "a"])
    '[2.07e11, 0.0001, 3, true, "a"]'
    """
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        return re.sub(r"e\+?(-?)0?", r"e\1", f"{value:g}")
    if isinstance(value, list):
        return f"[{', '.join(map(literal, value))}]"
    return f'"{value}"'


# Study keys

NO_BOUND = 1e12  # bounds from here on only keep products of inputs from overflowing
TYPE_NAMES = {"string": "text", "boolean": "`true`, `false`", "object": "table"}


@dataclass(frozen=True)
class StudyTable:
    path: str  # as in meanings.md: a table of [response] begins with its kind
    header: str  # as in a study file
    model: type[Table]
    schema: Schema

    @property
    def title(self) -> str:
        kind = self.path.split(".")[0]
        if kind in KINDS:
            return f"`{self.header}` of {kind}"
        return f"`{self.header}`" if self.header else "Top level"

    @property
    def anchor(self) -> str:
        return re.sub(r"[^\w -]", "", self.title).lower().replace(" ", "-")


def inner_model(annotation: Any, container: Any = None) -> tuple[type[Table], Any] | None:
    """The table that a key holds, and `list` or `dict` if it holds several."""
    if get_origin(annotation) is None and isinstance(annotation, type) and issubclass(annotation, Table):
        return annotation, container
    if get_origin(annotation) in (list, dict):
        container = get_origin(annotation)
    return next(filter(None, (inner_model(part, container) for part in get_args(annotation))), None)


def study_tables() -> dict[type[Table], StudyTable]:
    """Every table of a study, at the first place where it occurs."""
    whole = study_schema()
    tables: dict[type[Table], StudyTable] = {}

    def definition(schema: Schema) -> Schema:
        return whole["definitions"][re.findall(r"#/definitions/([^'\"]+)", str(schema))[0]]

    def visit(table: StudyTable) -> None:
        tables[table.model] = table
        for key, field in table.model.model_fields.items():
            model, container = inner_model(field.annotation) or (None, None)
            if model is None or model in tables:
                continue
            name = f"{table.header.strip('[]')}.{key}".lstrip(".")
            header = {list: f"[[{name}]]", dict: f"[{name}.NAME]", None: f"[{name}]"}[container]
            path = f"{table.path}.{key}".removeprefix("study.")
            visit(StudyTable(path, header, model, definition(table.schema["properties"][key])))

    visit(StudyTable("study", "", StudyKeys, whole))
    for (kind, model), rule in zip(KINDS.items(), whole["properties"]["response"]["allOf"], strict=True):
        visit(StudyTable(kind, "[response]", model, definition(rule["then"])))
    return tables


def read_meanings(tables: Iterable[StudyTable]) -> tuple[dict[str, str], dict[tuple[type, str], str]]:
    """Each table's introduction by its path, and each key's meaning by its model. An unknown name is an error."""
    models = {table.path: table.model for table in tables}
    text = Path(__file__).with_name("meanings.md").read_text(encoding="utf-8").replace("](../", "](../../")
    introductions: dict[str, str] = {}
    meanings: dict[tuple[type, str], str] = {}
    for section in text.split("\n## ")[1:]:
        (path, *introduction), *items = (part.strip().splitlines() for part in section.split("\n- "))
        introductions[path] = "\n".join(introduction).strip()
        for (item,) in items:
            keys, meaning = item.split(": ", 1)
            for key in re.findall(r"`(\w+)`", keys):
                if key not in models[path].model_fields:
                    raise KeyError(f"meanings.md explains {path}.{key}, which the code does not have")
                meanings[models[path], key] = meaning
                for base in models[path].__mro__:
                    if key in getattr(base, "model_fields", ()):
                        meanings.setdefault((base, key), meaning)
    return introductions, meanings


def bounds(schema: Schema) -> str:
    """
    >>> bounds({"exclusiveMinimum": 1e-12, "maximum": 1e12}), bounds({"minimum": 0, "maximum": 1})
    ('> 0', '0 to 1')
    """
    signs = {"minimum": "≥", "exclusiveMinimum": ">", "maximum": "≤", "exclusiveMaximum": "&lt;"}
    limits = {name: literal(round(schema[name], 11)) for name in signs if abs(schema.get(name, NO_BOUND)) < NO_BOUND}
    if limits.keys() == {"minimum", "maximum"}:
        return " to ".join(limits.values())
    return " and ".join(f"{signs[name]} {limit}" for name, limit in limits.items())


def allowed(schema: Schema) -> str:
    """A key's type and bounds, in words."""
    if "anyOf" in schema:
        first, *others = schema["anyOf"]
        if others == [first.get("items")]:
            return f"{allowed(first)}; or one alone"
        return " or ".join(map(allowed, schema["anyOf"]))
    if "enum" in schema or "const" in schema:
        return ", ".join(f"`{literal(choice)}`" for choice in schema.get("enum") or [schema["const"]])
    if schema.get("type") == "array":
        fewest, most = schema.get("minItems"), schema.get("maxItems")
        count = f" of {most}" if fewest == most else f" of up to {most}"
        return f"list{count if most else ''}: {allowed(schema['items'])}"
    name = "object" if "$ref" in schema else schema.get("type", "any")
    return f"{TYPE_NAMES.get(name, name)} {bounds(schema)}".strip()


def default(table: StudyTable, key: str) -> str:
    field = table.model.model_fields[key]
    if field.is_required():
        return "required"
    if "boolean" in str(table.schema["properties"][key].get("anyOf")):
        return f"`{literal(field.default is not None)}`"
    is_plain = isinstance(field.default, str | int | float | list) and field.default not in ("", [])
    return f"`{literal(field.default)}`" if is_plain else ""


def plausible(model: type[Table], key: str) -> str:
    ranges = plausible_ranges(model, key)
    return "; ".join(f"{literal(r.low)} to {literal(r.high)} {r.unit}".removesuffix("share").strip() for r in ranges)


def keys_page() -> Iterator[str]:
    tables = study_tables()
    introductions, meanings = read_meanings(tables.values())
    yield "# Study keys"
    yield (
        "Every key of [a study file](../study.md). `kind` chooses those of `[response]`. A value outside its type's\n"
        "bounds is an error, and one outside its [plausible range](../study.md#plausible-ranges) gets a warning."
    )
    yield ", ".join(f"[{table.path}](#{table.anchor})" for table in tables.values() if "." not in table.path)
    for model, table in tables.items():
        rows = []
        for key, field in model.model_fields.items():
            if key == "kind" and table.path in KINDS:
                rows.append(["`kind`", f'`"{table.path}"`', "required", "", ""])
                continue
            kind = allowed(table.schema["properties"][key])
            if inner := inner_model(field.annotation):
                kind = kind.replace("table", f"[table](#{tables[inner[0]].anchor})", 1)
            meaning = next((meanings[base, key] for base in model.__mro__ if (base, key) in meanings), "")
            rows.append([f"`{key}`", kind, default(table, key), plausible(model, key), meaning])
        yield f"{'###' if '.' in table.path else '##'} {table.title}"
        yield introductions.get(table.path, "")
        yield markdown_table(["Key", "Type", "Default", "Plausible size", "Meaning"], rows)


# Commands


def commands(group: Any, name: str) -> Iterator[tuple[str, Any]]:
    for word, command in group.commands.items():
        if hasattr(command, "commands"):
            yield from commands(command, f"{name} {word}")
        else:
            yield f"{name} {word}", command


def parameter_row(parameter: Any) -> list[str]:
    if parameter.opts[0].startswith("-"):
        usage = f"{', '.join([*parameter.opts, *parameter.secondary_opts])} {parameter.metavar or ''}".strip()
    else:
        usage = parameter.metavar or parameter.name.upper()
    value = parameter.default
    shown = f"`{value}`" if isinstance(value, str | Path) else ""
    if type(value) in (int, float):
        shown = f"`{literal(value)}`"
    return [f"`{usage}`", "required" if parameter.required else shown, escaped(parameter.help or "")]


def commands_page() -> Iterator[str]:
    listed = dict(commands(typer.main.get_command(app), "longterm"))
    yield "# Commands"
    yield "[Results and exit codes](../commands.md) has what they share, and their JSON."
    summaries = {name: escaped(command.help.split("\n\n")[0]) for name, command in listed.items()}
    yield markdown_table(["Command", "Does"], ([f"[`{n}`](#{n.replace(' ', '-')})", s] for n, s in summaries.items()))
    for name, command in listed.items():
        yield f"## `{name}`"
        yield escaped(command.help)
        yield markdown_table(["Argument", "Default", "Meaning"], map(parameter_row, command.params))


# Diagnostics


def message(node: ast.expr, assigned: dict[str, ast.expr]) -> str:
    """The text that an expression makes, with … for what is known only in a run."""
    match node:
        case ast.Constant(value=str(text)):
            return text
        case ast.JoinedStr(values=parts):
            return "".join(message(part, assigned) for part in parts)
        case ast.BinOp(left=left, op=ast.Add(), right=right):
            return message(left, assigned) + message(right, assigned)
        case ast.FormattedValue(value=value, format_spec=None):
            return message(value, assigned)
        case ast.Name(id=name) if name in assigned:
            return message(assigned[name], {other: value for other, value in assigned.items() if other != name})
    return "…"


def assignments(scope: ast.AST) -> dict[str, ast.expr]:
    """The value of each name that a scope sets exactly once."""
    stores = [node.id for node in ast.walk(scope) if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)]
    return {
        target.id: node.value
        for node in ast.walk(scope)
        if isinstance(node, ast.Assign)
        for target in node.targets
        if isinstance(target, ast.Name) and stores.count(target.id) == 1
    }


def diagnostics(source: str) -> Iterator[tuple[str, str, str]]:
    """The code, severity and message of each `Diagnostic("code", message)` in a module."""
    module = ast.parse(source)
    constants = {name: value for name, value in assignments(module).items() if name.isupper()}
    classes = [node for node in module.body if isinstance(node, ast.ClassDef)]
    scopes = [node for parent in (module, *classes) for node in parent.body if node not in classes]
    for scope in scopes:
        for call in ast.walk(scope):
            match call:
                case ast.Call(func=ast.Name(id="Diagnostic"), args=[ast.Constant(value=str(code)), *rest]):
                    given = dict(zip(("message", "severity"), rest, strict=False))
                    given |= {keyword.arg or "": keyword.value for keyword in call.keywords}
                    severity = message(given["severity"], {}) if "severity" in given else "warning"
                    text = message(given["message"], constants | assignments(scope))
                    yield code, severity, re.sub(r"…( ?…)+", "…", text)


def diagnostics_page() -> Iterator[str]:
    found: dict[str, list[tuple[str, str, str]]] = defaultdict(list)
    for path in sorted(path for package in PACKAGES for path in (ROOT / package).rglob("*.py")):
        source = path.read_text(encoding="utf-8")
        if "Diagnostic(" in source:
            topic = path.relative_to(ROOT).parent.parts[:3][-1].replace("_", " ")
            for code, severity, text in diagnostics(source):
                found[code].append((severity, escaped(text), topic))
    yield "# Diagnostics"
    yield (
        "Each entry of a document's [`diagnostics`](../commands.md#json) has one of these codes, which are stable.\n"
        "In a message, … stands for a name or a number. [Warnings](../warnings.md) gives the thresholds.\n"
        "`stored-without-code` marks a warning from a result of release 0.1, which had no codes."
    )
    rows = []
    for code, raised in sorted(found.items()):
        columns = [sorted(set(column) - {"…"}) or ["…"] for column in zip(*raised, strict=True)]
        rows.append([f"`{code}`", *map("<br>".join, columns)])
    yield markdown_table(["Code", "Severity", "Message", "From"], rows)


# The Python API


def public_objects() -> dict[str, Any]:
    modules = (longterm, longterm.plots)
    return {f"{module.__name__}.{name}": getattr(module, name) for module in modules for name in module.__all__}


def api_page() -> Iterator[str]:
    """Docstrings as text. On the site, mkdocstrings sets each from the comment before it."""
    yield "# Python API"
    yield "Everything that `import longterm` offers. [From Python](../../guides/python.md) has examples."
    for name, member in public_objects().items():
        yield f"## `{name}`"
        if inspect.isfunction(member):
            parameters = inspect.signature(member).parameters.values()
            untyped = inspect.Signature([each.replace(annotation=each.empty) for each in parameters])
            call = textwrap.fill(f"{member.__name__}{untyped}", 100, subsequent_indent="    ", break_on_hyphens=False)
            yield f"```text\n{call}\n```"
        yield f"<!-- ::: {member.__module__}.{member.__name__} -->\n```text\n{inspect.getdoc(member)}\n```"


def pages() -> dict[str, str]:
    """The text of each page, by its file's name."""
    makers = {"keys": keys_page, "commands": commands_page, "diagnostics": diagnostics_page, "api": api_page}
    return {f"{name}.md": "\n\n".join(filter(None, [*make(), NOTICE])) + "\n" for name, make in makers.items()}


if __name__ == "__main__":
    for file_name, page in pages().items():
        (FOLDER / file_name).write_text(page, encoding="utf-8", newline="\n")
