import assert from "node:assert/strict";
import axe from "axe-core";

/**
 * Fails on any serious or critical finding of axe-core.
 * @param {import("playwright-core").Page} page @param {string} view @param {("light" | "dark")[]} themes
 */
export async function expectAccessible(page, view, themes = ["light", "dark"]) {
  if (await page.evaluate('typeof axe === "undefined"')) await page.evaluate(axe.source);
  for (const colorScheme of themes) {
    await page.emulateMedia({ colorScheme });
    const { violations } = /** @type {import("axe-core").AxeResults} */ (await page.evaluate('axe.run({ resultTypes: ["violations"], preload: false })'));
    const grave = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
    assert.deepEqual(grave.map(({ id, nodes }) => `${view}, ${colorScheme}: ${id} at ${nodes[0].target}: ${nodes[0].failureSummary}`), []);
  }
}
