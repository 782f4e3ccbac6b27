"""Knows a function of a script or a notebook by its code, and by all that it names."""

import ast
import dataclasses
import dis
import enum
import functools
import inspect
import os
import pickle
import sys
import textwrap
from collections.abc import Iterator
from contextlib import suppress
from tokenize import TokenError
from types import CodeType, FunctionType, MethodType, ModuleType
from typing import Any

import numpy as np

from . import _lambdas, _modules, _syntax
from ._lambdas import all_code

#: What Python itself keeps in a class.
BOOKKEEPING = {
    *("__module__", "__qualname__", "__doc__", "__dict__", "__weakref__", "__annotations__"),
    *("__firstlineno__", "__static_attributes__", "__slotnames__", "__match_args__", "_abc_impl"),
    *("__dataclass_fields__", "__dataclass_params__", "__annotate_func__", "__replace__"),
    "__annotations_cache__",
}
#: What it also keeps there, in a form that depends on its version.
MORE_BOOKKEEPING = {
    *("__orig_bases__", "__parameters__", "__type_params__", "__classdictcell__", "__annotate__"),
    *("__protocol_attrs__", "__non_callable_proto_members__"),
}
LIBRARY = os.path.dirname(os.__file__) + os.sep


def hashes(function: object) -> dict[str, str]:
    """The hash of the function, under `__main__`, and of each of the user's modules it uses."""
    return PortableWalk().hashes(function)


def former_hashes(function: object) -> dict[str, str]:
    """The hashes that format version 3 has. Some depend on the version of Python."""
    return Walk().hashes(function)


def is_foreign(definition: FunctionType | type) -> bool:
    """Whether it belongs to Python or to an installed package."""
    module = sys.modules.get(definition.__module__)
    if module is None or definition.__module__ == "__main__":
        return False
    return not _modules.is_the_users(getattr(module, "__file__", None))


def syntax_tree(code: CodeType) -> ast.FunctionDef | None:
    """A lambda has no lines of its own, and code that was typed at a prompt has no source."""
    with suppress(OSError, SyntaxError, IndexError, RecursionError, TokenError):
        tree = ast.parse(textwrap.dedent(inspect.getsource(code))).body[0]
        if isinstance(tree, ast.FunctionDef) and tree.name == code.co_name:
            return tree
    return None


class Walk:
    """One walk through all that a function names."""

    def __init__(self) -> None:
        #: The objects on the way to the present one, and the definitions that were visited.
        self.entered: set[int] = set()
        self.modules: set[str] = set()

    def hashes(self, function: object) -> dict[str, str]:
        own = _syntax.sha256(self.tokens(function))
        files = _modules.closure(self.modules)
        return {"__main__": own} | {name: _modules.hash_of(file) for name, file in files.items()}

    def syntax_tree(self, code: CodeType) -> ast.AST | None:
        return syntax_tree(code)

    def tokens(self, value: Any) -> Iterator[str]:
        if value is None or isinstance(value, str | bytes | int | float | complex):
            yield ascii(value.item() if isinstance(value, np.generic) else value)
        elif id(value) in self.entered:
            yield getattr(value, "__name__", "again")
        else:
            self.entered.add(id(value))
            yield from self.of_object(value)
            yield ";"
            if not isinstance(value, FunctionType | type):
                self.entered.remove(id(value))

    def of_object(self, value: Any) -> Iterator[str]:
        if isinstance(value, ModuleType):
            self.modules.add(value.__name__)
            yield value.__name__
        elif isinstance(value, FunctionType):
            yield from self.of_function(value)
        elif isinstance(value, type):
            yield from self.of_class(value)
        elif isinstance(value, set | frozenset):
            yield from sorted("".join(type(self)().tokens(item)) for item in value)
        elif isinstance(value, list | tuple | dict):
            for item in value.items() if isinstance(value, dict) else value:
                yield from self.tokens(item)
        elif isinstance(value, np.ndarray) and value.dtype != object:
            yield from (str(value.dtype), str(value.shape), value.tobytes().hex())
        elif (parts := parts_of(value)) is not None:
            yield from self.tokens(parts)
        else:
            yield type(value).__qualname__
            with suppress(Exception):
                yield pickle.dumps(value, protocol=4).hex()

    def of_function(self, function: FunctionType) -> Iterator[str]:
        if is_foreign(function):
            yield function.__qualname__
            return
        tree = self.syntax_tree(function.__code__)
        yield from _syntax.tokens(tree) if tree else self.of_bytecode(function.__code__)
        named = {
            name: function.__globals__[name]
            for code in all_code(function.__code__)
            for name in code.co_names
            if name in function.__globals__
        }
        cells = function.__closure__ or ()
        for name, cell in zip(function.__code__.co_freevars, cells, strict=True):
            with suppress(ValueError):
                named[name] = cell.cell_contents
        if tree:
            self.modules.update(_modules.imported_names(tree))
            for name in _syntax.caches(tree):
                if isinstance(named.get(name), dict | list | set):
                    del named[name]
        values = [named[name] for name in sorted(named)]
        yield from self.tokens([function.__defaults__, function.__kwdefaults__, values])

    def of_bytecode(self, outermost: CodeType) -> Iterator[str]:
        for code in all_code(outermost):
            for instruction in dis.get_instructions(code):
                if instruction.opname == "IMPORT_NAME":
                    self.modules.add(instruction.argval)
                if instruction.opname not in ("NOP", "EXTENDED_ARG"):
                    yield instruction.opname
                    is_jump = instruction.opcode in dis.hasjrel + dis.hasjabs
                    if not is_jump and not isinstance(instruction.argval, CodeType):
                        yield from self.tokens(instruction.argval)

    def of_class(self, cls: type) -> Iterator[str]:
        yield cls.__name__
        if is_foreign(cls):
            return
        yield from self.tokens([cls.__bases__, sorted(self.members(cls).items())])

    def members(self, cls: type) -> dict[str, Any]:
        members = {name: member for name, member in vars(cls).items() if name not in BOOKKEEPING}
        if dataclasses.is_dataclass(cls):
            return {name: member for name, member in members.items() if not is_generated(member)}
        return members


class PortableWalk(Walk):
    """It leaves out what each version of Python writes in its own way."""

    def syntax_tree(self, code: CodeType) -> ast.AST | None:
        return _lambdas.syntax_tree(code) if code.co_name == "<lambda>" else syntax_tree(code)

    def tokens(self, value: Any) -> Iterator[str]:
        if isinstance(value, enum.Enum):
            value = [type(value), value._value_]
        elif isinstance(value, tuple) and hasattr(value, "_fields") and not is_foreign(type(value)):
            value = [type(value), *value]
        return super().tokens(value)

    def members(self, cls: type) -> dict[str, Any]:
        members = {
            name: member
            for name, member in vars(cls).items()
            if name not in BOOKKEEPING | MORE_BOOKKEEPING
        }
        fields = declared_fields(cls)
        if fields is None:
            return members
        return {
            name: member
            for name, member in members.items()
            if name not in fields and is_written_by_the_user(name, member)
        } | {"the fields": list(fields.items())}


def declared_fields(cls: type) -> dict[str, Any] | None:
    """The names and values from which Python has made an enum, a named tuple or a dataclass."""
    if issubclass(cls, enum.Enum):
        return {name: member._value_ for name, member in cls.__members__.items()}
    if issubclass(cls, tuple) and "_fields" in vars(cls):
        return {name: vars(cls)["_field_defaults"].get(name, ...) for name in vars(cls)["_fields"]}
    if not dataclasses.is_dataclass(cls):
        return None
    fields = {}
    for field in dataclasses.fields(cls):
        defaults = [field.default, field.default_factory]
        given = [default for default in defaults if default is not dataclasses.MISSING]
        fields[field.name] = [field.init, field.compare, *given]
    return fields


def is_written_by_the_user(name: str, member: Any) -> bool:
    """Whether a member of an enum, a named tuple or a dataclass stands in its source."""
    function = member.__func__ if isinstance(member, staticmethod | classmethod) else member
    if isinstance(function, FunctionType):
        code = inspect.unwrap(function).__code__
        is_generated = name.startswith("__") and syntax_tree(code) is None
        return not is_generated and not code.co_filename.startswith(LIBRARY)
    return not (name.startswith("_") and name.endswith("_"))


def is_generated(member: Any) -> bool:
    """Whether it is a method that `dataclass` wrote."""
    code = getattr(inspect.unwrap(member), "__code__", None) if callable(member) else None
    return code is not None and getattr(code, "co_qualname", "").startswith("__create_fn__")


def parts_of(value: Any) -> list[Any] | None:
    """What a wrapper of functions, or an object of the user's own class, is made of."""
    if isinstance(value, MethodType):
        return [value.__func__, value.__self__]
    if isinstance(value, functools.partial | functools.partialmethod):
        return [value.func, value.args, sorted(value.keywords.items())]
    if isinstance(value, property):
        return [value.fget, value.fset]
    if isinstance(value, functools.cached_property):
        return [value.func]
    if not is_foreign(type(value)):
        state = dict(getattr(value, "__dict__", {}))
        for name, member in inspect.getmembers(type(value)):
            if isinstance(member, functools.cached_property):
                state.pop(name, None)
            elif inspect.ismemberdescriptor(member):
                state[name] = getattr(value, name, None)
        return [type(value), sorted(state.items())]
    # Static methods, `lru_cache` and `numba.njit` have one of these, and their caches do not count.
    for name in ("py_func", "pyfunc", "__wrapped__"):
        if callable(wrapped := getattr(value, name, None)):
            return [wrapped]
    return None
