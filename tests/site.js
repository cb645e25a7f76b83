// The built site, served from a sub-path and opened in Chromium.

import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";
import sirv from "sirv";

/** @typedef {import("playwright-core").Page} Page */

const root = fileURLToPath(new URL("..", import.meta.url));
const SUB_PATH = "/some/where/";

export const benchmarks = process.env.COLGEN_BENCHMARKS ?? path.join(root, "../shared/benchmarks");

/** Runs the native solver, and returns its standard output. @param {string[]} args */
export function colgen(...args) {
  const { status, stdout, stderr } = spawnSync(process.env.COLGEN ?? "colgen", args, { encoding: "utf8" });
  assert.equal(status, 0, stdout + stderr);
  return stdout;
}

/** These give headless Chromium a WebGPU adapter in software. */
export const WEBGPU = ["--enable-unsafe-webgpu", "--use-webgpu-adapter=swiftshader", "--enable-features=Vulkan"];

/** @param {string[]} flags */
export async function startSite(flags = []) {
  const files = sirv(path.join(root, "dist"), { dev: true });
  const server = createServer((request, response) => {
    if (!request.url?.startsWith(SUB_PATH)) return void response.writeHead(404).end();
    request.url = request.url.slice(SUB_PATH.length - 1);
    files(request, response);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const origin = `http://127.0.0.1:${/** @type {import("node:net").AddressInfo} */ (server.address()).port}`;
  const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
  const browser = await chromium.launch({ executablePath, args: ["--disable-quic", ...flags] });
  return {
    /**
     * Uses the page in a clean profile, and fails on a console error or a request to another host.
     * @template T
     * @param {(page: Page) => Promise<T>} use
     * @param {import("playwright-core").BrowserContextOptions & { address?: string }} options
     */
    async visit(use, { address, ...options } = {}) {
      const context = await browser.newContext({ viewport: { width: 1280, height: 720 }, ...options });
      /** @type {string[]} */
      const faults = [];
      context.on("console", (message) => message.type() === "error" && faults.push(message.text()));
      context.on("weberror", (error) => faults.push(String(error.error())));
      context.on("request", (request) => new URL(request.url()).origin !== origin && faults.push(request.url()));
      try {
        const page = await context.newPage();
        await page.goto(origin + SUB_PATH + (address ?? ""));
        if (address === undefined) await planShown(page);
        const result = await use(page);
        assert.deepEqual(faults, []);
        return result;
      } finally {
        await context.close();
      }
    },
    async close() {
      await browser.close();
      server.close();
    },
  };
}

/** @param {Page} page @param {string} name */
export const button = (page, name) => page.getByRole("button", { name, exact: true });

/** @param {Page} page @param {string | RegExp} text */
export const status = (page, text) => page.getByRole("status").filter({ hasText: text }).waitFor({ timeout: 120_000 });

/** @param {Page} page */
export const planShown = (page) => page.locator("#cost", { hasText: /\d/ }).waitFor();

/** Opens a file through the button. @param {Page} page @param {string} file */
export async function upload(page, file) {
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), button(page, "Open file…").click()]);
  await chooser.setFiles(file);
  await page.getByRole("heading", { name: path.basename(file), exact: true }).waitFor();
}

/** Drops a file on the page. @param {Page} page @param {string} name @param {string | Uint8Array} content */
export async function drop(page, name, content) {
  const dataTransfer = await page.evaluateHandle(({ name, bytes }) => {
    const data = new DataTransfer();
    data.items.add(new File([new Uint8Array(bytes)], name));
    return data;
  }, { name, bytes: [...Buffer.from(content)] });
  await page.dispatchEvent("main", "dragover", { dataTransfer });
  await page.dispatchEvent(".drop-zone:visible", "drop", { dataTransfer });
}

/** Picks a sample, and waits for its first plan. @param {Page} page @param {string} name */
export async function pickSample(page, name) {
  await page.getByLabel("Sample").selectOption(name);
  await page.getByRole("heading", { name }).waitFor();
  await planShown(page);
}

/** Sets fields of the settings by their labels. @param {Page} page @param {Record<string, string>} values */
export async function configure(page, values) {
  await button(page, "Settings").click();
  await fill(page, values);
  await button(page, "Settings").click();
}

/** Sets the fields on show by their labels. @param {Page} page @param {Record<string, string>} values */
export async function fill(page, values) {
  for (const [label, value] of Object.entries(values)) {
    const control = page.locator("label", { has: page.getByText(label, { exact: true }) }).locator("input, select");
    await ((await control.evaluate((element) => element.tagName)) === "SELECT" ? control.selectOption(value) : control.fill(value));
  }
}

/** @param {Page} page @param {string} name */
export async function goTo(page, name) {
  await page.getByRole("link", { name, exact: true }).click();
  await page.locator("nav [aria-current]", { hasText: name }).waitFor();
}

/** Presses Solve, and waits for the run to end. @param {Page} page */
export async function solve(page) {
  await button(page, "Solve").click();
  await status(page, /Proven|Legal plan|No plan/);
}

/** Presses a button that saves a file. @param {Page} page @param {string} name */
export async function save(page, name) {
  const [saved] = await Promise.all([page.waitForEvent("download"), button(page, name).click()]);
  const file = await saved.path();
  return { file, text: await readFile(file, "utf8") };
}

/** Downloads the result. @param {Page} page */
export async function download(page) {
  const { file, text } = await save(page, "Download");
  return { file, result: JSON.parse(text) };
}

/** Gives files to the button that asks for them. @param {Page} page @param {string} name @param {Record<string, string>} files */
export async function give(page, name, files) {
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), button(page, name).click()]);
  await chooser.setFiles(Object.entries(files).map(([name, text]) => ({ name, mimeType: "text/plain", buffer: Buffer.from(text) })));
}
