//! One table, saved in every way, is one instance.

use serde_json::json;
use solver_core::Outline;

use crate::files::{ods, xlsx};
use crate::read;

pub const STOPS: &str = "\
Name,Latitude,Longitude,Demand,Opens,Closes,Service
Café Zoë,52.091,5.119,1200.5,19:05,21:30,7.5
Depot,52.07,5.083,,18:00,27:00,
Night shop,52.104,5.096,90,23:30,25:10,10
Mill,52.056,5.192,70,,,
";
pub const TRIPS: &str = "\
Trip,Line,Start,End,From,To
Ö1,7,19:05,21:30,Zoë,Mill
2,N,23:30,25:10,Mill,Zoë
";

fn outline(file: impl AsRef<[u8]>) -> Outline {
    let mut outline = read(file, json!({ "capacity": 2000 })).outline();
    outline.notes.retain(|note| !note.starts_with("Sheets not read") && !note.contains("Windows-1252"));
    outline
}

fn each_cell(table: &str, separator: &str, change: impl Fn(&str) -> String) -> String {
    table.lines().map(|line| line.split(',').map(&change).collect::<Vec<_>>().join(separator) + "\n").collect()
}

fn each_time(table: &str, write: fn(u32, u32) -> String) -> String {
    each_cell(table, ",", |cell| match cell.split_once(':') {
        Some((hours, minutes)) => write(hours.parse().unwrap(), minutes.parse().unwrap()),
        None => cell.to_owned(),
    })
}

fn texts(table: &str) -> Vec<String> {
    let (header, body) = table.split_once('\n').unwrap();
    let reversed = |line: &str| line.rsplit(',').collect::<Vec<_>>().join(",") + "\n";
    vec![
        table.to_owned(),
        each_cell(table, "\t", str::to_owned),
        each_cell(table, "|", str::to_owned),
        each_cell(table, ";", str::to_owned),
        each_cell(table, ";", |cell| cell.replace('.', ",")),
        each_cell(table, "\t", |cell| cell.replace('.', ",").replace("1200", "1.200")),
        each_cell(table, ";", |cell| cell.replace('.', ",").replace("1200", "1\u{a0}200")),
        each_cell(table, ",", |cell| format!("\"{}\"", cell.replace('.', ","))),
        each_cell(table, ",", |cell| format!("\"{}\"", cell.replace("1200", "1,200"))),
        each_cell(table, ", ", |cell| format!("\"{cell}\"")),
        each_cell(table, " , ", str::to_owned),
        table.replace('\n', "\n\n,,,\n"),
        table.replace('\n', ",,\n"),
        table.trim_end().to_owned(),
        table.lines().map(reversed).collect(),
        format!("Winter plan, week 3\nMade on Monday\n\n{table}"),
        format!("sep=;\n{}", each_cell(table, ";", str::to_owned)),
        format!("{}\n{body}", header.to_uppercase()),
        each_time(table, |hours, minutes| format!("{hours:02}:{minutes:02}:00")),
        each_time(table, |hours, minutes| format!("{}:{minutes:02}", hours % 24)),
        each_time(table, |hours, minutes| {
            format!("{}:{minutes:02} {}", (hours + 11) % 12 + 1, if hours < 24 { "PM" } else { "a.m." })
        }),
        each_time(table, |hours, minutes| format!("{hours}h{minutes:02}")),
        each_time(table, |hours, minutes| format!("2031-03-0{} {:02}:{minutes:02}", 1 + hours / 24, hours % 24)),
        each_time(table, |hours, minutes| (60 * hours + minutes).to_string()),
    ]
}

fn encodings(text: &str) -> Vec<Vec<u8>> {
    let utf16 =
        |order: fn(u16) -> [u8; 2], mark: &str| format!("{mark}{text}").encode_utf16().flat_map(order).collect();
    vec![
        text.into(),
        format!("\u{feff}{text}").into(),
        utf16(u16::to_le_bytes, "\u{feff}"),
        utf16(u16::to_be_bytes, "\u{feff}"),
        utf16(u16::to_le_bytes, ""),
        encoding_rs::WINDOWS_1252.encode(text).0.into_owned(),
    ]
}

#[test]
fn the_plain_table_reads_as_it_is_written() {
    let stops: Vec<_> = outline(STOPS)
        .stops
        .into_iter()
        .map(|stop| (stop.id, [stop.y, stop.x, stop.demand, stop.opens, stop.closes, stop.service]))
        .collect();
    let expected = [
        ("Depot", [52.07, 5.083, 0.0, 1080.0, 1620.0, 0.0]),
        ("Café Zoë", [52.091, 5.119, 1200.5, 1145.0, 1290.0, 7.5]),
        ("Night shop", [52.104, 5.096, 90.0, 1410.0, 1510.0, 10.0]),
        ("Mill", [52.056, 5.192, 70.0, 0.0, f64::INFINITY, 0.0]),
    ];
    assert_eq!(stops, expected.map(|(id, values)| (id.to_owned(), values)));
    let trip = &outline(TRIPS).trips[1];
    assert_eq!(
        ([&trip.id, &trip.line, &trip.from, &trip.to].map(String::as_str), trip.start, trip.end),
        (["2", "N", "Mill", "Zoë"], 1410.0, 1510.0)
    );
}

#[test]
fn every_spelling_line_end_and_encoding_gives_the_same_instance() {
    for table in [STOPS, TRIPS] {
        let expected = outline(table);
        for text in texts(table).iter().flat_map(|text| ["\n", "\r\n", "\r"].map(|end| text.replace('\n', end))) {
            encodings(&text).iter().for_each(|bytes| assert_eq!(outline(bytes), expected, "{text}"));
        }
    }
}

#[test]
fn workbooks_with_their_own_number_and_time_cells_give_the_same_instance() {
    for table in [STOPS, TRIPS] {
        let titled = format!("Winter plan\n\n{table}");
        for file in [
            xlsx(&[("Data", table)]),
            xlsx(&[("Read me", "Some,notes\nand,more"), ("Data", &titled)]),
            ods(table),
            ods(&titled),
        ] {
            assert_eq!(outline(file), outline(table));
        }
    }
}
