// The package in a browser. Bundlers know both `new URL(…, import.meta.url)` forms.

import { packageOn } from "./client.js";

export { InputError, Question } from "./errors.js";

export const { read, solve, fromMoment, check, schedule, exportPlan } = packageOn({
  async compile() {
    const response = await fetch(new URL("../wasm/engine_bg.wasm", import.meta.url));
    if (!response.ok) throw new Error(`cannot load ${response.url}: status ${response.status}`);
    return WebAssembly.compile(await response.arrayBuffer());
  },
  spawn(onMessage, onFailure) {
    const worker = new Worker(new URL("./browser-worker.js", import.meta.url), { type: "module" });
    worker.onmessage = (event) => onMessage(event.data);
    worker.onerror = (event) => onFailure(new Error(event.message ?? "the solver's worker could not be loaded"));
    return { post: (message) => worker.postMessage(message), end: () => worker.terminate(), holdProgram() {} };
  },
});
