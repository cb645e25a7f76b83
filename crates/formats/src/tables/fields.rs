//! The fields that stops, trips and vehicles can have. The reader, the page's pickers and editors, and the exports
//! all work from these lists.

use std::sync::LazyLock;

use model::Kind;
use model::routing::{LimitUnit, RouteLimit};

use super::columns::{Column, FleetField, Site};
use super::title::Title;
use super::units::Measure;

/// What a field's cells hold, which says how they are read and written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Holds {
    /// Anything that the field's own rule reads, such as a name, a place, or a count that may be "any".
    Text,
    Count,
    /// On a plane.
    Coordinate,
    Degrees,
    Load,
    Money,
    MoneyPerDistance,
    Distance,
    Speed,
    Size(Measure),
    Date,
    Moment,
    /// Two moments.
    Window,
    Duration,
    /// A length of work. Above ten hours, one with a colon is refused as a likely time of day.
    Work,
    /// A short duration, or the two moments that it lies between.
    Pause,
    /// Yes, no, or a short duration.
    Permission,
    Weekdays,
}

/// Where the page offers a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Offer {
    /// Its editor always has a column for it.
    Usual,
    /// The editor of stops has one where some stop uses it. That of vehicles shows all of these together.
    Further,
    /// It can only be picked as the meaning of a file's column.
    InFiles,
    /// It is only ever recognised.
    Never,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Field {
    pub column: Column,
    /// What the page calls it.
    pub title: &'static str,
    pub holds: Holds,
    pub offer: Offer,
    /// The rule that it makes together with other fields. Empty if it stands alone.
    pub rule: &'static str,
    /// What a note says that it was read as. Empty if it needs no note.
    pub(super) effect: &'static str,
    /// Its standard names, best first, without spaces or punctuation. They go before the vocabulary's words.
    /// Saved plans hold the ids that they give, so new words belong in the vocabulary.
    names: &'static str,
}

const fn field(column: Column, title: &'static str, holds: Holds, offer: Offer) -> Field {
    Field { column, title, holds, offer, rule: "", effect: "", names: "" }
}

/// Where one column fits several fields, the first of those takes it.
const OF_STOPS: &[Field] = {
    use Offer::*;
    &[
    field(Column::Id, "Id", Holds::Text, InFiles).named("id stopid customerid locationid orderid nodeid custno customerno stopno no nr"),
    field(Column::Name, "Name", Holds::Text, InFiles).named("name stopname customername locationname stop customer client location site place node label order address"),
    field(Column::X, "x", Holds::Coordinate, Usual).named("x xcoord xcoordinate coordx easting"),
    field(Column::Y, "y", Holds::Coordinate, Usual).named("y ycoord ycoordinate coordy northing"),
    field(Column::Latitude, "Latitude", Holds::Degrees, Usual).named("latitude lat stoplat"),
    field(Column::Longitude, "Longitude", Holds::Degrees, Usual).named("longitude lon lng long stoplon"),
    field(Column::Position, "Both coordinates", Holds::Text, InFiles),
    field(Column::Demand, "Demand", Holds::Load, Usual).named("demand quantity qty load weight volume pallets parcels units boxes amount size"),
    field(Column::Opens, "Opens", Holds::Moment, Usual).named("opens open opensat opentime openingtime openfrom readytime ready earliest earliesttime earlieststart \
        earliestarrival windowstart windowopen windowopens windowfrom timewindowstart timewindowfrom twstart twopen twearly twfrom \
        timefrom fromtime from after starttime start"),
    field(Column::Closes, "Closes", Holds::Moment, Usual).named("closes close closing closesat closetime closingtime openuntil duedate duetime due latest latesttime lateststart \
        latestarrival deadline windowend windowclose windowcloses windowto timewindowend timewindowto twend twclose twlate twto \
        timeto totime to until before endtime end"),
    field(Column::Window, "Window", Holds::Window, InFiles).named("window timewindow deliverywindow openinghours slot timeslot"),
    field(Column::Service, "Service time", Holds::Duration, Usual).named("service servicetime serviceduration duration stoptime stopduration dwell dwelltime unloading unloadingtime"),
    field(Column::Depot, "Marks the depot", Holds::Text, InFiles).named("depot isdepot type kind role stoptype locationtype"),
    field(Column::Prize, "Cost if left out", Holds::Money, Further).named("prize skipcost skippenalty droppenalty costifskipped costifleftout costifnotserved costifunserved penaltyifskipped \
        penaltyifleftout penaltyifnotserved penaltyifunserved unservedpenalty outsourcingcost"),
    field(Column::Vehicles, "Vehicles or skills needed", Holds::Text, InFiles).named("allowedvehicles vehicles vehicle vehicletype vehicletypes requiredvehicle vehiclerequired vehicleneeded onlyby \
        needs requires requirements skills requiredskills skillsrequired skillsneeded excludedvehicles vehiclerestriction \
        vehiclerestrictions fahrzeug fahrzeugtyp"),
    field(Column::Demand2, "Demand 2", Holds::Load, Further).noted("a second load"),
    field(Column::Demand3, "Demand 3", Holds::Load, Further).noted("a third load"),
    field(Column::Pickup, "Pickup", Holds::Load, Further).noted("the amount that is collected"),
    field(Column::Pickup2, "Pickup 2", Holds::Load, Further),
    field(Column::Pickup3, "Pickup 3", Holds::Load, Further),
    field(Column::Opens2, "Opens 2", Holds::Moment, InFiles),
    field(Column::Closes2, "Closes 2", Holds::Moment, InFiles),
    field(Column::Window2, "Window 2", Holds::Window, InFiles),
    field(Column::Release, "Released at the depot", Holds::Moment, Further).noted("when the goods are ready at the depot"),
    field(Column::Shipment, "Shipment", Holds::Text, InFiles).noted("what links the two ends of a shipment"),
    field(Column::Pin, "First or last", Holds::Text, InFiles).noted("pins to the start or the end of a route"),
    field(Column::Date, "Date", Holds::Date, InFiles),
    field(Column::Lateness, "Lateness allowed", Holds::Duration, InFiles).named("latenessallowed allowedlateness maxlateness latenessok lateok \
        maxlate allowedlate maxdelay alloweddelay delayallowed latetolerance graceperiod verspätungok verspaetungok maxverspätung erlaubteverspätung retardtoléré"),
    field(Column::Setup, "Setup time", Holds::Duration, InFiles).named("setuptime setup parkingtime rüstzeit parkzeit").noted("a setup, once for each place"),
    field(Column::Priority, "Priority (higher first)", Holds::Count, InFiles).named("priorityhigherfirst priorityscore priorityweight"),
    field(Column::Preferred, "Preferred driver", Holds::Text, InFiles).named("preferreddriver regulardriver usualdriver preferredvehicle stammfahrer \
        stammfahrerin wunschfahrer vastechauffeur chauffeurhabituel"),
    field(Column::Together, "Same vehicle", Holds::Text, InFiles).named("samevehicle samevehiclegroup sameroute sameroutegroup").noted("groups that share a vehicle"),
    field(Column::Sequence, "Order in the group", Holds::Count, InFiles).named("orderinthegroup orderingroup sequenceingroup").noted("the order within such a group"),
    field(Column::Apart, "Different vehicles", Holds::Text, InFiles).named("differentvehicles differentvehiclesgroup keepapart").noted("groups whose stops never share a vehicle"),
    field(Column::Visits, "Required visits", Holds::Count, InFiles).named("requiredvisits visitsrequired").noted("how often a stop is served"),
    field(Column::Ride, "Longest ride", Holds::Duration, InFiles).named("longestride maxride maxridetime maximumridetime").noted("the longest that a shipment is aboard"),
]
};

const OF_TRIPS: &[Field] = {
    use Offer::*;
    &[
        field(Column::Id, "Id", Holds::Text, InFiles)
            .named("id tripid trip tripno tripnumber tripname journeyid journey"),
        field(Column::Line, "Line", Holds::Text, InFiles)
            .named("line route linename routename routeshortname lineid routeid lineno linenumber"),
        // Minutes come first, because a clock time does not say which day it is on.
        field(Column::Start, "Start time", Holds::Moment, Usual)
            .named("startminute startminutes starttime start departuretime departure departs depart dep deptime begin"),
        field(Column::End, "End time", Holds::Moment, Usual)
            .named("endminute endminutes endtime end arrivaltime arrival arrives arrive arr arrtime finish"),
        field(Column::From, "From place", Holds::Text, InFiles).named(
            "from startplace fromplace origin startlocation fromlocation startstop fromstop startstation fromstation \
        startstopid fromstopid startpoint departureplace departurestop departurestation",
        ),
        field(Column::To, "To place", Holds::Text, InFiles).named(
            "to endplace toplace destination endlocation tolocation endstop tostop endstation tostation \
        endstopid tostopid endpoint arrivalplace arrivalstop arrivalstation",
        ),
        field(Column::Block, "Block", Holds::Text, InFiles)
            .named("block blockid blockno blocknumber bus busid busno vehicle vehicleid runningboard umlauf"),
        field(Column::RunningTime, "Running time", Holds::Duration, InFiles),
    ]
};

/// In the order of the editor. Each title that is offered is a header that is read as its field.
static OF_VEHICLES: LazyLock<Vec<Field>> = LazyLock::new(|| {
    use FleetField::*;
    use Offer::*;
    let field = |own: FleetField, title, holds, offer| field(own.into(), title, holds, offer);
    let mut fields = vec![
        field(OwnName, "Name", Holds::Text, Usual),
        field(TypeName, "Type", Holds::Text, Usual),
        field(Count, "Count", Holds::Text, Usual),
        field(CapacityFor(0), "Capacity", Holds::Load, Usual),
        field(FixedCost, "Fixed cost", Holds::Money, Usual),
        field(DistanceCost, "Cost per distance", Holds::MoneyPerDistance, Usual),
        field(Place(Site::Start), "Start", Holds::Text, Usual),
        field(Place(Site::End), "End", Holds::Text, Usual),
        field(Hours, "Hours", Holds::Window, Usual),
        field(MaxDuration, "Longest duration", Holds::Duration, Usual),
        field(Skills, "Skills", Holds::Text, Usual),
        field(CapacityFor(1), "Capacity 2", Holds::Load, Further),
        field(CapacityFor(2), "Capacity 3", Holds::Load, Further),
        field(HourlyCost, "Cost per hour", Holds::Money, Further),
        field(Guarantee, "Guaranteed time", Holds::Work, Further),
        field(LatestStart, "Latest start", Holds::Moment, Further),
        field(OvertimeAfter, "Overtime after", Holds::Work, Further).within("overtime"),
        field(OvertimeCost, "Overtime per hour", Holds::Money, Further).within("overtime"),
        field(Break, "Break", Holds::Pause, Further).within("break"),
        field(BreakWindow, "Break window", Holds::Window, Further).within("break"),
        field(BreakAfter, "Break after", Holds::Work, Further).within("break"),
        field(SecondBreak, "Break 2", Holds::Pause, Further).within("second break"),
        field(SecondBreakWindow, "Break 2 window", Holds::Window, Further).within("second break"),
        field(Reload, "Reload", Holds::Permission, Further),
        field(Place(Site::Tip), "Tip", Holds::Text, Further),
        field(Days, "Weekdays", Holds::Weekdays, Further),
    ];
    fields.extend(RouteLimit::ALL.map(|limit| {
        let holds = match limit.unit() {
            LimitUnit::Count => Holds::Count,
            LimitUnit::Distance => Holds::Distance,
            LimitUnit::Time => Holds::Work,
        };
        field(Limit(limit), limit.title(), holds, Further)
    }));
    fields.push(field(Speed, "Speed", Holds::Speed, Further));
    fields.extend(Measure::ALL.map(|it| field(Size(it), it.title(), Holds::Size(it), Further)));
    fields.extend([
        field(Opens, "Start time", Holds::Moment, InFiles),
        field(Closes, "End time", Holds::Moment, InFiles),
        field(Name, "Name or type", Holds::Text, Never),
        field(Capacity, "Capacity", Holds::Load, Never),
        field(Absent, "In use or not", Holds::Text, Never),
        field(Status, "In use or not", Holds::Text, Never),
        field(GoesHome, "Ends at home", Holds::Text, Never),
        field(Returns, "Returns", Holds::Text, Never),
        field(BreakOpens, "Break window", Holds::Moment, Never).within("break"),
        field(BreakCloses, "Break window", Holds::Moment, Never).within("break"),
        field(HasSkill, "Skills", Holds::Text, Never),
        field(Place(Site::Home), "Home", Holds::Text, Never),
    ]);
    for (site, title) in [(Site::Start, "Start"), (Site::End, "End"), (Site::Home, "Home")] {
        let parts = [ReversedPlace(site), Coordinate { site, is_first: true }, Coordinate { site, is_first: false }];
        fields.extend(parts.map(|part| field(part, title, Holds::Text, Never)));
    }
    fields
});

impl Field {
    /// Those of a table of stops, or of trips.
    pub fn all(problem: Kind) -> &'static [Self] {
        if problem == Kind::Duties { OF_TRIPS } else { OF_STOPS }
    }

    pub fn of_vehicles() -> &'static [Self] {
        &OF_VEHICLES
    }

    pub fn is_edited(&self) -> bool {
        matches!(self.offer, Offer::Usual | Offer::Further)
    }

    const fn named(self, names: &'static str) -> Self {
        Self { names, ..self }
    }

    const fn noted(self, effect: &'static str) -> Self {
        Self { effect, ..self }
    }

    const fn within(self, rule: &'static str) -> Self {
        Self { rule, ..self }
    }

    /// How good a standard name of this field the title is, from 0.
    pub(super) fn standard_rank(&self, title: &Title) -> Option<usize> {
        self.names.split_ascii_whitespace().position(|name| title.is(name))
    }
}

impl Column {
    /// The columns that a table of stops, or of trips, can have.
    pub fn of(problem: Kind) -> impl Iterator<Item = Self> {
        Field::all(problem).iter().map(|field| field.column)
    }

    /// Its entry in the lists. Stops and trips both have an id, and for that it is the stops' entry.
    pub fn field(self) -> &'static Field {
        let lists = if matches!(self, Self::Fleet(_)) { [Field::of_vehicles(), &[]] } else { [OF_STOPS, OF_TRIPS] };
        lists.into_iter().flatten().find(|field| field.column == self).expect("every column has its field")
    }
}
