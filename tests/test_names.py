"""A public class or type alias has a name that no other in the source has."""

import ast
import re
from collections import defaultdict
from pathlib import Path

ROOT = Path(__file__).parents[1]
SHARED = {
    # Both are released.
    "Settings": {"app/settings.py", "stimuli/demo.py"},
    # The released one is a database of impulse responses, and the server's has no plainer name.
    "Database": {"app/store/database.py", "stimuli/acoustics/measured.py"},
}


def types_defined_in(source):
    for statement in ast.parse(source).body:
        match statement:
            case ast.Assign(value=ast.Name() | ast.Call(func=ast.Name("TypeVar"))):
                pass  # A released name that forwards to a newer one, or a type variable.
            case ast.ClassDef(name) | ast.Assign([ast.Name(name)]):
                if re.fullmatch(r"[A-Z]\w*[a-z]\w*", name):
                    yield name


def test_no_two_types_share_a_name():
    homes = defaultdict(set)
    for path in (*ROOT.glob("app/**/*.py"), *ROOT.glob("stimuli/**/*.py")):
        for name in types_defined_in(path.read_bytes()):
            homes[name].add(path.relative_to(ROOT).as_posix())
    assert {name: paths for name, paths in homes.items() if len(paths) > 1} == SHARED
