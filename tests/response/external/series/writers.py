"""Small result files in each format."""

import struct

import numpy as np

TIME = np.arange(6) * 0.5
VALUES = np.array([[9.0, 4, 6, 5, 7, 3], [-1.5, 2, 0.25, -3, 1, 0.5]])


def outb(folder, time=TIME, values=VALUES, *, format_id=3, units=("(kN)", "(kN-m)")):
    length = 12 if format_id == 4 else 10
    data = struct.pack("<h", format_id) + (struct.pack("<h", length) if format_id == 4 else b"")
    data += struct.pack("<ii", len(values), len(time))
    data += struct.pack("<dd", *((1000, -7) if format_id == 1 else (time[0], time[1] - time[0])))
    stored = values.T.astype("<f8")
    if format_id != 3:
        slopes, offsets = np.array([8, 4], "<f4"), np.array([-100, 30], "<f4")
        data += slopes.tobytes() + offsets.tobytes()
        stored = np.rint(values.T * slopes + offsets).astype("<i2")
    data += struct.pack("<i", 5) + b"A run"
    data += "".join(label.ljust(length) for label in ("Time", "Tension", "Moment", "(s)", *units)).encode()
    if format_id == 1:
        data += np.rint(time * 1000 - 7).astype("<i4").tobytes()
    return written(folder / "run.outb", data + stored.tobytes())


def direct_access(folder, time=TIME, values=VALUES, *, records=4):
    written(folder / "run.key", "** a comment\n' another\ntime\nTension\nMoment\nEND\n")
    header = np.zeros(len(time), "<i4")
    header[:2] = len(time), records
    return written(folder / "run.ts", header.tobytes() + np.vstack([time, values]).astype("<f4").tobytes())


def riflex_key(folder, first):
    rows = f"Id segment element\n L1 1 4 1 {first}\n L2 2 1 1 {first + 1}\n"
    return written(folder / "key_run.txt", f"R I F L E X  -  KEY FILE\nDOF 1 = Axial force\n{rows}")


def riflex_binary(folder, time=TIME, values=VALUES):
    riflex_key(folder, 3)
    rows = (struct.pack("<ifffi", 12, *row, 12) for row in zip(time, *values, strict=True))
    return written(folder / "run.bin", b"".join(rows))


def riflex_text(folder, time=TIME, values=VALUES):
    riflex_key(folder, 2)
    return written(folder / "run.asc", _rows(time, values, " "))


def openfast_text(folder, time=TIME, values=VALUES):
    header = '\nMade by OpenFAST\n"An open quote\n5 3 1\nTime\tTension\tMoment\n(s)\t(kN)\t(kN-m)\n'
    return written(folder / "run.out", header + _rows(time, values, "\t"))


def csv(folder, time=TIME, values=VALUES):
    return written(folder / "run.csv", "time,Tension [kN],Moment\n" + _rows(time, values, ","))


def sima(folder, time=TIME, values=VALUES):
    import h5py

    with h5py.File(folder / "run.h5", "w") as file:
        for name, series in zip(("Run/L1/Tension", "Run/L2/Moment"), values, strict=True):
            file.create_dataset(name, data=series).attrs.update(
                start=[time[0]], delta=time[1] - time[0], xunit=np.array([b"s"]), yunit="kN"
            )
    return folder / "run.h5"


def _rows(time, values, separator):
    return "".join(separator.join(f"{number: .7E}" for number in row) + "\n" for row in zip(time, *values, strict=True))


def written(path, content):
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path
