// Saves a picture of every view, wide and narrow. Usage: node tools/screenshots.js FOLDER

import path from "node:path";
import { fileURLToPath } from "node:url";
import { feed } from "../files.js";
import { button, drop, fill, goTo, pickSample, solve, startSite, status } from "../site.js";

/** @type {Record<string, import("playwright-core").BrowserContextOptions>} */
const SCREENS = {
  wide: { viewport: { width: 1280, height: 720 } },
  dark: { viewport: { width: 1600, height: 950 }, colorScheme: "dark" },
  narrow: { viewport: { width: 390, height: 800 } },
};

const site = await startSite();
for (const [screen, options] of Object.entries(SCREENS)) {
  await site.visit(async (page) => {
    /** @param {string} view */
    const save = (view) => page.screenshot({ path: path.join(process.argv[2], `${view}-${screen}.png`), fullPage: true });
    await status(page, /Proven|Legal/);
    await save("routes");
    await page.locator('#timeline .whole [data-item="7"] .service').hover();
    await save("pointing");
    await pickSample(page, "100 bus trips");
    await status(page, /Proven|Legal/);
    await page.mouse.move(0, 0);
    await save("duties");
    await button(page, "Settings").click();
    await drop(page, "timetable.csv", "id,start,end\n1,7:00,8:00\n2,soon,9:00\n");
    await page.getByRole("alert").waitFor();
    await save("settings");
    await button(page, "Settings").click();
    await drop(page, "late.txt", "VEHICLE\n2 10\nCUSTOMER\n0 0 0 0 0 500 0\n1 23 4 1 0 99 0\n2 30 40 1 0 49 0\n");
    await status(page, "Ready");
    await solve(page);
    await save("infeasible");
    await page.locator("input[type=file]").first().setInputFiles(fileURLToPath(new URL("../../public/templates/stops.csv", import.meta.url)));
    await page.getByRole("alert").filter({ hasText: "needs an answer" }).waitFor();
    await save("import");
    await pickSample(page, "16 deliveries, from a spreadsheet");
    await status(page, /Proven|Legal/);
    await save("deliveries");
    await drop(page, "feed.zip", feed());
    await status(page, "Ready");
    await save("feed");
    await pickSample(page, "66 bus trips between places");
    await button(page, "Paste…").click();
    await save("paste");
    await goTo(page, "Compare");
    await button(page, "Race").click();
    await status(page, "Finished");
    await save("compare");
    await goTo(page, "Train");
    await fill(page, { "Start from": "Nothing", "How many": "12", Episodes: "80" });
    await button(page, "Train").click();
    await status(page, "Keep the result");
    await save("train");
    await goTo(page, "Solve");
    await pickSample(page, "1,000 customers, in towns");
    await page.waitForTimeout(3000);
    await save("large");
  }, options);
}
await site.close();
