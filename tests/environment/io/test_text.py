import gzip

import pytest
from hypothesis import given
from hypothesis import strategies as st

from environment.errors import InputError
from environment.io.tables.text import read_text

TEXT = "Målt Hs, 12°\n1.5\n2.5\n"
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    path = tmp_path_factory.mktemp("text") / "file.txt"

    def save(data):
        path.write_bytes(data)
        return path

    return save


@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_text_reads_the_same_however_it_was_saved(saved, encoding, line_end, pack):
    assert read_text(saved(pack(TEXT.replace("\n", line_end).encode(encoding)))) == TEXT


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"CDF\x01\0\0", "NetCDF"),
        (b"\x89HDF\r\n", "NetCDF"),
        (b"PK\x03\x04abc", "Excel"),
        (b"\xd0\xcf\x11\xe0abc", "Excel"),
        (b"1.5\n2.5\n\0\0\0\0", "binary or damaged"),
        (gzip.compress(TEXT.encode(), mtime=0)[:-6], "cut off"),
        (TEXT.encode("utf-16")[:-1], "UTF-16"),
    ],
)
def test_what_is_not_text_is_named(saved, data, cause):
    with pytest.raises(InputError, match=rf"file\.txt.*{cause}"):
        read_text(saved(data))


def test_paths_that_are_not_files(tmp_path, saved):
    with pytest.raises(InputError, match=r"no such file"):
        read_text(tmp_path / "absent.csv")
    with pytest.raises(InputError, match=r"folder"):
        read_text(tmp_path)
    with pytest.raises(InputError, match=r"file.txt"):
        read_text(saved(b"") / "below")


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_the_limit_holds_for_the_unpacked_size(saved, pack):
    assert len(read_text(saved(pack(b"1" * 1000)), limit_bytes=1000)) == 1000
    with pytest.raises(InputError, match=r"limit of 0\.001 MB"):
        read_text(saved(pack(b"1" * 1001)), limit_bytes=1000)


@given(start=st.sampled_from([b"", b"\x1f\x8b", b"\xff\xfe", b"\xef\xbb\xbf"]), data=st.binary(max_size=40))
def test_any_bytes_give_text_or_a_message(saved, start, data):
    try:
        assert "\r" not in read_text(saved(start + data))
    except InputError as error:
        assert "file.txt" in str(error)


@pytest.mark.parametrize("line_end", [b"\n", b"\r"])
def test_too_many_lines_are_refused(saved, line_end):
    with pytest.raises(InputError, match="limit of 10,000,000 lines"):
        read_text(saved(gzip.compress(line_end * 10_000_001, 1)))
