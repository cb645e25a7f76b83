// Starts the worker that is named after the question mark: the solver, or the one for the GPU.
/* global importScripts, wasm_bindgen */

// Unlike an exception, a rejection does not reach the page. Any message that it cannot read means a crash.
self.addEventListener("unhandledrejection", () => self.postMessage(null));

const bundle = self.location.search === "?gpu" ? "gpu" : "solver";
importScripts(`./${bundle}.js`);
wasm_bindgen({ module_or_path: `./${bundle}_bg.wasm` });
