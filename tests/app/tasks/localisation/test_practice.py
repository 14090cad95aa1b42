import pytest

from app.protocol.exercises import Score
from app.protocol.refusals import Refusal
from app.tasks.localisation.practice import Training


def test_training_counts_the_sounds_in_their_place():
    assert Training().score([0, -30, 30], [-30, 0, 30]) == Score(1, "missed")


@pytest.mark.parametrize("answers", [[0, 0, 30], [0, 30], [-30, 0, 31]])
def test_training_must_use_each_position_once(answers):
    with pytest.raises(Refusal, match="exactly one"):
        Training().score(answers, [-30, 0, 30])
