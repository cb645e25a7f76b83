//! Headers in many words and languages.

use serde_json::json;

use crate::files::xlsx;
use crate::{assert_has, check, read};

const ROWS: &str = "Mill;48.2;11.6;6;9:00;12:00;10\nFarm;48.3;11.7;4;10:00;13:00;15\n";

#[track_caller]
fn first_stop(file: impl AsRef<[u8]>) -> (String, [f64; 6]) {
    let stop =
        read(file, json!({ "capacity": 9, "depot": "48.1,11.5", "latest_start": true })).outline().stops.remove(1);
    (stop.name, [stop.y, stop.x, stop.demand, stop.opens, stop.closes, stop.service])
}

fn mill() -> (String, [f64; 6]) {
    ("Mill".to_owned(), [48.2, 11.6, 6.0, 540.0, 720.0, 10.0])
}

#[test]
fn the_words_of_nine_languages_give_one_table() {
    for header in [
        "partner_name;partner_latitude;partner_longitude;total_weight;availableFrom;availableUntil;unloadMinutes",
        "Store;DropLat;DropLng;No. of cases;earliest_arrival_time;latest_arrival_time;Time at stop",
        "Account;GPS Lat;GPS Long;Delivery amount;early;late;dwell_mins",
        "Ship-to name;geo.lat;geo.lon;Kg;Window 1 start;Window 1 end;Visit duration",
        "customer;lat;lng;demand;tw_begin;tw_end;service_time",
        "Kundenname;Breitengrad;Längengrad;Gesamtgewicht;Von;Bis;Entladezeit",
        "Firma;Breite;Länge;Anzahl Paletten;Lieferbeginn;Lieferende;Servicedauer (Min.)",
        "Cliente;Latitud;Longitud;Cantidad;Hora de inicio;Hora de fin;Tiempo de servicio",
        "Nom du client;Latitude;Longitude;Poids (kg);Heure de début;Heure de fin;Durée de déchargement",
        "Nome da loja;Latitude;Longitude;Quantidade;Início da janela;Fim da janela;Tempo de atendimento",
        "Ragione sociale;Latitudine;Longitudine;Peso;Dalle;Alle;Tempo di scarico",
        "Klantnaam;Breedtegraad;Lengtegraad;Aantal colli;Begintijd;Eindtijd;Lostijd",
        "客户名称;纬度;经度;需求量（吨）;最早送达时间;最晚送达时间;服务时间",
        "配送先名;緯度;経度;重量(kg);開始時刻;終了時刻;作業時間(分)",
    ] {
        assert_eq!(first_stop(format!("{header}\n{ROWS}")), mill(), "{header}");
    }
}

#[test]
fn a_header_may_take_two_rows() {
    for header in [
        "Name;Position;;Weight;Window;;Service\n;Lat;Lon;;From;To;",
        "Name;Lat;Lon;Weight;Opens;Closes;Service\n;;;kg;hh:mm;hh:mm;min",
        "Name;Position;Position;Load;Opening;Closing;Unloading\nName;Latitude;Longitude;Load;Time;Time;Time",
    ] {
        let table = format!("Week 12\n\n{header}\n{ROWS}");
        assert_eq!(first_stop(&table), mill(), "{header}");
        assert_eq!(first_stop(xlsx(&[("Stops", &table.replace(';', ","))])), mill(), "{header}");
    }
}

#[test]
fn cells_overrule_a_name_that_only_sounds_right() {
    let table = "Name;From;To;Size;Service;Amount (EUR);Lat;Lon;Crates;Ready;Due;Stop time;Created at\n\
        Mill;Works;Quay;XL;Express;310;48.2;11.6;6;9:00;12:00;10;2031-03-01 7:12\n";
    let stop =
        read(table, json!({ "capacity": 9, "depot": "48.1,11.5", "ignore_rest": true })).outline().stops.remove(1);
    assert_eq!((stop.name, [stop.y, stop.x, stop.demand, stop.opens, stop.closes, stop.service]), mill());
}

#[test]
fn of_two_positions_the_stop_is_where_the_goods_go_and_a_shared_one_is_the_depot() {
    let table = "order,pickup_lat,pickup_lon,drop_lat,drop_lon\nA,48.1,11.5,48.2,11.6\nB,48.1,11.5,48.3,11.7\n";
    let stops = read(table, json!({})).outline().stops;
    assert_eq!(stops.iter().map(|stop| stop.y).collect::<Vec<_>>(), [48.1, 48.2, 48.3]);
    let question = crate::error(table.replace("B,48.1", "B,48.0"), json!({ "depot": "48.1,11.5" }));
    assert_has(&question, "\"pickup_lat\" (such as \"48.1\") is part of a second position");
}

#[test]
fn a_table_that_standard_names_can_read_keeps_the_ids_that_saved_plans_have() {
    let instance = read("Ref no,Shop,Lat,Lon\n77,Depot,48.1,11.5\n78,Mill,48.2,11.6\n", json!({}));
    assert!(check(&instance, "2").is_ok());
    assert_eq!(instance.outline().stops[1].name, "Mill");
}

#[test]
fn sums_and_remarks_below_a_table_are_skipped() {
    let outline = read(
        "name,lat,lon,kg\nDepot,48.1,11.5,\nMill,48.2,11.6,6\nTotal,,,6\nPrinted: Monday,,,\n",
        json!({ "capacity": 9 }),
    )
    .outline();
    assert_eq!((outline.stops.len(), &outline.notes.sentences()[0][..]), (2, "Skipped: lines 4, 5."));
}

#[test]
fn a_timetable_in_another_language_is_a_timetable() {
    let trip =
        read("Fahrt;Linie;Von;Abfahrt;Nach;Ankunft\n7;12;Markt;6:00;Hafen;6:40\n", json!({})).outline().trips.remove(0);
    assert_eq!(
        ([trip.id, trip.line, trip.from, trip.to], trip.start, trip.end),
        (["7", "12", "Markt", "Hafen"].map(str::to_owned), 360.0, 400.0)
    );
}

#[test]
fn columns_that_only_spaces_part_are_read() {
    assert_eq!(first_stop(format!("name lat lon demand ready due service\n{}", ROWS.replace(';', "  "))), mill());
}

#[test]
fn the_places_and_times_of_a_timetable_are_told_apart_by_their_cells() {
    for header in ["Fahrt;Linie;Von;Ab;Nach;An", "Trip;Route;Start;Departs;End;Arrives"] {
        let outline = read(format!("{header}\n4;7;Hbf;06:00;Zoo;07:30\n"), json!({})).outline();
        let trip = &outline.trips[0];
        assert_eq!(
            format!("{} {} {}-{} {}>{}", trip.id, trip.line, trip.start, trip.end, trip.from, trip.to),
            "4 7 360-450 Hbf>Zoo"
        );
    }
}

#[test]
fn a_slip_in_a_timetables_only_row_is_named_as_one() {
    assert_has(&crate::error("start,end\n1,x\n", json!({})), "line 2, end: \"x\" is not a number");
}

#[test]
fn a_window_may_be_one_cell_and_a_house_number_is_no_id() {
    let table = "Name;Street;No.;Lat;Lon;Weight;time_windows;Service\n\
        Mill;Quay;4;48.2;11.6;6;9:00-12:00;10\nFarm;Lane;4;48.3;11.7;4;10:00-13:00;15\n";
    assert_eq!(first_stop(table), mill());
}

#[test]
fn an_unread_column_of_numbers_is_named_before_those_of_text() {
    let texts = "Street,Town,Phone,Email,Contact,Notes,Region,Colour,Remark";
    let table = format!("Name,Lat,Lon,Demand,{texts},Zorbs\nMill,48.2,11.6,6,a,b,c,d,e,f,g,h,i,17\n");
    let notes = read(table, json!({ "capacity": 9, "depot": "48.1,11.5", "ignore_rest": true })).outline().notes;
    assert_has(&notes.sentences().join(" "), "Columns not read: \"Zorbs\"");
}
