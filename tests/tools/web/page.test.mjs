// The web page in a real browser, against the commands.
/* global window, document, AudioBufferSourceNode, AudioNode, AnalyserNode, DataTransfer, DragEvent, Event, File */
import assert from "node:assert/strict";
import { readFileSync, renameSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { gzipSync } from "node:zlib";
import { build, choose, download, launch, scratch, sh } from "./browser.mjs";

const ODD_NAME = "it's <b>歌 $HOME.wav";
let chromium;

before(async () => {
  sh(`sox -R "$PHRASE" -r 48000 -c 2 -b 24 vocal.wav pad 0 2 trim 0 6 vol 0.6
      sox -R -n -r 44100 -b 16 rasp.wav synth 2 sawtooth 210 synth sine amod 70 30 vol 0.3 lowpass 4000
      sox -R -n -r 48000 -b 16 sung.wav synth 20 sawtooth 200 vol 0.3 lowpass 3000`);
  chromium = await launch([
    "--use-fake-ui-for-media-stream",
    "--use-fake-device-for-media-stream",
    `--use-file-for-fake-audio-capture=${join(scratch, "sung.wav")}`,
  ]);
});
after(() => chromium.close());

/** Keeps what the page plays, and the meter at the end of its live path. */
function listen() {
  window.played = [];
  const { start } = AudioBufferSourceNode.prototype;
  AudioBufferSourceNode.prototype.start = function (...values) {
    window.played.push(this.buffer.getChannelData(0));
    start.apply(this, values);
  };
  const { connect } = AudioNode.prototype;
  AudioNode.prototype.connect = function (...values) {
    if (this instanceof AnalyserNode) window.meter = this;
    return connect.apply(this, values);
  };
}

function onPage(name, body, options) {
  test(name, async () => {
    const seen = await chromium.open(options, listen);
    await body(seen.page, seen);
    assert.deepEqual(seen.faults, []);
    await seen.page.context().close();
  });
}

function samples(name, effect = "") {
  renameSync(join(scratch, name), join(scratch, "read.wav"));
  const bytes = sh(`sox -V1 read.wav -t f32 - ${effect}`);
  renameSync(join(scratch, "read.wav"), join(scratch, name));
  return new Float32Array(Uint8Array.from(bytes).buffer);
}

function differenceDb(a, b) {
  assert.equal(a.length, b.length);
  const power = (x) => x.reduce((sum, value) => sum + value * value, 1e-30);
  return 10 * Math.log10(power(a.map((value, i) => value - b[i])) / power(b));
}

/** Download, run the command that is shown, and compare. */
async function matchesCommand(page) {
  const name = await download(page, "#save-wav", "page.wav");
  if (await page.isEnabled("#save-edit")) await download(page, "#save-edit");
  sh(await page.textContent("#command"));
  const db = differenceDb(samples("page.wav"), samples(name));
  assert.ok(db < -60, `${db} dB from the command's output`);
}

async function drag(page, from, to) {
  await page.locator("#waveform").scrollIntoViewIfNeeded();
  const { x, y, width, height } = await page.locator("#waveform").boundingBox();
  await page.mouse.move(x + from * width, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + to * width, y + height / 2, { steps: 6 });
  await page.mouse.up();
}

function rows(page) {
  return page.$$eval("#rows .row", (all) =>
    all.map((row) => [...row.querySelectorAll("input, select")].map((field) => field.value)),
  );
}

async function drop(page, selector, name) {
  const bytes = [...readFileSync(join(scratch, name))];
  await page.$eval(
    selector,
    (target, [name, bytes]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([Uint8Array.from(bytes)], name));
      target.dispatchEvent(
        new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }),
      );
    },
    [name, bytes],
  );
  await page.waitForFunction(
    (name) => document.querySelector("#message").textContent.includes(name),
    name,
  );
}

test("the engine is under 2 MB gzipped", () => {
  assert.ok(gzipSync(readFileSync(join(build, "web/eve.wasm"))).length < 2e6);
});

onPage(
  "it opens ready to play, and fetches a style when it is first chosen",
  async (page, { requests }) => {
    const fetched = () => requests.flatMap((url) => url.match(/(\w+)\.evestyle/)?.[1] ?? []);
    assert.deepEqual(fetched(), ["growl"]);
    await page.click("#play");
    await page.waitForFunction(() => window.played.length >= 30);
    await page.check("input[value=clean]");
    assert.notEqual((await page.textContent("#time")).slice(0, 6), "0:00.0");
    const [growled, clean] = await page.evaluate(() =>
      [0, 1].map((side) =>
        window.played
          .slice(0, 30)
          .filter((_, i) => i % 2 === side)
          .flatMap((piece) => [...piece]),
      ),
    );
    await download(page, "#save-wav", "page.wav");
    sh('cp "$PHRASE" demo.wav');
    assert.ok(differenceDb(clean, samples("demo.wav").slice(0, clean.length)) < -100);
    assert.ok(differenceDb(growled, samples("page.wav").slice(0, growled.length)) < -60);
    assert.ok(differenceDb(growled, clean) > -15);
    await page.check("#style-fry");
    await matchesCommand(page);
    assert.deepEqual(fetched(), ["growl", "fry"]);
  },
);

onPage("two regions in two styles download as the command makes them", async (page) => {
  sh(`cp vocal.wav "$(cat <<'END'\n${ODD_NAME}\nEND\n)"`);
  await choose(page, "#vocal-file", ODD_NAME);
  assert.equal(await page.textContent("#vocal-name"), ODD_NAME);
  await drag(page, 0.1, 0.3);
  await drag(page, 0.5, 0.8);
  await page.selectOption("#region-style-1", "scream");
  await page.fill("#amount-0", "80");
  await page.check("#style-distortion");
  await page.fill("#formant", "-2");
  await page.click("#another-take");
  assert.match(await page.textContent("#command"), /--curve .* --set formant=-2 --seed 2 /);
  const [first, second] = await rows(page);
  assert.ok(
    Math.abs(first[0] - 0.6) < 0.1 && Math.abs(second[1] - 4.8) < 0.1,
    String([first, second]),
  );
  await matchesCommand(page);
  assert.equal(
    sh("for a in r c s b; do soxi -$a page.wav; done").toString(),
    "48000\n2\n288000\n24\n",
  );
  const change = (trim) => differenceDb(samples("page.wav", trim), samples("vocal.wav", trim));
  assert.ok(
    change("trim 1.9 1") < -100 && change("trim 0.7 1") > -20 && change("trim 3.1 1.6") > -6,
  );
});

onPage("regions move, resize, go and come back, and unsaved edits ask first", async (page) => {
  const asks = () =>
    page.evaluate(() => !window.dispatchEvent(new Event("beforeunload", { cancelable: true })));
  const bounds = async () =>
    (await rows(page)).map((row) => row.slice(0, 2).map((s) => Math.round(5 * s) / 5));
  await choose(page, "#vocal-file", "vocal.wav");
  assert.equal(await asks(), false);
  await drag(page, 0.1, 0.3);
  await drag(page, 0.2, 0.4);
  assert.deepEqual(await bounds(), [[1.8, 3]]);
  await drag(page, 0.498, 0.7);
  assert.deepEqual(await bounds(), [[1.8, 4.2]]);
  await page.focus("#waveform");
  await page.keyboard.press("Delete");
  assert.deepEqual(await bounds(), []);
  await page.keyboard.press("Control+z");
  await page.click("#undo");
  assert.deepEqual(await bounds(), [[1.8, 3]]);
  assert.equal(await asks(), true);
  await download(page, "#save-edit");
  assert.equal(await asks(), false);
});

onPage("labels become regions, and a table a curve to draw on", async (page) => {
  writeFileSync(
    join(scratch, "labels.txt"),
    "0.5\t1.5\tScream 50%\n1.5\t2\tfry 50%\n3\t4\t<img src=x>\n",
  );
  writeFileSync(join(scratch, "swell.csv"), "time,amount\n1,0\n3,1\n");
  await choose(page, "#vocal-file", "vocal.wav");
  await drop(page, "#waveform", "labels.txt");
  assert.deepEqual(await rows(page), [
    ["0.5", "1.5", "scream", "50"],
    ["1.5", "2", "fry", "50"],
    ["3", "4", "", "100"],
  ]);
  assert.match(await page.textContent("#message"), /main style: <img src=x>/);
  await drop(page, "#waveform", "swell.csv");
  assert.deepEqual(await rows(page), [
    ["0", "0"],
    ["1", "0"],
    ["3", "100"],
    ["6", "100"],
  ]);
  const { width, height } = await page.locator("#waveform").boundingBox();
  await page.dblclick("#waveform", { position: { x: 0.75 * width, y: 0.75 * height } });
  await page.waitForSelector("#time-4");
  const [time, percent] = (await rows(page))[3];
  assert.ok(Math.abs(time - 4.5) < 0.05 && Math.abs(percent - 25) < 3, `${time} s, ${percent}%`);
  await matchesCommand(page);
});

onPage("a growl of one's own is a style", async (page) => {
  await choose(page, "#vocal-file", "vocal.wav");
  await drop(page, "#cards", "rasp.wav");
  assert.match(
    await page.textContent(".card:has(:checked)"),
    /^My-rasp.* at 210 Hz, repeating every 3 cycles$/,
  );
  await matchesCommand(page);
});

onPage("the other models come from the library's tables", async (page) => {
  await choose(page, "#vocal-file", "vocal.wav");
  await page.click("summary");
  await page.selectOption("#model", "subharmonic");
  await page.fill("#more-count", "2");
  assert.ok(await page.isDisabled("#effort"));
  await matchesCommand(page);
  await page.check("#style-bass");
  await page.selectOption("#more-scale", { label: "blues" });
  await matchesCommand(page);
});

onPage(
  "compressed audio keeps its rate, and a bad file leaves the work as it was",
  async (page) => {
    sh(
      "sox vocal.wav -r 22050 -b 16 low.flac; head -c 40 vocal.wav >cut.wav; echo words >text.mp3; : >huge.wav",
    );
    truncateSync(join(scratch, "huge.wav"), 251e6);
    await choose(page, "#vocal-file", "low.flac");
    await drag(page, 0.1, 0.3);
    for (const [input, name, cause] of [
      ["#vocal-file", "cut.wav", /^cut\.wav: /],
      ["#vocal-file", "text.mp3", /can decode/],
      ["#vocal-file", "huge.wav", /250 MB/],
      ["#growl-file", "cut.wav", /^cut\.wav: /],
      ["#where-file", "vocal.wav", /^vocal\.wav: /],
    ]) {
      await choose(page, input, name);
      assert.match(await page.textContent("#message.error span"), cause);
    }
    assert.equal(await page.textContent("#vocal-name"), "low.flac");
    await matchesCommand(page);
    assert.equal(
      sh("for a in r c s; do soxi -V1 -$a page.wav; done").toString(),
      "22050\n2\n132300\n",
    );
  },
);

onPage("the microphone is growled, after a warning", async (page) => {
  /* The fake singer holds 200 Hz. Waits until what lies between the harmonics is within bounds. */
  const between = (low, high) =>
    page.waitForFunction(
      ([low, high]) => {
        if (!window.meter) return false;
        Object.assign(window.meter, { fftSize: 4096, smoothingTimeConstant: 0 });
        const db = new Float32Array(2048);
        window.meter.getFloatFrequencyData(db);
        const power = [0, 0];
        db.forEach((level, bin) => {
          const harmonic = (bin * window.meter.context.sampleRate) / 4096 / 200;
          if (harmonic > 4.5 && harmonic < 12.5)
            power[Number(Math.abs(harmonic - Math.round(harmonic)) > 0.25)] += 10 ** (level / 10);
        });
        const share = 10 * Math.log10(power[1] / (power[0] + power[1]));
        window.agreeing =
          power[0] > 1e-7 && share > low && share < high ? (window.agreeing ?? 0) + 1 : 0;
        return window.agreeing >= 5 && !(window.agreeing = 0);
      },
      [low, high],
      { polling: 100 },
    );
  await page.fill("#amount", "0");
  await page.click("#sing");
  assert.match(await page.textContent("dialog[open]"), /headphones/);
  assert.equal(await page.evaluate(() => window.meter), undefined);
  await page.click("#headphones-on");
  await between(-200, -30);
  await page.fill("#amount", "100");
  await between(-8, 0);
  await page.click("#sing");
  assert.equal(await page.isHidden("#level"), true);
});

onPage(
  "it fits a phone, and every control has a name",
  async (page) => {
    await page.click("#add");
    await page.click("summary");
    assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= window.innerWidth));
    const nameless = (all) =>
      all.filter(
        (c) => !c.labels.length && !c.ariaLabel && !(c.matches("button") && c.textContent),
      );
    assert.deepEqual(await page.$$eval("input, select, button", nameless), []);
  },
  { viewport: { width: 360, height: 740 }, colorScheme: "dark" },
);
