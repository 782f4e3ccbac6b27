"""Finds the source of a lambda, which has no lines of its own."""

import ast
import functools
import inspect
from collections.abc import Iterator
from contextlib import suppress
from types import CodeType


def all_code(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from all_code(constant)


@functools.lru_cache(maxsize=1)
def lambdas_of(source: str) -> tuple[list[ast.Lambda], list[CodeType]]:
    """The lambdas of a file, as syntax and as code."""
    trees = [node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Lambda)]
    compiled = all_code(compile(source, "<source>", "exec", dont_inherit=True))
    return trees, [code for code in compiled if code.co_name == "<lambda>"]


def syntax_tree(code: CodeType) -> ast.expr | None:
    """Where a line has several lambdas, it holds them all, and the index of this one."""
    with suppress(OSError, SyntaxError, ValueError, IndexError, RecursionError):
        trees, codes = lambdas_of("".join(inspect.findsource(code)[0]))
        beside: list[ast.expr] = [tree for tree in trees if tree.lineno == code.co_firstlineno]
        if len(beside) == 1:
            return beside[0]
        on_the_line = [other for other in codes if other.co_firstlineno == code.co_firstlineno]
        return ast.Tuple([*beside, ast.Constant(on_the_line.index(code))], ast.Load())
    return None
