// What the engine reports; see reports.c and vocal.c. Times are in seconds.

export interface Param {
  name: string;
  unit: string;
  summary: string;
  min: number;
  max: number;
  initial: number;
  whole: boolean;
  choices: string[];
}

export interface Model {
  name: string;
  summary: string;
  takesStyle: boolean;
  defaultStyle: string;
  params: Param[];
}

export interface Style {
  name: string;
  summary: string;
  settings: Record<string, number>;
  instrument: boolean;
  /** The recording that a style of the user's was learnt from. */
  source?: string;
}

export interface Vocal {
  rate: number;
  channels: number;
  frames: number;
  flaw: string | null;
  peaks: number[];
}

export interface Growl {
  start: number;
  end: number;
  hardlyRough: boolean;
  f0_hz: number | null;
  order: number;
}

export interface Point {
  time: number;
  amount: number;
}

export interface CurveFile {
  points: Point[];
  cues: { time: number; style: string }[];
}
