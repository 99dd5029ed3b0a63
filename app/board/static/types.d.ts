// The board's own types. Those of the API are generated, into service/api.d.ts.

type ShopTime = import("./words/time.js").ShopTime;
type Board = import("./state/board.js").Board;
type ShopStore = import("./state/store.js").ShopStore;
type Choice = import("./state/choice.js").Choice;

/** As it is read by itself, and not in the reply to its creation. */
type Shop = Api.ShopView & Required<Pick<Api.ShopView, "calendars" | "machines" | "resources">>;
type ShownAlternative = Api.AlternativeView & Required<Pick<Api.AlternativeView, "gantt" | "edits">>;
type Objective = Shop["objective"];
type Details = Record<string, string>;
type Stretch = { machine: string; setup_start?: string; start: string; end: string };
type Prospect = Api.NewJob;

/** What a planner may have to see to. */
type Concerns = {
  /** The first that is awaited now. */
  gate?: Api.GanttOperation;
  awaitsFindings?: boolean;
  /** A step whose longest wait is broken. */
  waitsTooLongAfter?: string;
};

type Order = Api.GanttJob &
  Concerns & {
    status: "cancelled" | "done" | "open" | "on hold" | "pending" | "late" | "blocked";
    /** In milliseconds, and NaN without an end or a due date. */
    lateness: number;
  };

type ShopEvent =
  | Api.Closure
  | Api.DefaultsChange
  | Api.JobCancellation
  | Api.JobChange
  | Api.JobInsertion
  | Api.JobSplit
  | Api.JobSync
  | Api.MachineChange
  | Api.MachineDown
  | Api.MachineUp
  | Api.MaterialChange
  | Api.MaterialSync
  | Api.OperationPaused
  | Api.OperationProgress
  | Api.OperationResumed
  | Api.Overtime
  | Api.Pinning
  | Api.PlantChange
  | Api.ProductChange
  | Api.Progress
  | Api.PurchaseChange
  | Api.PurchaseReceived
  | Api.Remedy
  | Api.Retraction
  | Api.StockCount
  | Api.Unpinning;

/** What a form makes of an event. The id, and the time unless it has its own, are added when it is sent. */
type EventBody<Event = ShopEvent> = Event extends unknown ? Omit<Event, "id" | "at"> & { at?: string } : never;

/** What a retraction names. */
type Target = { event: string } | { version: number };
type Deed = { label: string; target: Target };

// biome-ignore lint/suspicious/noExplicitAny: each code has values of its own, which the API leaves open
type Values = Record<string, any>;
type Wordings = Record<string, (values: Values) => string>;

type Answers = Record<string, string>;

type Field = {
  name: string;
  label: string;
  type: "select" | "choice" | "checkbox" | "text" | "number" | "date" | "time" | "datetime-local";
  value?: string;
  options?: string[][];
  optional?: boolean;
  min?: number;
};

/** A form that makes an event. `event` throws to say what is wrong with the answers, and gives null for no change. */
type Change = {
  title: string;
  hint?: string;
  /** What it changes, in sentences. */
  summary?: string[];
  confirm?: string;
  fields: Field[];
  event: (answers: Answers) => EventBody | null;
  /** What it takes back, if it is an undo. */
  undoes?: Target;
  onApplied?: () => void;
};

/** All that it takes to open a dialog again after a reload. */
type DialogRequest =
  | { kind: "change"; name: keyof typeof import("./changes/all.js").CHANGES; subject?: object }
  | { kind: "order"; isQuote: boolean }
  | { kind: "card"; job: string; inAlternative: boolean }
  | { kind: "remedies"; job?: string }
  | { kind: "product"; product?: string }
  | { kind: "commit" | "export" | "history" | "import" };

/** It is newer than ES2022, but every supported browser has it. */
interface Array<T> {
  findLast(test: (value: T) => unknown): T | undefined;
}
