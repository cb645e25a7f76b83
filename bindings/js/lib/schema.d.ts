// Written by scripts/package_types.py from the engine's schema. Do not edit.

export type Activity =
  | "pull_out"
  | "trip"
  | "deadhead"
  | "pull_in"
  | "layover"
  | "sign_on"
  | "travel"
  | "wait"
  | "break"
  | "split"
  | "sign_off";
export type Agreement =
  | {
      work: WorkRules;
    }
  | {
      austrian: AustrianRules;
    };
/**
 * The fields of `ReadOptions` that are a second way to settle some questions.
 */
export type Alternative = "depot_hours" | "ignore" | "ignore_rest" | "reblock";
/**
 * When a driver takes breaks. One may interrupt driving or waiting, but not service.
 */
export type BreakRule =
  | {
      in_windows: {
        breaks: BreakOutline[];
        /**
         * Whether a break may lie before the route begins, or after it ends.
         */
        may_be_off_duty?: boolean;
      };
    }
  | {
      after_work: {
        /**
         * How long each takes.
         */
        length: number;
        /**
         * The most driving and service without one.
         */
        work: number;
      };
    };
export type Collections = "anywhere" | "backhauls" | "backhauls_after_delivery";
export type DecimalMark = "point" | "comma";
export type Format =
  "csv" | "xlsx" | "sheets" | "map" | "timeline" | "geojson" | "tods" | "sol" | "vroom" | "tods-zip" | "gpx";
export type NoteKind = "warning" | "remark";
/**
 * Notes, with the warnings first.
 */
export type Notes = Note[];
export type Pin = "first" | "last";
export type Stage =
  | {
      done: {
        next: Onward;
        /**
         * The id of the depot at which the vehicle reloaded just before it, if it did.
         */
        reload?: string | null;
        /**
         * When its service starts.
         */
        starts: number;
      };
    }
  | {
      aboard: string;
    }
  | "open";
export type Onward = "anywhere" | "depot" | "nowhere";
export type Rounding = "tenths" | "exact" | "integer" | "thousandths";
/**
 * Where a vehicle's route ends.
 */
export type RouteEnd =
  | "start"
  | "last_stop"
  | {
      depot: string;
    };
export type Positions = "plane" | "globe" | "sketch";
/**
 * The kinds of vehicle that have roads of their own, from the largest. A bus counts as a lorry.
 */
export type RoadUser = "lorry" | "van" | "bicycle";
export type Kind = "routing" | "duties";
export type Method = "full" | "root" | "paper";
export type RouteLimit = "stops" | "distance" | "driving" | "trips";
export type Policy =
  | "agent"
  | "be1"
  | "be2"
  | "be3"
  | "bn"
  | "bp"
  | "random"
  | "exact"
  | "bandit"
  | "staged"
  | "auto"
  | "guided"
  | "work"
  | "own";
export type Status = "optimal" | "feasible" | "infeasible" | "unknown";
export type TimeUnit = "seconds" | "minutes" | "hours" | "days" | "clock";

export interface Definitions {
  Activity?: Activity;
  Agreement?: Agreement;
  Alternative?: Alternative;
  AustrianRules?: AustrianRules;
  Block?: Block;
  Blocks?: Blocks;
  BreakClock?: BreakClock;
  BreakOutline?: BreakOutline;
  BreakRule?: BreakRule;
  BreakWindow?: BreakWindow;
  BusCall?: BusCall;
  BusInput?: BusInput;
  BusPlace?: BusPlace;
  BusTrip?: BusTrip;
  ClockChange?: ClockChange;
  Collections?: Collections;
  DecimalMark?: DecimalMark;
  Details?: Details;
  DutyType?: DutyType;
  Fault?: Fault;
  FeedIds?: FeedIds;
  FeedTrip?: FeedTrip;
  Format?: Format;
  InstanceData?: InstanceData;
  Kind?: Kind;
  LatenessOutline?: LatenessOutline;
  Method?: Method;
  Metric?: Metric;
  MomentOptions?: MomentOptions;
  Movement?: Movement;
  Notation?: Notation;
  Note?: Note;
  NoteKind?: NoteKind;
  Notes?: Notes;
  Obstacle?: Obstacle;
  Onward?: Onward;
  Overtime?: Overtime;
  OwnTimesOutline?: OwnTimesOutline;
  PeriodInput?: PeriodInput;
  Piece?: Piece;
  Pin?: Pin;
  Place?: Place;
  PlaceName?: PlaceName;
  PlannedBlock?: PlannedBlock;
  PlannedDuty?: PlannedDuty;
  PlannedRoute?: PlannedRoute;
  PlannedTask?: PlannedTask;
  PlannedVisit?: PlannedVisit;
  Policy?: Policy;
  Positions?: Positions;
  PreferenceOutline?: PreferenceOutline;
  ProfileInput?: ProfileInput;
  Progress?: Progress;
  ReadOptions?: ReadOptions;
  ReloadRule?: ReloadRule;
  Remarks?: Remarks;
  Report?: Report;
  RoadUser?: RoadUser;
  Rounding?: Rounding;
  RouteEnd?: RouteEnd;
  RouteLimit?: RouteLimit;
  RoutingInput?: RoutingInput;
  Rules?: Rules;
  RunCutInput?: RunCutInput;
  ShipmentOutline?: ShipmentOutline;
  SolveOptions?: SolveOptions;
  Stage?: Stage;
  Status?: Status;
  StopOutline?: StopOutline;
  StopProgress?: StopProgress;
  StreetData?: StreetData;
  Task?: Task;
  Ties?: Ties;
  TimeUnit?: TimeUnit;
  TimetableInput?: TimetableInput;
  Total?: Total;
  TrafficInput?: TrafficInput;
  TripOutline?: TripOutline;
  UnderWayInput?: UnderWayInput;
  VehicleOutline?: VehicleOutline;
  Verdict?: Verdict;
  VroomIds?: VroomIds;
  VroomTask?: VroomTask;
  WorkRules?: WorkRules;
}
/**
 * The rules under which duties are cut from blocks. Times and costs are whole minutes.
 */
export interface WorkRules {
  /**
   * Where breaks may be taken, beside the garage; empty for anywhere.
   */
  break_places?: string[];
  /**
   * The least wait between two pieces, beside travel.
   */
  change_buffer: number;
  change_penalty: number;
  driving_break?: BreakClock | null;
  max_driving: number;
  sign_off: number;
  sign_on: number;
  /**
   * Where the figures come from.
   */
  source?: string;
  /**
   * From this wait on, a gap between pieces is a split.
   */
  split_from: number;
  types: DutyType[];
  /**
   * From this wait on, a shorter gap may be unpaid.
   */
  unpaid_from: number;
  work_break?: BreakClock | null;
  work_rules_version: number;
}
/**
 * A limit on driving or on work, and the breaks that start it anew.
 */
export interface BreakClock {
  after: number;
  layovers_count: boolean;
  /**
   * Each is the least lengths of its parts, in order.
   */
  patterns: number[][];
}
export interface DutyType {
  earliest_start?: number | null;
  fixed_cost?: number;
  guarantee?: number;
  latest_end?: number | null;
  latest_start?: number | null;
  max_count?: number | null;
  max_percent?: number | null;
  max_piece?: number | null;
  max_pieces: number;
  /**
   * A type that allows splits needs one.
   */
  max_splits?: number;
  max_spread: number;
  /**
   * The most of its gaps, other than splits, that goes unpaid.
   */
  max_unpaid?: number;
  max_work: number;
  min_count?: number | null;
  min_percent?: number | null;
  name: string;
  overtime_after?: number;
  overtime_percent?: number;
  /**
   * What each duty costs by which those four are missed. Without it, they must be kept.
   */
  quota_penalty?: number | null;
  split_pay_percent?: number;
  split_penalty?: number;
  spread_premium_after?: number;
  spread_premium_percent?: number;
}
/**
 * What the file gives for each place.
 */
export interface AustrianRules {
  /**
   * The time that a change of bus takes there.
   */
  change: number[];
  sign_off: number[];
  sign_on: number[];
}
/**
 * One stay of a bus away from the garage.
 */
export interface Block {
  /**
   * Counted from 0. Blocks that do not overlap may share one.
   */
  bus: number;
  /**
   * A bus that goes out twice may do so under one name.
   */
  name: string;
  /**
   * The agency and mode, which a driver keeps to.
   */
  operator: number;
}
/**
 * The buses' day, as plain data.
 */
export interface Blocks {
  blocks: Block[];
  garage?: number | null;
  /**
   * The relief points come first.
   */
  places: Place[];
  /**
   * Task `i` is node `i + 1`.
   */
  tasks: Task[];
}
export interface Place {
  /**
   * How often a bus arrives there in the day.
   */
  calls: number;
  /**
   * Whether a break may be taken there.
   */
  has_facilities: boolean;
  /**
   * That of its busiest stop in a feed, and otherwise its name.
   */
  id: string;
  is_relief_point: boolean;
  name: string;
  /**
   * Longitude and latitude.
   *
   * @minItems 2
   * @maxItems 2
   */
  position?: [unknown, unknown] | null;
}
/**
 * A part of a block that one driver must take whole. Its movements leave no moment out.
 */
export interface Task {
  block: number;
  end: number;
  from: number;
  id: string;
  /**
   * The place nearest to its middle that could be a relief point too.
   */
  midway?: number | null;
  movements: Movement[];
  start: number;
  to: number;
}
/**
 * Something that a bus does, or the part of a trip between two relief points.
 */
export interface Movement {
  activity: Activity;
  end: number;
  from: number;
  /**
   * @minItems 2
   * @maxItems 2
   */
  is_mid_trip: [boolean, boolean];
  line: string;
  start: number;
  /**
   * The feed's ids of the stops at its two ends.
   *
   * @minItems 2
   * @maxItems 2
   */
  stops: [string, string];
  to: number;
  /**
   * The id of its trip, which an empty run has too.
   */
  trip: string;
}
/**
 * One break.
 */
export interface BreakOutline {
  length: number;
  /**
   * Of each kind of load, the most that may be aboard during it, if that is limited.
   */
  most_load?: (number | null)[];
  /**
   * It starts within one of these, which are in order.
   */
  windows: BreakWindow[];
}
/**
 * When a break can start.
 */
export interface BreakWindow {
  /**
   * Its latest start. Without one it is null, or in Rust infinity.
   */
  closes?: number | null;
  /**
   * Its earliest start.
   */
  opens: number;
}
/**
 * A bus at a place.
 */
export interface BusCall {
  /**
   * The place's id.
   */
  place: string;
  time: number;
}
/**
 * Trips that buses run from a garage. They are chained into blocks, and duties are cut from those. Times are minutes
 * after midnight.
 */
export interface BusInput {
  /**
   * The most drivers.
   */
  drivers?: number | null;
  /**
   * The id of the place where blocks start and end.
   */
  garage: string;
  /**
   * The least minutes between two trips that are chained; by default 3.
   */
  layover?: number | null;
  /**
   * The minutes past which a standing bus goes back to the garage; by default 60.
   */
  longest_stand?: number | null;
  /**
   * With the garage.
   */
  places: BusPlace[];
  /**
   * The ids of the places where drivers are relieved, beside the garage. By default they are suggested.
   */
  reliefs?: string[] | null;
  /**
   * The work rules by their name: us, eu, eu-long or gb. Give this or `rules`.
   */
  rule_set?: string | null;
  rules?: WorkRules | null;
  /**
   * The minutes between any two places, for an empty bus or a driver without one. Give this or `transfers`.
   */
  transfer?: number | null;
  /**
   * The same from each of the places to each. Where there is no way it is null, or in Rust infinity.
   */
  transfers?: (number | null)[][] | null;
  trips: BusTrip[];
}
/**
 * A place at which buses call.
 */
export interface BusPlace {
  id: string;
  /**
   * What it is shown as; by default its id.
   */
  name?: string;
  /**
   * Its longitude and latitude, for the map.
   *
   * @minItems 2
   * @maxItems 2
   */
  position?: [unknown, unknown] | null;
}
/**
 * One trip of a line.
 */
export interface BusTrip {
  /**
   * The trips of one block stay on one bus. Those without a block are chained.
   */
  block?: string;
  /**
   * Its first and its last, and between those any at which a driver could be relieved.
   */
  calls: BusCall[];
  id: string;
  line?: string;
}
/**
 * A change of the clocks during the planned day. A plan counts the minutes that really pass, and so must be shown by this.
 */
export interface ClockChange {
  /**
   * The minutes by which the clocks are ahead of the plan's, before that moment and from then on.
   *
   * @minItems 2
   * @maxItems 2
   */
  ahead: [number, number];
  /**
   * In the plan's minutes.
   */
  at: number;
}
export interface Details {
  /**
   * By the id of a stop or trip, its cell under each title.
   */
  cells?: {
    [k: string]: string[];
  };
  clock_change?: ClockChange | null;
  /**
   * The day that is planned, as `YYYY-MM-DD`, where the file names one.
   */
  date?: string | null;
  /**
   * Those of the titles that drivers see. The others stay in the office.
   */
  for_drivers?: string[];
  /**
   * Whether the ids are only the numbers of the table's rows, and so do not last.
   */
  ids_count_rows?: boolean;
  titles?: string[];
}
/**
 * One thing that is wrong with an input.
 */
export interface Fault {
  /**
   * Another field that can.
   */
  alternative: Alternative | null;
  /**
   * What is wrong there.
   */
  cause: string;
  /**
   * The name of the column.
   */
  column: string | null;
  /**
   * The line, or a sheet's row, counted from 1.
   */
  line: number | null;
  /**
   * The field of `ReadOptions` that can settle it.
   */
  option: string | null;
  /**
   * The file within a feed, or the matrix, that the fault is in.
   */
  part: string | null;
  /**
   * The sheet of a workbook that the fault is on.
   */
  sheet: string | null;
}
/**
 * How the feed itself names what was read from it.
 */
export interface FeedIds {
  /**
   * The id of one of its agencies, which may be empty.
   */
  agency?: string;
  /**
   * The service day, as `YYYYMMDD`.
   */
  date?: string;
  /**
   * Whether there is a garage that is none of its stops.
   */
  lacks_garage?: boolean;
  /**
   * By our id, which for a trip that repeats has its start in it.
   */
  trips?: {
    [k: string]: FeedTrip;
  };
}
export interface FeedTrip {
  /**
   * Its block, which may be empty.
   */
  block: string;
  /**
   * Whether it runs at a headway. All its runs share its id, and so cannot be given blocks of their own.
   */
  repeats: boolean;
  service: string;
  /**
   * Its first and last stop.
   *
   * @minItems 2
   * @maxItems 2
   */
  stops: [string, string];
  trip: string;
}
/**
 * A problem for Colgen Lab. It has exactly one of `routes`, `timetable`, `buses` and `run_cut`.
 */
export interface InstanceData {
  /**
   * Where an editor finds this schema. It is not read.
   */
  $schema?: string | null;
  buses?: BusInput | null;
  /**
   * The version of this format.
   */
  instance_version: number;
  remarks?: Remarks;
  routes?: RoutingInput | null;
  run_cut?: RunCutInput | null;
  streets?: StreetData | null;
  timetable?: TimetableInput | null;
}
/**
 * What a file says beside the problem itself. No plan's cost depends on it.
 */
export interface Remarks {
  /**
   * Whether a table has orders that no vehicle can carry, and that could be split.
   */
  can_split_orders?: boolean;
  details?: Details;
  feed?: FeedIds | null;
  /**
   * Whether times are real ones, and nothing limits the length of some driver's day.
   */
  lacks_hours?: boolean;
  /**
   * The customers or trips that no plan can hold, where the user asked for the rest to be planned.
   */
  left_out?: Obstacle[];
  notes?: Notes;
  /**
   * On a day under way, the names of the vehicles that have broken down before their first stop.
   */
  out_of_service?: string[];
  /**
   * Whether `.sol` files give each id less one, as they do for VRPLIB instances.
   */
  solutions_count_from_zero?: boolean;
  vroom?: VroomIds | null;
}
/**
 * One reason why an instance has no plan.
 */
export interface Obstacle {
  /**
   * The customer or trip at fault, if it is one alone.
   */
  id?: string | null;
  /**
   * The reason, with its figures.
   */
  message: string;
}
/**
 * One thing that the user should know about how an instance was made.
 */
export interface Note {
  kind: NoteKind;
  /**
   * In whole sentences.
   */
  text: string;
}
/**
 * What VROOM's output repeats of its input.
 */
export interface VroomIds {
  /**
   * Whether the instance's distances are the file's own, or estimates, in km.
   */
  has_distances?: boolean;
  /**
   * How many figures the file's amounts have.
   */
  kinds_of_load?: number;
  /**
   * The row of the file's matrices for each stop or depot, by its id.
   */
  location_indices?: {
    [k: string]: number;
  };
  /**
   * The file's matrix of distances, where the instance has its matrix of costs in their place.
   */
  metres?: number[][];
  /**
   * The file's second at which times begin.
   */
  origin?: number;
  tasks?: {
    [k: string]: VroomTask;
  };
  /**
   * By its name, each vehicle's description, and the id and the description of each of its breaks.
   */
  vehicles?: {
    /**
     * @minItems 2
     * @maxItems 2
     */
    [k: string]: [unknown, unknown];
  };
}
export interface VroomTask {
  /**
   * What is delivered there, and what is collected, as the file gives them. Either may be empty.
   *
   * @minItems 2
   * @maxItems 2
   */
  amounts?: [number[], number[]];
  priority?: number;
  /**
   * The seconds of its service that the file calls setup.
   */
  setup?: number;
}
/**
 * Stops and the vehicles that serve them. Distances, times, loads and costs are in units of your choice.
 */
export interface RoutingInput {
  collections?: Collections;
  /**
   * At least one. Their windows are their hours, and their service is the time for loading.
   */
  depots: StopOutline[];
  /**
   * From each place to each, over the depots and then the stops. Where there is no road it is null, or in Rust infinity.
   */
  distances?: (number | null)[][] | null;
  /**
   * How distances and times follow from positions, where no matrix gives them. By default both are straight lines.
   */
  estimate?: Metric | null;
  /**
   * At least one type of vehicle.
   */
  fleet: VehicleOutline[];
  /**
   * The most vehicles of all types together.
   */
  most_vehicles?: number | null;
  notation?: Notation;
  /**
   * The roads of the vehicles that name a profile. The others travel as above.
   */
  profiles?: ProfileInput[];
  /**
   * Whether the plan may leave out as few stops as it must, where the fleet cannot serve all.
   */
  serve_most?: boolean;
  /**
   * For compact routes: what a unit of distance costs, in a straight line from each stop to the centre of its route.
   */
  spread_cost?: number | null;
  /**
   * The customers.
   */
  stops: StopOutline[];
  /**
   * The same for travel times. Without them, those follow from the distances at the speed of the estimate.
   */
  times?: (number | null)[][] | null;
  traffic?: TrafficInput | null;
  under_way?: UnderWayInput | null;
}
/**
 * A stop in the instance's units.
 */
export interface StopOutline {
  /**
   * The latest start of service; without one it is null, or in Rust infinity.
   */
  closes?: number | null;
  /**
   * What it takes of a vehicle's capacity.
   */
  demand?: number;
  /**
   * What it takes of each further capacity.
   */
  further_demands?: number[];
  /**
   * Where it has several windows, the times between them, in order: the end of one, and the start of the next.
   */
  gaps?: [unknown, unknown][];
  /**
   * What plans call it. It lasts from one list to the next, as an order's number does.
   */
  id: string;
  lateness?: LatenessOutline | null;
  /**
   * What it is shown as; by default its id.
   */
  name?: string;
  /**
   * The earliest start of service.
   */
  opens?: number;
  /**
   * Other setup and service times, for some vehicles.
   */
  own_times?: OwnTimesOutline[];
  /**
   * What is collected there for the depot, of each kind of load.
   */
  pickups?: number[];
  /**
   * Whether it must be the first or the last stop of its route.
   */
  pin?: Pin | null;
  preference?: PreferenceOutline | null;
  /**
   * From 0 to 100. Where a plan serves most, the highest sum of these comes before the number of stops.
   */
  priority?: number;
  /**
   * What leaving it out costs; without a prize it must be served.
   */
  prize?: number | null;
  progress?: StopProgress | null;
  /**
   * Loading for its trip begins no earlier.
   */
  release?: number;
  /**
   * How long service takes.
   */
  service?: number;
  /**
   * The time for parking and the like. It comes before the service, unless the vehicle's last call was at the same place.
   */
  setup?: number;
  /**
   * The shipment that begins or ends there.
   */
  shipment?: ShipmentOutline | null;
  /**
   * Stops with the same name here are at one place. Without one, those are that are no distance apart.
   */
  site?: string;
  ties?: Ties;
  /**
   * The names of the vehicles that may serve it; by default all may.
   */
  vehicles?: string[] | null;
  /**
   * Its position from west to east, which may be a longitude. Beside a matrix of distances it may be left out.
   */
  x?: number;
  /**
   * Its position from south to north, which may be a latitude.
   */
  y?: number;
}
/**
 * Service may start after the end of a window, at a cost.
 */
export interface LatenessOutline {
  /**
   * The most that it may be late.
   */
  allowed: number;
  /**
   * What each unit of time costs that it is late.
   */
  cost?: number;
}
/**
 * How long a stop takes with one vehicle, in place of its usual times.
 */
export interface OwnTimesOutline {
  service?: number;
  setup?: number;
  /**
   * The vehicle's name.
   */
  vehicle: string;
}
/**
 * The vehicles that a stop would rather have, such as that of its regular driver.
 */
export interface PreferenceOutline {
  /**
   * What any other vehicle adds to the cost.
   */
  cost: number;
  /**
   * Their names.
   */
  vehicles: string[];
}
/**
 * A stop's part in the plan that is under way.
 */
export interface StopProgress {
  /**
   * The id of the stop before it on its route; empty for the first.
   */
  previous: string;
  stage: Stage;
}
/**
 * One end of a load that goes from one stop to another, on one trip of one vehicle.
 */
export interface ShipmentOutline {
  /**
   * Whether it begins here.
   */
  is_pickup: boolean;
  /**
   * Of each kind of load, the same at both ends.
   */
  loads: number[];
  /**
   * At the pickup, the most time from the end of that to the start of the delivery.
   */
  longest_ride?: number | null;
  /**
   * The same at both ends.
   */
  name: string;
}
/**
 * What a stop has to do with others. Stops are tied by having the same name here, and an empty name ties none.
 */
export interface Ties {
  /**
   * No two stops that have one of these names in common are on one route.
   */
  apart?: string[];
  /**
   * Exactly one of these stops is served, such as a customer's home or its locker.
   */
  one_of?: string;
  /**
   * Among those, a stop comes after all with a lower number.
   */
  sequence?: number | null;
  /**
   * These stops are all on one route, or all left out.
   */
  together?: string;
}
/**
 * How distances and times are estimated from positions.
 */
export interface Metric {
  /**
   * How much longer a road is than the straight line, or than the great circle in km.
   */
  detour?: number;
  rounding?: Rounding;
  /**
   * The distance in 60 units of time. Without it, travel takes as long as the rounded distance.
   */
  speed?: number | null;
}
/**
 * One vehicle, or several that are alike, in the instance's units.
 */
export interface VehicleOutline {
  /**
   * Whether traffic does not slow it, as with a bicycle.
   */
  avoids_traffic?: boolean;
  breaks?: BreakRule | null;
  /**
   * What one carries, if that is limited.
   */
  capacity?: number | null;
  /**
   * When they end. Without an end it is null, or in Rust infinity.
   */
  closes?: number | null;
  /**
   * How many there are, if that is limited.
   */
  count?: number | null;
  /**
   * What a unit of its distance costs.
   */
  distance_cost?: number;
  /**
   * What a unit of time costs on top of that while it drives.
   */
  driving_cost?: number;
  end?: RouteEnd;
  /**
   * What each one that is used adds to the cost.
   */
  fixed_cost?: number;
  /**
   * The same for each further kind of load.
   */
  further_capacities?: (number | null)[];
  /**
   * A shorter route is paid as if it took this long.
   */
  guaranteed_time?: number;
  /**
   * Its route begins no later.
   */
  latest_start?: number | null;
  /**
   * The most of other things that add up along its route.
   */
  limits?: {
    [k: string]: number;
  };
  /**
   * For even days: what the square of its route's duration costs.
   */
  long_day_cost?: number;
  /**
   * The longest that its route may take, with all waiting.
   */
  max_duration?: number | null;
  /**
   * The most travel and service on its route, without waiting.
   */
  max_work?: number | null;
  /**
   * What plans call it. If the fleet has only this type, it may be empty.
   */
  name?: string;
  /**
   * When its hours begin.
   */
  opens?: number;
  overtime?: Overtime | null;
  /**
   * The name of its profile. Without one it takes the instance's own distances and times.
   */
  profile?: string;
  /**
   * Set if it may make several trips.
   */
  reload?: ReloadRule | null;
  /**
   * The same for setup and service at stops.
   */
  service_cost?: number;
  /**
   * How many times as fast as those it is.
   */
  speed_factor?: number;
  /**
   * The id of the depot where it starts. It may be empty where there is only one.
   */
  start?: string;
  /**
   * What a unit of time costs, from the beginning of its route to the end.
   */
  time_cost?: number;
  /**
   * The most distance that it covers in 60 units of time. With kilometres and minutes it is in km/h.
   */
  top_speed?: number | null;
}
/**
 * A premium on long routes.
 */
export interface Overtime {
  /**
   * The duration from which it is paid.
   */
  after: number;
  /**
   * What a unit of time then costs, on top of the usual cost.
   */
  premium: number;
}
/**
 * A call at a depot on the way, which unloads what was collected and loads the next trip.
 */
export interface ReloadRule {
  /**
   * The ids of the depots at which it may; by default the one where the vehicle starts.
   */
  depots?: string[];
  /**
   * Whether it also calls at one of them after its last stop, as a refuse lorry does at a tip. It takes the one on the shortest way home.
   */
  ends_empty?: boolean;
  /**
   * How long it takes; by default the depot's service time.
   */
  time?: number | null;
}
/**
 * The units of an instance.
 */
export interface Notation {
  /**
   * Whether moments are shown as clock times.
   */
  clock?: boolean;
  /**
   * Where a plan spans several dates, each from the first, as `YYYY-MM-DD`. Times count from the first one's midnight.
   */
  dates?: string[];
  /**
   * Such as `km`; empty if it is not known.
   */
  distance_unit?: string;
  /**
   * The unit or the name of each kind of load after the first.
   */
  further_load_units?: string[];
  /**
   * Whether the file's windows end with the latest finish of service, not its latest start.
   */
  latest_finish?: boolean;
  /**
   * Such as `kg`; empty if it is not known.
   */
  load_unit?: string;
  /**
   * Whether times are minutes. Those of benchmark files have no unit.
   */
  minutes?: boolean;
  positions?: Positions;
}
/**
 * The roads of some vehicles.
 */
export interface ProfileInput {
  distances?: (number | null)[][] | null;
  /**
   * This and the next two are as in the instance itself.
   */
  estimate?: Metric | null;
  name?: string;
  /**
   * In an instance with real streets, whose roads these vehicles take. It takes the place of the next three.
   */
  roads?: RoadUser | null;
  times?: (number | null)[][] | null;
  /**
   * What each leg costs on top of its distance and its time.
   */
  tolls?: number[][] | null;
}
/**
 * Speeds by the time of day. A vehicle changes its speed on the way, so leaving later never means arriving earlier.
 */
export interface TrafficInput {
  /**
   * Whether they start anew every 24 hours. Times must then be minutes.
   */
  is_daily?: boolean;
  /**
   * The share that is added to every travel time for safety, such as 0.1.
   */
  margin?: number;
  /**
   * In order. Each lasts until the next starts. The first also holds before it starts, unless they are daily.
   */
  periods?: PeriodInput[];
  /**
   * For each leg, the class of its roads, from 0. Without it, all are of class 0.
   */
  road_classes?: number[][] | null;
}
/**
 * A part of the day.
 */
export interface PeriodInput {
  /**
   * By class of road, a multiple of the usual speed. The last holds for all further classes. By default it is 1.
   */
  speeds?: number[];
  starts?: number;
  /**
   * The travel times in this period, for vehicles without a profile.
   */
  times?: (number | null)[][] | null;
}
/**
 * Set where the day has begun. Each stop's `progress` then says how far it has got.
 */
export interface UnderWayInput {
  /**
   * What it costs if a stop follows another than in the earlier plan.
   */
  change_cost?: number;
  now: number;
}
/**
 * The buses' day, cut into tasks, with the rules for drivers. Times are whole seconds after midnight, and places
 * and blocks are given by their positions in the lists, from 0.
 */
export interface RunCutInput {
  /**
   * Whether a layover before a driver's first trip can be a break. Otherwise a break must follow some driving.
   */
  allows_breaks_first?: boolean;
  buses: Blocks;
  /**
   * The most drivers.
   */
  drivers?: number | null;
  rules: Agreement;
  /**
   * A driver's time without a bus, from each relief point to each; null where there is no way.
   */
  travel: (number | null)[][];
}
/**
 * Real streets, as `colgen convert --streets` takes them from an extract. Routes travel on them.
 */
export interface StreetData {
  /**
   * A project's streets, in base 64.
   */
  map: string;
  rounding?: Rounding;
}
/**
 * Trips that drivers take whole, without buses or a garage. Times are minutes after midnight.
 */
export interface TimetableInput {
  /**
   * The most drivers.
   */
  drivers?: number | null;
  places?: PlaceName[];
  rules?: Rules;
  /**
   * The minutes that a driver needs between any two places. Without this and `transfers`, a driver stays at one place.
   */
  transfer?: number | null;
  /**
   * The same from each of the places to each. Where there is no way it is null, or in Rust infinity.
   */
  transfers?: (number | null)[][] | null;
  /**
   * Their `from` and `to` are the ids of places, or are all empty.
   */
  trips: TripOutline[];
}
/**
 * A place at which trips start or end.
 */
export interface PlaceName {
  id: string;
  /**
   * What it is shown as; by default its id.
   */
  name?: string;
}
/**
 * The rules of a duty, in minutes. Fields left out of a rules file take the paper's values.
 */
export interface Rules {
  /**
   * What a duty costs on top of its working time.
   */
  driver_cost?: number;
  /**
   * The most driving without a break.
   */
  max_continuous_driving?: number;
  /**
   * The most driving in a duty.
   */
  max_driving?: number;
  /**
   * The most trips in a duty, if there is a limit.
   */
  max_trips?: number | null;
  /**
   * The most working time.
   */
  max_working?: number;
  /**
   * A gap of at least this long counts as a break.
   */
  min_break?: number;
  /**
   * The least gap between two trips.
   */
  min_gap?: number;
  /**
   * The least working time, from sign-on to sign-off.
   */
  min_working?: number;
  /**
   * Whether a shorter duty is paid as if it had the least working time. Otherwise it is illegal.
   */
  pays_minimum?: boolean;
  rules_version?: number;
  /**
   * Working time after the last trip.
   */
  sign_off?: number;
  /**
   * Working time before the first trip.
   */
  sign_on?: number;
}
/**
 * A trip, in minutes after midnight.
 */
export interface TripOutline {
  /**
   * When it ends.
   */
  end: number;
  /**
   * Where it starts; empty in a timetable without places.
   */
  from?: string;
  /**
   * Its id in the file.
   */
  id: string;
  /**
   * Its line; empty if the file names none.
   */
  line?: string;
  /**
   * The agency and mode that run it. A driver keeps to one.
   */
  operator?: string;
  /**
   * When it starts.
   */
  start: number;
  /**
   * Where it ends.
   */
  to?: string;
}
/**
 * What has happened on a day under way. These are the options of `colgen solve`.
 */
export interface MomentOptions {
  /**
   * The routes whose vehicles can go no further, counted from 1.
   */
  broken_down?: number[];
  /**
   * What it costs to give a stop another vehicle, or another stop before it; by default a quarter of what a stop costs.
   */
  change_cost?: number | null;
  /**
   * A time such as "10:00", or a figure in the instance's unit, such as 600 minutes.
   */
  now?: (number | string) | null;
}
/**
 * What a driver takes in a row on one bus. Without a garage, each trip is a piece.
 */
export interface Piece {
  /**
   * The name of its block, if there are blocks.
   */
  block: string | null;
  tasks: PlannedTask[];
}
/**
 * A task or a trip.
 */
export interface PlannedTask {
  end: number;
  /**
   * The name of the place where it starts; empty in a timetable without places.
   */
  from: string;
  id: string;
  start: number;
  to: string;
}
/**
 * One stay of a bus away from the garage, in minutes.
 */
export interface PlannedBlock {
  /**
   * Counted from 1. Blocks that do not overlap may share one.
   */
  bus: number;
  end: number;
  name: string;
  start: number;
  /**
   * The ids of its trips, in order.
   */
  trips: string[];
}
/**
 * One driver's day, in minutes.
 */
export interface PlannedDuty {
  /**
   * When each break starts and ends.
   */
  breaks: [unknown, unknown][];
  cost: number;
  driving: number;
  /**
   * Its type, under work rules.
   */
  duty_type: string | null;
  paid: number;
  pieces: Piece[];
  signs_off: number;
  signs_on: number;
  /**
   * The same for each long gap that is no work.
   */
  splits: [unknown, unknown][];
  work: number;
}
/**
 * One vehicle's day, in the instance's units.
 */
export interface PlannedRoute {
  /**
   * When each break starts and ends.
   */
  breaks: [unknown, unknown][];
  cost: number;
  distance: number;
  /**
   * From the start of loading to the end.
   */
  duration: number;
  /**
   * The same for its end; `None` if it ends at its last stop.
   */
  end: string | null;
  /**
   * Whether its vehicle has broken down after its last stop. The way home is then only counted.
   */
  has_broken_down: boolean;
  leaves: number;
  returns: number;
  /**
   * The id of the depot where it starts.
   */
  start: string;
  /**
   * One for each limit of its vehicle.
   */
  totals: Total[];
  /**
   * Its vehicle's name, where the instance lists vehicles.
   */
  vehicle: string | null;
  /**
   * Its stops and reloads, in order.
   */
  visits: PlannedVisit[];
}
/**
 * What a route has of something that its vehicle limits, in the instance's units.
 */
export interface Total {
  limit: RouteLimit;
  most: number;
  used: number;
}
/**
 * A stop on a route, or a reload at a depot.
 */
export interface PlannedVisit {
  arrives: number;
  id: string;
  is_reload: boolean;
  /**
   * How long after the end of its window service starts, or zero.
   */
  late: number;
  leaves: number;
  /**
   * What is aboard as the vehicle leaves, of each kind of load.
   */
  load: number[];
  /**
   * When service starts.
   */
  starts: number;
}
/**
 * The figures of a run so far, in the instance's units.
 */
export interface Progress {
  /**
   * That of the best plan.
   */
  cost: number | null;
  /**
   * The share of the cost that a better plan could save at most.
   */
  gap: number | null;
  /**
   * Iterations of column generation.
   */
  iterations: number;
  /**
   * No plan costs less.
   */
  lower_bound: number | null;
  /**
   * Nodes of the branch-and-price tree.
   */
  nodes: number;
  /**
   * The time since the start.
   */
  seconds: number;
  status: Status;
}
/**
 * What supplies or overrides the content of a file.
 */
export interface ReadOptions {
  /**
   * Whether each trip makes all its deliveries before it collects anything for the depot.
   */
  backhauls?: boolean;
  /**
   * Whether an address whose match is doubtful takes the best one.
   */
  best_matches?: boolean;
  /**
   * The demand of a stop whose row leaves it blank.
   */
  blank_load?: number | null;
  /**
   * The capacity of a vehicle.
   */
  capacity?: number | null;
  /**
   * The capacity of a vehicle for a table's second kind of load.
   */
  capacity2?: number | null;
  /**
   * The same for its third.
   */
  capacity3?: number | null;
  /**
   * Where a table has each column: its header, `#3` for the third, or an empty text for nowhere.
   */
  columns?: {
    [k: string]: string;
  };
  /**
   * For compact routes: what a unit of distance costs from each stop to the centre of its route.
   */
  compact?: number | null;
  /**
   * Keeps only the first customers or trips.
   */
  customers?: number | null;
  /**
   * The service day of a GTFS feed, or the date on the sheets of a table, as `YYYY-MM-DD`.
   */
  date?: string | null;
  /**
   * Where a table's rows belong to different days, the cells of those to plan, such as `Mon-Fri` and `Daily`.
   */
  days?: string[] | null;
  /**
   * Settles whether a table's `1,200` or `1.200` has decimals.
   */
  decimal_mark?: DecimalMark | null;
  /**
   * The id or name of the depot's row, or else its position, as `LAT,LON` or `X,Y`.
   */
  depot?: string | null;
  /**
   * When the depot is open, as in `8:00-18:00`, in place of what its row says.
   */
  depot_hours?: string | null;
  /**
   * How much longer a road is than the straight line.
   */
  detour?: number | null;
  /**
   * The encoding of a text without a byte-order mark, such as `windows-1250`.
   */
  encoding?: string | null;
  /**
   * For even days: what the square of each route's hours costs.
   */
  even_days?: number | null;
  /**
   * By the header of a fleet's column, a header that says what it means, such as `Capacity`. An empty one ignores it.
   */
  fleet_columns?: {
    [k: string]: string;
  };
  /**
   * The text columns that drivers see, on their sheets and in GPX. By default those are addresses, contacts, order
   * numbers, goods and remarks.
   */
  for_drivers?: string[] | null;
  /**
   * Cuts duties from the buses' blocks, which start and end here: a stop's id or name, `LAT,LON`, or `auto` for
   * the place where most trips start and end.
   */
  garage?: string | null;
  /**
   * What 60 units of a route's time cost, waiting included.
   */
  hourly_cost?: number | null;
  /**
   * Columns of a table or its fleet that are neither read, asked about nor exported: their headers, or `#3` for the
   * third. The name of a sheet does the same for that sheet.
   */
  ignore?: string[];
  /**
   * Whether all columns and sheets that have no meaning are only text, so that none is asked about.
   */
  ignore_rest?: boolean;
  /**
   * What a minute of lateness costs, where a table allows some. By default it is 1.
   */
  late_cost?: number | null;
  /**
   * Whether service must be finished, not just started, by the end of its window.
   */
  latest_finish?: boolean;
  /**
   * Whether service need only start within a window, even where the table calls that opening hours.
   */
  latest_start?: boolean;
  /**
   * The least minutes between two trips that are chained.
   */
  layover?: number | null;
  /**
   * The lines to plan, by id or name; all if it is empty.
   */
  lines?: string[];
  /**
   * The longest that any route may take, even where a table of vehicles allows more.
   */
  longest_day?: number | null;
  /**
   * The minutes past which a standing bus goes back to the garage.
   */
  longest_stand?: number | null;
  /**
   * The percentage that is added to every travel time, for safety.
   */
  margin?: number | null;
  /**
   * What they mean in a matrix of times.
   */
  matrix_unit?: TimeUnit | null;
  /**
   * The longest that a route may take, from the depot and back.
   */
  max_duration?: number | null;
  /**
   * The most stops on a route.
   */
  max_stops?: number | null;
  /**
   * Whether one driver may take trips of several agencies of a feed.
   */
  mix_agencies?: boolean;
  /**
   * Whether one driver may take trips of several modes, such as bus and tram.
   */
  mix_modes?: boolean;
  /**
   * What it costs if a stop does not get the driver that a table prefers. By default it is 5.
   */
  other_driver_cost?: number | null;
  /**
   * By an address, where the user says that it is, as `LAT,LON`.
   */
  positions?: {
    [k: string]: string;
  };
  /**
   * Whether a table lists stops or trips.
   */
  problem?: Kind | null;
  /**
   * Chains the trips into blocks anew, even where the file has some.
   */
  reblock?: boolean;
  /**
   * The ids or names of the places where drivers are relieved, beside the garage. By default they are suggested.
   */
  reliefs?: string[] | null;
  /**
   * Lets a vehicle reload where it starts, which takes this long.
   */
  reload?: number | null;
  /**
   * How distances are rounded. By default: tenths for Solomon files, what a VRPLIB file says,
   * and exact for tables.
   */
  rounding?: Rounding | null;
  /**
   * Where the fleet cannot serve every stop, plans as many as it can.
   */
  serve_most?: boolean;
  /**
   * The minutes at a stop whose row gives none.
   */
  service?: number | null;
  /**
   * The minutes that each unit of a stop's first load adds to its service.
   */
  service_per_unit?: number | null;
  /**
   * What they mean in its service times.
   */
  service_unit?: TimeUnit | null;
  /**
   * The sheet of a workbook.
   */
  sheet?: string | null;
  /**
   * Leaves out the customers or trips that no plan can hold.
   */
  skip_impossible?: boolean;
  /**
   * Rows of a table that are left out, by their lines in the file.
   */
  skip_rows?: number[];
  /**
   * Distance an hour, for travel times that no matrix gives.
   */
  speed?: number | null;
  /**
   * Whether a table's order that no vehicle can carry becomes several stops.
   */
  split_orders?: boolean;
  /**
   * Columns that say nothing to the plan, and travel with their rows as text.
   */
  text_columns?: string[];
  /**
   * What plain numbers mean in a table's windows, starts and ends.
   */
  time_unit?: TimeUnit | null;
  /**
   * Speeds by the time of day: `town` for an assumed working day, a list such as `7:00=70%, 9:00=100%`, the same as a table,
   * or the JSON of an instance's `traffic`.
   */
  traffic?: string | null;
  /**
   * The minutes that a driver needs between any two places.
   */
  transfer?: number | null;
  /**
   * What each vehicle that is used adds to the cost, in units of distance.
   */
  vehicle_cost?: number | null;
  /**
   * The most vehicles, or the most drivers.
   */
  vehicles?: number | null;
}
/**
 * The result of a run so far. Costs are in the instance's units.
 */
export interface Report {
  /**
   * The blocks that those are cut from, where there is a garage.
   */
  blocks: PlannedBlock[];
  /**
   * The rules that `plan` breaks. The solver's own plans break none; one that was changed by hand may.
   */
  broken_rules: string[];
  /**
   * The cost of the plan, by the checker.
   */
  cost: number | null;
  /**
   * The dual of each customer or trip in the converged root LP: what serving it adds to that LP's value.
   */
  duals: {
    [k: string]: number;
  };
  /**
   * The duties of `plan`, with their pieces.
   */
  duties: PlannedDuty[];
  /**
   * The version of this format.
   */
  format_version: number;
  /**
   * Iterations of column generation.
   */
  iterations: number;
  /**
   * The customers or trips that were left out because no plan can hold them. The other fields
   * speak of the rest alone.
   */
  left_out: Obstacle[];
  /**
   * The routes or duties that were locked. The status and the bounds speak only of plans that have them.
   */
  locked: string[][];
  /**
   * No plan costs less.
   */
  lower_bound: number | null;
  /**
   * Whether the proof was cut short by the memory budget.
   */
  memory_limit_reached: boolean;
  method: Method;
  /**
   * Nodes of the branch-and-price tree.
   */
  nodes: number;
  /**
   * What the reader assumed, estimated, rounded or did not read.
   */
  notes: string[];
  /**
   * Whether the proof was cut short by numerical trouble, such as rounding errors in the simplex.
   * The bound holds all the same.
   */
  numerical_trouble: boolean;
  /**
   * Why there is no plan, if that is proven.
   */
  obstacles: Obstacle[];
  /**
   * On a day under way, the names of the vehicles that have broken down before their first stop.
   */
  out_of_service: string[];
  /**
   * The ids on each route or duty, in order and without the depot. Empty if there is no plan.
   */
  plan: string[][];
  policy: Policy;
  problem: Kind;
  /**
   * Whether the generated columns held no plan, so that diving or repair had to make one.
   */
  repaired: boolean;
  /**
   * The value of the root master LP, converged and before cuts.
   */
  root_bound: number | null;
  /**
   * The time from the start until the root converged.
   */
  root_seconds: number | null;
  /**
   * The routes of `plan`, with their times and loads.
   */
  routes: PlannedRoute[];
  /**
   * The time since the start.
   */
  seconds: number;
  /**
   * The seed of the run.
   */
  seed: number;
  /**
   * How many of those have no prize, and are left out only because the fleet is too small. Of two plans, the one
   * with fewer is the better, and the bounds speak only of plans with no more.
   */
  shortfall: number;
  /**
   * The cost of [`Options::start`](crate::Options::start), if that was a legal plan.
   */
  start_cost: number | null;
  status: Status;
  /**
   * The optional stops that `plan` leaves out. Their prizes are part of its cost.
   */
  unserved: string[];
  /**
   * The name of each route's vehicle, where the instance lists its vehicles; or that of each duty's type.
   */
  vehicles: string[];
}
/**
 * The settings of a run. They are those of `colgen solve`.
 */
export interface SolveOptions {
  /**
   * Columns added in an iteration; by default one for the paper's method, and 100 otherwise.
   */
  columns?: number | null;
  /**
   * The routes or duties of the starting plan that stay as they are, counted from 1.
   */
  lock?: number[];
  /**
   * The same for pieces, each as its duty and its place in that.
   */
  lock_pieces?: [unknown, unknown][];
  /**
   * Megabytes for the pricing network, labels, pools and the tree; by default 600.
   */
  memory_limit?: number | null;
  /**
   * How far to go; by default `full`.
   */
  method?: Method | null;
  /**
   * Who picks the pruning of each iteration; by default `auto`.
   */
  policy?: Policy | null;
  /**
   * The seed of all random choices; by default 1.
   */
  seed?: number | null;
  /**
   * Whether to end soon after the root LP has converged.
   */
  stop_at_root?: boolean;
  /**
   * With `full`, all but the first search for plans. JavaScript has only one.
   */
  threads?: number | null;
  /**
   * Seconds for the whole run; by default 60.
   */
  time_limit?: number | null;
}
/**
 * What the checker says of a plan.
 */
export interface Verdict {
  broken_rules: string[];
  /**
   * Its cost, if it is valid.
   */
  cost: number | null;
  /**
   * Whether it breaks no rule.
   */
  valid: boolean;
}
