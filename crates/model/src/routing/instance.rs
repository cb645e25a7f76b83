//! A routing instance.

use std::fmt;
use std::sync::{Arc, OnceLock};

use base::Node;
use rustc_hash::FxHashMap;

use super::extent::Extent;
use super::fleet::{Fleet, VehicleType};
use super::matrix::Matrix;
use super::pace::{Conditions, Paces};
use super::stop::Stop;
use super::ties::Groups;
use super::travel::{Leg, Legs, Travel};
use super::under_way::{Links, find_links};
use super::windows::Windows;
use super::working_day::{Breaks, MOST_BREAK_CHOICES, MOST_BREAKS};
use crate::error::{Fault, quoted};
use crate::limits::{MOST_IN_ONE_PIECE, MOST_LEGS, MOST_RELOAD_DEPOTS, MOST_VEHICLE_CLASSES, MOST_WINDOWS};
use crate::notation::{MINUTE, Notation};

/// In ticks. Timing a leg takes a step for each period that it passes.
const LONGEST_LEG_IN_TRAFFIC: i64 = 10 * 24 * 60 * MINUTE;

/// What a [`Routing`] is made of. Whoever fills it in has checked each value by itself.
pub struct RoutingParts {
    /// The first depot, the customers, and then any further depots.
    pub stops: Vec<Stop>,
    pub further_depots: usize,
    pub fleet: Fleet,
    pub travel: Travel,
    pub conditions: Conditions,
    pub notation: Notation,
}

impl RoutingParts {
    /// One depot, and no units.
    pub fn new(stops: Vec<Stop>, fleet: Fleet, travel: Travel) -> Self {
        Self {
            stops,
            further_depots: 0,
            fleet,
            travel,
            conditions: Conditions::default(),
            notation: Notation::default(),
        }
    }

    pub fn build(self) -> Result<Routing, Fault> {
        let has_other_ties = |stop: &Stop| {
            stop.prize > Some(base::Cost::ZERO)
                || stop.shipment.is_some()
                || !stop.ties.together.is_empty()
                || self.conditions.under_way.is_some()
                || self.fleet.serves_most
        };
        if let Some(stop) = self.stops.iter().find(|stop| !stop.ties.one_of.is_empty() && has_other_ties(stop)) {
            let cause = "which cannot be combined with a prize, a shipment, stops on the same vehicle, \
                a day under way, or serving as many stops as the fleet can";
            return Err(Fault::general(format!(
                "stop {} is one of several alternatives, {cause}",
                quoted(stop.label())
            )));
        }
        let travels = [&self.travel].into_iter().chain(self.conditions.profiles.iter().map(|it| &it.travel));
        let has_tolls = self.conditions.profiles.iter().any(|it| it.tolls.is_some());
        if travels.into_iter().any(|it| it.metric().is_none()) || has_tolls || self.conditions.traffic.has_matrices() {
            expect_few_for_a_matrix(self.stops.len() - 1 - self.further_depots)?;
        }
        let routing = self.assemble();
        let most_paces = MOST_LEGS / (routing.customers.min(MOST_IN_ONE_PIECE) + 1 + routing.further_depots()).pow(2);
        if routing.paces.all.len() > most_paces {
            return Err(Fault::general(format!(
                "with this many stops, the vehicles can have up to {most_paces} different speeds or profiles"
            )));
        }
        // Nearly every instance passes the rough test, and is spared its matrices.
        expect_modest_size(&routing, &routing.rough_extent())
            .or_else(|_| expect_modest_size(&routing, &routing.extent()))?;
        let dates = routing.notation.dates.len().max(1);
        if routing.classes.len() > MOST_VEHICLE_CLASSES * dates {
            return Err(Fault::general(format!(
                "the fleet has more kinds of vehicle than the limit of {MOST_VEHICLE_CLASSES}"
            )));
        }
        let orphan =
            (1..=routing.customers).find(|&it| routing.stops[it].shipment.is_some() && routing.partner(it).is_none());
        if let Some(shipment) = orphan.and_then(|node| routing.stops[node].shipment.as_ref()) {
            let cause = "needs one pickup and one delivery, with the same loads";
            return Err(Fault::general(format!("shipment {} {cause}", quoted(&shipment.name))));
        }
        if let Some(stop) = routing.stops.iter().find(|stop| stop.gaps.len() >= MOST_WINDOWS * dates) {
            let name = quoted(stop.label());
            return Err(Fault::general(format!("stop {name} has more windows than the limit of {MOST_WINDOWS}")));
        }

        Ok(routing)
    }

    fn assemble(self) -> Routing {
        let Self { mut stops, further_depots, fleet, travel, conditions, notation } = self;
        let (legs, customers) = (travel.between(&stops, &notation), stops.len() - 1 - further_depots);
        let (classes, partners) =
            (find_classes(&fleet, &stops, MOST_VEHICLE_CLASSES * notation.dates.len().max(1)), find_partners(&stops));
        // One end of a shipment that must be served takes the other with it.
        for (node, &partner) in partners.iter().enumerate().filter(|it| *it.1 > 0) {
            stops[node].prize = stops[partner].prize.and(stops[node].prize);
        }
        let paces = Paces::new(&fleet.types, &conditions.profiles, &stops, &notation);
        let (together, one_of) = (Groups::new(&stops, |it| &it.together), Groups::new(&stops, |it| &it.one_of));
        // By itself, each alternative can be left out for nothing.
        one_of.all.iter().flatten().for_each(|&node| stops[node].prize = Some(base::Cost::ZERO));
        let links = find_links(&stops);
        let (matrices, windows, shared_places) = Default::default();
        Routing {
            stops,
            customers,
            fleet,
            notation,
            travel,
            conditions,
            legs,
            paces,
            matrices,
            classes,
            partners,
            together,
            one_of,
            links,
            windows,
            shared_places,
        }
    }
}

/// Refuses more customers than a matrix or real streets can have.
pub fn expect_few_for_a_matrix(customers: usize) -> Result<(), Fault> {
    let cause = || {
        format!(
            "there are {customers} stops, and with a matrix or real streets the limit is {MOST_IN_ONE_PIECE}; plan on estimates from their positions, or in several parts"
        )
    };
    if customers > MOST_IN_ONE_PIECE { Err(Fault::general(cause())) } else { Ok(()) }
}

fn expect_modest_size(routing: &Routing, extent: &Extent) -> Result<(), Fault> {
    if !extent.adds_up() {
        return Err(Fault::general("the distances, times or costs are too large to add up; use a larger unit"));
    }
    let longest_step = extent.longest_step();
    if routing.conditions.traffic.is_daily && longest_step > LONGEST_LEG_IN_TRAFFIC {
        return Err(Fault::general(
            "with daily traffic no leg may take over ten days; to close a road, leave its figure out",
        ));
    }
    routing.fleet.types.iter().try_for_each(|vehicle| expect_modest_rules(vehicle, longest_step))
}

/// The work of timing and pricing a route grows with these.
fn expect_modest_rules(vehicle: &VehicleType, longest_leg: i64) -> Result<(), Fault> {
    let breaks = vehicle.breaks.in_windows();
    let choices = breaks.iter().fold(1, |choices: usize, it| choices.saturating_mul(it.windows.len()));
    let cause = match vehicle.breaks {
        Breaks::AfterWork { work, .. } if work.0 <= longest_leg / MOST_BREAKS as i64 => {
            format!("its breaks are due so often that one leg would have over {MOST_BREAKS}")
        }
        _ if breaks.len() > MOST_BREAKS || !(1..=MOST_BREAK_CHOICES).contains(&choices) => {
            format!("it can have {MOST_BREAKS} breaks, whose windows give from 1 to {MOST_BREAK_CHOICES} combinations")
        }
        _ if vehicle.reload_depots().len() > MOST_RELOAD_DEPOTS => {
            format!("it can reload at up to {MOST_RELOAD_DEPOTS} depots")
        }
        _ => return Ok(()),
    };
    Err(Fault::general(format!("vehicle {}: {cause}", quoted(&vehicle.name))))
}

/// For each end of a whole shipment the other, and otherwise zero.
fn find_partners(stops: &[Stop]) -> Vec<Node> {
    let (mut ends, mut partners) = (FxHashMap::<&str, Vec<_>>::default(), vec![0; stops.len()]);
    for (node, shipment) in stops.iter().enumerate().filter_map(|(node, stop)| Some((node, stop.shipment.as_ref()?))) {
        ends.entry(&shipment.name).or_default().push((node, shipment));
    }
    for ends in ends.values() {
        if let [(a, one), (b, other)] = ends[..]
            && one.is_pickup != other.is_pickup
            && one.loads == other.loads
        {
            (partners[a], partners[b]) = (b, a);
        }
    }
    partners
}

/// It stops at one class more than `most`.
fn find_classes(fleet: &Fleet, stops: &[Stop], most: usize) -> Vec<Vec<usize>> {
    let restricted: Vec<&Stop> = stops
        .iter()
        .filter(|stop| stop.vehicles.is_some() || stop.preference.is_some() || !stop.own_times.is_empty())
        .collect();
    let terms = |stop: &Stop, vehicle: usize| (stop.admits(vehicle), stop.cost_with(vehicle), stop.times_with(vehicle));
    let mut classes: Vec<Vec<usize>> = Vec::new();
    let rules: Vec<VehicleType> = fleet.types.iter().map(VehicleType::anonymous).collect();
    for vehicle in 0..rules.len() {
        let is_alike = |class: &&mut Vec<usize>| {
            rules[vehicle] == rules[class[0]]
                && restricted.iter().all(|stop| terms(stop, vehicle) == terms(stop, class[0]))
        };
        match classes.iter_mut().find(is_alike) {
            Some(class) => class.push(vehicle),
            None => classes.push(vec![vehicle]),
        }
        if classes.len() > most {
            break;
        }
    }
    classes
}

pub struct Routing {
    /// The first depot, the customers, and then any further depots. A customer's place is its node.
    pub stops: Vec<Stop>,
    pub customers: usize,
    pub fleet: Fleet,
    pub notation: Notation,
    pub travel: Travel,
    pub conditions: Conditions,
    pub(super) legs: Box<dyn Legs>,
    pub(super) paces: Paces,
    /// The distances and the times, once they have been asked for.
    matrices: OnceLock<[Arc<Matrix>; 2]>,
    classes: Vec<Vec<usize>>,
    partners: Vec<Node>,
    pub(super) together: Groups,
    pub(super) one_of: Groups,
    pub(super) links: Vec<Links>,
    pub(super) windows: OnceLock<Vec<Arc<Windows>>>,
    /// By stop, whether it has a setup and another stop or a depot is at its place.
    pub(super) shared_places: OnceLock<Vec<bool>>,
}

impl fmt::Debug for Routing {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Routing").field("stops", &self.stops).field("fleet", &self.fleet).finish_non_exhaustive()
    }
}

impl Routing {
    #[inline]
    pub fn leg(&self, from: usize, to: usize) -> Leg {
        match self.matrices.get() {
            Some(matrices) => matrices.leg(from, to),
            None => self.legs.leg(from, to),
        }
    }

    pub(super) fn matrices(&self) -> &[Arc<Matrix>; 2] {
        self.matrices.get_or_init(|| self.legs.matrices(self.stops.len()))
    }

    /// Between all places. The first call works them out.
    pub fn distances(&self) -> &Arc<Matrix> {
        &self.matrices()[0]
    }

    pub fn times(&self) -> &Arc<Matrix> {
        &self.matrices()[1]
    }

    /// Whether it has too many stops for a table of all pairs. Its travel is then estimated.
    pub fn is_large(&self) -> bool {
        self.customers > MOST_IN_ONE_PIECE
    }

    /// Whether it is routing with time windows and a mixed fleet, and has no further rule.
    pub fn is_basic(&self) -> bool {
        self.has_basic_stops() && self.fleet.types.iter().all(VehicleType::is_basic)
    }

    /// The same, whatever the vehicles are like.
    pub fn has_basic_stops(&self) -> bool {
        self.conditions.are_plain() && self.stops.iter().all(Stop::is_basic)
    }
    /// The types that are interchangeable, in groups.
    pub fn classes(&self) -> &[Vec<usize>] {
        &self.classes
    }

    /// A depot's place among the stops.
    pub fn depot(&self, depot: usize) -> usize {
        if depot == 0 { 0 } else { self.customers + depot }
    }

    pub fn further_depots(&self) -> usize {
        self.stops.len() - 1 - self.customers
    }

    pub fn is_customer(&self, place: usize) -> bool {
        (1..=self.customers).contains(&place)
    }

    /// The other end of a stop's shipment.
    pub fn partner(&self, customer: Node) -> Option<Node> {
        Some(self.partners[customer]).filter(|&partner| partner > 0)
    }

    pub fn is_optional(&self, customer: Node) -> bool {
        (self.fleet.serves_most || self.stops[customer].prize.is_some()) && self.done_at(customer).is_none()
    }

    /// The parts of the same instance with only some of its customers.
    pub fn parts(&self, customers: &[Node]) -> RoutingParts {
        let places: Vec<usize> =
            [0].iter().chain(customers).copied().chain(self.customers + 1..self.stops.len()).collect();

        RoutingParts {
            stops: places.iter().map(|&place| self.stops[place].clone()).collect(),
            further_depots: self.further_depots(),
            fleet: self.fleet.clone(),
            travel: self.travel.keeping(&places),
            conditions: self.conditions.keeping(&places),
            notation: self.notation.clone(),
        }
    }

    /// The same instance with only some of its customers, and with a fleet that differs only in its numbers.
    pub(crate) fn keeping(&self, customers: &[Node], fleet: Fleet) -> Self {
        RoutingParts { fleet, ..self.parts(customers) }.assemble()
    }
}
