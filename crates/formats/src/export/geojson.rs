//! Routes and stops as GeoJSON (RFC 7946). Lines follow the roads, where there are any.

use geojson::{Feature, FeatureCollection, Geometry};
use serde_json::{Value, json};

use model::Outline;
use model::Review;

fn feature(geometry: Geometry, properties: Value) -> Feature {
    Feature { geometry: Some(geometry), properties: properties.as_object().cloned(), ..Feature::default() }
}

/// Each leg takes the short way round, and the standard wants no line to cross longitude 180.
fn cut_at_antimeridian(points: impl Iterator<Item = [f64; 2]>) -> Vec<Vec<[f64; 2]>> {
    let (mut lines, mut line): (Vec<_>, Vec<[f64; 2]>) = Default::default();
    for [x, y] in points {
        if let Some(&[last_x, last_y]) = line.last().filter(|last| (x - last[0]).abs() > 180.0) {
            let (edge, width) = (180_f64.copysign(last_x), 360.0 - (x - last_x).abs());
            let crossing = last_y + (y - last_y) * if width > 0.0 { (edge - last_x).abs() / width } else { 0.0 };
            line.push([edge, crossing]);
            lines.push(std::mem::replace(&mut line, vec![[-edge, crossing]]));
        }
        line.push([x, y]);
    }
    lines.push(line);
    lines
}

pub fn write(outline: &Outline, review: &Review) -> String {
    let (stops, is_legal) = (outline.places().collect::<Vec<_>>(), review.is_legal());
    let moment = |time| outline.notation.moment(time);
    let point = |stop: usize, mut properties: Value| {
        (properties["id"], properties["name"]) = (stops[stop].id.clone().into(), stops[stop].name.clone().into());
        if outline.details.of(&stops[stop].id).next().is_some() {
            properties["details"] =
                outline.details.of(&stops[stop].id).map(|(title, cell)| (title, &cell[..])).collect();
        }
        feature(Geometry::new_point([stops[stop].x, stops[stop].y]), properties)
    };
    let depots = [0].into_iter().chain(outline.stops.len()..stops.len());
    let mut features: Vec<Feature> = depots.map(|depot| point(depot, json!({ "kind": "depot" }))).collect();
    for (at, (route, faults)) in review.walked.routes.iter().zip(&review.faults).enumerate() {
        let (number, legs) = (review.plan.number(at), review.legs(outline, at));
        let line = legs.iter().enumerate().flat_map(|(at, leg)| &leg[usize::from(at > 0)..]);
        let mut lines = cut_at_antimeridian(line.map(|&spot| spot.into()));
        let mut properties = json!({
            "kind": "route", "route": number, "distance": route.distance, "load": route.load,
            "leaves": moment(route.leaves), "returns": moment(route.returns),
            "plan_is_legal": is_legal, "broken_rules": faults.join("; "),
        });
        if let Some(vehicle) = route.vehicle {
            properties["vehicle"] = outline.fleet[vehicle].name.clone().into();
        }
        if outline.has_reloads {
            properties["reloads"] = route.reloads.iter().map(|(_, reload)| moment(reload.starts)).collect();
        }
        if !route.breaks.is_empty() {
            properties["breaks"] = route.breaks.iter().map(|&(from, _)| moment(from)).collect();
        }
        features.push(match lines.len() {
            1 => feature(Geometry::new_line_string(lines.remove(0)), properties),
            _ => feature(Geometry::new_multi_line_string(lines), properties),
        });
        features.extend((1_usize..).zip(&route.visits).map(|(order, visit)| {
            point(
                visit.stop,
                json!({ "kind": "stop", "route": number, "order": order, "starts": moment(visit.starts) }),
            )
        }));
    }
    features.extend(review.unserved.iter().map(|&stop| point(stop, json!({ "kind": "unserved" }))));
    let mut members = json!({ "broken_rules": review.broken_rules() });
    if !outline.left_out.is_empty() {
        members["left_out"] = outline.left_out.iter().map(|it| json!({ "id": it.id, "reason": it.message })).collect();
    }
    if outline.backdrop.is_some() {
        members["attribution"] = model::roads::CREDIT.into();
    }
    FeatureCollection { bbox: None, features, foreign_members: members.as_object().cloned() }.to_string() + "\n"
}
