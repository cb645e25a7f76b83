//! VROOM's jobs and shipments.

use base::Time;
use model::VroomTask;
use model::error::Fault;
use model::routing::{MOST_URGENT, OwnTimes, Shipment, Stop, Window};
use rustc_hash::FxHashMap;

use super::json::{Json, LARGEST_INTEGER};
use super::roads::Location;
use super::{Reader, SECOND, TASKS, service, task_id};

impl Reader<'_> {
    /// `owner` has its skills and its priority. The amounts are what is delivered there, and what is collected.
    fn task(
        &mut self,
        [given, owner]: [&Json; 2],
        kind: &str,
        amounts: [Vec<u64>; 2],
    ) -> Result<(Stop, Location), Fault> {
        given.expect_object()?;
        let location = self.roads.location(given, "location")?.ok_or_else(|| given.fault("it has no location"))?;
        let (needs, windows) = (owner.integers("skills", u64::MAX)?, self.windows(given)?);
        let is_able = |&it: &usize| needs.iter().all(|skill| self.skills[it].contains(skill)) && !windows.is_empty();
        let priority = owner.optional("priority", MOST_URGENT.into())?.unwrap_or_default();
        let mut stop = Stop {
            id: task_id(kind, given.id()?),
            name: given.text("description")?.to_owned(),
            setup: Time(given.optional("setup", LARGEST_INTEGER)?.unwrap_or_default() as i64 * SECOND),
            service: service(given)?,
            priority: priority as u32,
            vehicles: Some((0..self.skills.len()).filter(is_able).collect::<Vec<_>>())
                .filter(|able| able.len() < self.skills.len()),
            ..Stop::default()
        };
        stop.own_times = self.own_times(given, &stop)?;
        stop.set_windows(if windows.is_empty() { vec![Window::default()] } else { windows });
        self.ids.tasks.insert(stop.id.clone(), VroomTask { amounts, setup: 0, priority });
        Ok((stop, location))
    }

    /// For the vehicles whose `type` has other times than the stop's `usual` ones.
    fn own_times(&self, given: &Json, usual: &Stop) -> Result<Vec<OwnTimes>, Fault> {
        let (by_type, mut all) = (["setup_per_type", "service_per_type"].map(|key| given.get(key)), Vec::new());
        by_type.iter().flatten().try_for_each(Json::expect_object)?;
        for (vehicle, kind) in self.kinds.iter().enumerate().filter(|_| by_type.iter().any(Option::is_some)) {
            let time = |times: &Option<Json>, usual: Time| {
                let seconds = times.as_ref().map(|times| times.optional(kind, LARGEST_INTEGER)).transpose()?.flatten();
                Ok::<_, Fault>(seconds.map_or(usual, |seconds| Time(seconds as i64 * SECOND)))
            };
            let (setup, service) = (time(&by_type[0], usual.setup)?, time(&by_type[1], usual.service)?);
            all.extend(((setup, service) != (usual.setup, usual.service)).then_some(OwnTimes {
                vehicle,
                setup,
                service,
            }));
        }
        Ok(all)
    }

    pub(super) fn tasks(&mut self, input: &Json) -> Result<Vec<(Stop, Location)>, Fault> {
        let (mut tasks, figures) = (Vec::new(), |owner: &Json, key: &str| owner.integers(key, u64::MAX));
        for job in input.list("jobs")? {
            // The older key counts only where neither of the others is there.
            let has_newer = job.get("delivery").or(job.get("pickup")).is_some();
            let amounts = [figures(&job, if has_newer { "delivery" } else { "amount" })?, figures(&job, "pickup")?];
            let [demands, pickups] = amounts.each_ref().map(|it| self.amounts.loads(it));
            let (stop, location) = self.task([&job, &job], TASKS[0], amounts)?;
            tasks.push((Stop { demands, pickups, ..stop }, location));
        }
        for shipment in input.list("shipments")? {
            let (name, amount) = (shipment.required("pickup")?.id()?.to_string(), figures(&shipment, "amount")?);
            for kind in &TASKS[1..] {
                let is_pickup = *kind == TASKS[1];
                let amounts = if is_pickup { [Vec::new(), amount.clone()] } else { [amount.clone(), Vec::new()] };
                let (stop, location) = self.task([&shipment.required(kind)?, &shipment], kind, amounts)?;
                let end =
                    Shipment { name: name.clone(), loads: self.amounts.loads(&amount), is_pickup, longest_ride: None };
                tasks.push((Stop { shipment: Some(end), ..stop }, location));
            }
        }
        Ok(tasks)
    }

    /// A setup is spared after a call at the same location. Where there can be none, it becomes a part of the service, which is quicker to solve.
    pub(super) fn settle_setups(&mut self, places: &mut [(Stop, Location)]) {
        let mut counts = FxHashMap::<String, usize>::default();
        places.iter().for_each(|(_, location)| *counts.entry(location.site()).or_default() += 1);
        for (stop, location) in places.iter_mut() {
            let is_certain = counts[&location.site()] == 1 && stop.own_times.is_empty();
            if let Some(task) = self.ids.tasks.get_mut(&stop.id).filter(|_| is_certain) {
                task.setup = stop.setup.0 / SECOND;
                stop.service += std::mem::take(&mut stop.setup);
            }
        }
        if places.iter().any(|(stop, _)| stop.setup > Time::ZERO || !stop.own_times.is_empty()) {
            places.iter_mut().for_each(|(stop, location)| stop.site = location.site());
        }
    }
}
