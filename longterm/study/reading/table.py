"""What every table of a study has in common: strict types, and no unknown keys."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Annotated, Any, Literal, Self, TypeVar, get_args, get_origin

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, GetJsonSchemaHandler, model_validator

from longterm.study.reading.plausible import Location, Plausible, Relative

LONGEST_NAME = 60


@dataclass(frozen=True)
class Also:
    """Tells the JSON Schema of another type that a key's validator takes: by default, one item in place of a list."""

    json_type: str | None = None

    def __get_pydantic_json_schema__(self, core: Any, handler: GetJsonSchemaHandler) -> dict[str, Any]:
        usual = handler(core)
        return {"anyOf": [usual, {"type": self.json_type} if self.json_type else usual["items"]]}


Item = TypeVar("Item")
# The bounds are far past any real value, and keep products of inputs from overflowing.
Number = Annotated[float, Field(ge=-1e12, le=1e12)]
Positive = Annotated[float, Field(gt=1e-12, le=1e12)]
NotNegative = Annotated[float, Field(ge=0, le=1e12)]
Direction = Annotated[float, Field(ge=-720, le=720), Plausible(0, 720, "deg")]
Coefficient = Annotated[float, Plausible(0.05, 6)]  # of drag or added mass
StiffnessDamping = Annotated[float, Plausible(1e-4, 0.1, "s")]
ContentsDensity = Annotated[float, Plausible(20, 3000, "kg/m³")]  # from compressed gas to the heaviest mud
Whole = Annotated[int, BeforeValidator(lambda v: int(v) if isinstance(v, float) and v.is_integer() else v)]
Two = Annotated[list[Number], Field(min_length=2, max_length=2)]
Three = Annotated[list[Number], Field(min_length=3, max_length=3)]
OneOrMore = Annotated[
    list[Item], BeforeValidator(lambda v: v if isinstance(v, list) else [v]), Field(min_length=1), Also()
]


def suggestion(word: str, known: Iterable[str]) -> str:
    """
    >>> suggestion("dept", ["depth", "spectrum"])
    "Did you mean 'depth'? Choose from: depth, spectrum."
    """
    choices = list(known)
    nearest = get_close_matches(word.lower(), choices, n=1, cutoff=0.5)
    return (f"Did you mean '{nearest[0]}'? " if nearest else "") + f"Choose from: {', '.join(choices)}."


class Table(BaseModel):
    model_config = ConfigDict(strict=True, frozen=True, allow_inf_nan=False)

    @model_validator(mode="before")
    @classmethod
    def _check_keys(cls, data: Any) -> Any:
        if not isinstance(data, Mapping):
            return data
        for key in data:
            if key in ("cm", "Cm", "CM") and "ca" in cls.model_fields:  # the nearest key, cd, would mislead
                raise ValueError(f"unknown key '{key}'. Give the added-mass coefficient ca, which is {key} less 1.")
            if key not in cls.model_fields:
                raise ValueError(f"unknown key '{key}'. {suggestion(str(key), cls.model_fields)}")
        return {key: cls._as_choice(key, value) for key, value in data.items()}

    @classmethod
    def _as_choice(cls, key: str, value: Any) -> Any:
        """A choice from a list may be written in any case, as in JONSWAP or Tp."""
        annotation = cls.model_fields[key].annotation
        is_choice = any(get_origin(option) is Literal for option in (annotation, *get_args(annotation)))
        return value.lower() if is_choice and isinstance(value, str) else value

    @model_validator(mode="after")
    def _check_rules(self) -> Self:
        self.require_consistent()
        return self

    def require_consistent(self) -> None:
        """Raises a `ValueError` if the keys, each valid alone, do not go together."""

    def given(self, *keys: str) -> list[str]:
        return [key for key in keys if key in self.model_fields_set and getattr(self, key) is not None]

    def require_one_of(self, *keys: str) -> None:
        if len(self.given(*keys)) != 1:
            raise ValueError(f"give {' or '.join(keys)}{', not both' if self.given(*keys) else ''}.")

    def relative_ranges(self) -> Iterator[Relative]:
        """The ranges that keys set for each other, where a key's own is too wide to show a wrong unit."""
        return iter(())

    def conflicts(self) -> Iterator[tuple[str | Location, str]]:
        """Each key that is ignored, or that others contradict, with the cause and the fix."""
        return iter(())


def walk(item: object, location: Location = ()) -> Iterator[tuple[Location, object]]:
    """The item and all that lies within it, each with its location."""
    yield location, item
    if isinstance(item, list):
        item = dict(enumerate(item))
    if isinstance(item, Table | Mapping):
        for name, inner in dict(item).items():
            yield from walk(inner, (*location, name))


def key_path(location: Location) -> str:
    """A location as messages name it.

    >>> key_path(("response", "sections", 1, "cd"))
    'response.sections (item 2).cd'
    """
    parts = (f" (item {part + 1})" if isinstance(part, int) else f".{part!s:.{LONGEST_NAME}}" for part in location)
    return "".join(parts)[1:]
