"""What an installation gives out, as plain data, through its commands and routes alone.

The recorder calls this on a release, and the tests on the present code. A table becomes
{"columns": {NAME: cells}}, with the columns in their order.
"""

import csv
import io
import json
import random
import re
import secrets
from hashlib import sha256
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch
from zipfile import ZipFile

from openpyxl import load_workbook
from rich.console import Console, ConsoleDimensions
from typer.testing import CliRunner

from app.cli import cli

PASSWORD = "correct horse battery"
TABLES = ("responses", "volunteers", "training", "checks")


def lateralize(settings, *arguments):
    """What a command prints. It must succeed."""
    variables = {"LATERALIZE_DATABASE_URL": None} | settings.as_variables()
    words = list(map(str, arguments))
    # So that no table is folded. COLUMNS would not do: a console reads it once, on import.
    with patch.object(Console, "size", ConsoleDimensions(500, 25)):
        ran = CliRunner().invoke(cli, words, env=variables, catch_exceptions=False)
    assert ran.exit_code == 0, ran.output
    return ran.stdout


def sign_in(client, name=""):
    client.cookies.clear()
    csrf = re.search(r'name="csrf" value="(\w+)"', client.get("/admin/sign-in").text)[1]
    fields = {"csrf": csrf, "name": name, "password": PASSWORD}
    assert client.post("/admin/sign-in", data=fields).status_code == 303, name


def download(client, study, path, **query):
    return client.get(f"/admin/studies/{study}/{path}", params=query).raise_for_status()


def table(rows):
    return {"columns": {name: cells for name, *cells in zip(*rows, strict=True)}}


def delimited(text, delimiter=","):
    return table(csv.reader(io.StringIO(text.lstrip("\ufeff")), delimiter=delimiter))


def csv_tables(client, study, **query):
    return {
        name: delimited(download(client, study, f"export/{name}.csv", **query).text)
        for name in TABLES
    }


def exports(client, study):
    """Every format, with the ids and the simulated listeners."""
    everything = {"simulated": True, "ids": True}
    codebook = delimited(download(client, study, "export/codebook.csv", **everything).text)
    explained = zip(
        *(codebook["columns"][name] for name in ("table", "column", "units")), strict=True
    )
    return {
        "csv": csv_tables(client, study, **everything),
        "units": {f"{name}.{column}": units for name, column, units in explained},
        "xlsx": _sheets(download(client, study, "export/xlsx", **everything).content),
        "bids": dict(_bids_files(download(client, study, "export/bids", **everything).content)),
    }


def _sheets(content):
    """Each cell as its repr, which shows its type."""
    book = load_workbook(io.BytesIO(content))
    return {name: table(map(repr, row) for row in book[name].values) for name in TABLES}


def _bids_files(content):
    """The tables whole, and the keys of the sidecars, whose wording is free."""
    with ZipFile(io.BytesIO(content)) as archive:
        for name in sorted(archive.namelist()):
            text = archive.read(name).decode()
            if name.endswith(".tsv"):
                yield name, delimited(text, "\t")
            else:
                yield name, dict.fromkeys(json.loads(text) if name.endswith(".json") else (), True)


def listing(settings, command):
    """What a command prints, without the rules of its tables and the place of the data folder."""
    return lateralize(settings, *command.split()).replace("─", "").replace(str(settings.data), "")


def fields_of(page, forms):
    """By the address that a page's forms are sent to, each field with what it would send.

    Where a form suggests values and shows none that are stored, only its names count.
    """
    suggests = page.endswith(("/new", "/demo", "/replace"))
    fields = {}
    for form in forms:
        values = dict.fromkeys(form.values, True) if suggests else form.values
        fields.setdefault(form.action or f"/admin{page}", {}).update(values, csrf=True)
    return fields


def statistics(settings, command):
    """`command` is `study results`, or `analyze` of STUDY.FORMAT or of a made-up lombard.csv."""
    arguments = command.split()
    with TemporaryDirectory() as scratch:
        if arguments[0] == "analyze":
            study, _, kind = arguments[1].partition(".")
            arguments[1] = file = Path(scratch, arguments[1])
            if study == "lombard":
                file.write_text("\n".join(_made_up_answers()))
            else:
                lateralize(settings, "export", "--study", study, "--format", kind, "--out", file)
        lateralize(settings, *arguments, "--out", Path(scratch, "results"))
        return json.loads(Path(scratch, "results/statistics.json").read_bytes())


def _made_up_answers():
    """In the paper's design, with an effect of the method and one of the level."""
    yield "volunteer,method,level_db,run,azimuth_deg,response_deg"
    draws = random.Random(0)
    methods = {"RAW": (-60, 0), "MWF": (0, 0), "MWF-ITF": (-55, 1.8), "MWF-ITF-R": (-55, 0.1)}
    for volunteer, method, level_db, run in product(range(8), methods, range(0, 31, 5), (1, 2)):
        start_deg, slope = methods[method]
        response_deg = round(start_deg + slope * level_db + volunteer + 30 * draws.random() - 19)
        yield f"v{volunteer},{method},{level_db},{run},-60,{response_deg}"


def exchange(client, study, token, method, path, body):
    """A request of a volunteer's page: its status, and its reply or the hash of its sound."""
    headers = {"Authorization": f"Bearer {token}"}
    reply = client.request(method, f"/s/{study}/api/{path}", json=body, headers=headers)
    if "json" in reply.headers.get("content-type", ""):
        return [reply.status_code, reply.json()]
    return [reply.status_code, sha256(reply.content).hexdigest()]


def start(client, study, link):
    """The state of a new session, with every box ticked."""
    facts = client.get(f"/s/{study}/api/study").json()
    ticks = [box["name"] for box in facts["consent_boxes"]]
    body = {"consent_version": facts["consent_version"], "link": link, "ticks": ticks}
    status, state = exchange(client, study, secrets.token_urlsafe(32), "POST", "session", body)
    assert status in (200, 201), state
    return state


def without_times(data):
    """For what happens after the upgrade, and so at another time in each run."""
    if isinstance(data, dict):
        return {key: without_times(value) for key, value in data.items() if key[-3:] != "_at"}
    return [without_times(each) for each in data] if isinstance(data, list) else data
