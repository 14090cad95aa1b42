"""`lateralize people ...` and `lateralize reset-password`: the dashboard's accounts."""

from typing import Annotated

import typer
from sqlalchemy.orm import Session

from app.cli.console import output, print_table
from app.cli.options import DataOption, lab_at
from app.settings import Settings
from app.store import account
from app.store.models import Account, Role
from app.store.people import add_account, all_accounts, find_account, remove_account, set_role
from stimuli.errors import InputError

people = typer.Typer()


@people.command("list")
def list_people(data: DataOption = None) -> None:
    """List the accounts."""
    with lab_at(data) as lab, lab.database.read() as session:
        rows = [
            (one.name, one.role, "chosen" if one.password_hash else "not chosen yet")
            for one in all_accounts(session)
        ]
    print_table(("name", "role", "password"), rows)


@people.command()
def invite(name: str, role: Role, data: DataOption = None) -> None:
    """Make an account, and print the one-time link that chooses its password."""
    with lab_at(data) as lab, lab.database.write() as session:
        token = account.new_setup_token(session, add_account(session, name, role))
    print_setup_link(lab.settings, token, name)


@people.command("role")
def change_role(name: str, role: Role, data: DataOption = None) -> None:
    """Change what someone may do."""
    with lab_at(data) as lab, lab.database.write() as session:
        set_role(session, _named(session, name), role)
    output.print(f"{name} is now: {role}.")


@people.command()
def remove(name: str, data: DataOption = None) -> None:
    """Remove an account, which signs it out."""
    with lab_at(data) as lab, lab.database.write() as session:
        remove_account(session, _named(session, name))
    output.print(f"Removed {name}.")


def reset_password(
    name: Annotated[
        str | None, typer.Argument(help="Whose.", show_default="the first owner's")
    ] = None,
    data: DataOption = None,
) -> None:
    with lab_at(data) as lab, lab.database.write() as session:
        token = account.reset_password(session, _named(session, name) if name else None)
    print_setup_link(lab.settings, token, name)


def print_setup_link(settings: Settings, token: str, name: str | None = None) -> None:
    whose = f"the password of {name}" if name else "the dashboard's password"
    output.print(f"\nChoose {whose} at this link. It works once, for 24 hours:\n")
    output.print(f"  {account.setup_link(settings.base_url, token)}\n")


def _named(session: Session, name: str) -> Account:
    if found := find_account(session, name):
        return found
    names = ", ".join(one.name for one in all_accounts(session))
    raise InputError(f"There is no account named {name}. The accounts: {names}.")
