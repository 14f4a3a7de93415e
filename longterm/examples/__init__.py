"""The examples that ship with Longterm: a folder each, with a `study.toml`."""

import os
import tomllib
from pathlib import Path

from environment.errors import InputError
from longterm.folder.writing import write_inputs

FOLDER = Path(__file__).parent


def titles() -> dict[str, str]:
    studies = sorted(FOLDER.glob("*/study.toml"))
    return {study.parent.name: tomllib.loads(study.read_text(encoding="utf-8"))["title"] for study in studies}


def write_example(name: str, folder: str | os.PathLike[str]) -> Path:
    """Writes an example's study and inputs, and overwrites nothing that differs.

    Parameters
    ----------
    name : str
        One of those that `longterm example` lists, such as "crest".
    folder : path
        It is made if need be.

    Returns
    -------
    Path
        The study file.

    Examples
    --------
    >>> results = longterm.run(longterm.write_example("crest", "my-study"))  # doctest: +SKIP
    """
    if name not in titles():
        raise InputError(f"there is no example '{name}'. Choose from: {', '.join(titles())}.")
    files = {path.name: path.read_bytes() for path in sorted((FOLDER / name).iterdir()) if path.is_file()}
    if name == "hindcast":
        from longterm.examples.synthetic import synthetic_hindcast

        files["synthetic_hindcast.csv"] = synthetic_hindcast().encode()
    for file, content in files.items():
        target = Path(folder) / file
        if target.is_file() and target.read_bytes() != content:
            raise InputError(f"{target} is there already, and differs from the example's. Choose another folder.")
    write_inputs(Path(folder), files)
    return Path(folder) / "study.toml"
