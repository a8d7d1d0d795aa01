// The browser's end of teaching/card.py. The record of a student's progress lives here alone.

// Storage may be switched off, full, or hold anything.
function progressOf(page) {
  const key = `relwidgets.tasks.${page}`;
  let kept = {};
  const read = () => {
    try {
      kept = JSON.parse(localStorage.getItem(key)) ?? kept;
    } catch {}
    return { open: kept.open, solved: Array.isArray(kept.solved) ? kept.solved : [] };
  };
  const write = (changes) => {
    kept = { ...read(), ...changes };
    try {
      localStorage.setItem(key, JSON.stringify(kept));
    } catch {}
  };
  return { read, write };
}

function showProgress(panel, progress) {
  const title = panel.querySelector("[data-solved]")?.dataset.solved;
  if (title) progress.write({ solved: [...new Set([...progress.read().solved, title])] });
  const { solved } = progress.read();
  for (const step of panel.querySelectorAll(".rw-step")) {
    const isSolved = solved.includes(step.dataset.value);
    step.classList.toggle("rw-solved", isSolved);
    step.ariaLabel = `Task ${step.textContent}: ${step.title}${isSolved ? ", solved" : ""}`;
  }
  panel.querySelector("[data-do=forget]")?.toggleAttribute("hidden", !solved.length);
}

// Gives the title of the task that was last open, "" for the whole instrument, or undefined.
function watchTasks(root, model, signal) {
  const panel = root.querySelector(".rw-tasks");
  if (!panel) return undefined;
  const progress = progressOf(panel.querySelector("[data-page]").dataset.page);
  panel.querySelector(".rw-feedback").role = "status";
  let isAtWork = false; // on the card, so that the focus belongs there

  const act = (button) => {
    const action = button.dataset.do;
    isAtWork = true;
    if (action === "forget") {
      progress.write({ solved: [] });
      panel.querySelector("[data-focus]").focus();
      return showProgress(panel, progress);
    }
    if (action === "open") progress.write({ open: button.dataset.value });
    if (action === "pick") button.classList.add("rw-tried");
    const value = button.parentElement.querySelector(":scope > input")?.value ?? button.dataset.value;
    model.send({ kind: "task", action, value });
  };
  panel.addEventListener("click", ({ target }) => target.closest("[data-do]") && act(target.closest("[data-do]")), { signal });
  panel.addEventListener("keydown", ({ key, target }) => {
    if (key === "Enter" && target.matches("input")) act(target.parentElement.querySelector("[data-do]"));
  }, { signal });
  for (const name of ["focusin", "pointerdown"]) {
    window.addEventListener(name, ({ target }) => (isAtWork &&= panel.contains(target)), { capture: true, signal });
  }

  // New HTML takes the pressed button with it, and the focus would fall back to the top of the page.
  const observer = new MutationObserver(() => {
    showProgress(panel, progress);
    if (isAtWork && !panel.contains(document.activeElement)) {
      requestAnimationFrame(() => [...panel.querySelectorAll("[data-focus]")].at(-1)?.focus({ preventScroll: true }));
    }
  });
  observer.observe(panel, { childList: true, subtree: true });
  signal.addEventListener("abort", () => observer.disconnect());
  showProgress(panel, progress);
  return progress.read().open;
}
