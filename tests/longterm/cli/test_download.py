import gzip
import json
import os
import shlex
import socket
import struct
import threading
from contextlib import suppress
from datetime import date
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from environment.errors import InputError
from environment.io.ndbc import archive as ndbc_archive
from environment.io.ndbc import web
from environment.io.ndbc.download import download_station

FOLDER = Path("ndbc-41999")


def year_file(year, month=1):
    rows = "".join(f"{year} {month:02} 01 {hour:02} {1 + hour / 10:.2f} {8 + hour / 10:.2f}\n" for hour in range(24))
    return gzip.compress(f"YYYY MM DD hh WVHT DPD\n{rows}".encode(), mtime=0)


def name(year):
    return f"41999h{year}.txt.gz"


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        file = self.path.removeprefix("/data/historical/stdmet/")
        self.server.asked.append(file)
        self.server.agent = self.headers["User-Agent"]
        script = self.server.answers.get(file, [404])
        answer = script.pop(0) if len(script) > 1 else script[0]
        with suppress(OSError):
            if callable(answer):
                answer(self)
            else:
                self.reply(*((answer, b"<html>No</html>") if isinstance(answer, int) else (200, answer)))

    def reply(self, status, body=b"", headers=None):
        self.send_response(status)
        for key, value in ({"Content-Length": len(body)} if headers is None else headers).items():
            self.send_header(key, value)
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *arguments):
        pass


def cut_off(handler):
    handler.reply(200, year_file(2001)[:50], {"Content-Length": len(year_file(2001))})


def reset(handler):
    handler.connection.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
    handler.connection.close()


def trickle(opening):
    def answer(handler):
        handler.wfile.write(opening)
        while not handler.server.closing.wait(0.01):
            handler.wfile.write(b"x")

    return answer


@pytest.fixture(autouse=True)
def server(monkeypatch):
    """The only address that a test can reach. `answers` holds each file's replies in turn; the last one repeats."""
    site = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
    site.url = f"http://127.0.0.1:{site.server_port}"
    site.asked, site.pauses, site.closing = [], [], threading.Event()
    site.answers = {name(year): [year_file(year)] for year in (2000, 2001, 2003)}
    thread = threading.Thread(target=site.serve_forever, args=(0.002,))
    thread.start()
    connect = socket.create_connection

    def connect_here_only(address, *arguments, **options):
        if address != site.server_address:
            pytest.fail(f"a test tried to reach {address}")
        if site.closing.is_set():
            raise ConnectionRefusedError("refused")
        return connect(address, *arguments, **options)

    monkeypatch.setattr(socket, "create_connection", connect_here_only)
    monkeypatch.setattr("urllib.request.getproxies", dict)
    monkeypatch.setattr(ndbc_archive, "SITE", site.url)
    monkeypatch.setattr(web, "sleep", site.pauses.append)
    monkeypatch.setenv("LONGTERM_NDBC_URL", site.url)
    yield site
    site.closing.set()
    site.shutdown()
    site.server_close()
    thread.join()


@pytest.fixture
def download(command):
    return lambda *options, years="2000-2003": command("download", "ndbc", "41999", "--years", years, *options)


def test_all_years_are_fetched_and_the_next_command_reads_them(command, server):
    server.answers["41999hb2001.txt.gz"] = [year_file(2001, month=7)]
    outcome = command("download", "ndbc", "41999")
    assert outcome.code == 0
    assert "Fetched  2000-2001, 2003" in outcome.out
    assert f"Missing  1970-1999, 2002, 2004-{date.today().year - 1}" in outcome.out
    assert (FOLDER / name(2000)).read_bytes() == year_file(2000)
    assert server.agent.startswith("longterm/")
    assert len(server.asked) == len(set(server.asked))
    assert command(*shlex.split(outcome.out.splitlines()[-1])[1:], "--json").json["used"] == 4 * 24


def test_a_second_run_needs_no_server(download, server):
    download()
    server.closing.set()
    again = download("--json").json
    assert (again["fetched"], again["cached"], again["missing"]) == ([], [2000, 2001, 2003], [2002])
    assert again["warnings"] == server.pauses == []


def test_the_next_command_names_only_the_years_asked_for(download):
    download()
    assert download("--json", years="2001").json["next"] == f'longterm records "{FOLDER / name(2001)}"'


def test_files_put_there_by_hand_serve_offline_with_a_warning(download, server):
    FOLDER.mkdir()
    (FOLDER / name(2000)).write_bytes(year_file(2000))
    server.closing.set()
    outcome = download("--json", years="2000")
    assert outcome.json["cached"] == [2000] and "cannot be reached" in outcome.err


def test_refresh_asks_again_and_never_loses_a_file(download, server):
    download()
    server.answers = {name(2000): [year_file(2000, 2)], name(2002): [year_file(2002)], name(2003): [500]}
    outcome = download("--refresh", "--json")
    result = json.loads(outcome.out)
    assert (result["fetched"], result["cached"], list(result["failed"])) == ([2000, 2002], [2001], ["2003"])
    assert "no longer has a file for 2001" in outcome.err
    assert (FOLDER / name(2000)).read_bytes() == year_file(2000, 2)
    assert (FOLDER / name(2003)).read_bytes() == year_file(2003)


def test_a_damaged_cache_is_mended_or_reported(download):
    download()
    for file in (name(2000), name(2002), ".missing-41999.json"):
        (FOLDER / file).write_bytes(year_file(2000)[:-4])
    result = json.loads(download("--json").out)
    assert result["fetched"] == [2000] and "damaged" in result["failed"]["2002"]


def test_a_recent_missing_year_is_asked_for_again(server, tmp_path):
    def run(today):
        client = web.Client(user_agent="test")
        return download_station(
            "41999", folder=tmp_path, client=client, base_url=server.url, years="2002-2004", today=today
        )

    assert run(date(2005, 1, 5)).missing == [2002, 2004]
    server.answers |= {name(year): [year_file(year)] for year in (2002, 2004)}
    later = run(date(2005, 3, 1))
    assert (later.fetched, later.missing) == ([2004], [2002])


def test_what_one_server_lacked_is_asked_of_another(download, server):
    download()
    server.answers[f"/copy/stdmet/{name(2002)}"] = [year_file(2002)]
    assert download("--base-url", f"{server.url}/copy/stdmet", "--json").json["fetched"] == [2002]


@pytest.mark.parametrize("fault", [500, 503, 429, cut_off, reset, b"", year_file(2001)[:-9]], ids=range(7))
def test_passing_faults_are_retried_with_longer_pauses(download, server, fault):
    server.answers[name(2001)] = [fault, fault, year_file(2001)]
    assert download("--json", years="2001-2002").json["fetched"] == [2001]
    assert server.pauses == [1, 2]
    assert server.asked.count(name(2002)) == 1


@pytest.mark.parametrize(("wait", "pauses", "code"), [(7, [7], 0), (3600, [], 1)])
def test_a_pause_that_the_server_asks_for_is_kept(download, server, wait, pauses, code):
    server.answers[name(2000)].insert(0, lambda handler: handler.reply(429, headers={"Retry-After": wait}))
    assert (download().code, server.pauses) == (code, pauses)
    assert (name(2001) in server.asked) == (code == 0)


FAULTS = {
    "HTTP 500": 500,
    "HTTP 403": 403,
    "HTTP 404": lambda handler: handler.reply(302, headers={"Location": "/login"}),
    "HTTP 302": lambda handler: handler.reply(302, headers={"Location": handler.path}),
    "cut off": cut_off,
    "connection broke": reset,
    "web page": b"\n<!DOCTYPE html><p>Down for maintenance",
    "not a whole gzip": year_file(2001)[:-8] + bytes(8),
    "not a standard meteorological": gzip.compress(b"<html></html>"),
    "is over the limit": lambda handler: handler.reply(200, bytes(3000), {}),
    "unpacks to over": gzip.compress(b"YYYY MM DD hh WVHT DPD\n" + bytes(50_000)),
}


@pytest.mark.parametrize("cause", FAULTS)
def test_a_failed_year_is_neither_missing_nor_cached(download, server, monkeypatch, cause):
    monkeypatch.setattr(ndbc_archive, "PACKED_LIMIT", 2000)
    monkeypatch.setattr(ndbc_archive, "UNPACKED_LIMIT", 20_000)
    server.answers[name(2001)] = [FAULTS[cause]]
    outcome = download("--json", "--retries", 1)
    result = json.loads(outcome.out)
    assert (outcome.code, result["fetched"], result["missing"], result["next"]) == (1, [2000, 2003], [2002], None)
    assert cause in result["failed"]["2001"] and cause in outcome.err
    assert {path.name for path in FOLDER.iterdir()} == {name(2000), name(2003), ".missing-41999.json"}
    server.answers[name(2001)] = [year_file(2001)]
    assert download("--json").json["fetched"] == [2001]


def test_a_year_whose_second_file_fails_is_failed_until_it_comes(download, server):
    server.answers["41999hb2001.txt.gz"] = [500]
    assert [download().code, download().code] == [1, 1]
    server.answers["41999hb2001.txt.gz"] = [year_file(2001, 7)]
    assert len(download("--json").json["files"]) == 4


@pytest.mark.parametrize("opening", [b"HTTP/1.0 200 OK\r\nSlow: ", b"HTTP/1.0 200 OK\r\n\r\n"])
def test_a_server_that_trickles_is_timed_out(download, server, opening):
    server.answers[name(2001)] = [trickle(opening)]
    outcome = download("--timeout", 0.1, "--retries", 0, years="2001")
    assert outcome.code == 1 and "2001: timed out after 0.1 s" in outcome.err


def test_a_server_that_keeps_failing_is_left_alone(download, server):
    server.answers = {name(year): [503] for year in range(1990, 2000)}
    outcome = download("--retries", 0, years="1990-1999")
    assert len(server.asked) == 3 and "1993-1999: not asked for" in outcome.err and "Missing" not in outcome.out


def test_no_server_is_a_failure_after_one_round_of_retries(download, server):
    server.closing.set()
    outcome = download()
    assert outcome.code == 1 and "2000-2003: the server cannot be reached" in outcome.err
    assert server.pauses == [1, 2, 4]


def test_an_empty_year_is_missing(download, server):
    server.answers[name(2002)] = [gzip.compress(b"")]
    assert download("--json").json["missing"] == [2002]


def test_no_year_at_all_names_the_station_and_leaves_nothing(command, server):
    outcome = command("download", "ndbc", "ABCD1", "--years", "2000")
    assert outcome.code == 2 and "station ABCD1 has no" in outcome.err
    assert server.asked == ["abcd1h2000.txt.gz"] and not list(Path().iterdir())


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        *[([station], "station id") for station in ("../ab", "4199", "41999/", "a?b=1", "", "4199\u212a")],
        *[(["41999", "--years", years], "--years") for years in ("95", "2003-2001", "1900", "2000-9999", "")],
        *[(["41999", "--base-url", url], "http or https") for url in ("file:mirror", "mirror", "http://", "http://[")],
        *[(["41999", "--timeout", seconds], "--timeout") for seconds in ("0", "nan", "inf")],
        (["41999", "--retries", "-1"], "--retries"),
    ],
)
def test_bad_input_is_refused_before_any_request(command, server, arguments, words):
    outcome = command("download", "ndbc", *arguments)
    assert outcome.code == 2 and words in outcome.err and not server.asked


def test_a_folder_that_cannot_be_written_is_named(download):
    Path("taken").write_text("")
    outcome = download("--out", "taken")
    assert outcome.code == 2 and f"cannot write taken{os.sep}" in outcome.err and "--out" in outcome.err


@given(st.sets(st.tuples(st.integers(1970, 2010), st.integers(0, 9)), min_size=1), st.sampled_from([",", ", ", " "]))
def test_any_list_of_ranges_gives_its_years(ranges, comma):
    text = comma.join(f"{first}-{first + more}" if more else str(first) for first, more in ranges)
    years = {first + step for first, more in ranges for step in range(more + 1)}
    assert ndbc_archive.chosen_years(text, date(2020, 1, 1)) == sorted(years)


@given(st.text("aZ09-./\\:%é\n ", min_size=4, max_size=6))
def test_an_accepted_id_is_only_letters_and_digits(text):
    try:
        station = ndbc_archive.station_id(text)
    except InputError as error:
        assert "station id" in str(error)
    else:
        assert station.isascii() and station.isalnum()
