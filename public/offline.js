// The service worker. It keeps whole releases, each in a cache of its own. scripts/seal fills in the next two lines.
const RELEASE = "";
const FILES = [];

// Other sites may share this origin, and its caches.
const FAMILY = `colgen-lab ${self.registration.scope} `;
const CACHE = FAMILY + RELEASE;
// A worker does not take the page's policy, and a static host sends none.
const WORKER_POLICY = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'";
const LESSON_PATIENCE_MS = 3000;

async function install() {
  const page = await fetch("./", { cache: "no-cache" });
  if (!(await page.clone().text()).includes(RELEASE)) throw new Error("The site is in the middle of an update.");
  const cache = await caches.open(CACHE);
  await cache.addAll(FILES.map((file) => new Request(file, { cache: "no-cache" })));
  await cache.put("./", page);
}

/** This happens once every tab of the earlier release is closed, so none of those loses its workers. */
async function activate() {
  await Promise.all((await family()).filter((name) => name !== CACHE).map((name) => caches.delete(name)));
  await self.clients.claim();
}

/** The newest first. */
const family = async () => (await caches.keys()).filter((name) => name.startsWith(FAMILY)).reverse();

/** The page comes from the newest release that is whole, and names its own folder for all the rest. */
async function find(request) {
  for (const cacheName of await family()) {
    const kept = await caches.match(request, { cacheName, ignoreSearch: true, ignoreVary: true });
    if (kept) return kept;
  }
}

async function respond(request, path) {
  const kept = await find(path === "index.html" ? "./" : request);
  // A teacher may change the lessons on the host.
  const isLesson = path.includes("/lessons/");
  if (kept && !isLesson) return kept;
  try {
    const response = await fetch(request, isLesson ? { cache: "no-cache", signal: kept && AbortSignal.timeout(LESSON_PATIENCE_MS) } : {});
    const [own, copy] = [FAMILY + path.split("/")[0], response.clone()];
    if (response.ok && (await caches.has(own))) caches.open(own).then((cache) => cache.put(request, copy)).catch(() => {});
    return response.ok || !kept ? response : kept;
  } catch {
    return kept ?? Response.error();
  }
}

async function respondToWorker(request, path) {
  const { body, status, headers } = await respond(request, path);
  return new Response(body, { status, headers: [...headers, ["Content-Security-Policy", WORKER_POLICY]] });
}

self.addEventListener("install", (event) => event.waitUntil(install()));
self.addEventListener("activate", (event) => event.waitUntil(activate()));
self.addEventListener("fetch", (event) => {
  const { request } = event;
  if (request.method !== "GET" || !request.url.startsWith(self.registration.scope)) return;
  const path = request.url.slice(self.registration.scope.length).split(/[?#]/)[0];
  event.respondWith((request.destination === "worker" ? respondToWorker : respond)(request, path));
});
