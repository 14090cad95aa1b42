"""A lab's own protocol, to configure a study with."""

from app.protocol.participants import Participant
from app.store.invitations import add_participants
from app.store.studies import find_study

QUESTIONS = [
    {
        "name": "aid",
        "kind": "choice",
        "text": "Do you use a hearing device?",
        "choices": ["no", "hearing aid", "implant"],
        "screen_out": ["implant"],
        "once": True,
        "translations": {
            "pt-BR": {"text": "Usa aparelho?", "choices": ["não", "aparelho", "implante"]}
        },
    },
    {"name": "sleep", "kind": "number", "text": "Hours of sleep?", "minimum": 0, "maximum": 24},
    {"name": "effort", "kind": "scale", "text": "How hard was it?", "when": "after"},
    {
        "name": "remarks",
        "kind": "text",
        "text": "Anything else?",
        "when": "after",
        "required": False,
    },
]
BOXES = [
    {"name": "adult", "text": "I am 18 or older."},
    {"name": "recontact", "text": "You may contact me again.", "required": False},
]


def personal_link(lab, code="P01", group="NH", study="small"):
    with lab.database.write() as session:
        people = [Participant(code, group)]
        [made] = add_participants(session, find_study(session, study), people).made
        return {"invite": made.code}
