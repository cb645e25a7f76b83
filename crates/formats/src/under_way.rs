//! A plan's file as the day that is being driven.

use model::routing::Situation;
use model::{InputError, Instance, PlannedRoute};

use crate::PlanFile;

/// What a result in JSON says of its day.
#[derive(serde::Deserialize)]
struct Timed {
    routes: Vec<PlannedRoute>,
    #[serde(default)]
    out_of_service: Vec<String>,
}

/// The instance for the rest of the day on which the plan in this file is being driven. A result in JSON says when each
/// stop was served. Any other plan is timed anew on `instance`.
pub fn rest_of_the_day(instance: &Instance, plan: &[u8], situation: Situation) -> Result<Instance, InputError> {
    let Timed { routes, out_of_service } = match serde_json::from_slice::<Timed>(plan) {
        Ok(timed) if !timed.routes.is_empty() => timed,
        _ => {
            let review = instance.review_without_tracks(&PlanFile::read(plan)?.plan_for(instance));
            Timed { routes: review.planned_routes(&instance.outline()), out_of_service: Vec::new() }
        }
    };
    Ok(instance.from_moment(&routes, &Situation { out_of_service, ..situation })?)
}

/// The minutes in `HH:MM`. Among clock times, a bare number would more likely be an hour than a minute, and is refused.
pub fn typed_moment(text: &str, has_clock: bool) -> Option<f64> {
    let Some((hours, minutes)) = text.split_once(':') else { return text.parse().ok().filter(|_| !has_clock) };
    Some(60.0 * f64::from(hours.parse::<u16>().ok()?) + f64::from(minutes.parse::<u8>().ok().filter(|&it| it < 60)?))
}
