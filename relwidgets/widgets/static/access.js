// What a keyboard and a screen reader need, and the widget libraries leave out.

const DESCRIBE_AFTER = 100; // ms
const SPEAK_AFTER = 700; // ms for which the headline must stand
const SPEAK_UNCHECKED_AFTER = 3000; // its verdict usually comes sooner, and is then heard with it
const SCROLLERS = '.rw-scroll, .jp-RenderedMarkdown :is(table, pre), mjx-container[display="true"]';

const wordsIn = (node) => node?.textContent.replace(/\s+/g, " ").trim() ?? "";

// Screen readers repeat an attribute that is set again, even to its own value.
function expose(node, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    if (node.getAttribute(name) !== String(value)) node.setAttribute(name, value);
  }
}

function nameInputs(root) {
  for (const control of root.querySelectorAll(".rw-control")) {
    const name = wordsIn(control.querySelector(".rw-label"));
    const group = wordsIn(control.closest(".rw-group")?.querySelector(".rw-group-title"));
    for (const input of name ? control.querySelectorAll("[role=slider], input, select, textarea") : []) {
      if (![...(input.labels ?? [])].some(wordsIn)) expose(input, { "aria-label": group ? `${group}: ${name}` : name });
    }
    // A handle knows only its position, which may be a logarithm, or the step nearest to a typed value.
    const [handle, box] = ["[role=slider]", ".rw-number input"].map((part) => control.querySelector(part));
    if (handle && box?.value) expose(handle, { "aria-valuetext": box.value });
  }
  for (const button of root.querySelectorAll(".rw-upload")) expose(button, { "aria-label": button.title });
}

function exposeToggles(root) {
  for (const bar of root.querySelectorAll(".rw-tab-bar")) expose(bar, { role: "group", "aria-label": "Tabs" });
  for (const button of root.querySelectorAll(".widget-toggle-button")) {
    if (button.matches(".rw-fold")) {
      expose(button, { "aria-expanded": !button.parentElement.matches(".rw-folded") });
    } else {
      expose(button, { "aria-pressed": button.matches(".mod-active") });
    }
  }
}

function namePlots(root) {
  for (const plot of root.querySelectorAll(".rw-plot")) {
    const all = (part) => [...plot.querySelectorAll(part)].map(wordsIn).filter(Boolean);
    const [title, axes] = [all(".rw-title").join(), all(".axislabel").reverse().join(" against ")];
    const picture = plot.querySelector(".bqplot");
    expose(plot, { role: "figure", "aria-label": title || axes || "Plot" });
    if (picture) expose(picture, { role: "img", "aria-label": [title, axes].filter(Boolean).join(": ") || "Plot" });
  }
}

// A view is dimmed while it shows results for earlier settings.
function exposeStale(root) {
  for (const view of root.querySelectorAll(".rw-view")) {
    if (view.matches(".rw-stale")) expose(view, { role: view.getAttribute("role") ?? "group", "aria-disabled": true });
    else view.removeAttribute("aria-disabled");
  }
}

// Only what does scroll gets a stop on the Tab key's way.
function reachScrollers(page) {
  const nodes = [...page.querySelectorAll(SCROLLERS)];
  const scrolling = new Set(nodes.filter((node) => node.scrollWidth > node.clientWidth));
  for (const node of nodes) {
    if (scrolling.has(node)) expose(node, { tabindex: 0 });
    else if (node !== document.activeElement) node.removeAttribute("tabindex");
  }
}

// Few voices read raised digits as a power.
function sayPowers(text) {
  const power = (_, minus, digits) => ` times 10 to the ${minus ? "minus " : ""}${digits.normalize("NFKD")}`;
  return text.replace(/\s×\s10(⁻?)([⁰¹²³⁴-⁹]+)/g, power);
}

function headlineWords(root) {
  const sentences = [];
  for (const part of root.querySelectorAll(".rw-head :is(.rw-metric, .rw-note)")) {
    if (part.closest(".rw-hidden")) continue;
    const copy = part.cloneNode(true);
    copy.querySelector("details")?.remove();
    const words = part.matches(".rw-metric") ? [...copy.children].map(wordsIn).filter(Boolean).join(", ") : wordsIn(copy);
    if (words) sentences.push(/[.…?]$/.test(words) ? words : `${words}.`);
  }
  return sayPowers(sentences.join(" "));
}

// Gives the function to call when the kernel has changed the page.
function watchAccess(root, signal) {
  const page = root.closest("#rendered_cells") ?? root; // on a page of its own, with the text below it
  const voice = root.appendChild(element("div", { className: "rw-spoken" }));
  expose(voice, { role: "status", "aria-live": "polite" });
  let describing, speaking, coming, isHeld;

  const describe = () => {
    describing = undefined;
    nameInputs(root);
    exposeToggles(root);
    namePlots(root);
    exposeStale(root);
    reachScrollers(page);
    const words = headlineWords(root);
    if (words === coming) return;
    coming = words;
    clearTimeout(speaking);
    const delay = root.querySelector(".rw-head .rw-tone-wait") ? SPEAK_UNCHECKED_AFTER : SPEAK_AFTER;
    speaking = setTimeout(() => voice.textContent !== words && (voice.textContent = words), delay);
  };
  const stir = () => {
    if (!isHeld) describing ??= setTimeout(describe, DESCRIBE_AFTER);
  };
  const observer = new MutationObserver(stir);

  // During a drag nothing here runs at all.
  const hold = () => {
    isHeld = true;
    observer.disconnect();
    [describing, speaking].forEach(clearTimeout);
    describing = coming = undefined;
  };
  const release = () => {
    isHeld = false;
    observer.observe(page, { childList: true, subtree: true });
    stir();
  };
  const options = { capture: true, signal };
  root.addEventListener("pointerdown", ({ target }) => target.closest(".noUi-target, .bqplot") && hold(), options);
  for (const name of ["pointerup", "pointercancel"]) window.addEventListener(name, () => isHeld && release(), options);
  for (const name of ["click", "toggle"]) page.addEventListener(name, stir, options);
  window.addEventListener("resize", stir, { signal });
  signal.addEventListener("abort", () => (hold(), voice.remove()));
  describe();
  release();
  return stir;
}
