"""Brings users' code to a worker process, with a hash that changes when the code does."""

import hashlib
import inspect
import os
import pickle
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import cloudpickle

from ._native import BadInput
from ._plugin import DEFINED, Definition

#: A file with this suffix holds functions of a script or a notebook. Its run writes and removes it.
PICKLED = ".magic-dr-functions"


@dataclass(frozen=True)
class Source(Definition):
    sha256: str
    file: str | None


def is_the_users(module: object) -> bool:
    """Neither of Python itself, nor of an installed package."""
    file = getattr(module, "__file__", None)
    installed = (os.path.dirname(os.__file__), os.path.dirname(__file__))
    return (
        isinstance(file, str)
        and not file.startswith(installed)
        and not {"site-packages", "dist-packages"} & set(Path(file).parts)
    )


def names_in(code: CodeType) -> set[str]:
    inner = (names_in(one) for one in code.co_consts if isinstance(one, CodeType))
    return set(code.co_names).union(*inner)


def content(value: Any, seen: set[int]) -> Iterator[bytes]:
    """A function, with the functions and the values that it names."""
    if isinstance(value, FunctionType | type):
        module = sys.modules.get(value.__module__)
        yield value.__qualname__.encode()
        is_foreign = value.__module__ != "__main__" and module and not is_the_users(module)
        if id(value) in seen or is_foreign:
            return
        seen.add(id(value))
        if isinstance(value, type):
            parts = [one for name, one in vars(value).items() if name != "__firstlineno__"]
        else:
            names = sorted(names_in(value.__code__) & value.__globals__.keys())
            parts = [value.__code__, value.__defaults__, value.__kwdefaults__]
            parts += [cell.cell_contents for cell in value.__closure__ or ()]
            parts += [value.__globals__[name] for name in names]
        yield from content(parts, seen)
    elif isinstance(value, CodeType):
        yield value.co_code
        yield from content([value.co_consts, value.co_names], seen)
    elif isinstance(value, ModuleType):
        yield Path(inspect.getfile(value)).read_bytes() if is_the_users(value) else b""
    elif isinstance(value, set | frozenset):
        yield from sorted(b"".join(content(item, seen)) for item in value)
    elif isinstance(value, list | tuple | dict):
        for item in value.items() if isinstance(value, dict) else value:
            yield from content(item, seen)
        yield b";"
    else:
        try:
            yield pickle.dumps(value, protocol=4)
        except Exception:
            yield type(value).__qualname__.encode()


def pickled(definitions: list[Definition]) -> bytes:
    hashes = [hashlib.sha256(b"".join(content(one.function, set()))) for one in definitions]
    sources = [
        Source(**vars(one), sha256=h.hexdigest(), file=None)
        for one, h in zip(definitions, hashes, strict=True)
    ]
    try:
        return pickle.dumps(([os.path.abspath(p) for p in sys.path], cloudpickle.dumps(sources)))
    except Exception as error:
        raise BadInput(f"a function cannot be sent to a worker process: {error}") from error


def load(path: Path) -> list[Source]:
    """The hash of a file covers the user's own modules that it imports."""
    try:
        source = path.read_bytes()
    except OSError as error:
        raise BadInput(f"cannot read the plugin {path}: {error.strerror}") from None
    if path.suffix == PICKLED:
        sys.path[:], functions = pickle.loads(source)
        return pickle.loads(functions)
    known, modules = len(DEFINED), set(sys.modules)
    module = sys.modules[f"plugin_{path.stem}"] = ModuleType(f"plugin_{path.stem}")
    module.__file__ = str(path)
    sys.path.append(str(path.parent))
    exec(compile(source, path, "exec"), vars(module))
    if len(DEFINED) == known:
        raise BadInput(f"{path} has no @magic_dr.method and no @magic_dr.problem")
    imported = (sys.modules[name] for name in sorted(set(sys.modules) - modules))
    for other in imported:
        if other is not module and is_the_users(other):
            source += Path(inspect.getfile(other)).read_bytes()
    return [
        Source(**vars(one), sha256=hashlib.sha256(source).hexdigest(), file=path.name)
        for one in DEFINED[known:]
    ]
