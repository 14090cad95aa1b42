import pytest

from app.protocol.participants import Participant, read_participants
from stimuli.errors import InputError

PEOPLE = [Participant("007", "normal hearing"), Participant("Jürgen 2", "hearing loss")]


@pytest.mark.parametrize(
    "data",
    [
        "007, normal hearing\nJürgen 2, hearing loss".encode(),
        "\r\n007\tnormal hearing\r\n\r\nJürgen\u00a02\thearing loss\t\r\n".encode(),
        "Our list\nGroup;Subject ID\nnormal hearing;007\nhearing loss;Jürgen 2\n".encode("utf-16"),
        'code,group\n"007",normal hearing\n,\nJürgen 2,hearing loss\n'.encode("cp1252"),
    ],
)
def test_a_list_is_read_however_it_was_pasted_or_saved(data):
    assert read_participants(data, "The list")[0] == PEOPLE


def test_a_guessed_encoding_is_named_and_can_be_overruled():
    data = "P1,蹿墩辑建\n".encode("gbk")
    assert len(read_participants(data, "The list")[1]) == 1
    assert read_participants(data, "The list", "gbk") == ([Participant("P1", "蹿墩辑建")], [])


def test_what_was_not_taken_is_said():
    data = b"participant,group,e-mail\nA,NH,a@lab.example\nB,nh,\nC,,\n"
    people, notes = read_participants(data, "The list")
    assert [person.group for person in people] == ["NH", "NH", None]
    assert ["e_mail" in notes[0], "1 of the 3 have no group" in notes[1]] == [True, True]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b" \n", "is empty"),
        (b"participant\n", "no rows"),
        (b"P1\nP2\np1", "row 3, column participant: 'p1' is in the list twice"),
        (b"P1,NH\n,HI", "row 2, column participant: the cell is empty"),
        (b"P1,someone@lab.example", "e-mail address"),
        (b"P1,NH\nP2,NH,67", "row 2"),
        (b"name,group\nA,NH", "no column of codes"),
        (b"x" * 65, "at most 64"),
        (b"PK\x03\x04", "Save it as CSV"),
        ("\n".join(map(str, range(2_001))).encode(), "more than 2,000"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_doubtful_list_is_refused_by_row(data, message):
    with pytest.raises(InputError, match=message):
        read_participants(data, "The list")
