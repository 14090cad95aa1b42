import pytest

from app.protocol.participants import Participant, read_participants
from app.store.invitations import add_participants, personal_links
from app.store.studies import find_study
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


@pytest.mark.parametrize(
    ("headings", "is_told"),
    [
        ("Participante;Grupo", False),
        ("CÓDIGO;grupo", False),
        ("Uczestnik;Grupa", True),
        ("Lista\n被试;组别", True),
    ],
)
def test_headings_in_any_language_are_no_person(headings, is_told):
    people, notes = read_participants(f"{headings}\nP01;normal\nP02;perda".encode(), "The list")
    assert people == [Participant("P01", "normal"), Participant("P02", "perda")]
    assert any("Taken as headings" in note for note in notes) == is_told


@pytest.mark.parametrize(
    ("text", "people"),
    [
        ("pilot,NH\nP01,NH", [("pilot", "NH"), ("P01", "NH")]),
        ("pilot\nP01", [("pilot",), ("P01",)]),
        ("P01,volunteer\nP02,patient", [("P01", "volunteer"), ("P02", "patient")]),
        ("Subject 1\nSubject 2", [("Subject 1",), ("Subject 2",)]),
        ('"P06 NH"', [("P06 NH",)]),
        ("participant\nP06 NH", [("P06 NH",)]),
        ("1.1,NA\n1.10,NA", [("1.1", "NA"), ("1.10", "NA")]),
    ],
)
def test_rows_that_only_resemble_a_slip_are_people(text, people):
    assert read_participants(text.encode(), "The list")[0] == [Participant(*p) for p in people]


@pytest.mark.parametrize(
    "text",
    [
        "P06 NH",
        "P05,HI\nP06  hearing loss",
        "code,group\nP05,HI\nP06 NH",
        "P05;HI\nP06,NH",
        "ben,NH\nanna nh",
    ],
)
def test_a_line_that_may_hold_a_group_is_a_question(text):
    with pytest.raises(InputError, match=r"one code, or the code “(P06|anna)” and the group .*\?"):
        read_participants(text.encode(), "The list")


def test_a_second_list_keeps_the_groups_spellings_and_reports_a_change(lab):
    def add(text):
        with lab.database.write() as session:
            people, _ = read_participants(text.encode(), "The list")
            return add_participants(session, find_study(session, "small"), people)

    assert add("P01,NH\nZoë 2,Perda\nP03,NH").notes == []
    added = add("p01,nh\nzoe\u0308  2,NH\nP04,perda")
    with lab.database.read() as session:
        links = personal_links(session, find_study(session, "small"))
    assert [(link.participant, link.group) for link in links] == [
        *(("P01", "NH"), ("Zoë 2", "NH"), ("P03", "NH"), ("P04", "Perda"))
    ]
    assert (len(added.made), added.notes[-1]) == (
        1,
        "The group was changed for Zoë 2 from Perda to NH.",
    )
