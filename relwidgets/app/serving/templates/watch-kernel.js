// A page whose kernel is gone looks alive, but its numbers no longer follow its controls. This says so.
(() => {
  const POLL_MS = 5000;
  const NORMAL_CLOSURE = 1000;
  const MESSAGE_TOO_BIG = 1009;
  const MAX_MESSAGE_BYTES = 8 * 2 ** 20;
  const NOTICES = {
    stopped: ["This page has stopped", "Its calculation ended or stood idle too long, so the controls no longer respond."],
    offline: ["The server does not answer", "The controls will not respond until the connection is back."],
    cutOff: ["This page could not be opened", "It ends too early. The connection broke, or its text leaves an HTML tag or comment open."],
    tooBig: ["That file is too large", "It was not uploaded. Reload the page and choose a file of at most 5 MB."],
  };
  let shown = null;
  let leaving = false;
  let kernel = null;
  let socket = null;

  const config = () => JSON.parse(document.getElementById("jupyter-config-data")?.textContent ?? "{}");
  const element = (tag, properties, ...children) => {
    const node = Object.assign(document.createElement(tag), properties);
    node.append(...children);
    return node;
  };

  // Only a lost connection can mend itself. The other notices stay until the page is reloaded.
  function show(kind) {
    if (leaving || kind === shown || (shown && shown !== "offline")) return;
    shown = kind;
    document.querySelector(".rw-kernel-notice")?.remove();
    document.body.classList.toggle("rw-kernel-lost", Boolean(kind));
    if (!kind) return;
    const [title, text] = NOTICES[kind];
    const notice = element(
      "div",
      { className: "rw-kernel-notice" },
      element("div", {}, element("strong", {}, title), text),
      element("button", { onclick: () => location.reload() }, "Reload"),
    );
    notice.setAttribute("role", "alert");
    document.body.append(notice);
    if (kind === "stopped") kernel?.dispose();
  }

  async function check() {
    if (leaving || shown === "stopped") return;
    const { baseUrl, kernelId } = config();
    if (!kernelId) return show("stopped");
    try {
      // Binder and JupyterHub must still see an untouched page as idle.
      const reply = await fetch(`${baseUrl}api/kernels/${kernelId}?no_track_activity=1`, {
        cache: "no-store",
        headers: { "X-XSRFToken": xsrf() },
      });
      if (reply.status >= 500) return show("offline");
      if (!reply.ok) return show("stopped");
      if (kernel?.connectionStatus === "disconnected") kernel.reconnect().catch(() => show("offline"));
      show(null);
    } catch {
      show("offline");
    }
  }

  const xsrf = () => document.cookie.match(/\b_xsrf=([^;]*)/)?.[1] ?? "";

  // The kernel's client does not pass on why its socket closed.
  window.WebSocket = class extends WebSocket {
    constructor(...args) {
      super(...args);
      if (!this.url.includes("/api/kernels/")) return;
      socket = this;
      this.addEventListener("close", ({ code }) =>
        code === MESSAGE_TOO_BIG || this.overfed ? show("tooBig") : setTimeout(check, 1000),
      );
      this.addEventListener("open", watchStatus, { once: true });
    }

    // The server hangs up in the middle of such a message, and its reason does not always arrive.
    send(data) {
      this.overfed ||= (data.byteLength ?? data.length) > MAX_MESSAGE_BYTES;
      super.send(data);
    }
  };

  // A Jupyter server restarts a dead kernel under the same id, but without the widgets.
  async function watchStatus() {
    if (kernel) return;
    while (!window.jupyterapp?.widgetManager) await new Promise((resume) => setTimeout(resume, 200));
    kernel = window.jupyterapp.widgetManager.kernel;
    kernel.statusChanged.connect((_, status) => /dead|restarting/.test(status) && show("stopped"));
  }

  // Voilà frees the kernel on "beforeunload", which phones and closing frames do not fire.
  let freed = false;
  addEventListener("beforeunload", () => {
    freed = Boolean(kernel);
    if (freed) socket.close(NORMAL_CLOSURE);
  });
  addEventListener("pagehide", () => {
    leaving = true;
    const { baseUrl, kernelId } = config();
    if (freed || !kernelId) return;
    const form = new FormData();
    form.append("_xsrf", xsrf());
    navigator.sendBeacon(`${baseUrl}voila/api/shutdown/${kernelId}`, form);
  });
  addEventListener("pageshow", ({ persisted }) => persisted && location.reload());
  addEventListener("DOMContentLoaded", () => {
    if (document.getElementById("rw-failed")) return;
    if (document.querySelector('script[src$="/voila.js"]')) return setInterval(check, POLL_MS);
    document.getElementById("loading")?.remove();
    show("cutOff");
  });
})();
