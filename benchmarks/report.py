"""The benchmarks' tables, in Markdown."""


def print_table(header: list[str], rows: list[list[str]]) -> None:
    for row in (header, ["---"] * len(header), *rows):
        print("| " + " | ".join(row) + " |")
    print(flush=True)


def judged(value: float, *, least: float = 0, most: float = float("inf"), unit: str = "×") -> str:
    target = f"≥ {least:g}" if least else f"≤ {most:g}"
    return f"{value:.3g}{unit} ({target}: {'met' if least <= value <= most else 'MISSED'})"
