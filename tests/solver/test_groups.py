"""Groups against separate solvers, and against the laws that any right answer keeps."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import soilspring as ss
from quoted import ceiling_of
from soils import build, hertz, soil, stored, stratum
from soilspring._analysis.freefield import plane_wave
from soilspring._analysis.groups import resolution, solver
from soilspring._analysis.problem import make_problem
from soilspring.boundaries.scattering import _pattern
from soilspring.fem.families import WELDED, Family

GROUPS = {case["name"]: case for case in stored("groups.json") if "positions" in case}
SITE = ss.Site([soil(0.8, damping=0.04), soil(3, vs=1.6, poisson=0.4, damping=0.03)])
PILE = ss.Pile(0.3, 2.5, youngs_modulus=500, poisson=0.2, density=1.3)
UNLIKE = [ss.Cylinder(1, 0.5, gap=0.2), PILE, ss.Caisson(0.6, 1.2)]
POINTS = np.array([[0.3, -0.2], [2.4, 0.5], [0.1, 2.6]])


def distance(found, exact):
    """The largest difference, relative to the root of the two diagonal entries."""
    found, exact = np.asarray(found), np.asarray(exact)
    roots = np.sqrt(abs(exact.diagonal(axis1=-2, axis2=-1)))
    return (abs(found - exact) / roots[..., None] / roots[..., None, :]).max(axis=(-2, -1))


def carried(x, y, z):
    """The motion of a point of a rigid body, from that of the origin."""
    motion = np.eye(6)
    motion[:3, 3:] = [[0, z, -y], [-z, 0, x], [y, -x, 0]]
    return motion


def alone(site, member, point, frequency, **options):
    own = ss.stiffness_matrix(ss.impedance(site, member, frequency, **options)).values
    motion = carried(*point, -member._reference_depth)
    return motion.T @ own @ motion


@pytest.mark.parametrize("name", GROUPS)
def test_computed_cases(name):
    case = GROUPS[name]
    site, member = build(case)
    rows = case["values"]
    result = ss.impedance(site, ss.Group(member, case["positions"]), [r["frequency"] for r in rows])
    exact = np.array([row["matrix"] for row in rows]) @ [1, 1j]
    assert (distance(result.matrix, exact) <= result.error + case["uncertainty"]).all()
    assert distance(result.matrix, exact).max() <= ceiling_of("validation.md", "| groups | {} |")
    assert (result.error <= 1e-3).all()


def test_two_cylinders_meet_a_boundary_element_model():
    """Computed with MultiFEBE, and good to about 0.3%."""
    site, member = build(GROUPS["two cylinders"])
    matrix = ss.impedance(site, ss.Group.grid(member, 1, 2, 3), hertz([1, 2])).matrix.values
    computed = [
        [10.85 + 23.42j, 13.95 + 28.74j, 11.30 + 27.98j],
        [4.35 + 48.18j, 15.36 + 56.82j, 12.84 + 56.17j],
    ]
    assert matrix.diagonal(axis1=1, axis2=2)[:, :3] == pytest.approx(np.array(computed), rel=0.003)


@pytest.mark.parametrize("point", [(0, 0), (3, -2)])
def test_one_member_is_the_single_foundation(point):
    member, frequency = ss.Cylinder(2, 1.5), hertz([0, 1])
    result = ss.impedance(SITE, ss.Group(member, [point]), frequency)
    assert distance(result.matrix, alone(SITE, member, point, frequency)).max() < 1e-9
    assert ss.stiffness_matrix(result, height=1).values == pytest.approx(
        carried(0, 0, -1).T @ result.matrix.values @ carried(0, 0, -1)
    )
    assert ss.springs(result).dashpot[1].values == pytest.approx(result.matrix[1].imag.values)


@pytest.mark.parametrize("wave", ["SH", "SV", "P"])
def test_one_member_has_the_single_input_motion_where_the_wave_reaches_it(wave):
    options = {"wave": wave, "slowness": 0.3}
    single = ss.input_motion(SITE, PILE, hertz(1.5), **options)
    moved = ss.input_motion(SITE, ss.Group(PILE, [(2, 0)]), hertz(1.5), **options)
    delay = np.exp(-1j * 1.5 * 0.3 * 2)
    assert moved.rocking.item() == pytest.approx(delay * single.rocking.item(), abs=1e-8)
    assert moved.torsion.item() == pytest.approx(delay * single.torsion.item(), abs=1e-8)
    sway = single.sway - 2 * single.torsion
    assert moved.sway.item() == pytest.approx(delay * sway.item(), abs=1e-8)
    vertical = single.vertical + 2 * single.rocking * (wave != "SH")
    assert moved.vertical.item() == pytest.approx(delay * vertical.item(), abs=1e-8)


def test_distant_members_in_damped_soil_add_up():
    points, frequency = 100 * POINTS, hertz(2)
    result = ss.load_shares(SITE, ss.Group(UNLIKE, points), frequency)
    total = sum(alone(SITE, *pair, frequency) for pair in zip(UNLIKE, points, strict=True))
    assert distance(result.matrix, total) < 1e-3
    assert result.efficiency.values == pytest.approx(1, abs=1e-3)


def test_distant_disks_on_a_half_space_feel_each_other_as_point_loads():
    """Boussinesq's compliance is (1 − ν)/(2πGd)."""
    result = ss.interaction_matrix(stratum(), ss.Group.grid(ss.Cylinder(1), 1, 2, 30))
    compliance = result.matrix.copy(data=np.linalg.inv(result.matrix.values))
    assert compliance.sel(force="z1", motion="z2") == pytest.approx(1 / (90 * np.pi), rel=5e-3)


@pytest.mark.parametrize(
    ("thickness", "a0"), [(np.inf, 0), (np.inf, 1e-4), (np.inf, 1e-3), (3e3, 0), (3e3, 1e-3)]
)
def test_the_ground_under_the_mesh_is_added_as_a_far_field(monkeypatch, thickness, a0):
    site = ss.Site([soil(2, damping=0.02), soil(thickness, vs=1.3, poisson=0.2, damping=0.02)])

    def solve(slenderness):
        monkeypatch.setattr(resolution, "SLENDERNESS", slenderness)
        monkeypatch.setattr(resolution, "DEEPER", 3)
        return ss.impedance(site, ss.Group.grid(DISK, 1, 2, 5), hertz(a0))

    shallow, deep = solve(500), solve(3e5)
    assert distance(shallow.matrix, deep.matrix) < 3e-4
    monkeypatch.setattr(solver, "added_compliance", lambda *_: np.zeros(2))
    assert distance(solve(500).matrix, deep.matrix) > 3e-3


def test_rounding_does_not_show_between_close_members_at_rest():
    """Their high harmonics make the longest modes some thirty orders larger than the shortest."""
    group = ss.Group.grid(ss.Cylinder(1, 0.3), 1, 2, 2.25)
    one, other = (ss.impedance(stratum(poisson=0.3 + step), group) for step in (0, 1e-12))
    assert distance(one.matrix, other.matrix) < 1e-8


def test_close_members_converge_on_a_saturated_half_space():
    group = ss.Group.grid(ss.Cylinder(1, 0.7), 1, 2, 2.25)
    rough, fine = (ss.impedance(stratum(poisson=0.49), group, tolerance=t) for t in (1e-2, 1e-3))
    assert distance(rough.matrix, fine.matrix) < rough.error


def test_turning_and_shifting_the_layout_transforms_the_matrix():
    turn, shift = Rotation.from_euler("z", 0.7).as_matrix(), np.array([1.5, -4])
    first, second = (
        ss.impedance(SITE, ss.Group(UNLIKE, points), hertz(1.7)).matrix.values[0]
        for points in (POINTS, POINTS @ turn[:2, :2].T + shift)
    )
    motion = np.kron(np.eye(2), turn.T) @ carried(*shift, 0)
    assert distance(second, motion.T @ first @ motion) < 1e-5
    assert np.linalg.eigvalsh(first.imag).min() > 0


def test_members_that_differ_only_in_name_give_the_same_matrix():
    section = ss.Section([ss.Block((0, 1), (0, 0.5), "rigid")])
    like, unlike = (
        ss.impedance(SITE, ss.Group.grid([ss.Cylinder(1, 0.5), other], 1, 2, 2.5), hertz(2))
        for other in (ss.Cylinder(1, 0.5), section)
    )
    assert distance(unlike.matrix, like.matrix) < unlike.error + like.error


def test_the_cap_ties_the_members_and_they_share_its_load():
    group, frequency = ss.Group(UNLIKE, POINTS), hertz(1)
    free = ss.interaction_matrix(SITE, group, frequency, tolerance=1e-2)
    shares = ss.load_shares(SITE, group, frequency, tolerance=1e-2)
    ties = np.vstack(
        [carried(*p, -m._reference_depth) for m, p in zip(UNLIKE, POINTS, strict=True)]
    )
    assert distance(ties.T @ free.matrix.values @ ties, shares.matrix) < 1e-3
    assert ties.T @ shares.share.values.reshape(18, 6) == pytest.approx(np.eye(6), abs=1e-3)
    assert free.force.values[[0, 7, -1]].tolist() == ["x1", "y2", "rz3"]


def test_corner_piles_take_the_most_of_a_static_load():
    shares = ss.load_shares(stratum(20), ss.Group.grid(PILE, 3, 3, 1.8), tolerance=1e-2)
    axial = shares.share.sel(force="z", load="z").values[0].real
    assert axial[0] > axial[1] > 1 / 12 > axial[4] > 0
    assert 0.2 < shares.efficiency.sel(motion="z").real < 0.6


@pytest.mark.parametrize(("wave", "moved"), [("SH", "sway"), ("SV", "sway"), ("P", "vertical")])
def test_at_low_frequency_the_cap_follows_the_ground(wave, moved):
    result = ss.input_motion(SITE, ss.Group(UNLIKE, POINTS), hertz(1e-3), wave=wave, tolerance=1e-2)
    for name in ("sway", "rocking", "vertical", "torsion", "cross_sway", "cross_rocking"):
        assert result[name].item() == pytest.approx(float(name == moved), abs=1e-3)


@pytest.mark.parametrize("wave", ["SH", "SV"])
def test_a_wave_passes_through_piles_made_of_the_soil(wave):
    """Their heads are small, so the cap takes the mean of the free field at them."""
    pile = ss.Pile(0.05, 1, youngs_modulus=8 / 3, poisson=1 / 3, density=1, damping=0.05)
    group = ss.Group.grid(pile, 1, 2, 3)
    result = ss.input_motion(stratum(3, damping=0.05), group, hertz(1), wave=wave, slowness=0.4)
    assert result.sway.item() == pytest.approx(np.cos(0.4 * 1.5), abs=5e-3)


def test_an_interpolated_sweep_is_within_its_error():
    site, group = stratum(damping=0.01), ss.Group.grid(ss.Cylinder(1), 1, 2, 9)
    swept = ss.impedance(site, group, hertz(np.linspace(0.4, 2, 81)), tolerance=1e-2)[
        ["matrix", "error"]
    ]
    swept = swept.isel(frequency=slice(3, None, 11))
    direct = ss.impedance(site, group, swept.frequency, tolerance=1e-3)
    assert (distance(swept.matrix, direct.matrix) < swept.error).all()


@pytest.mark.parametrize("wave", ["SH", "SV"])
def test_the_harmonics_of_both_signs_add_up_to_the_plane_wave(wave):
    incident = plane_wave(SITE, make_problem(SITE, ss.Cylinder(1)), wave, 0.5)
    omega, radius, angle = np.array([2.0]), np.array([1.3]), 0.9
    shapes, total = incident.at(omega, np.array([0.5])), np.zeros(3, dtype=complex)
    for family in filter(incident.moves, (*WELDED, *map(Family, range(2, 14)))):
        part = np.zeros(3, dtype=complex)
        part[list(family.components)] = incident.harmonic(family, omega, radius, shapes)[0, 0]
        for sign in (1, -1) if family.harmonic else (1,):
            turn = np.exp(1j * sign * family.harmonic * angle)
            total += _pattern(family, sign, wave == "SH") * part * [1, 1j * sign, 1] * turn
    (horizontal, down), heading = shapes[:, 0, 0], np.pi / 2 * (wave == "SH") - angle
    exact = np.array([horizontal * np.cos(heading), horizontal * np.sin(heading), down])
    assert total == pytest.approx(exact * np.exp(-1j * 2 * 0.5 * 1.3 * np.cos(angle)))


DISK = ss.Cylinder(1)
BAD = {
    r"members 1 at \(0, 0\) and 3 at \(1.5, 0\) overlap": lambda: ss.Group(
        DISK, [(0, 0), (9, 9), (1.5, 0)]
    ),
    "members 1 .* and 2 .* too close.*at least 2.2": lambda: ss.Group.grid(DISK, 1, 2, 2.1),
    "overlap.*at least 4.4": lambda: ss.Group.circle(
        ss.Cylinder(1, 1, zone=ss.Zone(1, 0.5)), 2, 1.5
    ),
    "529 members, but may have at most 500": lambda: ss.Group.grid(DISK, 23, 23, 5),
    "2 foundations for 3 positions": lambda: ss.Group([DISK, DISK], POINTS),
    "list of \\(x, y\\) pairs": lambda: ss.Group(DISK, [1, 2]),
    "member 1 has relaxed contact": lambda: ss.Group(ss.Cylinder(1, contact="relaxed"), [(0, 0)]),
    "member 2: length is 2.5": lambda: ss.impedance(stratum(2), ss.Group(UNLIKE, POINTS)),
    "takes one foundation": lambda: ss.section_forces(SITE, ss.Group(PILE, POINTS)),
    "must be a Group": lambda: ss.interaction_matrix(SITE, PILE),
    "harmonics around each": lambda: ss.impedance(
        stratum(), ss.Group.grid(DISK, 1, 2, 3), hertz(40)
    ),
}


@pytest.mark.parametrize("message", BAD)
def test_bad_input_names_its_cause(message):
    with pytest.raises(ss.InputError, match=message):
        BAD[message]()
