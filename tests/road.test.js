// A day that is under way, and orders that are too large.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { expectAccessible } from "./access.js";
import { button, download, drop, enter, said, startSite, status } from "./site.js";

const site = await startSite();
after(() => site.close());

const DAY = "Name,Lat,Lon,Window,Service (min),Weight (kg)\nDepot,50,8,7:00-18:00,0,0\nMill,50.05,8,8:00-8:10,10,5\nInn,50.06,8,9:00-12:00,10,5\n";

/** @param {import("playwright-core").Page} page */
const routes = async (page) => (await download(page)).result.routes.map((route) => route.visits.map((visit) => visit.id).join(" ")).sort();

/** @param {import("playwright-core").Page} page @param {string} orders */
async function plan(page, orders) {
  await drop(page, "day.csv", orders);
  await enter(page, "Capacity of a vehicle", "100");
  await button(page, "Make a plan").click();
}

test("after a breakdown the morning stays as it was, also in the saved project, until the whole day is freed", () =>
  site.visit(async (page) => {
    await plan(page, DAY);
    await status(page, "Proven optimal");
    assert.deepEqual(await routes(page), ["Mill Inn"]);
    await button(page, "Plan from now").click();
    await page.getByLabel("The time now").fill("08:30");
    await page.getByRole("cell", { name: "1 of 2" }).waitFor();
    await page.getByLabel("The vehicle of route 1 has broken down").check();
    await expectAccessible(page, "planning from now");
    await button(page, "Plan the rest of the day").click();
    await page.getByText("is planned from 08:30").waitFor();
    await status(page, "Proven optimal");
    await page.locator("#saved", { hasText: "Saved" }).waitFor();
    await page.reload();
    await page.getByText("is planned from 08:30").waitFor();
    assert.deepEqual(await routes(page), ["Inn", "Mill"]);

    await page.getByText("A vehicle has broken down").waitFor();
    await button(page, "Plan from now").click();
    await page.getByLabel("The time now").fill("02:30");
    await page.getByText("already planned from 08:30").waitFor();
    assert.ok(await button(page, "Plan the rest of the day").isDisabled());

    await button(page, "Free the whole day").click();
    await said(page, "The whole day can be changed again");
    await button(page, "Improve").click();
    await status(page, "Proven optimal");
    assert.deepEqual(await routes(page), ["Mill Inn"]);
  }));

test("a longer list of the same day keeps what is done, and its new order waits for a van that has not left", () =>
  site.visit(async (page) => {
    await plan(page, DAY);
    await status(page, "Proven optimal");
    await button(page, "Plan from now").click();
    await page.getByLabel("The time now").fill("08:30");
    await button(page, "Plan the rest of the day").click();
    await page.getByText("is planned from 08:30").waitFor();
    await status(page, "Proven optimal");
    await drop(page, "longer.csv", `${DAY}Farm,50.055,8,7:00-12:00,10,5\n`);
    await button(page, "Keep the last plan").click();
    await page.getByText("is planned from 08:30").waitFor();
    await said(page, "Farm");
    assert.deepEqual(await routes(page), ["Farm", "Mill Inn"]);
  }));

test("one click splits an order that no vehicle can carry", () =>
  site.visit(async (page) => {
    await plan(page, DAY.replace("12:00,10,5", "12:00,10,180"));
    await button(page, "Split large orders into several loads").click();
    await status(page, "Proven optimal");
    assert.deepEqual(await routes(page), ["Inn", "Mill Inn (2)"]);
  }));
