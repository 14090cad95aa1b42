"""Each trial is exported with the volume at which it was heard."""

from app.lab.exporting import study_tables


def test_a_change_of_volume_holds_from_the_next_trial_on(volunteer, lab):
    listener = volunteer().reach("volume")
    device = {"sample_rate_hz": 48_000}
    listener.send("PUT", "session/volume", device | {"volume_db": -20})
    listener.reach("testing")
    # Sent ahead of the answers, as after an outage.
    changes = [("changed", 0, -5), ("checked", 2, -5), ("volume", 3, -9), ("volume", 3, -12.5)]
    for key, (reason, answered, volume_db) in enumerate([*changes, ("resumed", 10, 0)]):
        body = device | {"reason": reason, "answered": answered, "volume_db": volume_db}
        listener.send("PUT", f"session/devices/change-{key}", body).raise_for_status()
    listener.reach("done")

    responses, (visit,) = (
        [dict(zip(table.header, row, strict=True)) for row in table.rows()]
        for table in map(study_tables(lab, "small").get, ("responses", "volunteers"))
    )
    assert [row["volume_db"] for row in responses] == [-5] * 3 + [-12.5] * 7 + [0] * 4
    assert visit["volume_db"] == -5
    assert visit["volume_changes"] == "trial 4: -12.5 dB; trial 11: 0 dB"
