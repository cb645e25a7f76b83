// Times the course: from a key press or a change of the instance to the frame that shows it. Usage: node tools/steps.js

import { settled } from "../course.js";
import { goTo, pickSample, startSite } from "../site.js";

const site = await startSite();
await site.visit(async (page) => {
  await pickSample(page, "25 customers, scattered");
  await goTo(page, "Learn");
  await page.getByRole("link", { name: "Step through a run" }).click();
  for (const label of ["Routes: 6 customers", "Routes: 10 customers", "Duties: 8 bus trips", "Cutting stock: 4 widths", "Yours: 25 customers, scattered"]) {
    await page.getByLabel("Instance").selectOption({ label });
    await settled(page);
    const [steps, changes] = await page.evaluate(async () => {
      const painted = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
      /** @param {number} count @param {() => void} act */
      const longest = async (count, act) => {
        let most = 0;
        for (let round = 0; round < count; round++) {
          const began = performance.now();
          act();
          do await painted();
          while (document.querySelector('.learn[aria-busy="true"]'));
          most = Math.max(most, performance.now() - began);
        }
        return most.toFixed(0);
      };
      return [
        await longest(300, () => window.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowRight" }))),
        await longest(10, () => /** @type {HTMLElement} */ (document.querySelector("[type=checkbox]")).click()),
      ];
    });
    console.log(`${label}: a step takes at most ${steps} ms, and a new run ${changes} ms`);
  }
});
await site.close();
