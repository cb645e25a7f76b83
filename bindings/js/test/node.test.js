import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { InputError, Question, check, exportPlan, fromMoment, read, schedule, solve } from "colgen";
import { ORDERS, spiral } from "./instances.js";

test("the examples of the README run, and the program then ends by itself", () => {
  const blocks = [...readFileSync("README.md", "utf8").matchAll(/```js\n(.*?)```/gs)].map(([, code]) => code);
  const output = execFileSync(process.execPath, ["--input-type=module", "--eval", blocks.join("\n")], { encoding: "utf8" });
  assert.match(output, /^optimal /m);
  assert.match(output, /^10 \[/m);
});

test("what is done stays when the rest of a day is planned", async () => {
  const morning = await solve(await read(ORDERS, { capacity: 20 }));
  const longer = await read(`${ORDERS}Farm,52.1,5.001,1,,10\n`, { capacity: 20 });
  const rest = await solve(await fromMoment(longer, morning, { now: "8:05" }), { start: morning });
  const starts = (result, id) => result.routes.flatMap((route) => route.visits).find((visit) => visit.id === id).starts;
  assert.deepEqual([starts(rest, "Mill"), rest.plan.length, starts(rest, "Farm") > 485], [480, 2, true]);
  await assert.rejects(fromMoment(longer, morning, { now: "soon" }), InputError);
});

test("a text, a buffer and a blob give the same instance", async () => {
  const [first, ...others] = await Promise.all([ORDERS, Buffer.from(ORDERS), new Blob([ORDERS])].map((file) => read(file, { capacity: 8 })));
  assert.deepEqual(first.routes.stops.map((stop) => stop.demand), [5, 4]);
  assert.deepEqual(others, [first, first]);
});

test("the result is that of the command, also where the Q-network picks", async () => {
  for (const policy of ["staged", "agent"]) {
    const input = JSON.stringify(spiral(14));
    const printed = JSON.parse(execFileSync(process.env.COLGEN ?? "colgen", ["solve", "-", "--json", "--policy", policy], { input }));
    const result = await solve(spiral(14), { policy });
    assert.deepEqual([result.status, result.cost, result.policy], ["optimal", printed.cost, policy]);
    assert.ok(Math.abs(result.root_bound - printed.root_bound) < 1e-3);
  }
});

test("a plan is checked, listed and exported", async () => {
  const instance = await read(ORDERS, { fleet: "Vehicle,Count,Capacity\nVan,2,8\n" });
  const result = await solve(instance);
  assert.deepEqual(await check(instance, result), { valid: true, cost: result.cost, broken_rules: [] });
  assert.equal((await check(instance, [["Mill", "Inn"]])).valid, false);
  assert.equal((await schedule(instance, result)).find((row) => row.id === "Mill").leaves, 8 * 60 + 10);
  assert.equal((await check(instance, await exportPlan(instance, result, "xlsx"))).cost, result.cost);
  assert.deepEqual((await solve(instance, { start: result, lock: [2] })).locked, [result.plan[1]]);
});

test("errors and questions have their line, column and cause", async () => {
  await assert.rejects(read(ORDERS), (error) => error instanceof Question && error.faults[0].option === "capacity");
  const error = await read(ORDERS.replace("52.1", "north"), { capacity: 8 }).catch((it) => it);
  assert.deepEqual([error instanceof InputError, error.faults[0].line, error.faults[0].column], [true, 3, "Lat"]);
  await assert.rejects(solve(spiral(3), { timeLimit: 1 }), /the nearest is "time_limit"/);
  await assert.rejects(read(ORDERS, { capacity: NaN }), /capacity: .*NaN/);
  await assert.rejects(exportPlan(spiral(3), [[1, 2, 3]], "doc"), InputError);
});

test("an abort gives the best plan, while the program's own thread stays free", async () => {
  const [controller, instance] = [new AbortController(), spiral(400)];
  let ticks = 0;
  const timer = setInterval(() => ticks++, 1);
  const result = await solve(instance, { signal: controller.signal, onProgress: ({ cost }) => void (cost && controller.abort()) });
  clearInterval(timer);
  assert.ok(result.seconds < 30 && ticks > 10);
  assert.equal((await check(instance, result)).cost, result.cost);
  await assert.rejects(solve(instance, { signal: controller.signal }), { name: "AbortError" });
});

test("a callback stops a run with true, and its exception ends that run alone", async () => {
  assert.ok((await solve(spiral(400), { onProgress: ({ cost }) => cost !== null })).seconds < 30);
  await assert.rejects(solve(spiral(400), { onProgress: () => assert.fail("mine") }), /mine/);
  assert.equal((await solve(spiral(5))).status, "optimal");
});
