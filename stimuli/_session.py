"""How long a volunteer takes. It stands apart from `sets`, which is slow to load."""

# Consent, checks, learning and training; and then each trial and each question.
_PREPARATION_S = 480
_PLAYS_PER_TRIAL = 2
_ANSWER_S = 5
_QUESTION_S = 15


def session_s(trials: int, duration_s: float, *, further_s: float = 0, questions: int = 0) -> float:
    """A rough guess at how long a volunteer takes in all.

    `duration_s` is that of a trial's sounds, and `further_s` what it takes beyond a simple answer.
    """
    trial_s = _PLAYS_PER_TRIAL * duration_s + _ANSWER_S + further_s
    return _PREPARATION_S + trials * trial_s + questions * _QUESTION_S
