"""Finds the user's own modules that some code imports, at once or late, without running them."""

import ast
import importlib.util
import os
import sys
from collections.abc import Iterable, Iterator, Sequence
from importlib.machinery import ModuleSpec, PathFinder
from pathlib import Path

from . import _syntax


def is_the_users(file: object) -> bool:
    """Whether a module's file is neither of Python itself, nor of an installed package."""
    library = os.path.dirname(os.__file__)
    # Windows keeps Python's compiled modules beside its library, and not within it.
    dlls = [os.path.join(home, "DLLs") for home in (os.path.dirname(library), sys.base_exec_prefix)]
    folders = (library, *dlls, os.path.dirname(__file__))
    installed = tuple(os.path.normcase(folder + os.sep) for folder in folders)
    return (
        isinstance(file, str)
        and os.path.exists(file)
        and not os.path.normcase(file).startswith(installed)
        and not {"site-packages", "dist-packages"} & set(Path(file).parts)
    )


def imported_names(tree: ast.AST, package: str = "") -> Iterator[str]:
    """All that may be a module. `from a import b` gives both `a` and `a.b`."""
    for node in ast.walk(tree):
        match node:
            case ast.Import(names):
                yield from (alias.name for alias in names)
            case ast.ImportFrom(module, names, level) if level <= len(package.split(".")):
                if level and not package:
                    continue
                parent = importlib.util.resolve_name("." * level + (module or ""), package)
                yield parent
                yield from (f"{parent}.{alias.name}" for alias in names)
            case ast.Call(
                ast.Attribute(attr="import_module") | ast.Name(id="import_module" | "__import__"),
                [ast.Constant(str(name)), *_],
            ):
                yield name


def find(name: str, folders: Sequence[str] | None) -> ModuleSpec | None:
    """It does not look among the loaded modules, where another plugin's may stand."""
    if folders is not None:
        # A namespace package would look for its parent among the loaded modules.
        return PathFinder.find_spec(name.rpartition(".")[2], list(folders))
    finders = [finder for finder in sys.meta_path if hasattr(finder, "find_spec")]
    specs = (finder.find_spec(name, None) for finder in finders)
    return next((spec for spec in specs if spec is not None), None)


def files_of(name: str) -> Iterator[tuple[str, Path]]:
    """The user's files that importing `name` runs: those of its packages, and its own."""
    parts = name.split(".")
    folders = None
    for length in range(1, len(parts) + 1):
        module = ".".join(parts[:length])
        spec = find(module, folders) if all(parts) else None
        if spec is None or spec.origin is not None and not is_the_users(spec.origin):
            return
        if spec.origin is not None:
            yield module, Path(spec.origin)
        folders = list(spec.submodule_search_locations or [])


def parsed(file: Path) -> ast.Module | None:
    try:
        return ast.parse(file.read_bytes())
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return None


def closure(names: Iterable[str]) -> dict[str, Path]:
    """The files of the user's modules among `names`, and of those that these import in turn."""
    found: dict[str, Path] = {}
    waiting = list(names)
    while waiting:
        for module, file in files_of(waiting.pop()):
            if module not in found:
                found[module] = file
                package = module if file.stem == "__init__" else module.rpartition(".")[0]
                waiting += imported_names(parsed(file) or ast.Module([], []), package)
    return found


def hash_of(file: Path) -> str:
    """A compiled module is known by its bytes."""
    tree = parsed(file)
    return _syntax.sha256(_syntax.tokens(tree) if tree else [file.read_bytes().hex()])
