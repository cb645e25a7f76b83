// The service worker. It keeps one whole release. scripts/seal fills in the next two lines.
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

async function activate() {
  const older = (await caches.keys()).filter((name) => name.startsWith(FAMILY) && name !== CACHE);
  await Promise.all(older.map((name) => caches.delete(name)));
  await self.clients.claim();
}

async function respond(request, path) {
  const cache = await caches.open(CACHE);
  const kept = await cache.match(path === "index.html" ? "./" : request, { ignoreSearch: true, ignoreVary: true });
  // A teacher may change the lessons on the host.
  const isLesson = path.includes("/lessons/");
  if (kept && !isLesson) return kept;
  try {
    const response = await fetch(request, isLesson ? { cache: "no-cache", signal: kept && AbortSignal.timeout(LESSON_PATIENCE_MS) } : {});
    if (response.ok && path.startsWith(RELEASE)) await cache.put(request, response.clone()).catch(() => {});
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
self.addEventListener("message", () => self.skipWaiting());
self.addEventListener("fetch", (event) => {
  const { request } = event;
  if (request.method !== "GET" || !request.url.startsWith(self.registration.scope)) return;
  const path = request.url.slice(self.registration.scope.length).split(/[?#]/)[0];
  event.respondWith((request.destination === "worker" ? respondToWorker : respond)(request, path));
});
