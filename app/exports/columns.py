"""The exported columns, as the codebook describes them. New columns go at a table's end."""

from collections.abc import Iterable

from app.exports.table import Column

_WHO = (
    Column("study", "The study's name."),
    Column("volunteer", "The volunteer's label; those of simulated listeners start with sim."),
)
_KIND = Column("kind", "real, or simulated for a listener of the pilot.")
_EXCLUDED = Column("excluded", "Whether the experimenter left the volunteer out of the results.")
_EXCLUSION_REASON = Column("exclusion_reason", "The experimenter's reason.")
_ATTEMPT = Column("attempt", "The attempt, from 1.")
_PASSED = Column("passed", "Whether the attempt as a whole passed.")
_SOUND = Column("sound", "The sound's place in the attempt, from 1.")
_SUBMITTED = Column("submitted_at", "When the attempt was stored, in UTC.")

RESPONSES = (
    *_WHO,
    Column("trial", "The trial's place in this volunteer's order, from 1."),
    Column("method", "The processing; ANCHOR is unprocessed noise at a known azimuth."),
    Column("level_db", "The joint gain (lombard) or the input SNR (snr).", "dB"),
    Column("run", "The noise segment."),
    Column("azimuth_deg", "The source's azimuth: 0 ahead, negative left.", "deg"),
    Column("response_deg", "The azimuth pointed at: 0 ahead, negative left.", "deg"),
    Column("plays", "How often the sound was played to its end."),
    Column("response_time_s", "From the start of the first play to confirming the answer.", "s"),
    Column("answered_at", "When the server stored the answer, in UTC."),
    _KIND,
    _EXCLUDED,
    _EXCLUSION_REASON,
    Column("finished", "Whether the volunteer answered every trial."),
    Column("file", "The sound's file in the stimulus set."),
    Column("duration_s", "The sound's length.", "s"),
    Column("predicted_azimuth_deg", "Where the model listener hears the sound.", "deg"),
)
VOLUNTEERS = (
    *_WHO,
    _KIND,
    Column("stage", "The stage reached; done and screened_out are final."),
    Column("trials_answered", "The number of test trials answered."),
    _EXCLUDED,
    _EXCLUSION_REASON,
    Column("flags", "Doubts about the data, parted by semicolons. A flag excludes nobody."),
    Column("anchor_error_deg", "The mean absolute error on the anchors.", "deg"),
    Column("repeat_spread_deg", "The standard deviation of the answers to RAW.", "deg"),
    Column("age", "Empty if declined.", "year"),
    Column("sex", "female, male or other; empty if declined."),
    Column("hearing_loss", "Any known hearing loss: no, yes or unsure."),
    Column("hearing_note", "What the volunteer wrote about their hearing."),
    Column("language", "The language in which consent was given."),
    Column("sample_rate_hz", "The audio device's rate when the volume was set.", "Hz"),
    Column("consent_version", "The version of the consent text."),
    Column("consented_at", "When consent was given, in UTC."),
    Column("finished_at", "When the session ended, in UTC."),
    Column("order_seed", "The hexadecimal seed of the volunteer's trial order."),
)
RECRUITING = (
    Column("recruit_source", "prolific, sona or personal."),
    Column("recruit_id", "PROLIFIC_PID, SONA's survey code, or the personal link's code."),
    Column("platform_study", "Prolific's STUDY_ID."),
    Column("platform_session", "Prolific's SESSION_ID."),
)
TRAINING = (
    *_WHO,
    _KIND,
    _ATTEMPT,
    _SOUND,
    Column("azimuth_deg", "The sound's azimuth.", "deg"),
    Column("response_deg", "The position it was matched to.", "deg"),
    _PASSED,
    _SUBMITTED,
)
CHECKS = (
    *_WHO,
    _KIND,
    Column("check", "sides (left and right), huggins or antiphase."),
    _ATTEMPT,
    _SOUND,
    Column("expected", "The right answer: a side, or an interval from 1."),
    Column("answer", "The answer given."),
    _PASSED,
    _SUBMITTED,
)

_TAKEN = {column.name for column in (*RESPONSES, *VOLUNTEERS, *RECRUITING)} | {
    *("visit", "group", "image", "participant_code", "response_time")
}


def extra_names(columns: Iterable[str]) -> dict[str, str]:
    """The exported name of each further column of a manifest: `group` is `sound_group`."""
    names = {column: column for column in columns}
    for column in names:
        while names[column] in _TAKEN or (names[column] != column and names[column] in names):
            names[column] = f"sound_{names[column]}"
    return names
