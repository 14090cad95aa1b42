"""`lateralize people ...` and `lateralize reset-password`: the dashboard's accounts."""

from typing import TYPE_CHECKING, Annotated, Literal

import typer

from app.cli.console import output, print_table
from app.cli.options import DataOption, lab_at
from stimuli.errors import InputError

if TYPE_CHECKING:
    from sqlalchemy.orm import Session

    from app.settings import Settings
    from app.store.models import Account

RoleName = Literal["owner", "editor", "viewer"]
commands = typer.Typer(no_args_is_help=True, help="Say who may use the dashboard.")


@commands.command("list")
def list_people(data: DataOption = None) -> None:
    """List the accounts."""
    from app.store.people import all_accounts

    with lab_at(data) as lab, lab.database.read() as session:
        rows = [
            (one.name, one.role, "chosen" if one.password_hash else "not chosen yet")
            for one in all_accounts(session)
        ]
    print_table(("name", "role", "password"), rows)


@commands.command()
def invite(name: str, role: RoleName, data: DataOption = None) -> None:
    """Make an account, and print the one-time link that chooses its password."""
    from app.store import account, people
    from app.store.models import Role

    with lab_at(data) as lab, lab.database.write() as session:
        token = account.new_setup_token(session, people.add_account(session, name, Role(role)))
    print_setup_link(lab.settings, token, name)


@commands.command("role")
def set_role(name: str, role: RoleName, data: DataOption = None) -> None:
    """Change what someone may do."""
    from app.store import people
    from app.store.models import Role

    with lab_at(data) as lab, lab.database.write() as session:
        people.set_role(session, _named(session, name), Role(role))
    output.print(f"{name} is now: {role}.")


@commands.command()
def remove(name: str, data: DataOption = None) -> None:
    """Remove an account, which signs it out."""
    from app.store import people

    with lab_at(data) as lab, lab.database.write() as session:
        people.remove_account(session, _named(session, name))
    output.print(f"Removed {name}.")


def reset_password(
    name: Annotated[
        str | None, typer.Argument(help="Whose.", show_default="the first owner's")
    ] = None,
    data: DataOption = None,
) -> None:
    """Forget a password, and print a link to choose another. With no name, sign everyone out."""
    from app.store import account

    with lab_at(data) as lab, lab.database.write() as session:
        token = account.reset_password(session, _named(session, name) if name else None)
    print_setup_link(lab.settings, token, name)


def print_setup_link(settings: "Settings", token: str, name: str | None = None) -> None:
    from app.store.account import setup_link

    whose = f"the password of {name}" if name else "the dashboard's password"
    output.print(f"\nChoose {whose} at this link. It works once, for 24 hours:\n")
    output.print(f"  {setup_link(settings.base_url, token)}\n")


def _named(session: "Session", name: str) -> "Account":
    from app.store.people import all_accounts, find_account

    if account := find_account(session, name):
        return account
    names = ", ".join(one.name for one in all_accounts(session))
    raise InputError(f"There is no account named {name}. The accounts: {names}.")
