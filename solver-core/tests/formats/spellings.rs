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
    let notes = std::mem::take(&mut outline.notes);
    let kept = notes.iter().filter(|it| !it.text.starts_with("Sheets not read") && !it.text.contains("Windows-1252"));
    kept.for_each(|note| outline.notes.add(note.clone()));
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
        each_time(table, |hours, minutes| format!("{}/03/2031 {:02}:{minutes:02}", 22 + hours / 24, hours % 24)),
        each_time(table, |hours, minutes| format!("3/{}/31 {}:{minutes:02}", 4 + hours / 24, hours % 24)),
        each_time(table, |hours, minutes| format!("0{}.03.2031 {:02}:{minutes:02}", 1 + hours / 24, hours % 24)),
        each_time(table, |hours, minutes| format!("{} Mar 2031 {:02}:{minutes:02}", 1 + hours / 24, hours % 24)),
        each_time(table, |hours, minutes| {
            format!("2031-03-0{}T{:02}:{minutes:02}:00.000+01:00", 1 + hours / 24, hours % 24)
        }),
        each_time(table, |hours, minutes| format!("{hours}.{minutes:02} Uhr")),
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
        encoding_rs::WINDOWS_1252.encode(text).0.into_owned(),
    ]
}

#[test]
fn utf_16_without_its_mark_is_asked_about() {
    let file: Vec<u8> = "name,x,y\nYard,0,0\nZoë,1,1\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    crate::assert_has(&crate::error(&file, json!({})), "give its encoding as utf-16le");
    assert_eq!(read(&file, json!({ "encoding": "utf-16le" })).id(1), "Zoë");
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
fn the_templates_mean_the_same_with_semicolons_and_decimal_commas_in_any_encoding() {
    for table in
        [include_str!("../../../public/templates/stops.csv"), include_str!("../../../public/templates/trips.csv")]
    {
        for text in [each_cell(table, ";", |cell| cell.replace('.', ",")), each_cell(table, "\t", str::to_owned)] {
            encodings(&text).iter().for_each(|bytes| assert_eq!(outline(bytes), outline(table), "{text}"));
        }
        assert_eq!(outline(xlsx(&[("Data", table)])), outline(table));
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

/// The one customer of a table that has these columns beside its position.
#[track_caller]
fn customer(header: &str, cells: &str) -> [f64; 4] {
    let blanks = ";".repeat(header.matches(';').count() + 1);
    let stop =
        outline(format!("Name;Lat;Lon;{header}\nDepot;48.1;11.5{blanks}\nMill;48.2;11.6;{cells}\n")).stops.remove(1);
    [stop.demand, stop.opens, stop.closes, stop.service]
}

#[test]
fn a_window_in_any_spelling_is_the_same_window() {
    for (header, cells) in [
        ("Window", "9:30-14:00"),
        ("Window", "9:30am - 2pm"),
        ("Window", "9:30-2pm"),
        ("Window", "9.30 – 14.00 Uhr"),
        ("Window", "9h30 à 14h"),
        ("Window", "von 9:30 bis 14:00"),
        ("Window", "between 9:30 and 14:00"),
        ("Window", "9：30～14：00"),
        ("Window", "9時30分〜14時"),
        ("Window", "0930-1400"),
        ("Window", "[570, 840]"),
        ("Window", "2031-03-04 09:30-14:00"),
        ("Window", "2031-03-04T09:30:00-05:00/2031-03-04T14:00:00-05:00"),
        ("Opening hours", "930-1400"),
        ("Times", "09:30 - 14:00"),
        ("Opens;Closes", "9.30;14.00"),
        ("Opens (h);Closes (h)", "9,5;14"),
        ("Opens;Closes", "34200;50400"),
        ("Opens;Closes", "1930383000;1930399200"),
        ("Opens;Closes", "2031-03-04T09:30Z;2031-03-04T15:00+01:00"),
        ("Opens (days);Closes (days)", "0.395833333;0.583333333"),
        ("availableFrom;availableTo", "9:30;14:00"),
        ("Open from;Open until", "9:30;14:00"),
        ("Due date;Slot start;Slot end", "2031-03-04;9:30;14:00"),
    ] {
        assert_eq!(customer(header, cells)[1..3], [570.0, 840.0], "{header}: {cells}");
    }
    assert_eq!(customer("Opens;Closes", "7:30;0:00")[1..3], [450.0, 1440.0]);
    assert_eq!(customer("Window", "before 10am")[1..3], [0.0, 600.0]);
    assert_eq!(customer("Window", "ab 14 Uhr")[1..3], [840.0, f64::INFINITY]);
    assert_eq!(customer("Window;Weight", "All day;-"), [0.0, 0.0, f64::INFINITY, 0.0]);
}

#[test]
fn a_service_time_in_any_spelling_is_the_same_time() {
    for (header, cell) in [
        ("Service", "90"),
        ("Service", "1:30"),
        ("Service", "1h30"),
        ("Service", "1.5 h"),
        ("Service", "1,5 Std."),
        ("Service", "5400 s"),
        ("Service", "90分"),
        ("Service (hr.)", "1.5"),
        ("Service (Std)", "1,5"),
        ("Service (days)", "0.0625"),
        ("Service (in seconds)", "5400"),
        ("Service (Sek.)", "5400"),
        ("Service [ms]", "5400000"),
        ("Service (min)", "90:00"),
        ("Service (optional)", "90"),
        ("serviceTimeSeconds", "5400"),
        ("Minutes on site", "90"),
    ] {
        assert_eq!(customer(header, cell)[3], 90.0, "{header}: {cell}");
    }
    assert_eq!(customer("Service (min)", "00:15")[3], 15.0);
}

#[test]
fn a_position_in_any_spelling_is_the_same_position() {
    for (header, cells) in [
        ("Lat;Lon", "33.75 S;70.5 W"),
        ("Lat;Lon", "S 33° 45';W 70° 30'"),
        ("Lat;Lon", "-33°45′00″;−70°30′00″"),
        ("Coordinates", "-33.75,-70.5"),
        ("Location", "(-33.75, -70.5)"),
        ("GPS", "-33,75 -70,5"),
        ("Position", "70°30'W 33°45'S"),
        ("lng,lat", "[-70.5, -33.75]"),
        ("经纬度", "-70.5,-33.75"),
        ("geometry", "POINT (-70.5 -33.75)"),
        ("Location", "{'lng': -70.5, 'lat': -33.75}"),
        ("Map", "https://maps.example.org/@-33.75,-70.5,15z"),
    ] {
        let stop = outline(format!("Name;{header}\nDepot;{cells}\nMill;{cells}\n")).stops.remove(0);
        assert_eq!([stop.y, stop.x], [-33.75, -70.5], "{header}: {cells}");
    }
}

#[test]
fn old_code_pages_are_detected_or_can_be_named() {
    use encoding_rs::{BIG5, GBK, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};
    for (encoding, names) in [
        (GBK, ["青山便利店", "白云超市"]),
        (BIG5, ["青山便利商店", "白雲超級市場"]),
        (SHIFT_JIS, ["さくら商店", "ひかりスーパー"]),
        (WINDOWS_1251, ["Пекарня Колос", "Магазин Берёзка"]),
        (WINDOWS_1250, ["Piekarnia Kłos w Łodzi", "Sklep Świeżość, Częstochowa"]),
        (WINDOWS_1252, ["Bäckerei Größe", "Épicerie São João à Ålesund"]),
    ] {
        let table = format!("name;x;y\nDepot;0;0\n{};1;1\n{};2;2\n", names[0], names[1]);
        for choice in [json!({}), json!({ "encoding": encoding.name() })] {
            let stops = read(encoding.encode(&table).0, choice).outline().stops;
            assert_eq!([&stops[1].id, &stops[2].id], names, "{}", encoding.name());
        }
    }
}
