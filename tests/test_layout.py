"""The layout in docs/development.md: which package may use which, and how."""

import ast
import graphlib
import subprocess
import sys

import grimp
import pytest
from support import ROOT

from aerorel import labs

# From the top down. Each imports only from the rows below its own.
LAYERS = [
    {"aerorel.__main__"},
    {"aerorel.cli", "aerorel_widgets"},
    {"aerorel.classroom"},
    {"aerorel.labs"},
    set(labs.PACKAGES),
    {"aerorel.answers"},
    {"aerorel.textbook"},
    {"aerorel.safety"},
    {"aerorel.ageing", "aerorel.allocation", "aerorel.estimation", "aerorel.plots"},
    {"aerorel.scheme"},
    {"aerorel.engine"},
    {"aerorel.render"},
    {"aerorel.settings"},
    {"aerorel.base"},
    {"aerorel.limits"},
    {"aerorel.errors"},
]
FILES = {
    ".".join(path.relative_to(folder).with_suffix("").parts).removesuffix(".__init__"): path
    for folder in (ROOT / "src", ROOT / "widgets")
    for path in sorted(folder.rglob("*.py"))
    if "book_assets" not in path.parts
}
TREES = {name: ast.parse(path.read_text(encoding="utf-8")) for name, path in FILES.items()}
# Python's, IPython's and numpy's own, which only look private.
PROTOCOLS = ("_repr_", "_render_traceback_", "_ipython_", "_replace", "_fields", "_asdict")


@pytest.fixture(scope="module")
def imports():
    """All of them, those inside a function or only for types too."""
    return grimp.build_graph("aerorel", "aerorel_widgets", cache_dir=None)


def package_of(module):
    parts = module.split(".")
    return ".".join(parts[:2]) if parts[0] == "aerorel" else parts[0]


def test_imports_run_only_downwards(imports):
    assert imports.find_children("aerorel") | {"aerorel_widgets"} == set().union(*LAYERS)
    assert imports.find_illegal_dependencies_for_layers(LAYERS) == set()


def test_the_library_does_not_reach_upwards_through_its_own_front(imports):
    """`from aerorel import Element` would hide which package is meant."""
    users = imports.find_modules_that_directly_import("aerorel")
    assert {package_of(module) for module in users} <= {"aerorel_widgets"}


def test_the_classroom_and_the_commands_name_no_lab(imports):
    for name in TREES:
        if package_of(name) in ("aerorel.classroom", "aerorel.cli", "aerorel.answers"):
            used = set(map(package_of, imports.find_modules_directly_imported_by(name)))
            texts = {node.value for node in ast.walk(TREES[name]) if isinstance(node, ast.Constant)}
            assert used.isdisjoint(labs.PACKAGES), name
            assert texts.isdisjoint([*labs.titles(), *labs.titles().values()]), name


def test_modules_load_in_any_order():
    """No module needs, as it loads, another that needs it. Nor does one import after its code."""
    needs = {name: set() for name in TREES}
    for name, tree in TREES.items():
        defined = False
        for node in tree.body:
            defined |= isinstance(node, ast.FunctionDef | ast.ClassDef)
            if isinstance(node, ast.ImportFrom) and node.module in TREES:
                assert not defined, f"{name} imports {node.module} after its own code"
                for alias in node.names:
                    whole = f"{node.module}.{alias.name}"
                    needs[name].add(whole if whole in TREES else node.module)
    assert len(list(graphlib.TopologicalSorter(needs).static_order())) == len(TREES)


def is_private(name):
    return name.startswith("_") and not name.endswith("__") and not name.startswith(PROTOCOLS)


def private_names(tree):
    """The private names that a module defines, and those that it takes from some object."""
    defined, used = set(), set()
    for node in ast.walk(tree):
        match node:
            case ast.FunctionDef(name=name) | ast.ClassDef(name=name):
                defined.add(name)
            case ast.Name(id=name, ctx=ast.Store()):
                defined.add(name)
            case ast.Attribute(value=ast.Name(id="self"), attr=name, ctx=ast.Store()):
                defined.add(name)
            case ast.Attribute(attr=name) | ast.alias(name=name):
                used.add(name)
    return set(filter(is_private, defined)), set(filter(is_private, used))


def test_no_private_name_is_used_across_packages():
    names = {module: private_names(tree) for module, tree in TREES.items()}
    owners = {}
    for module, (defined, _) in names.items():
        for name in defined:
            owners.setdefault(name, set()).add(package_of(module))
    trespasses = [
        f"{module} uses {name}"
        for module, (_, used) in names.items()
        for name in used
        if name in owners and package_of(module) not in owners[name]
    ]
    assert trespasses == []


def test_what_is_slow_to_load_waits_until_it_is_needed():
    code = (
        "import sys, aerorel, aerorel.labs; aerorel.labs.registry()\n"
        "aerorel.parse('A & (B | C)', dict.fromkeys('ABC', 0.1)).measures(1)\n"
        "print(*sys.modules)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    slow = {"scipy", "sympy", "matplotlib", "pygraphviz", "oxidd", "ipywidgets", "IPython"}
    assert slow.intersection(loaded) == set()
