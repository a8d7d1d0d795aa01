import pytest
from dashboards import drag, press, text


def test_the_first_screen(page):
    page.wait()
    assert text(page, "rw-headline").startswith("β = 3.21")
    assert "Target not met" in text(page, "rw-headline")
    assert "confirmed" in text(page, "rw-verdict")
    assert "αR = 0.46, αG = −0.23, αQ = −0.86" in text(page)


def test_a_load_brings_its_models_and_its_period_the_target(page):
    page.update({"load": "wind", "years": 1})
    assert [page.values[key] for key in ("Q.mean", "Q.cov", "θq.mean", "target")] == [0.435, 0.47, 0.75, 4.7]
    page.update({"load": "imposed"})
    assert [page.values[key] for key in ("years", "Q.mean", "target")] == [50, 0.525, 3.8]


def test_sizing_for_the_target_meets_it(page):
    page.update({"sizing": "target", "target": 4.3})
    assert text(page, "rw-headline").startswith("β = 4.30")
    assert "Target met" in text(page, "rw-headline")


@pytest.mark.parametrize(
    ("settings", "answer"),
    [
        ({"chi": 0.3}, "αQ = −0.66"),
        ({"chi": 0.8}, "αQ = −0.93"),
        ({"chi": 0.8, "load": "wind"}, "αQ = −0.94"),
        ({"chi": 0.8, "load": "imposed"}, "αQ = −0.94"),
        ({"chi": 1}, "β = 2.64"),
        ({"chi": 0.3}, "β = 3.52"),
        ({"tab": "Adjustable factors", "chi": 1}, "3.45 conservative"),
        ({"tab": "Adjustable factors", "chi": 1}, "3.90 fits"),
        ({"tab": "Adjustable factors"}, "3.47 FORM's own"),
        ({"tab": "Adjustable factors", "chi": 0}, "2.59 fits"),
    ],
)
def test_the_exercises_answers(page, settings, answer):
    page.update(settings)
    assert answer in text(page)


def test_calibration_sets_the_sliders(page):
    page.update({"tab": "Calibration"})
    press(page, "Calibrate")
    page.wait()
    assert (page.values["gamma_g"], page.values["gamma_q"]) == pytest.approx((1.15, 2.15), abs=0.005)
    for chi, beta in ((0.3, "3.7"), (0.5, "3.8"), (0.7, "3.7"), (0, "2.15")):
        drag(page, "chi", chi)
        assert text(page, "rw-headline").startswith(f"β = {beta}")


def test_a_link_that_was_handed_out_still_opens(page):
    page.open_link(
        "?case=1.eNp1UltrwjAU_iuS5670QlH6OsSXMZjPg3JaYxqWizZpixP_-05q0jrZnsJ3zQk5V3ICRkmJR2c5iJcjNFZ3hkRk"
        "ANFTQ8oraVpOyiTeRERoOKB55OqAjgsFdJZFEhHDv7liKC15BlJCJUmZxklAzKG8CPDsIKJGK0PPPVWNG2X_mmHcQseoJWXu"
        "7v2IBYwo7XpZU0EcISmoqbtwqNGDGzHdINp587vuJDjzbjFnk-7diXMfL97-ppkKCSRDJL17QmQdEXjuh6XfgWDNIvLZJ3m9"
        "2T8HAj3H1sVCzjfN3PmPCYNyr0jiR7dvyBZu-2_D9nH2QD2OYKHG4KSkK2DAlbErB5s1lphWj9WRW1wD2_XUE9N_dgNYPtBf"
        "Qg24OJ5wu1Q9fStuWiX06C7P76jlrJ3ehw0gT4JWfrh8JswXHRU1ZnrE7fYDTZzZNg"
    )
    assert not page.errors
    assert text(page, "rw-headline").startswith("β = 2.75")
