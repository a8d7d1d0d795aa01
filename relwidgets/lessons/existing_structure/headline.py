"""The existing-structure lesson's headline, its verdict and its Python code."""

from typing import Any

from relwidgets import widgets as w

from . import state

_RECKLESS = 0.1  # a test that is likelier to break the beam gets a warning sign


def metrics(s: w.State) -> list[w.Metric]:
    beta, risk = s(state.beta), s(state.risk)
    before = f"next year; {w.format_fixed(s(state.prior_beta))} without evidence"
    figures = [
        *w.beta_metrics(beta, before, pf_caption="failure next year"),
        w.Metric(
            "p_{test}",
            risk,
            "the test breaks it",
            format=w.format_probability,
            tone="warn" * (risk > _RECKLESS),
        ),
    ]
    standing: Any = "doubtful" if s(state.posterior).doubts else "sound"
    return [*figures[: 3 if s.proof else 2], w.target_metric(beta, s.target, standing=standing)]


def verdict(s: w.State) -> w.Message:
    if doubts := s(state.posterior).doubts:
        return w.Message("Check the evidence.", doubts, "warn")
    check = s.slow(w.check_of, state.problem, stale="drop")
    if check is None:
        return w.Message("Checking…", ["An independent simulation runs once the controls rest."], "wait")
    if not check.established or not abs(check.beta - s(state.beta)) < 0.05:
        return w.Message("Could not be checked.", ["β is integrated, and no simulation confirms it."], "warn")
    basis = f"This assumes that the beam {'passes the test and ' * bool(s.proof)}does not decay."
    return w.Message("Confirmed.", [f"Simulation gives β = {w.format_fixed(check.beta)}. {basis}"], "good")


def python(s: w.State) -> str:
    script = w.Script("from relwidgets.engineering import existing_structure as es")
    script.add(f"R = rw.{s(state.prior)!r}", f"E = rw.{s(state.load)!r}")
    script.add(
        *[f"R = es.after_measurements(R, [{s.measured!r}] * {s.count}, error={s.error!r})"] * bool(s.count)
    )
    script.add(*[f"R = es.after_survival(R, E, years={s.years})"] * bool(s.years))
    script.add(
        *[f"print(es.proof_test(R, E, {s.proof!r}))", f"R = es.after_proof_load(R, {s.proof!r})"]
        * bool(s.proof)
    )
    return str(script.add('print(f"β = {es.exact_beta(R, E):.2f}", *R.doubts)'))
