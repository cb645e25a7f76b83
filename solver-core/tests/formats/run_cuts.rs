//! Blocks, relief points and work rules, from files to plans and back.

use formats::Format;
use model::Plan;

use serde_json::{Value, json};
use solver_core::{Instance, Options, PlanFile, Run, Status, WorkRules};

use crate::files::zip;
use crate::layers::{export, moved};
use crate::{assert_has, check, error, lists, read, solve};

pub const LEGS: &str = r#"{"legs": [{"tour": 1, "start": 300, "end": 400, "startPos": 0, "endPos": 1},
    {"tour": 2, "start": 440, "end": 500, "startPos": 0, "endPos": 0}],
    "distances": {"0": {"0": 10.0, "1": 99999.0}, "1": {"0": 25.0, "1": 10.0}},
    "extra": {"0": {"startWork": 15, "endWork": 10}, "1": {"startWork": 0, "endWork": 0}}}"#;
pub const BLOCKS: &str = "trip,block,line,start,end,from,to\na,1,7,6:00,8:00,Mill,Farm\nb,1,7,8:10,10:10,Farm,Mill\nc,2,8,11:00,12:00,Mill,Mill\n";

/// One bus goes round a line for twelve hours, and passes the bridge in the middle of each trip.
fn feed() -> Vec<u8> {
    let rows = |row: &dyn Fn(usize) -> String| (0..4).map(row).collect::<String>();
    let calls = |trip: usize| {
        let call = |at: usize| {
            format!(
                "t{trip},{0}:{1}:00,{0}:{1}:00,{2},{at}\n",
                6 + 3 * trip + [0, 1, 2][at],
                ["00", "30", "55"][at],
                ["hub", "bridge", "hub"][at]
            )
        };
        (0..3).map(call).collect()
    };
    zip(&[
        ("calendar_dates.txt", "service_id,date,exception_type\nday,20310303,1\n".to_owned()),
        ("routes.txt", "route_id\n<1>\n".to_owned()),
        ("stops.txt", "stop_id,stop_name,stop_lat,stop_lon\nhub,Hub,50,8\nbridge,Bridge,50.02,8\n".to_owned()),
        (
            "trips.txt",
            "route_id,service_id,trip_id,block_id\n".to_owned() + &rows(&|trip| format!("<1>,day,t{trip},b\n")),
        ),
        ("stop_times.txt", "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n".to_owned() + &rows(&calls)),
    ])
}

fn rules(change: impl FnOnce(&mut WorkRules)) -> Value {
    let mut rules = WorkRules::default();
    change(&mut rules);
    serde_json::to_value(rules).unwrap()
}

fn blocks(file: &str, more: Value) -> Instance {
    let mut options = json!({ "garage": "Yard", "transfer": 10, "reliefs": ["Mill", "Farm"] });
    options.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    read(file, options)
}

fn tasks(instance: &Instance) -> String {
    instance.outline().trips.into_iter().map(|task| task.id).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_file_of_legs_has_its_own_rules_and_names_what_is_wrong() {
    // Paid for 390 minutes twice, a spread of 225, a ride of 25, and a change of bus.
    assert_eq!(check(&read(LEGS, json!({})), "0 1").unwrap().cost, 780.0 + 225.0 + 25.0 + 30.0);
    assert_has(
        &check(&read(LEGS.replace("440", "420"), json!({})), "0 1").unwrap_err(),
        "that needs 25 min, and there are 20",
    );
    for (old, new, cause) in [
        ("400", "400.5", "the end of leg 0 is 400.5"),
        ("\"endPos\": 1", "\"endPos\": 4", "leg 0 has position 4"),
        ("500", "440", "leg 1 does not end after its start"),
        ("\"tour\": 2", "\"tours\": 2", "line 2: unknown field `tours`"),
    ] {
        assert_has(&error(LEGS.replace(old, new), json!({})), cause);
    }
}

#[test]
fn blocks_go_from_the_garage_and_back_and_are_cut_as_a_bus_arrives() {
    let instance = blocks(BLOCKS, json!({}));
    assert_eq!(tasks(&instance), "1@05:50 1@06:00 1@08:00 1@10:10 2@10:50 2@11:00 2@12:00");
    assert_eq!(tasks(&blocks(BLOCKS, json!({ "reliefs": [] }))), "1@05:50 2@10:50");
    assert_eq!(tasks(&blocks(BLOCKS, json!({ "reliefs": [], "reblock": true }))), "1@05:50");
    assert_eq!(
        tasks(&blocks(BLOCKS, json!({ "reliefs": [], "reblock": true, "longest_stand": 45 }))),
        "1@05:50 1@10:50"
    );
    assert_eq!(instance.outline().blocks.unwrap().buses(), 1);
    let duty = check(&instance, &tasks(&instance)).unwrap().duties.remove(0);
    assert_eq!(
        (duty.signs_on, duty.signs_off, duty.pieces, duty.breaks),
        (340.0, 735.0, vec![0, 4], vec![(620.0, 650.0)])
    );
    assert_eq!((duty.work, duty.paid, duty.cost), (395.0, 480.0, 180.0 + 480.0 + 15.0));
}

#[test]
fn a_block_that_contradicts_itself_gets_a_warning_and_another_bus() {
    for (start, cause) in [("7:50,10:10,Farm", "they overlap"), ("8:02,10:10,Mill", "that takes about 10 min")] {
        let outline = blocks(&BLOCKS.replace("8:10,10:10,Farm", start), json!({})).outline();
        assert_has(
            &outline.notes.sentences()[0],
            "Warning: One bus cannot run all trips of these blocks, so each was split between several buses: \"1\". In 1, trip a ends at Farm at 08:00",
        );
        assert_has(&outline.notes.sentences()[0], cause);
        assert_eq!(outline.blocks.unwrap().buses(), 2);
    }
}

#[test]
fn what_a_run_cut_lacks_is_asked_for() {
    for (options, cause) in [
        (json!({ "reblock": true }), "need a garage"),
        (json!({ "garage": "Yard" }), "a bus must get from \"Yard\" to \"Mill\""),
        (json!({ "garage": "Mill", "reliefs": ["Inn"] }), "no bus calls at these relief points: \"Inn\""),
        (json!({ "garage": "Mill", "rules": {} }), "take us, eu, gb"),
        (
            json!({ "garage": "Mill", "work_rules": rules(|it| it.types[0].max_splits = 2) }),
            "type \"straight\": max_splits is 2",
        ),
    ] {
        assert_has(&error(BLOCKS, options), cause);
    }
    assert_has(
        &error(feed(), json!({ "date": "2031-03-03", "garage": "Yard" })),
        "no stop has the id or name \"Yard\"",
    );
}

#[test]
fn an_impossible_rule_names_the_block_and_the_relief_point_that_mends_it() {
    let short = rules(|it| it.types.iter_mut().for_each(|own| own.max_piece = Some(120)));
    let with = |reliefs: Value| {
        solve(&read(feed(), json!({ "date": "2031-03-03", "garage": "hub", "work_rules": short, "reliefs": reliefs })))
    };
    let report = with(json!([]));
    assert_eq!((report.status, report.obstacles.len()), (Status::Infeasible, 4));
    let reason = "No driver can take block b from 06:00 at Hub to 08:55 at Hub: that is 175 min in one piece, and the most is 120. \
        Make Bridge (bridge) a relief point, or raise one type's work, spread and longest piece to 195 min.";
    assert_eq!(report.obstacles[0].message, reason);
    assert_eq!(with(json!(["Bridge"])).status, Status::Optimal);
    let quota = rules(|it| it.types[1].min_count = Some(4));
    assert_has(
        &solve(&blocks(BLOCKS, json!({ "work_rules": quota }))).obstacles[0].message,
        "must have at least 4 split",
    );
}

#[test]
fn a_plan_with_a_relief_within_a_trip_reads_back_from_every_export() {
    let instance = read(feed(), json!({ "date": "2031-03-03", "garage": "49.99,8", "reliefs": ["bridge"] }));
    let plan = lists("b@05:57 b@07:30|b@10:30|b@13:30 b@16:30");
    instance.check(&plan).unwrap();
    let written = |format| export(&instance, &plan, format).unwrap().bytes;
    for format in [Format::Csv, Format::Xlsx, Format::Sol, Format::TodsZip] {
        assert_eq!(PlanFile::read(&written(format)).unwrap().plan_for(&instance).lists, plan, "{format:?}");
    }
    let sheets = String::from_utf8(written(Format::Sheets)).unwrap();
    ["Takes over from duty 1", "Hands over to duty 3", ">Travel</td>", "&lt;1&gt;"]
        .into_iter()
        .for_each(|part| assert_has(&sheets, part));
    assert!(
        [Format::Timeline, Format::Map]
            .into_iter()
            .all(|format| !String::from_utf8(written(format)).unwrap().contains("<1>"))
    );
}

#[test]
fn an_agencys_runs_are_read_by_their_trips() {
    let runs = PlanFile::read(b"run,trip_id\n101,a\n102,b\n102,c\n").unwrap();
    let instance = blocks(BLOCKS, json!({}));
    assert_eq!(runs.plan_for(&instance).lists, lists("1@05:50 1@06:00|1@08:00 1@10:10 2@10:50 2@11:00 2@12:00"));
    let without_reliefs = blocks(BLOCKS, json!({ "reliefs": [] }));
    let broken = without_reliefs.check(&runs.plan_for(&without_reliefs).lists).unwrap_err();
    assert_has(
        &broken.messages[0],
        "block 1 from 05:50 at Yard to 10:20 at Yard has 2 drivers; if it changes hands on the way",
    );
}

#[test]
fn edits_and_locks_work_on_pieces() {
    let instance = blocks(BLOCKS, json!({}));
    let [first, second] = ["1@05:50 1@06:00 1@08:00 1@10:10", "2@10:50 2@11:00 2@12:00"];
    assert_eq!(
        moved(&instance, &lists(&format!("{first} {second}")), "2@11:00", 1),
        lists(&format!("{first}|{second}"))
    );
    let cut = instance.relieved_before(&Plan::new(&lists(&format!("{first} {second}")), &[]), "1@08:00");
    assert_eq!(cut.lists, lists(&format!("1@05:50 1@06:00 {second}|1@08:00 1@10:10")));

    // Overtime is so dear that the first block is best shared, unless it is locked.
    let dear = rules(|it| {
        it.types.iter_mut().for_each(|own| {
            (own.guarantee, own.fixed_cost, own.overtime_after, own.overtime_percent) = (0, 0, 170, 500)
        })
    });
    let (instance, mut options) = (blocks(BLOCKS, json!({ "work_rules": dear })), Options::default());
    let has_piece = |plan: &[Vec<String>]| plan.iter().any(|ids| ids.join(" ").contains(first));
    options.locked.pieces = lists(first);
    let mut run = Run::new(&instance, &options, || 0.0).unwrap();
    run.advance(f64::INFINITY);
    let (locked, free) = (run.report(), solve(&instance));
    assert!(has_piece(&locked.plan) && !has_piece(&free.plan) && locked.cost > free.cost);
    assert_eq!((instance.check(&locked.plan).ok().map(|plan| plan.cost), locked.locked), (locked.cost, lists(first)));
}
