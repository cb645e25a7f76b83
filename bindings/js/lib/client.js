// The package's functions. `index.d.ts` describes them.

import { workersOn } from "./workers.js";

/** Seconds that stand for no time limit, since JSON has no infinity. */
const ENDLESS = 1e9;

/** @param {unknown} value */
const isFile = (value) => value instanceof ArrayBuffer || ArrayBuffer.isView(value) || value instanceof Blob;

/** JSON would turn what is no number into null, which says that there is no limit. @param {unknown} value */
const toJson = (value) => JSON.stringify(value, (_, it) => {
  if (ArrayBuffer.isView(it)) return Array.from(/** @type {Float64Array} */ (it));
  return Number.isNaN(it) || it === -Infinity ? String(it) : it;
});

/** A text is the content of a file, and any other object is taken as JSON. @param {any} file */
async function bytesOf(file) {
  if (file instanceof Promise) return bytesOf(await file);
  if (typeof file === "string") return new TextEncoder().encode(file);
  if (file instanceof Blob) return new Uint8Array(await file.arrayBuffer());
  // Node's small buffers are views of a shared one, which a message would copy whole.
  if (ArrayBuffer.isView(file)) return new Uint8Array(file.buffer, file.byteOffset, file.byteLength).slice();
  return file instanceof ArrayBuffer ? new Uint8Array(file) : new TextEncoder().encode(toJson(file));
}

/** @param {any} plan */
const planFile = (plan) => bytesOf(Array.isArray(plan) ? { format_version: 1, plan } : plan);

/** Those that are given. @param {Record<string, any>} files */
async function contentOf(files) {
  const given = Object.entries(files).filter(([, file]) => file !== undefined && file !== null);
  return new Map(await Promise.all(given.map(async ([name, file]) => /** @type {const} */ ([name, await bytesOf(file)]))));
}

/** @param {any} file @param {import("./index.js").ReadOptions} options */
async function sourceOf(file, { fleet, distances, times, streets, mapping, rules, ...options } = {}) {
  const isText = isFile(rules) || (typeof rules === "string" && rules.includes("{"));
  const files = await contentOf({ fleet, distances, times, streets, mapping, rules: isText ? rules : null });
  return { content: await bytesOf(file), options: toJson({ ...options, rules: isText ? null : rules }), files };
}

/**
 * @param {import("./workers.js").Platform} platform
 * @returns {Omit<typeof import("./index.js"), "InputError" | "Question">}
 */
export function packageOn(platform) {
  const run = workersOn(platform);
  return {
    read: async (file, options) => JSON.parse(await run({ task: "read", source: await sourceOf(file, options) })),

    async solve(instance, { onProgress, signal, start, weights, ...options } = {}) {
      const files = await contentOf({ start: start && (await planFile(start)), weights });
      if (options.time_limit === Infinity) options.time_limit = ENDLESS;
      const job = { task: /** @type {const} */ ("solve"), source: await sourceOf(instance), options: toJson(options), files };
      return JSON.parse(await run(job, { onProgress, signal }));
    },

    async fromMoment(instance, plan, options) {
      return JSON.parse(await run({ task: "fromMoment", source: await sourceOf(instance), plan: await planFile(plan), options: toJson(options ?? {}) }));
    },

    check: async (instance, plan) => JSON.parse(await run({ task: "check", source: await sourceOf(instance), plan: await planFile(plan) })),

    async schedule(instance, plan) {
      /** @type {{ titles: string[], rows: (string | number | null)[][] }} */
      const { titles, rows } = JSON.parse(await run({ task: "schedule", source: await sourceOf(instance), plan: await planFile(plan) }));
      // A column of the user's may have the title of one of ours.
      const keys = titles.map((title, at) => (titles.indexOf(title) < at ? `${title} (file)` : title));
      return rows.map((row) => Object.fromEntries(keys.map((key, at) => [key, row[at] ?? null])));
    },

    exportPlan: async (instance, plan, format) => run({ task: "export", source: await sourceOf(instance), plan: await planFile(plan), format }),
  };
}
