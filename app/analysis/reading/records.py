"""What an export's table of volunteers adds to the answers: flags, and further exclusions.

A workbook has that table as a sheet. BIDS has it as `participants.tsv` and, where there are several
visits, a list of sessions for each person.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from app.analysis.quality import FIRST_VISIT, measures_of, visits_in
from app.analysis.responses import VISIT, Responses
from app.analysis.study import StudyInfo
from app.exports.cells import unguard
from stimuli.tables import Row, read_table

_SESSIONS_LIMIT_MB = 10
# Another lab's column called `flags` may hold anything, so it counts only beside another of ours.
_OUR_COLUMNS = {"flags", "trials_answered"}


def with_records(
    responses: Responses, info: StudyInfo, people: Mapping[tuple[str, str], Row], path: Path
) -> tuple[Responses, StudyInfo]:
    """`people` are the rows of that table, by label and visit, and `path` is the export."""
    kind, answered = "simulated" if info.simulated else "real", set(responses.volunteers)
    flags, exclusions = {}, dict(info.exclusions)
    for (label, _), person in people.items():
        if (person.text("study").lower(), person.text("kind").lower()) != (info.name, kind):
            continue
        for visit, row in _visits(path, person):
            if row.columns.keys() >= _OUR_COLUMNS:
                flags[label, visit] = [each.strip() for each in _text(row, "flags").split(";")]
        if label not in answered and person.text("excluded").casefold() == "true":
            exclusions.setdefault(label, _text(person, "exclusion_reason"))
    # An export lists the flags of the answers too, but those may since have been edited.
    afresh = {measure.flag for measure in measures_of(responses)}
    judged = set(visits_in(responses)[0]) if flags else set()
    recorded = {
        visit: [flag for flag in own if flag and not (visit in judged and flag in afresh)]
        for visit, own in flags.items()
    }
    return (
        replace(responses, flags=recorded or None),
        replace(info, exclusions=list(exclusions.items())),
    )


def _visits(path: Path, person: Row) -> Iterator[tuple[str, Row]]:
    subject = person.text("participant_id")
    sessions = path / subject / f"{subject}_sessions.tsv"
    if subject.removeprefix("sub-").isalnum() and sessions.is_file():
        for row in read_table(sessions, ["session_id"], limit_mb=_SESSIONS_LIMIT_MB):
            yield row.text("session_id").removeprefix("ses-"), row
    else:
        yield person.text(VISIT) or FIRST_VISIT, person


def _text(row: Row, column: str) -> str:
    """BIDS writes an empty cell as `n/a`."""
    return "" if row.text(column) == "n/a" else unguard(row.text(column))
