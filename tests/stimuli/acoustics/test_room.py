"""The simulated room against physics, measured on its impulse responses."""

import numpy as np
import pytest
from scipy import signal

from stimuli.acoustics.heads import describe_head, free_field, load_head, teaching_head
from stimuli.acoustics.sphere import Sphere
from stimuli.errors import InputError
from stimuli.recipe import HeadSettings, RoomSettings
from tests.support.acoustics import right_lag_us

RATE = 16_000
SPHERE = Sphere(0.0875, (95.0, 100.0, 105.0))
LEAD = 160


def room(reverberation_s, head=None, **settings):
    return load_head(
        HeadSettings(**head or {}), RoomSettings(reverberation_s=reverberation_s, **settings)
    )


def response(head, azimuth_deg, distance_m, samples=2 * RATE):
    """(taps, mics), with the direct sound at tap LEAD. A hard edge at 8 kHz would ring for ever."""
    edge = np.sin(np.pi / 2 * np.linspace(8, 0, samples // 2 + 1).clip(max=1))[:, None] ** 2
    spectrum = head.transfer(azimuth_deg, distance_m, samples) * edge
    return np.roll(np.fft.irfft(spectrum, axis=0), LEAD, axis=0)


def reflections(head, *place):
    return response(head, *place) - response(free_field(head), *place)


def t30_s(taps):
    """By Schroeder's backward integration, from -5 to -35 dB (ISO 3382)."""
    remaining = np.cumsum((taps**2).sum(axis=1)[::-1])[::-1]
    decay_db = 10 * np.log10(remaining / remaining[0])
    (fitted,) = np.nonzero((decay_db < -5) & (decay_db > -35))
    return -60 / np.polyfit(fitted / RATE, decay_db[fitted], 1)[0]


def late_coherence(head):
    """Frequencies and (frequencies, mics): with the first microphone, from 0.1 s on."""
    taps = np.array([response(head, azimuth_deg, 2.0) for azimuth_deg in range(-90, 91, 30)])
    late = taps[:, 1600:RATE] * 10 ** (3 * np.arange(RATE - 1600) / RATE)[:, None]
    frequencies_hz, cross = signal.csd(late[..., :1], late, RATE, nperseg=256, axis=1)
    power = signal.welch(late, RATE, nperseg=256, axis=1)[1].mean(axis=0)
    return frequencies_hz[2:-8], (cross.mean(axis=0) / np.sqrt(power * power[:, :1]))[2:-8]


@pytest.mark.parametrize(
    ("reverberation_s", "size_m"),
    [(0.2, (9, 7.5, 3.2)), (0.5, (9, 7.5, 3.2)), (0.3, (4, 3.6, 2.4)), (1.5, (30, 18, 9))],
)
def test_the_decay_is_the_one_asked_for(reverberation_s, size_m):
    head = room(reverberation_s, size_m=size_m)
    for azimuth_deg in (-60, 0, 135):
        taps = response(head, azimuth_deg, 1.5)[:, head.reference]
        assert t30_s(taps) == pytest.approx(reverberation_s, rel=0.05)


@pytest.mark.parametrize("centre_hz", [250, 1000, 4000])
def test_every_octave_decays_alike(centre_hz):
    octave = signal.butter(3, centre_hz * 2 ** np.array([-0.5, 0.5]), "band", fs=RATE, output="sos")
    taps = np.hstack([response(room(0.6), azimuth_deg, 2.0) for azimuth_deg in (-60, 0, 60)])
    assert t30_s(signal.sosfilt(octave, taps, axis=0)) == pytest.approx(0.6, rel=0.08)


def test_late_coherence_is_that_of_plane_waves_from_all_round():
    """Summed over 2,000 directions spread evenly, each seen from a microphone's own axis."""
    count = np.arange(2000)
    height, turn = (2 * count + 1) / len(count) - 1, count * np.pi * (3 - np.sqrt(5))
    angles = np.radians([-95, -100, -105, 95, 100, 105])
    cosines = np.sqrt(1 - height**2)[:, None] * np.cos(turn[:, None] - angles)
    off_axis = np.array(
        [Sphere(0.0875, (90.0,)).transfer(90 + a, 50, 256)[:, 1] for a in range(181)]
    )
    waves = off_axis[np.degrees(np.arccos(cosines)).round().astype(int)]
    power = (np.abs(waves) ** 2).mean(axis=0)
    diffuse = ((waves[:, :1].conj() * waves).mean(axis=0) / np.sqrt(power * power[0])).T[2:-8]
    error = np.abs(late_coherence(room(1.0))[1] - diffuse)
    assert error.mean() < 0.03
    assert error.max() < 0.12


def test_late_coherence_at_the_ears_follows_the_sinc_law_of_a_sphere():
    """At low frequencies a sphere acts like two points three radii apart (Kuhn 1977)."""
    frequencies_hz, coherence = late_coherence(room(1.0, {"microphones_deg": (90,)}))
    low = frequencies_hz < 600
    law = np.sinc(2 * frequencies_hz[low] * 3 * 0.0875 / 343)
    np.testing.assert_allclose(coherence[low, 1].real, law, atol=0.1)
    assert np.abs(coherence[frequencies_hz > 1000, 1]).max() < 0.15


@pytest.mark.parametrize("reverberation_s", [0.5, 1.2])
def test_reflections_equal_the_direct_sound_at_sabines_critical_distance(reverberation_s):
    head, sabine_m = room(reverberation_s), 0.057 * np.sqrt(9 * 7.5 * 3.2 / reverberation_s)
    assert head.critical_distance_m == pytest.approx(sabine_m, rel=0.02)
    band = signal.butter(4, [200, 1000], "band", fs=RATE, output="sos")
    direct, reflected = (
        sum((signal.sosfilt(band, taps(a), axis=0) ** 2).sum() for a in range(-180, 180, 60))
        for taps in (
            lambda a: response(SPHERE, a, sabine_m),
            lambda a: reflections(head, a, sabine_m),
        )
    )
    assert 10 * np.log10(reflected / direct) == pytest.approx(0, abs=1.5)


def test_the_direct_sound_comes_alone_and_then_the_floors_echo():
    taps = reflections(room(0.5), 0, 2.0)
    floor = LEAD + (np.hypot(2.0, 2 * 1.4) - 2.0) / 343 * RATE
    assert np.abs(taps[: round(floor) - 20]).max() < 0.01
    assert np.abs(taps[: round(floor) + 20, 0]).argmax() == pytest.approx(floor, abs=1.5)


@pytest.mark.parametrize("azimuth_deg", [-90, 90])
def test_the_echo_of_a_near_wall_comes_from_its_side(azimuth_deg):
    head = room(1.0, size_m=(30, 3, 20))
    wall_m = 3 * (0.48 if azimuth_deg < 0 else 0.52)
    arrival = LEAD + round(2 * (wall_m - 1.2) / 343 * RATE)
    echo = reflections(head, azimuth_deg, 1.2)[arrival - 15 : arrival + 20, head.reference]
    direct = response(SPHERE, azimuth_deg, 3.0)[:400, head.reference]
    padded = np.pad(echo, [(200, 200), (0, 0)])
    assert right_lag_us(padded) == pytest.approx(right_lag_us(direct), abs=50)


def test_a_response_longer_than_the_scene_loses_nothing():
    head = room(1.5)
    np.testing.assert_allclose(
        head.transfer(30, 2, 8000), head.transfer(30, 2, 32_000)[::4], atol=1e-9
    )


def test_each_place_has_a_late_part_of_its_own():
    first, second = (response(room(1.0), azimuth_deg, 2.0)[2000:, 0] for azimuth_deg in (-30, 30))
    assert abs(np.corrcoef(first, second)[0, 1]) < 0.1


def test_the_room_teaches_but_makes_no_diffuse_noise_and_is_recorded():
    head = room(0.4)
    assert (teaching_head(head), free_field(head)) == (head, SPHERE)
    assert head.provenance()["room"]["reverberation_s"] == 0.4
    assert "9 x 7.5 x 3.2 m, reverberation time 0.4 s" in describe_head(head)


def test_a_source_outside_is_refused_with_a_distance_that_fits():
    head = room(0.4, size_m=(5, 4, 2.5))
    with pytest.raises(InputError, match=r"3 m away at -60°.*outside.*1\.8 at most"):
        head.transfer(-60, 3, 4000)
    assert all(np.isfinite(head.transfer(a, 1.8, 4000)).all() for a in (-90, 0, 90, 180))


@pytest.mark.parametrize(
    ("head", "settings", "cause"),
    [
        ({"hrir": "."}, {"reverberation_s": 0.4}, "Leave out either"),
        ({}, {"size_m": (4, 4, 3)}, "needs room.reverberation_s"),
        ({}, {"name": "cafeteria"}, "head.hrir must name"),
        ({"receivers": (1, 2)}, {}, "head.hrir, which is not given"),
    ],
)
def test_settings_that_would_have_no_effect_are_refused(head, settings, cause):
    with pytest.raises(InputError, match=cause):
        load_head(HeadSettings(**head), RoomSettings(**settings))
