"""Writing an export. It is made beside its destination and moved there whole."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from app.exports.bids import write_bids
from app.exports.delimited import stream_csv
from app.exports.formats import ExportFormat
from app.exports.table import ExportTable, codebook
from app.exports.xlsx import write_xlsx
from stimuli._scratch import put_in_place, scratch_folder
from stimuli.errors import InputError


def write_export(
    tables: Mapping[str, ExportTable],
    study_name: str,
    format: ExportFormat,
    out: Path,
    table: str = "responses",
) -> list[Path]:
    """Returns what was written. A CSV holds one table, and gets its codebook beside it."""
    if table not in tables:
        raise InputError(f"This study has no table {table}, only {', '.join(tables)}.")
    out = out.resolve()
    if format is ExportFormat.BIDS:
        # Files left from an earlier export could belong to a volunteer who has since withdrawn.
        if out.exists() and (not out.is_dir() or any(out.iterdir())):
            raise InputError(f"{out} exists. A BIDS data set needs a new or empty folder.")
    elif out.is_dir():
        out /= f"{study_name}-{table}.csv" if format is ExportFormat.CSV else f"{study_name}.xlsx"
    out.parent.mkdir(parents=True, exist_ok=True)

    with _naming(out), scratch_folder(out.parent) as scratch:
        draft = scratch / out.name
        match format:
            case ExportFormat.CSV:
                _write_csv(tables[table], draft)
                _write_csv(codebook([tables[table]]), draft.with_name(f"{out.stem}-codebook.csv"))
            case ExportFormat.XLSX:
                write_xlsx(list(tables.values()), draft)
            case ExportFormat.BIDS:
                write_bids(list(tables.values()), draft, study_name)
        written = sorted(scratch.iterdir(), key=lambda path: path != draft)
        return [put_in_place(path, out.with_name(path.name)) for path in written]


@contextmanager
def _naming(out: Path) -> Iterator[None]:
    """Let a full disk be reported of the file that was asked for, not of a temporary one."""
    try:
        yield
    except OSError as error:
        raise OSError(error.errno, error.strerror or str(error), str(out)) from None


def _write_csv(table: ExportTable, path: Path) -> None:
    with path.open("wb") as file:
        file.writelines(stream_csv(table))
