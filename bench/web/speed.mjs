// The web page's speed in Chromium, on four minutes of the demo phrase: node bench/web/speed.mjs
/* global window, document, Event, Worker */
import console from "node:console";
import { performance } from "node:perf_hooks";
import { choose, download, launch, sh } from "../../tests/tools/web/browser.mjs";

const SECONDS = 240;

/** Times the worker's jobs by their answers. */
function watch() {
  const { postMessage } = Worker.prototype;
  window.jobs = [];
  Worker.prototype.postMessage = function (order) {
    const job = { name: order.job, asked: performance.now() };
    const hear = ({ data }) => {
      if (data.id !== order.id) return;
      window.jobs.push({ ...job, done: performance.now() });
      this.removeEventListener("message", hear);
    };
    this.addEventListener("message", hear);
    postMessage.call(this, order);
  };
}

/** From moving Effort until the first piece with it has been rendered. */
async function changeMs(page, value) {
  const moved = await page.evaluate((value) => {
    window.jobs = [];
    Object.assign(document.getElementById("effort"), { value }).dispatchEvent(new Event("input"));
    return performance.now();
  }, value);
  const done = await page.waitForFunction(() => {
    const chosen = window.jobs.findIndex((job) => job.name === "choose");
    return chosen >= 0 && window.jobs.slice(chosen).find((job) => job.name === "play")?.done;
  });
  return (await done.jsonValue()) - moved;
}

sh(`sox "$PHRASE" -r 44100 -b 16 song.wav repeat 60 trim 0 ${SECONDS}`);
const chromium = await launch();
const { page } = await chromium.open({}, watch);
await choose(page, "#vocal-file", "song.wav");
for (let i = 0; i < 3; i++) await download(page, "#save-wav");
const saves = await page.evaluate(() => window.jobs.filter((job) => job.name === "save"));
const best = Math.min(...saves.map((job) => job.done - job.asked));
console.log(`Rendering the download: ${Math.round((1000 * SECONDS) / best)} times real time`);
await page.click("#waveform");
await page.click("#play");
const changes = [];
for (let i = 1; i <= 10; i++) changes.push(await changeMs(page, i / 10));
console.log(`A change is rendered within ${Math.round(Math.max(...changes))} ms`);
await chromium.close();
