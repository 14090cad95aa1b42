"""A program written against a release finds every name, argument, option and route that it used."""

from importlib import import_module

import pytest

from tests.support.released import each_release
from tests.upgrade.interface import interface, parameters


@pytest.fixture(scope="module")
def present():
    return interface()


def still_takes(before, after):
    """Whether every call that fitted the parameters `before` fits those `after`."""
    by_position = [[name for name, positional, _ in each if positional] for each in (before, after)]
    required = [{name for name, _, optional in each if not optional} for each in (before, after)]
    return (
        by_position[1][: len(by_position[0])] == by_position[0]
        and {name for name, *_ in before} <= {name for name, *_ in after}
        and required[1] <= required[0]
    )


@each_release
def test_every_public_name_of_the_generator_is_there_and_takes_the_same_calls(release, present):
    broken = []
    for place, before in release.read("interface.json")["names"].items():
        module, _, path = place.partition(":")
        value = import_module(module)
        try:
            for name in path.split("."):
                value = getattr(value, name)
        except AttributeError:
            # A field, or an attribute of instances, is not one of the class.
            fields = getattr(value, "model_fields", getattr(value, "__dataclass_fields__", ()))
            if name not in fields and place not in present["names"]:
                broken.append(place)
            continue
        if before is not None and not still_takes(before, parameters(value) or []):
            broken.append(place)
    assert broken == []


@each_release
def test_every_command_option_route_and_setting_is_there(release, present):
    released = release.read("interface.json")
    for command, options in released["commands"].items():
        assert set(options) <= set(present["commands"][command]), command
    assert set(released["routes"]) <= set(present["routes"])
    assert set(released["settings"]) <= set(present["settings"])
    for route, parameters_of_query in released.get("queries", {}).items():
        assert set(parameters_of_query) <= set(present["queries"][route]), route
