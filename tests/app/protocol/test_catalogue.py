from hypothesis import given
from hypothesis import strategies as st

from app.protocol.catalogue import Catalogue, Sound
from app.protocol.tasks import Task, tasks


class Triples(Task):
    name = "triples"

    def trials(self, sounds):
        return zip(sounds[::3], sounds[1::3], sounds[2::3], strict=True)


def catalogue_of(*of_sounds):
    sounds = (
        Sound(n, 1, "", "testing", "A", 0, 1, 0, "", {}, task=t) for n, t in enumerate(of_sounds)
    )
    catalogue = Catalogue(1, "set", 16_000, 1, 16, -26, {}, tuple(sounds))
    known = tasks() | {"triples": Triples()}
    vars(catalogue)["tasks"] = [known[name] for name in dict.fromkeys(of_sounds)]
    return catalogue


@given(st.integers(1, 6), st.integers(1, 6), st.integers(0, 2**63 - 1))
def test_tasks_follow_each_other_and_no_sound_is_repeated_or_missed(triples, singles, seed):
    catalogue = catalogue_of(*["triples"] * 3 * triples, *["localisation"] * singles)
    trials = [catalogue.trial(seed, number) for number in range(1, catalogue.trials + 1)]
    assert [len(trial.sounds) for trial in trials] == [3] * triples + [1] * singles
    assert sorted(s.id for trial in trials for s in trial.sounds) == [*range(len(catalogue.sounds))]
    assert all(len({s.id // 3 for s in trial.sounds}) == 1 for trial in trials[:triples])


def test_localisation_keeps_its_order_beside_another_task():
    # That of test_a_stored_seed_keeps_its_order.
    catalogue = catalogue_of(*["localisation"] * 6, *["triples"] * 3)
    assert [catalogue.trial(7, n).sounds[0].id for n in range(1, 7)] == [0, 4, 1, 2, 5, 3]
