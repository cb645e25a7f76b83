//! Routes and stops as GeoJSON (RFC 7946). Lines are straight, since we know no roads.

use serde_json::{Value, json};

use crate::outline::Outline;
use crate::workbench::Review;

fn feature(kind: &str, coordinates: Value, properties: Value) -> Value {
    json!({ "type": "Feature", "geometry": { "type": kind, "coordinates": coordinates }, "properties": properties })
}

pub fn write(outline: &Outline, review: &Review) -> String {
    let (stops, is_legal) = (&outline.stops, review.is_legal());
    let (position, moment) =
        (|stop: usize| json!([stops[stop].x, stops[stop].y]), |time| outline.notation.moment(time));
    let point = |stop: usize, mut properties: Value| {
        (properties["id"], properties["name"]) = (stops[stop].id.clone().into(), stops[stop].name.clone().into());
        feature("Point", position(stop), properties)
    };
    let mut features = vec![point(0, json!({ "kind": "depot" }))];
    for (number, (route, faults)) in (1_usize..).zip(review.walked.routes.iter().zip(&review.faults)) {
        let line = [0].into_iter().chain(route.visits.iter().map(|visit| visit.stop)).chain([0]).map(position);
        let properties = json!({
            "kind": "route", "route": number, "distance": route.distance, "load": route.load,
            "leaves": moment(route.leaves), "returns": moment(route.returns),
            "plan_is_legal": is_legal, "broken_rules": faults.join("; "),
        });
        features.push(feature("LineString", line.collect(), properties));
        features.extend((1_usize..).zip(&route.visits).map(|(order, visit)| {
            point(
                visit.stop,
                json!({ "kind": "stop", "route": number, "order": order, "starts": moment(visit.starts) }),
            )
        }));
    }
    features.extend(review.unserved.iter().map(|&stop| point(stop, json!({ "kind": "unserved" }))));
    json!({ "type": "FeatureCollection", "broken_rules": review.broken_rules(), "features": features }).to_string()
        + "\n"
}
