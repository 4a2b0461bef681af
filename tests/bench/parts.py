"""Parts and plates of our own, made by formula, for the areas that need no corpus."""
import zipfile
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from meshes import Points, write_stl

BED_CENTRE = np.array([125, 105, 0])
GAP = 6


class Part(NamedTuple):
    name: str
    triangles: Points
    filament: int = 1


def loft(rings: Points, is_torus: bool = False) -> Points:
    """Joins rings of equally many points, each anticlockwise from above. The first and the last are
    closed by a fan, or with `is_torus` joined to one another."""
    if is_torus:
        rings = np.concatenate([rings, rings[:1]])
    else:
        ends = [np.broadcast_to(ring.mean(axis=0), (1, *ring.shape)) for ring in rings[[0, -1]]]
        rings = np.concatenate([ends[0], rings, ends[1]])
    on = np.roll(rings, -1, 1)
    triangles = np.concatenate([np.stack([rings[:-1], on[:-1], on[1:]], 2),
                                np.stack([rings[:-1], on[1:], rings[1:]], 2)]).reshape(-1, 3, 3)
    sides = np.linalg.norm(triangles - np.roll(triangles, 1, 1), axis=2)
    return triangles[sides.min(axis=1) > 1e-9]


def turned(profile: Sequence[tuple[float, float]], sides: int, is_torus: bool = False,
           relief: Callable[[Points, Points, Points], Points] | None = None) -> Points:
    """A profile of (radius, height) around Z. `relief` maps radius, angle and height to a radius."""
    radius, z = np.array(profile, float).T[:, :, None] + np.zeros(sides)
    angle = np.arange(sides) * 2 * np.pi / sides + np.zeros_like(z)
    radius = relief(radius, angle, z) if relief else radius
    return loft(np.stack([radius * np.cos(angle), radius * np.sin(angle), z], -1), is_torus)


def gear(teeth: int, height: float) -> Points:
    """Module 2, with a hub and a bore."""
    def cut_teeth(radius: Points, angle: Points, _: Points) -> Points:
        return radius + (radius == teeth) * np.clip(3.2 * np.cos(teeth * angle), -2.5, 2)

    return turned([(teeth, 0), (teeth, height), (8, height), (8, height + 6), (4, height + 6), (4, 0)],
                  16 * teeth, True, cut_teeth)


def pawn(height: float) -> Points:
    neck = [(0.13 + 0.17 * (1 - t) ** 2, 0.1 + 0.55 * t) for t in np.linspace(0, 1, 30)]
    head = [(0.18 * np.sin(t), 0.82 - 0.18 * np.cos(t)) for t in np.linspace(0.85, 3.1, 30)]
    return height * turned([(0.32, 0), (0.32, 0.08), *neck, *head], 96)


def cup(radius: float, height: float) -> Points:
    """Flaring, with twisted flutes and a wall of 2 mm."""
    def flute(reach: Points, angle: Points, z: Points) -> Points:
        return reach * (1 + 0.04 * np.cos(9 * angle + z / 8))

    outside = [(radius * (0.8 + 0.2 * z / height), z) for z in np.linspace(0, height, 50)]
    inside = [(r - 2, z) for r, z in outside[:1:-1]]
    return turned(outside + inside, 144, relief=flute)


def figure(height: float) -> Points:
    """A body and a head of 60,000 triangles, rough like a scan."""
    def roughen(radius: Points, angle: Points, z: Points) -> Points:
        return radius * (1 + 0.12 * np.sin(2 * angle + 5 * z) + 0.05 * np.sin(5 * angle) * np.sin(17 * z)
                         + 0.008 * np.sin(37 * angle) * np.sin(90 * z))

    profile = [((0.27 - 0.1 * z + 0.05 * np.sin(11 * z - 1)) * np.sqrt(1 - z ** 8), z)
               for z in np.linspace(0, 0.999, 150)]
    return height * turned(profile, 200, relief=roughen)


def tray(width: float, depth: float, height: float) -> Points:
    """Round corners, a floor of 1.6 mm and a wall of 1.8."""
    angle = (np.arange(48) + 0.5) * np.pi / 24
    outward = np.stack([np.cos(angle), np.sin(angle)], -1)
    centres = np.sign(outward) * [width / 2 - 5, depth / 2 - 5]
    return loft(np.array([np.c_[centres + radius * outward, np.full(48, z)]
                          for radius, z in ((5, 0), (5, height), (3.2, height), (3.2, 1.6))]))


def mushrooms(count: int) -> Points:
    """Rows of ten posts with flat caps, each of which needs supports. Their heights differ."""
    posts = [turned([(2, 0), (2, z), (6, z), (6, z + 2)], 32) + [15 * (i % 10), 15 * (i // 10), 0]
             for i in range(count) for z in [10 + 7 * i % 10]]
    return np.concatenate(posts) + [30, 30, 0]


def scan(count: int, radius: float) -> NDArray[np.float32]:
    """A lumpy ball of about that many triangles, rough like a scan, centred over the origin."""
    rings = round((count / 4) ** 0.5)
    down, around = np.meshgrid(np.linspace(0, np.pi, rings + 1),
                               np.arange(2 * rings) * np.pi / rings, indexing="ij")
    ring = np.sin(down).round(12)
    reach = radius * (1 + ring * (0.075 * np.sin(7 * around) * np.sin(9 * down)
                                  + 0.0075 * np.sin(41 * around) * np.sin(53 * down)))
    here = np.stack([reach * ring * np.cos(around), reach * ring * np.sin(around),
                     radius - reach * np.cos(down)], -1).astype(np.float32)
    on = np.roll(here, -1, 1)
    return np.stack([np.stack([here[:-1], on[:-1], on[1:]], 2),
                     np.stack([here[:-1], on[1:], here[1:]], 2)], 2).reshape(-1, 3, 3)


def write_balls(path: Path, balls: int, triangles: int, radius: float) -> Path:
    """Rows of ten balls 2 mm apart, each turned from the last, from near the bed's corner."""
    ball, pitch = scan(triangles, radius), 2.2 * radius + 2
    placed = []
    for i in range(balls):
        turn = np.array([[np.cos(i), np.sin(i), 0], [-np.sin(i), np.cos(i), 0], [0, 0, 1]])
        place = [10 + pitch * (i % 10 + 0.5), 10 + pitch * (i // 10 + 0.5), 0]
        placed.append(ball @ turn.astype(np.float32) + np.array(place, np.float32))
    return write_stl(path, np.concatenate(placed))


def sampler(filaments: Sequence[int]) -> list[Part]:
    """Five parts, sculpted and mechanical."""
    shapes = {"figure": figure(55), "pawn": pawn(45), "cup": cup(20, 40), "gear": gear(22, 8),
              "tray": tray(60, 40, 20)}
    return [Part(*shape, filament) for shape, filament in zip(shapes.items(), filaments)]


def in_rows(parts: list[Part], width: float = 160) -> list[Part]:
    """The parts side by side, in the middle of an MK4's bed."""
    placed, x, y, next_y = [], 0.0, 0.0, 0.0
    for part in parts:
        low, high = part.triangles.min(axis=(0, 1)), part.triangles.max(axis=(0, 1))
        if x + high[0] - low[0] > width:
            x, y = 0, next_y
        placed.append(part.triangles - low + [x, y, 0])
        x, next_y = x + high[0] - low[0] + GAP, max(next_y, y + high[1] - low[1] + GAP)
    shift = BED_CENTRE - np.concatenate(placed).max(axis=(0, 1)) * [0.5, 0.5, 0]
    return [part._replace(triangles=mesh + shift) for part, mesh in zip(parts, placed)]


def mesh_element(triangles: Points) -> str:
    points: Points
    corners: NDArray[np.intp]
    points, corners = np.unique(triangles.reshape(-1, 3).round(4), axis=0, return_inverse=True)
    vertices = "".join(f'<vertex x="{x}" y="{y}" z="{z}"/>' for x, y, z in points)
    faces = "".join(f'<triangle v1="{a}" v2="{b}" v3="{c}"/>' for a, b, c in corners.reshape(-1, 3))
    return f"<mesh><vertices>{vertices}</vertices><triangles>{faces}</triangles></mesh>"


def write_plate(path: Path, parts: list[Part]) -> Path:
    """A 3MF with the parts' filaments in PrusaSlicer's own entry, which Lamina reads too."""
    resources, build, filaments = [], [], []
    for number, part in enumerate(parts, 1):
        resources.append(f'<object id="{number}" name="{part.name}" type="model">'
                         f"{mesh_element(part.triangles)}</object>")
        build.append(f'<item objectid="{number}"/>')
        filaments.append(f'<object id="{number}"><metadata type="object" key="name" value="{part.name}"/>'
                         f'<metadata type="object" key="extruder" value="{part.filament}"/>'
                         f'<volume firstid="0" lastid="{len(part.triangles) - 1}"/></object>')
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("_rels/.rels", (
            '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">'
            '<Relationship Id="model" Target="/3D/3dmodel.model" '
            'Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/></Relationships>'))
        archive.writestr("3D/3dmodel.model", (
            '<model xmlns="http://schemas.microsoft.com/3dmanufacturing/core/2015/02" unit="millimeter">'
            f'<resources>{"".join(resources)}</resources><build>{"".join(build)}</build></model>'))
        archive.writestr("Metadata/Slic3r_PE_model.config", f'<config>{"".join(filaments)}</config>')
    return path
