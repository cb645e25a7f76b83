// Times the frames while the pointer hovers over, and pans, the largest plans. Usage: node tools/smoothness.js

import path from "node:path";
import { benchmarks, button, planShown, startSite, upload } from "../site.js";

const MOVES = 120;

const site = await startSite();
for (const [name, picture] of [["homberger/R1_10_1.txt", "#map .frame"], ["homberger/R1_10_1.txt", ".rows"], ["trips/ortools-large.csv", ".rows"]]) {
  await site.visit(async (page) => {
    await upload(page, path.join(benchmarks, name));
    await button(page, "Solve").click();
    await planShown(page);
    await button(page, "Stop").click();
    const box = (await page.locator(picture).boundingBox()) ?? { x: 0, y: 0, width: 0, height: 0 };
    for (const gesture of picture === ".rows" ? ["hover", "scroll"] : ["hover", "pan"]) {
      await page.mouse.move(box.x + 20, box.y + 20);
      if (gesture === "pan") await page.mouse.down();
      const frames = await page.evaluateHandle(() => {
        /** @type {number[]} */
        const times = [];
        requestAnimationFrame(function note(time) {
          times.push(time);
          requestAnimationFrame(note);
        });
        return times;
      });
      for (let move = 0; move < MOVES; move++) {
        if (gesture === "scroll") await page.mouse.wheel(0, move < MOVES / 2 ? 12 : -12);
        else await page.mouse.move(box.x + box.width * (0.3 + (0.4 * move) / MOVES), box.y + box.height * (0.5 + 0.3 * Math.sin(move / 9)));
      }
      const times = await frames.jsonValue();
      const lengths = times.slice(1).map((time, at) => time - times[at]).sort((a, b) => a - b);
      console.log(`${name}, ${picture}, ${gesture}: frames of ${[0.5, 0.95, 1].map((share) => lengths[Math.floor(share * (lengths.length - 1))].toFixed(0))} ms`);
      await page.mouse.up();
    }
  });
}
await site.close();
