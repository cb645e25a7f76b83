// The package in Node.

import { readFile } from "node:fs/promises";
import { Worker } from "node:worker_threads";
import { packageOn } from "./client.js";

export { InputError, Question } from "./errors.js";

export const { read, solve, fromMoment, check, schedule, exportPlan } = packageOn({
  compile: async () => WebAssembly.compile(await readFile(new URL("../wasm/engine_bg.wasm", import.meta.url))),
  spawn(onMessage, onFailure) {
    // The program's own flags, such as --eval, are not for this script.
    const worker = new Worker(new URL("./node-worker.js", import.meta.url), { execArgv: [] });
    worker.on("message", onMessage).on("error", onFailure);
    return {
      post: (message) => worker.postMessage(message),
      end: () => void worker.terminate(),
      holdProgram: (holds) => (holds ? worker.ref() : worker.unref()),
    };
  },
});
