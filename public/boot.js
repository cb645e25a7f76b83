// Starts the page, and then keeps the site for use offline.

import start from "./page.js";

try {
  await start();
} catch {
  const loading = document.getElementById("loading");
  if (loading) loading.textContent = "The solver could not be started. Reload the page; it needs a browser from 2024 or later.";
}

/** Offers a reload if that would bring another release than this one. */
async function offerUpdate(scope) {
  const newest = (await caches.keys()).findLast((name) => name.includes(` ${scope} `));
  const notice = document.getElementById("update");
  notice.hidden = !newest || import.meta.url.includes(`/${newest.split(" ").pop()}/`);
  notice.querySelector("button").onclick = () => location.reload();
}

async function keepOffline() {
  const registration = await navigator.serviceWorker.register("offline.js");
  const look = () => registration.waiting && offerUpdate(registration.scope);
  const watch = () => registration.installing?.addEventListener("statechange", look);
  registration.addEventListener("updatefound", watch);
  watch();
  look();
}

// Without HTTPS, or in some private windows, there are no service workers. The page works all the same.
keepOffline().catch(() => {});
