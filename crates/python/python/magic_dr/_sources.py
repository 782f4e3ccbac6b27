"""Brings users' code to a worker process, with hashes that change when the code does."""

import ast
import functools
import hashlib
import inspect
import io
import os
import pickle
import sys
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from types import ModuleType
from typing import Any

import cloudpickle

from . import _functions, _modules, _syntax
from ._native import BadInput
from ._plugin import DEFINED, Definition

#: A file with this suffix holds functions of a script or a notebook. Its run writes and removes it.
PICKLED = ".magic-dr-functions"


@dataclass(frozen=True, kw_only=True)
class Source(Definition):
    """A definition, and where it comes from. `Origin` in the runner describes the fields."""

    sha256: str
    file: str | None
    code: dict[str, str]
    former_code: dict[str, str] = field(default_factory=dict)


def cached(function: Callable[..., Any], parameters: dict[str, Any]) -> Callable[..., Any]:
    return functools.lru_cache(**parameters)(function)


class Pickler(cloudpickle.CloudPickler):  # type: ignore[misc]
    """It also sends a script's function that has `lru_cache`, which is otherwise sent by name."""

    def reducer_override(self, value: Any) -> Any:
        if isinstance(value, functools._lru_cache_wrapper):
            if value.__module__ == "__main__" or "<locals>" in value.__wrapped__.__qualname__:
                return cached, (value.__wrapped__, value.cache_parameters())
        return super().reducer_override(value)


def of_a_script(definition: Definition) -> Source:
    code = _functions.hashes(definition.function)
    former = _functions.former_hashes(definition.function)
    return Source(
        **vars(definition),
        sha256=_syntax.sha256(sorted(former.values())),
        file=None,
        code=code,
        former_code={} if former == code else former,
    )


def pickled(definitions: list[Definition]) -> bytes:
    functions = io.BytesIO()
    try:
        Pickler(functions).dump([of_a_script(definition) for definition in definitions])
    except Exception as error:
        raise BadInput(f"a function cannot be sent to a worker process: {error}") from error
    return pickle.dumps(([os.path.abspath(folder) for folder in sys.path], functions.getvalue()))


class Loader:
    """Loads the plugins of one run."""

    def __init__(self) -> None:
        self.usual_folders = list(sys.path)
        #: For each of the user's modules, its file and the plugin that imports it.
        self.modules: dict[str, tuple[Path, Path]] = {}

    def load(self, path: Path) -> list[Source]:
        try:
            content = path.read_bytes()
        except OSError as error:
            raise BadInput(f"cannot read the plugin {path}: {error.strerror}") from None
        if path.suffix == PICKLED:
            folders, functions = pickle.loads(content)
            sys.path[:] = dict.fromkeys(folders + sys.path)
            return pickle.loads(functions)
        # A plugin's own folder comes before those of the other plugins.
        sys.path[:] = dict.fromkeys([*self.usual_folders, str(path.parent), *sys.path])
        tree = ast.parse(content, path)
        self.own_modules(path, list(_modules.imported_names(tree)))
        definitions, loaded = run(path, content)
        # Format version 2 knows a plugin by the hash of these bytes.
        content += b"".join(file.read_bytes() for file in loaded.values())
        sha256 = hashlib.sha256(content).hexdigest()
        # The plugin may have added folders to the path, or computed the names of modules.
        files = self.own_modules(path, [*_modules.imported_names(tree), *loaded]) | loaded
        of_modules = {name: _modules.hash_of(file) for name, file in files.items()}
        sources = []
        for definition in definitions:
            tokens = _syntax.tokens(_syntax.without_other_plugins(tree, definition.name))
            code = of_modules | {"__main__": _syntax.sha256(tokens)}
            sources.append(Source(**vars(definition), sha256=sha256, file=path.name, code=code))
        return sources

    def own_modules(self, plugin: Path, names: list[str]) -> dict[str, Path]:
        """Python has one module of each name, so two plugins may not mean different ones."""
        files = _modules.closure(names)
        for name, file in files.items():
            known, other = self.modules.setdefault(name, (file, plugin))
            if other != plugin and known.resolve() != file.resolve():
                raise BadInput(
                    f"the plugin {other} imports {known}, and {plugin} imports {file}. Python "
                    f"can hold only one module named {name}, so rename one of them"
                )
        return files


def run(path: Path, content: bytes) -> tuple[list[Definition], dict[str, Path]]:
    """Runs a plugin. Gives what it defines, and the files of the user's modules that it loads."""
    known = len(DEFINED)
    module = sys.modules[f"plugin_{path.stem}"] = ModuleType(f"plugin_{path.stem}")
    module.__file__ = str(path)
    before = set(sys.modules)
    exec(compile(content, path, "exec"), vars(module))
    if len(DEFINED) == known:
        raise BadInput(f"{path} has no @magic_dr.method and no @magic_dr.problem")
    new = sorted(set(sys.modules) - before)
    # To ask a lazy module for its file in the usual way would load it, and that may fail.
    files = {name: inspect.getattr_static(sys.modules[name], "__file__", "") for name in new}
    loaded = {name: Path(file) for name, file in files.items() if _modules.is_the_users(file)}
    return DEFINED[known:], loaded
