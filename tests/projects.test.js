import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";
import { button, colgen, configure, download, drop, figure, give, pickSample, planShown, said, save, solve, startSite, status, withTool } from "./site.js";

const site = await startSite();
after(() => site.close());

const sample = readFileSync(new URL("../app/samples/project-v1.json", import.meta.url), "utf8");
const version2 = readFileSync(new URL("../app/samples/project-v2.json", import.meta.url), "utf8");
const version3 = readFileSync(new URL("../app/samples/project-v3.json", import.meta.url), "utf8");
const alert = (page, text) => page.getByRole("alert").filter({ hasText: text }).waitFor();
const saved = (page) => page.locator("#saved", { hasText: /^Saved/ }).waitFor();
const exported = async (page) => (await withTool(page, "Projects", () => save(page, "Download the project"))).text;

async function openSample(page) {
  await drop(page, "work.colgen.json", sample);
  await page.getByRole("heading", { name: "deliveries.csv" }).waitFor();
  await status(page, "Proven best with the locks");
}

async function moveAlone(page, stop) {
  await withTool(page, "Edit the plan", async () => {
    await page.getByRole("combobox", { name: "Stop" }).selectOption(stop);
    await page.getByLabel("Move to").selectOption("A new route");
    await button(page, "Move").click();
    await said(page, `Moved ${stop}`);
  });
  return figure(page, "cost");
}

test("a locked route keeps its number and colour when a route before it goes, and after a reload", () =>
  site.visit(async (page) => {
    await drop(page, "three.txt", "VEHICLE\n3 10\nCUSTOMER\n0 0 0 0 0 500 0\n1 10 0 5 0 400 9\n2 20 0 5 0 400 9\n3 0 10 5 0 400 9\n");
    await status(page, "Ready");
    await drop(page, "apart.sol", "Route #1: 1\nRoute #2: 2\nRoute #3: 3\n");
    await said(page, "Loaded apart.sol");
    await page.locator("#list .path").last().click();
    await button(page, "Lock it as it is").click();
    await solve(page);
    await status(page, "Proven best with the locks");
    const last = page.locator("#list li.c2", { hasText: "Route 3 · locked" });
    await last.waitFor();
    assert.deepEqual(await page.locator("#map .whole .tag").allTextContents(), ["1", "3"]);
    await saved(page);
    await page.reload();
    await last.waitFor();
  }));

test("a reload in the middle of a solve keeps the file, the settings and the best plan", () =>
  site.visit(async (page) => {
    await drop(page, "large.txt", colgen("generate", "routing", "--customers", "400"));
    await status(page, "Ready");
    await configure(page, { Seed: "7" });
    await button(page, "Solve").click();
    await planShown(page);
    const before = await figure(page, "cost");
    await saved(page);
    await page.reload();
    await said(page, "The solve was interrupted");
    await status(page, "Stopped, best plan kept");
    const { result } = await download(page);
    assert.ok(result.cost <= before && result.plan.flat().length === 400 && result.seed === 7);
    await button(page, "Improve").click();
    await page.locator("#remarks", { hasText: "on the starting plan" }).waitFor();
  }));

/** `value` without the fields that `model` lacks. */
const shapedLike = (value, model) => {
  if (Array.isArray(value)) return value.map((item, at) => shapedLike(item, model?.[at]));
  if (!(value instanceof Object && model instanceof Object)) return value;
  return Object.fromEntries(Object.keys(model).map((key) => [key, shapedLike(value[key], model[key])]));
};

/** Holds that an exported project has all that `stored` had in an earlier version, at the places where it now belongs. */
function assertHoldsAll(exportedText, stored) {
  const moved = ({ plan, locked, vehicles, locked_vehicles, reading, ...rest }) => {
    const { edits, serve_most, skip_impossible, ...answers } = reading;
    // These gave way to `rounding`, and to answers that anyone could give.
    for (const key of ["thousandths", "as_in_version_1"]) assert.ok(!answers[key] && delete answers[key]);
    const by_hand = {
      plan: { lists: plan, vehicles: vehicles ?? [] },
      locks: { whole: { lists: locked, vehicles: locked_vehicles ?? locked.map(() => undefined) } },
      edits: { ...edits, serves_most: serve_most ?? false, skips_impossible: skip_impossible },
    };
    if (!locked_vehicles) delete by_hand.locks.whole.vehicles;
    // An answer that was open may have been given since.
    return { ...rest, by_hand, reading: Object.fromEntries(Object.entries(answers).filter(([, value]) => value !== null)) };
  };
  const [now, before] = [JSON.parse(exportedText), JSON.parse(stored)];
  const expected = { ...before, project_version: 4, work: moved(before.work), runs: before.runs.map((run) => ({ ...run, work: moved(run.work) })) };
  assert.deepEqual(shapedLike({ ...now, files: now.files.slice(0, before.files.length) }, expected), expected);
  assert.match(Buffer.from(now.files[now.instances[0]], "base64").toString(), /^{\s*"instance_version": 1/);
}

test("a project of version 2 opens whole, and is exported with all that it came with", () =>
  site.visit(async (page) => {
    await drop(page, "orders.colgen.json", version2);
    await page.getByRole("heading", { name: "orders.csv" }).waitFor();
    await status(page, "Proven optimal");
    const text = await exported(page);
    assertHoldsAll(text, version2);
    // The upgrade says outright that it has no fleet, so that no sheet becomes one.
    assert.deepEqual(JSON.parse(text).work.reading.fleet, []);
  }));

test("a project of version 3 opens whole, and is exported with all that it came with", () =>
  site.visit(async (page) => {
    await drop(page, "two.colgen.json", version3);
    await page.getByRole("heading", { name: "two.csv" }).waitFor();
    await status(page, "Proven optimal");
    assertHoldsAll(await exported(page), version3);
  }));

test("a project of version 4 opens whole, on the instances that it holds", () =>
  site.visit(async (page) => {
    const stored = readFileSync(new URL("../app/samples/project-v4.json", import.meta.url), "utf8");
    await drop(page, "monday.colgen.json", stored);
    await status(page, "Proven best with the locks");
    assert.deepEqual(shapedLike(JSON.parse(await exported(page)), JSON.parse(stored)), JSON.parse(stored));
    await button(page, "Costs and runs").click();
    await button(page, "Show Run 1").click();
    await status(page, "Proven optimal");
  }));

test("the page asks the browser to keep its store once there is work in it, and says if that is refused", async () => {
  const refuse = () => Object.assign(navigator.storage ?? {}, { persist: async () => !(globalThis.hasAsked = true) });
  const grant = () => Object.assign(navigator.storage ?? {}, { persist: async () => (globalThis.hasAsked = true) });
  for (const [prepare, text] of [[refuse, "Safari does after seven days"], [grant, "has promised to keep them"]]) {
    await site.visit(async (page) => {
      assert.equal(await page.evaluate(() => globalThis.hasAsked), undefined);
      await openSample(page);
      await page.waitForFunction(() => globalThis.hasAsked);
      await withTool(page, "Projects", () => page.getByText(text).waitFor());
    }, { prepare });
  }
});

test("a change of how the file is read keeps the plan, its changes by hand and its locks, also after a reload", () =>
  site.visit(async (page) => {
    await drop(page, "orders.csv", "Name,Lat,Lon\nDepot,48.10,11.50\nAlder,48.15,11.60\nBirch,48.12,11.64\nCedar,48.05,11.62\n");
    await page.getByLabel("Use row 5").waitFor();
    await button(page, "Make a plan").click();
    await status(page, "Proven optimal");
    const cost = await moveAlone(page, "Birch");
    await withTool(page, "Edit the plan", () => page.getByLabel("Lock route 2").check());
    await page.locator("#timeline .whole .lock").waitFor();
    const before = JSON.parse(await exported(page)).work;
    await button(page, "Change how the file is read").click();
    await page.getByLabel("Speed (km/h)").fill("45");
    await page.keyboard.press("Enter");
    await said(page, "Changed how the file is read");
    await saved(page);
    await page.reload();
    await planShown(page);
    const after = JSON.parse(await exported(page)).work;
    assert.deepEqual([after.by_hand, after.settings], [before.by_hand, before.settings]);
    assert.deepEqual([after.reading.speed, after.by_hand.locks.whole.lists.length, await figure(page, "cost")], [45, 1, cost]);
  }));

test("adding a matrix, or trying another kind of table, keeps the ids and so the plan", () =>
  site.visit(async (page) => {
    await drop(page, "kunden.csv", "Kunde;Breite;Länge\nLager;48,10;11,50\nMühle;48,15;11,60\nWirt;48,05;11,62\nKiosk;48,06;11,6\n");
    await page.getByLabel("Use row 5").uncheck();
    await button(page, "Make a plan").click();
    await status(page, "Proven optimal");
    await button(page, "Change how the file is read").click();
    await page.getByLabel("The table lists").selectOption({ index: 1 });
    await alert(page, "no start column");
    await page.getByLabel("The table lists").selectOption({ index: 0 });
    const matrix = { name: "km.csv", mimeType: "text/csv", buffer: Buffer.from("0,10,20\n10,0,5\n20,5,0\n") };
    await page.getByRole("group", { name: "Road distances" }).locator("input").setInputFiles(matrix);
    await page.locator("#cost", { hasText: /^35/ }).waitFor();
    assert.deepEqual(JSON.parse(await exported(page)).work.by_hand.plan.lists.flat().sort(), ["Mühle", "Wirt"]);
  }));

test("a change that takes stops out of the plan keeps the whole plan as a run", () =>
  site.visit(async (page) => {
    await openSample(page);
    const cost = await figure(page, "cost");
    await button(page, "Change how the file is read").click();
    await page.getByLabel("Use row 4").uncheck();
    await said(page, "The plan as it was is kept");
    await saved(page);
    await page.reload();
    await button(page, "Costs and runs").click();
    await button(page, "Show Before the change").click();
    await status(page, "Proven best with the locks");
    assert.equal(await figure(page, "cost"), cost);
  }));

test("a project of version 1 opens whole, is saved, and is exported with all that it came with", () =>
  site.visit(async (page) => {
    await openSample(page);
    await saved(page);
    await page.reload();
    await status(page, "Proven best with the locks");
    assertHoldsAll(await exported(page), sample);
    await pickSample(page, "50 bus trips");
    await button(page, "Projects").click();
    await button(page, "Open deliveries.csv").click();
    await status(page, "Proven best with the locks");
    await button(page, "Costs and runs").click();
    await button(page, "Show Unlocked").click();
    await status(page, "Proven optimal");
  }));

test("a run that finds no plan does not cost the saved one", () =>
  site.visit(async (page) => {
    await openSample(page);
    const cost = await figure(page, "cost");
    await configure(page, { Vehicles: "1" });
    await solve(page);
    await status(page, "Proven impossible with the locks");
    await saved(page);
    await page.reload();
    await status(page, "Not legal");
    assert.equal(await figure(page, "cost"), cost);
  }));

test("a newer or damaged project is refused, in a file or in the store, and nothing changes", () =>
  site.visit(async (page) => {
    await openSample(page);
    const newer = sample.replace('"project_version":1', '"project_version":5');
    await button(page, "Projects").click();
    await give(page, "Open a project…", { "newer.json": newer });
    await alert(page, "format version 5, and needs a newer Colgen Lab");
    await give(page, "Open a project…", { "cut.json": sample.slice(0, 900) });
    await alert(page, "It is damaged");
    await status(page, "Proven best with the locks");
    await saved(page);
    const stored = (text) =>
      page.evaluate(async (text) => {
        const result = (request) => new Promise((done) => (request.onsuccess = () => done(request.result)));
        const store = (await result(indexedDB.open("colgen-lab"))).transaction("projects", "readwrite").objectStore("projects");
        const key = sessionStorage.getItem("colgen-lab/open");
        return result(text ? store.put(text, key) : store.get(key));
      }, text);
    await stored(newer);
    await page.reload();
    await alert(page, "needs a newer Colgen Lab");
    assert.equal(await stored(), newer);
  }));

const FAILING_STORES = {
  forbidden: () => Object.defineProperty(window, "indexedDB", { get: () => { throw new DOMException("denied", "SecurityError"); } }),
  full: () => (IDBObjectStore.prototype.put = () => { throw new DOMException("full", "QuotaExceededError"); }),
  "full only at the commit": () => (IDBTransaction.prototype.commit = function () { this.mode === "readwrite" && this.abort(); }),
};
for (const [state, prepare] of Object.entries(FAILING_STORES)) {
  test(`with a store that is ${state}, the page says so and keeps the work in the tab`, () =>
    site.visit(async (page) => {
      await openSample(page);
      await alert(page, "The browser did not save this project");
      const cost = await moveAlone(page, "Mill");
      await page.locator("#saved", { hasText: "Not saved" }).waitFor();
      await pickSample(page, "50 bus trips");
      await withTool(page, "Projects", () => button(page, "Open deliveries.csv").click());
      await page.getByRole("heading", { name: "deliveries.csv" }).waitFor();
      assert.equal(await figure(page, "cost"), cost);
      const asked = page.waitForEvent("dialog");
      await page.close({ runBeforeUnload: true });
      const dialog = await asked;
      assert.equal(dialog.type(), "beforeunload");
      // Chromium can crash if its profile is closed under an open dialog.
      await Promise.all([page.waitForEvent("close"), dialog.accept()]);
    }, { prepare }));
}

test("a second tab is noticed, and the changes of both are kept", () =>
  site.visit(async (first) => {
    await openSample(first);
    await saved(first);
    const second = await first.context().newPage();
    await second.goto(first.url());
    for (const page of [first, second]) await page.getByText("Also open in another tab").waitFor();
    const costs = [await moveAlone(first, "Mill"), await moveAlone(second, "Inn")];
    await alert(second, "This project was changed in another tab");
    await saved(second);
    assert.notEqual(costs[0], costs[1]);
    for (const [at, page] of [first, second].entries()) {
      await page.reload();
      await planShown(page);
      assert.equal(await figure(page, "cost"), costs[at]);
    }
  }));

test("a worker that crashes, in a solve or in a check, leaves the plan and can be tried again", () =>
  site.visit(async (page) => {
    const plant = () => void setTimeout(() => { throw new Error("planted"); });
    const crash = () => Promise.all(page.workers().map((worker) => worker.evaluate(plant).catch(() => {})));
    await pickSample(page, "400 customers, mixed");
    await crash();
    await alert(page, "The solver stopped unexpectedly");
    await status(page, "Stopped, best plan kept");
    assert.equal((await download(page)).result.plan.flat().length, 400);

    await openSample(page);
    const cost = await figure(page, "cost");
    await crash();
    await page.route("**/loader.js*", (route) => route.abort());
    await button(page, "Edit the plan").click();
    await page.getByRole("combobox", { name: "Stop" }).selectOption("Mill");
    await page.getByLabel("Move to").selectOption("A new route");
    await button(page, "Move").click();
    await alert(page, "stopped unexpectedly");
    assert.equal(await figure(page, "cost"), cost);
    await page.unroute("**/loader.js*");
    await button(page, "Move").click();
    await said(page, "Moved Mill");
    await solve(page);
  }, { expected: /planted|ERR_FAILED/ }));
