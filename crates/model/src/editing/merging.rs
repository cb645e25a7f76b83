//! Carrying a user's work over from one imported instance to the next.

use rustc_hash::{FxHashMap, FxHashSet};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::matching::{Row, by_id, by_order, fields_of};
use super::{Edits, Handwork};
use crate::input::free_name;
use crate::instance::Instance;
use crate::locks::Locks;
use crate::outline::{Outline, StopOutline};
use crate::plan::Plan;
use crate::routing::DayUnderWay;

/// How the new instance follows from the old one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Succession {
    /// The same file, under other answers or settings. Those are the user's latest word, so a value that they change
    /// replaces one that was typed earlier. An edit of a row that is now skipped waits for its return.
    SameFile,
    /// A newer list. What was typed by hand stays, even where the list has changed that value too.
    NewerList,
    /// The same file, without the cells that were corrected and the rows that were skipped. Those become edits.
    Uncorrected,
}

/// How a newer list differs, by the names of its stops or trips.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Differences {
    pub added: Vec<String>,
    pub changed: Vec<String>,
    pub removed: Vec<String>,
    /// Those in which the list and the user have given one field different values, or that the user has removed and
    /// the list has changed.
    pub disputed: Vec<String>,
    /// The ids of those that were added.
    pub added_ids: Vec<String>,
    /// Whether more than half of the old ones are still there, at the same places or times.
    pub is_much_alike: bool,
}

/// Fields that make sense only together, and so are taken whole from the user or from the list.
const JOINT_FIELDS: [&[&str]; 3] = [&["x", "y"], &["opens", "closes", "gaps"], &["start", "end"]];

/// Where windows end with the latest finish, that is what the user types, and it stays when the service time changes.
/// A `sign` of 1 turns a stop's latest starts into those, and -1 turns them back.
fn shift_window_ends(stop: &mut StopOutline, outline: &Outline, sign: f64) {
    let is_depot = outline.stops.first().into_iter().chain(&outline.further_depots).any(|depot| depot.id == stop.id);
    if outline.notation.latest_finish && !is_depot {
        let shift = sign * stop.usual_call();
        let ends = stop.gaps.iter_mut().map(|gap| &mut gap.0).chain([&mut stop.closes]);
        ends.for_each(|end| *end = ((*end + shift) * 1e9).round() / 1e9);
    }
}

/// The rows of both instances, and which is which.
struct Merge {
    outlines: [Outline; 2],
    old: Vec<Row>,
    new: Vec<Row>,
    matches: Vec<Option<usize>>,
    /// The place of each old row, by its id.
    places: FxHashMap<String, usize>,
    succession: Succession,
    /// What each id that the work may hold has become. Only a task can become several.
    successors: FxHashMap<String, Vec<String>>,
    differences: Differences,
}

impl Handwork {
    /// The same work on `new`. Neither instance has the edits in it. The plan is yet to be checked.
    pub fn carried_over(&self, old: &Instance, new: &Instance, succession: Succession) -> (Self, Differences) {
        if succession == Succession::Uncorrected {
            let mut edits = corrections(&old.outline(), &new.outline());
            edits.overlay(&self.edits);
            (edits.serves_most, edits.skips_impossible) = (self.edits.serves_most, self.edits.skips_impossible);
            edits.under_way.clone_from(&self.edits.under_way);
            return (Self { edits, ..self.clone() }, Differences::default());
        }
        let mut merge = Merge::new(old, new, succession);
        let mut edits = merge.edits(&self.edits);
        edits.under_way = self.edits.under_way.as_ref().and_then(|day| merge.day_under_way(day));
        let lists = |lists: &[Vec<String>]| lists.iter().map(|ids| merge.renamed(ids)).collect::<Vec<_>>();
        let plan = |plan: &Plan| Plan { lists: lists(&plan.lists), ..plan.clone() };
        let locks = Locks { whole: plan(&self.locks.whole), pieces: lists(&self.locks.pieces) };
        (Self { edits, plan: self.plan.as_ref().map(plan), locks }, merge.differences)
    }
}

/// The edits that turn the rows of `bare` into those of `corrected`.
fn corrections(corrected: &Outline, bare: &Outline) -> Edits {
    let stops: FxHashMap<&String, &StopOutline> = bare.places().map(|stop| (&stop.id, stop)).collect();
    let trips: FxHashMap<&String, _> = bare.trips.iter().map(|trip| (&trip.id, trip)).collect();
    let kept: FxHashSet<&String> = corrected.items().map(|(id, _)| id).collect();
    Edits {
        stops: corrected.places().filter(|it| stops.get(&it.id).is_some_and(|own| own != it)).cloned().collect(),
        trips: corrected.trips.iter().filter(|it| trips.get(&it.id).is_some_and(|own| own != it)).cloned().collect(),
        removed: bare.items().map(|(id, _)| id).filter(|id| !kept.contains(id)).cloned().collect(),
        ..Edits::default()
    }
}

impl Merge {
    fn new(old_instance: &Instance, new_instance: &Instance, succession: Succession) -> Self {
        let outlines = [old_instance, new_instance].map(Instance::outline);
        let [old, new] = outlines.each_ref().map(|outline| {
            let mut as_typed = outline.clone();
            as_typed.stops.iter_mut().for_each(|stop| shift_window_ends(stop, outline, 1.0));
            Row::all(&as_typed)
        });
        let ids_count_rows = outlines.iter().any(|outline| outline.details.ids_count_rows);
        let cuts = old_instance.run_cut().zip(new_instance.run_cut());
        let goes_by_id = succession == Succession::SameFile || cuts.is_some();
        let matches = if goes_by_id { by_id(&old, &new) } else { by_order(&old, &new, ids_count_rows) };
        let successors = match cuts {
            Some((old, new)) => new.successors(&old.spans()),
            None => {
                let successor = |found: &Option<usize>| found.iter().map(|&at| new[at].id.clone()).collect();
                old.iter().map(|row| row.id.clone()).zip(matches.iter().map(successor)).collect()
            }
        };
        let (places, differences) = (old.iter().map(|row| row.id.clone()).zip(0..).collect(), Differences::default());
        let mut this = Self { outlines, old, new, matches, places, succession, successors, differences };
        this.differences = this.compare();
        this
    }

    fn compare(&self) -> Differences {
        let pairs = || self.old.iter().zip(&self.matches).filter_map(|(old, found)| Some((old, &self.new[(*found)?])));
        let matched: FxHashSet<usize> = self.matches.iter().flatten().copied().collect();
        let added = || self.new.iter().enumerate().filter(|(at, _)| !matched.contains(at)).map(|(_, row)| row);
        let removed = self.old.iter().zip(&self.matches).filter(|(_, found)| found.is_none());
        Differences {
            added: added().map(|row| row.label.clone()).collect(),
            changed: pairs().filter(|(old, new)| !old.says_the_same(new)).map(|(_, new)| new.label.clone()).collect(),
            removed: removed.map(|(row, _)| row.label.clone()).collect(),
            disputed: Vec::new(),
            added_ids: added().map(|row| row.id.clone()).collect(),
            is_much_alike: 2 * pairs().filter(|(old, new)| old.mark == new.mark).count() > self.old.len(),
        }
    }

    /// An id that neither list has stays as it is.
    fn renamed(&self, ids: &[String]) -> Vec<String> {
        ids.iter().flat_map(|id| self.successors.get(id).cloned().unwrap_or_else(|| vec![id.clone()])).collect()
    }

    /// A newer list is for the same day if it has the same date, and every order that has been served.
    fn day_under_way(&self, day: &DayUnderWay) -> Option<DayUnderWay> {
        let (mut day, [old, new]) = (day.clone(), &self.outlines);
        let mut is_same_day = old.details.date == new.details.date;
        for visit in day.routes.iter_mut().flat_map(|route| &mut route.visits) {
            match self.renamed(std::slice::from_ref(&visit.id)).pop() {
                Some(id) => visit.id = id,
                None => is_same_day &= visit.starts > day.situation.now,
            }
        }
        (is_same_day || self.succession == Succession::SameFile).then_some(day)
    }

    fn edits(&mut self, edits: &Edits) -> Edits {
        let mut merged =
            Edits { serves_most: edits.serves_most, skips_impossible: edits.skips_impossible, ..Edits::default() };
        let mut taken: FxHashSet<String> = self.new.iter().map(|row| &row.id).chain(&edits.added).cloned().collect();
        for stop in &edits.stops {
            let mark = [stop.x, stop.y];
            merged.stops.extend(match edits.added.contains(&stop.id) {
                true => self.added(stop, [&stop.id, &stop.name], mark, &mut taken, &mut merged.added),
                false => self.changed_stop(stop.clone()),
            });
        }
        for trip in &edits.trips {
            let mark = [trip.start, trip.end];
            merged.trips.extend(match edits.added.contains(&trip.id) {
                true => self.added(trip, [&trip.id, &trip.id], mark, &mut taken, &mut merged.added),
                false => self.changed(trip, &trip.id),
            });
        }
        for id in &edits.removed {
            match self.pair(id) {
                Some((old, new)) => {
                    merged.removed.push(new.id.clone());
                    let disputed = (!old.says_the_same(new)).then(|| new.label.clone());
                    self.differences.disputed.extend(disputed);
                }
                None => merged.removed.extend((self.succession == Succession::SameFile).then(|| id.clone())),
            }
        }
        merged
    }

    fn pair(&self, id: &str) -> Option<(&Row, &Row)> {
        let at = *self.places.get(id)?;
        Some((&self.old[at], &self.new[self.matches[at]?]))
    }

    /// A row that was added by hand. `None` if the list now has that order itself.
    fn added<T: Serialize + DeserializeOwned>(
        &mut self,
        row: &T,
        [id, name]: [&String; 2],
        mark: [f64; 2],
        taken: &mut FxHashSet<String>,
        added: &mut Vec<String>,
    ) -> Option<T> {
        let is_new = |row: &&Row| self.differences.added_ids.contains(&row.id);
        let demand = fields_of(row).remove("demand");
        let is_same = |row: &&Row| {
            let is_namesake = (row.id == *id || row.name == *name) && row.fields.get("demand") == demand.as_ref();
            row.mark == mark.map(f64::to_bits) && is_namesake
        };
        if let Some(listed) = self.new.iter().filter(is_same).find(is_new) {
            self.differences.added_ids.retain(|other| *other != listed.id);
            self.successors.insert(id.clone(), vec![listed.id.clone()]);
            return None;
        }
        let own = if self.new.iter().any(|row| row.id == *id) { free_name(id, taken) } else { id.clone() };
        self.successors.insert(id.clone(), vec![own.clone()]);
        added.push(own.clone());
        rebuilt(row, [&own, name], fields_of(row))
    }

    fn changed_stop(&mut self, mut stop: StopOutline) -> Option<StopOutline> {
        shift_window_ends(&mut stop, &self.outlines[0], 1.0);
        let mut merged = self.changed(&stop, &stop.id)?;
        shift_window_ends(&mut merged, &self.outlines[1], -1.0);
        Some(merged)
    }

    /// A row that was changed by hand, with what the new instance has changed in it. `None` if nothing of the user's is left.
    fn changed<T: Clone + Serialize + DeserializeOwned>(&mut self, row: &T, id: &str) -> Option<T> {
        let Some((old, new)) = self.pair(id) else {
            return (self.succession == Succession::SameFile).then(|| row.clone());
        };
        let (mut fields, mut is_disputed) = (fields_of(row), false);
        let typed = fields.clone();
        for (key, value) in &mut fields {
            let (alone, listed) = ([&key[..]], new.fields.get(key).unwrap_or(&Value::Null));
            let joint = JOINT_FIELDS.into_iter().find(|keys| keys.contains(&alone[0])).unwrap_or(&alone);
            let [by_hand, by_list] =
                [&typed, &new.fields].map(|fields| joint.iter().any(|&key| fields.get(key) != old.fields.get(key)));
            is_disputed |= by_hand && by_list && value != listed;
            if !by_hand || (by_list && self.succession == Succession::SameFile) {
                value.clone_from(listed);
            }
        }
        let (label, merged) = (new.label.clone(), Some(fields).filter(|fields| *fields != new.fields));
        let merged = merged.and_then(|fields| rebuilt(row, [&new.id, &new.name], fields));
        self.differences.disputed.extend(is_disputed.then_some(label));
        merged
    }
}

/// A row like `row`, with this id, name and fields.
fn rebuilt<T: Serialize + DeserializeOwned>(
    row: &T,
    [id, name]: [&String; 2],
    mut fields: serde_json::Map<String, Value>,
) -> Option<T> {
    fields.insert("id".to_owned(), id.clone().into());
    if serde_json::to_value(row).ok()?.get("name").is_some() {
        fields.insert("name".to_owned(), name.clone().into());
    }
    serde_json::from_value(fields.into()).ok()
}
