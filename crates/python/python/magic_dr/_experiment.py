"""Result folders."""

import json
import os
import sys
import tempfile
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, TypedDict

from . import _native, _sources
from ._arguments import is_list, keywords
from ._plugin import DEFINED, Definition, definition_of, stems
from ._replay import Code, PluginSearch, RecordedStart, loaded
from ._search import Search
from ._square import Square, solution_of

# The current folder may be a result folder, from which no code may run, so it leaves the path.
WORKER = """
import sys
sys.path = [folder for folder in sys.path if folder] + [sys.argv[1]]
from magic_dr._worker import main
main()
"""
_native.set_worker([sys.executable, "-c", WORKER, str(Path(__file__).parents[1])])

#: Where pip puts NVRTC 12, which the extra `gpu` brings, and NVRTC 13, and where PyTorch has it.
NVRTC = (
    ["nvidia/cuda_nvrtc/bin", "nvidia/cu13/bin/x86_64", "torch/lib"]
    if os.name == "nt"
    else ["nvidia/cuda_nvrtc/lib", "nvidia/cu13/lib"]
)
# The current folder is left out here too. conda keeps its libraries beside its Python.
_native.set_nvrtc_folders(
    [Path(folder, place) for folder in sys.path if os.path.isabs(folder) for place in NVRTC]
    + [Path(sys.prefix, "Library/bin" if os.name == "nt" else "lib")]
)

#: Names, or functions of a script or a notebook.
Choice = Iterable[str | Callable[..., Any]] | str | Callable[..., Any]
#: Texts by name, or entries such as "order=n".
Labels = Mapping[str, str] | Iterable[str] | str


class Record(TypedDict):
    """A row of records.csv. It also has a key for each parameter of a problem or a method."""

    formulation: str
    method: str
    order: int
    start: int
    start_seed: int
    status: str
    iterations: int
    seconds: float
    square: Square | None
    problem: str
    instance: str
    error: float | None
    device: str | None
    projections: int | None


@dataclass(frozen=True, repr=False, eq=False)
class Results:
    """A result folder. Printed, or shown in a notebook, it is Table 1.

    Attributes:
        folder: Where it is.
        records: One per start. `pandas.DataFrame(results.records)` makes a data frame of them.
    """

    folder: Path
    records: list[Record]
    _contents: dict[str, Any]

    @cached_property
    def methods(self) -> list[dict[str, Any]]:
        """The rows of methods.csv: the cost of a solution, with its interval."""
        rows = json.loads(self._contents["tables"][0])
        add_parameters(rows, self._contents)
        return rows

    @cached_property
    def pairs(self) -> list[dict[str, Any]]:
        """The rows of pairs.csv: each method beside the baseline."""
        return json.loads(self._contents["tables"][1])

    @cached_property
    def curves(self) -> list[dict[str, Any]]:
        """The rows of curves.csv: the points of every curve."""
        return json.loads(self._contents["tables"][2])

    @cached_property
    def convergence(self) -> list[dict[str, Any]]:
        """The rows of convergence.csv: the quartiles of the errors, where there is a tolerance."""
        return json.loads(self._contents["tables"][3])

    def search(self, row: Mapping[str, Any], plugin: Code | Iterable[Code] | None = None) -> Search:
        """The start of a row, at its beginning, with the folder's instance and settings.

        A plugin's row needs its code: `plugin` names the files, or gives the functions. That code
        then runs in this process. No code is ever taken from the folder.
        """
        name = row["instance"] if isinstance(row["instance"], str) else ""
        instances = self._contents["instances"]
        values, clues, content = instances[row["problem"], name] if name else (None, [], None)
        trap_detection, is_reference = self._contents["settings"] or (True, False)
        if _native.runs_in_python(row["method"], row["problem"]):
            if plugin is None:
                raise _native.BadInput(
                    "this row comes from a plugin; give its file or its functions with plugin="
                )
            start = RecordedStart(
                problem=row["problem"],
                formulation=row["formulation"],
                order=row["order"],
                values=values,
                clues=clues,
                instance=name,
                content=content,
                method=row["method"],
                start_seed=row["start_seed"],
                detect_traps=trap_detection,
            )
            return PluginSearch(start, loaded(plugin, start, self._contents["origins"]))
        return Search(
            row["order"],
            row["formulation"],
            row["method"],
            row["start_seed"],
            trap_detection=trap_detection,
            kernel="reference" if is_reference else "auto",
            problem=row["problem"],
            clues=dict(clues),
            values=values,
        )

    def __repr__(self) -> str:
        return self._contents["text"]

    def _repr_html_(self) -> str:
        return self._contents["html"]


def unswept_built_in_keys(methods: dict[str, dict[str, Any]]) -> set[str]:
    uses = Counter(key for values in methods.values() for key in values)
    built_in = [name for name in methods if not _native.runs_in_python(name, "magic")]
    return {key for name in built_in for key in methods[name] if uses[key] == 1}


def add_parameters(rows: list[dict[str, Any]], contents: dict[str, Any]) -> None:
    """Gives the rows a column for each parameter of their problems and methods.

    It has the name of the parameter. If that is taken, it begins with `problem_` or `method_`.
    The number of a built-in method, as in `relaxed-0.5`, gets a column only in a sweep.
    """
    parameters = {kind: contents[f"{kind}_parameters"] for kind in ("problem", "method")}
    keys = {kind: set().union(*by_name.values()) for kind, by_name in parameters.items()}
    keys["method"] -= unswept_built_in_keys(parameters["method"])
    taken = {*Record.__annotations__, *(rows[0] if rows else ()), *keys["problem"] & keys["method"]}
    for kind, by_name in parameters.items():
        for key in sorted(keys[kind]):
            column = f"{kind}_{key}" if key in taken else key
            for row in rows:
                row[column] = by_name.get(row[kind], {}).get(key)


def with_listed_labels(given: Mapping[str, Any]) -> dict[str, Any]:
    listed = dict(given)
    for keyword in ("label", "latex_label"):
        if isinstance(given.get(keyword), Mapping):
            listed[keyword] = [f"{name}={text}" for name, text in given[keyword].items()]
    return listed


def load(
    folder: str | os.PathLike[str],
    *,
    measure: str | None = None,
    restarts: bool | None = None,
    label: Labels | None = None,
) -> Results:
    """Opens a result folder of any release, or a records file. It changes nothing there.

    The keywords say how the methods are compared and named, as in `magic-dr report`.
    """
    return results_of(folder, _native.load(folder, keywords(with_listed_labels(locals()))))


def results_of(folder: str | os.PathLike[str], contents: dict[str, Any]) -> Results:
    for record in contents["records"]:
        if record["square"] is not None:
            record["square"] = solution_of(record["square"], record["order"])
    add_parameters(contents["records"], contents)
    return Results(Path(folder), contents["records"], contents)


def own_functions(kind: str, choice: Any, by_name: bool) -> tuple[list[str], list[Definition]]:
    """The names of a choice, and the functions of this process that it gives or names."""
    names: list[str] = []
    used: dict[str, Definition] = {}
    for item in choice if is_list(choice) else [choice]:
        definition = definition_of(kind, item) if callable(item) else None
        if definition and used.setdefault(definition.name, definition).function is not item:
            raise _native.BadInput(f"two functions are named {definition.name!r}")
        names.append(definition.name if definition else str(item))
    named = stems(",".join(names)) if by_name else set()
    for definition in reversed(DEFINED):
        if definition.kind == kind and definition.name in named:
            used.setdefault(definition.name, definition)
    return names, list(used.values())


def experiment(
    orders: Iterable[int] | int | str | None = None,
    out: str | os.PathLike[str] | None = None,
    *,
    problems: Choice | None = None,
    instances: Iterable[str | os.PathLike[str]] | str | os.PathLike[str] | None = None,
    sample: int | None = None,
    plugin: Iterable[str | os.PathLike[str]] | str | os.PathLike[str] | None = None,
    accept_edits: bool | None = None,
    read_as: str | None = None,
    field: int | None = None,
    formulations: Iterable[str] | str | None = None,
    methods: Choice | None = None,
    baseline: str | None = None,
    starts: int | None = None,
    time_limit: float | str | None = None,
    max_iterations: int | str | None = None,
    budget: float | str | None = None,
    trap_detection: bool | None = None,
    seed: int | None = None,
    threads: int | None = None,
    kernel: str | None = None,
    gpu: bool | None = None,
    config: str | os.PathLike[str] | None = None,
    shard: str | None = None,
    measure: str | None = None,
    restarts: bool | None = None,
    label: Labels | None = None,
    latex_label: Labels | None = None,
) -> Results:
    """Runs the experiment into the folder `out`, or continues it there, as `magic-dr` does.

    The keywords are its options, with its defaults: orders 3 to 16, 100 starts, and a `budget` of
    five minutes, after which starts may be open. Progress goes to standard error. Ctrl-C saves
    everything and raises KeyboardInterrupt.

    `methods` and `problems` may hold your own functions, or the names that `method` and `problem`
    gave them.
    """
    given = dict(locals())
    functions = []
    for kind in ("methods", "problems"):
        if given[kind] is not None:
            given[kind], used = own_functions(kind, given[kind], by_name=plugin is None)
            functions += used
    with tempfile.TemporaryDirectory() as scratch:
        if functions:
            file = Path(scratch, "own" + _sources.PICKLED)
            file.write_bytes(_sources.pickled(functions))
            files: Any = plugin
            if not is_list(plugin):
                files = [] if plugin is None else [plugin]
            given["plugin"] = [*files, file]
        folder, closing, contents = _native.experiment(keywords(with_listed_labels(given)))
    print(closing, file=sys.stderr)
    return results_of(folder, contents)
