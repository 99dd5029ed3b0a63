export as namespace Api; // Generated from the OpenAPI document by make types.

/**
 * Each may do all that those before it may.
 */
export type Role = "viewer" | "operator" | "mes" | "planner" | "admin";

export interface Schemas {
  [k: string]: never;
}
export interface Allotment {
  job: string;
  material: string;
  from: Source | null;
  previous_from: Source | null;
}
export interface Source {
  kind: "stock" | "purchase" | "job" | "to_buy";
  id?: string;
  at?: string;
  awaited?: boolean;
  overdue?: boolean;
  assumed?: boolean;
}
export interface AlternativeView {
  id: string;
  metrics: Metrics;
  new_jobs: NewJob[];
  delayed_jobs: DelayedJob[];
  late_jobs: LateJob[];
  blocked_jobs: string[];
  expected_late_orders?: number;
  allotments?: Allotment[];
  rerouted_jobs?: Rerouted[];
  edits?: Edit[];
  reasons?: Reason[];
  gantt?: Gantt;
}
export interface Metrics {
  makespan: number;
  total_flow_time: number;
  max_workload: number;
  total_workload: number;
  weighted_tardiness: number;
  late_orders: number;
  delivery: number;
  moved_operations: number;
  near_moves: number;
  instability: number;
  edited_operations: number;
  near_edits: number;
  shifted_operations: number;
  total_start_shift: number;
}
export interface NewJob {
  job: string;
  end: string | null;
  likely_end?: string | null;
  safe_end?: string | null;
  on_time_chance?: number | null;
}
export interface DelayedJob {
  job: string;
  end: string;
  delay: number;
}
export interface LateJob {
  job: string;
  end: string;
  due: string;
  tardiness: number;
  already_late: boolean;
}
export interface Rerouted {
  job: string;
  previous_routing: string;
  routing: string;
  edits: number;
}
export interface Edit {
  job: string;
  operation: string;
  previous_machine: string;
  machine: string;
  after: Step | null;
  in_load_with?: Step;
}
export interface Step {
  job: string;
  operation: string;
}
export interface Reason {
  job: string;
  bottleneck: string | null;
  chain: ChainLink[];
  earlier_links: number;
}
export interface ChainLink {
  kind:
    | "operation"
    | "changeover"
    | "closed"
    | "down"
    | "release"
    | "pinned"
    | "held"
    | "resource"
    | "wait"
    | "transport"
    | "paused"
    | "load"
    | "material"
    | "max_wait"
    | "gate";
  job: string;
  operation: string;
  machine: string | null;
  awaits?: string;
  start: string;
  end: string;
  resource?: string;
  skill?: boolean;
  material?: string;
  source?: Source;
}
export interface Gantt {
  machines: GanttMachine[];
  jobs: GanttJob[];
  operations: GanttOperation[];
  blocked: BlockedOperation[];
  resources: GanttResource[];
  broken_waits: Step[];
}
export interface GanttMachine {
  id: string;
  outside?: boolean;
  batch_capacity?: number;
  closed?: Period[];
  down?: Period[];
  frozen_until?: string;
}
export interface Period {
  start: string;
  end: string | null;
}
export interface GanttJob {
  id: string;
  end: string | null;
  due: string | null;
  quantity?: number;
  scrap?: number;
  hold?: boolean;
  cancelled?: boolean;
  assumed?: boolean;
  split_from?: string;
  makes?: string;
  product?: string;
  routing?: string;
  possible_steps?: PossibleStep[];
  details?: {
    [k: string]: string;
  };
}
export interface PossibleStep {
  operation: string;
  chance: number;
}
export interface GanttOperation {
  job: string;
  operation: string;
  machine: string | null;
  awaits?: string;
  start: string;
  end: string;
  state: "done" | "running" | "planned";
  change: "new" | "moved" | "shifted" | "none";
  assumed?: boolean;
  awaits_report?: boolean;
  setup_start?: string;
  previous_machine?: string | null;
  previous_start?: string;
  pinned?: "machine" | "start";
  needs?: NeedView[];
  skills?: SkillView[];
  who?: Assignment[];
  uses?: UseView[];
  setup?: number;
  details?: {
    [k: string]: string;
  };
  pauses?: Pause[];
  paused?: boolean;
  quantity?: number;
  scrap?: number;
  load?: Step;
  size?: number;
  family?: string;
  attributes?: {
    [k: string]: string;
  };
  max_wait?: number;
  chance?: number;
  after?: Step[];
  planned?: Baseline;
  ready?: boolean;
  held_back?: boolean;
  waits_for?: string;
}
export interface NeedView {
  resource: string;
  amount: number;
  during: string;
}
export interface SkillView {
  skill: string;
  amount: number;
  during: string;
}
/**
 * Who is to serve a step's skill, and when. It is advice, unless a report has named them.
 */
export interface Assignment {
  resource: string;
  amount: number;
  start: string;
  end: string;
  skill?: string;
  reported?: boolean;
}
export interface UseView {
  material: string;
  quantity: number;
  from: Source;
}
export interface Pause {
  start: string;
  end: string;
  setup_start?: string;
  machine?: string;
}
export interface Baseline {
  machine: string;
  start: string;
  end: string;
}
export interface BlockedOperation {
  job: string;
  operation: string;
  reason: string;
  code:
    | "awaits_commit"
    | "interrupted"
    | "awaits_pieces"
    | "on_hold"
    | "too_large"
    | "no_machine"
    | "down"
    | "awaits_blocked"
    | "closed"
    | "no_material"
    | "max_wait";
  machines: string[];
  materials?: string[];
  machine?: string;
  started?: string;
}
export interface GanttResource {
  id: string;
  capacity: Level[];
  use: Level[];
}
export interface Level {
  start: string;
  end: string | null;
  amount: number;
}
export interface AwaitedView {
  job: string;
  operation?: string;
}
export interface BreakdownRequest {
  machine: string | number;
  report: "down" | "up";
  /**
   * RFC 3339; without an offset, in the shop's time zone
   */
  at: string;
  until?: string | null;
}
export interface CalendarChange {
  id: string | number;
  /**
   * RFC 3339; without an offset, in the shop's time zone
   */
  at: string;
  solve?: SolveRequest | null;
  what_if?: boolean;
  /**
   * The version that its sender saw. It then overwrites no later decision
   */
  based_on?: number | null;
  /**
   * A remedy's events have this, and never make each other stale
   */
  of_remedy?: string | number | null;
  type: "calendar_change";
  /**
   * Null: always open
   */
  weekly?: ShiftRequest[] | null;
  closed?: ClosureRequest[] | null;
  /**
   * Default: `at`
   */
  from?: string | null;
  calendar: string | number;
}
/**
 * A field that is null has its usual value, whatever the shop's defaults say.
 */
export interface SolveRequest {
  /**
   * Default: `delivery` if an open order has a due date, and else `makespan`
   */
  objective?:
    | "makespan"
    | "total_flow_time"
    | "max_workload"
    | "total_workload"
    | "weighted_tardiness"
    | "late_orders"
    | "delivery"
    | null;
  /**
   * Seconds. Default 2, or the most allowed if iterations end the run
   */
  time_limit?: number | null;
  seed?: number;
  max_alternatives?: number;
  algorithm?: "djaya" | "djaya-paper";
  iterations?: number | null;
  commit?: "recommended" | "keep" | null;
  /**
   * What counts as a move. Default: `sequence`, an edit to a list; for `djaya-paper`, `machine`
   */
  stability?: "machine" | "start" | "sequence" | null;
  /**
   * In the shop's time unit, or ISO 8601
   */
  tolerance?: number | string;
  /**
   * Default: the shop's
   */
  decision_time?: number | string | null;
  /**
   * The coefficient of variation of true times. Default: learned
   */
  variation?: number | null;
  /**
   * A move beyond this much open time has half the price
   */
  notice?: number | string | null;
  /**
   * Work within this much open time keeps its machine and its turn
   */
  frozen?: number | string;
  /**
   * What a move must save of the objective, to be recommended
   */
  edit_cost?: number | null;
  /**
   * In `defaults`: a report starts a run once one would pay
   */
  replan?: "auto" | null;
  /**
   * Whether orders with a due date start as late as they can
   */
  timing?: "early" | "just_in_time";
  /**
   * The most that a remedy adds
   */
  overtime_after_shift?: number | string;
  /**
   * The most that a remedy adds
   */
  overtime_on_saturday?: number | string;
  /**
   * In place of those two: a remedy may use these hours
   */
  overtime_calendar?: string | number | null;
}
export interface ShiftRequest {
  days: ("mon" | "tue" | "wed" | "thu" | "fri" | "sat" | "sun")[];
  /**
   * 06:00, or 06:00:00
   */
  from: string;
  /**
   * 06:00, or 06:00:00
   */
  to: string;
}
export interface ClosureRequest {
  /**
   * RFC 3339; without an offset, in the shop's time zone
   */
  start: string;
  /**
   * RFC 3339; without an offset, in the shop's time zone
   */
  end: string;
}
export interface CalendarFields {
  /**
   * Null: always open
   */
  weekly?: ShiftRequest[] | null;
  closed?: ClosureRequest[] | null;
  /**
   * Default: `at`
   */
  from?: string | null;
}
export interface CalendarRequest {
  /**
   * Default: always open
   */
  weekly?: ShiftRequest[] | null;
  /**
   * @maxItems 10000
   */
  closed?: ClosureRequest[];
  /**
   * @maxItems 10000
   */
  changes?: LaterShiftsRequest[];
}
export interface LaterShiftsRequest {
  /**
   * RFC 3339; without an offset, in the shop's time zone
   */
  from: string;
  /**
   * Default: always open
   */
  weekly?: ShiftRequest[] | null;
}
export interface CalendarView {
  weekly: ShiftView[] | null;
  closed: ClosedView[];
  changes?: LaterShiftsView[];
}
export interface ShiftView {
  days: ("mon" | "tue" | "wed" | "thu" | "fri" | "sat" | "sun")[];
  from: string;
  to: string;
}
export interface ClosedView {
  start: string;
  end: string;
}
export interface LaterShiftsView {
  from: string;
  weekly: ShiftView[] | null;
}
/**
 * An event, a `commit`, or the schedule that was `given`. Each has the fields that tell it from its like.
 */
export interface Cause {
  type: string;
  event?: string | null;
  job?: string;
  operation?: string;
  machine?: string | null;
  resource?: string;
  calendar?: string;
  material?: string;
  purchase?: string;
  product?: string;
  chance?: number | null;
  expected?: string;
  jobs?: string[];
  machines?: string[];
  resources?: string[];
  calendars?: string[];
  renamed?: string[][];
  removed?: string[];
  progress?: string;
  fields?: string[];
  quantity?: number;
  new_job?: string;
  reason?: string;
  moved?: number;
  new_jobs?: string[];
  inserted?: number;
  changed?: number;
  finished?: number;
  cancelled?: number;
  received?: number;
  withdrawn?: number;
  retracted_event?: string;
  retracted_version?: number;
  events?: Cause[];
}
/**
 * A machine or a group, as the orders name it. A step that names several is shared among them.
 */
export interface Centre {
  name: string;
  machines: string[];
  outside: boolean;
  steps: number;
  hours_of_work: number;
  hours_of_a_step: number;
  open_hours_a_week: number;
}
export interface ChangeoverView {
  from: string;
  to: string;
  duration: number;
  attribute?: string;
}
export interface Changes {
  from: number;
  to: number;
  operations: GanttOperation[];
  removed: Removal[];
}
export interface Removal {
  job: string;
  operation: string;
  machine: string | null;
  reason: "cancelled" | "blocked";
}
export interface Chase {
  purchase: string;
  material: string;
  expected: string;
  needed_by: string;
}
export interface Closure {
  id: string | number;
  /**
   * RFC 3339; without an offset, in the shop's time zone
   */
  at: string;
  solve?: SolveRequest | null;
  what_if?: boolean;
  /**
   * The version that its sender saw. It then overwrites no later decision
   */
  based_on?: number | null;
  /**
   * A remedy's events have this, and never make each other stale
   */
  of_remedy?: string | number | null;
  type: "closure";
  /**
   * RFC 3339; without an offset, in the shop's time zone
   */
  start: string;
  /**
   * RFC 3339; without an offset, in the shop's time zone
   */
  end: string;
  /**
   * Machines or groups. With neither list, every machine
   */
  machines?: (string | number)[] | null;
  resources?: (string | number)[] | null;
  /**
   * How many of each resource are away. Default: all
   */
  amount?: number | null;
  /**
   * A calendar. It holds only within those hours, as for one person
   */
  shift?: string | number | null;
  reason?: string | number | null;
}
export interface CommitRequest {
  /**
   * Default: the shop's clock
   */
  at?: string | null;
  /**
   * Begun work stays as it began, and the rest follows the alternative
   */
  adapt?: boolean;
  /**
   * For a what-if: posts its event too. A quoted date becomes `due`
   */
  accept?: boolean;
}
export interface Committed {
  alternative: string;
  version: number;
}
export interface ConnectionView {
  id: string;
  role: string;
  kind: string;
  last_good: string | null;
  error: string | null;
}
export interface ConnectionsView {
  connections: ConnectionView[];
}
export interface CrewRequest {
  amount: number;
  calendar?: string | number | null;
}
export interface CrewView {
  amount: number;
  calendar: string | null;
}
export interface DefaultsChange {
  id: string | number;
  /**
   * RFC 3339; without an offset, in the shop's time zone
   */
  at: string;
  solve?: SolveRequest | null;
  what_if?: boolean;
  /**
   * The version that its sender saw. It then overwrites no later decision
   */
  based_on?: number | null;
  /**
   * A remedy's events have this, and never make each other stale
   */
  of_remedy?: string | number | null;
  type: "defaults_change";
  defaults: SolveRequest;
}
export interface Delay {
  job: string;
  by: number;
}
export interface DispatchList {
  next: string | null;
  version: number;
  machine: string;
  operations: GanttOperation[];
  take_next: TakeNext | null;
  could_take: GanttOperation[];
  jobs: GanttJob[];
  started: Step[];
  down: Period | null;
  assumed_done: GanttOperation | null;
}
export interface TakeNext {
  job: string;
  operation: string;
  why: string;
  reason: Message;
  row: GanttOperation;
}
export interface Message {
  code: string;
  text: string;
  values: {
    [k: string]: unknown;
  };
  more?: {
    [k: string]: unknown;
  }[];
}
/**
 * What an event would do at once, before any run.
 */
export interface Effect {
  orders: OrderEffect[];
  edits: Edit[];
  retimed_machines: string[];
  warnings: string[];
  messages: Message[];
}
export interface OrderEffect {
  job: string;
  before: OrderState | null;
  after: OrderState | null;
  fields: string[];
  outcome?: "finished" | "cancelled";
}
export interface OrderState {
  end: string | null;
  due: string | null;
  quantity: number | null;
  late: boolean;
  blocked: boolean;
}
export interface EventPage {
  next: string | null;
  events: EventView[];
}
export interface EventView {
  id: string;
  source: string | null;
  type: string;
  run: string | null;
  version: number | null;
  warnings: string[];
  messages: Message[];
  by: string | null;
  created_at: string;
  body: {
    [k: string]: unknown;
  };
  counts: {
    [k: string]: number;
  } | null;
  retracted_by: string | null;
}
export interface ExpectedEffect {
  /**
   * The orders that it saves, or gives a new date
   *
   * @maxItems 100000
   */
  on_time: (string | number)[];
  /**
   * All the orders that are late afterwards
   *
   * @maxItems 100000
   */
  late: (string | number)[];
}
export interface FailurePage {
  next: string | null;
  failures: FailureView[];
}
export interface FailureView {
  id: string;
  webhook: string;
  type: string;
  attempts: number;
  error: string | null;
  next_attempt: string | null;
}
export interface Flow {
  at: string | null;
  quantity: number;
  stock: number | null;
  job?: string;
  operation?: string;
  sources: Source[];
}
/**
 * What a machine was like when a step began there. It has an entry for each need that the machine had.
 */
export interface FormerMachineRequest {
  job: string | number;
  operation: string | number;
  machine: string | number;
  outside?: boolean;
  efficiency?: number;
  batch_capacity?: number | null;
  /**
   * How long the step takes there, in all
   */
  duration: number | string;
  /**
   * How much of that is its own setup
   */
  setup?: number | string;
  resource?: string | number | null;
  skill?: string | number | null;
  amount?: number;
  during?: "all" | "setup" | "run";
}
/**
 * What a resource was like until some time. Entries with the same resource and time are its crews.
 */
export interface FormerResourceRequest {
  resource: string | number;
  /**
   * RFC 3339; without an offset, in the shop's time zone
   */
  until: string;
  capacity: number;
  /**
   * The calendar of this crew
   */
  shift?: string | number | null;
  calendar?: string | number | null;
  /**
   * @maxItems 100
   */
  skills?: (string | number)[];
}
export interface Handout {
  version: number;
  at: string;
  to: string | null;
  by: string | null;
}
export interface HistoryEntry {
  position: number;
  version: number | null;
  at: string;
  by: string | null;
  cause: Cause;
  is_retracted: boolean;
  takes_back?: Cause;
}
export interface HistoryPage {
  next: string | null;
  entries: HistoryEntry[];
}
export interface HoursChangeView {
  start: string;
  end: string;
  type: "overtime" | "closure";
  machines?: string[];
  resources?: string[];
  amount?: number;
  reason?: string;
}
export interface HoursRequest {
  /**
   * RFC 3339; without an offset, in the shop's time zone
   */
  start: string;
  /**
   * RFC 3339; without an offset, in the shop's time zone
   */
  end: string;
  /**
   * Machines or groups. With neither list, every machine
   */
  machines?: (string | number)[] | null;
  resources?: (string | number)[] | null;
  type: "closure" | "overtime";
  amount?: number | null;
  reason?: string | number | null;
}
export interface Identity {
  name: string;
  role: Role;
  shops?: string[];
}
export interface JobBody {
  id: string;
  operations?: OperationBody[];
  routings?: RoutingBody[];
  release: string;
  due: string | null;
  weight: number;
  quantity?: number;
  details?: {
    [k: string]: string;
  };
  after?: string[];
  hold?: boolean;
  makes?: string;
  product?: string;
  routing?: string;
}
export interface OperationBody {
  id: string;
  machines?: {
    [k: string]: number;
  };
  awaits?: string;
  group?: string;
  duration?: number;
  per_unit?:
    | number
    | {
        [k: string]: number;
      };
  setup?:
    | number
    | {
        [k: string]: number;
      };
  after: (string | AwaitedView)[];
  family: string | null;
  attributes?: {
    [k: string]: string;
  };
  pausable: boolean;
  lead_days?:
    | number
    | {
        [k: string]: number;
      };
  size?: number;
  parallel?: boolean;
  needs?: NeedBody[];
  uses?: UseBody[];
  wait?: number;
  max_wait?: number;
  pass_on?: number;
  release?: string;
  chance?: number;
  details?: {
    [k: string]: string;
  };
}
export interface NeedBody {
  resource?: string;
  skill?: string;
  amount: number;
  during: "all" | "setup" | "run";
}
export interface UseBody {
  material: string;
  quantity?: number;
  per_unit?: number;
}
export interface RoutingBody {
  id: string;
  operations: OperationBody[];
}
export interface JobCancellation {
  id: string | number;
  /**
   * RFC 3339; without an offset, in the shop's time zone
   */
  at: string;
  solve?: SolveRequest | null;
  what_if?: boolean;
  /**
   * The version that its sender saw. It then overwrites no later decision
   */
  based_on?: number | null;
  /**
   * A remedy's events have this, and never make each other stale
   */
  of_remedy?: string | number | null;
  type: "job_cancellation";
  /**
   * @minItems 1
   * @maxItems 100000
   */
  jobs: (string | number)[];
}
export interface JobChange {
  id: string | number;
  /**
   * RFC 3339; without an offset, in the shop's time zone
   */
  at: string;
  solve?: SolveRequest | null;
  what_if?: boolean;
  /**
   * The version that its sender saw. It then overwrites no later decision
   */
  based_on?: number | null;
  /**
   * A remedy's events have this, and never make each other stale
   */
  of_remedy?: string | number | null;
  type: "job_change";
  operations?: OperationRequest[] | null;
  routings?: RoutingRequest[] | null;
  /**
   * The one of its `routings` that it is on. A run may change that
   */
  routing?: string | number | null;
  /**
   * With no `operations` or `routings`, it gets a copy of the product's
   */
  product?: string | number | null;
  release?: string | null;
  due?: string | null;
  weight?: number | null;
  quantity?: number | null;
  details?: /**
   * Such as customer and part
   */
  {
    [k: string]: string | number | null;
  } | null;
  after?: (string | number)[] | null;
  /**
   * The material that its good pieces become when it ends
   */
  makes?: string | number | null;
  /**
   * While true, its steps that have not begun are on no list
   */
  hold?: boolean | null;
  job: string | number;
  /**
   * What inspection found: 1 or 0 for each step
   */
  chances?: {
    [k: string]: number;
  } | null;
}
export interface OperationRequest {
  /**
   * By machine, or by group
   */
  machines?: {
    /**
     * In the shop's time unit, or ISO 8601
     */
    [k: string]: number | string;
  } | null;
  group?: string | number | null;
  duration?: number | string | null;
  /**
   * Makes it a gate, such as `approval`: it has a `duration` and no machine
   */
  awaits?: string | number | null;
  /**
   * Default: the previous operation. If it names only other orders, they come on top of that
   */
  after?: (string | number | StepName)[] | null;
  /**
   * It does not wait for the previous operation, unless `after` says
   */
  parallel?: boolean;
  family?: string | number | null;
  attributes?: /**
   * Such as colour and size
   */
  {
    [k: string]: string | number;
  } | null;
  pausable?: boolean;
  /**
   * Its room in an oven. Default: the job's `quantity`, or 1
   */
  size?: number | null;
  /**
   * Time for each of the job's `quantity`, on top of the duration
   */
  per_unit?:
    | number
    | string
    | {
        /**
         * In the shop's time unit, or ISO 8601
         */
        [k: string]: number | string;
      }
    | null;
  /**
   * Working time before the pieces, on top of the duration
   */
  setup?:
    | number
    | string
    | {
        /**
         * In the shop's time unit, or ISO 8601
         */
        [k: string]: number | string;
      }
    | null;
  /**
   * Working days outside, in place of the machine's lead
   */
  lead_days?:
    | number
    | {
        [k: string]: number;
      }
    | null;
  needs?: NeedRequest[] | null;
  uses?: UseRequest[] | null;
  /**
   * Free text by name. One text alone is its `description`
   */
  details?:
    | string
    | number
    /**
     * Such as customer and part
     */
    | {
        [k: string]: string | number | null;
      }
    | null;
  /**
   * Elapsed time after its end, as for cooling
   */
  wait?: number | string | null;
  /**
   * What follows starts within this elapsed time of its end
   */
  max_wait?: number | string | null;
  /**
   * It does not start before then
   */
  release?: string | null;
  /**
   * The share after which what follows may start
   */
  pass_on?: number | null;
  /**
   * That it is needed. It is in the plan from 0.5 up
   */
  chance?: number | null;
  id: string | number;
  /**
   * How the ERP sees it at the time of the shop or the event
   */
  status?: "open" | "running" | "done" | null;
  /**
   * The good pieces that it has made by then
   */
  quantity_done?: number | null;
}
export interface StepName {
  job: string | number;
  /**
   * Default: the whole order, also the steps that it gains
   */
  operation?: string | number | null;
}
export interface NeedRequest {
  resource?: string | number | null;
  /**
   * In place of `resource`: anyone who has it will do
   */
  skill?: string | number | null;
  /**
   * May be a fraction: one person, two machines
   */
  amount?: number;
  during?: "all" | "setup" | "run";
}
export interface UseRequest {
  material: string | number;
  quantity?: number | null;
  /**
   * For each of the pieces that reach the step
   */
  per_unit?: number | null;
}
export interface RoutingRequest {
  id: string | number;
  /**
   * @minItems 1
   * @maxItems 100000
   */
  operations: OperationRequest[];
}
export interface JobInsertion {
  id: string | number;
  /**
   * RFC 3339; without an offset, in the shop's time zone
   */
  at: string;
  solve?: SolveRequest | null;
  what_if?: boolean;
  /**
   * The version that its sender saw. It then overwrites no later decision
   */
  based_on?: number | null;
  /**
   * A remedy's events have this, and never make each other stale
   */
  of_remedy?: string | number | null;
  type: "job_insertion";
  /**
   * @minItems 1
   * @maxItems 100000
   */
  jobs: JobRequest[];
  /**
   * Any that the shop lacks is added, as one of a kind
   *
   * @maxItems 2000
   */
  tools?: (string | number)[];
}
export interface JobRequest {
  operations?: OperationRequest[] | null;
  routings?: RoutingRequest[] | null;
  /**
   * The one of its `routings` that it is on. A run may change that
   */
  routing?: string | number | null;
  /**
   * With no `operations` or `routings`, it gets a copy of the product's
   */
  product?: string | number | null;
  id: string | number;
  release?: string | null;
  due?: string | null;
  weight?: number;
  quantity?: number | null;
  details?: /**
   * Such as customer and part
   */
  {
    [k: string]: string | number | null;
  } | null;
  after?: (string | number)[] | null;
  /**
   * The material that its good pieces become when it ends
   */
  makes?: string | number | null;
  /**
   * While true, its steps that have not begun are on no list
   */
  hold?: boolean;
}
/**
 * All are null for an order that is pending or blocked, and the chance for one with no due date.
 */
export interface JobOutlook {
  job: string;
  end: string | null;
  likely_end: string | null;
  safe_end: string | null;
  on_time_chance: number | null;
}
export interface JobSplit {
  id: string | number;
  /**
   * RFC 3339; without an offset, in the shop's time zone
   */
  at: string;
  solve?: SolveRequest | null;
  what_if?: boolean;
  /**
   * The version that its sender saw. It then overwrites no later decision
   */
  based_on?: number | null;
  /**
   * A remedy's events have this, and never make each other stale
   */
  of_remedy?: string | number | null;
  type: "job_split";
  job: string | number;
  /**
   * The pieces that leave it
   */
  quantity: number;
  new_job: string | number;
}
export interface JobSync {
  id: string | number;
  /**
   * RFC 3339; without an offset, in the shop's time zone
   */
  at: string;
  solve?: SolveRequest | null;
  what_if?: boolean;
  /**
   * The version that its sender saw. It then overwrites no later decision
   */
  based_on?: number | null;
  /**
   * A remedy's events have this, and never make each other stale
   */
  of_remedy?: string | number | null;
  type: "job_sync";
  /**
   * Every open order
   *
   * @maxItems 100000
   */
  jobs: ListedJob[];
  /**
   * The list cannot name other orders in a step's `after`, so those that it has stay
   */
  keep_links?: boolean;
  /**
   * Any that the shop lacks is added, as one of a kind
   *
   * @maxItems 2000
   */
  tools?: (string | number)[];
  /**
   * These two are as in a `material_sync`
   */
  materials?: MaterialRequest[] | null;
  purchases?: PurchaseRequest[] | null;
  /**
   * The list is whole, though it ends most of the orders
   */
  confirm?: boolean;
}
export interface ListedJob {
  operations?: OperationRequest[] | null;
  routings?: RoutingRequest[] | null;
  /**
   * The one of its `routings` that it is on. A run may change that
   */
  routing?: string | number | null;
  /**
   * With no `operations` or `routings`, it gets a copy of the product's
   */
  product?: string | number | null;
  release?: string | null;
  due?: string | null;
  weight?: number | null;
  quantity?: number | null;
  details?: /**
   * Such as customer and part
   */
  {
    [k: string]: string | number | null;
  } | null;
  after?: (string | number)[] | null;
  /**
   * The material that its good pieces become when it ends
   */
  makes?: string | number | null;
  /**
   * While true, its steps that have not begun are on no list
   */
  hold?: boolean | null;
  id: string | number;
}
/**
 * For a material that exists, a field that is left out keeps its value.
 */
export interface MaterialRequest {
  id: string | number;
  /**
   * What is free now. Default: 0
   */
  stock?: number | null;
  /**
   * Elapsed time. Without it, work that lacks some is blocked
   */
  time_to_buy?: number | string | null;
  details?: /**
   * Such as customer and part
   */
  {
    [k: string]: string | number | null;
  } | null;
}
/**
 * A new purchase needs every field. For one that exists, a field that is left out keeps its value.
 */
export interface PurchaseRequest {
  id: string | number;
  material?: string | number | null;
  /**
   * What is still on order. 0 withdraws it
   */
  quantity?: number | null;
  expected?: string | null;
}
export interface JobView {
  job: JobBody;
  pending: boolean;
  cancelled: boolean;
  assumed: boolean;
  reason: Reason | null;
}
/**
 * From an order's release to its end, closed hours included.
 */
export interface LeadTimes {
  mean: number;
  median: number;
  nine_in_ten: number;
}
export interface LeftOut {
  job: string;
  reason: string;
}
/**
 * All that a paper says of one step.
 */
export interface Line {
  job: string;
  operation: string;
  start: string;
  end: string;
  details: {
    [k: string]: string;
  };
  quantity?: number;
  is_rest?: boolean;
  load?: number;
  who?: string[];
}
export interface ListedUse {
  material: string | number;
  quantity?: number | null;
  /**
   * For each of the pieces that reach the step
   */
  per_unit?: number | null;
  job: string | number;
  operation: string | number;
}
export interface Listing {
  alternatives: AlternativeView[];
  keep: AlternativeView | null;
  recommended: string | null;
}
export interface LoadedStep {
  job: string | number;
  operation: string | number;
}
export interface MachineChange {
  id: string | number;
  /**
   * RFC 3339; without an offset, in the shop's time zone
   */
  at: string;
  solve?: SolveRequest | null;
  what_if?: boolean;
  /**
   * The version that its sender saw. It then overwrites no later decision
   */
  based_on?: number | null;
  /**
   * A remedy's events have this, and never make each other stale
   */
  of_remedy?: string | number | null;
  type: "machine_change";
  machine: MachineRequest;
  /**
   * It can also do the open work of this machine, in the same times
   */
  like?: string | number | null;
}
export interface MachineRequest {
  id: string | number;
  groups?: (string | number)[];
  calendar?: string | number | null;
  setups?: SetupRequest[];
  /**
   * What it ran last, for its next changeover
   */
  set_up_for?: SettingRequest | null;
  /**
   * Added to those of whatever runs here
   *
   * @maxItems 20
   */
  needs?: NeedRequest[];
  /**
   * A subcontractor, who takes any number of steps at once
   */
  outside?: boolean;
  /**
   * Open time that each step takes outside, on top of its duration
   */
  lead_time?: number | string;
  /**
   * The same in its working days, whatever their length
   */
  lead_days?: number;
  /**
   * Work here takes its time divided by this
   */
  efficiency?: number;
  /**
   * An oven: steps of one family share loads of this size
   */
  batch_capacity?: number | null;
}
export interface SetupRequest {
  /**
   * It is between values of this attribute. Default: between families
   */
  attribute?: string | number | null;
  from: string | number;
  to: string | number;
  /**
   * In the shop's time unit, or ISO 8601
   */
  duration: number | string;
}
export interface SettingRequest {
  family?: string | number | null;
  /**
   * Such as colour and size
   */
  attributes?: {
    [k: string]: string | number;
  };
}
export interface MachineDown {
  id: string | number;
  /**
   * RFC 3339; without an offset, in the shop's time zone
   */
  at: string;
  solve?: SolveRequest | null;
  what_if?: boolean;
  /**
   * The version that its sender saw. It then overwrites no later decision
   */
  based_on?: number | null;
  /**
   * A remedy's events have this, and never make each other stale
   */
  of_remedy?: string | number | null;
  type: "machine_down";
  machine: string | number;
  /**
   * Default: until a machine_up
   */
  until?: string | null;
}
export interface MachineList {
  machine: string;
  holds: Handout | null;
  change: "not_handed_out" | "changed" | "retimed" | "none";
  lines: MarkedLine[];
  taken_off: TakenOff[];
}
export interface MarkedLine {
  job: string;
  operation: string;
  start: string;
  end: string;
  details: {
    [k: string]: string;
  };
  quantity?: number;
  is_rest?: boolean;
  load?: number;
  who?: string[];
  marks: Mark[];
}
export interface Mark {
  code:
    | "new"
    | "from_machine"
    | "beyond_paper"
    | "other_place"
    | "other_load"
    | "other_quantity"
    | "other_details"
    | "other_people"
    | "other_day"
    | "other_time";
  machine?: string;
  was?: Line;
}
export interface TakenOff {
  job: string;
  operation: string;
  code: "cancelled" | "on_hold" | "blocked" | "to_machine" | "done_elsewhere" | "later";
  machine?: string;
  start?: string;
}
/**
 * `revision`, `at` and `to` name just these lists, to export them or hand them out.
 */
export interface MachineLists {
  version: number;
  revision: number;
  at: string;
  to: string | null;
  lists: MachineList[];
}
export interface MachineUp {
  id: string | number;
  /**
   * RFC 3339; without an offset, in the shop's time zone
   */
  at: string;
  solve?: SolveRequest | null;
  what_if?: boolean;
  /**
   * The version that its sender saw. It then overwrites no later decision
   */
  based_on?: number | null;
  /**
   * A remedy's events have this, and never make each other stale
   */
  of_remedy?: string | number | null;
  type: "machine_up";
  machine: string | number;
}
export interface MachineView {
  id: string;
  groups: string[];
  calendar: string | null;
  setups: ChangeoverView[];
  set_up_for?: SettingView;
  needs?: NeedBody[];
  outside?: boolean;
  lead_time?: number;
  lead_days?: number;
  efficiency?: number;
  batch_capacity?: number;
}
export interface SettingView {
  family?: string;
  attributes?: {
    [k: string]: string;
  };
}
export interface MaterialBody {
  id: string;
  stock: number;
  time_to_buy?: number;
  details?: {
    [k: string]: string;
  };
}
export interface MaterialChange {
  id: string | number;
  /**
   * RFC 3339; without an offset, in the shop's time zone
   */
  at: string;
  solve?: SolveRequest | null;
  what_if?: boolean;
  /**
   * The version that its sender saw. It then overwrites no later decision
   */
  based_on?: number | null;
  /**
   * A remedy's events have this, and never make each other stale
   */
  of_remedy?: string | number | null;
  type: "material_change";
  material: MaterialRequest;
}
export interface MaterialCounts {
  materials: number;
  purchases: number;
  uses: number;
}
export interface MaterialPage {
  materials: MaterialRow[];
  total: number;
  next: string | null;
}
export interface MaterialRow {
  id: string;
  stock: number;
  counted_at: string;
  needs_count: boolean;
  wanted: number;
  on_order: number;
  to_be_made: number;
  short: number;
  waiting_jobs: number;
  has_overdue: boolean;
  time_to_buy: number | null;
  details: {
    [k: string]: string;
  };
}
export interface MaterialSync {
  id: string | number;
  /**
   * RFC 3339; without an offset, in the shop's time zone
   */
  at: string;
  solve?: SolveRequest | null;
  what_if?: boolean;
  /**
   * The version that its sender saw. It then overwrites no later decision
   */
  based_on?: number | null;
  /**
   * A remedy's events have this, and never make each other stale
   */
  of_remedy?: string | number | null;
  type: "material_sync";
  /**
   * All that are in stock. One that is left out has none
   */
  materials?: MaterialRequest[] | null;
  /**
   * Every open purchase
   */
  purchases?: PurchaseRequest[] | null;
  /**
   * All that the open orders use
   */
  uses?: ListedUse[] | null;
  /**
   * The list is whole, though it lacks most of what the shop has
   */
  confirm?: boolean;
}
export interface MaterialView {
  id: string;
  stock: number;
  counted_at: string;
  needs_count: boolean;
  wanted: number;
  on_order: number;
  to_be_made: number;
  short: number;
  waiting_jobs: number;
  has_overdue: boolean;
  time_to_buy: number | null;
  details: {
    [k: string]: string;
  };
  purchases: OnOrder[];
  flows: Flow[];
  later_flows: number;
}
export interface OnOrder {
  id: string;
  quantity: number;
  expected: string;
  state: "expected" | "overdue" | "assumed";
}
/**
 * A field that is left out keeps its value, and null clears it.
 */
export interface OperationChange {
  id: string | number;
  /**
   * RFC 3339; without an offset, in the shop's time zone
   */
  at: string;
  solve?: SolveRequest | null;
  what_if?: boolean;
  /**
   * The version that its sender saw. It then overwrites no later decision
   */
  based_on?: number | null;
  /**
   * A remedy's events have this, and never make each other stale
   */
  of_remedy?: string | number | null;
  type: "operation_change";
  /**
   * By machine, or by group
   */
  machines?: {
    /**
     * In the shop's time unit, or ISO 8601
     */
    [k: string]: number | string;
  } | null;
  group?: string | number | null;
  duration?: number | string | null;
  /**
   * Makes it a gate, such as `approval`: it has a `duration` and no machine
   */
  awaits?: string | number | null;
  /**
   * Default: the previous operation. If it names only other orders, they come on top of that
   */
  after?: (string | number | StepName)[] | null;
  /**
   * It does not wait for the previous operation, unless `after` says
   */
  parallel?: boolean;
  family?: string | number | null;
  attributes?: /**
   * Such as colour and size
   */
  {
    [k: string]: string | number;
  } | null;
  pausable?: boolean;
  /**
   * Its room in an oven. Default: the job's `quantity`, or 1
   */
  size?: number | null;
  /**
   * Time for each of the job's `quantity`, on top of the duration
   */
  per_unit?:
    | number
    | string
    | {
        /**
         * In the shop's time unit, or ISO 8601
         */
        [k: string]: number | string;
      }
    | null;
  /**
   * Working time before the pieces, on top of the duration
   */
  setup?:
    | number
    | string
    | {
        /**
         * In the shop's time unit, or ISO 8601
         */
        [k: string]: number | string;
      }
    | null;
  /**
   * Working days outside, in place of the machine's lead
   */
  lead_days?:
    | number
    | {
        [k: string]: number;
      }
    | null;
  needs?: NeedRequest[] | null;
  uses?: UseRequest[] | null;
  /**
   * Free text by name. One text alone is its `description`
   */
  details?:
    | string
    | number
    /**
     * Such as customer and part
     */
    | {
        [k: string]: string | number | null;
      }
    | null;
  /**
   * Elapsed time after its end, as for cooling
   */
  wait?: number | string | null;
  /**
   * What follows starts within this elapsed time of its end
   */
  max_wait?: number | string | null;
  /**
   * It does not start before then
   */
  release?: string | null;
  /**
   * The share after which what follows may start
   */
  pass_on?: number | null;
  /**
   * That it is needed. It is in the plan from 0.5 up
   */
  chance?: number | null;
  job: string | number;
  operation: string | number;
}
export interface OperationPaused {
  id: string | number;
  /**
   * RFC 3339; without an offset, in the shop's time zone
   */
  at: string;
  solve?: SolveRequest | null;
  what_if?: boolean;
  /**
   * The version that its sender saw. It then overwrites no later decision
   */
  based_on?: number | null;
  /**
   * A remedy's events have this, and never make each other stale
   */
  of_remedy?: string | number | null;
  type: "operation_paused";
  job: string | number;
  operation: string | number;
  /**
   * Default: the one in the schedule
   */
  machine?: string | number | null;
  who?: (string | number)[] | null;
  /**
   * In an oven: it does not hold for the other steps of the load
   */
  alone?: boolean;
  /**
   * In an oven: the other steps that it holds for, in place of the planned load
   */
  load?: LoadedStep[] | null;
  /**
   * All the good pieces that this step has made so far
   */
  quantity_done?: number | null;
  /**
   * All the pieces that it has lost so far
   */
  scrap?: number | null;
  /**
   * Working time, from `at`
   */
  remaining?: number | string | null;
  /**
   * The rest is not planned before then. Default: it is next
   */
  until?: string | null;
}
export interface OperationProgress {
  id: string | number;
  /**
   * RFC 3339; without an offset, in the shop's time zone
   */
  at: string;
  solve?: SolveRequest | null;
  what_if?: boolean;
  /**
   * The version that its sender saw. It then overwrites no later decision
   */
  based_on?: number | null;
  /**
   * A remedy's events have this, and never make each other stale
   */
  of_remedy?: string | number | null;
  type: "operation_progress";
  job: string | number;
  operation: string | number;
  /**
   * Default: the one in the schedule
   */
  machine?: string | number | null;
  who?: (string | number)[] | null;
  /**
   * In an oven: it does not hold for the other steps of the load
   */
  alone?: boolean;
  /**
   * In an oven: the other steps that it holds for, in place of the planned load
   */
  load?: LoadedStep[] | null;
  /**
   * All the good pieces that this step has made so far
   */
  quantity_done?: number | null;
  /**
   * All the pieces that it has lost so far
   */
  scrap?: number | null;
  /**
   * Working time, from `at`
   */
  remaining?: number | string | null;
}
export interface OperationResumed {
  id: string | number;
  /**
   * RFC 3339; without an offset, in the shop's time zone
   */
  at: string;
  solve?: SolveRequest | null;
  what_if?: boolean;
  /**
   * The version that its sender saw. It then overwrites no later decision
   */
  based_on?: number | null;
  /**
   * A remedy's events have this, and never make each other stale
   */
  of_remedy?: string | number | null;
  type: "operation_resumed";
  job: string | number;
  operation: string | number;
  /**
   * Default: the one in the schedule
   */
  machine?: string | number | null;
  who?: (string | number)[] | null;
  /**
   * In an oven: it does not hold for the other steps of the load
   */
  alone?: boolean;
  /**
   * In an oven: the other steps that it holds for, in place of the planned load
   */
  load?: LoadedStep[] | null;
}
export interface OutlookView {
  version: number;
  jobs: JobOutlook[];
}
export interface Overtime {
  id: string | number;
  /**
   * RFC 3339; without an offset, in the shop's time zone
   */
  at: string;
  solve?: SolveRequest | null;
  what_if?: boolean;
  /**
   * The version that its sender saw. It then overwrites no later decision
   */
  based_on?: number | null;
  /**
   * A remedy's events have this, and never make each other stale
   */
  of_remedy?: string | number | null;
  type: "overtime";
  /**
   * RFC 3339; without an offset, in the shop's time zone
   */
  start: string;
  /**
   * RFC 3339; without an offset, in the shop's time zone
   */
  end: string;
  /**
   * Machines or groups. With neither list, every machine
   */
  machines?: (string | number)[] | null;
  resources?: (string | number)[] | null;
  /**
   * How many more of each resource come. Default: its largest crew
   */
  amount?: number | null;
}
/**
 * So much more of a material has been taken than there was.
 */
export interface OwedRequest {
  material: string | number;
  quantity: number;
}
/**
 * The figures on times are of the `steps` whose start and finish reports or lists show closely enough.
 */
export interface Performance {
  id: string;
  use: number | null;
  steps: number;
  planned_time: number;
  true_time: number;
  ratio: number | null;
  variation: number | null;
}
export interface PinRequest {
  job: string | number;
  operation: string | number;
  machine: string | number;
  start?: string | null;
}
export interface Pinning {
  id: string | number;
  /**
   * RFC 3339; without an offset, in the shop's time zone
   */
  at: string;
  solve?: SolveRequest | null;
  what_if?: boolean;
  /**
   * The version that its sender saw. It then overwrites no later decision
   */
  based_on?: number | null;
  /**
   * A remedy's events have this, and never make each other stale
   */
  of_remedy?: string | number | null;
  type: "pin";
  job: string | number;
  operation: string | number;
  /**
   * Default: the one in the schedule
   */
  machine?: string | number | null;
  /**
   * Default: only the machine is pinned
   */
  start?: string | null;
  /**
   * Puts it into the machine's list at this time, without fixing its start
   */
  near?: string | null;
}
export interface PlacementRequest {
  job: string | number;
  operation: string | number;
  /**
   * Only a gate has none
   */
  machine?: string | number | null;
  /**
   * RFC 3339; without an offset, in the shop's time zone
   */
  start: string;
}
export interface PlantChange {
  id: string | number;
  /**
   * RFC 3339; without an offset, in the shop's time zone
   */
  at: string;
  solve?: SolveRequest | null;
  what_if?: boolean;
  /**
   * The version that its sender saw. It then overwrites no later decision
   */
  based_on?: number | null;
  /**
   * A remedy's events have this, and never make each other stale
   */
  of_remedy?: string | number | null;
  type: "plant_change";
  calendars?: {
    [k: string]: CalendarFields;
  };
  /**
   * @maxItems 2000
   */
  resources?: ResourceRequest[];
  /**
   * @maxItems 2000
   */
  machines?: MachineRequest[];
  /**
   * For any of the `machines`, another whose open work it can do too
   */
  like?: {
    [k: string]: string | number;
  };
  rename?: Renames;
  remove?: Removals;
  /**
   * As in a new shop, from now on
   */
  progress?: "assumed" | "reported" | null;
}
export interface ResourceRequest {
  id: string | number;
  capacity?: number | CrewRequest[];
  calendar?: string | number | null;
  stays?: boolean;
  /**
   * @maxItems 100
   */
  skills?: (string | number)[];
}
/**
 * Each maps old names to new ones.
 */
export interface Renames {
  calendars?: {
    [k: string]: string | number;
  };
  resources?: {
    [k: string]: string | number;
  };
  machines?: {
    [k: string]: string | number;
  };
}
export interface Removals {
  /**
   * @maxItems 200
   */
  calendars?: (string | number)[];
  /**
   * @maxItems 2000
   */
  resources?: (string | number)[];
  /**
   * @maxItems 2000
   */
  machines?: (string | number)[];
  /**
   * Orders keep their copies
   *
   * @maxItems 10000
   */
  products?: (string | number)[];
}
/**
 * `request` is the JSON body that the file stands for, and `columns` tells what each heading was read as.
 */
export interface Preview {
  request: {
    [k: string]: unknown;
  };
  notes: string[];
  messages: Message[];
  columns: {
    [k: string]: string | null;
  };
  understood: Understanding;
}
/**
 * What Reshop has made of a file's orders, and what it would like to be told.
 */
export interface Understanding {
  orders: number;
  steps_to_do: number;
  steps_done: number;
  on_hold: string[];
  left_out: LeftOut[];
  centres: Centre[];
  unknown_words: {
    [k: string]: string[];
  };
  without_unit: string[];
  has_due_dates_alone: boolean;
  due_time: string | null;
  materials?: MaterialCounts;
}
export interface ProductBody {
  id: string;
  operations?: OperationBody[];
  routings?: RoutingBody[];
}
export interface ProductChange {
  id: string | number;
  /**
   * RFC 3339; without an offset, in the shop's time zone
   */
  at: string;
  solve?: SolveRequest | null;
  what_if?: boolean;
  /**
   * The version that its sender saw. It then overwrites no later decision
   */
  based_on?: number | null;
  /**
   * A remedy's events have this, and never make each other stale
   */
  of_remedy?: string | number | null;
  type: "product_change";
  product: ProductRequest;
}
export interface ProductRequest {
  id: string | number;
  operations?: OperationRequest[] | null;
  routings?: RoutingRequest[] | null;
}
export interface ProductList {
  products: string[];
}
export interface ProductView {
  product: ProductBody;
  chances: {
    [k: string]: number;
  };
}
export interface Progress {
  id: string | number;
  /**
   * RFC 3339; without an offset, in the shop's time zone
   */
  at: string;
  solve?: SolveRequest | null;
  what_if?: boolean;
  /**
   * The version that its sender saw. It then overwrites no later decision
   */
  based_on?: number | null;
  /**
   * A remedy's events have this, and never make each other stale
   */
  of_remedy?: string | number | null;
  type: "operation_started" | "operation_finished";
  job: string | number;
  operation: string | number;
  /**
   * Default: the one in the schedule
   */
  machine?: string | number | null;
  who?: (string | number)[] | null;
  /**
   * In an oven: it does not hold for the other steps of the load
   */
  alone?: boolean;
  /**
   * In an oven: the other steps that it holds for, in place of the planned load
   */
  load?: LoadedStep[] | null;
  /**
   * All the good pieces that this step has made so far
   */
  quantity_done?: number | null;
  /**
   * All the pieces that it has lost so far
   */
  scrap?: number | null;
}
export interface Promise1 {
  job: string;
  due: string;
  can_be_saved: boolean;
  reason: Reason;
}
export interface Pulse {
  state: string;
  run: string | null;
  handouts: number;
  failing_connections: ConnectionView[];
  server_time: string;
}
export interface PurchaseBody {
  id: string;
  material: string;
  quantity: number;
  expected: string;
}
export interface PurchaseChange {
  id: string | number;
  /**
   * RFC 3339; without an offset, in the shop's time zone
   */
  at: string;
  solve?: SolveRequest | null;
  what_if?: boolean;
  /**
   * The version that its sender saw. It then overwrites no later decision
   */
  based_on?: number | null;
  /**
   * A remedy's events have this, and never make each other stale
   */
  of_remedy?: string | number | null;
  type: "purchase_change";
  purchase: PurchaseRequest;
}
export interface PurchaseReceived {
  id: string | number;
  /**
   * RFC 3339; without an offset, in the shop's time zone
   */
  at: string;
  solve?: SolveRequest | null;
  what_if?: boolean;
  /**
   * The version that its sender saw. It then overwrites no later decision
   */
  based_on?: number | null;
  /**
   * A remedy's events have this, and never make each other stale
   */
  of_remedy?: string | number | null;
  type: "purchase_received";
  purchase: string | number;
  /**
   * Default: all that is on order. What is left stays so
   */
  quantity?: number | null;
}
export interface Quotes {
  made: number;
  kept: number;
}
/**
 * For an event that starts no run.
 */
export interface Receipt {
  event: string;
  run: null;
  version: number | null;
  warnings: string[];
  messages: Message[];
  counts?: {
    [k: string]: number;
  };
}
export interface Remedies {
  remedies: RemedyView[];
  notes: string[];
  messages: Message[];
}
export interface RemedyView {
  kind: "priority" | "overtime" | "split" | "expedite" | "due_date";
  events: {
    [k: string]: unknown;
  }[];
  overtime: number;
  saved: string[];
  newly_late: string[];
  later: Delay[];
  edits: number;
  on_time_chance?: {
    [k: string]: number;
  };
  promises: Promise1[];
  purchases?: Chase[];
}
export interface Remedy {
  id: string | number;
  /**
   * RFC 3339; without an offset, in the shop's time zone
   */
  at: string;
  solve?: SolveRequest | null;
  what_if?: boolean;
  /**
   * The version that its sender saw. It then overwrites no later decision
   */
  based_on?: number | null;
  /**
   * A remedy's events have this, and never make each other stale
   */
  of_remedy?: string | number | null;
  type: "remedy";
  /**
   * @minItems 1
   * @maxItems 10000
   */
  events: (Overtime | JobChange | JobSplit | PurchaseChange | ScheduleChange)[];
}
export interface ScheduleChange {
  id: string | number;
  /**
   * RFC 3339; without an offset, in the shop's time zone
   */
  at: string;
  solve?: SolveRequest | null;
  what_if?: boolean;
  /**
   * The version that its sender saw. It then overwrites no later decision
   */
  based_on?: number | null;
  /**
   * A remedy's events have this, and never make each other stale
   */
  of_remedy?: string | number | null;
  type: "schedule_change";
  /**
   * @maxItems 100000
   */
  schedule: PlacementRequest[];
  /**
   * No run makes an order late, until an event that is no report
   */
  protect?: boolean;
  /**
   * A `remedy` that no longer does this is stale
   */
  expected?: ExpectedEffect | null;
}
export interface RemedyRequest {
  solve?: SolveRequest;
  /**
   * Default: all late orders
   */
  jobs?: (string | number)[] | null;
}
export interface ReportRequest {
  job: string | number;
  operation: string | number;
  /**
   * The last three are what a list said of it
   */
  report: "started" | "progress" | "paused" | "resumed" | "finished" | "open" | "running" | "done";
  /**
   * RFC 3339; without an offset, in the shop's time zone
   */
  at: string;
  machine?: string | number | null;
  remaining?: number | string | null;
  quantity_done?: number | null;
  scrap?: number | null;
  /**
   * When it had begun by the plan, if that was not reported
   */
  start?: string | null;
  /**
   * Of a pause
   */
  until?: string | null;
  who?: (string | number)[] | null;
}
export interface ResourceChange {
  id: string | number;
  /**
   * RFC 3339; without an offset, in the shop's time zone
   */
  at: string;
  solve?: SolveRequest | null;
  what_if?: boolean;
  /**
   * The version that its sender saw. It then overwrites no later decision
   */
  based_on?: number | null;
  /**
   * A remedy's events have this, and never make each other stale
   */
  of_remedy?: string | number | null;
  type: "resource_change";
  resource: ResourceRequest;
}
export interface ResourceView {
  id: string;
  capacity: number | CrewView[];
  calendar: string | null;
  stays: boolean;
  skills?: string[];
}
export interface Results {
  finished_orders: number;
  estimated_orders: number;
  late_orders: number;
  weighted_tardiness: number;
  start: string;
  end: string;
  lead_time: LeadTimes | null;
  quotes: Quotes;
  weeks: Week[];
  machines: Performance[];
  groups: Performance[];
}
export interface Week {
  finished_orders: number;
  estimated_orders: number;
  late_orders: number;
  weighted_tardiness: number;
  week: string;
}
export interface Retraction {
  id: string | number;
  /**
   * RFC 3339; without an offset, in the shop's time zone
   */
  at: string;
  solve?: SolveRequest | null;
  what_if?: boolean;
  /**
   * The version that its sender saw. It then overwrites no later decision
   */
  based_on?: number | null;
  /**
   * A remedy's events have this, and never make each other stale
   */
  of_remedy?: string | number | null;
  type: "retraction";
  event?: string | number | null;
  /**
   * Of that event, if several CloudEvents share its id
   */
  source?: string | number | null;
  /**
   * The version that a commit made
   */
  version?: number | null;
}
export interface RouteRequest {
  /**
   * A machine, a group or `*`
   */
  from: string | number;
  to: string | number;
  /**
   * In the shop's time unit, or ISO 8601
   */
  duration: number | string;
}
export interface RuleView {
  from: string;
  to: string;
  duration: number;
}
export interface RunPage {
  next: string | null;
  runs: RunView[];
}
export interface RunView {
  id: string;
  shop: string;
  status: "queued" | "running" | "done" | "failed" | "cancelled" | "superseded";
  effective_at: string;
  decide_by: string;
  progress: number;
  event: string | null;
  what_if: boolean;
  solve: {
    [k: string]: unknown;
  };
  warnings: string[];
  messages: Message[];
  error: string | null;
  superseded_by: string | null;
  committed: Committed | null;
  by: string | null;
  created_at: string;
  finished_at: string | null;
  counts?: {
    [k: string]: number;
  };
}
export interface RunRequest {
  solve?: SolveRequest;
}
export interface ScheduleView {
  version: number;
  at: string;
  gantt: Gantt;
  edits?: Edit[];
  warnings?: string[];
  messages?: Message[];
}
export interface ShopPage {
  next: string | null;
  shops: ShopSummary[];
}
export interface ShopSummary {
  id: string;
  version: number;
}
export interface ShopRequest {
  id: string | number;
  /**
   * Default: the schedule's first start, or now
   */
  start?: string | null;
  timezone?: string;
  time_unit?: "second" | "minute" | "hour";
  clock?: "event" | "wall";
  /**
   * Whether unreported work runs as planned
   */
  progress?: "assumed" | "reported";
  /**
   * Default 0; 5 minutes with the wall clock
   */
  decision_time?: number | string | null;
  calendars?: {
    [k: string]: CalendarRequest;
  };
  /**
   * @maxItems 2000
   */
  machines?: MachineRequest[];
  /**
   * @maxItems 2000
   */
  resources?: ResourceRequest[];
  /**
   * @maxItems 10000
   */
  transport?: RouteRequest[];
  /**
   * @maxItems 200000
   */
  materials?: MaterialRequest[];
  /**
   * What is on order
   *
   * @maxItems 100000
   */
  purchases?: PurchaseRequest[];
  /**
   * @maxItems 10000
   */
  products?: ProductRequest[];
  /**
   * @maxItems 100000
   */
  jobs?: JobRequest[];
  schedule?: PlacementRequest[] | null;
  /**
   * For a shop that is under way
   */
  standing?: StandingRequest | null;
  solve?: SolveRequest;
  /**
   * For every run that does not name them
   */
  defaults?: SolveRequest | null;
}
export interface StandingRequest {
  /**
   * The shop's clock. Default: its start
   */
  now?: string | null;
  /**
   * @maxItems 10000
   */
  hours_changes?: HoursRequest[];
  /**
   * @maxItems 100000
   */
  breakdowns?: BreakdownRequest[];
  /**
   * @maxItems 500000
   */
  reports?: ReportRequest[];
  /**
   * @maxItems 100000
   */
  pins?: PinRequest[];
  /**
   * @maxItems 200000
   */
  work?: StatusRequest[];
  /**
   * @maxItems 100000
   */
  splits?: SplitRequest[];
  /**
   * @maxItems 100000
   */
  former_resources?: FormerResourceRequest[];
  /**
   * @maxItems 500000
   */
  former_machines?: FormerMachineRequest[];
  /**
   * @maxItems 500000
   */
  taken?: TakenRequest[];
  /**
   * @maxItems 200000
   */
  owed?: OwedRequest[];
}
/**
 * Work that has `begun` or was `interrupted` gives its place; `blocked` work its last machine and start.
 */
export interface StatusRequest {
  job: string | number;
  /**
   * None for `pending` and `cancelled`, which are said of a job
   */
  operation?: string | number | null;
  status: "begun" | "interrupted" | "blocked" | "pending" | "cancelled";
  machine?: string | number | null;
  setup_start?: string | null;
  start?: string | null;
  end?: string | null;
}
export interface SplitRequest {
  job: string | number;
  /**
   * The order under whose id the ERP lists this job's pieces
   */
  split_from: string | number;
}
/**
 * What a step took, if its `uses` no longer say so. A part that was split off a begun step takes 0.
 */
export interface TakenRequest {
  job: string | number;
  operation: string | number;
  material: string | number;
  quantity: number;
}
export interface ShopView {
  id: string;
  version: number;
  start: string;
  timezone: string;
  time_unit: "second" | "minute" | "hour";
  clock: "event" | "wall";
  progress: "assumed" | "reported";
  now: string;
  decision_time: number;
  defaults: {
    [k: string]: unknown;
  };
  objective:
    | "makespan"
    | "total_flow_time"
    | "max_workload"
    | "total_workload"
    | "weighted_tardiness"
    | "late_orders"
    | "delivery";
  pending_jobs: string[];
  run: string | null;
  notes?: string[];
  messages?: Message[];
  calendars?: {
    [k: string]: CalendarView;
  };
  machines?: MachineView[];
  resources?: ResourceView[];
  transport?: RuleView[];
  hours_changes?: HoursChangeView[];
  jobs?: JobBody[];
  products?: ProductBody[];
  materials?: MaterialBody[];
  purchases?: PurchaseBody[];
}
export interface Shortage {
  material: string;
  quantity: number;
  needed_by: string;
  order_by: string | null;
  jobs: string[];
}
export interface Shortages {
  shortages: Shortage[];
}
export interface StockCount {
  id: string | number;
  /**
   * RFC 3339; without an offset, in the shop's time zone
   */
  at: string;
  solve?: SolveRequest | null;
  what_if?: boolean;
  /**
   * The version that its sender saw. It then overwrites no later decision
   */
  based_on?: number | null;
  /**
   * A remedy's events have this, and never make each other stale
   */
  of_remedy?: string | number | null;
  type: "stock_count";
  material: string | number;
  /**
   * What was free at that time
   */
  quantity: number;
}
export interface Unpinning {
  id: string | number;
  /**
   * RFC 3339; without an offset, in the shop's time zone
   */
  at: string;
  solve?: SolveRequest | null;
  what_if?: boolean;
  /**
   * The version that its sender saw. It then overwrites no later decision
   */
  based_on?: number | null;
  /**
   * A remedy's events have this, and never make each other stale
   */
  of_remedy?: string | number | null;
  type: "unpin";
  job: string | number;
  operation: string | number;
  /**
   * Default: the one in the schedule
   */
  machine?: string | number | null;
}
export interface VersionPage {
  next: string | null;
  versions: VersionView[];
}
export interface VersionView {
  version: number;
  at: string;
  cause: {
    [k: string]: unknown;
  };
  by: string | null;
  created_at: string;
  retracted_by: string | null;
}
export interface WhichLists {
  /**
   * Default: all
   *
   * @maxItems 2000
   */
  machine?: (string | number)[];
  /**
   * Only work that starts before then. Default: all
   */
  to?: string | null;
  /**
   * With `at`, from a reply: just the lists that it had
   */
  revision?: number | null;
  at?: string | null;
}
export interface ProblemCause {
  pointer: string;
  detail: string;
  code?: string;
  values?: {
    [k: string]: unknown;
  };
}
/**
 * What an option of an import must settle.
 */
export interface Question {
  option: string;
  column: string;
  word: string | null;
}
export interface Problem {
  type: string;
  title: string;
  status: number;
  detail: string;
  errors: ProblemCause[];
  values?: {
    [k: string]: unknown;
  };
  run?: string;
  location?: string;
  columns?: {
    [k: string]: string | null;
  };
  questions?: Question[];
  faulty_orders?: string[];
}
