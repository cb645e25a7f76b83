//! Reading a project of any version. Versions 1 to 3 hold a file and no instance, and are upgraded here, once.

use messages::{Reply, Request};
use serde::Deserialize;
use serde_json::{Value, json};
use solver_core::{Plan, ReadOptions};

use super::format::{Files, Project, VERSION, damaged};
use crate::browser::worker_client::WorkerClient;
use crate::plan::lab::Work;
use crate::plan::source::Source;

/// From these costs, a proof in a project of version 1 may have overlooked a better plan.
const DOUBTFUL_VEHICLE_COST: f64 = 1e5;
const DOUBTFUL_DRIVER_COST: f64 = 1e6;
/// What stood for the vehicle of a lock that is on a piece.
const OF_PIECE: &str = " ";

pub async fn read(json: &str, files: &Files) -> Result<Project, String> {
    let (mut project, versions) = parse(json, files)?;
    let (source, worker) = (project.source(files), WorkerClient::new());
    for (work, version) in project.works_mut().zip(versions) {
        let Some(request) = question(&source, work, version) else { continue };
        // A file that cannot be read is reported when its work is opened.
        if let Ok(Reply::Upgraded(answers)) = worker.ask(request).await {
            work.reading = *answers;
        }
    }
    worker.dismiss();
    Ok(project)
}

/// The project in today's shape, and the version that first read the file of each of its works.
fn parse(json: &str, files: &Files) -> Result<(Project, Vec<u32>), String> {
    #[derive(Deserialize)]
    struct Version {
        project_version: Option<u32>,
    }
    let version = serde_json::from_str::<Version>(json).map_err(damaged)?.project_version.unwrap_or_default();
    let (project, versions) = match version {
        0 => return Err("It is no project: it has no project_version.".to_owned()),
        1..VERSION => upgraded(serde_json::from_str(json).map_err(damaged)?, version)?,
        VERSION => (serde_json::from_str(json).map_err(damaged)?, Vec::new()),
        newer => {
            return Err(format!("It has format version {newer}, and needs a newer Colgen Lab. It is left as it is."));
        }
    };
    match project.has_all(files) {
        true => Ok((project, versions)),
        false => Err("It is damaged: its “files” are not all there, as texts in base 64.".to_owned()),
    }
}

/// What only a worker can find out: the answers under which today's reader gives the ids of the plan. Those of
/// version 2 differ only by the guess at an encoding.
fn question(source: &Source, work: &Work, version: u32) -> Option<Request> {
    let is_version_1 = version == 1;
    let may_differ = version != 2 || work.reading.encoding.is_some() || !source.bytes.is_ascii();
    may_differ.then(|| Request::Upgrade {
        file: source.file(&work.reading),
        is_version_1,
        ids: work.by_hand.plan.iter().flat_map(|plan| plan.lists.concat()).collect(),
    })
}

fn upgraded(mut stored: Value, version: u32) -> Result<(Project, Vec<u32>), String> {
    let of_runs = stored["runs"].as_array().into_iter().flatten().map(|run| &run["work"]);
    let first_read_by = |work: &Value| if work["reading"]["as_in_version_1"] == true { 1 } else { version };
    let versions = [&stored["work"]].into_iter().chain(of_runs).map(first_read_by).collect();
    let Some(fields) = stored.as_object_mut() else { return Err("It is damaged.".to_owned()) };
    fields.insert("project_version".to_owned(), VERSION.into());
    fields.get_mut("work").into_iter().try_for_each(gather_handwork).map_err(damaged)?;
    let runs = fields.get_mut("runs").and_then(Value::as_array_mut).into_iter().flatten();
    runs.filter_map(|run| run.get_mut("work")).try_for_each(gather_handwork).map_err(damaged)?;
    let mut project: Project = serde_json::from_str(&stored.to_string()).map_err(damaged)?;
    let (is_timetable, has_choices) = (project.is_timetable, project.has_choices);
    for work in project.works_mut() {
        // Where a field of the settings was blank, the answer held.
        let typed = work.settings.reading(is_timetable, &work.reading).unwrap_or_default();
        if !is_timetable {
            work.reading.capacity = typed.capacity.or(work.reading.capacity);
            work.reading.vehicles = typed.vehicles.or(work.reading.vehicles);
        }
        work.settings.show_answers(&typed, &work.reading, is_timetable);
        if version <= 2 {
            read_as_version_2(work, has_choices && !is_timetable);
        }
        work.proof.take_if(|_| version == 1 && has_doubtful_costs(&typed));
    }
    project.runs.iter_mut().filter(|run| run.work.proof.is_none()).for_each(|run| run.bound = None);
    Ok((project, versions))
}

/// The edits were among the answers on the file, and the plan and its locks were five lists.
fn gather_handwork(work: &mut Value) -> Result<(), serde_json::Error> {
    #[derive(Deserialize)]
    struct Lists {
        plan: Option<Vec<Vec<String>>>,
        locked: Vec<Vec<String>>,
        #[serde(default)]
        vehicles: Vec<String>,
        #[serde(default)]
        locked_vehicles: Vec<String>,
        #[serde(default)]
        numbers: Vec<usize>,
    }
    let Lists { plan, locked, vehicles, locked_vehicles, numbers } = serde_json::from_str(&work.to_string())?;
    let (Some(work), locked) = (work.as_object_mut(), Plan::new(&locked, &locked_vehicles)) else { return Ok(()) };
    let mut answer = |name: &str| work.get_mut("reading")?.as_object_mut()?.remove(name);
    let mut edits = answer("edits").filter(Value::is_object).unwrap_or_else(|| json!({}));
    edits["serves_most"] = answer("serve_most").unwrap_or(false.into());
    edits["skips_impossible"] = answer("skip_impossible").unwrap_or(false.into());
    let [whole, pieces] =
        [false, true].map(|is_piece| locked.filtered(|at| (locked.vehicle(at) == OF_PIECE) == is_piece));
    let plan = plan.map(|lists| Plan { lists, vehicles, numbers });
    let by_hand = json!({ "edits": edits, "plan": plan, "locks": { "whole": whole, "pieces": pieces.lists } });
    work.insert("by_hand".to_owned(), by_hand);
    Ok(())
}

/// A sheet that version 2 did not take for a fleet does not become one now.
fn read_as_version_2(work: &mut Work, is_table_of_stops: bool) {
    (work.reading.as_in_version_2, work.reading.reliefs_may_be_idle) = (true, true);
    if is_table_of_stops && work.by_hand.plan.as_ref().is_some_and(|plan| plan.vehicles.iter().all(String::is_empty)) {
        work.reading.fleet.get_or_insert_default();
    }
}

fn has_doubtful_costs(reading: &ReadOptions) -> bool {
    reading.vehicle_cost >= Some(DOUBTFUL_VEHICLE_COST)
        || reading.rules.is_some_and(|rules| f64::from(rules.driver_cost) >= DOUBTFUL_DRIVER_COST)
}

#[cfg(test)]
mod tests;
