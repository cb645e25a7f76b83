//! Projects in IndexedDB. Under a project's key, one store has its heading, one its JSON, and one its files.

use std::sync::Arc;

use idb::{Database, DatabaseEvent, Error, Factory, ObjectStore, ObjectStoreParams, Transaction, TransactionMode};
use js_sys::{Array, Uint8Array};
use leptos::prelude::window;
use serde::{Deserialize, Serialize};
use wasm_bindgen::JsValue;
use wasm_bindgen_futures::JsFuture;

use super::format::Files;

const STORES: [&str; 3] = ["headings", "projects", "files"];

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Heading {
    pub key: String,
    pub name: String,
    /// When it was saved, in milliseconds since 1970. A tab that finds another time here than it left
    /// knows that another tab has written.
    pub saved: f64,
}

pub enum Saving {
    Done,
    Overtaken,
}

struct Session {
    database: Database,
    transaction: Transaction,
    stores: Vec<ObjectStore>,
}

impl Session {
    async fn open(mode: TransactionMode) -> Result<Self, Error> {
        let mut request = Factory::new()?.open("colgen-lab", Some(1))?;
        request.on_upgrade_needed(|event| {
            if let Ok(database) = event.database() {
                STORES.iter().for_each(|name| drop(database.create_object_store(name, ObjectStoreParams::new())));
            }
        });
        let database = request.await?;
        let transaction = database.transaction(&STORES, mode)?;
        let stores = STORES.iter().map(|name| transaction.object_store(name)).collect::<Result<_, _>>()?;
        Ok(Self { database, transaction, stores })
    }

    async fn get(&self, store: usize, key: &str) -> Result<JsValue, Error> {
        Ok(self.stores[store].get(JsValue::from(key))?.await?.unwrap_or_default())
    }

    /// A transaction that is left half done would commit that half.
    async fn close<T>(self, outcome: Result<T, Error>) -> Result<T, Error> {
        self.database.close();
        if outcome.is_err() {
            drop(self.transaction.abort());
            return outcome;
        }
        if self.transaction.commit()?.await?.is_committed() { outcome } else { Err(Error::DomExceptionNotFound) }
    }
}

fn heading(value: &JsValue) -> Option<Heading> {
    serde_json::from_str(&value.as_string()?).ok()
}

pub async fn list() -> Result<Vec<Heading>, Error> {
    let session = Session::open(TransactionMode::ReadOnly).await?;
    let headings = async { session.stores[0].get_all(None, None)?.await }.await;
    Ok(session.close(headings).await?.iter().filter_map(heading).collect())
}

pub async fn load(key: &str) -> Result<Option<(Heading, String, Files)>, Error> {
    let session = Session::open(TransactionMode::ReadOnly).await?;
    let parts =
        async { Ok([session.get(0, key).await?, session.get(1, key).await?, session.get(2, key).await?]) }.await;
    let [head, json, files] = session.close(parts).await?;
    let files = || Array::from(&files).iter().map(|file| Arc::new(Uint8Array::new(&file).to_vec())).collect();
    Ok(heading(&head).zip(json.as_string()).map(|(heading, json)| (heading, json, files())))
}

/// Writes a project, unless the stored one is not as it was at the time `expected`. Files that are not
/// `new` are written only if the project has gone from the store.
pub async fn save(
    head: &Heading,
    json: &str,
    (files, new): (&Files, bool),
    expected: Option<f64>,
) -> Result<Saving, Error> {
    let (session, key) = (Session::open(TransactionMode::ReadWrite).await?, JsValue::from(&head.key));
    let write = async {
        let stored = heading(&session.get(0, &head.key).await?);
        if stored.as_ref().zip(expected).is_some_and(|(stored, expected)| stored.saved != expected) {
            return Ok(Saving::Overtaken);
        }
        let files = (new || stored.is_none())
            .then(|| files.iter().map(|bytes| Uint8Array::from(&bytes[..])).collect::<Array>().into());
        let values = [Some(serde_json::to_string(head).unwrap_or_default().into()), Some(JsValue::from(json)), files];
        for (store, value) in session.stores.iter().zip(values).filter_map(|(store, value)| Some((store, value?))) {
            store.put(&value, Some(&key))?.await?;
        }
        Ok(Saving::Done)
    };
    let outcome = write.await;
    session.close(outcome).await
}

pub async fn delete(key: &str) -> Result<(), Error> {
    let session = Session::open(TransactionMode::ReadWrite).await?;
    let delete = async {
        for store in &session.stores {
            store.delete(JsValue::from(key))?.await?;
        }
        Ok(())
    };
    let outcome = delete.await;
    session.close(outcome).await
}

/// Whether the browser keeps the store until the user clears it. `asks` requests that first.
pub async fn is_persistent(asks: bool) -> bool {
    // Without HTTPS there is no manager.
    let manager = Some(window().navigator().storage()).filter(|manager| !manager.is_undefined());
    let answer = manager.and_then(|manager| if asks { manager.persist() } else { manager.persisted() }.ok());
    match answer {
        Some(answer) => JsFuture::from(answer).await.is_ok_and(|answer| answer.is_truthy()),
        None => false,
    }
}
