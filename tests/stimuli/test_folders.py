import re
from pathlib import Path

import pytest

from stimuli import folders
from stimuli.errors import InputError


def test_a_failed_exchange_puts_the_old_folder_back(tmp_path, monkeypatch):
    out = tmp_path / "set"
    out.mkdir()
    (out / "old").touch()
    rename = Path.rename

    def refuse_the_new(path, target):
        if (path / "new").is_file():
            raise PermissionError
        return rename(path, target)

    monkeypatch.setattr(Path, "rename", refuse_the_new)
    with pytest.raises(PermissionError), folders.staged_folder(out, lambda _: None) as staging:
        (staging / "new").touch()
    assert sorted(path.name for path in tmp_path.rglob("*")) == ["old", "set"]


def test_a_folder_filled_in_the_meantime_is_protected(tmp_path):
    def refuse(folder):
        raise InputError("occupied")

    with pytest.raises(InputError), folders.staged_folder(tmp_path / "set", refuse):
        (tmp_path / "set" / "theirs").mkdir(parents=True)
    assert sorted(path.name for path in tmp_path.rglob("*")) == ["set", "theirs"]


def test_the_working_folder_is_not_swapped_away(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(InputError, match="working in"), folders.staged_folder(Path(), print):
        pass


def test_a_search_gives_up_on_a_vast_tree(tmp_path, monkeypatch):
    monkeypatch.setattr(folders, "SEARCH_LIMIT_ENTRIES", 2)
    for name in "abc":
        (tmp_path / name).touch()
    with pytest.raises(InputError, match="further down"):
        folders.find_files(tmp_path, re.compile("a"))
