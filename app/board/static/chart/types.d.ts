// The chart's types. Times are in milliseconds.

type Pen = CanvasRenderingContext2D;
type Span = [from: number, to: number];
type Area = [x: number, y: number, width: number, height: number];
type Risk = "late" | "at risk" | "none";
type Fill = { colour: string; pattern?: number; name?: string };
type ChartJob = { id: string; due: number | null; isLate: boolean; quantity?: number; details?: Details };
type ChartView = import("./view.js").ChartView;
type DrawnChart = import("./canvas.js").ChartCanvas;

/** How a bar looks. The legend draws its samples from the same. */
type Look = {
  change: Api.GanttOperation["change"];
  state?: Api.GanttOperation["state"] | "paused";
  isAssumed?: boolean;
  pinned?: string;
  fill?: Fill;
  risk?: Risk;
  text?: string;
  shortTexts?: string[];
  setupWidth?: number;
};

type ChartBar = Look & {
  row: Api.GanttOperation;
  job: ChartJob;
  machine: string;
  isLast: boolean;
  setupStart: number;
  start: number;
  end: number;
  resumes?: number;
  haystack: string;
  lane: Lane;
  /** The part of its lane's height that it has, if not all. */
  band?: [top: number, height: number];
  load?: ChartBar[];
};

type Lane = {
  name: string;
  index: number;
  bars: ChartBar[];
  closed: Span[];
  down: Span[];
  isOutside?: boolean;
  capacity?: number;
  frozenUntil?: number;
  /** On an order's own row. */
  job?: ChartJob;
  /** On the row that folds and unfolds a work centre. */
  centre?: string;
  /** The machines that are folded into it. */
  parts?: Lane[];
};

/** What one of the two charts shows. */
type Panel = { title: string; gantt: Api.Gantt; lanes: Lane[]; dueOnAxis: (ChartJob & { due: number })[] };
