// Times changes by hand in a plan of 2,000 stops, from the click to the frame that shows it. Usage: node tools/edits.js

import { button, drop, planShown, startSite } from "../site.js";

const ROUNDS = 7;

const row = (/** @type {number} */ at) => `Shop ${at},${(48 + ((at * 7919) % 2003) / 5000).toFixed(5)},${(11 + ((at * 104729) % 1999) / 4000).toFixed(5)},${1 + (at % 9)}\n`;
const orders = `Name,Lat,Lon,Demand\nDepot,48.2,11.25,0\n${Array.from({ length: 2000 }, (_, at) => row(at + 1)).join("")}`;

/** Clicks in the page, and resolves to the milliseconds until `deed` has been said and drawn. @param {Element} control @param {string} deed */
const timed = (control, deed) =>
  new Promise((resolve) => {
    const began = performance.now();
    /** @type {HTMLElement} */ (control).click();
    const look = () => (document.querySelector("#said")?.textContent?.includes(deed) ? setTimeout(() => resolve(performance.now() - began)) : requestAnimationFrame(look));
    requestAnimationFrame(look);
  });

/** @param {string} what @param {number[]} times */
function report(what, [first, ...later]) {
  later.sort((one, other) => one - other);
  console.log(`${what}: first ${first.toFixed(0)} ms, then median ${later[later.length >> 1].toFixed(0)} ms, longest ${later.at(-1)?.toFixed(0)} ms`);
}

const site = await startSite();
await site.visit(async (page) => {
  await drop(page, "orders.csv", orders);
  await page.getByLabel("Capacity of a vehicle").fill("200");
  await button(page, "Make a plan").click();
  await page.getByRole("heading", { name: "orders.csv", exact: true }).waitFor();
  await planShown(page);
  await button(page, "Stop").click();
  const [moves, removals] = /** @type {number[][]} */ ([[], []]);
  await button(page, "Edit the plan").click();
  for (let round = 1; round <= ROUNDS; round++) {
    await page.getByRole("combobox", { name: "Stop" }).selectOption(`Shop ${round}`);
    await page.getByLabel("Move to").selectOption("A new route");
    moves.push(await button(page, "Move").evaluate(timed, `Moved Shop ${round} `));
  }
  await button(page, "Edit the instance").click();
  for (let round = 1; round <= ROUNDS; round++) removals.push(await button(page, `Remove stop Shop ${round}`).evaluate(timed, `Removed Shop ${round}.`));
  report("Moving a stop to another route", moves);
  report("Removing a stop", removals);
});
await site.close();
