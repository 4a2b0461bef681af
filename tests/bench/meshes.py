"""STL files and their cross-sections in NumPy, independent of Lamina's own code."""
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Points = NDArray[np.float64]
RECORD = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])


def read_stl(path: Path) -> Points:
    data = path.read_bytes()
    if len(data) == 84 + 50 * int.from_bytes(data[80:84], "little"):
        return np.frombuffer(data, RECORD, offset=84)["corners"].astype(float)
    rows = [line.split()[1:] for line in data.splitlines() if line.strip().startswith(b"vertex")]
    return np.array(rows, float).reshape(-1, 3, 3)


def write_stl(path: Path, triangles: Points | NDArray[np.float32]) -> Path:
    records = np.zeros(len(triangles), RECORD)
    records["corners"] = triangles
    path.write_bytes(bytes(80) + len(records).to_bytes(4, "little") + records.tobytes())
    return path


def section(triangles: Points, z: float) -> tuple[Points, Points]:
    """Where each piece of the outline starts and ends, with the material on its left."""
    above = triangles[..., 2] > z
    cut = triangles[above.any(axis=1) & ~above.all(axis=1)]
    on = np.roll(cut, -1, 1)
    falls, rises = (cut[..., 2] > z) & (on[..., 2] <= z), (cut[..., 2] <= z) & (on[..., 2] > z)
    starts, ends = ((a + (b - a) * (z - a[:, 2:]) / (b - a)[:, 2:])[:, :2]
                    for a, b in ((cut[falls], on[falls]), (cut[rises], on[rises])))
    return starts, ends
