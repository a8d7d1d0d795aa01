// The browser's end of bridge.py: frames, links and downloads.
// MAX_UPLOAD, figures.js, marks.js, tasks.js and access.js are put in front of this file.

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function download(name, blob) {
  const url = URL.createObjectURL(blob);
  element("a", { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60000);
}

// The page's own address, without any access token. From JupyterLab, that of the notebook as a dashboard.
function pageAddress() {
  const config = JSON.parse(document.getElementById("jupyter-config-data")?.textContent ?? "{}");
  const notebook = location.pathname.match(/\/(?:tree|notebooks)\/(.+\.ipynb)$/);
  const inLab = notebook && config.baseUrl && !location.pathname.includes("/voila/");
  const base = new URL(config.baseUrl ?? "/", location.href).pathname;
  return location.origin + (inLab ? `${base}voila/render/${notebook[1]}` : location.pathname);
}

// The link is always shown, since a page served over plain HTTP has no clipboard.
async function offerLink(el, link) {
  const box = element("input", { value: link, readOnly: true, ariaLabel: "Link to these settings" });
  const status = element("span", { role: "status" });
  const close = element("button", { type: "button", ariaLabel: "Close", onclick: () => el.replaceChildren() }, "×");
  el.replaceChildren(element("div", { className: "rw-link" }, status, box, close));
  box.select();
  const copied = await (navigator.clipboard?.writeText(link) ?? Promise.reject()).then(
    () => true,
    () => document.execCommand("copy"),
  );
  status.textContent = copied ? "Copied" : "Copy this";
}

// Resolves once these views, and all views inside them, have been made.
function allMade(views) {
  const made = (view) => Promise.all([view.layoutPromise, view.stylePromise, allMade(view.children_views?.views ?? [])]);
  return Promise.allSettled(views.map(async (view) => made(await view)));
}

// New children make a box remove its views from the first difference on, and ipywidgets fails on a view
// that is removed while its own children are being made. The limit keeps a stuck view from freezing the page.
function readyForChildren(box) {
  return Promise.race([allMade(Object.values(box.views ?? {})), new Promise((go) => setTimeout(go, 5000))]);
}

// Apply one message to many widgets, as each would apply a message of its own.
async function applyFrame(manager, { states, paths }, buffers) {
  paths.forEach((path, i) => {
    const owner = path.slice(0, -1).reduce((object, key) => object[key], states);
    owner[path.at(-1)] = buffers[i];
  });
  for (const [id, state] of Object.entries(states)) {
    const widget = await manager.get_model(id);
    if (state.children) await readyForChildren(widget);
    hastenIfMark(widget);
    if (widget.has("_esm")) widget.set_state(state); // past anywidget, for the reason given in initialize
    else await widget._handle_comm_msg({ content: { data: { method: "update", state } }, buffers: [], parent_header: {} });
  }
}

// A file past the limit would break the kernel's connection, so it must not leave the browser.
function guardUpload(model) {
  const original = HTMLInputElement.prototype.click;
  // The upload widget keeps its file input out of the document; its click is the only way to it.
  HTMLInputElement.prototype.click = function () {
    const refuse = (event) => {
      const size = this.files[0]?.size ?? 0;
      if (size <= MAX_UPLOAD) return;
      event.stopImmediatePropagation();
      model.send({ kind: "too large", size });
    };
    this.addEventListener("change", refuse, { capture: true, once: true });
    original.call(this);
  };
  setTimeout(() => (HTMLInputElement.prototype.click = original));
}

function watch(root, model, signal) {
  const options = { capture: true, signal };
  let held = false;
  const grip = (now) => now !== held && model.send({ kind: "grip", held: (held = now) });
  root.addEventListener("pointerdown", (event) => grip(!!event.target.closest(".noUi-target")), options);
  for (const name of ["pointerup", "pointercancel"]) window.addEventListener(name, () => grip(false), options);

  // JupyterLab would take a letter that is typed in a menu for one of its commands.
  root.addEventListener("focusin", ({ target }) => target.matches("select") && (target.dataset.lmSuppressShortcuts = true), options);

  root.addEventListener("click", async (event) => {
    if (event.target.closest(".rw-upload")) guardUpload(model);
    event.target.closest(".rw-toggle .rw-label")?.parentElement.querySelector("input").click();
    const kind = event.target.dataset?.save;
    if (kind) download(...(await figureFile(event.target.closest(".rw-plot"), kind)));
  }, options);
}

export default () => {
  let panel, stir;
  return {
    async initialize({ model }) {
      const manager = model.widget_manager;
      // anywidget drops all messages for a script that took over 2 s to load, as it can on a slow computer.
      const own = await manager?.get_model?.(model.get("own_id"));
      own?.comm?.on_msg(({ content: { data }, buffers }) => {
        if (data.method === "custom") own.trigger("msg:custom", data.content, buffers);
      });
      let queue = Promise.resolve();
      model.on("msg:custom", (message, buffers) => {
        if (message.kind === "frame") {
          queue = queue.then(() => applyFrame(manager, message, buffers)).then(stir).catch(console.error);
          const rearranges = Object.values(message.states).some((state) => state.children);
          if (rearranges) queue.then(() => setTimeout(() => model.send({ kind: "rearranged" }), 100));
        } else if (message.kind === "link" && panel) {
          offerLink(panel, pageAddress() + message.query);
        } else if (message.kind === "download" && panel) {
          download(message.name, new Blob([message.text], { type: "text/plain;charset=utf-8" }));
        }
      });
    },

    render({ model, el }) {
      panel = el;
      const stop = new AbortController();
      // The view is rendered before it joins the page.
      const start = () => {
        if (stop.signal.aborted) return;
        const root = el.closest(".rw");
        if (!root) return void setTimeout(start, 30);
        watch(root, model, stop.signal);
        stir = watchAccess(root, stop.signal);
        const frames = typeof model.widget_manager?.get_model === "function";
        const task = watchTasks(root, model, stop.signal);
        model.send({ kind: "hello", frames, task, case: new URLSearchParams(location.search).get("case") });
      };
      start();
      return () => stop.abort();
    },
  };
};
