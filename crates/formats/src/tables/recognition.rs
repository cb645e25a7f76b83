//! Which column means what: by the user's choice, a standard name, or the words of its header, and
//! always in agreement with its cells.

use std::collections::BTreeMap;

use super::columns::Column;
use super::fields::Field;
use super::profile::{Content, LOAD_UNITS, Profile};
use super::sheet::Row;
use super::time_units::stated_unit;
use super::vocabulary::Concept::{self, *};
use super::wishes::is_wish;
use crate::ReadOptions;
use model::Kind;

/// Ranks from this up come from the vocabulary. Lower ones are those of standard names.
const BY_WORDS: usize = 100;
const LAST_RESORT: usize = 200;
/// Names that are also those of places, or of things that are not times.
const VAGUE: [&str; 12] =
    ["from", "to", "start", "end", "after", "before", "open", "ready", "service", "size", "load", "units"];
const SENDERS: [Concept; 5] = [Origin, Pickup, Depot, Hub, Vehicle];
const PAIRS: [[Column; 2]; 2] = [[Column::Latitude, Column::Longitude], [Column::X, Column::Y]];

#[derive(Clone, Debug)]
pub struct Meanings {
    pub problem: Kind,
    pub places: BTreeMap<Column, usize>,
    /// The later columns of fields that several may have, as a fleet's names and skills.
    pub repeats: Vec<(Column, usize)>,
    /// The meanings that only the vocabulary gave.
    pub by_words: Vec<Column>,
    /// Columns that the user has ruled out.
    pub ignored: Vec<usize>,
    /// Columns that are only text: by the user's word, or because they repeat what another says.
    pub texts: Vec<usize>,
    /// Whether standard names and the user's choices make a whole table. Its ids then come from those, or from order numbers.
    pub is_standard: bool,
}

/// The place of the column that the user chose, by its header or as `#3`.
pub fn find(header: &Row, choice: &str) -> Option<usize> {
    let by_number = choice.strip_prefix('#').and_then(|number| number.parse::<usize>().ok()?.checked_sub(1));
    let by_name =
        || header.cells.iter().position(|cell| !cell.is_empty() && cell.to_lowercase() == choice.trim().to_lowercase());
    by_number.filter(|&at| at < header.cells.len()).or_else(by_name)
}

/// They last from one list to the next. Plain numbers under "Order" alone may be the order of the visits.
fn holds_order_numbers(profile: &Profile) -> bool {
    let is_named = profile.says(&[Order]) && (profile.says(&[Id]) || profile.holds(&[Content::Text]));
    is_named && rank(Column::Id, Kind::Routing, profile, true).is_some()
}

impl Meanings {
    pub fn new(header: &Row, profiles: &[Profile], options: &ReadOptions, has_fleet: bool) -> Self {
        let [stops, trips] =
            [Kind::Routing, Kind::Duties].map(|problem| Self::of(problem, header, profiles, options, has_fleet));
        // Both kinds of table may have a start and an end, so positions and demands tell them apart.
        let has_matrix = options.distances.is_some() || (options.times.is_some() && stops.has(Column::Demand));
        let speaks_of_trips =
            trips.has(Column::From) || profiles.iter().any(|column| column.says(&[Trip, Line, Departure]));
        let is_timetable = match [Column::Start, Column::End].map(|column| trips.has(column)) {
            _ if has_matrix => false,
            [true, true] if stops.has_positions() => trips.is_standard && speaks_of_trips && !stops.is_standard,
            [true, true] => trips.is_standard || speaks_of_trips || !stops.has(Column::Demand),
            [true, false] if trips.has(Column::RunningTime) && speaks_of_trips => !stops.has_positions(),
            ends => ends.contains(&true) && !stops.has_positions() && trips.by_words.is_empty(),
        };
        if options.problem.map_or(is_timetable, |problem| problem == Kind::Duties) { trips } else { stops }
    }

    /// The user's choices, and the standard names of the columns that a first table has.
    pub fn by_standard_names(header: &Row, profiles: &[Profile], options: &ReadOptions) -> Self {
        let mut this = Self::as_chosen(Self::new(header, profiles, options, false).problem, header, options);
        let is_open = |column: &Column| {
            !options.columns.contains_key(column)
                && ![Column::Vehicles, Column::Block, Column::Prize].contains(column)
                && !is_wish(*column)
        };
        this.assign(&Column::of(this.problem).filter(is_open).collect::<Vec<_>>(), profiles, false);
        this.keep_one_kind_of_position(options);
        this
    }

    fn as_chosen(problem: Kind, header: &Row, options: &ReadOptions) -> Self {
        let chosen = |column: Column| Some((column, find(header, options.columns.get(&column)?)?));
        Self {
            problem,
            places: Column::of(problem).filter_map(chosen).collect(),
            repeats: Vec::new(),
            by_words: Vec::new(),
            ignored: options.ignore.iter().filter_map(|choice| find(header, choice)).collect(),
            texts: options.text_columns.iter().filter_map(|choice| find(header, choice)).collect(),
            is_standard: false,
        }
    }

    fn of(problem: Kind, header: &Row, profiles: &[Profile], options: &ReadOptions, has_fleet: bool) -> Self {
        let mut this = Self::as_chosen(problem, header, options);
        // Without a fleet, a column of vehicles is likelier to be an old plan than a rule.
        let applies = |column: &Column| match column {
            Column::Vehicles => has_fleet,
            Column::Block => options.garage.is_some(),
            Column::Preferred if !has_fleet => false,
            _ => !(is_wish(*column) && options.is_stored()),
        };
        let mut open: Vec<Column> =
            Column::of(problem).filter(|it| !options.columns.contains_key(it)).filter(applies).collect();
        // These are known by their whole titles, which have words of windows and of service.
        open.sort_by_key(|&column| !is_wish(column));
        let mut standard = this.clone();
        standard.assign(&open, profiles, false);
        let is_standard = match problem {
            Kind::Duties => [Column::Start, Column::End].into_iter().all(|end| {
                // "Start" may hold places, but only if another column has the times.
                let has_times = |at: usize| standard.is_free(at) && profiles[at].holds(&[Content::Clock]);
                let is_time = |&at: &usize| {
                    !(profiles.get(at).is_some_and(|it| contradicts(end, it)) && (0..profiles.len()).any(has_times))
                };
                standard.places.get(&end).is_some_and(is_time)
            }),
            _ => standard.has_positions() || options.distances.is_some() || options.times.is_some(),
        };
        if is_standard && problem == Kind::Duties {
            this = standard;
            if !options.is_stored() {
                this.complete_trips(&open, profiles);
            }
        } else {
            // Names and ids go last, since the words of other headers often include theirs.
            let (naming, others): (Vec<Column>, _) =
                open.iter().partition(|it| [Column::Id, Column::Name].contains(it));
            let is_kept = |&(column, &at): &(&Column, &usize)| {
                naming.contains(column) && is_standard && !profiles.get(at).is_some_and(is_length_of_time)
            };
            this.places.extend(standard.places.iter().filter(is_kept));
            this.assign(&others, profiles, true);
            if is_standard && naming.contains(&Column::Id) && !this.has(Column::Id) && !options.is_stored() {
                let place = (0..profiles.len()).find(|&at| this.is_free(at) && holds_order_numbers(&profiles[at]));
                this.places.extend(place.map(|at| (Column::Id, at)));
            }
            this.assign(
                &naming.into_iter().filter(|&it| !is_standard || it == Column::Name).collect::<Vec<_>>(),
                profiles,
                true,
            );
            this.complete_window(&open, profiles);
        }
        if this.has(Column::End) && !options.columns.contains_key(&Column::RunningTime) {
            this.forget(Column::RunningTime);
        }
        if options.is_stored() && this.by_words.contains(&Column::Block) {
            this.forget(Column::Block);
        }
        this.keep_one_kind_of_position(options);
        let left_out = options.columns.iter().filter(|(_, choice)| choice.is_empty());
        for (&column, _) in left_out {
            this.ignored.extend((0..profiles.len()).filter(|&at| rank(column, problem, &profiles[at], true).is_some()));
        }
        Self { is_standard, ..this }
    }

    /// Those of a table of vehicles, from the field and the place of each column that is read.
    pub fn of_vehicles(columns: impl IntoIterator<Item = (Column, usize)>) -> Self {
        let mut this = Self::as_chosen(Kind::Routing, &Row::default(), &ReadOptions::default());
        for (column, place) in columns {
            if *this.places.entry(column).or_insert(place) != place {
                this.repeats.push((column, place));
            }
        }
        this
    }

    /// Each column that is read, with its place.
    pub fn all(&self) -> impl Iterator<Item = (Column, usize)> + '_ {
        self.places.iter().map(|(&column, &place)| (column, place)).chain(self.repeats.iter().copied())
    }

    pub fn has(&self, column: Column) -> bool {
        self.places.contains_key(&column)
    }

    pub fn has_positions(&self) -> bool {
        self.has(Column::Position) || PAIRS.iter().any(|pair| pair.iter().all(|&column| self.has(column)))
    }

    /// Whether a column has no meaning, and the user has not said so.
    pub fn is_free(&self, at: usize) -> bool {
        !self.ignored.contains(&at) && !self.texts.contains(&at) && self.places.values().all(|&taken| taken != at)
    }

    fn assign(&mut self, columns: &[Column], profiles: &[Profile], uses_words: bool) {
        for &column in columns {
            let ranked = |at: usize| Some((rank(column, self.problem, &profiles[at], uses_words)?, at));
            let best = (0..profiles.len()).filter(|&at| self.is_free(at)).filter_map(ranked).min();
            if let Some((rank, at)) = best.filter(|_| !self.has(column)) {
                self.places.insert(column, at);
                self.by_words.extend((BY_WORDS..LAST_RESORT).contains(&rank).then_some(column));
            }
        }
    }

    pub fn forget(&mut self, column: Column) {
        self.places.remove(&column);
        self.by_words.retain(|&other| other != column);
    }

    /// Finds by their words the columns that standard names did not. Places come as a pair or not at all.
    fn complete_trips(&mut self, open: &[Column], profiles: &[Profile]) {
        let rest: Vec<Column> = open.iter().copied().filter(|&column| column != Column::Id).collect();
        self.assign(&rest, profiles, true);
        for (place, other) in [(Column::From, Column::To), (Column::To, Column::From)] {
            if self.by_words.contains(&place) && !self.has(other) {
                self.forget(place);
            }
        }
    }

    fn complete_window(&mut self, open: &[Column], profiles: &[Profile]) {
        let ends = [Column::Opens, Column::Closes];
        // A lone column of plain numbers, under a word such as "late", may be anything.
        for (end, other) in [ends, [ends[1], ends[0]]].map(<(Column, Column)>::from) {
            let is_vague = |&at: &usize| {
                profiles[at].holds(&[Content::Number]) && !profiles[at].says(&[Time, Window, Hour, Minute])
            };
            if self.by_words.contains(&end) && !self.has(other) && self.places.get(&end).is_some_and(is_vague) {
                self.forget(end);
            }
        }
        // A header that is merged over two columns stands above the first alone.
        let is_spare = |at: usize| profiles.get(at).is_some_and(|it| it.holds(&[Content::Clock])) && self.is_free(at);
        let is_titled_window = |&at: &usize| is_spare(at) && profiles[at].says(&[Window]);
        let first = self.places.get(&Column::Opens).copied().or_else(|| (0..profiles.len()).find(is_titled_window));
        let is_wanted =
            self.problem == Kind::Routing && ends.iter().all(|end| open.contains(end)) && !self.has(Column::Closes);
        if let Some(at) = first.filter(|&at| is_wanted && is_spare(at + 1) && profiles[at + 1].title.is_blank()) {
            self.places.extend([(Column::Opens, at), (Column::Closes, at + 1)]);
        }
        // Where both are there, the two ends are exact and the window is their label.
        if self.by_words.contains(&Column::Window) && ends.iter().all(|&end| self.has(end)) {
            self.texts.extend(self.places.get(&Column::Window));
            self.forget(Column::Window);
        }
    }

    /// The user's choice, else standard names, else degrees.
    fn keep_one_kind_of_position(&mut self, options: &ReadOptions) {
        let kinds = [&PAIRS[0][..], &PAIRS[1], &[Column::Position]];
        let merit = |kind: &&[Column]| {
            let is_chosen = kind.iter().any(|column| options.columns.contains_key(column));
            (is_chosen, kind.iter().all(|column| !self.by_words.contains(column)))
        };
        let whole = kinds.into_iter().filter(|kind| kind.iter().all(|&column| self.has(column)));
        if let Some(best) = whole.rev().max_by_key(merit) {
            for kind in kinds.into_iter().filter(|&kind| kind != best) {
                // The stop's position once more, in another form. One of some other place is left to be asked about.
                let repeats = kind.iter().all(|column| self.has(*column) && !self.by_words.contains(column));
                self.texts.extend(kind.iter().filter_map(|column| self.places.get(column)).filter(|_| repeats));
                kind.iter().for_each(|&column| self.forget(column));
            }
        }
    }
}

/// How well a column suits a meaning, from 0; `None` if it does not.
pub fn rank(column: Column, problem: Kind, profile: &Profile, uses_words: bool) -> Option<usize> {
    let field = Field::all(problem).iter().find(|field| field.column == column);
    let standard = field.and_then(|field| field.standard_rank(&profile.title));
    if !uses_words {
        return standard;
    }
    match standard {
        // A day is the window only where no column has its times.
        Some(_) if profile.holds(&[Content::Date]) && !profile.has_some(&[Content::Clock]) => Some(LAST_RESORT),
        Some(_) if contradicts(column, profile) => None,
        Some(rank) => Some(rank),
        None if problem == Kind::Duties => Some(BY_WORDS + trip_rank(column, profile)?),
        None => Some(BY_WORDS + stop_rank(column, profile)?),
    }
}

/// Whether the cells, or the unit, speak against a standard name.
fn contradicts(column: Column, profile: &Profile) -> bool {
    let is_vague_text = profile.is_all_text() && VAGUE.iter().any(|name| profile.title.is(name));
    match column {
        Column::Name if is_length_of_time(profile) => true,
        Column::Name | Column::X | Column::Y | Column::Latitude | Column::Longitude => profile.holds(&[Content::Pair]),
        Column::Demand => is_vague_text || profile.says(&[Money]) || (profile.title.is("amount") && profile.has_cents),
        Column::Opens | Column::Closes => is_vague_text || profile.holds(&[Content::ClockRange, Content::NumberRange]),
        Column::Window => profile.holds(&[Content::Clock]),
        Column::Setup => profile.holds(&[Content::Clock]) || (profile.is_all_text() && profile.title.is("setup")),

        Column::Service | Column::Start | Column::End => is_vague_text,
        _ => false,
    }
}

/// As under "Stop (min)".
fn is_length_of_time(profile: &Profile) -> bool {
    profile.holds(&[Content::Number]) && profile.says(&[Second, Minute, Hour])
}

/// Which end of a window a header names. "Open until" is the closing one.
pub fn window_end(profile: &Profile) -> Option<Column> {
    [(Until, Column::Closes), (From, Column::Opens), (End, Column::Closes), (Start, Column::Opens)]
        .into_iter()
        .find_map(|(concept, end)| profile.says(&[concept]).then_some(end))
}

/// Where a row has two places, the stop is the one that goods go to.
pub fn side_rank(profile: &Profile) -> usize {
    let sides = [&[Destination, End, Until][..], &[Start, From], &SENDERS, &[Customer]];
    let side = sides.iter().position(|concepts| profile.says(concepts));
    side.map_or(2, |side| [0, 3, 3, 1][side]) + 4 * usize::from(profile.is_constant())
}

/// How surely a column is a load, from 0.
pub fn load_rank(profile: &Profile) -> Option<usize> {
    let is_foreign =
        profile.says(&[Money, Id, Vehicle, Other, Time, Date, Duration, Minute, Hour, Latitude, Longitude]);
    // A letter is a unit only after a figure or a name.
    let is_foreign = is_foreign || ["g", "l"].iter().any(|letter| profile.title.is(letter));
    let is_foreign =
        is_foreign || stated_unit(&profile.title).is_some_and(|_| !profile.title.unit.eq_ignore_ascii_case("m"));
    let kind = [Demand, Weight, Count, Volume].iter().position(|&kind| profile.says(&[kind]));
    let by_unit = profile.title.unit_among(&LOAD_UNITS).is_some() || profile.holds(&[Content::Load]);
    let rank = kind.or(by_unit.then_some(1))? + 4 * usize::from(profile.says(&[Pickup]));
    (!is_foreign && profile.holds(&[Content::Number, Content::Load])).then_some(rank)
}

fn stop_rank(column: Column, profile: &Profile) -> Option<usize> {
    let (says, holds) = (|concepts: &[Concept]| profile.says(concepts), |kinds: &[Content]| profile.holds(kinds));
    let is_figure = holds(&[Content::Number, Content::Angle]);
    let is_on_plane = is_figure && !says(&[Latitude, Longitude, Money, Demand, Weight, Volume, Count, Time, Other]);
    // One word can turn a header's sense around, as in "No delivery before", so an unknown one leaves a question.
    let is_window_of_stop = !says(&[Closed, Id, Record, Vehicle, Other, Depot, Hub, Origin, Money, Duration])
        && (profile.title.words.are_all_known() || says(&[Window, Destination, Customer]));
    let pickup = usize::from(says(&[Pickup]));
    let (fits, rank) = match column {
        Column::Latitude => (says(&[Latitude]) && is_figure, side_rank(profile)),
        Column::Longitude => (says(&[Longitude]) && is_figure && !says(&[Kilometre, Metre, Time]), side_rank(profile)),
        Column::X => (says(&[X]) && is_on_plane, side_rank(profile)),
        Column::Y => (says(&[Y]) && is_on_plane, side_rank(profile)),
        Column::Position => {
            let is_named = says(&[Position, Latitude, Longitude, X, Address, Customer, Destination]);
            let is_pair = holds(&[Content::Pair]) && (is_named || profile.has_fine_decimals);
            (is_pair && !says(&[Window, Time]), side_rank(profile))
        }
        Column::Demand => (true, load_rank(profile)?),
        Column::Opens | Column::Closes => {
            let is_other_figure =
                says(&[Demand, Weight, Volume, Count, Amount, Id, Latitude, Longitude, X, Y, Kilometre, Date]);
            let is_plain = holds(&[Content::Number])
                && !is_other_figure
                && (says(&[Time, Window]) || profile.title.words.are_all_known());
            let is_time = is_plain || (holds(&[Content::Clock, Content::Date]) && profile.has_some(&[Content::Clock]));
            (window_end(profile) == Some(column) && is_time && is_window_of_stop, pickup)
        }
        Column::Window => {
            let is_named =
                says(&[Window, Time, Hour]) && holds(&[Content::ClockRange, Content::NumberRange, Content::Pair]);
            let is_in_words = (says(&[Window]) || (says(&[Time]) && says(&[Destination])))
                && holds(&[Content::HalfDay, Content::ClockRange]);
            ((is_named || is_in_words || holds(&[Content::ClockRange])) && is_window_of_stop, pickup)
        }
        Column::Service => {
            let is_length = says(&[Duration, Time, Minute, Second]);
            let is_at_stop = profile.title.words.are_only(&[Duration, Time, Minute, Second, Hour, Customer, Order]);
            let is_named = (says(&[Service]) && (is_length || profile.title.words.are_only(&[Service, Hour])))
                || (is_at_stop && (says(&[Duration]) || (says(&[Customer]) && is_length && !holds(&[Content::Clock]))));
            let is_other = window_end(profile).is_some() || says(&[Window, Date, Record, Money, Vehicle, Depot]);
            (is_named && !is_other && holds(&[Content::Number, Content::Duration, Content::Clock]), pickup)
        }
        Column::Depot => {
            let is_mark = profile.title.words.are_only(&[Depot, Hub])
                || profile.title.words.are_only(&[Type, Customer, Position]);
            (is_mark && says(&[Depot, Hub, Type]) && !profile.is_empty(), usize::from(says(&[Type])))
        }
        Column::Name => {
            let kinds = [
                says(&[Name]) && says(&[Customer, Destination]),
                says(&[Name]),
                says(&[Customer, Destination]) && !says(&[Address]),
                says(&[Address]),
            ];
            let is_other = says(&SENDERS) || says(&[Other, Type, Date, Time, Window, Money]);
            // A code is a poor name, but better than the row's number.
            let code = (says(&[Id, Order]) && !profile.has_repeats()).then_some(kinds.len());
            let rank = if says(&[Id]) { code } else { kinds.iter().position(|&is| is).or(code) };
            (holds(&[Content::Text]) && !is_other, rank?)
        }
        Column::Id => {
            let is_named = says(&[Id])
                || profile.title.words.are_only(&[Order])
                || (profile.title.words.are_only(&[Customer]) && holds(&[Content::Number]));
            let is_other = says(&SENDERS) || says(&[Other, Type, Date, Time, Money, Address]);
            (
                is_named && !is_other && !profile.is_empty() && !profile.has_repeats(),
                usize::from(!says(&[Order, Customer])),
            )
        }
        _ => return None,
    };
    fits.then_some(rank)
}

fn trip_rank(column: Column, profile: &Profile) -> Option<usize> {
    let (says, is_time) = (|concepts: &[Concept]| profile.says(concepts), profile.holds(&[Content::Clock]));
    let is_place = profile.holds(&[Content::Text]) && !says(&[Time, Date]);
    let (leaves, arrives) = (says(&[Departure, Start, From]), says(&[Arrival, End, Until]));
    let fits = match column {
        Column::Start => (leaves || profile.title.words.are_only(&[Time])) && is_time,
        Column::End => arrives && is_time,
        Column::From => (leaves || says(&[Origin])) && is_place,
        Column::To => (arrives || says(&[Destination])) && is_place,
        Column::RunningTime => {
            profile.title.words.are_only(&[RunningTime, Duration, Trip, Time, Minute, Second, Hour])
                && says(&[RunningTime, Duration, Minute])
                && profile.holds(&[Content::Number, Content::Duration, Content::Clock])
        }
        Column::Block => profile.title.words.are_only(&[Block, Id, Name]) && says(&[Block]),
        Column::Line => says(&[Line]) && !says(&[Kilometre, Mile, Duration, Time, Type]) && !profile.is_empty(),
        Column::Id => says(&[Trip]) && !is_time && !profile.is_empty() && !profile.has_repeats(),
        _ => false,
    };
    fits.then_some(0)
}
