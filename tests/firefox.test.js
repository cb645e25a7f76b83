// The main job in Firefox, which Playwright cannot drive as Debian ships it.

import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { after, test } from "node:test";
import puppeteer from "puppeteer-core";
import { colgen, program, serve } from "./site.js";

const scratch = mkdtempSync(path.join(tmpdir(), "colgen-"));
const { url, stop } = await serve();
const browser = await puppeteer.launch({
  browser: "firefox",
  executablePath: process.env.FIREFOX ?? program("firefox-esr", "firefox"),
  defaultViewport: { width: 1280, height: 720 },
  extraPrefsFirefox: { "browser.download.folderList": 2, "browser.download.dir": scratch },
});
after(async () => {
  await browser.close();
  stop();
  rmSync(scratch, { recursive: true });
});

const page = await browser.newPage();
const faults = [];
page.on("pageerror", (error) => faults.push(String(error)));

async function eventually(attempt) {
  for (const deadline = Date.now() + 90_000; ; await new Promise((done) => setTimeout(done, 100))) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}
const shows = (selector, text) => eventually(async () => assert.match(await page.$eval(selector, (it) => it.textContent), text));
const press = (label) => page.click(`::-p-xpath(//button[.="${label}"])`);

test("in Firefox a spreadsheet becomes a plan, which is changed, kept over a reload, and downloaded", async () => {
  const file = path.join(scratch, "stops.csv");
  writeFileSync(file, readFileSync(new URL("../public/templates/stops.csv", import.meta.url), "utf8").replace("Demand (kg)", "Floor"));
  await page.goto(url);
  await shows("#cost", /\d/);
  await (await page.$("input[type=file]")).uploadFile(file);
  await shows(".subject h2", /stops.csv/);
  await press("Make a plan");
  await shows(".badge", /Proven optimal/);
  await shows("#cost", new RegExp(`^${Math.round(100 * JSON.parse(colgen("solve", file, "--json")).cost) / 100}$`));

  await press("Edit the plan");
  await page.select(".mover label:first-child select", "1");
  await page.select(".mover label:nth-child(2) select", await page.$eval("#paths", (it) => it.textContent));
  await press("Move");
  await shows("#said", /Moved Bakery .* higher/);
  await shows("#saved", /^Saved/);
  const cost = await page.$eval("#cost", (it) => it.textContent);
  await page.reload();
  await shows(".badge", /Legal plan/);
  await press("Download");
  await press("Schedule (XLSX)");
  await eventually(() => assert.equal(colgen("check", file, path.join(scratch, "stops-schedule.xlsx")), `The plan is legal and costs ${cost}.\n`));
  assert.deepEqual(faults, []);
});

test("in Firefox a shared link shows the same step", async () => {
  for (const line of readFileSync(new URL("../app/samples/links-v1.txt", import.meta.url), "utf8").trim().split("\n")) {
    const [value, address] = line.split(" ");
    await page.goto(url + address);
    await shows(".matrix .total", new RegExp(`^Total ${Number(value).toLocaleString("en")}$`));
  }
  assert.deepEqual(faults, []);
});
