// Typesets the page, starts Python, and puts the live widgets in the place of their still pictures.
// It is no module, so that it can also speak up on a page that was opened as a file.
"use strict";

const root = new URL(document.documentElement.dataset.root ?? "", location.href).href;
const notice = /** @type {HTMLElement} */ (document.getElementById("rw-notice"));
const cells = /** @type {HTMLElement} */ (document.getElementById("rendered_cells"));

/** @param {string} words @param {string} [cause] */
function giveUp(words, cause = "") {
  notice.hidden = false;
  notice.className = "rw-failed";
  notice.role = "alert";
  const lastLine = cause.trim().split("\n").pop();
  notice.textContent = `${words} You can still read the page.${lastLine ? ` (${lastLine})` : ""}`;
}

/** @param {number} done */
function showProgress(done) {
  const bar = notice.querySelector("progress");
  if (bar) bar.value = done;
}

/** @param {string[]} names @returns {Promise<any[]>} */
const modules = (...names) => new Promise((resolve, reject) => requirejs(names, (...found) => resolve(found), reject));

/** ipywidgets' own manager, which asks only this site for the widgets' scripts. @param {Plan} plan */
async function widgetManager(plan) {
  window.__jupyter_widgets_assets_path__ = root + plan.manager.replace(/[^/]*$/, "");
  for (const src of [plan.require, plan.manager]) {
    await new Promise((onload, onerror) => {
      document.head.append(Object.assign(document.createElement("script"), { src: root + src, onload, onerror }));
    });
  }
  requirejs.config({ baseUrl: root, paths: plan.widgets, waitSeconds: 0 });
  const [{ HTMLManager }] = await modules("@jupyter-widgets/html-manager", ...Object.keys(plan.widgets));
  return new HTMLManager({ loader: async (/** @type {string} */ name) => (await modules(name))[0] });
}

/** The line between the widgets and the worker, in the shape that ipywidgets expects of a kernel. */
class Line {
  /** @type {Map<string, Record<string, (message: object) => void>>} */
  #listeners = new Map();
  /** @type {Map<number, () => void>} */
  #unanswered = new Map();
  #count = 0;
  #ticket = "";

  /** @param {Worker} worker @param {Promise<any>} manager */
  constructor(worker, manager) {
    this.worker = worker;
    this.manager = manager;
  }

  /** See isMessageWaiting in worker.js. */
  newTicket() {
    URL.revokeObjectURL(this.#ticket);
    return (this.#ticket = URL.createObjectURL(new Blob(["."])));
  }

  /** @param {string} id @param {any} data @param {any} callbacks @param {(ArrayBuffer | ArrayBufferView)[]} parts */
  #send(id, data, callbacks, parts) {
    const number = ++this.#count;
    // A slider sends its next value only once the kernel is idle again.
    this.#unanswered.set(number, () => callbacks?.iopub?.status?.({ content: { execution_state: "idle" } }));
    const buffers = parts.map((part) => (ArrayBuffer.isView(part) ? part.buffer.slice(part.byteOffset, part.byteOffset + part.byteLength) : part));
    // A job's own progress can lead to this message, which must not make the job start again.
    const ticket = this.#ticket && data.content?.kind !== "rearranged" ? this.newTicket() : this.#ticket;
    this.worker.postMessage({ kind: "comm", id, number, data: JSON.stringify(data), buffers, ticket });
    return String(number);
  }

  /** @param {number} number */
  handled(number) {
    this.#unanswered.get(number)?.();
    this.#unanswered.delete(number);
  }

  /** @param {string} text @param {ArrayBuffer[]} buffers */
  async hear(text, buffers) {
    const { type, id, data, metadata } = JSON.parse(text);
    const message = { content: { comm_id: id, data }, metadata, buffers: buffers.map((b) => new DataView(b)), parent_header: {} };
    const manager = await this.manager;
    if (type !== "comm_open") {
      this.#listeners.get(id)?.[type]?.(message);
      if (type === "comm_close") this.#listeners.delete(id);
      return;
    }
    // The model is made in its own time, and listens only then.
    /** @type {object[]} */
    const missed = [];
    /** @type {Record<string, (message: object) => void>} */
    const listeners = { comm_msg: (later) => missed.push(later) };
    this.#listeners.set(id, listeners);
    const comm = {
      comm_id: id,
      send: (/** @type {any} */ sent, /** @type {any} */ callbacks, /** @type {any} */ _, /** @type {ArrayBuffer[]} */ parts = []) =>
        this.#send(id, sent, callbacks, parts),
      close: () => "",
      on_close: (/** @type {() => void} */ listener) => (listeners.comm_close = listener),
      on_msg(/** @type {(message: object) => void} */ listener) {
        listeners.comm_msg = listener;
        missed.splice(0).forEach(listener);
      },
    };
    manager.handle_comm_open(comm, message);
  }
}

/** @param {any} manager @param {string[]} shown */
async function showWidgets(manager, shown) {
  const places = [...document.querySelectorAll(".rw-place")];
  await Promise.all(places.map(async (place, at) => {
    const view = await manager.create_view(await manager.get_model(shown[at]));
    const live = document.createElement("div");
    place.prepend(live);
    await manager.display_view(view, live);
    place.replaceChildren(live);
  }));
}

/** Resolves once the offline copy takes this page's requests, or it is clear that there will be none. */
async function offlineCopy() {
  try {
    await navigator.serviceWorker.register(`${root}offline.js`);
    if (navigator.serviceWorker.controller) return;
    await new Promise((resolve) => {
      navigator.serviceWorker.addEventListener("controllerchange", resolve);
      setTimeout(resolve, 1000);
    });
  } catch {} // a site on plain HTTP, or a private window
}

/** @param {Plan} plan */
async function run(plan) {
  if (location.protocol === "file:") return giveUp("The sliders need a web server, and this page was opened as a file.");
  if (typeof WebAssembly !== "object" || typeof Worker !== "function") {
    return giveUp("This browser cannot run Python, so the sliders will not move.");
  }
  const fail = (/** @type {unknown} */ cause) => giveUp("Python could not run in this browser, so the sliders will not move.", String(cause));
  notice.hidden = false;
  await offlineCopy();
  const worker = new Worker(root + plan.worker, { type: "module" });
  worker.onerror = (event) => fail(event.message ?? "Its script could not be loaded.");
  worker.postMessage({ kind: "start", plan, root });
  const line = new Line(worker, widgetManager(plan));
  line.manager.catch(() => fail("The widgets' scripts could not be loaded."));
  let isLive = false;
  worker.onmessage = (/** @type {MessageEvent<FromWorker>} */ { data: message }) => {
    if (isLive && !notice.className) notice.hidden = message.kind !== "loading";
    if (message.kind === "comm") line.hear(message.message, message.buffers);
    else if (message.kind === "handled") line.handled(message.number);
    else if (message.kind === "progress") showProgress(message.done);
    else if (message.kind === "failed") fail(message.cause);
    else if (message.kind === "ready") {
      if (message.needsTickets) worker.postMessage({ kind: "ticket", ticket: line.newTicket() });
      line.manager.then((manager) => showWidgets(manager, message.shown)).then(() => {
        isLive = notice.hidden = true;
        notice.textContent = "Loading more of Python…";
        navigator.serviceWorker?.ready.then(({ active }) => active?.postMessage("keep all"));
      }).catch(fail);
    }
  };
}

// A theme that was asked for lasts through the links between pages.
if (document.body.dataset.jpThemeLight === "false") {
  for (const link of cells.querySelectorAll("a[href]")) {
    link.setAttribute("href", link.getAttribute("href")?.replace(/^([^:?#]+\.html)(#|$)/, "$1?theme=dark$2") ?? "");
  }
}
const planned = document.getElementById("rw-plan")?.textContent;
if (planned) run(JSON.parse(planned)).catch((error) => giveUp("The sliders could not start.", String(error)));
else offlineCopy();
document.documentElement.dataset.loader = "started";
for (const text of cells.querySelectorAll(".jp-RenderedMarkdown, .rw-output")) {
  const environments = ["equation", "equation*", "align", "align*", "gather", "gather*"];
  const marks = [["$$", "$$"], ["\\[", "\\]"], ...environments.map((name) => [`\\begin{${name}}`, `\\end{${name}}`])];
  const inline = [["$", "$"], ["\\(", "\\)"]].map(([left, right]) => ({ left, right, display: false }));
  const delimiters = [...marks.map(([left, right]) => ({ left, right, display: true })), ...inline];
  renderMathInElement(text, { delimiters, throwOnError: false, strict: false });
}
