//! The answers on how to read a table, kept in the browser for the next file with the same headers.

use serde::{Deserialize, Serialize};
use solver_core::{Mapping, ReadOptions, TablePreview};

use crate::browser::storage;

const KEY: &str = "answers";
const VERSION: u32 = 1;
const MOST_TABLES: usize = 30;

/// Its JSON is a stored format.
#[derive(Debug, Serialize, Deserialize)]
struct Answers {
    answers_version: u32,
    /// The latest first.
    tables: Vec<Mapping>,
}

impl Answers {
    /// `None` for those of a newer release, which must be left alone.
    fn read(text: Option<&str>) -> Option<Self> {
        let stored: Option<serde_json::Value> = text.and_then(|text| serde_json::from_str(text).ok());
        if stored.as_ref().is_some_and(|stored| stored["answers_version"].as_u64() > Some(VERSION.into())) {
            return None;
        }
        let stored = text.and_then(|text| serde_json::from_str(text).ok());
        Some(stored.unwrap_or(Self { answers_version: VERSION, tables: Vec::new() }))
    }

    fn for_table(self, table: &TablePreview) -> Option<ReadOptions> {
        self.tables.iter().find(|mapping| mapping.headers == table.headers)?.answers_for(table).ok()
    }

    fn set(&mut self, table: &TablePreview, reading: Option<&ReadOptions>) {
        self.tables.retain(|mapping| mapping.headers != table.headers);
        self.tables
            .splice(..0, reading.map(|reading| Mapping::new(&table.headers, reading)).filter(Mapping::is_of_use));
        self.tables.truncate(MOST_TABLES);
    }
}

pub fn recall(table: &TablePreview) -> Option<ReadOptions> {
    Answers::read(storage::load(KEY).as_deref())?.for_table(table)
}

/// `None` forgets them. A full store only means that the user is asked again.
pub fn remember(table: &TablePreview, reading: Option<&ReadOptions>) {
    if let Some(mut answers) = Answers::read(storage::load(KEY).as_deref()) {
        answers.set(table, reading);
        _ = storage::save(KEY, serde_json::to_string(&answers).ok().as_deref());
    }
}

#[cfg(test)]
mod tests {
    use solver_core::{Preview, numbered};

    use super::*;

    const SAMPLE: &str = include_str!("../../samples/answers-v1.json");

    fn table(file: &str) -> TablePreview {
        Preview::read(file.as_bytes(), &ReadOptions::default()).0.table.unwrap()
    }

    #[test]
    fn version_1_answers_all_that_it_was_asked() {
        let file = "Shop,Lat,Lon,Crates,Weight\nMill,52.1,5.1,7,6\nFarm,52.2,5.1,8,9\n";
        let mut reading = Answers::read(Some(SAMPLE)).unwrap().for_table(&table(file)).unwrap();
        let new_questions = solver_core::Instance::read(file.as_bytes(), &reading).unwrap_err().faults;
        assert!(new_questions.len() == 1 && new_questions[0].cause.starts_with("\"Weight\""), "{new_questions:?}");
        (reading.ignore, reading.service) = (vec!["Weight".to_owned()], Some(0.0));
        let stops = solver_core::Instance::read(file.as_bytes(), &reading).unwrap().outline().stops;
        assert_eq!([stops[0].y, stops[0].opens, stops[1].demand], [52.05, 420.0, 7.0]);
        assert!(Answers::read(Some(SAMPLE)).unwrap().for_table(&table("Shop,Lat,Lon\nMill,52,5\n")).is_none());
        assert!(Answers::read(Some(&SAMPLE.replace("\"answers_version\": 1", "\"answers_version\": 2"))).is_none());
    }

    #[test]
    fn a_date_that_an_earlier_release_kept_is_not_carried_over() {
        let stored = r#"{"answers_version":1,"tables":[{"headers":["name","x","y"],"reading":{"capacity":9,"date":"2031-03-23"}}]}"#;
        let next = Answers::read(Some(stored)).unwrap().for_table(&table("name,x,y\nFarm,0,0\n")).unwrap();
        assert_eq!((next.capacity, next.date), (Some(9.0), None));
    }

    #[test]
    fn a_row_on_hold_is_asked_about_again_in_the_next_list() {
        let list = |remark: &str| format!("name,x,y,Priority,Remarks\nDepot,0,0,,\nMill,1,1,2,{remark}\n");
        let (mut answers, mut reading) = (Answers::read(None).unwrap(), ReadOptions::default());
        reading.text_columns = vec![numbered(3), numbered(4)];
        answers.set(&table(&list("was on hold")), Some(&reading));
        let tomorrow = list("do not deliver");
        let next = answers.for_table(&table(&tomorrow)).unwrap();
        let questions = solver_core::Instance::read(tomorrow.as_bytes(), &next).unwrap_err().faults;
        assert!(questions.len() == 1 && questions[0].cause.contains("skip line 3"), "{questions:?}");
    }

    #[test]
    fn what_was_said_of_single_rows_is_not_carried_over() {
        let (mut answers, mut reading) = (Answers::read(None).unwrap(), ReadOptions::default());
        (reading.capacity, reading.skip_rows, reading.depot) = (Some(9.0), vec![3], Some("Mill".to_owned()));
        reading.split_orders = true;
        answers.set(&table("name,x,y\nMill,0,0\n"), Some(&reading));
        let next = answers.for_table(&table("name,x,y\nFarm,0,0\n")).unwrap();
        assert_eq!(
            (next.capacity, next.skip_rows, next.depot, next.split_orders),
            (Some(9.0), Vec::new(), None, false)
        );
    }
}
