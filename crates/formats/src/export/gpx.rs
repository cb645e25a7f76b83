//! Routes as GPX 1.1: the stops of each in order, for a navigator, and on real streets its track.
//!
//! The crate `gpx` puts tracks before routes, which the schema forbids. So this takes an XML writer.

use std::io;

use drawing::svg::escaped;
use model::roads::{CREDIT, Spot};
use model::{Outline, Review};
use quick_xml::Writer;
use quick_xml::events::{BytesDecl, BytesText, Event};

use super::NOT_LEGAL;

type Xml = Writer<Vec<u8>>;

fn element(xml: &mut Xml, name: &str, text: &str) -> io::Result<()> {
    if !text.is_empty() {
        xml.create_element(name).write_text_content(BytesText::from_escaped(escaped(text)))?;
    }
    Ok(())
}

fn point(xml: &mut Xml, kind: &str, (east, north): Spot, [name, description]: [&str; 2]) -> io::Result<()> {
    // The format's longitudes stop short of 180.
    let (east, north) = (if east < 180.0 { east } else { -180.0 }.to_string(), north.to_string());
    let point = xml.create_element(kind).with_attributes([("lat", &north[..]), ("lon", &east[..])]);
    point
        .write_inner_content(|xml| element(xml, "name", name).and_then(|()| element(xml, "desc", description)))
        .map(drop)
}

fn title(outline: &Outline, review: &Review, at: usize) -> String {
    let vehicle = review.walked.routes[at].vehicle.map(|it| format!(", {}", outline.vehicle_label(it)));
    format!("Route {}{}", review.plan.number(at), vehicle.unwrap_or_default())
}

fn route(xml: &mut Xml, outline: &Outline, review: &Review, at: usize) -> io::Result<()> {
    element(xml, "name", &title(outline, review, at))?;
    let route = &review.walked.routes[at];
    let times = [route.leaves].into_iter().chain(route.calls().map(|call| call.starts)).chain([route.returns]);
    route.places().map(|place| outline.place(place)).zip(times).try_for_each(|(stop, time)| {
        let details = outline.details.for_driver(&stop.id).map(|(title, cell)| format!("; {title}: {cell}"));
        let id = if stop.id == stop.name { String::new() } else { format!("; Id: {}", stop.id) };
        let description = outline.notation.moment(time) + &id + &details.collect::<String>();
        point(xml, "rtept", (stop.x, stop.y), [&stop.name, &description])
    })
}

fn track(xml: &mut Xml, outline: &Outline, review: &Review, at: usize) -> io::Result<()> {
    element(xml, "name", &title(outline, review, at))?;
    let mut spots = review.tracks[at].concat();
    spots.dedup();
    let points = |xml: &mut Xml| spots.into_iter().try_for_each(|spot| point(xml, "trkpt", spot, ["", ""]));
    xml.create_element("trkseg").write_inner_content(points).map(drop)
}

fn description(outline: &Outline, review: &Review) -> String {
    let warning = (!review.is_legal()).then(|| format!("{NOT_LEGAL}: {}.", review.broken_rules().join("; ")));
    let left_out = outline.left_out.iter().filter_map(|it| it.id.clone()).chain(review.skipped.clone());
    let left_out = left_out.reduce(|all, id| format!("{all}, {id}")).map(|ids| format!("Left out: {ids}."));
    let credit = outline.backdrop.as_ref().map(|_| format!("Tracks {CREDIT}."));
    warning.into_iter().chain(left_out).chain(credit).collect::<Vec<_>>().join(" ")
}

pub fn write(outline: &Outline, review: &Review) -> Vec<u8> {
    let content = |xml: &mut Xml| {
        xml.create_element("metadata")
            .write_inner_content(|xml| element(xml, "desc", &description(outline, review)))?;
        for at in 0..review.walked.routes.len() {
            xml.create_element("rte").write_inner_content(|xml| route(xml, outline, review, at))?;
        }
        for at in 0..review.tracks.len() {
            xml.create_element("trk").write_inner_content(|xml| track(xml, outline, review, at))?;
        }
        Ok(())
    };
    let mut xml = Writer::new(Vec::new());
    let root = [("version", "1.1"), ("creator", "Colgen Lab"), ("xmlns", "http://www.topografix.com/GPX/1/1")];
    xml.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))
        .and_then(|()| xml.create_element("gpx").with_attributes(root).write_inner_content(content).map(drop))
        .expect("memory can always be written to");
    xml.into_inner()
}
