use formats::ReadOptions;
use model::Plan;

use super::*;

fn scene(file: &str, plan: &[&[&str]]) -> Scene {
    let instance = model::Instance::read(file.as_bytes(), &ReadOptions::default()).unwrap();
    let plan: Vec<Vec<String>> = plan.iter().map(|ids| ids.iter().map(|&id| id.to_owned()).collect()).collect();
    Scene {
        outline: Arc::new(instance.outline()),
        review: Some(Arc::new(instance.review(&Plan::new(&plan, &[])))),
        ..Scene::default()
    }
}

fn two_routes() -> Scene {
    scene("VEHICLE\n2 10\nCUSTOMER\n0 0 0 0 0 500 0\n1 40 0 1 0 99 5\n2 0 20 1 0 99 5\n", &[&["1"], &["2"]])
}

fn places(scene: &Scene) -> Vec<(f64, f64)> {
    projection::Projection::fit(&scene.outline, (456.0, 456.0), map::MARGIN).places(&scene.outline)
}

#[test]
fn a_point_of_the_picture_leads_back_to_its_coordinates() {
    let scene = scene("name,lat,lon\nDepot,59.5,179.5\nA,60.51,-179.52\n", &[&["A"]]);
    let projection = projection::Projection::fit(&scene.outline, (456.0, 456.0), map::MARGIN);
    assert_eq!(projection.locate(places(&scene)[1], 1.0), (-179.52, 60.51));
}

#[test]
fn the_map_has_north_up_and_one_scale() {
    assert_eq!(places(&two_routes()), [(28.0, 328.0), (428.0, 328.0), (28.0, 128.0)]);
}

#[test]
fn at_sixty_degrees_north_a_degree_east_is_half_as_long_even_across_the_date_line() {
    let scene = scene("name,lat,lon\nDepot,59.5,179.5\nA,60.5,-179.5\n", &[&["A"]]);
    let points = places(&scene);
    assert_eq!(
        points.iter().map(|point| (point.0.round(), point.1.round())).collect::<Vec<_>>(),
        [(128.0, 428.0), (328.0, 28.0)]
    );
    // 400 pixels are 111.2 km.
    let bar = map::legend(&scene.outline, (456.0, 456.0), map::Camera::FITTED);
    assert!(bar.contains("h71.9") && bar.contains(">20 km<"), "{bar}");
}

#[test]
fn zooming_keeps_the_point_under_the_pointer() {
    assert_eq!(map::Camera::FITTED.zoomed(2.0, (100.0, 50.0)).transform(), "translate(-100.00 -50.00) scale(2.0000)");
}

#[test]
fn a_stop_in_focus_brings_its_route_and_no_other() {
    for draw in [map::draw, timeline::draw] {
        let layer = draw(&two_routes(), (400.0, 300.0), Some(Focus { item: Some(2), path: None }));
        assert!(layer.contains(r#"data-path="1""#) && !layer.contains(r#"data-path="0""#));
    }
}

#[test]
fn an_id_that_looks_like_markup_stays_text() {
    let svg = gantt::draw(&scene("id,start,end\n<b>&,360,600\n", &[&["<b>&"]]), (900.0, 300.0), None);
    assert!(svg.contains(">&lt;b&gt;&amp;</text>") && !svg.contains("<b>"));
}

#[test]
fn a_trip_that_starts_as_another_ends_does_not_overlap_it() {
    let counts = load::counts([(0.0, 10.0), (10.0, 20.0), (5.0, 8.0)].into_iter());
    assert_eq!(counts, [(0.0, 1), (5.0, 2), (8.0, 1), (10.0, 1), (20.0, 0)]);
}

#[test]
fn a_stop_lies_on_its_own_tile_at_its_own_pixel() {
    // By the formula of the tiles' documentation, 52.5 north and 13.4 east is at 8801.85, 5374.71 on level 14.
    let scene = scene("name,lat,lon\nDepot,52.5,13.4\nA,52.52,13.41\n", &[&["A"]]);
    let (x, y) = places(&scene)[0];
    let tiles = tiles::in_view(&scene.outline, (456.0, 456.0), map::Camera::FITTED);
    let [left, top, side] = tiles.iter().find(|tile| tile.name == "14/8801/5374").unwrap().square;
    assert_eq!([x - left, y - top].map(|offset| (100.0 * offset / side).round()), [85.0, 71.0]);
    assert!(tiles.len() <= 9 && tiles::in_view(&two_routes().outline, (456.0, 456.0), map::Camera::FITTED).is_empty());
}

#[test]
fn an_arrow_points_the_way_and_thirty_routes_all_look_different() {
    let svg = map::draw(&two_routes(), (456.0, 456.0), None);
    assert!(svg.contains(r#"class="arrow" d="M223.45 331.50 228.00 328.00 223.45 324.50h0"#), "{svg}");
    assert_eq!((1..=30).map(svg::style_of).collect::<std::collections::BTreeSet<_>>().len(), 30);
}
