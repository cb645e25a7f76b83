//! Projects of versions 1 to 3 hold a file and the answers on it, and no instance. They are imported once, here.
//!
//! What version 1 did by itself becomes answers that any user could give. Version 2 differs from today's reader in ways
//! that no answer can state, such as how it chained blocks, and so is [`ReadOptions::as_in_version_2`].

use model::error::InputError;
use model::{Instance, Kind};

use crate::Field;
use crate::mapping::numbered;
use crate::tables::{self, Column, Sheet};
use crate::{Preview, ReadOptions, TablePreview, text};

/// Earlier releases told these from a file's bytes by rules of their own.
const ENCODINGS: [&str; 8] =
    ["windows-1252", "utf-8", "utf-16le", "utf-16be", "windows-1250", "windows-1251", "windows-1253", "windows-1254"];

/// The answers under which today's reader gives the instance that a project's plan was made for, and that instance.
/// `ids` are those in the plan.
pub fn import_stored(
    bytes: &[u8],
    stored: &ReadOptions,
    is_version_1: bool,
    ids: &[String],
) -> Result<(ReadOptions, Preview, Instance), InputError> {
    let stored = &with_names_as_ids(bytes, stored, ids);
    let import = |encoding: Option<&str>| {
        let mut answers = ReadOptions { encoding: encoding.map(str::to_owned), ..stored.clone() };
        if is_version_1 {
            state_version_1(bytes, &mut answers)?;
        }
        let (preview, instance) = Preview::read(bytes, &answers);
        instance.map(|instance| (answers, preview, instance))
    };
    let is_old_text = str::from_utf8(bytes).is_err() && tables::workbook(bytes).is_ok_and(|it| it.is_none());
    let usual =
        import(stored.encoding.as_deref().or((is_version_1 && is_old_text && !is_zip(bytes)).then_some(ENCODINGS[0])));
    let known_ids = |outcome: &Result<(ReadOptions, Preview, Instance), InputError>| {
        let outline = outcome.as_ref().ok()?.2.outline();
        let known: rustc_hash::FxHashSet<&String> = outline.items().map(|(id, _)| id).collect();
        Some(ids.iter().filter(|id| known.contains(id)).count())
    };
    let is_unicode = str::from_utf8(bytes).is_ok_and(|text| !text.contains('\0'));
    if known_ids(&usual) == Some(ids.len()) || (is_unicode && stored.encoding.is_none()) || is_zip(bytes) {
        return usual;
    }
    // The plan shows which encoding its ids were read in. Of equals, the last is taken.
    let others = ENCODINGS.into_iter().rev().map(|encoding| import(Some(encoding)));
    others.chain([usual]).max_by_key(known_ids).expect("there is the usual one")
}

/// Version 3 kept a column of order numbers as text. The plan shows whether it did.
fn with_names_as_ids(bytes: &[u8], stored: &ReadOptions, ids: &[String]) -> ReadOptions {
    let table = |answers: &ReadOptions| Preview::read(bytes, answers).0.table.filter(|it| it.problem == Kind::Routing);
    let known = |table: &TablePreview| ids.iter().filter(|id| table.ids.contains(id)).count();
    let by_names = (!stored.is_stored()).then(|| table(stored)).flatten().and_then(|usual| {
        let mut answers = stored.clone();
        answers.text_columns.push(numbered(*usual.columns.get(&Column::Id)?));
        (known(&table(&answers)?) > known(&usual)).then_some(answers)
    });
    by_names.unwrap_or_else(|| stored.clone())
}

fn is_zip(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK")
}

/// Version 1 knew columns by their standard names alone, had no fleets, and let drivers change agency and mode.
fn state_version_1(bytes: &[u8], answers: &mut ReadOptions) -> Result<(), InputError> {
    let (preview, _) = Preview::read(bytes, answers);
    if let Some(feed) = preview.feed {
        (answers.mix_agencies, answers.mix_modes) = (true, true);
        // A line was also picked by its name where that was another's id.
        let is_wanted = |name: &String| answers.lines.iter().any(|wanted| wanted.eq_ignore_ascii_case(name));
        let namesakes: Vec<String> =
            feed.lines.into_iter().filter(|line| is_wanted(&line.name)).map(|line| line.id).collect();
        answers.lines.extend(namesakes);
        return Ok(());
    }
    if preview.table.is_none() {
        return Ok(());
    }
    let sheets: Vec<Sheet> = match tables::workbook_as(bytes, answers)? {
        Some(sheets) => sheets,
        None => vec![tables::delimited(&text::decode_as(bytes, answers)?.0)?],
    };
    let Some(table) = tables::by_standard_names(&sheets, answers) else { return Ok(()) };
    let choice = |place: usize| {
        let header = &table.headers[place];
        // A header's own name also says in which row the header is.
        let is_unique = table.headers.iter().filter(|other| other.eq_ignore_ascii_case(header)).count() == 1;
        if is_unique && !header.is_empty() { header.clone() } else { numbered(place) }
    };
    let is_known = |&&column: &&Column| table.places.contains_key(&column) || column != Column::Id;
    let meanings = Field::all(table.problem).iter().map(|field| &field.column).filter(is_known);
    answers.columns =
        meanings.map(|column| (*column, table.places.get(column).copied().map(choice).unwrap_or_default())).collect();
    let is_unread = |place: &usize| table.places.values().all(|read| read != place);
    answers.text_columns = (0..table.headers.len()).filter(is_unread).map(numbered).collect();
    (answers.problem, answers.sheet) = (Some(table.problem), table.sheet);
    answers.fleet = (table.problem == Kind::Routing).then(Vec::new);
    Ok(())
}
