"""Fetching the runtime, from a server of our own."""

import hashlib
import re

import pytest
from hosting import hosted

from relwidgets import InputError
from relwidgets.app import cli
from relwidgets.app.site import runtime
from relwidgets.app.site.runtime import PINS, Pin, Runtime

CONTENT = b"a part of the runtime"
PIN = Pin(hashlib.sha256(CONTENT).hexdigest(), "part.js", "release/part.js")


@pytest.fixture
def releases(tmp_path, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    (tmp_path / "releases" / "release").mkdir(parents=True)
    (tmp_path / "releases" / PIN.place).write_bytes(CONTENT)
    with hosted(tmp_path / "releases") as server:
        yield server


def test_a_file_is_fetched_once_and_again_if_its_copy_is_damaged(releases, tmp_path):
    cache = tmp_path / "cache"
    assert [Runtime(cache, releases.url).read(PIN) for _ in range(2)] == [CONTENT] * 2
    assert len(releases.sent) == 1
    (cache / PIN.name).write_bytes(CONTENT[:5])
    assert Runtime(cache, releases.url).read(PIN) == CONTENT == (cache / PIN.name).read_bytes()


@pytest.mark.parametrize("sent", [CONTENT[:-1], b"", b"<html>Sign in to this network</html>"])
def test_a_download_with_the_wrong_sum_is_not_kept(releases, tmp_path, sent):
    releases.alter = lambda *_: sent
    with pytest.raises(InputError, match=r"part\.js has the wrong SHA-256 sum"):
        Runtime(tmp_path / "cache", releases.url).read(PIN)
    assert not list((tmp_path / "cache").glob("*"))


def test_a_server_that_lacks_the_file_or_hangs_up_is_named(releases, tmp_path):
    with pytest.raises(InputError, match=r"Could not download .*gone\.js: File not found.*--runtime"):
        Runtime(tmp_path, releases.url).read(PIN._replace(place="gone.js"))
    releases.alter = lambda *_: 1 / 0
    with pytest.raises(InputError, match=r"Could not download .*closed connection"):
        Runtime(tmp_path, releases.url).read(PIN)


def test_a_users_own_folder_is_checked_and_never_changed(tmp_path):
    with pytest.raises(InputError, match=r"lacks part\.js"):
        Runtime(tmp_path).read(PIN)
    (tmp_path / PIN.name).write_bytes(b"other")
    with pytest.raises(InputError, match="wrong SHA-256 sum"):
        Runtime(tmp_path).read(PIN)
    assert (tmp_path / PIN.name).read_bytes() == b"other"


def test_a_path_that_is_no_folder_is_named(tmp_path, capsys):
    (file := tmp_path / "class.csv").touch()
    assert cli.main(["site", str(tmp_path / "out"), "--runtime", str(tmp_path / "lost")]) == 1
    assert "lost is no folder" in capsys.readouterr().err
    assert cli.main(["site", str(file / "out"), "--runtime", str(tmp_path)]) == 1
    assert "is a file" in capsys.readouterr().err


def test_a_failed_download_leaves_an_earlier_site_whole(releases, tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(runtime, "RELEASES", releases.url)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    (out := tmp_path / "site").mkdir()
    (out / "index.html").write_text("earlier")
    assert cli.main(["site", str(out)]) == 1
    assert re.fullmatch(r"relwidgets: Could not download [^\n]*\n", capsys.readouterr().err)
    assert {path.name: path.read_text() for path in out.iterdir()} == {"index.html": "earlier"}


def test_every_pin_names_one_release():
    for pin in PINS.values():
        assert re.fullmatch(r"[0-9a-f]{64}", pin.sha256)
        assert re.search(r"@\d+\.\d+\.\d+/", pin.place)
