"""Refusals that say which field is at fault, so that a form can show them beside it."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from stimuli.errors import InputError


class FieldError(InputError):
    """What is wrong, by the name of each field. A form puts its label in the name's place."""

    def __init__(self, problems: Mapping[str, str]) -> None:
        super().__init__(problems)
        self.problems = dict(problems)

    def __str__(self) -> str:
        return "\n".join(": ".join(filter(None, each)) for each in self.problems.items())


@contextmanager
def about(*fields: str) -> Iterator[None]:
    """Lay any refusal from within on these fields, unless it already names its own."""
    try:
        yield
    except FieldError:
        raise
    except InputError as error:
        raise FieldError(dict.fromkeys(fields, str(error))) from None


def in_plain_words(error: Mapping[str, object]) -> str:
    """One of pydantic's errors, as a sentence for someone who has never seen the model."""
    context = error.get("ctx")
    facts = dict(context) if isinstance(context, Mapping) else {}
    facts = {name: f"{x:g}" if isinstance(x, float) else x for name, x in facts.items()}
    if wording := _WORDINGS.get(str(error["type"])):
        return wording.format(given=f"“{str(error['input'])[:40]}”", **facts)
    return str(error["msg"]).removeprefix("Value error, ").removesuffix(".") + "."


_WORDINGS = {
    "extra_forbidden": "There is no such setting.",
    **dict.fromkeys(
        ("int_parsing", "int_type", "int_from_float"), "{given} is not a whole number."
    ),
    **dict.fromkeys(("float_parsing", "float_type", "finite_number"), "{given} is not a number."),
    **dict.fromkeys(("bool_parsing", "bool_type"), "{given} is neither yes nor no."),
    **dict.fromkeys(("enum", "literal_error"), "{given} is not one of {expected}."),
    "int_parsing_size": "{given} is too large.",
    "greater_than": "It must be above {gt}.",
    "greater_than_equal": "It must be at least {ge}.",
    "less_than": "It must be below {lt}.",
    "less_than_equal": "It must be at most {le}.",
    "string_too_short": "It must not be empty.",
    "string_too_long": "It can have at most {max_length:,} characters.",
    "string_pattern_mismatch": "{given} is not allowed here.",
    "too_short": "It needs at least {min_length}.",
    "too_long": "It can have at most {max_length}, and has {actual_length}.",
}
