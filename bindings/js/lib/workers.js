// Giving a job to a worker.

import { errorFor } from "./errors.js";

/** Milliseconds for which a worker waits for another job. Only ending it returns its memory. */
const IDLE = 2000;

/**
 * @typedef {import("./worker.js").Reply} Reply
 * @typedef {{ post(message: unknown): void, end(): void, holdProgram(holds: boolean): void }} Thread
 * @typedef {object} Platform
 * @property {() => Promise<WebAssembly.Module>} compile
 * @property {(onMessage: (reply: Reply) => void, onFailure: (error: Error) => void) => Thread} spawn
 * @typedef {{ thread: Thread, hear: (reply: Reply) => void, timer?: any }} Helper
 * @typedef {{ onProgress?: (progress: import("./schema.js").Progress) => unknown, signal?: AbortSignal }} Watch
 */

/** @param {Platform} platform */
export function workersOn(platform) {
  /** @type {Promise<WebAssembly.Module> | undefined} */
  let compiled;
  /** @type {Set<Helper>} */
  const idle = new Set();

  function hire() {
    const [waiting] = idle;
    /** @type {Helper} */
    const helper = waiting ?? {
      hear() {},
      thread: platform.spawn((reply) => helper.hear(reply), (error) => helper.hear({ crash: error.message })),
    };
    idle.delete(helper);
    clearTimeout(helper.timer);
    helper.thread.holdProgram(true);
    return helper;
  }

  /** @param {Helper} helper */
  function rest(helper) {
    helper.hear = () => {};
    helper.thread.holdProgram(false);
    helper.timer = setTimeout(() => idle.delete(helper) && helper.thread.end(), IDLE);
    helper.timer.unref?.();
    idle.add(helper);
  }

  /**
   * A solve that is stopped still answers, with its best plan.
   * @param {import("./worker.js").Task & { source: import("./worker.js").Source }} job
   * @param {Watch} watch
   * @returns {Promise<any>}
   */
  return async (job, { onProgress, signal } = {}) => {
    compiled ??= platform.compile();
    const module = await compiled.catch((error) => {
      compiled = undefined;
      throw error;
    });
    signal?.throwIfAborted();
    const helper = hire();
    const stop = () => helper.thread.post("stop");
    signal?.addEventListener("abort", stop);
    return new Promise((resolve, reject) => {
      /** @param {unknown} error */
      const abandon = (error) => {
        helper.hear = () => {};
        helper.thread.end();
        reject(error);
      };
      helper.hear = (reply) => {
        try {
          if ("crash" in reply) throw new Error(`the solver stopped unexpectedly: ${reply.crash}`);
          if ("progress" in reply) return void (onProgress?.(reply.progress) === true && stop());
        } catch (error) {
          return abandon(error);
        }
        signal?.removeEventListener("abort", stop);
        rest(helper);
        if ("answer" in reply) resolve(reply.answer);
        else reject(errorFor(reply.refusal));
      };
      helper.thread.post({ ...job, module });
    }).finally(() => signal?.removeEventListener("abort", stop));
  };
}
