import random
from threading import Event

import pytest
from sqlalchemy import event, insert
from sqlalchemy.exc import IntegrityError

from app.protocol.refusals import Reason, Refusal
from app.store.answers import Given, save_answers
from app.store.group_commit import GroupCommit
from app.store.models import Answer, Fact, Visit
from tests.support.labs import SMALL_TRIALS
from tests.support.snapshot import stored
from tests.support.volunteer import pointed


def add(name):
    statement = insert(Fact).values(name=name, value="").returning(Fact.name)
    return lambda connection: connection.scalar(statement)


def refuse(_connection):
    return Refusal(Reason.ALREADY_ANSWERED)


def each_in_turn(connection, works):
    return [work(connection) for work in works]


@pytest.fixture
def writes(lab):
    return GroupCommit(lab.database, each_in_turn)


def as_one_group(lab, writes, works):
    """Submit `works` while the writer is busy. Returns their futures, and the commits they took."""
    busy, release, commits = Event(), Event(), []
    event.listen(lab.database.engine, "commit", commits.append)
    writes.submit(lambda _: (busy.set(), release.wait()))
    busy.wait()
    futures = [writes.submit(work) for work in works]
    release.set()
    futures[-1].exception()
    return futures, len(commits) - 1


def names(lab):
    return [fact.name for fact in stored(lab, Fact) if len(fact.name) == 1]


def test_a_group_takes_one_commit_and_a_refusal_spoils_nobody_else(lab, writes):
    (first, refused, last), commits = as_one_group(lab, writes, [add("a"), refuse, add("b")])
    assert (first.result(), last.result(), commits) == ("a", "b", 1)
    assert isinstance(refused.exception(), Refusal)
    assert names(lab) == ["a", "b"]


def test_a_fault_confirms_and_refuses_nobody(lab, writes):
    futures, _ = as_one_group(lab, writes, [add("a"), refuse, add("a")])
    for future in futures:
        with pytest.raises(IntegrityError):
            future.result()
    assert names(lab) == []
    assert writes.submit(add("a")).result() == "a"


def test_answers_in_one_group_fare_as_they_would_one_by_one(lab, volunteer):
    """Repeats, contradictions, gaps, the last trial and beyond it; against the rule itself."""
    tokens = [volunteer().reach("testing").token for _ in range(3)]
    rng, accepted = random.Random(0), {token: [] for token in tokens}
    answers, expected = [Given("small", "x" * 43, 1, pointed(0))], [Reason.UNKNOWN_SESSION]
    for _ in range(200):
        token, response_deg = rng.choice(tokens), rng.choice([-10, 10])
        kept = accepted[token]
        trial = max(1, len(kept) + rng.choice([-1, 0, 1, 1, 2]))
        answers.append(Given("small", token, trial, pointed(response_deg)))
        if trial == len(kept) + 1 <= SMALL_TRIALS:
            kept.append(response_deg)
        if trial > len(kept):
            expected.append(Reason.INVALID if trial > SMALL_TRIALS else Reason.OUT_OF_ORDER)
        elif kept[trial - 1] != response_deg:
            expected.append(Reason.ALREADY_ANSWERED)
        else:
            expected.append(len(kept) + 1 if len(kept) < SMALL_TRIALS else None)

    results = []
    for group in (answers[:40], answers[40:41], answers[41:]):
        with lab.database.write_connection() as connection:
            results += save_answers(lab.catalogues, lab.sent, connection, group)
    assert [getattr(result, "reason", result) for result in results] == expected
    in_order = [response_deg for kept in accepted.values() for response_deg in kept]
    assert [answer.response["response_deg"] for answer in stored(lab, Answer)] == in_order
    ends = {(v.stage, v.answered, bool(v.finished_at)) for v in stored(lab, Visit)}
    assert ends == {("done", SMALL_TRIALS, True)}
