// The plant while it is edited. It is plain data, so that it can be kept and merged with a colleague's change.
// Its parts refer to each other by keys, and not by names, so that each can be renamed.

type ByKey<Thing> = Record<string, Thing>;
type During = Api.NeedBody["during"];
type Claim = { amount: number; during: During };
type Equipment = Pick<Shop, "calendars" | "machines" | "resources">;

type Shift = { name: string; weekly: Api.ShiftView[] | null };
/** It closes every shift, except those that it spares. */
type Holiday = { start: string; end: string; spares: string[] };
/** `people` are by shift, and `calendar` limits them all. */
type Crew = { name: string; people: ByKey<number>; during: During; skills: string[]; calendar: string | null };
type Tool = { name: string; count: number; calendar: string | null };
/** A machine that is in no group is its own centre. */
type Centre = { name: string; isAGroup: boolean };

type Station = {
  name: string;
  centre: string;
  otherGroups: string[];
  shifts: ByKey<boolean>;
  /** By crew or tool. */
  needs: ByKey<Claim[]>;
  skills: Api.NeedBody[];
  setups: Api.ChangeoverView[];
  outside: boolean;
  lead_time: number;
  lead_days: number;
  efficiency: number;
  batch_capacity: number | null;
};

type Plant = {
  progress: Shop["progress"];
  shifts: ByKey<Shift>;
  holidays: ByKey<Holiday>;
  crews: ByKey<Crew>;
  tools: ByKey<Tool>;
  centres: ByKey<Centre>;
  machines: ByKey<Station>;
};

/** What a section of the form is given. `base` is the plant as it is stored, and `minute` one in the shop's unit. */
type PlantForm = { plant: Plant; base: Plant; minute: number; changed: (focusOn?: string) => void };
