// Python, in a thread of its own. Its Python end is kernel/main.py.

/** @param {FromWorker} message @param {Transferable[]} [transfer] */
const tell = (message, transfer = []) => self.postMessage(message, { transfer });

/** Without waiting in turn, since an import or a calculation is under way. @param {string} url */
function fetchNow(url) {
  const request = new XMLHttpRequest();
  request.open("GET", url, false);
  request.responseType = "arraybuffer";
  request.send();
  if (request.status !== 200) throw new Error(`${url} could not be fetched (${request.status}).`);
  return /** @type {ArrayBuffer} */ (request.response);
}

/** @param {string} url */
async function fetchSoon(url) {
  const reply = await fetch(url);
  if (!reply.ok) throw new Error(`${url} could not be fetched (${reply.status}).`);
  return reply.arrayBuffer();
}

// Without JSPI, busy Python cannot look at its messages, and shared memory would need special headers.
// So each message brings a blob's address, which the page revokes when it sends the next one.
let ticket = "";
function isMessageWaiting() {
  try {
    if (ticket) fetchNow(ticket);
    return false;
  } catch {
    return true;
  }
}

/** @param {Plan} plan @param {string} root */
async function start(plan, root) {
  const at = (/** @type {string} */ path) => new URL(path, root).href;
  /** @type {Map<string, ArrayBuffer>} */
  const early = new Map();
  const fetched = Promise.all(plan.early.map(async (path) => early.set(path, await fetchSoon(at(path)))));
  fetched.catch(() => {}); // it is awaited below
  const indexURL = at(plan.pyodide);
  const { loadPyodide } = await import(`${indexURL}pyodide.mjs`);
  const python = await loadPyodide({ indexURL, packageBaseUrl: indexURL });
  tell({ kind: "progress", done: 0.3 });
  await fetched;
  python.unpackArchive(early.get(plan.kernel), "zip", { extractDir: python.runPython("__import__('site').getsitepackages()[0]") });
  if (plan.files) python.unpackArchive(early.get(plan.files), "zip", { extractDir: "/notebooks" });

  const host = {
    isMessageWaiting,
    progress: (/** @type {number} */ done) => tell({ kind: "progress", done: 0.4 + 0.6 * done }),
    fetch(/** @type {string} */ path) {
      const ready = early.get(path);
      early.delete(path);
      if (!ready) tell({ kind: "loading" });
      return ready ?? fetchNow(at(path));
    },
    send(/** @type {string} */ message, /** @type {{ toJs(): Uint8Array[] }} */ parts) {
      const buffers = parts.toJs().map((part) => /** @type {ArrayBuffer} */ (part.buffer));
      tell({ kind: "comm", message, buffers }, buffers);
    },
  };
  const kernel = python.pyimport("rwkernel.main");
  const shown = JSON.parse(kernel.start(JSON.stringify(plan), host));
  tell({ kind: "ready", shown, needsTickets: !("Suspending" in WebAssembly) });
  return kernel.receive;
}

/** @type {(id: string, data: string, buffers: ArrayBuffer[]) => void} */
let receive;

self.onmessage = async (/** @type {MessageEvent<ToWorker>} */ { data: message }) => {
  if (message.kind === "start") {
    try {
      receive = await start(message.plan, message.root);
    } catch (error) {
      tell({ kind: "failed", cause: String(error) });
    }
    return;
  }
  ticket = message.ticket;
  try {
    if (message.kind === "comm") receive(message.id, message.data, message.buffers);
  } catch (error) {
    console.error(error);
    if (/** @type {{ pyodide_fatal_error?: boolean }} */ (error).pyodide_fatal_error) tell({ kind: "failed", cause: String(error) });
  }
  if (message.kind === "comm") tell({ kind: "handled", number: message.number });
};
