"""What the import contracts do not check: circles of modules, what tests import, and where they lie."""

import ast
from graphlib import TopologicalSorter

import pytest

from tests.support import ROOT


def imports(*folders):
    """Each module's name and everything that it imports, inside functions too."""
    found = {}
    for path in (path for folder in folders for path in (ROOT / folder).rglob("*.py")):
        names = found.setdefault(
            ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"), set()
        )
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                names |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                for alias in node.names:
                    inner = ROOT.joinpath(*node.module.split("."), alias.name)
                    is_module = inner.with_suffix(".py").is_file() or inner.is_dir()
                    names.add(f"{node.module}.{alias.name}" if is_module else node.module)
    return found


def test_no_modules_import_each_other_in_a_circle():
    graph = imports("fieldlog", "engine")
    order = list(TopologicalSorter(graph).static_order())  # raises, naming the circle
    assert order.index("fieldlog.records.base") < order.index("fieldlog.journal.store")


@pytest.mark.parametrize(("folder", "other"), [("tests", "benchmarks"), ("benchmarks", "tests")])
def test_tests_and_benchmarks_do_not_import_each_other(folder, other):
    assert [
        name for name, used in imports(folder).items() if other in {each.split(".")[0] for each in used}
    ] == []


def folders_with(pattern, top):
    return {path.parent.relative_to(ROOT / top) for path in (ROOT / top).rglob(pattern)}


def test_the_folders_of_tests_mirror_the_packages():
    packages = folders_with("__init__.py", "fieldlog") | {
        "engine" / folder for folder in folders_with("__init__.py", "engine")
    }
    tested = folders_with("test_*.py", "tests")
    assert tested - packages == set(), "these folders are named after no package"
    assert {package for package in packages if len(package.parts) == 1} - tested == set(), "these have none"


def test_the_engines_tests_do_not_import_the_application():
    used = {name.split(".")[0] for names in imports("tests/engine").values() for name in names}
    assert "engine" in used and "fieldlog" not in used
