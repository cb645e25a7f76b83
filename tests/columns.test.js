// What the page asks about a table, what it hands to drivers, and what it carries over to the next day.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";
import { expectAccessible } from "./access.js";
import { xlsx } from "./files.js";
import { alerted, button, download, drop, enter, figure, said, save, solve, startSite, status, withTool } from "./site.js";

const site = await startSite();
after(() => site.close());

/** @typedef {import("playwright-core").Page} Page */

/** @param {Page} page @param {string} name */
const exported = async (page, name) => (await withTool(page, "Download", () => save(page, name))).text;

/** @param {Page} page @param {string} name */
async function makePlan(page, name) {
  await button(page, "Make a plan").click();
  await page.locator(".import").waitFor({ state: "detached" });
  await page.getByRole("heading", { name, exact: true }).waitFor();
  await status(page, "Proven optimal");
}

/** @param {Page} page @param {string} header */
const meaning = (page, header) => page.getByLabel(`Meaning of ${header}`, { exact: true }).locator("option:checked").innerText();

test("columns and sheets without a meaning are asked about at once, and one click answers, for tomorrow too", () =>
  site.visit(async (page) => {
    const file = xlsx(
      [["Name", "Lat", "Lon", "Phone", "Priority", "Price"], ["Depot", 50, 8, "", "", ""], ["Mill", 50.01, 8, "+49 000 11", 1, 731.25], ["Farm", 50.02, 8, "+49 000 12", 2, 88.75]],
      { Vehicles: [["Vehicle", "Fixed cost", "Battery (kWh)"], ["Van", 10, 120]], Limits: [["What", "Value"], ["Longest ride", 40], ["Turns", 3]] },
    );
    await drop(page, "monday.xlsx", file);
    await alerted(page, /(?=.*"Priority")(?=.*"Battery \(kWh\)")(?=.*"Limits")/s);
    assert.deepEqual(await Promise.all(["Lat", "Phone", "Priority", "the fleet’s Fixed cost", "the fleet’s Battery (kWh)"].map((header) => meaning(page, header))), ["Latitude", "Text", "Choose…", "Fixed cost", "Choose…"]);
    await expectAccessible(page, "questions");
    await page.getByRole("button", { name: /^Plan without "Priority"/ }).click();
    await page.getByRole("heading", { name: "monday.xlsx", exact: true }).waitFor();
    await makePlan(page, "monday.xlsx");
    const sheets = await exported(page, "Drivers’ sheets");
    assert.deepEqual([sheets.includes("+49 000 11"), sheets.includes("731.25")], [true, false]);

    await button(page, "Change how the file is read").click();
    await page.getByRole("checkbox", { name: "Price" }).check();
    await page.getByRole("checkbox", { name: "Phone" }).uncheck();
    await enter(page, "Date of the plan", "2031-03-24");
    await makePlan(page, "monday.xlsx");
    const picked = await exported(page, "Drivers’ sheets");
    assert.deepEqual(["+49 000 11", "731.25", "2031-03-24"].map((text) => picked.includes(text)), [false, true, true]);

    await drop(page, "tuesday.xlsx", file);
    await page.getByRole("heading", { name: "tuesday.xlsx", exact: true }).waitFor();
    await makePlan(page, "tuesday.xlsx");
    const next = await exported(page, "Drivers’ sheets");
    assert.deepEqual(["+49 000 11", "731.25", "2031-03-24"].map((text) => next.includes(text)), [false, true, false]);
  }));

test("a list with clock times asks for the minutes at a stop, and a day without end for its hours", () =>
  site.visit(async (page) => {
    await drop(page, "timed.csv", "Name,Lat,Lon,Window\nDepot,50,8,7:00-18:00\nMill,50.01,8,9:00-9:00\n");
    await alerted(page, "how long a stop takes");
    await enter(page, "Minutes at a stop", "20");
    await makePlan(page, "timed.csv");
    assert.match(await exported(page, "Schedule (CSV)"), /Mill.*09:00.*09:20/);

    await drop(page, "far.csv", "Name,Lat,Lon\nDepot,50,8\nNorth,50.9,8\nSouth,49.3,8.6\n");
    await makePlan(page, "far.csv");
    await alerted(page, /a route would take 1\d h/);
    await withTool(page, "Download", () => button(page, "Drivers’ sheets").click());
    await alerted(page, "The plan needs an answer first");
    await button(page, "At most 10 h").click();
    await page.locator("#paths", { hasText: "2" }).waitFor();
    await status(page, "Proven optimal");
    assert.match(await exported(page, "Drivers’ sheets"), /North/);
  }));

test("an order that Plan the rest leaves out is in the downloads", () =>
  site.visit(async (page) => {
    await drop(page, "heavy.csv", "Name,Lat,Lon,Weight (kg)\nDepot,50,8,0\nMill,50.01,8,5\nQuarry,50.02,8,900\n");
    await enter(page, "Capacity of a vehicle", "100");
    await button(page, "Make a plan").click();
    await button(page, "Plan the rest (1 stop)").click();
    await status(page, "Proven optimal");
    for (const name of ["Schedule (CSV)", "Drivers’ sheets", "GPX"]) assert.match(await exported(page, name), /Quarry/, name);
  }));

test("a late order needs its position and its load, and a locked route stays locked when it loses a stop", () =>
  site.visit(async (page) => {
    await drop(page, "day.csv", "Name,Lat,Lon,Service (min),Weight (kg)\nDepot,50,8,,\nMill,50.01,8,7,5\nFarm,50.02,8,7,5\nInn,50.03,8,9,5\n");
    await enter(page, "Capacity of a vehicle", "100");
    await makePlan(page, "day.csv");
    await withTool(page, "Edit the plan", () => page.getByLabel("Lock route 1").check());
    await button(page, "Edit the instance").click();
    await button(page, "Remove stop Farm").click();
    await said(page, "Removed Farm");
    assert.equal(await page.locator("#timeline .whole .lock").count(), 1);

    await page.getByLabel("New stop").fill("Late");
    await page.getByLabel("Its position").fill("by the church");
    await button(page, "Add").click();
    assert.ok(await page.getByLabel("Its demand").evaluate((field) => field.matches(":invalid:focus")));
    await page.getByLabel("Its demand").fill("12");
    await button(page, "Add").click();
    await alerted(page, "“by the church” is no position");
    await page.getByLabel("Its position").fill("8.02, 49.99");
    await button(page, "Add").click();
    await alerted(page, "Are the two swapped?");
    await page.getByLabel("Its position").fill("49.99, 8.02");
    await button(page, "Add").click();
    await said(page, "Added Late");
    const cells = ["Service time", "Demand", "Latitude"].map((title) => page.getByLabel(`${title} of stop Late`).inputValue());
    assert.deepEqual(await Promise.all(cells), ["9", "12", "49.99"]);
    await button(page, "Edit the instance").click();
    await solve(page);
    assert.deepEqual([await figure(page, "paths"), (await download(page)).result.locked.flat().sort()], [2, ["Inn", "Mill"]]);
    assert.match(await exported(page, "GPX"), /lat="49.99" lon="8.02"/);
  }));

test("a project of an earlier release opens with its plan, and can be read as a new file", () =>
  site.visit(async (page) => {
    await drop(page, "old.colgen.json", readFileSync(new URL("../app/samples/project-v2.json", import.meta.url)));
    await page.getByRole("heading", { name: "orders.csv" }).waitFor();
    await button(page, "Change how the file is read").click();
    await button(page, "Read it as a new file").click();
    await button(page, "Read it as a new file").waitFor({ state: "detached" });
    await page.locator('.import[aria-busy="false"]').waitFor();
    assert.equal(await page.getByText("could not be read").count(), 0);
  }));

test("a timetable for several days asks which rows to plan", () =>
  site.visit(async (page) => {
    await drop(page, "week.csv", "Trip,Start,End,Days\na,6:00,8:00,Mon-Fri\nb,8:30,10:30,Sat\nc,9:00,11:00,Daily\n");
    await alerted(page, "puts the rows on different days");
    for (const name of ["Mon-Fri", "Daily"]) await page.getByRole("checkbox", { name }).check();
    await page.locator(".subject", { hasText: "2 trips" }).waitFor();
    await makePlan(page, "week.csv");
    assert.deepEqual((await download(page)).result.plan, [["a", "c"]]);
  }));

test("a row on hold is skipped or planned by a click, and the next list asks again", () =>
  site.visit(async (page) => {
    const list = (/** @type {string} */ remark) => `Name,Lat,Lon,Remarks\nDepot,50,8,\nMill,50.01,8,${remark}\nFarm,50.02,8,ring twice\n`;
    const served = async () => (await download(page)).result.plan.flat().sort();
    await drop(page, "monday.csv", list("was on hold"));
    await button(page, "Plan that row all the same").click();
    await makePlan(page, "monday.csv");
    assert.deepEqual(await served(), ["Farm", "Mill"]);
    await drop(page, "tuesday.csv", list("do not deliver"));
    await button(page, "Skip that row").click();
    await makePlan(page, "tuesday.csv");
    assert.deepEqual(await served(), ["Farm"]);
  }));
