// Starts the page, and then keeps the site for use offline.

import start from "./page.js";

try {
  await start();
} catch {
  const loading = document.getElementById("loading");
  if (loading) loading.textContent = "The solver could not be started. Reload the page; it needs a browser from 2024 or later.";
}

/** A new release waits until the user reloads by this button, or has closed every tab. */
function offerUpdate(worker) {
  const notice = document.getElementById("update");
  notice.hidden = false;
  notice.querySelector("button").onclick = () => {
    if (worker.state !== "installed") return location.reload();
    navigator.serviceWorker.addEventListener("controllerchange", () => location.reload());
    worker.postMessage("take over");
  };
}

async function keepOffline() {
  const registration = await navigator.serviceWorker.register("offline.js");
  const look = () => registration.waiting && navigator.serviceWorker.controller && offerUpdate(registration.waiting);
  const watch = () => registration.installing?.addEventListener("statechange", look);
  registration.addEventListener("updatefound", watch);
  watch();
  look();
}

// Without HTTPS, or in some private windows, there are no service workers. The page works all the same.
keepOffline().catch(() => {});
