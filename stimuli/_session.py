"""How long a volunteer takes. It stands apart from `sets`, which is slow to load."""

# Consent, checks, learning and training; and then each trial and each question.
_PREPARATION_S = 480
_PLAYS_PER_TRIAL = 2
_POINTING_S = 5
_IMAGE_S = 2
_QUESTION_S = 15


def session_s(
    trials: int, duration_s: float, *, ask_image: bool = False, questions: int = 0
) -> float:
    """A rough guess at how long a volunteer takes in all, with test sounds of this length."""
    trial_s = _PLAYS_PER_TRIAL * duration_s + _POINTING_S + _IMAGE_S * ask_image
    return _PREPARATION_S + trials * trial_s + questions * _QUESTION_S
