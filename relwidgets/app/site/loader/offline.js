// The service worker: it keeps the site, so that a page opens again without a network.
// SITE is put in front of this file. It changes with every file, and the browser then takes the new worker.

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const { scope } = worker.registration;
const PREFIX = `relwidgets ${scope} `;
const CACHE = PREFIX + SITE.version;

/** A file of the runtime never changes under its name. @param {string} url */
const isLasting = (url) => url.startsWith(`${scope}runtime/`);

/** @param {string} url */
async function renewed(url) {
  const reply = await fetch(url, { cache: isLasting(url) ? "default" : "no-cache" });
  // A browser shows no page that was redirected on the way, so the copy forgets that.
  const copy = reply.redirected ? new Response(reply.body, reply) : reply;
  if (copy.ok) {
    const kept = copy.clone();
    caches.open(CACHE).then((cache) => cache.put(url, kept)).catch(() => {}); // the disk may be full
  }
  return copy;
}

/** @param {string} url */
async function answer(url) {
  const kept = await caches.match(url).catch(() => undefined);
  if (kept && isLasting(url)) return kept;
  return renewed(url).catch((error) => kept ?? Promise.reject(error));
}

/** An earlier version's files go only when this one is whole. */
async function keepAll() {
  const cache = await caches.open(CACHE);
  for (const url of SITE.files.map((file) => new URL(file, scope).href)) {
    if (!(await cache.match(url))) {
      const reply = await answer(url);
      if (!reply.ok) return;
      await cache.put(url, reply);
    }
  }
  const names = await caches.keys();
  await Promise.all(names.filter((name) => name.startsWith(PREFIX) && name !== CACHE).map((name) => caches.delete(name)));
}

worker.addEventListener("install", () => worker.skipWaiting());
worker.addEventListener("activate", (event) => event.waitUntil(worker.clients.claim()));
worker.addEventListener("message", (event) => event.waitUntil(keepAll().catch(() => {})));
worker.addEventListener("fetch", (event) => {
  const url = event.request.url.replace(/[?#].*/, "").replace(/\/$/, "/index.html");
  const isOurs = isLasting(url) || SITE.files.some((file) => new URL(file, scope).href === url);
  if (event.request.method === "GET" && isOurs) event.respondWith(answer(url));
});
