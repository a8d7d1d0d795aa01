"""The right values are worked out by hand: mean 37.84 and std 2.108 of A, and 51.08 and 1.734 of B."""

import numpy as np
import pytest

import relwidgets as rw
from relwidgets._common.doubt import doubts_among
from relwidgets.data import numeric_column, read_pasted

A = [36.2, 38.9, 35.1, 40.3, 37.7, 39.4, 34.8, 38.1, 36.9, 41.0]
B = [51.3, 48.8, 53.0, 49.9, 52.4]
TOWNS = ["Oslo", "Bergen", "Turku", "Riga", "Lund", "Kiel", "Gent", "Graz", "Brno", "Pisa"]


def rows(label, values=A):
    return "".join(f"{label(i)}{value}\n" for i, value in enumerate(values))


CUBES = "id,fc\n" + rows(lambda i: f"A{i + 1},")
MORE = rows(lambda i: f"B{i + 1},", B)
BARE = "fc\n" + rows(lambda i: "")
YEARS = "year,fc\n" + rows(lambda i: f"{1990 + i},")
NAMED = "site,fc\n" + rows(lambda i: f"{TOWNS[i]},")


def read(text):
    frame = rw.read_table(text.encode())
    return frame["fc"].tolist(), frame.attrs["notes"]


@pytest.mark.parametrize(
    "text",
    [
        *(
            CUBES + footer
            for footer in (
                "平均值,37.84\n标准差,2.11\n",
                "Keskiarvo,37.8\n",
                "Media,38\n",
                "s,2.11\n",
                "σ,2.00\n",
                "合計,378.4\n",
                "n,10\n",
                "V %,5.6\n",
                "Spannweite,6.2\n",
                "Kleinstwert,34.8\nGrößtwert,41.0\n",
                "fck,34.2\nMittel,37.84\n",
                "Snitt ± avvik,37.8 ± 2.1\n",
                "Moy,37.84,Ecart,2.11\n",
                "\nStatistik,\nx̄,37.84\nV,5.6%\nQuantil,34.2\n\nTested by J. Smith\n",
                ",37.8\n",
            )
        ),
        *(
            BARE + footer
            for footer in ("37.84\n", "37.8\n2.1\n", "2.1\n", "378.4\n", "Gem: 37.84\nSD = 2.12\n")
        ),
        YEARS + "Medel,37.8\n",
        YEARS + ",37.84\n,2.11\n",
        NAMED + "Snitt,37.84\n",
        NAMED + "Snitt,37.8\nAvvik,2.1\n",
        ",fc\n" + rows(lambda i: ",") + "Átlag,37.8\n",
        "no,id,fc\n" + rows(lambda i: f"{i + 1},A{i},") + "11,Átlag,37.8\n",
        "date,fc\n" + rows(lambda i: f"2020-03-{i + 10},") + "Ortalama,37.8\n",
        "id,kg,fc\n" + rows(lambda i: f"A{i},{8 + i % 3 / 10},") + "Gem,8.09,37.84\nSD,,2.11\n",
        CUBES.replace("fc\n", "fc\nMittel,37.84\nStreuung,2.11\n"),
        CUBES.replace(",", " ") + "Valeur moyenne 37.84\nEcart type 2.11\n",
        (CUBES + "Середнє,37.84\nСКВ,2.11\n").replace(",", ";").replace(".", ","),
    ],
    ids=lambda text: text[-25:],
)
def test_a_summary_is_left_out_with_a_note_whatever_its_label(text):
    values, notes = read(text)
    assert values == A
    assert "as a summary" in " ".join(notes)
    assert not doubts_among(notes)


@pytest.mark.parametrize(
    "text",
    [
        CUBES + "Media A,37.8\n" + MORE + "Media B,51.1\n",
        CUBES + MORE + "Media A,37.8\nMedia B,51.1\n",
        CUBES + "Mittel,37.8\n" + MORE,
        CUBES + "Mean,36.5\n" + MORE,  # not of all the ten
        CUBES + "Mittel,37.8\n\nid,fc\n" + MORE + "Mittel,51.1\n",
        CUBES + "Ort,37.84\nSS,2.11\nfk,33\n" + MORE + "Ort,51.08\nSS,1.73\nfk,47\nGenel,42.25\n",
        CUBES + ",37.8\n" + MORE + ",51.1\n",
        BARE + "37.84\n" + rows(lambda i: "", B) + "51.08\n",
        "mix,fc\n" + rows(lambda i: "OPC,") + "śr,37.8\n" + rows(lambda i: "GGBS,", B) + "śr,51.1\n",
        "mix,fc\nOPC" + rows(lambda i: ",") + "śr,37.8\nGGBS" + rows(lambda i: ",", B) + "śr,51.1\n",
    ],
    ids=lambda text: text[-25:],
)
def test_summaries_between_groups(text):
    values, notes = read(text)
    assert (values, doubts_among(notes)) == (A + B, ())


def test_whole_means_of_three_cubes_are_known_by_recurring():
    groups = {"OPC": (36, 39, 35, 37), "PFA": (31, 30, 34, 32), "GGBS": (41, 44, 40, 42)}
    text = "".join(
        f"{mix},{no},{x}\n" for mix, fc in groups.items() for no, x in zip("123ø", fc, strict=True)
    )
    assert read("mix,no,fc\n" + text)[0] == [36, 39, 35, 31, 30, 34, 41, 44, 40]


@pytest.mark.parametrize(
    ("text", "last"),
    [
        (CUBES + "A11,37.84\n", 37.84),
        (CUBES + "A11,41.0\n", 41),
        (CUBES + "A11,37.8\nMoy,37.84\nEcart,2.00\n", 37.8),
        (CUBES + "Spare,39.0\nMoy,37.95\n", 39),
        (YEARS + "2000,37.8\n", 37.8),
        (BARE + "41.0\n", 41),
        (BARE + "37.8\n", 37.8),
        (BARE + "37.8\n37.84\n2.00\n", 37.8),
    ],
)
def test_a_measurement_that_happens_to_equal_a_statistic_stays(text, last):
    values, notes = read(text)
    assert (values, doubts_among(notes)) == ([*A, last], ())


@pytest.mark.parametrize(
    "text",
    [
        CUBES + "Größtwert,41.0\n",
        CUBES + "Characteristic value,34.2\n",
        CUBES + "Mittel,37.84\nP95,40.7\n",
        BARE + "\n37.8\n",
        NAMED + "Max,39.1\n",
    ],
    ids=lambda text: text[-25:],
)
def test_what_is_only_likely_stays_and_is_doubted_until_it_is_removed(text):
    column = rw.read_table(text.encode())["fc"]
    (doubt,) = rw.fit(column, rw.Normal).distribution.doubts
    assert (len(column), text.splitlines()[-1] in doubt) == (11, True)
    assert rw.fit(2 * column, rw.Normal).distribution.doubts == (doubt,)
    assert not rw.fit(column[column != column.iloc[-1]], rw.Normal).distribution.doubts


def test_a_pasted_row_may_end_in_its_mean():
    assert numeric_column(read_pasted("; ".join(map(str, [*A, 37.84])))).values.tolist() == A


def test_honest_tables_keep_their_rows_and_hardly_ever_raise_a_doubt():
    rng, doubted = np.random.default_rng(1), 0
    labels = [lambda i: "", lambda i: f"A{i},", lambda i: f"{1980 + i},", lambda i: f"{TOWNS[i // 3]},"]
    for case in range(240):
        values = rng.lognormal(3, rng.choice([0.05, 0.2, 0.8]), rng.choice([4, 8, 25])).round(case % 3)
        label = labels[case % 4]
        kept, notes = read(("id,fc\n" if label(0) else "fc\n") + rows(label, values))
        assert kept == values.tolist()
        doubted += bool(doubts_among(notes))
    assert doubted <= 2
