//! A plan as a table, in the user's own names and times.

use super::{NOT_LEGAL, run_rows};
use crate::plan_table::{LEFT_OUT, RELOAD, as_text};
use crate::tables::{Field, Holds, Offer};
use model::Outline;
use model::duties::Duty;
use model::notation::{Notation, clock};
use model::routing::{Activity as Step, Route, Visit};
use model::{Review, StopOutline};

#[derive(Clone, Debug, PartialEq)]
pub enum Cell {
    Blank,
    Text(String),
    Number(f64),
    /// Minutes after midnight.
    Clock(f64),
}

impl Cell {
    pub fn text(text: &str) -> Self {
        if text.is_empty() { Self::Blank } else { Self::Text(text.to_owned()) }
    }

    pub fn number(value: f64) -> Self {
        Self::Number((value * 1000.0).round() / 1000.0)
    }

    pub fn shown(&self) -> String {
        match self {
            Self::Blank => String::new(),
            Self::Text(text) => text.clone(),
            Self::Number(value) => value.to_string(),
            Self::Clock(minutes) => clock(*minutes),
        }
    }
}

pub fn moment(notation: &Notation, time: f64) -> Cell {
    match time.is_finite() {
        true if !notation.dates.is_empty() => Cell::Text(notation.moment(time)),
        true if notation.clock => Cell::Clock(time),
        true => Cell::number(time),
        false => Cell::Blank,
    }
}

pub fn with_unit(title: &str, unit: &str) -> String {
    if unit.is_empty() { title.to_owned() } else { format!("{title} ({unit})") }
}

/// The first three columns are the route or duty, the order in it, and the id. Rows such as the
/// depot's have no order, and but for a reload no id. The last column has the broken rules, if there are any.
pub struct Schedule {
    pub titles: Vec<String>,
    /// The number of our own columns. Those of the user's table follow.
    pub own_columns: usize,
    /// The rows of each route or duty.
    pub parts: Vec<Vec<Vec<Cell>>>,
    /// A row for each optional stop that no route serves, and then for each stop or trip that no plan can hold.
    pub left_out: Vec<Vec<Cell>>,
}

/// What a driver does, from when to when.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stretch {
    pub span: (f64, f64),
    pub activity: Activity,
    /// The trip that is driven, or else the one before; for a sign-on, the first. A place in the duty.
    pub trip: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Activity {
    SignOn,
    Trip,
    Transfer,
    Break,
    SignOff,
}

impl Activity {
    pub fn name(self) -> &'static str {
        ["Sign-on", "Trip", "Transfer", "Break", "Sign-off"][self as usize]
    }
}

/// A duty in the order of its trips.
pub fn stretches(outline: &Outline, duty: &Duty) -> Vec<Stretch> {
    let trips: Vec<_> = duty.trips.iter().map(|&trip| &outline.trips[trip]).collect();
    let mut all = vec![Stretch { span: (duty.signs_on, trips[0].start), activity: Activity::SignOn, trip: 0 }];
    for (at, trip) in trips.iter().enumerate() {
        let next = trips.get(at + 1).map(|next| next.start);
        let spans = [
            (Some((trip.start, trip.end)), Activity::Trip),
            (
                duty.transfers.iter().copied().find(|span| span.0 == trip.end && next >= Some(span.1)),
                Activity::Transfer,
            ),
            (duty.breaks.iter().copied().find(|span| Some(span.1) == next), Activity::Break),
            (next.is_none().then_some((trip.end, duty.signs_off)), Activity::SignOff),
        ];
        all.extend(spans.into_iter().filter_map(|(span, activity)| Some(Stretch { span: span?, activity, trip: at })));
    }
    all
}

fn duty_rows(outline: &Outline, duty: &Duty) -> Vec<Vec<Cell>> {
    let trip = |at: usize| &outline.trips[duty.trips[at]];
    let row = |Stretch { span, activity, trip: at }: Stretch| {
        let [id, line, from, to]: [&str; 4] = match activity {
            Activity::Trip => [&trip(at).id, &trip(at).line, &trip(at).from, &trip(at).to],
            Activity::SignOn => ["", "", &trip(at).from, ""],
            Activity::Transfer => ["", "", &trip(at).to, &trip(at + 1).from],
            Activity::Break => ["", "", &trip(at + 1).from, ""],
            Activity::SignOff => ["", "", &trip(at).to, ""],
        };
        let order = if activity == Activity::Trip { Cell::Number(at as f64 + 1.0) } else { Cell::Blank };
        let [id, activity, line, from, to] = [id, activity.name(), line, from, to].map(Cell::text);
        vec![order, id, activity, Cell::Clock(span.0), Cell::Clock(span.1), line, from, to]
    };
    stretches(outline, duty).into_iter().map(row).collect()
}

/// The columns of a route's rows, which lack the route's number.
mod column {
    pub const ID: usize = 1;
    pub const NAME: usize = 2;
    pub const ARRIVES: usize = 3;
    pub const STARTS: usize = 4;
    pub const LEAVES: usize = 5;
    pub const DISTANCE: usize = 9;
}

/// The loads after the first demand: whether each is collected, and its kind.
fn further_loads(outline: &Outline) -> Vec<(bool, usize)> {
    let (kinds, collects) =
        (0..outline.notation.kinds_of_load(), outline.stops.iter().any(|stop| !stop.loaded().is_empty()));
    kinds.clone().skip(1).map(|kind| (false, kind)).chain(kinds.filter(|_| collects).map(|kind| (true, kind))).collect()
}

/// The fields beside loads that some stop has, and that not every schedule has a column for. Drivers get the
/// schedule, so prices are not among them.
fn further_fields(outline: &Outline) -> Vec<&'static Field> {
    let used = Field::edited_in(&outline.stops, &outline.notation, false).into_iter();
    used.filter(|field| field.offer == Offer::Further && ![Holds::Load, Holds::Money].contains(&field.holds)).collect()
}

fn allows_lateness(outline: &Outline) -> bool {
    outline.stops.iter().any(|stop| stop.lateness.is_some())
}

/// Where a stop's shipment goes, or comes from.
fn shipment(outline: &Outline, stop: &StopOutline) -> Option<Cell> {
    let (own, other) = (stop.shipment.as_ref()?, outline.other_end(stop)?);
    Some(Cell::Text(format!("{} {} {}", own.name, if own.is_pickup { "to" } else { "from" }, other.name)))
}

/// `ids` has the stops past a missing road too, which have no times.
fn route_rows(
    outline: &Outline,
    route: &Route,
    ids: &[String],
    (further, fields): (&[(bool, usize)], &[&Field]),
) -> Vec<Vec<Cell>> {
    use column::{ARRIVES, DISTANCE, ID, LEAVES, NAME, STARTS};
    let (notation, may_be_late) = (&outline.notation, allows_lateness(outline));
    let moment = |time: f64| moment(notation, time);
    let vehicle = route.vehicle.map(|vehicle| Cell::text(&outline.fleet[vehicle].name));
    let row = |filled: Vec<(usize, Cell)>| {
        let mut row = vec![Cell::Blank; DISTANCE + 1];
        filled.into_iter().for_each(|(column, cell)| row[column] = cell);
        row.extend(vehicle.clone());
        row
    };
    let times = |visit: &Visit| {
        [(ARRIVES, visit.arrives), (STARTS, visit.starts), (LEAVES, visit.leaves)].map(|it| (it.0, moment(it.1)))
    };
    let visit_row = |order: f64, visit: &Visit| {
        let stop = &outline.stops[visit.stop];
        let (opens, closes) = stop.window_at(visit.starts);
        let closes = closes + if notation.latest_finish { stop.usual_call() } else { 0.0 };
        let opens = if opens > 0.0 || closes.is_finite() { opens } else { f64::NAN };
        let loads = [stop.unloaded(), stop.loaded()];
        let load = |&(is_loaded, kind): &(bool, usize)| {
            loads[usize::from(is_loaded)].get(kind).map_or(Cell::Blank, |&it| Cell::number(it))
        };
        let names = [Cell::Number(order), Cell::text(&stop.id), Cell::text(&stop.name)].into_iter().enumerate();
        let figure = |field: &&Field| match field.of_stop(stop, notation, false) {
            Some(time) if field.holds == Holds::Moment => moment(time),
            figure => figure.map_or(Cell::Blank, Cell::number),
        };
        let rest = (LEAVES + 1..).zip([moment(opens), moment(closes), load(&(false, 0))]);
        [
            row(names.chain(times(visit)).chain(rest).collect()),
            further.iter().map(load).chain(fields.iter().map(figure)).collect(),
            Vec::from_iter(may_be_late.then(|| if visit.late > 0.0 { Cell::number(visit.late) } else { Cell::Blank })),
            Vec::from_iter(shipment(outline, stop)),
        ]
        .concat()
    };
    let start = vec![(NAME, Cell::text(&outline.place(route.start).name)), (LEAVES, moment(route.leaves))];
    let (mut rows, mut order) = (vec![row(start)], 0.0);
    for step in route.activities() {
        order += f64::from(u8::from(matches!(step, Step::Visit(_))));
        rows.push(match step {
            Step::Visit(visit) => visit_row(order, visit),
            Step::Reload(visit) => {
                let depot = outline.place(visit.stop);
                let names = [(ID, Cell::text(&depot.id)), (NAME, Cell::Text(format!("{RELOAD}{}", depot.name)))];
                row(names.into_iter().chain(times(visit)).collect())
            }
            Step::Break(from, to) => {
                row(vec![(NAME, Cell::text("Break")), (STARTS, moment(from)), (LEAVES, moment(to))])
            }
        });
    }
    let unreached = (1_u32..).zip(&ids[route.calls().count().min(ids.len())..]);
    rows.extend(
        unreached.map(|(more, id)| row(vec![(0, Cell::Number(order + f64::from(more))), (ID, Cell::text(id))])),
    );
    let end = Cell::text(route.end.map_or("End of the route", |end| &outline.place(end).name));
    rows.push(row(vec![(NAME, end), (ARRIVES, moment(route.returns)), (DISTANCE, Cell::number(route.distance))]));
    rows
}

impl Schedule {
    pub fn new(outline: &Outline, review: &Review) -> Self {
        let (routes, duties) = (review.walked.routes.iter().zip(&review.plan.lists), review.walked.duties.iter());
        let (mut titles, mut parts): (Vec<String>, Vec<_>) = if let Some(buses) = &outline.blocks {
            (
                run_rows::TITLES.map(str::to_owned).into(),
                (0..duties.len()).map(|at| run_rows::rows(buses, review, at)).collect(),
            )
        } else if outline.rules.is_some() {
            let titles = ["duty", "order", "id", "activity", "start", "end", "line", "from", "to"];
            (titles.map(str::to_owned).into(), duties.map(|duty| duty_rows(outline, duty)).collect())
        } else {
            let titles =
                ["route", "order", "id", "name", "arrives", "starts", "leaves", "opens", "closes"].map(str::to_owned);
            let amounts = [
                with_unit("demand", &outline.notation.load_unit),
                with_unit("distance", &outline.notation.distance_unit),
            ];
            let vehicle = (!outline.fleet.is_empty()).then(|| "vehicle".to_owned());
            let (further, fields) = (further_loads(outline), further_fields(outline));
            let titles_of_fields = fields.iter().map(|field| field.title.to_lowercase());
            let late =
                allows_lateness(outline).then(|| with_unit("late", if outline.notation.minutes { "min" } else { "" }));
            let shipments = outline.stops.iter().any(|stop| stop.shipment.is_some()).then(|| "shipment".to_owned());
            let title = |&(is_loaded, kind): &(bool, usize)| {
                let name = if is_loaded { "pickup" } else { "demand" };
                match outline.notation.load_unit_of(kind) {
                    "" if kind > 0 => format!("{name} {}", kind + 1),
                    unit => with_unit(name, unit),
                }
            };
            (
                [
                    &titles[..],
                    &amounts,
                    vehicle.as_slice(),
                    &further.iter().map(title).chain(titles_of_fields).chain(late).chain(shipments).collect::<Vec<_>>(),
                ]
                .concat(),
                routes.map(|(route, ids)| route_rows(outline, route, ids, (&further, &fields))).collect(),
            )
        };
        let (own_columns, key) = (titles.len(), titles.iter().position(|title| title == "trip").unwrap_or(2));
        titles.extend(outline.details.titles.clone());
        let complete = |row: &mut Vec<Cell>| {
            row.resize(own_columns, Cell::Blank);
            row.extend(outline.details.cells.get(&row[key].shown()).into_iter().flatten().map(|cell| Cell::text(cell)));
            row.resize(own_columns + outline.details.titles.len(), Cell::Blank);
        };
        for (at, rows) in parts.iter_mut().enumerate() {
            let faults = review.faults[at].iter().chain(review.other_faults.iter().filter(|_| at == 0));
            let mut faults = faults.cloned().collect::<Vec<_>>().join("; ");
            for row in rows {
                row.insert(0, Cell::Number(review.plan.number(at) as f64));
                for cell in row.iter_mut() {
                    if let Cell::Clock(minutes) = cell {
                        *minutes = outline.details.local(*minutes);
                    }
                }
                complete(row);
                row.extend((!review.is_legal()).then(|| Cell::text(&std::mem::take(&mut faults))));
            }
        }
        titles.extend((!review.is_legal()).then(|| format!("{NOT_LEGAL}: broken rules")));
        let ids: rustc_hash::FxHashSet<&String> = review.skipped.iter().collect();
        let skipped = outline.stops.iter().skip(1).filter(|stop| ids.contains(&stop.id));
        let left_out = skipped.map(|stop| {
            let mut row = vec![Cell::Blank; titles.len()];
            (row[0], row[2], row[3], row[9]) =
                (Cell::text(LEFT_OUT), Cell::text(&stop.id), Cell::text(&stop.name), Cell::number(stop.demand));
            complete(&mut row);
            row.resize(titles.len(), Cell::Blank);
            row
        });
        let impossible = outline.left_out.iter().map(|it| {
            let mut row = vec![Cell::Blank; own_columns];
            (row[0], row[2]) = (Cell::text(LEFT_OUT), Cell::text(it.id.as_deref().unwrap_or_default()));
            row[3] = Cell::text(&it.message);
            complete(&mut row);
            row.resize(titles.len(), Cell::Blank);
            row
        });
        Self { left_out: left_out.chain(impossible).collect(), titles, own_columns, parts }
    }

    pub fn rows(&self) -> impl Iterator<Item = &Vec<Cell>> {
        self.parts.iter().flatten().chain(&self.left_out)
    }

    /// The byte-order mark tells spreadsheets that it is Unicode.
    pub fn csv(&self) -> String {
        let text = |cell: &Cell| if let Cell::Text(text) = cell { as_text(text) } else { cell.shown() };
        let rows = self.rows().map(|row| row.iter().map(text).collect());
        "\u{feff}".to_owned()
            + &super::csv([self.titles.iter().map(|title| as_text(title)).collect()].into_iter().chain(rows))
    }
}
