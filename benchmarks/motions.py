"""Strip theory against measurements and other programs; and beside Capytaine, for speed too."""

import logging
import tempfile
import time
from collections.abc import Callable
from math import inf, pi
from pathlib import Path
from statistics import median

import capytaine
import numpy as np

from keelwatch.physics.motions.dispersion import wave_number
from keelwatch.physics.motions.rolling import Rolling
from keelwatch.physics.motions.sea import SWELL, SeaPart
from keelwatch.ship.files import load_ship
from rig import seakeeping
from rig.seakeeping import rms

G, WATER = 9.81, 1000.0
KG, KM = 0.12, 0.142  # m; of the Wigley model, with G lowered so that it has a GM
OFF_BOW = np.radians([0, 45, 90, 135])
FREQUENCIES = np.sqrt(2 * pi * G / (3 * np.array([0.75, 1, 1.25, 1.5, 2, 3])))
DOFS = ["Sway", "Heave", "Roll", "Pitch", "Yaw"]


def seconds(work: Callable[[], object]) -> float:
    def once() -> float:
        start = time.perf_counter()
        work()
        return time.perf_counter() - start

    return median(once() for _ in range(5))


def errors(folder: Path) -> None:
    for source in ("hull", "particulars", "guessed"):
        dtmb, wigley = (
            seakeeping.dtmb_errors(folder, source),
            seakeeping.wigley_errors(folder, source),
        )
        print(f"From the {source}:")
        print(f"  DTMB 5512: heave {rms(dtmb['heave']):.3f}, pitch {rms(dtmb['pitch']):.3f}")
        for froude, (heave, pitch) in wigley.items():
            print(f"  Wigley at Fn {froude}: heave {rms(heave):.3f}, pitch {rms(pitch):.3f}")
        print(f"  VERES, at worst: {abs(seakeeping.veres_errors(folder, source)).max():.1%}")
    ends = seakeeping.ends_errors(folder)
    print(f"The DTC's ends: {rms(ends):.3f}; at worst {-min(ends):.2f} low")


def wigley_body() -> capytaine.FloatingBody:
    x, depth = np.meshgrid(np.linspace(-1, 1, 49), np.linspace(0, 1, 11), indexing="ij")
    y = seakeeping.wigley_half_breadth(x, depth, 1)
    port, index = np.c_[1.5 * x.ravel(), y.ravel(), -0.1875 * depth.ravel()], np.arange(x.size)
    index = index.reshape(x.shape)
    corners = index[:-1, :-1], index[1:, :-1], index[1:, 1:], index[:-1, 1:]
    faces = np.stack(corners, axis=-1).reshape(-1, 4)
    mesh = capytaine.Mesh(np.r_[port, port * [1, -1, 1]], np.r_[faces, faces[:, ::-1] + x.size])
    dofs = capytaine.rigid_body_dofs(rotation_center=(0, 0, KG - 0.1875))
    return capytaine.FloatingBody(mesh, dofs).with_only_dofs(DOFS)


def peer(depth: float) -> np.ndarray:
    """Heave, pitch over slope, and roll's moment over weight and slope: by angle and frequency."""
    body, solver, found = wigley_body(), capytaine.BEMSolver(), []
    mass = WATER * 0.0946 * np.diag([1, 1, 0, 0.75**2, 0.75**2])
    x = np.linspace(-1, 1, 401)
    breadths = 2 * seakeeping.wigley_half_breadth(x, 0, 1)
    area, inertia = (np.trapezoid(breadths * (1.5 * x) ** n, 1.5 * x) for n in (0, 2))
    stiffness = WATER * G * np.diag([0, area, 0, inertia, 0])
    for omega, k in zip(FREQUENCIES, wave_number(FREQUENCIES, depth), strict=True):
        same = {"body": body, "omega": omega, "water_depth": depth, "rho": WATER, "g": G}
        moved = [solver.solve(capytaine.RadiationProblem(radiating_dof=d, **same)) for d in DOFS]
        matrix = stiffness - omega**2 * mass - [[each.forces[d] for each in moved] for d in DOFS]
        for angle in OFF_BOW:
            problem = capytaine.DiffractionProblem(wave_direction=pi - angle, **same)
            own = capytaine.bem.airy_waves.froude_krylov_force(problem)
            scattered = solver.solve(problem).forces
            force, free = np.array([own[d] + scattered[d] for d in DOFS]), [0, 1, 3, 4]
            motion = np.linalg.solve(matrix[np.ix_(free, free)], force[free])
            moment = (force[2] - matrix[2, free] @ motion) / (WATER * 0.0946 * G * k)
            found.append(np.abs([motion[1], motion[2] / k, moment / (KM - KG)]))
    return np.reshape(found, (len(FREQUENCIES), len(OFF_BOW), 3)).T


def beside_capytaine(folder: Path) -> None:
    model = seakeeping.ship(folder, "wigley I", "hull")
    for depth in (inf, 1.5 * 0.1875):

        def ours(depth: float = depth) -> np.ndarray:
            afloat = seakeeping.floating(model, depth)
            found = afloat.responses(np.zeros(1), OFF_BOW, FREQUENCIES)
            pitch = found.pitch / wave_number(FREQUENCIES, depth)
            return np.abs([found.heave, pitch, found.lever / (KM - KG) + found.per_gm])[:, 0]

        start = time.perf_counter()
        theirs = peer(depth)
        slow, quick = time.perf_counter() - start, seconds(ours)
        apart = ", ".join(f"{rms(each):.3f}" for each in ours() - theirs)
        print(f"Depth {depth:.2f} m: {quick:.2f} s against {slow:.1f} s, {slow / quick:.0f} times")
        print(f"  Heave, pitch and roll's moment differ by {apart}, of {rms(theirs[2]):.2f}")


def times(folder: Path) -> None:
    model = seakeeping.ship(folder, "s175_shipx_geometry.mgf", "hull")
    afloat, grid = seakeeping.floating(model), (np.arange(6) * 2.0, np.linspace(0, pi, 19))
    print(f"Sections: {seconds(lambda: seakeeping.floating(model)):.2f} s")
    every = seconds(lambda: afloat.responses(*grid, np.linspace(0.2, 1.6, 60)))
    print(f"6 speeds, 19 headings and 60 frequencies: {every:.2f} s")
    ship, courses = load_ship("bulk-carrier"), np.radians(np.arange(0, 360, 10))
    sea, rolling = [SeaPart(4, 9, 1), SeaPart(2, 14, 2, SWELL)], ship.rolling(9e4, 2.8, 0.38)
    assert ship.motions
    polar = ship.motions, rolling, 13.0, sea, np.arange(9.0), courses
    print(f"A polar: {1000 * seconds(lambda: Rolling(*polar).rms(ship.tank())):.1f} ms")


if __name__ == "__main__":
    logging.getLogger("capytaine").setLevel(logging.ERROR)
    with tempfile.TemporaryDirectory() as scratch:
        for part in (errors, beside_capytaine, times):
            part(Path(scratch))
