"""The modules that one user's function imports, kept apart from those of its caller and of other studies."""

import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib import invalidate_caches
from importlib.abc import MetaPathFinder
from importlib.machinery import ExtensionFileLoader, ModuleSpec, SourceFileLoader
from pathlib import Path
from types import CodeType, ModuleType

from response.external.function.installed import is_installed

# Modules, the import path and global random generators belong to the whole process.
ONE_AT_A_TIME = threading.RLock()
PACKAGE_EVENT = "longterm.package"  # the audit event of a function that imports an installed package


class _FromSource(SourceFileLoader):
    def get_code(self, fullname: str) -> CodeType:
        """A .pyc file misses an edit that keeps the size and falls in the same second."""
        return compile(Path(self.path).read_bytes(), self.path, "exec", dont_inherit=True)


class ModuleSpace(MetaPathFinder):
    """Installed packages are shared. The user's own modules are in `sys.modules` only inside `entered`."""

    def __init__(self, folders: Sequence[Path]) -> None:
        invalidate_caches()
        own = list(map(str, folders))
        # A module beside the function goes before one of its name in the working folder, and after an installed one.
        last = [entry for entry in sys.path if Path(entry).resolve() == Path.cwd() != folders[0]]
        last = [entry for entry in last if not is_installed(f"{Path(entry).resolve() / 'x'}")]
        self._path = [*(entry for entry in sys.path if entry not in last), *own, *last]
        self._names: set[str] = set()
        self._modules: dict[str, ModuleType] = {}

    def claim(self, name: str) -> None:
        """Hides any module of this name that is loaded outside, with its submodules. Call it before entering."""
        self._names |= {name, *(each for each in tuple(sys.modules) if each.startswith(f"{name}."))}

    @contextmanager
    def entered(self) -> Iterator[None]:
        with ONE_AT_A_TIME:
            outer_path, outer_modules = sys.path[:], self._take_out()
            sys.path[:] = self._path
            sys.modules.update(self._modules)
            sys.meta_path.insert(0, self)
            try:
                yield
            finally:
                sys.meta_path.remove(self)
                self._path, self._modules = sys.path[:], self._take_out()
                sys.path[:] = outer_path
                sys.modules.update(outer_modules)

    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        top, spec = name.partition(".")[0], locate(name, path)
        if spec is None or top in sys.stdlib_module_names:
            return spec
        if not is_local(spec):
            sys.audit(PACKAGE_EVENT, top)
        elif isinstance(spec.loader, ExtensionFileLoader):
            Path(spec.loader.path).open("rb").close()  # loading it raises no audit event "open"
            # Compiled code cannot be loaded twice, so its package stays for the life of the process.
            self._names = {each for each in self._names if each.partition(".")[0] != top}
        elif name == top or top in self._names:
            self._names.add(name)
        if type(spec.loader) is SourceFileLoader and is_local(spec):
            spec.loader = _FromSource(name, spec.loader.path)
        return spec

    def _take_out(self) -> dict[str, ModuleType]:
        return {name: sys.modules.pop(name) for name in tuple(self._names) if name in sys.modules}


def locate(name: str, path: Sequence[str] | None = None) -> ModuleSpec | None:
    """Where an import would find a module if none of that name were loaded."""
    finders = [each for each in sys.meta_path if hasattr(each, "find_spec") and not isinstance(each, ModuleSpace)]
    return next(filter(None, (finder.find_spec(name, path) for finder in finders)), None)


def places(spec: ModuleSpec) -> list[Path]:
    """A package's folders, or a module's file."""
    found = spec.submodule_search_locations or ([spec.origin] if spec.has_location and spec.origin else [])
    return [Path(place).absolute() for place in found]


def is_local(spec: ModuleSpec) -> bool:
    return any(not is_installed(str(place / "x")) for place in places(spec))
