"""The proof-load lesson's headline, its verdict and its Python code."""

from relwidgets import widgets as w

from . import state


def _answer(s: w.State, law: str, suffix: str = "") -> w.Metric:
    plan = s(state.plan_under, law)
    caption = f"normal capacity, V = {plan.cov:.3g}" if law == "normal" else "if no distribution is known"
    caption += "" if plan.exists else ": no plan"
    if s(state.finds_factor):
        return w.Metric(f"C{suffix}", state.or_nan(plan.factor), caption, format=state.format_factor)
    return w.Metric(f"n{suffix}", state.or_nan(plan.n), caption, format=state.format_count)


def metrics(s: w.State) -> list[w.Metric]:
    other = "free" if s.law == "normal" else "normal"
    return [
        _answer(s, s.law),
        w.Metric("Q_{c}", state.test_load_of(s, s(state.chosen)), "test load, C·Q_{d}", "kN"),
        _answer(s, other, f"_{{{other}}}"),
    ]


def verdict(s: w.State) -> w.Message:
    plan = s(state.chosen)
    if not plan.exists or plan.n is None:
        return w.Message("No plan exists.", [plan.reason], "bad")
    load = w.format_number(state.test_load_of(s, plan))
    order = f"Load {state.counted(plan.n)} to {load} kN; {plan.failures or 'none'} may fail."
    basis = (
        "This holds only if the capacity is normal and V is no larger."
        if s.law == "normal"
        else "This holds for any distribution with an increasing failure rate."
    )
    cautions = [*s(state.omissions), *plan.notes]
    # Never green: it stands above the judgement of a batch, and would be taken for an acceptance.
    return w.Message(order, [*cautions, basis], "warn" if cautions else "")


def python(s: w.State) -> str:
    answer = "C = {plan.factor:.4g}" if s(state.finds_factor) else "n = {plan.n}"
    report = f'print(f"{answer}, Qc = {{plan.test_load({s.design_load!r}):.4g}} kN")'
    script = w.Script("from relwidgets.engineering import proof_load")
    script.call("plan = proof_load.plan", **state.plan_arguments(s, s.law))
    return str(script.add("print(plan)", "if plan.exists:", f"    {report}"))
