// Drives the built site in headless Chromium, served as plain files with no special headers.
// With SCREENSHOTS set to a folder, it also saves what it sees.
import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { delimiter, extname, join } from "node:path";
import { after, before, test } from "node:test";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

const site = fileURLToPath(new URL("../.vitepress/dist", import.meta.url));
const types = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml" };
const server = createServer((request, response) => {
  const file = join(site, new URL(request.url, "http://localhost").pathname.replace(/\/$/, "/index.html"));
  if (!existsSync(file)) return void response.writeHead(404).end();
  response
    .writeHead(200, { "content-type": types[extname(file)] ?? "application/octet-stream" })
    .end(readFileSync(file));
});
let browser;
let origin;

before(async () => {
  const executablePath =
    process.env.CHROMIUM ??
    process.env.PATH.split(delimiter)
      .flatMap((folder) =>
        ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)),
      )
      .find(existsSync);
  assert(executablePath, "Install Chromium, or set CHROMIUM to its path");
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  origin = `http://127.0.0.1:${server.address().port}`;
  browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
});
after(async () => {
  await browser?.close();
  server.close();
});

async function open(context, path = "/playground.html", options = {}) {
  const page = await browser.newPage({ viewport: { width: 1360, height: 800 }, ...options });
  page.setDefaultTimeout(120_000);
  const errors = [];
  page.on("pageerror", (error) => errors.push(error.message));
  context.after(async () => {
    await page.close();
    assert.deepEqual(errors, []);
  });
  await page.goto(origin + path);
  return page;
}

const link = (script) => `/playground.html#${new URLSearchParams({ script })}`;
const verdict = (page, name) => page.locator(`.verdict.${name}`).first().waitFor();
const button = (page, name) => page.getByRole("button", { name, exact: true });

async function photograph(page, name) {
  if (process.env.SCREENSHOTS)
    await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`), fullPage: true });
}

test("solves each example without cross-origin isolation", async (context) => {
  const page = await open(context);
  await verdict(page, "sat");
  assert.equal(await page.evaluate(() => crossOriginIsolated), false);
  assert.equal(await page.locator(".model tbody tr").count(), 3);
  await photograph(page, "wide");
  for (const [example, text] of [
    ["Shortest schedule", "(end 8)"],
    ["Why a policy fails", "no-new-admins"],
    ["Overflow in binary search", "middle"],
    ["Swapping array cells", "cannot all hold"],
  ]) {
    await page.getByLabel("Example").selectOption(example);
    await page.getByRole("tabpanel").getByText(text).waitFor();
  }
  await page.getByRole("tab", { name: "Statistics" }).click();
  await page.getByRole("cell", { name: "checks", exact: true }).waitFor();
});

test("Stop ends a hard search, and the next run works", async (context) => {
  const page = await open(context);
  await page.getByLabel("Example").selectOption("A hard problem");
  await page.getByText(/Solving: .* conflicts/).waitFor();
  await button(page, "Stop").click();
  await page.getByText("Stopped").waitFor();
  await page.getByLabel("Example").selectOption("Swapping array cells");
  await verdict(page, "unsat");
});

test("marks an error in place, and keeps markup as text", async (context) => {
  const markup = "<img src=x onerror=document.title=1>";
  const page = await open(context, link(`(declare-const |${markup}| Int)\n(assert (> oops 1))\n(check-sat)`));
  await verdict(page, "sat");
  assert.equal(await page.locator(".cm-lintRange-error").textContent(), "oops");
  assert.match(await page.getByRole("alert").textContent(), /Line 2, column 12/);
  assert((await page.locator(".model").textContent()).includes(markup));
  assert.equal(await page.locator(".playground img").count(), 0);
  await photograph(page, "error");
});

test("a switched-off theory gives unknown, and a shared link restores everything", async (context) => {
  const page = await open(context);
  await page.getByLabel("SMT-LIB script").press("Control+End");
  await page.keyboard.insertText("; größe ✓ & 100%");
  await page.getByLabel("Combination strategy").selectOption("delayed");
  await page.getByLabel("functions", { exact: true }).uncheck();
  await page.getByText("@modulo-smt/theory-euf").waitFor();
  await button(page, "Share").click();
  const copy = await open(context, page.url().slice(origin.length));
  await verdict(copy, "unknown");
  assert.match(await copy.getByLabel("SMT-LIB script").textContent(), /größe ✓ & 100%$/);
  assert.equal(await copy.getByLabel("Combination strategy").inputValue(), "delayed");
});

test("compares the strategies, and steps through a trace", async (context) => {
  const page = await open(context, undefined, { colorScheme: "dark" });
  await page.getByRole("tab", { name: "Strategies" }).click();
  await page.locator(".comparison .verdict.sat").nth(4).waitFor();
  await photograph(page, "strategies");
  await page.getByRole("tab", { name: "Trace" }).click();
  await button(page, "Next conflict").click();
  assert.match(await page.locator("[aria-current=step]").textContent(), /^conflict/);
  assert((await page.locator(".level .rule").count()) > 3);
  await photograph(page, "trace");
  await button(page, "Back").click();
  assert.doesNotMatch(await page.locator("[aria-current=step]").textContent(), /^conflict/);
});

test("fits a phone, as does the rest of the site", async (context) => {
  for (const [name, path, landmark] of [
    ["narrow", "/playground.html", ".verdict"],
    ["home", "/", ".VPHero"],
    ["architecture", "/guide/architecture.html", ".vp-doc img"],
  ]) {
    const page = await open(context, path, { viewport: { width: 390, height: 780 } });
    await page.locator(landmark).waitFor();
    assert(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), name);
    await photograph(page, name);
  }
});
