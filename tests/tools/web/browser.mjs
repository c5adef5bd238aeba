// Chromium on the built page, which is served on the loopback address. $EVE_BUILD is the build folder.
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { delimiter, extname, join, resolve } from "node:path";
import process from "node:process";
import { URL } from "node:url";

const require = createRequire(new URL("../../../tools/web/", import.meta.url));
const { chromium } = require("playwright-core");
const TYPES = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
};

export const build = resolve(process.env.EVE_BUILD ?? "build");
export const scratch = mkdtempSync(join(tmpdir(), "eve-web-"));

/** Run a shell command in the scratch folder, with the installed commands and no database of the user's. */
export function sh(command) {
  const PATH = [join(build, "prefix/bin"), process.env.PATH].join(delimiter);
  const env = { PATH, HOME: scratch, LC_ALL: "C.UTF-8", PHRASE: join(build, "samples/phrase.wav") };
  return execFileSync("sh", ["-ec", command], {
    cwd: scratch,
    env,
    maxBuffer: 1 << 30,
    stdio: "pipe",
  });
}

export async function launch(args = []) {
  const server = createServer((request, response) => {
    const { pathname } = new URL(request.url, "http://localhost");
    const path = join(build, "web", pathname === "/" ? "index.html" : pathname);
    response.writeHead(existsSync(path) ? 200 : 404, {
      "content-type": TYPES[extname(path)] ?? "application/octet-stream",
    });
    response.end(existsSync(path) ? readFileSync(path) : "");
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  const origin = `http://127.0.0.1:${server.address().port}`;
  const executablePath = process.env.CHROMIUM ?? sh("command -v chromium").toString().trim();
  const browser = await chromium.launch({
    executablePath,
    args: ["--disable-quic", "--disable-sync", ...args],
  });
  return {
    /** A ready page. `faults` gathers console errors and requests to other origins. */
    async open(options = {}, initScript = () => undefined) {
      const context = await browser.newContext({
        viewport: { width: 1180, height: 1040 },
        ...options,
      });
      const page = await context.newPage();
      const seen = { page, faults: [], requests: [] };
      page.setDefaultTimeout(120000);
      page.on(
        "console",
        (message) => message.type() === "error" && seen.faults.push(message.text()),
      );
      page.on("pageerror", (error) => seen.faults.push(error.message));
      context.on("request", (request) => {
        const ours = new URL(request.url()).origin === origin && request.method() === "GET";
        (ours ? seen.requests : seen.faults).push(request.url());
      });
      await page.addInitScript(initScript);
      await page.goto(origin);
      await page.waitForSelector("main:not([inert]), #message.error");
      return seen;
    },
    async close() {
      await browser.close();
      server.close();
      rmSync(scratch, { recursive: true });
    },
  };
}

export async function choose(page, input, name) {
  await page.setInputFiles(input, join(scratch, name));
  await page.waitForSelector("#busy", { state: "hidden" });
}

/** Gives the name that the page suggested, and saves under `name` or else under that. */
export async function download(page, button, name) {
  const [file] = await Promise.all([page.waitForEvent("download"), page.click(button)]);
  await file.saveAs(join(scratch, name ?? file.suggestedFilename()));
  return file.suggestedFilename();
}
