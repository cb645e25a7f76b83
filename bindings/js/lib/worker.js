// What a worker does. It takes one job at a time.

import init, { Instance, Run } from "../wasm/engine.js";

/** Seconds of work between two looks at the messages. */
const SLICE = 0.05;

/**
 * @typedef {Map<string, Uint8Array>} Files
 * @typedef {{ content: Uint8Array, options: string, files: Files }} Source
 * @typedef {{ task: "read" } | { task: "solve", options: string, files: Files }
 *   | { task: "fromMoment", plan: Uint8Array, options: string }
 *   | { task: "check" | "schedule", plan: Uint8Array } | { task: "export", plan: Uint8Array, format: string }} Task
 * @typedef {Task & { module: WebAssembly.Module, source: Source }} Job
 * @typedef {{ progress: import("./schema.js").Progress } | { answer: any } | { refusal: string } | { crash: string }} Reply
 */

/**
 * @param {(reply: Reply) => void} post
 * @param {() => Promise<unknown>} nextTurn lets waiting messages in
 * @returns {(message: Job | "stop") => Promise<void>}
 */
export function listener(post, nextTurn) {
  let isStopped = false;

  /** @param {Run} run */
  async function finish(run) {
    try {
      for (let isOver = false; !isOver && !isStopped; await nextTurn()) {
        const [progress, hasEnded] = JSON.parse(run.advance(SLICE));
        isOver = hasEnded;
        post({ progress });
      }
      return run.result();
    } finally {
      run.free();
    }
  }

  /** @param {Instance} instance @param {Task} job */
  function answer(instance, job) {
    switch (job.task) {
      case "read": return instance.json();
      case "solve": return finish(new Run(instance, job.options, job.files));
      case "fromMoment": return instance.rest_of_the_day(job.plan, job.options);
      case "check": return instance.check(job.plan);
      case "schedule": return instance.schedule(job.plan);
      case "export": return instance.exported(job.plan, job.format);
    }
  }

  return async (message) => {
    isStopped = message === "stop";
    if (message === "stop") return;
    try {
      await init({ module_or_path: message.module });
      const instance = new Instance(message.source.content, message.source.options, message.source.files);
      try {
        post({ answer: await answer(instance, message) });
      } finally {
        instance.free();
      }
    } catch (error) {
      // The engine throws its faults as JSON.
      post(typeof error === "string" ? { refusal: error } : { crash: String(error) });
    }
  };
}
