// How a student gets through each screen of the course.

import { button } from "./site.js";

/** @typedef {import("playwright-core").Page} Page */
/** A task, or a right and a wrong answer. @typedef {((page: Page) => Promise<unknown>) | [string, string]} Move */

/** @param {Page} page */
export const settled = (page) => page.locator('.learn[aria-busy="false"]').waitFor();

/** @param {Page} page @param {string} name */
export const panel = (page, name) => page.locator(`[data-panel="${name}"]`);

/** @param {Page} page @param {string} label @param {string} text */
export async function type(page, label, text) {
  await page.getByLabel(label, { exact: true }).fill(text);
  await page.keyboard.press("Enter");
  await settled(page);
}

/** Clicks items in the picture. @param {string} noun @param {string} names @returns {Move} */
const clicks = (noun, names) => async (page) => {
  for (const name of names) await panel(page, "solution").getByRole("button", { name: `${noun} ${name}` }).click();
};

/** @param {string} name @returns {Move} */
const press = (name) => (page) => button(page, name).first().click();

/** @type {Move} */
const toTheEnd = (page) => page.keyboard.press("End");

/** @type {Record<string, Move[]>} */
export const MOVES = {
  listing: [(page) => type(page, "Width of order 2", "9").then(() => type(page, "Width of order 1", "10")), ["100000", "500"], ["20 at most", "Hundreds or more"], toTheEnd],
  master: [
    (page) => page.getByRole("button", { name: "Column 2" }).click(),
    ["0.33", "1"],
    async (page) => {
      for (const width of ["40", "27", "27"]) await button(page, width).click();
    },
    toTheEnd,
    ["No, there are others", "Yes, they are the only ones"],
    (page) => type(page, "Pieces of order 2", "30"),
  ],
  pricer: [["50", "25"], clicks("customer", "DA"), clicks("customer", "BEA"), ["-21", "21"], ["It stays as it is", "It falls"]],
  labels: [
    ["-19", "9"],
    press("A"),
    ["22", "18"],
    ["No, it must be kept", "Yes, it is worse in all three"],
    async (page) => {
      await type(page, "Capacity", "20");
      for (const stop of "ABCDE") await type(page, `Closes of stop ${stop}`, "120");
    },
  ],
  bounds: [
    ["Yes, it can", "No, that is a lower bound"],
    ["108.5", "136.5"],
    (page) => page.getByRole("slider").fill("13"),
    ["Yes, they move", "No, they stay too"],
    (page) => page.getByLabel("Smooth the prices").check(),
  ],
  branching: [
    (page) => page.getByRole("button", { name: "A→C→F" }).click(),
    ["No, a better one can exist", "Yes, it is optimal"],
    ["No, it is positive", "Yes, it is zero"],
    press("Node of value 120: plan"),
    ["No, the tree grows", "Yes, the tree is no larger"],
  ],
  duties: [["310", "300"], ["No, it breaks a rule", "Yes, it is"], clicks("trip", "BDF"), toTheEnd],
  prunings: [["BE1", "BP"], press("2"), ["No, not necessarily", "Yes, pricing found nothing"], (page) => page.getByLabel("Pruning").selectOption("BP")],
  agent: [
    ["0", "+1"],
    async (page) => {
      for (const pick of ["BE3", "BE3", "BP", "BE2", "BE1", "BN", "BE3", "BE3"]) await button(page, pick).click();
    },
    ["−1", "0"],
    press("Start learning"),
  ],
};

/** Does a screen's task or answers its question, and returns the verdict. @param {Page} page @param {Move} move */
export async function play(page, move, rightly = true) {
  if (Array.isArray(move)) {
    const [answer, form] = [move[rightly ? 0 : 1], page.getByRole("form", { name: "Question" })];
    if (await form.getByRole("textbox").count()) await type(page, "Your answer", answer);
    else await form.getByRole("button", { name: answer, exact: true }).click();
  } else {
    await move(page);
  }
  await page.locator(".explanation").waitFor({ timeout: 120_000 });
  return page.locator(".verdict").innerText();
}

/** @param {Page} page @param {string} lesson @param {number} screen counted from 0 */
export async function arrived(page, lesson, screen) {
  await page.waitForURL(new RegExp(`#learn/${lesson}/${screen + 1}`));
  await page.locator(".dots [aria-current]", { hasText: String(screen + 1) }).and(page.locator(`[href*="/${lesson}/"]`)).waitFor();
  await settled(page);
}
