"""A page has its pictures, and comes to an end whatever goes wrong."""

import base64
import re

import pytest
from browsing import altered_server, fetch, serving, wait_until, write_notebook, write_picture

from relwidgets.app.serving.media import embed_pictures

WIDTHS = {
    "top.svg": 1,
    "both.svg": 2,
    "my beam.svg": 3,
    "week/both.svg": 4,
    "week/art/балка β.SVG": 5,
    "week/no#1 & 100%.svg": 6,
    "week/a%20b.svg": 7,
    ".private/key.svg": 8,
    "../outside.svg": 9,
    "../course-answers/outside.svg": 10,
}
FAILED = "This page could not be opened"


@pytest.fixture(scope="module")
def root(tmp_path_factory):
    root = tmp_path_factory.mktemp("home") / "course"
    for name, width in WIDTHS.items():
        write_picture(root / name, width)
    (root / "marks.csv").write_text("PRIVATE")
    for name, target in {"out.svg": "../outside.svg", "up": "..", "marks.svg": "marks.csv"}.items():
        (root / name).symlink_to(target)
    (root / "loop.svg").symlink_to("loop.svg")
    return root


def widths(html):
    pictures = re.findall(r'src="data:image/svg\+xml;base64,([^"]+)"', html)
    return [int(re.search(rb'width="(\d+)"', base64.b64decode(each))[1]) for each in pictures]


@pytest.mark.parametrize(
    ("source", "width"),
    [
        ("both.svg", 4),
        ("./art/../both.svg?raw=true#part", 4),
        ("../both.svg", 2),
        ("/both.svg", 2),
        ("top.svg", 1),
        ("../my%20beam.svg", 3),
        ("..\\my beam.svg", 3),
        ("art/%D0%B1%D0%B0%D0%BB%D0%BA%D0%B0%20%CE%B2.SVG", 5),
        ("no%231%20&amp;%20100%25.svg", 6),
        ("no#1 &amp; 100%.svg", 6),
        ("a%20b.svg", 7),
    ],
)
def test_a_picture_is_found_from_its_notebook(root, source, width):
    tag = f"""<IMG alt='a > b src="top.svg"' data-src="top.svg" src="{source}" width=9>"""
    embedded = embed_pictures(tag, {}, root / "week", root)
    assert widths(embedded) == [width]
    assert re.sub(r'data:[^"]+', lambda _: source, embedded) == tag


@pytest.mark.parametrize(
    "source",
    [
        "../../outside.svg",
        "%2e%2e/%2e%2e%2foutside.svg",
        "..\\..\\outside.svg",
        "../../course-answers/outside.svg",
        "{home}/outside.svg",
        "file://{home}/outside.svg",
        "../out.svg",
        "../up/outside.svg",
        "../.private/key.svg",
        "../marks.csv",
        "../marks.svg",
        "../loop.svg",
        "absent.svg",
        "attachment:absent.svg",
        "%00.svg",
        "x" * 5000 + ".svg",
        "https://example.invalid/top.svg",
        "",
    ],
    ids=lambda source: source[:40],
)
def test_nothing_else_is_handed_out(root, source):
    tag = f'<img src="{source.format(home=root.parent)}">'
    assert embed_pictures(tag, {}, root / "week", root) == tag


def test_a_pasted_picture_is_embedded(root):
    pasted = {"my beam.png": {"image/png": "AAAA"}}
    tag = embed_pictures('<img src="attachment:my%20beam.png">', pasted, root, root)
    assert tag == '<img src="data:image/png;base64,AAAA">'


def test_a_served_page_has_its_pictures_and_outlives_missing_ones(root):
    text = "# A\n![](../../outside.svg) ![](attachment:lost.png) ![](../my%20beam.svg) ![](<art/балка β.SVG>)"
    write_notebook(root / "week" / "page.ipynb", text, "# B\n![a][b] `<img src=top.svg>`\n\n[b]: both.svg")
    half = (root / "week" / "page.ipynb").read_text(encoding="utf-8").replace("# B", r"\ud83d")
    (root / "half.ipynb").write_text(half, encoding="utf-8")
    with serving("serve", root) as server:
        assert fetch(server.page_url("half"))[1].rstrip().endswith("</html>")
        assert widths(fetch(server.page_url("week/page"))[1]) == [3, 5, 4]
        assert "There is no picture '../../outside.svg'" in server.output()


BREAK = "def broken(*_, **__): raise OSError('the cause is ' + 'PRIVATE')\n"


@pytest.mark.parametrize(
    "part",
    [
        "voila.exporter.VoilaExporter._init_resources",  # before the page's first byte
        "voila.execute.VoilaExecutor.async_start_new_kernel_client",
        "nbconvert.filters.markdown_mistune.IPythonRenderer.heading",
    ],
)
@pytest.mark.exhaustive
def test_an_error_in_rendering_is_told_and_frees_the_place(tmp_path, part):
    write_notebook(tmp_path / "a.ipynb", "1", "# Title")
    change = f"import {part.rsplit('.', 2)[0]}\n{BREAK}{part} = broken"
    options = ["--host=127.0.0.1", "--no-token", "--max-kernels=1"]
    with altered_server(change, "serve", tmp_path, *options) as server:
        for _ in range(2):
            page = fetch(server.page_url("a"))[1]
            assert FAILED in page
            assert "PRIVATE" not in page
        assert "the cause is PRIVATE" in server.output()


@pytest.mark.exhaustive
def test_a_cell_that_never_ends_or_ends_its_kernel_is_told(tmp_path):
    write_notebook(tmp_path / "endless.ipynb", "__import__('time').sleep(9999)")
    write_notebook(tmp_path / "dying.ipynb", "__import__('os')._exit(1)", *["1"] * 200)
    with serving("serve", tmp_path, "--idle-minutes", 0.1) as server:
        for name in ["endless", "dying"]:
            assert FAILED in fetch(server.page_url(name))[1]
        wait_until(lambda: "The kernel ended" in server.output(), "the cause")
