import itertools
import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats
from scipy.special import ndtr

import relwidgets as rw
from relwidgets._common.doubt import doubts_among
from relwidgets._common.interrupt import Cancelled, supervised
from relwidgets.engineering import steel_truss as steel
from relwidgets.engineering.steel_truss import Ageing, RoofTruss, Tube, reliability, roof_truss
from relwidgets.engineering.truss import Truss
from relwidgets.solvers.assessment.pbox import PBox

ROOF = roof_truss()
NO_AGEING = Ageing(0, 1)
UNIT_LOADS = {f"U{i}": (0, -1) for i in range(1, 6)}


def test_one_grade_gives_many_reliabilities():
    grades = steel.grade(np.arange(3, 10) / 100)
    means = [268.24, 272.96, 277.85, 282.92, 288.18, 293.64, 299.31]
    assert grades.strength.mean == pytest.approx(means, abs=0.0051)
    assert grades.beta == pytest.approx([3.26, 2.84, 2.58, 2.41, 2.29, 2.20, 2.13], abs=0.005)
    assert steel.grade(0.06).pf == pytest.approx(8.0e-3, abs=5e-5)
    assert grades.strength.cdf(255) == pytest.approx(0.05, abs=1e-4)


def test_the_default_truss():
    forces = ROOF.truss.forces(UNIT_LOADS)
    expected = [6.7164, -6.8890, 3.0573, -3.3710]
    assert [forces[name] for name in ("B3", "T3", "D1", "D2")] == pytest.approx(expected, abs=5e-5)
    assert (len(forces), ROOF.truss.redundancy, len(ROOF.families)) == (23, 0, 8)
    assert ROOF.self_weight == pytest.approx(860, abs=0.5)


def test_a_tube_and_its_buckling():
    tube = Tube(120, 160, 5)
    assert tube.area == pytest.approx(2636, abs=0.5)  # the catalogue's 26.36 cm²
    assert tube.radius == pytest.approx(math.sqrt((160 * 120**3 - 150 * 110**3) / 12 / 2700))
    assert steel.buckling_factor([0, 2, 5.44]) == pytest.approx([1, 0.867, 0])


def test_the_annual_references():
    result = reliability(ROOF)
    members = [result.member_pf[name] for name in ("B3", "T3", "D1", "D2")]
    assert members == pytest.approx([1.36e-4, 1.02e-5, 8.7e-7, 7.2e-5], rel=0.03)
    assert (result.product_pf, result.pf) == pytest.approx((4.86e-4, 1.645e-4), rel=0.03)
    assert result.beta == pytest.approx(3.59, abs=0.005)
    assert result.interval[0] < 1.645e-4 < result.interval[1] < 1.05 * result.interval[0]
    assert (result.weakest, result.notes) == ("B3", ())
    assert result.to_frame().loc["T3", "section"] == "160×120×5"


@pytest.mark.parametrize(("age", "pf"), [(10, 2.15e-4), (30, 4.27e-4), (50, 1.22e-3)])
def test_the_references_with_ageing(age, pf):
    assert reliability(ROOF, age=age).pf == pytest.approx(pf, rel=0.03)
    assert steel.service_life(ROOF).annual.pf[age] == pytest.approx(pf, rel=0.03)


def test_fifty_years_without_ageing():
    life = steel.service_life(roof_truss(ageing=NO_AGEING))
    assert life.cumulative.pf[-1] == pytest.approx(8.18e-3, rel=0.03)
    assert life.cumulative.target[[0, -1]] == pytest.approx([4.7, 3.83], abs=0.005)
    assert (life.annual.met, life.annual.first_miss) == (False, 0)
    assert list(life.to_frame().index) == list(range(51))


def test_a_truss_keeps_its_steel_from_year_to_year():
    roof = roof_truss(snow=150, strength_cov=0.2, ageing=NO_AGEING)
    life = steel.service_life(roof)
    assert life.cumulative.pf[-1] == pytest.approx(life.annual.pf[0], rel=1e-6)


def test_mirror_images_agree():
    pf = reliability(ROOF, age=30).member_pf
    for letter, last in (("T", 6), ("B", 5), ("D", 12)):
        row = [pf[f"{letter}{i + 1}"] for i in range(last)]
        assert row == pytest.approx(row[::-1], rel=1e-6, abs=0)


def pf_by_quadrature(roof, age):
    """Given the load on the roof, the pieces fail independently: a route that shares no sampling code."""
    u = np.linspace(-10, 7, 1201)[:, None]
    fy = roof.strength_at(age).from_u(u)
    x, w = np.polynomial.legendre.leggauss(5)
    shifts = np.array(list(itertools.product(x, repeat=3))).T * [[0.008], [0.008], [0.05]]
    weights = (np.exp(-(u**2) / 2) * np.prod(list(itertools.product(w, repeat=3)), axis=1)).ravel()
    z, wz = np.polynomial.hermite_e.hermegauss(5)
    v = np.linspace(-6, 9, 3001)
    purlins = roof.purlins.ppf((x + 1) / 2)
    load = roof.roofing.from_u(z)[:, None, None] + purlins[:, None] + np.maximum(roof.snow.from_u(v), 0)
    load_weights = wz[:, None, None] * w[:, None] * np.exp(-(v**2) / 2)

    lengths = dict(zip(roof.sections, roof.truss.lengths, strict=True))
    lumped = dict.fromkeys(roof.truss.nodes, 0.0)
    for name, ends in roof.truss.members.items():
        for node in ends:
            lumped[node] += roof.sections[name].mass * lengths[name] / 2 * roof.self_weight / roof.mass
    own = roof.truss.forces({node: (0, -9.81 * kg) for node, kg in lumped.items()})
    unit = roof.truss.forces({node: (0, -9.81 * area) for node, area in roof.areas.items()})

    def bearable(name):
        tube = roof.sections[name]
        h, b, t = np.array([[tube.h], [tube.b], [tube.t]]) * (1 + shifts)
        capacity = fy * (2 * t * (b + h - 2 * t) - 3 * (4 - math.pi) * t**2)
        inertia = np.minimum(*((p * q**3 - (p - 2 * t) * (q - 2 * t) ** 3) / 12 for p, q in ((h, b), (b, h))))
        slenderness_squared = (1e3 * lengths[name]) ** 2 * 2 * t * (b + h - 2 * t) / inertia
        if unit[name] < 0:
            capacity = -capacity * np.clip(1.003 - 0.034 * slenderness_squared * fy / 206e3, 0, 1)
        return ((capacity - own[name]) / unit[name]).ravel()

    survival = 1
    for piece in [*roof.pieces, *((name,) for name in roof.sections if name[0] == "D")]:
        limits = np.min([bearable(name) for name in piece], axis=0)
        order = np.argsort(limits)
        below = (np.cumsum(weights[order]) - weights[order] / 2) / weights.sum()
        survival = survival * (1 - np.interp(load, limits[order], below))
    return np.average(1 - survival, weights=load_weights)


@pytest.mark.parametrize(
    ("options", "age"),
    [
        ({}, 0),
        ({"strength_cov": 0.10}, 50),
        ({"strength_cov": 0.15, "spacing": 3, "depth": 2.5}, 0),
        ({"strength_cov": 0.07, "spacing": 2}, 50),
        ({"strength_cov": 0.20}, 100),
        ({"strength_cov": 0.01, "strength": 390}, 0),
        ({"depth": 0.8, "spacing": 9}, 0),
        ({"depth": 3.3}, 0),
        ({"snow": rw.Normal(100, cov=0.05), "strength_cov": 0.09}, 10),
        ({"snow": rw.Lognormal(40, cov=0.5), "strength_cov": 0.14}, 0),
        ({"snow": stats.genextreme(-0.1, 87, 28)}, 20),
    ],
)
def test_the_estimate_and_its_interval_hold_at_the_extremes(options, age):
    roof = roof_truss(**options)
    result, exact = reliability(roof, age=age), pf_by_quadrature(roof, age)
    assert result.pf == pytest.approx(exact, rel=0.03)
    assert result.interval[0] <= exact <= result.interval[1]


def test_the_cumulative_pf_with_ageing_agrees_with_simulated_lives():
    truss = Truss({"A": (0, 1), "B": (0, 0)}, {"bar": ("A", "B")}, {"A": "pin", "B": "wall roller"})
    roof = RoofTruss(truss, {"bar": Tube(40, 40, 3)}, {"B": 30}, strength_cov=0.1, roofing=40, purlins=0)
    rng, n = np.random.default_rng(3), 200_000
    h, b, t = (size * rng.uniform(1 - tol, 1 + tol, n) for size, tol in ((40, 0.008), (40, 0.008), (3, 0.05)))
    area, u, failed = 2 * t * (b + h - 2 * t) - 3 * (4 - math.pi) * t**2, rng.standard_normal(n), False
    for year in range(1, 41):
        fy = 261.44 * 0.99 ** (year / 10) * (1 + 0.1 * 1.2 ** (year / 10) * u)
        failed |= fy * area <= 9.81 * (30 * (40 + rng.gumbel(86.9, 28.5, n)) + roof.self_weight / 2)
    assert steel.service_life(roof, years=40).cumulative.pf[-1] == pytest.approx(failed.mean(), rel=0.02)


def test_the_crude_simulation_confirms_the_estimate():
    roof, seen = roof_truss(spacing=8, strength_cov=0.1), []
    quick = reliability(roof, age=20)
    crude = steel.simulate(roof, 200_000, age=20, seed=1, progress=lambda so_far: seen.append(so_far.n))
    assert crude.interval[0] < quick.pf < crude.interval[1]
    assert crude.product_pf == pytest.approx(quick.product_pf, rel=0.08)
    assert seen == sorted(seen) and seen[-1] == crude.n == 200_000 and len(seen) > 20


def test_a_simulation_repeats_and_can_be_stopped():
    roof = roof_truss(spacing=12)
    assert steel.simulate(roof, 5000, seed=2).failures == steel.simulate(roof, 5000, seed=2).failures > 0
    stopped = steel.simulate(roof, seed=2, progress=lambda so_far: np.True_)
    assert stopped.n < 10_000 and stopped.notes[0].startswith("Stopped after")


def test_a_member_that_the_snow_relieves_can_fail_under_the_bare_roof():
    nodes = {"A": (0, 0), "B": (2, 0), "C": (1, 1), "D": (32, 1)}
    members = {a + b: (a, b) for a, b in ("AB", "AC", "BC", "CD", "BD")}
    sections = dict.fromkeys(members, Tube(300, 300, 12)) | {"AB": Tube(22, 22, 3)}
    roof = RoofTruss(Truss(nodes, members, {"A": "pin", "B": "roller"}), sections, {"C": 100})
    assert roof.truss.forces({"C": (0, -1)})["AB"] > 0
    assert reliability(roof).member_pf["AB"] == pytest.approx(1)
    assert steel.simulate(roof, 1000, seed=1).member_pf["AB"] == 1


@settings(max_examples=40)
@given(
    st.floats(0.2, 10), st.floats(0.1, 50), st.floats(10, 5000), st.floats(0, 1), st.floats(0, 200),
    st.floats(1, 2000), st.floats(0, 1),
)  # fmt: skip
def test_any_settings_give_ordered_finite_figures(depth, spacing, strength, cov, age, snow, snow_cov):
    law = rw.Gumbel(snow, cov=snow_cov)
    result = reliability(
        roof_truss(depth=depth, spacing=spacing, strength=strength, strength_cov=cov, snow=law), age=age
    )
    assert 0 <= result.interval[0] <= result.pf <= result.interval[1] <= 1
    assert np.isfinite([result.beta, result.product_beta, *result.member_beta.values()]).all()


@pytest.mark.parametrize(("strength_cov", "age"), [(0.05, 0), (0.1, 40)])
def test_a_truss_with_one_weak_member_has_that_members_pf(strength_cov, age):
    stout = dict.fromkeys(ROOF.sections, Tube(250, 250, 12))
    roof = replace(roof_truss(strength_cov=strength_cov), sections=stout | {"D1": Tube(70, 70, 3)})
    result, exact = reliability(roof, age=age), pf_by_quadrature(roof, age)
    assert result.weakest == "D1"
    assert (result.member_pf["D1"], result.pf) == pytest.approx((exact, exact), rel=0.03)
    # A life's estimate is not held above its members', as that of one year is.
    assert steel.service_life(roof).annual.pf[age] == pytest.approx(exact, rel=0.03)


def test_the_bounds_of_a_p_box_bound_pf():
    box = PBox(rw.Gumbel(100, std=30), rw.Lognormal(105, std=38))
    inner = reliability(roof_truss(snow=rw.Gumbel(102, std=33))).pf
    assert reliability(roof_truss(snow=box.left)).pf < inner < reliability(roof_truss(snow=box.right)).pf


def test_warnings():
    assert "D2, D11 is above 4" in reliability(ROOF.with_sections({"D2": Tube(50, 50, 3)})).notes[0]
    assert not reliability(ROOF.with_sections({"D5": Tube(40, 40, 3)})).notes  # in tension
    assert "near or below zero" in reliability(roof_truss(strength_cov=0.1), age=50).notes[0]
    pinned = Truss(ROOF.truss.nodes, ROOF.truss.members, {"U0": "pin", "U6": "pin"})
    assert "upper bound" in reliability(replace(ROOF, truss=pinned)).notes[0]
    certain = reliability(roof_truss(snow=100, strength_cov=0))
    assert certain.pf == 0 < certain.interval[1] and "uncertain" in certain.notes[0]


@pytest.mark.parametrize(("more", "tail", "scale"), [([], "lognormal", np.log), ([0], "normal", np.asarray)])
def test_the_note_names_the_tail_that_an_empirical_law_has(more, tail, scale):
    law = rw.Empirical([*steel.synthetic_snow(), *more])
    steps = np.diff(scale(law.from_u(np.array([4.0, 5, 6, 7]))))
    assert steps == pytest.approx(steps[0], rel=1e-3)  # a straight line on that law's probability paper
    assert f"as a {tail} tail" in reliability(roof_truss(snow=law)).notes[0]


@pytest.mark.parametrize("load", ["snow", "roofing", "purlins"])
def test_a_doubt_about_a_load_leads_the_notes_of_every_result(load):
    roof = replace(ROOF, **{load: getattr(ROOF, load).with_doubts("Row 3 may be a gap.")})
    life = steel.service_life(roof, years=2, target=3)
    results = [
        reliability(roof),
        *steel.reliability_bounds(roof, PBox(roof.snow, roof.snow.replace(mean=120))),
        steel.simulate(roof, 100, seed=1),
        steel.lightest_sections(roof, years=1, target=3, tubes=[Tube(160, 160, 6)]),
        life,
        life.annual,
    ]
    for result in results:
        assert doubts_among(result.notes[:1]) == (f"{load}: Row 3 may be a gap.",)
        assert "Row 3 may be a gap." in repr(result)
    assert "met at every age, but the figures are in doubt" in repr(life)


def test_a_life_meets_its_target_only_with_its_sampling_error_to_spare():
    # With so little scatter in the snow, few samples can fail, and the interval is wide.
    roof = roof_truss(snow=rw.Gumbel(100, std=1), strength_cov=0.01, spacing=14.5, ageing=NO_AGEING)
    close, met = (steel.service_life(roof, years=2, target=target) for target in (4.7, 4.2))
    assert close.annual.beta_interval[0][0] < 4.69 < 4.71 < close.annual.beta[0]
    assert not close.annual.met and "too close to call from age 0" in repr(close)
    assert met.annual.met and "met at every age" in repr(met)
    assert "first missed at age 0" in repr(steel.service_life(ROOF, years=2))


def test_grades_and_life_curves_give_tables():
    grades = steel.grade([0.03, 0.09]).to_frame()
    assert grades[["cov", "mean", "beta"]].values.ravel() == pytest.approx(
        [0.03, 268.24, 3.26, 0.09, 299.31, 2.13], abs=0.006
    )
    assert len(steel.grade(0.05).to_frame()) == 1
    life = steel.service_life(roof_truss(ageing=NO_AGEING)).cumulative.to_frame()
    assert life.loc[50, ["pf", "target"]].tolist() == pytest.approx([8.18e-3, 3.83], rel=0.03)


def test_the_slenderness_is_pi_times_that_of_en_1993():
    member, tube = reliability(ROOF).to_frame().loc["D2"], ROOF.sections["D2"]
    euler_stress = math.pi**2 * 206e3 * (tube.radius / (1e3 * member.length_m)) ** 2
    assert member.slenderness == pytest.approx(math.pi * math.sqrt(261.44 / euler_stress))


def test_a_new_section_goes_to_the_whole_family():
    changed = ROOF.with_sections({"B3": Tube(140, 140, 5), "D2": Tube(120, 120, 4)})
    differing = [name for name in ROOF.sections if changed.sections[name] != ROOF.sections[name]]
    assert differing == ["B1", "B2", "B3", "B4", "B5", "D2", "D11"]
    assert changed.self_weight > ROOF.self_weight
    assert reliability(changed).pf < reliability(ROOF).pf / 5


def test_the_synthetic_record_says_so_and_follows_the_law():
    record = steel.synthetic_snow()
    assert "synthetic" in record.name and len(record) == 53
    assert record.equals(steel.synthetic_snow())
    assert stats.gumbel_r.fit(steel.synthetic_snow(20_000)) == pytest.approx((86.9, 28.5), rel=0.02)


@pytest.mark.parametrize("criterion", ["annual", pytest.param("cumulative", marks=pytest.mark.exhaustive)])
def test_the_design_meets_the_target_and_no_chord_can_be_lighter(criterion):
    shares = []
    design = steel.lightest_sections(ROOF, target=4.2, criterion=criterion, progress=shares.append)

    def meets(roof):
        life = steel.service_life(roof, target=4.2)
        return life.annual.met if criterion == "annual" else life.cumulative.beta[-1] >= 3.2085

    assert meets(design.roof) and not design.notes
    assert shares == sorted(shares) and shares[-1] == 1
    for chord in ("T1", "B1"):
        lighter = [tube for tube in steel.TUBES if tube.mass < design.sections[chord].mass][-4:]
        assert not any(meets(design.roof.with_sections({chord: tube})) for tube in lighter)


@pytest.mark.exhaustive
def test_the_design_is_the_best_of_all_combinations():
    diagonals = tuple(name for name in ROOF.sections if name[0] == "D")
    roof = replace(ROOF, twins=(diagonals,))
    tubes = [Tube(100, 100, 4), Tube(120, 120, 4), Tube(140, 140, 5), Tube(160, 120, 6), Tube(180, 180, 5)]
    trials = (
        roof.with_sections(dict(zip(("T1", "B1", "D1"), choice, strict=True)))
        for choice in itertools.product(tubes, repeat=3)
    )
    best = min(trial.mass for trial in trials if reliability(trial, age=30).pf <= ndtr(-4.7))
    assert steel.lightest_sections(roof, years=30, tubes=tubes).roof.mass == pytest.approx(best)


@pytest.mark.parametrize("work", [steel.lightest_sections, steel.simulate, steel.service_life])
def test_long_work_can_be_abandoned(work):
    def abandon():
        raise Cancelled

    with supervised(abandon), pytest.raises(Cancelled):
        work(ROOF)


def test_the_comparison_keeps_the_printed_figures():
    table = steel.article_comparison().set_index("quantity")
    assert table.loc["pf at V = 0.06", "printed"] == 7.7e-3
    assert list(table.ours[-3:]) == pytest.approx([3.21, 3.83, 4.42], abs=0.005)
    unexplained = table[table.note == ""]
    assert list(unexplained.ours) == pytest.approx(list(unexplained.printed), rel=0.02)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: roof_truss(depth=0), "depth"),
        (lambda: roof_truss(strength_cov=-1), "CoV"),
        (lambda: roof_truss(snow=rw.Gumbel([90, 100], cov=0.3)), "batch"),
        (lambda: roof_truss(snow="deep"), "snow"),
        (lambda: Tube(40, 40, 15), "too thick"),
        (lambda: Ageing(cov_growth=0.5), "growth"),
        (lambda: ROOF.with_sections({"b3": Tube(80, 80, 3)}), "Did you mean 'B3'"),
        (lambda: ROOF.with_sections({"B3": "80×80×3"}), "no tube"),
        (lambda: replace(ROOF, sections={**ROOF.sections, "B3": Tube(80, 80, 3)}), "one piece"),
        (lambda: replace(ROOF, pieces=(("T1", "T2"), ("T2",))), "twice"),
        (lambda: reliability(ROOF, age=-1), "age"),
        (lambda: reliability(ROOF.truss), "RoofTruss"),
        (lambda: steel.service_life(ROOF, years=1000), "service life"),
        (lambda: steel.grade(0.7), "below 0.6"),
        (lambda: steel.lightest_sections(ROOF, tubes=[]), "list of 1 to"),
        (lambda: steel.lightest_sections(ROOF, tubes=[Tube(100, 100, 3)]), "No choice"),
        (lambda: steel.lightest_sections(roof_truss(strength_cov=0.1)), "near or below zero"),
    ],
)
def test_bad_input_is_refused(call, message):
    with pytest.raises(rw.InputError, match=message):
        call()


def test_the_mean_node_load_is_the_articles_three_loads():
    kilograms = 535.5 + (187.31 + 264.74) / 2 + 18 * (86.9 + np.euler_gamma * 28.5)
    expected = dict.fromkeys(("U1", "U2", "U3", "U4", "U5"), kilograms * 9.81e-3)
    assert dict(ROOF.mean_loads) == pytest.approx(expected)


def test_a_p_box_of_snow_bounds_every_law_in_it():
    narrow, wide = rw.Gumbel(120, std=20), rw.Gumbel(100, std=40)  # they cross
    worst, best = steel.reliability_bounds(ROOF, PBox(narrow, wide), age=10)
    betas = [reliability(roof_truss(snow=law), age=10).beta for law in (wide, rw.Gumbel(110, std=30), narrow)]
    assert worst.beta < betas[1] < best.beta
    assert (worst.beta, best.beta) == pytest.approx((betas[0], betas[2]), abs=1e-3)  # the tails decide
    with pytest.raises(rw.InputError, match="PBox"):
        steel.reliability_bounds(ROOF, wide)


def test_beta_never_rises_again_once_failure_is_all_but_certain():
    roof = roof_truss(
        depth=1.2, spacing=9, snow=rw.Gumbel(176, std=37), strength_cov=0.12, ageing=Ageing(0.01, 1.4)
    )
    life = steel.service_life(roof, years=100)
    for curve in (life.annual, life.cumulative):
        assert curve.pf[-1] > 0.997
        assert curve.beta[-1] == curve.beta.min() == pytest.approx(-2.75, abs=0.01)
