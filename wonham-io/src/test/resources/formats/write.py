"""Writes this folder's files with NumPy and openpyxl, so the readers meet other programs' bytes."""

from datetime import datetime

import numpy as np
import openpyxl
from openpyxl.utils.datetime import CALENDAR_MAC_1904

rows = [(0, -1.25), (0.1, None), (2, 1.125)]
matrix = np.array(rows, dtype=float)
np.save("matrix.npy", matrix)
np.save("fortran.npy", np.asfortranarray(matrix))
np.save("big-endian-single.npy", matrix.astype(">f4"))
np.save("structured.npy", np.rec.fromarrays(matrix.T[::-1], names="current,time"))
wide = np.zeros(3, dtype=[("time", "f8"), ("gain", "i2"), ("y", "f8"), ("flag", "u1")])
wide["time"], wide["y"] = matrix.T
np.save("padded.npy", wide[["time", "y"]])
np.savez("named.npz", current=matrix[:, 1], time=matrix[:, 0], gain=20)
np.savez_compressed("unnamed.npz", *matrix.T)
np.savez_compressed("fortran.npz", trace=np.asfortranarray(matrix))
durations = [(-500, (1, 2)), (90_000_000, (3, 4))]
np.save("durations.npy", np.array(durations, dtype=[("t", "m8[ms]"), ("y", "f4", (2,))]))
np.save("vector.npy", np.array([1, 2, 3]))
kinds = [
    ("who", "U3"),
    ("time", "M8[ns]"),
    ("half", "f2"),
    ("i2", ">i2"),
    ("u1", "u1"),
    ("u4", "u4"),
    ("flag", "?"),
]
np.save(
    "kinds.npy",
    np.array([("é", "2024-01-31T12:00:00.000000001", -1.5, -300, 200, 4e9, True)], dtype=kinds),
)


def fill(sheet, table):
    for row in table:
        sheet.append(row)
    return sheet


book = openpyxl.Workbook()
fill(book.active, [("time", "current")] + rows)
book.save("plain.xlsx")

book = openpyxl.Workbook()
fill(book.active, [("Recorded on the second rig",)]).title = "Notes"
table = [(), ("Cell 4",), (), ("Time", "Current"), ("s", "pA")] + rows
data = fill(book.create_sheet("Data"), [(None,) + row for row in table])
data["C6"].number_format = '[Red]0.00" days"'
fill(book.create_sheet("Sums"), [("y",), (1,), ("=A2+1",)])
book.save("decorated.xlsx")

book = openpyxl.Workbook()
fill(book.active, [("y",), (5,), (6,)]).title = "Short"
fill(book.create_sheet("Long"), [("y",)] + [(k + 1,) for k in range(12)])
book.save("short-first.xlsx")

for system in (1900, 1904):
    book = openpyxl.Workbook()
    if system == 1904:
        book.epoch = CALENDAR_MAC_1904
    fill(
        book.active,
        [
            ("when", "y"),
            (datetime(2024, 1, 31, 23, 59), 1),
            (datetime(2024, 2, 1, 0, 0, 0, 500000), 2),
        ],
    )
    book.save(f"dates-{system}.xlsx")
