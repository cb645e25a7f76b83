// One project through changes of its settings and its answers, and on to the next day's list.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";
import { alerted, button, colgen, configure, download, drop, enter, figure, fill, planShown, said, save, startSite, status, withTool } from "./site.js";

const site = await startSite();
after(() => site.close());

const list = (rows) => `Name,x,y,Demand (kg)\nDepot,0,0,0\n${rows}Farm,0,10,5\nInn,0,20,5\nQuay,-9,0,1\n`;
const MONDAY = list("Mill,10,0,2\nMill,10,0,3\nMill,10,0,4\nMill,10,0,6\n");
const project = async (page) => (await withTool(page, "Projects", () => save(page, "Download the project"))).text;
const instance = (page) => withTool(page, "Download", () => save(page, "Instance (JSON)"));

async function planMonday(page) {
  await drop(page, "monday.csv", MONDAY);
  await fill(page, { "Capacity of a vehicle": "10" });
  await button(page, "Make a plan").click();
  await page.getByRole("heading", { name: "monday.csv", exact: true }).waitFor();
  await status(page, "Proven optimal");
}

async function setCell(page, label, text) {
  await withTool(page, "Edit the instance", async () => {
    await enter(page, label, text);
    await said(page, "Changed");
  });
}

test("a newer list is told by what differs, and keeps the lock on the same orders, the edits and the settings", () =>
  site.visit(async (page) => {
    await planMonday(page);
    await drop(page, "own.json", JSON.stringify({ format_version: 1, plan: [["Mill (2)", "Mill (4)"], ["Mill", "Mill (3)", "Quay"], ["Farm", "Inn"]] }));
    await said(page, "Loaded own.json");
    await withTool(page, "Edit the plan", () => page.getByLabel("Lock route 1").check());
    await setCell(page, "Service time of stop Farm", "12");
    await configure(page, { "Cost of a vehicle (as distance)": "7" });
    await said(page, "Changed the settings");
    await withTool(page, "Edit the instance", async () => {
      for (const [label, text] of [["New stop", "Late"], ["Its position", "-9, 1"], ["Its demand", "1"]]) await page.getByLabel(label).fill(text);
      await button(page, "Add").click();
      await said(page, "Added Late");
    });

    await drop(page, "tuesday.csv", list("Mill,10,0,3\nMill,10,0,4\nMill,10,0,6\nBarn,1,1,1\n").replace("Inn,0,20,5", "Inn,0,20,4"));
    await alerted(page, /Compared with monday.csv\s*Added: Barn\.\s*Changed: Inn\.\s*Removed: Mill\./);
    await button(page, "Keep the last plan").click();
    await said(page, "Mended");
    const { routes } = JSON.parse((await instance(page)).text);
    const stop = (id) => routes.stops.find((it) => it.id === id);
    const [locked] = JSON.parse(await project(page)).work.by_hand.locks.whole.lists;
    assert.deepEqual(locked.map((id) => stop(id).demand), [3, 6]);
    assert.deepEqual([stop("Farm").service, stop("Inn").demand, stop("Late").x, routes.fleet[0].fixed_cost], [12, 4, -9, 7]);
    const { result } = await download(page);
    assert.deepEqual([result.broken_rules, result.routes.flatMap((route) => route.visits).length], [[], 8]);
  }));

test("the last plan is still offered after a reload", () =>
  site.visit(async (page) => {
    await planMonday(page);
    await drop(page, "tuesday.csv", MONDAY.replace("Inn,0,20,5", "Inn,0,20,4"));
    await alerted(page, /Compared with monday.csv/);
    await page.locator("#saved", { hasText: /^Saved/ }).waitFor();
    await page.reload();
    await alerted(page, /much like monday.csv.*Changed: Inn\./s);
    await button(page, "Keep the last plan").click();
    await said(page, "Mended");
  }));

test("a row that was skipped in the preview stays out of the next list's plan", () =>
  site.visit(async (page) => {
    await planMonday(page);
    await button(page, "Change how the file is read").click();
    await page.getByLabel("Use row 9").uncheck();
    await said(page, "Changed how the file is read");
    await drop(page, "tuesday.csv", MONDAY.replace("Inn,0,20,5", "Inn,0,20,4"));
    await alerted(page, /Compared with monday.csv\s*Changed: Inn\.$/);
    await button(page, "Keep the last plan").click();
    await said(page, "Mended");
    assert.equal((await download(page)).result.plan.flat().includes("Quay"), false);
  }));

test("the preview, the settings and the editor show one capacity and one position", () =>
  site.visit(async (page) => {
    await planMonday(page);
    await setCell(page, "x of stop Quay", "-4");
    await button(page, "Settings").click();
    const [inSettings, inPreview] = [page.getByLabel("Capacity", { exact: true }), page.getByLabel("Capacity of a vehicle")];
    assert.equal(await inSettings.inputValue(), "10");
    await button(page, "Change how the file is read").click();
    await page.locator(".cells tr", { hasText: "edited" }).getByRole("button", { name: /: -4$/ }).waitFor();
    await inSettings.fill("15");
    await page.waitForFunction((input) => input.value === "15", await inPreview.elementHandle());
    await inPreview.fill("12");
    await page.waitForFunction((input) => input.value === "12", await inSettings.elementHandle());
    await button(page, "Undo").click();
    await page.waitForFunction((input) => input.value === "15", await inPreview.elementHandle());
  }));

test("a project in an empty browser reads the next day's list with its own mapping, fleet and streets", async () => {
  const orders = (longitude) => `Who,lat,lon,Zorbs\nDepot,50.0018,8.0049,0\nShop,50.0018,${longitude},4\n`;
  const stored = await site.visit(async (page) => {
    await drop(page, "town.osm.pbf", readFileSync(new URL("cases/streets/town.osm.pbf", import.meta.url)));
    await said(page, "town.osm.pbf is at hand");
    await drop(page, "monday.csv", orders(8.0105));
    await button(page, "Remove town.osm.pbf").waitFor();
    const read = () => page.locator('.import[aria-busy="false"]').waitFor();
    await page.getByLabel("Meaning of Who").selectOption("Name").then(read);
    await page.getByLabel("Meaning of Zorbs").selectOption("Demand").then(read);
    const [chooser] = await Promise.all([page.waitForEvent("filechooser"), button(page, "Load a fleet…").click()]);
    await chooser.setFiles({ name: "fleet.csv", mimeType: "text/csv", buffer: Buffer.from("Name,Capacity,Fixed cost\nGreen van,9,100\n") });
    await page.getByLabel("Name of vehicle 1").waitFor();
    await button(page, "Make a plan").click();
    await status(page, "Proven optimal");
    return project(page);
  });
  await site.visit(async (page) => {
    await drop(page, "monday.colgen.json", stored);
    await page.getByRole("heading", { name: "monday.csv" }).waitFor();
    await drop(page, "tuesday.csv", orders(8.0091));
    await button(page, "Remove town.osm.pbf").waitFor();
    await button(page, "Make a plan").click();
    await page.getByRole("heading", { name: "tuesday.csv", exact: true }).waitFor();
    await status(page, "Proven optimal");
    const { result } = await download(page);
    assert.deepEqual([Math.round(result.cost * 10) / 10, result.vehicles, result.plan], [101, ["Green van"], [["Shop"]]]);
  });
});

test("the instance that the page writes gives its plan in colgen, and opens in the page", () =>
  site.visit(async (page) => {
    await planMonday(page);
    await setCell(page, "x of stop Quay", "-4");
    await button(page, "Solve").click();
    await status(page, "Proven optimal");
    const { file, text } = await instance(page);
    assert.equal(JSON.parse(colgen("solve", file, "--json")).cost, (await download(page)).result.cost);
    for (const [name, content, cost] of [["own.json", text], ["buses.json", readFileSync(new URL("../cli/tests/samples/instance-v1-buses.json", import.meta.url)), 420]]) {
      await drop(page, name, content);
      await page.getByRole("heading", { name }).waitFor();
      await button(page, "Solve").click();
      await status(page, "Proven optimal");
      if (cost) assert.equal(await figure(page, "cost"), cost);
    }
  }));

test("a list of more stops than fit into one piece gets a plan", () =>
  site.visit(async (page) => {
    const row = (/** @type {number} */ at) => `Shop ${at},${48 + Math.floor(at / 50) / 500},${11 + (at % 50) / 500},${1 + (at % 9)},5\n`;
    await drop(page, "city.csv", `Name,Lat,Lon,Demand,Service (min)\nDepot,48.05,11.05,0,0\n${Array.from({ length: 2500 }, (_, at) => row(at)).join("")}`);
    await page.getByLabel("Capacity of a vehicle").fill("200");
    await button(page, "Make a plan").click();
    await page.getByRole("heading", { name: "city.csv", exact: true }).waitFor();
    await planShown(page);
    await button(page, "Stop").click();
    await status(page, "Stopped");
    assert.equal((await download(page)).result.plan.flat().length, 2500);
  }));
