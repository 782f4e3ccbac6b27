"""What code says, without its comments, docstrings and layout, in any version of Python."""

import ast
import hashlib
from collections.abc import Iterable, Iterator

#: Fields of the syntax tree that say nothing about what the code does.
WITHOUT_MEANING = {"ctx", "kind", "type_comment", "type_ignores"}


class Token(str):
    """A part of the output of `tokens`, as opposed to a text in the tree."""


def sha256(parts: Iterable[str]) -> str:
    return hashlib.sha256("\0".join(parts).encode(errors="backslashreplace")).hexdigest()


def is_docstring(node: object) -> bool:
    return isinstance(node, ast.Expr) and isinstance(getattr(node.value, "value", None), str)


def decorated_name(node: object) -> str | None:
    """The name in `magic_dr.method("name")` or `magic_dr.problem("name")`."""
    match node:
        case ast.Call(
            ast.Attribute(attr="method" | "problem") | ast.Name(id="method" | "problem"),
            [ast.Constant(str(name))],
        ):
            return name.lower()
    return None


def fields(node: ast.AST) -> Iterator[tuple[str, object]]:
    """Empty fields are left out, since each version of Python adds some. So is a plugin's label."""
    for name, value in ast.iter_fields(node):
        if name == "keywords" and decorated_name(node) is not None:
            value = [keyword for keyword in value if keyword.arg != "label"]
        if name not in WITHOUT_MEANING and value is not None and value != []:
            yield name, value


def tokens(tree: object) -> Iterator[str]:
    """It keeps a stack of its own, since a long sum is a tree too deep for recursion."""
    waiting: list[object] = [tree]
    while waiting:
        node = waiting.pop()
        if isinstance(node, Token):
            yield node
        elif isinstance(node, ast.Constant):
            yield ascii(node.value)
        elif isinstance(node, ast.AST):
            yield type(node).__name__
            parts = [part for name, value in fields(node) for part in (Token(name), value)]
            waiting += [Token(")"), *reversed(parts)]
        elif isinstance(node, list):
            waiting += [Token("]"), *(item for item in reversed(node) if not is_docstring(item))]
        else:
            yield ascii(node)


def plugin_name(statement: ast.stmt) -> str | None:
    """The name that a decorator gives a function."""
    decorators = statement.decorator_list if isinstance(statement, ast.FunctionDef) else []
    return next(filter(None, map(decorated_name, decorators)), None)


def without_other_plugins(tree: ast.Module, name: str) -> ast.Module:
    """The file without the other methods and problems that it defines, unless it uses them."""
    others = [statement for statement in tree.body if plugin_name(statement) not in (None, name)]
    # The plugin may be one of those under a second name, and then nothing is known to be unused.
    while any(plugin_name(statement) == name for statement in tree.body):
        kept = ast.Module([statement for statement in tree.body if statement not in others], [])
        used = {node.id for node in ast.walk(kept) if isinstance(node, ast.Name)}
        unused = [statement for statement in others if getattr(statement, "name", "") not in used]
        if unused == others:
            return kept
        others = unused
    return tree


def caches(tree: ast.AST) -> set[str]:
    """The names of the containers that the code fills in itself."""
    names = set()
    for node in ast.walk(tree):
        match node:
            case ast.Subscript(ast.Name(name), _, ast.Store()):
                names.add(name)
            case ast.Call(ast.Attribute(ast.Name(name), "add" | "append" | "setdefault")):
                names.add(name)
    return names
