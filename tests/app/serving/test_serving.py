"""The gallery's server, as a client without a browser meets it."""

import json
import signal
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest
from browsing import altered_server, fetch, kernel_id, private_jupyter, serving, wait_until, write_notebook
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

FACTS = """\
import os, sys
print("FACTS", sys.prefix, os.path.basename(os.getcwd()), os.environ["OPENBLAS_NUM_THREADS"], "END")
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    outside = tmp_path_factory.mktemp("outside")
    folder = outside / "course"
    (folder / "week2").mkdir(parents=True)
    for name in ["../outside", ".hidden", "a <b> & c", "week2/facts", "facts"]:
        write_notebook(folder / f"{name}.ipynb", FACTS)
    write_notebook(folder / "failing.ipynb", "raise ValueError('the cause is ' + 'PRIVATE')")
    (folder / "damaged.ipynb").write_text("{PRIVATE")
    for name in ["marks.csv", "exam.png", "../outside.txt"]:
        (folder / name).write_text("PRIVATE")
    return folder


@pytest.fixture(scope="module")
def server(folder):
    # The user's own "python3" kernel belongs to another environment.
    environment = private_jupyter(folder.parent)
    spec = folder.parent / "jupyter_data_dir" / "kernels" / "python3"
    spec.mkdir(parents=True)
    (spec / "kernel.json").write_text(
        json.dumps({"argv": ["false"], "display_name": "", "language": "python"})
    )
    with serving("serve", folder, env=environment | {"JUPYTER_PREFER_ENV_PATH": "0"}) as server:
        yield server


def test_it_listens_on_loopback_only(server):
    sockets = psutil.Process(server.process.pid).net_connections()
    assert {each.laddr.ip for each in sockets if each.status == "LISTEN"} == {"127.0.0.1"}


@pytest.mark.parametrize(("name", "cwd"), [("facts", "course"), ("week2/facts", "week2")])
def test_a_page_runs_in_its_folder_in_our_python_with_one_blas_thread(server, name, cwd):
    status, html = fetch(server.page_url(name))
    assert status == 200
    assert f"FACTS {sys.prefix} {cwd} 1 END" in html
    assert "os.environ" not in html


def test_a_folder_without_an_index_is_listed(server):
    _, html = fetch(server.url)
    assert '<a href="/voila/render/a%20%3Cb%3E%20%26%20c.ipynb">a &lt;b&gt; &amp; c</a>' in html
    assert "hidden" not in html.partition("<ul>")[2]
    assert fetch(server.page_url("a%20%3Cb%3E%20%26%20c"))[0] == 200


@pytest.mark.parametrize(
    "path",
    [
        "voila/files/marks.csv",
        "voila/files/exam.png",
        "voila/render/marks.csv",
        "voila/render/.hidden.ipynb",
        "voila/render/%2e%2e/outside.ipynb",
        "voila/render/absent.ipynb",
        "voila/render/%00.ipynb",
        "voila/tree",
        "voila/api/contents/facts.ipynb",
        "api/contents/marks.csv",
        "files/marks.csv",
        "api/kernels",
        "api/terminals",
        "voila/static/{up}{outside}",
        "voila/static/{outside}",
        "voila/labextensions/{up}{outside}",
        "voila/api/themes/{up}{outside}",
    ],
)
def test_files_are_not_served(server, folder, path):
    status, text = fetch(server.url + path.format(up="%2e%2e/" * 15, outside=folder.parent / "outside.txt"))
    assert status in (403, 404)
    assert "PRIVATE" not in text


def test_a_damaged_notebook_gets_a_plain_page(server):
    status, html = fetch(server.page_url("damaged"))
    assert status >= 400
    assert "may be damaged" in html
    assert "PRIVATE" not in html


@pytest.mark.exhaustive
def test_the_author_sees_a_traceback_and_a_class_does_not(server, folder):
    assert "the cause is PRIVATE" in fetch(server.page_url("failing"))[1]
    with serving("serve", folder, "--host", "127.0.0.1", "--no-token") as hosted:
        status, html = fetch(hosted.page_url("failing"))
        assert status == 200
        assert "PRIVATE" not in html
        assert "There is no access token" in hosted.output()
        assert "the cause is PRIVATE" in hosted.output()


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux limits another process's memory.")
@pytest.mark.exhaustive
def test_a_visitors_kernel_cannot_take_all_the_memory(tmp_path):
    greedy = "import numpy\ntry: numpy.empty(3 * 2**30, 'u1')\nexcept MemoryError: print('REFUSED')"
    write_notebook(tmp_path / "greedy.ipynb", greedy)
    with serving("serve", tmp_path, "--host", "127.0.0.1", "--no-token") as hosted:
        assert "REFUSED" in fetch(hosted.page_url("greedy"))[1]


def test_other_sites_are_kept_out(server):
    url = server.page_url("facts")
    assert fetch(url, Host="rebound.invalid")[0] == 403
    assert fetch(url, Sec_Fetch_Site="cross-site", Sec_Fetch_Dest="image")[0] == 403
    status, html = fetch(url, Sec_Fetch_Site="cross-site", Sec_Fetch_Dest="document")
    assert status == 200

    kernel = kernel_id(html)
    channels = server.socket_url(kernel)
    with pytest.raises(InvalidStatus, match="403"), connect(channels, origin="http://a.invalid", proxy=None):
        pass
    with connect(channels, origin=server.url[:-1], proxy=None):
        assert fetch(f"{server.url}voila/api/shutdown/{kernel}", data=b"")[0] == 403
        assert fetch(f"{server.url}api/kernels/{kernel}")[0] == 200


def test_every_route_to_a_kernel_needs_the_token(folder):
    with serving("serve", folder, "--host", "127.0.0.1") as server:
        assert len(server.token) >= 12
        url = server.page_url("facts")
        for query in ["", "?token=wrong"]:
            assert "Access token" in fetch(url + query)[1]
            assert "Access token" in fetch(server.url + query)[1]
        status, html = fetch(f"{url}?token={server.token}")
        assert status == 200
        assert server.token not in html
        for route in ["", "/channels"]:
            assert fetch(f"{server.url}api/kernels/{kernel_id(html)}{route}")[0] == 403


@pytest.mark.exhaustive
def test_a_rush_does_not_pass_the_cap(folder):
    with serving("serve", folder, "--max-kernels", 3) as server, ThreadPoolExecutor(8) as pool:
        wait_until(lambda: len(server.kernels()) == 2, "the spares")
        replies = pool.map(fetch, [server.page_url("week2/facts"), server.page_url("facts")] * 4)
        assert sorted(status for status, _ in replies) == [200] * 3 + [503] * 5
        assert len(server.kernels()) == 3


@pytest.mark.exhaustive
def test_dead_spares_are_not_handed_out(folder):
    with serving("serve", folder) as server:
        wait_until(lambda: len(server.kernels()) == 2, "the spares")
        for kernel in server.kernels():
            kernel.kill()
        wait_until(lambda: not server.kernels(), "their end")
        assert "FACTS" in fetch(server.page_url("facts"))[1]


@pytest.mark.exhaustive
def test_a_spare_kernel_is_told_what_a_fresh_one_is(tmp_path):
    (tmp_path / "sub").mkdir()
    for name in ["told", "sub/told"]:  # only a notebook of the top folder gets a spare
        write_notebook(
            tmp_path / f"{name}.ipynb",
            "import json, os, sys\n"
            "spare = 'relwidgets.app.serving.preload' in sys.modules\n"
            "json.dump([dict(os.environ), spare], open('told.json', 'w'))",
        )
    query = "case=a%20b&name='%CE%B2\\"
    with serving("serve", tmp_path) as server:
        wait_until(lambda: len(server.kernels()) == 2, "the spares")
        assert all(each.environ()["SERVER_SOFTWARE"].startswith("voila/") for each in server.kernels())
        pages = [fetch(f"{server.page_url(name)}?{query}")[1] for name in ["told", "sub/told"]]
    spare, was_spare = json.loads((tmp_path / "told.json").read_text())
    fresh, was_also_spare = json.loads((tmp_path / "sub" / "told.json").read_text())
    assert (was_spare, was_also_spare) == (True, False)
    assert spare["QUERY_STRING"] == query
    assert [each.pop("VOILA_KERNEL_ID") for each in (spare, fresh)] == [kernel_id(page) for page in pages]
    assert spare == {name: text.replace("/sub/told", "/told") for name, text in fresh.items()}


@pytest.mark.exhaustive
def test_a_page_that_has_not_connected_keeps_its_kernel_only_while_it_asks_after_it(folder):
    impatient = "from relwidgets.app.serving.kernels import PageKernels; PageKernels.absent_seconds = 3"
    with altered_server(impatient, "serve", folder, "--max-kernels=1") as server:
        kernel = kernel_id(fetch(server.page_url("facts"))[1])
        processes = server.kernels()
        for _ in range(25):
            assert fetch(f"{server.url}api/kernels/{kernel}")[0] == 200
            time.sleep(0.2)
        wait_until(lambda: not set(processes) & set(server.kernels()), "the kernel's end", 30)
        wait_until(lambda: fetch(f"{server.url}api/kernels/{kernel}")[0] == 404, "its place to be freed", 30)


@pytest.mark.exhaustive
def test_a_server_that_lags_behind_a_kernel_loses_no_output(tmp_path):
    lagging = (
        "import time, nbclient; read = nbclient.NotebookClient.process_message\n"
        "nbclient.NotebookClient.process_message = lambda *args: time.sleep(0.04) or read(*args)"
    )
    write_notebook(tmp_path / "many.ipynb", "for i in range(200): display(i)\n'THE' + 'LAST'")
    with altered_server(lagging, "serve", tmp_path, "--max-kernels=1") as server:
        assert "THELAST" in fetch(server.page_url("many"))[1]


@pytest.mark.skipif(sys.platform == "win32", reason="POSIX signals")
@pytest.mark.parametrize(
    "name", ["SIGINT", *(pytest.param(n, marks=pytest.mark.exhaustive) for n in ("SIGTERM", "SIGHUP"))]
)
def test_a_signal_ends_the_server_and_its_kernels_even_while_a_page_loads(tmp_path, name):
    write_notebook(
        tmp_path / "slow.ipynb", "open('started', 'w').close()\nwhile True: __import__('time').sleep(1)"
    )

    def heed_hangups():
        signal.signal(signal.SIGHUP, signal.SIG_DFL)

    with ThreadPoolExecutor(1) as pool, serving("serve", tmp_path, preexec_fn=heed_hangups) as server:
        pool.submit(fetch, server.page_url("slow"))
        wait_until((tmp_path / "started").exists, "the cell")
        kernels = server.kernels()
        server.process.send_signal(getattr(signal, name))
        assert server.process.wait(30) == 0
        assert kernels
        assert not any(kernel.is_running() for kernel in kernels)
        assert server.output().endswith("Press Ctrl-C to stop.\n")
