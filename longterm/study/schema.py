"""The study file's JSON Schema, made from the tables that check it."""

from typing import Any

from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue, models_json_schema
from pydantic_core import core_schema

from longterm.study.loading import STUDY_FORMAT, StudyKeys
from longterm.study.reading.table import Table
from longterm.study.registry import KINDS

_BOUNDS = {"ge": "minimum", "le": "maximum", "gt": "exclusiveMinimum", "lt": "exclusiveMaximum"}


class _ForToml(GenerateJsonSchema):
    """TOML has no null, and a study has no unknown keys."""

    def nullable_schema(self, schema: core_schema.NullableSchema) -> JsonSchemaValue:
        return self.generate_inner(schema["schema"])

    def default_schema(self, schema: core_schema.WithDefaultSchema) -> JsonSchemaValue:
        is_plain = isinstance(schema.get("default"), str | int | float | list)
        return super().default_schema(schema) if is_plain else self.generate_inner(schema["schema"])

    def model_schema(self, schema: core_schema.ModelSchema) -> JsonSchemaValue:
        return super().model_schema(schema) | {"additionalProperties": False}

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False


def study_schema() -> dict[str, Any]:
    """Keys, types, bounds and choices. Rules between keys are left to the loader. Draft 7, which most editors know."""
    models: list[type[Table]] = [StudyKeys, *KINDS.values()]
    references, document = models_json_schema(
        [(keys, "validation") for keys in models],
        ref_template="#/definitions/{model}",
        schema_generator=_ForToml,
    )
    tables = _with_json_bounds(document["$defs"])
    top = tables.pop(StudyKeys.__name__)
    top["properties"]["format"]["const"] = STUDY_FORMAT
    top["properties"]["response"] = _by_kind({kind: references[keys, "validation"] for kind, keys in KINDS.items()})
    return {
        "$schema": "http://json-schema.org/draft-07/schema#",
        **top,
        "title": "Longterm study",
        "definitions": tables,
    }


def _by_kind(tables: dict[str, JsonSchemaValue]) -> JsonSchemaValue:
    """With `oneOf`, a slip in one key would be reported as a table that fits no kind."""
    return {
        "type": "object",
        "required": ["kind"],
        "properties": {"kind": {"enum": list(tables)}},
        "additionalProperties": True,  # the default, but Tombi assumes otherwise
        "allOf": [
            {"if": {"required": ["kind"], "properties": {"kind": {"const": kind}}}, "then": table}
            for kind, table in tables.items()
        ],
    }


def _with_json_bounds(part: Any) -> Any:
    """pydantic keeps its own names for bounds that follow a validator, and no editor would read them."""
    if isinstance(part, dict):
        names = _BOUNDS if part.get("type") in ("integer", "number") else {}
        return {names.get(key, key): _with_json_bounds(value) for key, value in part.items()}
    return [_with_json_bounds(item) for item in part] if isinstance(part, list) else part
