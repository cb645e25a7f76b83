"""Written by scripts/package_types.py from the engine's schema. Do not edit."""

from __future__ import annotations

from typing import Literal, NotRequired, TypeAlias, TypedDict

Activity: TypeAlias = Literal[
    "pull_out",
    "trip",
    "deadhead",
    "pull_in",
    "layover",
    "sign_on",
    "travel",
    "wait",
    "break",
    "split",
    "sign_off",
]


Alternative: TypeAlias = Literal["depot_hours", "ignore", "ignore_rest", "reblock"]
"""
The fields of `ReadOptions` that are a second way to settle some questions.
"""


class AustrianRules(TypedDict):
    """
    What the file gives for each place.
    """

    change: list[int]
    """
    The time that a change of bus takes there.
    """
    sign_off: list[int]
    sign_on: list[int]


class Block(TypedDict):
    """
    One stay of a bus away from the garage.
    """

    bus: int
    """
    Counted from 0. Blocks that do not overlap may share one.
    """
    name: str
    """
    A bus that goes out twice may do so under one name.
    """
    operator: int
    """
    The agency and mode, which a driver keeps to.
    """


class BreakClock(TypedDict):
    """
    A limit on driving or on work, and the breaks that start it anew.
    """

    after: int
    layovers_count: bool
    patterns: list[list[int]]
    """
    Each is the least lengths of its parts, in order.
    """


class AfterWork(TypedDict):
    length: float
    """
    How long each takes.
    """
    work: float
    """
    The most driving and service without one.
    """


class BreakRule2(TypedDict):
    """
    As many breaks as it takes.
    """

    after_work: AfterWork


class BreakWindow(TypedDict):
    """
    When a break can start.
    """

    closes: NotRequired[float | None]
    """
    Its latest start. Without one it is null, or in Rust infinity.
    """
    opens: float
    """
    Its earliest start.
    """


class BusCall(TypedDict):
    """
    A bus at a place.
    """

    place: str
    """
    The place's id.
    """
    time: float


class BusPlace(TypedDict):
    """
    A place at which buses call.
    """

    id: NotRequired[str]
    name: NotRequired[str]
    """
    What it is shown as; by default its id.
    """
    position: NotRequired[tuple[float, float] | None]
    """
    Its longitude and latitude, for the map.
    """


class BusTrip(TypedDict):
    """
    One trip of a line.
    """

    block: NotRequired[str]
    """
    The trips of one block stay on one bus. Those without a block are chained.
    """
    calls: list[BusCall]
    """
    Its first and its last, and between those any at which a driver could be relieved.
    """
    id: NotRequired[str]
    line: NotRequired[str]


class ClockChange(TypedDict):
    """
    A change of the clocks during the planned day. A plan counts the minutes that really pass, and so must be shown by this.
    """

    ahead: list[float]
    """
    The minutes by which the clocks are ahead of the plan's, before that moment and from then on.
    """
    at: float
    """
    In the plan's minutes.
    """


Collections: TypeAlias = Literal["anywhere", "backhauls", "backhauls_after_delivery"]


DecimalMark: TypeAlias = Literal["point", "comma"]


class Details(TypedDict):
    cells: NotRequired[dict[str, list[str]]]
    """
    By the id of a stop or trip, its cell under each title.
    """
    clock_change: NotRequired[ClockChange | None]
    date: NotRequired[str | None]
    """
    The day that is planned, as `YYYY-MM-DD`, where the file names one.
    """
    for_drivers: NotRequired[list[str]]
    """
    Those of the titles that drivers see. The others stay in the office.
    """
    ids_count_rows: NotRequired[bool]
    """
    Whether the ids are only the numbers of the table's rows, and so do not last.
    """
    titles: NotRequired[list[str]]


class DutyType(TypedDict):
    earliest_start: NotRequired[int | None]
    fixed_cost: NotRequired[int]
    guarantee: NotRequired[int]
    latest_end: NotRequired[int | None]
    latest_start: NotRequired[int | None]
    max_count: NotRequired[int | None]
    max_percent: NotRequired[int | None]
    max_piece: NotRequired[int | None]
    max_pieces: int
    max_splits: NotRequired[int]
    """
    A type that allows splits needs one.
    """
    max_spread: int
    max_unpaid: NotRequired[int]
    """
    The most of its gaps, other than splits, that goes unpaid.
    """
    max_work: int
    min_count: NotRequired[int | None]
    min_percent: NotRequired[int | None]
    name: str
    overtime_after: NotRequired[int]
    overtime_percent: NotRequired[int]
    quota_penalty: NotRequired[int | None]
    """
    What each duty costs by which those four are missed. Without it, they must be kept.
    """
    split_pay_percent: NotRequired[int]
    split_penalty: NotRequired[int]
    spread_premium_after: NotRequired[int]
    spread_premium_percent: NotRequired[int]


class Fault(TypedDict):
    """
    One thing that is wrong with an input.
    """

    alternative: Alternative | None
    """
    Another field that can.
    """
    cause: str
    """
    What is wrong there.
    """
    column: str | None
    """
    The name of the column.
    """
    line: int | None
    """
    The line, or a sheet's row, counted from 1.
    """
    option: str | None
    """
    The field of `ReadOptions` that can settle it.
    """
    part: str | None
    """
    The file within a feed, or the matrix, that the fault is in.
    """
    sheet: str | None
    """
    The sheet of a workbook that the fault is on.
    """


class FeedTrip(TypedDict):
    block: str
    """
    Its block, which may be empty.
    """
    repeats: bool
    """
    Whether it runs at a headway. All its runs share its id, and so cannot be given blocks of their own.
    """
    service: str
    stops: list[str]
    """
    Its first and last stop.
    """
    trip: str


Format: TypeAlias = Literal[
    "csv",
    "xlsx",
    "sheets",
    "map",
    "timeline",
    "geojson",
    "tods",
    "sol",
    "vroom",
    "tods-zip",
    "gpx",
]


Kind: TypeAlias = Literal["routing", "duties"]


class LatenessOutline(TypedDict):
    """
    Service may start after the end of a window, at a cost.
    """

    allowed: float
    """
    The most that it may be late.
    """
    cost: NotRequired[float]
    """
    What each unit of time costs that it is late.
    """


Method: TypeAlias = Literal["full", "root", "paper"]


class MomentOptions(TypedDict):
    """
    What has happened on a day under way. These are the options of `colgen solve`.
    """

    broken_down: NotRequired[list[int]]
    """
    The routes whose vehicles can go no further, counted from 1.
    """
    change_cost: NotRequired[float | None]
    """
    What it costs to give a stop another vehicle, or another stop before it; by default a quarter of what a stop costs.
    """
    now: NotRequired[float | str | None]
    """
    A time such as "10:00", or a figure in the instance's unit, such as 600 minutes.
    """


Movement = TypedDict(
    "Movement",
    {
        "activity": Activity,
        "end": int,
        "from": int,
        "is_mid_trip": list[bool],
        "line": str,
        "start": int,
        "stops": list[str],
        "to": int,
        "trip": str,
    },
)


NoteKind: TypeAlias = Literal["warning", "remark"]


class Obstacle(TypedDict):
    """
    One reason why an instance has no plan.
    """

    id: NotRequired[str | None]
    """
    The customer or trip at fault, if it is one alone.
    """
    message: str
    """
    The reason, with its figures.
    """


Onward: TypeAlias = Literal["anywhere", "depot", "nowhere"]


class Overtime(TypedDict):
    """
    A premium on long routes.
    """

    after: float
    """
    The duration from which it is paid.
    """
    premium: float
    """
    What a unit of time then costs, on top of the usual cost.
    """


class OwnTimesOutline(TypedDict):
    """
    How long a stop takes with one vehicle, in place of its usual times.
    """

    service: NotRequired[float]
    setup: NotRequired[float]
    vehicle: str
    """
    The vehicle's name.
    """


class PeriodInput(TypedDict):
    """
    A part of the day.
    """

    speeds: NotRequired[list[float]]
    """
    By class of road, a multiple of the usual speed. The last holds for all further classes. By default it is 1.
    """
    starts: NotRequired[float]
    times: NotRequired[list[list[float | None]] | None]
    """
    The travel times in this period, for vehicles without a profile.
    """


Pin: TypeAlias = Literal["first", "last"]


class Place(TypedDict):
    calls: int
    """
    How often a bus arrives there in the day.
    """
    has_facilities: bool
    """
    Whether a break may be taken there.
    """
    id: str
    """
    That of its busiest stop in a feed, and otherwise its name.
    """
    is_relief_point: bool
    name: str
    position: NotRequired[tuple[float, float] | None]
    """
    Longitude and latitude.
    """


class PlaceName(TypedDict):
    """
    A place at which trips start or end.
    """

    id: str
    name: NotRequired[str]
    """
    What it is shown as; by default its id.
    """


class PlannedBlock(TypedDict):
    """
    One stay of a bus away from the garage, in minutes.
    """

    bus: int
    """
    Counted from 1. Blocks that do not overlap may share one.
    """
    end: float
    name: str
    start: float
    trips: list[str]
    """
    The ids of its trips, in order.
    """


PlannedTask = TypedDict(
    "PlannedTask",
    {
        "end": float,
        "from": str,
        "id": str,
        "start": float,
        "to": str,
    },
)


class PlannedVisit(TypedDict):
    """
    A stop on a route, or a reload at a depot.
    """

    arrives: float
    id: str
    is_reload: bool
    late: float
    """
    How long after the end of its window service starts, or zero.
    """
    leaves: float
    load: list[float]
    """
    What is aboard as the vehicle leaves, of each kind of load.
    """
    starts: float
    """
    When service starts.
    """


Policy: TypeAlias = Literal[
    "agent",
    "be1",
    "be2",
    "be3",
    "bn",
    "bp",
    "random",
    "exact",
    "bandit",
    "staged",
    "auto",
    "guided",
    "work",
    "own",
]


Positions: TypeAlias = Literal["plane", "globe", "sketch"]


class PreferenceOutline(TypedDict):
    """
    The vehicles that a stop would rather have, such as that of its regular driver.
    """

    cost: float
    """
    What any other vehicle adds to the cost.
    """
    vehicles: list[str]
    """
    Their names.
    """


class ReloadRule(TypedDict):
    """
    A call at a depot on the way, which unloads what was collected and loads the next trip.
    """

    depots: NotRequired[list[str]]
    """
    The ids of the depots at which it may; by default the one where the vehicle starts.
    """
    ends_empty: NotRequired[bool]
    """
    Whether it also calls at one of them after its last stop, as a refuse lorry does at a tip. It takes the one on the shortest way home.
    """
    time: NotRequired[float | None]
    """
    How long it takes; by default the depot's service time.
    """


RoadUser: TypeAlias = Literal["lorry", "van", "bicycle"]
"""
The kinds of vehicle that have roads of their own, from the largest. A bus counts as a lorry.
"""


Rounding: TypeAlias = Literal["tenths", "exact", "integer", "thousandths"]


class RouteEnd1(TypedDict):
    """
    At the depot with this id.
    """

    depot: str


RouteEnd: TypeAlias = Literal["start"] | Literal["last_stop"] | RouteEnd1
"""
Where a vehicle's route ends.
"""


RouteLimit: TypeAlias = Literal["stops", "distance", "driving", "trips"]


class Rules(TypedDict):
    """
    The rules of a duty, in minutes. Fields left out of a rules file take the paper's values.
    """

    driver_cost: NotRequired[int]
    """
    What a duty costs on top of its working time.
    """
    max_continuous_driving: NotRequired[int]
    """
    The most driving without a break.
    """
    max_driving: NotRequired[int]
    """
    The most driving in a duty.
    """
    max_trips: NotRequired[int | None]
    """
    The most trips in a duty, if there is a limit.
    """
    max_working: NotRequired[int]
    """
    The most working time.
    """
    min_break: NotRequired[int]
    """
    A gap of at least this long counts as a break.
    """
    min_gap: NotRequired[int]
    """
    The least gap between two trips.
    """
    min_working: NotRequired[int]
    """
    The least working time, from sign-on to sign-off.
    """
    pays_minimum: NotRequired[bool]
    """
    Whether a shorter duty is paid as if it had the least working time. Otherwise it is illegal.
    """
    rules_version: NotRequired[int]
    sign_off: NotRequired[int]
    """
    Working time after the last trip.
    """
    sign_on: NotRequired[int]
    """
    Working time before the first trip.
    """


class ShipmentOutline(TypedDict):
    """
    One end of a load that goes from one stop to another, on one trip of one vehicle.
    """

    is_pickup: bool
    """
    Whether it begins here.
    """
    loads: list[float]
    """
    Of each kind of load, the same at both ends.
    """
    longest_ride: NotRequired[float | None]
    """
    At the pickup, the most time from the end of that to the start of the delivery.
    """
    name: str
    """
    The same at both ends.
    """


LockPiece: TypeAlias = int


class SolveOptions(TypedDict):
    """
    The settings of a run. They are those of `colgen solve`.
    """

    columns: NotRequired[int | None]
    """
    Columns added in an iteration; by default one for the paper's method, and 100 otherwise.
    """
    lock: NotRequired[list[int]]
    """
    The routes or duties of the starting plan that stay as they are, counted from 1.
    """
    lock_pieces: NotRequired[list[tuple[LockPiece, LockPiece]]]
    """
    The same for pieces, each as its duty and its place in that.
    """
    memory_limit: NotRequired[int | None]
    """
    Megabytes for the pricing network, labels, pools and the tree; by default 600.
    """
    method: NotRequired[Method | None]
    """
    How far to go; by default `full`.
    """
    policy: NotRequired[Policy | None]
    """
    Who picks the pruning of each iteration; by default `auto`.
    """
    seed: NotRequired[int | None]
    """
    The seed of all random choices; by default 1.
    """
    stop_at_root: NotRequired[bool]
    """
    Whether to end soon after the root LP has converged.
    """
    threads: NotRequired[int | None]
    """
    With `full`, all but the first search for plans. JavaScript has only one.
    """
    time_limit: NotRequired[float | None]
    """
    Seconds for the whole run; by default 60.
    """


class Done(TypedDict):
    next: Onward
    reload: NotRequired[str | None]
    """
    The id of the depot at which the vehicle reloaded just before it, if it did.
    """
    starts: float
    """
    When its service starts.
    """


class Stage1(TypedDict):
    """
    It has been served, or its vehicle is on the way there. It keeps its place and its time.
    """

    done: Done


class Stage2(TypedDict):
    """
    Its goods are loaded, so it stays on the trip of the stop with this id.
    """

    aboard: str


Stage: TypeAlias = Stage1 | Stage2 | Literal["open"]


Status: TypeAlias = Literal["optimal", "feasible", "infeasible", "unknown"]


class StopProgress(TypedDict):
    """
    A stop's part in the plan that is under way.
    """

    previous: str
    """
    The id of the stop before it on its route; empty for the first.
    """
    stage: Stage


class StreetData(TypedDict):
    """
    Real streets, as `colgen convert --streets` takes them from an extract. Routes travel on them.
    """

    map: str
    """
    A project's streets, in base 64.
    """
    rounding: NotRequired[Rounding]


Task = TypedDict(
    "Task",
    {
        "block": int,
        "end": int,
        "from": int,
        "id": str,
        "midway": NotRequired[int | None],
        "movements": list[Movement],
        "start": int,
        "to": int,
    },
)


class Ties(TypedDict):
    """
    What a stop has to do with others. Stops are tied by having the same name here, and an empty name ties none.
    """

    apart: NotRequired[list[str]]
    """
    No two stops that have one of these names in common are on one route.
    """
    one_of: NotRequired[str]
    """
    Exactly one of these stops is served, such as a customer's home or its locker.
    """
    sequence: NotRequired[int | None]
    """
    Among those, a stop comes after all with a lower number.
    """
    together: NotRequired[str]
    """
    These stops are all on one route, or all left out.
    """


TimeUnit: TypeAlias = Literal["seconds", "minutes", "hours", "days", "clock"]


class Total(TypedDict):
    """
    What a route has of something that its vehicle limits, in the instance's units.
    """

    limit: RouteLimit
    most: float
    used: float


class TrafficInput(TypedDict):
    """
    Speeds by the time of day. A vehicle changes its speed on the way, so leaving later never means arriving earlier.
    """

    is_daily: NotRequired[bool]
    """
    Whether they start anew every 24 hours. Times must then be minutes.
    """
    margin: NotRequired[float]
    """
    The share that is added to every travel time for safety, such as 0.1.
    """
    periods: NotRequired[list[PeriodInput]]
    """
    In order. Each lasts until the next starts. The first also holds before it starts, unless they are daily.
    """
    road_classes: NotRequired[list[list[int]] | None]
    """
    For each leg, the class of its roads, from 0. Without it, all are of class 0.
    """


TripOutline = TypedDict(
    "TripOutline",
    {
        "end": float,
        "from": NotRequired[str],
        "id": NotRequired[str],
        "line": NotRequired[str],
        "operator": NotRequired[str],
        "start": float,
        "to": NotRequired[str],
    },
)


class UnderWayInput(TypedDict):
    """
    Set where the day has begun. Each stop's `progress` then says how far it has got.
    """

    change_cost: NotRequired[float]
    """
    What it costs if a stop follows another than in the earlier plan.
    """
    now: float


class Verdict(TypedDict):
    """
    What the checker says of a plan.
    """

    broken_rules: list[str]
    cost: float | None
    """
    Its cost, if it is valid.
    """
    valid: bool
    """
    Whether it breaks no rule.
    """


Vehicle: TypeAlias = int


class VroomTask(TypedDict):
    amounts: NotRequired[list[list[int]]]
    """
    What is delivered there, and what is collected, as the file gives them. Either may be empty.
    """
    priority: NotRequired[int]
    setup: NotRequired[int]
    """
    The seconds of its service that the file calls setup.
    """


class WorkRules(TypedDict):
    """
    The rules under which duties are cut from blocks. Times and costs are whole minutes.
    """

    break_places: NotRequired[list[str]]
    """
    Where breaks may be taken, beside the garage; empty for anywhere.
    """
    change_buffer: int
    """
    The least wait between two pieces, beside travel.
    """
    change_penalty: int
    driving_break: NotRequired[BreakClock | None]
    max_driving: int
    sign_off: int
    sign_on: int
    source: NotRequired[str]
    """
    Where the figures come from.
    """
    split_from: int
    """
    From this wait on, a gap between pieces is a split.
    """
    types: list[DutyType]
    unpaid_from: int
    """
    From this wait on, a shorter gap may be unpaid.
    """
    work_break: NotRequired[BreakClock | None]
    work_rules_version: int


class NewTrip(TypedDict):
    """
    A trip, in minutes after midnight.
    """

    end: float
    """
    When it ends.
    """
    from_: NotRequired[str]
    """
    Where it starts; empty in a timetable without places.
    """
    id: NotRequired[str]
    """
    Its id in the file.
    """
    line: NotRequired[str]
    """
    Its line; empty if the file names none.
    """
    operator: NotRequired[str]
    """
    The agency and mode that run it. A driver keeps to one.
    """
    start: float
    """
    When it starts.
    """
    to: NotRequired[str]
    """
    Where it ends.
    """


class Agreement1(TypedDict):
    work: WorkRules


class Agreement2(TypedDict):
    austrian: AustrianRules


Agreement: TypeAlias = Agreement1 | Agreement2


class Blocks(TypedDict):
    """
    The buses' day, as plain data.
    """

    blocks: list[Block]
    garage: NotRequired[int | None]
    places: list[Place]
    """
    The relief points come first.
    """
    tasks: list[Task]
    """
    Task `i` is node `i + 1`.
    """


class BreakOutline(TypedDict):
    """
    One break.
    """

    length: float
    most_load: NotRequired[list[float | None]]
    """
    Of each kind of load, the most that may be aboard during it, if that is limited.
    """
    windows: list[BreakWindow]
    """
    It starts within one of these, which are in order.
    """


class InWindows(TypedDict):
    breaks: list[BreakOutline]
    may_be_off_duty: NotRequired[bool]
    """
    Whether a break may lie before the route begins, or after it ends.
    """


class BreakRule1(TypedDict):
    """
    Each of these breaks, in their order.
    """

    in_windows: InWindows


BreakRule: TypeAlias = BreakRule1 | BreakRule2
"""
When a driver takes breaks. One may interrupt driving or waiting, but not service.
"""


class BusInput(TypedDict):
    """
    Trips that buses run from a garage. They are chained into blocks, and duties are cut from those. Times are minutes
    after midnight.
    """

    drivers: NotRequired[int | None]
    """
    The most drivers.
    """
    garage: str
    """
    The id of the place where blocks start and end.
    """
    layover: NotRequired[float | None]
    """
    The least minutes between two trips that are chained; by default 3.
    """
    longest_stand: NotRequired[float | None]
    """
    The minutes past which a standing bus goes back to the garage; by default 60.
    """
    places: list[BusPlace]
    """
    With the garage.
    """
    reliefs: NotRequired[list[str] | None]
    """
    The ids of the places where drivers are relieved, beside the garage. By default they are suggested.
    """
    rule_set: NotRequired[str | None]
    """
    The work rules by their name: us, eu, eu-long or gb. Give this or `rules`.
    """
    rules: NotRequired[WorkRules | None]
    transfer: NotRequired[float | None]
    """
    The minutes between any two places, for an empty bus or a driver without one. Give this or `transfers`.
    """
    transfers: NotRequired[list[list[float | None]] | None]
    """
    The same from each of the places to each. Where there is no way it is null, or in Rust infinity.
    """
    trips: list[BusTrip]


class FeedIds(TypedDict):
    """
    How the feed itself names what was read from it.
    """

    agency: NotRequired[str]
    """
    The id of one of its agencies, which may be empty.
    """
    date: NotRequired[str]
    """
    The service day, as `YYYYMMDD`.
    """
    lacks_garage: NotRequired[bool]
    """
    Whether there is a garage that is none of its stops.
    """
    trips: NotRequired[dict[str, FeedTrip]]
    """
    By our id, which for a trip that repeats has its start in it.
    """


class Metric(TypedDict):
    """
    How distances and times are estimated from positions.
    """

    detour: NotRequired[float]
    """
    How much longer a road is than the straight line, or than the great circle in km.
    """
    rounding: NotRequired[Rounding]
    speed: NotRequired[float | None]
    """
    The distance in 60 units of time. Without it, travel takes as long as the rounded distance.
    """


class Notation(TypedDict):
    """
    The units of an instance.
    """

    clock: NotRequired[bool]
    """
    Whether moments are shown as clock times.
    """
    dates: NotRequired[list[str]]
    """
    Where a plan spans several dates, each from the first, as `YYYY-MM-DD`. Times count from the first one's midnight.
    """
    distance_unit: NotRequired[str]
    """
    Such as `km`; empty if it is not known.
    """
    further_load_units: NotRequired[list[str]]
    """
    The unit or the name of each kind of load after the first.
    """
    latest_finish: NotRequired[bool]
    """
    Whether the file's windows end with the latest finish of service, not its latest start.
    """
    load_unit: NotRequired[str]
    """
    Such as `kg`; empty if it is not known.
    """
    minutes: NotRequired[bool]
    """
    Whether times are minutes. Those of benchmark files have no unit.
    """
    positions: NotRequired[Positions]


class Note(TypedDict):
    """
    One thing that the user should know about how an instance was made.
    """

    kind: NoteKind
    text: str
    """
    In whole sentences.
    """


Notes: TypeAlias = list[Note]
"""
Notes, with the warnings first.
"""


class Piece(TypedDict):
    """
    What a driver takes in a row on one bus. Without a garage, each trip is a piece.
    """

    block: str | None
    """
    The name of its block, if there are blocks.
    """
    tasks: list[PlannedTask]


class PlannedDuty(TypedDict):
    """
    One driver's day, in minutes.
    """

    breaks: list[tuple[float, float]]
    """
    When each break starts and ends.
    """
    cost: float
    driving: float
    duty_type: str | None
    """
    Its type, under work rules.
    """
    paid: float
    pieces: list[Piece]
    signs_off: float
    signs_on: float
    splits: list[tuple[float, float]]
    """
    The same for each long gap that is no work.
    """
    work: float


class PlannedRoute(TypedDict):
    """
    One vehicle's day, in the instance's units.
    """

    breaks: list[tuple[float, float]]
    """
    When each break starts and ends.
    """
    cost: float
    distance: float
    duration: float
    """
    From the start of loading to the end.
    """
    end: str | None
    """
    The same for its end; `None` if it ends at its last stop.
    """
    has_broken_down: bool
    """
    Whether its vehicle has broken down after its last stop. The way home is then only counted.
    """
    leaves: float
    returns: float
    start: str
    """
    The id of the depot where it starts.
    """
    totals: list[Total]
    """
    One for each limit of its vehicle.
    """
    vehicle: str | None
    """
    Its vehicle's name, where the instance lists vehicles.
    """
    visits: list[PlannedVisit]
    """
    Its stops and reloads, in order.
    """


class ProfileInput(TypedDict):
    """
    The roads of some vehicles.
    """

    distances: NotRequired[list[list[float | None]] | None]
    estimate: NotRequired[Metric | None]
    """
    This and the next two are as in the instance itself.
    """
    name: NotRequired[str]
    roads: NotRequired[RoadUser | None]
    """
    In an instance with real streets, whose roads these vehicles take. It takes the place of the next three.
    """
    times: NotRequired[list[list[float | None]] | None]
    tolls: NotRequired[list[list[float]] | None]
    """
    What each leg costs on top of its distance and its time.
    """


class Progress(TypedDict):
    """
    The figures of a run so far, in the instance's units.
    """

    cost: float | None
    """
    That of the best plan.
    """
    gap: float | None
    """
    The share of the cost that a better plan could save at most.
    """
    iterations: int
    """
    Iterations of column generation.
    """
    lower_bound: float | None
    """
    No plan costs less.
    """
    nodes: int
    """
    Nodes of the branch-and-price tree.
    """
    seconds: float
    """
    The time since the start.
    """
    status: Status


class ReadOptions(TypedDict):
    """
    What supplies or overrides the content of a file.
    """

    backhauls: NotRequired[bool]
    """
    Whether each trip makes all its deliveries before it collects anything for the depot.
    """
    best_matches: NotRequired[bool]
    """
    Whether an address whose match is doubtful takes the best one.
    """
    blank_load: NotRequired[float | None]
    """
    The demand of a stop whose row leaves it blank.
    """
    capacity: NotRequired[float | None]
    """
    The capacity of a vehicle.
    """
    capacity2: NotRequired[float | None]
    """
    The capacity of a vehicle for a table's second kind of load.
    """
    capacity3: NotRequired[float | None]
    """
    The same for its third.
    """
    columns: NotRequired[dict[str, str]]
    """
    Where a table has each column: its header, `#3` for the third, or an empty text for nowhere.
    """
    compact: NotRequired[float | None]
    """
    For compact routes: what a unit of distance costs from each stop to the centre of its route.
    """
    customers: NotRequired[int | None]
    """
    Keeps only the first customers or trips.
    """
    date: NotRequired[str | None]
    """
    The service day of a GTFS feed, or the date on the sheets of a table, as `YYYY-MM-DD`.
    """
    days: NotRequired[list[str] | None]
    """
    Where a table's rows belong to different days, the cells of those to plan, such as `Mon-Fri` and `Daily`.
    """
    decimal_mark: NotRequired[DecimalMark | None]
    """
    Settles whether a table's `1,200` or `1.200` has decimals.
    """
    depot: NotRequired[str | None]
    """
    The id or name of the depot's row, or else its position, as `LAT,LON` or `X,Y`.
    """
    depot_hours: NotRequired[str | None]
    """
    When the depot is open, as in `8:00-18:00`, in place of what its row says.
    """
    detour: NotRequired[float | None]
    """
    How much longer a road is than the straight line.
    """
    encoding: NotRequired[str | None]
    """
    The encoding of a text without a byte-order mark, such as `windows-1250`.
    """
    even_days: NotRequired[float | None]
    """
    For even days: what the square of each route's hours costs.
    """
    fleet_columns: NotRequired[dict[str, str]]
    """
    By the header of a fleet's column, a header that says what it means, such as `Capacity`. An empty one ignores it.
    """
    for_drivers: NotRequired[list[str] | None]
    """
    The text columns that drivers see, on their sheets and in GPX. By default those are addresses, contacts, order
    numbers, goods and remarks.
    """
    garage: NotRequired[str | None]
    """
    Cuts duties from the buses' blocks, which start and end here: a stop's id or name, `LAT,LON`, or `auto` for
    the place where most trips start and end.
    """
    hourly_cost: NotRequired[float | None]
    """
    What 60 units of a route's time cost, waiting included.
    """
    ignore: NotRequired[list[str]]
    """
    Columns of a table or its fleet that are neither read, asked about nor exported: their headers, or `#3` for the
    third. The name of a sheet does the same for that sheet.
    """
    ignore_rest: NotRequired[bool]
    """
    Whether all columns and sheets that have no meaning are only text, so that none is asked about.
    """
    late_cost: NotRequired[float | None]
    """
    What a minute of lateness costs, where a table allows some. By default it is 1.
    """
    latest_finish: NotRequired[bool]
    """
    Whether service must be finished, not just started, by the end of its window.
    """
    latest_start: NotRequired[bool]
    """
    Whether service need only start within a window, even where the table calls that opening hours.
    """
    layover: NotRequired[float | None]
    """
    The least minutes between two trips that are chained.
    """
    lines: NotRequired[list[str]]
    """
    The lines to plan, by id or name; all if it is empty.
    """
    longest_day: NotRequired[float | None]
    """
    The longest that any route may take, even where a table of vehicles allows more.
    """
    longest_stand: NotRequired[float | None]
    """
    The minutes past which a standing bus goes back to the garage.
    """
    margin: NotRequired[float | None]
    """
    The percentage that is added to every travel time, for safety.
    """
    matrix_unit: NotRequired[TimeUnit | None]
    """
    What they mean in a matrix of times.
    """
    max_duration: NotRequired[float | None]
    """
    The longest that a route may take, from the depot and back.
    """
    max_stops: NotRequired[int | None]
    """
    The most stops on a route.
    """
    mix_agencies: NotRequired[bool]
    """
    Whether one driver may take trips of several agencies of a feed.
    """
    mix_modes: NotRequired[bool]
    """
    Whether one driver may take trips of several modes, such as bus and tram.
    """
    other_driver_cost: NotRequired[float | None]
    """
    What it costs if a stop does not get the driver that a table prefers. By default it is 5.
    """
    positions: NotRequired[dict[str, str]]
    """
    By an address, where the user says that it is, as `LAT,LON`.
    """
    problem: NotRequired[Kind | None]
    """
    Whether a table lists stops or trips.
    """
    reblock: NotRequired[bool]
    """
    Chains the trips into blocks anew, even where the file has some.
    """
    reliefs: NotRequired[list[str] | None]
    """
    The ids or names of the places where drivers are relieved, beside the garage. By default they are suggested.
    """
    reload: NotRequired[float | None]
    """
    Lets a vehicle reload where it starts, which takes this long.
    """
    rounding: NotRequired[Rounding | None]
    """
    How distances are rounded. By default: tenths for Solomon files, what a VRPLIB file says,
    and exact for tables.
    """
    serve_most: NotRequired[bool]
    """
    Where the fleet cannot serve every stop, plans as many as it can.
    """
    service: NotRequired[float | None]
    """
    The minutes at a stop whose row gives none.
    """
    service_per_unit: NotRequired[float | None]
    """
    The minutes that each unit of a stop's first load adds to its service.
    """
    service_unit: NotRequired[TimeUnit | None]
    """
    What they mean in its service times.
    """
    sheet: NotRequired[str | None]
    """
    The sheet of a workbook.
    """
    skip_impossible: NotRequired[bool]
    """
    Leaves out the customers or trips that no plan can hold.
    """
    skip_rows: NotRequired[list[int]]
    """
    Rows of a table that are left out, by their lines in the file.
    """
    speed: NotRequired[float | None]
    """
    Distance an hour, for travel times that no matrix gives.
    """
    split_orders: NotRequired[bool]
    """
    Whether a table's order that no vehicle can carry becomes several stops.
    """
    text_columns: NotRequired[list[str]]
    """
    Columns that say nothing to the plan, and travel with their rows as text.
    """
    time_unit: NotRequired[TimeUnit | None]
    """
    What plain numbers mean in a table's windows, starts and ends.
    """
    traffic: NotRequired[str | None]
    """
    Speeds by the time of day: `town` for an assumed working day, a list such as `7:00=70%, 9:00=100%`, the same as a table,
    or the JSON of an instance's `traffic`.
    """
    transfer: NotRequired[float | None]
    """
    The minutes that a driver needs between any two places.
    """
    vehicle_cost: NotRequired[float | None]
    """
    What each vehicle that is used adds to the cost, in units of distance.
    """
    vehicles: NotRequired[int | None]
    """
    The most vehicles, or the most drivers.
    """


class Report(TypedDict):
    """
    The result of a run so far. Costs are in the instance's units.
    """

    blocks: list[PlannedBlock]
    """
    The blocks that those are cut from, where there is a garage.
    """
    broken_rules: list[str]
    """
    The rules that `plan` breaks. The solver's own plans break none; one that was changed by hand may.
    """
    cost: float | None
    """
    The cost of the plan, by the checker.
    """
    duals: dict[str, float]
    """
    The dual of each customer or trip in the converged root LP: what serving it adds to that LP's value.
    """
    duties: list[PlannedDuty]
    """
    The duties of `plan`, with their pieces.
    """
    format_version: int
    """
    The version of this format.
    """
    iterations: int
    """
    Iterations of column generation.
    """
    left_out: list[Obstacle]
    """
    The customers or trips that were left out because no plan can hold them. The other fields
    speak of the rest alone.
    """
    locked: list[list[str]]
    """
    The routes or duties that were locked. The status and the bounds speak only of plans that have them.
    """
    lower_bound: float | None
    """
    No plan costs less.
    """
    memory_limit_reached: bool
    """
    Whether the proof was cut short by the memory budget.
    """
    method: Method
    nodes: int
    """
    Nodes of the branch-and-price tree.
    """
    notes: list[str]
    """
    What the reader assumed, estimated, rounded or did not read.
    """
    numerical_trouble: bool
    """
    Whether the proof was cut short by numerical trouble, such as rounding errors in the simplex.
    The bound holds all the same.
    """
    obstacles: list[Obstacle]
    """
    Why there is no plan, if that is proven.
    """
    out_of_service: list[str]
    """
    On a day under way, the names of the vehicles that have broken down before their first stop.
    """
    plan: list[list[str]]
    """
    The ids on each route or duty, in order and without the depot. Empty if there is no plan.
    """
    policy: Policy
    problem: Kind
    repaired: bool
    """
    Whether the generated columns held no plan, so that diving or repair had to make one.
    """
    root_bound: float | None
    """
    The value of the root master LP, converged and before cuts.
    """
    root_seconds: float | None
    """
    The time from the start until the root converged.
    """
    routes: list[PlannedRoute]
    """
    The routes of `plan`, with their times and loads.
    """
    seconds: float
    """
    The time since the start.
    """
    seed: int
    """
    The seed of the run.
    """
    shortfall: int
    """
    How many of those have no prize, and are left out only because the fleet is too small. Of two plans, the one
    with fewer is the better, and the bounds speak only of plans with no more.
    """
    start_cost: float | None
    """
    The cost of [`Options::start`](crate::Options::start), if that was a legal plan.
    """
    status: Status
    unserved: list[str]
    """
    The optional stops that `plan` leaves out. Their prizes are part of its cost.
    """
    vehicles: list[str]
    """
    The name of each route's vehicle, where the instance lists its vehicles; or that of each duty's type.
    """


class RunCutInput(TypedDict):
    """
    The buses' day, cut into tasks, with the rules for drivers. Times are whole seconds after midnight, and places
    and blocks are given by their positions in the lists, from 0.
    """

    allows_breaks_first: NotRequired[bool]
    """
    Whether a layover before a driver's first trip can be a break. Otherwise a break must follow some driving.
    """
    buses: Blocks
    drivers: NotRequired[int | None]
    """
    The most drivers.
    """
    rules: Agreement
    travel: list[list[int | None]]
    """
    A driver's time without a bus, from each relief point to each; null where there is no way.
    """


class StopOutline(TypedDict):
    """
    A stop in the instance's units.
    """

    closes: NotRequired[float | None]
    """
    The latest start of service; without one it is null, or in Rust infinity.
    """
    demand: NotRequired[float]
    """
    What it takes of a vehicle's capacity.
    """
    further_demands: NotRequired[list[float]]
    """
    What it takes of each further capacity.
    """
    gaps: NotRequired[list[tuple[float, float]]]
    """
    Where it has several windows, the times between them, in order: the end of one, and the start of the next.
    """
    id: NotRequired[str]
    """
    What plans call it. It lasts from one list to the next, as an order's number does.
    """
    lateness: NotRequired[LatenessOutline | None]
    name: NotRequired[str]
    """
    What it is shown as; by default its id.
    """
    opens: NotRequired[float]
    """
    The earliest start of service.
    """
    own_times: NotRequired[list[OwnTimesOutline]]
    """
    Other setup and service times, for some vehicles.
    """
    pickups: NotRequired[list[float]]
    """
    What is collected there for the depot, of each kind of load.
    """
    pin: NotRequired[Pin | None]
    """
    Whether it must be the first or the last stop of its route.
    """
    preference: NotRequired[PreferenceOutline | None]
    priority: NotRequired[int]
    """
    From 0 to 100. Where a plan serves most, the highest sum of these comes before the number of stops.
    """
    prize: NotRequired[float | None]
    """
    What leaving it out costs; without a prize it must be served.
    """
    progress: NotRequired[StopProgress | None]
    release: NotRequired[float]
    """
    Loading for its trip begins no earlier.
    """
    service: NotRequired[float]
    """
    How long service takes.
    """
    setup: NotRequired[float]
    """
    The time for parking and the like. It comes before the service, unless the vehicle's last call was at the same place.
    """
    shipment: NotRequired[ShipmentOutline | None]
    """
    The shipment that begins or ends there.
    """
    site: NotRequired[str]
    """
    Stops with the same name here are at one place. Without one, those are that are no distance apart.
    """
    ties: NotRequired[Ties]
    vehicles: NotRequired[list[str] | None]
    """
    The names of the vehicles that may serve it; by default all may.
    """
    x: NotRequired[float]
    """
    Its position from west to east, which may be a longitude. Beside a matrix of distances it may be left out.
    """
    y: NotRequired[float]
    """
    Its position from south to north, which may be a latitude.
    """


class TimetableInput(TypedDict):
    """
    Trips that drivers take whole, without buses or a garage. Times are minutes after midnight.
    """

    drivers: NotRequired[int | None]
    """
    The most drivers.
    """
    places: NotRequired[list[PlaceName]]
    rules: NotRequired[Rules]
    transfer: NotRequired[float | None]
    """
    The minutes that a driver needs between any two places. Without this and `transfers`, a driver stays at one place.
    """
    transfers: NotRequired[list[list[float | None]] | None]
    """
    The same from each of the places to each. Where there is no way it is null, or in Rust infinity.
    """
    trips: list[TripOutline]
    """
    Their `from` and `to` are the ids of places, or are all empty.
    """


class VehicleOutline(TypedDict):
    """
    One vehicle, or several that are alike, in the instance's units.
    """

    avoids_traffic: NotRequired[bool]
    """
    Whether traffic does not slow it, as with a bicycle.
    """
    breaks: NotRequired[BreakRule | None]
    capacity: NotRequired[float | None]
    """
    What one carries, if that is limited.
    """
    closes: NotRequired[float | None]
    """
    When they end. Without an end it is null, or in Rust infinity.
    """
    count: NotRequired[int | None]
    """
    How many there are, if that is limited.
    """
    distance_cost: NotRequired[float]
    """
    What a unit of its distance costs.
    """
    driving_cost: NotRequired[float]
    """
    What a unit of time costs on top of that while it drives.
    """
    end: NotRequired[RouteEnd]
    fixed_cost: NotRequired[float]
    """
    What each one that is used adds to the cost.
    """
    further_capacities: NotRequired[list[float | None]]
    """
    The same for each further kind of load.
    """
    guaranteed_time: NotRequired[float]
    """
    A shorter route is paid as if it took this long.
    """
    latest_start: NotRequired[float | None]
    """
    Its route begins no later.
    """
    limits: NotRequired[dict[str, float]]
    """
    The most of other things that add up along its route.
    """
    long_day_cost: NotRequired[float]
    """
    For even days: what the square of its route's duration costs.
    """
    max_duration: NotRequired[float | None]
    """
    The longest that its route may take, with all waiting.
    """
    max_work: NotRequired[float | None]
    """
    The most travel and service on its route, without waiting.
    """
    name: NotRequired[str]
    """
    What plans call it. If the fleet has only this type, it may be empty.
    """
    opens: NotRequired[float]
    """
    When its hours begin.
    """
    overtime: NotRequired[Overtime | None]
    profile: NotRequired[str]
    """
    The name of its profile. Without one it takes the instance's own distances and times.
    """
    reload: NotRequired[ReloadRule | None]
    """
    Set if it may make several trips.
    """
    service_cost: NotRequired[float]
    """
    The same for setup and service at stops.
    """
    speed_factor: NotRequired[float]
    """
    How many times as fast as those it is.
    """
    start: NotRequired[str]
    """
    The id of the depot where it starts. It may be empty where there is only one.
    """
    time_cost: NotRequired[float]
    """
    What a unit of time costs, from the beginning of its route to the end.
    """
    top_speed: NotRequired[float | None]
    """
    The most distance that it covers in 60 units of time. With kilometres and minutes it is in km/h.
    """


class VroomIds(TypedDict):
    """
    What VROOM's output repeats of its input.
    """

    has_distances: NotRequired[bool]
    """
    Whether the instance's distances are the file's own, or estimates, in km.
    """
    kinds_of_load: NotRequired[int]
    """
    How many figures the file's amounts have.
    """
    location_indices: NotRequired[dict[str, int]]
    """
    The row of the file's matrices for each stop or depot, by its id.
    """
    metres: NotRequired[list[list[int]]]
    """
    The file's matrix of distances, where the instance has its matrix of costs in their place.
    """
    origin: NotRequired[int]
    """
    The file's second at which times begin.
    """
    tasks: NotRequired[dict[str, VroomTask]]
    vehicles: NotRequired[dict[str, tuple[str, list[tuple[Vehicle, str]]]]]
    """
    By its name, each vehicle's description, and the id and the description of each of its breaks.
    """


class Settings(TypedDict):
    collections: NotRequired[Collections]
    estimate: NotRequired[Metric | None]
    """
    How distances and times follow from positions, where no matrix gives them. By default both are straight lines.
    """
    most_vehicles: NotRequired[int | None]
    """
    The most vehicles of all types together.
    """
    notation: NotRequired[Notation]
    profiles: NotRequired[list[ProfileInput]]
    """
    The roads of the vehicles that name a profile. The others travel as above.
    """
    serve_most: NotRequired[bool]
    """
    Whether the plan may leave out as few stops as it must, where the fleet cannot serve all.
    """
    spread_cost: NotRequired[float | None]
    """
    For compact routes: what a unit of distance costs, in a straight line from each stop to the centre of its route.
    """
    traffic: NotRequired[TrafficInput | None]
    under_way: NotRequired[UnderWayInput | None]
    drivers: NotRequired[int | None]
    """
    The most drivers.
    """
    rules: NotRequired[Rules | WorkRules | None]
    transfer: NotRequired[float | None]
    """
    The minutes that a driver needs between any two places. Without this and `transfers`, a driver stays at one place.
    """
    garage: NotRequired[str]
    """
    The id of the place where blocks start and end.
    """
    layover: NotRequired[float | None]
    """
    The least minutes between two trips that are chained; by default 3.
    """
    longest_stand: NotRequired[float | None]
    """
    The minutes past which a standing bus goes back to the garage; by default 60.
    """
    reliefs: NotRequired[list[str] | None]
    """
    The ids of the places where drivers are relieved, beside the garage. By default they are suggested.
    """
    rule_set: NotRequired[str | None]
    """
    The work rules by their name: us, eu, eu-long or gb. Give this or `rules`.
    """


class Remarks(TypedDict):
    """
    What a file says beside the problem itself. No plan's cost depends on it.
    """

    can_split_orders: NotRequired[bool]
    """
    Whether a table has orders that no vehicle can carry, and that could be split.
    """
    details: NotRequired[Details]
    feed: NotRequired[FeedIds | None]
    lacks_hours: NotRequired[bool]
    """
    Whether times are real ones, and nothing limits the length of some driver's day.
    """
    left_out: NotRequired[list[Obstacle]]
    """
    The customers or trips that no plan can hold, where the user asked for the rest to be planned.
    """
    notes: NotRequired[Notes]
    out_of_service: NotRequired[list[str]]
    """
    On a day under way, the names of the vehicles that have broken down before their first stop.
    """
    solutions_count_from_zero: NotRequired[bool]
    """
    Whether `.sol` files give each id less one, as they do for VRPLIB instances.
    """
    vroom: NotRequired[VroomIds | None]


class RoutingInput(TypedDict):
    """
    Stops and the vehicles that serve them. Distances, times, loads and costs are in units of your choice.
    """

    collections: NotRequired[Collections]
    depots: list[StopOutline]
    """
    At least one. Their windows are their hours, and their service is the time for loading.
    """
    distances: NotRequired[list[list[float | None]] | None]
    """
    From each place to each, over the depots and then the stops. Where there is no road it is null, or in Rust infinity.
    """
    estimate: NotRequired[Metric | None]
    """
    How distances and times follow from positions, where no matrix gives them. By default both are straight lines.
    """
    fleet: list[VehicleOutline]
    """
    At least one type of vehicle.
    """
    most_vehicles: NotRequired[int | None]
    """
    The most vehicles of all types together.
    """
    notation: NotRequired[Notation]
    profiles: NotRequired[list[ProfileInput]]
    """
    The roads of the vehicles that name a profile. The others travel as above.
    """
    serve_most: NotRequired[bool]
    """
    Whether the plan may leave out as few stops as it must, where the fleet cannot serve all.
    """
    spread_cost: NotRequired[float | None]
    """
    For compact routes: what a unit of distance costs, in a straight line from each stop to the centre of its route.
    """
    stops: list[StopOutline]
    """
    The customers.
    """
    times: NotRequired[list[list[float | None]] | None]
    """
    The same for travel times. Without them, those follow from the distances at the speed of the estimate.
    """
    traffic: NotRequired[TrafficInput | None]
    under_way: NotRequired[UnderWayInput | None]


InstanceData = TypedDict(
    "InstanceData",
    {
        "$schema": NotRequired[str | None],
        "buses": NotRequired[BusInput | None],
        "instance_version": int,
        "remarks": NotRequired[Remarks],
        "routes": NotRequired[RoutingInput | None],
        "run_cut": NotRequired[RunCutInput | None],
        "streets": NotRequired[StreetData | None],
        "timetable": NotRequired[TimetableInput | None],
    },
)
