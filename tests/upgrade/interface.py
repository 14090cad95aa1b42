"""What a program may rely on, as plain data. It describes whichever checkout is on the path."""

import ast
import inspect
import pkgutil
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

from fastapi.routing import iter_route_contexts
from typer.main import get_command

import stimuli
from app.cli import cli
from app.factory import create_app
from app.settings import Settings


def interface():
    routes = {
        f"{method} {route.path}": route
        for route in iter_route_contexts(create_app(Settings()).routes)
        for method in getattr(route, "methods", None) or ()
    }
    return {
        "names": dict(sorted(_names())),
        "commands": dict(_commands(get_command(cli))),
        "routes": sorted(routes),
        "queries": {
            name: sorted(set(_queries(route.dependant)))
            for name, route in sorted(routes.items())
            if getattr(route, "dependant", None)
        },
        "settings": list(Settings.model_fields),
    }


def parameters(value):
    """[name, may be given by position, may be left out] for each; None for what is not called."""
    if not (inspect.isroutine(value) or inspect.isclass(value)):
        return None
    try:
        found = inspect.signature(value).parameters.values()
    except (TypeError, ValueError):
        return None
    return [
        [p.name, p.kind < p.KEYWORD_ONLY, p.default is not p.empty or "VAR" in p.kind.name]
        for p in found
    ]


def _queries(dependant):
    yield from (parameter.alias for parameter in dependant.query_params)
    for further in dependant.dependencies:
        yield from _queries(further)


def _names():
    for module in pkgutil.walk_packages(stimuli.__path__, "stimuli."):
        source = ast.parse(Path(find_spec(module.name).origin).read_text("utf-8"))
        loaded = import_module(module.name)
        for name in {*_defined(source), *getattr(loaded, "__all__", ())}:
            yield f"{module.name}:{name}", parameters(getattr(loaded, name))
        for node in source.body:
            if isinstance(node, ast.ClassDef) and not node.name.startswith("_"):
                for member in {*_defined(node), *_set_on_self(node)}:
                    value = getattr(getattr(loaded, node.name), member, None)
                    yield f"{module.name}:{node.name}.{member}", parameters(value)


def _defined(scope):
    for node in scope.body:
        targets = getattr(node, "targets", [getattr(node, "target", node)])
        for part in (part for target in targets for part in getattr(target, "elts", [target])):
            name = getattr(part, "id", getattr(part, "name", "_"))
            if not name.startswith("_"):
                yield name


def _set_on_self(scope):
    for node in ast.walk(scope):
        stored = isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store)
        if stored and getattr(node.value, "id", "") == "self" and not node.attr.startswith("_"):
            yield node.attr


def _commands(group, prefix=""):
    for name, command in group.commands.items():
        if hasattr(command, "commands"):
            yield from _commands(command, f"{name} ")
        else:
            yield prefix + name, [o for p in command.params for o in p.opts if o.startswith("-")]
