"""A class arrives at one server: failures, memory, time to the first plot, and kernels left afterwards.

    python benchmarks/classroom.py --visitors 30

Each visitor is a new browser profile that logs in, opens the lesson, waits for its first plot and moves a
slider. The browsers share this computer with the server, so the times are longer than a real class's.
"""

import argparse
import asyncio
import os
import platform
import statistics
import sys
import time
from contextlib import suppress
from pathlib import Path

import psutil
from playwright.async_api import Browser, Error, Page, async_playwright, expect

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))
from browsing import Server, launch_browser, serving, wait_until

PATIENCE_MS = 240_000
PLOT = ".bqplot svg path"
MB = 1e6


async def visit(page: Page, url: str, delay: float) -> float:
    """Seconds from the request to the first plot."""
    await asyncio.sleep(delay)
    start = time.perf_counter()
    reply = await page.goto(url, wait_until="commit")
    if reply is None or not reply.ok:
        raise Error(f"status {reply and reply.status}")
    await page.wait_for_selector(f"{PLOT}, .rw-kernel-notice", state="attached")
    if await page.locator(".rw-kernel-notice").count():
        raise Error("the page lost its kernel")
    return time.perf_counter() - start


async def move_slider(page: Page) -> None:
    headline = page.locator(".rw-headline").first
    before = await headline.text_content() or ""
    await page.get_by_role("slider").first.press("End")
    await expect(headline).not_to_have_text(before, timeout=PATIENCE_MS)


def memory(process: psutil.Process) -> tuple[float, float]:
    """Resident MB, and the same with shared pages divided among their users (on Linux; else unshared MB)."""
    info = process.memory_full_info()
    return info.rss / MB, getattr(info, "pss", info.uss) / MB


def await_rest(server: Server) -> list[psutil.Process]:
    """The kernels, once they have done their imports and their background checks."""

    def load() -> tuple[set[int], float]:
        kernels = server.kernels()
        return {kernel.pid for kernel in kernels}, sum(sum(kernel.cpu_times()[:2]) for kernel in kernels)

    def at_rest() -> bool:
        with suppress(psutil.NoSuchProcess):
            pids, used = load()
            time.sleep(4)
            later_pids, later_used = load()
            return pids == later_pids and later_used - used < 0.4
        return False

    wait_until(at_rest, "the kernels to rest", PATIENCE_MS / 1000)
    return server.kernels()


async def hold_class(browser: Browser, server: Server, lesson: str, visitors: int, spread: float) -> int:
    """Print the measurements, and return the number of failures."""
    spares = len(await asyncio.to_thread(await_rest, server))
    url = f"{server.page_url(lesson)}?token={server.token}"
    pages = [await browser.new_page(viewport={"width": 1366, "height": 768}) for _ in range(visitors)]
    for page in pages:
        page.set_default_timeout(PATIENCE_MS)
    visits = (visit(page, url, spread * place / visitors) for place, page in enumerate(pages))
    results = await asyncio.gather(*visits, return_exceptions=True)
    served = [page for page, result in zip(pages, results, strict=True) if isinstance(result, float)]
    results += await asyncio.gather(*map(move_slider, served), return_exceptions=True)
    failures = [result for result in results if isinstance(result, BaseException)]
    print(f"failures               {len(failures)} of {visitors}")
    for failure in failures:
        print(f"    {str(failure).splitlines()[0]}")

    kernels = await asyncio.to_thread(await_rest, server)
    # Spares have run no page, and are the newest.
    in_use = sorted(kernels, key=psutil.Process.create_time)[: len(served)]
    if served:
        times = [result for result in results if isinstance(result, float)]
        resident, shared = zip(*map(memory, in_use), strict=True)
        print(f"first plot, s          {summary(times, '.1f')}")
        print(f"kernel RSS, MB         {summary(resident, '.0f')}")
        print(f"kernel PSS, MB         {summary(shared, '.0f')}")
    print(f"server RSS, MB         {memory(psutil.Process(server.process.pid))[0]:.0f}")

    await asyncio.gather(*(page.close(run_before_unload=True) for page in pages))
    remaining = await asyncio.to_thread(await_rest, server)
    left = sum(kernel in remaining for kernel in in_use)
    print(f"visitors' kernels left {left}")
    print(f"spare kernels          {spares} before, {len(remaining) - left} after")
    return len(failures) + left


def summary(values: list[float] | tuple[float, ...], form: str) -> str:
    return f"least {min(values):{form}}, median {statistics.median(values):{form}}, most {max(values):{form}}"


async def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--visitors", type=int, default=30)
    parser.add_argument("--lesson", default="partial-factors")
    parser.add_argument(
        "--spread", type=float, default=60, help="seconds over which they arrive; 0 is at once"
    )
    args = parser.parse_args()
    print(f"{args.visitors} visitors to {args.lesson} within {args.spread:g} s")
    print(f"{os.cpu_count()} cores, {psutil.virtual_memory().total / 1e9:.0f} GB, {platform.platform()}")

    with serving("--host", "127.0.0.1") as server:
        async with async_playwright() as playwright:
            browser = await launch_browser(playwright)
            faults = await hold_class(browser, server, args.lesson, args.visitors, args.spread)
            await browser.close()
        last = server.kernels()
    orphans = sum(kernel.is_running() for kernel in last)
    print(f"kernels after the stop {orphans}")
    return 1 if faults or orphans else 0


if __name__ == "__main__":
    sys.exit(asyncio.run(main()))
