"""The exported columns that every study has. New columns go at a table's end."""

from collections.abc import Iterable, Sequence
from functools import partial

from app.protocol.columns import Column
from app.protocol.questions import ConsentBox, Question, QuestionKind
from app.protocol.tasks import DEFAULT_TASK, Task

_OfPerson = partial(Column, of_person=True)
_WHO = (
    _OfPerson("study", "The study's name."),
    _OfPerson("volunteer", "The volunteer's label; those of simulated listeners start with sim."),
)
_KIND = _OfPerson("kind", "real, or simulated for a listener of the pilot.")
_EXCLUDED = _OfPerson("excluded", "Whether the experimenter left the volunteer out of the results.")
_EXCLUSION_REASON = _OfPerson("exclusion_reason", "The experimenter's reason.")
_VISIT = Column("visit", "The volunteer's visit, from 1.")
_GROUP = _OfPerson("group", "The group that the volunteer's personal link names.")

RESPONSES = (
    *_WHO,
    Column("trial", "The trial's place in this volunteer's order, from 1."),
    Column("method", "The processing; ANCHOR is an unprocessed sound at a known azimuth."),
    Column(
        "level_db", "The manifest's level: the joint gain in lombard, the input SNR in snr.", "dB"
    ),
    Column("run", "The manifest's run: in a generated set, the noise segment."),
    Column("azimuth_deg", "The source's azimuth: 0 ahead, negative left.", "deg"),
    Column("plays", "How often the sound was played to its end."),
    Column("response_time_s", "From the start of the first play to confirming the answer.", "s"),
    Column("answered_at", "When the server stored the answer, in UTC."),
    _KIND,
    _EXCLUDED,
    _EXCLUSION_REASON,
    Column(
        "finished",
        "Whether the volunteer answered every trial of this visit, if not the questions after.",
    ),
    Column("file", "The sound's file in the stimulus set."),
    Column("duration_s", "The sound's length.", "s"),
    _VISIT,
    _GROUP,
)
VOLUNTEERS = (
    *_WHO,
    _KIND,
    Column("stage", "The stage reached; done and screened_out are final."),
    Column("trials_answered", "The number of test trials answered."),
    _EXCLUDED,
    _EXCLUSION_REASON,
    Column("flags", "Doubts about the data, parted by semicolons. A flag excludes nobody."),
    _OfPerson("age", "Empty if declined.", "year"),
    _OfPerson("sex", "female, male or other; empty if declined."),
    _OfPerson("hearing_loss", "Any known hearing loss: no, yes or unsure."),
    _OfPerson("hearing_note", "What the volunteer wrote about their hearing."),
    Column("language", "The language in which consent was given."),
    Column("sample_rate_hz", "The audio device's rate when the volume was set.", "Hz"),
    Column("consent_version", "The version of the consent text."),
    Column("consented_at", "When consent was given, in UTC."),
    Column("finished_at", "When the visit reached done or screened_out, in UTC."),
    Column("order_seed", "The hexadecimal seed of the volunteer's trial order."),
)
RECRUITING = (
    _OfPerson("recruit_source", "prolific, sona or personal."),
    _OfPerson("recruit_id", "PROLIFIC_PID, SONA's survey code, or the personal link's code."),
    Column("platform_study", "Prolific's STUDY_ID."),
    Column("platform_session", "Prolific's SESSION_ID."),
)
VISITS = (
    _VISIT,
    _GROUP,
    Column(
        "engine", "The browser's engine when the volume was set: blink, gecko, webkit or other."
    ),
    Column("volume_db", "The page's gain at the first trial, re the sounds' stored level.", "dB"),
)
TRIAL_VOLUME = Column(
    "volume_db", "The page's gain in this trial, re the sound's stored level.", "dB"
)
VOLUME_CHANGES = Column(
    "volume_changes",
    "Each later gain, with the first trial that had it, parted by semicolons: trial 31: -12 dB.",
)
PARTICIPANT = _OfPerson("participant_code", "The lab's own code for the volunteer.")
TASK = Column("task", "The trial's task.")
ATTEMPTS = (
    *_WHO,
    _KIND,
    Column("attempt", "The attempt, from 1."),
    Column("sound", "The sound's place in the attempt, from 1."),
    Column("passed", "Whether the attempt as a whole passed."),
    Column("submitted_at", "When the attempt was stored, in UTC."),
    _VISIT,
)

_TAKEN_IN_BIDS = {"response_time", "onset", "duration", "stim_file"}
_PREFIXES = ("q_", "consent_")


def of_tasks(tasks: Sequence[Task]) -> list[Column]:
    """What they add to the responses. The paper's task alone needs no column to name it."""
    named = [TASK] if any(task.name != DEFAULT_TASK for task in tasks) else []
    return [*(column for task in tasks for column in task.columns), *named]


def extra_names(columns: Iterable[str], tasks: Sequence[Task]) -> dict[str, str]:
    """The exported name of each further column of a manifest: `group` is `sound_group`."""
    measures = (column for task in tasks for column in task.measures)
    ours = (*RESPONSES, *VOLUNTEERS, *RECRUITING, *VISITS, PARTICIPANT, *of_tasks(tasks), *measures)
    taken = {column.name for column in ours} | _TAKEN_IN_BIDS
    names = {column: column for column in columns}
    for column in names:
        if column in taken or column.startswith(_PREFIXES):
            while names[column] in names:
                names[column] = f"sound_{names[column]}"
    return names


def of_manifest(name: str) -> Column:
    return Column(name, "A further column of the sounds' manifest.")


def of_question(question: Question) -> Column:
    answers = {
        QuestionKind.CHOICE: f"One of: {'; '.join(question.choices)}.",
        QuestionKind.NUMBER: "A number.",
        QuestionKind.TEXT: "Free text.",
        QuestionKind.SCALE: (
            f"From {_end(question.minimum, question.low_label)} "
            f"to {_end(question.maximum, question.high_label)}."
        ),
    }
    description = f"Asked {question.when} the test: “{question.text}” {answers[question.kind]}"
    return Column(question.column, description, of_person=question.once)


def of_box(box: ConsentBox) -> Column:
    need = "required" if box.required else "optional"
    return Column(box.column, f"Whether this {need} box was ticked: “{box.text}”")


def _end(point: float | None, label: str) -> str:
    return f"{point or 0:g} ({label})" if label else f"{point or 0:g}"
