// Turning a curve that the library has read into something to edit: regions if it is made of steps,
// and otherwise points.
import { inOrder, rounded, type Region } from "./edit";
import type { CurveFile, Point } from "./types";

/** A little more than a region's fade. */
const RAMP_S = 0.0205;
const MOST_REGIONS = 500;
export const MOST_POINTS = 400;

/** Where a level stretch meets its neighbour: at the foot of a ramp, or half way between two levels. */
function edge(inner: Point, outer: Point | undefined): number {
  if (!outer || Math.abs(outer.time - inner.time) > RAMP_S) return inner.time;
  return outer.amount === 0 ? outer.time : (inner.time + outer.time) / 2;
}

/** The curve within the vocal, with its first and last values held out to the ends. */
export function within(points: Point[], seconds: number): Point[] {
  const at = (time: number): Point => {
    const before = points.findLast((p) => p.time <= time);
    const after = points.find((p) => p.time > time);
    if (!before || !after) return { time, amount: (before ?? after)?.amount ?? 0 };
    const along = (time - before.time) / (after.time - before.time);
    return { time, amount: before.amount + along * (after.amount - before.amount) };
  };
  return [at(0), ...points.filter((p) => p.time > 0 && p.time < seconds), at(seconds)];
}

export function asRegions({ points, cues }: CurveFile): Region[] | undefined {
  const regions: Region[] = [];
  const covered = new Set<Point>();
  for (const [i, from] of points.entries()) {
    const to = points[i + 1];
    if (!to) break;
    const alone = points[i - 1]?.amount === 0 && points[i + 2]?.amount === 0;
    if (to.time - from.time <= RAMP_S && !(alone && from.amount === to.amount)) continue;
    if (from.amount !== to.amount) return undefined;
    if (from.amount === 0) continue;
    covered.add(from).add(to);
    regions.push({
      start: rounded(edge(from, points[i - 1])),
      end: rounded(edge(to, points[i + 2])),
      amount: rounded(from.amount),
      style: cues.findLast((cue) => cue.time <= from.time)?.style ?? "",
    });
    if (regions.length > MOST_REGIONS) return undefined;
  }
  return points.every((p) => p.amount === 0 || covered.has(p)) ? regions : undefined;
}

/** Leave out the points that lie nearest to the line through the ones that stay. */
export function thinned(points: Point[]): Point[] {
  let kept = points;
  for (let tolerance = 0.002; kept.length > MOST_POINTS; tolerance *= 1.5) {
    let last = points[0];
    let [least, most] = [-Infinity, Infinity];
    kept = points.filter((point, i) => {
      const next = points[i + 1];
      if (!last || !next || i === 0) return true;
      const slope = (to: Point, from: Point, off = 0): number =>
        (to.amount + off - from.amount) / (to.time - from.time + 1e-9);
      least = Math.max(least, slope(point, last, -tolerance));
      most = Math.min(most, slope(point, last, tolerance));
      if (slope(next, last) >= least && slope(next, last) <= most) return false;
      [last, least, most] = [point, -Infinity, Infinity];
      return true;
    });
  }
  return inOrder(kept);
}
