use super::*;
use model::Outline;
use model::duties::Rules;
use model::routing::Rounding;

const HEAD: &str =
    "TINY\n\nVEHICLE\nNUMBER CAPACITY\n 3 10\n\nCUSTOMER\nCUST NO. X Y DEMAND READY DUE SERVICE\n0 0 0 0 0 100 0\n";

fn outline(bytes: impl AsRef<[u8]>) -> Outline {
    Instance::read(bytes.as_ref(), &ReadOptions::default()).unwrap().outline()
}

fn error(text: &str) -> String {
    Instance::read(text.as_bytes(), &ReadOptions::default()).unwrap_err().to_string()
}

#[test]
fn a_broken_solomon_file_names_the_line_and_the_cause() {
    for (row, expected) in [
        ("1 5 x 1 0 9 1", "line 10, YCOORD.: \"x\" is not a number"),
        ("1 5 NaN 1 0 9 1", "line 10, YCOORD.: \"NaN\" is not a number"),
        ("1 5 5 -1 0 9 1", "line 10, DEMAND: \"-1\" is negative"),
        ("1 5 5 1 0 1e30 1", "line 10, DUE DATE: \"1e30\" is too large; the limit is 1000000000"),
        ("1 5 5 1 9 8 1", "line 10, DUE DATE: the window closes at 8, before it opens at 9"),
        ("0 5 5 1 0 9 1", "line 10, CUST NO.: \"0\" is also on line 9"),
        ("1 5 5 1 0 9", "line 10: expected 7 values"),
    ] {
        let message = error(&format!("{HEAD}{row}\n"));
        assert!(message.starts_with(expected), "{message}");
    }
    assert_eq!(
        error("X\nVEHICLE\nNUMBER CAPACITY\n"),
        "line 3: the file ends before the number of vehicles and their capacity"
    );
}

#[test]
fn a_broken_timetable_lists_every_fault() {
    let message = error("id,start,end\na,7:00,6:00\n\nb,soon,7:61\na,1,2\nc,1,2,3\nd,5\n");
    let expected = [
        "line 2, end: the trip ends at \"6:00\", which is not after its start at \"7:00\"",
        "line 4, start: \"soon\" is not a number",
        "line 4, end: \"7:61\" is not a time such as 7:05, 19:05:00 or 7:05 PM",
        "line 5, id: the id \"a\" is also on line 2",
        "line 6: the row has 4 cells, and the header 3",
        "line 7, end: the value is missing",
    ];
    assert_eq!(message, expected.join("\n"));
}

#[test]
fn an_open_quotation_mark_does_not_swallow_rows() {
    assert_eq!(error("start,end,note\n1,2,\"a\n3,4\n"), "line 2: a quotation mark is not closed");
}

#[test]
fn a_time_that_can_be_read_in_two_ways_is_not_guessed_at() {
    assert!(error("start,end\n0750,1810\n").ends_with("may be minutes or a clock time; write 07:50"));
    assert!(error("start,end\n1.051,1.120\n").starts_with("line 2, start: in \"1.051\" the point may separate"));
}

#[test]
fn other_files_are_refused() {
    assert_eq!(error(" \n"), "the file is empty");
    assert!(error("\nDear reader\n").starts_with("line 2: this is neither"));
    assert_eq!(
        error("\u{89}PNG\n\0\0\0\rIHDR"),
        "line 2: this is not a text file; if it is UTF-16 without a byte-order mark, give its encoding as utf-16le"
    );
    assert!(error("id,start\n1,2\n").starts_with("line 1: the header has no end column"));
}

#[test]
fn a_time_may_be_minutes_or_a_clock_time_on_either_side_of_midnight() {
    let times =
        |file: &str| outline(file).trips.into_iter().map(|trip| (trip.id, trip.start, trip.end)).collect::<Vec<_>>();
    for file in [
        "id,start,end\nÖ1,425,480.5\n2,1430,1510\n",
        "Winter timetable;;\r\n\r\nEnd;Trip ID;START\r\n480,5;Ö1;425\r\n;;\r\n1510;2;1430",
        "id\tDeparture\tArrival\n\"Ö1\"\t7:05 AM\t08:00:30\n2\t11:50 pm\t01:10\n",
        "id,start_time,end_time\nÖ1, 07:05 ,8:00:30\n,23:50,25:10\n",
    ] {
        assert_eq!(times(file), [("Ö1".to_owned(), 425.0, 480.5), ("2".to_owned(), 1430.0, 1510.0)], "{file}");
    }
}

#[test]
fn distances_follow_the_rounding() {
    for (rounding, cost) in [(None, 5.6), (Some(Rounding::Exact), 5.656854), (Some(Rounding::Integer), 6.0)] {
        let options = ReadOptions { rounding, ..ReadOptions::default() };
        let instance = Instance::read(format!("{HEAD}1 2 2 1 0 9 1\n").as_bytes(), &options).unwrap();
        assert_eq!(instance.check(model::Plan::new(&[vec!["1".to_owned()]], &[])).unwrap().cost, cost);
    }
}

#[test]
fn a_rules_file_fills_in_the_papers_values_and_refuses_nonsense() {
    let mut expected = Rules::PAPER;
    expected.min_gap = 5;
    assert_eq!(Rules::from_json(r#"{"min_gap": 5}"#), Ok(expected));
    assert!(
        Rules::from_json("{\n\"min_gapp\": 5}")
            .unwrap_err()
            .to_string()
            .starts_with("line 2: unknown field `min_gapp`")
    );
    let reversed = Rules::from_json(r#"{"min_working": 800}"#).unwrap_err();
    assert_eq!(reversed.to_string(), "the least working time is 800, and must be from 0 to 720");
}
