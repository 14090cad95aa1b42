import errno
import os
import stat
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from stimuli import _scratch
from stimuli._scratch import clear_abandoned, put_in_place, scratch_folder
from stimuli.folders import staged_folder

posix = pytest.mark.skipif(sys.platform == "win32", reason="Windows has no modes")


def mode(path):
    return stat.S_IMODE(path.stat().st_mode)


def test_only_abandoned_work_is_cleared(tmp_path):
    (tmp_path / ".lateralize-notes").mkdir()
    with scratch_folder(tmp_path) as living:
        (tmp_path / ".lateralize-0123456789ab/deep").mkdir(parents=True)
        for lock in (".lateralize-0123456789ab.held", ".lateralize-ba9876543210.held"):
            (tmp_path / lock).touch()
        clear_abandoned(tmp_path)
        left = {path.name for path in tmp_path.iterdir()}
        assert left == {".lateralize-notes", living.name, f"{living.name}.held"}
    assert [path.name for path in tmp_path.iterdir()] == [".lateralize-notes"]


def test_work_that_is_just_beginning_is_never_taken_for_abandoned(tmp_path):
    def work(number):
        with scratch_folder(tmp_path) as folder:
            (folder / "work").write_text(str(number))
            clear_abandoned(tmp_path)
            return int((folder / "work").read_text())

    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(work, range(200))) == list(range(200))
    assert list(tmp_path.iterdir()) == []


def test_without_locks_work_goes_on_and_nothing_is_cleared(tmp_path, monkeypatch):
    def no_locks(_file):
        raise OSError(errno.ENOLCK, "No locks available")

    monkeypatch.setattr(_scratch, "_lock", no_locks)
    with scratch_folder(tmp_path) as folder:
        clear_abandoned(tmp_path)
        assert folder.is_dir()
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("private", [False, True])
def test_on_windows_only_a_private_folder_has_permissions_of_its_own(
    tmp_path, monkeypatch, private
):
    """There Python turns the mode 0o700, and no other, into an owner-only access list."""
    asked, mkdir = {}, os.mkdir
    monkeypatch.setattr(os, "mkdir", lambda path, mode: mkdir(path, asked.setdefault(path, mode)))
    with monkeypatch.context() as windows:
        windows.setattr(sys, "platform", "win32")
        with scratch_folder(tmp_path, private=private) as folder:
            assert (asked[folder] == 0o700) == private


@posix
def test_an_output_has_the_mode_of_what_it_replaces_or_else_the_usual_one(tmp_path):
    (tmp_path / "usual").touch()
    (tmp_path / "guarded").touch(mode=0o600)
    (tmp_path / "set").mkdir()
    (tmp_path / "set").chmod(0o770)
    with scratch_folder(tmp_path) as folder:
        for name in ("new", "guarded"):
            (folder / name).write_text("draft")
            assert put_in_place(folder / name, tmp_path / name).read_text() == "draft"
    with staged_folder(tmp_path / "set", print):
        pass
    modes = [mode(tmp_path / name) for name in ("new", "guarded", "set")]
    assert modes == [mode(tmp_path / "usual"), 0o600, 0o770]
