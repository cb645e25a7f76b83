import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { ORDERS, spiral } from "./instances.js";

const { startSite } = await import(path.join(process.env.COLGEN_TESTS, "site.js"));

test("a page without a bundler reads, solves and aborts", async () => {
  writeFileSync("node_modules/index.html", '<!doctype html><title>Test</title><link rel="icon" href="data:,">');
  const site = await startSite([], path.resolve("node_modules"));
  const inPage = async ([orders, large]) => {
    const { read, solve } = await import(new URL("colgen/lib/browser.js", location.href).href);
    const controller = new AbortController();
    const stopped = await solve(large, { signal: controller.signal, onProgress: ({ cost }) => void (cost && controller.abort()) });
    const small = await solve(await read(new File([orders], "orders.csv"), { capacity: 8 }));
    return [small.status, stopped.status, stopped.seconds < 30, await read(orders).catch((error) => error.name)];
  };
  try {
    const answers = await site.visit((page) => page.evaluate(inPage, [ORDERS, spiral(400)]), { address: "" });
    assert.deepEqual(answers, ["optimal", "feasible", true, "Question"]);
  } finally {
    await site.close();
  }
});
