from sqlalchemy import text

from app.lab.installation import open_lab
from app.settings import Settings
from app.store.migrate import upgrade


def test_a_set_of_the_first_schema_keeps_its_length_and_further_columns(database_url, tmp_path):
    settings = Settings(data=tmp_path, database_url=database_url)
    with open_lab(settings, create=True, upgrade=False) as lab:
        with lab.database.change_schema() as connection:
            upgrade(connection, "0001")
            connection.execute(
                text(
                    "INSERT INTO stimulus_sets VALUES "
                    "(1, 'ours', 16000, 2.5, 16, -26, '{}', '2026-01-01 12:00:00')"
                )
            )
            connection.execute(
                text("INSERT INTO stimuli VALUES (1, 1, 'a.wav', 'testing', 'A', 0, 1, 0, '', :m)"),
                {"m": '{"itd_ms": 0.5, "talker": 2.0, "snr": -7.5, "group": 1.0}'},
            )
            upgrade(connection)
        with lab.database.read() as session:
            catalogue = lab.catalogues.get(session.connection(), 1)
    [sound] = catalogue.sounds
    assert (sound.duration_s, sound.measured["itd_ms"], catalogue.warnings) == (2.5, 0.5, [])
    assert sound.extra == {"talker": "2", "snr": "-7.5", "sound_group": "1"}
